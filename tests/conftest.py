"""Fixtures and settings that every test shares."""

import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _spare_the_collector():
    """Modules and collected tests last to the end, so searching them for garbage is wasted."""
    gc.freeze()


@pytest.fixture(scope="session")
def shared_data():
    """The folder of publishers' real files, which are not part of the project."""
    folder = Path(os.environ.get("DURATIONLIB_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no publishers' files in {folder}; set DURATIONLIB_DATA to their folder")
    return folder
