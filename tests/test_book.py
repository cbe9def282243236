"""The book's sources: their form, their cross-references and their buttons."""

import re
from functools import reduce

import nbformat
import pytest
from driving import ROOT
from repository import public_address

import durationlib as dl

BOOK = ROOT / "book"
NOTEBOOKS = {path.stem: nbformat.read(path, 4) for path in sorted(BOOK.glob("*.ipynb"))}
SOURCE_MAP = (BOOK / "source-map.md").read_text()
NUMBERED = {
    "Lacey and Nawalkha": {"Eq.": 37, "Table": 5, "Exhibit": 2, "Figure": 2},
    "Smyser and Daigler": {"Eq.": 29},
    "Zheng": {"Eq.": 15, "Theorem": 3, "Table": 1},
    "Zaremba": {"Eq.": 34, "Fact": 6, "Theorem": 1, "Definition": 2, "Comment": 3},
}


def text_of(name):
    return "\n".join(cell.source for cell in NOTEBOOKS[name].cells)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_chapter_has_its_parts_and_no_stored_output(name):
    cells, text = NOTEBOOKS[name].cells, text_of(name)
    assert not any(cell.get("outputs") for cell in cells)
    assert 'pip install ".[lab]"' in text
    assert f"book/{name}\n" in (ROOT / "_toc.yml").read_text()
    if name != "errata":
        assert text.count("@explorer(") >= (1 if name == "welcome" else 2)
        solutions = sum("solution" in cell.metadata.get("tags", ()) for cell in cells)
        assert text.count("{admonition} Exercise") == solutions >= 3


@pytest.mark.parametrize("paper", NUMBERED)
def test_the_source_map_lists_every_numbered_item(paper):
    section = SOURCE_MAP.split(f"## {paper}")[1].split("\n## ")[0]
    for kind, count in NUMBERED[paper].items():
        spans = re.findall(rf"^\| {kind} (\d+)(?:–(\d+))?", section, re.M)
        listed = {k for first, last in spans for k in range(int(first), int(last or first) + 1)}
        assert listed == set(range(1, count + 1))


def test_the_source_maps_links_and_names_resolve():
    for title, name, anchor in re.findall(r"\[([^]]+)\]\(([\w-]+)\.ipynb#([\w-]+)\)", SOURCE_MAP):
        assert f"## {title}\n" in text_of(name)
        assert anchor == re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
    names = re.findall(r"`([\w.]+)`", SOURCE_MAP.split("\n## ", 1)[1])
    assert len(names) > 80
    assert all(callable(reduce(getattr, name.split("."), dl)) for name in names)


def test_the_library_reference_has_every_public_name():
    listed = set(re.findall(r":: durationlib\.(\w+)", (BOOK / "library.md").read_text()))
    for module in (dl.immunize, dl.files, dl.shifts):
        listed |= set(vars(module))
    assert set(dl.__all__) <= listed


@pytest.mark.parametrize("page", ["book/advice.md", "README.md"])
def test_results_repeated_outside_the_derby_are_ones_that_it_checks(page):
    checked = re.findall(r'^quoted\(.*, "(.+)"\)$', text_of("derby"), re.M)
    repeated = re.findall(r"\d+ bp(?! a\s+trade)|[\d.]+% (?=short)", (ROOT / page).read_text())
    assert repeated
    assert {number.strip() for number in repeated} <= set(checked)


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("git@github.com:owner/book.git", "https://github.com/owner/book"),
        ("https://user:secret@gitlab.com/owner/a.book/", "https://gitlab.com/owner/a.book"),
        ("/srv/git/book.git", None),
        ("https://git.example.org/github.com/owner/book", None),
        ("", None),
    ],
)
def test_buttons_need_a_public_remote(remote, address):
    assert public_address(remote) == address
