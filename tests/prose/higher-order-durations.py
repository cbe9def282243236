import durationlib as dl
from durationlib import closed_form, printed
from durationlib.explore import quoted


def check_the_prose():
    tilted = [dl.unanticipated_return(x, five, dl.shifts.slope(0.0025)) for x in (thirty, twin)]

    quoted(closed_form.annuity_duration(0.05, 30), "11.97")
    quoted(-tilted[1], "3.5%")
    quoted(-tilted[0], "5.0%")
    quoted(dl.duration(thirty, five, 2), "211")
    quoted(dl.duration(twin, five, 2), "143")
    quoted(5e5 * (2 * 0.00136 + 8 * 0.00196), "9,200")
    quoted(-1e6 * dl.unanticipated_return(fund, curve, bend, order=1), "9,200")
    quoted(-1e6 * dl.unanticipated_return(fund, curve, bend), "9,137")
    u = 1.05**-5
    quoted(u, "0.783526")
    S = printed.power_sums(0.05, 5, 3)
    quoted(S[0], "4.32948")
    quoted(S[1], "12.5664")
    quoted(S[2], "45.106")
    quoted(S[3], "182.13")
    P = closed_form.price(0.08, 0.05, 5)
    quoted(P, "1.12988")
    quoted(closed_form.duration(0.08, 0.05, 5, order=3), "99.58")
    quoted(closed_form.duration(0.08, 0.05, 5), "4.357")
    quoted(closed_form.duration(0.08, 0.05, 5, order=2), "20.53")
    quoted(closed_form.duration(0.08, 0.05, 5, order=2), "20.530")
    quoted(closed_form.duration(0.08, 0.05, 5, 0.5, order=2), "16.423")
    quoted(1 + S[0] + 3 * S[1] + 3 * S[2], "178.35")
    quoted(216 * u, "169.24")
    quoted(closed_form.duration(0.02, 0.0005, 4, order=4), "243.58")
    quoted(dl.duration(three, still), "4.75")
    quoted(dl.duration(three, still, 2), "33.25")
    quoted(dl.duration(three, still, 3), "282.25")
    x = dl.unanticipated_return(three, still, tilt, order=1)
    quoted(x, "−0.002375")
    quoted(-2e6 * x, "4,750")
    quoted(0.00025 * dl.duration(thirty, five, 2), "5.3%")
    quoted(0.00025 * dl.duration(twin, five, 2), "3.6%")
    T = printed.power_sums(0.1, 3, 2)
    v = 1.1**-3
    quoted(v, "0.751315")
    quoted(T[0], "2.48685")
    quoted(T[1], "4.8159")
    quoted(T[2], "10.977")
    quoted(closed_form.duration(0.1, 0.1, 3, order=2), "7.8595")
    quoted(0.1 / 1.1 + 0.4 / 1.21 + 9.9 / 1.331, "7.8595")
    quoted(float(exact), "15,508")
