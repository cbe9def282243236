"""Hedges against the worst shift: buying one, keeping one, and finding that shift."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebint, chebvander
from numpy.typing import ArrayLike
from scipy.linalg import orth

from durationlib._checks import Floats, Holdings, non_negative, number, positive, require, whole
from durationlib._limits import leverage_cap
from durationlib._weights import amounts_held, any_shape_loss, one_each, paid_ahead
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.immunize._messages.advice import is_unhedged
from durationlib.immunize._messages.warnings import UnhedgedWarning as UnhedgedWarning
from durationlib.immunize._messages.warnings import warn_if_less_safe
from durationlib.immunize._problem import SAME_DURATION as SAME_DURATION
from durationlib.immunize._problem import Problem
from durationlib.immunize._solvers.constraints import DURATION, Constraints
from durationlib.immunize._solvers.cuts import loss_under_any_shape
from durationlib.immunize._solvers.modelling import (
    SHORT_SALE_PENALTY,
    LinearProgram,
    checked_shares,
)
from durationlib.immunize.portfolio import WORST_LOSS, Portfolio
from durationlib.shifts import Shift

_MORE = "Add bonds of other maturities, or lower the order."
_SLIGHTLY = 1e-4  # the weight on a loss that is not worth trading for. It settles ties.
_ROUNDING = 1e-10  # years
_MOST_TERMS = 40
_POINTS_PER_TERM = 10  # between them, a shift can pass its bound by 1.3% at most


def robust(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    max_leverage: float | None = 1,
    terms: int = 10,
    match_duration: bool = True,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """The portfolio whose worst loss, over all smooth shifts of one size, is least::

        minimize    W = Σ |x_n|
        subject to  Σ X_ij p_j - Y_i = Σ g_i(u_n) x_n,  for each polynomial g_i
                    Σ p_j = 1,  Σ |p_j| ≤ max_leverage,  Σ p_j D_j = D of the liability

    ``X_ij`` is bond j's loss when forward rates shift by ``g_i``, and ``Y_i`` the liability's. The
    mismatch then behaves like bets ``x_n`` on the forward rates at a grid of dates ``u_n``.

    The objective is W, the loss per 1 of shift, in years, as :func:`worst_shift` finds it with the
    same `terms` (up to 40). The polynomials reach to the last payment that is held or owed, so the
    program is solved again without the bonds beyond that, until none is left to drop. The answer is
    the best for its own range, and not over all ranges. A shift that is not smooth can cost much
    more than W: see the answer's ``any_shape_loss``.

    Long plus short positions are at most `max_leverage` times the net value: 1 forbids short sales,
    and None sets no cap. With `match_duration`, duration is matched or, where the cap forbids that,
    brought as near as it allows, with an :class:`UnhedgedWarning` that says what is left. Of
    equally safe portfolios it takes the least leveraged (selling 1 short must save 0.0001 years),
    and then the cheapest at `prices`.

    Source: de Vries and Toda (2023), whose RI(1) matches duration and whose RI(0) does not. Their
    revision of 2025 is :func:`robust_least_squares`.

    >>> owed = CashFlows.annuity(100, 60)
    >>> hedge = robust(CashFlows.zeros([1, 10, 20, 30]), dl.FlatCurve(0.04), owed)
    >>> round(hedge.leverage, 9), abs(round(hedge.duration_gap, 9))
    (1.0, 0.0)
    """
    problem, cap = Problem(flows, curve, liability, prices), leverage_cap(max_leverage)
    duration = problem.nearest_duration(cap) if match_duration else None
    p, worst_loss = _least_worst_loss(problem, cap, terms, duration)
    unhedged = match_duration and is_unhedged(problem, p, cap)
    return problem.portfolio(p, worst_loss, WORST_LOSS, unhedged=unhedged)


def _least_worst_loss(
    problem: Problem, cap: float, terms: int, duration: float | None
) -> tuple[Floats, float]:
    maturities = problem.bonds.flows.maturities
    shares = np.ones(maturities.size)
    while True:
        end = max(maturities[shares != 0].max(), problem.owed.times[-1])
        shifts, offered = _SmoothShifts(problem, terms, end), maturities <= end
        X, Y, g = shifts.X[:, offered], shifts.Y, shifts.g

        program = LinearProgram()
        p = program.shares(held=np.zeros(offered.sum()), short_sales=cap > 1)
        x = program.signed(shifts.dates)
        program.subject_to(
            mismatch_as_bets=X @ p - g @ x == Y,
            fully_invested=p.total == 1,
            within_the_cap=p.sold_short <= (cap - 1) / 2,
        )
        if duration is not None:
            program.subject_to(duration_matched=problem.durations[offered] @ p == duration)
        price = None if problem.markups is None else problem.markups[offered] @ p
        best = program.minimize(x.size + SHORT_SALE_PENALTY * p.sold_short, tiebreak=price)

        shares = np.zeros(maturities.size)
        best, shares[offered] = checked_shares(best, p, cap, years=end or 1)
        if max(maturities[shares != 0].max(), problem.owed.times[-1]) == end:
            return shares, float(np.abs(best[x]).sum())


def robust_least_squares(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    order: int = 2,
    terms: int = 10,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """The least worst loss when a shift's size is its root mean square. Short sales have no cap::

        minimize    the greatest loss under a spot shift a(t) with a mean of a(t)² of at most 1
        subject to  Σ p_j D_j(m) = D(m) of the liability, for m = 1 to order,  Σ p_j = 1

    The shift is a polynomial of `terms` coefficients, and the mean is over the dates on which a
    bond or the liability pays. The objective is that loss, in years. Of equally safe portfolios it
    takes the most evenly spread, and `prices` work as in :func:`duration_vector`.

    It is meant for a few bonds. With more bonds than terms it brings the loss to zero, at whatever
    leverage that takes.

    Source: de Vries and Toda (2025), eq. 4.5. This is their RI(`order`): RI(0) matches value alone,
    RI(1) duration too, and RI(2) convexity as well.

    >>> zeros, owed = CashFlows.zeros([1, 2, 5, 10, 30]), CashFlows.annuity(1, 50, 12)
    >>> round(robust_least_squares(zeros, dl.FlatCurve(0.05), owed).leverage, 2)
    3.49
    """
    require(whole("order", order, least=0) <= 2, "order", order, "be 0, 1 or 2")
    problem, m = Problem(flows, curve, liability, prices), np.arange(1, int(order) + 1)
    phrases = [DURATION, "a convexity of {}"][: m.size]
    durations_matched = [problem.matching(lambda t: t ** m[:, None], *phrases)] if m.size else []
    constraints = Constraints(len(flows), *durations_matched, advice=_MORE, long_only=False)

    # Against shapes that are orthonormal over the dates, the worst loss is the mismatch's length.
    dates = np.union1d(flows.times[flows.payments.column], problem.owed.times)
    polynomials = chebvander(2 * dates / (dates[-1] or 1) - 1, _term_count(terms) - 1)
    shapes = np.sqrt(dates.size) * orth(polynomials).T
    X, Y = problem.means(lambda t: t * np.array([np.interp(t, dates, a) for a in shapes]))
    p = problem.onto_cheaper_twins(constraints.minimize_squares_of(X, Y), cap=np.inf)
    return problem.portfolio(p, float(np.linalg.norm(X @ p - Y)), WORST_LOSS, constraints)


def rebalance(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    held: Holdings | None = None,
    cost: ArrayLike = 0,
    level: float = 0.005,
    shape: float = 0.01,
    max_leverage: float | None = 1,
    terms: int = 10,
    prices: ArrayLike | None = None,
    band: float = 0.25,
) -> Portfolio:
    """From what is `held`, make the trades that a hedge needs, and those worth their `cost`::

        minimize    level |D_A - D_L|  +  shape max(M - M_fresh - band, 0)  +  Σ cost_j |p_j - h_j|
        subject to  |D_A - D_L| ≤ band,  M ≤ M_held,  Σ p_j = 1,  Σ |p_j| ≤ max_leverage

    M is the portfolio's ``any_shape_loss``, in years. ``M_fresh`` is that of :func:`robust` today,
    with this `max_leverage` and these `terms`, and ``M_held`` that of the bonds now held. So:

    - A matched hedge whose M is within `band` years of a fresh one's is left alone, unless trading
      is free. New cash goes where it lowers M most.
    - The duration gap ends within `band` years. If no portfolio can do that, it comes as near as
      any can. A gap that cannot be closed brings the warning of :func:`robust`.
    - M does not rise. The exception is a fund outside the band, or over the cap on leverage, that
      cannot otherwise get back. M then rises as little as it can, with an :class:`UnhedgedWarning`.

    With over 2,000 payment dates, the program measures M on fewer, and it can rise a little.

    `level` is the size of parallel shift that you would pay to be safe from, and `shape` that of a
    shift of any shape, as decimals. The objective is the sum above, a share of the liability.

    `held` is each bond's value on the curve, as a share of the liability's: a list in the bonds'
    order, or a Series by name that may leave out those not held. What it lacks of 1 is cash to be
    invested, and any excess is sold. `cost` is the share of each purchase and sale that is lost:
    one number, or one for each bond. A fund that is short of money, and will get no more, should
    give shares of its own value, and then order with a ``budget``.

    >>> zeros, flat = CashFlows.zeros([6, 7, 8]), dl.FlatCurve(0.05)
    >>> [rebalance(zeros, flat, 7, [0.5, 0, 0.5], x).weights.round(9).tolist() for x in (0, 0.01)]
    [[0.0, 1.0, 0.0], [0.5, 0.0, 0.5]]
    """
    problem, cap = Problem(flows, curve, liability, prices), leverage_cap(max_leverage)
    h, costs = _checked_shares_held(held, flows), one_each("cost", cost, flows)
    level, shape, band = number("level", level), positive("shape", shape), number("band", band)
    rule = "be a decimal from 0 to 0.1 (0.001 is 10 bp)"
    for name, size in [("cost", cost), ("level", level), ("shape", shape)]:
        require(non_negative(name, size) <= 0.1, name, size, rule)
    require(band >= 0, "band", band, "be zero or more years")

    def loss_of(shares: Floats) -> float:
        return any_shape_loss(problem.bonds, shares, problem.owed)

    nearest, years = problem.nearest_duration(cap), flows.times[-1] + problem.owed.times[-1]
    fresh, _ = _least_worst_loss(problem, cap, terms, nearest)
    m_fresh, m_held = loss_of(fresh), loss_of(h / h.sum()) if h.sum() > 0 else np.inf

    program = LinearProgram()
    p = program.shares(held=h, short_sales=cap > 1)
    gap = program.signed(1, limit=max(band, abs(nearest - problem.horizon)))
    m = loss_under_any_shape(program, p, problem.bonds, problem.owed)
    excess = program.non_negative(1)
    program.subject_to(
        fully_invested=p.total == 1,
        within_the_cap=p.sold_short <= (cap - 1) / 2,
        duration_gap=problem.durations @ p - gap.total == problem.horizon,
        excess_over_fresh=m - excess.total <= m_fresh + band,
    )
    total = level * gap.size + shape * excess.total + p.traded(costs)
    tiebreaks = shape * (_SLIGHTLY * m + SHORT_SALE_PENALTY * p.sold_short)
    program.subject_to(no_less_safe=m <= m_held + _ROUNDING)
    if not (best := program.minimize(total + tiebreaks, problem.price_of(p))):
        program.subject_to(no_less_safe=m <= np.inf)
        _, safest = checked_shares(program.minimize(m), p, cap, years)
        program.subject_to(no_less_safe=m <= loss_of(safest) + 1e-8)
        best = program.minimize(total + tiebreaks, problem.price_of(p))

    _, shares = checked_shares(best, p, cap, years)
    objective = level * abs(problem.durations @ shares - problem.horizon) + costs @ abs(shares - h)
    objective += shape * max(loss_of(shares) - m_fresh - band, 0)
    warn_if_less_safe(before=m_held, after=loss_of(shares))
    unhedged = is_unhedged(problem, shares, cap)
    return problem.portfolio(shares, objective, "risk and cost", unhedged=unhedged)


def _checked_shares_held(held: Holdings | None, flows: CashFlows) -> Floats:
    shares = amounts_held("held", held, flows)
    if np.abs(shares).max() > 1000:
        raise ValueError(
            f"held has a share of {np.abs(shares).max():g}. Give shares of the liability's value, "
            "and not amounts: shares_held(flows, curve, liability, faces) converts them."
        )
    return shares


def shares_held(
    flows: CashFlows, curve: Curve, liability: CashFlows, faces: Holdings
) -> float | pd.Series:
    """The face amounts that a fund holds, as the ``held`` that :func:`rebalance` takes.

    `faces` is a list in the bonds' order, or a Series by name that may leave out those not held.

    >>> zeros, owed = CashFlows.zeros([2, 9]), CashFlows([7], [80])
    >>> shares_held(zeros, dl.FlatCurve(0), owed, [20, 0]).tolist()
    [0.25, 0.0]
    """
    if not isinstance(liability, CashFlows):
        raise ValueError("Give the liability in money, such as CashFlows([7], [1_000_000]).")
    problem = Problem(flows, curve, liability)
    if flows.face is None:
        raise ValueError("These flows have no face amount. Build them with face=, such as 100.")
    values = amounts_held("faces", faces, flows) / flows.face * problem.bonds.values
    return flows.labelled(values / problem.value, "held")


class WorstShift(NamedTuple):
    """A shift of size 1, and the share of value that it loses to first order, per 1 of size."""

    shift: Shift
    loss: float


def worst_shift(
    assets: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    terms: int | None = 10,
    end: float | None = None,
) -> WorstShift:
    """The smooth shift that most lowers the ratio of one stream of `assets` to the liability::

        maximize    W = the assets' Σ w ∫₀ᵗ g  -  the liability's Σ w ∫₀ᵗ g
        subject to  |g(u)| ≤ 1

    That is a share, whatever the two are worth. For the surplus in money, use :func:`fund_report`.

    The shift of forward rates is a polynomial with `terms` coefficients that stays within ±1 until
    year `end`, by default the last payment, and is level afterward. The bound is checked on a grid,
    and between its points can be passed by 1.3%. With ``terms=None`` it may have any shape, and the
    loss is a portfolio's ``any_shape_loss``. Source: de Vries and Toda (2023).

    >>> worst = worst_shift(CashFlows([5], [1]), dl.FlatCurve(0.05), 7)
    >>> round(worst.loss, 6), round(worst.shift.forward(6), 6)
    (2.0, -1.0)
    """
    problem = Problem(assets, curve, liability)
    if len(assets) > 1:
        raise ValueError("worst_shift takes one stream. Pass a portfolio's cash_flows.")
    if terms is None:
        return _worst_of_any_shape(problem)
    last = max(assets.maturities.max(), problem.owed.times[-1])
    end = last if end is None else number("end", end)
    require(end >= last, "end", end, f"reach the last payment, in year {last:g}")
    shifts = _SmoothShifts(problem, terms, end)
    program, mismatch = LinearProgram(), shifts.X[:, 0] - shifts.Y
    x = program.signed(shifts.dates)
    program.subject_to(mismatch_as_bets=shifts.g @ x == mismatch)
    # The dual of the smallest list of bets is the opponent's own program.
    coefficients = program.dual_prices(x.size)
    forward = Chebyshev(coefficients, [0, shifts.end])
    integral = forward.integ(lbnd=0)

    def spot(t: Floats) -> Floats:
        late = np.maximum(t, 1e-6)
        inside = np.minimum(late, shifts.end)
        return (integral(inside) + (late - inside) * forward(inside)) / late

    shift = Shift(spot, lambda t: forward(np.minimum(t, shifts.end)))
    return WorstShift(shift, loss=max(float(coefficients @ mismatch), 0.0))


def _worst_of_any_shape(problem: Problem) -> WorstShift:
    """Forward rates fall wherever the assets have been paid first, and rise where they lag."""
    dates, ahead = paid_ahead(problem.bonds, np.ones(1), problem.owed)
    moves, widths = -np.sign(ahead), np.diff(dates)
    integrals, moves = np.append(0, np.cumsum(moves * widths)), np.append(moves, 0)

    def forward(t: Floats) -> Floats:
        return moves[np.searchsorted(dates, t, side="right") - 1]

    def spot(t: Floats) -> Floats:
        return np.where(t > 0, np.interp(t, dates, integrals) / np.maximum(t, 1e-100), moves[0])

    return WorstShift(Shift(spot, forward), loss=float(np.abs(ahead) @ widths))


class _SmoothShifts:
    """Forward shifts that mix the first `terms` polynomials and stay within ±1 until `end`.

    ``X``, ``Y`` and ``g`` have a row for each polynomial, and ``g`` a column for each of the grid's
    ``dates``.
    """

    def __init__(self, problem: Problem, terms: int, end: float) -> None:
        count, self.end = _term_count(terms), end or 1
        integrals, self.g = _polynomials(count)

        def losses(t: Floats) -> Floats:
            angles = np.arccos(np.minimum(2 * t / self.end - 1, 1))
            return self.end / 2 * integrals @ np.cos(np.arange(count + 1)[:, None] * angles)

        self.X, self.Y = problem.means(losses)
        self.dates = self.g.shape[1]


@cache
def _polynomials(terms: int) -> tuple[np.ndarray, Floats]:
    """The first Chebyshev polynomials: their integrals' coefficients, and values on a grid."""
    angles = np.linspace(0, np.pi, _POINTS_PER_TERM * (terms - 1) + 1)
    return chebint(np.eye(terms), lbnd=-1).T, np.cos(np.outer(np.arange(terms), angles))


def _term_count(terms: int) -> int:
    count = whole("terms", terms)
    require(count <= _MOST_TERMS, "terms", count, f"be at most {_MOST_TERMS}")
    return count
