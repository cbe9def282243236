"""Random bonds, curves and shifts for property tests, each made from one seed."""

from functools import cache

import numpy as np
import pytest
from hypothesis import strategies as st

import durationlib as dl

generators = st.integers(0, 2**32).map(np.random.default_rng)


def random_curve(rng):
    if rng.random() < 0.5:
        return dl.ZeroCurve([0.5, 2, 10, 30], rng.uniform(-0.01, 0.1) + rng.normal(0, 0.01, 4))
    return dl.SvenssonCurve(rng.uniform(0, 0.1), *rng.normal(0, 0.02, 3), 2, 9)


def random_bonds(rng, count=8):
    return dl.CashFlows.bonds(rng.integers(1, 61, count) / 2, rng.uniform(0, 0.12, count))


def random_shift(rng, size=0.01):
    """A smooth shift with a level, a tilt and two bends."""
    parts = (
        dl.shifts.parallel(rng.normal(0, size)),
        dl.shifts.twist(rng.normal(0, size / 3), rng.uniform(0, 10)),
        dl.shifts.curvature(rng.normal(0, size), rng.uniform(2, 10)),
        dl.shifts.short_end(rng.normal(0, size), rng.uniform(1, 6)),
    )
    return sum(parts[1:], parts[0])


@cache
def treasuries(folder):
    """The Treasury's list of 3 January 2023, as cash flows, and that day's curve."""
    with pytest.warns(dl.files.SetAsideWarning):
        table = dl.read_bonds(folder / "securityprice-2023-01-03.csv")
    curve = dl.read_curves(folder / "daily-treasury-rates-2023.csv").curve("2023-01-03")
    return dl.Bonds.from_frame(table).cash_flows("2023-01-04"), curve
