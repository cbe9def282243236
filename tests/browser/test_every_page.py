"""What must hold on each page of the built site."""

import contextlib
import json
import re

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup, SoupStrainer
from driving import PHONE, ROOT, SITE, load_all
from playwright.sync_api import TimeoutError as PlaywrightTimeout

SOURCES = [*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/*.md"), *ROOT.glob("book/reference/*.md")]
PAGES = sorted(path.relative_to(ROOT / "book").with_suffix("").as_posix() for path in SOURCES)
COUNTS = {"Order m", "Durations matched", "Components", "Most positions"}
# Its weights open small, and the lesson is how they grow.
OPENS_SMALL = {"vector": "Weight"}

OUT_OF_SIGHT = """() => {
  const boxes = "div.math, .dl-table, .pst-scrollable-table-container, .output:has(table)";
  const scrolling = [...document.querySelectorAll(`article :is(${boxes})`)]
    .filter((x) => x.scrollWidth > x.clientWidth + 1);
  const cut = [...document.querySelectorAll("article span.math mjx-math")]
    .filter((x) => x.offsetWidth > x.closest("mjx-container").offsetWidth + 3);
  return [...scrolling, ...cut].map((x) => x.parentElement.textContent.slice(0, 80));
}"""

# Moves every control to each end, from the defaults and with the others moved, and lists faults.
MOVE_EVERYTHING = """() => {
  const faults = [];
  for (const root of document.querySelectorAll(".dl-explorer:has(.dl-controls)")) {
    const picture = () => [...root.querySelectorAll("[data-slot]")]
      .map((x) => [x.getAttribute("d"), x.getAttribute("y"), x.innerHTML]).join();
    const move = (input, value) => {
      input.value = value;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      return picture();
    };
    const start = picture(), inputs = [...root.querySelectorAll(".dl-controls [name]")];
    for (const input of inputs) {
      const sweep = () => [0, 1, input.max || input.options.length - 1].map((x) => move(input, x));
      const sweeps = [sweep()];
      inputs.forEach((other) => move(other, 1));
      sweeps.push(sweep());
      if (sweeps.every((x) => new Set(x).size < 2)) faults.push(`${input.name} changes nothing`);
      if (/NaN|undefined/.test(sweeps.join())) faults.push(`${input.name} shows NaN`);
      root.querySelector("button").click();
      if (picture() !== start) faults.push(`reset fails after ${input.name}`);
    }
  }
  return faults;
}"""


# Types each expected value, and then a wrong one.
ANSWER_EVERYTHING = """() => [...document.querySelectorAll(".dl-answer")].filter((box) => {
  const input = box.querySelector("input"), { value, factor, decimals, unit } = input.dataset;
  const verdicts = [0, 2 * 10 ** -decimals + 0.01 * Math.abs(value * factor)].map((error) => {
    input.value = `${(value * factor + error).toFixed(decimals)} ${unit}`;
    box.querySelector("button").click();
    return box.dataset.verdict;
  });
  return verdicts[0] !== "right" || verdicts[1] === "right" || box.closest(".dropdown");
}).map((box) => box.textContent)"""

# Half of a chapter's elements are MathJax's glyphs, which CSS draws. Without text, link or role
# they meet no rule of axe's, which still measures each. Returns a function that puts them back.
LIFT_GLYPHS = """() => {
  const formulas = [...document.querySelectorAll("article mjx-math[aria-hidden=true]")]
    .filter((x) => !x.textContent && !x.querySelector("a, [id], [role], [tabindex]"))
    .map((x) => {
      const { width, height } = getComputedStyle(x);
      return { x, size: { width, height }, style: x.style.cssText, glyphs: [...x.childNodes] };
    });
  for (const { x, size } of formulas) {
    Object.assign(x.style, size);
    x.replaceChildren();
  }
  return () => formulas.forEach(({ x, style, glyphs }) => {
    x.style.cssText = style;
    x.append(...glyphs);
  });
}"""

# The theme marks scrolling regions 300 ms after the last change. A page's timers keep their order.
START_THEMES_DELAY = "() => { window.marked = new Promise((done) => setTimeout(done, 300)); }"

# Transitions end, a frame reports the new sizes, and the next one fits the boxes to them.
SETTLE = """async () => {
  await Promise.allSettled(document.getAnimations().map((x) => x.finished));
  for (let k = 0; k < 3; k++) await new Promise(requestAnimationFrame);
}"""

AUDIT = "(options) => axe.run('article.bd-article', options).then((x) => x.violations)"


def serious_faults(page, **options):
    # Preloading would have axe itself fetch the style sheets, which file:// forbids.
    options.update(resultTypes=["violations"], preload=False, selectors=False)
    found = page.evaluate(AUDIT, options)
    serious = [x for x in found if x["impact"] in ("serious", "critical")]
    return [(x["id"], x["nodes"][0]["html"], x["nodes"][0]["failureSummary"]) for x in serious]


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works_on_a_phone_from_a_file(site, visit, name):
    page = visit(site, f"book/{name}.html", reduced_motion="reduce", **PHONE)
    page.evaluate("window.MathJax?.startup?.promise")
    load_all(page)
    fetched = page.evaluate("[...document.scripts].map((x) => x.src.split('/states/')[1])")
    own = [SITE / f"book/{name}.html", *(SITE / "_static/states" / x for x in fetched if x)]
    assert sum(path.stat().st_size for path in own) < 1_000_000
    assert page.evaluate(MOVE_EVERYTHING) == []
    assert page.evaluate(ANSWER_EVERYTHING) == []

    assert page.locator("mjx-merror").count() == 0
    assert page.locator("article ol").count() == 0  # a line of prose that starts with "1."
    assert page.locator("article .math:not(:has(mjx-container))").count() == 0
    assert not re.search(r"\$|:::|\*\*[A-Z]", "".join(page.locator("article p").all_inner_texts()))

    put_back = page.evaluate_handle(LIFT_GLYPHS)
    page.evaluate(START_THEMES_DELAY)
    page.evaluate(Axe().axe_script)
    page.evaluate("window.marked")
    assert serious_faults(page) == []
    page.emulate_media(color_scheme="dark")
    page.wait_for_function("document.documentElement.dataset.theme === 'dark'")
    page.evaluate(SETTLE)
    assert serious_faults(page, runOnly=["color-contrast"]) == []
    put_back.evaluate("(f) => f()")

    page.evaluate("document.querySelectorAll('article details').forEach((x) => (x.open = true))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.evaluate("document.querySelectorAll('.dropdown .toggle-button').forEach((x) => x.click())")
    page.evaluate(SETTLE)
    with contextlib.suppress(PlaywrightTimeout):  # what has just unfolded is still being fitted
        page.wait_for_function(f"({OUT_OF_SIGHT})().length === 0", timeout=10_000)
    assert page.evaluate(OUT_OF_SIGHT) == []


@pytest.mark.parametrize("name", [x for x in PAGES if "/" not in x])
def test_sliders_glide_and_figures_open_filled(site, name):
    html = (SITE / f"book/{name}.html").read_text(encoding="utf-8")
    page = BeautifulSoup(html, "lxml", parse_only=SoupStrainer(attrs={"data-name": True}))
    for explorer in page.select(".dl-explorer[data-name]"):
        least = 21 if len(explorer.select("[data-stops]")) <= 2 else 11
        for slider in explorer.select("input[type=range]"):
            assert int(slider["max"]) + 1 >= least or slider["aria-label"] in COUNTS, slider["name"]
        for plot in explorer.select("[data-axes]"):
            for side, axis in zip("xy", json.loads(plot["data-axes"]), strict=True):
                exempt = OPENS_SMALL.get(explorer["data-name"]) == axis["label"]
                if not (exempt or axis["names"] or axis["power"] is None):
                    assert share_filled(plot, side, axis) >= 0.4, (explorer["id"], axis["label"])


def share_filled(plot, side, axis):
    marks = [
        mark
        for mark in plot.select("path[data-x]")
        if mark["data-kind"] != "rule" or mark.has_attr("data-horizontal") == (side == "y")
    ]
    codes = np.array(" ".join(mark[f"data-{side}"] for mark in marks).split(), float)
    values = np.clip(codes * 10.0 ** axis["power"], axis["low"], axis["high"])
    return np.ptp(values) / (axis["high"] - axis["low"])
