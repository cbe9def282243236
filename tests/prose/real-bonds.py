import numpy as np

from durationlib import closed_form
from durationlib.explore import quoted


def check_the_prose():
    quoted(1e4 * quote["dirty_price"], "1,019,429")
    f = 60 / 184
    quoted(f, "0.32609")
    quoted(quote["accrued"], "0.6929")
    P = quote["dirty_price"]
    quoted(P, "101.9429")
    quoted(100 * closed_form.price(0.02125, 0.02, 14), "101.5133")
    P1 = 100 * closed_form.price(0.02125, 0.02, 14, f)
    quoted(P1, "102.1709")
    quoted(P1 - P, "0.2280")
    quoted((P1 - P) / 1200, "0.00019")
    i = quote["ytm"] / 2
    quoted(i, "2.0191%")
    quoted(2 * i, "4.038%")
    D0 = closed_form.duration(0.02125, i, 14)
    quoted(D0, "12.2689")
    quoted(quote["macaulay"], "5.9714")
    quoted(quote["modified"], "5.8532")
    quoted(quote["dv01"], "0.0597")
    quoted(1e4 * quote["dv01"], "597")
    assert note.periods("2024-08-29")["n"].item() == 14 and np.isclose(
        note.periods("2024-08-29")["f"].item(), f
    )
    assert np.isclose((D0 - f) / 2, quote["macaulay"]) and np.isclose(
        closed_form.convexity(0.02125, i, 14, f) / 4, quote["convexity"]
    )
    bill = 100 * (1 - 0.042 / 4)
    quoted(bill, "98.95")
    quoted((100 / bill - 1) * 365 / 90, "4.30%")
    quoted(value("accrued", as_if_30_360, "2024-08-29", ytm=0.04), "0.6965")
    quoted(54 / 181, "0.2983")
    quoted(bought["accrued"], "0.7459")
    quoted(bought["dirty_price"], "98.2459")
    quoted(2000 * bought["dirty_price"], "196,491.71")
    quoted(level["dirty_price"], "100.7394")
    quoted(level["clean_price"], "99.9935")
    quoted(closed_form.duration(0.025, 0.025, 9), "8.1701")
    quoted(level["modified"], "3.8399")
    paid = 100 + 4.625 * 154 / 180
    quoted(paid, "103.9569")
    quoted(last["ytm"].item(), "9.07%")
    quoted(
        ending.risk("2018-03-01", clean_price=100, convention="street")["ytm"].item(),
        "8.90%",
    )
    assert np.isclose(2 * ((104.625 / paid) ** (180 / 26) - 1), last["ytm"].item())
    quoted(short["dv01"].item(), "0.01909")
    quoted(quote["dv01"], "0.05967")
    quoted(quote["dv01"] / short["dv01"].item(), "3.13")
    quoted(month_end.risk("2025-03-31", ytm=0.05)["accrued"].iloc[0], "0.5054")
    quoted(month_end.risk("2025-03-31", ytm=0.05)["accrued"].iloc[1], "0.5000")
    assert np.allclose(
        month_end.risk("2025-03-31", ytm=0.05)["accrued"] / 3,
        [31 / 184, 30 / 180, 33 / 180, 32 / 180],
    )
