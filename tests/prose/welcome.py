import durationlib as dl
from durationlib.explore import quoted


def check_the_prose():
    quoted(-outcome(dl.CashFlows.bonds(7, 0.05), -0.02), "1.9%")
    quoted(dl.duration(dl.CashFlows.bonds(8.5, 0.05), flat), "7.0")
    assert abs(outcome(dl.CashFlows.bonds(7, 0), 0.02)) < 1e-14
    quoted(dl.duration(dl.CashFlows.bonds(8.5, 0.1), flat), "6.3")
    quoted(-twisted, "1.25%")
