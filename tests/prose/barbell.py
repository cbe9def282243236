import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    widest = dl.immunize.barbell(on_offer, flat, 7, level)

    quoted(outcome(bullet, level), "0.5 bp")
    quoted(outcome(widest, level), "38 bp")
    quoted(widest.objective, "63.5")
    pairs = [
        dl.immunize.barbell(dl.CashFlows.zeros(x), flat, 7, level)
        for x in ([6, 8], [2, 12], [1, 20])
    ]
    twist = dl.shifts.twist(0.01, pivot=7)
    quoted(pairs[0].objective, "25.0")
    quoted((pairs[0].objective - 24.5) / 1e4, "0.5 bp")
    quoted(outcome(pairs[0], level), "0.5 bp")
    quoted(outcome(pairs[0], twist), "−10 bp")
    quoted(pairs[1].objective, "37.0")
    quoted((pairs[1].objective - 24.5) / 1e4, "12.5 bp")
    quoted(outcome(pairs[1], level), "12.5 bp")
    quoted(outcome(pairs[1], twist), "−241 bp")
    quoted(pairs[2].objective, "63.5")
    quoted((pairs[2].objective - 24.5) / 1e4, "39.0 bp")
    quoted(outcome(pairs[2], level), "38.1 bp")
    quoted(outcome(pairs[2], twist), "−682 bp")
    quoted(dl.dedicated_duration(zeros, curve, 7, hump)["20y zero"], "8.9")
    quoted(dl.dedicated_duration(zeros, curve, 7, hump).max(), "10.3")
    quoted(dl.dedicated_duration(zeros, curve, 7, hump).min(), "0.34")
    quoted(-outcome(widest, twist), "682 bp")
    quoted(best.weights.iloc[3], "26.1%")
    quoted(best.objective, "83")
    quoted(51 * 0.005**2, "12.8 bp")
    quoted(faded.weights.iloc[2], "83.3%")
    quoted(faded.objective, "34.5")
    quoted((0.003 / 39) ** 0.5, "88 bp")
    quoted(lower.objective, "54.8")
    quoted(higher.objective, "63.58")
    assert higher.objective > widest.objective
