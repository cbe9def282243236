"""Price lists."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import Unpack

import numpy as np
import pandas as pd

from durationlib.files._content.source import Source
from durationlib.files._options import Options, Where, check_choice
from durationlib.files._table.find import Wanted, find_table
from durationlib.files._table.headings import Fields
from durationlib.files._typed.dates import as_day
from durationlib.files._typed.rates import PER_UNIT
from durationlib.files.bonds import checks, layout, rows
from durationlib.files.bonds.prices import NOTATIONS, add_prices
from durationlib.files.bonds.settlement import settlement_of
from durationlib.files.bonds.values import add_terms, frame_of

FACES = (1, 25, 100, 1000, 10_000)
_WANTED = (
    "A list of bonds needs a header row with a maturity, a coupon and a clean (not dirty) price. "
    "Name other headings like this: columns={'maturity': 'Ends', 'clean_price': 'Quote'}."
)


def read_bonds(
    source: Source,
    *,
    unit: str | None = None,
    price_per: float | None = None,
    notation: str | None = None,
    settlement: str | date | np.datetime64 | None = None,
    columns: Mapping[str, str | None] | None = None,
    dayfirst: bool | None = None,
    first_year: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    **where: Unpack[Where],
) -> pd.DataFrame:
    """Read a list of bonds and their prices, for ``Bonds.from_frame``.

    The result has a unique ``name``, ``maturity``, ``coupon`` (a decimal, per year) and
    ``clean_price`` (per 100 of face), and whichever of ``bid``, ``ask``, ``frequency``,
    ``day_count``, ``issue``, ``first_coupon`` and ``ex_dividend_days`` the file gives. Rows that
    are not fixed cash flows or have no price are left out with one warning; :func:`set_aside`
    lists them.

    Of several prices, the clean, mid or closing one is taken, then the ask, then the bid;
    ``columns={"clean_price": "Bid"}`` chooses another. ``attrs["notes"]`` says which was used.
    Prices are tested against the list's own yields and against each other, and a conflict is a
    :class:`ReadingWarning`.

    Prices hold for one settlement date, often the business day after the list's own date.
    ``attrs["settlement"]`` is that date where the list's bills show it, and otherwise None.
    ``attrs["settles_next_day"]`` is true of FedInvest's end-of-day prices, and
    ``attrs["market"]`` names the market where the publisher tells it.

    ``unit`` is that of coupons without a % sign: ``"percent"``, ``"decimal"`` or ``"bp"``.
    ``price_per`` is the face amount that prices are quoted for, if it is not 100. ``notation`` is
    ``"decimal"``, ``"32nds"`` (99.16 is 99½) or ``"discount"``, for bills' discount rates. Those
    need the ``settlement`` date, and add the column ``investment_rate``. ``source`` and the other
    options are described in :mod:`durationlib.files`.

    >>> read_bonds(b"Bond,Maturity,Coupon,Price\\nAlder,15 May 2030,4.25%,99-16+")
        name   maturity  coupon  clean_price
    0  Alder 2030-05-15  0.0425    99.515625
    """
    check_choice("unit", unit, PER_UNIT)
    check_choice("price_per", price_per, FACES)
    check_choice("notation", notation, NOTATIONS)
    day = None if settlement is None else as_day("settlement", settlement)
    options = Options(columns, dayfirst, first_year, decimal, encoding, sheet, **where)
    wanted = Wanted(_WANTED, Fields(layout.HEADINGS, columns), layout.of_prices)
    table = layout.with_usable_columns(find_table(source, wanted, options), notation)
    table, sections = rows.without_text(rows.with_sides_together(table), "clean_price")
    reasons = rows.first_of([rows.why_not_fixed(table, sections), rows.what_is_lacking(table)])
    table, aside = rows.sorted_out(table, reasons)
    frame = frame_of(table, unit)
    frame["clean_price"] = np.nan  # its place is before the other terms, which its checks need
    add_terms(frame, table)
    add_prices(frame, table, notation, price_per, day)
    facts = settlement_of(table, frame)
    checks.for_linkers(
        table, frame, as_day("", facts["settlement"]) if facts["settlement"] else day
    )
    frame.attrs.update(facts)
    return rows.recorded(frame, table, aside)
