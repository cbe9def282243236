"""Prices per 100 of face, from decimals, 32nds or bills' discount rates."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from durationlib._checks import Floats
from durationlib.bonds import bills
from durationlib.files._grid.cells import is_missing, listed, plain, shown
from durationlib.files._table.table import Column, Table
from durationlib.files._typed.numbers import is_number, numbers
from durationlib.files._typed.rates import rates
from durationlib.files.bonds import checks
from durationlib.files.bonds.rows import has_price
from durationlib.files.bonds.terms import is_discount_rate

NOTATIONS = ("decimal", "32nds", "discount")
FEWEST_LIKE_32NDS = 6  # by chance, one list of decimals in a thousand has so many


def add_prices(
    frame: pd.DataFrame,
    table: Table,
    notation: str | None,
    price_per: float | None,
    day: np.datetime64 | None,
) -> None:
    """Add ``clean_price``, and ``bid`` and ``ask`` where the list has them."""
    main = table.field("clean_price")
    columns = {"clean_price": main} | {
        x: _quoted(table.candidates(x)[0]) for x in ("bid", "ask") if x in table.layout
    }
    others = [shown(table.headings[i]) for i in table.layout["clean_price"][1:]]
    table.notes.append(
        f"Clean prices are from the column {shown(main.heading)}."
        + (f" For {listed(others)}, pass columns={{'clean_price': ...}}." if others else "")
    )
    if notation == "discount" or (notation is None and is_discount_rate(main.words)):
        for name, column in columns.items():
            frame[name] = _of_bills(frame, column, day)
        frame["investment_rate"] = bills(frame["maturity"], [day], price=frame["clean_price"])[
            "investment_rate"
        ]
        return
    values = {name: numbers(column, price=True) for name, column in columns.items()}
    frame["clean_price"] = values["clean_price"] * (100 / (price_per or 100))
    _require_per_100(frame, main, values["clean_price"], notation, price_per)
    if _are_32nds(frame, table, notation, day):
        table.notes.append("Prices were read as notation='32nds': 99.16 is 99 and 16/32.")
        for name, column in columns.items():
            converted = np.where(
                column.test(_is_spelled_out), values[name], checks.from_32nds(values[name])
            )
            column.refuse(
                np.isnan(converted) & ~np.isnan(values[name]), "is not in 32nds. Check notation=."
            )
            values[name] = converted
    for name, prices in values.items():
        frame[name] = prices * (100 / (price_per or 100))
    for column in table.candidates("dirty_price")[:1]:
        accrued = (
            numbers(_quoted(column), price=True) * (100 / (price_per or 100)) - frame["clean_price"]
        )
        if (odd := accrued > 150 * frame["coupon"] + 1).any():
            table.doubt(
                f"The dirty prices of {listed(map(shown, frame['name'][odd]), most=5)} exceed the "
                "clean by more than a coupon, as those of inflation-linked bonds do. They were "
                "read as fixed. If they are not, delete them."
            )
    if {"bid", "ask"} <= values.keys() and (crossed := frame["bid"] > frame["ask"]).any():
        names = listed(map(shown, frame["name"][crossed]), most=5)
        table.doubt(
            f"The bid is above the ask for {names}. Check columns={{'bid': ..., 'ask': ...}}."
        )


def _quoted(column: Column) -> Column:
    """Without what stands for no quote. A bond needs no bid or ask to be read."""
    return column.holding(
        np.where(column.test(lambda x: has_price(x) and is_number(x)), column.cells, "")
    )


def _is_spelled_out(cell: str) -> bool:
    return not (is_missing(cell) or cell.replace(".", "").replace(",", "").isdigit())


def _require_per_100(
    frame: pd.DataFrame,
    column: Column,
    prices: Floats,
    notation: str | None,
    price_per: float | None,
) -> None:
    if notation is None and price_per is None and not frame["coupon"].any() and prices.max() < 25:
        raise column.error(
            0,
            "may be a bill's discount rate. If it is, pass notation='discount' and settlement=. If "
            "it is a price, pass the face amount that it is for: price_per=1 or price_per=100.",
        )
    column.refuse(prices < 0, "is a negative price. Correct it.")
    if price_per is None:
        for row in np.flatnonzero(prices > 500 if prices.max() > 2 else prices > 0):
            raise column.error(
                row,
                "does not look like a price per 100. Pass the face amount that prices are "
                f"quoted for: price_per={1000 if prices[row] > 2 else 1} or price_per=100.",
            )


def _are_32nds(frame: pd.DataFrame, table: Table, notation: str | None, day: Any) -> bool:
    column, prices = table.field("clean_price"), frame["clean_price"].to_numpy()
    if notation == "32nds":
        return True
    possible = notation is None and not column.test(_is_spelled_out).any()
    possible = possible and bool(
        np.isfinite(checks.from_32nds(prices)).all() and (prices % 1).any()
    )
    if possible and "32nd" in plain(f"{column.words} {table.titles}"):
        return True
    if "yield" in table.layout:
        quoted = table.candidates("yield")[0]
        stated = numbers(quoted.holding(np.where(quoted.test(is_number), quoted.cells, "")))
        is_marked = "%" in quoted.words or quoted.test(lambda cell: "%" in cell).any()
        in_percent = is_marked or ((stated > 0.25) | (stated < -0.02)).any()
        verdict = checks.by_own_yields(
            table, frame, stated / (100 if in_percent else 1), day, possible
        )
        if verdict is not None:
            return verdict
    if possible and np.unique(prices[prices * 256 % 1 != 0]).size >= FEWEST_LIKE_32NDS:
        table.doubt(
            "No price has decimals past .31, so they may be 32nds written with a point. They were "
            "read as decimals. Pass notation='32nds' or notation='decimal'."
        )
    return False


def _of_bills(frame: pd.DataFrame, column: Column, day: Any) -> Floats:
    column.refuse(frame["coupon"] > 0, "cannot be a discount rate: this bond has a coupon.")
    if day is None:
        raise column.error(
            0, "is a discount rate, whose price depends on the day. Pass settlement=."
        )
    days = (frame["maturity"].to_numpy("datetime64[D]") - day).astype(int)
    column.refuse(
        (days < 1) | (days > 366), f"is of a bill that is not due within a year of {day}."
    )
    quoted = rates([column], None, lambda x: "percent" if x.max() > 0.2 else None)[0][:, 0]
    prices = bills(frame["maturity"], day, np.nan_to_num(quoted))["price"].to_numpy()
    return np.where(np.isnan(quoted), np.nan, prices)
