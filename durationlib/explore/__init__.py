"""Figures and sliders for notebooks. Like the form, they need the ``explore`` extra.

An :func:`explorer` is a function of named controls that returns panels and read-outs. Under a
kernel it shows as ipywidgets; while the book is built it is run over the controls' grid, and shows
as a page fragment that needs no kernel.
"""

from typing import TYPE_CHECKING

try:
    import ipywidgets  # noqa: F401
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError(
        f'Figures and sliders need {error.name}. In the checkout, run: pip install ".[explore]"'
    ) from error

from durationlib.explore.answers import Answer, ask
from durationlib.explore.checks import compare, quoted
from durationlib.explore.controls import Choice, Slider, Steps
from durationlib.explore.declare import Explorer, NoAnswer, explorer, figure
from durationlib.explore.marks import Axis, Bars, Line, Note, Panel, Points, Rule
from durationlib.explore.text import Message, Readout, Table

if TYPE_CHECKING:
    from durationlib.workbench import Workbench

__all__ = [
    "Answer",
    "Axis",
    "Bars",
    "Choice",
    "Explorer",
    "Line",
    "Message",
    "NoAnswer",
    "Note",
    "Panel",
    "Points",
    "Readout",
    "Rule",
    "Slider",
    "Steps",
    "Table",
    "Workbench",
    "ask",
    "compare",
    "explorer",
    "figure",
    "quoted",
]


def __getattr__(name: str) -> object:
    """The form is built on this package, so its older address here is looked up late."""
    if name == "Workbench":
        from durationlib.workbench import Workbench

        return Workbench
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
