"""Fixed payments at known times: one stream, or one stream for each of many instruments."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from durationlib._checks import Floats, finite, non_negative, positive, require, whole
from durationlib._functions import of_time

DAYS_PER_YEAR = 365.25  # the one clock on which dates become times


class CashFlows:
    """Amounts paid at `times`, in years from now.

    One-dimensional `amounts` are one stream, and measures of it are floats. Two-dimensional
    `amounts` (an array or a SciPy sparse matrix) have a row for each instrument, and measures are
    Series indexed by `names`. Times are sorted, and amounts at the same time are added. For bonds,
    `face` is the face amount that one row stands for.

    >>> CashFlows([1, 2], [5, 105]).to_frame()
          amount
    time
    1.0      5.0
    2.0    105.0
    """

    def __init__(
        self,
        times: ArrayLike,
        amounts: Any,
        names: Iterable[Any] | None = None,
        *,
        face: float | None = None,
    ) -> None:
        times = np.array(non_negative("times", times), ndmin=1)
        if sparse.issparse(amounts):
            matrix = sparse.csr_array(amounts, dtype=float, copy=True)
            finite("amounts", matrix.data)
        else:
            matrix = np.array(finite("amounts", amounts), ndmin=1)
        if times.ndim > 1 or matrix.ndim > 2 or matrix.shape[-1] != times.size:
            raise ValueError(
                f"times has shape {times.shape} and amounts {matrix.shape}. Give a flat list of "
                "times, and one amount (or one column of amounts) for each."
            )
        if 0 in matrix.shape:
            raise ValueError("There are no cash flows. Give at least one time and one amount.")
        self.single: bool = matrix.ndim == 1
        matrix = matrix.reshape(1, -1) if self.single else matrix
        if (times[1:] <= times[:-1]).any():
            times, column = np.unique(times, return_inverse=True)
            merge = (np.ones(column.size), (np.arange(column.size), column))
            matrix = matrix @ sparse.csr_array(merge)
        times.flags.writeable = False
        self.times: Floats = times
        self.face = None if face is None else positive("face", face)
        self.matrix: Any = matrix  # always two-dimensional; sparse if it was given so
        self._names = None if names is None else _index_of(names, matrix.shape[0])

    @property
    def names(self) -> pd.Index:
        """The instruments' names, or their positions if they were given none."""
        return pd.RangeIndex(len(self)) if self._names is None else self._names

    @classmethod
    def zeros(cls, maturities: ArrayLike, names: Iterable[Any] | None = None) -> "CashFlows":
        """Zero-coupon bonds that each pay 1, with maturities in years.

        >>> list(CashFlows.zeros([2, 10]).names)
        ['2y zero', '10y zero']
        """
        years = np.atleast_1d(non_negative("maturities", maturities))
        identity = np.eye(years.size) if years.size < 200 else sparse.identity(years.size)
        labels = [f"{t:g}y zero" for t in years] if names is None else names
        return cls(years, identity, labels, face=1)

    @classmethod
    def bonds(
        cls,
        maturities: ArrayLike,
        coupons: ArrayLike,
        frequency: int = 2,
        names: Iterable[Any] | None = None,
    ) -> "CashFlows":
        """Level-coupon bonds per 1 of face, with maturities in years and coupons per year.

        Coupons run backward from maturity, `frequency` a year. Two scalars give one stream.

        >>> CashFlows.bonds(1, 0.06).amounts
        array([0.03, 1.03])
        """
        frequency = whole("frequency", frequency)
        years, rates = finite("maturities", maturities), non_negative("coupons", coupons)
        require(years > 1e-8, "maturities", years, "be above zero")
        if years.size != rates.size and 1 not in (years.size, rates.size):
            raise ValueError(f"{years.size} maturities have {rates.size} coupons. Give one each.")
        single = years.ndim == rates.ndim == 0
        years, rates = (part.ravel() for part in np.broadcast_arrays(years, rates))
        counts = np.ceil(years * frequency - 1e-9).astype(int)
        row = np.repeat(np.arange(years.size), counts)
        before_maturity = np.arange(row.size) - np.repeat(np.cumsum(counts) - counts, counts)
        # Rounding lets one date, reached from two maturities, be one column.
        dates = np.round(years[row] - before_maturity / frequency, 12)
        times, column = np.unique(dates, return_inverse=True)
        paid = rates[row] / frequency + (before_maturity == 0)
        matrix = sparse.csr_array((paid, (row, column)))
        if single:
            return cls(times, matrix.toarray()[0], names, face=1)
        if names is None:
            names = [f"{t:g}y {c:.2%}" for t, c in zip(years, rates, strict=True)]
        return cls(times, matrix.toarray() if years.size < 200 else matrix, names, face=1)

    @property
    def amounts(self) -> Floats:
        """The amounts as a new dense array, shaped as they were given."""
        dense = self.matrix.toarray() if sparse.issparse(self.matrix) else self.matrix.copy()
        return dense[0] if self.single else dense

    @cached_property
    def payments(self) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
        """Row, column and amount of each payment that is not zero, by row and then by time."""
        if not sparse.issparse(self.matrix):
            row, column = np.nonzero(self.matrix)
            return row, column, self.matrix[row, column]
        self.matrix.sum_duplicates()
        entries = self.matrix.tocoo()
        paid = entries.data != 0
        return entries.row[paid], entries.col[paid], entries.data[paid]

    @property
    def maturities(self) -> Floats:
        """Time of each instrument's last payment, in years."""
        row, column, _ = self.payments
        last = np.zeros(len(self))
        np.maximum.at(last, row, self.times[column])
        return last

    def __len__(self) -> int:
        return self.matrix.shape[0]

    def __getitem__(self, rows: Any) -> "CashFlows":
        """Instruments by position, slice or mask; one position gives one stream."""
        picked = np.arange(len(self))[rows]
        kept = np.atleast_1d(picked)
        amounts = self.matrix[kept]
        if not picked.ndim:
            amounts = (amounts.toarray() if sparse.issparse(amounts) else amounts)[0]
        return CashFlows(self.times, amounts, self.names[kept], face=self.face)

    def combined(self, units: ArrayLike) -> "CashFlows":
        """The one stream paid by holding `units` of each instrument.

        >>> CashFlows.zeros([2, 10]).combined([30, 70]).amounts
        array([30., 70.])
        """
        units = np.atleast_1d(finite("units", units))
        if units.shape != (len(self),):
            raise ValueError(f"units has shape {units.shape}. Give one for each of {len(self)}.")
        return CashFlows(self.times, units @ self.matrix)

    def resolved_at(self, time: float) -> "CashFlows":
        """The same flows, in a form that can be cut exactly at `time`."""
        return self

    def labelled(self, values: Floats, name: str) -> Any:
        """One value an instrument: a float for one stream, a named Series for many."""
        return float(values[0]) if self.single else pd.Series(values, self.names, name=name)

    def describe(self, row: Any) -> str:
        """How an error message names the instrument in `row`."""
        return "the stream" if self.single else f"instrument {str(self.names[int(row)])!r}"

    def require_non_negative(self, purpose: str) -> None:
        if self.matrix.min() < 0:
            row, column, amount = self.payments
            k = np.argmax(amount < 0)
            raise ValueError(
                f"{purpose} needs non-negative cash flows, but {self.describe(row[k])} pays "
                f"{amount[k]:g} at {self.times[column[k]]:g} years. Measure what is received "
                "and what is owed separately."
            )

    def to_frame(self) -> pd.DataFrame:
        """A table with a row for each time and a column for each instrument."""
        columns = ["amount"] if self.single else self.names
        return pd.DataFrame(self.amounts.T, pd.Index(self.times, name="time"), columns)

    def __repr__(self) -> str:
        what = "one stream" if self.single else f"{len(self)} instruments"
        span = f"{self.times[0]:g} to {self.times[-1]:g} years"
        return f"<{type(self).__name__}: {what}, {self.times.size} times, {span}>"


class ContinuousFlows(CashFlows):
    """A stream that pays `rate(t)` a year, without a break, until `maturity` (Bierwag's stream).

    `rate` is a number or a function of time in years. Integrals become sums over Gauss-Legendre
    points, eight to the month, so every measure applies; :func:`~durationlib.duration` is then
    Smyser and Daigler's (1987) D3. A rate that jumps should do so on a whole month or at one of
    the `breaks`.

    >>> round(float(ContinuousFlows(5, maturity=10).amounts.sum()), 9)
    50.0
    """

    def __init__(
        self, rate: float | Callable[[Any], Any], maturity: float, breaks: ArrayLike = ()
    ) -> None:
        self._rate, self._maturity = rate, positive("maturity", maturity)
        self._breaks = np.minimum(non_negative("breaks", breaks), self._maturity)
        months = np.arange(np.ceil(self._maturity * 12)) / 12
        edges = np.union1d(np.append(months, self._maturity), self._breaks)
        points, weights = np.polynomial.legendre.leggauss(8)
        half_widths = np.diff(edges)[:, None] / 2
        times = (edges[:-1, None] + half_widths * (points + 1)).ravel()
        paid = of_time("rate", rate if callable(rate) else lambda _: rate)(times)
        super().__init__(times, paid * (half_widths * weights).ravel())

    def resolved_at(self, time: float) -> CashFlows:
        return ContinuousFlows(self._rate, self._maturity, np.append(self._breaks, time))


def _index_of(names: Any, count: int) -> pd.Index:
    if not isinstance(names, pd.Index):
        names = pd.Index([names] if isinstance(names, str) else list(names))
    if len(names) != count:
        raise ValueError(f"There are {len(names)} names for {count} instruments. Give one each.")
    return names
