"""Optimizers refuse only what a separately written linear program cannot do either."""

import os
from functools import cache

import numpy as np
import pytest
from cases import random_curve
from scipy.optimize import linprog

import durationlib as dl
from durationlib import immunize, shifts

pytestmark = pytest.mark.filterwarnings("ignore::durationlib.immunize.LeverageWarning")
SEEDS = range(int(os.environ.get("DURATIONLIB_SEEDS", 12)))  # raise it for a long sweep
SHAPES = [shifts.parallel(0.01), shifts.short_end(0.01, 3), shifts.twist(0.01)]


def monthly(count):
    return dl.CashFlows(np.arange(1, count + 1) / 12, np.full(count, 100_000))


@cache
def treasuries(folder, settlement):
    with pytest.warns(dl.files.SetAsideWarning, match="inflation-linked"):
        table = dl.read_bonds(folder / "securityprice-2023-01-03.csv")
    curve = dl.read_curves(folder / "daily-treasury-rates-2023.csv").curve("2023-01-03")
    return dl.Bonds.from_frame(table).cash_flows(settlement), curve


def made_up_market(rng):
    """Like a government's list: bills a few days apart, many notes, and fewer long bonds."""
    bills, notes, bonds = rng.integers([1, 5, 1], [40, 120, 40])
    days = np.r_[rng.integers(1, 365, bills), rng.integers(1, 120, notes) * 30.4375]
    years = np.r_[days / 365.25, rng.integers(40, 121, bonds) / 4]
    coupons = np.r_[np.zeros(bills), rng.integers(1, 56, notes + bonds) / 800]
    return dl.CashFlows.bonds(years, coupons, names=range(years.size)), random_curve(rng)


def random_liability(rng, flows):
    count, kind = rng.integers(2, 40), rng.integers(6)
    if kind == 0:
        return dl.CashFlows(10 ** rng.uniform(-1.5, 1.55), 1e6)
    if kind == 1:  # what a few of the bonds pay: only just within reach
        return flows.combined(np.bincount(rng.integers(len(flows), size=3), minlength=len(flows)))
    times = np.arange(1, count + 1) / rng.choice([1, 4, 12]) + rng.choice([0, rng.uniform(0, 9)])
    return dl.CashFlows(times, 10 ** rng.uniform(0, 6, count) if kind == 2 else np.full(count, 1e5))


class Case:
    """One problem, with conditions worked out from the payments alone."""

    def __init__(self, flows, curve, owed, prices=None):
        self.problem, self.prices = (flows, curve, owed), prices
        self.t = np.union1d(flows.times, owed.times)
        values = np.zeros((len(flows) + 1, self.t.size))
        values[:-1, np.searchsorted(self.t, flows.times)] = flows.amounts
        values[-1, np.searchsorted(self.t, owed.times)] = owed.amounts
        self.due = self.t[values[-1] > 0]
        values *= curve.discount(self.t)
        self.shares = values / values.sum(axis=1, keepdims=True)

    def means(self, functions):
        both = np.vstack(functions) @ self.shares.T
        return both[:, :-1], both[:, -1]

    def can_meet(self, equal, at_least, long_only, cap):
        """Whether the program finds weights, short of absurd leverage, that really are right."""
        rows, targets = self.means([self.t**0, *equal, *at_least])
        sizes = np.maximum(np.abs(targets), 1e-6 * np.abs(rows).max(axis=1) + 1e-300)
        rows, targets, n = rows / sizes[:, None], targets / sizes, 1 + len(equal)
        top = cap or 100
        bounds = (0 if long_only else -top, top)
        found = linprog(0 * rows[0], -rows[n:], -targets[n:], rows[:n], targets[:n], bounds)
        if not found.success:
            return False
        misses = rows @ np.clip(found.x, *bounds) - targets
        return np.abs(misses[:n]).max() < 1e-9 and misses.min() > -1e-9

    def judge(self, solve, equal, at_least=(), long_only=True, cap=None):
        """The weights, which meet the conditions; or None, if they were rightly refused."""
        try:
            weights = solve(*self.problem, prices=self.prices).weights.to_numpy()
        except dl.Infeasible as reason:
            assert not self.can_meet(equal, at_least, long_only, cap), reason
            return None
        rows, targets = self.means([self.t**0, *equal])
        floor = 1e-11 * np.maximum(np.abs(rows).max(axis=1), np.abs(targets))
        assert (np.abs(rows @ weights - targets) <= 1e-7 * abs(rows) @ abs(weights) + floor).all()
        if len(at_least):
            rows, targets = self.means(at_least)
            assert (rows @ weights >= targets - 1e-6 * self.t[-1]).all()
        assert np.abs(weights).max() <= (cap or np.inf)
        assert weights.min() >= 0 or not long_only
        return weights

    def durations(self, order, long_only, cap=None):
        def solve(*problem, prices):
            return immunize.duration_vector(*problem, order, long_only, cap, prices)

        return self.judge(solve, [self.t**m for m in range(1, order + 1)], (), long_only, cap)

    def m_square(self, long_only=True, cap=None):
        def solve(*problem, prices):
            return immunize.min_m_square(*problem, long_only, cap, prices)

        # The liability's mean distance bends only at its due dates, but the assets' bends anywhere.
        dates = self.t[(self.due[0] <= self.t) & (self.t <= self.due[-1])]
        spread = np.abs(self.t - dates[:, None]) if long_only else [self.t**2]
        return self.judge(solve, [self.t], spread, long_only, cap)

    def m_absolute(self):
        held = immunize.min_m_absolute(*self.problem, prices=self.prices)
        below = np.cumsum(self.shares, axis=1)[:, :-1]
        assert held.weights.min() >= 0
        assert held.weights.sum() == pytest.approx(1)
        area = np.abs(held.weights.to_numpy() @ below[:-1] - below[-1]) @ np.diff(self.t)
        assert held.objective == pytest.approx(area, abs=1e-8)
        assert area <= (np.abs(below[:-1] - below[-1]) @ np.diff(self.t)).min() + 1e-5

    def cash_flows(self):
        flows, _, owed = self.problem
        cash = (flows.times <= owed.times[:, None] + 1e-9) @ flows.amounts.T
        needed = np.cumsum(owed.amounts)
        try:
            held = immunize.match_cash_flows(*self.problem, prices=self.prices)
        except dl.Infeasible:
            assert linprog(np.zeros(len(flows)), -cash, -needed).status == 2
        else:
            assert (cash @ held.units >= needed * (1 - 1e-7)).all()
            assert held.dual_prices @ owed.amounts[owed.amounts > 0] == pytest.approx(
                held.objective
            )


def try_every_optimizer(rng, flows, curve):
    curve = dl.extrapolate(curve, "as_built")  # a liability may outlast it
    prices = dl.present_value(flows, curve) * rng.uniform(0.99, 1.01, len(flows))
    case = Case(flows, curve, random_liability(rng, flows), prices if rng.integers(2) else None)
    t, cap = case.t, rng.choice([None, None, 0.2, 0.5])
    keys = np.sort(rng.choice([0.25, 1, 2, 3, 5, 7, 10, 20, 30], rng.integers(1, 7), replace=False))
    tents = [t * np.interp(t, keys, peak) for peak in np.eye(keys.size)]
    for long_only in (True, False):
        case.m_square(long_only, cap)
        for order in (1, 2, 4, rng.integers(3, 7)):
            case.durations(order, long_only, cap)
        for solve, targets, rows in [
            (immunize.key_rates, keys, tents),
            (immunize.match_shapes, SHAPES, [t * shape.spot(t) for shape in SHAPES]),
        ]:
            options = targets, long_only, cap
            case.judge(lambda *x, f=solve, y=options, **z: f(*x, *y, **z), rows, (), long_only, cap)
    case.judge(lambda *x, **z: immunize.max_convexity(*x, SHAPES[1], **z), [t * SHAPES[1].spot(t)])
    case.m_absolute()
    case.cash_flows()
    if case.due.size == 1:
        for solve in (immunize.min_deviation, immunize.match_maturity, immunize.nearest_duration):
            assert case.judge(solve, []) is not None


@pytest.mark.parametrize("seed", sorted({*SEEDS, 957}))  # in 957, one portfolio alone will do
def test_on_made_up_lists(seed):
    rng = np.random.default_rng(seed)
    try_every_optimizer(rng, *made_up_market(rng))


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 3])
def test_on_the_treasurys_list(shared_data, seed):
    settlement = ["2023-01-04", "2023-01-03"][seed % 2]
    try_every_optimizer(np.random.default_rng(seed), *treasuries(shared_data, settlement))


@pytest.mark.parametrize("settlement", ["2023-01-03", "2023-01-04"])
@pytest.mark.parametrize("months", [12, 13, 21, 24, 25, 27])
def test_short_monthly_streams_are_hedged(shared_data, settlement, months):
    case = Case(*treasuries(shared_data, settlement), monthly(months))
    assert case.m_square() is not None
    assert case.durations(4, long_only=True) is not None


@pytest.mark.parametrize("months", [6, 12, 18])
def test_long_bonds_that_are_of_no_use_do_not_spoil_the_least_squares(months):
    years, curve = np.r_[np.arange(1, 80) / 40, 5, 10, 20, 30], dl.FlatCurve(0.04)
    everything, short = (
        Case(dl.CashFlows.zeros(x), curve, monthly(months)).durations(4, long_only=True)
        for x in (years, years[:-4])
    )
    assert everything @ everything <= short @ short + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_amounts_may_span_a_factor_of_a_million(seed):
    rng = np.random.default_rng(seed)
    owed = dl.CashFlows(np.arange(1, 25), np.where(rng.random(24) < 0.2, 1e6, 1))
    case = Case(*made_up_market(rng), owed)
    case.m_absolute()
    case.cash_flows()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("long_only", "cap"), [(True, None), (True, 0.05), (False, 0.03)])
def test_the_second_solver_finds_the_same_least_squares(monkeypatch, seed, long_only, cap):
    rng = np.random.default_rng(seed)
    flows, curve = made_up_market(rng)
    owed = flows.combined(rng.uniform(0.5, 1, len(flows)) * np.exp(-flows.maturities / 9))
    cap = cap and cap * 100 / len(flows)
    first = immunize.duration_vector(flows, curve, owed, 3, long_only, cap)
    monkeypatch.setattr("durationlib.immunize._solvers.constraints.least_norm", lambda *_: None)
    second = immunize.duration_vector(flows, curve, owed, 3, long_only, cap)
    np.testing.assert_allclose(second.weights, first.weights, atol=1e-6)


@pytest.mark.parametrize("seed", [35, 42, 56])
def test_m_absolute_converges_on_the_treasurys_list_for_uneven_amounts(shared_data, seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(3, 60)
    if seed % 2:
        amounts = np.where(rng.random(count) < 0.3, 1e6, 1)
    else:
        amounts = 10 ** rng.uniform(0, 6 + seed % 3, count)
    owed = dl.CashFlows(np.arange(1, count + 1) / rng.choice([1, 2, 12]), amounts)
    Case(*treasuries(shared_data, "2023-01-04"), owed).m_absolute()
