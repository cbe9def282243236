"""Orders on a budget, and matches that hold cash."""

import numpy as np
import pytest
from cases import generators, random_bonds, treasuries
from hypothesis import given
from recording import recorded

import durationlib as dl
from durationlib import immunize

FLAT, OWED = dl.FlatCurve(0.04), dl.CashFlows([7], [1e6])
ZEROS = dl.CashFlows.zeros([2, 5, 7, 9, 12])
PAR = dl.CashFlows.bonds([5], 0.05, frequency=1), dl.FlatCurve(0.05, compounding=1)


def test_four_fifths_of_the_money_protect_the_ratio_or_the_surplus_but_not_both():
    hedge = immunize.min_m_square(ZEROS, FLAT, OWED)
    held = {"2y zero": 0.8 * hedge.value / FLAT.discount(2)}
    ratio, surplus = (
        hedge.order(held=held, budget=0, protect=x) for x in ("funding ratio", "surplus")
    )
    assert ratio.holdings.to_dict() == pytest.approx({"7y zero": 800_000})
    assert dl.duration(surplus.cash_flows, FLAT) == pytest.approx(7 / 0.8)
    assert "funding ratio is protected" in repr(ratio) and "surplus is protected" in repr(surplus)
    lower = FLAT.bumped(-0.001)

    def change(order):
        after, before = (dl.money_surplus(order.cash_flows, OWED, x) for x in (lower, FLAT))
        return after - before

    assert change(ratio) < -1000 and abs(change(surplus)) < 10
    assert ratio.funded == pytest.approx(0.8) == surplus.funded


def test_a_budget_that_is_enough_changes_nothing():
    hedge = immunize.duration_vector(ZEROS, FLAT, OWED)
    free, limited = hedge.order(lot=1000), hedge.order(lot=1000, budget=1e6)
    assert limited.trades.equals(free.trades) and limited.protects is None


def test_a_surplus_that_no_bond_can_protect_brings_a_warning():
    hedge = immunize.min_m_square(ZEROS, FLAT, OWED)
    with pytest.warns(immunize.OrderWarning, match="longer bonds"):
        order = hedge.order(budget=hedge.value / 2, protect="surplus")
    assert list(order.holdings.index) == ["12y zero"]


@given(generators)
def test_no_order_passes_its_budget_or_leaves_much_of_it_idle(rng):
    flows = random_bonds(rng, 7)
    owed = dl.CashFlows(rng.uniform(0.5, 15, 4), rng.uniform(1e5, 1e6, 4))
    solve = [immunize.min_m_absolute, immunize.robust, immunize.nearest_duration][rng.integers(3)]
    with recorded(immunize.UnhedgedWarning) as short:
        hedge = solve(flows, FLAT, owed)
    assert bool(short) == hedge.unhedged
    ask = dl.present_value(flows, FLAT).to_numpy() * rng.uniform(0.99, 1.01, 7)
    held = np.round(rng.uniform(0, 0.3 * hedge.value, 7)) * (rng.random(7) < 0.5)
    budget, lot = rng.uniform(0.01, 0.6) * hedge.value, rng.choice([None, 100, 10_000])
    terms = {"lot": lot, "max_positions": rng.integers(2, 8), "cost": 0.001}
    protect = rng.choice(["funding ratio", "surplus"])
    with recorded(immunize.OrderWarning) as told:
        order = hedge.order(ask, 0.995 * ask, held=held, budget=budget, protect=protect, **terms)
    assert order.cash_needed <= budget + 1e-8 * hedge.value
    assert order.trades["after"].min() >= 0 and len(order.holdings) <= terms["max_positions"]
    if order.protects and not told:
        assert abs(hedge.duration_gap) <= 0.25
        assert order.cash_needed > budget - 0.006 * hedge.value
        ours, theirs = (dl.money_duration(x.cash_flows, FLAT) for x in (order, hedge))
        assert ours == pytest.approx(theirs * (1 if protect == "surplus" else order.funded), 0.012)


@pytest.mark.parametrize("protect", ["funding ratio", "surplus"])
def test_a_budget_on_a_real_list(shared_data, protect):
    (flows, curve), owed = treasuries(shared_data), dl.CashFlows.annuity(1e6, 15)
    hedge, ask = immunize.min_m_square(flows, curve, owed), dl.present_value(flows, curve)
    held = {flows.names[200]: 0.8 * hedge.value / ask.iloc[200] * 100}
    terms = {"held": held, "lot": 1000, "max_positions": 6, "protect": protect}
    order = hedge.order(ask, 0.9996 * ask, budget=0, **terms)
    assert -5000 < order.cash_needed <= 0 and order.funded == pytest.approx(0.8, abs=0.001)
    share = 1 if protect == "surplus" else order.funded
    assert dl.dv01(order.cash_flows, curve) == pytest.approx(share * dl.dv01(owed, curve), 0.002)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"budget": 0}, "buys nothing"),
        ({"budget": np.nan}, "finite"),
        ({"budget": 5, "protect": "both"}, "'funding ratio', 'surplus'"),
    ],
)
def test_a_bad_budget_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        immunize.min_m_square(ZEROS, FLAT, OWED).order(**options)


def test_cash_spares_a_match_from_buying_a_bond_for_its_coupon():
    owed, rate = dl.CashFlows([1, 5], [100, 1000]), np.log(1.03)
    with pytest.warns(immunize.CashWarning, match="cash=True"):
        assert immunize.match_cash_flows(*PAR, owed, rate).objective == pytest.approx(2000)
    match = immunize.match_cash_flows(*PAR, owed, rate, cash=True)
    # The later coupons, with interest, and the principal meet the second payment.
    face = 1000 / (1 + 0.05 * sum(1.03**k for k in range(4)))
    assert match.cash == pytest.approx((100 - 0.05 * face) / 1.03)
    assert match.objective == pytest.approx(face + match.cash) == pytest.approx(883.95, abs=0.005)
    assert dl.present_value(match.cash_flows, PAR[1]) == pytest.approx(match.objective)
    gap = dl.duration(match.cash_flows, PAR[1]) - dl.duration(owed, PAR[1])
    assert match.duration_gap == pytest.approx(gap)
    order = match.order(lot=50)
    assert order.holdings.item() == 850 and order.cash == pytest.approx(57.5 / 1.03)
    assert order.cash_needed == pytest.approx(850 + order.cash)


def test_a_match_keeps_its_cover_or_is_refused():
    match = immunize.match_cash_flows(*PAR, dl.CashFlows([0.1, 5], [100, 1000]), cash=True)
    assert match.order(budget=match.objective).cash == pytest.approx(100)
    with pytest.raises(dl.Infeasible, match="Covering every payment takes 910.00"):
        match.order(budget=match.objective, lot=30)


def test_a_budget_that_costs_would_eat_is_refused():
    bonds = dl.CashFlows.bonds([5, 6, 10, 11, 13, 19, 21, 23, 25, 26], 0.04)
    with pytest.warns(immunize.LeverageWarning):
        hedge = immunize.key_rates(bonds, FLAT, OWED, [2, 5, 10, 20])
    with pytest.raises(dl.Infeasible, match="use up the budget"):
        hedge.order(budget=5e5, protect="surplus", cost=0.001, lot=100)


def test_a_payment_due_today_is_met_in_cash():
    today = dl.CashFlows([0], [100])
    with pytest.raises(dl.Infeasible, match="cash=True"):
        immunize.match_cash_flows(*PAR, today)
    match = immunize.match_cash_flows(*PAR, today, cash=True)
    assert match.cash == match.objective == match.order(lot=10).cash_needed == pytest.approx(100)
    assert match.trades().empty
