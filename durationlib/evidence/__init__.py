"""Experiments on a history of curves: the derby, its uncertainty, and the shapes of real shifts."""

from durationlib.backtesting.result import summarize
from durationlib.evidence.bootstrap import Interval, mean_interval
from durationlib.evidence.contest import (
    FUND_STRATEGIES,
    STRATEGIES,
    TREASURY_COST,
    band,
    book_strategies,
    derby,
    differences,
    treasury_market,
)
from durationlib.evidence.shift_history import ShiftHistory

__all__ = [
    "FUND_STRATEGIES",
    "STRATEGIES",
    "TREASURY_COST",
    "Interval",
    "ShiftHistory",
    "band",
    "book_strategies",
    "derby",
    "differences",
    "mean_interval",
    "summarize",
    "treasury_market",
]
