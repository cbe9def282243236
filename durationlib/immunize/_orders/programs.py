"""The programs behind an order: which few bonds to hold, and how many lots of each.

Positions are shares of the ideal portfolio's value. Whole lots can seldom meet an equation exactly,
so each condition has a penalty for missing it. Only a budget, and the payments of a cash-flow
match, are strict.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from durationlib._checks import Floats, Places
from durationlib.immunize._solvers.highs import Program, Search
from durationlib.immunize._solvers.linear import solve

SPARE_LOTS = 3  # how far a position may move beyond the lots next to its ideal
POOL = 40  # about the most bonds that a search chooses among, which bounds its work
SCALE = 2.0**13  # lifts shares well above HiGHS's absolute tolerances
NOTHING = 1e-9


class SoftConstraint(NamedTuple):
    """That ``rows @ positions`` be `target`, with a penalty for each unit below and above.

    No rows means the positions themselves. An infinite `penalty_below` makes it strict.
    """

    rows: Floats | None = None
    target: Any = 0
    penalty_below: Any = 0
    penalty_above: Any = 0


class Bounds(NamedTuple):
    lower: Floats
    upper: Floats


def _program(constraints: list[SoftConstraint], bounds: Bounds, among: Places) -> Program:
    """Positions in the bonds `among`, then a variable for each way of missing each constraint."""
    blocks, parts = [], []
    for each in constraints:
        numbers = [each.target, each.penalty_below, each.penalty_above]
        if each.rows is None:
            blocks.append(sparse.eye(among.size))
            numbers = [np.broadcast_to(x, bounds.lower.shape)[among] for x in numbers]
        else:
            blocks.append(sparse.csr_matrix(each.rows[:, among]))
        parts.append([np.broadcast_to(x, blocks[-1].shape[0]) for x in numbers])
    targets, below, above = map(np.concatenate, zip(*parts, strict=True))
    misses, soft = sparse.eye(targets.size, format="csc"), np.isfinite(below)
    extra = (0, soft.sum() + targets.size)
    return Program(
        cost=np.concatenate([np.zeros(among.size), below[soft], above]),
        rows=sparse.hstack([sparse.vstack(blocks), misses[:, soft], -misses], "csc"),
        least=targets,
        most=targets,
        lower=np.pad(bounds.lower[among], extra),
        upper=np.pad(bounds.upper[among], extra, constant_values=np.inf),
    )


def best_positions(
    constraints: list[SoftConstraint], bounds: Bounds, among: Places | None = None
) -> Floats:
    """The positions of least penalty that hold only the bonds `among`, by default any."""
    positions = np.zeros(bounds.lower.size)
    among = np.arange(positions.size) if among is None else among
    x = solve(_program(constraints, bounds, among))
    if x is None:
        raise ValueError("No order was found. Check the prices and holdings for extreme amounts.")
    positions[among] = x[: among.size]
    return np.where(np.abs(positions) < NOTHING, 0, positions)


def fewest(
    constraints: list[SoftConstraint],
    bounds: Bounds,
    *,
    start: Floats,
    candidates: Places,
    most: int,
    importance: Floats,
    search: Search,
) -> Floats:
    """Positions in at most `most` bonds, out of those in `start` and the `candidates`.

    Dropping the smallest, again and again, gives a first answer, and HiGHS tries to better it. The
    position that is largest times its `importance` is never dropped.
    """
    positions, among = start, np.union1d(np.flatnonzero(start), candidates)
    while (count := np.count_nonzero(positions)) > most:
        if among.size > max(POOL, 3 * most // 2):
            among = np.union1d(np.flatnonzero(positions), candidates)
        sizes = np.abs(positions)
        sizes[np.argmax(sizes * importance)] = np.inf
        kept = np.argsort(-sizes, kind="stable")[: count - 1 - (count - most) // 5]
        positions = best_positions(constraints, bounds, kept)

    if most > POOL:  # with so many, the smallest hardly matter
        return positions

    # Each bond gets a switch, and may be held only if its switch is on.
    base = _program(constraints, bounds, among).scaled(SCALE)
    size, reach = among.size, (bounds.lower + bounds.upper)[among]
    held = sparse.diags(np.sign(reach)) @ sparse.eye(size, base.cost.size)
    only_if_on = [held, sparse.diags(-SCALE * np.abs(reach))]
    few_are_on = [None, np.ones((1, size))]
    program = Program(
        cost=np.pad(base.cost, (0, size)),
        rows=sparse.bmat([[base.rows, None], only_if_on, few_are_on]),
        least=np.append(base.least, np.full(size + 1, -np.inf)),
        most=np.concatenate([base.most, np.zeros(size), [most]]),
        lower=np.append(base.lower, np.zeros(size)),
        upper=np.append(base.upper, np.ones(size)),
    )
    switches = base.cost.size + np.arange(size)
    on = search.best_found(program, switches, start=1.0 * (positions[among] != 0))
    return best_positions(constraints, bounds, among[on > 0])


def near_to(aim: Floats, *, held: Floats, lots: Floats, penalty: float) -> list[SoftConstraint]:
    """A penalty on the distance from `aim`, exact at whole lots and straight between them.

    With the kinks on whole lots, and not at the aim, a linear program does most of the rounding.
    """
    count, part = np.divmod(aim - held, lots)
    under, share = held + count * lots, part / lots
    return [
        SoftConstraint(target=target, penalty_below=weight, penalty_above=weight)
        for target, weight in [(under, penalty * (1 - share)), (under + lots, penalty * share)]
    ]


def whole_lots(
    constraints: list[SoftConstraint],
    bounds: Bounds,
    *,
    aim: Floats,
    held: Floats,
    lots: Floats,
    search: Search,
    rounding: Callable[[Floats], Floats] | None = None,
) -> Floats:
    """How many `lots` to trade of each bond in `aim`, to come near it from `held`.

    The search starts from the `rounding` given, which must meet any strict constraint.
    """
    among, trades = np.flatnonzero(aim), np.zeros(aim.size)
    base = _program(constraints, bounds, among)
    size, step, now = among.size, lots[among], held[among]
    exact = (aim[among] - now) / step
    # A bond that the aim leaves alone is not traded.
    spare = SPARE_LOTS * (np.abs(exact * step) > NOTHING)
    low = np.maximum(round_down(exact) - spare, round_up((bounds.lower[among] - now) / step))
    high = np.minimum(round_up(exact) + spare, round_down((bounds.upper[among] - now) / step))
    high = np.maximum(high, low)
    targets = SCALE * (base.least - base.rows[:, :size] @ now)
    program = Program(
        cost=base.cost,
        rows=base.rows @ sparse.diags(np.append(SCALE * step, np.ones(base.cost.size - size))),
        least=targets,
        most=targets,
        lower=np.append(low, base.lower[size:]),
        upper=np.append(high, base.upper[size:]),
    )
    # Carrying each rounding error into the next bond keeps the total right.
    first = rounding(exact) if rounding else _rounded_in_turn(exact, step, low, high)
    trades[among] = search.best_found(program, np.arange(size), np.clip(first, low, high))
    return trades


def round_up(lots: Floats) -> Floats:
    return np.ceil(lots - 1e-6)


def round_down(lots: Floats) -> Floats:
    return np.floor(lots + 1e-6)


def _rounded_in_turn(exact: Floats, step: Floats, low: Floats, high: Floats) -> Floats:
    counts, owing = np.zeros(exact.size), 0.0
    for k in range(exact.size):
        counts[k] = min(max(round(exact[k] + owing / step[k]), low[k]), high[k])
        owing += (exact[k] - counts[k]) * step[k]
    return counts
