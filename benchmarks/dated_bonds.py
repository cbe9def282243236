"""Dated bonds, from dates and prices to yield, duration and convexity, beside QuantLib."""

import numpy as np
import pandas as pd
import QuantLib as ql

from benchmarks.timing import Row, best_seconds, scaling
from durationlib.bonds import Bonds

SETTLEMENT = np.datetime64("2025-01-10")
MANY = 1_000_000
SAMPLE = 2_000  # bonds that QuantLib values
MEASURES = ["ytm", "modified", "convexity"]


def market(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Maturities, coupons and clean prices of semiannual ACT/ACT bonds of up to thirty years."""
    rng = np.random.default_rng(0)
    maturity = SETTLEMENT + rng.integers(30, 30 * 365, count)
    coupon = rng.uniform(0, 0.1, count)
    priced = Bonds(maturity, coupon).risk(SETTLEMENT, ytm=rng.uniform(-0.01, 0.12, count))
    return maturity, coupon, priced.clean_price.to_numpy(copy=True)


def with_durationlib(maturity: np.ndarray, coupon: np.ndarray, price: np.ndarray) -> pd.DataFrame:
    return Bonds(maturity, coupon).risk(SETTLEMENT, clean_price=price)


def with_quantlib(maturity: np.ndarray, coupon: np.ndarray, price: np.ndarray) -> np.ndarray:
    today = ql.Date.from_date(SETTLEMENT.item())
    start, tenor = today - ql.Period(1, ql.Years), ql.Period(ql.Semiannual)
    rule = (ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward)
    counter = ql.ActualActual(ql.ActualActual.ISMA)
    quoting = (counter, ql.Compounded, ql.Semiannual)
    rows = []
    for day, rate, clean in zip(maturity.tolist(), coupon.tolist(), price.tolist(), strict=True):
        end = ql.Date.from_date(day)
        schedule = ql.Schedule(start, end, tenor, *rule, ql.Date.isEndOfMonth(end))
        bond = ql.FixedRateBond(0, 100.0, schedule, [rate], counter, ql.Unadjusted)
        quote = ql.BondPrice(clean, ql.BondPrice.Clean)
        ytm = ql.BondFunctions.bondYield(bond, quote, *quoting, today, 1e-14)
        modified = ql.BondFunctions.duration(bond, ytm, *quoting, ql.Duration.Modified, today)
        rows.append((ytm, modified, ql.BondFunctions.convexity(bond, ytm, *quoting, today)))
    return np.array(rows)


def measure() -> list[Row]:
    many = market(MANY)
    sample = [array[:SAMPLE] for array in many]
    answers = with_durationlib(*many).head(SAMPLE)[MEASURES]
    np.testing.assert_allclose(answers, with_quantlib(*sample), rtol=0, atol=1e-9)

    ours, theirs = best_seconds(lambda: with_durationlib(*many), lambda: with_quantlib(*sample))
    each = theirs / SAMPLE
    speed = each * MANY / ours
    return [
        (
            f"{MANY:,} dated bonds: yield, duration and convexity",
            f"{ours:.2f} s, {speed:.0f}x QuantLib ({each * 1e6:.0f} µs a bond)",
            "100x QuantLib per bond",
            speed >= 100,
        ),
        *scaling("dated bonds", with_durationlib, many),
    ]
