"""Warnings that a hedge is leveraged or incomplete, or that an order strays from it."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from durationlib._checks import warn

HIGH_LEVERAGE = 10  # long plus short positions, over net value
_LIMIT = HIGH_LEVERAGE + 1e-9  # so that rounding alone sets off no warning


class LeverageWarning(UserWarning):
    """A portfolio's long and short positions add up to more than 10 times its value."""


class UnhedgedWarning(UserWarning):
    """The liability's duration is out of reach, or a rebalancing had to make a fund less safe."""


class OrderWarning(UserWarning):
    """An order misses a condition by over 0.5%, is worth less than its ideal or 5% more, or was cut
    short by its time limit."""


class CashWarning(UserWarning):
    """A cash-flow match would be over 1% cheaper if it could hold cash from today."""


def warn_if_cash_saves(without: float, with_cash: float) -> None:
    if with_cash < 0.99 * without:
        warn(
            f"Holding some cash from today would cut this match's cost by "
            f"{1 - with_cash / without:.1%}, since bonds are now bought only for their early "
            "coupons, or earn less than cash. Pass cash=True.",
            CashWarning,
        )


def warn_if_less_safe(before: float, after: float) -> None:
    if after > before + 0.01:
        warn(
            f"To bring the fund within the band and the cap on leverage, its loss under shifts of "
            f"any shape rises from {before:.3g} years to {after:.3g}. To keep what is held, widen "
            "band or raise max_leverage.",
            UnhedgedWarning,
        )


def warn_if_unprotected(protects: str | None, gap: float) -> None:
    if protects and abs(gap) > 0.25 + 1e-6:
        warn(
            f"The {protects} is protected only in part, since the hedge itself has a duration gap "
            f"of {gap:.3g} years. Order a hedge that matches duration.",
            OrderWarning,
        )


def warn_unhedged(*, nearest: float, wanted: float, gap: float, cap: float) -> None:
    """Tell of the duration `gap` that is left when only `nearest` is within reach of `wanted`."""
    move, other = ("fall", "longer") if gap < 0 else ("rise", "shorter")
    within, more = (f"With leverage capped at {cap:g}", "raise max_leverage, ")
    if cap == np.inf:
        within, more = "With these bonds", ""
    warn(
        f"{within}, the nearest duration is {nearest:.4g} years, and the liability's is "
        f"{wanted:.4g}. This portfolio leaves {abs(gap):.3g} years unhedged: a {move} "
        f"of one point in rates costs about {abs(gap):.3g}% of the liability. Add a {other} "
        f"bond, {more}use an overlay, or keep a reserve.",
        UnhedgedWarning,
    )


def warn_if_leveraged(leverage: float) -> None:
    if leverage > _LIMIT:
        _warn(f"This portfolio has a leverage of {leverage:,.1f}")


def warn_of_run(leverages: ArrayLike) -> None:
    """One warning for a whole run, given the leverage on each of its dates."""
    each = np.asarray(leverages)
    if high := np.count_nonzero(each > _LIMIT):
        _warn(
            f"On {high:,} of {each.size:,} dates the strategy's leverage was above "
            f"{HIGH_LEVERAGE}, and at its greatest {each.max():,.1f}"
        )


@contextmanager
def no_leverage_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LeverageWarning)
        yield


def _warn(finding: str) -> None:
    warn(
        f"{finding} (long plus short positions, over net value). Trading costs, errors in prices "
        "and any move of the curve that was not matched are multiplied with it, so the hedge can "
        "lose far more than a simple one. Match fewer conditions (a lower order, or fewer tenors "
        "or shapes), or add bonds that mature near the liability's payments.",
        LeverageWarning,
    )
