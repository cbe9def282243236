"""Chromium, the built site, and a running JupyterLab."""

import functools
import http.server
import os
import shutil
import threading
from pathlib import Path

import pytest
from driving import ROOT, SITE, jupyter_lab, launch_chromium
from pdf.chromium import MISSING
from pdf.link import NAME
from playwright.sync_api import sync_playwright


def unavailable(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        if chromium is None:
            unavailable(MISSING)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def site():
    if not (SITE / "index.html").exists():
        unavailable("the site is not built: run `make book`")
    return SITE.as_uri()


@pytest.fixture(scope="module")
def pdf(site):
    if not (SITE / NAME).exists():
        unavailable("the PDF is not built: run `make pdf`")
    return SITE / NAME


@pytest.fixture
def show(visit, tmp_path):
    """Opens a fragment of HTML as a page of its own."""

    def opened(html, query="", **options):
        (tmp_path / "page.html").write_text(
            f'<!DOCTYPE html><meta charset="utf-8">{html}', encoding="utf-8"
        )
        return visit(tmp_path.as_uri(), f"page.html{query}", **options)

    return opened


@pytest.fixture(scope="module")
def served_site(site):
    """The site under a sub-path of a local server, as on GitHub Pages."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    handler = functools.partial(Quiet, directory=SITE.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html"
        server.shutdown()


@pytest.fixture(scope="module")
def window(browser):
    """Finds a context with the given options. A new one takes Chromium a second; a tab does not."""
    contexts = {}

    def found(**options):
        if (key := repr(options)) not in contexts:
            contexts[key] = browser.new_context(**options)
            contexts[key].new_page()  # a blank tab keeps the window open
        return contexts[key]

    return found


@pytest.fixture
def visit(window):
    """Opens a page, and fails the test on a script error or a request outside `base`."""
    pages, problems = [], []

    def opened(base, path, **options):
        pages.append(page := window(**options).new_page())
        page.on("request", lambda x: x.url.startswith(base) or problems.append(x.url))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.goto(f"{base}/{path}")
        return page

    yield opened
    for page in pages:
        with page:
            page.evaluate("localStorage.clear()")  # the theme and the search remember things
    assert not problems


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """A copy of the chapters, and the address of a JupyterLab that serves it."""
    folder = Path(shutil.copytree(ROOT / "book", tmp_path_factory.mktemp("lab") / "book"))
    with jupyter_lab(folder) as address:
        yield folder, address
