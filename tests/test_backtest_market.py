"""Bills, STRIPS, rolling cash, and costs that depend on maturity."""

import numpy as np
import pytest

import durationlib as dl
from durationlib import evidence, immunize

HISTORY, MARKET = dl.treasury_history(), evidence.treasury_market()


def holding(prefix):
    def strategy(flows, curve, years_left):
        chosen = np.flatnonzero(flows.names.str.startswith(prefix))[-1]
        return 1.0 * (np.arange(len(flows)) == chosen)

    return strategy


def test_a_fund_in_cash_earns_each_months_own_rate():
    run = dl.backtest(holding("1m bill"), HISTORY, 3, "1979-01", **MARKET)
    months = HISTORY.between("1979-01", "1981-12").dates
    growth = np.prod([1 / HISTORY.curve(month).discount(1 / 12) for month in months])
    start = HISTORY.curve("1979-01").discount(3)
    assert run.windows["surplus"].item() == pytest.approx(start * growth - 1, abs=1e-12)


def test_a_strip_on_the_day_never_misses():
    options = evidence.treasury_market(zeros=[0.5, 7]) | {"seasoned": False}
    run = dl.backtest(immunize.min_m_square, HISTORY, 7, ["1979-01", "2005-06"], **options)
    np.testing.assert_allclose(run.ledger["surplus"], 0, atol=1e-12)
    assert run.holdings["bond"].str.contains("7y zero").any()


def test_a_tenor_is_offered_from_its_first_issue():
    held = dl.backtest(immunize.duration_vector, HISTORY, 5, "1975-01", **MARKET).holdings
    thirties = held[held["bond"].str.startswith("30y")]
    assert thirties["date"].min().year == 1978 and thirties["bond"].min() == "30y of 1978-01"


def test_long_bonds_cost_more_to_trade_and_the_strategy_is_told():
    seen = []

    def long_bond(flows, curve, years_left, cost):
        seen.append((flows.maturities, cost))
        return holding("20y")(flows, curve, years_left)

    for strategy, rate in [(long_bond, 0.003), (holding("10y"), 0.001)]:
        ledger = dl.backtest(strategy, HISTORY, 2, "1990-01", cost=0.001, **MARKET).ledger
        np.testing.assert_allclose(ledger["cost"], rate * ledger["traded"])
        np.testing.assert_allclose(ledger["assets"], ledger.eval("bonds + cash - cost"))
    for maturities, costs in seen:
        np.testing.assert_allclose(costs, np.where(maturities > 10, 0.003, 0.001))


def test_cash_stays_on_offer_when_no_bond_is_near():
    options = evidence.treasury_market(without_near=1)
    run = dl.backtest(immunize.min_m_square, HISTORY, 3, "1990-01", **options)
    assert not run.ledger["infeasible"].any()
    assert sorted(run.holdings["years_left"][-2:]) == pytest.approx([1 / 12, 3])


def test_the_band_trades_only_when_it_is_left():
    zeros, flat = dl.CashFlows.zeros([6, 7, 8]), dl.FlatCurve(0.05)
    assert evidence.band(zeros, flat, 7, [0.6, 0, 0.4]).tolist() == [0.6, 0, 0.4]
    assert evidence.band(zeros, flat, 7, [0.7, 0, 0.3]).weights["7y zero"] == pytest.approx(1)


def test_the_costs_are_the_half_spreads_of_the_real_list(shared_data):
    with pytest.warns(dl.files.SetAsideWarning):
        table = dl.read_bonds(shared_data / "securityprice-2023-01-03.csv")
    bonds = table[table["coupon"] > 0]
    half_spreads = bonds.eval("(ask - bid) / (ask + bid)")
    short, long = half_spreads.groupby(bonds["maturity"] > "2033-01-03").median()
    assert round(short, 4) == evidence.TREASURY_COST
    assert round(long, 4) == pytest.approx(MARKET["frictions"].long_cost * evidence.TREASURY_COST)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"zeros": [0.1]}, "whole number of months"),
        ({"first_issued": {15: "1980"}}, "tenors that are issued"),
        ({"first_issued": {20: "soon"}}, "a month like"),
    ],
)
def test_a_bad_market_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        dl.backtest(
            immunize.min_m_square, HISTORY, start="1980-01", frictions=dl.Frictions(**options)
        )
