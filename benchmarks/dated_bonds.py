"""Dated bonds, from dates and prices to yield, duration and convexity, beside QuantLib."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import QuantLib as ql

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


def seconds(work: Callable[..., Any], arguments: Any, calls: int = 1) -> float:
    """Processor time for one call, so that other programs on the machine do not count."""
    start = time.process_time()
    for _ in range(calls):
        work(*arguments)
    return (time.process_time() - start) / calls


def memory_ratio(bonds: tuple[np.ndarray, ...]) -> float:
    """Peak memory, inputs included, over the size of the inputs and outputs."""
    tracemalloc.start()
    result = with_durationlib(*bonds)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    given = sum(array.nbytes for array in bonds)
    return (given + peak) / (given + int(result.memory_usage().sum()))


def measure() -> list[tuple[str, str, str, bool]]:
    """Rows of: work, measured, target, met."""
    many = market(MANY)
    tenth, sample = ([array[:count] for array in many] for count in (MANY // 10, SAMPLE))
    ours = with_durationlib(*many).head(SAMPLE)[MEASURES]
    np.testing.assert_allclose(ours, with_quantlib(*sample), rtol=0, atol=1e-9)

    # Taking turns lets a slow spell fall on all three alike; the best round of each is kept.
    rounds = [
        (
            seconds(with_durationlib, many),
            seconds(with_durationlib, tenth, calls=10),
            seconds(with_quantlib, sample) / SAMPLE,
        )
        for _ in range(3)
    ]
    all_bonds, a_tenth, quantlib_each = np.min(rounds, axis=0).tolist()
    speed, growth = quantlib_each * MANY / all_bonds, all_bonds / a_tenth
    memory = memory_ratio(many)
    return [
        (
            f"{MANY:,} dated bonds: yield, duration and convexity",
            f"{all_bonds:.2f} s, {speed:.0f}x QuantLib ({quantlib_each * 1e6:.0f} µs a bond)",
            "100x QuantLib per bond",
            speed >= 100,
        ),
        ("ten times as many dated bonds", f"{growth:.1f}x the time", "at most 12x", growth <= 12),
        (
            f"peak memory of {MANY:,} dated bonds",
            f"{memory:.2f}x inputs plus outputs",
            "at most 3x",
            memory <= 3,
        ),
    ]


if __name__ == "__main__":
    for row in measure():
        print(*row, sep=" | ")
