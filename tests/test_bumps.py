import numpy as np
import pytest
import QuantLib as ql
from cases import generators, random_bonds
from hypothesis import given

import durationlib as dl

TIMES = np.array([0, 0.3, 1.7, 4, 12, 40])


def quoted_curve(rng):
    compounding = [None, 1, 2, 12][rng.integers(4)]
    return dl.ZeroCurve([0.5, 2, 10, 30], rng.uniform(-0.01, 0.12, 4), compounding), compounding


def test_a_bump_moves_the_quoted_rate_and_a_shift_the_continuous_one():
    curve = dl.FlatCurve(0.07, compounding=1)
    assert curve.bumped(-0.03).zero(5, compounding=1) == pytest.approx(0.04, abs=1e-15)
    assert round(curve.shifted(dl.shifts.parallel(-0.03)).zero(5, compounding=1), 4) == 0.0384


@given(generators)
def test_a_bumped_curve_is_consistent(rng):
    (curve, compounding), size = quoted_curve(rng), rng.uniform(-0.05, 0.05)
    curve = dl.extrapolate(curve, "as_built")
    moved = curve.bumped(size / 3).bumped(2 * size / 3)
    np.testing.assert_allclose(
        moved.zero(TIMES, compounding), curve.zero(TIMES, compounding) + size, atol=1e-14
    )
    np.testing.assert_allclose(
        moved.forward(TIMES), moved.forward_between(TIMES, TIMES + 1e-6), atol=1e-6
    )


@given(generators)
def test_the_measures_are_derivatives_against_the_bump(rng):
    bonds, curve, step = 100 * random_bonds(rng), quoted_curve(rng)[0], 2e-5
    price, up, down = (dl.present_value(bonds, curve.bumped(x)) for x in (0, step, -step))
    prices = {"up": up, "down": down, "change": step}
    slope, bend = dl.effective_duration(price, **prices), dl.effective_convexity(price, **prices)
    np.testing.assert_allclose(dl.modified_duration(bonds, curve), slope, rtol=1e-6)
    np.testing.assert_allclose(dl.modified_convexity(bonds, curve), bend, rtol=1e-4)
    np.testing.assert_allclose(dl.money_duration(bonds, curve), slope * price, rtol=1e-6)
    np.testing.assert_allclose(dl.money_convexity(bonds, curve), bend * price, rtol=1e-4)
    np.testing.assert_allclose(dl.dv01(bonds, curve), (down - up) / 2 / step / 1e4, rtol=1e-6)


@pytest.mark.parametrize("frequency", [1, 2, 12])
def test_modified_measures_agree_with_quantlib(frequency):
    bond, today = dl.CashFlows.bonds(9, 0.06, frequency), ql.Date(15, 1, 2030)
    dates = [today + ql.Period(round(12 * t), ql.Months) for t in bond.times]
    leg = [ql.SimpleCashFlow(x, day) for x, day in zip(bond.amounts, dates, strict=True)]
    rate = ql.InterestRate(0.045, ql.Thirty360(ql.Thirty360.BondBasis), ql.Compounded, frequency)
    curve = dl.FlatCurve(0.045, frequency)
    duration = ql.CashFlows.duration(leg, rate, ql.Duration.Modified, False, today)
    convexity = ql.CashFlows.convexity(leg, rate, False, today)
    assert dl.modified_duration(bond, curve) == pytest.approx(duration, rel=1e-10)
    assert dl.modified_convexity(bond, curve) == pytest.approx(convexity, rel=1e-10)


def test_flows_that_net_to_nothing_have_a_dv01():
    assert dl.dv01(dl.CashFlows([2, 7], [-1e4, 1e4]), dl.FlatCurve(0)) == pytest.approx(5)


@pytest.mark.parametrize(
    ("curve", "compounding"),
    [
        (dl.ZeroCurve.from_par([1, 5], [0.03, 0.04]), 2),
        (dl.ZeroCurve.from_forwards([0.03, 0.04], 4), 4),
        (dl.ZeroCurve.from_discounts([1, 2], [0.97, 0.93], 1), 1),
        (dl.FlatCurve(0.03, "continuous"), None),
        (dl.FlatCurve(0.03, 1).shifted(dl.shifts.slope(0.01)), 1),
    ],
)
def test_each_curve_is_bumped_in_its_own_compounding(curve, compounding):
    curve = dl.extrapolate(curve, "as_built")
    moved = curve.bumped(0.01).zero(2, compounding) - curve.zero(2, compounding)
    assert moved == pytest.approx(0.01, abs=1e-14)


def test_a_subclass_may_have_its_own_discount_and_compounding():
    class Spread(dl.FlatCurve):
        compounding = property(lambda self: "continuous")

        def discount(self, t):
            return super().discount(t) * np.exp(-0.02 * np.asarray(t))

    payment = dl.CashFlows([7], [100])
    assert dl.horizon_value(payment, Spread(0.05), 7) == pytest.approx(100)
    assert dl.reinvested_value(payment, Spread(0.05), 7) == pytest.approx(100)
    assert dl.modified_duration(payment, Spread(0.05)) == pytest.approx(7)


@given(generators)
def test_curves_from_forwards_and_from_discounts_give_them_back(rng):
    forwards, frequency = rng.uniform(-0.01, 0.15, 9), int(rng.choice([1, 2, 4]))
    ends, discounts = np.arange(1, 10) / frequency, np.cumprod(1 / (1 + forwards / frequency))
    for curve in (
        dl.ZeroCurve.from_forwards(forwards, frequency),
        dl.ZeroCurve.from_discounts(ends, discounts),
        dl.ZeroCurve.from_discounts([0, *ends], [1, *discounts]),
    ):
        np.testing.assert_allclose(curve.discount(ends), discounts, rtol=1e-13)
        found = curve.forward_between(ends - 1 / frequency, ends, frequency)
        np.testing.assert_allclose(found, forwards, atol=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.FlatCurve(0.05).bumped(25), "decimal"),
        (lambda: dl.FlatCurve(0.05).bumped(dl.shifts.parallel(0.01)), "use shifted"),
        (lambda: dl.FlatCurve(0.05).forward_between(2, 2), "later than start"),
        (lambda: dl.ZeroCurve.from_discounts([1, 2], [96, 91]), "0.95, not 95"),
        (lambda: dl.ZeroCurve.from_discounts([0, 2], [0.9, 0.8]), "1 at time 0"),
        (lambda: dl.ZeroCurve.from_discounts([1, 2], [0.9]), "1 discounts for 2"),
        (lambda: dl.ZeroCurve.from_forwards([3, 4]), "decimal"),
        (lambda: dl.ZeroCurve.from_forwards([]), "one rate for each"),
        (lambda: dl.effective_duration(100, up=99, down=101, change=50), "0.005 for 50 bp"),
        (lambda: dl.ZeroCurve.from_discounts([1, 2], [0.05, 0.06]), "not a rate"),
        (lambda: dl.dv01(dl.Bonds("2030-01-15", 0.04), dl.FlatCurve(0)), "cash_flows"),
        (lambda: dl.dv01(dl.CashFlows(1, 1), 0.05), "FlatCurve"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
