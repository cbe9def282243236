"""Sets up a back-test from its options."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from tqdm import tqdm

from durationlib._checks import Floats, Period, require
from durationlib.backtesting.accounts import checked_cost
from durationlib.backtesting.decisions import Course, Strategy, asks_for
from durationlib.backtesting.frictions import Frictions
from durationlib.backtesting.issuance import Ints, Market, as_month, in_months, interval_in_months
from durationlib.backtesting.market import Windows
from durationlib.backtesting.result import Backtest
from durationlib.cashflows import CashFlows
from durationlib.curves import FlatCurve
from durationlib.history import CurveHistory
from durationlib.horizon import as_liability
from durationlib.immunize import nearest_duration

TENORS = (1, 2, 3, 5, 7, 10, 20)
Start: TypeAlias = Period | Iterable[Period] | None


def backtest(
    strategy: Strategy,
    history: CurveHistory,
    horizon: ArrayLike = 5,
    start: Start = None,
    *,
    rebalance: float = 1,
    cost: float = 0,
    tenors: ArrayLike = TENORS,
    frequency: int = 2,
    issue_every: float = 1,
    seasoned: bool = True,
    fallback: Strategy = nearest_duration,
    extrapolate: bool = False,
    progress: bool = True,
    liability: CashFlows | None = None,
    until: float = np.inf,
    frictions: Frictions | None = None,
) -> Backtest:
    """Fund a payment of 1, due in `horizon` years, by following `strategy` through `history`.

    `strategy(flows, curve, years_left)` returns a portfolio, or weights that add up to 1, as those
    in :mod:`durationlib.immunize` do. It sees that day's bonds and curve alone. On a date where it
    raises ``Infeasible``, `fallback` chooses instead, and the date is counted; so is one on which
    :func:`~durationlib.immunize.robust` cannot match duration. A strategy with a further parameter
    named ``held`` is given each bond's present share of the fund, as a Series (the rest is cash).
    One named ``cost`` is given `cost`. What ``functools.partial`` has set is left alone.

    A `liability` takes the place of `horizon`. Its times are whole months from each window's start,
    and the strategy is given the payments still to come. Those between rebalancing dates are met
    from cash, or by borrowing at that day's rate. A window runs to the last payment or, if sooner,
    to year `until`, when what is still owed is valued on the curve.

    `start` is a month or a list of months; by default a window starts in every month that has
    room. `horizon` may be a list too. Each month's last curve is used, and all lengths are years
    in whole months. The fund starts with the liability's present value, and no money is added.

    Every `issue_every` years, counted from the window's start, a bond of each of `tenors` is
    issued at par, with `frequency` coupons a year (with none, above par, if rates are negative).
    If `seasoned`, earlier issues that the history covers are on offer too. Payments are deposited
    at that day's rate until the next rebalancing, every `rebalance` years. `cost` is the share of
    each purchase and sale that is lost, the first and last included (0.001 is 10 basis points).
    A payment beyond a curve's last tenor is refused unless `extrapolate`. With `progress`, a run
    that takes over two seconds shows a bar. If leverage ever passes 10, the run issues one
    ``LeverageWarning``, which counts the dates of each window separately.

    `frictions` adds bills, STRIPS, noise in prices and more. If it makes long bonds dearer to
    trade, a strategy's ``cost`` is one for each bond.

    Horizons and tenors are at most 1,000 years, and there are at most 1,000 tenors. For each
    horizon, bonds times windows times dates may come to 500 million.

    >>> run = backtest(dl.immunize.min_m_square, dl.treasury_history(), 7, start="1994-02")
    >>> len(run.ledger), bool(abs(run.windows["surplus"].item()) < 0.01)
    (8, True)
    """
    asks_for(strategy)
    cost = checked_cost(cost)
    if not isinstance(frictions, Frictions | None):
        raise ValueError("frictions must be like durationlib.Frictions(noise=0.001).")
    market = Market(history, tenors, frequency, issue_every, seasoned, extrapolate, frictions)
    interval = interval_in_months("rebalance", rebalance)
    horizons, due = _horizons_and_payments(horizon, liability, until)
    starts = {months: _starts(market, start, months) for months in horizons}
    last = max(begins.max() + months for months, begins in starts.items())
    longest = max(horizons) if due is None else due.size - 1
    market.load(min(begins.min() for begins in starts.values()), last, longest)
    groups = [
        Windows(market, begins, months, interval, frictions, due)
        for months, begins in starts.items()
    ]
    bar = partial(tqdm, unit="date", delay=2, leave=False, disable=not progress)
    course = Course(groups, fallback, bar)
    return Backtest(course.decide(strategy, cost), cost, course)


def _horizons_and_payments(
    horizon: Any, liability: CashFlows | None, until: float
) -> tuple[list[int], Floats | None]:
    """The windows' lengths in months and, given a liability, what falls due in each month."""
    if liability is None:
        if until != np.inf:
            raise ValueError("until goes with a liability, such as CashFlows([25], [1]).")
        return np.unique(in_months("horizon", horizon)).tolist(), None
    if not isinstance(liability, CashFlows):
        raise ValueError("liability must be CashFlows. For one payment of 1, use horizon.")
    if np.any(np.asarray(horizon) != 5):
        raise ValueError("Give horizon or liability. To end a liability early, use until.")
    owed = as_liability(liability, FlatCurve(0))
    months = np.rint(owed.times * 12).astype(int)
    rule = "be whole months (round them: CashFlows(np.round(12 * times) / 12, amounts))"
    require(np.abs(owed.times * 12 - months) < 1e-6, "liability.times", owed.times, rule)
    length = int(in_months("The last payment's time", owed.times[-1]))
    if until != np.inf:
        length = min(length, interval_in_months("until", until))
    return [length], np.bincount(months, owed.amounts).astype(float)


def _starts(market: Market, start: Any, horizon: int) -> Ints:
    months, room = market.months, len(market.months) - horizon
    if room <= 0:
        raise ValueError(
            f"The history, {months[0]} to {months[-1]}, is too short for a horizon of "
            f"{horizon / 12:g} years. Shorten the horizon or, with a liability, set until."
        )
    if start is None:
        return np.arange(room)
    listed = start if pd.api.types.is_list_like(start) else [start]
    try:
        wanted = pd.PeriodIndex([as_month("start", month) for month in listed], freq="M")
    except ValueError:
        raise ValueError(f"start must be a month like '1994-02', or a list: {start!r}.") from None
    places = months[:room].get_indexer(wanted)
    if not places.size or places.min() < 0:
        found = wanted[places.argmin()] if places.size else "an empty list"
        raise ValueError(
            f"A {horizon / 12:g}-year window can start from {months[0]} to {months[room - 1]}, "
            f"not in {found}."
        )
    return np.unique(places)
