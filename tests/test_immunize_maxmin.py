import itertools
import warnings

import numpy as np
import pandas as pd
import pytest
from cases import generators, random_bonds, random_curve, treasuries
from hypothesis import given
from numpy.polynomial import Legendre
from scipy.optimize import linprog

import durationlib as dl
from durationlib import immunize

FLAT, ZEROS = dl.FlatCurve(0.04), dl.CashFlows.zeros([1, 2, 5, 10, 30])
pytestmark = pytest.mark.filterwarnings("ignore::durationlib.immunize.LeverageWarning")


def random_case(rng):
    count = rng.integers(1, 30)
    owed = dl.CashFlows(
        rng.uniform(0.1, rng.choice([3, 20, 60]), count), rng.lognormal(10, 2, count)
    )
    return (
        random_bonds(rng, rng.integers(1, 15)),
        dl.extrapolate(random_curve(rng), "as_built"),
        owed,
    )


def last_payment(hedge, owed):
    return max(hedge.cash_flows.maturities[0], owed.times[-1])


def worst_case(assets, curve, owed, end, terms=10):
    """The adversary's own program, in other polynomials and on a fine even grid."""
    basis = [Legendre.basis(k, [0, end]) for k in range(terms)]
    held, due = (dl.value_weights(x, curve) for x in (assets, owed))
    losses = [p.integ(lbnd=0) for p in basis]
    gains = [due @ f(due.index.to_numpy()) - held @ f(held.index.to_numpy()) for f in losses]
    values = np.array([p(np.linspace(0, end, 1500)) for p in basis]).T
    return -linprog(gains, np.vstack([values, -values]), np.ones(3000), bounds=(None, None)).fun


@given(generators)
def test_robust_always_answers_and_tells_what_is_left(rng):
    (flows, curve, owed), cap = random_case(rng), rng.choice([1, 1, 1.5, 4])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        hedge = immunize.robust(flows, curve, owed, cap)
    assert hedge.leverage <= cap + 1e-7
    assert dl.present_value(hedge.cash_flows, curve) == pytest.approx(dl.present_value(owed, curve))
    durations, target = dl.duration(flows, curve).to_numpy(), dl.duration(owed, curve)
    both, ones = np.append(durations, -durations), np.ones(len(flows))
    low, high = (
        side * linprog(side * both, [[*ones, *ones]], [cap], [[*ones, *-ones]], [1]).fun
        for side in (1, -1)
    )
    gap = np.clip(target, low, high) - target
    assert dl.duration(hedge.cash_flows, curve) - target == pytest.approx(gap, abs=1e-6)
    assert hedge.duration_gap == pytest.approx(gap, abs=1e-6)
    told = [x for x in caught if x.category is immunize.UnhedgedWarning]
    assert bool(told) == ("unhedged" in repr(hedge)) == (gap != 0)
    assert not told or f"{abs(gap):.3g} years unhedged" in str(told[0].message)
    exact = worst_case(hedge.cash_flows, curve, owed, last_payment(hedge, owed))
    assert exact * 0.999 - 1e-6 <= hedge.objective <= exact * 1.013 + 1e-6
    found = immunize.worst_shift(hedge.cash_flows, curve, owed).loss
    assert hedge.objective == pytest.approx(found, abs=1e-6)
    assert hedge.objective <= 1.013 * hedge.any_shape_loss + 1e-6


@given(generators)
def test_no_other_portfolio_that_ends_as_soon_has_a_smaller_worst_loss(rng):
    flows, curve, owed = random_case(rng)
    best = immunize.robust(flows, curve, owed, match_duration=False)
    end, values = last_payment(best, owed), dl.present_value(flows, curve).to_numpy()
    for step in (0, 0.01, 0.1, 1):
        other = rng.exponential(size=len(flows)) * (flows.maturities <= end)
        shares = (1 - step) * best.weights.to_numpy() + step * other / other.sum()
        assets = flows.combined(shares / values)
        shift, loss = immunize.worst_shift(assets, curve, owed, end=end)
        assert loss >= best.objective - 1e-7
        assert step or loss == pytest.approx(best.objective, abs=1e-6)
        assert np.abs(shift.forward(np.linspace(0, 2 * end, 999))).max() < 1.013
        repriced = dl.surplus(assets, curve, owed, 1e-7 * shift) / 1e-7
        assert repriced == pytest.approx(-loss, rel=1e-4, abs=1e-6)


def test_known_answers():
    assert immunize.robust(ZEROS, FLAT, 5, None).weights["5y zero"] == pytest.approx(1)
    # With two terms, matched duration leaves only a tilt: the least M-square, and a loss of M²/T.
    tilted = immunize.robust(ZEROS, FLAT, 7, terms=2)
    np.testing.assert_allclose(tilted.weights, [0, 0, 0.6, 0.4, 0], atol=1e-9)
    assert tilted.objective == pytest.approx(6 / 10)
    exact = immunize.robust(ZEROS, FLAT, 7, None, terms=4)
    np.testing.assert_allclose(exact.weights, immunize.duration_vector(ZEROS, FLAT, 7, 4).weights)


def test_on_a_real_list_robust_states_the_risk_that_worst_shift_finds(shared_data):
    (flows, curve), owed = treasuries(shared_data), dl.CashFlows.annuity(1e6, 15)
    hedge = immunize.robust(flows, curve, owed)
    assert hedge.objective == pytest.approx(
        immunize.worst_shift(hedge.cash_flows, curve, owed).loss
    )
    assert f"{hedge.any_shape_loss:.3g} under any shape" in repr(hedge)
    alone = immunize.robust(flows[hedge.weights.to_numpy() > 0], curve, owed)
    assert alone.objective == pytest.approx(hedge.objective)


@given(generators)
def test_the_worst_shift_of_any_shape_loses_what_it_says_and_no_smooth_one_loses_more(rng):
    flows, curve, owed = random_case(rng)
    assets = flows.combined(rng.uniform(-0.1, 1, len(flows)) + 0.1 * (len(flows) < 4))
    shift, loss = immunize.worst_shift(assets, curve, owed, terms=None)
    assert np.abs(shift.forward(np.linspace(0, 70, 999))).max() <= 1
    assert dl.surplus(assets, curve, owed, 1e-7 * shift) / 1e-7 == pytest.approx(-loss, rel=1e-4)
    assert immunize.worst_shift(assets, curve, owed, terms=30).loss <= 1.013 * loss


@pytest.mark.parametrize("order", [0, 1, 2])
def test_least_squares_is_de_vries_and_todas_closed_form(order):
    """Their eq. 4.5, as printed, in shares."""
    owed = dl.CashFlows.annuity(1, 50, 12)
    t, w, own = owed.times, dl.value_weights(owed, FLAT).to_numpy(), ZEROS.times
    g, g_own = (np.polynomial.chebyshev.chebvander(2 * x / 50 - 1, 9).T for x in (t, own))
    a, b = g_own * own, g * t @ w
    big_r = np.array([own**m for m in range(order + 1)])
    r = np.array([w @ t**m for m in range(order + 1)])
    tilde = np.linalg.solve(g @ g.T, a)
    inverse = np.linalg.inv(tilde.T @ a)
    free = inverse @ tilde.T @ b
    shares = free + inverse @ big_r.T @ np.linalg.solve(big_r @ inverse @ big_r.T, r - big_r @ free)
    hedge = immunize.robust_least_squares(ZEROS, FLAT, owed, order)
    np.testing.assert_allclose(hedge.weights, shares, atol=1e-6)


@pytest.mark.parametrize("order", list(itertools.permutations([0.02, 0.021, 0.03, 0.1])))
def test_a_zero_is_built_from_coupon_bonds_with_the_least_leverage(order):
    bonds = dl.CashFlows.bonds([7] * 4, order)
    faces = immunize.robust(bonds, FLAT, dl.CashFlows([7], [1]), None).units
    assert faces[faces != 0].to_dict() == pytest.approx({"7y 2.00%": 1.25, "7y 10.00%": -0.25})


@pytest.mark.parametrize("prices", [[0.8, 0.7], [0.7, 0.8]])
@pytest.mark.parametrize("solve", [immunize.robust, immunize.rebalance])
def test_of_twins_the_cheaper_is_bought(solve, prices):
    hedge = solve(dl.CashFlows.zeros([7, 7]), FLAT, 7, prices=prices)
    assert hedge.weights.iloc[np.argmin(prices)] == pytest.approx(1)


@pytest.mark.filterwarnings("ignore::durationlib.immunize.UnhedgedWarning")
@given(generators)
def test_from_any_holdings_rebalancing_keeps_its_cap_and_cost_damps_it(rng):
    (flows, curve, owed), cap = random_case(rng), rng.choice([1, 2])
    held = rng.normal(1, 1, len(flows)) * (rng.random(len(flows)) < 0.6) / len(flows)
    fresh, traded = immunize.robust(flows, curve, owed, cap), []
    for cost in (0, 0.002, 0.1):
        hedge = immunize.rebalance(flows, curve, owed, held, cost, max_leverage=cap)
        traded.append(np.abs(hedge.weights - held).sum())
        assert hedge.weights.sum() == pytest.approx(1) and hedge.leverage <= cap + 1e-7
        assert abs(hedge.duration_gap) <= max(0.25, abs(fresh.duration_gap)) + 1e-7
        loss = immunize.worst_shift(hedge.cash_flows, curve, owed, terms=None).loss
        risk = 0.005 * abs(hedge.duration_gap) + 0.01 * max(loss - fresh.any_shape_loss - 0.25, 0)
        assert hedge.objective == pytest.approx(risk + cost * traded[-1], abs=1e-8)
    assert (np.diff(traded) < 1e-4).all()


def test_rebalance_too_tells_of_a_duration_out_of_reach():
    with pytest.warns(immunize.UnhedgedWarning, match="leaves 10 years unhedged"):
        assert "unhedged" in repr(immunize.rebalance(ZEROS, FLAT, 40))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_leverage": 0.5}, "1 .no short sales. or more"),
        ({"terms": 0}, "whole number"),
        ({"terms": 500}, "at most 40"),
        ({"cost": 25}, "0.001 is 10 bp"),
        ({"band": -1}, "zero or more years"),
        ({"shape": 0}, "above zero"),
        ({"held": 0.2}, "a number for each of the 5"),
        ({"held": [1, 0]}, "one for each of 5"),
        ({"held": [5e5, 0, 0, 0, 0]}, "shares_held"),
        ({"held": pd.Series({"3y zero": 1.0})}, "'3y zero', which is not among the bonds"),
        ({"held": pd.Series({"2y zero": np.nan})}, "finite"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        immunize.rebalance(ZEROS, FLAT, 7, **options)
