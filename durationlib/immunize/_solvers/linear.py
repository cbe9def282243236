"""Linear programs in matrix form: their scale, their ties, and wide ones. None means no answer."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from durationlib._checks import Floats
from durationlib.immunize._solvers.highs import Optimum, Program, optimum

WIDE = 1000  # columns, above which a dense program is solved a few of them at a time
TIE = 1e-9  # costs this near, as a share of the largest, are equal
# HiGHS may miss a condition by 1e-7, whatever its size. Solving for a fund of 2**17 makes that
# 1e-12 in the weights, and a power of two adds no rounding. The second try, for a fund of 1, is for
# targets that rounding has put just out of reach.
FUND_SIZES = (2.0**17, 1.0)


def solve(program: Program, tiebreak: Floats | None = None) -> Floats | None:
    """A best x; of several, the one of least ``tiebreak @ x``."""
    program = program._replace(cost=program.cost / (np.abs(program.cost).max() or 1))
    for fund in FUND_SIZES:
        scaled = program.scaled(fund)
        x = _best(scaled) if tiebreak is None else _best_of_ties(scaled, tiebreak)
        if x is not None:
            return x / fund
    return None


def solve_with_duals(program: Program) -> Optimum | None:
    for fund in FUND_SIZES:
        if solved := _with_exact_duals(program.scaled(fund)):
            return Optimum(solved.x / fund, solved.duals)
    return None


def _with_exact_duals(program: Program) -> Optimum | None:
    return optimum(program, dual_feasibility_tolerance=TIE / 10)


def _best(program: Program) -> Floats | None:
    solved = _sifted(program) or optimum(program)
    return solved.x if solved else None


def _best_of_ties(program: Program, tiebreak: Floats) -> Floats | None:
    """Solve, then solve for `tiebreak` moving only what the dual prices say is free to move."""
    solved = _sifted(program) or _with_exact_duals(program)
    if solved is None:
        return None
    x, duals, rows = solved.x, solved.duals, program.rows
    tied, binding = np.abs(program.cost - duals @ rows) <= TIE, np.abs(duals) > TIE
    if not tied.any():
        return x
    fixed, level = rows[:, ~tied] @ x[~tied], rows @ x
    least, most = (np.where(binding, level, side) - fixed for side in (program.least, program.most))
    # The tie-break is magnified, so that HiGHS sees even a small difference in price.
    moved = _best(_among(program, tied)._replace(cost=1e3 * tiebreak[tied], least=least, most=most))
    if moved is not None:
        x[tied] = moved
    return x


def _among(program: Program, columns: Any) -> Program:
    lower, upper = (x[columns] if np.ndim(x) else x for x in (program.lower, program.upper))
    return program._replace(
        cost=program.cost[columns], rows=program.rows[:, columns], lower=lower, upper=upper
    )


def _sifted(program: Program) -> Optimum | None:
    """Fast path: solve among a few columns, add those that the dual prices favour, and repeat.

    The answer holds at most one bond a row, so most columns never matter. None means only that the
    program does not suit this, or that the first few columns could not meet the conditions.
    """
    cost, rows = program.cost, program.rows
    if (
        cost.size <= WIDE
        or sparse.issparse(rows)
        or program.lower != 0
        or np.min(program.upper) < np.inf
    ):
        return None
    chosen = np.unique(np.r_[0 : cost.size : 100, cost.argmin(), rows.argmin(1), rows.argmax(1)])
    while solved := _with_exact_duals(_among(program, chosen)):
        reduced = cost - solved.duals @ rows
        reduced[chosen] = 0
        best = np.argsort(reduced)[:100]
        if reduced[best[0]] > -TIE:
            return Optimum(np.bincount(chosen, solved.x, cost.size).astype(float), solved.duals)
        chosen = np.append(chosen, best[reduced[best] < 0])
    return None
