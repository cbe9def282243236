"""The corners of the conventions, with values worked from their definitions."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from durationlib._level_coupon import BLOCK
from durationlib.bonds import Bonds, dates

pytestmark = [pytest.mark.filterwarnings("ignore:.*looks like a percentage")]
each_convention = pytest.mark.parametrize("convention", ["compound", "street", "treasury"])


def test_every_date_splits_as_numpy_splits_it():
    day = np.arange(dates.EARLIEST, dates.LATEST + 1)
    month, day_of_month = dates.split(day)
    month_start = dates.as_datetime(day).astype("M8[M]").astype("M8[D]").view(np.int64)
    assert (day_of_month == day - month_start + 1).all()
    assert (dates.join(month, day_of_month) == day).all()


@pytest.mark.parametrize(
    ("maturity", "previous", "following"),
    [
        ("2030-02-28", "2024-02-29", "2024-08-31"),  # a month end
        ("2032-02-28", "2024-02-28", "2024-08-28"),  # not one: 2032 is a leap year
        ("2030-08-30", "2024-02-29", "2024-08-30"),  # February does not drag later dates back
        ("2030-06-30", "2023-12-31", "2024-06-30"),
    ],
)
def test_coupon_dates_near_month_ends(maturity, previous, following):
    period = Bonds(maturity, 0.05).periods("2024-03-15").iloc[0]
    assert period.previous_coupon == pd.Timestamp(previous)
    assert period.next_coupon == pd.Timestamp(following)


@each_convention
@pytest.mark.parametrize(
    ("settlement", "maturity", "day_count"),
    [
        ("2025-07-30", "2025-07-31", "30/360"),
        ("2025-07-31", "2025-08-01", "30/360 ISDA"),
        ("2025-08-30", "2025-08-31", "30E/360"),
    ],
)
def test_no_days_left_under_30_360(settlement, maturity, day_count, convention):
    bond = Bonds(maturity, 0.06, day_count=day_count, names="due")
    risk = bond.risk(settlement, ytm=0.05, convention=convention).iloc[0]
    assert list(risk[["dirty_price", "macaulay", "modified", "convexity"]]) == [103, 0, 0, 0]
    with pytest.raises(ValueError, match="'due'.*no days to maturity"):
        bond.risk(settlement, clean_price=100, convention=convention)


@each_convention
def test_more_days_accrued_than_the_period_has(convention):
    bond = Bonds("2030-08-31", 0.06, day_count="30E/360")
    risk = bond.risk("2025-08-30", clean_price=100, convention=convention).iloc[0]
    assert risk.accrued == pytest.approx(3 * 182 / 180)
    paid = np.append(np.full(10, 3), 103)
    assert paid @ (1 + risk.ytm / 2) ** (2 / 180 - np.arange(11)) == pytest.approx(risk.dirty_price)


def test_ex_dividend_in_the_last_period_leaves_the_principal():
    bond = Bonds("2025-07-15", 0.06, day_count="30/360", ex_dividend_days=7)
    risk = bond.risk("2025-07-09", ytm=0.05, convention="street").iloc[0]
    assert risk.dirty_price == pytest.approx(100 / (1 + 0.05 * 6 / 360))
    assert risk.accrued == pytest.approx(-6 * 6 / 360)
    assert bond.cash_flows("2025-07-07").amounts.tolist() == [[103]]
    assert bond.cash_flows("2025-07-08").amounts.tolist() == [[100]]


@pytest.mark.parametrize("convention", ["street", "treasury"])
def test_simple_interest_reaches_below_minus_100_percent(convention):
    bond = Bonds("2025-07-15", 0, day_count="30/360")
    ytm = bond.risk("2025-07-14", clean_price=110, convention=convention).ytm[0]
    assert ytm == pytest.approx((100 / 110 - 1) * 360)
    back = bond.risk("2025-07-14", ytm=ytm, convention=convention)
    assert back.clean_price[0] == pytest.approx(110)


@each_convention
@pytest.mark.parametrize("maturity", ["2026-01-15", "2035-07-15", "2125-07-15"])
@pytest.mark.parametrize("settlement", ["2024-12-01", "2025-01-14", "2025-07-01", "2025-07-14"])
@pytest.mark.parametrize("coupon", [0, 1e-5, 0.08])
def test_any_price_solves(coupon, settlement, maturity, convention):
    bond = Bonds(maturity, coupon, issue="2024-12-01", first_coupon="2025-07-15")
    price = np.geomspace(1e-3, 1e5, 60)
    solved = bond.risk(settlement, clean_price=price, convention=convention)
    back = bond.risk(settlement, ytm=solved.ytm, convention=convention)
    np.testing.assert_allclose(back.dirty_price, solved.dirty_price, rtol=1e-11)


def test_any_price_solves_with_over_a_period_of_simple_interest():
    bond = Bonds("2024-08-31", 0.06, 12, "30/360", issue="2024-05-29", first_coupon="2024-07-31")
    assert bond.periods("2024-06-30").f[0] == pytest.approx(-1 / 30)
    price = np.geomspace(1e-3, 1e7, 60)
    ytm = bond.risk("2024-06-30", clean_price=price, convention="treasury").ytm
    back = bond.risk("2024-06-30", ytm=ytm, convention="treasury")
    np.testing.assert_allclose(back.clean_price, price, rtol=1e-10)


def test_issue_alone_means_a_short_first_coupon():
    terms = {"maturity": "2030-03-01", "coupon": 0.06, "day_count": "30/360", "issue": "2025-01-01"}
    bonds = Bonds(**terms, first_coupon=[None, "2025-03-01", "2025-09-01"])
    assert bonds.cash_flows("2025-02-01").amounts[:, :2].tolist() == [[1, 3], [1, 3], [0, 4]]
    periods = bonds.periods("2025-02-01")
    assert (periods.previous_coupon == "2025-01-01").all()
    assert list(periods.f) == pytest.approx([5 / 6, 5 / 6, -1 / 6])


def test_a_first_period_that_is_regular_or_past_changes_nothing():
    bonds = Bonds(
        "2030-08-31",
        0.06,
        day_count="30/360",
        issue=[None, "2024-08-31", "2024-08-31", "2020-01-17", None],
        first_coupon=[None, None, "2025-02-28", "2020-08-31", "2020-08-31"],
    )
    assert (bonds.risk("2024-12-01", ytm=0.05).nunique() == 1).all()


def test_rows_past_the_first_block_keep_their_own_terms_and_names():
    count = 2 * BLOCK + 3
    maturity = np.datetime64("2026-01-01") + np.arange(count)
    coupon, price = np.linspace(0, 0.1, count), np.linspace(70, 130, count)
    whole = Bonds(maturity, coupon).risk("2025-01-01", clean_price=price)
    rows = [0, BLOCK - 1, BLOCK, count - 1]
    few = Bonds(maturity[rows], coupon[rows]).risk("2025-01-01", clean_price=price[rows])
    np.testing.assert_allclose(whole.iloc[rows], few, rtol=1e-13)
    with pytest.raises(ValueError, match=f"Bond {count - 1}: it has matured"):
        Bonds(maturity[::-1], coupon).risk("2026-01-01", ytm=0.05)


def test_cash_flows_of_many_bonds_are_sparse():
    flows = Bonds(np.datetime64("2026-01-01") + np.arange(10_000), 0).cash_flows("2025-01-01")
    assert sparse.issparse(flows.matrix)
    assert flows.matrix.nnz == 10_000
