"""Instant changes of a curve, and the shapes that the book uses.

A shift adds ``a(t)`` to the continuously compounded spot rate (Zaremba 2017) or, which is the
same thing, ``g(t)`` to the instantaneous forward rate (Zheng 2007), where ``t a(t)`` is the
integral of ``g`` from 0 to ``t``. Sizes are decimals (0.01 is 100 basis points); times are years.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad

from durationlib._checks import (
    Array,
    FloatOrArray,
    Floats,
    finite,
    increasing,
    non_negative,
    number,
    of_time,
    one_of,
    plain,
    positive,
    require,
)
from durationlib._limits import require_room, years_ahead

OfTime = Callable[[Floats], FloatOrArray]


class Curve(Protocol):
    """All that a shift needs of a :class:`durationlib.Curve`, which is itself built on shifts."""

    def zero(self, t: ArrayLike) -> FloatOrArray: ...

    def forward(self, t: ArrayLike) -> FloatOrArray: ...


class Shift:
    """A change of the whole curve. Build one with :meth:`of_spot`, :meth:`of_forward` or a shape.

    Shifts add, subtract and scale.

    >>> both = parallel(0.01) + 2 * slope(0.005)
    >>> both.spot(10), both.forward(10)
    (0.02, 0.03)
    """

    def __init__(self, spot: OfTime, forward: OfTime) -> None:
        self._spot, self._forward = spot, forward

    @classmethod
    def of_spot(cls, a: Callable[[Any], Any]) -> Shift:
        """Add `a(t)` to the spot rate. The forward shift is found by differencing ``t a(t)``.

        >>> round(Shift.of_spot(lambda t: 0.001 * t).forward(5), 8)
        0.01
        """
        spot = of_time("a", a)

        def forward(t: Floats) -> Floats:
            early, late = np.maximum(t - 1e-5, 0), t + 1e-5
            return spot(t) + t * (spot(late) - spot(early)) / (late - early)

        return cls(spot, forward)

    @classmethod
    def of_forward(cls, g: Callable[[Any], Any]) -> Shift:
        """Add `g(t)` to the forward rate. The spot shift is its average, by adaptive quadrature.

        >>> round(Shift.of_forward(lambda t: 0.002 * t).spot(5), 8)
        0.005
        """
        forward = of_time("g", g)

        def spot(t: Floats) -> Floats:
            # Short pieces, so that the quadrature cannot step over a narrow bump.
            last = years_ahead("t", t).max(initial=0)
            edges = np.union1d(np.append(t, 0), np.arange(0, last, 0.25))
            at_edges = forward(edges)
            pieces = [
                quad(g, start, end, epsabs=1e-13, epsrel=1e-11, limit=200)[0]
                for start, end in zip(edges[:-1], edges[1:], strict=True)
            ]
            averages = np.cumsum(finite("the integral of g", pieces)) / edges[1:]
            return np.append(at_edges[0], averages)[np.searchsorted(edges, t)]

        return cls(spot, forward)

    @classmethod
    def between(cls, before: Curve, after: Curve) -> Shift:
        """The shift that turns one curve into the other.

        >>> from durationlib import FlatCurve
        >>> round(Shift.between(FlatCurve(0.03), FlatCurve(0.05)).spot(7), 8)
        0.02
        """
        return cls(
            lambda t: after.zero(t) - before.zero(t), lambda t: after.forward(t) - before.forward(t)
        )

    @overload
    def spot(self, t: float) -> float: ...
    @overload
    def spot(self, t: Array) -> Floats: ...
    @overload
    def spot(self, t: ArrayLike) -> FloatOrArray: ...
    def spot(self, t: ArrayLike) -> FloatOrArray:
        """``a(t)``: the change in the continuously compounded spot rate for `t` years."""
        return plain(self._spot(non_negative("t", t)))

    @overload
    def forward(self, t: float) -> float: ...
    @overload
    def forward(self, t: Array) -> Floats: ...
    @overload
    def forward(self, t: ArrayLike) -> FloatOrArray: ...
    def forward(self, t: ArrayLike) -> FloatOrArray:
        """``g(t)``: the change in the instantaneous forward rate `t` years ahead."""
        return plain(self._forward(non_negative("t", t)))

    def norm(self, horizon: float, end: float, step: float = 0.01) -> float:
        """Zheng's (2007) size of a shift: the larger of ``|g(horizon)|`` and g's steepest slope.

        Both come from differences of ``t a(t)`` on a grid of `step` years through the horizon,
        from 0 to `end`. Theorem 2 holds exactly with this value for payments on that grid.

        >>> round(worst_case(0.01, horizon=7, duration=8).norm(7, end=30), 6)
        0.01
        """
        horizon, step = positive("horizon", horizon), positive("step", step)
        step = min(step, horizon)
        last = years_ahead("end", max(positive("end", end), horizon))
        require_room(float(last) / step, "steps", "Use a larger step.")
        back = int(horizon / step + 1e-9)
        ahead = max(int(np.ceil((end - horizon) / step - 1e-9)), 1)
        t = np.maximum(horizon + step * np.arange(-back, ahead + 1), 0)
        forwards = np.diff(t * self._spot(t)) / step
        at_horizon = (forwards[back - 1] + forwards[back]) / 2
        return float(max(abs(at_horizon), np.abs(np.diff(forwards)).max() / step))

    def __add__(self, other: Shift) -> Shift:
        if not isinstance(other, Shift):
            return NotImplemented
        return Shift(
            lambda t: self._spot(t) + other._spot(t), lambda t: self._forward(t) + other._forward(t)
        )

    def __mul__(self, factor: float) -> Shift:
        k = number("size", factor)
        return Shift(lambda t: k * self._spot(t), lambda t: k * self._forward(t))

    __rmul__ = __mul__

    def __neg__(self) -> Shift:
        return self * -1

    def __sub__(self, other: Shift) -> Shift:
        return self + -other

    def __repr__(self) -> str:
        moves = ", ".join(f"{self.spot(t) * 1e4:+.0f} bp at {t}y" for t in (1, 5, 10, 30))
        return f"<Shift of spot rates: {moves}>"


def checked(shift: object) -> Shift:
    """The argument itself, if it is a :class:`Shift`. A bare number or function is ambiguous."""
    if not isinstance(shift, Shift):
        raise ValueError(
            f"shift must be a Shift, not {type(shift).__name__}. Use shifts.parallel(size) for a "
            "number, and Shift.of_spot or Shift.of_forward for a function."
        )
    return shift


def parallel(size: float) -> Shift:
    """Every spot and forward rate moves by `size`.

    >>> parallel(0.01).spot(30)
    0.01
    """
    return size * Shift(np.ones_like, np.ones_like)


def twist(size: float, pivot: float = 5, span: float = 10) -> Shift:
    """The curve turns about `pivot`: spot rates move by `size` for every `span` years beyond it.

    >>> twist(0.01, pivot=5).spot([0, 5, 15])
    array([-0.005,  0.   ,  0.01 ])
    """
    pivot, span = number("pivot", pivot), positive("span", span)
    return size * Shift(lambda t: (t - pivot) / span, lambda t: (2 * t - pivot) / span)


def slope(size: float, span: float = 10) -> Shift:
    """The short rate stays, and the spot rate for `span` years moves by `size`.

    >>> slope(0.01).spot(5)
    0.005
    """
    return twist(size, 0, span)


def curvature(size: float, centre: float = 5) -> Shift:
    """A hump in spot rates: nothing at 0, `size` at `centre`, fading beyond.

    >>> curvature(0.01).spot([0, 5])
    array([0.  , 0.01])
    """
    centre = positive("centre", centre)

    def hump(t: Floats) -> Floats:
        return t / centre * np.exp(1 - t / centre)

    return size * Shift(hump, lambda t: hump(t) * (2 - t / centre))


def short_end(size: float, decay: float = 5) -> Shift:
    """The short rate moves by `size`; the forward shift falls by a factor e every `decay` years.

    >>> round(short_end(0.01).spot(5), 5)
    0.00632
    """
    decay = positive("decay", decay)

    def spot(t: Floats) -> Floats:
        u = np.maximum(t / decay, 1e-100)
        return -np.expm1(-u) / u

    return size * Shift(spot, lambda t: np.exp(-t / decay))


def proportional(size: float, curve: Curve) -> Shift:
    """Every rate of `curve` grows by the share `size` of itself (0.1 takes 5% to 5.5%).

    >>> from durationlib import FlatCurve
    >>> round(proportional(0.1, FlatCurve(0.05)).spot(7), 8)
    0.005
    """
    return size * Shift(curve.zero, curve.forward)


def one_period(size: float, start: float = 0, end: float = 1) -> Shift:
    """Only forward rates from `start` to `end` move (Smyser and Daigler 1987, eq. 13-16).

    >>> one_period(0.01).spot([1, 10])
    array([0.01 , 0.001])
    """
    start = float(non_negative("start", start))
    require(number("end", end) > start, "end", end, f"be later than start ({start:g})")

    def forward(t: Floats) -> Floats:
        return np.where((start <= t) & (t < end), 1.0, 0.0)

    def spot(t: Floats) -> Floats:
        return np.where(t > 0, (np.clip(t, start, end) - start) / np.maximum(t, 1e-100), forward(t))

    return size * Shift(spot, forward)


def worst_case(size: float, horizon: float, duration: float) -> Shift:
    """The shift of norm `size` that attains Zheng's (2007) H(D), for a bond of this `duration`.

    Forward rates move by ``size * (t - horizon + sign(duration - horizon))``.

    >>> worst_case(0.01, horizon=7, duration=9).forward([6, 7, 8])
    array([0.  , 0.01, 0.02])
    """
    horizon = float(non_negative("horizon", horizon))
    level = np.sign(number("duration", duration) - horizon) - horizon
    return size * Shift(lambda t: t / 2 + level, lambda t: t + level)


def interpolated(tenors: ArrayLike, changes: ArrayLike) -> Shift:
    """Spot rates move by `changes` at `tenors`, linearly between them and flat outside.

    >>> interpolated([2, 10], [0.0, 0.01]).spot(6)
    0.005
    """
    knots, moves = increasing("tenors", tenors), np.array(finite("changes", changes), ndmin=1)
    if moves.shape != knots.shape:
        raise ValueError(f"There are {moves.size} changes for {knots.size} tenors. Give one each.")
    slopes = np.concatenate([[0], np.diff(moves) / np.diff(knots), [0]])

    def spot(t: Floats) -> Floats:
        return np.interp(t, knots, moves)

    return Shift(spot, lambda t: spot(t) + t * slopes[np.searchsorted(knots, t, side="right")])


_SHAPES: dict[str, Callable[[float, Curve, float], Shift]] = {
    "parallel": lambda size, curve, horizon: parallel(size),
    "slope": lambda size, curve, horizon: slope(size),
    "twist": lambda size, curve, horizon: twist(size, pivot=horizon),
    "curvature": lambda size, curve, horizon: curvature(size, centre=horizon),
    "short end": lambda size, curve, horizon: short_end(size),
    "proportional": lambda size, curve, horizon: proportional(
        size / max(abs(float(curve.zero(horizon))), 0.01), curve
    ),
    "one period": lambda size, curve, horizon: one_period(size),
}
NAMES = tuple(_SHAPES)


def named(name: str, size: float, curve: Curve, horizon: float) -> Shift:
    """One of :data:`NAMES`, for drop-downs and stress tables.

    The twist pivots, and the hump peaks, at `horizon`. The proportional shift moves the horizon's
    spot rate by `size`; where that rate is within 1% of zero, it scales rates as if it were 1%.

    >>> from durationlib import FlatCurve
    >>> named("twist", 0.01, FlatCurve(0.05), horizon=7).spot(7)
    0.0
    """
    one_of("name", name, NAMES)
    return _SHAPES[name](size, curve, horizon)
