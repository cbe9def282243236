import numpy as np

import durationlib as dl
from durationlib import evidence
from durationlib.explore import quoted


def check_the_prose():
    for first in stretches.values():
        assert abs(surpluses(first, ["bullet"] * 5)[-1]) < 0.01
    for bet in ("cash", "20-year bond"):
        ends = [surpluses(first, [bet] * 5)[-1] for first in stretches.values()]
        assert min(ends) < -0.1 and max(ends) > 0
    # Yearly gains, multiplied, are what a fund that really switches would get.
    picks = iter(plan := ["cash", "barbell", "20-year bond", "bullet", "cash"])
    switching = dl.backtest(lambda *x: holdings[next(picks)](*x), history, 5, "1965-01", **market)
    assert np.allclose(switching.ledger["surplus"], surpluses(1965, plan))

    start = 1e6 / 1.05**2
    quoted(start, "907,029")
    quoted(start / 1.001, "906,123")
    quoted(half := start / 1.001 / 2, "453,062")
    quoted(half * 1.05, "475,715")
    quoted(half * 1.05**3, "524,476")
    quoted(sold := half * 1.05**3 / 1.065**2, "462,409")
    quoted(fund := half * 1.05 + sold, "938,123")
    quoted(x := (fund - 0.001 * sold) / 1.001, "936,724")
    quoted(x * 1.06, "992,928")
    quoted(1 - x * 1.06 / 1e6, "0.71%")
    quoted(fund * 1.001 * 1.06, "995,405")
    quoted(1 - fund * 1.001 * 1.06 / 1e6, "0.46%")

    misses = standing(eras["all"])["mean_deviation"]
    quoted(misses["bullet"], "27 bp")
    quoted(misses["spread"], "137 bp")
    quoted(misses["barbell"], "373 bp")
    quoted(misses["maturity"], "91 bp")
    assert abs(misses["four durations"] / misses["bullet"] - 1) < 0.1
    for era in eras.values():
        assert standing(era)["mean_deviation"][["bullet", "spread", "barbell"]].argmin() == 0
    for name in ("maturity", "spread", "barbell"):
        gap = evidence.differences(results, "bullet", "deviation").loc[5, 0.0002, name]
        assert gap["low"] > 0
    quoted(results["start"].nunique(), "741")

    quoted(straddling["bullet"][0], "27 bp")
    quoted(straddling["bullet"][-1], "85 bp")
    assert straddling["four durations"][-1] > 0.8 * straddling["bullet"][-1]

    miss = upkept["mean_deviation"].unstack("strategy")
    assert 0.9 < upkept.loc[("bought afresh", 0.0002), "turnover"] < 1.1
    pays = miss.index[miss["rebalance"] < miss["bought afresh"]]
    quoted(pays[0], "5 bp")
    assert list(pays) == list(miss.index[miss.index >= pays[0]])
    quoted(miss.loc[0.0025, "rebalance"], "61 bp")
    quoted(miss.loc[0.0025, "bought afresh"], "136 bp")
    assert miss.loc[0.0025, "band"] < 1.2 * miss.loc[0.0025, "rebalance"]

    quoted(unfunded := borrowing[0]["surplus"].abs().mean(), "42 bp")
    quoted(plain := ten_years["surplus"].abs().mean(), "134 bp")
    assert borrowing[0.0025]["surplus"].abs().mean() < plain
    assert ten_years["infeasible"].any()
    assert (borrowing[0]["surplus"] - borrowing[0.01]["surplus"]).mean() > plain - unfunded

    short, long, stripped = pensions.values()
    assert short["infeasible"][short["leverage"] > 0].all() and not stripped["infeasible"].any()
    quoted(short["deficit"].max(), "12.7%")
    quoted(long["deficit"].max(), "6.4%")
    quoted(stripped["deficit"].max(), "6.2%")
    assert worst["STRIPS too"].mean() < worst["bonds to 30 years"].mean()

    quoted(8e5 / 1.002, "798,403")
    quoted(8e5 - 8e5 / 1.002, "1,597")
    quoted(331336 / 1.002, "330,675")
    quoted(331336 - 331336 / 1.002, "661")
    assert ladder_run.summary()["mean_deviation"].item() > misses["barbell"]
