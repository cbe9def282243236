"""A smooth curve from bonds' prices."""

from __future__ import annotations

import warnings
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from durationlib._checks import Floats
from durationlib._weights import one_each, valued_times
from durationlib.cashflows import CashFlows
from durationlib.curves import SvenssonCurve
from durationlib.measures import _own_yields

_TAUS = (0.5, 1.0, 2.0, 3.5, 6.0, 10.0, 16.0)
_RIDGE = 1e-3  # keeps betas that the prices cannot tell apart from growing huge and cancelling
# A miss must be large in both ways: a bill's yield moves far on a cent, and a long bond's price on
# a few basis points.
_POOR_PRICE = 0.01
_POOR_YIELD = 0.0025


class PoorFitWarning(UserWarning):
    """A fitted curve misses a bond by over 1% of its price and 25 basis points of its yield."""


def fit_curve(flows: CashFlows, prices: ArrayLike) -> SvenssonCurve:
    """The Svensson curve whose prices are nearest to `prices` (accrued interest included).

    Each price error is divided by duration, so that it counts as an error in yield, and errors
    past about 10 basis points count for less, so that one bad quote cannot bend the curve. Taus
    come from a fixed grid. With under six maturities, fewer betas are fitted.

    The curve is smooth, and need not reprice every bond. If it misses one by more than 1% of its
    price and also by more than 25 basis points of yield, a :class:`PoorFitWarning` names the worst.

    >>> flows = CashFlows.bonds([1, 2, 3, 5, 7, 10, 20, 30], 0.04)
    >>> prices = dl.present_value(flows, dl.FlatCurve(0.05))
    >>> round(fit_curve(flows, prices).zero(8), 6)
    0.05
    """
    targets = one_each("prices", prices, flows)
    yields, durations = _own_yields(flows, targets)
    if abs(np.median(yields)) > 1:
        raise ValueError(
            f"These prices give a median yield of {np.median(yields):.0%}. Quote them for the "
            "same face amount as the flows, such as per 100."
        )
    t, scale = flows.times, targets * np.maximum(durations, 0.25)
    count = min(4, 1 + np.unique(flows.maturities).size // 2)
    ridge = _RIDGE * np.eye(count)[1:]

    def fit(taus: tuple[float, float]) -> tuple[float, Floats, tuple[float, float]]:
        exposure = t[:, None] * SvenssonCurve.loadings(t, *taus)[:, :count]

        def errors(betas: Floats) -> Floats:
            misses = (flows.matrix @ np.exp(-exposure @ betas) - targets) / scale
            return np.append(misses, ridge @ betas)

        def slopes(betas: Floats) -> Floats:
            changes = flows.matrix @ (-exposure * np.exp(-exposure @ betas)[:, None])
            return np.vstack([changes / scale[:, None], ridge])

        start = np.median(yields) * np.eye(count)[0]
        best = least_squares(errors, start, slopes, loss="soft_l1", f_scale=1e-3, gtol=1e-14)
        return best.cost, best.x, taus

    _, betas, taus = min(map(fit, combinations(_TAUS, 2)), key=lambda result: result[0])
    curve = SvenssonCurve(*np.append(np.pad(betas, (0, 4 - count)), taus))
    curve.max_tenor = float(flows.maturities.max())
    _warn_of_misses(
        flows, targets, yields, flows.matrix @ curve.discount(valued_times(flows, curve))
    )
    return curve


def _warn_of_misses(flows: CashFlows, prices: Floats, yields: Floats, fitted: Floats) -> None:
    fitted = np.maximum(fitted, 1e-300)  # a hopeless fit can round a price to zero
    in_price, in_yield = (
        np.abs(fitted / prices - 1),
        np.abs(_own_yields(flows, fitted).rates - yields),
    )
    poor = (in_price > _POOR_PRICE) & (in_yield > _POOR_YIELD)
    if poor.any():
        worst = np.argmax(in_price * poor)
        warnings.warn(
            f"The fitted curve misses {poor.sum():,} of {poor.size:,} prices badly. The worst is "
            f"{flows.describe(worst)}: given {prices[worst]:.5g}, it is worth {fitted[worst]:.5g} "
            f"on the curve, {in_yield[worst] * 1e4:,.0f} basis points away in yield. Check that "
            "price and its accrued interest. If it is right, add bonds of other maturities (under "
            "six get a stiffer curve), or give a curve of your own, such as a ZeroCurve.",
            PoorFitWarning,
            stacklevel=3,
        )
