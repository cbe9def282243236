"""Many strategies over the same windows, and which of their differences are real."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypedDict, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from durationlib import immunize, shifts
from durationlib._checks import Holdings, one_of, positive
from durationlib._weights import amounts_held
from durationlib.backtesting import Frictions, Strategy, backtest
from durationlib.backtesting.decisions import asks_for
from durationlib.backtesting.run import TENORS, Start
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.evidence.bootstrap import mean_interval
from durationlib.evidence.shift_history import ShiftHistory
from durationlib.history import CurveHistory
from durationlib.horizon import as_liability
from durationlib.immunize import Portfolio
from durationlib.measures import duration

# Each takes bonds, a curve and a liability, and also `prices=`.
STRATEGIES: dict[str, Callable[..., Portfolio]] = {
    "maturity": immunize.match_maturity,
    "cash flows": immunize.match_cash_flows,
    "duration": immunize.duration_vector,
    "duration, long": partial(immunize.duration_vector, long_only=True),
    "vector 2": partial(immunize.duration_vector, order=2),
    "vector 4": partial(immunize.duration_vector, order=4),
    "key rates": partial(immunize.key_rates, tenors=(1, 3, 5, 10, 20)),
    "M-square": immunize.min_m_square,
    "least H": immunize.min_deviation,
    "M-absolute": immunize.min_m_absolute,
    "barbell": partial(immunize.max_convexity, shift=shifts.parallel(1)),
}

# These always answer, for one payment or a stream. The last takes `held=` and `cost=` too.
FUND_STRATEGIES: dict[str, Callable[..., Portfolio]] = {
    "robust": immunize.robust,
    "robust, leveraged": partial(immunize.robust, max_leverage=2),
    "rebalance": immunize.rebalance,
}

TREASURY_COST = 0.0002  # the median half-spread out to ten years, on 3 January 2023


def treasury_market(**changes: object) -> dict[str, Any]:
    """Options for :func:`~durationlib.backtest` or :func:`derby`: a market like the US Treasury's.

    It has 30-year bonds from 1977, bills of 1, 6 and 12 months, and rolling cash. Bonds of over ten
    years cost three times as much to trade as others, whose real `cost` is ``TREASURY_COST``, 2 bp.
    `changes` are further arguments of :class:`~durationlib.Frictions`.

    >>> treasury_market(noise=0.001)["tenors"]
    (1, 2, 3, 5, 7, 10, 20, 30)
    """
    usual: dict[str, Any] = {
        "long_cost": 3,
        "zeros": (1 / 12, 0.5, 1),
        "first_issued": {30: "1977-02"},
        "rolling_cash": True,
    }
    return {"tenors": (*TENORS, 30), "frictions": Frictions(**{**usual, **changes})}


def band(
    flows: CashFlows,
    curve: Curve,
    liability: float | CashFlows,
    held: Holdings | None = None,
    width: float = 0.25,
    fresh: Callable[..., Portfolio] = immunize.min_m_square,
) -> pd.Series | Portfolio:
    """A strategy: keep what is `held` while its duration is within `width` years of the target.

    Cash is spread over the same bonds, and their weights are returned. Outside the band, it returns
    the `fresh` hedge.

    >>> band(CashFlows.zeros([6, 7, 8]), dl.FlatCurve(0.05), 7, [0.4, 0, 0.4]).tolist()
    [0.5, 0.0, 0.5]
    """
    shares, owed = amounts_held("held", held, flows), as_liability(liability, curve)
    if shares.sum() > 0:
        same = pd.Series(shares / shares.sum(), flows.names, name="weight")
        if abs(same @ duration(flows, curve) - duration(owed, curve)) < positive("width", width):
            return same
    return fresh(flows, curve, liability)


class _Options(TypedDict, total=False):
    """What :func:`derby` passes on to a back-test."""

    start: Start
    rebalance: float
    tenors: ArrayLike
    frequency: int
    issue_every: float
    seasoned: bool
    fallback: Strategy
    extrapolate: bool
    progress: bool
    liability: CashFlows | None
    until: float
    frictions: Frictions | None


def book_strategies(
    history: CurveHistory, tenors: ArrayLike = TENORS
) -> dict[str, Callable[..., Portfolio]]:
    """The derby's twelve strategies by name: ``STRATEGIES``, and one that learns from `history`.

    That one, the dedicated barbell, estimates its shape at `tenors` from the ten years before each
    decision. Every one accepts ``prices=``.

    >>> list(book_strategies(dl.treasury_history().between("2015")))[:2]
    ['maturity', 'cash flows']
    """
    past = ShiftHistory(history, tenors)

    def dedicated_barbell(
        flows: CashFlows, curve: Curve, horizon: float, prices: ArrayLike | None = None
    ) -> Portfolio:
        return immunize.max_convexity(
            flows, curve, horizon, past.shape(horizon, curve.date), prices
        )

    return {**STRATEGIES, "dedicated barbell": dedicated_barbell}


def derby(
    strategies: Mapping[str, Strategy],
    history: CurveHistory,
    horizons: ArrayLike = (3, 5, 10),
    costs: Sequence[float] = (0,),
    **options: Unpack[_Options],
) -> pd.DataFrame:
    """:attr:`Backtest.windows` for every strategy and cost, as one table.

    `options` go to :func:`~durationlib.backtest`. A strategy that takes ``cost`` decides afresh
    at each.

    >>> rivals = {"maturity": dl.immunize.match_maturity, "duration": dl.immunize.duration_vector}
    >>> derby(rivals, dl.treasury_history(), 3, costs=[0, 0.001], start="1990-01").shape
    (4, 9)
    """
    tables: dict[tuple[str, float], pd.DataFrame] = {}
    if "liability" in options and not np.array_equal(horizons, (3, 5, 10)):
        raise ValueError("Give horizons or liability. To end a liability early, use until.")
    run, given = None, {**options} if "liability" in options else {**options, "horizon": horizons}
    for name, strategy in strategies.items():
        counts_cost = "cost" in asks_for(strategy)
        for k, cost in enumerate(costs):
            if run is None:
                run = backtest(strategy, history, **{**given, "cost": cost})  # type: ignore[arg-type]
            else:
                run = (
                    run.with_cost(cost)
                    if k and not counts_cost
                    else run.with_strategy(strategy, cost)
                )
            tables[name, float(cost)] = run.windows
    joined = pd.concat(tables, names=["strategy", "cost"])
    return joined.reset_index(["strategy", "cost"]).reset_index(drop=True)


def differences(
    results: pd.DataFrame, baseline: str, measure: str = "shortfall", level: float = 0.95
) -> pd.DataFrame:
    """Each strategy's mean `measure` less the baseline's, with a block-bootstrap interval.

    `results` comes from :func:`derby`. `measure` is "shortfall", "deviation" or "surplus". Windows
    are paired by start, and resampled in blocks of twice the horizon. ``real`` says whether the
    interval leaves out zero.

    >>> rivals = {"maturity": dl.immunize.match_maturity, "duration": dl.immunize.duration_vector}
    >>> results = derby(rivals, dl.treasury_history().between("2005"), 2)
    >>> list(differences(results, "maturity"))
    ['mean', 'low', 'high', 'real']
    """
    one_of("baseline", baseline, list(results["strategy"].unique()))
    one_of("measure", measure, ("shortfall", "deviation", "surplus"))
    surplus = results["surplus"]
    value = {"shortfall": (-surplus).clip(lower=0), "deviation": surplus.abs(), "surplus": surplus}
    rows = {}
    for (horizon, cost), part in results.assign(value=value[measure]).groupby(["horizon", "cost"]):
        wide = part.pivot(index="start", columns="strategy", values="value")
        spacing = np.diff(wide.index.year * 12 + wide.index.month).mean() if len(wide) > 1 else 1
        block = max(round(2 * horizon * 12 / spacing), 1)
        for name in part["strategy"].unique():
            rows[horizon, cost, name] = mean_interval(wide[name] - wide[baseline], block, level)
    table = pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows))
    table = table.rename_axis(["horizon", "cost", "strategy"])
    return table.assign(real=(table["low"] > 0) | (table["high"] < 0))
