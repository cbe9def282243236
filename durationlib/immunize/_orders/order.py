"""An order as the user sees it, with a warning if it strays from its hedge."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from durationlib._checks import Floats, warn
from durationlib.cashflows import CashFlows
from durationlib.immunize._messages.warnings import OrderWarning
from durationlib.immunize._orders.requirements import HedgeRequirements, Requirements
from durationlib.immunize._orders.terms import TradingTerms

MISS_ALLOWED, EXCESS_ALLOWED = 0.005, 0.05
Formats = Mapping[str, Callable[[float], str]]


class Order:
    """Buys and sells. :meth:`Portfolio.order` makes one, and in a notebook it shows as a table.

    ``trades`` has a row for each bond held before or after: the face amounts ``held``, to
    ``trade`` (negative: to sell) and ``after``, the dirty ``price`` of the trade, its ``cost``
    (negative: money received), and the bond's ``weight`` afterward. ``cash_needed`` is the sum of
    the costs, plus any ``cash`` that a cash-flow match sets aside, and ``cash_flows`` are what the
    fund will then receive.

    ``funded`` is what the fund will be worth, as a share of the ideal portfolio. If a budget kept
    it short, ``protects`` is ``"funding ratio"`` or ``"surplus"``; otherwise it is None.

    ``conditions`` says what the order has ``reached`` of each condition, and its ``miss`` as a
    share of the condition's size. ``departure`` is how far its payments lie from the ideal's, in
    years: a move of up to one point in each forward rate changes their relative value by at most
    that many percent, to first order.
    """

    def __init__(
        self,
        trades: pd.DataFrame,
        cash_flows: CashFlows,
        conditions: pd.DataFrame,
        departure: float,
        *,
        cash: float = 0,
        funded: float = 1,
        protects: str | None = None,
    ) -> None:
        self.trades, self.cash_flows = trades, cash_flows
        self.conditions, self.departure = conditions, departure
        self.cash, self.funded, self.protects = cash, funded, protects
        self.cash_needed = float(trades["cost"].sum()) + cash

    @property
    def holdings(self) -> pd.Series:
        """The face amount of each bond that is held once the order is filled."""
        return self.trades["after"][self.trades["after"] != 0].rename("face")

    def purchases(self) -> pd.DataFrame:
        """The trades alone, in the columns of :meth:`Portfolio.trades`."""
        table = self.trades.rename(columns={"trade": "face", "price": "dirty_price"})
        return table.loc[table["face"] != 0, ["weight", "face", "dirty_price", "cost"]]

    def _shown(self) -> tuple[str, Formats]:
        buys, sells = ((side * self.trades["trade"] > 0).sum() for side in (1, -1))
        cash = f"{'needs' if self.cash_needed >= 0 else 'frees'} {abs(self.cash_needed):,.2f}"
        caption = f"Order: {buys} to buy, {sells} to sell, {len(self.holdings)} held after; {cash}"
        if self.cash:
            caption += f", of which {self.cash:,.2f} stays in cash"
        if self.protects:
            caption += f"; the budget buys {self.funded:.1%}, and the {self.protects} is protected"
        large = self.trades[["held", "after"]].abs().max(axis=None) > 1000
        formats = dict.fromkeys(self.trades, ("{:,.0f}" if large else "{:,.4f}").format)
        return caption, {**formats, "price": "{:.4f}".format, "weight": "{:.1%}".format}

    def __repr__(self) -> str:
        caption, formats = self._shown()
        return f"{caption}\n{self.trades.to_string(formatters=formats)}"

    def _repr_html_(self) -> str:
        caption, formats = self._shown()
        return as_html(caption, self.trades, formats)


def as_html(caption: str, table: pd.DataFrame, formats: Formats) -> str:
    body = table.to_html(formatters=formats, border=0)
    # The classes keep MathJax from reading dollar signs in names as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{caption}</p>{body}</div>'


def written_out(
    trades: Floats,
    ideal: Floats,
    requirements: Requirements,
    terms: TradingTerms,
    *,
    cut_short: bool,
    scale: float = 1,
    protects: str | None = None,
) -> Order:
    """The order that trades these face amounts, for a fund of this `scale` against the ideal."""
    bonds, after = terms.bonds, terms.faces + trades
    positions = after * terms.per_face
    conditions, cash = requirements.table(positions), requirements.cash_beside(positions)
    worth, weights = positions.sum() + cash, positions / (positions.sum() or 1)
    columns = {"held": terms.faces, "trade": trades, "after": after, "price": terms.prices(trades)}
    table = pd.DataFrame(
        {**columns, "cost": terms.costs(trades), "weight": weights}, bonds.flows.names
    )
    keeps_value = isinstance(requirements, HedgeRequirements) and not protects
    _warn_if_astray(conditions, worth, keeps_value, protects)
    if cut_short:
        warn(
            "The search for this order ran out of time, so another run may give another order. "
            "Raise time_limit.",
            OrderWarning,
        )
    ahead = np.cumsum(bonds.by_time(positions / (worth or 1) - ideal))
    departure = float(np.abs(ahead[:-1]) @ np.diff(bonds.times))
    listed = table[(terms.faces != 0) | (after != 0)]
    received = bonds.flows.combined(after / terms.face)
    return Order(
        listed,
        received + CashFlows([0], [cash * terms.value]) if cash else received,
        conditions,
        departure,
        cash=cash * terms.value,
        funded=float(scale * worth),
        protects=protects,
    )


def _warn_if_astray(
    conditions: pd.DataFrame, worth: float, keeps_value: bool, protects: str | None
) -> None:
    faults = [
        f"asked for {name}, it reaches {row['reached']:.4g}"
        for name, row in conditions[conditions["miss"] > MISS_ALLOWED].head(3).iterrows()
    ]
    if keeps_value and MISS_ALLOWED >= 1 - worth > 1e-6:
        faults.append(f"it is worth {100 * (1 - worth):.2g}% less than the ideal")
    if worth > 1 + EXCESS_ALLOWED:
        faults.append(f"it is worth {worth - 1:.0%} more than the ideal")
    if faults:
        mend = "Use smaller lots, or allow more positions."
        if protects == "surplus":
            mend += " To protect its surplus, a fund that is short of money may need longer bonds."
        warn(f"The order strays from its hedge: {'; '.join(faults)}. {mend}", OrderWarning)
