"""What each bond promises, checked once and kept as arrays of one length."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from durationlib._checks import Floats, Places
from durationlib._level_coupon import BLOCK
from durationlib.bonds import inputs
from durationlib.bonds.dates import MISSING, Ints, iso
from durationlib.bonds.inputs import require
from durationlib.bonds.schedule import Schedule

FREQUENCIES = (1, 2, 4, 12)
PERCENT_LIKE_COUPON = 0.5


class Terms(NamedTuple):
    names: pd.Index
    maturity: Ints
    coupon: Floats
    frequency: Ints
    day_count: Ints
    issue: Ints
    first_coupon: Ints
    ex_dividend_days: Ints

    @property
    def schedule(self) -> Schedule:
        return Schedule.ending(self.maturity, self.frequency)

    def take(self, rows: Places | NDArray[np.bool_] | slice) -> Terms:
        return Terms._make(term[rows] for term in self)

    def blocks(self) -> Iterator[tuple[slice, Terms]]:
        """Runs of rows short enough for their temporaries to stay in the processor's cache."""
        for start in range(0, len(self.names), BLOCK):
            rows = slice(start, start + BLOCK)
            yield rows, self.take(rows)


def checked_terms(names: Iterable[Hashable] | None, business_days: bool, **given: object) -> Terms:
    """Terms from the arguments of `Bonds`, sharing no memory with them."""
    index, columns = _aligned(names, given)
    frequency = _frequency(columns["frequency"], index)
    arrays = (
        inputs.days("maturity", columns["maturity"], index),
        _coupon(columns["coupon"], index),
        frequency,
        inputs.day_count_codes(columns["day_count"], index),
        inputs.days("issue", columns["issue"], index, optional=True),
        inputs.days("first_coupon", columns["first_coupon"], index, optional=True),
        _ex_dividend_days(columns["ex_dividend_days"], frequency, business_days, index),
    )
    terms = Terms._make([index, *(np.broadcast_to(array, len(index)) for array in arrays)])
    for _, block in terms.blocks():
        _check_first_period(block)
    return terms


def _aligned(names: Any, given: dict[str, Any]) -> tuple[pd.Index, dict[str, np.ndarray]]:
    """The bonds' names, and each term as one value or as one for each name."""
    if names is None:
        columns = {term: inputs.column(term, values) for term, values in given.items()}
    else:
        index = pd.Index([names] if np.isscalar(names) else names, copy=True, tupleize_cols=False)
        columns = {term: inputs.column_by_name(term, given[term], index) for term in given}
    count = inputs.common_length(**{term: len(values) for term, values in columns.items()})
    if names is None:
        index = pd.RangeIndex(count)
    if count not in (1, len(index)):
        raise ValueError(f"names has {len(index)} for {count} bonds. Give one name each.")
    if index.empty:
        raise ValueError("There are no bonds. Give at least one maturity and one coupon.")
    return index, columns


def _coupon(values: np.ndarray, names: pd.Index) -> Floats:
    coupon = inputs.numbers("coupon", values, names)
    require(coupon >= 0, names, lambda k: f"coupon is {coupon[k]:g}. Give a rate of zero or more.")
    inputs.warn_if_percent("coupon", coupon, PERCENT_LIKE_COUPON, names)
    return coupon


def _frequency(values: np.ndarray, names: pd.Index) -> Ints:
    frequency = inputs.numbers("frequency", values, names)
    require(
        np.isin(frequency, FREQUENCIES),
        names,
        lambda k: (
            f"frequency is {frequency[k]:g}. Give 1, 2, 4 or 12 coupons a year; for a "
            "zero-coupon bond, how often its yield compounds."
        ),
    )
    return frequency.astype(np.int64)


def _ex_dividend_days(
    values: np.ndarray, frequency: Ints, business_days: bool, names: pd.Index
) -> Ints:
    # Within these limits, a bond is never without two coupons at once.
    days, most = np.broadcast_arrays(
        inputs.numbers("ex_dividend_days", values, names),
        (15 if business_days else 28) * 12 // frequency,
    )
    require(
        (days >= 0) & (days <= most) & (days == np.floor(days)),
        names,
        lambda k: (
            f"ex_dividend_days is {days[k]:g}. Give a whole number from 0 to {most[k]}, "
            "which stays within one coupon period."
        ),
    )
    return days.astype(np.int64)


def _check_first_period(terms: Terms) -> None:
    issue, maturity = terms.issue, terms.maturity
    require(
        issue < maturity,
        terms.names,
        lambda k: (
            f"issue {iso(issue[k])} is not before maturity {iso(maturity[k])}. Check both dates."
        ),
    )
    stated = terms.first_coupon != MISSING
    if not stated.any():
        return
    terms = terms.take(stated)
    first = terms.first_coupon
    require(
        (terms.issue < first) & (first <= terms.maturity),
        terms.names,
        lambda k: (
            f"first_coupon {iso(first[k])} must be after issue and no later than maturity "
            f"{iso(terms.maturity[k])}. Check the three dates."
        ),
    )
    period = terms.schedule.period_around(first)
    require(
        period.start == first,
        terms.names,
        lambda k: (
            f"first_coupon {iso(first[k])} is not a coupon date. Counted back from maturity, the "
            f"nearest are {iso(period.start[k])} and {iso(period.end[k])}. Check the dates and "
            "the frequency; an odd last period is not supported."
        ),
    )
