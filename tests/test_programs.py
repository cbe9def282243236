"""Each optimizer's program, stated again in CVXPY from its docstring, has the same optimum."""

import cvxpy as cp
import numpy as np
import pytest
from cases import treasuries
from numpy.polynomial import Legendre
from recording import recorded

import durationlib as dl
from durationlib import immunize

ONE, STREAM = dl.CashFlows([7], [1e6]), dl.CashFlows.annuity(1e5, 12, deferred=2)
BOTH = pytest.mark.parametrize("owed", [ONE, STREAM], ids=["one", "stream"])
HUMP = dl.shifts.parallel(0.01) + dl.shifts.curvature(0.01)


@pytest.fixture(params=["tidy", "real"])
def market(request):
    if request.param == "real":
        return treasuries(request.getfixturevalue("shared_data"))
    years = [1, 2, 3, 5, 6, 8, 10, 15, 20, 30]
    coupons = [0, 0.02, 0.06, 0.03, 0, 0.05, 0.04, 0, 0.07, 0.01]
    return dl.CashFlows.bonds(years, coupons), dl.ZeroCurve([1, 10, 30], [0.03, 0.045, 0.04])


class Fund:
    """The shares p, and the weights w that they and the liability put on each date t."""

    def __init__(self, market, owed):
        flows, curve = market
        self.t = np.union1d(flows.times, owed.times)
        paid = np.zeros((len(flows) + 1, self.t.size))
        paid[:-1, np.searchsorted(self.t, flows.times)] = flows.amounts
        paid[-1, np.searchsorted(self.t, owed.times)] = owed.amounts
        values = paid * curve.discount(self.t)
        weights = values / values.sum(axis=1, keepdims=True)
        self.w, self.w_owed = weights[:-1], weights[-1]
        self.p, self.q = cp.Variable(len(flows)), self.w_owed @ self.t

    def excess(self, f):
        """The assets' mean of each row of f, less the liability's."""
        return (f @ self.w.T) @ self.p - f @ self.w_owed

    def least(self, objective, *constraints):
        return least(objective, cp.sum(self.p) == 1, *constraints)

    def area(self):
        """Between the two sides' shares of value paid so far."""
        return np.diff(self.t) @ cp.abs(self.excess(1.0 * (self.t <= self.t[:-1, None])))

    def worst_loss(self, end, terms=10):
        """W, and the constraint that defines it, in Legendre's polynomials on the same dates."""
        basis = [Legendre.basis(k, [0, end]) for k in range(terms)]
        dates = end / 2 * (1 + np.cos(np.linspace(0, np.pi, 10 * (terms - 1) + 1)))
        x = cp.Variable(dates.size)
        losses = np.array([g.integ(lbnd=0)(self.t) for g in basis])
        return cp.norm1(x), self.excess(losses) == np.array([g(dates) for g in basis]) @ x


def least(objective, *constraints):
    problem = cp.Problem(cp.Minimize(objective), constraints)
    problem.solve(cp.CLARABEL)
    assert problem.status == "optimal"
    return pytest.approx(problem.value, rel=1e-5, abs=1e-7)


@BOTH
@pytest.mark.parametrize(("order", "long_only", "cap"), [(1, True, 0.2), (3, False, None)])
def test_duration_vector(market, owed, order, long_only, cap):
    fund = Fund(market, owed)
    matched = [fund.excess((fund.t / 10) ** m) == 0 for m in range(1, order + 1)]
    bounds = [fund.p >= 0, fund.p <= cap] if long_only else []
    hedge = immunize.duration_vector(*market, owed, order, long_only, cap)
    assert hedge.objective == fund.least(cp.sum_squares(fund.p), *matched, *bounds)


@BOTH
def test_key_rates(market, owed):
    fund, keys = Fund(market, owed), [2, 5, 10, 30]
    tents = np.array([np.interp(fund.t, keys, peak) for peak in np.eye(4)])
    best = fund.least(cp.sum_squares(fund.p), fund.excess(fund.t * tents) == 0)
    assert immunize.key_rates(*market, owed, keys).objective == best


@BOTH
def test_match_shapes(market, owed):
    fund, shapes = Fund(market, owed), [HUMP, dl.shifts.short_end(0.01)]
    matched = [fund.excess(100 * fund.t * a.spot(fund.t)) == 0 for a in shapes]
    best = fund.least(cp.sum_squares(fund.p), *matched)
    assert immunize.match_shapes(*market, owed, shapes).objective == best


@pytest.mark.parametrize(
    ("owed", "cap"), [(ONE, None), (ONE, 0.3), (dl.CashFlows([2, 5, 11], [3, 1, 2]), None)]
)
def test_min_m_square(market, owed, cap):
    fund = Fund(market, owed)
    # Before the first due date and after the last, matched duration is enough.
    u = fund.t[(fund.t >= owed.times[0]) & (fund.t <= owed.times[-1]), None]
    surrounds = fund.excess(np.abs(fund.t - u)) >= 0
    conditions = [fund.excess(fund.t) == 0, fund.p >= 0, fund.p <= (cap or 1)]
    conditions += [] if owed is ONE else [surrounds]
    best = fund.least(fund.excess((fund.t - fund.q) ** 2) / 2, *conditions)
    assert immunize.min_m_square(*market, owed, max_weight=cap).objective == best


@pytest.mark.parametrize("cap", [0.15, None])
def test_min_m_square_with_short_sales(market, cap):
    fund = Fund(market, ONE)
    m_square = fund.excess((fund.t - 7) ** 2)
    conditions = [fund.excess(fund.t) == 0, m_square >= 0, cp.abs(fund.p) <= (cap or 100)]
    hedge = immunize.min_m_square(*market, ONE, long_only=False, max_weight=cap)
    assert hedge.objective == fund.least(m_square / 2, *conditions)


@pytest.mark.parametrize(("q", "preference"), [(7, 1), (7, 0.3), (26, 1)])
def test_min_deviation(market, q, preference):
    fund = Fund(market, dl.CashFlows([q], [1]))
    costs = 5 + 5 * np.cos(np.arange(fund.p.size))
    h = fund.excess((fund.t - q) ** 2) / 2 + cp.abs(fund.excess(fund.t))
    best = fund.least((1 - preference) * costs @ fund.p + preference * h, fund.p >= 0)
    assert immunize.min_deviation(*market, q, costs, preference).objective == best


@BOTH
def test_min_m_absolute(market, owed):
    fund = Fund(market, owed)
    best = fund.least(fund.area(), fund.p >= 0)
    assert immunize.min_m_absolute(*market, owed).objective == best


def most_convex(market, owed):
    fund = Fund(market, owed)
    x = fund.t * HUMP.spot(fund.t) / HUMP.spot(fund.q)
    return fund.least(-(fund.w @ x**2 / 2) @ fund.p, fund.excess(x) == 0, fund.p >= 0)


@BOTH
def test_max_convexity(market, owed):
    assert -immunize.max_convexity(*market, owed, HUMP).objective == most_convex(market, owed)


def test_barbell(market):
    flows, curve = market
    zeros = dl.CashFlows.zeros(np.unique(flows.maturities)), curve
    assert -immunize.barbell(*zeros, ONE, HUMP).objective == most_convex(zeros, ONE)


def test_the_nearest_single_bonds(market):
    fund = Fund(market, ONE)
    for solve, years in [
        (immunize.match_maturity, market[0].maturities),
        (immunize.nearest_duration, fund.w @ fund.t),
    ]:
        assert solve(*market, ONE).objective == fund.least(np.abs(years - 7) @ fund.p, fund.p >= 0)


@BOTH
@pytest.mark.parametrize("rate", [0, 0.02])
@pytest.mark.parametrize("cash", [False, True])
def test_match_cash_flows(market, owed, rate, cash):
    flows, curve = market
    prices = dl.present_value(flows, curve).to_numpy() * (1 + np.cos(np.arange(len(flows))) / 100)
    x, due = cp.Variable(len(flows), nonneg=True), owed.times[:, None]

    def grown(times):
        return (times <= due) * np.exp(rate * (due - times))

    aside = cash * cp.Variable(nonneg=True)
    in_hand = grown(flows.times) @ flows.amounts.T @ x + aside * np.exp(rate * owed.times)
    covered = in_hand >= grown(owed.times) @ owed.amounts / 1e6
    hedge = immunize.match_cash_flows(flows, curve, owed, rate, prices, cash)
    assert hedge.objective / 1e6 == least(prices @ x + aside, covered)


@BOTH
@pytest.mark.parametrize(("cap", "match"), [(1, True), (1, False), (1.5, True)])
def test_robust(market, owed, cap, match):
    hedge, (flows, curve) = immunize.robust(*market, owed, cap, match_duration=match), market
    end = max(hedge.cash_flows.maturities[0], owed.times[-1])
    fund = Fund((flows[flows.maturities <= end], curve), owed)
    loss, bets = fund.worst_loss(end)
    within_cap = fund.p >= 0 if cap == 1 else cp.norm1(fund.p) <= cap
    conditions = [bets, within_cap, *[fund.excess(fund.t) == 0] * match]
    best = fund.least(loss + 1e-4 * cp.sum(cp.neg(fund.p)), *conditions)
    assert hedge.objective + 1e-4 * (hedge.leverage - 1) / 2 == best


@BOTH
@pytest.mark.parametrize("order", [0, 2])
def test_robust_least_squares(market, owed, order):
    flows, curve = market
    few = flows[np.argsort(flows.maturities)[len(flows) // 3 :: len(flows) // 7][:5]], curve
    fund = Fund(few, owed)
    paid = fund.w.any(axis=0) | (fund.w_owed > 0)
    t = fund.t[paid]
    # The opponent's best reply to a mismatch is its projection on the polynomials.
    basis, _ = np.linalg.qr(np.polynomial.legendre.legvander(2 * t / t[-1] - 1, 9))
    mismatch = fund.excess(np.diag(fund.t)[paid])
    matched = [fund.excess((fund.t / 10) ** m) == 0 for m in range(1, order + 1)]
    best = fund.least(np.sqrt(t.size) * cp.norm(basis.T @ mismatch), *matched)
    with recorded(immunize.LeverageWarning) as told:
        hedge = immunize.robust_least_squares(*few, owed, order)
    assert hedge.objective == best and bool(told) == (hedge.leverage > 10)


@BOTH
def test_rebalance(market, owed):
    fund = Fund(market, owed)
    held = np.cos(np.arange(fund.p.size)).clip(0) * 3 / fund.p.size
    area, gap = fund.area(), cp.abs(fund.excess(fund.t))
    fund.p.value = held / held.sum()
    no_less_safe, fresh = area <= area.value, immunize.robust(*market, owed).any_shape_loss
    in_bp = 50 * gap + 100 * cp.pos(area - fresh - 0.25) + 10 * cp.norm1(fund.p - held)
    hedge = immunize.rebalance(*market, owed, held, cost=0.001)
    assert 1e4 * hedge.objective == fund.least(in_bp, gap <= 0.25, no_less_safe, fund.p >= 0)
