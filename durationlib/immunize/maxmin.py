"""Hedges against the worst of all smooth shifts. They always exist."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebint
from numpy.typing import ArrayLike

from durationlib._checks import Floats, Holdings, number, positive, require, whole
from durationlib._weights import amounts_held
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.immunize._messages.warnings import UnhedgedWarning as UnhedgedWarning
from durationlib.immunize._messages.warnings import warn_unhedged
from durationlib.immunize._problem import Problem
from durationlib.immunize._solvers.modelling import LinearProgram, checked_shares
from durationlib.immunize.portfolio import Portfolio
from durationlib.shifts import Shift

SAME_DURATION = 1e-9  # years
_MOST_TERMS = 40
_POINTS_PER_TERM = 10  # between them, a shift can pass its bound by 1.3% at most
_SHORT_SALE_PENALTY = 1e-4  # years of loss for each 1 sold short. HiGHS overlooks a smaller one.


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

    The shifts are those of :func:`worst_shift`, with up to 40 `terms`, as far as the last payment
    of any bond or of the liability. The objective is W, the loss per 1 of shift, in years.

    Long plus short positions are at most `max_leverage` times the net value: 1 forbids short sales,
    and None sets no cap. With `match_duration`, duration is matched or, where the cap forbids that,
    brought as near as it allows, with an :class:`UnhedgedWarning` that says what is left. Of
    equally safe portfolios it takes the least leveraged (selling 1 short must save 0.0001 years),
    and then the cheapest at `prices`.

    Source: de Vries and Toda (2023), whose RI(1) matches duration and whose RI(0) does not.

    >>> owed = CashFlows.annuity(100, 60)
    >>> hedge = robust(CashFlows.zeros([1, 10, 20, 30]), dl.FlatCurve(0.04), owed)
    >>> round(hedge.leverage, 9), abs(round(hedge.duration_gap, 9))
    (1.0, 0.0)
    """
    problem, cap = Problem(flows, curve, liability, prices), _checked_cap(max_leverage)
    shifts = _SmoothShifts(problem, terms)
    program = LinearProgram()
    p = program.shares(held=np.zeros(len(flows)), short_sales=cap > 1)
    x = program.signed(shifts.dates)
    gap = program.signed(1, limit=0 if match_duration else np.inf)
    nearest = _nearest_duration(shifts, cap) if match_duration else 0
    program.subject_to(
        mismatch_as_bets=shifts.X @ p - shifts.g @ x == shifts.Y,
        fully_invested=p.total == 1,
        within_the_cap=p.sold_short <= (cap - 1) / 2,
        duration_matched=shifts.durations @ p - gap.total == nearest,
    )
    cost = x.size + _SHORT_SALE_PENALTY * p.sold_short
    best, shares = checked_shares(program.minimize(cost, problem.price_of(p)), p, cap, shifts.end)
    unhedged = match_duration and _is_unhedged(shifts, shares, cap)
    return problem.portfolio(shares, np.abs(best[x]).sum(), "worst loss", unhedged=unhedged)


def rebalance(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    held: Holdings | None = None,
    cost: float = 0,
    level: float = 0.005,
    shape: float = 0.01,
    max_leverage: float | None = 1,
    terms: int = 10,
    prices: ArrayLike | None = None,
) -> Portfolio:
    """From what is `held`, make only the trades whose gain in safety is worth their `cost`::

        minimize    level |D_A - D_L|  +  shape W  +  cost Σ |p_j - h_j|
        subject to  Σ p_j = 1,  Σ |p_j| ≤ max_leverage

    That sum, a share of the liability's value, is the objective. W and the last three arguments
    are those of :func:`robust`. `shape` is the size of smooth shift, as a decimal, that you would
    pay to be safe from, and `level` that of a further parallel one. Their defaults suit
    yearly reviews, and were chosen on US Treasury rates before 1986. It may leave a duration gap
    that is not worth closing. If the gap cannot be closed, it warns as :func:`robust` does.

    `held` is each bond's value on the curve, as a share of the liability's: a list in the bonds'
    order, or a Series by name that may leave out those not held. What it lacks of 1 is cash to be
    invested, and any excess is sold. `cost` is the share of each purchase and sale that is lost.

    >>> zeros, flat = CashFlows.zeros([6, 7, 8]), dl.FlatCurve(0.05)
    >>> [rebalance(zeros, flat, 7, [0.5, 0, 0.5], x).weights.round(9).tolist() for x in (0, 0.01)]
    [[0.0, 1.0, 0.0], [0.5, 0.0, 0.5]]
    """
    problem, cap = Problem(flows, curve, liability, prices), _checked_cap(max_leverage)
    now = amounts_held("held", held, flows)
    rate, level, shape = number("cost", cost), number("level", level), positive("shape", shape)
    for name, size in [("cost", rate), ("level", level), ("shape", shape)]:
        require(0 <= size <= 0.1, name, size, "be a decimal from 0 to 0.1 (0.001 is 10 bp)")
    if np.abs(now).max() > 1000:
        raise ValueError(
            f"held has a share of {np.abs(now).max():g}. Give shares of the liability's value, and "
            "not amounts: shares_held(flows, curve, liability, faces) converts them."
        )
    shifts = _SmoothShifts(problem, terms)
    program = LinearProgram()
    p = program.shares(held=now, short_sales=cap > 1)
    x, gap = program.signed(shifts.dates), program.signed(1)
    program.subject_to(
        mismatch_as_bets=shifts.X @ p - shifts.g @ x == shifts.Y,
        fully_invested=p.total == 1,
        within_the_cap=p.sold_short <= (cap - 1) / 2,
        duration_gap=shifts.durations @ p - gap.total == shifts.owed_duration,
    )
    # Divided by `shape`, the sum is in years of worst loss.
    total = level / shape * gap.size + x.size + rate / shape * p.traded
    total += _SHORT_SALE_PENALTY * p.sold_short
    best, shares = checked_shares(program.minimize(total, problem.price_of(p)), p, cap, shifts.end)
    risk = (
        level * abs(shifts.durations @ shares - shifts.owed_duration)
        + shape * np.abs(best[x]).sum()
    )
    objective, unhedged = (
        risk + rate * np.abs(shares - now).sum(),
        _is_unhedged(shifts, shares, cap),
    )
    return problem.portfolio(shares, objective, "risk and cost", unhedged=unhedged)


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
    terms: int = 10,
    end: float | None = None,
) -> WorstShift:
    """The smooth shift that most lowers the ratio of one stream of `assets` to the liability::

        maximize    W = the assets' Σ w ∫₀ᵗ g  -  the liability's Σ w ∫₀ᵗ g
        subject to  |g(u)| ≤ 1

    That is a share, whatever the two are worth. For the surplus in money, use :func:`fund_report`.

    The shift of forward rates is a polynomial with `terms` coefficients that stays within ±1 until
    year `end`, by default the last payment, and is level afterward. The bound is checked on a grid,
    and between its points can be passed by 1.3%. Source: de Vries and Toda (2023).

    >>> worst = worst_shift(CashFlows([5], [1]), dl.FlatCurve(0.05), 7)
    >>> round(worst.loss, 6), round(worst.shift.forward(6), 6)
    (2.0, -1.0)
    """
    problem = Problem(assets, curve, liability)
    if len(assets) > 1:
        raise ValueError("worst_shift takes one stream. Pass a portfolio's cash_flows.")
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


class _SmoothShifts:
    """Forward shifts that mix the first `terms` polynomials and stay within ±1 until `end`.

    ``X``, ``Y`` and ``g`` have a row for each polynomial, and ``g`` a column for each of the grid's
    ``dates``. The first polynomial is the parallel shift, whose loss is duration.
    """

    def __init__(self, problem: Problem, terms: int, end: float | None = None) -> None:
        count = whole("terms", terms)
        require(count <= _MOST_TERMS, "terms", count, f"be at most {_MOST_TERMS}")
        last = max(problem.bonds.flows.maturities.max(), problem.owed.times[-1]) or 1
        self.end = last if end is None else number("end", end)
        require(self.end >= last, "end", self.end, f"reach the last payment, in year {last:g}")
        integrals, self.g = _polynomials(count)

        def losses(t: Floats) -> Floats:
            angles = np.arccos(np.minimum(2 * t / self.end - 1, 1))
            return self.end / 2 * integrals @ np.cos(np.arange(count + 1)[:, None] * angles)

        self.X, self.Y = problem.means(losses)
        self.dates, self.durations, self.owed_duration = self.g.shape[1], self.X[0], self.Y[0]


@cache
def _polynomials(terms: int) -> tuple[np.ndarray, Floats]:
    """The first Chebyshev polynomials: their integrals' coefficients, and values on a grid."""
    angles = np.linspace(0, np.pi, _POINTS_PER_TERM * (terms - 1) + 1)
    return chebint(np.eye(terms), lbnd=-1).T, np.cos(np.outer(np.arange(terms), angles))


def _checked_cap(max_leverage: float | None) -> float:
    if max_leverage is None or max_leverage == np.inf:
        return np.inf
    cap = number("max_leverage", max_leverage)
    require(cap >= 1, "max_leverage", cap, "be 1 (no short sales) or more, or None for no cap")
    return cap


def _nearest_duration(shifts: _SmoothShifts, cap: float) -> float:
    """The longest duration comes of selling the shortest bond to buy more of the longest."""
    low, high = shifts.durations.min(), shifts.durations.max()
    stretch = (cap - 1) / 2 * (high - low) if high - low > SAME_DURATION else 0
    return float(min(max(shifts.owed_duration, low - stretch), high + stretch))


def _is_unhedged(shifts: _SmoothShifts, shares: Floats, cap: float) -> bool:
    """Whether the liability's duration is out of reach, with a warning if so."""
    nearest, wanted = _nearest_duration(shifts, cap), shifts.owed_duration
    if abs(nearest - wanted) <= SAME_DURATION:
        return False
    warn_unhedged(nearest=nearest, wanted=wanted, gap=shifts.durations @ shares - wanted, cap=cap)
    return True
