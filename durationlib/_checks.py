"""What inputs and results may be, and checks whose errors name the argument and the mend."""

from __future__ import annotations

import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from types import FrameType
from typing import Any, Protocol, SupportsIndex, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Places = NDArray[np.intp]  # positions in an array
FloatOrArray: TypeAlias = float | Floats  # a float for scalar input, an array otherwise
Measure: TypeAlias = float | pd.Series  # a float for one stream, a Series for many
Holdings: TypeAlias = ArrayLike | Mapping[Any, float]  # in the bonds' order, or by their names
Date: TypeAlias = str | date | np.datetime64
Dates: TypeAlias = Date | Iterable[Date | None]
Array: TypeAlias = NDArray[Any] | Sequence[float]
Selection: TypeAlias = SupportsIndex | slice | Sequence[int] | NDArray[Any]  # positions, or a mask
Period: TypeAlias = Date | int  # a day, a month such as "1981-09", or a year

_PACKAGE = os.path.dirname(__file__) + os.sep


class Number(Protocol):
    """A float, a Fraction or a NumPy array: anything with ``+ - * / **``."""

    def __add__(self, other: Any, /) -> Any: ...
    def __radd__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __rsub__(self, other: Any, /) -> Any: ...
    def __mul__(self, other: Any, /) -> Any: ...
    def __rmul__(self, other: Any, /) -> Any: ...
    def __truediv__(self, other: Any, /) -> Any: ...
    def __rtruediv__(self, other: Any, /) -> Any: ...
    def __pow__(self, other: Any, /) -> Any: ...


class SparseMatrix(Protocol):
    def toarray(self) -> Any: ...


def require(ok: Any, name: str, values: Any, rule: str) -> None:
    """Raise "`name` must `rule`" for the first element of `values` where `ok` is false."""
    if ok is True or np.count_nonzero(ok) == np.size(ok):
        return
    ok = np.asarray(ok)
    place = np.unravel_index(np.argmin(ok), ok.shape)
    where = f"[{', '.join(str(k) for k in place)}]" if place else ""
    found = np.broadcast_to(values, ok.shape)[place]
    raise ValueError(f"{name} must {rule}, but {name}{where} is {found}.")


def finite(name: str, values: object) -> Floats:
    """The values as a float array, with no NaN or infinity. It may share the input's memory."""
    try:
        given = np.asarray(values)
        if given.dtype.kind in "mMc":
            raise TypeError(f"{given.dtype} is not a real number")
        array = given.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a number or an array of numbers: {error}") from None
    require(np.isfinite(array), name, array, "be a finite number")
    return array


def non_negative(name: str, values: ArrayLike) -> Floats:
    array = finite(name, values)
    require(array >= 0, name, array, "be zero or more")
    return array


def number(name: str, value: Any) -> float:
    if isinstance(value, int | float) and math.isfinite(value):
        return float(value)
    array = finite(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be a single number, but it has shape {array.shape}.")
    return float(array)


def positive(name: str, value: Any) -> float:
    result = number(name, value)
    require(result > 0, name, result, "be above zero")
    return result


def whole(name: str, value: Any, least: int = 1) -> int:
    result = number(name, value)
    require(result >= least and result % 1 == 0, name, value, f"be a whole number, {least} or more")
    return int(result)


def increasing(name: str, values: ArrayLike) -> Floats:
    """A new one-dimensional array of times, each later than the one before."""
    array = np.array(non_negative(name, values), ndmin=1)
    if array.ndim > 1 or not array.size:
        raise ValueError(f"{name} must be a flat, non-empty list, but it has shape {array.shape}.")
    rising = np.concatenate([[True], array[1:] > array[:-1]])
    require(rising, name, array, "increase (sort them and drop repeats)")
    return array


def one_of(name: str, value: Any, choices: Any) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def plain(values: Any) -> FloatOrArray:
    """A Python float in place of an array with no dimensions."""
    return float(values) if np.ndim(values) == 0 else values


def of_time(name: str, function: Callable[[Any], Any]) -> Callable[[Floats], Floats]:
    """Wrap a function that may take only scalars, or return a constant, and check its values."""
    if not callable(function):
        raise ValueError(f"{name} must be a function of time in years, such as lambda t: 0.01.")

    def on_array(t: Floats) -> Floats:
        try:
            values = np.broadcast_to(np.asarray(function(t), dtype=float), np.shape(t))
        except (TypeError, ValueError):  # `math.exp(t)` or `if t < 5` met an array
            values = np.vectorize(function, otypes=[float])(t)
        if not np.isfinite(values).all():
            bad = np.asarray(t).flat[np.argmin(np.isfinite(values))]
            raise ValueError(f"{name} is not finite at t = {bad:g}. Define it at every time used.")
        return values

    return on_array


def warn(message: str, category: type[Warning]) -> None:
    """A warning that points at the user's line, from whatever depth it is raised."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
