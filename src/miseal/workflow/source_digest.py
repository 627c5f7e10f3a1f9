"""A digest of the code that a workflow script runs, so that a change reruns what it touches."""

import ast
import hashlib
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from miseal.base.imports import reached_files

PACKAGE = Path(__file__).parents[1]
METHOD = 1
"""Raise it when a file's digest is computed in another way, so that none that was kept is used."""


@cache
def source_digest(script: Path, unused: tuple[str, ...] = ()) -> str:
    """Covers the script and the miseal modules it imports, however deep, but for `unused` ones.

    Comments, docstrings and layout do not count.
    """
    digests = sorted(map(_syntax_digest, reached_files(script, PACKAGE.parent, unused)))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


@cache
def _syntax_digest(file: Path) -> bytes:
    """Parsing the package takes a second, at every start of a cluster job, so digests are kept."""
    source = file.read_bytes()
    name = hashlib.sha256(source + sys.version.encode()).hexdigest()
    kept = user_cache_path("miseal") / f"syntax-{METHOD}" / name
    with suppress(OSError):
        if len(digest := kept.read_bytes()) == hashlib.sha256().digest_size:
            return digest
    code = _WithoutDocstrings().visit(ast.parse(source))
    digest = hashlib.sha256(ast.dump(code).encode()).digest()
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(digest)
    return digest


class _WithoutDocstrings(ast.NodeTransformer):
    """Drops every string that stands as a statement, so a constant's docstring too."""

    def visit_Expr(self, node: ast.Expr) -> ast.Expr | None:
        is_text = isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)
        return None if is_text else node
