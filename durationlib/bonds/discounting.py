"""Price, its derivatives and the yield under each convention; in periods, per 1 of face."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from durationlib import _level_coupon as kernels
from durationlib._checks import Floats, Places
from durationlib.bonds.accrual import Accrual

CONVENTIONS = ("compound", "street", "treasury")
LONGEST_STEP = 5.0  # in log(1 + i): no leap to overflow from where the price is nearly flat


class Payments(NamedTuple):
    """Every bond under every convention, in one shape.

    First come `simple` periods of simple interest. Counted from their end, a level-coupon bond
    makes `n` payments from `wait` on, and an `odd` coupon comes one period ahead of them.
    """

    c: Floats
    n: Floats
    wait: Floats
    odd: Floats
    simple: Floats

    @classmethod
    def of(cls, accrual: Accrual, c: Floats, convention: str) -> Payments:
        simple = np.zeros_like(c)
        if convention != "compound":
            simple = np.maximum(accrual.wait - accrual.skipped, 0)
        if convention == "street":
            simple *= accrual.n + accrual.skipped == 1
        next_coupon, last = c * accrual.next_amount, accrual.n == 1
        # Setting a different coupon apart, not correcting for it, keeps every term positive.
        apart = (accrual.next_amount != 1) & ~last
        return cls(
            c=np.where(last, next_coupon, c),
            n=accrual.n.astype(float) - apart,
            wait=accrual.wait - simple + apart,
            odd=next_coupon * apart,
            simple=simple,
        )

    @property
    def never_compounds(self) -> np.ndarray:
        return (self.n == 1) & (self.wait == 0)

    def take(self, rows: Places | NDArray[np.bool_] | slice) -> Payments:
        return Payments._make(part[rows] for part in self)

    def admits(self, i: Floats) -> np.ndarray:
        """Whether the yield gives a price. Simple interest alone does so even below -100%."""
        return (self.simple * i > -1) & (self.never_compounds | (i > -1))

    def moments(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        return _moments(self, x)

    def solve(self, dirty: Floats) -> Floats:
        return solve_yield(self, dirty)


class _Discounted(Protocol):
    """What even payments and listed ones have in common."""

    @property
    def simple(self) -> Floats: ...
    @property
    def never_compounds(self) -> np.ndarray: ...
    def moments(self, x: Floats) -> tuple[Floats, Floats, Floats]: ...


def price_and_risk(payments: _Discounted, i: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Price with accrued interest, Macaulay duration, -P'/P and P''/P at the yield `i`."""
    compounded = np.where(payments.never_compounds, 0, i)
    value, first, second = payments.moments(np.log1p(compounded))
    discount, growth = 1 / (1 + compounded), 1 + payments.simple * i
    simple_part = payments.simple / growth
    modified = first * discount + simple_part
    convexity = (first + second) * discount**2 + 2 * simple_part * modified
    return value / growth, first + payments.simple, modified, convexity


def solve_yield(payments: Payments, dirty: Floats) -> Floats:
    """The yield at which the price is `dirty`; one that is not admitted where there is none."""
    level = (payments.odd == 0) & (payments.simple == 0)
    lone = payments.never_compounds
    i = ((1 + payments.c) / dirty - 1) / payments.simple  # right for the lone payments
    for rows, solve in ((level & ~lone, _solve_level), (~level & ~lone, _solve_any)):
        if rows.any():
            i[rows] = np.expm1(solve(payments.take(rows), dirty[rows]))
    return i


def _moments(payments: Payments, x: Floats) -> tuple[Floats, Floats, Floats]:
    """Value, D(1) and D(2) as of the end of the simple interest, with ``x = log(1 + i)``."""
    value, first, second = kernels.price_and_moments(payments.c, x, payments.n, payments.wait)
    rows = np.flatnonzero(payments.odd)
    time, level = payments.wait[rows] - 1, value[rows]
    odd = payments.odd[rows] * np.exp(-time * x[rows])
    value[rows] = total = level + odd
    first[rows] = (level * first[rows] + odd * time) / total
    second[rows] = (level * second[rows] + odd * time**2) / total
    return value, first, second


def _solve_level(payments: Payments, dirty: Floats) -> Floats:
    return kernels.solve_log_yield(payments.c, dirty, payments.n, payments.wait)


def _solve_any(payments: Payments, dirty: Floats) -> Floats:
    """Newton's method on the log of the price, which is close to a straight line in x."""
    x, solved = np.zeros_like(dirty), np.full_like(dirty, np.nan)
    left = np.arange(dirty.size)
    for _ in range(200):
        value, mean, _ = _moments(payments, x)
        simple = payments.simple * np.exp(x)
        growth = 1 - payments.simple + simple
        gap, slope = np.log(value / growth / dirty), mean + simple / growth
        # 30/360 can count over a whole period of simple interest, whose growth then has a zero.
        floor = np.log(np.maximum(1 - 1 / payments.simple, 0))
        x = np.maximum(x + np.clip(gap / slope, -LONGEST_STEP, LONGEST_STEP), (x + floor) / 2)
        going = np.abs(gap) > 1e-10 * np.minimum(slope, 1) + 1e-15
        if going.all():
            continue
        solved[left[~going]] = x[~going]
        if not going.any():
            break
        left, payments, dirty, x = left[going], payments.take(going), dirty[going], x[going]
    return solved
