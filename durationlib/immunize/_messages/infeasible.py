"""The error for a program with no answer, and its wording."""

from __future__ import annotations

import numpy as np


class Infeasible(ValueError):
    """No portfolio of these bonds meets the conditions.

    ``target`` is the value that could not be reached, and ``attainable`` the least and greatest
    that can be, given the conditions before it. Both are None where they do not apply.
    """

    def __init__(
        self,
        message: str,
        target: float | None = None,
        attainable: tuple[float, float] | None = None,
    ) -> None:
        super().__init__(message)
        self.target, self.attainable = target, attainable


def cap_too_low(count: int, lower: float, upper: float) -> Infeasible:
    return Infeasible(
        f"{count} bonds, each capped at {upper:g}, reach a total weight of only "
        f"{upper * count:g}. Raise max_weight to {np.ceil(1e6 / count) / 1e6:g} at "
        "the very least, or add bonds.",
        target=1.0,
        attainable=(lower * count, upper * count),
    )


def kind_of_portfolio(lower: float, upper: float) -> str:
    kind = "long-only portfolio" if lower == 0 else "portfolio"
    return kind + (f" with weights capped at {upper:g}" if np.isfinite(upper) else "")


def inaccurate(kind: str, conditions: int, advice: str) -> Infeasible:
    return Infeasible(
        f"No {kind} was found that meets all {conditions} conditions accurately: these "
        f"bonds are too alike, or barely reach the targets. {advice}"
    )


def out_of_reach(
    kind: str, phrase: str, *, target: float, low: float, high: float, is_first: bool, advice: str
) -> Infeasible:
    """`phrase` names the condition, with a {} for its `target`. Bonds reach `low` to `high`."""
    digits = next(
        d for d in range(4, 18) if f"{target:.{d}g}" not in (f"{low:.{d}g}", f"{high:.{d}g}")
    )
    wanted, first, last = (f"{x:.{digits}g}" for x in (target, low, high))
    span = f"only {first}" if first == last else f"from {first} to {last}"
    given = "" if is_first else "once the earlier conditions are met, "
    message = f"No {kind} has {phrase.format(wanted)}: {given}these bonds reach {span}. {advice}"
    return Infeasible(message, target, (low, high))
