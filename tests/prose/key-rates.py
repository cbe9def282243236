import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    quoted(-1e6 * dl.unanticipated_return(seven, curve, night), "8,365")
    quoted(dl.key_rate_durations(seven, curve, keys)[5], "4.2")
    quoted(dl.key_rate_durations(seven, curve, keys)[10], "2.8")
    quoted(dl.key_rate_durations(barbell, curve, keys)[2], "1")
    quoted(dl.key_rate_durations(barbell, curve, keys)[10], "6")
    quoted(1 / 1.06, "0.94340")
    quoted(dl.ZeroCurve.from_par([1, 2], [0.06, 0.05], 1).discount(2), "0.90746")
    quoted(1.05**-2, "0.90703")
    quoted(found["share"].sum(), "98.1%")
    quoted(hedge.weights.iloc[2], "0.32")
    quoted(hedge.weights.iloc[0], "−0.12")
    quoted(hedge.weights.iloc[1], "0.80")
    quoted(miss["three components"], "33 bp")
    quoted(miss["three key rates"], "20 bp")
    quoted(miss["least M-square"], "20 bp")
    quoted(K.iloc[0], "0.6")
    quoted(K.iloc[1], "2.4")
    quoted(K.iloc[2], "2.4")
    quoted(K.sum(), "5.4")
    quoted(1e4 * dl.unanticipated_return(mix, curve, flattening, 1), "−3")
    quoted(-3e6 * dl.unanticipated_return(mix, curve, flattening, 1), "900")
    assert np.allclose(
        dl.immunize.key_rates(on_keys, curve, mix, keys).weights,
        [-0.02, 0.3, 0.48, 0.24],
    )
    quoted(1e4 * np.hypot(*gaps), "18")
    quoted(recent.loc[1, 1], "5 bp")
    quoted(recent.loc[1, 10], "23 bp")
    assert dl.unanticipated_return(barbell, curve, night) == 0
    assert miss["least M-square"] < 1.05 * miss.min()
