import itertools
import pickle
import time
import warnings

import numpy as np
import pandas as pd
import pytest
from cases import generators, random_bonds
from hypothesis import given
from recording import recorded

import durationlib as dl
from durationlib import immunize
from durationlib.evidence import FUND_STRATEGIES, STRATEGIES

FLAT, OWED = dl.FlatCurve(0.04), dl.CashFlows([7], [1e6])
LADDER = dl.CashFlows.bonds(np.arange(1, 21), 0.04)
PRICES = dl.present_value(LADDER, FLAT)


@pytest.fixture(scope="module")
def real(shared_data):
    with pytest.warns(dl.files.SetAsideWarning):
        table = dl.read_bonds(shared_data / "securityprice-2023-01-03.csv")
    curve = dl.read_curves(shared_data / "daily-treasury-rates-2023.csv").curve("2023-01-03")
    bonds = dl.Bonds.from_frame(table)
    prices = bonds.risk("2023-01-04", clean_price=table["clean_price"])["dirty_price"]
    return bonds.cash_flows("2023-01-04"), dl.extrapolate(curve, "flat_forward"), prices


def rebuilt(flows, faces):
    return flows.combined(faces.reindex(flows.names, fill_value=0) / flows.face)


def least_cash(assets, owed):
    net = assets - owed
    return np.cumsum(net.amounts).min()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["duration", "vector 4", "key rates", "M-square", "robust"])
@pytest.mark.parametrize(("owed", "most"), [(OWED, None), (dl.CashFlows.annuity(1e5, 10, 12), 8)])
def test_a_real_list_gives_whole_lots_that_still_hedge(real, name, owed, most):
    flows, curve, prices = real
    hedge, began = (STRATEGIES | FUND_STRATEGIES)[name](flows, curve, owed), time.process_time()
    trades = hedge.trades(prices, lot=1000, max_positions=most)
    assert time.process_time() - began < 6
    assert list(trades) == list(hedge.trades(prices))
    assert (trades["face"] % 1000 == 0).all() and 0 < len(trades) <= (most or 400)
    np.testing.assert_allclose(trades["cost"], trades["face"] * prices[trades.index] / 100)
    bought = rebuilt(flows, trades["face"])
    assert 1 - 1e-9 <= dl.present_value(bought, curve) / hedge.value < 1.01
    for order in range(1, 5 if name == "vector 4" else 2):
        wanted = dl.duration(owed, curve, order)
        assert dl.duration(bought, curve, order) == pytest.approx(wanted, rel=0.003 * order**2)
    if name == "key rates":
        ours, theirs = (dl.key_rate_durations(x, curve, [1, 3, 5, 10, 20]) for x in (bought, owed))
        np.testing.assert_allclose(ours, theirs, atol=0.02)


@pytest.mark.parametrize("most", [None, 10])
def test_a_real_match_covers_a_sixty_year_pension_in_lots(real, most):
    (flows, curve, prices), owed = real, dl.CashFlows.annuity(1e5, 60, 12)
    hedge = immunize.match_cash_flows(flows, curve, owed, prices=prices)
    order = hedge.order(lot=1000, max_positions=most)
    assert least_cash(rebuilt(flows, order.holdings), owed) >= -1e-4
    assert hedge.objective <= order.cash_needed < 1.02 * hedge.objective
    assert len(order.holdings) <= (most or 400)


@pytest.mark.filterwarnings("ignore::durationlib.immunize.OrderWarning")
@given(generators)
def test_any_order_keeps_its_promises(rng):
    flows = random_bonds(rng, 7)
    owed = dl.CashFlows(rng.uniform(0.5, 15, 4), rng.uniform(1e4, 1e6, 4))
    name = rng.choice(["cash flows", "duration", "M-absolute", "rebalance"])
    try:
        with recorded((immunize.CashWarning, immunize.UnhedgedWarning)) as told:
            hedge = (STRATEGIES | FUND_STRATEGIES)[name](flows, FLAT, owed)
        assert name == "cash flows" or len(told) == hedge.unhedged
    except dl.Infeasible:
        return
    ask = dl.present_value(flows, FLAT).to_numpy() * rng.uniform(0.99, 1.01, 7)
    held = np.round(rng.normal(1e5, 2e5, 7)) * (rng.random(7) < 0.4)
    lot, most = rng.choice([100, 1e4, 1e6]), rng.integers(1, 8)
    order = hedge.order(ask, 0.995 * ask, held=held, lot=lot, max_positions=most, cost=0.001)
    table = order.trades
    assert len(order.holdings) <= most
    assert ((table["trade"] % lot == 0) | (table["after"] == 0)).all()
    assert table["held"].sum() == held.sum()
    np.testing.assert_allclose(table["held"] + table["trade"], table["after"])
    assert hedge.weights.min() < 0 or table["after"].min() >= 0
    paid = np.where(table["trade"] < 0, 0.999, 1.001) * table["trade"] * table["price"]
    assert order.cash_needed == pytest.approx(paid.sum())
    quoted = np.where(table["trade"] < 0, table["price"] / 0.995, table["price"])
    assert np.isclose(quoted[:, None], ask).any(axis=1).all()
    if name == "cash flows":
        assert least_cash(order.cash_flows, owed) >= -1e-3
    elif hedge.weights.min() >= 0:
        assert dl.present_value(order.cash_flows, FLAT) >= hedge.value * (1 - 1e-3)
    shift = 1e-7 * dl.shifts.one_period(1, *np.sort(rng.uniform(0, 30, 2)))
    ours, ideal = (dl.surplus(x.cash_flows, FLAT, owed, shift) for x in (order, hedge))
    assert abs(ours - ideal) <= 1e-7 * order.departure * 1.001 + 1e-13


def test_a_match_in_lots_is_the_cheapest_by_enumeration():
    flows, owed = (
        dl.CashFlows.bonds([1, 2, 3], [0.02, 0.09, 0.05], 1),
        dl.CashFlows([1, 2, 3], [5300, 7100, 9900]),
    )
    prices = dl.present_value(flows, FLAT).to_numpy()
    every = 1000 * np.array(list(itertools.product(range(14), repeat=3)))
    covered = (np.cumsum(every @ flows.amounts - owed.amounts, axis=1) >= 0).all(axis=1)
    order = immunize.match_cash_flows(flows, FLAT, owed).order(lot=1000)
    assert order.cash_needed == pytest.approx((every[covered] @ prices).min())


def test_an_exact_number_of_lots_is_not_rounded_up():
    for solve in (immunize.match_cash_flows, immunize.min_m_square):
        trades = solve(dl.CashFlows.zeros([3, 7]), FLAT, OWED).trades(lot=1000)
        assert trades["face"].to_dict() == {"7y zero": 1e6}


def test_a_match_keeps_a_twin_that_is_held_unless_switching_pays():
    twins = dl.CashFlows.zeros([7, 7], names=["cheap", "dear"])
    hedge = immunize.match_cash_flows(twins, FLAT, OWED, prices=[0.75, 0.76])
    for bid, kept in [(0.745, "dear"), (0.755, "cheap")]:
        order = hedge.order(bid=[0.74, bid], held={"dear": 1e6}, lot=1000)
        assert order.holdings.to_dict() == {kept: 1e6}


def test_a_match_that_is_already_covered_costs_nothing(real):
    small = immunize.match_cash_flows(
        dl.CashFlows.zeros([1, 3, 5]), FLAT, dl.CashFlows([1, 5], [85e3, 4e4])
    )
    (flows, curve, prices), terms = real, {"lot": 100_000, "cost": 0.001}
    large = immunize.match_cash_flows(flows, curve, dl.CashFlows.annuity(1e6, 25), 0.02, prices)
    with warnings.catch_warnings(action="ignore", category=immunize.OrderWarning):
        assert small.order(held=[95e3, 4e4, 0], lot=5e4, cost=0.001).cash_needed <= 0
        assert (
            large.order(
                prices, 0.998 * prices, held=large.order(**terms).holdings, **terms
            ).cash_needed
            <= 0
        )


def test_a_match_is_made_again_at_other_prices():
    hedge = immunize.match_cash_flows(
        dl.CashFlows.zeros([1, 2, 3]), FLAT, dl.CashFlows.annuity(1e5, 3)
    )
    assert hedge.order([0.95, 0.99, 0.89]).cash_needed == pytest.approx(279_000)


def test_a_cap_that_leaves_the_fund_short_is_never_silent():
    hedge = immunize.duration_vector(
        dl.CashFlows.zeros([5, 9, 12, 22, 23]), FLAT, OWED, 1, True, 0.5
    )
    with pytest.raises(dl.Infeasible, match="Raise max_positions"):
        hedge.order(max_positions=1)
    with pytest.warns(immunize.OrderWarning, match="less than the ideal"):
        hedge.order(max_positions=2, lot=10_000)


@pytest.mark.parametrize("strategy", (STRATEGIES | FUND_STRATEGIES).values())
def test_a_portfolio_pickles_with_its_conditions(strategy):
    hedge = strategy(LADDER, FLAT, OWED)
    assert pickle.loads(pickle.dumps(hedge)).order().conditions.equals(hedge.order().conditions)


def test_what_rebalance_leaves_alone_is_not_traded():
    faces = pd.Series({"7y 4.00%": 300_123.0, "9y 4.00%": 400_456.0})
    held = immunize.shares_held(LADDER, FLAT, OWED, faces)
    hedge = immunize.rebalance(LADDER, FLAT, OWED, held, cost=0.05)
    table = hedge.order(held=faces, lot=1000).trades
    assert (table["trade"] >= 0).all() and table["trade"]["9y 4.00%"] == 0
    assert not hedge.order(held=hedge.trades()["face"], lot=1000).trades["trade"].any()


def test_a_cap_on_weights_survives_lots_and_a_limit():
    hedge = immunize.min_m_square(LADDER, FLAT, OWED, max_weight=0.15)
    values = (hedge.trades(lot=5000, max_positions=7)["face"] * PRICES).dropna()
    assert values.max() <= 0.15 * hedge.value


@pytest.mark.parametrize(
    ("options", "message"),
    [({"max_positions": 2}, "asked for D"), ({"lot": 1e7}, "more than the ideal|asked for")],
)
def test_an_order_that_cannot_hedge_says_so(options, message):
    hedge = immunize.duration_vector(LADDER, FLAT, OWED, 4)
    with pytest.warns(immunize.OrderWarning, match=message):
        order = hedge.order(**options)
    assert order.conditions["miss"].max() > 0.005


def test_with_no_time_to_search_there_is_still_an_order():
    owed = dl.CashFlows.annuity(1e5, 18)
    match = immunize.match_cash_flows(LADDER, FLAT, owed)
    with recorded(immunize.OrderWarning) as told:
        order = match.order(lot=1000, max_positions=5, time_limit=1e-9)
    assert any("ran out of time" in str(x.message) for x in told)
    assert len(order.holdings) <= 5 and least_cash(order.cash_flows, owed) >= 0


def test_names_stay_text():
    zeros = dl.CashFlows.zeros([7], names=["<b>"])
    assert "<b>" not in immunize.robust(zeros, FLAT, OWED).order()._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lot": 0}, "lot must be above zero"),
        ({"max_positions": 2.5}, "whole number"),
        ({"cost": 10}, "0.001 is 10 bp"),
        ({"bid": 1.01 * PRICES}, "above its ask"),
        ({"ask": 100 * PRICES}, "same face amount"),
        ({"held": {"gilt": 1000}}, "'gilt', which is not among the bonds"),
    ],
)
def test_bad_terms_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        immunize.min_m_square(LADDER, FLAT, OWED).order(**options)
