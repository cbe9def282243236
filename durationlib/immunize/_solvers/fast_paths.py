"""Answers that need no solver. Each gives None unless it is sure, and the program is then solved.

With one condition and no short sales, the best portfolio is two bonds on a convex hull.
"""

from __future__ import annotations

import numpy as np

from durationlib._checks import Floats

CLEAR = 1e-6  # a lead this large, as a share of the greatest cost, is no tie


def lowest_chord(x: Floats, cost: Floats, target: float) -> Floats | None:
    """The weights of least `cost` whose mean `x` is `target`. None unless one answer is clear.

    Plot cost against x. The answer is the lowest chord that passes over the target.
    """
    on_left = x <= target
    left, right = on_left.nonzero()[0], (~on_left).nonzero()[0]
    if not left.size or not right.size:
        return None
    x_left, cost_left, x_right, cost_right = x[left], cost[left], x[right], cost[right]
    low = left[cost_left.argmin()]
    for _ in range(20):  # each end in turn moves to where the chord is lowest
        high = right[((cost_right - cost[low]) / (x_right - x[low])).argmin()]
        slopes = (cost[high] - cost_left) / (x[high] - x_left)
        low, before = left[slopes.argmax()], low
        if low == before:
            break
    above = cost - cost[low] - slopes.max() * (x - x[low])
    if np.count_nonzero(above <= CLEAR * np.abs(cost).max()) != 2:
        return None
    weights = np.zeros(x.size)
    weights[high] = (target - x[low]) / (x[high] - x[low])
    weights[low] = 1 - weights[high]
    return weights


def lowest_point(cost: Floats) -> int | None:
    """The position of the least cost, if no other is near it."""
    best = int(cost.argmin())
    return best if np.count_nonzero(cost <= cost[best] + CLEAR * np.abs(cost).max()) == 1 else None


def least_with_gap(cost: Floats, gaps: Floats, weight: float) -> Floats | None:
    """The long-only shares of least ``cost @ shares + weight * |gaps @ shares|``."""
    # As in `programs_agree`: one bond wins outright, or else the best portfolio has no gap.
    long, short = (lowest_point(cost + sign * weight * gaps) for sign in (1, -1))
    if long is None or short is None:
        return None
    if gaps[long] >= 0 or gaps[short] <= 0:
        return 1.0 * (np.arange(cost.size) == (long if gaps[long] >= 0 else short))
    return lowest_chord(gaps, cost, target=0)
