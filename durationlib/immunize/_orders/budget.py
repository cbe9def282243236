"""The hedge that a fund can pay for, when it cannot pay for the ideal."""

from __future__ import annotations

import numpy as np
from scipy.optimize import brentq

from durationlib._checks import Floats
from durationlib.immunize._messages.infeasible import Infeasible
from durationlib.immunize._orders.programs import SoftConstraint, best_positions
from durationlib.immunize._orders.requirements import HedgeRequirements
from durationlib.immunize._orders.terms import TradingTerms
from durationlib.immunize._solvers.constraints import DURATION, Condition, Constraints

AIMS = ("funding ratio", "surplus")
STRICT = 1e3  # a penalty that no other outweighs


def share_bought(positions: Floats, terms: TradingTerms, budget: float) -> float:
    """The greatest share of these `positions`, up to all, that the `budget` pays for."""

    def cash_needed(share: float) -> float:
        return terms.cash_needed(share * positions)

    if cash_needed(1) <= budget:
        return 1.0
    if cash_needed(0) >= budget:
        raise Infeasible(
            f"A budget of {budget:,.2f} buys nothing: selling all that is held brings "
            f"{0 - cash_needed(0):,.2f}. Pass held=, or raise the budget."
        )
    return brentq(lambda share: cash_needed(share) - budget, 0, 1, xtol=1e-14) * (1 - 1e-12)


def affordable(
    ideal: Floats, stated: Constraints | None, terms: TradingTerms, budget: float, protect: str
) -> tuple[float, HedgeRequirements]:
    """The share of the ideal's value that the budget buys, and what that smaller fund must keep."""
    bonds = terms.bonds
    if not ideal.any():
        raise Infeasible("This match holds only cash, and the budget is too small for it.")
    shares, has_cash = ideal / ideal.sum(), ideal.sum() < 1 - 1e-9
    funded = share_bought(shares, terms, budget)
    if protect == "funding ratio" and not has_cash:
        return funded, HedgeRequirements(bonds, shares, stated, on_a_budget=True)

    # Other bonds must carry the ideal's exposures: all of them for the surplus, and the fund's
    # share of them for the ratio. None is sold short that the ideal does not sell.
    whole, durations = HedgeRequirements(bonds, shares, stated), bonds.mean(bonds.times)
    total, timing = np.ones((1, ideal.size)), whole.same_timing()
    for _ in range(4):  # the trades' own costs change what can be bought, each time by less
        exposed = ideal.sum() * (1 if protect == "surplus" else funded)
        money_duration = exposed * float(durations @ shares)
        constraints = [
            SoftConstraint(total, funded, penalty_below=STRICT, penalty_above=STRICT),
            SoftConstraint(durations[None], money_duration, penalty_below=1, penalty_above=1),
            timing._replace(target=exposed * timing.target),
            terms.dealing_costs(),
        ]
        reshaped = best_positions(constraints, whole.bounds(whole_lots=False)) / funded
        funded = share_bought(reshaped, terms, budget)
    matched = Condition(durations, money_duration / funded, [DURATION])
    cap = None if np.isinf(whole.cap) else whole.cap / funded
    stated = Constraints(ideal.size, matched, max_weight=cap)
    return funded, HedgeRequirements(bonds, reshaped, stated, on_a_budget=True)
