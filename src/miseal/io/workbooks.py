"""The sheets of an Excel workbook as tab-separated text, to be read like any other table."""

import csv
import datetime
import io
import itertools
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from miseal.base.errors import InputError

MAX_XML_BYTES = 20_000_000
"""About half a million cells, which take several seconds to read."""
MAX_ROWS, MAX_CELLS = 2**20, 20_000_000


def sheet_texts(path: Path, content: bytes) -> Iterator[tuple[str, str]]:
    """Each visible sheet's name and text, the one that was open first. A line is a row."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = [part for part in archive.infolist() if "/media/" not in part.filename]
        if sum(part.file_size for part in parts) > MAX_XML_BYTES:
            raise _too_large(path)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in sorted(visible, key=lambda sheet: sheet is not book.active):
            # Some programs state a wrong extent.
            sheet.reset_dimensions()
            with warnings.catch_warnings(action="ignore"):
                text = _text(path, sheet.iter_rows(values_only=True))
            yield sheet.title, text
    except InputError:
        raise
    except Exception as error:  # The zip and XML readers report damage by many types of exception.
        raise InputError(
            f"{path}: the workbook is truncated or damaged. Save it again as .xlsx or CSV UTF-8."
        ) from error


def _text(path: Path, rows: Iterable[tuple[Any, ...]]) -> str:
    text, cells = io.StringIO(), 0
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in itertools.islice(rows, MAX_ROWS):
        if (cells := cells + len(row)) > MAX_CELLS:
            raise _too_large(path)
        writer.writerow([_cell(value) for value in row])
    return text.getvalue()


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return " ".join(str(value).splitlines())


def _too_large(path: Path) -> InputError:
    return InputError(
        f"{path}: the workbook is too large to be a table of minutiae or prints. "
        "Save the one sheet that is needed as CSV UTF-8."
    )
