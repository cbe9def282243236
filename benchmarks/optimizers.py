"""Each optimizer on 10,000 dated bonds, and one back-test. Optimizers check their own answers."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import durationlib as dl
from benchmarks.dated_bonds import SETTLEMENT, market
from benchmarks.timing import Row, best_seconds
from durationlib import immunize

COUNT = 10_000
DENSE_MEGABYTES = 8 * COUNT**2 / 1e6
LEVEL = dl.shifts.parallel(1)
FOR_STREAMS: dict[str, Callable[..., Any]] = {
    "duration_vector, order 4": partial(immunize.duration_vector, order=4),
    "duration_vector, long-only, capped": partial(
        immunize.duration_vector, long_only=True, max_weight=0.001
    ),
    "key_rates": partial(immunize.key_rates, tenors=[1, 2, 5, 10, 20, 30]),
    "match_shapes": partial(immunize.match_shapes, shapes=[LEVEL, dl.shifts.short_end(1)]),
    "min_m_square": immunize.min_m_square,
    "min_m_square, short sales": partial(immunize.min_m_square, long_only=False),
    "min_m_absolute": immunize.min_m_absolute,
    "max_convexity": partial(immunize.max_convexity, shift=LEVEL),
    "match_cash_flows": immunize.match_cash_flows,
    "robust": immunize.robust,
}


def row(name: str, *works: Callable[[], Any]) -> Row:
    seconds = best_seconds(*works, rounds=2)
    tracemalloc.start()
    for work in works:
        work()
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    times = " (stream: ".join(f"{x:.3f} s" for x in seconds) + ")" * (len(works) - 1)
    met = max(seconds) < 1.5 and megabytes < DENSE_MEGABYTES / 8
    return f"{name} on {COUNT:,} bonds", f"{times}, {megabytes:.0f} MB", "about a second", met


def orders(flows: dl.CashFlows, curve: dl.Curve) -> list[Row]:
    pension, rows = dl.CashFlows.annuity(1e5, 20, 12, deferred=1), []
    for name in ("duration_vector, order 4", "match_cash_flows"):
        place = partial(FOR_STREAMS[name](flows, curve, pension).order, lot=1000)
        seconds = best_seconds(place, partial(place, max_positions=20), rounds=2)
        measured = "{:.1f} s (20 positions: {:.1f} s)".format(*seconds)
        work = f"{name} in whole lots of {len(flows)} bonds"
        rows.append((work, measured, "a few seconds", max(seconds) < 5))
    return rows


def measure() -> list[Row]:
    history = dl.treasury_history()
    flows, curve = (
        dl.Bonds(*market(COUNT)[:2]).cash_flows(SETTLEMENT),
        dl.extrapolate(history.curve("2003-12"), "flat_zero"),
    )
    zeros = dl.CashFlows.zeros(np.linspace(0.5, 30, COUNT))
    stream = dl.CashFlows(np.arange(1, 21), np.full(20, 1e6))
    rows = [
        row(name, partial(solve, flows, curve, 7), partial(solve, flows, curve, stream))
        for name, solve in FOR_STREAMS.items()
    ]
    prices = dl.present_value(flows, curve) * np.random.default_rng(0).uniform(0.99, 1.01, COUNT)
    for name in ("duration_vector, order 4", "min_m_square", "min_m_absolute", "match_cash_flows"):
        solve = partial(FOR_STREAMS[name], flows, curve, prices=prices)
        rows.append(row(f"{name}, with prices,", partial(solve, 7), partial(solve, stream)))
    rows.append(row("min_deviation", lambda: immunize.min_deviation(flows, curve, 7)))
    keep = partial(immunize.rebalance, flows, curve, cost=0.0002)
    rows.append(row("rebalance, from cash", partial(keep, 7)))
    rows.append(row("barbell", lambda: immunize.barbell(zeros, curve, 7, LEVEL)))
    rows += orders(flows[:400], curve)
    # A new history each time, so that building its curves is counted.
    [window] = best_seconds(
        lambda: dl.backtest(immunize.min_m_square, dl.treasury_history(), 7, "1994-02")
    )
    work = "a seven-year back-test among 48 bonds"
    return [*rows, (work, f"{window:.2f} s", "well under a second", window < 0.5)]
