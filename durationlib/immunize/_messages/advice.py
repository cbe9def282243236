"""What to tell a user whose problem has no answer. A method is named only if it would have one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from durationlib._checks import Floats
from durationlib.immunize._messages.infeasible import Infeasible
from durationlib.immunize._messages.warnings import HIGH_LEVERAGE, warn_unhedged
from durationlib.immunize._problem import SAME_DURATION, Problem

OTHER_BONDS = "add bonds of other maturities"


def mend(problem: Problem, change: str, max_weight: float | None = None) -> str:
    """Advice to make `change`, unless the real trouble is a liability that outlasts every bond."""
    if _outlasts_bonds(problem):
        change = (
            f"the liability runs to year {problem.owed.times[-1]:.4g} and the bonds only to year "
            f"{problem.bonds.flows.maturities.max():.4g}, so add a longer bond"
        )
    return _with_cap(problem, change, max_weight)


def mend_duration(problem: Problem, max_weight: float | None) -> str:
    """Advice for a duration that is out of reach, on whichever side it lies."""
    if problem.horizon > problem.durations.mean():
        return mend(problem, "add a longer bond", max_weight)
    return _with_cap(problem, "add a shorter bond", max_weight)


def mend_order(
    problem: Problem,
    failed: int,
    solve: Callable[[int, bool], tuple[Floats, object]],
    *,
    order: int,
    long_only: bool,
    max_weight: float | None,
) -> str:
    """Advice when D(`failed`) cannot be matched. `solve` tries another `order` or `long_only`."""

    def is_sound(order: int, long_only: bool) -> bool:
        try:
            shares, _ = solve(order, long_only)
        except Infeasible:
            return False
        return bool(np.abs(shares).sum() <= HIGH_LEVERAGE)

    if failed == 1:
        return mend_duration(problem, max_weight)
    changes = [OTHER_BONDS]
    # Beyond the longest bond, short sales and high orders match on paper and lose in practice.
    if not _outlasts_bonds(problem):
        if long_only and is_sound(order, long_only=False):
            changes.append("allow short sales")
        if is_sound(failed - 1, long_only):
            changes.append(f"lower the order to {failed - 1}")
    return mend(problem, ", ".join(changes), max_weight)


def _with_cap(problem: Problem, change: str, max_weight: float | None) -> str:
    if max_weight is not None:
        change += f", raise max_weight from {max_weight:g}"
    return _with_way_out(problem, change, max_weight)


def _with_way_out(problem: Problem, change: str, max_weight: float | None) -> str:
    """A sentence: make `change`, or use the method that has an answer whatever the bonds."""
    sure = "nearest_duration" if problem.bonds.flows.matrix.min() < 0 else "min_deviation"
    change += f", or use {'robust' if problem.is_stream else sure}, which needs no exact match"
    change += "" if max_weight is None else " (and has no cap on weights)"
    return f"{change[0].upper()}{change[1:]}."


def _outlasts_bonds(problem: Problem) -> bool:
    return bool(problem.owed.times[-1] > problem.bonds.flows.maturities.max() + 1e-9)


def require_zeros(problem: Problem, durations: Floats, target: float) -> None:
    """Refuse a barbell of coupon bonds, whose dedicated `durations` were to average `target`."""
    flows = problem.bonds.flows
    payments = np.bincount(flows.payments.row)
    if payments.max() > 1:
        advice = "Use max_convexity, which takes any bonds."
        if not durations.min() <= target <= durations.max():
            advice = f"Give zeros on both sides of a dedicated duration of {target:.4g} years."
        raise ValueError(
            f"barbell is for zero-coupon bonds, but {flows.describe(payments.argmax())} makes "
            f"{payments.max()} payments. {advice}"
        )


def is_unhedged(problem: Problem, shares: Floats, cap: float) -> bool:
    """Whether the liability's duration is out of reach, with a warning if so."""
    nearest, wanted = problem.nearest_duration(cap), problem.horizon
    if abs(nearest - wanted) <= SAME_DURATION:
        return False
    gap = float(problem.durations @ shares) - wanted
    warn_unhedged(nearest=nearest, wanted=wanted, gap=gap, cap=cap)
    return True


def nothing_in_time(problem: Problem) -> Infeasible:
    flows, due = problem.bonds.flows, float(problem.owed.times[0])
    first = float(flows.times[flows.payments.column.min()])
    return Infeasible(
        f"Nothing is received by the first due date, at {due:g} years: these bonds pay "
        f"from {first:g} to {flows.maturities.max():g}. Add a shorter bond, or pass cash=True.",
        target=due,
        attainable=(first, np.inf),
    )


@contextmanager
def explaining_surround(problem: Problem, max_weight: float | None) -> Iterator[None]:
    """Reword a failure to be spread out enough at one date as a failure to surround the stream."""
    try:
        yield
    except Infeasible as failure:
        reason = _not_surrounded(problem, max_weight)
        raise Infeasible(reason, failure.target, failure.attainable) from None


def _not_surrounded(problem: Problem, max_weight: float | None) -> str:
    """Why no assets are as spread out in time as a stream, and the bonds that would make them so.

    One bond that has paid everything by the first due date, and one that pays nothing before the
    last, surround any stream.
    """
    flows, due, owed = problem.bonds.flows, problem.owed.times, problem.owed.by_time()
    row, column, _ = flows.payments
    starts = flows.times[column[np.unique(row, return_index=True)[1]]]
    first, last = starts.min(), flows.maturities.max()
    ends = [
        (due < first - 1e-9, f"before any bond pays, in year {first:.4g}"),
        (due > last + 1e-9, f"after the last bond matures, in year {last:.4g}"),
    ]
    reasons = [
        f"{outside.sum():,} of the {due.size:,} payments ({100 * owed[outside].sum():.3g}% of the "
        f"value) {'falls' if outside.sum() == 1 else 'fall'} due {when}"
        for outside, when in ends
        if outside.any()
    ]
    bunched = (
        f"the payments run from year {due[0]:.4g} to year {due[-1]:.4g}, and too much of these "
        "bonds' value is paid in between"
    )
    # Rounded outward, so that a bond of the very maturity named is enough.
    missing = []
    if flows.maturities.min() > due[0]:
        early = np.floor(due[0] * 100 + 1e-9) / 100
        missing.append(f"cash or a bill that matures by year {early:g}")
    if starts.max() < due[-1]:
        late = np.ceil(due[-1] * 100 - 1e-9) / 100
        missing.append(f"a zero-coupon bond that matures in year {late:g} or later")
    changes = [f"add {' and '.join(missing)}"] if missing else []
    if max_weight is not None:
        changes.append(f"raise max_weight from {max_weight:g}")
    change = " and ".join(changes) or "add bonds at both ends"
    return (
        "No long-only portfolio surrounds the liability's payments, which is how this method "
        f"makes them safe from parallel shifts: {', and '.join(reasons) or bunched}. "
        + _with_way_out(problem, change, max_weight)
    )
