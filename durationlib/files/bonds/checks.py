"""A price list tested against itself: by its own yields, and by the curve of its other bonds."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from durationlib._checks import Floats
from durationlib.bonds import Bonds
from durationlib.files._grid.cells import listed, shown
from durationlib.files._table.table import Table

CLOSE, FAR = 0.00005, 0.001  # in yield: within rounding, and beyond any spread or convention
OFF_CURVE, TIGHT = 0.0075, 0.0015  # a linker's gap, and the most scatter that lets one show
FEWEST_YIELDS, FEWEST_FOR_CURVE, MOST_FOR_CURVE = 3, 10, 5_000
SAMPLE = 40
Score = Callable[[Floats], Floats]  # from yields by (day, bond) to one number a day


def from_32nds(prices: Floats) -> Floats:
    """103.162 as 103 and 16¼ thirty-seconds. NaN for a number that cannot mean that."""
    points, digits = np.divmod(np.round(prices * 10_000), 10_000)
    ticks, rest = np.divmod(digits, 100)
    valid = (ticks < 32) & (rest % 10 == 0) & (rest < 80)
    return np.where(valid, points + (ticks + rest / 80) / 32, np.nan)


def _yields(bonds: pd.DataFrame, days: Any, are_dirty: bool = False) -> Floats:
    """By (day, bond). First coupons and ex-dividend days would move these too little to count."""
    terms = bonds.filter(["maturity", "coupon", "frequency", "day_count", "clean_price"])
    many = terms.iloc[np.tile(np.arange(len(bonds)), len(days))].reset_index(drop=True)
    dates, prices = np.repeat(days, len(bonds)), many["clean_price"].to_numpy()
    with warnings.catch_warnings(action="ignore"):
        try:
            priced = Bonds.from_frame(many)
            if are_dirty:
                prices = prices - priced.risk(dates, ytm=0)["accrued"].to_numpy()
            return priced.risk(dates, prices)["ytm"].to_numpy().reshape(len(days), -1)
        except ValueError:  # no yield gives such a price, which is as bad a fit as can be
            return np.ones((len(days), len(bonds)))


class _Fit(NamedTuple):
    day: Any
    score: float


def _best_day(bonds: pd.DataFrame, score: Score, day: Any, are_dirty: bool = False) -> _Fit:
    """The settlement `day` or, if that is unknown, the one of least score; and that score."""
    last = bonds["maturity"].to_numpy("datetime64[D]").min() - 3
    searches = [np.arange(0, 5500, 45), np.arange(-45, 46)] if day is None else [np.zeros(1, int)]
    day = last if day is None else min(day, last)
    for back in searches:
        days = np.minimum(day - back, last)
        scores = score(_yields(bonds, days, are_dirty))
        day = days[scores.argmin()]
    return _Fit(day, float(scores.min()))


def _sample(bonds: pd.DataFrame, day: Any, size: int) -> pd.DataFrame:
    """Coupon bonds across the maturities. In its last months, a yield turns on conventions."""
    start = bonds["maturity"].min() - pd.Timedelta(days=1) if day is None else day + 200
    usable = bonds[(bonds["coupon"] > 0) & (bonds["maturity"] > start)]
    order = np.argsort(usable["maturity"].to_numpy())
    return usable.iloc[
        order[np.unique(np.linspace(0, len(order) - 1, min(size, len(order))).astype(int))]
    ]


def by_own_yields(
    table: Table, bonds: pd.DataFrame, stated: Floats, day: np.datetime64 | None, may_be_32nds: bool
) -> bool | None:
    """Whether the yields show the prices to be in 32nds; None if there are too few to tell."""
    sample = _sample(bonds.assign(stated=stated)[np.isfinite(stated)], day, SAMPLE)
    if len(sample) < (FEWEST_YIELDS if day is None else 1):
        return None
    own = sample["stated"].to_numpy()

    def miss(bonds: pd.DataFrame, are_dirty: bool = False) -> _Fit:
        def score(yields: Floats) -> Floats:
            return np.quantile(np.abs(yields - own), 0.75, axis=1)

        return _best_day(bonds, score, day, are_dirty)

    (found, usual), in_32nds = miss(sample), False
    if may_be_32nds and usual > CLOSE / 5:
        other = sample.assign(clean_price=from_32nds(sample["clean_price"].to_numpy()))
        if (rival := miss(other)).score < min(usual / 3, FAR):
            (found, usual), sample, in_32nds = rival, other, True
    if usual <= CLOSE:
        table.notes.append(f"The list's yields agree with its prices, for settlement near {found}.")
    elif miss(sample, are_dirty=True).score < min(usual / 3, CLOSE):
        table.doubt(
            "The list's own yields fit its prices only if those include accrued interest. They "
            "were read as clean. Choose a column of clean prices, with columns={'clean_price': "
            "...}."
        )
    elif "frequency" not in bonds and miss(sample.assign(frequency=1)).score < min(
        usual / 3, CLOSE
    ):
        table.doubt(
            "The list's own yields fit one coupon a year, and not the usual two. Name the market, "
            "as in Bonds.from_frame(table, market='euro')."
        )
    elif usual > FAR:
        table.doubt(
            f"The list's own yields are about {usual * 1e4:,.0f} bp from those of its prices. "
            f"Check "
            "the price's column and notation=, the coupons' unit=, and any settlement=."
        )
    if usual <= FAR and len(bonds) <= MOST_FOR_CURVE:
        prices = bonds["clean_price"].to_numpy()
        every = bonds.assign(stated=stated, clean_price=from_32nds(prices) if in_32nds else prices)
        every = every[(every["maturity"] > found + 365) & np.isfinite(stated)]
        if (
            len(every)
            and (off := np.abs(_yields(every, [found])[0] - every["stated"]) > 5 * FAR).any()
        ):
            names = listed(map(shown, every["name"][off]), most=5)
            table.doubt(f"The prices of {names} do not give their own yields. Check those rows.")
    return in_32nds


def _below_neighbours(yields: Floats) -> Floats:
    """How far each yield lies under the median of the nine nearest in maturity."""
    padded = np.pad(yields, ((0, 0), (4, 4)), mode="reflect")
    return np.median(np.lib.stride_tricks.sliding_window_view(padded, 9, axis=1), axis=2) - yields


def for_linkers(table: Table, bonds: pd.DataFrame, day: np.datetime64 | None) -> None:
    """A linker's price gives a real yield, far below its neighbours' in a list of one issuer."""
    sample = _sample(bonds, day, 3 * SAMPLE)
    if len(sample) < FEWEST_FOR_CURVE or len(bonds) > MOST_FOR_CURVE:
        return
    day, scatter = _best_day(sample, lambda x: np.median(np.abs(np.diff(x)), axis=1), day)
    every = bonds[bonds["maturity"] > day + 365].sort_values("maturity")
    if scatter > TIGHT or len(every) < FEWEST_FOR_CURVE:
        return
    if (off := _below_neighbours(_yields(every, [day]))[0] > OFF_CURVE).any():
        table.doubt(
            f"{off.sum()} of the bonds yield far less than their neighbours, as inflation-linked "
            f"ones do: {listed(map(shown, every['name'][off]), most=5)}. They were read as fixed. "
            "If they are not, delete them, or name a column that marks them: "
            "columns={'inflation_linked': ...}."
        )
