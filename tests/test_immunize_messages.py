"""A refusal says what to do, and doing it works."""

import re
from functools import partial

import numpy as np
import pytest
from recording import recorded

import durationlib as dl
from durationlib import immunize, shifts

FLAT, LEVEL = dl.FlatCurve(0.05), shifts.parallel(1)
LADDER = dl.CashFlows.bonds(np.arange(1, 21), 0.05)
BONDS = {
    "ladder": LADDER,
    "few": dl.CashFlows.zeros([6, 8]),
    "zeros": dl.CashFlows.zeros([1, 3, 6, 8, 20]),
    "paying out": dl.CashFlows([1, 6, 8], [[-0.1, 1, 0], [0, 0.1, 1]]),
}
LIABILITIES = [
    0.25,
    7,
    25,
    dl.CashFlows([0.1, 0.2], [1, 1]),
    dl.CashFlows([0.25, 7, 14], [1, 5, 1]),
    dl.CashFlows(np.arange(1, 41), np.ones(40)),
    dl.CashFlows([24, 30], [1, 1]),
]
METHODS = [
    immunize.match_cash_flows,
    immunize.match_maturity,
    immunize.nearest_duration,
    immunize.min_deviation,
    immunize.min_m_absolute,
    partial(immunize.barbell, shift=LEVEL),
    partial(immunize.max_convexity, shift=LEVEL),
    *(
        partial(solve, long_only=long_only, max_weight=cap)
        for solve in [
            immunize.min_m_square,
            *(partial(immunize.duration_vector, order=order) for order in (1, 2, 4)),
            partial(immunize.key_rates, tenors=[2, 5, 10]),
            partial(immunize.match_shapes, shapes=[LEVEL, shifts.slope(1)]),
        ]
        for long_only in (True, False)
        for cap in (None, 0.6)
    ),
]


def recommended(message, solve):
    """Each call that the message tells its reader to make."""
    advice = message.split(". ", 1)[1]
    for name in set(re.findall(r"\w+", advice)) & set(immunize.__all__):
        method = getattr(immunize, name)
        yield partial(method, shift=LEVEL) if name in ("max_convexity", "barbell") else method
    if "short sales" in advice:
        yield partial(solve, long_only=False)
    if "order" in advice:
        yield partial(solve, order=int(re.search(r"order to (\d+)", advice)[1]))


@pytest.mark.filterwarnings("ignore::durationlib.immunize.LeverageWarning")
@pytest.mark.parametrize("name", BONDS)
def test_whatever_is_recommended_works_without_high_leverage(name):
    flows, followed = BONDS[name], 0
    for liability in LIABILITIES:
        beyond = np.max(getattr(liability, "times", liability)) > flows.maturities.max()
        for solve in METHODS:
            try:
                solve(flows, FLAT, liability)
            except ValueError as error:
                assert not (beyond and re.search("short sales|order", str(error)))
                for other in recommended(str(error), solve):
                    with recorded(immunize.UnhedgedWarning) as caught:
                        hedge = other(flows, FLAT, liability)
                    assert hedge.leverage <= 10
                    unhedged = other is immunize.robust and abs(hedge.duration_gap) > 1e-9
                    assert len(caught) == unhedged
                    followed += 1
    assert followed > 30


@pytest.mark.parametrize(
    ("liability", "order", "advice"),
    [
        (0.25, 1, "Add a shorter bond, or use min_deviation"),
        (LIABILITIES[3], 1, "or use robust"),
        (7, 4, "allow short sales, lower the order to 1"),
        (25, 4, "runs to year 25 and the bonds only to year 20, so add a longer bond"),
    ],
)
def test_the_advice_fits_the_liability(liability, order, advice):
    with pytest.raises(dl.Infeasible, match=advice):
        immunize.duration_vector(LADDER, FLAT, liability, order, long_only=True)


@pytest.mark.parametrize(
    ("times", "amounts", "reason"),
    [
        (
            [2, 8, 25],
            [1, 1, 1],
            r"1 of the 3 payments \(15.4% of the value\) falls due after .* 20",
        ),
        ([0.1, 0.2, 9], [1, 1, 3], "2 of the 3 payments .* before any bond pays, in year 0.5"),
        ([1, 19], [1, 1], "from year 1 to year 19, and too much .* in between"),
    ],
)
def test_the_bonds_named_are_enough_to_surround_a_stream(times, amounts, reason):
    owed = dl.CashFlows(times, amounts)
    with pytest.raises(dl.Infeasible, match=reason) as caught:
        immunize.min_m_square(LADDER, FLAT, owed)
    added = [float(x) for x in re.findall(r"matures \w+ year ([\d.]+)", str(caught.value))]
    more = dl.CashFlows.bonds([*range(1, 21), *added], [0.05] * 20 + [0] * len(added))
    held = immunize.min_m_square(more, FLAT, owed).cash_flows
    assert min(dl.surplus(held, FLAT, owed, size * LEVEL) for size in (-0.2, 0.2)) >= -1e-9


def test_the_cap_named_lets_the_weights_add_up():
    solve = partial(immunize.duration_vector, dl.CashFlows.zeros([6, 7, 8]), FLAT, 7)
    with pytest.raises(dl.Infeasible, match="Raise max_weight to 0.333334 "):
        solve(max_weight=0.1)
    np.testing.assert_allclose(solve(max_weight=0.333334).weights, 1 / 3)
