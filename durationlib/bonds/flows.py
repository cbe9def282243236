"""Every payment that the buyers will receive, as a sparse matrix on one clock."""

import numpy as np
from scipy import sparse

from durationlib.bonds.accrual import Accrual
from durationlib.bonds.quotes import FACE
from durationlib.bonds.schedule import Schedule
from durationlib.bonds.terms import Terms
from durationlib.cashflows import DAYS_PER_YEAR, CashFlows


def cash_flows(terms: Terms, accrual: Accrual, settlement: int) -> CashFlows:
    row = np.repeat(np.arange(accrual.n.size), accrual.n)
    ends = np.cumsum(accrual.n)
    periods_back = ends[row] - 1 - np.arange(row.size)
    days = Schedule._make(rule[row] for rule in terms.schedule).date(periods_back) - settlement

    amount = (FACE * terms.coupon / terms.frequency)[row]
    amount[ends - accrual.n] *= accrual.next_amount
    amount[ends - 1] += FACE
    paid = amount > 0
    row, days, amount = row[paid], days[paid], amount[paid]

    # Days are small whole numbers, so counting them gives the columns with no sort.
    is_payday = np.bincount(days) > 0
    column = np.cumsum(is_payday)[days] - 1
    times = np.flatnonzero(is_payday) / DAYS_PER_YEAR
    return CashFlows(times, sparse.csr_array((amount, (row, column))), terms.names, face=FACE)
