"""Averages under present-value weights, of which nearly every measure is one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from durationlib._checks import Floats, Measure, finite, positive, require
from durationlib._limits import require_room
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.shifts import Shift, checked

WRONG_UNIT = 20  # a price this many times its bond's value, or as small a part, is not believed


def require_flows_and_curve(flows: CashFlows, curve: Curve) -> None:
    if not isinstance(flows, CashFlows):
        raise ValueError(
            f"flows must be CashFlows, not {type(flows).__name__}. Use CashFlows(times, amounts), "
            "or bonds.cash_flows(settlement) for dated bonds."
        )
    if not isinstance(curve, Curve):
        raise ValueError(
            f"curve must be a Curve, not {type(curve).__name__}. Use FlatCurve(rate) for one "
            "rate, or history.curve(date) for a history."
        )


def valued_times(flows: CashFlows, curve: Curve) -> Floats:
    """The times at which to read the curve. Late dates with no payment are no reason to warn."""
    if flows.times[-1] <= curve.reach:
        return flows.times
    return np.minimum(flows.times, flows.maturities.max())


class Weights:
    """Each instrument's present value, and how that value is spread over the payment times."""

    def __init__(self, flows: CashFlows, curve: Curve) -> None:
        require_flows_and_curve(flows, curve)
        self.discounts = curve.discount(valued_times(flows, curve))
        self.flows, self.times = flows, flows.times
        self.values: Floats = flows.matrix @ self.discounts
        if np.count_nonzero(self.values) < self.values.size:
            raise ValueError(
                f"The present value of {flows.describe(np.argmin(self.values != 0))} is zero, so "
                "it has no weights. Leave it out, or measure assets and liabilities separately."
            )

    def mean(self, values: Any) -> Floats:
        """For each instrument, the mean of `values`: one a time, or rows of one a time."""
        return (self.flows.matrix @ (values * self.discounts).T).T / self.values

    def by_time(self, shares: Any = 1) -> Floats:
        """The share of value at each time, when holding these `shares` of the instruments."""
        return (shares / self.values) @ self.flows.matrix * self.discounts

    def measure(self, values: Floats, name: str) -> Measure:
        return self.flows.labelled(self.mean(values), name)


def paid_ahead(assets: Weights, shares: Floats, owed: Weights) -> tuple[Floats, Floats]:
    """Dates from 0 on, and how far after each the assets' share of value paid leads the debt's.

    What the `shares` lack of 1 is cash.
    """
    dates, place = np.unique(np.concatenate([[0], assets.times, owed.times]), return_inverse=True)
    net = np.concatenate([[1 - shares.sum()], assets.by_time(shares), -owed.by_time()])
    return dates, np.cumsum(np.bincount(place, net), dtype=float)[:-1]


def any_shape_loss(assets: Weights, shares: Floats, owed: Weights) -> float:
    """The area between the two, in years: the worst loss if each forward rate may move by 1."""
    dates, ahead = paid_ahead(assets, shares, owed)
    return float(np.abs(ahead) @ np.diff(dates))


def shape(shift: Shift, horizon: float, times: Floats) -> Floats:
    """Zaremba's v: the spot shift at `times` over the spot shift at the horizon."""
    moves = checked(shift).spot(np.append(times, positive("horizon", horizon)))
    if abs(moves[-1]) <= 1e-12 * np.abs(moves).max():
        raise ValueError(
            f"The shift leaves the {horizon:g}-year rate unchanged, so v = a(t) / a(horizon) is "
            "undefined. Use a shift that moves that rate, or see its effect with surplus()."
        )
    return moves[:-1] / moves[-1]


def key_rate_exposures(tenors: Floats, times: Floats) -> Floats:
    """Rows of ``t`` times the tent that is 1 at one tenor and 0 at its neighbours."""
    require_room(tenors.size * max(tenors.size, times.size), "exposures", "Use fewer tenors.")
    return np.array([times * np.interp(times, tenors, peak) for peak in np.eye(tenors.size)])


def one_each(name: str, values: Any, flows: CashFlows) -> Floats:
    """One number an instrument, from a number, a list in their order, or a Series by name."""
    index = getattr(values, "index", None)
    by_name = hasattr(index, "is_unique") and index.is_unique and not index.equals(flows.names)  # type: ignore[union-attr]
    if by_name and flows.names.isin(index).all():
        values = values[flows.names]
    elif by_name and flows.names.isin(index).any():
        missing = flows.names[~flows.names.isin(index)][0]
        raise ValueError(f"{name} has no entry for {missing!r}. Give one for each instrument.")
    array = finite(name, values)
    if array.shape not in ((), (len(flows),)):
        raise ValueError(f"{name} has shape {array.shape}. Give one for each of {len(flows)}.")
    return np.broadcast_to(array, len(flows))


def amounts_held(name: str, values: Any, flows: CashFlows) -> Floats:
    """Like :func:`one_each`, but what a Series or dict leaves out is not held; None is nothing."""
    if values is None:
        return np.zeros(len(flows))
    if isinstance(values, Mapping):
        values = pd.Series(values, dtype=float)
    if isinstance(values, pd.Series) and not values.index.equals(flows.names):
        finite(name, values)
        unknown = values.index[~values.index.isin(flows.names) & (values != 0)]
        if unknown.size:
            raise ValueError(
                f"{name} has {unknown[0]!r}, which is not among the bonds ({unknown.size} in all). "
                "Add it to them, or name it as they do."
            )
        if flows.names[flows.names.isin(values.index)].has_duplicates:
            raise ValueError(f"Two bonds share a name in {name}. Give a list in the bonds' order.")
        values = values.groupby(level=0).sum().reindex(flows.names, fill_value=0)
    elif np.ndim(values) == 0 and len(flows) > 1:
        raise ValueError(f"{name} needs a number for each of the {len(flows)} bonds.")
    return one_each(name, np.asarray(values), flows)


def checked_prices(given: ArrayLike, bonds: Weights) -> Floats:
    """A copy of the prices, one a bond, if they are in the unit of the bonds' present values."""
    if isinstance(given, pd.Series) and not given.index.isin(bonds.flows.names).any():
        counted = pd.api.types.is_integer_dtype(given.index) and given.index.is_monotonic_increasing
        if not counted:
            raise ValueError(
                f"The labels of prices, such as {given.index[0]!r}, name none of the bonds. Label "
                "them by name or, if they are in the bonds' order, pass prices.to_numpy()."
            )
    prices = one_each("prices", given, bonds.flows).copy()
    require(prices > 0, "prices", prices, "be above zero")
    gaps = np.abs(np.log(prices / bonds.values))
    worst = gaps.argmax()
    if gaps[worst] > np.log(WRONG_UNIT):
        mend = "divide prices per 100" if prices[worst] > bonds.values[worst] else "multiply them"
        raise ValueError(
            f"prices gives {prices[worst]:.6g} for {bonds.flows.describe(worst)}, whose cash flows "
            f"are worth {bonds.values[worst]:.6g} on the curve. Quote prices for the same face "
            f"amount as the flows ({mend} by 100, say), and rates as decimals."
        )
    return prices
