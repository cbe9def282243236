"""The two steps of an order: choose the bonds, and then the lots."""

from __future__ import annotations

import numpy as np

from durationlib._checks import Floats, positive, whole
from durationlib.immunize._messages.infeasible import Infeasible
from durationlib.immunize._orders import programs
from durationlib.immunize._orders.order import Order, written_out
from durationlib.immunize._orders.requirements import (
    SHIFT,
    CoverRequirements,
    HedgeRequirements,
    Requirements,
)
from durationlib.immunize._orders.terms import TradingTerms


def place_order(
    ideal: Floats,
    requirements: Requirements,
    terms: TradingTerms,
    *,
    lot: float | None,
    max_positions: int | None,
    time_limit: float,
) -> Order:
    most = ideal.size if max_positions is None else whole("max_positions", max_positions)
    lot = None if lot is None else positive("lot", lot)
    seconds = positive("time_limit", time_limit) / 2
    if isinstance(requirements, HedgeRequirements) and most * requirements.cap < 1 - 1e-9:
        raise Infeasible(
            f"{most} positions, each capped at {requirements.cap:g}, reach a total weight of only "
            f"{most * requirements.cap:g}. Raise max_positions or max_weight."
        )
    aims = [_choose_bonds(ideal, requirements, terms, most, seconds)]
    if isinstance(requirements, CoverRequirements) and terms.held.any():
        # Whole lots can spoil a switch that looked cheap, so try selling nothing too.
        bounds = requirements.bounds(whole_lots=True)._replace(lower=np.maximum(terms.held, 0))
        topped_up = programs.best_positions([*requirements.constraints, terms.cash_spent()], bounds)
        aims = [topped_up, *aims] if np.count_nonzero(topped_up) <= most else aims
    choices = [_choose_lots(aim, requirements, terms, lot, seconds / len(aims)) for aim in aims]
    cheapest = min(choices, key=lambda trades: terms.costs(trades).sum())
    return written_out(cheapest, ideal, requirements, terms)


def _choose_bonds(
    ideal: Floats, requirements: Requirements, terms: TradingTerms, most: int, seconds: float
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
        seconds=seconds,
    )


def _choose_lots(
    aim: Floats, requirements: Requirements, terms: TradingTerms, lot: float | None, seconds: float
) -> Floats:
    """The face amounts to trade."""
    if lot is None:
        moves = np.where(np.abs(aim - terms.held) > programs.NOTHING, aim - terms.held, 0)
        trades = moves / terms.per_face
    else:
        lots, bounds = lot * terms.per_face, requirements.bounds(whole_lots=True)
        if isinstance(requirements, CoverRequirements):
            constraints = [*requirements.constraints, terms.cash_spent()]
        else:
            near = programs.near_to(aim, held=terms.held, lots=lots, penalty=SHIFT)
            constraints = [*requirements.constraints, *near]
        trades = lot * programs.whole_lots(
            constraints, bounds, aim=aim, held=terms.held, lots=lots, seconds=seconds
        )
    return np.where(aim == 0, -terms.faces, trades) + 0.0
