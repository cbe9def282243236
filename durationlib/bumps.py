"""Risk against a bump: the same change in every zero rate, in the curve's own compounding.

These are the measures of exams and trading screens. On a continuously compounded curve they equal
:func:`~durationlib.duration` and :func:`~durationlib.convexity`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from durationlib._checks import FloatOrArray, Floats, finite, plain, require
from durationlib._weights import Weights, require_flows_and_curve, valued_times
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.measures import Measure

BASIS_POINT = 1e-4


class _Factors(NamedTuple):
    """-P'/P and P''/P of a zero that matures at each payment time."""

    duration: Floats
    convexity: Floats


def _factors(flows: CashFlows, curve: Curve) -> _Factors:
    require_flows_and_curve(flows, curve)
    t, period = valued_times(flows, curve), 1 / (curve._compounding or np.inf)
    one_period = np.exp(-period * curve.zero(t))  # 1 / (1 + rate / compounding)
    return _Factors(duration=t * one_period, convexity=t * (t + period) * one_period**2)


def modified_duration(flows: CashFlows, curve: Curve) -> Measure:
    """``-P'/P`` in years, against :meth:`Curve.bumped`: ``D / (1 + i)`` on a flat curve.

    Lacey and Nawalkha (1990), footnote 2.

    >>> round(modified_duration(CashFlows([10], [1]), dl.FlatCurve(0.25, compounding=1)), 9)
    8.0
    """
    return Weights(flows, curve).measure(_factors(flows, curve).duration, "modified_duration")


def modified_convexity(flows: CashFlows, curve: Curve) -> Measure:
    """``P''/P`` in years squared, against :meth:`Curve.bumped`.

    On a flat yearly curve it is ``Σ w t (t + 1) / (1 + i)²`` (Lacey and Nawalkha 1990, eq. 30).

    >>> round(modified_convexity(CashFlows([10], [1]), dl.FlatCurve(0.25, compounding=1)), 9)
    70.4
    """
    return Weights(flows, curve).measure(_factors(flows, curve).convexity, "modified_convexity")


def _in_money(flows: CashFlows, curve: Curve, factors: Floats, name: str) -> Measure:
    discounts = curve.discount(valued_times(flows, curve))
    return flows.labelled(flows.matrix @ (factors * discounts), name)


def money_duration(flows: CashFlows, curve: Curve) -> Measure:
    """``-P'``: value times modified duration, in money-years. The flows may net to nothing.

    >>> round(money_duration(CashFlows([10], [50]), dl.FlatCurve(0)), 9)
    500.0
    """
    return _in_money(flows, curve, _factors(flows, curve).duration, "money_duration")


def money_convexity(flows: CashFlows, curve: Curve) -> Measure:
    """``P''``: value times modified convexity, in money times years squared.

    >>> round(money_convexity(CashFlows([10], [50]), dl.FlatCurve(0)), 9)
    5000.0
    """
    return _in_money(flows, curve, _factors(flows, curve).convexity, "money_convexity")


def dv01(flows: CashFlows, curve: Curve) -> Measure:
    """The money lost, to first order, when rates rise by one basis point. Also called BPV.

    >>> round(dv01(CashFlows([10], [1_000_000]), dl.FlatCurve(0)), 6)
    1000.0
    """
    return _in_money(flows, curve, BASIS_POINT * _factors(flows, curve).duration, "dv01")


def _relative(price: ArrayLike, up: ArrayLike, down: ArrayLike, change: ArrayLike) -> list[Floats]:
    base, step = finite("price", price), finite("change", change)
    require(base != 0, "price", base, "not be zero")
    require((step > 0) & (step <= 1), "change", step, "be a decimal above zero (0.005 for 50 bp)")
    return [finite("up", up) / base, finite("down", down) / base, step]


def effective_duration(
    price: ArrayLike, *, up: ArrayLike, down: ArrayLike, change: ArrayLike
) -> FloatOrArray:
    """Duration in years from three prices: now, and with rates `up` and `down` by `change`.

    It is the central difference ``(down - up) / (2 price change)``. The prices may come from any
    model, so it serves for bonds whose payments are not fixed.

    >>> round(effective_duration(100, up=95.2, down=105.2, change=0.01), 9)
    5.0
    """
    higher, lower, step = _relative(price, up, down, change)
    return plain((lower - higher) / (2 * step))


def effective_convexity(
    price: ArrayLike, *, up: ArrayLike, down: ArrayLike, change: ArrayLike
) -> FloatOrArray:
    """Convexity in years squared from the same prices: ``(up + down - 2 price) / (price change²)``.

    >>> round(effective_convexity(100, up=95.2, down=105.2, change=0.01), 6)
    40.0
    """
    higher, lower, step = _relative(price, up, down, change)
    return plain((higher + lower - 2) / step**2)
