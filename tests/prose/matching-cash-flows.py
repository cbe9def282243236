from durationlib import closed_form
from durationlib.explore import quoted


def check_the_prose():
    c = match.units["C"]
    quoted(c, "4,761.90")
    quoted(5 * c, "23,810")
    quoted(3e5 - 5 * c, "276,190")
    b = match.units["B"]
    quoted(b, "2,655.68")
    quoted(4 * b, "10,623")
    quoted(2e5 - 5 * c - 4 * b, "165,568")
    a = match.units["A"]
    quoted(a, "1,623.21")
    quoted(100 * a, "162,321")
    quoted(102 * a, "165,568")
    quoted(98.5 * a, "159,887")
    quoted(100 * b, "265,568")
    quoted(104 * b, "276,190")
    quoted(100.4 * b, "266,630")
    quoted(100 * c, "476,190")
    quoted(105 * c, "500,000")
    quoted(102 * c, "485,714")
    quoted(match.objective, "912,231")
    y1 = match.dual_prices[1]
    quoted(y1, "0.96569")
    y2 = match.dual_prices[2]
    quoted(y2, "0.92824")
    y3 = match.dual_prices[3]
    quoted(y3, "0.88124")
    quoted(match.dual_prices @ owed.amounts, "912,231")
    quoted(100 * y3, "88.12")
    quoted(100 * y3 - 87.8, "0.3241")
    quoted(match.objective - better.objective, "1,621")
    quoted(worth, "865,620")
    quoted(dedicated(0).objective / worth - 1, "3.3%")
    quoted(dedicated(0.02).objective / worth - 1, "1.8%")
    u2 = small.units.iloc[1]
    quoted(u2, "84.9057")
    quoted(6 * u2, "509.43")
    quoted(4000 - 6 * u2, "3,490.57")
    u1 = small.units.iloc[0]
    quoted(u1, "33.8890")
    quoted(small.objective, "12,100.29")
    z1 = small.dual_prices[1]
    quoted(z1, "0.96117")
    z2 = small.dual_prices[2]
    quoted(z2, "0.91729")
    quoted(10 * z1 + 110 * z2, "110.51")
    assert 10 * z1 + 110 * z2 < 111
    quoted(spare.units.iloc[1], "83.0357")
    quoted(spare.objective, "8,552.68")
    quoted(6 * spare.units.iloc[1], "498.21")
    n2 = 5000 / 103
    quoted(n2, "48.5437")
    quoted(3 * n2, "145.63")
    quoted(5000 - 3 * n2, "4,854.37")
    quoted((5000 - 3 * n2) / 1.02, "4,759.19")
    q = 100 * closed_form.price(0.03, 0.025, 2)
    quoted(q, "100.9637")
    quoted(n2 * q, "4,901.15")
    quoted(n2 * q + (5000 - 3 * n2) / 1.02, "9,660.34")
    quoted(long.dual_prices[6], "0.878")
    quoted(long.dual_prices[6] ** (-1 / 6) - 1, "2.2%")
    coupons = 0.05 * sum(1.03**k for k in range(4))
    quoted(coupons, "0.20918")
    quoted(face := 1000 / (1 + coupons), "827.01")
    quoted(0.05 * face, "41.35")
    quoted(100 - 0.05 * face, "58.65")
    best = dl.immunize.match_cash_flows(par_bond, five, two_dates, log(1.03), cash=True)
    quoted(best.cash, "56.94")
    quoted(best.objective, "883.95")
