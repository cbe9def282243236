"""What rebalance promises, with its default settings, on made-up lists and a real one."""

import os

import numpy as np
import pytest
from cases import random_bonds, random_curve, treasuries
from recording import recorded

import durationlib as dl
from durationlib import immunize

BAND = 0.25
SEEDS = range(int(os.environ.get("DURATIONLIB_SEEDS", 12)))  # raise it for a long sweep


class Case:
    def __init__(self, seed, folder):
        self.rng = rng = np.random.default_rng(seed)
        if folder:
            flows, curve = treasuries(folder)
            self.flows = flows[rng.random(len(flows)) < rng.choice([0.03, 0.2, 1])]
        else:
            self.flows, curve = random_bonds(rng, rng.integers(2, 25)), random_curve(rng)
        self.curve, count = dl.extrapolate(curve, "as_built"), rng.integers(2, 12)
        self.owed = [
            dl.CashFlows([rng.uniform(0.5, 20)], [1e6]),
            dl.CashFlows.annuity(1e5, rng.integers(2, 61), rng.choice([1, 4])),
            dl.CashFlows(rng.uniform(0.5, 30, count), rng.lognormal(10, 1, count)),
        ][seed % 3]
        self.cost = rng.choice([1, 2, 5, 10, 25]) / 1e4
        self.durations = dl.duration(self.flows, self.curve).to_numpy()
        self.target = dl.duration(self.owed, self.curve)
        self.least_gap = abs(
            np.clip(self.target, self.durations.min(), self.durations.max()) - self.target
        )

    def solve(self, optimizer, *arguments):
        with recorded(immunize.UnhedgedWarning) as caught:
            hedge = optimizer(self.flows, self.curve, self.owed, *arguments)
        warns = self.least_gap > 1e-9 and optimizer in (immunize.robust, immunize.rebalance)
        self.was_warned = any("any shape rises" in str(x.message) for x in caught)
        assert len(caught) == int(warns) + self.was_warned
        return hedge.weights.to_numpy()

    def rebalanced(self, held):
        return self.solve(immunize.rebalance, held, self.cost)

    def gap(self, shares):
        return abs(shares @ self.durations - self.target)

    def loss(self, shares):
        """Under shifts of any shape: the area between the two sides' shares of value paid."""
        worth = dl.present_value(self.flows, self.curve).to_numpy()
        assets = self.flows.combined(shares / worth)
        net = dl.value_weights(assets, self.curve).sub(
            dl.value_weights(self.owed, self.curve), fill_value=0
        )
        return np.abs(net.cumsum().to_numpy()[:-1]) @ np.diff(net.index)

    def any_fund(self):
        picked = self.rng.random(len(self.flows)) < 4 / len(self.flows)
        picked[self.rng.integers(picked.size)] = True
        sizes = picked * self.rng.random(picked.size)
        return sizes / sizes.sum()


@pytest.fixture(params=[(kind, seed) for kind in ("made up", "real") for seed in SEEDS], ids=str)
def case(request):
    kind, seed = request.param
    return Case(seed, request.getfixturevalue("shared_data") if kind == "real" else None)


def test_a_fresh_hedge_is_left_alone(case):
    for fresh in (case.solve(immunize.robust), case.rebalanced(None)):
        assert np.abs(case.rebalanced(fresh) - fresh).sum() < 1e-6


def test_a_little_cash_brings_little_trading(case):
    held = 0.999 * case.solve(immunize.robust)
    assert np.abs(case.rebalanced(held) - held).sum() < 0.02


def test_the_gap_ends_within_the_band_or_as_near_as_it_can(case):
    for held in (case.any_fund(), case.rng.uniform(0.7, 1.2) * case.any_fund()):
        after = case.rebalanced(held)
        assert after.min() >= 0 and after.sum() == pytest.approx(1)
        assert case.gap(after) <= max(BAND, case.least_gap) + 1e-7


def test_a_fund_never_ends_less_safe_unless_the_band_demands_it(case):
    fresh, safest = case.solve(immunize.robust), case.solve(immunize.min_m_absolute)
    mixed = 0.9 * case.rebalanced(None) + 0.1 * case.any_fund()
    for held in (safest, mixed, case.any_fund()):
        outside = case.gap(held) > max(BAND, case.least_gap)
        ceiling = max(case.loss(held), outside * case.loss(fresh))
        for invested in (1, 0.95):
            after = case.loss(case.rebalanced(invested * held))
            assert after <= ceiling + 1e-7
            assert case.was_warned == (after > case.loss(held) + 0.01)


def test_a_pensions_first_hedge_is_not_undone():
    curve, owed = dl.FlatCurve(0.04, compounding=1), dl.CashFlows.annuity(1e6, 60)
    zeros = dl.CashFlows.zeros([1, 2, 5, 10, 20, 30])
    first = immunize.robust(zeros, curve, owed)
    kept = immunize.rebalance(zeros, curve, owed, first.weights, cost=0.0025)
    np.testing.assert_allclose(kept.weights, first.weights, atol=1e-9)


def test_giving_up_short_sales_that_made_a_fund_safer_brings_a_warning():
    bonds, flat = dl.CashFlows.bonds([7, 7, 12], [0.02, 0.1, 0.04]), dl.FlatCurve(0.04)
    held = immunize.robust(bonds, flat, 7, max_leverage=2).weights
    with pytest.warns(immunize.UnhedgedWarning, match="any shape rises.*max_leverage"):
        immunize.rebalance(bonds, flat, 7, held, 0.0002)
    kept = immunize.rebalance(bonds, flat, 7, held, 0.0002, max_leverage=2)
    np.testing.assert_allclose(kept.weights, held, atol=1e-9)


def test_a_trade_is_made_just_when_it_pays():
    # Moving a share from the pair to the seven-year zero saves 1% of it, and trades it twice.
    zeros, flat = dl.CashFlows.zeros([6, 7, 8]), dl.FlatCurve(0.04)
    for cost, bought in [(0.0049, 1 - BAND), (0.0051, 0)]:
        hedge = immunize.rebalance(zeros, flat, 7, [0.5, 0, 0.5], cost)
        assert hedge.weights["7y zero"] == pytest.approx(bought)


def test_each_bond_may_have_its_own_cost():
    twins = dl.CashFlows.zeros([7, 7], names=["liquid", "not"])
    hedge = immunize.rebalance(twins, dl.FlatCurve(0.04), 7, cost=[0.0002, 0.0006])
    assert hedge.weights["liquid"] == 1 and hedge.objective == pytest.approx(0.0002)


def test_thinning_the_dates_of_a_long_list_hardly_changes_the_answer(monkeypatch):
    rng, flat = np.random.default_rng(0), dl.FlatCurve(0.04)
    bonds = dl.CashFlows.bonds(rng.uniform(0.1, 30, 90), rng.uniform(0, 0.06, 90))
    owed = dl.CashFlows.annuity(1, 20)
    assert bonds.times.size > 2000
    thinned = immunize.rebalance(bonds, flat, owed, cost=0.0002)
    monkeypatch.setattr("durationlib.immunize._solvers.cuts.MOST_DATES", 10**6)
    exact = immunize.rebalance(bonds, flat, owed, cost=0.0002)
    assert thinned.any_shape_loss == pytest.approx(exact.any_shape_loss, abs=0.002)
    assert thinned.duration_gap == pytest.approx(0, abs=1e-9)
