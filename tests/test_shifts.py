import math

import numpy as np
import pytest

import durationlib as dl
from durationlib import shifts

CURVE = dl.SvenssonCurve(0.04, -0.02, 0.03, -0.01, 1.5, 8)
TIMES = np.array([0, 0.3, 1.7, 7.1, 12.6])
SHAPES = {
    **{name: shifts.named(name, 0.01, CURVE, 7) for name in shifts.NAMES},
    "worst": shifts.worst_case(0.001, 7, 9),
    "interpolated": shifts.interpolated([1, 5, 10], [0.01, -0.01, 0.02]),
}


@pytest.mark.parametrize("name", SHAPES)
def test_spot_and_forward_forms_convert_to_each_other(name):
    shift = SHAPES[name]
    from_spot, from_forward = dl.Shift.of_spot(shift.spot), dl.Shift.of_forward(shift.forward)
    np.testing.assert_allclose(from_spot.forward(TIMES), shift.forward(TIMES), atol=1e-9)
    np.testing.assert_allclose(from_forward.spot(TIMES), shift.spot(TIMES), atol=1e-12)


def test_functions_may_be_constant_or_scalar_only():
    assert dl.Shift.of_spot(lambda t: 0.01).spot([1, 2]).tolist() == [0.01, 0.01]
    step = dl.Shift.of_forward(lambda t: 0.01 if t < 2.1 else 0)
    np.testing.assert_allclose(step.spot([[4.2, 1], [0, 21]]), [[0.005, 0.01], [0.01, 0.001]])
    assert dl.Shift.of_forward(math.cos).spot(2) == pytest.approx(math.sin(2) / 2)


def test_the_norm_is_the_larger_of_level_and_slope():
    assert shifts.parallel(-0.02).norm(7, 30) == pytest.approx(0.02)
    wave = dl.Shift(lambda t: 0.01 * np.sinc(3 * t / np.pi), lambda t: 0.01 * np.cos(3 * t))
    assert wave.norm(7, 30) == pytest.approx(0.03, 1e-3)


def test_bad_shifts_are_named():
    with pytest.raises(ValueError, match="not finite at t = 2"):
        dl.Shift.of_spot(lambda t: np.where(t > 1, np.nan, 0)).spot([1, 2])
    with pytest.raises(ValueError, match="function of time"):
        dl.Shift.of_forward(0.01)
    with pytest.raises(ValueError, match="one of 'parallel'"):
        shifts.named("wobble", 0.01, CURVE, 7)
    with pytest.raises(ValueError, match="later than start"):
        shifts.one_period(0.01, 2, 1)
