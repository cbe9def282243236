"""A strategy run over a history of curves."""

from durationlib.backtesting.result import Backtest
from durationlib.backtesting.run import Strategy, backtest

__all__ = ["Backtest", "Strategy", "backtest"]
