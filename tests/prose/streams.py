import numpy as np

import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    def tilt(share):
        held = dl.CashFlows([5, 10], [1 - share, share] / flat.discount([5, 10]))
        return dl.immunize.worst_shift(held, flat, 7, terms=2, end=10).loss

    wild = dl.immunize.duration_vector(zeros, four, pension, 4)

    quoted(dl.present_value(pension, four), "22,623,490")
    quoted(
        1 - dl.present_value(dl.CashFlows.annuity(1e6, 30), four) / dl.present_value(pension, four),
        "24%",
    )
    assert (
        dl.surplus(two_zeros(1, 11), flat, two_debts, dl.shifts.parallel(-0.1))
        < 0
        < dl.surplus(two_zeros(1, 11), flat, two_debts, dl.shifts.parallel(0.1))
    )
    a = 7.5e5 * np.exp(-0.32) + 2.5e5 * np.exp(-1.28)
    quoted(a, "614,121")
    b = 5e5 * np.exp(-0.16) + 5e5 * np.exp(-0.96)
    quoted(b, "617,518")
    quoted(
        -dl.money_surplus(two_zeros(4, 16), two_debts, flat.shifted(dl.shifts.parallel(0.08))),
        "3,397",
    )
    quoted(6e5 * np.exp(-0.08) + 4e5 * np.exp(-1.28), "665,085")
    quoted(tilt(0), "2.00")
    quoted(tilt(0.4), "0.60")
    quoted(tilt(0.32), "0.40")
    assert np.isclose(
        dl.immunize.robust(
            dl.CashFlows.zeros([5, 10]), flat, 7, terms=2, match_duration=False
        ).weights.iloc[1],
        0.32,
    )
    plain = dl.immunize.robust(zeros, four, pension)
    quoted(plain.objective, "4.2")
    quoted(wild.leverage, "69")
    quoted(dl.immunize.worst_shift(wild.cash_flows, four, pension).loss, "126")
    quoted(
        dl.immunize.robust(zeros, four, dl.CashFlows.annuity(1, 30)).objective,
        "0.9",
    )
    quoted(
        dl.immunize.robust(zeros, four, pension, match_duration=False).objective,
        "2.6",
    )
    quoted(1e6 * np.exp(-1.5), "223,130")
    quoted(1e6 * np.exp(-1.3), "272,532")
    quoted(1e6 * np.exp(-1.7), "182,684")
    k = 1 + 0.2 * (1 - np.exp(-2))
    quoted(k, "1.17293")
    quoted(1e6 * np.exp(-1.7) * k, "214,276")
    quoted(np.exp(0.4) / k - 1, "27%")
    quoted(plain.any_shape_loss, "6.5")
    second_row = dl.CashFlows([5, 10], [0.6, 0.4] / flat.discount([5, 10]))
    quoted(dl.immunize.worst_shift(second_row, flat, 7, terms=None).loss, "2.4")
    quoted(dl.immunize.robust(sixty, four, fifteen).any_shape_loss, "0.48")
    quoted(dl.immunize.min_m_square(sixty, four, fifteen).any_shape_loss, "0.08")
    logs = np.log(level.discount([20, 30, 50]))
    assert np.isclose(logs[2], 3 * logs[1] - 2 * logs[0])
    by_rule = fifty[list(rules)]
    quoted(by_rule.loc["four durations"].min(), "8%")
    assert (by_rule.loc["robust, no cap"] < by_rule.loc["the same, duration free"]).all()
    for leveraged in ("robust, no cap", "RI(2)"):
        assert (by_rule.loc["robust, long-only"] < by_rule.loc[leveraged]).all()
    assert list(by_rule.idxmin()) == ["key rates", "robust, long-only", "robust, long-only"]
    theirs = [x["surplus"].abs().mean() for x in replayed.values()]
    assert by_rule.loc["key rates", "flat forward"] < theirs[2] < min(theirs[:2])
    assert (fifty.iloc[0, :3] < 1.3 * fifty.iloc[:, :3].min()).all()
    quoted(
        dl.immunize.duration_vector(dl.CashFlows.zeros([10, 20, 30]), flat, 35, 2).leverage,
        "3.5",
    )
    quoted(
        dl.immunize.robust(dl.CashFlows.zeros([4, 16]), flat, 10, terms=2).objective,
        "2.25",
    )
    quoted(1e5 * np.exp(-0.7), "49,659")
    quoted(1e5 * np.exp(-1.1) * k, "39,044")
    quoted(1 - np.exp(-0.4) * k, "21%")
    quoted(losses[1], "4.25")
    quoted(losses[None], "4.24")
    quoted(longer.objective, "0.84")
    quoted(dl.duration(pension, decreed), "22.1")
    quoted(reported, "19.7")
    assert np.allclose(
        dl.immunize.duration_vector(dl.CashFlows.zeros([10, 15, 20, 25, 30]), flat, 40, 4).weights,
        [5, -24, 45, -40, 15],
    )
    glide = dl.SmithWilsonCurve([10, 30], [0.035, 0.03], np.expm1(0.04), 0.1)
    bracket = 1 + (0.04 - glide.forward(30)) * (1 - np.exp(-2)) / 0.1
    assert np.isclose(glide.discount(50), np.exp(-1.7) * bracket)
