"""A bond market made from a history of curves: bonds are issued at par, and then age."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from durationlib import extrapolation
from durationlib._checks import Floats, finite, increasing, number, one_of, require
from durationlib._limits import MOST_YEARS
from durationlib.backtesting.frictions import Frictions
from durationlib.curves import Curve
from durationlib.history import CurveHistory

Ints = NDArray[np.int64]
MAX_TENORS = 1_000


def in_months(name: str, years: ArrayLike) -> Ints:
    given = finite(name, years)
    require(np.abs(given) <= MOST_YEARS, name, given, f"be at most {MOST_YEARS:,} years")
    months = np.rint(given * 12).astype(int)
    whole = (months > 0) & (np.abs(given * 12 - months) < 1e-6)
    require(whole, name, given, "be in years, and a whole number of months (0.25 is a quarter)")
    return months


def interval_in_months(name: str, years: float) -> int:
    """Any interval longer than the longest horizon means "never again"."""
    return int(in_months(name, min(number(name, years), MOST_YEARS)))


def as_month(name: str, given: object) -> pd.Period:
    try:
        return pd.Period(str(given)).asfreq("M", "start")
    except (ValueError, AttributeError):
        raise ValueError(f"{name} must be a month like '1994-02', not {given!r}.") from None


def limited_tenors(tenors: ArrayLike, name: str = "tenors") -> Floats:
    years = increasing(name, tenors)
    if years.size > MAX_TENORS:
        raise ValueError(f"Give at most {MAX_TENORS:,} {name}, not {years.size:,}.")
    require(years <= MOST_YEARS, name, years, f"be at most {MOST_YEARS:,} years")
    return years


class Market:
    """Curves, discount factors and new bonds' coupons, by month from the history's first.

    ``tenors``, in months, lists the coupon bonds and then the zeros.
    """

    def __init__(
        self,
        history: CurveHistory,
        tenors: ArrayLike,
        frequency: int,
        issue_every: float,
        seasoned: bool,
        extrapolate: bool,
        frictions: Frictions | None = None,
    ) -> None:
        if not isinstance(history, CurveHistory):
            raise ValueError("history must come from treasury_history() or read_curves(path).")
        one_of("frequency", frequency, (1, 2, 4, 12))
        self.history = history.monthly()
        quoted = self.history.dates.to_period("M")
        self.months = pd.period_range(quoted[0], quoted[-1], freq="M")
        self.dates = pd.Series(self.history.dates, quoted).reindex(self.months).to_numpy()
        self.tenors: Ints = in_months("tenors", limited_tenors(tenors))
        self.frequency, self.period = frequency, 12 // frequency
        rule = "be whole coupon periods (or change frequency)"
        require(self.tenors % self.period == 0, "tenors", self.tenors / 12, rule)
        frictions = frictions or Frictions()
        zeros = frictions.zeros
        stripped = (
            in_months("zeros", limited_tenors(zeros, "zeros"))
            if np.size(zeros)
            else self.tenors[:0]
        )
        self.has_coupons = np.arange(self.tenors.size + stripped.size) < self.tenors.size
        self.tenors = np.append(self.tenors, stripped)
        self.longest = int(self.tenors.max())
        self.first_issue = np.full(self.tenors.size, -self.longest - 1)
        for years, month in (frictions.first_issued or {}).items():
            named = self.tenors == in_months("first_issued", years)
            require(named.any(), "first_issued", years, "name only tenors that are issued")
            self.first_issue[named] = (as_month("first_issued", month) - self.months[0]).n
        self.issue_every = interval_in_months("issue_every", issue_every)
        self.seasoned, self.extrapolate = seasoned, extrapolate

    def load(self, first: int, last: int, horizon: int) -> None:
        """Build the curves that windows within months `first` to `last` can need."""
        count, self.span = len(self.months), int(max(self.longest, horizon, self.period))
        self.curves: dict[int, Curve] = {}
        self.discounts = np.ones((count, self.span + 1))
        self.reach = np.zeros(count)  # in months; 0 where there is no curve
        rows = self.history.dates.get_indexer(self.dates)
        for month in range(max(first - self.seasoned * self.longest, 0), last + 1):
            if rows[month] >= 0:
                curve = self.history._curve_in_row(rows[month])
                if self.extrapolate:
                    curve = extrapolation.extrapolate(curve, "as_built")
                self.curves[month] = curve._remembering()
                self.reach[month] = curve.reach * 12 + 1e-6
                known = np.arange(int(min(self.span, self.reach[month])) + 1)
                self.discounts[month, known] = curve.discount(known / 12)
        annuities = np.cumsum(self.discounts[:, self.period :: self.period], axis=1)
        par = (1 - self.discounts[:, self.tenors]) / annuities[:, self.tenors // self.period - 1]
        # No issuer collects a coupon: under negative rates a new bond is a zero, above par.
        self.coupons = np.maximum(par, 0) * self.has_coupons  # per period
        issued = self.months.strftime("%Y-%m").to_numpy(object)
        kinds = [
            f"{t / 12:g}y" if pays else f"{t}m bill" if t <= 12 else f"{t / 12:g}y zero"
            for t, pays in zip(self.tenors, self.has_coupons, strict=True)
        ]
        self.names = np.array(kinds, object) + " of " + issued[:, None]

    def require_reach(self, months: Ints, lives: ArrayLike) -> None:
        """Refuse to price `lives` months ahead on a curve that is missing or too short."""
        needed = np.broadcast_to(lives, months.shape)
        short = self.reach[months] < np.maximum(needed, 1e-9)
        if not short.any():
            return
        month, life = months[short][0], needed[short][0]
        if month not in self.curves:
            raise ValueError(
                f"The history has no curve in {self.months[month]}. Choose a start that avoids "
                "the gap, or cut the history with history.between(start, end)."
            )
        raise ValueError(
            f"The curve of {self.months[month]} ends at {self.curves[month].max_tenor:g} years, "
            f"but a payment {life / 12:g} years away must be priced. Use shorter tenors, start "
            "later with history.between(start), pass extrapolate=True, or choose a rule with "
            "history.extrapolated(method)."
        )


def yield_errors(market: Market, seed: int, months: Ints, ages: Ints, tenors: Ints) -> Floats:
    """Standard normal draws by (month, bond), for bonds of these ages and places among the tenors.

    A bond's draw in a month is the same whichever windows are run.
    """
    shape = market.longest, market.tenors.size
    ages = np.clip(ages, 0, shape[0] - 1)
    first = 12 * market.months[0].year + market.months[0].month
    draws = (np.random.default_rng([seed, first + month]) for month in months)
    return np.array([each.standard_normal(shape)[ages, tenors] for each in draws])
