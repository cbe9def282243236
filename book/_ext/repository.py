"""Launch and repository buttons, where the book has a public address."""

import os
import re
import subprocess
from typing import Any

_PUBLIC = re.compile(
    r"(?:(?:https?|ssh|git)://)?(?:[^@/]+@)?(github\.com|gitlab\.com)[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?"
)


def public_address(remote: str) -> str | None:
    """The web address of a GitHub or GitLab remote, without any credentials in it."""
    match = _PUBLIC.fullmatch(remote.strip())
    return f"https://{match[1]}/{match[2]}" if match else None


def _git(folder: Any, *arguments: str) -> str:
    try:
        done = subprocess.run(
            ["git", *arguments], cwd=folder, capture_output=True, text=True
        )
    except FileNotFoundError:
        return ""
    return done.stdout.strip()


def add_buttons(app: Any, config: Any) -> None:
    options = config.html_theme_options
    setting = os.environ.get("BOOK_REPOSITORY")
    remote = (
        _git(app.srcdir, "remote", "get-url", "origin")
        if setting is None
        else setting
    )
    address = public_address(remote)
    if setting and not address:
        raise ValueError(
            "BOOK_REPOSITORY must be a GitHub or GitLab address, or empty for none."
        )
    branch = os.environ.get("BOOK_BRANCH") or _git(
        app.srcdir, "branch", "--show-current"
    )
    binder = {
        "binderhub_url": "https://mybinder.org",
        "notebook_interface": "jupyterlab",
    }
    options.update(
        repository_url=address or "",
        repository_branch=branch or "main",
        use_repository_button=bool(address),
        launch_buttons=binder if address else {},
    )
