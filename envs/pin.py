"""Pin what pyproject.toml needs, as installed here, in the requirements files and conda.yaml.

Run it as `.venv/bin/python envs/pin.py` after adding or upgrading a dependency. The extras must be
installed: `envs/setup.sh leader browser nbis`.
"""

import textwrap
import tomllib
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ENVS = Path(__file__).parent
HEADER = (
    "# Written by envs/pin.py. rpy2 is missing because envs/r.sh chooses it by the R it finds.\n"
)
EXTRA_HEADER = "# Written by envs/pin.py: what the extra {} adds to requirements.txt.\n"
ON_DEMAND = ("leader", "browser", "nbis")
"""The extras that envs/extras.sh installs."""


def needed(lines: list[str], extras: set[str], seen: set[tuple[str, str]]) -> None:
    """Add the (package, extra) pairs that these requirements bring in, however indirectly."""
    for requirement in map(Requirement, lines):
        marker = requirement.marker
        if marker and not any(marker.evaluate({"extra": extra}) for extra in extras):
            continue
        name = canonicalize_name(requirement.name)
        if new := {extra for extra in {"", *requirement.extras} if (name, extra) not in seen}:
            seen.update((name, extra) for extra in new)
            needed(metadata.requires(name) or [], new, seen)


def packages(lines: list[str]) -> set[str]:
    seen: set[tuple[str, str]] = set()
    needed(lines, {""}, seen)
    return {name for name, _ in seen if not name.startswith("rpy2")}


def pinned(names: set[str]) -> str:
    return "".join(f"{name}=={metadata.version(name)}\n" for name in sorted(names))


def main() -> None:
    pyproject = tomllib.loads((ENVS.parent / "pyproject.toml").read_text())
    project = pyproject["project"]
    extras = project["optional-dependencies"]
    direct = [*project["dependencies"], *extras["workflow"], *extras["dev"], "rpy2"]
    always = packages([*pyproject["build-system"]["requires"], *direct])
    (ENVS / "requirements.txt").write_text(HEADER + pinned(always))
    # Snakemake copies the conda file alone, so it cannot refer to the other.
    head, pip, _ = (ENVS / "conda.yaml").read_text().partition("  - pip:\n")
    (ENVS / "conda.yaml").write_text(head + pip + textwrap.indent(pinned(always), "      - "))
    for extra in ON_DEMAND:
        pins = pinned(packages(extras[extra]) - always)
        (ENVS / f"requirements-{extra}.txt").write_text(EXTRA_HEADER.format(extra) + pins)


if __name__ == "__main__":
    main()
