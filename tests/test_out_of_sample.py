"""The book's recorded tables are what its command computes, and bear out what is said of them."""

import out_of_sample
import pytest

MISS = out_of_sample.recorded("tab-recorded-in-full").astype(float)


@pytest.mark.parametrize("history", ["US", "Fed", "Japan"])
def test_the_recorded_tables_are_recomputed(history, request):
    if history == "US":
        market = out_of_sample.built_in()
    elif history == "Fed":
        folder = request.getfixturevalue("shared_data")
        market = out_of_sample.fed(folder / "fed-zero-yields-month-end.csv")
    else:
        market = out_of_sample.japan(request.getfixturevalue("shared_data") / "jgbcme_all.csv")
    for label, computed in out_of_sample.column(market).items():
        assert out_of_sample.recorded(label)[history].to_dict() == computed.to_dict()


def beats(trial, first, second):
    """The histories in which the first strategy missed by less."""
    return set(MISS.columns[MISS.loc[trial, first] < MISS.loc[trial, second]])


def test_the_advice_held_where_it_says_that_it_did():
    everywhere = set(MISS.columns)
    for years in ("3 years", "5 years", "10 years"):
        assert beats(years, "bullet", "maturity") == beats(years, "bullet", "barbell") == everywhere
        for keeper in ("rebalance", "band"):
            assert beats(f"{years}, stress", keeper, "bullet") == everywhere
        assert beats(years, "rebalance", "bullet") == everywhere - {"US" * (years != "3 years")}
    assert beats("10 years", "four durations", "bullet") == everywhere
    assert beats("stream", "bullet", "spread") == everywhere
    assert beats("one trade", "bullet", "maturity") == everywhere
    assert beats("5 years, stress", "band", "rebalance") == {"Japan"}
    deficits = out_of_sample.recorded("tab-recorded-pension").map(lambda x: float(x.rstrip("%")))
    assert deficits["US"].max() == 6.4
    assert (deficits[["Fed", "Japan"]].round() == 4).all(axis=None)
    assert (deficits.loc["STRIPS"] - deficits.loc["bonds"]).abs().max() < 0.3
