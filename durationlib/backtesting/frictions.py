"""Ways to make a back-test's market more like a real one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from durationlib._checks import Period, number, require, whole
from durationlib._limits import MOST_YEARS


@dataclass(frozen=True)
class Frictions:
    """What a real market has and a smooth curve lacks. Pass one to :func:`backtest`.

    `noise` is the standard deviation of an error in each bond's yield, new each month and drawn
    from `seed`. The strategy does not see it, but buys and sells at it. `short_fee` is a yearly
    charge on the value sold short. Both are decimals. No bond but a one-month bill is offered that
    matures within `without_near` years of the last payment; 0 removes only those that mature on the
    day. A bond with over ten years left costs `long_cost` times as much to trade as others.

    Zero-coupon bonds of the tenors `zeros` are issued beside the others: bills, up to a year, and
    beyond that STRIPS. A one-month bill serves as cash. `first_issued` holds a tenor back until a
    month, as in ``{30: "1977-02"}``. With `rolling_cash`, idle money is lent a month at a time, and
    not at a fixed rate until the next rebalancing.

    >>> Frictions(noise=0.001, without_near=1).short_fee
    0
    """

    noise: float = 0
    seed: int = 0
    short_fee: float = 0
    without_near: float | None = None
    long_cost: float = 1
    zeros: Sequence[float] = ()
    first_issued: Mapping[float, Period] | None = None
    rolling_cash: bool = False

    def __post_init__(self) -> None:
        whole("seed", self.seed, 0)
        for name, most, rule in [
            ("noise", 0.02, "a decimal from 0 to 0.02 (0.001 is 10 basis points)"),
            ("short_fee", 0.2, "a decimal from 0 to 0.2 (0.005 is 0.5% a year)"),
            ("without_near", MOST_YEARS, f"from 0 to {MOST_YEARS:,} years, or None"),
            ("long_cost", 9, "a multiple of the cost, from 0 to 9"),
        ]:
            given = getattr(self, name)
            size = 0 if given is None and name == "without_near" else number(name, given)
            require(0 <= size <= most, name, size, f"be {rule}")
