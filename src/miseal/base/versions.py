"""The software that a result was computed with."""

import platform
from collections.abc import Iterable
from importlib.metadata import version

from miseal import __version__


def versions(also: Iterable[str] = ()) -> dict[str, str]:
    """Versions of miseal, Python, the numerical core and the distributions named in `also`."""
    packages = {name: version(name) for name in ("numpy", "scipy", "numba", *also)}
    return {"miseal": __version__, "python": platform.python_version(), **packages}
