"""Least sums of squares, through Clarabel or from a corner. None means no answer."""

from __future__ import annotations

import clarabel
import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgesvd, dposv

from durationlib._checks import Floats

RANK_TOLERANCE = 1e-11


def _orthonormal(rows: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The same equations with repeats removed; what contradicts is left to the caller's check."""
    left, sizes, right, _ = dgesvd(rows, full_matrices=False)
    kept = sizes > RANK_TOLERANCE * sizes[0]
    return right[kept], left[:, kept].T @ targets / sizes[kept]


def least_norm(rows: Floats, targets: Floats, lower: float, upper: float) -> Floats | None:
    """Minimize ``x @ x`` with ``rows @ x == targets`` and ``lower <= x <= upper``."""
    basis, levels = _orthonormal(rows, targets)
    unbounded = basis.T @ levels
    if lower <= unbounded.min() and unbounded.max() <= upper:
        return unbounded
    if (lower, upper) == (0, np.inf) and (found := _by_dropping(basis, levels)) is not None:
        return found

    count, identity = rows.shape[1], sparse.identity(rows.shape[1], format="csc")
    sides = [(sign, bound) for sign, bound in ((-1, lower), (1, upper)) if np.isfinite(bound)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11
    solution = clarabel.DefaultSolver(
        identity * count,  # so that the optimum is near 1 however many bonds share the weight
        np.zeros(count),
        sparse.vstack([sparse.csc_matrix(basis), *(sign * identity for sign, _ in sides)], "csc"),
        np.concatenate([levels, *(np.full(count, sign * bound) for sign, bound in sides)]),
        [clarabel.ZeroConeT(levels.size), clarabel.NonnegativeConeT(count * len(sides))],
        settings,
    ).solve()
    if str(solution.status) not in ("Solved", "AlmostSolved"):
        return None

    # An interior-point answer leaves dust where a bound binds. Put those weights on their bounds
    # and solve exactly for the others.
    rough = np.array(solution.x)
    exact, free = np.zeros(count), np.ones(count, bool)
    binding = (np.array(solution.z) > count * np.array(solution.s))[levels.size :]
    for (_, bound), binds in zip(sides, binding.reshape(len(sides), count), strict=True):
        exact[binds], free[binds] = bound, False
    if free.any():
        exact[free] = np.linalg.lstsq(basis[:, free], levels - basis @ exact, RANK_TOLERANCE)[0]
    exact = np.clip(exact, lower, upper)
    return exact if np.abs(basis @ exact - levels).max() < 1e-10 else np.clip(rough, lower, upper)


def _by_dropping(basis: Floats, levels: Floats) -> Floats | None:
    """Fast path: leave out the weights that come out negative, and solve again.

    When the same weights are left out twice running, the answer is the optimum.
    """
    free = levels @ basis > 0
    for _ in range(12):
        kept = basis[:, free]
        _, multipliers, failed = dposv(kept @ kept.T, levels)
        if failed:
            return None
        ideal = multipliers @ basis
        free, before = ideal > 0, free
        if (free == before).all():
            x = np.maximum(ideal, 0)
            return x if np.abs(basis @ x - levels).max() < 1e-14 else None
    return None


def descend(rows: Floats, start: Floats, lower: float, upper: float) -> Floats:
    """From `start`, the least ``x @ x`` within the bounds that keeps ``rows @ x`` as it is.

    This active-set method is slower than :func:`least_norm`, but every step meets the conditions,
    so it works where they leave almost no room.
    """
    x = np.clip(start, lower, upper)
    free = (lower < x) & (x < upper)
    for _ in range(20 * x.size + 100):
        # Where x would go if the weights at a bound stayed there, and the rest had no bounds.
        ideal = np.zeros(x.size)
        if free.any():
            sizes = np.abs(rows[:, free]).max(axis=1, keepdims=True)
            scaled = rows / np.maximum(sizes, 1e-12)
            left, values, right = np.linalg.svd(scaled[:, free], full_matrices=False)
            kept = values > 1e-13 * values[0]
            along = right[kept] @ x[free]
            ideal = left[:, kept] @ (along / values[kept]) @ scaled
            ideal[free] = along @ right[kept]
        step, allowed = np.where(free, ideal - x, 0), np.clip(ideal, lower, upper) - x
        blocked = np.flatnonzero(free & (np.abs(step - allowed) > 1e-15))
        if blocked.size:  # go as far as the first bound, and hold that weight there
            first = blocked[np.argmin(allowed[blocked] / step[blocked])]
            x = np.clip(x + allowed[first] / step[first] * step, lower, upper)
            x[first], free[first] = lower if step[first] < 0 else upper, False
            continue
        x, pull = np.clip(x + step, lower, upper), np.where(free, 0, np.abs(allowed))
        if pull.max() < 1e-10:
            break
        free[np.argmax(np.where(pull > 1e-10, np.abs(ideal - x), 0))] = True
    return x
