"""Yield curves, one or a history of them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Unpack

import numpy as np
import pandas as pd

from durationlib._checks import non_negative, require, warn
from durationlib._limits import MOST_YEARS
from durationlib.files._content.source import Source
from durationlib.files._grid.cells import plain, shown
from durationlib.files._options import Options, ReadingWarning, Where, check_choice
from durationlib.files._publishers import of_code
from durationlib.files._table.find import Wanted, find_table
from durationlib.files._table.headings import Fields, Layout
from durationlib.files._table.table import Table
from durationlib.files._typed.rates import PER_UNIT
from durationlib.files._typed.tenors import PER_YEAR
from durationlib.files.curves import kinds
from durationlib.files.curves import layouts as tables
from durationlib.files.curves import svensson as _svensson
from durationlib.history import CurveHistory

_WANTED = (
    "Curves need a header row with a date and tenors such as 6M and 10 Yr, or with a tenor and a "
    "rate. Name other headings like this: columns={'tenor': 'Bucket', 'rate': 'Level'}, or, for a "
    "column to each tenor, tenors={'Short': 0.25, 'Long': 10}."
)


def read_curves(
    source: Source,
    kind: str | None = None,
    compounding: int | str | None = None,
    *,
    unit: str | None = None,
    time_unit: str | None = None,
    series: str | None = None,
    tenors: Mapping[str, float] | None = None,
    columns: Mapping[str, str | None] | None = None,
    dayfirst: bool | None = None,
    first_year: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    **where: Unpack[Where],
) -> CurveHistory:
    """Read yield curves: dates by tenors, rows of tenor and rate, or rows of date, tenor and rate.

    The history's ``rates`` are decimals, by date and by tenor in years. A curve with no date has
    NaT for one. Svensson parameters, where the file has them, define the curves.

    ``kind`` is ``"par"`` or ``"zero"``, and ``compounding`` is times a year or ``"continuous"``.
    Left out, they come from the headings, the titles or the file's name. Failing those,
    the rates are taken as semiannual par yields, or as continuous if they are zero rates, with a
    :class:`ReadingWarning`. Real yields warn too, as does a curve that ends within a month.
    The history's ``notes`` say what was taken and why, and what was left out.

    Of several curves in one table, ``series`` chooses the one with that name in its row or its
    headings. ``tenors`` gives each column's tenor in years, by its heading or its letter.

    ``unit`` is that of rates without a % sign: ``"percent"``, ``"decimal"`` or ``"bp"``.
    ``time_unit`` is that of bare tenors: ``"years"``, ``"months"`` or ``"days"``. ``source`` and
    the other options are described in :mod:`durationlib.files`.

    >>> history = read_curves(b"Date,Spot 6M,Spot 10Y\\n2024-03-28,5.25,4.5", compounding=1)
    >>> history.rates.loc["2024-03-28"].to_dict()
    {0.5: 0.0525, 10.0: 0.045}
    >>> history.notes[0]
    "Taken as zero rates, because of the heading 'Spot 6M'. If they are not, pass kind='par'."
    """
    check_choice("kind", kind, ("par", "zero"))
    check_choice("unit", unit, PER_UNIT)
    check_choice("time_unit", time_unit, PER_YEAR)
    options = Options(columns, dayfirst, first_year, decimal, encoding, sheet, **where)
    table = _find(source, options, tenors)
    if kind is None and kinds.is_forward(table.name):
        raise ValueError(
            f"The file's name, {table.name!r}, says that these are forward rates, which make no "
            f"par "
            "or zero curve. Export one of those."
        )
    choices = tables.Choices(kind, unit, time_unit, series, tenors)
    if "tenors" not in table.layout:
        quotes = tables.long(table, choices)
    elif table.layout["tenors"]:
        quotes = tables.wide(table, choices)
    elif kind == "par" or compounding not in (None, "continuous"):
        raise ValueError(
            "Svensson parameters give continuous zero rates: omit kind and compounding."
        )
    else:
        quotes = _svensson.quotes_from_parameters(table, unit)
    taken, why = _kind(quotes, kind)
    compounding, how = _compounding(quotes, taken, compounding)
    svensson = _parameters(quotes, kind, taken, compounding)
    rates, svensson = _one_row_a_date(quotes, svensson)
    _check_sense(quotes)
    notes = [why, how, f"Rates were read as unit={quotes.unit!r}.", *table.notes]
    return CurveHistory(rates, taken, compounding, svensson=svensson, notes=notes)


def _find(source: Source, options: Options, tenors: Mapping[str, float] | None) -> Table:
    fields = Fields(tables.HEADINGS, options.columns)
    if tenors is None:
        wanted = Wanted(
            _WANTED, fields, tables.layout_of, tables.implied_headings, tables.objection
        )
        return find_table(source, wanted, options)
    if not isinstance(tenors, Mapping) or not tenors:
        raise ValueError("tenors= maps headings or letters to years, such as {'Long': 10}.")
    years = dict(zip(tenors, non_negative("tenors", list(tenors.values())), strict=True))
    require(0 < max(years.values()) <= MOST_YEARS, "tenors", max(years.values()), "be in years")
    # Each is found as a field of its own would be.
    names = {f"tenor of {name}": name for name in tenors}
    fields = Fields(
        tables.HEADINGS | dict.fromkeys(names, "\0"), {**(options.columns or {}), **names}
    )

    def complete(layout: Layout, _: list[str]) -> Layout:
        return layout | {"tenors": [layout[field][0] for field in names]}

    return find_table(
        source, Wanted(_WANTED, fields, complete, objection=tables.objection), options
    )


def _texts(quotes: tables.Quotes) -> list[tuple[str, str]]:
    """Where the file may say what its rates are, and what it says there, weightiest first."""
    table = quotes.table
    clues = [(f"the heading {shown(label)}", label) for label in quotes.labels]
    names = [(f"the name {shown(name)}", name) for name in (table.body.sheet, table.name)]
    return [*clues, ("the text above the header", table.titles), *names]


def _kind(quotes: tables.Quotes, chosen: str | None) -> tuple[str, str]:
    said = [(kind, where) for where, text in _texts(quotes) if (kind := kinds.kind_of(text))]
    if (publisher := quotes.table.publisher) and publisher.kind:
        said.append((publisher.kind, f"the layout, which is that of {publisher.name}"))
    if chosen:
        return chosen, f"Taken as {chosen} rates, because of kind={chosen!r}."
    if not said:
        guess = (
            "Taken as par rates, because the file does not say and most published curves are. "
            "Pass kind='par' or kind='zero', and compounding= unless it is twice a year."
        )
        warn(guess, ReadingWarning)
        return "par", guess
    kind, where = said[0]
    other = "zero" if kind == "par" else "par"
    if not of_code(quotes.labels[0]).publisher and (
        rival := next((x for k, x in said if k == other), None)
    ):
        quotes.table.doubt(
            f"{where} says {kind} rates, but {rival} says {other}. Pass kind=.".replace(
                "the", "The", 1
            )
        )
    return kind, f"Taken as {kind} rates, because of {where}. If they are not, pass kind={other!r}."


def _compounding(
    quotes: tables.Quotes, kind: str, chosen: int | str | None
) -> tuple[int | str, str]:
    if chosen is not None:
        return chosen, f"Taken with compounding={chosen!r}, as passed."
    texts, publisher = [*quotes.labels, quotes.table.titles], quotes.table.publisher
    # What is said of one kind of rate does not hold when the user calls it the other.
    stated = kinds.compounding_of(text for text in texts if kinds.kind_of(text) in (kind, None))
    stated = stated or (publisher.compounding if publisher and publisher.kind == kind else None)
    if stated and (kind, stated) != ("par", "continuous"):
        return stated, f"Taken with compounding={stated!r}, as the file indicates."
    usual: int | str = 2 if kind == "par" else "continuous"
    guess = f"Taken with compounding={usual!r}, the usual for {kind} rates."
    if kind == "zero":
        warn(
            f"{guess} The file does not say. Pass compounding=1, 2 or 'continuous'.", ReadingWarning
        )
    return usual, guess


def _check_sense(quotes: tables.Quotes) -> None:
    table = quotes.table
    # Titles may speak of real yields in other columns, or to say that these are not.
    in_other_columns = table.titles.count("\n") > 3 or any(
        kinds.is_real(" ".join(words)) for words in table.described
    )
    texts = [x for x in _texts(quotes) if x[1] != table.titles or not in_other_columns]
    said = [(where, text) for where, text in texts if "nominal" not in plain(text)]
    if where := next((where for where, text in said if kinds.is_real(text)), None):
        table.doubt(
            f"These seem to be real yields, of inflation-linked bonds, because of {where}. They "
            "will overvalue fixed payments. Use a nominal curve for those."
        )
    families = (
        any(re.search(x, plain(label)) for label in quotes.labels)
        for x in (r"\bswaps?\b", r"government|\bbonds?\b")
    )
    if all(families) and not all("swap" in plain(label) for label in quotes.labels):
        table.doubt("Swap rates and bond yields were joined in one curve. Choose one with series=.")
    if (longest := quotes.rates.columns.max()) <= 31 / 365:
        table.doubt(
            f"The longest tenor read is {longest * 365.25:.3g} days, which is hardly a curve. If "
            "that is wrong, pass time_unit= or tenors=."
        )


def _parameters(
    quotes: tables.Quotes, chosen: str | None, kind: str, compounding: int | str
) -> pd.DataFrame | None:
    table = quotes.table
    if "tenors" not in table.layout or not tables.has_parameters(table.layout):
        return None
    if chosen == "par" or (kind == "zero" and compounding != "continuous"):
        table.notes.append(
            "The Svensson parameters were not used: they give continuous zero rates."
        )
        return None
    frame = _svensson.parameters(table, quotes.rates.index, quotes.unit)
    if kind == "zero" and not _svensson.reproduce(frame, quotes.rates):
        table.notes.append("The Svensson parameters were not used: they do not give the rates.")
        return None
    table.notes.append("Curves come from the Svensson parameters, on the dates that have them.")
    return frame


def _one_row_a_date(
    quotes: tables.Quotes, svensson: pd.DataFrame | None
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """Leave out dates without rates, and rows that only repeat another."""
    table, rates = quotes.table, quotes.rates
    quoted = rates.notna().any(axis=1).to_numpy()
    if not quoted.any():
        raise ValueError("The table has no rate at all: every cell is empty or marked missing.")
    repeated = quoted & rates.reset_index().duplicated().to_numpy()
    keep = quoted & ~repeated
    for row in np.flatnonzero(keep)[rates.index[keep].duplicated()]:
        raise table.field("date").error(row, "has other rates on an earlier line. Keep one row.")
    for what, count in (("Dates with no rate", (~quoted).sum()), ("Repeated rows", repeated.sum())):
        if count:
            table.notes.append(f"{what}, left out: {count}.")
    if svensson is not None:
        svensson = svensson[keep].dropna(how="all").sort_index().rename_axis("date")
    return rates[keep], svensson
