"""Risk measures of any cash flows on any curve.

Times are in years and rates are continuously compounded. One stream gives a float; many give a
Series by name. Below, ``w`` is a payment's share of its instrument's present value.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from durationlib._checks import Floats, increasing, number, plain, require
from durationlib._checks import Measure as Measure
from durationlib._limits import bounded_order, years_ahead
from durationlib._weights import (
    Weights,
    key_rate_exposures,
    one_each,
    require_flows_and_curve,
    shape,
    valued_times,
)
from durationlib.cashflows import CashFlows
from durationlib.curves import Compounding, Curve, from_continuous
from durationlib.shifts import Shift


def _horizon(horizon: float) -> float:
    return float(years_ahead("horizon", number("horizon", horizon)))


def present_value(flows: CashFlows, curve: Curve) -> Measure:
    """Sum of the discounted amounts, in their own currency.

    >>> round(present_value(CashFlows([1, 2], [5, 105]), dl.FlatCurve(0.05, compounding=1)), 9)
    100.0
    """
    require_flows_and_curve(flows, curve)
    discounts = curve.discount(valued_times(flows, curve))
    return flows.labelled(flows.matrix @ discounts, "present_value")


def value_weights(flows: CashFlows, curve: Curve) -> pd.Series | pd.DataFrame:
    """Each payment's share ``w`` of present value, by time (Zheng 2007, eq. 3).

    >>> value_weights(CashFlows([1, 2], [1, 3]), dl.FlatCurve(0)).tolist()
    [0.25, 0.75]
    """
    weights = Weights(flows, curve)
    table = flows.to_frame() * weights.discounts[:, None] / weights.values
    return table["amount"].rename("weight") if flows.single else table


def duration_table(flows: CashFlows, curve: Curve) -> pd.DataFrame:
    """The working behind one stream's duration and convexity, with a row for each payment.

    The columns after ``payment`` add up to the price, 1, :func:`duration` and :func:`convexity`.

    >>> duration_table(CashFlows([4, 8], [1, 1]), dl.FlatCurve(0)).sum().tolist()
    [2.0, 2.0, 1.0, 6.0, 40.0]
    """
    weights = Weights(flows, curve)
    if len(flows) > 1:
        raise ValueError("duration_table takes one stream. Pick one, as in flows[0].")
    t, paid, shares = flows.times, flows.amounts.ravel(), weights.by_time()
    columns = {
        "payment": paid,
        "present value": paid * weights.discounts,
        "weight": shares,
        "time × weight": t * shares,
        "time² × weight": t**2 * shares,
    }
    return pd.DataFrame(columns, pd.Index(t, name="time"))[paid != 0]


class _OwnYields(NamedTuple):
    rates: Floats
    durations: Floats


def _own_yields(flows: CashFlows, prices: Floats) -> _OwnYields:
    """Continuous yields and the durations at them, by Newton's method on the convex log price."""
    flows.require_non_negative("A yield to maturity")
    row, column, amount = flows.payments
    t, count = flows.times[column], len(flows)
    later = np.bincount(row, amount * (t > 0), count) > 0
    require(later, "flows", flows.maturities, "pay something after today to have a yield")
    at_once = np.bincount(row, amount * (t == 0), count)
    require(prices > at_once, "price", prices, "be above zero, and above what is paid at once")
    rate, starts = np.zeros(count), np.searchsorted(row, np.arange(count))
    for _ in range(200):
        logs = np.log(amount) - rate[row] * t
        peak = np.maximum.reduceat(logs, starts)
        values = np.exp(logs - peak[row])
        total = np.bincount(row, values)
        mean = np.bincount(row, values * t) / total
        gap = peak + np.log(total / prices)
        rate = rate + gap / mean
        if (np.abs(gap) < 1e-13 * (1 + np.abs(peak))).all():
            return _OwnYields(rate, mean)
    raise ValueError(f"No yield gives {flows.describe(np.argmax(np.abs(gap)))} its price.")


def yield_to_maturity(
    flows: CashFlows, price: ArrayLike | Curve, compounding: Compounding = None
) -> Measure:
    """The one rate that discounts the flows to `price` (accrued interest included).

    `price` may also be a curve, on which the flows are then priced.

    >>> round(yield_to_maturity(CashFlows([1, 2], [5, 105]), 100, compounding=1), 10)
    0.05
    """
    given = present_value(flows, price) if isinstance(price, Curve) else price
    rates = _own_yields(flows, one_each("price", given, flows)).rates
    return flows.labelled(from_continuous(rates, compounding), "yield")


def duration(flows: CashFlows, curve: Curve, order: int = 1) -> Measure:
    """``Σ w t**order``, in years to that power (Lacey and Nawalkha 1990, eq. 14).

    Order 1 is Fisher-Weil duration (Smyser and Daigler 1987, eq. 1). On a flat curve it is
    Macaulay duration, and order 2 is Macaulay convexity.

    >>> duration(CashFlows([4, 8], [1, 1]), dl.FlatCurve(0), order=2)
    40.0
    """
    weights = Weights(flows, curve)
    power = bounded_order("order", order)
    rule = f"be low enough that {flows.times[-1]:g} years to that power fits a float"
    require(power * np.log10(flows.times[-1] + 1) < 290, "order", power, rule)
    return weights.measure(weights.times**power, "duration")


def yield_duration(flows: CashFlows, curve: Curve) -> Measure:
    """Duration in years with every payment discounted at the instrument's own yield.

    This is Macaulay duration, which Smyser and Daigler (1987, eq. 2) call Hicksian.

    >>> round(yield_duration(CashFlows.bonds(10, 0.05), dl.ZeroCurve([1, 10], [0.02, 0.06])), 3)
    7.925
    """
    return flows.labelled(
        _own_yields(flows, Weights(flows, curve).values).durations, "yield_duration"
    )


def convexity(flows: CashFlows, curve: Curve) -> Measure:
    """Macaulay convexity ``Σ w t²``, in years squared: P''/P against continuous rates.

    >>> convexity(CashFlows([10], [1]), dl.FlatCurve(0))
    100.0
    """
    weights = Weights(flows, curve)
    return weights.measure(weights.times**2, "convexity")


def m_square(flows: CashFlows, curve: Curve, horizon: float) -> Measure:
    """``Σ w (t - horizon)²``, in years squared (Lacey and Nawalkha 1990, eq. 35).

    >>> m_square(CashFlows([4, 8], [1, 1]), dl.FlatCurve(0), horizon=10)
    20.0
    """
    weights = Weights(flows, curve)
    return weights.measure((weights.times - _horizon(horizon)) ** 2, "m_square")


def m_absolute(flows: CashFlows, curve: Curve, horizon: float) -> Measure:
    """``Σ w |t - horizon|``, in years (Nawalkha and Chambers 1996, through Zheng 2007).

    >>> m_absolute(CashFlows([4, 8], [1, 1]), dl.FlatCurve(0), horizon=10)
    4.0
    """
    weights = Weights(flows, curve)
    return weights.measure(np.abs(weights.times - _horizon(horizon)), "m_absolute")


def approximate_duration(flows: CashFlows, curve: Curve) -> Measure:
    """The median payment time in years, under present-value weights (Zheng 2007, section 1).

    Where exactly half the value is paid by some date, any time up to the next payment is a
    median, and this gives the earliest.

    >>> approximate_duration(CashFlows([1, 10], [49, 51]), dl.FlatCurve(0))
    10.0
    """
    weights = Weights(flows, curve)
    flows.require_non_negative("The approximate duration")
    row, column, amount = flows.payments
    shares = pd.Series(amount * weights.discounts[column] / weights.values[row])
    past_half = shares.groupby(row).cumsum().to_numpy() >= 0.5 - 1e-14
    first = np.unique(row[past_half], return_index=True)[1]
    return flows.labelled(flows.times[column[past_half][first]], "approximate_duration")


def max_deviation(flows: CashFlows, curve: Curve, horizon: float) -> Measure:
    """Zheng's (2007) ``H(D) = M²/2 + |duration - D|`` at ``D = horizon`` (eq. 6).

    It adds years to years squared, so it holds in years only.

    >>> max_deviation(CashFlows([4, 8], [1, 1]), dl.FlatCurve(0), horizon=10)
    14.0
    """
    weights = Weights(flows, curve)
    flows.require_non_negative("H(D)")
    gaps = weights.times - _horizon(horizon)
    return flows.labelled(weights.mean(gaps**2) / 2 + np.abs(weights.mean(gaps)), "max_deviation")


class EquivalentZero(NamedTuple):
    """A zero-coupon bond: its maturity in years, and what it pays then."""

    maturity: Measure
    face: Measure


def equivalent_zero(flows: CashFlows, curve: Curve, smooth: bool = True) -> EquivalentZero:
    """The zero of the same value whose sensitivity is nearest (Zheng 2007, eq. 1 and 5).

    It matures at the mean time if shifts are `smooth` (of bounded slope), and at the median time
    if they are only bounded.

    >>> equivalent_zero(CashFlows([4, 8], [1, 1]), dl.FlatCurve(0))
    EquivalentZero(maturity=6.0, face=2.0)
    """
    maturity = duration(flows, curve) if smooth else approximate_duration(flows, curve)
    flows.require_non_negative("The equivalent zero")
    return EquivalentZero(maturity, present_value(flows, curve) / plain(curve.discount(maturity)))


def dedicated_duration(flows: CashFlows, curve: Curve, horizon: float, shift: Shift) -> Measure:
    """``Σ w t v`` in years, with ``v = a(t) / a(horizon)`` (Zaremba 2017, eq. 9b).

    Only the shift's shape matters, not its size or sign.

    >>> flows = CashFlows([4, 8], [1, 1])
    >>> round(dedicated_duration(flows, dl.FlatCurve(0), 5, dl.shifts.slope(0.01)), 9)
    8.0
    """
    weights = Weights(flows, curve)
    return weights.measure(flows.times * shape(shift, horizon, flows.times), "dedicated_duration")


def dedicated_convexity(flows: CashFlows, curve: Curve, horizon: float, shift: Shift) -> Measure:
    """``½ Σ w t² v²`` in years squared (Zaremba 2017, eq. 18). :func:`convexity` has no half.

    >>> dedicated_convexity(CashFlows([10], [1]), dl.FlatCurve(0), 5, dl.shifts.parallel(0.01))
    50.0
    """
    weights = Weights(flows, curve)
    exposures = flows.times * shape(shift, horizon, flows.times)
    return weights.measure(exposures**2 / 2, "dedicated_convexity")


def key_rate_durations(
    flows: CashFlows, curve: Curve, tenors: ArrayLike
) -> pd.Series | pd.DataFrame:
    """Duration in years split among `tenors` (Ho 1992, through Zheng 2007); the parts add up.

    Each tenor's spot rate moves alone, fading linearly to its neighbours and flat past the ends.
    One stream gives a Series by tenor; many give a DataFrame with a row each.

    >>> key_rate_durations(CashFlows([4], [1]), dl.FlatCurve(0), [2, 10]).tolist()
    [3.0, 1.0]
    """
    weights = Weights(flows, curve)
    keys = increasing("tenors", tenors)
    parts = weights.mean(key_rate_exposures(keys, flows.times)).T
    table = pd.DataFrame(parts, flows.names, pd.Index(keys, name="tenor"))
    return table.iloc[0].rename("key_rate_duration") if flows.single else table
