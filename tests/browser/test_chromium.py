"""Finding the browser, among made-up folders."""

import os
from pathlib import Path

import pytest
from pdf.chromium import find_chromium

EXE = ".exe" if os.name == "nt" else ""
VARIABLES = {
    "PATH": "bin",
    "HOME": "home",
    "USERPROFILE": "home",
    "PROGRAMFILES": "Program Files",
    "PROGRAMFILES(X86)": "Program Files (x86)",
    "LOCALAPPDATA": "Local",
}
# In order of preference.
PLACES = [
    *(f"bin/{x}{EXE}" for x in ("chromium", "chromium-browser", "google-chrome", "chrome")),
    *(
        f"{folder}/{name}.app/Contents/MacOS/{name}"
        for folder in ("Applications", "home/Applications")
        for name in ("Chromium", "Google Chrome")
    ),
    *(
        f"{folder}/{name}/Application/chrome.exe"
        for folder in ("Program Files", "Program Files (x86)", "Local")
        for name in ("Chromium", "Google/Chrome")
    ),
]


@pytest.fixture
def machine(tmp_path, monkeypatch):
    for variable, folder in VARIABLES.items():
        monkeypatch.setenv(variable, str(tmp_path / folder))
    return tmp_path


def install(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(0o755)


def test_each_place_is_tried_in_turn(machine):
    for place in PLACES:
        install(machine / place)
    for place in PLACES:
        assert Path(find_chromium(machine / "Applications")) == machine / place
        (machine / place).unlink()
    assert find_chromium(machine / "Applications") is None


def test_an_unset_or_empty_variable_does_not_mean_the_current_folder(machine, monkeypatch):
    install(machine / "Chromium/Application/chrome.exe")
    monkeypatch.chdir(machine)
    monkeypatch.delenv("PROGRAMFILES")
    monkeypatch.setenv("LOCALAPPDATA", "")
    assert find_chromium(machine / "Applications") is None
