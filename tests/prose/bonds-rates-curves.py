import numpy as np
import pandas as pd

import durationlib as dl
from durationlib import closed_form
from durationlib.explore import quoted


def check_the_prose():
    loss = pd.Series(closed_form.price(half_yearly, half_yearly + 0.005, 20) - 1, par.index)

    quoted(-100 * loss["1981-09-30"], "4.76")
    quoted(-100 * loss["2019-12-31"], "8.62")
    quoted(100 * 1.05**2, "110.25")
    quoted(100 / 1.05**2, "90.70")
    quoted(6 / 1.05, "5.714")
    quoted(6 / 1.05**2, "5.442")
    quoted(106 / 1.05**3, "91.567")
    quoted(100 * closed_form.price(0.06, 0.05, 3), "102.723")
    quoted(100 * 1.03**2, "106.09")
    quoted(1.03**2 - 1, "6.09%")
    quoted(dl.FlatCurve(0.06, 2).zero(1), "5.912%")
    market = dl.ZeroCurve.from_discounts([1, 2, 3], [0.97, 0.925, 0.87])
    quoted(market.zero(2, 1), "3.975%")
    quoted(market.forward_between(1, 2, 1), "4.865%")
    quoted(market.par(2, 1), "3.958%")
    quoted(market.zero(1, 1), "3.093%")
    quoted(market.forward_between(0, 1, 1), "3.093%")
    quoted(market.par(1, 1), "3.093%")
    quoted(market.zero(3, 1), "4.751%")
    quoted(market.forward_between(2, 3, 1), "6.322%")
    quoted(market.par(3, 1), "4.702%")
    quoted(1 + market.par(1, 1), "1.03093")
    quoted(market.par(2, 1), "0.03958")
    quoted(1 + market.par(2, 1), "1.03958")
    quoted(np.exp(-0.02), "0.9802")
    quoted(np.exp(-0.2), "0.8187")
    quoted(par["1981-09-30"], "15.84%")
    quoted(duration["1981-09-30"], "5.3")
    quoted(par["2019-12-31"], "1.92%")
    quoted(duration["2019-12-31"], "9.1")
    quoted((1 - 1.05**-5) / 0.05, "4.3295")
    quoted(100 * closed_form.price(0.08, 0.05, 5), "112.99")
    quoted(small.discount(1), "0.9709")
    quoted(small.discount(2), "0.9061")
    quoted(small.zero(2, 1), "5.05%")
    quoted(chained.discount(1), "0.98039")
    quoted(chained.discount(2), "0.94268")
    quoted(chained.discount(3), "0.89780")
    quoted(chained.zero(3, 1), "3.659%")
    quoted(dl.present_value(four, chained), "1,010.63")
    quoted(1.046**5 / 1.04**2, "1.15769")
    quoted(spots.forward_between(2, 5, 1), "5.002%")
    quoted(np.expm1(0.01), "1.01%")
    quoted(-np.expm1(-0.06), "5.82%")
    quoted(own.iloc[0], "5.38%")
    quoted(own.iloc[1], "4.91%")
    t = np.array([0.5, 3, 20])
    formulas = {
        "parallel": 1 + 0 * t,
        "slope": t / 10,
        "twist": (t - 7) / 10,
        "curvature": t / 7 * np.exp(1 - t / 7),
        "short end": (1 - np.exp(-t / 5)) / (t / 5),
        "proportional": base.zero(t) / base.zero(7),
        "one period": np.minimum(1, 1 / t),
    }
    for name, formula in formulas.items():
        assert np.allclose(dl.shifts.named(name, 1, base, 7).spot(t), formula)
