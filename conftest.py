"""Settings for the doctests and the notebooks, which live outside tests/."""

import gc
from pathlib import Path

import nbformat
import pytest
from nbval.plugin import IPyNbCell

import durationlib

TESTS = Path(__file__).parent / "tests"


@pytest.fixture(autouse=True)
def _examples_know_the_library(doctest_namespace):
    doctest_namespace["dl"] = durationlib


def pytest_collection_finish():
    gc.freeze()  # or each full collection would walk through every imported library again


def closing_cells(notebook):
    """Checks that a reader has no need to see, by name. They run in the notebook's own kernel."""
    prose = TESTS / "prose" / f"{notebook.stem}.py"
    if prose.exists():
        yield "Checking the prose", prose.read_text(encoding="utf-8") + "\ncheck_the_prose()"
    yield "Moving every control", (TESTS / "every_control.py").read_text(encoding="utf-8")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for last in {item.parent: item for item in items if isinstance(item, IPyNbCell)}.values():
        for step, (name, source) in enumerate(closing_cells(last.path), 1):
            added = IPyNbCell.from_parent(
                last.parent,
                name=name,
                cell_num=last.cell_num + step,
                cell=nbformat.v4.new_code_cell(source),
                options=last.options,
            )
            items.insert(items.index(last) + step, added)
    # The back-tests take longest, so they start first and the rest runs beside them.
    items.sort(key=lambda item: item.path.stem not in ("methods", "derby", "test_out_of_sample"))
