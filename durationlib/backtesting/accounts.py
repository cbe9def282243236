"""Follows the money, given what was decided."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from durationlib._checks import Floats, number, require
from durationlib.backtesting.market import Windows


class Decisions(NamedTuple):
    windows: Windows
    weights: Floats  # by (step, window, bond)
    infeasible: NDArray[np.bool_]  # by (step, window)


def checked_cost(cost: float) -> float:
    rate = number("cost", cost)
    require(0 <= rate <= 0.1, "cost", rate, "be a decimal from 0 to 0.1 (0.001 is 10 basis points)")
    return rate


def _invested(assets: Floats, weights: Floats, held: Floats, costs: Floats) -> Floats:
    """The x with ``Σ weights x + Σ costs |weights x - held| = assets``: the fund pays its costs.

    `weights` are what the market charges for each holding, per 1 of the fund's value on the curve.
    """
    price = weights.sum(axis=1)
    leverage = np.abs(weights).sum(axis=1)
    if (np.abs(weights) @ costs >= price).any():
        raise ValueError(
            f"At a leverage of {leverage.max():.0f}, a cost of {costs.min():g} (with any noise) "
            "would use up the whole fund. Lower the cost, or cap the strategy's weights."
        )
    x = assets / price
    for _ in range(weights.shape[1] + 2):  # Newton's method passes at least one kink a step
        trades = weights * x[:, None] - held
        excess = price * x + np.abs(trades) @ costs - assets
        if (np.abs(excess) <= 1e-15 * np.abs(assets)).all():
            break
        x = x - excess / (price + (weights * np.sign(trades)) @ costs)
    return x


class Funds:
    """The fund of each window, as it arrives at step after step."""

    def __init__(self, windows: Windows, cost: float) -> None:
        self.windows, self.cost, self.step = windows, cost, 0
        self.face = np.zeros(windows.prices.shape[1:])
        self.cash, self.fee = windows.liability[0], np.zeros(windows.starts.size)

    def shares(self) -> Floats:
        """Each bond's share of the fund, valued on the curve. The rest is cash."""
        held = self.face * self.windows.prices[self.step]
        total = (held.sum(axis=1) + self.cash)[:, None]
        return np.divide(held, total, out=np.zeros(held.shape), where=total != 0)

    def costs(self) -> Floats:
        return self.cost * self.windows.cost_multiples(self.windows.steps[self.step])

    def trade(
        self, shares: Floats | None, infeasible: NDArray[np.bool_] | bool = False
    ) -> dict[str, Any]:
        """Buy `shares` and go on to the next date or, given none, sell up. Returns ledger rows."""
        windows, k = self.windows, self.step
        prices, markups = windows.prices[k], windows.markups[k]
        held, costs = self.face * prices * markups, self.costs()
        assets = held.sum(axis=1) + self.cash
        wanted, invested = np.zeros(held.shape), assets - np.abs(held) @ costs
        # Shares of a debt would be short sales that the strategy never asked for.
        broke = (invested <= 0) & (shares is not None)
        if shares is not None and not broke.all():
            wanted[~broke] = shares[~broke]
            invested[~broke] = _invested(
                assets[~broke], (shares * markups)[~broke], held[~broke], costs
            )
        target = wanted * invested[:, None]
        trades = np.abs(target * markups - held)
        traded = trades.sum(axis=1)
        whole = windows.liability[k] + windows.paid_so_far[k]
        rows = {
            "bonds": held.sum(axis=1),
            "cash": self.cash,
            "traded": traded,
            "cost": trades @ costs,
            "assets": invested,
            "liability": windows.liability[k],
            "surplus": (invested + windows.paid_so_far[k]) / whole - 1,
            "turnover": traded / whole,
            "concentration": (wanted**2).sum(axis=1),
            "leverage": np.abs(wanted).sum(axis=1),
            "infeasible": infeasible | broke,
            "paid": windows.paid[k],
            "short_fee": self.fee,
        }
        if shares is not None:
            months = windows.steps[k + 1] - windows.steps[k]
            years, loan = (
                months / 12,
                windows.market.discounts[windows.starts + windows.steps[k], months],
            )
            self.fee = (
                windows.frictions.short_fee * years * np.maximum(-target * markups, 0).sum(axis=1)
            )
            self.face = np.divide(target, prices, out=np.zeros(held.shape), where=prices > 0)
            self.cash = (self.face * windows.cash[k]).sum(axis=1) - windows.paid[k + 1] - self.fee
            self.cash += broke * invested / loan
            self.step += 1
        return rows


def _keys(windows: Windows, step: Any, window: Any) -> dict[str, Any]:
    starts, dates = windows.starts[window], windows.market.dates
    return {
        "horizon": windows.horizon / 12,
        "start": dates[starts],
        "date": dates[starts + windows.steps[step]],
    }


def keep_accounts(decisions: Decisions, cost: float) -> tuple[pd.DataFrame, Floats]:
    """The ledger, and the face amounts held after each rebalancing by (step, window, bond)."""
    windows, weights, infeasible = decisions
    funds, faces, rows = Funds(windows, cost), np.zeros(weights.shape), []
    for k, shares in enumerate(weights):
        rows.append(funds.trade(shares, infeasible[k]))
        faces[k] = funds.face
    rows.append(funds.trade(None))
    window, step = np.divmod(np.arange(windows.starts.size * len(rows)), len(rows))
    columns = {name: np.array([row[name] for row in rows]).T.ravel() for name in rows[0]}
    return pd.DataFrame({**_keys(windows, step, window), **columns}), faces


def holdings(decisions: Decisions, faces: Floats) -> pd.DataFrame:
    windows, weights, _ = decisions
    quoted = np.array([*map(np.multiply, windows.prices, windows.markups)])
    window, step, bond = np.nonzero(faces.transpose(1, 0, 2))
    columns = {
        "bond": windows.names[window, bond],
        "years_left": (windows.maturity[bond] - windows.steps[step]) / 12,
        "coupon": windows.coupons[window, bond] * windows.market.frequency,
        "price": quoted[step, window, bond],
        "weight": weights[step, window, bond],
        "face": faces[step, window, bond],
    }
    return pd.DataFrame({**_keys(windows, step, window), **columns})
