import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    quoted(10 * past.changes[20].std() / past.changes[2].std(), "6.9")
    B2 = model.sensitivity(2)
    quoted(B2, "1.6484")
    B7 = model.sensitivity(7)
    quoted(B7, "3.7670")
    B12 = model.sensitivity(12)
    quoted(B12, "4.5464")
    Bm = (B2 + B12) / 2
    quoted(Bm, "3.0974")
    quoted(B2 / 100, "0.016484")
    quoted(B12 / 100, "0.045464")
    A = 5e5 * (np.exp(B2 / 100) + np.exp(B12 / 100))
    quoted(A, "1,031,567")
    quoted(B7 / 100, "0.037670")
    L = 1e6 * np.exp(B7 / 100)
    quoted(L, "1,038,389")
    quoted(L - A, "6,822")
    p = hedge.weights.iloc[1]
    quoted(p, "0.7311")
    quoted(1e6 * (1 - p), "268,941")
    quoted(1e6 * p, "731,059")
    A2 = 1e6 * ((1 - p) * np.exp(B2 / 100) + p * np.exp(B12 / 100))
    quoted(A2, "1,038,474")
    quoted(A2 - L, "85")
    quoted(dl.stochastic_duration(even, model), "4.83")
    quoted(1 - p, "0.2689")
    quoted(B2**2, "2.717")
    quoted(B12**2, "20.670")
    quoted(B7**2, "14.190")
    gap = (1 - p) * B2**2 + p * B12**2 - B7**2
    quoted(gap, "1.651")
    quoted(gap / 2 * 100, "83")
    h = (0.04 + 0.005) ** 0.5
    quoted(h, "0.21213")
    quoted(np.expm1(12 * h), "11.751")
    quoted(cir.sensitivity(12), "4.4619")
    al = 8 * np.log(((h + 0.2) * np.expm1(12 * h) + 2 * h) / (2 * h * np.exp((h + 0.2) * 6)))
    quoted(al, "0.3687")
    quoted(cir.discount(12), "0.5786")
    assert np.isclose(np.exp(-al - 0.04 * cir.sensitivity(12)), cir.discount(12))
    quoted(past.changes.corr().loc[1, 20], "0.54")
    quoted(misses[0], "43 bp")
    quoted(misses[0.2], "61 bp")
    assert misses.min() > 0.99 * misses[0]
    b10 = slow.sensitivity(10)
    quoted(b10, "6.3212")
    quoted(b10 / 10, "0.6321")
    quoted(5 * b10, "31.6")
    quoted(-np.expm1(-0.005 * b10), "3.11%")
    quoted(-np.expm1(-0.05), "4.88%")
    quoted(slow.sensitivity(1), "0.9516")
    quoted(slow.sensitivity(20), "8.6466")
    av = slow.sensitivity([1, 20]) @ [0.4, 0.6]
    quoted(av, "5.5686")
    quoted(av / 10, "0.55686")
    quoted(dl.stochastic_duration(mix, slow), "8.14")
    b1 = slow.sensitivity(1)
    quoted(b1, "0.9516")
    b20 = slow.sensitivity(20)
    quoted(b20, "8.6466")
    s = (b10 - b1) / (b20 - b1)
    quoted(s, "0.6978")
    quoted(1 - s, "0.3022")
    quoted(b1**2, "0.906")
    quoted(b20**2, "74.76")
    quoted(b10**2, "39.96")
    br = (1 - s) * b1**2 + s * b20**2 - b10**2
    quoted(br, "12.49")
    quoted(br * 0.015**2 / 2, "14.0 bp")
    assert np.isclose(
        dl.VasicekCurve(0.04, 0.1, 0.05, 0.015).forward([1, 20, 10]) @ [s - 1, -s, 1],
        br * 0.015**2 / 2,
    )
    k = 0.11**0.5
    quoted(k, "0.33166")
    quoted(np.expm1(5 * k), "4.2504")
    quoted(np.expm1(15 * k), "143.74")
    quoted(fast.sensitivity(5), "2.5390")
    quoted(fast.sensitivity(15), "3.1433")
    b = fast.sensitivity([5, 15]).mean()
    quoted(b, "2.8411")
    quoted(np.log1p(2 * k * b / (2 - (k + 0.3) * b)) / k, "7.00")
    assert np.isclose(
        np.log1p(2 * k * b / (2 - (k + 0.3) * b)) / k,
        dl.stochastic_duration(halves, fast),
    )
    quoted(model.forward(5000), "4.875%")
    assert np.isclose(-1e6 * carry, gap / 2 * 100)
    assert np.allclose(model.shift(1).spot(terms), dl.shifts.short_end(1).spot(terms))
    assert np.isclose(dl.dedicated_duration(hedge.cash_flows, model, 7, model.shift(1)), 7)
    alpha = (0.05 - 1e-4 / 0.08) * (7 - B7) + 1e-4 / 0.8 * B7**2
    assert np.isclose(np.exp(-alpha - B7 * 0.04), model.discount(7))
