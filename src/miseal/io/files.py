"""Opening users' files, whatever their encoding, and telling their kinds apart."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from miseal.base.errors import InputError

IMAGE_SUFFIXES = (".png", ".tif", ".tiff", ".bmp", ".jpg", ".jpeg", ".pgm", ".pbm", ".ppm", ".wsq")
MAX_TEXT_BYTES = 200_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_image(path: Path | str) -> bool:
    """Whether the name is that of an image format that can be read."""
    return str(path).lower().endswith(IMAGE_SUFFIXES)


def setting(name: str) -> str:
    """A setting as messages name it, for the workflow and the command line alike."""
    return f"{name} (--{name.replace('_', '-')})"


@contextmanager
def opened(path: Path | str) -> Iterator[BinaryIO]:
    """A file that exists, may be read and is not empty."""
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path}: there is no such file. Check the path.") from None
    except IsADirectoryError:
        raise InputError(f"{path}: this is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the file.") from None
    with file:
        if not file.peek(1):
            raise InputError(f"{path}: the file is empty. Copy or export it again.")
        yield file


def read_bytes(path: Path | str) -> bytes:
    """The content of a table or template."""
    with opened(path) as file:
        if os.fstat(file.fileno()).st_size > MAX_TEXT_BYTES:
            raise InputError(
                f"{path}: the file is above the limit of {MAX_TEXT_BYTES // 10**6} MB. "
                "Check that it is the right one."
            )
        return file.read()


def decode(path: Path | str, content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its encoding had to be assumed."""
    if content.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(f"{path}: this is a workbook or archive. Save the sheet as CSV UTF-8.")
    notes: tuple[str, ...] = ()
    encoding = _unicode_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{path}: its text is damaged. Save it again as UTF-8.") from None
        # Only the bytes that are not UTF-8, since files pasted together can hold both.
        text = content.decode(errors="surrogateescape").translate(_WINDOWS_1252)
        notes = (
            f"{Path(path).name} is not UTF-8 and was read as Windows-1252; "
            "if letters look wrong, save it as CSV UTF-8.",
        )
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(f"{path}: this is not a text file. Check that it is the right one.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


def read_text(path: Path | str) -> tuple[str, tuple[str, ...]]:
    """`decode` for a file."""
    return decode(path, read_bytes(path))


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in most second bytes.
    even, odd = content[0:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return "utf-8"
