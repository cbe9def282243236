"""Warnings as data, for tests in which only some cases should warn."""

import contextlib
import warnings


@contextlib.contextmanager
def recorded(category):
    """Yields a list that gathers the warnings of `category`, or of several. Others are errors."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        for each in category if isinstance(category, tuple) else [category]:
            warnings.simplefilter("always", each)
        yield caught
