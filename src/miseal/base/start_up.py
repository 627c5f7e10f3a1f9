"""Savings for a process that ends in seconds, most of which go to importing libraries."""

import atexit
import gc
import importlib.util
import sys

ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000
UNUSED_NUMPY = ("f2py", "testing")


def spare_the_collector() -> None:
    """Stop Python going over the libraries' objects while they are imported, and at exit."""
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def defer_unused_numpy() -> None:
    """scipy fetches every part of numpy. These are now loaded only if somebody looks into them."""
    import numpy

    for name in UNUSED_NUMPY:
        spec = importlib.util.find_spec(f"numpy.{name}")
        if spec and spec.loader and spec.name not in sys.modules:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
