"""The software that a result was computed with."""

import platform
import sys
from collections.abc import Iterable
from importlib.metadata import version

from miseal import __version__


def versions(also: Iterable[str] = ()) -> dict[str, str]:
    """Versions of miseal, Python, the numerical core and the distributions named in `also`."""
    packages = {name: _version(name) for name in ("numpy", "scipy", "numba", *also)}
    return {"miseal": __version__, "python": platform.python_version(), **packages}


def _version(name: str) -> str:
    """A loaded package knows its own, and is far quicker to ask than its metadata."""
    return getattr(sys.modules.get(name), "__version__", None) or version(name)
