"""The project's own checks fail on small faulty notebooks, and pass a sound one."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from driving import ROOT, write_notebook

IMPORTS = """
import pandas as pd
from durationlib.explore import *

def unfinished(*_):
    raise NotImplementedError

def made(function):
    controls = {"a": Slider("a", 1, 5, 1, 1), "b": Slider("b", 0, 0.1, 0.05, 0, "%")}
    return explorer("A test.", c=Choice("c", ["x", "y"]), **controls)(function)
"""
SOUND = """
# b matters only once both others have moved, and a to the middle of its range.
sound = made(lambda a, b, c: Readout("v", a + 9 * (c == "y") + b * (a == 3 and c == "y")))
display(sound, Table(pd.DataFrame({"x": [1.0]})), figure("Still.", Readout("v", 1)))
"""
DEAD = {
    "slider": ("b", 'x = made(lambda a, b, c: Readout("v", a + 9 * (c == "y")))\nx'),
    "choice": ("c", 'x = made(lambda a, b, c: Readout("v", a + b))\nx'),
    "unnamed": ("a", 'display(made(lambda a, b, c: Readout("v", b + (c == "y"))))'),
}
FAILING = {
    "explorer": ("ZeroDivisionError", "display(made(lambda a, b, c: Readout('v', 1 / (a - 5))))"),
    "unfinished": ("NotImplementedError", "display(made(lambda a, b, c: unfinished()))"),
    "table": ("Unknown format code", "display(Table(pd.DataFrame({'x': [1.0]}), 'q'))"),
    "last_line": ("Unknown format code", "Table(pd.DataFrame({'x': [1.0]}), 'q')"),
    "figure": ("finite", "display(figure('Still.', Readout('v', float('nan'))))"),
}
BUILT_FAULTS = ["explorer", "unfinished", "table"]

# Starting Python, Sphinx and a kernel takes far longer than these builds, so they share them.
BUILD_EACH_CELL = """
import os, sys
import nbclient, nbformat
from sphinx.cmd.build import main

notebook = nbclient.execute(nbformat.read("all.ipynb", 4))
imports, *cells = notebook.cells
for name, cell in zip(sys.argv[1:], cells, strict=True):
    os.mkdir(name)
    notebook.cells = [imports, cell]
    nbformat.write(notebook, f"{name}/index.ipynb")
    code = main(["-c", ".", name, f"{name}/_build"])
    print(f"\\nbuilt {name}: {code}")
"""
BUILD_WITH_EACH = """
import sys
from jupyter_book.cli.main import main

for builder in sys.argv[1:]:
    print("Building with", builder)
    main(["build", ".", "--builder", "custom", "--custom-builder", builder], standalone_mode=False)
"""


def run(folder, *arguments, **variables):
    """Python's exit code, and both its streams in the order that they were written."""
    done = subprocess.run(
        [sys.executable, "-u", *arguments],
        cwd=folder,
        env={**os.environ, "NO_COLOR": "1", "PYTHONIOENCODING": "utf-8", **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    return done.returncode, re.sub(r"\x1b\[[\d;]*m", "", done.stdout)


def test_the_notebook_test_finds_dead_controls_and_failed_displays(tmp_path):
    (tmp_path / "tests").mkdir()
    for name in ["conftest.py", "tests/every_control.py"]:
        shutil.copy(ROOT / name, tmp_path / name)
    write_notebook(tmp_path / "sound.ipynb", IMPORTS, SOUND)
    write_notebook(tmp_path / "failing.ipynb", IMPORTS, *(cell for _, cell in FAILING.values()))
    for name, (_, cell) in DEAD.items():
        write_notebook(tmp_path / f"{name}.ipynb", IMPORTS, cell)
    _, output = run(tmp_path, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "-rA")

    expected = {f"{name}.ipynb::Moving every control" for name in DEAD}
    expected |= {f"failing.ipynb::Cell {k + 1}" for k in range(len(FAILING))}
    assert set(re.findall(r"^FAILED (.+?)(?: - .*)?$", output, re.M)) == expected
    assert "PASSED sound.ipynb::Moving every control" in output
    for control, _ in DEAD.values():
        assert f"{control!r} changes nothing" in output


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """The exit code, the log and the folder of a build of each cell by itself."""
    folder = tmp_path_factory.mktemp("builds")
    cells = {"sound": SOUND, **{fault: FAILING[fault][1] for fault in BUILT_FAULTS}}
    write_notebook(folder / "all.ipynb", IMPORTS, *cells.values())
    (folder / "conf.py").write_text(
        f"import sys\nsys.path.append({str(ROOT / 'book' / '_ext')!r})\n"
        "extensions = ['myst_nb', 'outputs']\nnb_execution_mode = 'off'\n",
        encoding="utf-8",
    )
    code, output = run(folder, "-c", BUILD_EACH_CELL, *cells, DURATIONLIB_STATIC="1")
    assert code == 0, output
    found = re.findall(r"(.*?)^built (\w+): (\d+)$", output, re.M | re.S)
    return {name: (int(code), log, folder / name / "_build") for log, name, code in found}


def test_a_sound_notebook_builds(builds):
    code, output, site = builds["sound"]
    assert code == 0, output
    assert 'type="range"' in (site / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("fault", BUILT_FAULTS)
def test_a_failed_display_fails_the_build(builds, fault):
    code, output, _ = builds[fault]
    assert code != 0
    assert FAILING[fault][0] in output.partition("index shows an error")[2]


def test_no_builder_fails_on_the_books_extension(tmp_path):
    shutil.copytree(ROOT / "book", tmp_path / "book", ignore=shutil.ignore_patterns("*.*[db]"))
    shutil.copy(ROOT / "_config.yml", tmp_path)
    config = (tmp_path / "_config.yml").read_text(encoding="utf-8")
    (tmp_path / "_config.yml").write_text(
        config.replace("notebooks: force", "notebooks: cache"), encoding="utf-8"
    )
    (tmp_path / "_toc.yml").write_text(
        "format: jb-book\nroot: book/first\nchapters:\n- file: book/library\n"
        "  sections:\n  - file: book/reference/models-of-rates\n",
        encoding="utf-8",
    )
    shutil.copy(ROOT / "book/reference/models-of-rates.md", tmp_path / "book/reference")
    (tmp_path / "book/library.md").write_text(
        "# Library\n\n## Models of rates\n\n(eq-a)=\n$$\n" + 20 * "a + " + "b\n\\tag{1}\n$$\n",
        encoding="utf-8",
    )
    write_notebook(tmp_path / "book/first.ipynb", IMPORTS, SOUND, 'ask(Answer("x", 1, "1"))')
    notebook = nbformat.read(tmp_path / "book/first.ipynb", 4)
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell("# First"))
    nbformat.write(notebook, tmp_path / "book/first.ipynb")
    builders = ["latex", "singlehtml", "dirhtml", "epub", "text", "man"]
    code, output = run(tmp_path, "-c", BUILD_WITH_EACH, *builders)
    assert code == 0, output[-4000:]
    assert all(any((tmp_path / "_build" / builder).iterdir()) for builder in builders)
    assert "A test." in next(tmp_path.glob("_build/latex/*.tex")).read_text(encoding="utf-8")
