"""Sorting the rows of a list into bonds, rows to set aside, and mere text."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from durationlib._checks import warn
from durationlib.files._grid.cells import is_figure, is_missing, listed, plain, shown, tidy
from durationlib.files._table.remarks import is_remark, skipping
from durationlib.files._table.table import Column, Table
from durationlib.files._typed.dates import is_date
from durationlib.files._typed.numbers import is_number, number
from durationlib.files.bonds import terms

Aside = list[tuple[int, str, str]]  # line, name and reason
_FLAGS = {"inflation_linked": "inflation-linked", "floating": "floating rate"}
_NO = frozenset({"n", "no", "false", "0", "0.0", "nominal", "conventional", "fixed"})
_SIDES = {"bid": "bid", "ask": "ask", "asked": "ask", "offer": "ask"}


class SetAsideWarning(UserWarning):
    """Some rows of a list were not read as bonds; :func:`set_aside` lists them."""


def set_aside(table: pd.DataFrame) -> pd.DataFrame:
    """The ``line``, ``name`` and ``reason`` of each row that a reader of bonds left out.

    >>> import warnings
    >>> text = b"Name,Maturity,Coupon,Price\\nAlder,2030-05-15,4,99\\nBirch,2031-05-15,3,N/A"
    >>> with warnings.catch_warnings(action="ignore"):
    ...     table = dl.read_bonds(text)
    >>> set_aside(table)
       line   name    reason
    0     3  Birch  no price
    """
    if "set_aside" not in getattr(table, "attrs", {}):
        raise ValueError("This table has no record of its file. Pass what read_bonds returned.")
    return pd.DataFrame(list(table.attrs["set_aside"]), columns=["line", "name", "reason"])


def sorted_out(table: Table, reasons: np.ndarray) -> tuple[Table, Aside]:
    """The rows with no reason against them, and a record of the others."""
    aside = [
        (int(table.body.lines[row]), label(table, row), reasons[row])
        for row in np.flatnonzero(reasons != "")
    ]
    if len(aside) == len(table):
        why = _summary(aside) if aside else "It has a header, but no rows of data."
        if any(reason == "no coupon" for _, _, reason in aside):
            why += " Name the coupons' column with columns={'coupon': ...}."
        raise ValueError(f"The table has no bond to read. {why}")
    return table.where(reasons == ""), aside


def recorded(frame: pd.DataFrame, table: Table, aside: Aside) -> pd.DataFrame:
    frame.attrs.update(notes=tuple(table.notes), set_aside=tuple(aside))
    if aside:
        most = (
            f"MOST OF THE LIST WAS NOT READ: only {len(frame)} of {len(frame) + len(aside)} rows. "
        )
        message = f"{_summary(aside)} durationlib.files.set_aside(table) lists them."
        warn(most * (len(aside) > len(frame)) + message, SetAsideWarning)
    return frame


def _summary(aside: Aside) -> str:
    counts = Counter(reason for _, _, reason in aside).most_common()
    reasons = listed(f"{reason} ({count})" for reason, count in counts)
    examples = listed((f"{shown(name)} on line {line}" for line, name, _ in aside), most=3)
    return f"Rows set aside: {reasons}. They are {examples}."


def label(table: Table, row: int | np.integer) -> str:
    cells = table.body.cells[row]
    return tidy(next(filter(None, [*cells[table.layout.get("name", [])], *cells]), ""))


def without_text(table: Table, figure: str) -> tuple[Table, np.ndarray]:
    """The rows that are entries, and the heading of the section that each stands in.

    `figure` is the field that an entry has a number in.
    """
    maturity, amount, coupon = (table.field(x) for x in ("maturity", figure, "coupon"))
    dated, is_text = maturity.test(is_date), np.zeros(len(table), bool)
    sections = np.full(len(table), _as_section(table.titles.rpartition("\n")[2]), object)
    for row in np.flatnonzero(~dated | (amount.cells == "")):
        cells, own = table.body.cells[row], (maturity.cells[row], amount.cells[row])
        if dated[row]:
            is_text[row] = not coupon.cells[row] and is_remark(cells)
        elif is_remark(cells):
            # "Total SA" is a company, and has a price or terms.
            is_text[row] = (is_missing(own[0]) or not is_number(own[1])) and not terms.maturity_in(
                label(table, row)
            )
        elif not (
            any(x and is_missing(x) for x in own) or is_number(own[1]) or any(map(is_figure, cells))
        ):
            is_text[row], sections[row:] = True, _as_section(label(table, row))
    return skipping(table, is_text), sections[~is_text]


def _as_section(text: str) -> str:
    """A short line of its own, such as "Index-linked gilts", describes the rows below it."""
    qualified = re.search(r"[,&:]|\b(?:and|no|ex|excl\w*|incl\w*|without)\b", plain(text))
    return "" if qualified or len(text.split()) > 5 else text


def with_sides_together(table: Table) -> Table:
    """Where a bond has a row for its bid and one for its ask, one row with a column for each."""
    cells = table.body.cells
    columns = (k for k in range(cells.shape[1]) if any(x.lower() in _SIDES for x in cells[:5, k]))
    for index in columns:
        sides = table.column(index).map(lambda x: _SIDES.get(x.lower(), ""))
        if {"bid", "ask"} <= set(sides) and not table.column(index).cells[sides == ""].any():
            break
    else:
        return table
    cells, prices = cells.copy(), table.field("clean_price").cells
    key = [k for x in ("name", "maturity", "coupon") for k in table.layout.get(x, [])]
    quotes, keep = np.full((len(cells), 2), "", object), np.ones(len(cells), bool)
    seen: dict[tuple[str, ...], np.intp] = {}
    for row in np.flatnonzero(sides != ""):
        if row and not cells[row, key].any():  # the second row may leave the terms out
            cells[row] = np.where(cells[row] == "", cells[row - 1], cells[row])
        first = seen.setdefault(tuple(cells[row, key]), row)
        place = int(sides[row] == "ask")
        if quotes[first, place]:
            raise table.column(index).error(row, "is this bond's second. Keep one of each.")
        quotes[first, place], keep[row] = prices[row], first == row
        if place:  # the ask's row has the yield that goes with the price read
            cells[first] = np.where(cells[row] == "", cells[first], cells[row])
    best = np.where(table.column(index).holding(quotes[:, 1]).test(has_price), *quotes.T[::-1])
    cells[:, table.layout["clean_price"][0]] = np.where(sides == "", prices, best)
    table.notes.append("Rows of bids and asks were joined. The price is the ask, if there is one.")
    joined = replace(table, body=replace(table.body, cells=cells)).with_column(
        "bid", "Bid", quotes[:, 0]
    )
    return joined.with_column("ask", "Ask", quotes[:, 1]).where(keep)


def coupon_cells(table: Table) -> Column:
    """The coupons' cells or, where those are empty, what the name or the type says."""
    column = table.field("coupon")
    named_zero = column.test(lambda x: not is_figure(x) and terms.is_zero_coupon(x))
    cells, missing = np.where(named_zero, "0", column.cells), column.test(is_missing)
    if not (named_zero | missing).any():
        return column
    cells[missing], part = "", table.where(missing)
    for field, find in [
        ("name", terms.coupon_in),
        ("name", terms.as_zero),
        ("type", terms.as_zero),
    ]:
        for other in part.candidates(field):
            cells[missing] = np.where(cells[missing] == "", other.map(find), cells[missing])
    return column.holding(cells)


def why_not_fixed(table: Table, sections: np.ndarray) -> np.ndarray:
    """For each row, the reason why its payments are not fixed and certain, or ""."""
    names, types = table.candidates("name"), table.candidates("type")
    maturity, call = table.field("maturity"), table.field("call_date")
    texts = [*names, table.field("coupon"), maturity, maturity.holding(sections), *types]
    found = [column.test(terms.kind_in_text, object) for column in texts]
    # Funds class bills as cash, and brokers mark a bond that was paid for in full so.
    is_bill = np.any([column.test(terms.is_bill) for column in texts], axis=0)
    dated = maturity.test(is_date)
    for column in types:
        paid_for = column.test(lambda x: x.lower() == "cash")
        paid_for &= (paid_for & dated & ~is_bill).any()
        found.append(np.where(is_bill | paid_for, "", column.test(terms.kind_in_type, object)))
    for field, reason in _FLAGS.items():
        flags = (
            x.test(lambda x: not is_missing(x) and x.lower() not in _NO)
            for x in table.candidates(field)
        )
        found += [np.where(flag, reason, "") for flag in flags]
    for column in table.candidates("index_ratio"):
        found.append(np.where(column.map(_is_indexed, bool), "inflation-linked", ""))
    for row in np.flatnonzero(~dated):
        found[0][row] = found[0][row] or "cash" * bool(
            re.search(r"\bcash\b", plain(label(table, row)))
        )
    if "call_date" in table.layout:
        found.append(np.where(call.test(is_date) & (call.cells != maturity.cells), "callable", ""))
    return first_of(found)


def first_of(reasons: list[np.ndarray]) -> np.ndarray:
    first = np.full(reasons[0].size, "", object)
    for each in reversed(reasons):
        given = each != ""
        first[given] = each[given]
    return first


def _is_indexed(cell: str) -> bool:
    return is_number(cell) and not {0, 1} & {number(cell, "."), number(cell, ",")}


def is_zero(cell: str) -> bool:
    return 0 in (number(cell, "."), number(cell, ","))


def has_price(cell: str) -> bool:
    # A spreadsheet's error, such as #VALUE!, is a price that could not be looked up.
    return not (is_missing(cell) or cell[0] == "#" or is_zero(cell))


def what_is_lacking(table: Table) -> np.ndarray:
    """For each row, the first thing that a price list must give of a bond and does not, or ""."""
    coupon = coupon_cells(table)
    found = [
        table.field("maturity").test(lambda x: "no maturity date" * is_missing(x), object),
        table.field("clean_price").test(lambda x: "no price" * (not has_price(x)), object),
        coupon.test(lambda x: "no coupon" * (not x), object),
    ]
    pays = ~coupon.test(is_zero)  # a zero's terms change no payment
    for field in ("frequency", "day_count"):
        for column in table.candidates(field)[:1]:
            found.append(
                np.where(pays & column.test(is_missing), f"no {field.replace('_', ' ')}", "")
            )
    for column in table.candidates("day_count")[:1]:
        other = column.map(lambda x: f"unsupported day count {x}" * terms.is_other_day_count(x))
        found.append(np.where(pays, other, ""))
    return first_of(found)
