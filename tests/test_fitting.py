import warnings
from pathlib import Path

import numpy as np
import pytest

import durationlib as dl
from durationlib.fitting import PoorFitWarning

TRUE = dl.SvenssonCurve(0.045, -0.02, 0.015, 0.01, 1.7, 9)
BONDS = dl.CashFlows.bonds(np.arange(1, 31), 0.04)


def test_a_smooth_curve_is_recovered_despite_one_bad_quote():
    prices = dl.present_value(BONDS, TRUE)
    np.testing.assert_allclose(
        dl.fit_curve(BONDS, prices).zero(range(1, 31)), TRUE.zero(range(1, 31)), atol=5e-5
    )
    prices.iloc[9] *= 0.8
    with pytest.warns(PoorFitWarning, match="1 of 30 prices.*'10y 4.00%'"):
        curve = dl.fit_curve(BONDS, prices)
    assert curve.zero(10) == pytest.approx(TRUE.zero(10), abs=3e-4)


@pytest.mark.parametrize("years", [[5], [2, 10], [2, 5, 10, 30]])
def test_few_bonds_are_repriced(years):
    bonds = dl.CashFlows.bonds(years, 0.04)
    gaps = dl.yield_to_maturity(bonds, dl.fit_curve(bonds, dl.present_value(bonds, TRUE)))
    np.testing.assert_allclose(gaps, dl.yield_to_maturity(bonds, TRUE), atol=3e-4)


def test_a_bad_miss_names_the_bond_and_both_prices():
    unit = dl.CashFlows.bonds([1, 5, 30], [0.05, 0.03, 0.04])
    bonds = dl.CashFlows(unit.times, 100 * unit.amounts, ["A", "B", "C"])
    with pytest.warns(PoorFitWarning, match="'B': given 100,.*add bonds") as caught:
        curve = dl.fit_curve(bonds, 100)
    assert f"worth {dl.present_value(bonds, curve)['B']:.5g} " in str(caught[0].message)
    assert [warning.filename for warning in caught] == [__file__]


def worst_miss_without_a_warning(path, settlement):
    with pytest.warns(dl.files.SetAsideWarning):
        table = dl.read_bonds(path)
    bonds = dl.Bonds.from_frame(table)
    flows = bonds.cash_flows(settlement)
    prices = bonds.risk(settlement, clean_price=table["clean_price"])["dirty_price"]
    with warnings.catch_warnings(action="error"):
        curve = dl.fit_curve(flows, prices)
    return (dl.present_value(flows, curve) / prices - 1).abs().max()


def test_the_sample_bonds_fit_quietly():
    sample = Path(dl.__file__).parent / "workbench" / "sample" / "bonds.csv"
    assert worst_miss_without_a_warning(sample, "2025-01-15") < 0.001


@pytest.mark.parametrize("settlement", ["2023-01-03", "2023-01-04"])
def test_the_treasurys_list_fits_quietly(shared_data, settlement):
    path = shared_data / "securityprice-2023-01-03.csv"
    assert worst_miss_without_a_warning(path, settlement) < 0.035


def test_prices_in_the_wrong_unit_are_named():
    with pytest.raises(ValueError, match="same face amount"):
        dl.fit_curve(100 * BONDS, dl.present_value(BONDS, TRUE))


def test_dates_on_which_no_bond_pays_bring_no_warning():
    few = BONDS[[4]]
    assert dl.fit_curve(few, dl.present_value(few, TRUE)).max_tenor == 5
