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
    share = brentq(lambda share: cash_needed(share) - budget, 0, 1, xtol=1e-14)
    if share < 1e-2 and terms.cash_needed(positions) - cash_needed(0) > 2 * terms.value:
        raise Infeasible("The costs of trading so leveraged a hedge would use up the budget.")
    return share * (1 - 1e-12)


def affordable(
    ideal: Floats, stated: Constraints, terms: TradingTerms, budget: float, protect: str
) -> tuple[float, HedgeRequirements]:
    """The share of the ideal's value that the budget buys, and what that smaller fund must keep."""
    bonds, funded = terms.bonds, share_bought(ideal, terms, budget)
    if protect == "funding ratio":
        return funded, HedgeRequirements(bonds, ideal, stated, on_a_budget=True)

    # Less money must carry the same exposures. No bond is sold short that the ideal does not sell.
    whole, durations = HedgeRequirements(bonds, ideal, stated), bonds.mean(bonds.times)
    total, money_duration = np.ones((1, ideal.size)), float(durations @ ideal)
    same_risk = SoftConstraint(durations[None], money_duration, penalty_below=1, penalty_above=1)
    for _ in range(4):  # the trades' own costs change what can be bought, each time by less
        invested = SoftConstraint(total, funded, penalty_below=STRICT, penalty_above=STRICT)
        constraints = [invested, same_risk, whole.same_timing(), terms.dealing_costs()]
        reshaped = best_positions(constraints, whole.bounds(whole_lots=False)) / funded
        funded = share_bought(reshaped, terms, budget)
    matched = Condition(durations, money_duration / funded, [DURATION])
    cap = None if np.isinf(whole.cap) else whole.cap / funded
    stated = Constraints(ideal.size, matched, max_weight=cap)
    return funded, HedgeRequirements(bonds, reshaped, stated, on_a_budget=True)
