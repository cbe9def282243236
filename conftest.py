"""Settings for the doctests and the notebooks, which live outside tests/."""

import pytest

import durationlib


@pytest.fixture(autouse=True)
def _examples_know_the_library(doctest_namespace):
    doctest_namespace["dl"] = durationlib
