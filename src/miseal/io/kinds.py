"""What a file is, from its first bytes: a kind that is read, or one that can at least be named."""

import base64
import binascii
import re
from typing import NamedTuple

HEAD_BYTES = 16_384
"""Enough for every signature, and for the list of records that opens an ANSI/NIST file."""

IMAGE, TIFF, WSQ = "an image", "a TIFF image", "a WSQ image"
FINGER_IMAGES = "a finger image record"
FINGER_MINUTIAE = "a finger minutiae record"
TRANSACTION = "an ANSI/NIST file"
WORKBOOK = "an Excel workbook"
IMAGE_KINDS = (IMAGE, TIFF, WSQ, FINGER_IMAGES)


class Kind(NamedTuple):
    name: str
    cure: str = ""
    """What to do instead, for a kind that is not read."""


_TO_PNG = "Export the print as PNG or TIFF."
_TO_RECORD = "Export it as ISO 19794-2 or ANSI 378 in the record format, or give the image."
_TO_TABLE = "Save the sheet as .xlsx or CSV UTF-8."
_NO_FINGER = "Give a fingerprint."
_UNPACK = "Unpack it first."
_XML = rb"(\xef\xbb\xbf)?\s*(?=<).{0,2000}?"
_SIGNATURES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|BM.{12}[\x0c-\x7c]\0\0\0": Kind(IMAGE),
    rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51|P[1-6](\s|#[^\r\n]*+)++\d+\s+[\d#]": Kind(IMAGE),
    rb"II[*+]\0|MM\0[*+]": Kind(TIFF),
    rb"\xff\xa0\xff[\xa2-\xa8]": Kind(WSQ),
    rb"FIR\0": Kind(FINGER_IMAGES),
    rb"FMR\0": Kind(FINGER_MINUTIAE),
    rb"0?1\.0*1: ?\d+\x1d": Kind(TRANSACTION),
    rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis": Kind("an OpenDocument file", _TO_TABLE),
    rb"PK\x03\x04.*(word/|ppt/)(_rels|document|slide)": Kind("an Office document", _TO_PNG),
    rb"PK\x03\x04.*xl/[\w/.]+\.bin\.rels": Kind("a binary workbook (.xlsb)", _TO_TABLE),
    rb"PK\x03\x04.*(\[Content_Types]\.xml|xl/(work|_rels)|docProps/|_rels/\.rels)": Kind(WORKBOOK),
    rb"PK\x03\x04": Kind("a zip archive", _UNPACK),
    rb"\xd0\xcf\x11\xe0": Kind("an old or encrypted Office file, such as .xls", _TO_TABLE),
    rb"\x1f\x8b\x08|BZh\d1AY|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ": Kind("a compressed archive", _UNPACK),
    rb"\s*%PDF-": Kind("a PDF document", _TO_PNG),
    rb"%!PS|\xc5\xd0\xd3\xc6": Kind("a PostScript drawing", _TO_PNG),
    rb"....ftypavi[fs]": Kind("an AVIF image", _TO_PNG),
    rb"....ftyp(hei[cxms]|hev[cx]|m[is]f1)": Kind("a HEIC image", _TO_PNG),
    rb"\0...ftyp|RIFF....AVI ": Kind("a video or a camera's raw file", _TO_PNG),
    rb"\xff\x0a|\0\0\0\x0cJXL ": Kind("a JPEG XL image", _TO_PNG),
    rb"8BPS\0": Kind("a Photoshop image", _TO_PNG),
    rb"gimp xcf": Kind("a GIMP image", _TO_PNG),
    rb".{128}DICM": Kind("a DICOM image", _TO_PNG),
    rb"288\0": Kind("a NIST IHead image", _TO_PNG),
    _XML + rb"<svg\b": Kind("an SVG drawing", _TO_PNG),
    _XML + rb"NISTBiometricInformationExchangePackage": Kind(
        "an ANSI/NIST file in XML", "Export it in the traditional encoding (.an2)."
    ),
    _XML + rb"(?i:<!doctype html|<html)": Kind("a web page", "Download the file itself."),
    rb"(\xef\xbb\xbf)?\s*<\?xml": Kind("an XML document", "Export it as an image or a table."),
    rb"version https://git-lfs": Kind("a Git LFS pointer", "Fetch the file with git lfs pull."),
    rb"FAC\0": Kind("a face image record (ISO 19794-5)", _NO_FINGER),
    rb"IIR\0": Kind("an iris image record (ISO 19794-6)", _NO_FINGER),
    rb"(SDI|SCD)\0": Kind("a signature record (ISO 19794-7)", _NO_FINGER),
    rb"VIR\0": Kind("a vein image record (ISO 19794-9)", _NO_FINGER),
    rb"(FSP|FPR)\0": Kind("a finger pattern record (ISO 19794-3)", _TO_RECORD),
    rb"FSK\0": Kind("a finger skeleton record (ISO 19794-8)", _TO_RECORD),
    rb"\x7f[\x2e\x60\x61]|\x5f\x2e": Kind("a template in an ISO compact card format", _TO_RECORD),
    rb"ICRS\d": Kind("a proprietary template of Innovatrics", _TO_RECORD),
    rb"[{\xa0-\xbf].{0,200}positionsX": Kind("a proprietary template of SourceAFIS", _TO_RECORD),
    rb'(\xef\xbb\xbf)?\s*(\[\s*)*\{\s*"': Kind("a JSON document", "Save its minutiae as CSV."),
    rb"MATLAB \d\.\d MAT": Kind("a MATLAB file", "Export it as PNG or CSV."),
    rb"\x89HDF": Kind("an HDF5 or netCDF file", "Export it as PNG or CSV."),
    rb"\x93NUMPY": Kind("a NumPy array", "Export it as PNG or CSV, or pass it in from Python."),
}
UNKNOWN_BINARY = Kind(
    "binary data without a known header, such as a vendor's proprietary template, "
    "ISO compact card minutiae or raw pixels",
    "Export a template as ISO 19794-2 or ANSI 378; for raw pixels set size (--size) to WxH.",
)

_WRAPPED_RECORD = re.compile(rb"(FMR|FIR|FAC|IIR)\0[ 0]\d\d\0")
_WRAPPER_BYTES = 256
_ARMOUR = re.compile(rb"\Adata:[^,\s]{0,99},|-----[A-Z ]{1,99}-----")
_BASE64 = re.compile(rb"[\w+/-]{32}[\w+/\r\n -]*=*")
_HEXADECIMAL = re.compile(rb"(?=.{32})(?=.*[a-fA-F]|46\s*49)(?:[0-9a-fA-F]{2}\s*)++", re.DOTALL)
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19]")


def kind_of(content: bytes) -> Kind | None:
    """The kind that the content's signature shows, if it has one."""
    head = content[:HEAD_BYTES]
    # An .xlsx file may list its members in any order, and all their names stand at its end.
    if head.startswith(b"PK"):
        head += content[HEAD_BYTES:][-HEAD_BYTES:]
    return next((kind for sign, kind in _SIGNATURES.items() if re.match(sign, head, re.S)), None)


def is_binary(content: bytes) -> bool:
    """Whether the content is no text in an encoding of one byte a letter."""
    head = content[:HEAD_BYTES].rstrip(b"\0\x1a")
    return b"\0" in head or len(_CONTROL.findall(head)) > len(head) / 100


def without_wrapper(content: bytes) -> bytes:
    """A standard record without the CBEFF header that passports and identity cards put first."""
    match = _WRAPPED_RECORD.search(content, 0, _WRAPPER_BYTES)
    return content[match.start() :] if match else content


def from_text(text: bytes) -> bytes | None:
    """What base64 or hexadecimal text spells, or None for other text. It may be cut anywhere."""
    start = _bare(text[:HEAD_BYTES])
    hexadecimal = _HEXADECIMAL.match(start)
    is_hexadecimal = hexadecimal is not None and hexadecimal.end() >= len(start) - 1
    if not is_hexadecimal and not _BASE64.fullmatch(start):
        return None
    letters = _bare(text).translate(None, b"= \t\r\n")
    try:
        if is_hexadecimal:
            return binascii.unhexlify(letters[: len(letters) // 2 * 2])
        whole = letters[:-1] if len(letters) % 4 == 1 else letters
        return base64.b64decode(whole + b"=" * (-len(whole) % 4), b"-_", validate=True)
    except binascii.Error:
        return None


def _bare(text: bytes) -> bytes:
    return _ARMOUR.sub(b"", text.strip(b" \t\r\n\x1a\"'")).strip()
