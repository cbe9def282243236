"""Random bonds of every kind against a sum over their payments."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from plain_bond import random_bonds, together

from durationlib import closed_form
from durationlib.cashflows import DAYS_PER_YEAR

pytestmark = [pytest.mark.filterwarnings("ignore:.*looks like a percentage")]
each_convention = pytest.mark.parametrize("convention", ["compound", "street", "treasury"])

BONDS = random_bonds(1500, seed=1)
WITH_TIME_LEFT = [bond for bond in BONDS if bond.holding[1][-1][1] > 0]
YIELDS = {
    "ordinary": lambda rng, size: rng.uniform(-0.02, 0.2, size),
    "about zero": lambda rng, size: rng.choice([0, 1e-13, -1e-9, 1e-6], size),
    "very negative": lambda rng, size: rng.uniform(-0.9, -0.1, size),
    "distressed": lambda rng, size: 10 ** rng.uniform(0, 4, size),
}


@each_convention
@pytest.mark.parametrize("kind", YIELDS)
def test_every_column_from_a_yield_and_back_from_its_price(kind, convention):
    # Thirty years of monthly discounting at 1,000,000% is below the smallest float.
    chosen = [
        bond
        for bond in WITH_TIME_LEFT
        if kind != "distressed" or (bond.maturity - bond.settlement).days < 3000
    ]
    ytm = YIELDS[kind](np.random.default_rng(2), len(chosen))
    expected = pd.DataFrame(b.risk(y, convention) for b, y in zip(chosen, ytm, strict=True))
    bonds, settlement = together(chosen)
    found = bonds.risk(settlement, ytm=ytm, convention=convention)
    pd.testing.assert_frame_equal(found, expected, rtol=1e-11, atol=1e-11)

    # A clean price says nothing about a dirty price that is lost in its rounding.
    quotable = (expected.clean_price > 0) & (expected.dirty_price > 1e-3 * expected.clean_price)
    bonds, settlement = together([b for b, ok in zip(chosen, quotable, strict=True) if ok])
    expected = expected[quotable].reset_index(drop=True)
    assert len(expected) > 500
    solved = bonds.risk(settlement, clean_price=expected.clean_price, convention=convention)
    pd.testing.assert_frame_equal(solved, expected, rtol=1e-9, atol=1e-10)


@each_convention
def test_modified_duration_and_convexity_are_derivatives_of_the_price(convention):
    bonds, settlement = together(BONDS)
    step = 1e-4
    down, at, up = (
        bonds.risk(settlement, ytm=0.06 + k * step, convention=convention) for k in (-1, 0, 1)
    )
    slope = (up.dirty_price - down.dirty_price) / (2 * step)
    curvature = (up.dirty_price - 2 * at.dirty_price + down.dirty_price) / step**2
    np.testing.assert_allclose(at.modified, -slope / at.dirty_price, rtol=1e-5, atol=1e-10)
    np.testing.assert_allclose(at.dv01, -slope / 10_000, rtol=1e-5, atol=1e-10)
    np.testing.assert_allclose(at.convexity, curvature / at.dirty_price, rtol=1e-5, atol=1e-6)


def test_cash_flows_are_the_listed_payments():
    today = date(2024, 2, 28)
    chosen = [
        replace(bond, settlement=today)
        for bond in random_bonds(3000, seed=3)
        if (bond.issue or today) <= today < bond.maturity
    ]
    flows = together(chosen)[0].cash_flows(today)
    row, column, amount = flows.payments
    expected = [
        (k, (day - today).days / DAYS_PER_YEAR, paid)
        for k, bond in enumerate(chosen)
        for day, _, paid in bond.holding[1]
        if paid
    ]
    np.testing.assert_allclose(np.c_[row, flows.times[column], amount], expected, rtol=1e-13)
    assert len(flows.times) == len({time for _, time, _ in expected})


def test_periods_give_the_dates_and_times_of_the_payments():
    bonds, settlement = together(BONDS)
    periods = bonds.periods(settlement)
    payments = [bond.holding[1] for bond in BONDS]
    assert list(periods.next_coupon.dt.date) == [paid[0][0] for paid in payments]
    assert list(periods.n) == [len(paid) for paid in payments]
    np.testing.assert_allclose(1 - periods.f, [paid[0][1] for paid in payments], atol=1e-14)


def test_periods_feed_the_closed_forms():
    regular = [b for b in BONDS if b.day_count == "ACT/ACT" and not (b.issue or b.ex_dividend_days)]
    bonds, settlement = together(regular)
    m, coupon = np.array([(bond.frequency, bond.coupon) for bond in regular]).T
    periods, risk = bonds.periods(settlement), bonds.risk(settlement, ytm=0.05)
    price, duration, convexity = closed_form.risk(coupon / m, 0.05 / m, periods.n, periods.f)
    np.testing.assert_allclose(
        risk[["dirty_price", "macaulay", "convexity"]],
        np.c_[100 * price, duration / m, convexity / m**2],
        rtol=1e-12,
    )
