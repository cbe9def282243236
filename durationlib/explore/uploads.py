"""From a reader's uploaded files to bonds, a curve and a liability."""

import ast
import warnings
from collections.abc import Callable
from typing import Any

import ipywidgets
import pandas as pd

from durationlib.bonds import Bonds
from durationlib.cashflows import CashFlows
from durationlib.curves import Curve
from durationlib.explore.hedge_report import sample_file
from durationlib.files import SetAsideWarning, read_bonds, read_cash_flows, read_curves, set_aside
from durationlib.fitting import fit_curve
from durationlib.measures import yield_to_maturity


class Upload(ipywidgets.Box):
    """A file, and a box for the options that its reader may ask for."""

    def __init__(self, label: str, on_change: Callable[[], None]) -> None:
        self.label = label
        self.file = ipywidgets.FileUpload(description=label, accept=".csv,.tsv,.txt,.xlsx")
        self.options = ipywidgets.Text(
            description="Options",
            placeholder="only if asked: dayfirst=True",
            continuous_update=False,
        )
        self._name, remove = ipywidgets.Label(), ipywidgets.Button(description="Remove")
        remove.layout.width = "7em"
        remove.on_click(lambda _: setattr(self.file, "value", ()))
        self._on_change = on_change
        self.file.observe(self._changed, "value")
        self.options.observe(self._changed, "value")
        super().__init__([self.file, remove, self.options, self._name])
        self.layout.flex_flow = "row wrap"

    def _changed(self, _: Any) -> None:
        self._name.value = self.file.value[0]["name"] if self.file.value else ""
        self._on_change()

    def read(self, reader: Callable[..., Any], *arguments: Any) -> Any:
        try:
            call: Any = ast.parse(f"f({self.options.value})", mode="eval").body
            options = {word.arg: ast.literal_eval(word.value) for word in call.keywords}
            if call.args:
                raise ValueError
        except (SyntaxError, ValueError, AttributeError):
            example = 'dayfirst=True, unit="percent"'
            raise ValueError(f"{self.label}: write the options like this: {example}") from None
        try:
            return reader(self.file.value[0], *arguments, **options)
        except (ValueError, TypeError) as error:  # a TypeError is an unknown option
            raise ValueError(f"{self.label}: {error}") from None


class Inputs:
    """What the uploads come to on a settlement date, with ``notes`` on how they were read."""

    def __init__(self, bonds: Upload, curve: Upload, owed: Upload, settlement: str) -> None:
        self.notes: list[str] = []
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            warnings.simplefilter("ignore", SetAsideWarning)
            self._read_bonds(bonds, settlement)
            self.curve = self._read_curve(curve, settlement)
            self.liability: CashFlows | None = None
            if owed.file.value:
                self.liability = owed.read(read_cash_flows, settlement)
        self.notes += [str(warning.message) for warning in caught]

    def _read_bonds(self, upload: Upload, settlement: str) -> None:
        if upload.file.value:
            table = upload.read(read_bonds)
        else:
            table = read_bonds(sample_file("bonds"))
            self.notes.append("These are the made-up sample bonds. Upload your own above.")
        self.notes += table.attrs["notes"]
        if "frequency" not in table:
            self.notes.append("The file gives no frequency: two coupons a year are assumed.")
        if "day_count" not in table:
            self.notes.append("The file gives no day count: ACT/ACT is assumed.")
        matured = table["maturity"] <= pd.Timestamp(settlement)
        gone = table.loc[matured, ["name"]].assign(reason="matured by the settlement date")
        self.left_out = pd.concat([set_aside(table)[["name", "reason"]], gone]).set_index("name")
        if matured.all():
            raise ValueError(f"Every bond has matured by {settlement}. Check the settlement date.")
        bonds, quotes = Bonds.from_frame(table[~matured]), table["clean_price"][~matured].to_numpy()
        self.flows = bonds.cash_flows(settlement)
        self.dirty_price = bonds.risk(settlement, clean_price=quotes)["dirty_price"]

    def _read_curve(self, upload: Upload, settlement: str) -> Curve:
        if upload.file.value:
            history = upload.read(read_curves)
            curve = history.curve(settlement)
            day = f" of {curve.date:%Y-%m-%d}" if curve.date else ""
            self.notes += [f"The curve is the file's {history.kind} rates{day}.", *history.notes]
        else:
            curve = fit_curve(self.flows, self.dirty_price)
            self.notes.append("The curve is a Svensson curve fitted to the bonds' prices.")
        gaps = yield_to_maturity(self.flows, self.dirty_price) - yield_to_maturity(
            self.flows, curve
        )
        self.notes.append(
            f"The {len(gaps)} yields lie a median of {gaps.abs().median() * 1e4:.1f} bp from "
            f"the curve; the furthest is {gaps.abs().idxmax()}, at {gaps.abs().max() * 1e4:.0f} bp."
        )
        return curve
