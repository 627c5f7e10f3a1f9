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

    Comments and layout do not count.
    """
    digests = sorted(map(_syntax_digest, reached_files(script, PACKAGE.parent, unused)))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


@cache
def _syntax_digest(file: Path) -> bytes:
    return hashlib.sha256(ast.dump(ast.parse(file.read_bytes())).encode()).digest()
