"""Stage 5, for what a fund holds."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Unpack

import numpy as np
import pandas as pd

from durationlib.files._content.source import Source
from durationlib.files._grid.cells import is_missing, listed, plain
from durationlib.files._options import Options, Shared, check_choice
from durationlib.files._table.find import Wanted, find_table
from durationlib.files._table.headings import Fields
from durationlib.files._table.remarks import skipping
from durationlib.files._table.table import Table
from durationlib.files._typed.numbers import is_number, numbers
from durationlib.files._typed.rates import PER_UNIT
from durationlib.files.bonds import layout, rows
from durationlib.files.bonds.values import frame_of, names_of
from durationlib.files.export import as_written

HEADINGS = layout.HEADINGS | {
    "face": "face, face amount, face value, par, par amount, par value, nominal, nominal amount,"
    "nominal value, nennwert, nominale, principal, notional, quantity, qty, position, units, held,"
    "units held, amount held, shares, *face, *par value, *quantity",
    "value": "market value, current value, position value, value, mkt value, mkt val, kurswert",
}
_WANTED = (
    "Holdings need a header row with a name and a face amount. "
    "Name other headings like this: columns={'name': 'Bond', 'face': 'Owned'}."
)
FACES = (1, 10, 25, 100, 1000, 1_000_000)


def read_holdings(
    source: Source,
    *,
    face_per: float | None = None,
    unit: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    **options: Unpack[Shared],
) -> pd.DataFrame:
    """Read a fund's positions: the ``name`` and ``face`` amount of each, negative if sold short.

    Where the file gives the bonds' terms, in columns or in their descriptions, the result also has
    ``maturity``, ``coupon`` and any ``clean_price``. Shares, cash, linkers and the like are then
    left out with one warning; :func:`set_aside` lists them. The form's own downloads open whole, as
    the holdings that they lead to.

    ``face_per`` is the face amount of one unit, where the file counts bonds. A column of values
    tells it. ``unit`` is that of coupons. ``source`` and the other options are described in
    :mod:`durationlib.files`.

    >>> read_holdings(b"Description;Nominal\\nAlder 4,25% 15.05.2030;25.000,00")
                         name     face   maturity  coupon
    0  Alder 4,25% 15.05.2030  25000.0 2030-05-15  0.0425
    """
    check_choice("face_per", face_per, FACES)
    check_choice("unit", unit, PER_UNIT)
    wanted = Wanted(_WANTED, Fields(HEADINGS, columns), layout.of_holdings)
    table = find_table(source, wanted, Options(columns, **options))
    if table.publisher and table.publisher.name == "the form":
        return rows.recorded(_of_the_form(table), table, [])
    table, sections = rows.without_text(layout.with_usable_columns(table, None), "face")
    table, sections = _without_lots(table, sections)
    dated = ~table.field("maturity").test(is_missing)
    reasons = [rows.why_not_fixed(table, sections)]
    # A list of bare names may mix in some that happen to spell out their terms.
    has_terms = dated.all() or (
        dated.any() and bool({"clean_price", "value", "coupon"} & table.layout.keys())
    )
    if has_terms:
        reasons.append(np.where(dated, "", "no maturity date"))
        reasons.append(rows.coupon_cells(table).test(lambda x: "no coupon" * (not x), object))
    table, aside = rows.sorted_out(table, rows.first_of(reasons))
    frame = frame_of(table, unit) if has_terms else pd.DataFrame({"name": names_of(table)})
    amounts = numbers(table.field("face"), small=False)
    table.field("face").refuse(np.isnan(amounts), "is not a face amount. Write one, or 0.")
    prices = _figures(table, "clean_price")
    frame.insert(1, "face", amounts * (face_per or _face_per_unit(table, amounts, prices)))
    if has_terms and "clean_price" in table.layout and np.nanmedian(np.append(prices, 100)) > 2:
        frame["clean_price"] = np.where((prices > 2) & (prices < 500), prices, np.nan)
        if unpriced := frame["name"][frame["clean_price"].isna()].tolist():
            table.doubt(
                f"No price per 100 was read for {listed(unpriced)}. Correct the file if you need "
                "one: the face amounts are not affected."
            )
    return rows.recorded(frame, table, aside)


def _without_lots(table: Table, sections: np.ndarray) -> tuple[Table, np.ndarray]:
    """A position may be followed by the tax lots that make it up."""
    for index in range(len(table.headings)):
        levels = table.column(index).map(str.lower)
        if {"summary", "lot"} <= set(levels):
            return skipping(table, levels == "lot", "as lots of a position"), sections[
                levels != "lot"
            ]
    return table, sections


def _of_the_form(table: Table) -> pd.DataFrame:
    headings = list(map(plain, table.headings))
    column = table.column(headings.index("after" if "after" in headings else "face"))
    faces = numbers(column, small=False)
    column.refuse(np.isnan(faces), "is not a face amount. Write one, or 0.")
    return pd.DataFrame({"name": list(map(as_written, table.column(0).cells)), "face": faces})


def _figures(table: Table, field: str) -> np.ndarray:
    column = table.field(field)
    cells = np.where(column.test(is_number), column.cells, "")
    return numbers(column.holding(cells), small=field != "value", price=field != "value")


def _face_per_unit(table: Table, amounts: np.ndarray, prices: np.ndarray) -> float:
    """A bond is worth about its face, so its value tells what one unit of it is."""
    heading, values = table.field("face").heading, _figures(table, "value")
    # If both columns are in thousands, their ratio tells nothing.
    is_scaled = re.search(r"\((?:k|mm?)\)|000|thousand|million", plain(heading))
    known = np.isfinite(values) & (values * amounts > 0) & (not is_scaled)
    if known.any():
        quoted = np.where((prices > 2) & (prices < 500), prices / 100, 1)
        ratio = np.median((values / quoted)[known] / amounts[known])
        nearest = min(FACES, key=lambda face: abs(np.log(ratio / face)))
        if abs(np.log(ratio / nearest)) < 0.4:
            table.notes.append(f"By the values, one unit has a face of {nearest}.")
            return nearest
    if known.any() or is_scaled or re.search(r"quantity|qty|units|shares|position", plain(heading)):
        table.doubt(
            f"{heading!r} was read as the face amount, which nothing in the file confirms. If it "
            "counts bonds or thousands, pass the face of one, such as face_per=1000. If not, pass "
            "face_per=1."
        )
    return 1
