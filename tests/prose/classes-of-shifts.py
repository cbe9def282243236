import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    matched = dl.immunize.duration_vector(pair, flat, 7).cash_flows

    quoted(-dl.surplus(matched, flat, 7, dl.shifts.short_end(-0.01)), "66 bp")
    quoted(
        dl.immunize.barbell(pair, flat, 7, shapes["short end"]).weights.iloc[1],
        "73%",
    )
    quoted(dl.shifts.short_end(0.01).spot(7), "54 bp")
    quoted(1e6 * np.exp(0.07), "1,072,508")
    quoted(5e5 * (np.exp(0.03) + np.exp(0.09)), "1,062,314")
    quoted(1e6 * (np.exp(0.03) + 2 * np.exp(0.09)) / 3, "1,072,934")
    quoted(1e6 * np.exp(-0.07), "932,394")
    quoted(5e5 * (np.exp(-0.03) + np.exp(-0.09)), "942,188")
    quoted(1e6 * (np.exp(-0.03) + 2 * np.exp(-0.09)) / 3, "932,769")
    quoted(1e6 * np.exp(0.07) - 5e5 * (np.exp(0.03) + np.exp(0.09)), "10,194")
    quoted(dl.duration(held, curve), "8.67")
    quoted(dl.dedicated_convexity(held, curve, 7, shape), "28.5")
    quoted(dl.surplus(matched, flat, 7, dl.shifts.short_end(0.01)), "68 bp")
    quoted(-dl.surplus(held, curve, 7, dl.shifts.parallel(0.01)), "154 bp")
    quoted(mix.weights.iloc[1], "54.5%")
    quoted(4 / 9, "44.4%")
    quoted(mix.weights.iloc[0], "0.4545")
    quoted(mix.weights.iloc[1], "0.5455")
    cv = dl.dedicated_convexity(mix.cash_flows, curve, 5, observed)
    quoted(cv, "17.9")
    quoted(cv - 12.5, "5.4")
    quoted((cv - 12.5) * 0.015**2, "12.2 bp")
    quoted(dl.surplus(mix.cash_flows, curve, 5, 15 * observed), "12.2 bp")
    quoted(dl.dedicated_duration(lumpy, dl.FlatCurve(0), 5, observed), "7.04")
    quoted(dl.dedicated_convexity(lumpy, dl.FlatCurve(0), 5, observed), "26.95")
    quoted(
        dl.unanticipated_return(lumpy, dl.FlatCurve(0), -4 * observed, 2),
        "2.86%",
    )
    quoted(8.6 * 0.004, "3.44%")
    quoted(safe.weights.iloc[1], "14.3%")
    quoted(dl.duration(safe.cash_flows, curve), "3.43")
