"""What an order must keep of an ideal portfolio, as constraints with penalties."""

from __future__ import annotations

import numpy as np
import pandas as pd

from durationlib._checks import Floats, Places
from durationlib._weights import Weights
from durationlib.immunize._orders.programs import Bounds, SoftConstraint, best_positions
from durationlib.immunize._solvers.constraints import DURATION, Condition, Constraints

# Penalties are shares of the fund. Missing a condition by 1% of its size is charged 1%.
UNDERFUNDED, OVERFUNDED = 100.0, 0.1
SHIFT = 0.01  # a difference in the timing of payments is charged as if rates moved by this
STRETCHES = 24
MOST_FLOORS = 40


class HedgeRequirements:
    """An optimizer's equations and cap or, if it had none, the ideal's own duration."""

    def __init__(
        self, bonds: Weights, ideal: Floats, stated: Constraints | None, on_a_budget: bool = False
    ) -> None:
        if stated is None:
            durations = bonds.mean(bonds.times)[None]
            stated = Constraints(ideal.size, Condition(durations, durations @ ideal, [DURATION]))
        self.bonds, self.ideal, self.importance = bonds, ideal, np.ones(ideal.size)
        # The first row, that the weights add up to 1, has a penalty of its own.
        self.rows = stated.rows[1:] * stated.scales[1:, None]
        self.targets, self.phrases = (stated.least * stated.scales)[1:], stated.phrases[1:]
        self.are_floors = np.isinf(stated.most[1:])
        least_sizes = stated.yardstick or np.abs(self.rows).mean(axis=1) / 4
        self.sizes = np.maximum(np.abs(self.targets), least_sizes)
        self.sizes[self.sizes == 0] = 1
        self.misses = (self.rows - self.targets[:, None]) / self.sizes[:, None]
        # No bond changes sides, so leverage is a plain sum.
        self.sides, self.leverage = np.where(ideal < 0, -1.0, 1.0), np.abs(ideal).sum()
        self.cap, self.stated = stated.upper, stated
        whole = "what the budget buys" if on_a_budget else "the ideal's value, or more"
        self.value_wanted = f"1 times {whole}"
        # On a budget, a little money left over is better than a distorted hedge.
        self.underfunded = OVERFUNDED if on_a_budget else UNDERFUNDED

    @property
    def constraints(self) -> list[SoftConstraint]:
        total = np.ones((1, self.ideal.size))
        funded = SoftConstraint(
            total, target=1, penalty_below=self.underfunded, penalty_above=OVERFUNDED
        )
        # A stream can have hundreds of floors, which are much alike. A sample stands for them all.
        step = 1 + self.are_floors.sum() // MOST_FLOORS
        kept = ~self.are_floors | (np.arange(self.are_floors.size) % step == 0)
        floors = self.are_floors[kept]
        hedged = SoftConstraint(self.misses[kept], penalty_below=1, penalty_above=1.0 * ~floors)
        no_more_leverage = SoftConstraint(self.sides[None] / self.leverage - 1, penalty_above=1)
        return [funded, hedged, no_more_leverage]

    def bounds(self, whole_lots: bool) -> Bounds:
        reach = np.minimum(np.inf if whole_lots else (self.leverage + self.sides) / 2, self.cap)
        return Bounds(np.where(self.sides < 0, -reach, 0), np.where(self.sides < 0, 0, reach))

    def same_timing(self) -> SoftConstraint:
        """The same exposure as the ideal's to the forward rates of each stretch of time."""
        edges = self.bonds.times[-1] * np.linspace(0, 1, STRETCHES + 1)[:, None] ** 1.5
        rows = self.bonds.mean(np.clip(self.bonds.times, edges[:-1], edges[1:]) - edges[:-1])
        return SoftConstraint(rows, rows @ self.ideal, penalty_below=SHIFT, penalty_above=SHIFT)

    def candidates(self) -> Places:
        """A few bonds that meet the conditions together, and the two that come nearest alone."""
        little_leverage = SoftConstraint(self.sides[None], penalty_above=1e-4)
        corner = best_positions([*self.constraints, little_leverage], self.bounds(whole_lots=False))
        nearest = np.argsort(np.abs(self.misses).sum(axis=0), kind="stable")[:2]
        return np.append(np.flatnonzero(corner), nearest)

    def cash_beside(self, positions: Floats) -> float:
        return 0.0

    def table(self, positions: Floats) -> pd.DataFrame:
        worth = positions.sum()
        weights = positions / (worth or 1)
        reached, leverage = self.rows @ weights, np.abs(weights).sum()
        gaps = np.where(
            self.are_floors, np.minimum(reached - self.targets, 0), reached - self.targets
        )
        names = [x.format(f"{y:.4g}") for x, y in zip(self.phrases, self.targets, strict=True)]
        rows = list(zip(names, reached, np.abs(gaps) / self.sizes, strict=True))
        if self.leverage > 1 + 1e-9:
            name = f"a leverage of {self.leverage:.4g} or less"
            rows.append((name, leverage, max(leverage / self.leverage - 1, 0)))
        rows.append((self.value_wanted, worth, max(1 - worth, 0)))
        return pd.DataFrame(rows, columns=["condition", "reached", "miss"]).set_index("condition")


class CoverRequirements:
    """A cash-flow match's one condition, which is strict: by each due date, enough has come.

    `received`, by due date and bond, and `due` are running totals. The bonds must cover what the
    `cash` that is set aside does not.
    """

    def __init__(self, received: Floats, due: Floats, markups: Floats, cash: float) -> None:
        self.received, self.due, self.markups, self.cash = received, due, markups, cash
        self.importance = received[np.argmax(due > cash + 1e-12)]  # some bond must pay by then
        self.constraints = [SoftConstraint(received, target=due - cash, penalty_below=np.inf)]

    def bounds(self, whole_lots: bool) -> Bounds:
        """No more of a bond is of use than would, alone, meet every payment that it can."""
        alone = self.due[:, None] / np.where(self.received > 0, self.received, np.inf)
        return Bounds(
            np.zeros(self.markups.size), alone.max(axis=0) + (np.inf if whole_lots else 0)
        )

    def candidates(self) -> Places:
        return np.arange(0)

    def cash_beside(self, positions: Floats) -> float:
        """Whole lots cover more than the ideal did, so less cash may do."""
        return float(np.clip((self.due - self.received @ positions).max(), 0, self.cash))

    def table(self, positions: Floats) -> pd.DataFrame:
        least = ((self.received @ positions + self.cash_beside(positions)) / self.due).min()
        name = pd.Index(["cash for 1 times the bills so far, on every due date"], name="condition")
        return pd.DataFrame({"reached": least, "miss": max(1 - least, 0)}, name)


Requirements = HedgeRequirements | CoverRequirements
