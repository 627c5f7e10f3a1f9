"""Less garbage collection in a process that ends in seconds, where it is a fifth of the time."""

import atexit
import gc

ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def spare_the_collector() -> None:
    """Stop Python going over the libraries' objects while they are imported, and at exit."""
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
