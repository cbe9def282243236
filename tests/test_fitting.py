import numpy as np
import pytest

import durationlib as dl

TRUE = dl.SvenssonCurve(0.045, -0.02, 0.015, 0.01, 1.7, 9)
BONDS = dl.CashFlows.bonds(np.arange(1, 31), 0.04)


def test_a_smooth_curve_is_recovered_despite_one_bad_quote():
    prices = dl.present_value(BONDS, TRUE)
    np.testing.assert_allclose(
        dl.fit_curve(BONDS, prices).zero(range(1, 31)), TRUE.zero(range(1, 31)), atol=5e-5
    )
    prices.iloc[9] *= 0.8
    assert dl.fit_curve(BONDS, prices).zero(10) == pytest.approx(TRUE.zero(10), abs=3e-4)


@pytest.mark.parametrize("rows", [[4], [1, 9], [1, 4, 9, 29]])
def test_few_bonds_are_repriced(rows):
    bonds = BONDS[rows]
    gaps = dl.yield_to_maturity(bonds, dl.fit_curve(bonds, dl.present_value(bonds, TRUE)))
    np.testing.assert_allclose(gaps, dl.yield_to_maturity(bonds, TRUE), atol=3e-4)
