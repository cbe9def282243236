"""Market prices, and the warning about leverage."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from cases import generators, random_curve
from hypothesis import given
from recording import recorded
from scipy.optimize import linprog

import durationlib as dl
from durationlib import immunize, shifts

FLAT, LEVEL = dl.FlatCurve(0.05), shifts.parallel(1)
HISTORY = dl.treasury_history()
YEARS = [1, 2, 3, 5, 6, 9, 12, 20]
STREAM = dl.CashFlows([3, 5.25, 9], [100, 300, 200])
FOR_STREAMS = [
    immunize.match_cash_flows,
    immunize.min_m_square,
    immunize.min_m_absolute,
    partial(immunize.min_m_square, max_weight=1),
    partial(immunize.max_convexity, shift=LEVEL),
    partial(immunize.barbell, shift=LEVEL),
    partial(immunize.duration_vector, long_only=True),
    partial(immunize.duration_vector, order=4),
    partial(immunize.min_m_square, long_only=False),
    partial(immunize.key_rates, tenors=[2, 5, 10]),
]
FOR_ONE_PAYMENT = [immunize.match_maturity, immunize.nearest_duration, immunize.min_deviation]


@pytest.mark.parametrize("markups", [(1, 1.05), (1.05, 1), (1.000001, 1)])
@pytest.mark.parametrize(
    ("solve", "liability"),
    [(f, 7) for f in FOR_STREAMS + FOR_ONE_PAYMENT] + [(f, STREAM) for f in FOR_STREAMS],
)
def test_of_twins_the_cheaper_is_bought_and_the_dearer_sold(solve, liability, markups):
    twins = dl.CashFlows.zeros(YEARS * 2, range(16))
    prices = dl.present_value(twins, FLAT) * np.repeat(markups, 8)
    plain, priced = solve(twins, FLAT, liability), solve(twins, FLAT, liability, prices=prices)
    cheap, dear = priced.weights.to_numpy().reshape(2, 8)[np.argsort(markups)]
    assert (cheap >= 0).all()
    assert (dear <= 0).all()
    np.testing.assert_allclose(priced.cash_flows.amounts, plain.cash_flows.amounts, atol=1e-8)
    pd.testing.assert_frame_equal(priced.trades(), priced.trades(prices))


def test_a_cap_sends_only_the_rest_to_the_dearer_twin_whatever_its_size():
    flows = dl.CashFlows([2, 12], [[3, 0], [1, 0], [0, 1], [0, 1]])
    prices = dl.present_value(flows, FLAT) * [1, 1.05, 1, 1]
    held = immunize.duration_vector(flows, FLAT, 7, max_weight=0.4, prices=prices)
    np.testing.assert_allclose(held.weights, [0.4, 0.1, 0.25, 0.25])
    assert held.objective == pytest.approx(0.295)


@pytest.mark.parametrize("solve", [*FOR_STREAMS[1:5], immunize.min_deviation])
@pytest.mark.parametrize(("markup", "weights"), [(0.99, [0, 0, 1]), (1.01, [0.5, 0.5, 0])])
def test_a_bond_ties_with_the_two_that_copy_it(solve, markup, weights):
    flows = dl.CashFlows([5, 9], [[1, 0], [0, 1], [0.5, 0.5]])
    owed = dl.CashFlows([5, 9], [1, 1]) if solve is immunize.min_m_absolute else 7
    held = solve(flows, dl.FlatCurve(0), owed, prices=[1, 1, markup])
    np.testing.assert_allclose(held.weights, weights, atol=1e-12)


@pytest.mark.parametrize("solve", [*FOR_ONE_PAYMENT[:2], immunize.min_m_absolute])
def test_bonds_equally_near_on_either_side_tie(solve):
    for prices, weights in [([1, 0.99], [0, 1]), ([0.99, 1], [1, 0])]:
        held = solve(dl.CashFlows.zeros([6, 8]), dl.FlatCurve(0), 7, prices=prices)
        assert held.weights.tolist() == weights


@given(generators)
def test_prices_never_worsen_the_goal_and_the_tie_is_broken_at_least_cost(rng):
    # Each bond mixes two of a few zeros, so that many portfolios tie.
    mixes = np.eye(5)[rng.integers(5, size=(2, 25))].sum(axis=0)
    flows, curve = dl.CashFlows([1, 4, 6, 9, 15], np.vstack([mixes, np.eye(5)])), random_curve(rng)
    markups, cap = rng.uniform(0.97, 1.03, 30), rng.choice([0.3, 1])
    solve = partial(immunize.min_m_square, flows, curve, 7, max_weight=None if cap == 1 else cap)
    best, held = solve().objective, solve(prices=markups * dl.present_value(flows, curve))
    rows = [np.ones(30), dl.duration(flows, curve)]
    squares = [dl.m_square(flows, curve, 7) / 2]
    direct = linprog(markups, squares, [best + 1e-9], rows, [1, 7], (0, cap))
    assert held.objective == pytest.approx(best, abs=1e-8)
    assert held.weights @ markups == pytest.approx(direct.fun, abs=1e-6)


def test_cash_flow_matching_minimizes_the_cost_at_market():
    flows, owed = dl.CashFlows.zeros([1, 2]), dl.CashFlows(2, 100)
    held = immunize.match_cash_flows(flows, FLAT, owed, prices=[0.93, 0.94])
    np.testing.assert_allclose(held.units, [100, 0])
    assert held.objective == pytest.approx(93)
    assert held.trades()["cost"].sum() == pytest.approx(93)
    assert held.value == pytest.approx(100 * np.exp(-0.05))


def test_every_named_strategy_takes_prices_by_name():
    flows, curve = dl.CashFlows.bonds(np.arange(1, 21), 0.05), HISTORY.curve("2005-06")
    prices = 1.01 * dl.present_value(flows, curve)
    for strategy in dl.evidence.book_strategies(HISTORY).values():
        held = strategy(flows, curve, 7, prices=prices[::-1])
        assert held.trades()["cost"].sum() == pytest.approx(1.01 * held.value)


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        ([90, 55], r"gives 55 for instrument '12y zero'.* worth 0.5488.*divide"),
        ([0.9, 0.0055], "gives 0.0055 .*multiply"),
        ([0.9, 0], "above zero"),
        ([0.9, np.nan], "finite"),
        ([1, 1, 1], "each of 2"),
    ],
)
def test_bad_prices_are_named(prices, message):
    with pytest.raises(ValueError, match=message):
        immunize.min_m_square(dl.CashFlows.zeros([2, 12]), FLAT, 7, prices=prices)


def test_high_leverage_is_pointed_out_at_the_callers_line():
    zeros = dl.CashFlows.zeros([1, 2])
    with pytest.warns(immunize.LeverageWarning, match="leverage of 11.0") as caught:
        immunize.duration_vector(zeros, FLAT, 7)  # 6 long and 5 short
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        assert immunize.duration_vector(zeros, FLAT, 6.5).leverage == pytest.approx(10)


def test_a_back_test_warns_once():
    strategy = partial(immunize.duration_vector, order=4)
    with pytest.warns(immunize.LeverageWarning) as caught:
        run = dl.backtest(strategy, HISTORY, 25, ["1980-01", "1985-01"], extrapolate=True)
    [warning], leverage = caught, run.ledger["leverage"]
    assert f"On {(leverage > 10).sum()} of 50 dates" in str(warning.message)
    assert f"greatest {leverage.max():,.1f}" in str(warning.message)
    assert warning.filename == __file__


def test_a_trial_warns_once():
    past = dl.evidence.ShiftHistory(HISTORY.between("2018"))
    with pytest.warns(immunize.LeverageWarning, match="On 23 of 23 dates.* 11.0") as caught:
        past.trial(immunize.duration_vector, dl.CashFlows.zeros([1, 2]), 7)
    assert [warning.filename for warning in caught] == [__file__]


@given(generators)
def test_dual_prices_are_marginal_costs_and_price_no_bond_above_the_market(rng):
    flows, curve = dl.CashFlows.bonds(np.arange(1, 21), 0.05), random_curve(rng)
    prices, rate = (
        dl.present_value(flows, curve) * rng.uniform(0.98, 1.02, 20),
        rng.uniform(0, 0.02),
    )
    dates, amounts = np.sort(rng.uniform(1, 22, 4)), rng.uniform(1e5, 1e6, 4)

    cash = rng.random() < 0.5

    def match(owed):
        with recorded(immunize.CashWarning) as told:
            due = dl.CashFlows(dates, owed)
            hedge = immunize.match_cash_flows(flows, curve, due, rate, prices, cash)
        assert not (cash and told)
        return hedge

    hedge = match(amounts)
    duals = hedge.dual_prices
    assert duals.index.tolist() == dates.tolist()
    extra = [match(amounts + one).objective - hedge.objective for one in np.eye(4)]
    np.testing.assert_allclose(duals, extra, atol=1e-6)
    assert duals @ amounts == pytest.approx(hedge.objective, rel=1e-10)
    # A payment waits on deposit for the next due date; after the last it is worth nothing.
    due = np.searchsorted(dates, flows.times)
    growth = np.exp(rate * (np.append(dates, 0)[due] - flows.times))
    implied = flows.amounts @ (np.append(duals, 0)[due] * growth)
    assert (implied <= prices + 1e-9).all()
    np.testing.assert_allclose(implied[hedge.weights > 0], prices[hedge.weights > 0])
