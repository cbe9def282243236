"""Unchecked kernels for level-coupon bonds, accurate at every yield, zero included.

Arguments are one-dimensional float arrays of one length: coupon ``c`` per period and per 1 of
face, ``x = log(1 + i)``, coupons left ``n``, and ``wait``, the periods until the next coupon
(``1 - f`` for a regular bond; zero or more). Payment times are ``wait + s`` for
``s = 0 .. n - 1``, so every moment is a sum of positive terms and nothing cancels.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import comb
from typing import Any

import numpy as np
from scipy.special import expit, exprel

from durationlib._checks import Floats

BLOCK = 8192  # elements: a kernel's temporaries stay in the processor's cache
SERIES_BELOW = 0.15  # |n x| under which the direct mean and variance lose over two digits
LARGEST_EXPONENT = 600.0
TINY = 1e-300

# 1/expm1(z) - 1/z + 1/2 = z * poly(z^2), highest power first; from the Bernoulli numbers.
_MEAN_SERIES = (1 / 47900160, -1 / 1209600, 1 / 30240, -1 / 720, 1 / 12)
_VARIANCE_SERIES = tuple(k * term for k, term in zip((9, 7, 5, 3, 1), _MEAN_SERIES, strict=True))


def in_blocks(kernel: Callable[..., Sequence[Floats]], count: int, *arrays: Floats) -> list[Floats]:
    """Broadcast the arrays and collect the kernel's `count` results, a block at a time."""
    operands: list[Any] = [*arrays, *[None] * count]
    blocks: Any = np.nditer(
        operands,
        flags=["external_loop", "buffered", "zerosize_ok"],
        op_flags=[["readonly"]] * len(arrays) + [["writeonly", "allocate"]] * count,  # type: ignore[arg-type]
        op_dtypes=[np.float64] * (len(arrays) + count),
        buffersize=BLOCK,
    )
    with blocks:
        for block in blocks:
            results = kernel(*block[: len(arrays)])
            for target, result in zip(block[len(arrays) :], results, strict=True):
                target[...] = result
        return list(blocks.operands[len(arrays) :])


def _horner(terms: Sequence[float], y: Floats) -> Floats:
    total = terms[0] * y
    for term in terms[1:-1]:
        total += term
        total *= y
    total += terms[-1]
    return total


class _Parts:
    """A bond split into its annuity of coupons and its principal."""

    def __init__(self, c: Floats, x: Floats, n: Floats) -> None:
        # Nudging zero changes no digit of any result, and spares every formula a 0/0 branch.
        self.x = np.where(np.abs(x) < 1e-100, 1e-100, x)
        self.n = n
        self.i = np.expm1(self.x)
        self.z = n * self.x
        self.capped_z = np.maximum(self.z, -LARGEST_EXPONENT)
        self.principal = np.exp(-self.capped_z)
        self.annuity_times_i = -np.expm1(-self.capped_z)
        self.coupons = c * self.annuity_times_i / self.i
        self.several = n > 1  # a lone coupon has no spread, and rounding must not give it one

    def price(self, wait: Floats) -> Floats:
        with np.errstate(over="ignore"):
            growth = np.exp((1 - wait) * self.x + (self.capped_z - self.z))
            return (self.coupons + self.principal) * growth

    def shares(self) -> tuple[Floats, Floats]:
        principal = np.maximum(self.principal, TINY)  # a zero whose price underflows
        total = self.coupons + principal
        return self.coupons / total, principal / total

    def annuity_mean(self) -> Floats:
        x, z, n = self.x, self.z, self.n
        self.near_zero = np.abs(z) < SERIES_BELOW
        self.tail = n * self.principal / self.annuity_times_i
        series = (n - 1) / 2 + x * _horner(_MEAN_SERIES, x * x)
        series -= n * z * _horner(_MEAN_SERIES, z * z)
        return np.where(self.near_zero, series, 1 / self.i - self.tail) * self.several

    def annuity_mean_and_variance(self) -> tuple[Floats, Floats]:
        mean = self.annuity_mean()
        x, z, n, head = self.x, self.z, self.n, 1 / self.i
        series = n * n * _horner(_VARIANCE_SERIES, z * z) - _horner(_VARIANCE_SERIES, x * x)
        direct = head * (1 + head) - self.tail * (n + self.tail)
        return mean, np.where(self.near_zero, series, direct) * self.several


def price(c: Floats, x: Floats, n: Floats, wait: Floats) -> Floats:
    """Price with accrued interest; infinite where it overflows."""
    return _Parts(c, x, n).price(wait)


def price_and_mean(c: Floats, x: Floats, n: Floats, wait: Floats) -> tuple[Floats, Floats]:
    """Price and D(1)."""
    parts = _Parts(c, x, n)
    coupons, principal = parts.shares()
    return parts.price(wait), wait + coupons * parts.annuity_mean() + principal * (n - 1)


def price_and_moments(
    c: Floats, x: Floats, n: Floats, wait: Floats
) -> tuple[Floats, Floats, Floats]:
    """Price, D(1) and D(2)."""
    parts = _Parts(c, x, n)
    coupons, principal = parts.shares()
    mean, variance = parts.annuity_mean_and_variance()
    last = n - 1
    first = coupons * mean + principal * last
    second = coupons * (variance + mean * mean) + principal * last * last
    return parts.price(wait), wait + first, second + wait * (wait + 2 * first)


def _delayed(moments: Sequence[Floats], delay: Floats, order: int) -> Floats:
    """E[(s + delay)^order] from E[s^0], E[s^1], ..."""
    total = moments[0]
    for k in range(1, order + 1):
        total = total * delay + comb(order, k) * moments[k]
    return total


def annuity_moment(x: Floats, n: Floats, wait: Floats, order: int) -> Floats:
    """D(order) of an annuity, built up along the binary digits of n.

    An annuity of 2k payments is one of k payments now and the same again k periods later, so
    its moments are a weighted average of two known sets. That takes log2(n) steps.
    """
    moments = [np.ones_like(x)] + [np.zeros_like(x)] * order
    length = np.zeros_like(x)
    for digit in reversed(range(int(n.max()).bit_length())):
        early, late = expit(length * x), expit(-length * x)
        moments[1:] = [
            early * moments[k] + late * _delayed(moments, length, k) for k in range(1, order + 1)
        ]
        longer = np.floor(n / 2.0**digit)
        length = 2 * length
        # Where the digit is 1, one more payment joins; `before` is the others' value over its own.
        before = length * exprel(np.minimum(length * x, LARGEST_EXPONENT)) / exprel(-x)
        added = longer > length
        new, old = added / (1 + before), np.where(added, before / (1 + before), 1)
        moments[1:] = [old * moments[k] + new * length**k for k in range(1, order + 1)]
        length = longer
    return _delayed(moments, wait, order)


def moment(c: Floats, x: Floats, n: Floats, wait: Floats, order: int) -> Floats:
    """D(order)."""
    if order == 1:
        _, mean = price_and_mean(c, x, n, wait)
        return mean
    if order == 2:
        _, _, mean_square = price_and_moments(c, x, n, wait)
        return mean_square
    coupons, principal = _Parts(c, x, n).shares()
    return coupons * annuity_moment(x, n, wait, order) + principal * (n - 1 + wait) ** order


def solve_log_yield(c: Floats, dirty: Floats, n: Floats, wait: Floats) -> Floats:
    """The x at which the price is `dirty`; NaN where no float is.

    The log of the price is convex and falling in x, so Newton's method started below the root
    climbs to it and cannot overshoot. Both starting values are such lower bounds.
    """
    with np.errstate(all="ignore"):
        total, term = 1 + c * n, n - 1 + wait
        mean_time = wait + (n - 1) * (1 + c * n / 2) / total
        x = np.maximum(np.log(total / dirty) / mean_time, np.log((1 + c) / dirty) / term)
        solved = np.full_like(x, np.nan)
        left = np.arange(x.size)
        for _ in range(200):
            value, mean = price_and_mean(c, x, n, wait)
            gap = np.log(value / dirty)
            x = x + gap / mean
            # The step just taken squares the gap, which takes it below rounding.
            going = np.abs(gap) > 1e-10 * np.minimum(mean, 1) + 1e-15
            if going.all():
                continue
            solved[left] = np.where(going, np.nan, x)
            if not going.any():
                break
            left = left[going]
            c, dirty, n, wait, x = (a[going] for a in (c, dirty, n, wait, x))
    return np.where(np.isfinite(solved), solved, np.nan)
