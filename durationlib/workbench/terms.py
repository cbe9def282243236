"""The form's boxes for how to trade, and for what lies beyond the curve."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import ipywidgets

from durationlib._checks import require
from durationlib.curves import GRACE, Curve, ExtrapolationWarning
from durationlib.extrapolation import extrapolate

_RULES = {
    "not chosen": "as_built",
    "flat zero rate": "flat_zero",
    "flat forward rate": "flat_forward",
    "Smith-Wilson": "smith_wilson",
}
_MONEY = {
    "as much as is needed": None,
    "a budget; protect the funding ratio": "funding ratio",
    "a budget; protect the surplus": "surplus",
}


class Terms(ipywidgets.Box):
    """A `lot` of face, the `most` positions (0 for no limit on either), and a `cost` in bp.

    `money` says whether new money is limited to the `budget`, and what to protect if so.
    """

    def __init__(self, on_change: Callable[[Any], None]) -> None:
        style = {"style": {"description_width": "initial"}}
        typed = {**style, "continuous_update": False}
        self.lot = ipywidgets.FloatText(0, description="Lot of face (0: any)", **typed)
        self.most = ipywidgets.IntText(0, description="Most positions (0: any)", **typed)
        self.cost = ipywidgets.FloatText(0, description="Cost of a trade (bp)", **typed)
        self.rule = ipywidgets.Dropdown(options=_RULES, description="Past the last tenor", **style)
        self.ultimate = ipywidgets.FloatText(0, description="Ultimate rate (%)", **typed)
        self.money = ipywidgets.Dropdown(options=_MONEY, description="New money", **style)
        self.budget = ipywidgets.FloatText(0, description="Budget", **typed)
        boxes = [self.lot, self.most, self.cost, self.money, self.budget, self.rule, self.ultimate]
        for box in boxes:
            box.observe(on_change, "value")
        super().__init__(boxes, layout={"flex_flow": "row wrap"})

    def of_order(self) -> dict[str, Any]:
        lot, most, cost = self.lot.value, self.most.value, self.cost.value
        require(lot >= 0, "Lot of face", lot, "be 0 or more")
        require(most >= 0, "Most positions", most, "be 0 or more")
        require(0 <= cost <= 1000, "Cost of a trade", cost, "be from 0 to 1,000 basis points")
        options = {"lot": lot or None, "max_positions": most or None, "cost": cost / 1e4}
        self.budget.disabled = self.money.value is None
        limit = {"budget": self.budget.value, "protect": self.money.value}
        return options if self.budget.disabled else options | limit

    def extrapolated(self, curve: Curve, needed: float) -> Curve:
        rule, percent = self.rule.value, self.ultimate.value
        self.ultimate.disabled = rule != "smith_wilson"
        if rule == "smith_wilson":
            if not 0.25 <= percent <= 20:
                raise ValueError("Enter the ultimate forward rate in percent, from 0.25 to 20.")
            return extrapolate(curve, rule, ultimate=percent / 100)
        if rule == "as_built" and needed > curve.max_tenor + GRACE:
            warnings.warn(
                f"This curve's data ends at {curve.max_tenor:.3g} years, and payments run to "
                f"{needed:.3g}. Later rates are extrapolated. Choose how under “Past the last "
                "tenor”, and see how much the answer depends on it.",
                ExtrapolationWarning,
                stacklevel=1,
            )
        return extrapolate(curve, rule)

    def basis(self, curve: Curve) -> list[str]:
        chosen = self.rule.value != "as_built"
        return [f"Past {curve.max_tenor:.3g} years: {self.rule.label}."] * chosen
