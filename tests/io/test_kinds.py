import gzip
import io
import zipfile

import numpy as np
import pytest
from PIL import Image

from miseal.base.errors import InputError
from miseal.io.files import is_image
from miseal.io.images import read_picture
from miseal.io.minutiae import read_minutiae


def zipped(*names):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "application/vnd.oasis.opendocument.spreadsheet")
    return content.getvalue()


def drawn(form):
    Image.new("L", (32, 32)).save(content := io.BytesIO(), format=form)
    return content.getvalue()


UNREAD = {
    "PDF": drawn("PDF"),
    "PostScript": drawn("EPS"),
    "HEIC": b"\0\0\0\x18ftypheic\0\0\0\0mif1heic",
    "AVIF": b"\0\0\0\x1cftypavif\0\0\0\0",
    "SVG": b'<?xml version="1.0"?>\n<!-- x,y -->\n<svg xmlns="x"/>',
    "DICOM": bytes(128) + b"DICM\x02\0",
    r"\.xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(40),
    "OpenDocument": zipped("mimetype"),
    "Office document": zipped("[Content_Types].xml", "word/document.xml"),
    "zip archive": zipped("a.png"),
    "compressed archive": gzip.compress(b"x,y\n"),
    "is a template in an ISO compact card": b"\x7f\x2e\x08\x81\x06" + bytes(range(6)),
    "proprietary template of Innovatrics": b"ICRS21\0\x01",
    "proprietary template of SourceAFIS": b'{"width":1,"positionsX":[1]}',
    "proprietary template, ISO compact card": np.random.default_rng(0).bytes(300),
    "face image": b"FAC\x00010\x00" + bytes(20),
    "iris image": b"IIR\x00020\x00" + bytes(20),
    "finger pattern": b"FSP\x00010\x00" + bytes(20),
    "ANSI/NIST file in XML": b'<?xml version="1.0"?><itl:NISTBiometricInformationExchangePackage>',
    "web page": b"<!DOCTYPE html><html>404",
    "Git LFS": b"version https://git-lfs.github.com/spec/v1\n",
}


@pytest.mark.parametrize("name", UNREAD)
@pytest.mark.parametrize("read", [read_picture, read_minutiae])
def test_what_is_not_read_is_named(tmp_path, name, read):
    (path := tmp_path / "a.dat").write_bytes(UNREAD[name])
    with pytest.raises(InputError, match=name) as refusal:
        read(path)
    assert "damaged" not in str(refusal.value).removeprefix(str(path))


def test_the_content_goes_before_the_name(tmp_path):
    (tmp_path / "image.csv").write_bytes(drawn("PNG"))
    (tmp_path / "template.raw").write_bytes(b"FMR\0 20\0" + bytes(30))
    (tmp_path / "dump.bin").write_bytes(b"\xff" * 600)
    (tmp_path / "table.txt").write_text("x,y\n1,2\n")
    (tmp_path / "heic.jpg").write_bytes(UNREAD["HEIC"])
    for size, images in ((None, {"image", "heic"}), ("20x30", {"image", "heic", "dump"})):
        assert {file.stem for file in tmp_path.iterdir() if is_image(file, size)} == images
    with pytest.raises(InputError, match="HEIC"):
        read_picture(tmp_path / "heic.jpg")
