import numpy as np
import pytest
import QuantLib as ql
from scipy.integrate import quad

import durationlib as dl

TIMES, RATES = [0.5, 2, 5, 10], [0.02, 0.035, 0.03, 0.045]
RULES = ["linear", "flat_forward", "linear_forward"]
CURVES = [
    dl.FlatCurve(0.05, 2),
    *(dl.ZeroCurve(TIMES, RATES, interpolation=rule) for rule in RULES),
    dl.ZeroCurve([0, 3], [0.01, 0.02]),
    dl.ZeroCurve([3], [0.02]),
    dl.SvenssonCurve(0.04, -0.02, 0.03, -0.01, 1.5, 8),
    dl.FlatCurve(0.03).shifted(dl.shifts.curvature(0.01)),
]


@pytest.mark.parametrize("curve", CURVES)
def test_discounts_come_from_integrated_forwards(curve):
    curve = dl.extrapolate(curve, "as_built")
    assert curve.discount(0) == 1
    assert curve.zero(0) == pytest.approx(curve.forward(0))
    for t in (0.2, 1.3, 7, 25):
        growth = quad(curve.forward, 0, t, points=[x for x in [*TIMES, 3] if x < t])[0]
        assert curve.discount(t) == pytest.approx(np.exp(-growth), 1e-10)


@pytest.mark.parametrize("rule", RULES)
def test_knots_are_hit_and_the_ends_are_flat(rule):
    curve = dl.ZeroCurve(TIMES, RATES, compounding=2, interpolation=rule)
    with pytest.warns(dl.curves.ExtrapolationWarning, match="ends at 10 years"):
        rates = curve.zero([0.1, *TIMES, 40], 2)
    np.testing.assert_allclose(rates, [0.02, *RATES, 0.045])


def test_linear_interpolation_agrees_with_quantlib():
    today, days = ql.Date(1, 1, 2020), [0, 365, 1825, 3650]
    theirs = ql.ZeroCurve([today + d for d in days], RATES, ql.Actual365Fixed())
    ours = dl.ZeroCurve(np.array(days) / 365, RATES)
    for t in (0.3, 2.2, 9):
        assert ours.discount(t) == pytest.approx(theirs.discount(t), 1e-13)


def test_the_recursion_gives_continuous_forwards():
    curve = dl.ZeroCurve(TIMES, RATES, interpolation="linear_forward")
    before = curve.forward(np.array(TIMES) - 1e-10)
    np.testing.assert_allclose(before, dl.forward_recursion(TIMES, RATES), atol=1e-9)


@pytest.mark.parametrize("frequency", [1, 2])
@pytest.mark.parametrize("level", [-0.03, 0, 0.1])
def test_bootstrapped_par_bonds_are_worth_par(frequency, level):
    tenors, yields = [0.25, 1, 3, 10, 30], level + np.array([0.01, 0.02, 0.025, 0.022, 0.028])
    curve = dl.ZeroCurve.from_par(tenors, yields, frequency)
    assert curve.discount(0.25) == pytest.approx(1 / (1 + yields[0] / 4))
    for tenor, coupon in zip(tenors[1:], yields[1:], strict=True):
        factors = curve.discount(np.arange(1, tenor * frequency + 1) / frequency)
        assert coupon / frequency * factors.sum() + factors[-1] == pytest.approx(1, 1e-13)


def test_svensson_reproduces_the_feds_yields(shared_data):
    history = dl.read_curves(shared_data / "feds200628_2024-01-02.csv")
    assert isinstance(history.curve(), dl.SvenssonCurve)
    quoted = history.rates.iloc[0]
    np.testing.assert_allclose(history.curve().zero(quoted.index), quoted, atol=1e-6)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: dl.FlatCurve(5), "0.05 for 5%"),
        (lambda: dl.FlatCurve(0.05, "annual"), "compounding must be a number"),
        (lambda: dl.FlatCurve(0.05).discount(-1), "t is -1"),
        (lambda: dl.FlatCurve(0.05).par(1.2), "whole number of coupon periods"),
        (lambda: dl.FlatCurve(0.05).shifted(0.01), "shifts.parallel"),
        (lambda: dl.ZeroCurve([2, 1], [0.01, 0.02]), "times must increase"),
        (lambda: dl.ZeroCurve([1, 2], [0.01]), "1 rates for 2 times"),
        (lambda: dl.ZeroCurve.from_par([20, 21], [0.01, 0.5]), "worth nothing or less"),
        (lambda: dl.SvenssonCurve(0.05, 0, 0, 0.01, 2), "needs tau2"),
    ],
)
def test_bad_curves_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
