"""The source files that a module or script runs, found by following its imports."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from pathlib import Path

# Parsing the files would be exact, but would add to every start.
_TRIPLE_QUOTED = re.compile(r'""".*?"""', re.DOTALL)
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) )?import (\([^)]*\)|.*)", re.MULTILINE)
_FOR_TYPES_ONLY = re.compile(r"^if TYPE_CHECKING:\n(?: .*\n|\n)*", re.MULTILINE)


def reached_files(start: Path, root: Path, unused: Collection[str] = ()) -> set[Path]:
    """`start` and the modules under `root` that it imports, however deep, but for `unused` ones."""
    skipped = {_file_of(module, root) for module in unused}
    reached, waiting = {start}, [start]
    while waiting:
        found = _imported_files(waiting.pop(), root) - reached - skipped
        reached |= found
        waiting += found
    return reached


@cache
def _imported_files(file: Path, root: Path) -> frozenset[Path]:
    names = _dotted_names(file.read_text(encoding="utf-8"))
    return frozenset(filter(Path.is_file, (_file_of(name, root) for name in names if name)))


def _file_of(module: str, root: Path) -> Path:
    return root / f"{module.replace('.', '/')}.py"


def _dotted_names(source: str) -> Iterator[str]:
    code = _FOR_TYPES_ONLY.sub("", _TRIPLE_QUOTED.sub("", source))
    for origin, names in _IMPORT.findall(code):
        yield origin
        yield from (f"{origin}.{name}".lstrip(".") for name in re.findall(r"[\w.]+", names))
