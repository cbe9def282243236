"""The most evenly spread portfolio that matches the liability's sensitivities."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from durationlib._checks import Floats, increasing
from durationlib._limits import bounded_order, require_room
from durationlib._weights import key_rate_exposures
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.immunize._messages.advice import OTHER_BONDS, mend, mend_order
from durationlib.immunize._problem import Problem
from durationlib.immunize._solvers.constraints import DURATION, Condition, Constraints
from durationlib.immunize.portfolio import Portfolio
from durationlib.shifts import Shift, checked

# Kept for programs that import it. Messages now take their advice from `mend`.
REACH_DURATION = "Add a longer or shorter bond, or use min_deviation, which needs no exact match."
SPREAD = "sum of squared weights"
MAX_CONDITIONS = 1_000  # key tenors, or shapes
_Advice = str | Callable[[int], str]


def duration_vector(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    order: int = 1,
    long_only: bool = False,
    max_weight: float | None = None,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """Match D(1) to D(`order`) with the least sum of squared weights, which is the objective::

        minimize    Σ p_j²
        subject to  Σ p_j D_j(m) = D(m) of the liability, for m = 1 to order,  Σ p_j = 1

    This is the most evenly spread portfolio with those durations. `order` is at most 100.
    `max_weight` caps the size of long and short positions alike.

    Only identical bonds, whose payments are in proportion, count as a tie. Without `prices` they
    share their weight equally. With `prices` it all goes to the cheapest (a short position, to the
    dearest), and to the next only past `max_weight`. The portfolio's cash flows stay the same.

    Source: Lacey and Nawalkha (1990), programs 33 (order 1), 36 (order 2) and 37.

    >>> flows = CashFlows.zeros([1, 2, 3])
    >>> duration_vector(flows, dl.FlatCurve(0.05), 4, order=2).weights.round(9).tolist()
    [1.0, -3.0, 3.0]
    """
    order = bounded_order("order", order)
    problem = Problem(flows, curve, liability, prices)

    def solve(order: int, long_only: bool, advice: _Advice = "") -> tuple[Floats, Constraints]:
        m = np.arange(1, order + 1)
        phrases = [DURATION, *(f"D({k}) = {{}}" for k in m[1:])]
        durations_matched = problem.matching(lambda t: t ** m[:, None], *phrases)
        constraints = Constraints(
            len(flows), durations_matched, advice=advice, long_only=long_only, max_weight=max_weight
        )
        return constraints.minimize_squares(_well_scaled(problem, order)), constraints

    advice = partial(
        mend_order, problem, solve=solve, order=order, long_only=long_only, max_weight=max_weight
    )
    return _spread_portfolio(problem, *solve(order, long_only, advice))


def _well_scaled(problem: Problem, order: int) -> Condition:
    """Powers of t are nearly parallel. Chebyshev's polynomials state the same conditions."""
    end = max(problem.bonds.times[-1], problem.owed.times[-1]) or 1
    degrees = np.arange(order + 1)[:, None]
    return problem.matching(lambda t: np.cos(degrees * np.arccos(2 * t / end - 1)))


def key_rates(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    tenors: ArrayLike,
    long_only: bool = False,
    max_weight: float | None = None,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """Match the key-rate duration at each of `tenors`, with the least sum of squared weights::

        minimize    Σ p_j²
        subject to  Σ p_j K_nj = K_n of the liability, for each tenor n,  Σ p_j = 1

    Give up to 1,000 tenors, in years. `max_weight` and `prices` work as in
    :func:`duration_vector`.

    >>> flows = CashFlows.zeros([2, 5, 7, 10])
    >>> key_rates(flows, dl.FlatCurve(0.05), 7, [2, 5, 10]).to_frame().index.tolist()
    ['7y zero']
    """
    keys = increasing("tenors", tenors)
    _require_few("tenors", keys.size)
    problem = Problem(flows, curve, liability, prices)
    change = "use fewer tenors, add zero-coupon bonds that mature on the liability's due dates"
    phrases = [f"a {key:g}-year key-rate duration of {{}}" for key in keys]
    key_rates_matched = problem.matching(lambda t: key_rate_exposures(keys, t), *phrases)
    constraints = Constraints(
        len(flows),
        key_rates_matched,
        advice=lambda _: mend(problem, change, max_weight),
        long_only=long_only,
        max_weight=max_weight,
        yardstick=problem.horizon,
    )
    return _spread_portfolio(problem, constraints.minimize_squares(), constraints)


def match_shapes(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    shapes: Sequence[Shift] | Mapping[Any, Shift],
    long_only: bool = False,
    max_weight: float | None = None,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """Match the exposure to each of several shifts, with the least sum of squared weights::

        minimize    Σ p_j²
        subject to  Σ p_j (bond j's exposure to a_n) = the liability's, for each n,  Σ p_j = 1

    The exposure to a spot shift ``a(t)`` is the present-value mean of ``t a(t)``: the share of
    value that it takes away, to first order. Any mix of the `shapes` is then hedged to first order,
    and their sizes do not matter. Give a list, or a dict by name, of up to 1,000. `max_weight` and
    `prices` work as in :func:`duration_vector`.

    This is the dedicated duration of Zaremba (2017), for several shapes at once. It is not divided
    by ``a(horizon)``, which may therefore be zero.

    >>> shapes = {"level": dl.shifts.parallel(0.01), "twist": dl.shifts.twist(0.01, pivot=4)}
    >>> hedge = match_shapes(CashFlows.zeros([1, 2, 3]), dl.FlatCurve(0.05), 4, shapes)
    >>> hedge.weights.round(9).tolist()
    [1.0, -3.0, 3.0]
    """
    named = _by_name(shapes)
    problem = Problem(flows, curve, liability, prices)
    dates = problem.bonds.times.size + problem.owed.times.size
    require_room(len(named) * dates, "exposures", "Use fewer shapes.")
    # Braces in a name must not be taken for the place of the target.
    labels = [repr(name).replace("{", "{{").replace("}", "}}") for name in named]
    exposures_matched = problem.matching(
        lambda t: np.array([t * a.spot(t) for a in named.values()]),
        *(f"an exposure of {{}} to shape {label}" for label in labels),
    )
    constraints = Constraints(
        len(flows),
        exposures_matched,
        advice=lambda _: mend(problem, OTHER_BONDS, max_weight),
        long_only=long_only,
        max_weight=max_weight,
    )
    return _spread_portfolio(problem, constraints.minimize_squares(), constraints)


def _by_name(shapes: Any) -> dict[Any, Shift]:
    if not isinstance(shapes, Collection) or not len(shapes):
        raise ValueError("shapes must be a list or a dict of one or more Shifts.")
    _require_few("shapes", len(shapes))
    pairs = shapes.items() if isinstance(shapes, Mapping) else enumerate(shapes, 1)
    return {name: checked(shape) for name, shape in pairs}


def _require_few(name: str, count: int) -> None:
    if count > MAX_CONDITIONS:
        raise ValueError(f"There are {count:,} {name}, and the limit is {MAX_CONDITIONS:,}.")


def _spread_portfolio(problem: Problem, shares: Floats, constraints: Constraints) -> Portfolio:
    shares = problem.onto_cheaper_twins(shares, constraints.upper)
    return problem.portfolio(shares, shares @ shares, SPREAD, constraints)
