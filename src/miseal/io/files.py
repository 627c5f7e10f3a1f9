"""Opening users' files, whatever their encoding, and telling their kinds apart."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from miseal.base.errors import InputError
from miseal.io import kinds
from miseal.io.standards.transaction import lists_an_image, may_lack_an_image, read_transaction

_TRANSACTION_SUFFIXES = (".an2", ".an2k", ".eft", ".ebts", ".nist", ".lffs")
_RAW_SUFFIXES = (".raw", ".gray", ".grey")
IMAGE_SUFFIXES = (
    *(".png", ".tif", ".tiff", ".bmp", ".jpg", ".jpeg", ".pgm", ".pbm", ".ppm", ".wsq"),
    *(".jp2", ".j2k", ".jpx", ".gif", ".webp", ".fir", ".gray", ".grey"),
    *_TRANSACTION_SUFFIXES,
)
UNREAD_IMAGE_SUFFIXES = (".pdf", ".heic", ".heif", ".avif", ".jxl", ".svg", ".dcm", ".psd")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
MINUTIAE_SUFFIXES = (
    *TABLE_SUFFIXES,
    *(".xyt", ".min", ".mnt", ".iso", ".ist", ".ansi", ".ansi378", ".fmr"),
    *(".raw", ".dat", ".bin", ".b64", ".base64"),
    *_TRANSACTION_SUFFIXES,
)
MAX_TEXT_BYTES = 200_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}


def is_image(path: Path | str, size: str | None = None) -> bool:
    """Whether a file is to be read as an image: by its content if that tells, else by its name.

    `size` is the setting with which a file without a header is raw pixels.
    """
    name, head = str(path).lower(), head_of(path)
    kind = kinds.kind_of(head)
    if kind is not None and kind.name == kinds.TRANSACTION:
        return lists_an_image(head) and not (may_lack_an_image(head) and _lacks_an_image(path))
    if kind is not None and not kind.cure:
        return kind.name in kinds.IMAGE_KINDS
    if name.endswith(IMAGE_SUFFIXES):
        return True
    if size is not None and kind is None and is_binary(head):
        return True
    return bool(head) and may_be_raw(path, size)


def _lacks_an_image(transaction: Path | str) -> bool:
    try:
        parsed = read_transaction(transaction, unwrapped(read_bytes(transaction)))
    except InputError:
        return False
    return all(image.refusal for image in parsed.images)


def may_be_raw(path: Path | str, size: str | None) -> bool:
    """Whether the name is one that raw pixels have. Their content can look like anything."""
    return str(path).lower().endswith(_RAW_SUFFIXES + ((".dat", ".bin") if size else ()))


def head_of(path: Path | str, unwrap: bool = True) -> bytes:
    """The start of a file, or nothing if it cannot be read."""
    try:
        # Reading from a pipe would use up what it holds.
        if not Path(path).is_file():
            return b""
        with Path(path).open("rb") as file:
            head = file.read(2 * kinds.HEAD_BYTES)
    except (OSError, ValueError):
        return b""
    return unwrapped(head) if unwrap else head


def refuse_kind(path: Path | str, kind: kinds.Kind, wanted: str) -> InputError:
    """The error for a file of another kind than the `wanted` one."""
    if kind.cure:
        return InputError(f"{path}: this is {kind.name}, which is not read. {kind.cure}")
    return InputError(f"{path}: this is {kind.name}. Give {wanted}.")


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


def read_bytes(path: Path | str, limit: int = MAX_TEXT_BYTES) -> bytes:
    """The whole of a file that is not too large for that."""
    with opened(path) as file:
        if os.fstat(file.fileno()).st_size > limit:
            raise InputError(
                f"{path}: the file is above the limit of {limit // 10**6} MB. "
                "Check that it is the right one."
            )
        return file.read()


def decode(path: Path | str, content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its encoding had to be assumed."""
    kind = kinds.kind_of(content) or (kinds.UNKNOWN_BINARY if is_binary(content) else None)
    if kind is not None:
        raise refuse_kind(path, kind, "a table")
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


def unwrapped(content: bytes) -> bytes:
    """The record that the content wraps or spells out as text; otherwise the content itself."""
    kind = kinds.kind_of(content)
    if kind is None:
        text, encoding = content.removeprefix(codecs.BOM_UTF8), _unicode_encoding(content)
        if encoding != "utf-8":
            text = content.decode(encoding, errors="replace").encode(errors="replace")
        spelled = kinds.from_text(text)
        # Raw pixels and rows of numbers can pass for base64, but seldom spell binary data.
        if spelled and (kinds.kind_of(spelled) or kinds.is_binary(spelled)):
            content, kind = spelled, kinds.kind_of(spelled)
    return kinds.without_wrapper(content) if kind is None or kind.cure else content


def is_binary(content: bytes) -> bool:
    """Whether the content is no text in any encoding."""
    return _unicode_encoding(content) == "utf-8" and kinds.is_binary(content)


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
