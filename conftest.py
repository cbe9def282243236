"""Settings for the doctests and the notebooks, which live outside tests/."""

import nbformat
import pytest
from nbval.plugin import IPyNbCell

import durationlib

# nbval sees only default values, so each notebook gets a last cell that moves its real widgets:
# through every choice, to both ends of a slider, and to a value off the page's grid.
MOVE_EVERY_CONTROL = """
from durationlib.explore import Explorer as _Explorer

for _live in [x.widget for x in list(globals().values()) if isinstance(x, _Explorer)]:
    _pictures = {_live.picture.value}
    for _input in _live.inputs.values():
        if hasattr(_input, "options"):
            _values = _input.options
        else:
            _values = [_input.min, _input.max, _input.min + 3 * _input.step]
        for _input.value in _values:
            _pictures.add(_live.picture.value)
        _live.reset_button.click()
    assert len(_pictures) > 2, f"{list(_live.inputs)} change nothing"
"""


@pytest.fixture(autouse=True)
def _examples_know_the_library(doctest_namespace):
    doctest_namespace["dl"] = durationlib


def pytest_collection_modifyitems(items):
    for last in {item.parent: item for item in items if isinstance(item, IPyNbCell)}.values():
        mover = IPyNbCell.from_parent(
            last.parent,
            name="Moving every control",
            cell_num=last.cell_num + 1,
            cell=nbformat.v4.new_code_cell(MOVE_EVERY_CONTROL),
            options=last.options,
        )
        items.insert(items.index(last) + 1, mover)
    # The derby takes longest, so it starts first and the rest runs beside it.
    items.sort(key=lambda item: item.path.name != "derby.ipynb")
