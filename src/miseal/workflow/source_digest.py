"""A digest of the code that a workflow script runs, so that a change reruns what it touches."""

import ast
import hashlib
from functools import cache
from pathlib import Path

from miseal.base.imports import reached_files

PACKAGE = Path(__file__).parents[1]


@cache
def source_digest(script: Path, unused: tuple[str, ...] = ()) -> str:
    """Covers the script and the miseal modules it imports, however deep, but for `unused` ones.

    Comments, docstrings and layout do not count.
    """
    digests = sorted(map(_syntax_digest, reached_files(script, PACKAGE.parent, unused)))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


@cache
def _syntax_digest(file: Path) -> bytes:
    code = _WithoutDocstrings().visit(ast.parse(file.read_bytes()))
    return hashlib.sha256(ast.dump(code).encode()).digest()


class _WithoutDocstrings(ast.NodeTransformer):
    """Drops every string that stands as a statement, so a constant's docstring too."""

    def visit_Expr(self, node: ast.Expr) -> ast.Expr | None:
        is_text = isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)
        return None if is_text else node
