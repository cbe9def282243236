import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    def gap(shift, q):
        """How far the fund falls behind the zero, in basis points."""
        return 1e4 * SIZE * deviation(shift, q)

    quoted(gap(dl.shifts.parallel(0.001), 4), "15")
    quoted(gap(dl.shifts.worst_case(0.001, 4, 4), 4), "112.5")
    quoted(dl.max_deviation(fund, curve, 4), "12.75")
    quoted(1000 * abs(5.5 - 4), "1,500")
    quoted(500 * dl.m_square(fund, curve, 4), "11,250")
    quoted(1000 * dl.max_deviation(fund, curve, 4), "12,750")
    quoted(dl.max_deviation(fund, curve, 4), "12.750")
    quoted(500 * dl.m_square(fund, curve, 5.5), "10,125")
    quoted(1000 * dl.max_deviation(fund, curve, 5.5), "10,125")
    quoted(dl.max_deviation(fund, curve, 5.5), "10.125")
    quoted(1000 * abs(5.5 - 8), "2,500")
    quoted(500 * dl.m_square(fund, curve, 8), "13,250")
    quoted(1000 * dl.max_deviation(fund, curve, 8), "15,750")
    quoted(dl.max_deviation(fund, curve, 8), "15.750")
    quoted(dl.shifts.twist(0.01, 7).norm(7, 30), "70 bp")
    quoted(dl.m_absolute(fund, curve, 4), "4.5")
    quoted(dl.approximate_duration(paying([1, 10], [0.49, 0.51]), flat), "10")
    quoted(dl.approximate_duration(paying([1, 10], [0.51, 0.49]), flat), "1")
    u = np.arange(0.0005, 10, 0.001)
    late = (np.maximum(1 - u, 0) + np.maximum(10 - u, 0)) / 2
    quoted(
        min(
            np.arange(5, 8, 0.01),
            key=lambda q: abs(5.5 - q) + np.abs(late - np.maximum(q - u, 0)).sum() / 1000,
        ),
        "6.3",
    )
    quoted(dl.duration(three, still), "5.9")
    quoted(dl.m_square(three, still, 5.9), "12.69")
    quoted(dl.max_deviation(three, still, 5.9), "6.345")
    quoted(dl.m_absolute(three, still, 5), "2.7")
    quoted(dl.m_square(three, still, 8), "17.1")
    H = dl.max_deviation(three, still, 8)
    quoted(H, "10.65")
    quoted(1000 * H, "10,650")
    quoted(dl.max_deviation(paying([5, 6], [1, 1]), flat, 5.5), "0.125")
    assert np.allclose(
        dl.forward_recursion(range(7), misquoted)[1:5],
        [0.052, 0.046, 0.054, 0.046],
    )
    quoted(dl.duration(ten_year, curve), "7.98")
    quoted(dl.approximate_duration(ten_year, curve), "10")
