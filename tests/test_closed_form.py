import itertools
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from durationlib import closed_form as cf

YIELDS = [-0.05, -0.011, -1e-4, -1e-13, 0, 1e-13, 1e-9, 1.3e-4, 5e-4, 0.005, 0.0151, 0.076, 0.3, 1]
FRACTIONS = [0, 0.37, 1 - 1e-9]


def exact_sums(i, n, f):
    """Σ t^m v^t over the coupons, and t^m v^t for the principal, for m = 0..8, to 50 digits."""
    v, f = 1 / (1 + Decimal(i)), Decimal(f)
    sums, discount = [Decimal(0)] * 9, v**-f
    for k in range(1, n + 1):
        discount *= v
        last = list(itertools.accumulate([k - f] * 8, lambda a, b: a * b, initial=discount))
        sums = [a + b for a, b in zip(sums, last, strict=True)]
    return sums, last


def assert_twelve_digits(c, i, n, f):
    """`c` is one coupon, or a list of them."""
    with localcontext(prec=50):
        sums, last = exact_sums(i, n, f)
        exact = np.frompyfunc(Decimal, 1, 1)(c)
        price, *weighted = (exact * a + b for a, b in zip(sums, last, strict=True))
        moments = np.array([total / price for total in weighted], float)
        annuity = [float(sums[m] / sums[0]) for m in (1, 2, 8)]
    ours = [cf.duration(c, i, n, f, order) for order in range(1, 9)]
    np.testing.assert_allclose(ours, moments, rtol=1e-12)
    expected = np.array(price, float), moments[0], (moments[0] + moments[1]) / (1 + i) ** 2
    np.testing.assert_allclose(cf.risk(c, i, n, f), expected, rtol=1e-12, atol=1e-305)
    ours = [cf.annuity_duration(i, n, f, order) for order in (1, 2, 8)]
    np.testing.assert_allclose(ours, annuity, rtol=1e-12)


@pytest.mark.parametrize("n", [1, 2, 3, 10, 61, 360, 1200])
def test_twelve_digits_against_fifty_digit_sums(n):
    for i, f in itertools.product(YIELDS, FRACTIONS):
        assert_twelve_digits([0, 1e-6, 0.03, 2], i, n, f)


@given(
    st.floats(0, 0.3),
    st.floats(-0.4, 0.4),
    st.integers(1, 200),
    st.floats(0, 1, exclude_max=True),
)
def test_twelve_digits_where_the_series_hands_over(c, n_times_i, n, f):
    assert_twelve_digits(c, n_times_i / n, n, f)


def test_convexity_is_the_second_derivative_of_price():
    down, level, up = cf.price(0.04, 0.03 + np.array([-1e-5, 0, 1e-5]), 40, 0.3)
    assert cf.convexity(0.04, 0.03, 40, 0.3) == pytest.approx(
        (up - 2 * level + down) / level * 1e10
    )


def test_estimates_err_by_the_next_power_of_the_change():
    def error(change, order):
        actual = cf.price(0.04, 0.03 + change, 40) / cf.price(0.04, 0.03, 40) - 1
        return actual - cf.estimated_return(0.04, 0.03, 40, change=change, order=order)

    assert error(2e-4, 1) / error(1e-4, 1) == pytest.approx(4, rel=0.01)
    assert error(2e-4, 2) / error(1e-4, 2) == pytest.approx(8, rel=0.01)


def test_adjusted_yield_inverts_price():
    c, i, n, f = np.meshgrid([0, 0.001, 0.05], YIELDS, [1, 2, 30, 600], [0, 0.5, 0.99])
    clean = cf.price(c, i, n, f) - f * c
    found = cf.adjusted_yield(c, clean, n, f)
    np.testing.assert_allclose(found, i, rtol=1e-12, atol=1e-13)


def test_arrays_broadcast_across_blocks_and_are_left_alone():
    i, n = np.linspace(-0.01, 0.1, 5001)[:, None], np.array([1, 7, 300])
    kept = i.copy()
    for order in (1, 4):
        result = cf.duration(0.02, i, n, order=order)
        assert result.shape == (5001, 3)
        assert result[4321, 1] == pytest.approx(cf.duration(0.02, i[4321, 0], 7, order=order))
    assert (i == kept).all()
    assert cf.duration([], 0.05, 10, order=3).shape == (0,)
    assert isinstance(cf.price(0.02, 0.05, 10), float)


def test_perpetuity_and_zero_are_limits():
    assert cf.perpetuity_duration(0.05, 0.2) == pytest.approx(cf.annuity_duration(0.05, 5000, 0.2))
    assert cf.zero_duration(10, 0.25, order=3) == pytest.approx(9.75**3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0.05, [0.1, -1, -2], 5), r"i must .* i\[1\] is -1"),
        ((0.05, 0.05, [[3, 2.5]]), r"n must be a positive whole .* n\[0, 1\] is 2.5"),
        ((0.05, 0.05, 0), "n is 0"),
        ((0.05, 0.05, 5, 1), "f is 1"),
        ((0.05, 0.05, 5, -0.1), "f is -0.1"),
        (([0.05, np.nan], 0.05, 5), r"c\[1\] is nan"),
        ((-0.01, 0.05, 5), "c must be zero or more"),
        (("five", 0.05, 5), "c must be a number"),
        (([0.1, 0.2], [0.1, 0.2, 0.3], 5), "do not broadcast"),
        ((0.05, -0.9, 1200), "fit a float"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        cf.risk(*arguments)


def test_bad_order_price_and_perpetuity_are_named():
    with pytest.raises(ValueError, match="order must be a whole number"):
        cf.duration(0.05, 0.05, 5, order=1.5)
    with pytest.raises(ValueError, match=r"clean_price\[1\] is 0"):
        cf.adjusted_yield(0.05, [1, 0], 5)
    with pytest.raises(ValueError, match="above zero for a perpetuity"):
        cf.perpetuity_duration(0)
