import ast
import graphlib
import importlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys

import pytest
from driving import ROOT

from durationlib.files._content.limits import FILE_BYTES, MEGABYTE

LAYERS = [
    {"_checks", "_limits"},
    {"_level_coupon", "closed_form", "printed"},
    {"cashflows", "shifts", "curves", "extrapolation", "history"},
    {"_weights", "measures", "horizon", "fitting", "bumps", "fund", "report", "models"},
    {"bonds"},
    {"immunize"},
    {"backtesting"},
    {"evidence"},
    {"files"},
    {"explore"},
    {"workbench"},
]
OLDER_ADDRESSES = ["explore/hedge_report.py", "explore/uploads.py", "explore/workbench.py"]
TOOLS = ("backtesting", "evidence", "files", "explore", "workbench")
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def test_imports_point_down():
    package = ROOT / "durationlib"
    for path in set(package.rglob("*.py")) - {
        package / x for x in ["__init__.py", *OLDER_ADDRESSES]
    }:
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("durationlib"):
                used = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                assert all(LEVEL[name] <= LEVEL[own] for name in used), (path, used)


def test_no_modules_import_each_other_in_a_circle():
    """Imports for the type checker count too. Only those made inside a function do not."""
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "durationlib").rglob("*.py")
    }
    needs = {name: set() for name in modules}
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module in modules and node.col_offset < 8:
                whole = (f"{node.module}.{alias.name}" for alias in node.names)
                needs[name] |= {x if x in modules else node.module for x in whole}
    needs["durationlib.explore"].remove("durationlib.workbench")  # an older address
    needs["durationlib.backtesting.result"].remove("durationlib.explore.declare")  # for plot
    needs["durationlib"] -= {name for name in needs["durationlib"] if name.endswith(TOOLS)}
    assert len(list(graphlib.TopologicalSorter(needs).static_order())) == len(modules)


def test_an_older_address_can_be_the_first_import():
    modules = ["durationlib." + x.removesuffix(".py").replace("/", ".") for x in OLDER_ADDRESSES]
    code = f"""
import sys
for module in {modules}:
    for name in [x for x in sys.modules if x.startswith("durationlib")]:
        del sys.modules[name]
    exec(f"from {{module}} import *; from durationlib.explore import *; Workbench()", {{}})
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_library_loads_no_plotting_and_no_sphinx():
    code = "import sys, durationlib; durationlib.treasury_history(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {
        "matplotlib",
        "ipywidgets",
        "sphinx",
        "openpyxl",
        "odfdo",
        "xlrd",
        "holidays",
    } & set(loaded)


def test_importing_loads_the_core_alone_and_a_tool_when_it_is_named():
    code = f"""
import sys, durationlib as dl
def loaded(): return {{name for name in {TOOLS} if "durationlib." + name in sys.modules}}
assert {{*dl.__all__, *{TOOLS}}} <= set(dir(dl)) and not loaded()
dl.immunize.robust(dl.CashFlows.zeros([1, 9]), dl.FlatCurve(0.05), 7).order()
assert not loaded()
assert dl.read_bonds is dl.files.read_bonds and loaded() == {{"files"}}
assert dl.backtest is dl.backtesting.run.backtest and loaded() == {{"files", "backtesting"}}
from durationlib import *
assert evidence.derby and not hasattr(dl, "no_such_tool")
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_readmes_examples_run(tmp_path, monkeypatch, capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    *examples, from_files = re.findall(r"```python\n(.*?)```", readme, re.S)
    for example, printed in zip(
        examples, re.findall(r"```text\n(.*?)```", readme, re.S), strict=True
    ):
        exec(example, {})
        assert capsys.readouterr().out == printed

    monkeypatch.chdir(tmp_path)
    bonds = "Name,Coupon %,Maturity,Price\nA,3.5,2028-05-15,98\nB,4.25,2034-11-15,102\n"
    (tmp_path / "prices.csv").write_text(bonds, encoding="utf-8")
    (tmp_path / "rates.csv").write_text(
        "Date,1 Yr,5 Yr,20 Yr\n2023-01-03,4.5,4.0,4.1\n2023-01-04,5,5,5", encoding="utf-8"
    )
    exec(from_files, names := {})
    assert len(from_files.splitlines()) <= 10
    assert "2 to buy" in capsys.readouterr().out
    assert f"{names['curve'].date:%Y-%m-%d}" == "2023-01-03"
    assert names["prices"]["A"] == pytest.approx(98 + 3.5 / 2 * 50 / 181)  # accrued to the 4th


def test_the_server_takes_any_file_that_the_readers_take():
    settings = json.loads(
        (ROOT / ".binder" / "jupyter_server_config.json").read_text(encoding="utf-8")
    )
    limit = settings["ServerApp"]["tornado_settings"]["websocket_max_message_size"]
    assert limit == FILE_BYTES + MEGABYTE  # room for the message around the file


def test_help_shows_readable_signatures():
    """NumPy's ArrayLike, spelled out, runs to hundreds of characters."""
    names = [x.name for x in pkgutil.walk_packages([str(ROOT / "durationlib")], "durationlib.")]
    owners = [importlib.import_module(name) for name in names]
    owners += [x for module in owners for x in vars(module).values() if inspect.isclass(x)]
    signatures = {
        function.__qualname__: str(inspect.signature(function))
        for owner in owners
        for function in (getattr(x, "__func__", x) for x in vars(owner).values())
        if inspect.isfunction(function) and function.__module__.startswith("durationlib")
    }
    assert len(signatures) > 300
    assert not [name for name, text in signatures.items() if "numpy." in text or len(text) > 500]
