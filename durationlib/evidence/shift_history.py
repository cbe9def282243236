"""The shifts that really happened, month by month."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from durationlib import shifts
from durationlib._checks import Floats, Period, increasing, positive, require, whole
from durationlib._limits import MOST_YEARS
from durationlib.backtesting import Strategy
from durationlib.backtesting.issuance import limited_tenors
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve, FlatCurve
from durationlib.history import CurveHistory
from durationlib.horizon import as_liability, surplus, unanticipated_return
from durationlib.immunize import Infeasible, UnhedgedWarning, nearest_duration
from durationlib.immunize._messages.warnings import no_leverage_warnings, warn_of_run
from durationlib.measures import max_deviation
from durationlib.shifts import Shift

LEAST_MONTHS = 36  # of past shifts, before a shape is estimated from them
MONTH = 1 / 12


class ShiftHistory:
    """Changes of the continuous spot rates at `tenors`, from each month's end to the next.

    ``changes`` is a DataFrame of decimals, dated by the later month. Give up to 1,000 tenors, of
    at most 1,000 years.

    >>> ShiftHistory(dl.treasury_history().between("2018"), [2, 10]).changes.shape
    (23, 2)
    """

    def __init__(
        self, history: CurveHistory, tenors: ArrayLike = (0.5, 1, 2, 3, 5, 7, 10, 20)
    ) -> None:
        monthly, self.tenors = history.monthly(), limited_tenors(tenors)
        steps = np.diff(monthly.dates.year * 12 + monthly.dates.month)
        if not steps.size or (steps != 1).any():
            raise ValueError("Shifts need two or more months without a gap. Use history.between.")
        self._curves = [monthly.curve(date) for date in monthly.dates]
        self._require_reach(self.tenors[-1])
        self._moves = np.diff([curve.zero(self.tenors) for curve in self._curves], axis=0)
        self.changes = pd.DataFrame(
            self._moves, monthly.dates[1:], pd.Index(self.tenors, name="tenor")
        )

    def _require_reach(self, years: float) -> None:
        for curve in self._curves:
            if curve.reach < years - 1e-9:
                raise ValueError(
                    f"The curve of {curve.date:%Y-%m} ends at {curve.max_tenor:g} years, short of "
                    f"{years:g}. Use shorter tenors, start later with history.between(start), "
                    "or choose history.extrapolated(method)."
                )

    def principal_components(
        self, count: int = 3, start: Period | None = None, end: Period | None = None
    ) -> pd.DataFrame:
        """The `count` shapes that explain most of the changes from `start` to `end`.

        A row for each: its ``share`` of the variance, then a one-standard-deviation move at each
        tenor. The first is signed to raise rates, the second to steepen, the third to make a hump.
        """
        moves = self.changes.loc[start:end].to_numpy()
        count = whole("count", count)
        if count > min(len(moves) - 1, self.tenors.size):
            raise ValueError(f"{moves.shape} months by tenors cannot give {count} components.")
        _, sizes, shapes = np.linalg.svd(moves - moves.mean(axis=0), full_matrices=False)
        place = np.linspace(-1, 1, self.tenors.size)
        models = np.polynomial.legendre.legvander(place, count - 1).T
        models[2:] *= -1
        signs = np.where((shapes[:count] * models).sum(axis=1) < 0, -1, 1)
        scaled = shapes[:count] * (signs * sizes[:count] / np.sqrt(len(moves) - 1))[:, None]
        table = pd.DataFrame(scaled, pd.RangeIndex(1, count + 1, name="component"), self.tenors)
        table.insert(0, "share", sizes[:count] ** 2 / (sizes**2).sum())
        return table

    def factors(
        self, count: int = 3, start: Period | None = None, end: Period | None = None
    ) -> list[Shift]:
        """The :meth:`principal_components` as shifts, each of one monthly standard deviation.

        They are linear between the tenors and flat outside, and suit ``immunize.match_shapes``.

        >>> level, slope = ShiftHistory(dl.treasury_history()).factors(2, start="1990")
        >>> level.spot(2) > 0, slope.spot(20) > slope.spot(2)
        (True, True)
        """
        moves = self.principal_components(count, start, end).drop(columns="share")
        return [shifts.interpolated(self.tenors, row) for row in moves.to_numpy()]

    def shape(
        self,
        horizon: float,
        until: Period | None = None,
        months: int | None = 120,
        barbell: tuple[float, float] | None = None,
    ) -> Shift:
        """The usual shape of a shift, by regressing each tenor's change on that at `horizon`.

        It uses the last `months` changes (None: all) known on the date `until`, and is 1 at the
        horizon. With under three years of them it is the parallel shift. This estimates the v of
        Zaremba (2017).

        Given the maturities of a `barbell` of zeros, it regresses on the difference between their
        returns instead. Dedicating that barbell to the result gives its least squared surplus, to
        first order, over the months used.
        """
        known = len(self._moves)
        if until is not None:
            known = self.changes.index.searchsorted(pd.Timestamp(until), side="right")
        first = 0 if months is None else max(known - whole("months", months, LEAST_MONTHS), 0)
        moves, each = self._moves[first:known], np.arange(self.tenors.size)

        def change_at(years: float) -> Floats:
            return moves @ np.maximum(1 - np.abs(np.interp(years, self.tenors, each) - each), 0)

        driver = at_horizon = change_at(positive("horizon", horizon))
        if barbell is not None:
            short, long = increasing("barbell", barbell)
            driver = long * change_at(long) - short * change_at(short)
        if len(moves) < LEAST_MONTHS or not driver @ at_horizon:
            return shifts.parallel(1)
        return shifts.interpolated(self.tenors, driver @ moves / (driver @ at_horizon))

    def misses(
        self, strategy: Strategy, flows: CashFlows, liability: float | CashFlows
    ) -> pd.DataFrame:
        """For any liability, a :meth:`trial`'s ``surplus`` and ``infeasible``, and the leverage.

        The liability does not age: each month the same payments lie the same times ahead.

        >>> past = ShiftHistory(dl.treasury_history().between("2018"))
        >>> owed, zeros = CashFlows.annuity(1, 10), CashFlows.zeros([1, 5, 10])
        >>> bool(past.misses(dl.immunize.robust, zeros, owed)["surplus"].abs().max() < 0.001)
        True
        """
        self._require_reach(max(flows.times[-1], as_liability(liability, FlatCurve(0)).times[-1]))
        rows = [
            (
                surplus(x.cash_flows, before, liability, Shift.between(before, after)),
                failed,
                getattr(x, "leverage", 1),
            )
            for (x, failed), before, after in zip(
                self._choices(strategy, flows, liability),
                self._curves,
                self._curves[1:],
                strict=False,
            )
        ]
        return pd.DataFrame(rows, self.changes.index, ["surplus", "infeasible", "leverage"])

    def _choices(self, strategy: Strategy, flows: CashFlows, owed: Any) -> list[tuple[Any, bool]]:
        with no_leverage_warnings():
            warnings.simplefilter("ignore", UnhedgedWarning)  # such months are marked instead
            choices = [_choice(strategy, flows, curve, owed) for curve in self._curves[:-1]]
        # A strategy of the user's own need return nothing but cash flows.
        warn_of_run([getattr(chosen, "leverage", 1) for chosen, _ in choices])
        return choices

    def trial(self, strategy: Strategy, flows: CashFlows, horizon: float) -> pd.DataFrame:
        """Let `strategy` choose among `flows` each month, and hit it with the next month's shift.

        Columns are shares of the liability. ``surplus`` is the result if the shift comes at once,
        and ``first_order`` its part that is linear in the shift; the rest is convexity. ``bound``
        is the limit on the loss, H times the shift's size (Zheng 2007; NaN where a net payment is
        negative, so that it does not apply). ``held`` is the result of really holding for the
        month, and ``carry`` what that would have been on an unchanged curve. An ``infeasible``
        month takes the bond of nearest duration. If leverage ever passes 10, the trial issues one
        ``LeverageWarning``.
        """
        end = max(flows.times[-1], positive("horizon", horizon))
        require(horizon <= MOST_YEARS, "horizon", horizon, f"be at most {MOST_YEARS:,} years")
        if min(flows.times[0], horizon) < MONTH:
            raise ValueError("A trial holds for a month. Give flows that pay no sooner than that.")
        self._require_reach(end)
        owed, rows = CashFlows([horizon], [1]), []
        for month, (chosen, infeasible) in enumerate(self._choices(strategy, flows, horizon)):
            held, before, after = chosen.cash_flows, self._curves[month], self._curves[month + 1]
            shift, bound = Shift.between(before, after), np.nan
            if held.matrix.min() >= 0:
                bound = max_deviation(held, before, horizon) * shift.norm(horizon, end, step=0.5)
            linear = [unanticipated_return(x, before, shift, order=1) for x in (held, owed)]
            rows.append(
                {
                    "surplus": surplus(held, before, owed, shift),
                    "first_order": linear[0] - linear[1],
                    "bound": bound,
                    "carry": _growth(held, before, before) / _growth(owed, before, before) - 1,
                    "held": _growth(held, before, after) / _growth(owed, before, after) - 1,
                    "infeasible": infeasible,
                }
            )
        return pd.DataFrame(rows, self.changes.index)


def _choice(strategy: Strategy, flows: CashFlows, curve: Curve, owed: Any) -> tuple[Any, bool]:
    """The portfolio to hold, and whether the strategy was infeasible."""
    try:
        chosen = strategy(flows, curve, owed)
    except Infeasible:
        return nearest_duration(flows, curve, owed), True
    return chosen, getattr(chosen, "unhedged", False)


def _growth(flows: CashFlows, before: Curve, after: Curve) -> float:
    """Value a month later over value now."""
    amounts = flows.amounts
    later, now = after.discount(flows.times - MONTH), before.discount(flows.times)
    return float(amounts @ later / (amounts @ now))
