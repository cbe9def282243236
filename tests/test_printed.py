"""Every printed formula equals the plain sum, in exact fractions."""

from fractions import Fraction

import mpmath
from hypothesis import given
from hypothesis import strategies as st

from durationlib import printed

coupons = st.fractions(Fraction(1, 1000), 1, max_denominator=1000)
yields = st.fractions(Fraction(-1, 2), 2, max_denominator=1000).filter(bool)
counts = st.integers(1, 40)
elapsed = st.fractions(0, Fraction(99, 100), max_denominator=100)


def moment(c, i, n, order, f=0, face=1):
    values = {t - f: (c + face * (t == n)) / (1 + i) ** t for t in range(1, n + 1)}
    return sum(t**order * value for t, value in values.items()) / sum(values.values())


@given(coupons, yields, counts)
def test_macaulay_formulas(c, i, n):
    price = printed.summed_price(100 * c, 100, i, n)
    assert price == 100 * (c * printed.s0(i, n) + (1 + i) ** -n)
    assert {
        printed.macaulay(1 + i, 1 / c, n),
        printed.chua(100 * c, 100, price, i, n),
        printed.caks(100 * c, 100, i, n),
        printed.nawalkha_lacey(c, i, n),
        printed.babcock(100 * c / price, i, n),
        printed.caks_par(100 * c / price, i, n),
        printed.chua_between(100 * c, 100, price, i, n, 0),
    } == {moment(c, i, n, 1)}
    assert printed.annuity(i, n) == moment(c, i, n, 1, face=0)
    assert printed.zero_coupon(n) == moment(0, i, n, 1)


@given(yields.filter(lambda i: i > 0), counts)
def test_a_perpetuity_is_an_annuity_and_a_later_perpetuity(i, n):
    later = (1 + i) ** -n
    whole = (1 - later) * printed.annuity(i, n) + later * (n + printed.perpetuity(i))
    assert printed.perpetuity(i) == whole


@given(coupons, yields, counts)
def test_sums_and_higher_orders(c, i, n):
    sums = [sum(t**m / (1 + i) ** t for t in range(1, n + 1)) for m in range(9)]
    assert printed.power_sums(i, n, 8) == sums
    assert [s(i, n) for s in (printed.s0, printed.s1, printed.s2, printed.s3)] == sums[:4]
    assert printed.second_order(c, i, n) == moment(c, i, n, 2)
    assert printed.third_order(c, i, n) == moment(c, i, n, 3)
    assert printed.recursive_duration(c, i, n, 8) == moment(c, i, n, 8)
    assert printed.convexity(c, i, n) == (moment(c, i, n, 1) + moment(c, i, n, 2)) / (1 + i) ** 2


@given(coupons, yields, counts, elapsed)
def test_between_coupon_dates(c, i, n, f):
    first, second = moment(c, i, n, 1, f), moment(c, i, n, 2, f)
    assert printed.nawalkha_lacey_between(c, i, n, f) == first
    assert printed.two_step(printed.nawalkha_lacey(c, i, n), f) == first
    assert printed.second_order_between(c, i, n, f) == second
    assert printed.convexity_between(c, i, n, f) == (first + second) / (1 + i) ** 2
    assert printed.convexity_from_durations(first, second, i) == (first + second) / (1 + i) ** 2


@given(coupons, yields, counts, elapsed)
def test_chua_between_dates_whose_fractional_power_is_irrational(c, i, n, f):
    with mpmath.workdps(60):
        c, i, f = (mpmath.mpf(x.numerator) / x.denominator for x in (c, i, f))
        clean = printed.summed_price(c, 1, i, n) * (1 + i) ** f - f * c
        assert abs(printed.chua_between(c, 1, clean, i, n, f) - moment(c, i, n, 1, f)) < 1e-40
