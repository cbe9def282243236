"""The bonds and the liability that every optimizer starts from."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from durationlib._checks import Floats, Places
from durationlib._weights import Weights, checked_prices
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.horizon import liability_weights
from durationlib.immunize._messages.warnings import warn_if_leveraged
from durationlib.immunize._solvers.constraints import Condition, Constraints
from durationlib.immunize._solvers.modelling import Linear, Unknowns
from durationlib.immunize.portfolio import Portfolio

SAME_DURATION = 1e-9  # years


class Means(NamedTuple):
    """Present-value means of functions of time, with a row for each function."""

    bonds: Floats  # a column for each bond
    owed: Floats


class Problem:
    """``horizon`` is the book's q: a single payment's date, or a stream's duration.

    ``markups`` are what the market charges for 1 of each bond's value on the curve, if known.
    """

    def __init__(
        self,
        flows: CashFlows,
        curve: Curve,
        liability: float | CashFlows,
        prices: ArrayLike | None = None,
    ) -> None:
        self.bonds = Weights(flows, curve)
        if self.bonds.values.min() < 0:
            raise ValueError(
                f"The present value of {flows.describe(self.bonds.values.argmin())} is negative. "
                "Give each bond's cash flows as its holder receives them."
            )
        self.prices = None if prices is None else checked_prices(prices, self.bonds)
        self.markups = None if self.prices is None else self.prices / self.bonds.values
        self.owed = liability_weights(liability, curve)
        self.value = float(self.owed.values[0])
        self.is_stream = self.owed.times.size > 1
        self.horizon = float(
            self.owed.mean(self.owed.times)[0] if self.is_stream else self.owed.times[0]
        )

    @cached_property
    def durations(self) -> Floats:
        return self.bonds.mean(self.bonds.times)

    def nearest_duration(self, cap: float) -> float:
        """The nearest to the liability's that a portfolio with leverage up to `cap` can have."""
        # The longest comes of selling the shortest bond to buy more of the longest.
        low, high = self.durations.min(), self.durations.max()
        stretch = (cap - 1) / 2 * (high - low) if high - low > SAME_DURATION else 0
        return float(min(max(self.horizon, low - stretch), high + stretch))

    def means(self, function: Callable[[Floats], Floats]) -> Means:
        """``Σ w function(t)`` for each bond and for the liability. `function` may give rows."""
        count = self.bonds.times.size
        values = function(np.concatenate([self.bonds.times, self.owed.times]))
        rows = np.atleast_2d(values)
        bonds, owed = self.bonds.mean(rows[:, :count]), self.owed.mean(rows[:, count:])[:, 0]
        return Means(bonds, owed) if values.ndim > 1 else Means(bonds[0], owed[0])

    def matching(
        self, function: Callable[[Floats], Floats], *phrases: str, at_least: bool = False
    ) -> Condition:
        """That the portfolio has the liability's :meth:`means` of `function`."""
        means = self.means(function)
        return Condition(means.bonds, means.owed, phrases, at_least)

    def require_one_payment(self, method: str) -> None:
        if self.is_stream:
            raise ValueError(
                f"{method} is defined for a liability with one payment, and this one has "
                f"{self.owed.times.size}. For a stream use robust."
            )

    def price_of(self, shares: Unknowns) -> Linear | None:
        """What breaks a linear program's ties."""
        return None if self.markups is None else self.markups @ shares

    def cheapest(self, tied: NDArray[np.bool_]) -> int:
        """Of the `tied` bonds, the one of least price for its value; failing that, the first."""
        if self.markups is None:
            return int(tied.argmax())
        return int(np.where(tied, self.markups, np.inf).argmin())

    def onto_cheaper_twins(self, shares: Floats, cap: float) -> Floats:
        """The same cash flows for less: of identical bonds, buy the cheapest, sell the dearest."""
        if self.markups is None:
            return shares
        shares = shares.copy()
        for twins in self._twins():
            total = shares[twins].sum()
            side, left = np.sign(total), abs(total)
            ranks = np.round(side * self.markups[twins], 12)
            for rank in np.unique(ranks):
                alike = twins[ranks == rank]
                taken = min(left, cap * alike.size)
                shares[alike], left = side * taken / alike.size, left - taken
        return shares

    def _twins(self) -> list[Places]:
        """Groups of bonds whose payments are in proportion."""
        # Only such bonds agree on the means of several unrelated waves.
        marks = self.bonds.mean(np.sin(np.sqrt([[2], [103], [5003]]) * self.bonds.times + 1))
        order = np.argsort(marks[0])
        differs = np.abs(np.diff(marks[:, order])).max(axis=0) > 1e-12
        return [group for group in np.split(order, np.flatnonzero(differs) + 1) if group.size > 1]

    def portfolio(
        self,
        shares: Floats,
        objective: float | Floats,
        goal: str,
        constraints: Constraints | None = None,
        unhedged: bool = False,
    ) -> Portfolio:
        """The answer. An order in whole lots will keep to the `constraints` that it has met."""
        chosen = Portfolio(
            self.bonds,
            shares,
            self.value,
            float(objective),
            goal,
            self.prices,
            owed=self.owed,
            constraints=constraints,
            unhedged=unhedged,
        )
        warn_if_leveraged(chosen.leverage)
        return chosen
