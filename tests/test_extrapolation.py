import warnings

import mpmath
import numpy as np
import pytest

import durationlib as dl

YEARS = np.arange(1, 21)
# The example of EIOPA's Smith-Wilson tool, as lifelib transcribes it: yearly zero rates.
EIOPA = np.fromstring(
    """0.0131074591432979 0.0222629098372424 0.0273403667327403 0.0317884414257146
    0.0327205345299401 0.0332867589595655 0.0336112121443886 0.0341947663149128 0.0345165922380981
    0.0346854377006694 0.0357173340791270 0.0368501673784445 0.0376263620230677 0.0385237084707761
    0.0395043823351044 0.0401574909803133 0.0405715278625131 0.0415574765441695 0.0415582458410996
    0.0425511326946310""",
    sep=" ",
)
CURVE = dl.ZeroCurve(YEARS, EIOPA, compounding=1)
CHOICES = [("flat_zero", {}), ("flat_forward", {}), ("smith_wilson", {"ultimate": 0.042})]


def test_the_default_speed_is_the_regulators():
    curve = dl.SmithWilsonCurve(YEARS, EIOPA, 0.042, compounding=1)
    assert curve.speed == pytest.approx(0.142068, abs=1e-6)
    np.testing.assert_allclose(curve.zero(YEARS, compounding=1), EIOPA, atol=1e-13)


@mpmath.workdps(40)
def test_smith_wilson_against_its_definition_in_high_precision():
    speed, omega = mpmath.mpf("0.1"), mpmath.log(1.042)

    def wilson(t, u):
        low, high = sorted([t, u])
        bracket = speed * low - mpmath.exp(-speed * high) * mpmath.sinh(speed * low)
        return mpmath.exp(-omega * (t + u)) * bracket

    knots = YEARS.tolist()
    gaps = [mpmath.mpf(1 + EIOPA[u - 1]) ** -u - mpmath.exp(-omega * u) for u in knots]
    zeta = mpmath.lu_solve(mpmath.matrix([[wilson(t, u) for u in knots] for t in knots]), gaps)
    whole = dl.SmithWilsonCurve(YEARS, EIOPA, 0.042, 0.1, compounding=1)
    tail = dl.extrapolate(CURVE, "smith_wilson", ultimate=0.042, speed=0.1)
    for t in (0.3, 7.5, 20, 21, 45, 150):
        exact = mpmath.exp(-omega * t) + sum(zeta[u - 1] * wilson(t, u) for u in knots)
        assert whole.discount(t) == pytest.approx(float(exact), rel=1e-10)
        assert tail.discount(t) == pytest.approx(float(exact) if t > 20 else CURVE.discount(t))


@pytest.mark.parametrize(("method", "options"), CHOICES)
@pytest.mark.parametrize("start", [None, 12.5, 0.5])
def test_a_tail_joins_the_curve_and_its_forwards_fit_its_prices(method, options, start):
    curve, end = dl.extrapolate(CURVE, method, start, **options), start or 20
    before, after = np.linspace(0, end, 9), end + np.array([0.1, 3, 50])
    np.testing.assert_array_equal(curve.zero(before), CURVE.zero(before))
    assert curve.zero(end + 1e-9) == pytest.approx(CURVE.zero(end), abs=1e-9)
    slopes = np.log(curve.discount(after - 1e-4) / curve.discount(after + 1e-4)) / 2e-4
    np.testing.assert_allclose(curve.forward(after), slopes, atol=1e-8)
    assert curve.bumped(0.01).zero(40, 1) == pytest.approx(curve.zero(40, 1) + 0.01)


def test_the_flat_rules():
    assert dl.extrapolate(CURVE, "flat_zero").zero(70, 1) == pytest.approx(EIOPA[-1])
    last_year = (1 + EIOPA[-1]) ** 20 / (1 + EIOPA[-2]) ** 19 - 1
    assert dl.extrapolate(CURVE, "flat_forward").forward(70, 1) == pytest.approx(last_year)


LONG, ZEROS = dl.CashFlows([5, 40], [1, 1]), dl.CashFlows.zeros([2, 20])
USES = [
    lambda curve: curve.zero(40),
    lambda curve: curve.forward(40),
    lambda curve: curve.forward_between(1, 40),
    lambda curve: curve.par(40),
    lambda curve: dl.present_value(LONG, curve.bumped(0.01)),
    lambda curve: dl.duration(LONG, curve.shifted(dl.shifts.slope(0.001))),
    lambda curve: dl.dv01(LONG, curve),
    lambda curve: dl.horizon_value(ZEROS, curve, 40),
    lambda curve: dl.immunize.duration_vector(ZEROS, curve, 40),
    lambda curve: dl.immunize.match_cash_flows(ZEROS, curve, LONG),
]


@pytest.mark.parametrize("use", USES)
def test_nothing_extrapolates_in_silence_until_a_rule_is_chosen(use):
    with pytest.warns(dl.ExtrapolationWarning, match="ends at 20 years") as caught:
        use(CURVE)
    assert {warning.filename for warning in caught} == {__file__}
    with warnings.catch_warnings(action="error"):
        for method, options in [*CHOICES, ("as_built", {})]:
            use(dl.extrapolate(CURVE, method, **options))
    assert CURVE.extrapolation is None


@pytest.mark.filterwarnings("error")
def test_a_late_date_with_no_payment_is_no_extrapolation():
    short = dl.CashFlows.zeros([2, 40])[0]
    assert dl.duration(short, CURVE) == pytest.approx(2)
    assert dl.dv01(short, CURVE) == pytest.approx(2e-4 * (1 + EIOPA[1]) ** -3)
    assert dl.horizon_value(short, CURVE, 2) == pytest.approx(1)


@pytest.mark.filterwarnings("error")
def test_a_history_keeps_its_rule_and_leaves_the_original_alone():
    history = dl.treasury_history()
    before = history.curve("1981-09")
    longer = history.extrapolated("smith_wilson", ultimate=0.04).between("1980").monthly()
    assert longer.curve("1981-09").forward(70, 1) == pytest.approx(0.04, abs=1.1e-4)
    assert history.curve("1981-09") is before


@pytest.mark.parametrize(
    ("curve", "arguments", "message"),
    [
        (CURVE, ["linear"], "method must be one of"),
        (CURVE, ["smith_wilson"], "Give the ultimate"),
        (CURVE, ["smith_wilson", None, 3.3], "as a decimal"),
        (CURVE, ["smith_wilson", None, 0.0, 0.01], "turn negative"),
        (CURVE, ["flat_zero", None, 0.03], "belong to 'smith_wilson'"),
        (CURVE, ["flat_zero", 30], "within the curve's 20 years"),
        (CURVE, ["as_built", 10], "takes no start"),
        (dl.FlatCurve(0.03), ["flat_zero"], "no last tenor"),
        (dl.treasury_history(), ["flat_zero"], "history.extrapolated"),
    ],
)
def test_bad_choices_are_named(curve, arguments, message):
    with pytest.raises(ValueError, match=message):
        dl.extrapolate(curve, *arguments)


@pytest.mark.parametrize(("start", "since"), [(None, 20), (20, 10), (25, 20), (20.5, 10)])
def test_flat_forward_continues_the_last_stretch_of_data(start, since):
    curve = dl.ZeroCurve.from_par([1, 10, 20, 30], [0.047, 0.038, 0.041, 0.039])
    end = start or 30
    tail = np.log(curve.discount(since) / curve.discount(end)) / (end - since)
    for base in (curve, curve.bumped(0)):
        assert dl.extrapolate(base, "flat_forward", start).forward(45) == pytest.approx(tail)


def test_the_treasurys_tail_is_its_forward_rate_from_20_years_to_30(shared_data):
    curve = dl.read_curves(shared_data / "daily-treasury-rates-2023.csv").curve("2023-01-03")
    assert round(dl.extrapolate(curve, "flat_forward").forward(40), 4) == 0.0313
