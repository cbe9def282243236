"""What must hold on each page of the built site."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from driving import PHONE, ROOT

PAGES = sorted(path.stem for path in (ROOT / "book").iterdir() if path.suffix in (".ipynb", ".md"))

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


def serious_faults(page, **options):
    # Preloading would have axe itself fetch the style sheets, which file:// forbids.
    options.update(resultTypes=["violations"], preload=False)
    found = Axe().run(page, context="article.bd-article", options=options).response["violations"]
    serious = [x for x in found if x["impact"] in ("serious", "critical")]
    return [(x["id"], x["nodes"][0]["html"], x["nodes"][0]["failureSummary"]) for x in serious]


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works_on_a_phone_from_a_file(site, visit, name):
    page = visit(site, f"book/{name}.html", reduced_motion="reduce", **PHONE)
    page.evaluate("window.MathJax?.startup?.promise")
    assert page.evaluate(MOVE_EVERYTHING) == []
    stored = page.locator('script[type="application/json"]').all_text_contents()
    assert len("".join(stored).encode()) < 2_000_000

    assert page.locator("mjx-merror").count() == 0
    assert page.locator("article ol").count() == 0  # a line of prose that starts with "1."
    assert page.locator("article .math:not(:has(mjx-container))").count() == 0
    assert not re.search(r"\$|:::|\*\*[A-Z]", "".join(page.locator("article p").all_inner_texts()))

    page.wait_for_timeout(300)  # the theme marks scrolling regions after a delay
    assert serious_faults(page) == []
    page.emulate_media(color_scheme="dark")
    page.wait_for_function("document.documentElement.dataset.theme === 'dark'")
    page.evaluate("Promise.all(document.getAnimations().map((x) => x.finished)).then(() => null)")
    assert serious_faults(page, runOnly=["color-contrast"]) == []

    page.evaluate("document.querySelectorAll('article details').forEach((x) => (x.open = true))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
