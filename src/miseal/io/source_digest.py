"""A digest of the code that a workflow script runs, so that a change reruns what it touches."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


@cache
def source_digest(script: Path, unused: tuple[str, ...] = ()) -> str:
    """Covers the script and the miseal modules it imports, however deep, but for `unused` ones.

    Comments and layout do not count.
    """
    skipped = {_file_of(module) for module in unused}
    reached, waiting = {script}, [script]
    while waiting:
        found = set(_parsed(waiting.pop())[1]) - reached - skipped
        reached |= found
        waiting += found
    digests = sorted(_parsed(file)[0] for file in reached)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


@cache
def _parsed(file: Path) -> tuple[bytes, tuple[Path, ...]]:
    tree = ast.parse(file.read_bytes())
    files = (_file_of(module) for module in _imports(tree) if module.startswith("miseal."))
    return hashlib.sha256(ast.dump(tree).encode()).digest(), tuple(filter(Path.is_file, files))


def _file_of(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


def _imports(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imports(child)
