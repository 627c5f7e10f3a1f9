"""Keeping what a library needs or sets as it loads from the programs that start later."""

import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def keeping_variables(*names: str) -> Iterator[None]:
    """Afterwards these environment variables are as they were, set or not."""
    before = {name: os.environ[name] for name in names if name in os.environ}
    try:
        yield
    finally:
        for name in set(names) - set(before):
            os.environ.pop(name, None)
        os.environ.update(before)
