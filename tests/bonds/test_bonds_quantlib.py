"""Random bonds against QuantLib, wherever it follows the same convention."""

from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from plain_bond import days_360, month_length, random_bonds, together

from durationlib.bonds import Bonds

THIRTY = {
    "30/360": ql.Thirty360.USA,
    "30/360 ISDA": ql.Thirty360.BondBasis,
    "30E/360": ql.Thirty360.European,
}


def ql_date(day):
    return ql.Date(day.day, day.month, day.year)


def in_quantlib(bond, ex_calendar):
    schedule = ql.Schedule(
        ql_date(bond.issue or bond.regular_dates(bond.settlement)[0]),
        ql_date(bond.maturity),
        ql.Period(12 // bond.frequency, ql.Months),
        ql.NullCalendar(),
        ql.Unadjusted,
        ql.Unadjusted,
        ql.DateGeneration.Backward,
        bond.maturity.day == month_length(bond.maturity),
        ql_date(bond.first_coupon) if bond.first_coupon else ql.Date(),
    )
    if bond.day_count in THIRTY:
        counter = ql.Thirty360(THIRTY[bond.day_count])
    else:
        counter = ql.ActualActual(ql.ActualActual.ISMA)
    ex_period = ql.Period(bond.ex_dividend_days, ql.Days) if bond.ex_dividend_days else ql.Period()
    terms = (ql.Unadjusted, 100.0, ql.Date(), ql.NullCalendar(), ex_period, ex_calendar)
    return ql.FixedRateBond(0, 100.0, schedule, [bond.coupon], counter, *terms), counter


def quantlib_risk(bond, ytm, ex_calendar, compounding=ql.Compounded):
    twin, counter = in_quantlib(bond, ex_calendar)
    rate, day = ql.InterestRate(ytm, counter, compounding, bond.frequency), ql_date(bond.settlement)
    risk = {
        "clean_price": ql.BondFunctions.cleanPrice(twin, rate, day),
        "accrued": twin.accruedAmount(day),
        "ytm": ytm,
    }
    if compounding != ql.SimpleThenCompounded:
        risk["modified"] = ql.BondFunctions.duration(twin, rate, ql.Duration.Modified, day)
        risk["convexity"] = ql.BondFunctions.convexity(twin, rate, day)
    if compounding == ql.Compounded:
        risk["macaulay"] = ql.BondFunctions.duration(twin, rate, ql.Duration.Macaulay, day)
    return risk


def same_convention(bond):
    """False for the kinds that docs/bond-conventions.md lists as differing from QuantLib."""
    regular = bond.regular_dates(bond.issue or bond.settlement)
    accrued, payments, _ = bond.holding
    if accrued < 0 and bond.settlement == bond.issue:
        return False
    if bond.day_count in THIRTY:
        lengths = {days_360(start, end, bond.day_count) for start, end in pairwise(regular)}
        return lengths == {360 // bond.frequency} and payments[-1][1] > 0
    if bond.issue and bond.settlement < bond.first_coupon:
        # QuantLib steps back from the first coupon, and a short month drags its dates along.
        notional = regular[: regular.index(bond.first_coupon) + 1]
        if bond.maturity.day == month_length(bond.maturity):
            notional.pop()
        step = ql.Period(12 // bond.frequency, ql.Months)
        return all(ql_date(end) - step == ql_date(start) for start, end in pairwise(notional))
    return True


BONDS = list(filter(same_convention, random_bonds(2500, seed=4)))


def assert_agrees(chosen, convention, compounding, calendar=None, ex_calendar=None):
    ytm = np.random.default_rng(5).uniform(-0.02, 0.25, len(chosen))
    expected = pd.DataFrame(
        quantlib_risk(bond, y, ex_calendar or ql.NullCalendar(), compounding)
        for bond, y in zip(chosen, ytm, strict=True)
    )
    assert len(expected) > 300
    bonds, settlement = together(chosen, calendar=calendar)
    for quote in ("ytm", "clean_price"):
        found = bonds.risk(settlement, convention=convention, **{quote: expected[quote]})
        pd.testing.assert_frame_equal(found[expected.columns], expected, rtol=0, atol=1e-9)


def test_compound():
    assert_agrees(BONDS, "compound", ql.Compounded)


def test_street_in_the_last_period():
    last = [bond for bond in BONDS if len(bond.regular_dates(bond.settlement)) == 2]
    assert_agrees(last, "street", ql.Simple)


def test_treasury_within_a_period_of_the_next_coupon():
    near = [bond for bond in BONDS if not bond.holding[2]]
    assert_agrees(near, "treasury", ql.SimpleThenCompounded)


def test_ex_dividend_in_business_days():
    london = ql.UnitedKingdom()
    holidays = [day.ISO() for day in london.holidayList(ql.Date(1, 1, 1994), ql.Date(1, 1, 2040))]
    chosen = [bond for bond in BONDS if bond.ex_dividend_days == 7]
    assert_agrees(chosen, "compound", ql.Compounded, np.busdaycalendar(holidays=holidays), london)


@pytest.mark.parametrize("day_count", THIRTY)
@pytest.mark.parametrize("day", [(2, 28), (2, 29), (8, 28), (8, 29), (8, 30), (8, 31), (3, 1)])
def test_accrued_under_30_360_on_every_day_of_two_years(day_count, day):
    counter = ql.Thirty360(THIRTY[day_count])
    days = [date(2023, 1, 1) + timedelta(k) for k in range(731)]
    bond = Bonds(date(2032, *day), 0.036, 4, day_count)
    starts = bond.periods(days).previous_coupon
    counted = [counter.dayCount(ql_date(a), ql_date(b)) for a, b in zip(starts, days, strict=True)]
    np.testing.assert_allclose(100 * bond.risk(days, ytm=0.04).accrued, counted, atol=1e-11)
