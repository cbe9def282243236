"""Every payment that the buyers will receive, as a sparse matrix on one clock."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from durationlib._checks import Floats
from durationlib._limits import MOST_POINTS, MOST_YEARS
from durationlib.bonds.accrual import Accrual
from durationlib.bonds.dates import Ints, iso
from durationlib.bonds.day_counts import YEAR_DAYS, is_uneven
from durationlib.bonds.inputs import require
from durationlib.bonds.schedule import Schedule
from durationlib.bonds.terms import Terms
from durationlib.cashflows import DAYS_PER_YEAR, CashFlows

FACE = 100


def _check_size(terms: Terms, accrual: Accrual, settlement: Ints | int) -> None:
    require(
        terms.maturity - settlement <= MOST_YEARS * DAYS_PER_YEAR,
        terms.names,
        lambda k: (
            f"maturity {iso(terms.maturity[k])} is too far away: the limit is {MOST_YEARS:,} years "
            "after settlement. Correct the date, or leave the bond out if it is perpetual."
        ),
    )
    if (count := accrual.n.sum()) > MOST_POINTS:
        raise ValueError(
            f"These bonds have {count:,} coupon dates, and the limit is {MOST_POINTS:,}. "
            "Check the maturities, or take fewer bonds at a time."
        )


def listed(terms: Terms, accrual: Accrual, settlement: Ints | int) -> tuple[Ints, Ints, Floats]:
    """For each payment: its bond, its days after settlement, and its amount."""
    _check_size(terms, accrual, settlement)
    row = np.repeat(np.arange(accrual.n.size), accrual.n)
    ends = np.cumsum(accrual.n)
    periods_back = ends[row] - 1 - np.arange(row.size)
    paydays = Schedule._make(rule[row] for rule in terms.schedule).date(periods_back)
    days = paydays - np.broadcast_to(settlement, accrual.n.shape)[row]

    regular = FACE * terms.coupon / terms.frequency
    amount = regular[row]
    if (uneven := is_uneven(terms.day_count)).any():
        daily = FACE * terms.coupon / np.maximum(YEAR_DAYS[terms.day_count], 1)
        amount = np.where(uneven[row], daily[row] * np.diff(paydays, prepend=0), amount)
    amount[ends - accrual.n] = regular * accrual.next_amount
    amount[ends - 1] += FACE
    paid = amount > 0
    return row[paid], days[paid], amount[paid]


def cash_flows(terms: Terms, accrual: Accrual, settlement: int) -> CashFlows:
    row, days, amount = listed(terms, accrual, settlement)
    # Days are small whole numbers, so counting them gives the columns with no sort.
    is_payday = np.bincount(days) > 0
    column = np.cumsum(is_payday)[days] - 1
    times = np.flatnonzero(is_payday) / DAYS_PER_YEAR
    return CashFlows(times, sparse.csr_array((amount, (row, column))), terms.names, face=FACE)
