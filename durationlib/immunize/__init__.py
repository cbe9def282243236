"""Optimizers that choose bonds to meet a liability.

Each takes ``flows`` (a row for each bond), a ``curve`` and a ``liability``: a horizon in years or,
where the method allows, one stream of :class:`~durationlib.CashFlows`. Each returns a
:class:`~durationlib.Portfolio` that it has checked against its constraints, or raises
:class:`~durationlib.Infeasible`. Weights are shares of value on the curve, and add up to 1.
"""

from durationlib.immunize._constraints import Infeasible
from durationlib.immunize.convexity import barbell, max_convexity
from durationlib.immunize.downside import (
    cost_frontier,
    min_deviation,
    min_m_absolute,
    min_m_square,
    programs_agree,
)
from durationlib.immunize.matching import match_cash_flows, match_maturity, nearest_duration
from durationlib.immunize.portfolio import Portfolio
from durationlib.immunize.sensitivities import duration_vector, key_rates

__all__ = [
    "Infeasible",
    "Portfolio",
    "barbell",
    "cost_frontier",
    "duration_vector",
    "key_rates",
    "match_cash_flows",
    "match_maturity",
    "max_convexity",
    "min_deviation",
    "min_m_absolute",
    "min_m_square",
    "nearest_duration",
    "programs_agree",
]
