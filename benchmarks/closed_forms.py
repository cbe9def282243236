"""Price, duration and convexity by closed form, beside QuantLib with its bonds already built."""

from typing import Any

import numpy as np
import QuantLib as ql

from benchmarks.timing import Row, best_seconds, scaling
from durationlib import closed_form

MANY, SAMPLE = 1_000_000, 2_000
TODAY = ql.Date(15, 1, 2025)
COUNTER = ql.Thirty360(ql.Thirty360.BondBasis)


def built(c: float, n: int, f: float) -> Any:
    start = TODAY - ql.Period(round(6 * f), ql.Months)
    rule = (ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
    schedule = ql.Schedule(start, start + ql.Period(6 * n, ql.Months), ql.Period("6M"), *rule)
    return ql.FixedRateBond(0, 100.0, schedule, [2 * c], COUNTER, ql.Unadjusted)


def with_quantlib(bonds: list[Any], yields: list[float]) -> list[tuple[float, float, float]]:
    quoting, rows = (COUNTER, ql.Compounded, ql.Semiannual), []
    for bond, i in zip(bonds, yields, strict=True):
        price = bond.dirtyPrice(2 * i, *quoting, TODAY)
        duration = ql.BondFunctions.duration(bond, 2 * i, *quoting, ql.Duration.Macaulay, TODAY)
        convexity = ql.BondFunctions.convexity(bond, 2 * i, *quoting, TODAY)
        rows.append((price / 100, 2 * duration, 4 * convexity))
    return rows


def measure() -> list[Row]:
    rng = np.random.default_rng(0)
    c, i = rng.uniform(0, 0.05, MANY), rng.uniform(-0.005, 0.06, MANY)
    n, f = rng.integers(1, 61, MANY), rng.integers(0, 6, MANY) / 6
    bonds = list(map(built, c[:SAMPLE].tolist(), n[:SAMPLE].tolist(), f[:SAMPLE].tolist()))
    yields = i[:SAMPLE].tolist()
    answers = np.array(closed_form.risk(c, i, n, f)).T[:SAMPLE]
    np.testing.assert_allclose(answers, with_quantlib(bonds, yields), rtol=1e-9)

    few, lots = np.full(MANY, 10), np.full(MANY, 1200)
    ours, theirs, short, long = best_seconds(
        lambda: closed_form.risk(c, i, n, f),
        lambda: with_quantlib(bonds, yields),
        lambda: closed_form.risk(c, i, few, f),
        lambda: closed_form.risk(c, i, lots, f),
    )
    speed, each = (theirs / SAMPLE) / (ours / MANY), theirs / SAMPLE * 1e6
    return [
        (
            f"{MANY:,} bonds by closed form: price, duration and convexity",
            f"{ours:.3f} s, {speed:.0f}x QuantLib ({each:.0f} µs a bond)",
            "200x QuantLib per bond",
            speed >= 200,
        ),
        (
            "closed form: n = 1,200 against n = 10",
            f"{long / short:.2f}x the time",
            "the same, within 15%",
            long < 1.15 * short,
        ),
        *scaling("closed form", closed_form.risk, (c, i, n, f)),
    ]
