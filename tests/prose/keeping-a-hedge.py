import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    by_total = min(tried, key=lambda pair: sum(cost_and_miss(tried[pair], 0.0025)))

    quoted(kept.loc["M-square, bought afresh", "all"], "103 bp")
    assert 5 * 0.0025 * kept["traded a year"].iloc[0] > 0.9 * kept["all"].iloc[0]
    quoted(kept.loc["rebalance", "all"], "58 bp")
    quoted(1e4 * 12 / 14, "8,571")
    quoted(1e4 * 12 / 14 + 625, "9,196")
    quoted(1e4 * 12 / 14 + 2500, "11,071")
    best = dl.immunize.rebalance(zeros, flat, 4, held, cost=0.01, terms=2)
    quoted(1e6 * best.objective, "10,929")
    assert by_total == (0.005, 0.01) and by_shortfall[0] == 0
    quoted(kept.loc["rebalance", "from 1986"], "64 bp")
    quoted(kept.loc["M-square, bought afresh", "from 1986"], "147 bp")
    quoted(kept.loc["one bond, kept to maturity", "from 1986"], "133 bp")
    quoted(kept.loc["rebalance, first yardstick", "from 1986"], "82 bp")
    quoted(kept.loc["band of 0.25 years", "from 1986"], "69 bp")
    assert kept["worst"].idxmin() == "band of 0.25 years"
    quoted(-report.dv01_gap, "20,553")
    quoted(-report.worst_months["change"].iloc[0] / owed, "15%")
    quoted(report.overlay(180), "114")
    swap = dl.dv01(1e6 * dl.CashFlows.bonds(20, 0.0194), before)
    quoted(swap, "1,642")
    quoted(report.overlay(swap), "12.5")
    quoted(owed / 1e6, "22.9")
    quoted(dl.present_value(pension, october) / 1e6, "16.2")
    quoted(1 - dl.present_value(funds["the maxmin hedge"], october) / owed, "29%")
    quoted(fates.iloc[1, 1], "100.7%")
    quoted(fates.iloc[2, 1], "83%")
    quoted(fates.iloc[0, 1], "122%")
    quoted(
        dl.present_value(dl.CashFlows.bonds(5, 0.0436), before)
        * dl.present_value(pension, october)
        / owed,
        "82%",
    )
    fall = 1 - dl.present_value(long_bond, october)
    quoted(fall, "41%")
    quoted(
        1 - dl.present_value(pension, october) / dl.present_value(pension, december),
        "5.1%",
    )
    L = 1e6 / 1.05**7
    quoted(L, "710,681")
    quoted(7.5e5 - L, "39,319")
    quoted(7.5e5 / L, "1.05533")
    y = 1.05 * (7.5e5 / L) ** (1 / 13) - 1
    quoted(y, "5.44%")
    assert (
        abs(
            dl.money_surplus(
                dl.CashFlows([20], [7.5e5 * 1.05**20]),
                dl.CashFlows([7], [1e6]),
                dl.FlatCurve(y, 1),
            )
        )
        < 1e-6
    )
    quoted(y - 0.05, "44 bp")
    quoted(floors.loc["5%", "triggered"], "62%")
    quoted(floors.loc["5%", "mean breach"], "0.9%")
    quoted(floors.loc["5%", "worst breach"], "3.4%")
    quoted(np.exp(0.03), "1.0305")
    quoted(np.exp(0.27), "1.3100")
    p = 1 / (1 + np.exp(-0.24))
    quoted(p, "0.5597")
    quoted(
        dl.duration(dl.CashFlows([2, 18], [1, 1]), dl.FlatCurve(-0.015)),
        "10.955",
    )
    quoted(86000 / 160, "537.5")
    quoted(72000 / 160, "450")
    quoted(36 / 68, "53%")
    M = 1e6 / 1.05**10
    quoted(M, "613,913")
    quoted(6.6e5 - M, "46,087")
    quoted(6.6e5 / M, "1.07507")
    quoted(1.05 * (6.6e5 / M) ** (-1 / 8) - 1, "4.05%")
    quoted(dl.money_surplus(covered, pension, later) / 1e6, "−0.85")
    quoted(dl.money_surplus(five_year, pension, later) / 1e6, "3.52")
    quoted(-dl.present_value(overlay, later) / 1e6, "4.4")
    assert np.allclose(
        dl.immunize.rebalance(zeros, flat, 4, held, cost=0.0025, terms=2).weights,
        [0, 1, 0],
    )
    assert np.isclose(best.weights.iloc[0], 0.45) and 0 < best.weights.iloc[2] < 0.5
    assert np.argmin([sum(cost_and_miss(x, 0)) for x in by_width]) == 0
    assert np.argmin([sum(cost_and_miss(x, 0.005)) for x in by_width]) > 0
