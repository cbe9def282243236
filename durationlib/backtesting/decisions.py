"""Asks a strategy what to hold on every rebalancing date."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from durationlib._checks import Floats
from durationlib._weights import one_each
from durationlib.backtesting.accounts import Decisions, Funds
from durationlib.backtesting.market import Windows
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.immunize import CashWarning, Infeasible, Portfolio, UnhedgedWarning
from durationlib.immunize._messages.warnings import no_leverage_warnings, warn_of_run

Strategy = Callable[[CashFlows, Curve, Any], Any]  # bonds, curve, liability


def asks_for(strategy: Strategy) -> set[str]:
    """Which of ``held`` and ``cost`` a strategy has as parameters, and has not been given."""
    if not callable(strategy):
        raise ValueError("strategy must be a function, such as durationlib.immunize.min_m_square.")
    try:
        signature = inspect.signature(strategy)
        taken = signature.bind_partial(None, None, None).arguments
    except (TypeError, ValueError):  # calling it will say what, if anything, is wrong
        return set()
    named = {
        name
        for name, parameter in signature.parameters.items()
        if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
    }
    return (named & {"held", "cost"}) - set(taken) - set(getattr(strategy, "keywords", ()))


class Course(NamedTuple):
    """Everything about a back-test but its strategy and its cost."""

    groups: Sequence[Windows]
    fallback: Strategy
    bar: Callable[..., Any]  # makes the progress bar

    def decide(self, strategy: Strategy, cost: float) -> list[Decisions]:
        choose = _Chooser(strategy, self.fallback, cost)
        total = sum(group.starts.size * (group.steps.size - 1) for group in self.groups)
        with self.bar(total=total) as bar, no_leverage_warnings():
            warnings.simplefilter("ignore", UnhedgedWarning)  # such dates are counted instead
            warnings.simplefilter("ignore", CashWarning)  # a fund here holds only what is offered
            decisions = [_decide(group, choose, bar.update) for group in self.groups]
        warn_of_run(np.concatenate([np.abs(d.weights).sum(axis=2).ravel() for d in decisions]))
        return decisions


class _Chooser:
    """A strategy and its fallback, each called with the arguments that it asks for."""

    def __init__(self, strategy: Strategy, fallback: Strategy, cost: float) -> None:
        self.strategy, self.fallback = strategy, fallback
        self.extras, self.fallback_extras = asks_for(strategy), asks_for(fallback)
        self.cost, self.sees_holdings = cost, "held" in self.extras | self.fallback_extras
        self.known: dict[tuple[int, ...], tuple[Floats, bool]] = {}

    def __call__(
        self, flows: CashFlows, curve: Curve, owed: Any, held: Floats | None, costs: Floats | None
    ) -> tuple[Floats, bool]:
        """The weights, and whether the strategy failed to meet its conditions."""
        extras = {
            "cost": self.cost if costs is None else costs,
            "held": held if held is None else pd.Series(held, flows.names),
        }

        def ask(strategy: Any, names: set[str]) -> Any:
            return strategy(flows, curve, owed, **{name: extras[name] for name in names})

        try:
            answer = ask(self.strategy, self.extras)
        except Infeasible:
            return _weights(ask(self.fallback, self.fallback_extras), flows), True
        return _weights(answer, flows), isinstance(answer, Portfolio) and answer.unhedged


def _weights(answer: Any, flows: CashFlows) -> Floats:
    if isinstance(answer, Portfolio) and answer.cash:
        raise ValueError(
            "The strategy set cash aside. Offer it cash with Frictions(zeros=[1 / 12])."
        )
    if isinstance(answer, Portfolio) and answer._bonds.flows is flows:
        return answer._shares / answer._shares.sum()
    weights: Any = getattr(answer, "weights", answer)
    partial = isinstance(weights, pd.Series) and len(weights) < len(flows)
    if partial and weights.index.isin(flows.names).all():
        weights = weights.reindex(flows.names, fill_value=0)
    shares = one_each("weights", weights, flows)
    if abs(shares.sum() - 1) > 1e-6 * np.abs(shares).sum() or not shares.any():
        raise ValueError(f"The strategy's weights add up to {shares.sum():g}. Scale them to 1.")
    return shares / shares.sum()


def _decide(windows: Windows, choose: _Chooser, tick: Callable[[int], Any]) -> Decisions:
    market, funds = windows.market, Funds(windows, choose.cost)
    weights = np.zeros(windows.cash.shape)
    infeasible = np.zeros(weights.shape[:2], bool)
    for k, step in enumerate(windows.steps[:-1].tolist()):
        offer, owed, left = windows.offers(step), windows.left(step), windows.horizon - step
        on_offer, held = windows.prices[k] > 0, funds.shares() if choose.sees_holdings else None
        costs = choose.cost * windows.cost_multiples(step)
        for window, month in enumerate((windows.starts + step).tolist()):
            # Windows of different horizons meet the same bonds with the same time left.
            key = (month, left, step % market.issue_every if market.seasoned else step)
            if held is not None or key not in choose.known:
                own = None if held is None else held[window, on_offer[window]]
                each = None if windows.frictions.long_cost == 1 else costs[on_offer[window]]
                try:
                    choose.known[key] = choose(offer(window), market.curves[month], owed, own, each)
                except Exception as error:
                    error.add_note(f"In {market.months[month]}, with {left} months left.")
                    raise
            weights[k, window][on_offer[window]], infeasible[k, window] = choose.known[key]
        if choose.sees_holdings:
            funds.trade(weights[k])
        tick(windows.starts.size)
    return Decisions(windows, weights, infeasible)
