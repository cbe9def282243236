"""Users' values, one for all bonds or one each, as arrays; and errors that name the bond."""

from __future__ import annotations

import contextlib
import datetime
import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from durationlib._checks import Floats
from durationlib.bonds import dates, day_counts
from durationlib.bonds.dates import Ints


def require(ok: NDArray[np.bool_], names: pd.Index, fault: Callable[[int], str]) -> None:
    """Raise for the first bond where `ok` is false; `fault` words it, given that bond's row."""
    if not np.all(ok):
        raise ValueError(_about_first(ok, names, fault))


def warn_if_percent(argument: str, rates: Floats, limit: float, names: pd.Index) -> None:
    plausible = np.abs(rates) < limit
    if plausible.all():
        return
    message = _about_first(
        plausible,
        names,
        lambda k: (
            f"{argument} {rates[k]:g} means {100 * rates[k]:g}% and looks like a percentage. "
            f"Rates are decimals: for {rates[k]:g}%, pass {rates[k] / 100:g}."
        ),
    )
    warnings.warn(message, stacklevel=_depth_of_caller())


def _about_first(ok: Any, names: pd.Index, fault: Callable[[int], str]) -> str:
    row = int(np.argmin(ok))
    name = names[row]
    return f"Bond {repr(str(name)) if isinstance(name, str) else name}: {fault(row)}"


def _depth_of_caller() -> int:
    """The stack level of the user's own line, however deep in this package a warning arises."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


def column(argument: str, values: object) -> np.ndarray:
    """A flat array, which may share the input's memory."""
    array = np.atleast_1d(np.asarray(values, None if hasattr(values, "dtype") else object))
    if array.ndim > 1:
        raise ValueError(f"{argument} has shape {array.shape}. Give one value, or a flat list.")
    return array


def column_by_name(argument: str, values: object, names: pd.Index) -> np.ndarray:
    """Like `column`, but a Series labelled with the bonds' names is put in their order."""
    # Numbers are more often a table's row numbers than names, so they go by position.
    if not isinstance(values, pd.Series) or values.index.dtype.kind != "O":
        return column(argument, values)
    series: pd.Series = values
    if not series.index.equals(names) and names.isin(series.index).any():
        series = series[~series.index.duplicated(keep=False)]
        require(
            names.isin(series.index),
            names,
            lambda _: (
                f"{argument} is a Series labelled by name, but lacks this name or repeats it. "
                "Give one value for each name, or an array in the bonds' order."
            ),
        )
        series = series.reindex(names)
    return column(argument, series)


def common_length(**lengths: int) -> int:
    """The number of bonds, when a single value stands for all of them."""
    several = {argument: length for argument, length in lengths.items() if length != 1}
    if len(set(several.values())) > 1:
        found = ", ".join(f"{length} for {argument}" for argument, length in several.items())
        raise ValueError(f"Lengths differ: {found}. Give one value for all bonds, or one each.")
    return next(iter(several.values()), 1)


def numbers(argument: str, values: np.ndarray, names: pd.Index) -> Floats:
    """A new array of finite floats."""
    if values.dtype.kind in "iuf":
        result = values.astype(float)
    elif values.dtype.kind in "OU":
        result = np.asarray(pd.to_numeric(values, errors="coerce"), float)
    else:
        result = np.full(values.shape, np.nan)
    require(
        np.isfinite(result),
        names,
        lambda k: f"{argument} is {values[k]}. Give a finite number, or leave the bond out.",
    )
    return result


def day_count_codes(values: np.ndarray, names: pd.Index) -> Ints:
    codes = _by_distinct_value(values, day_counts.code_of, missing=day_counts.UNKNOWN)
    require(
        codes != day_counts.UNKNOWN,
        names,
        lambda k: (
            f"day_count {str(values[k])!r} is unknown. "
            f"Use one of {', '.join(map(repr, day_counts.ALL_NAMES))}."
        ),
    )
    return codes


def days(argument: str, values: np.ndarray, names: pd.Index, optional: bool = False) -> Ints:
    """A new array of dates, without any time of day."""
    if values.dtype.kind == "M":
        result = values.astype("datetime64[D]").view(np.int64)
    else:
        result = _by_distinct_value(values, _day, missing=dates.MISSING)
    known = (result >= dates.EARLIEST) & (result <= dates.LATEST)
    require(
        known | (result == dates.MISSING) if optional else known,
        names,
        lambda k: (
            f"{argument} {str(values[k])!r} is not a date. Give a date object, or text as "
            "year-month-day, such as '2030-05-15'."
        ),
    )
    return result


def _day(value: Any) -> int:
    """Out of range unless the value is beyond doubt a date: a number or '03/04/30' is not."""
    if isinstance(value, str):
        if not value.strip():
            return dates.MISSING
        with contextlib.suppress(ValueError):
            value = datetime.datetime.fromisoformat(value.strip())
    if isinstance(value, datetime.datetime):
        value = value.date()  # the date on its own clock, whatever its time zone
    if isinstance(value, datetime.date | np.datetime64):
        return int(np.datetime64(value).astype("datetime64[D]").astype(np.int64))
    return dates.LATEST + 1


def _by_distinct_value(values: np.ndarray, convert: Callable[[Any], int], missing: int) -> Ints:
    """Convert each distinct value once: a million bonds have only thousands of dates."""
    position, distinct = pd.factorize(values.astype(object, copy=False))
    return np.array([*map(convert, distinct), missing], np.int64)[position]
