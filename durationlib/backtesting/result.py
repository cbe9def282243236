"""What a back-test returns."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from durationlib.backtesting.accounts import Decisions, checked_cost, holdings, keep_accounts
from durationlib.backtesting.decisions import Course, Strategy

if TYPE_CHECKING:
    from durationlib.explore.declare import StillFigure


def summarize(windows: pd.DataFrame, by: str | Sequence[str] = "horizon") -> pd.DataFrame:
    """Statistics of a table like :attr:`Backtest.windows`, in decimals, for each group `by`.

    A window's shortfall is its surplus with the sign changed, or zero if it ended ahead; its
    deviation is the size of its surplus. ``infeasible`` counts dates, the rest are means or worst.

    >>> run = dl.backtest(dl.immunize.match_maturity, dl.treasury_history(), 3, "1990-01")
    >>> summarize(run.windows)["windows"].item()
    1
    """
    surplus = windows["surplus"]
    table = windows.assign(shortfall=(-surplus).clip(lower=0), deviation=surplus.abs())
    return table.groupby(by if isinstance(by, str) else list(by), sort=False).agg(
        windows=("surplus", "size"),
        mean_surplus=("surplus", "mean"),
        mean_deviation=("deviation", "mean"),
        mean_shortfall=("shortfall", "mean"),
        worst_shortfall=("shortfall", "max"),
        turnover=("turnover", "mean"),
        leverage=("leverage", "mean"),
        infeasible=("infeasible", "sum"),
    )


class Backtest:
    """Tidy tables of a run. Money is the liability's, which for a bare horizon is 1.

    ``ledger`` has a row for each window and date: the value of ``bonds`` and ``cash`` on arrival,
    the value ``traded``, its ``cost``, the ``assets`` left, the ``liability``'s present value,
    ``surplus`` and ``turnover`` as shares of that, the new weights' ``concentration`` (sum of
    squares) and ``leverage`` (sum of sizes), and whether the strategy was ``infeasible``. On a
    window's last date everything is sold. So it is when a fund has run out: it then borrows from
    date to date, and those dates count as infeasible.

    ``cash`` is net of the liabilities ``paid`` since the last date, with interest, and of the
    ``short_fee``. Once some have been paid, ``surplus`` and ``turnover`` are shares of the
    whole liability: the sum of those payments plus the value of the rest.
    """

    def __init__(
        self, decisions: Sequence[Decisions], cost: float, course: Course | None = None
    ) -> None:
        self._decisions, self.cost, self._course = decisions, checked_cost(cost), course
        ledgers, self._faces = zip(*(keep_accounts(d, self.cost) for d in decisions), strict=True)
        self.ledger: pd.DataFrame = pd.concat(ledgers, ignore_index=True)

    @cached_property
    def windows(self) -> pd.DataFrame:
        """A row for each window: final surplus, turnover a year, mean concentration and leverage,
        and the number of infeasible dates."""
        invested = self.ledger[["concentration", "leverage"]].where(self.ledger["leverage"] > 0)
        table = (
            self.ledger.assign(**invested)
            .groupby(["horizon", "start"], as_index=False)
            .agg(
                surplus=("surplus", "last"),
                turnover=("turnover", "sum"),
                concentration=("concentration", "mean"),
                leverage=("leverage", "mean"),
                infeasible=("infeasible", "sum"),
            )
        )
        return table.assign(turnover=table["turnover"] / table["horizon"])

    @cached_property
    def holdings(self) -> pd.DataFrame:
        """A row for each bond held after each rebalancing, with its price per 1 of face."""
        return pd.concat(map(holdings, self._decisions, self._faces), ignore_index=True)

    def summary(self) -> pd.DataFrame:
        """:func:`~durationlib.evidence.summarize` for each horizon."""
        return summarize(self.windows)

    def with_cost(self, cost: float) -> Backtest:
        """The same decisions at another trading cost, without asking the strategy again.

        A strategy that takes ``cost`` would have decided otherwise: use :meth:`with_strategy`.
        """
        return Backtest(self._decisions, cost, self._course)

    def with_strategy(self, strategy: Strategy, cost: float | None = None) -> Backtest:
        """A new run over the same windows and prices, at this run's cost unless one is given."""
        if self._course is None:
            raise ValueError(
                "A copied Backtest cannot run again. Use one that backtest() returned."
            )
        rate = self.cost if cost is None else checked_cost(cost)
        return Backtest(self._course.decide(strategy, rate), rate, self._course)

    def __getstate__(self) -> dict[str, Any]:
        """A result must pickle, and its fallback strategy may not."""
        return {**vars(self), "_course": None}

    def plot(self) -> StillFigure:
        """Surplus and turnover: through time for one window, by starting date for many."""
        # The package's one upward import, made late so that the library loads no plotting.
        from durationlib.explore.charts import backtest_figure

        return backtest_figure(self.ledger, self.windows)

    def __repr__(self) -> str:
        return f"Backtest at a cost of {self.cost * 1e4:g} bp\n{self.summary().T.to_string()}"
