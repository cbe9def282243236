"""Term structures: what 1, paid at each future time, is worth today. Years and decimals."""

from __future__ import annotations

from abc import ABC, abstractmethod
from copy import copy
from typing import Any, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator, PPoly
from scipy.special import exprel

from durationlib import shifts
from durationlib._checks import (
    Array,
    FloatOrArray,
    Floats,
    finite,
    increasing,
    non_negative,
    number,
    one_of,
    plain,
    positive,
    require,
    warn,
    whole,
)
from durationlib._limits import bounded_shift, growth, times_a_year, years_ahead
from durationlib.shifts import Shift

Compounding = int | str | None  # times a year; "continuous" and None both mean continuously
MOST_PAR_DATES = 200_000
GRACE = 0.1  # years past the last tenor: a new "30-year" bond can be some weeks longer


class ExtrapolationWarning(UserWarning):
    """A curve was read beyond its last tenor, and nobody had chosen how it should go on."""


def to_continuous(rates: Floats, compounding: Compounding) -> Floats:
    if compounding in (None, "continuous"):
        return rates
    m = whole("compounding", compounding)
    require(rates > -m, "rates", rates, "be decimals above -100% a period")
    return m * np.log1p(rates / m)


def from_continuous(rates: Floats, compounding: Compounding) -> Floats:
    if compounding in (None, "continuous"):
        return rates
    m = whole("compounding", compounding)
    return m * np.expm1(rates / m)


def _periods_a_year(compounding: Compounding) -> int | None:
    return None if compounding in (None, "continuous") else whole("compounding", compounding)


def decimal_rates(name: str, values: ArrayLike) -> Floats:
    rates = finite(name, values)
    require(np.abs(rates) <= 1, name, rates, "be given as a decimal within ±1 (0.05 for 5%)")
    return rates


def _knots(times_name: str, times: ArrayLike, name: str, rates: ArrayLike) -> tuple[Floats, Floats]:
    knots = years_ahead(times_name, increasing(times_name, times))
    values = np.array(decimal_rates(name, rates), ndmin=1)
    if values.shape != knots.shape:
        raise ValueError(f"There are {values.size} {name} for {knots.size} {times_name}.")
    return knots, values


class Curve(ABC):
    """What every curve can do. A curve from a history also knows its `date`.

    A curve remembers the compounding of the rates that it was built from. Only :meth:`bumped`, and
    the measures against that bump, depend on it.

    Reading a curve more than 0.1 years beyond its ``max_tenor`` issues an
    :class:`ExtrapolationWarning`, unless it came from :func:`extrapolate`.
    """

    max_tenor: float = np.inf  # the longest time backed by data; later ones are extrapolated
    extrapolation: str | None = None  # how, if the user chose
    date: pd.Timestamp | None = None
    _compounding: int | None = None  # times a year; None is continuously
    _quoted: Floats = np.empty(0)  # the tenors of its data, if it has such
    _remembered: dict[bytes, Floats] | None = None

    @abstractmethod
    def _zero(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _forward(self, t: Floats) -> Floats: ...

    @property
    def reach(self) -> float:
        """The longest time, in years, that is backed by data or by a chosen extrapolation."""
        return np.inf if self.extrapolation else self.max_tenor

    def _times(self, name: str, values: ArrayLike) -> Floats:
        t = non_negative(name, values)
        if t.size and t.max() > self.reach + GRACE:
            warn(
                f"This curve's data ends at {self.max_tenor:.3g} years, so later rates are a "
                "guess. Choose the guess, as in durationlib.extrapolate(curve, 'flat_forward'), "
                "and see how much the answer depends on it.",
                ExtrapolationWarning,
            )
        return t

    @overload
    def discount(self, t: float) -> float: ...
    @overload
    def discount(self, t: Array) -> Floats: ...
    @overload
    def discount(self, t: ArrayLike) -> FloatOrArray: ...
    def discount(self, t: ArrayLike) -> FloatOrArray:
        """Today's value of 1 paid in `t` years."""
        known = self._remembered
        if known is not None and type(t) is np.ndarray and t.ndim == 1 and t.dtype == float:
            if (key := t.tobytes()) not in known and len(known) < 100:
                known[key] = self._discount(t)
            if key in known:  # fast path
                return known[key].copy()
        return plain(self._discount(t))

    def _discount(self, t: ArrayLike) -> Floats:
        t = self._times("t", t)
        return growth(-t * self._zero(t))

    def _remembering(self) -> Curve:
        """A copy that keeps its discount factors. A back-test asks for the same ones many times."""
        twin = copy(self)
        twin._remembered = {}
        return twin

    @overload
    def zero(self, t: float, compounding: Compounding = None) -> float: ...
    @overload
    def zero(self, t: Array, compounding: Compounding = None) -> Floats: ...
    @overload
    def zero(self, t: ArrayLike, compounding: Compounding = None) -> FloatOrArray: ...
    def zero(self, t: ArrayLike, compounding: Compounding = None) -> FloatOrArray:
        """Spot rate for `t` years: continuously compounded, whatever the curve was built from."""
        return plain(from_continuous(self._zero(self._times("t", t)), compounding))

    @overload
    def forward(self, t: float, compounding: Compounding = None) -> float: ...
    @overload
    def forward(self, t: Array, compounding: Compounding = None) -> Floats: ...
    @overload
    def forward(self, t: ArrayLike, compounding: Compounding = None) -> FloatOrArray: ...
    def forward(self, t: ArrayLike, compounding: Compounding = None) -> FloatOrArray:
        """Instantaneous forward rate `t` years ahead; at a kink, the value just after it."""
        return plain(from_continuous(self._forward(self._times("t", t)), compounding))

    def forward_between(
        self, start: ArrayLike, end: ArrayLike, compounding: Compounding = None
    ) -> FloatOrArray:
        """The yearly rate, agreed today, for a loan from `start` to `end` years ahead.

        >>> round(ZeroCurve([1, 2], [0.03, 0.04], 1).forward_between(1, 2, compounding=1), 6)
        0.050097
        """
        start, end = non_negative("start", start), self._times("end", end)
        require(end > start, "end", end, "be later than start")
        average = (end * self._zero(end) - start * self._zero(start)) / (end - start)
        return plain(from_continuous(average, compounding))

    def par(self, t: ArrayLike, frequency: int = 2) -> FloatOrArray:
        """Yearly coupon at which a `t`-year bond is worth its face; `t` is whole periods.

        >>> round(FlatCurve(0.06, compounding=2).par(10), 10)
        0.06
        """
        t = years_ahead("t", t)
        periods = np.rint(t * times_a_year(frequency)).astype(int)
        on_grid = (np.abs(t * frequency - periods) < 1e-9) & (periods > 0)
        require(on_grid, "t", t, f"be a whole number of coupon periods ({frequency} a year)")
        discounts = self.discount(np.arange(1, periods.max() + 1) / frequency)
        return plain((frequency * (1 - discounts) / np.cumsum(discounts))[periods - 1])

    def shifted(self, shift: Shift) -> Curve:
        """A new curve: this one after `shift`, which adds to continuously compounded rates."""
        return _ShiftedCurve(self, shifts.checked(shift))

    def bumped(self, size: float) -> Curve:
        """A new curve, with `size` added to every zero rate in this curve's own compounding.

        This is what "the rate falls from 7% to 4%" means. :meth:`shifted` by a parallel -3% moves
        the continuous rate instead, and ends at 3.84%.

        >>> round(FlatCurve(0.07, compounding=1).bumped(-0.03).zero(10, compounding=1), 10)
        0.04
        """
        if isinstance(size, Shift):
            raise ValueError("bumped takes a number, such as 0.01. For a Shift, use shifted.")
        return _BumpedCurve(self, float(decimal_rates("size", number("size", size))))

    def __repr__(self) -> str:
        terms = np.array([1.0, 5, 10, 30])
        rates = ", ".join(
            f"{r:.2%} at {t:g}y" for r, t in zip(self._zero(terms), terms, strict=True)
        )
        if terms[-1] > self.max_tenor + GRACE:
            rates += f"; extrapolated past {self.max_tenor:.3g}y"
        return f"<{type(self).__name__.strip('_')}: continuous zero rates {rates}>"


class _MovedCurve(Curve):
    def __init__(self, base: Curve, move: Any) -> None:
        self._base, self._move = base, move
        self.max_tenor, self.date, self._compounding = base.max_tenor, base.date, base._compounding
        self.extrapolation, self._quoted = base.extrapolation, base._quoted


class _ShiftedCurve(_MovedCurve):
    def _zero(self, t: Floats) -> Floats:
        return self._base._zero(t) + bounded_shift(self._move.spot(t))

    def _forward(self, t: Floats) -> Floats:
        return self._base._forward(t) + self._move.forward(t)


class _BumpedCurve(_MovedCurve):
    def _zero(self, t: Floats) -> Floats:
        quoted = from_continuous(self._base._zero(t), self._compounding)
        return to_continuous(quoted + self._move, self._compounding)

    def _forward(self, t: Floats) -> Floats:
        before, after = self._base._zero(t), self._zero(t)
        # The forward rate is s + t s', and the chain rule scales the slope s'.
        scale = np.exp((before - after) / (self._compounding or np.inf))
        return after + (self._base._forward(t) - before) * scale


class FlatCurve(Curve):
    """One `rate` for every term, compounded continuously or `compounding` times a year.

    >>> round(FlatCurve(0.05, compounding=1).discount(2), 6)
    0.907029
    """

    def __init__(self, rate: float, compounding: Compounding = None) -> None:
        self._rate = to_continuous(decimal_rates("rate", number("rate", rate)), compounding)
        self._compounding = _periods_a_year(compounding)

    def _zero(self, t: Floats) -> Floats:
        return np.full(np.shape(t), self._rate)

    _forward = _zero


def forward_recursion(times: ArrayLike, rates: ArrayLike) -> Floats:
    """Zheng's (2007) forward rates at `times`, from continuously compounded zero `rates`.

    Joined by straight lines, they reproduce every zero rate. The short rate is the first rate.

    >>> forward_recursion([0, 1, 2], [0.03, 0.04, 0.045]).round(6)
    array([0.03, 0.05, 0.05])
    """
    knots, zeros = _knots("times", times, "rates", rates)
    forwards = [zeros[0]]
    for average in np.diff(knots * zeros) / np.diff(knots):
        forwards.append(2 * average - forwards[-1])
    return np.array(forwards)


class ZeroCurve(Curve):
    """Zero `rates` at `times`, compounded continuously or `compounding` times a year.

    Between the times, `interpolation` is ``"linear"`` in the continuous zero rate,
    ``"flat_forward"``, or ``"linear_forward"`` (:func:`forward_recursion`, which can oscillate).
    Before the first time and after the last, the zero rate stays flat; :func:`extrapolate` has
    other choices.

    >>> ZeroCurve([1, 5], [0.03, 0.05]).zero([0.5, 3, 5])
    array([0.03, 0.04, 0.05])
    """

    def __init__(
        self,
        times: ArrayLike,
        rates: ArrayLike,
        compounding: Compounding = None,
        interpolation: str = "linear",
    ) -> None:
        one_of("interpolation", interpolation, ("linear", "flat_forward", "linear_forward"))
        t, quoted = _knots("times", times, "rates", rates)
        r = to_continuous(quoted, compounding)
        self.times, self.rates, self.max_tenor, self._quoted = t, r, float(t[-1]), t
        self._compounding = _periods_a_year(compounding)
        # Under each rule the forward rate is a straight line between neighbouring times.
        widths = np.diff(t)
        averages = np.diff(t * r) / widths
        if interpolation == "linear":
            starts = r[:-1] + t[:-1] * np.diff(r) / widths
        elif interpolation == "flat_forward":
            starts = averages
        else:
            starts = forward_recursion(t, r)[:-1]
        slopes = 2 * (averages - starts) / widths
        pieces = [[0, *(slopes / 2), 0], [r[0], *starts, r[-1]], [0, *(t * r)]]
        self._log_growth = PPoly(np.array(pieces), np.array([0, *t, t[-1] + 1]))

    @classmethod
    def from_discounts(
        cls, times: ArrayLike, discounts: ArrayLike, compounding: Compounding = None
    ) -> ZeroCurve:
        """The curve on which 1 paid at each of `times`, in years, is worth `discounts` today.

        Forward rates are flat between the times. `compounding` is that of :meth:`~Curve.bumped`.

        >>> round(ZeroCurve.from_discounts([1, 2], [0.96, 0.90]).zero(2, compounding=1), 6)
        0.054093
        """
        t, prices = increasing("times", times), np.array(finite("discounts", discounts), ndmin=1)
        if prices.shape != t.shape:
            raise ValueError(f"There are {prices.size} discounts for {t.size} times.")
        if t[0] == 0:
            require(t.size > 1, "times", t[0], "include a time after today")
            require(bool(prices[0] == 1), "discounts", prices[0], "be 1 at time 0")
            t, prices = t[1:], prices[1:]
        rates = -np.log(np.maximum(prices, 1e-300)) / t
        rule = "be prices per 1 of face (0.95, not 95 and not a rate)"
        require((prices > 0) & (prices < 3) & (np.abs(rates) <= 1), "discounts", prices, rule)
        curve = cls(t, rates, interpolation="flat_forward")
        curve._compounding = _periods_a_year(compounding)
        return curve

    @classmethod
    def from_forwards(cls, forwards: ArrayLike, frequency: int = 1) -> ZeroCurve:
        """The curve of these one-period forward rates, with `frequency` periods a year.

        The first rate is for the period that starts today. Each is a yearly rate, compounded once
        a period.

        >>> round(ZeroCurve.from_forwards([0.03, 0.05]).discount(2), 6)
        0.924642
        """
        frequency = times_a_year(frequency)
        rates = np.atleast_1d(decimal_rates("forwards", forwards))
        if rates.ndim > 1 or not rates.size:
            raise ValueError("forwards must be a flat list with one rate for each period.")
        periods = np.arange(1, rates.size + 1)
        zeros = np.cumsum(to_continuous(rates, frequency)) / periods
        curve = cls(periods / frequency, zeros, interpolation="flat_forward")
        curve._compounding = frequency
        return curve

    @classmethod
    def from_par(cls, tenors: ArrayLike, yields: ArrayLike, frequency: int = 2) -> ZeroCurve:
        """Bootstrap zero rates from par `yields` of bonds that pay `frequency` coupons a year.

        Par yields are joined by a monotone cubic and stay flat outside the `tenors`; a par bond
        is then solved for at every coupon date. A tenor under one period is a bill, at simple
        interest. The curve's own compounding is `frequency`.

        >>> round(ZeroCurve.from_par([1, 10], [0.03, 0.05]).par(10), 10)
        0.05
        """
        frequency = times_a_year(frequency)
        knots, quoted = _knots("tenors", tenors, "yields", yields)
        require(knots > 0, "tenors", knots, "be above zero")
        rule = f"span at most {MOST_PAR_DATES:,} coupon dates (or lower the frequency)"
        require(knots * frequency <= MOST_PAR_DATES, "tenors", knots, rule)
        dates = np.arange(1, np.ceil(knots[-1] * frequency - 1e-9) + 1) / frequency
        inside = np.clip(dates, knots[0], knots[-1])
        par = PchipInterpolator(knots, quoted)(inside) if knots.size > 1 else 0 * inside + quoted
        discounts, annuity = [], 0.0
        for date, coupon in zip(dates, (par / frequency).tolist(), strict=True):
            discounts.append((1 - coupon * annuity) / (1 + coupon))
            annuity += discounts[-1]
            if discounts[-1] <= 0:
                raise ValueError(
                    f"These par yields make a payment at {date:g} years worth nothing or less. "
                    "Check the long yields, or leave the longest out."
                )
        bills = knots < dates[0] - 1e-9
        times = np.append(knots[bills], dates)
        logs = np.append(np.log1p(quoted[bills] * knots[bills]), -np.log(discounts))
        curve = cls(times, logs / times)
        curve.max_tenor, curve._compounding, curve._quoted = float(knots[-1]), frequency, knots
        return curve

    def _zero(self, t: Floats) -> Floats:
        return np.where(t > 1e-100, self._log_growth(t) / np.maximum(t, 1e-100), self.rates[0])

    def _forward(self, t: Floats) -> Floats:
        return self._log_growth(t, 1)


class SvenssonCurve(Curve):
    """The six-parameter curve in which central banks publish continuous zero rates.

    Betas are decimals and taus are years. The forward rate is ``beta0 + beta1 exp(-u) +
    beta2 u exp(-u) + beta3 w exp(-w)``, with ``u = t / tau1`` and ``w = t / tau2``. Without `tau2`
    it is the Nelson-Siegel curve. The same formula extrapolates.

    >>> round(SvenssonCurve(0.05, -0.02, 0.0, 0.0, tau1=2).zero(0), 10)
    0.03
    """

    def __init__(
        self,
        beta0: float,
        beta1: float,
        beta2: float,
        beta3: float,
        tau1: float,
        tau2: float | None = None,
    ) -> None:
        self.betas = finite("beta", [beta0, beta1, beta2, beta3])
        if tau2 is None and beta3 != 0:
            raise ValueError("beta3 needs tau2. Give tau2, or set beta3 to 0 for Nelson-Siegel.")
        self.taus = (positive("tau1", tau1), positive("tau2", tau1 if tau2 is None else tau2))

    @staticmethod
    def loadings(t: FloatOrArray, tau1: float, tau2: float) -> Floats:
        """What each beta adds to the zero rate at `t`, along a last axis of four."""
        u, w = t / tau1, t / tau2
        parts = [np.ones_like(u), exprel(-u), exprel(-u) - np.exp(-u), exprel(-w) - np.exp(-w)]
        return np.stack(parts, axis=-1)

    def _zero(self, t: Floats) -> Floats:
        return self.loadings(t, *self.taus) @ self.betas

    def _forward(self, t: Floats) -> Floats:
        u, w = t / self.taus[0], t / self.taus[1]
        level, slope, hump, second_hump = self.betas
        return level + (slope + hump * u) * np.exp(-u) + second_hump * w * np.exp(-w)
