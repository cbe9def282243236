"""Keeps the address of a section, figure or table that has been renamed or moved."""

from html import escape
from pathlib import Path
from typing import Any

import yaml

MOVED = yaml.safe_load(
    (Path(__file__).parent.parent / "moved.yml").read_text(encoding="utf-8")
)


def add_forwards(
    app: Any, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Each old anchor becomes a hidden link, which book.js follows."""
    for old, new in MOVED.get(page.removeprefix("book/"), {}).items():
        link = f'<a class="dl-moved" id="{escape(old)}" href="{escape(new)}" hidden></a>'
        context["body"] += link


def setup(app: Any) -> dict[str, bool]:
    app.connect("html-page-context", add_forwards)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
