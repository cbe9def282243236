"""Linear programs through HiGHS and least-norm problems through Clarabel. None means no answer."""

from typing import Any

import clarabel
import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from durationlib._checks import Floats

RANK_TOLERANCE = 1e-11
WIDE = 1000  # columns, above which a dense program is solved a few of them at a time


def linear_program(
    cost: Floats, rows: Any, least: Any, most: Any, lower: float = 0, upper: float = np.inf
) -> Floats | None:
    """Minimize ``cost @ x`` with ``least <= rows @ x <= most`` and ``lower <= x <= upper``."""
    cost = cost / (np.abs(cost).max() or 1)
    if cost.size > WIDE and lower == 0 and upper == np.inf and not sparse.issparse(rows):
        solution = _sifted(cost, rows, np.asarray(least), np.asarray(most))
        if solution is not None:
            return solution
    # `milp` reaches the same HiGHS simplex as `linprog` at half the overhead. Presolve costs more
    # than it saves when there are few rows.
    result = milp(
        cost,
        constraints=LinearConstraint(rows, least, most),
        bounds=Bounds(lower, upper),
        options={"presolve": False},
    )
    return result.x if result.success else None


def _sifted(cost: Floats, rows: Floats, least: Floats, most: Floats) -> Floats | None:
    """Solve among a few columns, add those that the dual prices say would help, and repeat.

    The answer holds at most one bond a row, so most columns never matter. None means only that the
    first few could not meet the conditions.
    """
    equal = least == most
    above, below = ~equal & np.isfinite(least), ~equal & np.isfinite(most)
    limited, limits = np.vstack([-rows[above], rows[below]]), np.append(-least[above], most[below])
    fixed = rows[equal]
    chosen = np.unique(np.r_[0 : cost.size : 100, cost.argmin(), rows.argmin(1), rows.argmax(1)])
    while True:
        result = linprog(cost[chosen], limited[:, chosen], limits, fixed[:, chosen], least[equal])
        if not result.success:
            return None
        reduced = cost - result.ineqlin.marginals @ limited - result.eqlin.marginals @ fixed
        reduced[chosen] = 0
        best = np.argsort(reduced)[:100]
        if reduced[best[0]] > -1e-9:
            return np.bincount(chosen, result.x, cost.size).astype(float)
        chosen = np.append(chosen, best[reduced[best] < 0])


def _orthonormal(rows: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The same equations with repeats removed; what contradicts is left to the caller's check."""
    left, sizes, right = np.linalg.svd(rows, full_matrices=False)
    kept = sizes > RANK_TOLERANCE * sizes[0]
    return right[kept], left[:, kept].T @ targets / sizes[kept]


def least_norm(rows: Floats, targets: Floats, lower: float, upper: float) -> Floats | None:
    """Minimize ``x @ x`` with ``rows @ x == targets`` and ``lower <= x <= upper``."""
    basis, levels = _orthonormal(rows, targets)
    unbounded = basis.T @ levels
    if lower <= unbounded.min() and unbounded.max() <= upper:
        return unbounded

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
