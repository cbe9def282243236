import numpy as np

import durationlib as dl
from durationlib import evidence
from durationlib.explore import quoted


def check_the_prose():
    real, stress = costs.values()
    miss = overall["mean_deviation"]

    def offered(start):
        run = dl.backtest(strategies["duration"], history, 1, start, **evidence.treasury_market())
        return len(run.holdings)

    assert offered("1954-01") in range(8, 13) and offered("1980-01") > 50
    assert len(strategies) == 16
    assert abs(miss["robust", 5, real] / miss["M-square", 5, real] - 1) < 0.1
    assert miss.xs((5, real), level=[1, 2]).idxmin() == "robust, leveraged"
    assert miss["band", 10, real] < miss["rebalance", 10, real]
    assert miss["band", 3, stress] < miss["rebalance", 3, stress]
    # Is Macaulay best? quotes these two.
    assert all(miss.xs((q, real), level=[1, 2]).idxmax() == "dedicated barbell" for q in (3, 5, 10))
    recent = evidence.summarize(in_era(10, real, (1985, 9999)), "strategy")["mean_deviation"]
    assert recent["dedicated barbell"] < recent["barbell"]

    def verdicts(horizon, cost):
        gaps = evidence.differences(runs[horizon, cost], "M-square", "deviation").droplevel([0, 1])
        return set(gaps.index[gaps["low"] > 0]), set(gaps.index[gaps["high"] < 0])

    losers = {"maturity", "duration", "duration, long", "vector 2", "barbell", "dedicated barbell"}
    for horizon in (3, 5):
        worse, better = verdicts(horizon, real)
        assert losers | {"band"} <= worse and "least H" not in worse
        assert better == {"robust, leveraged"} and ("rebalance" in worse) == (horizon == 5)
    assert verdicts(10, real) == (set(), set())
    for horizon in (3, 5, 10):
        _, better = verdicts(horizon, stress)
        assert "rebalance" in better and ("band" in better) == (horizon < 10)

    def missed(design, name):
        return by_design[design].loc[(real, name), "mean_deviation"]

    quoted(miss["robust, leveraged", 5, real], "10 bp")
    quoted(missed("10 bp of noise in yields", "robust, leveraged"), "48 bp")
    quoted(missed("1% a year to sell short", "robust, leveraged"), "46 bp")
    noisy = by_design["10 bp of noise in yields"].loc[real, "mean_deviation"]
    assert noisy.idxmin() == "vector 4"
    quoted(missed("never rebalanced", "M-square"), "75 bp")
    quoted(missed("never rebalanced", "maturity"), "126 bp")
    quoted(missed("the same, coupons locked in", "M-square"), "106 bp")
    quoted(missed("the same, coupons locked in", "maturity"), "71 bp")
    for design in ("never rebalanced", "the same, coupons locked in"):
        assert by_design[design].loc[real, "mean_deviation"].idxmin() == "robust, leveraged"

    assert streamed["at 2 bp"].idxmin() == "M-square"
    assert streamed["at 2 bp"].iloc[0] > 2.5 * streamed["at 2 bp"].iloc[1:].max()
    assert set(streamed["at 25 bp"].nsmallest(2).index) == {"rebalance", "band"}

    quoted(worst.loc[20, "vector 4"], "4.4%")
    quoted(worst.loc[20, "nearest duration"], "44%")
    quoted(most.loc[[15, 20], "vector 4"].max(), "35")
    dear = {name: x.with_cost(stress).summary()["mean_shortfall"] for name, x in long_runs.items()}
    assert all(dear["duration"][q] < dear["vector 4"][q] for q in (15, 20))
    quoted(worst.loc[25, "vector 4"], "57%")
    quoted(most.loc[25, "vector 4"], "232")
    quoted(worst.loc[25, "duration"], "14%")
    quoted(most.loc[25, "duration"], "8")
    assert worst.loc[25].idxmin() == "key rates"
    assert (history.rates[30] - history.rates[20])[:"1976"].abs().max() < 0.0005
    late = long_runs["key rates"].windows.query("horizon == 25").set_index("start")["surplus"]
    quoted(late[:"1976"].abs().mean(), "2.3%")
    quoted(late["1977":].abs().mean(), "8.4%")
    assert (late["1977":] > 0).mean() > 0.5
    quoted(most.loc[25, "key rates"], "23")

    quoted(miss["rebalance", 10, real], "174 bp")
    quoted(miss["M-square", 10, real], "134 bp")

    def newest_bond(flows, curve, years_left):
        on_the_day = np.abs(flows.maturities - years_left) < 1e-9
        return 1.0 * (on_the_day & flows.names.str.startswith("5y"))

    oldest, newest = (summary_of(x, 5) for x in (dl.immunize.match_maturity, newest_bond))
    quoted(oldest["worst_shortfall"], "4.2%")
    quoted(newest["worst_shortfall"], "6.7%")
    quoted(oldest["mean_deviation"], "83 bp")
    quoted(newest["mean_deviation"], "87 bp")

    quoted(choices["worst_shortfall"].iloc[0], "7.9%")
    quoted(choices["worst_shortfall"].iloc[1], "19.7%")
    quoted(choices["worst_shortfall"].iloc[2], "18.5%")
    quoted(choices["mean_deviation"].iloc[0], "135 bp")
    quoted(choices["mean_deviation"].iloc[2], "273 bp")
    quoted(choices["mean_deviation"].iloc[3], "145 bp")
    assert all(abs(miss["least H", q, real] / miss["M-square", q, real] - 1) < 0.1 for q in (3, 5))

    quoted(fit["1975-12-31"], "0.84")
    quoted(fit["1976-11-30"], "0.98")
    assert all(
        x[[1, 2, 4]].is_monotonic_decreasing and x[[6, 7]].min() > x[4] > 0.00101
        for x in (stated, inferred)
    )
    late_volume = side_by_side["our volume"].loc[1998:2000]
    quoted(late_volume.min(), "1.6")
    quoted(late_volume.max(), "2.8")
    assert side_by_side["our volume"].idxmax() == 1996
    assert zheng["M-absolute"]["our volume"].loc[1998:2000].min() > 16
    assert (side_by_side["ours"] - zheng["Macaulay"]["ours"]).abs().max() < 1
