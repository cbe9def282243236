"""Optimizers that choose bonds to meet a liability.

Each takes ``flows`` (a row for each bond), a ``curve`` and a ``liability``: a horizon in years or,
where the method allows, one stream of :class:`~durationlib.CashFlows`. Each returns a
:class:`~durationlib.Portfolio` that it has checked against its constraints, or raises
:class:`~durationlib.Infeasible`. Weights are shares of value on the curve, and add up to 1.
Each issues a :class:`LeverageWarning` if long and short positions add up to more than 10.

Each states its program in the book's symbols: ``p_j`` is bond j's share of the fund, ``w`` a
payment's share of value, and ``q`` the horizon.

Each also takes ``prices``: the market's dirty prices, one for each bond, for the same face amount
as the flows (a list in their order, or a Series by name). :func:`match_cash_flows` minimizes the
cost at those prices. The others keep their own goal, and of portfolios that are equally good (to
about one part in a billion) take the cheapest; each says what counts as a tie. A price that is
over 20 times its bond's value on the curve, or under a twentieth, is refused as in the wrong unit.
"""

from durationlib.immunize import leverage as leverage  # older addresses
from durationlib.immunize import orders as orders
from durationlib.immunize._messages.infeasible import Infeasible
from durationlib.immunize._messages.warnings import CashWarning, LeverageWarning, OrderWarning
from durationlib.immunize._orders.order import Order
from durationlib.immunize.convexity import barbell, max_convexity
from durationlib.immunize.downside import (
    cost_frontier,
    min_deviation,
    min_m_absolute,
    min_m_square,
    programs_agree,
)
from durationlib.immunize.matching import (
    CashFlowMatch,
    match_cash_flows,
    match_maturity,
    nearest_duration,
)
from durationlib.immunize.maxmin import (
    UnhedgedWarning,
    WorstShift,
    rebalance,
    robust,
    robust_least_squares,
    shares_held,
    worst_shift,
)
from durationlib.immunize.portfolio import Portfolio
from durationlib.immunize.sensitivities import duration_vector, key_rates, match_shapes

__all__ = [
    "CashFlowMatch",
    "CashWarning",
    "Infeasible",
    "LeverageWarning",
    "Order",
    "OrderWarning",
    "Portfolio",
    "UnhedgedWarning",
    "WorstShift",
    "barbell",
    "cost_frontier",
    "duration_vector",
    "key_rates",
    "match_cash_flows",
    "match_maturity",
    "match_shapes",
    "max_convexity",
    "min_deviation",
    "min_m_absolute",
    "min_m_square",
    "nearest_duration",
    "programs_agree",
    "rebalance",
    "robust",
    "robust_least_squares",
    "shares_held",
    "worst_shift",
]
