"""What an optimizer returns."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from durationlib._checks import Floats, Holdings, positive, require
from durationlib._weights import Weights, any_shape_loss, one_each
from durationlib.cashflows import CashFlows
from durationlib.immunize._messages.warnings import warn_if_unprotected
from durationlib.immunize._orders.order import Order, as_html
from durationlib.immunize._orders.placing import Requirements, place_order
from durationlib.immunize._orders.requirements import HedgeRequirements
from durationlib.immunize._orders.terms import TradingTerms
from durationlib.immunize._solvers.constraints import Constraints

ROWS_SHOWN = 30
WORST_LOSS = "worst loss"


class Portfolio:
    """Holdings chosen by an optimizer. In a notebook it shows as a table.

    ``value`` is what the holdings are worth on the curve: the liability's present value, or 1 for
    a bare horizon (cash-flow matching may cost more). ``objective`` is the optimizer's own measure.
    ``unhedged`` says whether it fell short of a duration that it set out to match.

    >>> flows = CashFlows.zeros([2, 12])
    >>> dl.immunize.duration_vector(flows, dl.FlatCurve(0.05), 7).weights.round(9)
    2y zero     0.5
    12y zero    0.5
    Name: weight, dtype: float64
    """

    cash = 0.0  # money set aside today, beside the bonds

    def __init__(
        self,
        bonds: Weights,
        shares: Floats,
        value: float,
        objective: float,
        goal: str,
        prices: Floats | None = None,
        *,
        owed: Weights | None = None,
        constraints: Constraints | None = None,
        unhedged: bool = False,
    ) -> None:
        self._bonds, self._shares, self._goal = bonds, shares, goal
        self._prices, self._owed, self._constraints = prices, owed, constraints
        self.value, self.objective, self.unhedged = float(value), float(objective), unhedged

    @cached_property
    def weights(self) -> pd.Series:
        """Share of value in each instrument offered; negative for a short sale."""
        return pd.Series(self._shares, self._bonds.flows.names, name="weight")

    @property
    def units(self) -> pd.Series:
        """How many times each instrument's cash flows are held."""
        return (self.weights * self.value / self._bonds.values).rename("units")

    @cached_property
    def cash_flows(self) -> CashFlows:
        """The holdings' payments, as one stream."""
        paid = self._bonds.flows.combined(self._shares * self.value / self._bonds.values)
        return paid + CashFlows([0], [self.cash]) if self.cash else paid

    @property
    def leverage(self) -> float:
        """Long plus short positions over net value: 1 without short sales."""
        return float(np.abs(self._shares).sum())

    @property
    def duration_gap(self) -> float:
        """The holdings' duration less the liability's, in years. Below zero, falling rates hurt."""
        ours, theirs = (x.mean(x.times) for x in (self._bonds, self._liability()))
        return float(ours @ self._of_the_whole() - theirs[0])

    @property
    def any_shape_loss(self) -> float:
        """The worst loss, in years, if each forward rate may move by 1 in a shift of any shape.

        At 0.5, moves of up to a point can cost 0.5% of the liability, to first order. For one
        payment and no short sales, it is M-absolute.
        """
        return any_shape_loss(self._bonds, self._of_the_whole(), self._liability())

    def _of_the_whole(self) -> Floats:
        """Each bond's share of the bonds and any cash together."""
        return self._shares * (self.value / (self.value + self.cash))

    def _liability(self) -> Weights:
        if self._owed is None:
            raise ValueError("This portfolio was not made by an optimizer, and has no liability.")
        return self._owed

    def to_frame(self) -> pd.DataFrame:
        """Weight, value and duration in years of each instrument that is held."""
        columns = {
            "weight": self._shares,
            "value": self._shares * self.value,
            "duration": self._bonds.mean(self._bonds.times),
        }
        return pd.DataFrame(columns, self._bonds.flows.names)[self._shares != 0]

    def trades(
        self,
        dirty_price: ArrayLike | None = None,
        face: float | None = None,
        *,
        lot: float | None = None,
        max_positions: int | None = None,
    ) -> pd.DataFrame:
        """Face amount to buy (negative: to sell short) and cost of each instrument that is held.

        `face` is the face amount that one row of the flows stands for. Flows that the library made
        know theirs: 100 from :meth:`Bonds.cash_flows`. `dirty_price` is the market's price for that
        much, one for each instrument offered; without it the prices that the optimizer was given
        are used, or else the curve's. `lot` and `max_positions` are those of :meth:`order`, which
        also starts from what you hold.

        >>> flows, owed = CashFlows.zeros([7]), CashFlows([7], [1000])
        >>> hedge = dl.immunize.min_m_square(flows, dl.FlatCurve(0.05), owed)
        >>> hedge.trades().round(2)
                 weight    face  dirty_price    cost
        7y zero     1.0  1000.0          0.7  704.69
        """
        flows, units = self._bonds.flows, self.units.to_numpy()
        face, prices = self._face(face), self._own_prices()
        if lot is not None or max_positions is not None:
            order = self.order(dirty_price, lot=lot, max_positions=max_positions, face=face)
            return order.purchases()
        if dirty_price is not None:
            prices = one_each("dirty_price", dirty_price, flows)
            require(prices > 0, "dirty_price", prices, "be above zero")
        columns = {
            "weight": self._shares,
            "face": units * face,
            "dirty_price": prices,
            "cost": units * prices,
        }
        return pd.DataFrame(columns, flows.names)[self._shares != 0]

    def order(
        self,
        ask: ArrayLike | None = None,
        bid: ArrayLike | None = None,
        *,
        held: Holdings | None = None,
        lot: float | None = None,
        max_positions: int | None = None,
        cost: float = 0,
        face: float | None = None,
        time_limit: float = 4,
        budget: float | None = None,
        protect: str = "funding ratio",
    ) -> Order:
        """The buys and sells that turn the face amounts `held` into this portfolio, or near it.

        You buy at `ask` and sell at `bid`, and lose the share `cost` of each trade besides. Both
        are dirty prices, like the `dirty_price` of :meth:`trades`, and `bid` defaults to `ask`.
        `held` is a list in the bonds' order, or a Series by name that may leave out those not held.
        The order brings the bonds to this portfolio's ``value``, and says what cash that takes.

        With `max_positions`, it holds no more bonds than that. They are chosen to meet the
        optimizer's conditions, then to pay at much the same times, and then to trade little. With
        `lot`, each trade is a whole number of lots of face, or closes a position. The conditions
        are then met as nearly as may be, with no position over ``max_weight`` of this portfolio's
        value and, if that allows, no less value in all. An :class:`OrderWarning` tells of a large
        miss. A cash-flow match always covers every payment, and sells nothing if that is cheaper.
        The spread that :func:`min_m_square` gives a stream is kept only at some of the dates
        where it had to be enforced, and checked at all of those.

        With a `budget`, it takes at most that much new money; 0 means the fund's own alone. If that
        is too little, the order must choose what to `protect`. For the ``"funding ratio"``, it buys
        the same portfolio on a smaller scale, so that a deficit still grows when rates fall. For
        the ``"surplus"``, it buys longer bonds, which keep the whole hedge's money duration and, as
        far as they can, its timing. Either is only as safe as the hedge was, and a warning says if
        that had a duration gap. A cash-flow match cannot be scaled down, and is refused instead.

        Each of the two steps is an integer program, which stops after a fixed amount of work, so
        the same call gives the same order. It is the best found, and not proved the best. If
        `time_limit` seconds of processor time run out first, an :class:`OrderWarning` says so.

        >>> zeros, owed = CashFlows.zeros([5, 9]), CashFlows([7], [100_000])
        >>> hedge = dl.immunize.min_m_square(zeros, dl.FlatCurve(0.05), owed)
        >>> hedge.order(held={"5y zero": 60_000}, lot=100).trades["trade"].tolist()
        [-14700.0, 55300.0]
        >>> round(hedge.order(held={"5y zero": 60_000}, budget=0).funded, 4)
        0.6631
        """
        ask, face = self._own_prices() if ask is None else ask, self._face(face)
        terms = TradingTerms(
            self._bonds, self.value + self.cash, face, ask=ask, bid=bid, held=held, cost=cost
        )
        order = place_order(
            self._of_the_whole(),
            self._requirements(),
            terms,
            lot=lot,
            max_positions=max_positions,
            time_limit=time_limit,
            budget=budget,
            protect=protect,
        )
        warn_if_unprotected(order.protects, self.duration_gap if self._owed else 0)
        return order

    def _requirements(self) -> Requirements:
        return HedgeRequirements(self._bonds, self._shares, self._constraints)

    def _own_prices(self) -> Floats:
        return self._bonds.values if self._prices is None else self._prices

    def _face(self, given: float | None) -> float:
        face = self._bonds.flows.face if given is None else given
        if face is None:
            raise ValueError("These flows have no face amount. Pass face=, such as 1 or 100.")
        return positive("face", face)

    def _shown(self) -> tuple[str, pd.DataFrame, dict[str, Any]]:
        held = self.to_frame()
        caption = f"{len(held)} of {len(self._shares)} held; {self._goal} {self.objective:.6g}"
        if self._goal == WORST_LOSS:
            caption += f" under smooth shifts, and {self.any_shape_loss:.3g} under any shape"
        if self.cash:
            caption += f", of which {self.cash:,.2f} is cash"
        if self.unhedged:
            caption += f"; {abs(self.duration_gap):.3g} years of duration are unhedged"
        if len(held) > ROWS_SHOWN:
            caption += f"; the {ROWS_SHOWN} largest are shown, and to_frame() has all"
            held = held.iloc[np.sort(np.argsort(-held["weight"].abs().to_numpy())[:ROWS_SHOWN])]
        money = "{:,.2f}" if self.value > 100 else "{:.4f}"
        formats = {"weight": "{:.2%}".format, "value": money.format, "duration": "{:.2f}".format}
        return f"Portfolio: {caption}", held, formats

    def __repr__(self) -> str:
        caption, held, formats = self._shown()
        return f"{caption}\n{held.to_string(formatters=formats)}"

    def _repr_html_(self) -> str:
        return as_html(*self._shown())
