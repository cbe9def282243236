import numpy as np
import pandas as pd
import pytest
from cases import generators, random_bonds, random_curve, random_shift
from hypothesis import given

import durationlib as dl
from durationlib import shifts

H = 1e-6


def derivatives(flows, curve, shift, step=H):
    """-P'/P and P''/P in the size of the shift, by repricing."""
    down, level, up = (dl.present_value(flows, curve.shifted(shift * h)) for h in (-step, 0, step))
    return (down - up) / (2 * step * level), (up - 2 * level + down) / (step**2 * level)


@given(generators)
def test_sensitivities_agree_with_repricing(rng):
    bonds, curve = random_bonds(rng), random_curve(rng)
    first, second = derivatives(bonds, curve, shifts.parallel(1), 1e-5)
    np.testing.assert_allclose(dl.duration(bonds, curve), first, rtol=1e-7)
    np.testing.assert_allclose(dl.convexity(bonds, curve), second, rtol=1e-4)
    bend = derivatives(bonds, curve, dl.Shift.of_spot(lambda t: t**2), 1e-8)[0]
    np.testing.assert_allclose(dl.duration(bonds, curve, 3), bend, rtol=1e-6)

    shape = shifts.short_end(1, rng.uniform(1, 10))
    first, second = derivatives(bonds, curve, shape * (1 / shape.spot(7)), 1e-5)
    np.testing.assert_allclose(dl.dedicated_duration(bonds, curve, 7, shape), first, rtol=1e-7)
    np.testing.assert_allclose(dl.dedicated_convexity(bonds, curve, 7, shape), second / 2, 1e-4)


@given(generators)
def test_key_rates_agree_with_repricing_and_add_up(rng):
    bonds, curve, tenors = random_bonds(rng), random_curve(rng), [2, 5, 10, 20]
    table = dl.key_rate_durations(bonds, curve, tenors)
    np.testing.assert_allclose(table.sum(axis=1), dl.duration(bonds, curve))
    for tenor, bump in zip(tenors, np.eye(4), strict=True):
        repriced = derivatives(bonds, curve, shifts.interpolated(tenors, bump))[0]
        np.testing.assert_allclose(table[tenor], repriced, atol=1e-7)


@given(generators)
def test_the_yield_reprices_and_gives_its_own_duration(rng):
    bond, curve = random_bonds(rng)[0], random_curve(rng)
    price = dl.present_value(bond, curve)
    own = dl.FlatCurve(dl.yield_to_maturity(bond, price, 2), 2)
    assert dl.present_value(bond, own) == pytest.approx(price, 1e-12)
    assert dl.yield_duration(bond, curve) == pytest.approx(dl.duration(bond, own), 1e-10)


@pytest.mark.parametrize("price", [1e-6, 0.01, 2.5, 1e6])
def test_the_yield_is_found_at_extreme_prices(price):
    bond = dl.CashFlows.bonds(30, 0.05)
    rate = dl.yield_to_maturity(bond, price)
    assert bond.amounts @ np.exp(-rate * bond.times) == pytest.approx(price, 1e-10)


@given(generators)
def test_yields_move_together_only_on_a_flat_curve(rng):
    bonds, up = dl.CashFlows.bonds(rng.integers(10, 30, 5), 0.05), shifts.parallel(0.01)

    def moves(curve):
        return dl.yield_to_maturity(bonds, curve.shifted(up)) - dl.yield_to_maturity(bonds, curve)

    np.testing.assert_allclose(moves(dl.FlatCurve(rng.uniform(0, 0.1))), 0.01)
    assert (moves(dl.ZeroCurve([0, 30], [0.01, rng.uniform(0.03, 0.1)])) < 0.01 - 1e-6).all()


@given(generators)
def test_the_mean_minimizes_h_and_the_median_m_absolute(rng):
    bonds, curve = random_bonds(rng, 3), random_curve(rng)
    medians = dl.approximate_duration(bonds, curve)
    for k, other in enumerate(rng.uniform(0, 30, 3)):
        bond = bonds[k]
        assert dl.equivalent_zero(bond, curve, smooth=False).maturity == medians.iloc[k]
        for measure, smooth in [(dl.max_deviation, True), (dl.m_absolute, False)]:
            best, face = dl.equivalent_zero(bond, curve, smooth)
            assert face * curve.discount(best) == pytest.approx(dl.present_value(bond, curve))
            for rival in (other, best + 0.01, best - 0.01):
                assert measure(bond, curve, best) <= measure(bond, curve, rival) + 1e-12


@given(generators)
def test_h_is_attained_by_the_worst_case_and_beaten_by_no_shift(rng):
    bond, curve, q = random_bonds(rng)[0], random_curve(rng), rng.integers(1, 30) / 2

    def deviation(shift):
        ours, zeros = (derivatives(x, curve, shift, 1e-7)[0] for x in (bond, dl.CashFlows(q, 1)))
        return abs(ours - zeros) / shift.norm(q, 30)

    limit = dl.max_deviation(bond, curve, q)
    worst = shifts.worst_case(1, q, dl.duration(bond, curve))
    assert deviation(worst) == pytest.approx(limit, rel=1e-6, abs=1e-7)
    assert deviation(random_shift(rng, 1)) <= limit + 1e-7


@given(generators)
def test_portfolio_measures_are_value_weighted_means(rng):
    bonds, curve, shares = random_bonds(rng), random_curve(rng), rng.dirichlet(np.ones(8))
    held, shape = bonds.combined(shares / dl.present_value(bonds, curve)), shifts.short_end(1)
    for measure in (dl.dedicated_duration, dl.dedicated_convexity):
        assert measure(held, curve, 7, shape) == pytest.approx(
            shares @ measure(bonds, curve, 7, shape)
        )
    by_formula = dl.duration(held, curve, 2) - 14 * dl.duration(held, curve) + 49
    assert dl.m_square(held, curve, 7) == pytest.approx(by_formula)


def test_prices_in_a_series_are_matched_by_name():
    zeros = dl.CashFlows.zeros([1, 2], ["a", "b"])
    found = dl.yield_to_maturity(zeros, pd.Series({"b": np.exp(-0.2), "a": 1.0}))
    np.testing.assert_allclose(found, [0, 0.1], atol=1e-15)
    with pytest.raises(ValueError, match="no entry for 'b'"):
        dl.yield_to_maturity(zeros, pd.Series({"c": 0.5, "a": 1.0}))


def test_what_has_no_answer_is_refused():
    flat, mixed = dl.FlatCurve(0), dl.CashFlows([1, 2], [[1, 1], [3, -1]], ["long", "short"])
    for call, message in [
        (lambda: dl.max_deviation(mixed, flat, 1), "'short' pays -1 at 2 years"),
        (lambda: dl.approximate_duration(mixed, flat), "non-negative"),
        (lambda: dl.duration(dl.CashFlows([1, 2], [1, -1]), flat), "is zero"),
        (lambda: dl.dedicated_duration(mixed, flat, 5, shifts.twist(0.01, 5)), "unchanged"),
        (lambda: dl.duration(mixed, 0.05), "FlatCurve"),
        (lambda: dl.duration([1, 2], flat), "must be CashFlows"),
        (lambda: dl.yield_to_maturity(mixed[0], 0), "above zero"),
        (lambda: dl.m_square(mixed, flat, np.nan), "horizon"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
