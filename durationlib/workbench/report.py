"""A hedge as its buyer wants to see it: trades, cost, risk, cash and stress."""

from __future__ import annotations

from importlib.resources import files

import numpy as np
import pandas as pd

from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.explore.layout import Part
from durationlib.explore.marks import Axis, Bars, Panel, Rule
from durationlib.explore.text import Readout, Table
from durationlib.horizon import stress_test
from durationlib.measures import convexity, duration, present_value

SAMPLE_SETTLEMENT = "2025-01-15"


def sample_file(name: str) -> bytes:
    """The made-up ``"bonds"``, ``"liabilities"`` or ``"holdings"``, of ``SAMPLE_SETTLEMENT``.

    >>> len(dl.read_cash_flows(sample_file("liabilities"), SAMPLE_SETTLEMENT).times)
    10
    """
    return (files("durationlib.workbench") / "sample" / f"{name}.csv").read_bytes()


def _yearly_bars(flows: CashFlows, offset: float, label: str, colour: str) -> Bars:
    # A few days' grace keeps a payment on an anniversary in the year that it ends.
    years = np.maximum(np.ceil(flows.times - 0.01), 1).astype(int)
    totals = np.bincount(years, flows.amounts) / 1000
    paid = np.flatnonzero(totals)
    return Bars(paid + offset, totals[paid], label, colour, width=0.44)


def hedge_report(
    trades: pd.DataFrame,
    assets: CashFlows,
    curve: Curve,
    liability: CashFlows,
    size: float,
    cash: float = 0,
) -> list[Part]:
    """Panels, read-outs and a table for a portfolio's `trades` and its cash flows, `assets`.

    `trades` may also be an :class:`~durationlib.immunize.Order`'s. The surplus is what a shift
    of `size`, up or down, adds to or takes from the hedge. `cash` is any that is set aside too.

    >>> curve, owed = dl.FlatCurve(0.05), CashFlows([7], [1000])
    >>> hedge = dl.immunize.min_m_square(CashFlows.zeros([5, 9]), curve, owed)
    >>> hedge_report(hedge.trades(), hedge.cash_flows, curve, owed, 0.01)[2].html()
    '705'
    """
    stress = stress_test(assets, curve, liability, [-size, size])
    rows = np.arange(len(stress))
    names = {"face": "face to buy", "dirty_price": "price", "trade": "buy or sell (−)"}
    shown = trades.rename(columns=names).rename_axis("bond")
    return [
        Panel(
            Rule(y=0),
            _yearly_bars(assets, -0.22, "received", "blue"),
            _yearly_bars(liability, 0.22, "owed", "red"),
            x=Axis("Year"),
            y=Axis("Cash", "thousands"),
        ),
        Panel(
            Rule(x=0),
            Bars(rows - 0.2, stress[-size], "shift down", "sky", 0.38, horizontal=True),
            Bars(rows + 0.2, stress[size], "shift up", "purple", 0.38, horizontal=True),
            x=Axis("Change in surplus", "bp"),
            y=Axis("", names=list(stress.index)),
        ),
        Readout(
            "Cash needed" if "held" in trades else "Cost", trades["cost"].sum() + cash, digits=0
        ),
        Readout("Liability's value", present_value(liability, curve), digits=0),
        Readout("Duration", duration(assets, curve), "years"),
        Readout("Liability's duration", duration(liability, curve), "years"),
        Readout("Convexity", convexity(assets, curve), "years²", 1),
        Readout("Liability's convexity", convexity(liability, curve), "years²", 1),
        Readout("Worst shift", stress.min(axis=None), "bp", 1),
        Table(shown, {**dict.fromkeys(shown, ",.0f"), "weight": ".1%", "price": ",.2f"}),
    ]
