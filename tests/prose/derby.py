from durationlib import evidence
from durationlib.explore import quoted


def check_the_prose():
    def stat(name, horizon, column, cost=0):
        return overall.loc[(name, horizon, cost), column]

    def missed(design, name):
        return by_design[design].loc[(0, name), "mean_deviation"]

    newest_run = summary_of(newest_bond, 5)

    quoted(newest_run["worst_shortfall"], "6.7%")
    L = 1e6 / 1.05**2
    quoted(L, "907,029")
    x = L / 1.001
    quoted(x, "906,123")
    quoted(x / 2, "453,062")
    f1 = x / 2 * 1.05
    quoted(f1, "475,715")
    f3 = x / 2 * 1.05**3
    quoted(f3, "524,476")
    v = f3 / 1.065**2
    quoted(v, "462,409")
    quoted(v / 1000, "462")
    cash = f1 + v * 0.999
    quoted(cash, "937,661")
    y = cash / 1.001
    quoted(y, "936,724")
    end = y * 1.06
    quoted(end, "992,928")
    quoted(end / 1e6 - 1, "−71 bp")
    quoted((L / 2 * 1.05 + L / 2 * 1.05**3 / 1.065**2) * 1.06 / 1e6 - 1, "−46 bp")
    quoted(f1 + v, "938,123")
    quoted((f1 + v - 0.001 * v) / 1.001, "936,724")
    assert (
        abs(stat("cash flows", 5, "mean_deviation") - stat("M-absolute", 5, "mean_deviation"))
        < 1e-4
    )
    quoted(stat("duration", 5, "mean_deviation"), "156 bp")
    quoted(stat("maturity", 5, "mean_deviation"), "83 bp")
    quoted(stat("M-square", 5, "mean_deviation"), "23 bp")
    quoted(stat("barbell", 5, "mean_deviation"), "268 bp")
    quoted(stat("vector 4", 5, "mean_deviation"), "24 bp")
    quoted(stat("vector 4", 5, "mean_shortfall"), "8 bp")
    quoted(stat("M-square", 5, "mean_shortfall"), "16 bp")
    quoted(stat("vector 4", 5, "worst_shortfall"), "126 bp")
    quoted(stat("M-square", 5, "worst_shortfall"), "145 bp")
    quoted(stat("vector 4", 5, "turnover"), "123%")
    quoted(stat("M-square", 5, "turnover"), "76%")
    quoted(stat("vector 4", 5, "mean_shortfall", 0.001), "53 bp")
    quoted(stat("M-square", 5, "mean_shortfall", 0.001), "48 bp")
    quoted(stat("maturity", 5, "mean_shortfall", 0.0025), "90 bp")
    quoted(stat("maturity", 5, "worst_shortfall", 0.0025), "447 bp")
    quoted(stat("M-square", 5, "worst_shortfall", 0.0025), "297 bp")
    quoted(stat("M-square", 10, "infeasible"), "271")
    quoted(stat("M-square", 10, "worst_shortfall"), "7.9%")
    quoted(stat("vector 4", 10, "worst_shortfall"), "1.8%")
    quoted(stat("maturity", 5, "windows"), "741")
    against = {
        x: evidence.differences(field, x, y)
        for x, y in [("M-square", "deviation"), ("rebalance", "shortfall")]
    }
    quoted(unpaid["mean_deviation"]["robust"], "24 bp")
    quoted(unpaid["mean_deviation"]["robust, leveraged"], "6 bp")
    assert against["M-square"].loc[(5, 0, "robust, leveraged"), "high"] < 0
    quoted(five_years["turnover"]["robust, leveraged"], "126%")
    quoted(five_years["mean shortfall"]["robust, leveraged"], "153 bp")
    quoted(five_years["mean shortfall"]["M-square"], "103 bp")
    quoted(five_years["mean shortfall"]["rebalance"], "58 bp")
    assert (
        against["rebalance"].loc[(5, 0.0025, "M-square"), "low"]
        > 0
        > against["rebalance"].loc[(5, 0.0025, "maturity"), "low"]
    )
    assert five_years["mean shortfall"].idxmin() == "rebalance"
    quoted(missed("the derby's rules", "M-square"), "24 bp")
    quoted(missed("4.5 years, between maturities", "M-square"), "36 bp")
    quoted(missed("no bond matures on the day", "M-square"), "118 bp")
    quoted(missed("none within a year of it", "M-square"), "277 bp")
    quoted(missed("none within a year of it", "vector 4"), "124 bp")
    quoted(
        by_design["none within a year of it"].loc[(0, "vector 4"), "leverage"],
        "5.6",
    )
    quoted(missed("the derby's rules", "robust, leveraged"), "6 bp")
    quoted(missed("10 bp of noise in yields", "robust, leveraged"), "47 bp")
    quoted(missed("10 bp of noise in yields", "M-square"), "41 bp")
    assert missed("10 bp of noise in yields", "robust, leveraged") > missed(
        "10 bp of noise in yields", "M-square"
    )
    quoted(missed("10 bp of noise in yields", "vector 4"), "24 bp")
    quoted(missed("1% a year to sell short", "robust, leveraged"), "89 bp")
    quoted(missed("never rebalanced", "robust, leveraged"), "22 bp")
    quoted(missed("never rebalanced", "maturity"), "66 bp")
    quoted(missed("never rebalanced", "M-square"), "108 bp")
    assert by_design["never rebalanced"].loc[(0, "M-square"), "mean_surplus"] > 0
    assert {x.loc[0.0025, "mean_shortfall"].idxmin() for x in by_design.values()} == {"rebalance"}
    quoted(
        by_design["none within a year of it"].loc[(0.0025, "vector 4"), "mean_shortfall"],
        "795 bp",
    )
    quoted(
        by_design["none within a year of it"].loc[(0.0025, "rebalance"), "mean_shortfall"],
        "130 bp",
    )
    quoted(streamed["deviation"]["M-square"], "9 bp")
    quoted(streamed["deviation"]["rebalance"], "9 bp")
    quoted(streamed["deviation"]["robust"], "16 bp")
    quoted(streamed["deviation"]["duration, long"], "54 bp")
    quoted(streamed["mean shortfall"]["M-square"], "165 bp")
    quoted(streamed["mean shortfall"]["robust"], "309 bp")
    quoted(streamed["mean shortfall"]["rebalance"], "77 bp")
    assert (
        streamed["mean shortfall"].idxmin() == "rebalance"
        and streamed["deviation"].idxmin() == "M-square"
    )
    quoted(stat("maturity", 5, "worst_shortfall"), "4.2%")
    quoted(newest_run["mean_deviation"], "87 bp")
    quoted(choices.iloc[2, 1], "18.5%")
    quoted(choices.iloc[0, 1], "7.9%")
    quoted(choices.iloc[1, 1], "19.7%")
    quoted(choices.iloc[3, 0], "145 bp")
    quoted(choices.iloc[2, 0], "273 bp")
    quoted(choices.iloc[0, 0], "135 bp")
    quoted(worst.loc[20, "vector 4"], "4.4%")
    quoted(worst.loc[20, "key rates"], "3.0%")
    quoted(worst.loc[20, "nearest duration"], "44%")
    quoted(most.loc[20, "vector 4"], "35")
    dear = {name: x.with_cost(0.0025).summary()["mean_shortfall"] for name, x in long_runs.items()}
    quoted(dear["vector 4"][20], "11.1%")
    quoted(dear["key rates"][20], "10.8%")
    quoted(dear["duration"][20], "4.9%")
    quoted(dear["vector 4"][15], "5.5%")
    quoted(dear["key rates"][15], "6.6%")
    quoted(dear["duration"][15], "2.7%")
    assert dear["duration"][15] < min(dear["vector 4"][15], dear["key rates"][15])
    quoted(worst.loc[25, "vector 4"], "57%")
    quoted(most.loc[25, "vector 4"], "232")
    quoted(worst.loc[25, "duration"], "14%")
    quoted(worst.loc[25, "key rates"], "5.5%")
    assert (history.rates[30] - history.rates[20])[:"1976"].abs().max() < 0.0005
    late = long_runs["key rates"].windows.query("horizon == 25").set_index("start")["surplus"].abs()
    quoted(late[:"1976"].mean(), "2.3%")
    quoted(late["1977":].mean(), "8.4%")
    signed = (
        long_runs["key rates"].windows.query("horizon == 25").set_index("start")["surplus"]["1977":]
    )
    quoted(len(signed), "18")
    quoted((signed > 0).sum(), "13")
    quoted(signed.max(), "19%")
    quoted(most.loc[25, "key rates"], "23")
    quoted(worst.loc[25, "robust, leveraged"], "35%")
    assert ruin.ledger["leverage"].max() > 400
    quoted(pensioned["deviation"]["robust"], "3.8%")
    quoted(pensioned["deviation"]["duration"], "8.4%")
    quoted(pensioned["mean shortfall"]["duration"], "163 bp")
    quoted(pensioned["mean shortfall"]["robust"], "265 bp")
    quoted(pensioned["worst"].min(), "8.3%")
    quoted(pensioned["worst"].max(), "9.5%")
    assert (
        pensioned["deviation"].idxmin() == "robust"
        and pensioned["mean shortfall"].idxmin() == "duration"
    )
    quoted(fit["1975-12-31"], "0.84")
    quoted(fit["1976-11-30"], "0.98")
    assert all(
        x[[1, 2, 4]].is_monotonic_decreasing and x[[6, 7]].min() > x[4] > 0.00101
        for x in (stated, inferred)
    )
    late_volume = side_by_side["our volume"].loc[1998:2000]
    quoted(late_volume.min(), "1.2")
    quoted(late_volume.max(), "2.7")
    assert (
        zheng["M-absolute"]["our volume"].loc[1998:2000].min() > 16
        and (side_by_side["ours"] - zheng["Macaulay"]["ours"]).abs().max() < 1
    )
    quoted(8e5 / 1.002, "798,403")
    quoted(8e5 - 8e5 / 1.002, "1,597")
    quoted(331336 / 1.002, "330,675")
    quoted(331336 - 331336 / 1.002, "661")
    quoted(8e5 - 8e5 / 1.002 + 664 + 331336 - 331336 / 1.002, "2,922")
    quoted(50 * stat("M-square", 5, "turnover"), "38")
    quoted(5 * 1.23 * 10, "61.5")
    quoted(
        stat("M-square", 5, "mean_shortfall", 0.001) - stat("M-square", 5, "mean_shortfall"),
        "32 bp",
    )
    quoted(
        stat("vector 4", 5, "mean_shortfall", 0.001) - stat("vector 4", 5, "mean_shortfall"),
        "45 bp",
    )
    quoted(60 / 741**0.5, "2.2")
    quoted(60 / 13**0.5, "16.6")
    quoted(ladder_run.summary()["mean_deviation"].item(), "374 bp")
    assert ladder_run.summary()["mean_deviation"].item() > stat(
        "dedicated barbell", 5, "mean_deviation"
    )
    quoted(often[1, 0], "15 bp")
    quoted(often[0.25, 0], "13 bp")
    quoted(often[1, 0.001], "46 bp")
    quoted(often[0.25, 0.001], "60 bp")
    quoted(widths[120] / widths[1], "8")
    verdicts = evidence.differences(
        results.query("cost in (0, 0.001, 0.0025)"), "M-square", "deviation"
    )
    gaps = verdicts.xs(0, level="cost")
    worse = {
        q: set(part.index[part["low"] > 0].get_level_values(1))
        for q, part in gaps.groupby("horizon")
    }
    assert worse[5] == set(names) - {
        "M-square",
        "least H",
        "key rates",
        "vector 4",
    }
    assert worse[3] == worse[5] | {"vector 4"}
    assert not worse[10] and not (gaps["high"] < 0).any()
    recent = evidence.summarize(in_era(10, 0, (1985, 9999)), "strategy")["mean_deviation"]
    assert recent["dedicated barbell"] < recent["barbell"]
    for era in eras.values():
        assert (
            evidence.summarize(in_era(10, 0, era), "strategy")["mean_deviation"].idxmin()
            == "vector 4"
        )
    assert not verdicts.xs((0.001, "maturity"), level=["cost", "strategy"])["real"].any()
    assert verdicts.loc[(3, 0.0025, "maturity"), "high"] < 0
    assert overall["mean_shortfall"].xs((5, 0.0025), level=[1, 2]).idxmin() == "maturity"
    for q in (3, 5):
        assert set(overall["mean_deviation"].xs((q, 0), level=[1, 2]).nlargest(2).index) == {
            "barbell",
            "dedicated barbell",
        }
    spread = runs[5, 0].groupby("strategy")["concentration"].mean()
    assert spread["vector 4"] < spread["M-square"]
    dearer = evidence.differences(results.query("cost == 0.0025"), "M-square", "shortfall").xs(
        (0.0025, "maturity"), level=["cost", "strategy"]
    )
    assert dearer.loc[3, "high"] < 0 and not dearer.loc[5, "real"] and dearer.loc[10, "mean"] > 0
