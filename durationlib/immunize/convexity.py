"""Portfolios that are immune to one shape of shift, and gain most from it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from durationlib._checks import Floats
from durationlib._weights import shape
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.immunize._messages.advice import require_zeros
from durationlib.immunize._problem import Problem
from durationlib.immunize._solvers.constraints import Condition, Constraints
from durationlib.immunize._solvers.linear import TIE
from durationlib.immunize.portfolio import Portfolio
from durationlib.shifts import Shift

GOAL = "dedicated convexity"
_ADVICE = "Add a bond beyond that range."


def _dedicated(problem: Problem, shift: Shift) -> tuple[Condition, Floats]:
    """The condition that dedicated duration is matched, and each bond's dedicated convexity."""

    def powers(t: Floats) -> Floats:
        x = t * shape(shift, problem.horizon, t)
        return np.array([x, x**2 / 2])

    (durations, convexities), (target, _) = problem.means(powers)
    return Condition(durations, target, ["a dedicated duration of {} years"]), convexities


def max_convexity(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    shift: Shift,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """Match dedicated duration, long-only, with the greatest dedicated convexity (the objective)::

        maximize    Σ p_j Cv_j
        subject to  Σ p_j Dv_j = Dv of the liability,  Σ p_j = 1,  p_j ≥ 0

    It takes any bonds. Only the shape of `shift` matters. For a stream of liabilities, the shape is
    scaled to 1 at the stream's duration. Of portfolios with equal dedicated convexity, it takes
    the cheapest at `prices`. Source: Zaremba (2017), program 22.

    >>> flows = CashFlows.zeros([2, 6, 8, 12])
    >>> best = max_convexity(flows, dl.FlatCurve(0.05), 7, dl.shifts.parallel(0.01))
    >>> best.weights.round(9).tolist()
    [0.5, 0.0, 0.0, 0.5]
    """
    problem = Problem(flows, curve, liability, prices)
    duration_matched, convexities = _dedicated(problem, shift)
    constraints = Constraints(len(flows), duration_matched, advice=_ADVICE)
    p = constraints.minimize(-convexities, tiebreak=problem.markups)
    return problem.portfolio(p, convexities @ p, GOAL, constraints)


def barbell(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    shift: Shift,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """The closed-form answer to :func:`max_convexity` among zeros, whose ``Dv`` is ``x = t v``::

        p_l = (q - x_s) / (x_l - x_s),  p_s = 1 - p_l

    It holds the zeros s and l of least and greatest ``x``, which need not be the shortest and
    longest. Of zeros with equal ``x``, it takes the cheapest at `prices`. Source: Zaremba (2017),
    eq. 27.

    >>> flows = CashFlows.zeros([2, 6, 8, 12])
    >>> round(barbell(flows, dl.FlatCurve(0.05), 7, dl.shifts.parallel(0.01)).objective, 9)
    37.0
    """
    problem = Problem(flows, curve, liability, prices)
    duration_matched, convexities = _dedicated(problem, shift)
    x, q = duration_matched.rows, float(duration_matched.targets)
    require_zeros(problem, x, q)
    near = 0 if prices is None else TIE * np.abs(x).max()
    low, high = problem.cheapest(x <= x.min() + near), problem.cheapest(x >= x.max() - near)
    p = np.zeros(len(flows))
    p[high] = (q - x[low]) / ((x[high] - x[low]) or 1)
    p[low] = 1 - p[high] if low != high else 1
    constraints = Constraints(len(flows), duration_matched, advice=_ADVICE)
    p = constraints.checked(p)
    return problem.portfolio(p, convexities @ p, GOAL, constraints)
