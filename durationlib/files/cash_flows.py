"""Stage 5, for schedules of payments, such as a fund's liabilities."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Unpack

import numpy as np
import pandas as pd

from durationlib._checks import positive
from durationlib.cashflows import DAYS_PER_YEAR, CashFlows
from durationlib.files._content.source import Source
from durationlib.files._grid.cells import listed, plain, shown
from durationlib.files._options import Options, Where, check_choice
from durationlib.files._table.find import Wanted, find_table
from durationlib.files._table.headings import Fields, Layout
from durationlib.files._table.remarks import without_remarks
from durationlib.files._table.table import Column, Table
from durationlib.files._typed import tenors as _tenors
from durationlib.files._typed.dates import as_day, dates, is_date
from durationlib.files._typed.numbers import is_number, is_value, numbers
from durationlib.files._typed.rates import Array

_HEADINGS = {
    "date": "payment date, pay date, due date, cash flow date, date, dates, due, value date,"
    "maturity date, datum, falligkeit, echeance, fecha",
    "time": "time, times, t, years, time years, years from now, years ahead, time to payment,"
    "term, tenor, horizon, year, projection year, calendar year, plan year,"
    "fiscal year, year ending, maturity, when, months, month, time months,"
    "days, period, jahr, jahre",
    "amount": "*amount, amounts, *cash flow, *cash flows, net cash flow, total cash flow, cf,"
    "payment, *payments, payment amount, amount due, total payment, liability, liabilities,"
    "liability cash flow, liability amount, benefit, benefits, benefit payment, benefit payments,"
    "expected benefit payments, expected payment, expected payments, expected cash flow, total,"
    "outflow, outgo, payout, flow, claims, value, betrag, zahlung, montant, importe,"
    "zahlungen, benefit outgo, pension benefits, cash flow*, benefit payment*, expected "
    "benefit*, projected benefit*",
}
_WANTED = (
    "Cash flows need a header row with an amount, and a date or a time in years. "
    "Name other headings like this: columns={'date': 'Falls due', 'amount': 'Pensions'}."
)
WHEN = {"start": "01-01", "middle": "07-01", "end": "12-31"}
_MONEY = r"(?:[$£€]|usd|eur|gbp|chf|sek|nok|dkk)"
_SCALES = {
    rf"\b(?:thousands|tsd)\b|(?<![\d,.])000s?\b|(?:\(|{_MONEY} ?)k\b|\b[kt]{_MONEY}(?!\w)"
    rf"|\bx ?{_MONEY}? ?1[.,]?000(?![.,]?\d)": 1e3,
    rf"\b(?:millions|mio|mln)\b|(?:\(|{_MONEY} ?)m[mn]?\b|\bm{_MONEY}(?!\w)": 1e6,
    r"\b(?:billions|bn|mrd)\b": 1e9,
}


def read_cash_flows(
    source: Source,
    settlement: str | date | np.datetime64 | None = None,
    *,
    time_unit: str | None = None,
    when: str | None = None,
    scale: float | None = None,
    columns: Mapping[str, str | None] | None = None,
    dayfirst: bool | None = None,
    first_year: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    **where: Unpack[Where],
) -> CashFlows:
    """Read one stream of payments, from a column of amounts and one of times or dates.

    Dates need ``settlement``, and become actual days after it divided by ``DAYS_PER_YEAR``. Times
    are years, unless their heading or ``time_unit`` says ``"months"`` or ``"days"``. Calendar years
    need ``settlement`` too, and ``when`` in each year its payments fall: ``"start"``, ``"middle"``,
    ``"end"``, or a day such as ``"03-31"``.

    Amounts keep their signs, and add up if they fall together. A heading or a note such as
    ``(in thousands)`` scales them, unless ``scale`` gives the factor. ``source`` and the other
    options are described in :mod:`durationlib.files`.

    >>> flows = read_cash_flows(b"Due;Amount\\n31.12.2028;1.250,50", settlement="2024-12-31")
    >>> flows.times, flows.amounts
    (array([4.]), array([1250.5]))
    """
    check_choice("time_unit", time_unit, _tenors.PER_YEAR)
    start = None if settlement is None else as_day("settlement", settlement)
    options = Options(columns, dayfirst, first_year, decimal, encoding, sheet, **where)
    fields = Fields(_HEADINGS, columns)
    table = find_table(source, Wanted(_WANTED, fields, _layout, _implied_headings), options)
    index, dated = _timing(table, start is not None, time_unit)
    keys = table.column(index).map(is_date if dated else _tenors.is_time, bool)
    whole, table = table, without_remarks(table, keys, table.layout["amount"], is_value)
    footers = whole.body.cells[~np.isin(whole.body.lines, table.body.lines)]
    table = replace(table, titles="\n".join([table.titles, *map(" ".join, footers)]))
    column = table.column(index)
    are_years = column.map(_is_calendar_year, bool)
    if time_unit is None and are_years.any() and column.test(_has_four_digits).all():
        column.refuse(~are_years, "is not one calendar year. Give each year a row of its own.")
        column, dated = _as_dates(column, when), True
    elif when is not None:
        raise ValueError(f"when= is for calendar years, and {shown(column.heading)} holds none.")
    times = _years_after(column, start) if dated else _tenors.years(column, time_unit)
    amounts = _amounts(table, fields, scale)
    # A projection often opens with the year that has passed, and nothing in it.
    kept = (times >= 0) | (amounts != 0) | (times < 0).all()
    mend = f"Delete the row, or check settlement={str(start)!r}" if dated else "Delete the row"
    column.refuse(kept & (times < 0), f"is in the past. {mend}.")
    column.refuse(_tenors.too_long(times, "years"), _tenors.TOO_LONG)
    return CashFlows(times[kept], amounts[kept])


def _is_calendar_year(cell: str) -> bool:
    return re.fullmatch(r"(?:19|2[0-2])\d\d", cell) is not None


def _has_four_digits(cell: str) -> bool:
    return re.match(r"\d{4}|\D", cell) is not None


def _as_dates(years: Column, when: str | None) -> Column:
    if when is None:
        raise years.error(
            0,
            "looks like a calendar year, which leaves the day open. Say when in the year the "
            "payments fall: when='start', 'middle', 'end' or a day like '03-31'.",
        )
    day = WHEN.get(when, when)
    if not re.fullmatch(r"\d\d-\d\d", str(day)):
        raise ValueError(f"when must be 'start', 'middle', 'end' or like '03-31', not {when!r}.")
    return years.holding(years.cells + f"-{day}")


def _layout(layout: Layout, _: list[str]) -> Layout | None:
    return layout if "amount" in layout and {"date", "time"} & layout.keys() else None


def _implied_headings(cells: list[str]) -> list[str] | None:
    fits = len(cells) > 1 and is_number(cells[1]) and not any(cells[2:])
    return ["When", "Amount"] if fits and (is_date(cells[0]) or _tenors.is_time(cells[0])) else None


def _timing(table: Table, has_settlement: bool, time_unit: str | None) -> tuple[int, bool]:
    """The column that says when, and whether it holds dates. Its cells tell, not its heading."""
    order = ["date", "time"] if has_settlement else ["time", "date"]
    order.sort(key=lambda field: field not in (table.options.columns or {}))
    options = []
    for field in order:
        for index in table.layout.get(field, []):
            column = table.column(index)
            counted = time_unit or _tenors.stated_unit(column.heading)
            # 45000 is a spreadsheet's date, unless it is said to be a count.
            dated = any(is_date(c) and not (counted and is_number(c)) for c in column.cells)
            calendar_years = any(map(_is_calendar_year, column.cells))
            usable = dated or (any(map(_tenors.is_time, column.cells)) and not calendar_years)
            options.append((usable, index, dated or (field == "date" and not usable)))
    _, index, dated = max(options, key=lambda option: option[0])
    return index, dated


def _years_after(column: Column, start: np.datetime64 | None) -> Array:
    if start is None:
        raise column.error(0, "is a date. Pass the day to count from: settlement='2024-12-31'.")
    # Payments lie ahead, so two-digit years fall in the century from shortly before settlement.
    days = dates(column, pd.Timestamp(start).year - 10)
    column.refuse(np.isnat(days), "leaves this row's amount without a date. Fill it in.")
    return (days - start).astype(float) / DAYS_PER_YEAR


def _amounts(table: Table, fields: Fields, scale: float | None) -> Array:
    found = table.layout["amount"]
    if not fields.is_certain("amount", table.headings[found[0]]):
        # "Interest payments" are the whole stream only if no other column holds numbers.
        placed = {i for indices in table.layout.values() for i in indices}
        found = found + [i for i in range(len(table.headings)) if i not in placed]
    filled = [column for column in map(table.column, found) if column.test(is_number).any()]
    if any((column.cells != filled[0].cells).any() for column in filled):
        raise ValueError(
            f"The amounts may be in {listed(shown(column.heading) for column in filled)}. "
            f"Choose one, as in columns={{'amount': {filled[0].heading!r}}}."
        )
    column = filled[0] if filled else table.field("amount")
    amounts = numbers(column, small=False)
    bad = np.isnan(amounts) | column.test(lambda cell: "%" in cell)
    column.refuse(bad, "is not an amount. Write one, or 0 if nothing is paid.")
    return amounts * (_stated_scale(column) if scale is None else positive("scale", scale))


def _stated_scale(column: Column) -> float:
    # In a title, "£5m" or "2 millions" is a sum, and no unit.
    titles = re.sub(
        r"\d[\d,.]* ?(?:thousands|millions|billions|bn|mio|mrd)", "", plain(column.table.titles)
    )
    for text in (plain(column.heading), plain(column.words), titles):
        found = [scale for words, scale in _SCALES.items() if re.search(words, text)]
        if len(found) > 1:
            raise ValueError(
                f"The table speaks of several units. Pass one, as in scale={found[0]:.0f}."
            )
        if found:
            return found[0]
    return 1
