"""One bond at a time, with a listed schedule and a sum over payments: the tests' yardstick."""

import calendar
import random
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise

import pandas as pd

from durationlib.bonds import Bonds

DAY_COUNTS = ("ACT/ACT", "30/360", "30/360 ISDA", "30E/360")


def month_length(day):
    return calendar.monthrange(day.year, day.month)[1]


def days_360(start, end, day_count):
    first, last = start.day, end.day
    if day_count == "30/360" and start.month == 2 and first == month_length(start):
        first = 30
        if end.month == 2 and last == month_length(end):
            last = 30
    if last == 31 and (first >= 30 or day_count == "30E/360"):
        last = 30
    return 360 * (end.year - start.year) + 30 * (end.month - start.month) + last - min(first, 30)


@dataclass(frozen=True)
class PlainBond:
    settlement: date
    maturity: date
    coupon: float
    frequency: int
    day_count: str
    issue: date | None = None
    first_coupon: date | None = None
    ex_dividend_days: int = 0

    def regular_dates(self, since):
        """From the last one on or before `since`, to maturity."""
        day = 31 if self.maturity.day == month_length(self.maturity) else self.maturity.day
        found = [self.maturity]
        while found[-1] > since:
            year, month = divmod(
                found[-1].year * 12 + found[-1].month - 1 - 12 // self.frequency, 12
            )
            first = date(year, month + 1, 1)
            found.append(first.replace(day=min(day, month_length(first))))
        return found[::-1]

    def periods(self, start, end):
        if self.day_count != "ACT/ACT":
            return days_360(start, end, self.day_count) * self.frequency / 360
        return sum(
            (min(end, b) - max(start, a)) / (b - a)
            for a, b in pairwise(self.regular_dates(start))
            if a < end
        )

    @cached_property
    def holding(self):
        """Accrued interest, each payment as (date, periods away, amount), and dates skipped."""
        start, *ahead = self.regular_dates(self.settlement)
        paydays = [day for day in ahead if day >= (self.first_coupon or day)]
        share = 1
        if self.first_coupon == paydays[0] and [self.issue, paydays] != [start, ahead]:
            start, share = self.issue, self.periods(self.issue, paydays[0])
        accrued = self.periods(start, self.settlement)
        wait = share - accrued if len(paydays) > 1 else max(share - accrued, 0)
        if (paydays[0] - self.settlement).days <= self.ex_dividend_days:
            share, accrued = 0, -self.periods(self.settlement, paydays[0])
        coupon = 100 * self.coupon / self.frequency
        payments = [
            (day, wait + k, coupon * (1 if k else share) + 100 * (day == self.maturity))
            for k, day in enumerate(paydays)
        ]
        return coupon * accrued, payments, len(ahead) - len(paydays)

    def risk(self, ytm, convention):
        accrued, payments, skipped = self.holding
        simple = 0
        if convention == "treasury" or (convention == "street" and len(payments) + skipped == 1):
            simple = max(payments[0][1] - skipped, 0)
        m, i = self.frequency, ytm / self.frequency
        price = mean = slope = curvature = 0
        for _, time, amount in payments:
            value = amount / (1 + simple * i) * (1 + i) ** (simple - time)
            # The first two derivatives of minus the log of this payment's discount factor.
            one = simple / (1 + simple * i) + (time - simple) / (1 + i)
            two = -((simple / (1 + simple * i)) ** 2) - (time - simple) / (1 + i) ** 2
            price += value
            mean += value * time / m
            slope += value * one / m
            curvature += value * (one**2 - two) / m**2
        return {
            "clean_price": price - accrued,
            "accrued": accrued,
            "dirty_price": price,
            "ytm": ytm,
            "macaulay": mean / price,
            "modified": slope / price,
            "convexity": curvature / price,
            "dv01": slope / 10_000,
        }


def random_bonds(count, seed):
    """Every kind, with far more than its share of month ends, short lives and first periods."""
    rng = random.Random(seed)

    def near_month_end(day):
        return day.replace(day=month_length(day) - rng.choice([0, 0, 1, 2, 3]))

    bonds = []
    while len(bonds) < count:
        settlement = date(1995, 1, 1) + timedelta(rng.randrange(15_000))
        settlement = near_month_end(settlement) if rng.random() < 0.3 else settlement
        maturity = settlement + timedelta(rng.randint(1, rng.choice([20, 400, 3000, 11_000])))
        bond = PlainBond(
            settlement,
            near_month_end(maturity) if rng.random() < 0.3 else maturity,
            coupon=0.0 if rng.random() < 0.1 else rng.uniform(0, 0.15),
            frequency=rng.choice([1, 2, 4, 12]),
            day_count=rng.choice(DAY_COUNTS),
            ex_dividend_days=rng.choice([0, 0, 7, 25]),
        )
        if bond.maturity <= settlement:
            continue
        if rng.random() < 0.4:
            issue = settlement - timedelta(rng.randrange(400 // bond.frequency))
            first = rng.choice(bond.regular_dates(issue)[1 : rng.choice([2, 3, 3, 4])])
            bond = replace(bond, issue=issue, first_coupon=first)
        bonds.append(bond)
    return bonds


def together(bonds, **terms):
    """The same bonds as one `Bonds`, and their settlement dates."""
    table = pd.DataFrame({x.name: [getattr(b, x.name) for b in bonds] for x in fields(PlainBond)})
    return Bonds.from_frame(table, **terms), table.settlement
