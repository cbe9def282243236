"""Finds the browser that prints the PDF and runs the site's tests."""

import os
import shutil
from pathlib import Path

COMMANDS = ("chromium", "chromium-browser", "google-chrome", "chrome")
ON_MACOS = (
    "Chromium.app/Contents/MacOS/Chromium",
    "Google Chrome.app/Contents/MacOS/Google Chrome",
)
ON_WINDOWS = (
    "Chromium/Application/chrome.exe",
    "Google/Chrome/Application/chrome.exe",
)
WINDOWS_FOLDERS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
MISSING = (
    "Found no Chromium or Chrome on the PATH, or where macOS and Windows keep them. "
    "Install one: for example, `apt-get install chromium`."
)


def find_chromium(applications: Path = Path("/Applications")) -> str | None:
    """Chromium or Chrome: on the PATH, or else where macOS or Windows keeps it."""
    for command in COMMANDS:
        if found := shutil.which(command):
            return found
    macos = [applications, Path.home() / "Applications"]
    windows = filter(None, map(os.environ.get, WINDOWS_FOLDERS))
    places = [Path(x, name) for x in macos for name in ON_MACOS]
    places += [Path(x, name) for x in windows for name in ON_WINDOWS]
    return next((str(path) for path in places if path.is_file()), None)
