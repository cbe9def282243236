"""Runs the derby's fixed rules on three histories, and records the results in the book.

    make out-of-sample FED=feds200628.csv JAPAN=jgbcme_all.csv

The publishers' files are no part of the project, so the build cannot compute these tables.
"""

import re
import sys
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numbering
import pandas as pd

import durationlib as dl
from durationlib import evidence, immunize

RUNNERS: dict[str, Callable[..., Any]] = {
    "maturity": immunize.match_maturity,
    "spread": evidence.STRATEGIES["duration, long"],
    "barbell": evidence.STRATEGIES["barbell"],
    "bullet": immunize.min_m_square,
    "four durations": evidence.STRATEGIES["vector 4"],
    "band": evidence.band,
    "rebalance": immunize.rebalance,
}
KEEPERS = ["bullet", "band", "rebalance"]
DEAR = 0.0025
PENSION = dl.CashFlows.annuity(1, 50)


class Trial(NamedTuple):
    years: int
    runners: list[str]
    options: dict[str, Any] = {}
    frictions: dict[str, Any] = {}
    cost: float = evidence.TREASURY_COST


TRIALS = {
    "3 years": Trial(3, list(RUNNERS)),
    "5 years": Trial(5, list(RUNNERS)),
    "10 years": Trial(10, list(RUNNERS)),
    "3 years, stress": Trial(3, [*KEEPERS, "four durations"], cost=DEAR),
    "5 years, stress": Trial(5, [*KEEPERS, "four durations"], cost=DEAR),
    "10 years, stress": Trial(10, [*KEEPERS, "four durations"], cost=DEAR),
    "no bond near": Trial(
        5,
        ["bullet", "four durations"],
        frictions={"without_near": 1},
    ),
    "one trade": Trial(5, ["maturity", "bullet"], {"rebalance": 100}),
    "stream": Trial(
        15, ["spread", *KEEPERS], {"liability": dl.CashFlows.annuity(1, 15)}
    ),
}
# The rows that the derby itself shows.
HEADLINES = {
    "5 years": ["bullet", "rebalance", "maturity", "barbell"],
    "5 years, stress": ["bullet", "rebalance", "band"],
    "10 years": ["bullet", "four durations"],
}
PAGES = ["derby.ipynb", "methods.ipynb"]


class Market(NamedTuple):
    history: dl.CurveHistory
    first_issued: dict[float, str]
    first_start: str
    pensions_from: str
    months_apart: int = 12
    ending_from: str = "1900-01"

    def starts(self, years: int, first: str, apart: int) -> pd.PeriodIndex:
        last = self.history.dates[-1].to_period("M") - 12 * years
        months = pd.period_range(first, last, freq="M")[::apart]
        return months[months + 12 * years >= pd.Period(self.ending_from)]

    def options(self, **frictions: Any) -> dict[str, Any]:
        return evidence.treasury_market(
            first_issued=self.first_issued, **frictions
        )


def built_in() -> Market:
    return Market(dl.treasury_history(), {30: "1977-02"}, "1954-01", "1985-03")


def fed(path: Path) -> Market:
    """Only the windows that end after the built-in history does."""
    # The published yields, and not Svensson's parameters, so that an extract gives the same.
    rates = dl.read_curves(path).between(end="2025-04").monthly().rates
    history = dl.CurveHistory(rates, "zero")
    return Market(history, {30: "1985-11"}, "1986-01", "1986-03", 3, "2020-01")


def japan(path: Path) -> Market:
    history = dl.read_curves(path, "par", 2).between(end="2026-04").monthly()
    return Market(history, {30: "1999-09"}, "1987-01", "1999-12")


def misses(market: Market) -> pd.Series:
    """The mean size of the final surplus, in basis points, by trial and runner."""
    rows = {}
    for name, trial in TRIALS.items():
        starts = market.starts(
            trial.years, market.first_start, market.months_apart
        )
        options = market.options(**trial.frictions) | trial.options
        if "liability" not in options:
            options["horizons"] = trial.years
        with warnings.catch_warnings(
            action="ignore", category=immunize.LeverageWarning
        ):
            windows = evidence.derby(
                {x: RUNNERS[x] for x in trial.runners},
                market.history,
                costs=[trial.cost],
                start=starts,
                progress=False,
                **options,
            )
        table = evidence.summarize(windows, "strategy")
        rows[name] = 1e4 * table["mean_deviation"]
    return pd.concat(rows)


def deficits(market: Market) -> pd.Series:
    """The worst funding deficit of a 50-year pension in its first five years, in percent."""
    run = partial(
        dl.backtest,
        immunize.rebalance,
        market.history.extrapolated("flat_forward"),
        start=market.starts(5, market.pensions_from, apart=3),
        liability=PENSION,
        until=5,
        progress=False,
        cost=evidence.TREASURY_COST,
    )
    bills, worst = market.options()["frictions"].zeros, {}
    for name, zeros in [("bonds", bills), ("STRIPS", (*bills, 10, 20, 30))]:
        ledger = run(**market.options(zeros=zeros)).ledger
        worst[name] = 100 * ledger.eval("1 - assets / liability").max()
    return pd.Series(worst)


def column(market: Market) -> dict[str, pd.Series]:
    """One history's part of each table, as printed, by the table's label."""
    every = (
        misses(market).map("{:.0f}".format).rename_axis(["Trial", "Strategy"])
    )
    headlines = [
        (trial, x) for trial, names in HEADLINES.items() for x in names
    ]
    pension = deficits(market).map("{:.1f}%".format).rename_axis("On offer")
    return {
        "tab-recorded": every[headlines],
        "tab-recorded-in-full": every,
        "tab-recorded-pension": pension,
    }


def _table_after(label: str) -> re.Pattern[str]:
    return re.compile(rf"(\({label}\)=\n(?:.+\n)+\n)((?:\|.*(?:\n|$))+)")


def recorded(label: str) -> pd.DataFrame:
    """A table as it stands in the book, with a column for each history."""
    text = "\n\n".join(cell for page in PAGES for cell in numbering.read(page))
    [(_, table)] = _table_after(label).findall(text)
    head, _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")]
        for line in table.splitlines()
    )
    return pd.DataFrame(rows, columns=head).set_index(head[:-3])


def record(markets: dict[str, Market]) -> None:
    columns = {name: column(market) for name, market in markets.items()}
    for label in columns["US"]:
        table = pd.DataFrame({name: x[label] for name, x in columns.items()})
        rule = ["---"] * table.index.nlevels + ["--:"] * len(markets)
        flat = table.reset_index()
        rows = [flat.columns, rule, *flat.to_numpy()]
        text = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        for page in PAGES:
            cells = numbering.read(page)
            pattern = _table_after(label)
            numbering.write(
                page, [pattern.sub(rf"\g<1>{text}", x) for x in cells]
            )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    of_fed, of_japan = map(Path, sys.argv[1:])
    record({"US": built_in(), "Fed": fed(of_fed), "Japan": japan(of_japan)})
