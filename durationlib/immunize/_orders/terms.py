"""Prices, costs and holdings."""

from __future__ import annotations

from copy import copy

import numpy as np
from numpy.typing import ArrayLike

from durationlib._checks import Floats, Holdings, number, require
from durationlib._weights import Weights, amounts_held, checked_prices
from durationlib.immunize._orders.programs import Bounds, SoftConstraint


class TradingTerms:
    """The terms on which a fund trades, checked, and in shares of the ideal's `value`."""

    def __init__(
        self,
        bonds: Weights,
        value: float,
        face: float,
        ask: ArrayLike,
        bid: ArrayLike | None,
        held: Holdings | None,
        cost: float,
    ) -> None:
        self.bonds, self.face, self.value = bonds, face, value
        self.ask = checked_prices(ask, bonds)
        self.bid = self.ask if bid is None else checked_prices(bid, bonds)
        if (crossed := self.bid > self.ask).any():
            raise ValueError(
                f"The bid of {bonds.flows.describe(crossed.argmax())} is above its ask. You sell "
                "at the bid and buy at the ask: swap them, or check that both are dirty prices."
            )
        self.cost = number("cost", cost)
        require(0 <= self.cost <= 0.1, "cost", cost, "be a decimal from 0 to 0.1 (0.001 is 10 bp)")
        self.per_face = bonds.values / face / value
        self.faces = amounts_held("held", held, bonds.flows)
        self.held = self.faces * self.per_face

    def for_share(self, share: float) -> TradingTerms:
        """The same terms, for a fund that is worth this `share` of the ideal."""
        terms = copy(self)
        terms.value, terms.per_face = share * self.value, self.per_face / share
        terms.held = self.held / share
        return terms

    def prices(self, trades: Floats) -> Floats:
        return np.where(trades < 0, self.bid, self.ask)

    def costs(self, trades: Floats) -> Floats:
        amounts = trades / self.face * self.prices(trades)
        return amounts + self.cost * np.abs(amounts)

    def cash_needed(self, positions: Floats) -> float:
        return float(self.costs(positions / self.per_face - self.faces).sum())

    def cash_spent(self) -> SoftConstraint:
        """A penalty that is the cash which the trades take, less what they bring."""
        selling = self.bid * (1 - self.cost) / self.bonds.values
        buying = self.ask * (1 + self.cost) / self.bonds.values
        return SoftConstraint(target=self.held, penalty_below=-selling, penalty_above=buying)

    def within(self, budget: float, aim: Floats, bounds: Bounds) -> tuple[SoftConstraint, Bounds]:
        """The budget as a strict constraint, which is linear if no trade changes its direction."""
        cash, buying = self.cash_spent(), aim > self.held
        prices = np.where(buying, cash.penalty_above, -cash.penalty_below)
        spending = SoftConstraint(
            -prices[None], -(budget / self.value + prices @ self.held), penalty_below=np.inf
        )
        lower = np.where(buying, np.maximum(bounds.lower, self.held), bounds.lower)
        upper = np.where(buying, bounds.upper, np.minimum(bounds.upper, self.held))
        return spending, Bounds(lower, upper)

    def dealing_costs(self) -> SoftConstraint:
        cash = self.cash_spent()
        # The small addition means that, if all else is equal, nothing is traded.
        half_spread = (cash.penalty_above + cash.penalty_below) / 2 + 1e-6
        return SoftConstraint(
            target=self.held, penalty_below=half_spread, penalty_above=half_spread
        )
