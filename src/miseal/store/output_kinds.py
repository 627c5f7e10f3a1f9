"""Which of miseal's outputs a file looks like, even after an editor or spreadsheet has saved it."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

MARKS, TEMPLATE, XYT, PICTURE = "minutiae", "a template", "NBIS minutiae", "a picture"
INPUT_KINDS = (MARKS, TEMPLATE, XYT)
"""The outputs that are also inputs, which people and other programs write too."""
_TABLES = (
    (MARKS, {"x", "y", "marks_of"}),
    ("labels", {"x", "y", "p_necessary", "note"}),
    ("a list of prints", {"name", "usable", "reason"}),
    ("scores", {"a", "b", "score"}),
    ("pairs", {"side", "minutia", "partner", "contribution"}),
    ("a ranking", {"probe", "reference", "rank", "log10_lr"}),
    ("doubtful labels", {"suspect", "labelled", "probe", "reference"}),
    ("comparisons", {"probe", "reference", "same_finger", "score"}),
    (MARKS, {"x", "y", "angle"}),
)
"""A table is of the first kind whose columns it has."""
_OTHERS = {
    PICTURE: rb"\x89PNG[\s\S]{,99}Software\0Matplotlib",
    "a figure": rb"%PDF[\s\S]*/Creator \(Matplotlib",
    "a page": rb"(?i)\s*<!doctype html>[\s\S]*? \xc2\xb7 miseal</title>",
    "fields": rb"PK\x03\x04[\s\S]{26}format_version\.npy",
    "draws": rb"\x89HDF(?=[\s\S]*inference_library)(?=[\s\S]*miseal)",
    "a summary": rb'\s*\{(?=[\s\S]*"(n_points|usable|log10_lr|share_random)" *:)'
    rb'[\s\S]*"format_version" *:',
    "a document": rb'\s*\{[\s\S]*"format_version" *:',
    TEMPLATE: rb"FMR\0 20\0",
    XYT: rb"-?\d+ -?\d+ \d+ \d+\r?\n",
}
_END_BYTES = 200_000
_LINES_ABOVE_A_HEADER = 4
"""Someone may have typed a title or a remark above a table."""


def kind_of(path: Path) -> str | None:
    """The kind, in words that suit a message. None if the file looks like nothing of ours."""
    content = _both_ends(path)
    others = (kind for kind, pattern in _OTHERS.items() if re.match(pattern, content))
    return next(others, None) or _table(content)[0]


def columns_of(path: Path) -> set[str]:
    """The columns of a table that looks like one of ours."""
    return _table(_both_ends(path))[1]


def _table(content: bytes) -> tuple[str | None, set[str]]:
    lines = content.decode("latin-1").splitlines()[: _LINES_ABOVE_A_HEADER + 1]
    for line in lines:
        header = {cell.strip(' "').lower() for cell in re.split("[,;\t]", line)} - {""}
        for kind, columns in _TABLES:
            if columns <= header:
                return kind, header
    return None, set()


def _both_ends(path: Path) -> bytes:
    """The start and the end of a file, as UTF-8 if it is text. A document's version is last."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                content = file.read(_END_BYTES)
                if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                    return content.decode("utf-16", errors="replace").encode()
                file.seek(max(len(content), path.stat().st_size - _END_BYTES))
                return content.removeprefix(codecs.BOM_UTF8) + file.read()
    return b""
