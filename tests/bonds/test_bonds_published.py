"""Worked examples: a bond, the arguments of `risk`, and each column's (value, tolerance)."""

from typing import Any

import numpy as np
import pytest

from durationlib.bonds import Bonds

GILT: dict[str, Any] = {
    "ex_dividend_days": 6,
    "calendar": np.busdaycalendar(holidays=["1999-05-31", "2013-05-27"]),
}

# Microsoft's examples for the DAX functions DURATION, MDURATION, PRICE, YIELD, ODDFPRICE and
# ODDFYIELD: github.com/MicrosoftDocs/query-docs.
MICROSOFT = {
    "ms-duration": (
        Bonds("2048-01-01", 0.08),
        {"settlement": "2018-07-01", "ytm": 0.09},
        {"macaulay": (10.9191452815919, 1e-10)},
    ),
    "ms-mduration": (
        Bonds("2016-01-01", 0.08),
        {"settlement": "2008-01-01", "ytm": 0.09},
        {"modified": (5.73566981391884, 1e-10)},
    ),
    "ms-price": (
        Bonds("2017-11-15", 0.0575, day_count="30/360"),
        {"settlement": "2008-02-15", "ytm": 0.065},
        {"clean_price": (94.6343616213221, 1e-10)},
    ),
    "ms-yield": (
        Bonds("2016-11-15", 0.0575, day_count="30/360"),
        {"settlement": "2008-02-15", "clean_price": 95.04287},
        {"ytm": (0.0650000068807314, 1e-10)},
    ),
    "ms-oddfprice": (
        Bonds("2021-03-01", 0.0785, issue="2008-10-15", first_coupon="2009-03-01"),
        {"settlement": "2008-11-11", "ytm": 0.0625},
        {"clean_price": (113.597717474079, 1e-10)},
    ),
    "ms-oddfyield": (
        Bonds(
            "2021-03-01", 0.0575, day_count="30/360", issue="2008-10-15", first_coupon="2009-03-01"
        ),
        {"settlement": "2008-11-11", "clean_price": 84.5},
        {"ytm": (0.0772455415972989, 1e-09)},
    ),
}

# The US Treasury's examples: 31 CFR 356, appendix B, section II, read from a transcription.
TREASURY = {
    "cfr356-II-A": (
        Bonds("2020-05-15", 0.0875),
        {"settlement": "1990-05-15", "ytm": 0.0884, "convention": "treasury"},
        {"clean_price": (99.057893, 1e-06)},
    ),
    "cfr356-II-B": (
        Bonds("1992-03-31", 0.085, issue="1990-04-02", first_coupon="1990-09-30"),
        {"settlement": "1990-04-02", "ytm": 0.0859, "convention": "treasury"},
        {"clean_price": (99.838183, 1e-06)},
    ),
    "cfr356-II-C": (
        Bonds("1995-05-15", 0.085, issue="1990-03-01", first_coupon="1990-11-15"),
        {"settlement": "1990-03-01", "ytm": 0.0853, "convention": "treasury"},
        {"clean_price": (99.805118, 1e-06)},
    ),
    "cfr356-II-D": (
        Bonds("1995-11-15", 0.095),
        {"settlement": "1985-11-29", "ytm": 0.0954, "convention": "treasury"},
        {"clean_price": (99.730918, 1e-06), "accrued": (0.367403, 1e-06)},
    ),
    "cfr356-II-E": (
        Bonds("2005-08-15", 0.1075, issue="1985-07-02", first_coupon="1986-02-15"),
        {"settlement": "1985-11-04", "ytm": 0.1047, "convention": "treasury"},
        {"clean_price": (102.214586, 1e-06), "accrued": (3.672798, 1e-06)},
    ),
    "cfr356-II-F": (
        Bonds("1991-05-15", 0.105, issue="1983-05-16", first_coupon="1983-11-15"),
        {"settlement": "1983-08-15", "ytm": 0.1053, "convention": "treasury"},
        {"clean_price": (99.777074, 1e-06), "accrued": (2.596467, 1e-06)},
    ),
    "cfr356-II-G": (
        Bonds("1994-12-15", 0.0975, issue="1988-10-15", first_coupon="1989-06-15"),
        {"settlement": "1988-11-15", "ytm": 0.0979, "convention": "treasury"},
        {"clean_price": (99.738045, 1e-06), "accrued": (0.82582, 1e-06)},
    ),
}

# The UK Debt Management Office's gilt examples, read from a transcription:
# dmo.gov.uk/publications/gilt-market/formulae-and-examples.
GILTS = {
    "dmo-1-1": (
        Bonds("2015-12-07", 0.08, **GILT),
        {"settlement": "1999-05-24", "ytm": 0.04445},
        {"dirty_price": (145.012268, 1e-06)},
    ),
    "dmo-1-2": (
        Bonds("2015-12-07", 0.08, **GILT),
        {"settlement": "1999-05-26", "ytm": 0.04445},
        {"dirty_price": (145.047301, 1e-06)},
    ),
    "dmo-1-3": (
        Bonds("2015-12-07", 0.08, **GILT),
        {"settlement": "1999-05-27", "ytm": 0.04445},
        {"dirty_price": (141.070132, 1e-06)},
    ),
    "dmo-1-4": (
        Bonds("2015-12-07", 0.08, **GILT),
        {"settlement": "1999-06-07", "ytm": 0.04445},
        {"dirty_price": (141.257676, 1e-06)},
    ),
    "dmo-2-1": (
        Bonds("2004-11-26", 0.0675, **GILT),
        {"settlement": "1999-05-10", "ytm": 0.04634},
        {"dirty_price": (113.315543, 1e-06)},
    ),
    "dmo-2-2": (
        Bonds("2004-11-26", 0.0675, **GILT),
        {"settlement": "1999-05-17", "ytm": 0.04634},
        {"dirty_price": (113.415969, 1e-06)},
    ),
    "dmo-2-3": (
        Bonds("2004-11-26", 0.0675, **GILT),
        {"settlement": "1999-05-18", "ytm": 0.04634},
        {"dirty_price": (110.058738, 1e-06)},
    ),
    "dmo-2-4": (
        Bonds("2004-11-26", 0.0675, **GILT),
        {"settlement": "1999-05-26", "ytm": 0.04634},
        {"dirty_price": (110.170218, 1e-06)},
    ),
}

# QuantLib's test-suite/bonds.cpp, which says that Bloomberg confirms all but the cached values.
QUANTLIB = {
    "ql-cached-1-price": (
        Bonds("2006-10-31", 0.025),
        {"settlement": "2004-11-23", "ytm": 0.02925},
        {"clean_price": (99.204505, 1e-06)},
    ),
    "ql-cached-1-yield": (
        Bonds("2006-10-31", 0.025),
        {"settlement": "2004-11-23", "clean_price": 99.203125},
        {"ytm": (0.029257, 1e-06)},
    ),
    "ql-cached-2-price": (
        Bonds("2009-11-15", 0.035),
        {"settlement": "2004-11-23", "ytm": 0.03569},
        {"clean_price": (99.687192, 1e-06)},
    ),
    "ql-cached-2-yield": (
        Bonds("2009-11-15", 0.035),
        {"settlement": "2004-11-23", "clean_price": 99.6875},
        {"ytm": (0.035689, 1e-06)},
    ),
    "ql-gilt-2013-05-29": (
        Bonds("2021-06-07", 0.08, **GILT),
        {"settlement": "2013-05-29", "clean_price": 103.0},
        {
            "accrued": (3.802197802, 1e-06),
            "ytm": (0.07495180593, 1e-06),
            "modified": (5.676044458, 1e-06),
            "convexity": (42.15314859, 1e-06),
        },
    ),
    "ql-gilt-2013-05-30": (
        Bonds("2021-06-07", 0.08, **GILT),
        {"settlement": "2013-05-30", "clean_price": 103.0},
        {
            "accrued": (-0.1758241758, 1e-06),
            "ytm": (0.07496183543, 1e-06),
            "modified": (5.892816328, 1e-06),
            "convexity": (43.75621862, 1e-06),
        },
    ),
    "ql-gilt-2013-05-31": (
        Bonds("2021-06-07", 0.08, **GILT),
        {"settlement": "2013-05-31", "clean_price": 103.0},
        {
            "accrued": (-0.1538461538, 1e-06),
            "ytm": (0.07495987492, 1e-06),
            "modified": (5.890186028, 1e-06),
            "convexity": (43.72394381, 1e-06),
        },
    ),
    "ql-australia-2014-08-07": (
        Bonds("2017-02-15", 0.06, ex_dividend_days=7),
        {"settlement": "2014-08-07", "clean_price": 103.0},
        {
            "accrued": (2.867, 0.001),
            "ytm": (0.04723, 1e-05),
            "modified": (2.26276, 1e-05),
            "convexity": (6.5487, 0.0001),
        },
    ),
    "ql-australia-2014-08-08": (
        Bonds("2017-02-15", 0.06, ex_dividend_days=7),
        {"settlement": "2014-08-08", "clean_price": 103.0},
        {
            "accrued": (-0.116, 0.001),
            "ytm": (0.047235, 1e-05),
            "modified": (2.32536, 1e-05),
            "convexity": (6.72531, 0.0001),
        },
    ),
    "ql-australia-2014-08-11": (
        Bonds("2017-02-15", 0.06, ex_dividend_days=7),
        {"settlement": "2014-08-11", "clean_price": 103.0},
        {
            "accrued": (-0.066, 0.001),
            "ytm": (0.04719, 1e-05),
            "modified": (2.31732, 1e-05),
            "convexity": (6.68407, 0.0001),
        },
    ),
    "ql-30-360-31st": (
        Bonds("2018-08-13", 0.015, day_count="30/360"),
        {"settlement": "2017-07-31", "clean_price": 100.0},
        {"ytm": (0.015, 0.0001), "macaulay": (1.022, 0.001), "accrued": (0.7, 1e-06)},
    ),
}

# Excel's PRICE, as stored in the tests of github.com/fsprojects/ExcelFinancialFunctions.
EXCEL = {
    "excel-price-act-act": (
        Bonds("2000-02-28", 0.07),
        {"settlement": "1993-12-31", "ytm": 0.03},
        {"clean_price": (122.3404566984, 1e-08)},
    ),
    "excel-price-30e-360": (
        Bonds("2000-02-28", 0.07, day_count="30E/360"),
        {"settlement": "1993-12-31", "ytm": 0.03},
        {"clean_price": (122.3430365093, 1e-08)},
    ),
}

# Kinds that bond libraries have got wrong. QuantLib 1.44 and a plain sum agree on the values.
HARD = {
    "eom-june30": (
        Bonds("2031-06-30", 0.0425),
        {"settlement": "2024-08-29", "ytm": 0.04},
        {"accrued": (0.692935, 1e-06)},
    ),
    "eom-oct31": (
        Bonds("2024-10-31", 0.015),
        {"settlement": "2023-12-15", "ytm": 0.0496},
        {"accrued": (0.18543956044, 1e-08), "clean_price": (97.0664251658, 1e-08)},
    ),
    "on-coupon-date-price": (
        Bonds("2031-01-01", 0.05, day_count="30/360"),
        {"settlement": "2021-01-01", "ytm": 0.01},
        {
            "clean_price": (137.9748, 5e-05),
            "accrued": (0.0, 1e-08),
            "macaulay": (8.33729872608, 1e-08),
        },
    ),
    "on-coupon-date-accrued": (
        Bonds("2030-02-15", 0.06),
        {"settlement": "2023-02-15", "ytm": 0.05},
        {
            "accrued": (0.0, 1e-06),
            "dirty_price": (105.845456085, 1e-08),
            "macaulay": (5.85673975959, 1e-08),
        },
    ),
    "30-360-us-feb-end": (
        Bonds("2030-08-31", 0.06, day_count="30/360"),
        {"settlement": "2025-03-31", "ytm": 0.05},
        {"accrued": (0.5, 1e-08)},
    ),
    "30-360-bond-basis-33-days": (
        Bonds("2025-08-28", 0.06, day_count="30/360 ISDA"),
        {"settlement": "2020-03-31", "ytm": 0.05},
        {"accrued": (0.55, 1e-08)},
    ),
    "last-period-libreoffice-a": (
        Bonds("2019-12-30", 0.054, day_count="30E/360"),
        {"settlement": "2019-12-16", "clean_price": 100.0, "convention": "street"},
        {"ytm": (0.05268806713, 1e-10)},
    ),
    "last-period-price": (
        Bonds("2021-01-17", 0.0725),
        {"settlement": "2020-12-30", "ytm": 0.0795, "convention": "street"},
        {"clean_price": (99.9532255972, 1e-08), "accrued": (3.27038043478, 1e-08)},
    ),
    "par-yield-below-coupon": (
        Bonds("2018-03-27", 0.0925, day_count="30/360"),
        {"settlement": "2018-03-01", "clean_price": 100.0},
        {"ytm": (0.0907, 5e-05), "accrued": (3.95694444444, 1e-08)},
    ),
    "negative-yield-price": (
        Bonds("2022-02-15", 0.01),
        {"settlement": "2017-02-07", "ytm": -0.002},
        {
            "clean_price": (106.059505854, 1e-08),
            "macaulay": (4.89228293443, 1e-08),
            "modified": (4.89718011455, 1e-08),
            "convexity": (26.8702363247, 1e-08),
        },
    ),
    "deep-discount-newton": (
        Bonds("2031-08-15", 0.09, day_count="30/360"),
        {"settlement": "2018-04-25", "clean_price": 58.4},
        {"ytm": (0.169608110996, 1e-08), "modified": (5.7062457912, 1e-08)},
    ),
    "distressed-near-maturity": (
        Bonds("2021-05-24", 0.0825, day_count="30/360"),
        {"settlement": "2021-05-10", "clean_price": 16.25},
        {"ytm": (3150592317.93, 1000.0)},
    ),
    "percent-as-decimal": (
        Bonds("2010-01-01", 0.1, day_count="30/360"),
        {"settlement": "2005-01-01", "clean_price": 90.0},
        {"ytm": (0.1277, 5e-05), "macaulay": (3.9946283077, 1e-08)},
    ),
    "long-first-coupon-eom": (
        Bonds("2026-02-28", 0.05, issue="2017-01-17", first_coupon="2017-08-31"),
        {"settlement": "2017-03-15", "ytm": 0.04},
        {
            "accrued": (0.783914845064, 1e-08),
            "clean_price": (107.455431202, 1e-08),
            "macaulay": (7.34823961784, 1e-08),
        },
    ),
    "duration-icma-between-coupons": (
        Bonds("2023-08-15", 0.025),
        {"settlement": "2013-08-21", "ytm": 0.028},
        {
            "macaulay": (8.87532899204, 1e-08),
            "modified": (8.75278993298, 1e-08),
            "convexity": (86.8937916324, 1e-08),
        },
    ),
    "duration-equals-maturity": (
        Bonds("2016-01-01", 0.08),
        {"settlement": "2008-01-01", "ytm": 0.09},
        {"macaulay": (5.993774956, 1e-09)},
    ),
    "modified-duration-times-10000": (
        Bonds("2026-01-01", 0.0, frequency=1),
        {"settlement": "2025-01-01", "ytm": 0.05},
        {"modified": (0.95238095238, 1e-10), "dirty_price": (95.23809523809524, 1e-10)},
    ),
    "convexity-over-100": (
        Bonds("2056-01-15", 0.04),
        {"settlement": "2026-01-15", "ytm": 0.05},
        {"modified": (16.1970480851, 1e-08), "convexity": (379.980113147, 1e-08)},
    ),
    "macaulay-modified-swapped": (
        Bonds("2021-01-01", 0.1, frequency=1),
        {"settlement": "2018-01-01", "ytm": 0.05},
        {"macaulay": (2.7525185326, 1e-08), "modified": (2.62144622152, 1e-08)},
    ),
}

CASES = MICROSOFT | TREASURY | GILTS | QUANTLIB | EXCEL | HARD


@pytest.mark.parametrize("case", CASES)
def test_worked_example(case):
    bond, arguments, expected = CASES[case]
    found = bond.risk(**arguments).iloc[0]
    for column, (value, tolerance) in expected.items():
        assert found[column] == pytest.approx(value, rel=0, abs=tolerance), column


# More of Excel's PRICE from the same source: a 7% coupon at a 3% yield, at three frequencies.
@pytest.mark.parametrize(
    ("settlement", "maturity", "day_count", "prices"),
    [
        ("1980-02-15", "2000-02-28", "ACT/ACT", [159.5840085847, 159.9072526481, 160.0710385136]),
        ("1980-02-15", "2000-02-28", "30E/360", [159.5850391768, 159.9089338603, 160.0727427466]),
        ("1980-02-15", "2000-02-28", "30/360", [159.5966159615, 159.9089338603, 160.0727427466]),
        ("1981-03-31", "1994-01-31", "ACT/ACT", [142.0909991247, 142.3510867186, 142.4772337563]),
        ("1981-03-31", "1994-01-31", "30E/360", [142.0771049695, 142.3410426192, 142.4746992073]),
        ("1981-03-31", "1994-01-31", "30/360", [142.0771049695, 142.3410426192, 142.4746992073]),
    ],
)
def test_excel_prices_at_february_ends_and_on_the_31st(settlement, maturity, day_count, prices):
    risk = Bonds(maturity, 0.07, [1, 2, 4], day_count).risk(settlement, ytm=0.03)
    np.testing.assert_allclose(risk.clean_price, prices, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("day_count", "days", "excel_days", "excel_price"),
    [("30E/360", 32, 32, 102.153295787), ("30/360", 30, 31, 102.1531470992)],
)
def test_excel_counts_a_day_more_from_february_to_a_31st(day_count, days, excel_days, excel_price):
    """The stored vectors: a 10% bond at a 10% yield that repays 130, with 54 coupons left."""
    f = excel_days / 180
    assert (100 + 30 / 1.05**54) * 1.05**f - 5 * f == pytest.approx(excel_price, abs=1e-9)
    period = Bonds("2008-02-29", 0.1, day_count=day_count).periods("1981-03-31").iloc[0]
    assert (period.n, period.f) == (54, pytest.approx(days / 180))
