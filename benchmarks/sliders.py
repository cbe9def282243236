"""A slider move: on the built pages in Chromium, and in a kernel beside ``interact``."""

import io
from itertools import cycle
from typing import Any

import ipywidgets
import numpy as np
from driving import SITE, launch_chromium, load_all
from matplotlib.figure import Figure
from pdf.chromium import MISSING
from playwright.sync_api import sync_playwright

from benchmarks.timing import Row, best_seconds
from durationlib import closed_form
from durationlib.explore import Axis, Line, Panel, Slider, explorer

COUNTS, MOVES = np.arange(1, 61), 20

# For each control, the median time from the event to finished style and layout.
TIME_MOVES = """() => [...document.querySelectorAll(".dl-controls [name]")].map((input) => {
  const last = Number(input.max || input.options.length - 1);
  const times = Array.from({ length: 11 }, (_, k) => {
    const start = performance.now();
    input.value = k % 2 ? last : 0;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    document.body.getBoundingClientRect();
    return performance.now() - start;
  });
  input.closest(".dl-controls").querySelector("button").click();
  return times.sort((a, b) => a - b)[5];
})"""


def on_the_page() -> Row:
    times = []
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        if browser is None:
            raise SystemExit(MISSING)
        page = browser.new_page()
        for path in sorted(SITE.glob("book/*.html")):
            page.goto(path.as_uri())
            page.evaluate("window.MathJax?.startup?.promise")
            load_all(page)
            times += page.evaluate(TIME_MOVES)
    measured = (
        f"median {np.median(times):.1f} ms, slowest of {len(times)} controls {max(times):.1f} ms"
    )
    return "a slider move on the page", measured, "under 16 ms", max(times) < 16


def durations(c: float) -> np.ndarray:
    return np.asarray(closed_form.duration(c, 0.05, COUNTS))


def anew(percent: float) -> bytes:
    """What ``interact`` has the inline backend do on every move."""
    figure, picture = Figure(figsize=(5.2, 3.4)), io.BytesIO()
    axes = figure.subplots()
    axes.plot(COUNTS, durations(percent / 100))
    axes.set(xlabel="N", ylabel="Duration (periods)", ylim=(0, 60))
    axes.grid()
    figure.savefig(picture, format="png")
    return picture.getvalue()


def under_a_kernel() -> Row:
    @explorer("Duration against N.", c=Slider("Coupon", 0, 0.1, 0.01, 0.05, "%"))
    def ours(c: float) -> Panel:
        return Panel(
            Line(COUNTS, durations(c)), x=Axis("N"), y=Axis("Duration", "periods", (0, 60))
        )

    drawn: list[bytes] = []
    slider = ipywidgets.FloatSlider(5, max=10)
    theirs = ipywidgets.interactive(lambda percent: drawn.append(anew(percent)), percent=slider)
    # Outside a notebook, clearing the output would write to the terminal.
    theirs.clear_output = False

    def move(widget: Any) -> None:
        for value, _ in zip(cycle([2.0, 8.0]), range(MOVES)):
            widget.value = value

    fast, slow = best_seconds(lambda: move(ours.widget.inputs["c"]), lambda: move(slider), rounds=3)
    assert len(drawn) >= 3 * MOVES
    measured = (
        f"{fast / MOVES * 1e3:.1f} ms, {slow / fast:.0f}x `interact` ({slow / MOVES * 1e3:.0f} ms)"
    )
    return "a slider move in the kernel", measured, "twice as fast", slow > 2 * fast


def measure() -> list[Row]:
    return [on_the_page(), under_a_kernel()]
