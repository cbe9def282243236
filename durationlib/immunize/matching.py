"""Strategies that need no theory of shifts: match the cash, or hold the one nearest bond."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from durationlib._checks import Floats, number
from durationlib._limits import growth
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve, decimal_rates
from durationlib.immunize._messages.advice import nothing_in_time
from durationlib.immunize._messages.infeasible import Infeasible
from durationlib.immunize._messages.warnings import warn_if_cash_saves
from durationlib.immunize._orders.requirements import CoverRequirements
from durationlib.immunize._problem import Problem
from durationlib.immunize._solvers import fast_paths
from durationlib.immunize._solvers.constraints import DUST, TOLERANCE
from durationlib.immunize._solvers.modelling import LinearProgram, Unknowns
from durationlib.immunize.portfolio import Portfolio

SAME_TIME = 1e-9  # years


def match_cash_flows(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    reinvestment: float = 0,
    prices: ArrayLike | None = None,
    cash: bool = False,
) -> CashFlowMatch:
    """The cheapest long-only portfolio whose cash is in hand by each due date::

        minimize    Σ P_j x_j + cash set aside today
        subject to  cash from the bonds + cash carried in - cash carried out = what is due,
                    on each due date,  with x_j ≥ 0 and no cash below zero

    Cash that comes early earns the continuous rate `reinvestment`; nothing is borrowed or sold.
    With `cash`, money may also be set aside today, at the same rate. Without it, a
    :class:`CashWarning` says if that would save over 1%.

    The objective is the cost, cash included, at `prices`, the market's dirty prices, or without
    them on the curve. The answer's ``cash`` is what is set aside, its ``value`` and ``weights``
    are those of the bonds, on the curve, and its ``dual_prices`` say what each due date costs.

    >>> owed = CashFlows([1, 2], [10, 110])
    >>> flows = CashFlows([1, 2], [[1, 0], [0.1, 1.1]])
    >>> match_cash_flows(flows, dl.FlatCurve(0.05), owed).units.round(9).tolist()
    [0.0, 100.0]
    """
    problem = Problem(flows, curve, liability, prices)
    flows.require_non_negative("match_cash_flows")
    deposit = float(decimal_rates("reinvestment", number("reinvestment", reinvestment)))
    match = CashFlowMatch(problem, _Cover(problem, deposit, cash))
    if not cash:
        warn_if_cash_saves(
            match.objective, CashFlowMatch(problem, _Cover(problem, deposit, cash=True)).objective
        )
    return match


class _Cover:
    """The program of :func:`match_cash_flows`, in which any cash is a last bond that pays at once.

    Money is discounted at the `deposit` rate, so that it can be carried forward one for one. What
    is ``due`` is per 1 of the liability's value, and what is ``received`` per 1 of a bond's.
    """

    def __init__(self, problem: Problem, deposit: float, cash: bool) -> None:
        bonds, self.dates = problem.bonds, problem.owed.times
        self.bonds, self.discounts = bonds, growth(-deposit * self.dates)
        self.due = problem.owed.flows.amounts * self.discounts / problem.value
        markups = np.ones(len(bonds.flows)) if problem.markups is None else problem.markups
        self.has_cash, self.markups = cash, np.append(markups, 1) if cash else markups
        self._next_due = np.searchsorted(self.dates, bonds.times - SAME_TIME)
        self._kept = growth(-deposit * bonds.times)
        in_time = bonds.flows.matrix @ (self._kept * (self._next_due == 0)) / bonds.values
        self.by_first_date = np.append(in_time, 1) if cash else in_time
        if not self.by_first_date.any():
            raise nothing_in_time(problem)

    @cached_property
    def received(self) -> sparse.csc_matrix:
        """By due date and bond, the cash that has come since the due date before."""
        row, column, amount = self.bonds.flows.payments
        useful = self._next_due[column] < self.dates.size
        row, column = row[useful], column[useful]
        paid = amount[useful] * self._kept[column] / self.bonds.values[row]
        shape = self.dates.size, len(self.bonds.flows)
        from_bonds = sparse.csc_matrix((paid, (self._next_due[column], row)), shape)
        from_cash = sparse.eye(self.dates.size, 1)
        return sparse.hstack([from_bonds, from_cash], "csc") if self.has_cash else from_bonds

    def program(self) -> tuple[LinearProgram, Unknowns]:
        program, dates = LinearProgram(), self.dates.size
        x, balance = program.non_negative(self.markups.size), program.non_negative(dates)
        carried_in = sparse.eye(dates, k=-1, format="csc") @ balance
        carried_out = sparse.eye(dates, format="csc") @ balance
        program.subject_to(
            each_date_is_met=self.received @ x + carried_in - carried_out == self.due
        )
        return program, x

    def cheapest(self) -> Floats:
        """What to spend on each bond, on the curve, per 1 of the liability's value."""
        spent = np.zeros(self.markups.size)
        if self.dates.size == 1:  # fast path: buy the bond that pays most in time for its price
            bond = fast_paths.lowest_point(-self.by_first_date / self.markups)
            if bond is not None:
                spent[bond] = self.due[0] / self.by_first_date[bond]
                return spent
        program, x = self.program()
        if (best := program.minimize(self.markups @ x)) is not None:
            spent = np.where(best[x] < DUST, 0, best[x])
        if np.cumsum(self.received @ spent - self.due).min() < -TOLERANCE:
            raise Infeasible(
                "No portfolio was found that covers every due date. Add shorter bonds."
            )
        return spent


class CashFlowMatch(Portfolio):
    """The portfolio that :func:`match_cash_flows` chose, which can also price each due date.

    ``cash`` is the money set aside today. ``cash_flows`` has it as a payment at time 0.
    """

    def __init__(self, problem: Problem, cover: _Cover) -> None:
        spent = cover.cheapest() * problem.value
        count = len(problem.bonds.flows)
        on_bonds, self.cash = spent[:count], float(spent[count:].sum())
        super().__init__(
            problem.bonds,
            shares=on_bonds / (on_bonds.sum() or 1),
            value=on_bonds.sum(),
            objective=float(spent @ cover.markups),
            goal="cost",
            prices=problem.prices,
            owed=problem.owed,
        )
        self._cover, self._due = cover, cover.due * problem.value

    def _requirements(self) -> CoverRequirements:
        received = np.cumsum(self._cover.received.toarray(), axis=0)
        return CoverRequirements(
            received=received[:, : self._shares.size],
            due=np.cumsum(self._due) / (self.value + self.cash),
            markups=self._cover.markups[: self._shares.size],
            cash=self.cash / (self.value + self.cash),
        )

    @cached_property
    def dual_prices(self) -> pd.Series:
        """The extra cost today of owing 1 more on each due date, by that date in years.

        These are the discount factors that the match implies. They value the liability at the
        match's cost, and no bond above its price. Where a bond happens to cover several dates
        exactly, owing 1 more costs more than owing 1 less saves, and the price lies between them.

        >>> flows, owed = CashFlows.zeros([1, 3]), CashFlows([1, 2, 3], [100, 100, 100])
        >>> hedge = match_cash_flows(flows, dl.FlatCurve(0.05), owed, prices=[0.95, 0.86])
        >>> hedge.dual_prices.round(9).to_dict()
        {1.0: 0.95, 2.0: 0.95, 3.0: 0.86}
        """
        program, x = self._cover.program()
        prices = program.dual_prices(self._cover.markups @ x) * self._cover.discounts
        return pd.Series(prices, pd.Index(self._cover.dates, name="time"), name="dual_price")


def _nearest(problem: Problem, years: Floats) -> Portfolio:
    gaps = np.abs(years - problem.horizon)
    first = problem.cheapest(gaps <= gaps.min() + SAME_TIME)
    shares = 1.0 * (np.arange(gaps.size) == first)
    return problem.portfolio(shares, gaps[first], "years from the horizon")


def match_maturity(
    flows: CashFlows, curve: Curve, liability: float | CashFlows, prices: ArrayLike | None = None
) -> Portfolio:
    """The one bond of least ``|maturity - q|``, which is the objective, in years.

    Of several equally near it takes the cheapest for its value at `prices`; without them the first
    offered, so that a back-test buys one bond and keeps it.

    >>> match_maturity(CashFlows.bonds([2, 7, 10], 0.05), dl.FlatCurve(0.05), 7).weights.tolist()
    [0.0, 1.0, 0.0]
    """
    problem = Problem(flows, curve, liability, prices)
    problem.require_one_payment("match_maturity")
    return _nearest(problem, flows.maturities)


def nearest_duration(
    flows: CashFlows, curve: Curve, liability: float | CashFlows, prices: ArrayLike | None = None
) -> Portfolio:
    """The one bond of least ``|D_j - q|``, where q is the liability's duration, in years.

    That gap is the objective. Where no long-only portfolio can match duration, none comes nearer.
    Of several equally near it takes the cheapest for its value at `prices`, or else the first.

    >>> nearest_duration(CashFlows.zeros([2, 7, 10]), dl.FlatCurve(0.05), 14).weights.tolist()
    [0.0, 0.0, 1.0]
    """
    problem = Problem(flows, curve, liability, prices)
    return _nearest(problem, problem.durations)
