"""Warnings as data, for tests in which only some cases should warn."""

import contextlib
import warnings


@contextlib.contextmanager
def recorded(category):
    """Yields a list that gathers the warnings of `category`. Any other warning is an error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", category)
        yield caught
