import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    def hit(order):
        held = dl.immunize.duration_vector(offered, steep, 7, order).cash_flows
        return dl.surplus(held, steep, 7, dl.shifts.twist(0.01, pivot=7))

    quoted(-1e6 * hit(1), "24,241")
    quoted(abs(1e6 * hit(4)), "14")
    L = 1e6 / 1.05**7
    quoted(L, "710,681")
    quoted(5 / 27 * L, "131,608")
    quoted(30 / 27 * L, "789,646")
    quoted(2 / 27 * L, "52,643")
    quoted(37 / 27, "1.37")
    quoted(L * (1 + dl.surplus(exact.cash_flows, flat, 7, twist)), "710,779")
    quoted(abs(L * dl.surplus(exact.cash_flows, flat, 7, twist)), "98")
    quoted(-L * (5 / 9 * np.exp(0.012) + 4 / 9 * np.exp(-0.06) - 1), "13,628")
    assert np.allclose(42 * dl.immunize.duration_vector(zeros, flat, 8).weights, [10, 13, 19])
    quoted(1e6 * hit(1), "−24,241")
    quoted(1e6 * hit(2), "−1,109")
    quoted(1e6 * hit(3), "−199")
    quoted(1e6 * hit(4), "−14")
    quoted(dl.immunize.duration_vector(bonds, curve, 7, 1).leverage, "1.00")
    quoted(dl.immunize.duration_vector(bonds, curve, 7, 2).leverage, "1.54")
    quoted(dl.immunize.duration_vector(bonds, curve, 7, 3).leverage, "1.60")
    quoted(dl.immunize.duration_vector(bonds, curve, 7, 4).leverage, "1.77")
    quoted(dl.duration(bonds, curve).max(), "12.3")
    assert np.allclose(
        dl.immunize.min_m_square(bonds, curve, 7, long_only=False).weights,
        dl.immunize.duration_vector(bonds, curve, 7, 2).weights,
        rtol=0,
        atol=1e-8,
    )
    quoted(table_5[2].mean(), "0.189")
    quoted(0.6 * 25 + 0.4 * 100, "55")
    quoted(near.weights.iloc[2], "0.125")
    quoted(near.weights.iloc[1], "1.125")
    quoted(near.weights.iloc[0], "−0.250")
    quoted(near.leverage, "1.5")
    quoted(far.weights.iloc[2], "2.625")
    quoted(far.weights.iloc[1], "−3.375")
    quoted(far.weights.iloc[0], "1.750")
    quoted(far.leverage, "7.75")
    quoted(four.weights.iloc[0], "0.107")
    quoted(four.weights.iloc[1], "0.179")
    quoted(four.weights.iloc[2], "0.250")
    quoted(four.weights.iloc[3], "0.464")
