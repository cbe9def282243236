"""The notebooks in a running JupyterLab."""

import re

import nbformat
import numpy as np
import pandas as pd
import pytest
from driving import assert_drawn, readout, run_notebook
from playwright.sync_api import expect

import durationlib as dl

expect.set_options(timeout=30_000)

FAULTY = """
from durationlib.explore import Readout, Slider, explorer

@explorer("One over n less four.", n=Slider("N", 1, 9, 2, 5))
def faulty(n):
    return Readout("Value", 1 / (n - 4))

faulty
"""


def enter(explorer, position, value):
    """Type a value into the read-out beside an ipywidgets slider."""
    box = explorer.locator(".widget-readout").nth(position)
    box.fill(str(value))
    box.press("Enter")


def test_sliders_show_the_librarys_answers_without_flicker(browser, lab):
    page = run_notebook(browser, lab[1], "convexity.ipynb")
    figure, other = (page.locator(".dl-explorer").nth(k) for k in (0, 1))
    expect(readout(other, "Extra convexity")).to_have_text("25 years²")
    untouched = other.locator(".dl-stage").inner_html()
    figure.evaluate(
        """(root) => {
          window.blanks = 0;
          new MutationObserver(() => (window.blanks += !root.querySelector("path[d].dl-line")))
            .observe(root, { childList: true, subtree: true });
        }"""
    )
    bond, changes = {"c": 0.08, "i": 0.08, "n": 30, "f": 0}, np.linspace(-0.04, 0.04, 25)
    moves = [("c", 0.046), ("c", 0.11), ("i", 0.054), ("i", 0.07), ("n", 17), ("n", 8)]
    for name, value in [*moves, ("f", 0.1), ("f", 0.6)]:  # none of them on the page's grid
        enter(figure, list(bond).index(name), round(value * (100 if name in "ci" else 1), 6))
        bond[name] = value
        price, _, convexity = dl.closed_form.risk(**bond)
        expect(readout(figure, "Convexity")).to_have_text(f"{convexity:.1f} periods²")
        moved = dl.closed_form.price(**{**bond, "i": bond["i"] + changes})
        assert_drawn(figure, '[data-label="actual"]', changes, moved / price - 1)
    assert page.evaluate("window.blanks") == 0
    assert other.locator(".dl-stage").inner_html() == untouched

    for shape, lead in [("parallel", "12.5 bp"), ("twist", "−240.9 bp")]:
        other.locator("select").select_option(label=shape)
        expect(readout(other, "Lead at +100 bp")).to_have_text(lead)
    figure.get_by_role("button", name="Reset").click()
    default = dl.closed_form.convexity(0.08, 0.08, 30)
    expect(readout(figure, "Convexity")).to_have_text(f"{default:.1f} periods²")

    prose = " ".join(page.locator(".jp-MarkdownCell .myst").all_inner_texts())
    assert "Exercise 3" in prose
    assert not re.search(r":::|\$|\{admonition", prose)
    page.close()


def test_an_error_in_a_callback_reaches_the_reader(browser, lab):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(FAULTY)], metadata=kernel)
    nbformat.write(notebook, lab[0] / "faulty.ipynb")
    page = run_notebook(browser, lab[1], "faulty.ipynb")
    figure = page.locator(".dl-explorer")
    enter(figure, 0, 4)
    expect(figure.get_by_role("alert")).to_contain_text("ZeroDivisionError")
    enter(figure, 0, 6)
    expect(readout(figure, "Value")).to_have_text("0.50")
    page.close()


def test_from_upload_to_download(browser, lab, tmp_path):
    names = ["=1+1", "<img src=x> $a$ Société"]
    files = {
        "Bonds": f"Name;Coupon %;Maturity;Price\n{names[0]};4,5;15.05.2028;100,25\n"
        f"{names[1]};3;15.11.2036;88,5\n",
        "Curve": "Date,1 Yr,5 Yr,20 Yr\n2024-06-03,4.5,4.3,4.4\n",
        "Liabilities": "Date,Amount\n2030-06-03,400000\n2031-06-03,600000\n",
    }
    page = run_notebook(browser, lab[1], "your-portfolio.ipynb")
    form = page.locator(".widget-vbox:has(.widget-upload)")
    for label, text in files.items():
        (tmp_path / f"{label}.csv").write_text(text, encoding="cp1252")
        with page.expect_file_chooser() as chooser:
            form.locator(".widget-upload", has_text=label).click()
        chooser.value.set_files(tmp_path / f"{label}.csv")
        expect(form).to_contain_text(f"{label}.csv")
    expect(form.get_by_role("alert")).to_contain_text("Enter the settlement date")
    form.get_by_label("Settlement").fill("2024-06-03")
    form.get_by_label("Settlement").press("Enter")
    expect(form.locator("tbody th")).to_have_text(names)
    assert form.locator("img").count() == 0

    with page.expect_download() as download:
        form.get_by_text("Download the trades").click()
    trades = pd.read_csv(download.value.path(), encoding="utf-8-sig")
    assert trades["name"].tolist() == ["'=1+1", names[1]]
    flows = dl.Bonds(["2028-05-15", "2036-11-15"], [0.045, 0.03]).cash_flows("2024-06-03")
    bought = flows.combined(trades["face"] / 100)
    owed = dl.CashFlows(np.array([2191, 2556]) / 365.25, [400_000, 600_000])
    curve = dl.ZeroCurve.from_par([1, 5, 20], [0.045, 0.043, 0.044])
    for measure in (dl.present_value, dl.duration):
        assert measure(bought, curve) == pytest.approx(measure(owed, curve), rel=1e-7)
    page.close()
