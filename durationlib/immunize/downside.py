"""Portfolios whose payments lie nearest to the liability's, so that any shift can do least harm."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from durationlib._checks import Floats, finite, number, require
from durationlib._weights import one_each
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.immunize._messages.advice import explaining_surround, mend_duration
from durationlib.immunize._messages.infeasible import Infeasible
from durationlib.immunize._problem import Problem
from durationlib.immunize._solvers import fast_paths
from durationlib.immunize._solvers.constraints import DURATION, EXTREME, Condition, Constraints
from durationlib.immunize._solvers.cuts import AreaBetween, dates_not_surrounded
from durationlib.immunize._solvers.linear import TIE
from durationlib.immunize._solvers.modelling import LinearProgram
from durationlib.immunize.portfolio import Portfolio

RETRY = EXTREME
MAX_PREFERENCES = 10_000


def min_m_square(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    long_only: bool = True,
    max_weight: float | None = None,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """Match duration with the least M². The objective is M²/2, in years squared::

        minimize    ½ Σ p_j M²_j
        subject to  Σ p_j D_j = q,  Σ p_j = 1,  0 ≤ p_j ≤ max_weight

    Long-only, this gathers the payments as near to the horizon as it can; of portfolios with equal
    M², it takes the cheapest at `prices`. With short sales M² is kept from going below zero, and of
    the many portfolios that reach its least value the most evenly spread is returned; `prices` then
    choose only among identical bonds, as in :func:`duration_vector`.

    For a stream, q is its duration, and M² is the assets' less the liability's. Long-only, the
    assets must then also surround it, which makes it safe from parallel shifts of any size::

        the assets' Σ w |t - u|  ≥  the liability's Σ w |t - u|,  at every date u

    Source: Fong and Vasicek's program, as in Zheng (2007), program 10; with short sales, Lacey and
    Nawalkha (1990), programs 34 and 36.

    >>> min_m_square(CashFlows.zeros([2, 6, 8, 20]), dl.FlatCurve(0.05), 7).objective
    0.5
    """
    problem = Problem(flows, curve, liability, prices)
    duration_matched = problem.matching(lambda t: t, DURATION)
    m_square = problem.means(lambda t: (t - problem.horizon) ** 2)
    subject_to = partial(
        Constraints,
        len(flows),
        long_only=long_only,
        max_weight=max_weight,
        advice=lambda _: mend_duration(problem, max_weight),
    )
    if long_only:
        constraints = subject_to(duration_matched)
        p = constraints.minimize(m_square.bonds, tiebreak=problem.markups)
        # Few dates ever bind, so each is required only once it has been broken.
        while (
            problem.is_stream and (u := dates_not_surrounded(problem.bonds, problem.owed, p)).size
        ):
            constraints.add(_surrounding(problem, u))
            with explaining_surround(problem, max_weight):
                p = constraints.minimize(m_square.bonds, tiebreak=problem.markups)
    else:
        no_m_square = Condition(m_square.bonds, m_square.owed, ["an M² of {}"])
        try:
            constraints = subject_to(duration_matched, no_m_square)
            p = constraints.minimize_squares()
        except Infeasible:  # a cap, or too few bonds, keeps M² above zero
            not_negative = no_m_square._replace(phrases=["an M² of {} or more"], at_least=True)
            best = subject_to(duration_matched, not_negative).minimize(m_square.bonds)
            least_m_square = no_m_square._replace(targets=m_square.bonds @ best)
            constraints = subject_to(duration_matched, least_m_square)
            p = constraints.minimize_squares()
        p = problem.onto_cheaper_twins(p, constraints.upper)
    return problem.portfolio(p, (m_square.bonds @ p - m_square.owed) / 2, "M²/2", constraints)


def _surrounding(problem: Problem, dates: Floats) -> Condition:
    phrases = [f"a mean distance of {{}} years or more from year {u:.4g}" for u in dates]
    return problem.matching(lambda t: np.abs(t - dates[:, None]), *phrases, at_least=True)


def _deviation_terms(problem: Problem, method: str) -> tuple[Floats, Floats]:
    """Each bond's M²/2 and its duration less the horizon."""
    problem.bonds.flows.require_non_negative(method)
    problem.require_one_payment(method)
    gaps = problem.bonds.times - problem.horizon
    return problem.bonds.mean(gaps**2) / 2, problem.bonds.mean(gaps)


def min_deviation(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    costs: ArrayLike | None = None,
    preference: float = 1,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """The long-only portfolio of least ``H = M²/2 + |duration - horizon|``. It always exists::

        minimize    (1 - λ) Σ p_j γ_j  +  λ (½ Σ p_j M²_j + |Σ p_j D_j - q|)
        subject to  Σ p_j = 1,  p_j ≥ 0

    λ is the `preference`, and γ the `costs`, one for each bond per 1 invested. Of portfolios with
    an equal objective, it takes the cheapest at `prices`.

    Source: Zheng (2007), program 9, in its linear form 15.

    >>> min_deviation(CashFlows.zeros([2, 11]), dl.FlatCurve(0.05), 10).objective
    1.5
    """
    problem = Problem(flows, curve, liability, prices)
    half_squares, gaps = _deviation_terms(problem, "min_deviation")
    care = number("preference", preference)
    require(0 <= care <= 1, "preference", care, "be from 0 (cost alone) to 1 (risk alone)")
    if costs is None and care < 1:
        raise ValueError("A preference below 1 weighs risk against cost. Give costs as well.")
    per_bond = care * half_squares
    if costs is not None:
        per_bond = per_bond + (1 - care) * one_each("costs", costs, flows)
    shares = fast_paths.least_with_gap(per_bond, gaps, care)
    if shares is None:
        program = LinearProgram()
        p, gap = program.non_negative(len(flows)), program.signed(1)
        program.subject_to(fully_invested=p.total == 1, duration_gap=gaps @ p - gap.total == 0)
        best = program.minimize(per_bond @ p + care * gap.size, tiebreak=problem.price_of(p))
        shares = None if best is None else best[p]
    shares = Constraints(len(flows)).checked(shares)
    objective = per_bond @ shares + care * abs(gaps @ shares)
    return problem.portfolio(shares, objective, "H" if care == 1 else "weighted cost and H")


def programs_agree(flows: CashFlows, curve: Curve, liability: float | CashFlows) -> bool:
    """Whether :func:`min_deviation` and :func:`min_m_square` reach the same value, without solving.

    Where bonds tie for a minimum, one that meets the condition is enough. Source: Zheng (2007),
    Theorem 3.

    >>> programs_agree(CashFlows.zeros([2, 11]), dl.FlatCurve(0.05), 10)
    False
    """
    half_squares, gaps = _deviation_terms(Problem(flows, curve, liability), "programs_agree")

    def holds(sign: int) -> bool:
        score = half_squares - sign * gaps
        return bool((sign * gaps[score <= score.min() + 1e-10] >= -1e-10).any())

    return holds(1) and holds(-1)


def cost_frontier(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    costs: ArrayLike,
    preferences: ArrayLike | None = None,
    prices: ArrayLike | None = None,
) -> pd.DataFrame:
    """Cost and H of :func:`min_deviation` at each preference.

    Give up to 10,000 preferences; they default to 0, 0.02, ... 1. `prices` only break ties. Source:
    Zheng (2007), section 2.

    >>> flows = CashFlows.zeros([7, 9])
    >>> cost_frontier(flows, dl.FlatCurve(0.05), 7, [3, 1], [0, 1]).to_numpy().tolist()
    [[1.0, 4.0], [3.0, 0.0]]
    """
    half_squares, gaps = _deviation_terms(Problem(flows, curve, liability), "cost_frontier")
    per_bond = one_each("costs", costs, flows)
    cares = np.linspace(0, 1, 51) if preferences is None else finite("preferences", preferences)
    if cares.size > MAX_PREFERENCES:
        raise ValueError(f"Give at most {MAX_PREFERENCES:,} preferences, not {cares.size:,}.")
    held = np.array(
        [
            min_deviation(flows, curve, liability, per_bond, care, prices).weights
            for care in cares.flat
        ]
    )
    columns = {"cost": held @ per_bond, "max_deviation": held @ half_squares + np.abs(held @ gaps)}
    return pd.DataFrame(columns, pd.Index(cares.ravel(), name="preference"))


def min_m_absolute(
    flows: CashFlows, curve: Curve, liability: float | CashFlows, prices: ArrayLike | None = None
) -> Portfolio:
    """The long-only portfolio of least M-absolute, in years. It always exists::

        minimize    ∫ |the assets' share of value paid by t - the liability's| dt
        subject to  Σ p_j = 1,  p_j ≥ 0

    For one payment that area is ``Σ w |t - q|``, and the answer is a single bond. A stream may have
    5,000 due dates, but over a thousand are slow. Of portfolios with an equal area, it takes the
    cheapest at `prices`. Source: Nawalkha and Chambers (1996).

    >>> min_m_absolute(CashFlows.zeros([2, 6, 9]), dl.FlatCurve(0.05), 7).objective
    1.0
    """
    problem = Problem(flows, curve, liability, prices)
    flows.require_non_negative("min_m_absolute")
    if problem.is_stream:
        shares, area = _least_area(problem)
        return problem.portfolio(shares, area, "M-absolute")
    distances = problem.bonds.mean(np.abs(flows.times - problem.horizon))
    near = 0 if prices is None else TIE * distances.max()
    best = problem.cheapest(distances <= distances.min() + near)
    return problem.portfolio(1.0 * (np.arange(len(flows)) == best), distances[best], "M-absolute")


def _least_area(problem: Problem) -> tuple[Floats, float]:
    """Each interval's area lies above its tangent planes, which are added as they are broken."""
    between, count = AreaBetween(problem.bonds, problem.owed), len(problem.bonds.flows)
    program, each = LinearProgram(), np.eye(between.intervals)
    p, area = program.non_negative(count), program.non_negative(between.intervals)
    program.subject_to(fully_invested=p.total == 1)
    shares, assumed = np.full(count, 1 / count), np.full(between.intervals, -1.0)
    for turn in range(200):
        slopes, offsets = between.tangent_at(shares)
        actual = slopes @ shares + offsets
        if not (broken := actual > assumed + 2e-7).any():
            return shares, float(actual.sum())
        above_the_planes = slopes[broken] @ p - each[broken] @ area <= -offsets[broken]
        program.subject_to(**{f"above_the_planes_{turn}": above_the_planes})
        if (best := program.minimize(area.total, tiebreak=problem.price_of(p))) is None:
            break
        shares, assumed = Constraints(count).checked(best[p]), best[area]
    raise ValueError(f"min_m_absolute did not converge. {RETRY}")
