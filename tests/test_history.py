import numpy as np
import pandas as pd
import pytest

import durationlib as dl

HISTORY = dl.treasury_history()


def test_the_three_month_yields_of_2019_are_mended():
    assert HISTORY.rates.loc["2019-01-31", 0.25] == pytest.approx(0.0241)
    year = HISTORY.rates.loc["2019"]
    assert (year[0.25] - year[0.5]).abs().max() < 0.002
    assert HISTORY.rates.shape == (801, 10)
    assert HISTORY.rates.max(axis=None) < 0.2


def test_every_curve_reprices_its_par_yields():
    tenors = HISTORY.rates.columns[1:]
    for date, quoted in HISTORY.rates[tenors].iterrows():
        np.testing.assert_allclose(HISTORY.curve(date).par(tenors), quoted, atol=1e-13)


def test_bootstrapped_rates_are_near_the_feds(shared_data):
    fed = dl.read_curves(shared_data / "fed-zero-yields-month-end.csv").between("1972", "2019")
    gaps = [HISTORY.curve(f"{day:%Y-%m}").zero(5) - rate for day, rate in fed.rates[5].items()]
    assert np.median(np.abs(gaps)) < 6e-4


def test_dates_months_and_years_find_their_curve():
    assert HISTORY.curve(1981).date == HISTORY.curve("1981-12").date == pd.Timestamp("1981-12-31")
    assert HISTORY.curve("1982-01-03").date == pd.Timestamp("1981-12-31")
    assert HISTORY.curve().date == pd.Timestamp("2019-12-31")
    for date in ("1982-01-15", "1950", "2020-01", "2023-01-03"):
        with pytest.raises(ValueError, match="no curve for .* 1953-04-30 to 2019-12-31"):
            HISTORY.curve(date)
    with pytest.raises(ValueError, match="date must be like"):
        HISTORY.curve("soon")


def test_editing_one_history_changes_its_curves_and_no_other_history():
    edited = dl.treasury_history()
    before = edited.curve().zero(5)
    edited.rates += 0.01
    assert edited.curve().zero(5) == pytest.approx(before + 0.01, abs=2e-4)
    assert dl.treasury_history().curve().zero(5) == before
