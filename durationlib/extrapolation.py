"""Rates beyond the last tenor. They are a choice, and it can decide a long liability's value."""

from __future__ import annotations

from copy import copy

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from durationlib._checks import Floats, number, one_of, positive, require
from durationlib._limits import MOST_YEARS
from durationlib.curves import (
    Compounding,
    Curve,
    _knots,
    _periods_a_year,
    decimal_rates,
    to_continuous,
)

METHODS = ("flat_zero", "flat_forward", "smith_wilson", "as_built")
LEAST_SPEED, GREATEST_SPEED = 0.05, 5.0
MOST_KNOTS = 2_000


class SmithWilsonCurve(Curve):
    """A smooth curve through zero `rates` at `times`, whose forward rate tends to `ultimate`.

    `rates` are compounded continuously or `compounding` times a year. `ultimate` is always
    compounded yearly, as regulators quote it. `speed`, per year, is how fast the forward rate
    closes on it. By default that is the least, from 0.05 up, that brings it within a basis point
    40 years after the last time, or at year 60 if that is later. Source: the method of Smith and
    Wilson, as the European insurance regulator EIOPA specifies it.

    >>> curve = SmithWilsonCurve([1, 10, 20], [0.01, 0.02, 0.022], ultimate=0.033)
    >>> round(curve.zero(20), 9), round(curve.forward(60, compounding=1), 4)
    (0.022, 0.0329)
    """

    extrapolation = "smith_wilson"

    def __init__(
        self,
        times: ArrayLike,
        rates: ArrayLike,
        ultimate: float,
        speed: float | None = None,
        compounding: Compounding = None,
    ) -> None:
        self.times, quoted = _knots("times", times, "rates", rates)
        within = (self.times > 0) & (self.times <= MOST_YEARS)
        require(within, "times", self.times, f"be above zero, and at most {MOST_YEARS:,} years")
        if self.times.size > MOST_KNOTS:
            raise ValueError(f"Give at most {MOST_KNOTS:,} times, not {self.times.size:,}.")
        self.max_tenor, self._compounding = float(self.times[-1]), _periods_a_year(compounding)
        self.ultimate = float(decimal_rates("ultimate", number("ultimate", ultimate)))
        self._omega = to_continuous(np.array(self.ultimate), 1)
        # Each discount factor is exp(-omega t) times 1 plus a correction. These are the knots'.
        self._corrections = np.expm1(
            (self._omega - to_continuous(quoted, compounding)) * self.times
        )
        self._fit(self._least_speed() if speed is None else positive("speed", speed))
        if 1 + self.speed * self.times @ self._loadings <= 0:
            raise ValueError(
                f"At a speed of {self.speed:g}, distant discount factors turn negative: the last "
                "forward rate is too far above the ultimate one. Raise speed, or leave it out."
            )

    def _fit(self, speed: float) -> None:
        self.speed = speed
        at_knots, _ = self._wilson(self.times)
        self._loadings = np.linalg.solve(at_knots, self._corrections)

    def _least_speed(self) -> float:
        deadline = np.array(max(self.max_tenor + 40, 60))

        def excess(speed: float) -> float:
            self._fit(speed)
            level, slope = (part @ self._loadings for part in self._wilson(deadline))
            return abs(slope) - 1e-4 * (1 + level)

        if excess(LEAST_SPEED) <= 0:
            return LEAST_SPEED
        if excess(GREATEST_SPEED) > 0:
            raise ValueError("No speed brings these rates to the ultimate one. Check the last few.")
        return brentq(excess, LEAST_SPEED, GREATEST_SPEED, xtol=1e-9)

    def _wilson(self, t: Floats) -> tuple[Floats, Floats]:
        """Wilson's function of `t` and each knot, without its discounting, and its slope in t."""
        a, t, u = self.speed, t[..., None], self.times
        near, far = np.exp(-a * np.abs(t - u)) / 2, np.exp(-a * (t + u)) / 2
        return a * np.minimum(t, u) - near + far, a * (np.where(t < u, 1 - near, near) - far)

    def _zero(self, t: Floats) -> Floats:
        t = np.maximum(t, 1e-6)  # the average over no time at all is the first forward rate
        corrections, _ = (part @ self._loadings for part in self._wilson(t))
        require(
            corrections > -1, "t", t, "lie where the curve is sound (check the rates for a jump)"
        )
        return self._omega - np.log1p(corrections) / t

    def _forward(self, t: Floats) -> Floats:
        level, slope = (part @ self._loadings for part in self._wilson(t))
        return self._omega - slope / (1 + level)


class _LevelTail(Curve):
    """Passes through the zero `rate` at `start`, with a level forward rate."""

    def __init__(self, start: float, rate: float, forward: float) -> None:
        self._start, self._rate, self._level = start, rate, forward

    def _zero(self, t: Floats) -> Floats:
        return self._level + (self._rate - self._level) * self._start / t

    def _forward(self, t: Floats) -> Floats:
        return np.full(np.shape(t), self._level)


class _ExtrapolatedCurve(Curve):
    def __init__(self, base: Curve, start: float, tail: Curve, method: str) -> None:
        self._base, self.tail, self.extrapolation = base, tail, method
        self.max_tenor, self.date, self._compounding = start, base.date, base._compounding
        self._quoted = base._quoted

    def _zero(self, t: Floats) -> Floats:
        end = self.max_tenor
        return np.where(t <= end, self._base._zero(t), self.tail._zero(np.maximum(t, end)))

    def _forward(self, t: Floats) -> Floats:
        end = self.max_tenor
        return np.where(t < end, self._base._forward(t), self.tail._forward(np.maximum(t, end)))


def extrapolate(
    curve: Curve,
    method: str,
    start: float | None = None,
    ultimate: float | None = None,
    speed: float | None = None,
) -> Curve:
    """A new curve: this one up to `start` years (by default its last tenor), and then `method`.

    ``"flat_zero"``
        The zero rate stays where it is.
    ``"flat_forward"``
        The forward rate stays at its average over the last stretch of data: from the last quoted
        tenor that is a year or more before `start`, such as from 20 years to 30. A curve that is a
        formula has no tenors, and its last year is taken.
    ``"smith_wilson"``
        The tail of a :class:`SmithWilsonCurve` through this curve's yearly rates, with these
        `ultimate` and `speed`.
    ``"as_built"``
        Whatever the curve does anyway, but without an :class:`ExtrapolationWarning`.

    >>> curve = dl.ZeroCurve([9, 10], [0.03, 0.031])
    >>> [round(extrapolate(curve, x).zero(20), 6) for x in ("flat_zero", "flat_forward")]
    [0.031, 0.0355]
    """
    if not isinstance(curve, Curve):
        raise ValueError("curve must be a Curve. For a history, use history.extrapolated(method).")
    one_of("method", method, METHODS)
    if method != "smith_wilson" and (ultimate, speed) != (None, None):
        raise ValueError(f"ultimate and speed belong to 'smith_wilson', not to {method!r}.")
    if method == "as_built":
        if start is not None:
            raise ValueError("'as_built' changes no rate, so it takes no start.")
        accepted = copy(curve)
        accepted.extrapolation = curve.extrapolation or method
        return accepted
    if start is None and np.isinf(curve.max_tenor):
        raise ValueError("This curve has no last tenor. Say where to extrapolate from, with start.")
    end = positive("start", curve.max_tenor if start is None else start)
    require(end <= curve.reach, "start", end, f"be within the curve's {curve.max_tenor:g} years")
    require(end <= MOST_YEARS, "start", end, f"be at most {MOST_YEARS:,} years")
    tail: Curve
    if method == "smith_wilson":
        if ultimate is None:
            raise ValueError("Give the ultimate forward rate, such as ultimate=0.033 for 3.3%.")
        knots = np.append(np.arange(1, end - 0.25), end)
        tail = SmithWilsonCurve(knots, curve.zero(knots), ultimate, speed)
    else:
        # The very end of an interpolant says more about the interpolation than about the market.
        earlier = curve._quoted[curve._quoted <= end - 1]
        last_stretch = earlier[-1] if earlier.size else max(end - 1, 0)
        since = last_stretch if method == "flat_forward" else 0
        tail = _LevelTail(end, curve.zero(end), float(curve.forward_between(since, end)))
    return _ExtrapolatedCurve(curve, end, tail, method)
