"""Price, durations and convexity of level-coupon bonds, with no sum over coupons.

Everything here is in coupon periods, as in Lacey and Nawalkha (1990), and broadcasts:

- ``c``: coupon per period, per 1 of face (0.03 for a 6% semiannual bond);
- ``i``: yield per period, a decimal above -1;
- ``n``: coupons left, a positive whole number;
- ``f``: share of the current period elapsed, from 0 up to but excluding 1.

The values are those of the paper's formulas, rearranged so that they keep twelve digits at every
yield, zero included. :mod:`durationlib.printed` has the formulas as written.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from durationlib import _level_coupon as kernels
from durationlib._checks import (
    FloatOrArray,
    Floats,
    finite,
    non_negative,
    plain,
    require,
)
from durationlib._limits import bounded_order


def _yields(i: ArrayLike) -> Floats:
    i = finite("i", i)
    require(i > -1, "i", i, "be a yield per period above -1 (-100%), as a decimal")
    return i


def _counts(n: ArrayLike) -> Floats:
    n = finite("n", n)
    rule = "be a positive whole number of coupons (a part of a period goes in f)"
    require((n >= 1) & (n == np.floor(n)), "n", n, rule)
    return n


def _fractions(f: ArrayLike) -> Floats:
    f = finite("f", f)
    require((f >= 0) & (f < 1), "f", f, "be the share of the period elapsed, in [0, 1)")
    return f


def _evaluate(
    kernel: Callable[..., Sequence[Floats]], *, outputs: int = 1, **arrays: Floats
) -> list[FloatOrArray]:
    try:
        np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"The shapes do not broadcast: {shapes}. Give one value a bond.") from None
    with np.errstate(over="ignore", invalid="ignore"):
        results = kernels.in_blocks(kernel, outputs, *arrays.values())
    for result in results:
        rule = "fit a float (check the units of the inputs, or lower the order)"
        require(np.isfinite(result), "result", result, rule)
    return [plain(result) for result in results]


def _terms(c: ArrayLike, i: ArrayLike, n: ArrayLike, f: ArrayLike) -> dict[str, Any]:
    return {"c": non_negative("c", c), "i": _yields(i), "n": _counts(n), "f": _fractions(f)}


def _one(kernel: Callable[..., Floats], terms: dict[str, Any]) -> FloatOrArray:
    """One measure, by a `kernel` that takes the log yield and the wait to the next coupon."""
    [result] = _evaluate(lambda c, i, n, f: [kernel(c, np.log1p(i), n, 1 - f)], **terms)
    return result


def _risk(c: Floats, i: Floats, n: Floats, f: Floats) -> tuple[Floats, Floats, Floats]:
    value, first, second = kernels.price_and_moments(c, x := np.log1p(i), n, 1 - f)
    return value, first, (first + second) * np.exp(-2 * x)


def price(c: ArrayLike, i: ArrayLike, n: ArrayLike, f: ArrayLike = 0) -> FloatOrArray:
    """Price per 1 of face, accrued interest included (Lacey and Nawalkha 1990, eq. 2a and 10).

    >>> round(price(0.08, 0.05, 5), 6)
    1.129884
    """
    return _one(kernels.price, _terms(c, i, n, f))


def duration(
    c: ArrayLike, i: ArrayLike, n: ArrayLike, f: ArrayLike = 0, order: int = 1
) -> FloatOrArray:
    """D(order): the mean of time to the power `order` under present-value weights.

    In periods to that power. Order 1 is Macaulay duration (Lacey and Nawalkha 1990, eq. 12, 14).

    >>> round(duration(0.06, 0.06, 6), 3)
    5.212
    >>> duration(0.08, [0.0, 0.05], 5, order=3).round(1)
    array([102.1,  99.6])
    """
    power = bounded_order("order", order)
    return _one(partial(kernels.moment, order=power), _terms(c, i, n, f))


def convexity(c: ArrayLike, i: ArrayLike, n: ArrayLike, f: ArrayLike = 0) -> FloatOrArray:
    """Second derivative of price in `i`, over price, in periods squared (eq. 30-32).

    >>> round(convexity(0.08, 0.05, 5), 2)
    22.57
    """
    [curvature] = _evaluate(lambda *bond: _risk(*bond)[-1:], **_terms(c, i, n, f))
    return curvature


def risk(
    c: ArrayLike, i: ArrayLike, n: ArrayLike, f: ArrayLike = 0
) -> tuple[FloatOrArray, FloatOrArray, FloatOrArray]:
    """:func:`price`, :func:`duration` and :func:`convexity`, in one pass.

    >>> [round(value, 2) for value in risk(0.08, 0.05, 5)]
    [1.13, 4.36, 22.57]
    """
    value, mean, curvature = _evaluate(_risk, outputs=3, **_terms(c, i, n, f))
    return value, mean, curvature


def estimated_return(
    c: ArrayLike, i: ArrayLike, n: ArrayLike, f: ArrayLike = 0, *, change: ArrayLike, order: int = 2
) -> FloatOrArray:
    """Relative price change when `i` moves by `change`, from duration (order 1) and convexity (2).

    The two curves of Lacey and Nawalkha's (1990) Figures 1 and 2.

    >>> round(estimated_return(0.08, 0.05, 5, change=0.01), 5)
    -0.04037
    """
    require(order in (1, 2), "order", order, "be 1 (duration) or 2 (with convexity)")
    move = finite("change", change)
    _, mean, curvature = risk(c, i, n, f)
    return plain(-mean / (1 + _yields(i)) * move + (order - 1) * curvature * move**2 / 2)


def adjusted_yield(
    c: ArrayLike, clean_price: ArrayLike, n: ArrayLike, f: ArrayLike = 0
) -> FloatOrArray:
    """The yield per period at which :func:`price` is ``clean_price + f * c`` (eq. 10).

    `clean_price` is per 1 of face.

    >>> round(adjusted_yield(0.06, 1.0, 6, f=0.5), 6)
    0.059905
    """
    clean = finite("clean_price", clean_price)
    require(clean > 0, "clean_price", clean, "be above zero, per 1 of face")
    [rate] = _evaluate(
        lambda c, clean, n, f: [np.expm1(kernels.solve_log_yield(c, clean + f * c, n, 1 - f))],
        c=non_negative("c", c),
        clean_price=clean,
        n=_counts(n),
        f=_fractions(f),
    )
    return rate


def annuity_duration(i: ArrayLike, n: ArrayLike, f: ArrayLike = 0, order: int = 1) -> FloatOrArray:
    """D(order) of `n` equal payments and no principal, in periods to that power (eq. 7).

    >>> round(annuity_duration(0.01, 360), 2)
    90.7
    """
    power = bounded_order("order", order)
    terms = _terms(c=0, i=i, n=n, f=f)
    return _one(lambda _, x, n, wait: kernels.annuity_moment(x, n, wait, power), terms)


def perpetuity_duration(i: ArrayLike, f: ArrayLike = 0) -> FloatOrArray:
    """Macaulay duration, in periods, of equal payments that never end (eq. 8 and 13).

    >>> perpetuity_duration(0.01)
    101.0
    """
    i = finite("i", i)
    require(i > 0, "i", i, "be above zero for a perpetuity to have a price")
    [periods] = _evaluate(lambda i, f: [1 / i + (1 - f)], i=i, f=_fractions(f))
    return periods


def zero_duration(n: ArrayLike, f: ArrayLike = 0, order: int = 1) -> FloatOrArray:
    """D(order) of a zero-coupon bond: its remaining life in periods, to that power (eq. 9).

    >>> zero_duration(6, f=0.5)
    5.5
    """
    return duration(c=0, i=0, n=n, f=f, order=order)
