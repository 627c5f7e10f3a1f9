import numpy as np
import pytest
import tifffile
from PIL import ExifTags, Image, ImageOps

from miseal.base.errors import InputError
from miseal.io.images import read_image, read_picture, read_pictures
from tests.scenery import fingertip, scaled

Y, X = np.mgrid[:96, :125]
GREY = np.rint(127.5 + 127.5 * np.sin(X / 5 + Y**2 / 900)).astype(np.uint8)
WIDE = GREY.astype(np.uint16)
RGB = np.dstack([GREY] * 3)
ALPHA = {"extrasamples": ["unassalpha"]}
ORDER = np.random.default_rng(0).permutation(256)
SHUFFLED = np.argsort(ORDER).astype(np.uint8)[GREY]

FORMS = {
    "tiled": (GREY, {"tile": (32, 48)}),
    "strips": (GREY, {"rowsperstrip": 7}),
    "big": (GREY, {"bigtiff": True, "byteorder": ">"}),
    "planar": (np.moveaxis(RGB, 2, 0), {"photometric": "rgb", "planarconfig": "separate"}),
    "deep planar": (
        np.stack([WIDE * 257] * 3),
        {"photometric": "rgb", "planarconfig": "separate", "tile": (32, 32)},
    ),
    "12 bits in 16 of colour": (RGB * np.uint16(16) + RGB // 16, {}),
    "float colour": (RGB / np.float32(255), {"photometric": "rgb"}),
    "palette": (SHUFFLED, {"colormap": np.stack([ORDER * 257] * 3).astype(np.uint16)}),
    "8-bit palette": (SHUFFLED, {"colormap": np.stack([ORDER] * 3).astype(np.uint16)}),
    "12 bits packed": (WIDE * 16 + WIDE // 16, {"bitspersample": 12}),
    "16 bits lzw": (WIDE * 257, {"compression": "lzw", "predictor": True, "byteorder": ">"}),
    "signed": ((WIDE * 128.498).astype(np.int16), {"byteorder": ">", "compression": "zlib"}),
    "signed about zero": ((WIDE * 257.0 - 32768).astype(np.int16), {}),
    "32 bits": (GREY * np.uint32(0x01010101), {"compression": "zlib"}),
    "half": ((GREY / 255).astype(np.float16), {}),
    "single": ((GREY / 255).astype(np.float32), {"byteorder": ">", "compression": "zlib"}),
    "single predicted": (GREY.astype(np.float32), {"compression": "lzw", "predictor": True}),
    "double": (GREY / 255, {}),
    "float white is zero": (1 - GREY / 255, {"photometric": "miniswhite"}),
    "ink in alpha": (np.dstack([0 * GREY, 255 - GREY]), {"photometric": "minisblack", **ALPHA}),
    "premultiplied": (np.dstack([0 * RGB, 255 - GREY]), {"extrasamples": ["assocalpha"]}),
    "deep opaque": (
        np.dstack([WIDE * 257, 0 * WIDE + 65535]),
        {"photometric": "minisblack", **ALPHA},
    ),
    "spare channel": (np.dstack([RGB, 0 * GREY]), {"photometric": "rgb", "extrasamples": [0]}),
    **{name: (GREY, {"compression": name}) for name in ("packbits", "zstd", "lzma", "jpeg2000")},
}


@pytest.mark.parametrize("name", FORMS)
def test_every_layout_gives_the_same_pixels(tmp_path, name):
    values, how = FORMS[name]
    tifffile.imwrite(tmp_path / "a", values, **how)
    np.testing.assert_allclose(read_image(tmp_path / "a").pixels, GREY / 255, atol=0.5 / 255)


@pytest.mark.parametrize("bits", [2, 4])
@pytest.mark.parametrize("photometric", ["minisblack", "miniswhite"])
def test_few_bits(tmp_path, bits, photometric):
    levels, top = GREY >> (8 - bits), 2**bits - 1
    stored = top - levels if photometric == "miniswhite" else levels
    tifffile.imwrite(tmp_path / "a", stored, bitspersample=bits, photometric=photometric)
    np.testing.assert_allclose(read_image(tmp_path / "a").pixels, levels / top, atol=1e-12)


@pytest.mark.parametrize(
    ("mode", "compression"),
    [
        *(("1", fax) for fax in ("tiff_ccitt", "group3", "group4", "tiff_lzw")),
        *((mode, "jpeg") for mode in ("L", "RGB", "YCbCr")),
        ("YCbCr", "tiff_lzw"),
        ("P", "tiff_adobe_deflate"),
    ],
)
def test_what_libtiff_writes(tmp_path, mode, compression):
    expected = GREY > 127 if mode == "1" else GREY / 255
    image = Image.fromarray(GREY > 127 if mode == "1" else GREY).convert(mode)
    image.save(tmp_path / "a.tif", compression=compression)
    assert np.abs(read_image(tmp_path / "a.tif").pixels - expected).mean() < 0.015


def test_subsampled_jpeg_tiles(tmp_path):
    tifffile.imwrite(tmp_path / "a", RGB, compression="jpeg", tile=(32, 32))
    assert np.abs(read_image(tmp_path / "a").pixels - GREY / 255).mean() < 0.015


@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientations_agree_with_pillow(tmp_path, orientation):
    tifffile.imwrite(tmp_path / "a", GREY, extratags=[(274, "H", 1, orientation)])
    image = Image.fromarray(GREY)
    image.getexif()[ExifTags.Base.Orientation] = orientation
    shown = np.asarray(ImageOps.exif_transpose(image))
    np.testing.assert_array_equal(read_image(tmp_path / "a").pixels, shown / 255)


@pytest.mark.parametrize("how", [{"subfiletype": 1}, {}, {"subfiletype": 1, "subifds": 1}])
def test_a_thumbnail_is_passed_over(tmp_path, how):
    with tifffile.TiffWriter(tmp_path / "a") as file:
        file.write(GREY[::4, ::4], **how)
        file.write(GREY, resolution=(197, 197), resolutionunit="centimeter")
    scan = read_image(tmp_path / "a")
    np.testing.assert_array_equal(scan.pixels, GREY / 255)
    assert scan.dpi == 500 and len(read_pictures(tmp_path / "a")) == 1


def test_another_print_of_a_larger_pages_shape_is_no_thumbnail(tmp_path):
    large = np.uint8(255 * scaled(fingertip(1)[:280, :220], 2))
    reduced = np.asarray(Image.fromarray(large).resize((110, 140), Image.Resampling.LANCZOS))
    with tifffile.TiffWriter(tmp_path / "a") as file:
        for page in (np.uint8(255 * fingertip(2)[:280, :220]), large, reduced):
            file.write(page, metadata=None)
    pictures = read_pictures(tmp_path / "a")
    assert [each.pixels.shape for each in pictures] == [(280, 220), (560, 440)]
    assert pictures[0].notes[-1].endswith("passed over: 3.")


@pytest.mark.parametrize(("unit", "orientation"), [("inch", 1), ("none", 1), ("inch", 5)])
def test_unequal_resolutions_are_converted(tmp_path, unit, orientation):
    tags = [(274, "H", 1, orientation)]
    tifffile.imwrite(
        tmp_path / "a", GREY[::2], resolution=(500, 250), resolutionunit=unit, extratags=tags
    )
    shape = 2 * len(GREY[::2]), GREY.shape[1]
    assert read_image(tmp_path / "a").pixels.shape == (shape[::-1] if orientation == 5 else shape)


def test_each_page_is_a_picture(tmp_path):
    tifffile.imwrite(tmp_path / "a", np.stack([GREY, 255 - GREY]), photometric="minisblack")
    np.testing.assert_array_equal(read_pictures(tmp_path / "a")[1].pixels, (255 - GREY) / 255)
    assert "several" in read_picture(tmp_path / "a").notes[0]


@pytest.mark.parametrize("name", ["tiled", "16 bits lzw", "palette"])
def test_a_damaged_file_is_read_or_refused_in_silence(tmp_path, name, capfd):
    tifffile.imwrite(path := tmp_path / "a.tif", FORMS[name][0], **FORMS[name][1])
    content, random = path.read_bytes(), np.random.default_rng(0)
    for length in random.integers(8, len(content) - 9, 10):
        path.write_bytes(content[:length])
        with pytest.raises(InputError, match="truncated"):
            read_image(path)
    for at in random.integers(8, 200, 40):
        path.write_bytes(content[:at] + random.bytes(1) + content[at + 1 :])
        try:
            assert np.isfinite(read_image(path).pixels).all()
        except InputError as error:
            assert str(error).startswith(str(path))
    assert capfd.readouterr() == ("", "")


def test_real_files_give_their_originals_pixels(real_data):
    original = read_image(real_data / "nist-minex/00205_1.png").pixels
    files = [*real_data.glob("ordinary/tiff/*"), *real_data.glob("ordinary/containers/00205_1.*")]
    assert len(files) == 10
    for file in files:
        np.testing.assert_allclose(read_picture(file, "326x331").pixels, original, atol=1 / 255)
