import itertools
import warnings

import numpy as np
import pandas as pd
import pytest
from cases import generators, random_bonds, random_curve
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
    exact = worst_case(hedge.cash_flows, curve, owed, max(flows.times[-1], owed.times[-1]))
    assert exact * 0.999 - 1e-6 <= hedge.objective <= exact * 1.013 + 1e-6


@given(generators)
def test_no_other_portfolio_has_a_smaller_worst_loss(rng):
    flows, curve, owed = random_case(rng)
    best = immunize.robust(flows, curve, owed, match_duration=False)
    end, values = max(flows.times[-1], owed.times[-1]), dl.present_value(flows, curve).to_numpy()
    for step in (0, 0.01, 0.1, 1):
        shares = (1 - step) * best.weights.to_numpy() + step * rng.dirichlet(np.ones(len(flows)))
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
    assert tilted.objective == pytest.approx(6 / 30)
    exact = immunize.robust(ZEROS, FLAT, 7, None, terms=4)
    np.testing.assert_allclose(exact.weights, immunize.duration_vector(ZEROS, FLAT, 7, 4).weights)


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
def test_rebalancing_is_best_among_its_neighbours_and_cost_damps_it(rng):
    (flows, curve, owed), cap = random_case(rng), rng.choice([1, 2])
    held = rng.normal(1, 1, len(flows)) * (rng.random(len(flows)) < 0.6) / len(flows)
    end, values = max(flows.times[-1], owed.times[-1]), dl.present_value(flows, curve).to_numpy()

    def score(shares, cost):
        assets = flows.combined(shares / values)
        gap = dl.duration(assets, curve) - dl.duration(owed, curve)
        loss = immunize.worst_shift(assets, curve, owed, end=end).loss
        return 0.005 * abs(gap) + 0.01 * loss + cost * np.abs(shares - held).sum()

    traded = []
    for cost in (0, 0.002, 0.1):
        hedge = immunize.rebalance(flows, curve, owed, held, cost, max_leverage=cap)
        shares = hedge.weights.to_numpy()
        assert shares.sum() == pytest.approx(1) and hedge.leverage <= cap + 1e-7
        assert hedge.objective == pytest.approx(score(shares, cost), abs=1e-8)
        other = 0.9 * shares + 0.1 * rng.dirichlet(np.ones(len(flows)))
        assert score(other, cost) >= hedge.objective - 1e-7
        traded.append(np.abs(shares - held).sum())
    assert (np.diff(traded) < 1e-4).all()


def test_rebalance_too_tells_of_a_duration_out_of_reach():
    with pytest.warns(immunize.UnhedgedWarning, match="leaves 10 years unhedged"):
        assert "unhedged" in repr(immunize.rebalance(ZEROS, FLAT, 40))


def test_a_trade_is_made_just_when_it_pays():
    # With one term, moving a share from 6 to 7 years saves level + shape, and is traded twice.
    zeros = dl.CashFlows.zeros([6, 7])
    for cost, kept in [(0.0074, 0), (0.0076, 1)]:
        hedge = immunize.rebalance(zeros, FLAT, 7, {"6y zero": 1}, cost, terms=1)
        assert hedge.weights["6y zero"] == pytest.approx(kept)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_leverage": 0.5}, "1 .no short sales. or more"),
        ({"terms": 0}, "whole number"),
        ({"terms": 500}, "at most 40"),
        ({"cost": 25}, "0.001 is 10 bp"),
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
