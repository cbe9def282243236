"""The bonds, prices and liabilities of a back-test, all windows side by side."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from durationlib._checks import Floats
from durationlib.backtesting.frictions import Frictions
from durationlib.backtesting.issuance import (
    MAX_TENORS,
    Ints,
    Market,
    in_months,
    interval_in_months,
    limited_tenors,
    yield_errors,
)
from durationlib.cashflows import CashFlows

__all__ = [
    "MAX_CELLS",
    "MAX_TENORS",
    "Ints",
    "Market",
    "Windows",
    "in_months",
    "interval_in_months",
    "limited_tenors",
]
MAX_CELLS = 500_000_000  # in one array of a run, which is then 4 GB
LONG_BOND = 120  # months left


class Windows:
    """All the windows of one horizon. Arrays run by (step, window, bond).

    A bond is known by its tenor and by its month of issue counted from the window's start, so
    every window has the same schedule of payments and differs only in coupons and curves.
    `bills` is what falls due in each month from the start; by default, 1 at the horizon.
    """

    def __init__(
        self,
        market: Market,
        starts: Ints,
        horizon: int,
        rebalance: int,
        frictions: Frictions | None = None,
        bills: Floats | None = None,
    ) -> None:
        self.market, self.starts, self.horizon = market, starts, horizon
        self.frictions = frictions or Frictions()
        self.is_bare = bills is None
        self.bills = 1.0 * (np.arange(horizon + 1) == horizon) if bills is None else bills
        self.steps: Ints = np.append(np.arange(0, horizon, rebalance), horizon)
        self._list_bonds()
        issue_month, tenor = starts[:, None] + self.issue, self._tenor
        born = np.maximum(issue_month, 0)
        could_issue = (issue_month >= 0) & (market.reach[born] >= market.tenors[tenor])
        new = self.issue >= 0
        self.exists: NDArray[np.bool_] = (could_issue | new) & (
            issue_month >= market.first_issue[tenor]
        )
        market.require_reach(issue_month[:, new], (self.exists * market.tenors[tenor])[:, new])
        self.coupons, self.names = market.coupons[born, tenor], market.names[born, tenor]

        timeline = np.arange(horizon + market.span + 1)
        to_go = self.maturity[:, None] - timeline
        self._principal = 1.0 * (to_go == 0)
        paying = (to_go >= 0) & (to_go % market.period == 0) & (timeline > self.issue[:, None])
        self._coupon_dates = 1.0 * (paying & (market.has_coupons[tenor][:, None] | (to_go == 0)))

        steps = self.steps.tolist()
        self.prices = np.array([self._prices(step) for step in steps])
        # What the market charges for 1 of value on the curve.
        self.markups = [*map(self._markups, steps, self.prices)]
        deposits = [*map(self._deposits, steps[:-1], steps[1:])]
        self.cash = np.array([*map(self._worth, self.steps[:-1] + 1, deposits)])

        # What is due is paid before its day's trading. One that is due on the last day stays owed.
        paid = self.bills[: horizon + 1] * (np.arange(horizon + 1) < horizon)
        self.paid_so_far = np.cumsum(paid)[self.steps]
        parts = np.split(paid, self.steps[:-1] + 1)
        self.paid = np.array([np.full(starts.size, paid[0]), *map(np.dot, deposits, parts[1:])])
        self.liability = np.array([self._owed(step) for step in steps])

    def _list_bonds(self) -> None:
        market, horizon, every = self.market, self.horizon, self.market.issue_every
        earliest = -(market.longest // every) * every if market.seasoned else 0
        issue, tenor = np.meshgrid(
            np.arange(earliest, horizon, every), np.arange(market.tenors.size), indexing="ij"
        )
        maturity = issue + market.tenors[tenor]
        listed = maturity > 0
        if self.frictions.without_near is not None:
            months_off = np.abs(maturity - (self.bills.size - 1))
            is_cash = (market.tenors[tenor] == 1) & ~market.has_coupons[tenor]
            listed &= is_cash | (months_off > 12 * self.frictions.without_near + 1e-6)
        self.issue, self._tenor, self.maturity = (a[listed] for a in (issue, tenor, maturity))
        if not listed.any():
            raise ValueError("No bond is left to buy. Add tenors, or lower without_near.")
        cells = self.issue.size * max(self.steps.size * self.starts.size, horizon + market.span)
        if cells > MAX_CELLS:
            raise ValueError(
                f"{self.issue.size:,} bonds over these dates need {cells:,} values, and the limit "
                f"is {MAX_CELLS:,}. Use fewer starts or tenors, or issue and rebalance less often."
            )

    def _alive(self, step: int) -> NDArray[np.bool_]:
        return self.exists & (self.issue <= step) & (step < self.maturity)

    def cost_multiples(self, step: int) -> Floats:
        """What each bond costs to trade at `step`, as a multiple of the run's cost."""
        return np.where(self.maturity - step > LONG_BOND, self.frictions.long_cost, 1.0)

    def _worth(self, first: int, values: Floats) -> Floats:
        """Each bond's payments from month `first` on, valued by each window's row of `values`."""
        part = slice(first, first + values.shape[1])
        coupons = self.coupons * (values @ self._coupon_dates[:, part].T)
        return coupons + values @ self._principal[:, part].T

    def _prices(self, step: int) -> Floats:
        alive = self._alive(step)
        longest = np.maximum((alive * self.maturity).max(axis=1), self.bills.size - 1) - step
        self.market.require_reach(self.starts + step, longest)
        return alive * self._worth(step + 1, self.market.discounts[self.starts + step, 1:])

    def _markups(self, step: int, prices: Floats) -> Floats | float:
        if not self.frictions.noise:
            return 1.0
        months = self.starts + step
        discounts = self.market.discounts[months, 1:]
        timed = self._worth(step + 1, discounts * np.arange(1, discounts.shape[1] + 1) / 12)
        durations = np.divide(timed, prices, out=np.zeros(prices.shape), where=prices > 0)
        errors = yield_errors(
            self.market, int(self.frictions.seed), months, step - self.issue, self._tenor
        )
        return np.exp(-self.frictions.noise * errors * durations)

    def _deposits(self, step: int, until: int) -> Floats:
        """What 1 grows to by `until`, from each month after `step`, at that month's own rates."""
        paid = np.arange(step + 1, until + 1)
        if self.frictions.rolling_cash:
            months = self.starts[:, None] + paid[:-1]
            self.market.require_reach(months, 1)
            later = np.cumprod(1 / self.market.discounts[months[:, ::-1], 1], axis=1)[:, ::-1]
            return np.pad(later, ((0, 0), (0, 1)), constant_values=1)
        months, wait = self.starts[:, None] + paid, until - paid
        due = self._coupon_dates[:, paid].any(axis=0) | (self.bills[paid] > 0)
        self.market.require_reach(months[:, due], wait[due])
        return 1 / self.market.discounts[months, wait]

    def _owed(self, step: int) -> Floats:
        first, end = int(step < self.horizon), self.bills.size - step
        return self.market.discounts[self.starts + step, first:end] @ self.bills[step + first :]

    def left(self, step: int) -> float | CashFlows:
        """The liability as a strategy is given it at `step`."""
        if self.is_bare:
            return (self.horizon - step) / 12
        months = 1 + np.flatnonzero(self.bills[step + 1 :])
        return CashFlows(months / 12, self.bills[step + months])

    def offers(self, step: int) -> Callable[[int], CashFlows]:
        """A function from a window to the flows of the bonds on offer in it at `step`."""
        issued = (self.issue <= step) & (step < self.maturity)
        paid = step + 1 + np.flatnonzero(self._coupon_dates[issued, step + 1 :].any(axis=0))
        times = (paid - step) / 12
        times.flags.writeable = False
        coupon_dates, principal = (
            x[issued][:, paid] for x in (self._coupon_dates, self._principal)
        )
        exists, coupons, names = (x[:, issued] for x in (self.exists, self.coupons, self.names))
        if not exists.any(axis=1).all():
            raise ValueError("No bond is left to buy. Add a longer tenor, or issue more often.")
        complete = list(exists.all(axis=1).flat)

        def offer(window: int) -> CashFlows:
            kept = slice(None) if complete[window] else exists[window]
            amounts = coupons[window, kept, None] * coupon_dates[kept] + principal[kept]
            return CashFlows._unchecked(times, amounts, names[window, kept])

        return offer
