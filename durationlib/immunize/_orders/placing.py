"""The two steps of an order: choose the bonds, and then the lots."""

from __future__ import annotations

import numpy as np

from durationlib._checks import Floats, number, one_of, positive, whole
from durationlib.immunize._messages.infeasible import Infeasible
from durationlib.immunize._orders import programs
from durationlib.immunize._orders.budget import AIMS, affordable, share_bought
from durationlib.immunize._orders.order import Order, written_out
from durationlib.immunize._orders.requirements import (
    SHIFT,
    CoverRequirements,
    Requirements,
)
from durationlib.immunize._orders.terms import TradingTerms
from durationlib.immunize._solvers.highs import Search


def place_order(
    ideal: Floats,
    requirements: Requirements,
    terms: TradingTerms,
    *,
    lot: float | None,
    max_positions: int | None,
    time_limit: float,
    budget: float | None = None,
    protect: str = "funding ratio",
) -> Order:
    most = ideal.size if max_positions is None else whole("max_positions", max_positions)
    lot = None if lot is None else positive("lot", lot)
    search = Search(positive("time_limit", time_limit))
    budget = np.inf if budget is None else number("budget", budget)
    one_of("protect", protect, AIMS)
    enough = budget + 1e-9 * terms.value

    if isinstance(requirements, CoverRequirements):
        trades = _in_full(ideal, requirements, terms, lot, most, search)
        cash = requirements.cash_beside(terms.held + trades * terms.per_face) * terms.value
        if (needed := terms.costs(trades).sum() + cash) > enough:
            raise Infeasible(
                f"Covering every payment takes {needed:,.2f} of new money, and the budget is "
                f"{budget:,.2f}. Raise the budget, or order a hedge that can be scaled down, such "
                "as that of rebalance."
            )
        return written_out(trades, ideal, requirements, terms, cut_short=search.cut_short)

    if most * requirements.cap < 1 - 1e-9:
        raise Infeasible(
            f"{most} positions, each capped at {requirements.cap:g}, reach a total weight of only "
            f"{most * requirements.cap:g}. Raise max_positions or max_weight."
        )
    if terms.cash_needed(ideal) <= enough:
        trades = _in_full(ideal, requirements, terms, lot, most, search)
        if terms.costs(trades).sum() <= enough:
            return written_out(trades, ideal, requirements, terms, cut_short=search.cut_short)

    funded, smaller = affordable(ideal, requirements.stated, terms, budget, protect)
    terms = terms.for_share(funded)
    aim = _choose_bonds(smaller.ideal, smaller, terms, most, search)
    aim = aim * share_bought(aim, terms, budget)
    trades = _choose_lots(aim, smaller, terms, lot, search, budget)
    return written_out(
        trades,
        smaller.ideal,
        smaller,
        terms,
        cut_short=search.cut_short,
        scale=funded,
        protects=protect,
    )


def _in_full(
    ideal: Floats,
    requirements: Requirements,
    terms: TradingTerms,
    lot: float | None,
    most: int,
    search: Search,
) -> Floats:
    aims = [_choose_bonds(ideal, requirements, terms, most, search)]
    if isinstance(requirements, CoverRequirements) and terms.held.any():
        # Whole lots can spoil a switch that looked cheap, so try selling nothing too.
        bounds = requirements.bounds(whole_lots=True)._replace(lower=np.maximum(terms.held, 0))
        topped_up = programs.best_positions([*requirements.constraints, terms.cash_spent()], bounds)
        aims = [topped_up, *aims] if np.count_nonzero(topped_up) <= most else aims
    choices = [_choose_lots(aim, requirements, terms, lot, search) for aim in aims]
    return min(choices, key=lambda trades: terms.costs(trades).sum())


def _choose_bonds(
    ideal: Floats, requirements: Requirements, terms: TradingTerms, most: int, search: Search
) -> Floats:
    """The positions to aim at, in any amounts, in at `most` so many bonds."""
    few_enough, bounds = np.count_nonzero(ideal) <= most, requirements.bounds(whole_lots=False)
    if isinstance(requirements, CoverRequirements):
        same_prices = np.allclose(
            terms.ask / terms.bonds.values, requirements.markups, rtol=1e-12, atol=0
        )
        if few_enough and same_prices and not terms.held.any():
            return ideal
        constraints = [*requirements.constraints, terms.cash_spent()]
    elif few_enough:
        return ideal
    else:
        constraints = [*requirements.constraints, requirements.same_timing(), terms.dealing_costs()]
    positions = programs.best_positions(constraints, bounds)
    if np.count_nonzero(positions) <= most:
        return positions
    return programs.fewest(
        constraints,
        bounds,
        start=positions,
        candidates=requirements.candidates(),
        most=most,
        importance=requirements.importance,
        search=search,
    )


def _choose_lots(
    aim: Floats,
    requirements: Requirements,
    terms: TradingTerms,
    lot: float | None,
    search: Search,
    budget: float = np.inf,
) -> Floats:
    """The face amounts to trade."""
    if lot is None or not aim.any():
        moves = np.where(np.abs(aim - terms.held) > programs.NOTHING, aim - terms.held, 0)
        return np.where(aim == 0, -terms.faces, moves / terms.per_face) + 0.0
    lots, bounds = lot * terms.per_face, requirements.bounds(whole_lots=True)
    constraints, rounding = list(requirements.constraints), None
    if isinstance(requirements, CoverRequirements):
        constraints, rounding = [*constraints, terms.cash_spent()], programs.round_up
    else:
        constraints += programs.near_to(aim, held=terms.held, lots=lots, penalty=SHIFT)
    if budget < np.inf:
        within_budget, bounds = terms.within(budget, aim, bounds)
        constraints, rounding = [*constraints, within_budget], programs.round_down
    counts = programs.whole_lots(
        constraints, bounds, aim=aim, held=terms.held, lots=lots, search=search, rounding=rounding
    )
    return np.where(aim == 0, -terms.faces, lot * counts) + 0.0
