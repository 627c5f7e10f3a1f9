"""ISO 19794, ANSI INCITS and ANSI/NIST records, built here field by field."""

import base64
import io
import itertools
import struct
import tracemalloc
from functools import cache

import imagecodecs
import numpy as np
import pandas as pd
import pytest
import wsq  # noqa: F401
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.io.files import is_image
from miseal.io.images import read_image, read_picture, read_pictures
from miseal.io.minutiae import TemplateOptions, read_minutiae

Y, X = np.mgrid[:200, :170]
GREY = np.rint(127 + 110 * np.sin(X / 5 + Y**2 / 900)).astype(np.uint8)
HEIGHT, WIDTH = GREY.shape
PERSON = "Quirinella Zybrzyk"
# x, y, degrees and type: exact at 200 pixels a centimetre, and in the units of every angle.
MARKS = [(100, 14, 90, 1), (30, 40, 180, 2), (151, 183, 270, 1)]
seeded = settings(derandomize=True, deadline=None, max_examples=40, database=None)


@cache
def encoded(form):
    if form == "raw":
        return GREY.tobytes()
    if form.endswith("lossless jpeg"):
        content = bytearray(imagecodecs.jpeg8_encode(GREY, lossless=True, predictor=4))
        if form.startswith("nist"):
            content[content.index(b"\xff\xc4") + 4] += 16
        return bytes(content)
    Image.fromarray(GREY).save(file := io.BytesIO(), format=form, quality=95)
    return file.getvalue()


def assert_grey(picture, form="raw"):
    error = np.abs(picture.pixels - GREY / 255)
    assert error.mean() < 0.02 if form in ("WSQ", "JPEG") else error.max() == 0


def assert_marks(table, marks=MARKS, degrees=1e-9):
    expected = np.array(marks, dtype=float).reshape(-1, 4)
    np.testing.assert_allclose(table[["x", "y"]], expected[:, :2], atol=1e-9)
    turn = np.angle(np.exp(1j * (table["angle"] - np.radians(expected[:, 2]))), deg=True)
    assert np.abs(turn).max(initial=0) <= degrees
    assert list(table["type"]) == [("", "ending", "bifurcation")[mark[3]] for mark in marks]


def representation(body, certified):
    start = bytes(14) + b"\x02" + bytes(10) + (b"\x01" + bytes(3) if certified else b"")
    return struct.pack(">I", 4 + len(start + body)) + start + body


def finger_images(edition, views, coding=0, depth=8, size=(WIDTH, HEIGHT), scale=(1, 500)):
    unit, resolution = scale
    about = struct.pack(">B4HBB", unit, 1000, 1000, resolution, resolution, depth, coding)
    if edition.startswith("2011"):
        certified = edition.endswith("certified")
        blocks = [
            bytes([2, i]) + about + struct.pack(">xHHI", *size, len(data)) + data + b"extended"
            for i, data in enumerate(views)
        ]
        body = b"".join(representation(block, certified) for block in blocks)
        return (
            b"FIR\x00020\x00"
            + struct.pack(">IHBB", 16 + len(body), len(views), certified, 1)
            + body
        )
    counted = 0 if edition.endswith("uncounted") else 14
    body = b"".join(
        struct.pack(">I5BHHx", counted + len(data), 2, len(views), i + 1, 80, 0, *size) + data
        for i, data in enumerate(views)
    )
    rest = (b"\0\x42\0\x11" if edition == "ansi" else b"") + b"\0\x01\0\x1f\x01" + about + bytes(2)
    return b"FIR\x00010\x00" + (14 + len(rest + body)).to_bytes(6) + rest + body


def template(edition, views):
    steps, each = 180 if edition.startswith("ansi") else 256, 5 if edition.endswith("short") else 6
    lists = [
        bytes([len(view)])
        + b"".join(
            struct.pack(">HHBB", kind << 14 | x, y, round(a * steps / 360) % steps, 60)[:each]
            for x, y, a, kind in view
        )
        + b"\0\x06\x01\0\0\x06ab"
        for view in views
    ]
    size, scale = struct.pack(">HH", WIDTH, HEIGHT), struct.pack(">HH", 197, 197)
    if edition.startswith("iso 2011"):
        about = b"\x07\0" + scale + b"\0" + size + bytes([each << 4])
        body = b"".join(representation(about + listed, each == 5) for listed in lists)
        return b"FMR\x00030\x00" + struct.pack(">IHB", 15 + len(body), len(views), each == 5) + body
    if edition.startswith("ansi 2009"):
        body = b"".join(b"\x07" + bytes(7) + size + scale + listed for listed in lists)
        version = b"035" if edition.endswith("amended") else b"030"
        return b"FMR\0" + version + struct.pack(">xI7xBx", 21 + len(body), len(views)) + body
    rest = bytes(2) + size + scale + bytes([len(views), 0])
    rest += b"".join(b"\x07\0\x5a" + listed for listed in lists)
    if edition == "ansi 2004":
        return b"FMR\x00020\x00" + struct.pack(">HI", 14 + len(rest), 7) + rest
    return b"FMR\0 20\0" + struct.pack(">I", 12 + len(rest)) + rest


def tagged(kind, fields, data=None):
    """Items are separated by ^ and subfields by ; here."""
    text = "".join(f"\x1d{kind}.{number:03}:{value}" for number, value in fields.items())
    body = text.replace("^", "\x1f").replace(";", "\x1e").encode()
    body += (b"" if data is None else f"\x1d{kind}.999:".encode() + data) + b"\x1c"
    start = f"{kind}.001:"
    return kind, f"{start}{len(start) + 7 + len(body):07}".encode() + body


def transaction(*records, native="00.00"):
    records = [tagged(2, {2: 0, 18: PERSON}), *records]
    listed = ";".join([f"1^{len(records)}", *(f"{kind}^01" for kind, _ in records)])
    _, header = tagged(1, {2: "0500", 3: listed, 9: PERSON, 11: native, 12: native})
    return header + b"".join(content for _, content in records)


def image_record(kind, form="raw", link=1, position=2, scale=(2, 200), native=0):
    data, size = encoded(form), (WIDTH, HEIGHT)
    if kind == 4:
        header = struct.pack(">IBBB5sB", 18 + len(data), link, 0, position, b"\xff" * 5, native)
        return 4, header + struct.pack(">HHB", *size, form != "raw") + data
    coding = {"raw": "NONE", "WSQ": "WSQ20", "JPEG2000": "JP2L", "PNG": "PNG"}.get(form, "JPEGB")
    fields = {2: link, 4: PERSON, 6: WIDTH, 7: HEIGHT, 8: scale[0], 9: scale[1], 10: scale[1]}
    return tagged(kind, fields | {11: coding, 12: 8, 13: position, 20: PERSON}, data)


def minutiae_record(block, marks=MARKS, link=1):
    rows = {
        "standard": lambda i, x, y, a, k: (
            f"{i}^{5 * x:04}{5 * (HEIGHT - y):04}{(a + 180) % 360:03}^2^{'DAB'[k]}^2,3"
        ),
        "iafis": lambda i, x, y, a, k: f"{i}^{5 * x:04}{5 * y:04}{a:03}^00^{'CAB'[k]}^25515",
        "ansi 378": lambda i, x, y, a, k: f"{i}^{x}^{y}^{a // 2}^{k}^100",
        "extended": lambda i, x, y, a, k: f"{5 * x - 40}^{5 * y - 25}^{a}^{'XEB'[k]}",
    }[block]
    listed = ";".join(rows(i, *mark) for i, mark in enumerate(marks, 1))
    fields = {
        "standard": {6: 2, 10: len(marks), 12: listed},
        "iafis": {14: 2, 15: len(marks), 23: listed},
        "ansi 378": {128: WIDTH, 129: HEIGHT, 130: 2, 131: 200, 132: 200, 137: listed},
        "extended": {300: "800^900^40^25", 302: "2^^^", 331: listed, 353: f"VALUE^{PERSON}"},
    }[block]
    return tagged(9, {2: link, 4: "U"} | fields)


BLOCKS = ("standard", "iafis", "ansi 378", "extended")
IMAGE_EDITIONS = ("2005", "2005 uncounted", "ansi", "2011", "2011 certified")
EDITIONS = ("iso 2005", "ansi 2004", "iso 2011", "iso 2011 short", "ansi 2009", "ansi 2009 amended")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Under a name that tells nothing."""
    path = tmp_path_factory.mktemp("records") / "record"

    def save(content):
        path.write_bytes(content)
        return path

    return save


@pytest.mark.parametrize("edition", IMAGE_EDITIONS)
@pytest.mark.parametrize("scale", [(1, 500), (2, 197)])
def test_every_view_of_a_finger_image_record(saved, edition, scale):
    path = saved(finger_images(edition, [(255 - GREY).tobytes(), GREY.tobytes()], scale=scale))
    first, second = read_pictures(path)
    assert_grey(second)
    np.testing.assert_array_equal(first.pixels, (255 - GREY) / 255)
    assert is_image(path) and (second.label, second.tag_source) == ("right index", "field")
    assert read_image(path).dpi == 500


@pytest.mark.parametrize("edition", ["2005", "2011"])
@pytest.mark.parametrize("form", ["WSQ", "JPEG", "JPEG2000", "PNG"])
def test_compressed_finger_images(saved, edition, form):
    assert_grey(read_picture(saved(finger_images(edition, [encoded(form)], coding=2))), form)


@seeded
@given(st.integers(1, 16), st.integers(17, 40), st.sampled_from(["bytes", "rows", "stream"]))
def test_uncompressed_samples_of_any_depth(saved, depth, width, packing):
    values = np.random.default_rng(depth).integers(0, 2**depth, (20, width))
    bits = (values[..., None] >> np.arange(depth)[::-1] & 1).reshape(20, -1)
    data = {
        "bytes": values.astype(">u2" if depth > 8 else "u1"),
        "rows": np.packbits(bits, axis=1),
        "stream": np.packbits(bits),
    }[packing].tobytes()
    content = finger_images("2005", [data], int(packing != "bytes"), depth, (width, 20))
    np.testing.assert_allclose(read_picture(saved(content)).pixels, values / (2**depth - 1))


@pytest.mark.parametrize(
    ("kind", "form"),
    [
        *((kind, form) for kind in (4, 13, 14) for form in ("raw", "JPEG2000", "PNG", "JPEG")),
        *((4, "WSQ"), (14, "WSQ"), (4, "lossless jpeg"), (13, "nist lossless jpeg")),
    ],
)
def test_images_in_a_transaction(saved, kind, form):
    assert_grey(read_picture(saved(transaction(image_record(kind, form)))), form)


def test_a_card_gives_each_finger_with_its_own_scale_and_marks(saved):
    content = transaction(
        image_record(4, link=1, position=1),
        image_record(4, link=2, position=14, native=1),
        (8, struct.pack(">I", 40) + b"\x1c\x1d" * 18),
        minutiae_record("extended", link=4),
        tagged(10, {2: 9}, b"\xff\xd8 a face \x1c\x1d"),
        tagged(14, {2: 7, 13: 5, 18: "5^XX"}),
        image_record(13, link=3, position=0, scale=(1, 1000)),
        image_record(14, link=4, position=7),
        image_record(14, link=5, scale=(0, 1)),
        native="39.37",
    )
    pictures = list(read_pictures(saved(content)))
    labels = ["right thumb", "plain left four fingers", "", "left index", "right index"]
    assert [each.label for each in pictures] == labels
    assert [each.tag and round(each.tag[0]) for each in pictures] == [500, 1000, 1000, 508, None]
    assert [each.marks is not None for each in pictures] == [False, False, False, True, False]
    assert [each.latent for each in pictures] == [False, False, True, False, False]
    assert "signatures (Type 8), faces or tattoos (Type 10) are not read" in pictures[0].notes[0]
    assert PERSON not in repr(pictures)


def binary_record(kind, header, data):
    return kind, struct.pack(">I", 4 + len(header + data)) + header + data


def finger_header(compression=0):
    return struct.pack(">BBB5sBHHB", 1, 3, 2, b"\xff" * 5, 0, WIDTH, HEIGHT, compression)


@pytest.mark.parametrize(
    ("layout", "form"),
    [*itertools.product(("fbi", "interpol"), ("raw", "WSQ", "JPEG")), ("own", "PNG")],
)
def test_a_type_7_latent_in_any_usual_layout(saved, layout, form):
    header = {
        "fbi": finger_header(form != "raw"),
        "interpol": b"\1\4\0" + b"1234567890" + bytes(11) + finger_header(form != "raw")[-5:],
        "own": b"\1" + PERSON.encode(),
    }[layout]
    path = saved(transaction(binary_record(7, header, encoded(form)), minutiae_record("ansi 378")))
    assert_grey(picture := read_picture(path), form)
    assert_marks(picture.marks.table)
    assert is_image(path) and picture.latent


@pytest.mark.parametrize(("kind", "dpi"), [(3, 250), (5, 250), (6, 500)])
def test_low_resolution_and_binary_fingers(saved, kind, dpi):
    data = GREY.tobytes() if kind == 3 else np.packbits(GREY < 128, axis=1).tobytes()
    picture = read_picture(saved(transaction(binary_record(kind, finger_header(), data))))
    np.testing.assert_allclose(picture.pixels, GREY / 255 if kind == 3 else GREY >= 128)
    assert (picture.tag, picture.label, picture.latent) == ((dpi, dpi), "right index", False)


@pytest.mark.parametrize(("kind", "cause"), [(6, "fax compression"), (7, "layout")])
def test_an_undecodable_image_is_named_and_leaves_its_minutiae_usable(saved, kind, cause):
    image = binary_record(kind, finger_header(1), bytes(99))
    with pytest.raises(InputError, match=f"Type {kind}.*{cause}"):
        read_picture(saved(transaction(image)))
    path = saved(transaction(image, minutiae_record("ansi 378")))
    assert not is_image(path)
    assert_marks(read_minutiae(path).table)


def test_an_extended_blocks_polygon_and_unknown_directions(saved):
    listed = "10^20^90^E^0^180;30^40^90^E^5^179;50^60^90^B"
    record = tagged(9, {2: 1, 300: "400^300^50^100^0,0-400,0-200,300", 331: listed})
    found = read_picture(saved(transaction(record, image_record(13)))).marks
    np.testing.assert_allclose(found.outline, [(10, 20), (90, 20), (50, 80)])
    assert found.table["angle"].isna().tolist() == [True, False, False]
    assert "1 of them have no direction" in found.notes[-1]


@pytest.mark.parametrize("scale", [{130: 0, 131: 1, 132: 1}, {130: 2, 131: 100, 132: 100}])
def test_an_ansi_378_block_marked_on_a_smaller_copy(saved, scale):
    fields = {2: 1, 128: WIDTH // 2, 129: HEIGHT // 2, **scale, 137: "1^50^7^45^1^90"}
    found = read_picture(saved(transaction(tagged(9, fields), image_record(14)))).marks
    assert_marks(found.table, MARKS[:1])


@pytest.mark.parametrize("block", BLOCKS)
def test_oblong_pixels_are_made_square_with_their_marks(saved, block):
    fields = {2: 1, 6: WIDTH, 7: HEIGHT // 2, 8: 2, 9: 200, 10: 100, 11: "NONE", 12: 8}
    marks = minutiae_record(block, MARKS[:2])
    if block == "ansi 378":
        marks = tagged(9, {2: 1, 137: "1^100^7^45^1^90;2^30^20^90^2^90"})
    path = saved(transaction(marks, tagged(14, fields, GREY[::2].tobytes())))
    scan = read_image(path)
    assert np.abs(scan.pixels - GREY / 255).mean() < 0.04 and scan.dpi == 508
    assert "resampled from 170 x 100 to 170 x 200" in scan.notes[-1]
    assert_marks(read_minutiae(path, scan).table, MARKS[:2])


marks = st.tuples(
    st.integers(10, WIDTH), st.integers(10, HEIGHT), st.integers(0, 179).map(lambda a: 2 * a),
    st.integers(0, 2),
)  # fmt: skip


@seeded
@given(st.sampled_from(BLOCKS), st.lists(marks, min_size=1, max_size=9))
def test_every_block_of_type_9_gives_the_same_marks(saved, block, view):
    path = saved(transaction(minutiae_record(block, view), image_record(14)))
    for found in (read_picture(path).marks, read_minutiae(path)):
        assert_marks(found.table, view)
        assert (found.size, found.dpi) == ((WIDTH, HEIGHT), 508)
        assert PERSON not in repr(found)


@pytest.mark.parametrize("block", BLOCKS)
def test_type_9_without_its_image(saved, block):
    path = saved(transaction(minutiae_record(block, MARKS[:1]), minutiae_record(block, link=2)))
    assert not is_image(path)
    assert_marks(read_minutiae(path, Scan(GREY / 255, 508), TemplateOptions(view=2)).table)
    alone = read_minutiae(path, options=TemplateOptions(height=HEIGHT, dpi=508))
    assert_marks(alone.table, MARKS[:1])
    assert "2 views" in alone.notes[0]
    with pytest.raises(InputError, match=r"minutiae \(Type 9\), but no finger's image"):
        read_picture(path)


@pytest.mark.parametrize(
    ("records", "read", "message"),
    [
        ([minutiae_record("standard")], read_minutiae, "--image-height"),
        ([tagged(9, {2: 1, 31: "own"})], read_minutiae, "proprietary"),
        ([tagged(9, {2: 1, 331: f"{PERSON}^1^2"})], read_minutiae, "9.331 are damaged"),
        ([tagged(9, {2: 1, 331: "1^1^2;" * 10**6})], read_minutiae, "more than 50,000"),
        ([image_record(14)], read_minutiae, "no minutiae"),
        ([tagged(10, {2: 1}, b"x"), tagged(17, {2: 2}, b"x")], read_picture, "faces.*irises"),
        ([tagged(14, {2: 1, 11: PERSON}, b"unknown")], read_picture, "vendor's own way"),
    ],
)
def test_what_a_transaction_lacks_is_named(saved, records, read, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(saved(transaction(*records)))
    assert PERSON.split()[0] not in str(refusal.value)


@seeded
@given(st.sampled_from(EDITIONS), st.lists(st.lists(marks, max_size=6), min_size=1, max_size=3))
def test_every_view_of_every_edition_of_template(saved, edition, views):
    path = saved(template(edition, views))
    for number, view in enumerate(views, 1):
        found = read_minutiae(path, options=TemplateOptions(view=number))
        assert_marks(found.table, view, degrees=180 / 256)
        assert (found.size, found.dpi) == ((WIDTH, HEIGHT), 500)
        assert edition.split()[1] in found.notes[0]
    with pytest.raises(InputError, match=f"no view {number + 1}.*--view"):
        read_minutiae(path, options=TemplateOptions(view=number + 1))


def test_a_template_may_state_its_buffers_length_or_follow_another(saved):
    record = template("iso 2005", [MARKS])
    padded = (record[:8] + struct.pack(">I", 400) + record[12:]).ljust(400, b"\0")
    assert_marks(read_minutiae(saved(padded)).table)
    two = saved(template("iso 2005", [MARKS[:1]]) + record)
    assert_marks(read_minutiae(two, options=TemplateOptions(view=2)).table)


SPELLINGS = {
    "one line": base64.b64encode,
    "mime": lambda content: base64.encodebytes(content).replace(b"\n", b"\r\n"),
    "url-safe": lambda content: base64.urlsafe_b64encode(content).rstrip(b"="),
    "quoted": lambda content: b'"' + base64.b64encode(content) + b'"\n',
    "data address": lambda content: b"data:image/png;base64," + base64.b64encode(content),
    "utf-16": lambda content: base64.encodebytes(content).decode().encode("utf-16"),
    "utf-8 mark": lambda content: base64.b64encode(content).decode().encode("utf-8-sig"),
    "hexadecimal": lambda content: content.hex().upper().encode(),
    "spaced hexadecimal": lambda content: content.hex(" ").encode(),
}


@pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)
def test_any_record_as_text(saved, spell):
    for record in (template("ansi 2009", [MARKS]), transaction(minutiae_record("ansi 378"))):
        path = saved(spell(record))
        assert not is_image(path)
        assert_marks(read_minutiae(path).table)
    for record in (encoded("PNG"), finger_images("2011", [encoded("raw")])):
        path = saved(spell(record))
        assert is_image(path)
        assert_grey(read_picture(path))


def test_a_record_behind_a_cards_header(saved):
    assert_marks(
        read_minutiae(saved(b"\x03\x0d" + bytes(86) + template("ansi 2004", [MARKS]))).table
    )
    passport = b"\x63\x82\x01\x00\x7f\x61\x02\x01\x01" + finger_images("2005", [encoded("raw")])
    assert_grey(read_picture(saved(passport)))


def small_records():
    tiny = GREY[:8, :12]
    Image.fromarray(tiny).save(png := io.BytesIO(), format="PNG")
    size = {2: 1, 6: 12, 7: 8, 8: 1, 9: 500, 10: 500, 11: "NONE", 12: 8}
    type_4 = 4, struct.pack(">IB8xHHB", 18 + tiny.size, 1, 12, 8, 0) + tiny.tobytes()
    return {
        **{name: template(name, [MARKS, MARKS]) for name in EDITIONS},
        **{
            f"image {name}": finger_images(name, [tiny.tobytes(), png.getvalue()], size=(12, 8))
            for name in ("2005", "ansi", "2011 certified")
        },
        **{
            block: transaction(minutiae_record(block), type_4, tagged(14, size, tiny.tobytes()))
            for block in BLOCKS
        },
        "binary records": transaction(
            (6, struct.pack(">IB8xHHB", 34, 1, 12, 8, 0) + bytes(range(16))),
            binary_record(7, b"\1", png.getvalue()),
            tagged(9, {2: 1, 300: "60^40^0^0^0,0-60,0-30,40", 331: "9^9^90^E^0^180"}),
        ),
    }


def is_read(path):
    """Whether either reader accepts the file. Anything but a clear refusal is raised."""
    accepted = False
    for read in (lambda: list(read_pictures(path)), lambda: read_minutiae(path)):
        try:
            read()
            accepted = True
        except InputError as error:
            assert str(error).startswith(str(path)) and "\n" not in str(error)
            assert PERSON.split()[0] not in str(error)
    return accepted


@pytest.mark.parametrize("name", small_records())
def test_cut_and_altered_records_end_in_a_clear_error_and_little_memory(saved, name):
    record, random = small_records()[name], np.random.default_rng(0)
    assert is_read(saved(record))
    tracemalloc.start()
    try:
        for length in random.integers(1, len(record) - 1, 25):
            assert not is_read(saved(record[:length]))
        for _ in range(80):
            altered = bytearray(record)
            for at in random.integers(0, len(record), random.integers(1, 4)):
                new = [b"\0", b"\xff\xff", b"99999", b"\x1d", b"\x1e", random.bytes(1)]
                part = new[random.integers(len(new))]
                altered[at : at + len(part)] = part
            is_read(saved(altered))
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_record_cannot_claim_a_huge_image(saved):
    with pytest.raises(InputError, match="above the limit"):
        read_picture(saved(finger_images("2011", [bytes(99)], size=(65535, 65535))))


def test_the_real_templates(real_data):
    known = read_minutiae(real_data / "formats/nist-biomdi/Appendix-B2_Example.raw").table
    for path in (real_data / "ordinary/templates").iterdir():
        first, second = (read_minutiae(path, options=TemplateOptions(view=n)) for n in (1, 2))
        assert (len(first.table), len(second.table), first.size) == (27, 22, (512, 512))
        np.testing.assert_allclose(
            *(t.iloc[0, :3].tolist() for t in (first.table, known)), atol=0.01
        )


def test_nists_draft_template_and_one_of_oblong_pixels(real_data):
    records = real_data / "ordinary/records"
    views = (TemplateOptions(view=number) for number in (1, 2))
    assert [len(read_minutiae(records / "fmr.ansi2007", None, o).table) for o in views] == [27, 22]
    scan = read_image(real_data / "nist-minex/00702_1.png")
    found = read_minutiae(records / "oblong_pixels.iso", scan)
    error = found.table[["x", "y"]] - read_minutiae(real_data / "ordinary/marks/right.csv").table
    assert error[["x", "y"]].abs().max(axis=None) < 0.7 and found.dpi == 500


def test_nists_own_files(real_data):
    folder = real_data / "ordinary/containers"
    card = read_pictures(folder / "tenprint.an2")
    assert len(card) == 14 and card[13].tag == (500, 500) and "four fingers" in card[13].label
    rolled = read_picture(folder / "rolled_with_minutiae.an2")
    other = read_minutiae(folder / "rolled_marks.csv").table
    assert rolled.pixels.shape == (768, 800)
    columns = ["x", "y", "angle"]
    assert (
        (rolled.marks.table[columns] - other[columns]).abs().max()
        < pd.Series([0.5, 0.5, 0.02], columns)
    ).all()
    views = (TemplateOptions(view=number) for number in range(1, 9))
    counts = [len(read_minutiae(folder / "efs_minutiae.an2k", options=o).table) for o in views]
    assert counts == [60, 35, 68, 37, 54, 48, 53, 59]


def test_the_finger_and_the_impression_are_read(saved):
    for edition in ("iso 2011", "ansi 2004", "ansi 2009"):
        assert read_minutiae(saved(template(edition, [MARKS]))).capture == (7, 0)
    fields = {2: 1, 3: 3, 6: WIDTH, 7: HEIGHT, 11: "NONE", 13: 4}
    path = saved(transaction(tagged(9, {2: 1, 331: "1^1^2"}), tagged(14, fields, GREY.tobytes())))
    assert read_picture(path).capture == read_minutiae(path).capture == (4, 3)
