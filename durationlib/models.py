"""Curves from models in which one random short rate drives every price, free of arbitrage.

In each, 1 due in ``t`` years is worth ``A(t) exp(-B(t) r)`` when the short rate is ``r``. Rates are
continuously compounded decimals. Parameters are those that price bonds (risk-neutral), so they
include any reward for risk.
"""

from __future__ import annotations

from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from durationlib._checks import FloatOrArray, Floats, non_negative, number, plain, positive
from durationlib._limits import require_exponents
from durationlib._weights import Weights
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve, decimal_rates
from durationlib.measures import Measure
from durationlib.shifts import Shift


def _rate(name: str, value: float) -> float:
    return float(decimal_rates(name, number(name, value)))


def _size(name: str, value: float) -> float:
    return float(non_negative(name, _rate(name, value)))


def _log_ratio(x: Floats) -> Floats:
    """``-log(1 - x) / x``, which is 1 at zero."""
    return 1 / exprel(np.log1p(-x))


class ShortRateCurve(Curve):
    """What the models have in common. ``short_rate`` is today's."""

    short_rate: float

    @abstractmethod
    def _loading(self, t: Floats) -> Floats:
        """B(t) / t: how far the spot rate moves for each unit that the short rate moves."""

    @abstractmethod
    def _forward_loading(self, t: Floats) -> Floats:
        """The slope of B(t), which is the same for the forward rate."""

    def sensitivity(self, t: ArrayLike) -> FloatOrArray:
        """``B(t)`` in years: the share of value that a zero loses per unit rise in the short rate.

        >>> round(VasicekCurve(0.04, 0.2, 0.05, 0.01).sensitivity(10), 4)
        4.3233
        """
        t = non_negative("t", t)
        return plain(t * self._loading(t))

    def shift(self, size: float) -> Shift:
        """How the whole curve moves when the short rate moves by `size`: ``size * B(t) / t``.

        >>> round(VasicekCurve(0.04, 0.2, 0.05, 0.01).shift(0.01).spot(10), 6)
        0.004323
        """
        return size * Shift(self._loading, self._forward_loading)


class _RevertingCurve(ShortRateCurve):
    def __init__(self, short_rate: float, speed: float, mean: float, volatility: float) -> None:
        self.short_rate, self.mean = _rate("short_rate", short_rate), _rate("mean", mean)
        self.speed = float(non_negative("speed", number("speed", speed)))
        self.volatility = _size("volatility", volatility)


class VasicekCurve(_RevertingCurve):
    """The curve when ``dr = speed (mean - r) dt + volatility dW`` (Vasicek 1977, through QuantLib).

    `speed` is per year, and `volatility` is the short rate's standard deviation over a year of no
    pull. ``B(t) = (1 - exp(-speed t)) / speed``. With a speed of 0, the curve moves in parallel.

    >>> round(VasicekCurve(0.04, speed=0.2, mean=0.05, volatility=0.01).discount(10), 6)
    0.63635
    """

    def _loading(self, t: Floats) -> Floats:
        return exprel(-self.speed * t)

    def _forward_loading(self, t: Floats) -> Floats:
        return np.exp(-self.speed * t)

    def _zero(self, t: Floats) -> Floats:
        x, loading = self.speed * t, self._loading(t)
        # The mean of B² up to t, over t². Its closed form cancels when the pull is weak.
        series = np.polyval([31 / 2520, -1 / 24, 7 / 60, -1 / 4, 1 / 3], x)
        closed = (1 - loading - x * loading**2 / 2) / np.maximum(x, 0.01) ** 2
        paid_for_convexity = (self.volatility * t) ** 2 / 2 * np.where(x < 0.01, series, closed)
        return self.mean + (self.short_rate - self.mean) * loading - paid_for_convexity

    def _forward(self, t: Floats) -> Floats:
        expected = self.mean + (self.short_rate - self.mean) * self._forward_loading(t)
        return expected - (self.volatility * t * self._loading(t)) ** 2 / 2


class CIRCurve(_RevertingCurve):
    """The curve when ``dr = speed (mean - r) dt + volatility √r dW``, so that r stays from 0 up.

    Cox, Ingersoll and Ross (1985), through QuantLib. At a rate of 4%, a `volatility` of 0.05 moves
    the rate as much as Vasicek's 0.01.

    >>> round(CIRCurve(0.04, speed=0.2, mean=0.05, volatility=0.05).discount(10), 6)
    0.636605
    """

    def __init__(self, short_rate: float, speed: float, mean: float, volatility: float) -> None:
        super().__init__(_size("short_rate", short_rate), speed, _size("mean", mean), volatility)
        self._gamma = np.hypot(self.speed, np.sqrt(2) * positive("volatility", volatility))

    def _parts(self, t: Floats) -> tuple[Floats, Floats]:
        """Vasicek's B(t) / t at the speed gamma, and the share by which this model's differs."""
        decayed = exprel(-self._gamma * t)
        return decayed, self.volatility**2 * t * decayed / (self.speed + self._gamma)

    def _loading(self, t: Floats) -> Floats:
        decayed, bend = self._parts(t)
        return decayed / (1 - bend)

    def _forward_loading(self, t: Floats) -> Floats:
        _, bend = self._parts(t)
        return np.exp(-self._gamma * t) / (1 - bend) ** 2

    def _zero(self, t: Floats) -> Floats:
        decayed, bend = self._parts(t)
        longest = 2 * self.speed * self.mean / (self.speed + self._gamma)
        return self.short_rate * self._loading(t) + longest * (1 - decayed * _log_ratio(bend))

    def _forward(self, t: Floats) -> Floats:
        pull = self.speed * self.mean * t * self._loading(t)
        return self.short_rate * self._forward_loading(t) + pull


class JumpCurve(ShortRateCurve):
    """The curve when the short rate jumps up or down by `jump`, about `intensity` times a year.

    ``log d(t) = -r t + intensity (sinh(jump t) / jump - t)``. It moves only by parallel jumps, and
    has no arbitrage. It is a counter-example, not a model to use: its long rates fall without end.

    >>> round(JumpCurve(0.05, jump=0.01, intensity=1).zero(10), 6)
    0.048332
    """

    def __init__(self, short_rate: float, jump: float, intensity: float) -> None:
        self.short_rate, self.jump = _rate("short_rate", short_rate), _size("jump", jump)
        self.intensity = float(non_negative("intensity", number("intensity", intensity)))

    def _loading(self, t: Floats) -> Floats:
        return np.ones_like(t)

    _forward_loading = _loading

    def _zero(self, t: Floats) -> Floats:
        require_exponents(x := self.jump * t)
        return self.short_rate - self.intensity * ((exprel(x) + exprel(-x)) / 2 - 1)

    def _forward(self, t: Floats) -> Floats:
        require_exponents(x := self.jump * t)
        return self.short_rate - self.intensity * (np.cosh(x) - 1)


def stochastic_duration(flows: CashFlows, curve: ShortRateCurve) -> Measure:
    """The maturity, in years, of the zero that a move of the short rate changes as much.

    It solves ``B(D) = Σ w B(t)`` (Cox, Ingersoll and Ross 1979).

    >>> model = VasicekCurve(0.04, speed=0.2, mean=0.05, volatility=0.01)
    >>> round(stochastic_duration(CashFlows([2, 12], [1, 1]), model), 3)
    4.03
    """
    if not isinstance(curve, ShortRateCurve):
        raise ValueError(
            f"A stochastic duration needs a model, not a {type(curve).__name__.strip('_')}. Use "
            "VasicekCurve or CIRCurve, or dedicated_duration for a shape of your own."
        )
    weights = Weights(flows, curve)
    flows.require_non_negative("A stochastic duration")
    target = weights.mean(curve.sensitivity(flows.times))
    early, late = np.zeros(len(flows)), flows.maturities
    for _ in range(70):  # B rises with t, so halve the bracket until only rounding is left
        middle = (early + late) / 2
        short = curve.sensitivity(middle) < target
        early, late = np.where(short, middle, early), np.where(short, late, middle)
    alone = np.bincount(flows.payments.row) == 1
    if (curve._forward_loading(late)[~alone] < 1e-10).any():  # B is level there, to a float
        raise ValueError(
            "At this speed the model cannot tell such distant payments apart. Lower the speed, "
            "or compare them by curve.sensitivity(t)."
        )
    return flows.labelled(np.where(alone, flows.maturities, late), "stochastic_duration")
