import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    quoted(dl.m_square(bonds, curve, 10)["A"], "20")
    quoted(dl.max_deviation(bonds, curve, 10)["A"], "14")
    quoted(dl.m_square(bonds, curve, 10)["B"], "8")
    quoted(dl.max_deviation(bonds, curve, 10)["B"], "6")
    quoted(dl.m_square(bonds, curve, 10)["Z"], "1")
    quoted(dl.max_deviation(bonds, curve, 10)["Z"], "1.5")
    quoted(matched.objective, "2.4")
    assert not dl.immunize.programs_agree(bonds, curve, 10)
    quoted(
        dl.immunize.min_deviation(bonds, curve, 10, [2, 4, 12], 0.5).objective,
        "4.67",
    )
    quoted(dl.immunize.min_m_square(market(8), flat, 10).objective, "3")
    assert dl.immunize.programs_agree(market(8), flat, 10)
    quoted(dl.max_deviation(held, dl.FlatCurve(0), 6), "3.25")
    quoted(dl.loss_bound(held, dl.FlatCurve(0), 6, 0.0008), "0.26%")
    quoted(5e6 * 0.0026, "13,000")
    assert np.isclose(
        dl.max_deviation(dl.CashFlows([0.4, 0.8, 1.1], [0.1, 0.1, 0.8]), dl.FlatCurve(0), 1),
        0.024,
    )
