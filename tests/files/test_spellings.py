"""Numbers and dates as people write them."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from durationlib.files import read_bonds, read_cash_flows, read_curves


def bonds(*rows, **options):
    return read_bonds("\n".join(["Maturity\tPrice\tCoupon\tIssued", *rows]).encode(), **options)


def maturities(*cells, **options):
    return list(bonds(*(f"{cell}\t99\t4" for cell in cells), **options).maturity.dt.date)


def amounts(*cells, **options):
    rows = (f"{k}\t{cell}" for k, cell in enumerate(cells))
    return list(read_cash_flows("\n".join(["Years\tAmount", *rows]).encode(), **options).amounts)


@pytest.mark.parametrize(
    ("cell", "price"),
    [
        *((cell, 99.5) for cell in ("99-16", "99:16", "99'16", "99 1/2", "99½", "99 16/32")),
        *((cell, 99.5) for cell in ("$99.50", "99,5 €", "99.5%", "9.95E+01", "９９.５", "99,500")),
        ("99-16+", 99 + 16.5 / 32),
        ("99-162", 99 + 16.25 / 32),
        ("99-16¾", 99 + 16.75 / 32),
        ("100-01 1/4", 100 + 1.25 / 32),
    ],
)
def test_prices(cell, price):
    assert bonds(f"2030-05-15\t{cell}\t4").clean_price[0] == price


@pytest.mark.parametrize("cell", ["99-32", "99-169", "1,23,4.5", "inf", "1e999", "9_9", "1.2.3"])
def test_what_is_no_number(cell):
    with pytest.raises(ValueError, match="Line 2.*is not a number"):
        bonds(f"2030-05-15\t{cell}\t4")


@pytest.mark.parametrize(
    "cell", ["-$1,200.5", "($1,200.5)", "1.200,5-", "\u22121 200,5", "-1'200.5"]
)
def test_negative_amounts(cell):
    assert amounts(cell) == [-1200.5]


@given(
    st.lists(st.integers(-(10**13), 10**13), min_size=1, max_size=5),
    st.sampled_from([",.", ".,", " ,", "\xa0,", "\u202f,", "'."]),
)
def test_any_amount_in_any_locale(cents, marks):
    cells = [f"{cent / 100:,.2f}".translate(str.maketrans(",.", marks)) for cent in cents]
    assert amounts(*cells) == [cent / 100 for cent in cents]


def test_one_cell_settles_the_mark_of_its_column():
    assert amounts("1,500", "2,000,000") == [1500, 2_000_000]
    assert amounts("1,500", "2,5") == [1.5, 2.5]
    with pytest.raises(ValueError, match="Line 3.*another decimal mark than line 2"):
        amounts("1.5", "2,5")
    with pytest.raises(ValueError, match="decimal='.'"):
        amounts("2,5", decimal=".")


@given(
    st.dates(date(2000, 1, 1), date(2079, 12, 31)),
    st.sampled_from(
        ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d.%m.%y", "%d-%b-%y", "%d%b%Y"]
        + ["%B %d, %Y", "%a, %d %b %Y", "%Y-%m-%dT00:00:00Z", "%Y-%m-%d 17:30"]
    ),
)
def test_any_date_in_any_clear_style(day, style):
    assert maturities(day.strftime(style)) == [day]


@pytest.mark.parametrize(
    "cell", ["47618", "15. Mai 2030", "May 15th 2030", "5/15/2030 12:00:00 AM"]
)
def test_other_dates(cell):
    assert maturities(cell) == [date(2030, 5, 15)]


def test_the_file_settles_day_and_month_where_it_can():
    assert maturities("01/02/2030", "13/02/2030")[0] == date(2030, 2, 1)
    assert maturities("01/02/2030", "02/13/2030")[0] == date(2030, 1, 2)
    assert maturities("02/02/2030") == [date(2030, 2, 2)]
    assert bonds("01/02/2030\t99\t4\t13/02/2020").maturity[0].month == 2
    for top in ("Date (dd/mm/yyyy),1Y", "As of 28/02/2024\nDate,1Y"):
        assert read_curves(f"{top}\n01/02/2024,4".encode(), kind="par").dates[0].month == 2


def test_otherwise_the_user_does():
    with pytest.raises(ValueError, match="Line 2.*'01/02/2030'.*dayfirst=True"):
        maturities("01/02/2030")
    assert maturities("01/02/2030", dayfirst=True) == [date(2030, 2, 1)]
    assert maturities("01/02/2030", dayfirst=False) == [date(2030, 1, 2)]


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        (["13/02/2030", "02/13/2030"], {}, "Line 2.*day first, but line 3"),
        (["13/02/2030"], {"dayfirst": False}, "check dayfirst=False"),
        (["2030-02-30"], {}, "not a day in the calendar"),
        (["15-May-98"], {}, "1998 or 2098.*first_year="),
    ],
)
def test_bad_dates(cells, options, message):
    with pytest.raises(ValueError, match=message):
        maturities(*cells, **options)


def test_two_digit_years():
    assert maturities("15-May-98", first_year=1980) == [date(1998, 5, 15)]
    history = read_curves(b"Date,1Y\n6/30/61,3\n6/30/24,5", kind="par")
    assert list(history.dates.year) == [1961, 2024]
