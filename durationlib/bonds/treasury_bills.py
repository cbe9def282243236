"""US Treasury bills, which are quoted by a discount rate."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from durationlib._checks import Dates
from durationlib.bonds import dates, inputs

LONGEST_BILL = 366  # days


def bills(
    maturity: Dates,
    settlement: Dates,
    discount_rate: ArrayLike | None = None,
    price: ArrayLike | None = None,
) -> pd.DataFrame:
    """Each bill's ``days`` to run, ``price`` per 100, ``discount_rate`` and ``investment_rate``.

    Give either `discount_rate`, a decimal on 360 days, or `price`. The investment rate is the
    yield on the money paid, in a year of 365 days (366 if the next twelve months have a leap day).
    It is simple interest up to half a year, and compounds once for longer bills. Each argument is
    one value, or one for each bill. Source: 31 CFR 356, appendix B.

    >>> bills("1991-06-06", "1990-06-07", discount_rate=0.0765).round(5)
       days   price  discount_rate  investment_rate
    0   364  92.265         0.0765          0.08237
    """
    if (discount_rate is None) == (price is None):
        raise ValueError("Give exactly one of discount_rate (a decimal) and price (per 100).")
    quoted = "price" if discount_rate is None else "discount_rate"
    given: dict[str, object] = {"maturity": maturity, "settlement": settlement}
    given[quoted] = price if discount_rate is None else discount_rate
    columns = {name: inputs.column(name, values) for name, values in given.items()}
    names = pd.RangeIndex(inputs.common_length(**{name: len(x) for name, x in columns.items()}))
    end, start, quote = np.broadcast_arrays(
        inputs.days("maturity", columns["maturity"], names),
        inputs.days("settlement", columns["settlement"], names),
        inputs.numbers(quoted, columns[quoted], names),
    )
    days = end - start
    inputs.require(
        (days > 0) & (days <= LONGEST_BILL),
        names,
        lambda k: f"it has {days[k]} days to run, and a bill has 1 to 366. Check both dates.",
    )
    prices = quote if quoted == "price" else 100 * (1 - quote * days / 360)
    discounts = (1 - prices / 100) * 360 / days
    inputs.require(
        (np.abs(discounts) < 0.5) & (prices > 0),
        names,
        lambda k: f"{quoted} is {quote[k]:g}. Give a price per 100, or a decimal: 0.042 for 4.2%.",
    )
    month, day = dates.split(start)
    years, gain = days / (dates.join(month + 12, day) - start), 100 / prices - 1
    # The root of (1 + i/2) (1 + i (years - 1/2)) = 1 + gain, in a form that is simple interest too.
    bend = np.maximum(years / 2 - 0.25, 0)
    rates = 2 * gain / (years + np.sqrt(years**2 + 4 * bend * gain))
    return pd.DataFrame(
        {"days": days, "price": prices, "discount_rate": discounts, "investment_rate": rates}
    )
