"""What a user's type checker sees."""

import ast
import re

from driving import ROOT
from mypy import api

USE = """
import numpy as np
import durationlib as dl

flows, curve = dl.CashFlows.zeros([2, 9]), dl.FlatCurve(0.05)
factor: float = curve.discount(7)
first: float = curve.discount([1.0, 2.0])[0]
hedge = dl.immunize.robust(flows, curve, 7, prices=np.array([0.9, 0.6]))
hedge.order(held={"2y zero": 5}, lot=1000).cash_needed + 1
dl.Bonds(["2030-05-15"], 0.04).risk("2025-01-02", clean_price=[99.5])
dl.printed.caks(6, 100, 0.06, 6) + 1
dl.backtest(dl.immunize.robust, dl.treasury_history(), 3, start=1990)
dl.read_bonds("list.csv", header=2)

dl.duration(curve, flows)  # wrong
dl.fit_curve(flows, curve)  # wrong
dl.yield_to_maturity(flows, flows)  # wrong
dl.immunize.rebalance(flows, curve, 7, held=flows)  # wrong
dl.immunize.robust(flows, curve, 7, prices=curve)  # wrong
dl.Bonds(0.04, "2030-05-15")  # wrong
dl.Bonds("2030-05-15", 0.04).risk(99.5, "2025-01-02")  # wrong
dl.present_value(dl.duration(flows, curve), curve)  # wrong
dl.FlatCurve(curve.zero([1.0, 2.0]))  # wrong
dl.closed_form.price(0.03, 0.02, 10).upper()  # wrong
dl.printed.caks("6", 100, 0.06, 6)  # wrong
dl.treasury_history().curve(0.5)  # wrong
dl.read_bonds("list.csv", heading=2)  # wrong
dl.backtest(dl.treasury_history(), dl.immunize.robust)  # wrong
dl.read_bond("list.csv")  # wrong
"""


def test_a_type_checker_catches_swapped_arguments_and_passes_sound_ones(monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT)
    (tmp_path / "use.py").write_text(USE, encoding="utf-8")
    report, _, _ = api.run([str(tmp_path / "use.py")])
    flagged = {int(line) for line in re.findall(r"use\.py:(\d+): error", report)}
    assert flagged == {k for k, line in enumerate(USE.split("\n"), 1) if "# wrong" in line}, report


def test_no_public_argument_or_result_is_any():
    def functions(parent):
        for node in parent.body:
            if not re.match("_[a-zA-Z]", getattr(node, "name", "_x")):
                yield from functions(node) if isinstance(node, ast.ClassDef) else [node]

    untyped, count = [], 0
    for path in (ROOT / "durationlib").rglob("*.py"):
        if not re.search("/_[a-z]", path.relative_to(ROOT).as_posix()):
            for function in functions(ast.parse(path.read_text(encoding="utf-8"))):
                given = [x.annotation for x in ast.walk(function.args) if isinstance(x, ast.arg)]
                types = [ast.unparse(x) for x in [*given, function.returns] if x]
                count += len(types)
                untyped += [f"{path.name}: {function.name}" for x in types if x == "Any"]
    assert count > 1000 and not untyped
