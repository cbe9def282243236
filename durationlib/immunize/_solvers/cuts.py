"""Constraints with a row for each date. Where those are too many, they are added as they break."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from durationlib._checks import Floats
from durationlib._weights import Weights
from durationlib.immunize._solvers.constraints import TOLERANCE
from durationlib.immunize._solvers.modelling import Linear, LinearProgram, Shares

MOST_DUE_DATES = 5_000  # for the area, whose planes are dense in them
MOST_DATES = 2_000  # in the exact formula for the area


def loss_under_any_shape(
    program: LinearProgram, p: Shares, bonds: Weights, owed: Weights
) -> Linear:
    """The area between the shares of value paid so far, as a formula to minimize or to cap."""
    if owed.times.size == 1 and not p.can_be_short and bonds.flows.matrix.min() >= 0:
        return bonds.mean(np.abs(bonds.times - owed.times)) @ p  # fast path: it is M-absolute
    dates = np.union1d(bonds.times, owed.times)
    if dates.size > MOST_DATES:  # fast path: fewer dates, which can hide a little of the area
        dates = np.union1d(np.linspace(dates[0], dates[-1], MOST_DATES // 4), owed.times)
    # A payment between two dates is split so as to keep its value and its duration.
    row, column, amount = bonds.flows.payments
    weights = amount * bonds.discounts[column] / bonds.values[row]
    before, late = np.divmod(np.interp(bonds.times, dates, np.arange(dates.size))[column], 1)
    places = np.append(before, np.ceil(before + late)).astype(int), np.append(row, row)
    parts = np.append(weights * (1 - late), weights * late)
    received = sparse.csc_matrix((parts, places), (dates.size, bonds.values.size))
    due = np.bincount(np.searchsorted(dates, owed.times), owed.by_time(), dates.size)
    ahead = program.signed(dates.size)
    change = sparse.eye(dates.size, format="csc") - sparse.eye(dates.size, k=-1, format="csc")
    program.subject_to(paid_ahead=received @ p - change @ ahead == due)
    return Linear({ahead: np.append(np.diff(dates), 0)[None, ahead.places]})


def dates_not_surrounded(bonds: Weights, owed: Weights, shares: Floats) -> Floats:
    """In each gap between due dates, the worst time, if any, from which the assets lie nearer."""
    times = np.append(bonds.times, owed.times)
    net = np.append(bonds.by_time(shares), -owed.by_time())
    order = np.argsort(times)
    times, net = times[order], net[order]
    # With value and duration matched, this is the assets' mean distance less the liability's.
    excess = 2 * (times * np.cumsum(net) - np.cumsum(net * times))
    _, firsts = np.unique(gap := np.searchsorted(owed.times, times), return_index=True)
    worst = np.lexsort((excess, gap))[firsts]
    return times[worst[excess[worst] < -10 * TOLERANCE * times[-1]]]


class Planes(NamedTuple):
    """For each interval, ``slopes @ shares + offsets`` is at most its area."""

    slopes: Floats
    offsets: Floats


class AreaBetween:
    """The area between the assets' cumulative weight and the liability's, by interval.

    Between two due dates the liability's is level and the assets' rises. So that interval's area is
    the largest of the planes "below until some time, and above after it".
    """

    def __init__(self, bonds: Weights, owed: Weights) -> None:
        if owed.times.size > MOST_DUE_DATES:
            raise ValueError(
                f"The liability has {owed.times.size:,} due dates, over min_m_absolute's limit of "
                f"{MOST_DUE_DATES:,}. Add up its payments by month."
            )
        self.bonds, self.intervals = bonds, owed.times.size + 1
        self.edges = np.concatenate([[0], owed.times, [max(bonds.times[-1], owed.times[-1])]])
        self.levels = np.append(0, np.cumsum(owed.by_time()))
        self.at_edges = self._area_up_to(self.edges)

    def _area_up_to(self, times: Floats) -> Floats:
        """For each time and bond, the integral of the bond's cumulative weight."""
        return self.bonds.mean(np.maximum(times[:, None] - self.bonds.times, 0))

    def tangent_at(self, shares: Floats) -> Planes:
        """The planes that are exact at these `shares`."""
        starts, ends = self.edges[:-1], self.edges[1:]
        rising = np.cumsum(self.bonds.by_time(shares))
        passed = np.append(self.bonds.times, ends[-1])[np.searchsorted(rising, self.levels)]
        crossings = np.clip(passed, starts, ends)
        return Planes(
            slopes=self.at_edges[1:] + self.at_edges[:-1] - 2 * self._area_up_to(crossings),
            offsets=self.levels * (2 * crossings - starts - ends),
        )
