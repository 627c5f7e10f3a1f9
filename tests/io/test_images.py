import struct
import tracemalloc
import zlib

import imagecodecs
import numpy as np
import pytest
import tifffile
import wsq  # noqa: F401
from PIL import ExifTags, Image

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.io.images import read_image, read_picture, write_image

Y, X = np.mgrid[:96, :128]
GREY = np.rint(127 + 110 * np.sin(X / 5 + Y**2 / 900)).astype(np.uint8)
TWELVE_BIT = np.rint(GREY * (4095 / 255)).astype(np.uint16)
PICTURE = Image.fromarray(GREY)


def shuffled_palette():
    order = np.random.default_rng(0).permutation(256).astype(np.uint8)
    image = Image.frombytes("P", PICTURE.size, np.argsort(order).astype(np.uint8)[GREY].tobytes())
    image.putpalette(np.repeat(order, 3).tobytes())
    return image


def ink_in_alpha():
    return Image.merge("LA", [Image.new("L", PICTURE.size, 0), Image.fromarray(255 - GREY)])


WRITERS = {
    **{f"8 bit.{suffix}": PICTURE.save for suffix in ("png", "tif", "bmp", "pgm", "PNG")},
    **{f"a.{suffix}": PICTURE.save for suffix in ("jp2", "j2k", "gif")},
    "a.webp": lambda path: PICTURE.save(path, lossless=True),
    "16 bit.jp2": Image.fromarray(GREY * np.uint16(257)).save,
    "really a png.jpg": lambda path: PICTURE.save(path, format="PNG"),
    "lzw.tiff": lambda path: PICTURE.save(path, compression="tiff_lzw"),
    "colour.png": PICTURE.convert("RGB").save,
    "opaque.png": PICTURE.convert("RGBA").save,
    "cmyk.tif": PICTURE.convert("CMYK").save,
    "alpha.png": ink_in_alpha().save,
    "palette.png": shuffled_palette().save,
    "palette.bmp": shuffled_palette().save,
    "16 bit.png": Image.fromarray(GREY * np.uint16(257)).save,
    "16 bit.pgm": Image.fromarray(GREY * np.uint16(257)).save,
    "12 bit.jpg": lambda path: path.write_bytes(
        imagecodecs.jpeg8_encode(TWELVE_BIT, lossless=True, bitspersample=12)
    ),
    "12 bit.png": Image.fromarray(TWELVE_BIT).save,
    "12 bit.pgm": lambda p: p.write_bytes(b"P5 128 96 4095\n" + TWELVE_BIT.astype(">u2").tobytes()),
    "big-endian.tif": lambda p: tifffile.imwrite(p, GREY * np.uint16(257), byteorder=">"),
    "16 bit colour.tif": lambda p: tifffile.imwrite(p, np.dstack([GREY * np.uint16(257)] * 3)),
    "float.tif": lambda p: tifffile.imwrite(p, (GREY / 255).astype(np.float32)),
    "white is zero.tif": lambda p: tifffile.imwrite(p, 255 - GREY, photometric="miniswhite"),
    "deep white is zero.tif": lambda p: tifffile.imwrite(
        p, 4095 - TWELVE_BIT, photometric="miniswhite"
    ),
    "big-endian white is zero.tif": lambda p: tifffile.imwrite(
        p, 4095 - TWELVE_BIT, photometric="miniswhite", byteorder=">"
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_lossless_forms_give_the_same_pixels(tmp_path, name):
    WRITERS[name](tmp_path / name)
    np.testing.assert_allclose(read_image(tmp_path / name).pixels, GREY / 255, atol=0.5 / 255)


@pytest.mark.parametrize("suffix", ["jpg", "wsq"])
def test_lossy_forms_come_close(tmp_path, suffix):
    large = np.tile(GREY, (4, 3))  # WSQ's wavelets need a few hundred pixels a side.
    Image.fromarray(large).save(tmp_path / f"a.{suffix}")
    assert np.abs(read_image(tmp_path / f"a.{suffix}").pixels - large / 255).mean() < 0.02


@pytest.mark.parametrize("name", ["a.png", "a.bmp", "a.pbm", "white is zero.tif"])
def test_one_bit(tmp_path, name):
    white = GREY > 127
    if name.endswith("tif"):
        tifffile.imwrite(tmp_path / name, ~white, photometric="miniswhite")
    else:
        Image.fromarray(white).save(tmp_path / name)
    np.testing.assert_array_equal(read_image(tmp_path / name).pixels, white)


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
def test_the_orientation_tag_is_applied_once(tmp_path, suffix):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6  # To be shown a quarter turn clockwise.
    Image.fromarray(np.rot90(GREY)).save(tmp_path / f"a.{suffix}", exif=exif)
    scan = read_image(tmp_path / f"a.{suffix}")
    assert np.abs(scan.pixels - GREY / 255).mean() < 0.02
    assert "upright" in scan.notes[1]


@pytest.mark.parametrize("suffix", ["png", "tif", "jpg", "bmp"])
@pytest.mark.parametrize(
    ("tag", "setting", "dpi", "source"),
    [
        (1000, None, 1000, "file's tag"),
        (569, None, 569, "file's tag"),
        (1000, 600, 600, "setting"),
        (72, None, 500, "72 dpi is not plausible"),
        (96, None, 500, "96 dpi is not plausible"),
        (None, None, 500, "assumed"),
    ],
)
def test_resolution(tmp_path, suffix, tag, setting, dpi, source):
    PICTURE.save(tmp_path / f"a.{suffix}", **({"dpi": (tag, tag)} if tag else {}))
    scan = read_image(tmp_path / f"a.{suffix}", setting)
    assert scan.dpi == dpi
    assert source in scan.notes[0]


def test_oblong_pixels_are_converted_unless_dpi_is_set(tmp_path):
    PICTURE.save(tmp_path / "a.png", dpi=(500, 1000))
    scan = read_image(tmp_path / "a.png")
    assert (scan.pixels.shape[::-1], scan.dpi) == ((2 * PICTURE.width, PICTURE.height), 1000)
    assert read_image(tmp_path / "a.png", 500).pixels.shape[::-1] == PICTURE.size
    for dpi in (0, -500, np.nan):
        with pytest.raises(InputError, match="--dpi"):
            read_image(tmp_path / "a.png", dpi)


def test_a_written_image_comes_back_with_its_resolution(tmp_path):
    write_image(tmp_path / "a.png", Scan(GREY / 255, dpi=1000))
    scan = read_image(tmp_path / "a.png")
    np.testing.assert_array_equal(scan.pixels, GREY / 255)
    assert scan.dpi == 1000


@pytest.mark.parametrize("suffix", ["png", "tif", "jpg", "bmp", "pgm", "wsq", "jp2", "gif", "webp"])
@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.9])
def test_a_truncated_image_is_refused(tmp_path, suffix, share):
    PICTURE.save(path := tmp_path / f"a.{suffix}")
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    with pytest.raises(InputError, match=rf"a\.{suffix}.*(empty|damaged)"):
        read_image(path)


def test_a_damaged_wsq_is_refused_without_the_decoders_noise(tmp_path, capfd):
    Image.fromarray(np.tile(GREY, (4, 3))).save(path := tmp_path / "a.wsq")
    content = path.read_bytes()
    table = content.index(b"\xff\xa6") + 5  # The counts of the first Huffman table.
    path.write_bytes(content[:table] + b"\xfe" * 16 + content[table + 16 :])
    with pytest.raises(InputError, match="damaged"):
        read_image(path)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("side", [12_300, 60_000])
def test_the_size_limit_is_checked_before_decoding(tmp_path, side):
    PICTURE.save(path := tmp_path / "a.png")
    content = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", side, side) + content[24:29]
    path.write_bytes(content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:])
    with pytest.raises(InputError, match="limit of 150 million"):
        read_image(path)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"a\.png: there is no such file"):
        read_image(tmp_path / "a.png")
    with pytest.raises(InputError, match="is a folder"):
        read_image(tmp_path)


def test_wsq_matches_another_decoder(real_data):
    ours = read_image(real_data / "formats/wsq/wsq-original.wsq")
    theirs = read_image(real_data / "formats/wsq/wsq-converted.png")
    assert np.abs(ours.pixels - theirs.pixels).max() <= 1.5 / 255
    assert "500 dpi, from the file's tag" in ours.notes[0]


def test_padding_and_foreign_comments_leave_a_wsq_as_it_is(tmp_path):
    Image.fromarray(np.tile(GREY, (4, 3))).save(path := tmp_path / "a.wsq")
    content, plain = path.read_bytes(), read_picture(path)
    path.write_bytes(content[:2] + b"\xff\xa8\0\x0cNIST_COM\0\xff" + content[2:] + bytes(512))
    np.testing.assert_array_equal(read_picture(path).pixels, plain.pixels)
    assert plain.tag_source == "comment"


@pytest.mark.parametrize(
    "values",
    [GREY, TWELVE_BIT.astype("<u2"), TWELVE_BIT.astype(">u2"), np.dstack([GREY] * 3)],
    ids=["8 bits", "little-endian", "big-endian", "colour"],
)
def test_raw_pixels(tmp_path, values):
    (path := tmp_path / "a.raw").write_bytes(values.tobytes())
    np.testing.assert_allclose(read_picture(path, "128x96").pixels, GREY / 255, atol=0.5 / 255)


@pytest.mark.parametrize(
    ("size", "message"),
    [
        (None, "do not state their size.*looks like 110x96"),
        ("110x95", "10,560 bytes are not 110x95"),
        ("96x110", "to 110x96"),
        ("128", "no size"),
    ],
)
def test_raw_pixels_of_a_wrong_size_are_refused(tmp_path, size, message):
    (path := tmp_path / "a.raw").write_bytes(GREY[:, :110].tobytes())
    with pytest.raises(InputError, match=message):
        read_picture(path, size)


def test_a_page_takes_little_more_memory_than_its_pixels_in_single_precision(tmp_path):
    page = np.tile(GREY * np.uint16(257), (42, 32))
    tifffile.imwrite(tmp_path / "a.tif", page)
    tracemalloc.start()
    pixels = read_picture(tmp_path / "a.tif").pixels
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert pixels.dtype == np.float32 and peak < 8 * page.size
    np.testing.assert_allclose(pixels[-96:, -128:], GREY / 255, atol=1e-6)


def test_a_real_padded_wsq(real_data):
    padded = read_picture(real_data / "ordinary/containers/padded.wsq")
    plain = read_picture(real_data / "ordinary/scale/tip_says_255.wsq")
    np.testing.assert_array_equal(padded.pixels, plain.pixels)
