from itertools import combinations

import numpy as np
import pytest
from cases import generators, random_bonds, random_curve
from hypothesis import given
from recording import recorded
from scipy.optimize import linprog, minimize

import durationlib as dl
from durationlib import immunize, shifts

FLAT = dl.FlatCurve(0.05)
LADDER = dl.CashFlows.bonds(np.arange(1, 31), 0.05)
STREAM = dl.CashFlows([3, 5.25, 9], [100, 300, 200])


def warned_if_leveraged(*problem):
    """`duration_vector`'s portfolio, which must come with a warning just when it deserves one."""
    with recorded(immunize.LeverageWarning) as caught:
        held = immunize.duration_vector(*problem)
    leverage = held.weights.abs().sum()
    expected = [f"This portfolio has a leverage of {leverage:,.1f}"] if leverage > 10 else []
    assert [str(x.message).partition(" (")[0] for x in caught] == expected
    return held


def matched_pairs(durations, values, q):
    """The value of every two-bond mix with duration q: the corners of the linear programs."""
    for j, k in combinations(range(len(values)), 2):
        if (durations[j] - q) * (durations[k] - q) < 0:
            share = (q - durations[k]) / (durations[j] - durations[k])
            yield share * values[j] + (1 - share) * values[k]


@pytest.mark.parametrize(
    ("third", "q", "nine", "weights", "ten"),
    [(8, 10, 3, [0, 0.5, 0.5], 3), (11, 10, 1.5, [0, 0, 1], 2.4), (11, 14, 6, [0, 1, 0], None)],
)
def test_zhengs_examples(third, q, nine, weights, ten):
    amounts = [[1, 1, 0, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 0, 1]]
    problem = dl.CashFlows([4, 8, 10, 14, third], amounts), dl.FlatCurve(0), q
    assert immunize.min_deviation(*problem).objective == pytest.approx(nine)
    np.testing.assert_allclose(immunize.min_deviation(*problem).weights, weights, atol=1e-12)
    assert immunize.programs_agree(*problem) == (nine == ten)
    if ten:
        assert immunize.min_m_square(*problem).objective == pytest.approx(ten)
    else:
        with pytest.raises(dl.Infeasible, match="duration of 14 years: .* from 6 to 12") as caught:
            immunize.min_m_square(*problem)
        assert caught.value.attainable == pytest.approx((6, 12))


@given(generators)
def test_linear_programs_find_the_best_corner_and_theorem_3_predicts(rng):
    problem = bonds, curve, q = random_bonds(rng, 5), random_curve(rng), rng.uniform(1, 15)
    durations, halves = dl.duration(bonds, curve).to_numpy(), dl.m_square(*problem).to_numpy() / 2
    corners = list(matched_pairs(durations, halves, q))
    free = immunize.min_deviation(*problem)
    assert free.objective == pytest.approx(min([*corners, *dl.max_deviation(*problem)]))
    assert free.objective == pytest.approx(dl.max_deviation(free.cash_flows, curve, q))
    assert immunize.min_m_absolute(*problem).objective == dl.m_absolute(*problem).min()
    agree = bool(corners) and min(corners) < free.objective + 1e-9
    assert immunize.programs_agree(*problem) == agree
    if corners:
        assert immunize.min_m_square(*problem).objective == pytest.approx(min(corners))
        widest = max(matched_pairs(durations, dl.convexity(bonds, curve).to_numpy() / 2, q))
        assert immunize.max_convexity(*problem, shifts.parallel(1)).objective == pytest.approx(
            widest
        )
    else:
        with pytest.raises(dl.Infeasible):
            immunize.min_m_square(*problem)


@given(generators)
def test_the_program_finds_the_barbell_and_it_immunizes_its_class(rng):
    zeros, curve = dl.CashFlows.zeros([0.5, 9, *rng.uniform(1, 30, 6)]), random_curve(rng)
    shape = shifts.curvature(0.01, rng.uniform(5, 12)) + shifts.short_end(rng.uniform(0, 0.02))
    best = immunize.max_convexity(zeros, curve, 7, shape)
    np.testing.assert_allclose(
        best.weights, immunize.barbell(zeros, curve, 7, shape).weights, atol=1e-9
    )
    assert dl.surplus(best.cash_flows, curve, 7, shape * rng.normal(0, 2)) >= -1e-12


@given(generators)
def test_spread_weights_agree_with_another_solver(rng):
    bonds, curve, cap = LADDER[::3], random_curve(rng), rng.uniform(0.15, 0.4)
    q, long_only = rng.uniform(4, 9), bool(rng.integers(2))
    rows = np.array([np.ones(10), dl.duration(bonds, curve) / q])
    bounds = [(0 if long_only else -cap, cap)] * 10
    if not linprog(np.zeros(10), A_eq=rows, b_eq=[1, 1], bounds=bounds).success:
        with pytest.raises(dl.Infeasible, match="capped"):
            immunize.duration_vector(bonds, curve, q, 1, long_only, cap)
        return
    condition = {"type": "eq", "fun": lambda w: rows @ w - 1}
    theirs = minimize(
        lambda w: w @ w, np.full(10, 0.1), bounds=bounds, constraints=condition, tol=1e-14
    )
    ours = immunize.duration_vector(bonds, curve, q, 1, long_only, cap)
    np.testing.assert_allclose(ours.weights, theirs.x, atol=1e-6)


@pytest.mark.parametrize("liability", [0.25, 7, 30, STREAM])
@pytest.mark.parametrize("order", [2, 4, 7])
def test_every_duration_is_matched_even_when_badly_scaled(liability, order):
    held = warned_if_leveraged(LADDER, FLAT, liability, order).cash_flows
    owed = liability if liability is STREAM else dl.CashFlows(liability, 1)
    for m in range(1, order + 1):
        expected = dl.duration(owed, FLAT, m)
        assert dl.duration(held, FLAT, m) == pytest.approx(expected, rel=1e-9, abs=1e-14 * 30**m)


def test_program_34_is_program_36_unless_a_cap_forbids_zero():
    free = immunize.min_m_square(LADDER, FLAT, 7, long_only=False)
    assert free.objective == pytest.approx(0, abs=1e-9)
    np.testing.assert_allclose(
        free.weights, immunize.duration_vector(LADDER, FLAT, 7, 2).weights, atol=1e-9
    )
    capped = immunize.min_m_square(LADDER, FLAT, 7, long_only=False, max_weight=0.06)
    rows = [np.ones(30), dl.duration(LADDER, FLAT)]
    least = linprog(dl.m_square(LADDER, FLAT, 7), A_eq=rows, b_eq=[1, 7], bounds=(-0.06, 0.06)).fun
    assert least > 0.1
    assert capped.objective == pytest.approx(least / 2)
    assert capped.weights.abs().max() <= 0.06
    assert dl.duration(capped.cash_flows, FLAT) == pytest.approx(7)


def test_duplicates_share_a_weight_and_too_few_bonds_are_explained():
    twins = immunize.duration_vector(dl.CashFlows.zeros([2, 2, 12]), FLAT, 7)
    np.testing.assert_allclose(twins.weights, [0.25, 0.25, 0.5])
    for long_only in (False, True):
        lucky = immunize.duration_vector(dl.CashFlows.zeros([7, 7, 3]), FLAT, 7, 5, long_only)
        np.testing.assert_allclose(lucky.weights, [0.5, 0.5, 0], atol=1e-9)
    with pytest.raises(dl.Infeasible, match=r"D\(2\) = 49: .* only 74"):
        immunize.duration_vector(dl.CashFlows.zeros([2, 2, 12]), FLAT, 7, 3)
    with pytest.raises(dl.Infeasible, match="only 2"):
        immunize.duration_vector(dl.CashFlows.zeros([2, 2]), FLAT, 7)
    with pytest.raises(dl.Infeasible, match="Raise max_weight to 0.5"):
        immunize.duration_vector(dl.CashFlows.zeros([2, 12]), FLAT, 7, max_weight=0.4)


@given(generators)
def test_any_spread_problem_gives_a_right_answer_or_infeasible(rng):
    bonds, curve, q = random_bonds(rng, rng.integers(1, 12)), random_curve(rng), rng.uniform(1, 30)
    order, long_only = rng.integers(1, 8), bool(rng.integers(2))
    try:
        held = warned_if_leveraged(bonds, curve, q, order, long_only)
    except dl.Infeasible as reason:
        assert "bonds" in str(reason)
    else:
        assert held.weights.sum() == pytest.approx(1, abs=1e-5)
        assert dl.duration(held.cash_flows, curve, order) == pytest.approx(q**order, rel=1e-4)


@pytest.mark.parametrize("liability", [7, STREAM])
def test_key_rates_are_matched(liability):
    tenors, owed = [1, 3, 5, 10, 20, 50], STREAM if liability is STREAM else dl.CashFlows(7, 1)
    held = immunize.key_rates(LADDER, FLAT, liability, tenors).cash_flows
    ours, theirs = (dl.key_rate_durations(x, FLAT, tenors) for x in (held, owed))
    np.testing.assert_allclose(ours, theirs, atol=1e-10)


@given(generators)
def test_a_stream_hedge_survives_any_parallel_shock(rng):
    curve = random_curve(rng)
    owed = dl.CashFlows(rng.uniform(2, 10, 4), rng.uniform(1, 100, 4))
    held = immunize.min_m_square(LADDER, curve, owed).cash_flows
    assert dl.present_value(held, curve) == pytest.approx(dl.present_value(owed, curve))
    assert dl.surplus(held, curve, owed, shifts.parallel(rng.normal(0, 0.1))) >= -1e-9


@given(generators)
def test_m_absolute_for_a_stream_agrees_with_one_big_program(rng):
    bonds, curve = random_bonds(rng), dl.extrapolate(random_curve(rng), "as_built")
    owed = dl.CashFlows(rng.integers(1, 70, 4) / 2, rng.uniform(1, 100, 4))
    grid = np.arange(1, 71) / 2
    assets, debts = (
        dl.value_weights(x, curve).reindex(grid, fill_value=0).cumsum().to_numpy()
        for x in (bonds, owed)
    )
    rows = np.block([[assets, -np.eye(70), np.eye(70)], [np.ones(8), np.zeros(140)]])
    direct = linprog(np.r_[np.zeros(8), np.full(140, 0.5)], A_eq=rows, b_eq=[*debts, 1])
    assert immunize.min_m_absolute(bonds, curve, owed).objective == pytest.approx(
        direct.fun, abs=2e-6
    )


@given(generators)
def test_cash_flow_matching_pays_in_time_at_least_cost(rng):
    curve, rate = dl.extrapolate(random_curve(rng), "as_built"), rng.choice([0, 0.02])
    owed = dl.CashFlows(rng.uniform(0.5, 35, 5), rng.uniform(1, 1e6, 5))
    by_then = (LADDER.times <= owed.times[:, None]) * np.exp(-rate * LADDER.times)
    cash, needed = by_then @ LADDER.amounts.T, np.cumsum(owed.amounts * np.exp(-rate * owed.times))
    direct = linprog(dl.present_value(LADDER, curve), A_ub=-cash, b_ub=-needed)
    with_cash = linprog(
        [*dl.present_value(LADDER, curve), 1], A_ub=-np.c_[cash, np.ones(5)], b_ub=-needed
    )
    with recorded(immunize.CashWarning) as told:
        held = immunize.match_cash_flows(LADDER, curve, owed, rate)
    assert held.objective == pytest.approx(direct.fun) and held.cash == 0
    assert (cash @ held.units >= needed * (1 - 1e-7)).all()
    assert bool(told) == (with_cash.fun < 0.99 * direct.fun)
    both = immunize.match_cash_flows(LADDER, curve, owed, rate, cash=True)
    assert both.objective == pytest.approx(with_cash.fun)
    assert (cash @ both.units + both.cash >= needed * (1 - 1e-7)).all()


@pytest.mark.parametrize("liability", [7, STREAM])
@pytest.mark.parametrize("solve", [immunize.min_m_square, immunize.min_m_absolute])
def test_sifting_many_bonds_finds_the_same_optimum(monkeypatch, solve, liability):
    bonds = random_bonds(np.random.default_rng(0), 1500)
    sifted = solve(bonds, FLAT, liability).objective
    monkeypatch.setattr("durationlib.immunize._solvers.linear.WIDE", 2000)
    assert sifted == pytest.approx(solve(bonds, FLAT, liability).objective, abs=1e-5)


def test_the_frontier_trades_cost_for_risk():
    costs = np.abs(np.arange(30) - 20.0)
    frontier = immunize.cost_frontier(LADDER, FLAT, 7, costs)
    assert (frontier["cost"].diff()[1:] >= -1e-9).all()
    assert (frontier["max_deviation"].diff()[1:] <= 1e-9).all()
    assert frontier["cost"].iloc[0] == 0
    best = immunize.min_deviation(LADDER, FLAT, 7).objective
    assert frontier["max_deviation"].iloc[-1] == pytest.approx(best)


def test_a_wrong_answer_from_the_solver_is_not_returned(monkeypatch):
    monkeypatch.setattr(
        "durationlib.immunize._solvers.constraints.least_norm", lambda *_: np.full(30, 1 / 30)
    )
    with pytest.raises(dl.Infeasible):
        immunize.duration_vector(LADDER, FLAT, 7)


def test_face_amounts_do_not_depend_on_the_unit_of_the_flows():
    owed, per_100 = dl.CashFlows(7, 1e6), dl.CashFlows(LADDER.times, 100 * LADDER.amounts)
    hedge = immunize.min_m_square(per_100, FLAT, owed)
    with pytest.raises(ValueError, match="Pass face="):
        hedge.trades()
    per_1 = immunize.min_m_square(LADDER[:20], FLAT, owed).trades()
    np.testing.assert_allclose(hedge.trades(face=100)[["face", "cost"]], per_1[["face", "cost"]])


def test_a_portfolio_shows_names_as_text():
    held = immunize.min_m_square(dl.CashFlows.zeros([5, 9, 30], ["<b>A</b>", "B", "C"]), FLAT, 7)
    assert "&lt;b&gt;A" in held._repr_html_()
    assert "2 of 3 held" in repr(held)
    assert "50.00%" in repr(held)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: immunize.min_deviation(LADDER, FLAT, STREAM), "one payment"),
        (lambda: immunize.min_deviation(LADDER, FLAT, 7, preference=0.5), "Give costs"),
        (lambda: immunize.min_deviation(LADDER, FLAT, 7, [1, 2], 0.5), "each of 30"),
        (lambda: immunize.min_m_square(LADDER, FLAT, -1), "horizon in years above zero"),
        (lambda: immunize.min_m_square(LADDER, FLAT, dl.CashFlows(5, -1)), "positive amounts"),
        (lambda: immunize.min_m_square(LADDER, FLAT, LADDER), "30 streams"),
        (lambda: immunize.barbell(LADDER, FLAT, 7, shifts.parallel(1)), "Use max_convexity"),
        (lambda: immunize.match_cash_flows(LADDER, FLAT, 0.25), "Nothing is received"),
        (lambda: immunize.duration_vector(LADDER, FLAT, 7, 500), "order must be at most 100"),
        (lambda: immunize.key_rates(LADDER, FLAT, 7, range(1, 1002)), "limit is 1,000"),
        (lambda: immunize.cost_frontier(LADDER, FLAT, 7, 0, np.ones(10_001)), "at most 10,000"),
    ],
)
def test_bad_problems_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("solve", [immunize.min_m_square, immunize.duration_vector])
@pytest.mark.parametrize(
    ("liability", "cap", "advice"),
    [
        (dl.CashFlows([1, 21], [100, 1]), None, "Add a shorter bond"),
        (25, None, "add a longer bond"),
        (19, 0.6, "raise max_weight from 0.6"),
    ],
)
def test_advice_on_duration_points_the_right_way(solve, liability, cap, advice):
    with pytest.raises(dl.Infeasible, match=advice):
        solve(dl.CashFlows.zeros([10, 20]), FLAT, liability, long_only=True, max_weight=cap)


def test_prices_whose_labels_name_no_bond_are_not_taken_out_of_order():
    prices = dl.present_value(LADDER, dl.FlatCurve(0.06)).reset_index(drop=True)
    in_order = immunize.match_cash_flows(LADDER, FLAT, STREAM, prices=prices)
    assert in_order.objective == pytest.approx(in_order.units.to_numpy() @ prices)
    for mislabelled in (prices.sort_values(), prices.add_prefix("bond ")):
        with pytest.raises(ValueError, match="name none of the bonds"):
            immunize.match_cash_flows(LADDER, FLAT, STREAM, prices=mislabelled)
