"""Linear conditions on weights: solving under them, checking them, and explaining a failure."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import orth, pinv

from durationlib._checks import Floats, positive
from durationlib.immunize._messages import infeasible
from durationlib.immunize._solvers.fast_paths import CLEAR, lowest_chord
from durationlib.immunize._solvers.highs import Program
from durationlib.immunize._solvers.linear import solve
from durationlib.immunize._solvers.quadratic import RANK_TOLERANCE, descend, least_norm

TOLERANCE = 1e-7  # relative to the size of the terms in a condition
DUST = 1e-13
DURATION = "a duration of {} years"
EXTREME = "Check the bonds for extreme times or amounts."


class Condition(NamedTuple):
    """That ``rows @ weights`` equal `targets`. Each row has a phrase, with a {} for its target."""

    rows: Floats
    targets: Floats | float
    phrases: Sequence[str] = ()
    at_least: bool = False  # more will do too


class Constraints:
    """Weights add up to 1, keep within bounds, and meet the `conditions`, in that order.

    `advice` ends the message of a failure. It may be a function of the failed row's number, from 1.
    An order's miss is judged against the row's target or, if greater, against `yardstick`.
    """

    def __init__(
        self,
        count: int,
        *conditions: Condition,
        advice: str | Callable[[int], str] = EXTREME,
        long_only: bool = True,
        max_weight: float | None = None,
        yardstick: float = 0,
    ) -> None:
        self.upper = np.inf if max_weight is None else positive("max_weight", max_weight)
        self.lower = 0.0 if long_only else -self.upper
        if self.upper * count < 1 - 1e-12:
            raise infeasible.cap_too_low(count, self.lower, self.upper)
        self.advice, self.yardstick = advice, yardstick
        self.rows, self.phrases = np.ones((1, count)), ["a total weight of {}"]
        self.least = self.most = self.scales = np.ones(1)
        for condition in conditions:
            self.add(condition)

    def __getstate__(self) -> dict[str, Any]:
        """A portfolio keeps its conditions, and must pickle. A local function would not."""
        return {**vars(self), "advice": ""}

    def add(self, condition: Condition) -> None:
        rows, targets = np.atleast_2d(condition.rows), condition.targets
        scales = np.maximum(np.abs(rows).max(axis=1), np.abs(targets))
        scales[scales == 0] = 1
        room = np.inf if condition.at_least else 0
        self.rows = np.concatenate([self.rows, rows / scales[:, None]])
        self.least = np.concatenate([self.least, targets / scales])
        self.most = np.concatenate([self.most, targets / scales + room])
        self.scales = np.concatenate([self.scales, scales])
        self.phrases = [*self.phrases, *condition.phrases]

    def minimize(self, cost: Floats, tiebreak: Floats | None = None) -> Floats:
        """The checked weights of least `cost` and, among those, of least `tiebreak`."""
        weights = None
        if len(self.rows) == 2 and self._is_plain():  # fast path
            weights = lowest_chord(self.rows[1], cost, self.least[1])
        if weights is None and not self._is_out_of_reach():
            weights = self._linear(cost, len(self.rows), tiebreak)
        return self.checked(weights)

    def minimize_squares(self, equivalent: Condition | None = None) -> Floats:
        """The checked weights of least sum of squares; `equivalent` is a better-scaled system."""
        if self._is_out_of_reach():
            raise self._explanation()
        system = equivalent or Condition(self.rows, self.least)
        weights = least_norm(system.rows, np.asarray(system.targets), self.lower, self.upper)
        if np.isfinite(self.lower) and self._accepted(weights, len(self.rows)) is None:
            # An interior-point method needs room to move in. The simplex method needs none.
            corner = self._any(len(self.rows))
            weights = None if corner is None else descend(self.rows, corner, self.lower, self.upper)
        return self.checked(weights)

    def minimize_squares_of(self, rows: Floats, targets: Floats) -> Floats:
        """The least unbounded weights that bring ``rows @ weights`` nearest to `targets`."""
        base, fixed = self.minimize_squares(), orth(self.rows.T)
        free = rows - rows @ fixed @ fixed.T  # what can change while the conditions hold
        move = pinv(free, atol=RANK_TOLERANCE * np.abs(rows).max()) @ (targets - rows @ base)
        return self.checked(base + move - fixed @ (fixed.T @ move))

    def checked(self, weights: Floats | None) -> Floats:
        """The weights, rid of rounding dust, if they meet every condition."""
        weights = self._accepted(weights, len(self.rows))
        if weights is None:
            raise self._explanation()
        return weights

    def _is_plain(self) -> bool:
        """Whether weights are long-only and uncapped, and the second condition is an equation."""
        return self.lower == 0 and self.upper >= 1 and self.least[1] == self.most[1]

    def _is_out_of_reach(self) -> bool:
        """Fast path: a test that spares a solver the commonest failure."""
        if len(self.rows) < 2 or not self._is_plain():
            return False
        return not self.rows[1].min() - CLEAR <= self.least[1] <= self.rows[1].max() + CLEAR

    def _accepted(self, weights: Floats | None, count: int) -> Floats | None:
        if weights is None:
            return None
        weights = np.where(np.abs(weights) < DUST, 0.0, weights)
        weights = np.minimum(np.maximum(weights, self.lower), self.upper)
        return weights if self._met(weights, count) else None

    def _any(self, count: int) -> Floats | None:
        """Some weights that meet the first `count` conditions."""
        if np.isinf(self.lower):
            weights = least_norm(self.rows[:count], self.least[:count], -np.inf, np.inf)
        else:
            weights = self._linear(np.zeros(self.rows.shape[1]), count)
            if weights is None and self.lower == 0:
                weights = self._nearest(count)
        return self._accepted(weights, count)

    def _nearest(self, count: int) -> Floats | None:
        """The long-only weights that miss least. HiGHS can overlook an answer that stands alone."""
        bonds, misses = self.rows.shape[1], np.eye(count)
        cost = np.append(np.zeros(bonds), np.ones(2 * count))
        rows = np.hstack([self.rows[:count], misses, -misses])
        x = solve(Program(cost, rows, self.least[:count], self.most[:count], upper=self.upper))
        return None if x is None else x[:bonds]

    def _met(self, weights: Floats, count: int) -> bool:
        rows, least, most = self.rows[:count], self.least[:count], self.most[:count]
        # Huge offsetting positions earn no more slack than a hundredfold.
        slack = TOLERANCE * np.minimum(np.maximum(np.abs(rows) @ np.abs(weights), 1e-4), 100)
        sums = rows @ weights
        return bool((np.maximum(least - sums, sums - most) <= slack).all())

    def _linear(self, cost: Floats, count: int, tiebreak: Floats | None = None) -> Floats | None:
        rows, least, most = self.rows[:count], self.least[:count], self.most[:count]
        # HiGHS takes entries below 1e-9 for zero, but beside a tiny target they count.
        lift = np.where(least == 0, 1, 1e-3 / np.clip(np.abs(least), 1e-9, 1e-3))
        rows, least, most = rows * lift[:, None], least * lift, most * lift
        return solve(Program(cost, rows, least, most, self.lower, self.upper), tiebreak)

    def _reach(self, k: int) -> tuple[float, float] | None:
        """The range of condition k among the portfolios that meet the earlier ones."""
        row = self.rows[k]
        if np.isinf(self.lower):  # with free short sales, either anything or one value
            base = self._any(k) if self._any(k + 1) is None else None
            return None if base is None else (float(row @ base), float(row @ base))
        if k == 1 and self.lower == 0 and self.upper >= 1:
            return float(row.min()), float(row.max())
        low, high = self._linear(row, k), self._linear(-row, k)
        return None if low is None or high is None else (float(row @ low), float(row @ high))

    def _explanation(self) -> infeasible.Infeasible:
        kind = infeasible.kind_of_portfolio(self.lower, self.upper)
        # The first condition that cannot join those before it.
        k = 1 + bisect_left(range(2, len(self.rows)), True, key=lambda n: self._any(n) is None)
        advice = self.advice(k) if callable(self.advice) else self.advice
        reach = self._reach(k) if k < len(self.rows) else None
        if reach is None or max(min(reach) - self.most[k], self.least[k] - max(reach)) <= 1e-12:
            return infeasible.inaccurate(kind, len(self.rows), advice)
        target, low, high = (float(x * self.scales[k]) for x in (self.least[k], *reach))
        return infeasible.out_of_reach(
            kind, self.phrases[k], target=target, low=low, high=high, is_first=k == 1, advice=advice
        )
