"""Collecting garbage once for each piece of work, not hundreds of times during it."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collected_afterwards() -> Iterator[None]:
    """For work that builds many linked objects and drops them all at its end, as layout does.

    With the collector paused they all stay in the youngest generation, so one pass over that frees them
    without visiting the loaded libraries.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        gc.enable()
