import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    quoted(10 * past.shape(7, "1989-12-31").spot(1), "13")
    quoted(10 * past.shape(7, "1989-12-31").spot(20), "7")
    quoted(past.principal_components()["share"][1], "85%")
    quoted(past.principal_components()["share"][2], "10%")
    quoted((1.2 + 1.3 - 9) / 3, "−2.2")
    quoted(1591 / 1301, "1.22")
    quoted(past.shape(7, "1989-12-31").spot(1), "1.26")
    quoted(past.shape(7, "2007-12-31").spot(1), "0.54")
    quoted(past.shape(7, "2019-12-31").spot(1), "0.21")
    quoted(53000 / 102500, "0.52")
    X = past.changes[[2, 5, 10]].tail(120) * [2, 5, 10]
    fitted = dl.immunize.barbell(
        dl.CashFlows.zeros([2, 10]), flat, 5, past.shape(5, barbell=(2, 10))
    )
    assert np.isclose(
        (X[5] - X[2]) @ (X[10] - X[2]) / ((X[10] - X[2]) ** 2).sum(),
        fitted.weights.iloc[1],
    )
    quoted(mismatch(2, 12, through(1.25, 0.8)), "−0.95")
    quoted(mismatch(2, 12, through(1.6, 0.9)), "0")
    quoted(
        mismatch(5, 10, dl.shifts.interpolated([1, 7, 10, 20], [1, 1, 0.8, 1])),
        "−0.8",
    )
    quoted(used.max(axis=None), "62%")
    quoted(losing.median().min(), "3%")
    quoted(losing.median().max(), "13%")
    quoted(yearly.loc["convexity", "2, 5, 10"], "10 bp")
    quoted(-yearly.loc["carry", "2, 5, 10"], "32 bp")
    quoted((0.75 + 0.9 + 0.6 - 4) / 4, "−0.44")
    quoted(914 / 1404, "0.65")
    e = dl.dedicated_duration(plain, curve, 5, actual) - 5
    quoted(e, "−0.42")
    quoted(-e, "0.42")
    quoted(-8000 * e, "3,360")
    quoted(np.hypot(28.5, 60), "66")
    s = 4.5 / 7.1
    quoted(s, "0.634")
    quoted(120 * s, "76")
    kinked = dl.shifts.parallel(0.01) + dl.shifts.one_period(0.05)
    assert np.allclose([mismatch(*x, kinked) for x in [(1, 20), (2, 12), (5, 10)]], 0)
    quoted(memory[36], "43 bp")
    quoted(memory[None], "50 bp")
    quoted(macaulay["2, 5, 10"]["surplus"].abs().mean(), "36 bp")
    quoted(ratios.min(), "−108")
    quoted(ratios.max(), "30")
    quoted(ratios.median(), "0.97")
