"""Ready-made figures of the library's results."""

from __future__ import annotations

from itertools import cycle

import pandas as pd
from numpy.typing import ArrayLike

from durationlib._checks import Floats
from durationlib.explore.declare import StillFigure, figure
from durationlib.explore.marks import COLOURS, Axis, Line, Panel, Rule


def in_years(dates: ArrayLike) -> Floats:
    """Dates as positions on an axis of calendar years.

    >>> in_years(["2001-01-01"]).round(1).tolist()
    [2001.0]
    """
    index = pd.DatetimeIndex(dates)
    return (index.year + (index.day_of_year - 1) / 366).to_numpy()


def backtest_figure(ledger: pd.DataFrame, windows: pd.DataFrame) -> StillFigure:
    one = len(windows) == 1
    table, date, when = (ledger, "date", "Year") if one else (windows, "start", "Start of window")

    def lines(column: str) -> list[Line]:
        return [
            Line(in_years(part[date]), part[column], f"{horizon:g}-year horizon", colour)
            for (horizon, part), colour in zip(table.groupby("horizon"), cycle(COLOURS))
        ]

    turnover = Axis("Turnover" if one else "Turnover a year", "%")
    return figure(
        f"The back-test's surplus and turnover, by {when.lower()}.",
        Panel(Rule(y=0), *lines("surplus"), x=Axis(when), y=Axis("Surplus", "bp")),
        Panel(Rule(y=0), *lines("turnover"), x=Axis(when), y=turnover),
    )
