"""An older address of :class:`Order` and its parts. Use :meth:`Portfolio.order`."""

from __future__ import annotations

from durationlib._checks import Floats
from durationlib.immunize._messages.warnings import OrderWarning
from durationlib.immunize._orders.order import EXCESS_ALLOWED, MISS_ALLOWED, Order, as_html
from durationlib.immunize._orders.placing import Requirements, place_order
from durationlib.immunize._orders.terms import TradingTerms as Desk

__all__ = ["EXCESS_ALLOWED", "MISS_ALLOWED", "Desk", "Order", "OrderWarning", "as_html", "place"]


def place(
    ideal: Floats,
    brief: Requirements,
    desk: Desk,
    lot: float | None,
    max_positions: int | None,
    time_limit: float,
) -> Order:
    return place_order(
        ideal, brief, desk, lot=lot, max_positions=max_positions, time_limit=time_limit
    )
