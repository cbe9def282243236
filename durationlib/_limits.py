"""Limits on sizes, far above real use, so that a slip of units fails at once and says why."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from durationlib._checks import Floats, non_negative, number, require, whole

LONGEST_TIME = 10_000  # years
MOST_YEARS = 1_000  # the tighter limit in files, dated bonds and back-tests
HIGHEST_FREQUENCY = 1_000  # payments a year
HIGHEST_ORDER = 100
# Payments, or points on a grid, built in one call. A million 30-year bonds make 60 million.
MOST_POINTS = 100_000_000
LARGEST_SHIFT = 10  # a decimal: 1,000 percentage points
LARGEST_EXPONENT = 700  # near where exp overflows


def years_ahead(name: str, values: ArrayLike) -> Floats:
    times = non_negative(name, values)
    rule = f"be in years from now, at most {LONGEST_TIME:,} (not a date or a count of days)"
    require(times <= LONGEST_TIME, name, times, rule)
    return times


def times_a_year(frequency: Any) -> int:
    count = whole("frequency", frequency)
    rule = f"be a number of payments a year, at most {HIGHEST_FREQUENCY:,}"
    require(count <= HIGHEST_FREQUENCY, "frequency", count, rule)
    return count


def bounded_order(name: str, value: Any, least: int = 1) -> int:
    order = whole(name, value, least)
    require(order <= HIGHEST_ORDER, name, order, f"be at most {HIGHEST_ORDER}")
    return order


def leverage_cap(max_leverage: float | None) -> float:
    if max_leverage is None or max_leverage == np.inf:
        return np.inf
    cap = number("max_leverage", max_leverage)
    require(cap >= 1, "max_leverage", cap, "be 1 (no short sales) or more, or None for no cap")
    return cap


def require_room(count: float, what: str, mend: str) -> None:
    if count > MOST_POINTS:
        raise ValueError(
            f"That makes {count:,.0f} {what}, over the limit of {MOST_POINTS:,}. {mend}"
        )


def bounded_shift(moves: Floats) -> Floats:
    """Changes of rates that are to be applied in full, and not only used as a shape."""
    largest = np.abs(moves).max(initial=0)
    if largest > LARGEST_SHIFT:
        raise ValueError(
            f"The shift moves a rate by {largest:g}, over the limit of {LARGEST_SHIFT}. Give its "
            "size as a decimal: 0.02 for 200 basis points."
        )
    return moves


def require_exponents(exponents: Any) -> None:
    largest = np.maximum.reduce(exponents, axis=None, initial=0)
    if largest > LARGEST_EXPONENT:
        raise ValueError(
            f"These rates and times multiply a value by exp({largest:g}), over the limit of "
            f"exp({LARGEST_EXPONENT}). Check that rates are decimals and times are years."
        )


def growth(exponents: Any) -> Floats:
    """``exp`` of rates times years, which must not overflow."""
    require_exponents(exponents)
    return np.exp(exponents)
