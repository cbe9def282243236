"""Schedules of payments, by time and by date."""

from datetime import date

import pandas as pd
import pytest

from durationlib.cashflows import DAYS_PER_YEAR
from durationlib.files import read_cash_flows


def read(*lines, **options):
    flows = read_cash_flows("\n".join(lines).encode(), **options)
    assert flows.single
    return dict(zip(flows.times, flows.amounts, strict=True))


@pytest.mark.parametrize(
    "lines",
    [
        ["Time,Amount", "7,2500", "0.5,1000"],
        ["Time,Pension payments", "7,2500", "0.5,1000"],
        ["0.5,1000", "7,2500"],
        ["Years,Liability", '0.5,"$1,000"', '7,"$2,500"', 'Total,"$3,500"'],
        ["What,Years,Amount", "a,0.5,1000", "b,7,2500", "Total,7.5,3500"],
        ["Term,Payment", "6M,1000", "7 years,2000", "7Y,500", "Total 7 years,3500"],
        ["Month,Cash flow (£m)", "6,0.001", "84,0.0025"],
        ["t;Benefits (in thousands)", "0,5;1", "7;2,5"],
        ["Jahre;Betrag", "0,5;1.000", "7;2.500"],
        ["Date,Years,Amount", "2025-06-30,0.5,1000", "2031-12-31,7,2500"],
    ],
)
def test_times_in_years(lines):
    assert read(*lines) == pytest.approx({0.5: 1000, 7: 2500})


def test_settlement_is_harmless_for_a_file_in_years():
    assert read("Years,Amount", "7,100", settlement="2024-12-31") == {7: 100}


@pytest.mark.parametrize(
    "day", ["2024-12-31", date(2024, 12, 31), pd.Timestamp("2024-12-31 17:00")]
)
@pytest.mark.parametrize("heading", ["Payment date", "Time"])
def test_dates_count_actual_days(day, heading):
    flows = read(f"{heading},Amount", "31/12/25,(50)", "45657,10", settlement=day)
    assert flows == {0: 10, 365 / DAYS_PER_YEAR: -50}


def test_two_digit_years_follow_settlement():
    assert read("Date,Amount", "31/12/99,1", settlement="1995-12-31") == {4: 1}
    assert read("Date,Amount", "31/12/99,1", settlement="2023-12-31") == {76: 1}


@pytest.mark.parametrize(
    ("lines", "message", "options", "expected"),
    [
        (["Date,Amount", "2028-12-31,5"], "settlement=", {"settlement": "2024-12-31"}, {4: 5}),
        (["Period,Amount", "6,5"], "time_unit=", {"time_unit": "months"}, {0.5: 5}),
        (["Years;Amount", "1;1.500"], "Line 2.*'1.500'.*decimal=", {"decimal": ","}, {1: 1500}),
        (["t,Payment,Total", "1,5,6"], "columns=", {"columns": {"amount": "Total"}}, {1: 6}),
    ],
)
def test_doubts_and_what_settles_them(lines, message, options, expected):
    with pytest.raises(ValueError, match=message):
        read(*lines)
    assert read(*lines, **options) == expected


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Years,Amount", "1,N/A"], "Line 2.*not an amount"),
        (["Years,Amount", "1,5%"], "Line 2.*not an amount"),
        (["Years,Amount", "1,5", ",6"], "Line 3.*not a length of time"),
        (["Years,Amount", "1,5", "later,USD 6"], "Line 3.*not a length of time"),
        (["Years,Amount", "1,5", "6-10 years,6"], "Line 3.*not a length of time"),
        (["Years,Amount", "-1,5"], "Line 2.*in the past"),
        (["Date,Amount", "2020-01-01,5"], "Line 2.*in the past.*settlement='2024-12-31'"),
        (["Year,Amount", "2030,5"], "Line 2.*calendar year"),
        (["Years,Amount", "1,1,000"], "Line 2 has more cells"),
        (["Years,Interest payments,Principal", "1,5,100"], "'Interest payments', 'Principal'"),
        (["Age,Height", "1,5"], "No table was found"),
    ],
)
def test_errors_name_the_cause(lines, message):
    with pytest.raises(ValueError, match=message):
        read(*lines, settlement="2024-12-31")


@pytest.mark.parametrize("settlement", ["01/02/2024", "2024-02-30", 2024, pd.NaT])
def test_bad_settlement(settlement):
    with pytest.raises(ValueError, match="settlement must be a date"):
        read("Years,Amount", "1,5", settlement=settlement)
