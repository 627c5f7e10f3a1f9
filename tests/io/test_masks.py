import numpy as np
import pandas as pd
import pytest
from PIL import Image

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.io.images import read_image
from miseal.reading.region import read_mask


def as_r_saves(path, values):
    frame = pd.DataFrame(np.where(values, "TRUE", "FALSE"), index=range(1, len(values) + 1))
    frame.add_prefix("V").to_csv(path, quoting=1)


WRITERS = {
    "1 bit.png": lambda path, values: Image.fromarray(values).save(path),
    "0 and 1.png": lambda path, values: Image.fromarray(values.astype(np.uint8)).save(path),
    "lossy.jpg": lambda path, values: Image.fromarray(values * np.uint8(255)).save(path),
    "plain.csv": lambda path, values: np.savetxt(path, values, "%d", ","),
    "semicolons.csv": lambda path, values: np.savetxt(path, values * 255, "%d", ";", "\r\n"),
    "pandas.csv": lambda path, values: pd.DataFrame(values * 1).to_csv(path),
    "header.csv": lambda path, values: pd.DataFrame(values * 1).to_csv(path, index=False),
    "r.csv": as_r_saves,
    "array.npy": np.save,
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("inside", ["nonzero", "zero"])
def test_either_polarity_is_recognised_and_reported(tmp_path, rings, name, inside):
    WRITERS[name](tmp_path / name, rings.region == (inside == "nonzero"))
    mask, notes = read_mask(tmp_path / name, rings.scan)
    np.testing.assert_array_equal(mask, rings.region)
    assert f"that are {inside} were taken" in notes[0]


@pytest.fixture
def all_ridges():
    return Scan(np.tile(0.5 + 0.4 * np.cos(np.arange(160) * 0.7), (200, 1)))


def test_the_border_decides_where_ridges_are_everywhere(tmp_path, rings, all_ridges):
    np.save(tmp_path / "m.npy", ~rings.region)
    mask, notes = read_mask(tmp_path / "m.npy", all_ridges)
    np.testing.assert_array_equal(mask, rings.region)
    assert "border" in notes[0]


def test_without_evidence_the_setting_is_asked_for_and_obeyed(tmp_path, all_ridges):
    upper = np.mgrid[:200, :160][0] < 100
    np.save(tmp_path / "m.npy", upper)
    with pytest.raises(InputError, match=r"roi_inside \(--roi-inside\)"):
        read_mask(tmp_path / "m.npy", all_ridges)
    np.testing.assert_array_equal(read_mask(tmp_path / "m.npy", all_ridges, "zero")[0], ~upper)
    np.testing.assert_array_equal(read_mask(tmp_path / "m.npy", all_ridges, "nonzero")[0], upper)


@pytest.mark.parametrize(
    ("values", "inside", "message"),
    [
        (np.eye(10), "auto", "10 x 10 pixels but the image is 160 x 200"),
        (np.ones((160, 200)), "auto", "Transpose"),
        (np.zeros((200, 160)), "nonzero", "region is empty"),
        (np.zeros((200, 160)), "auto", "--roi-inside"),
        (np.ones((200, 160)), "white", "one of auto, zero, nonzero"),
        (np.linspace(0, 1, 32000).reshape(200, 160), "auto", "two values"),
    ],
)
def test_unusable_masks_are_refused(tmp_path, rings, values, inside, message):
    np.save(tmp_path / "m.npy", values)
    with pytest.raises(InputError, match=message):
        read_mask(tmp_path / "m.npy", rings.scan, inside)


def test_the_authors_region_has_zero_inside(real_data):
    folder = real_data / "authors-example"
    mask, _ = read_mask(folder / "roi.csv", read_image(folder / "image.png"))
    np.testing.assert_array_equal(mask, np.loadtxt(folder / "roi.csv", delimiter=",") == 0)


@pytest.mark.parametrize("inside", [0, 255])
def test_one_blob_clear_of_the_border_is_inside_though_stronger_lines_lie_beside_it(
    tmp_path, rings, inside
):
    blob = np.zeros(rings.region.shape, dtype=bool)
    blob[60:140, 50:110] = True
    faint = Scan(np.where(blob, 0.5 + 0.1 * rings.scan.pixels, rings.scan.pixels))
    Image.fromarray(np.where(blob, inside, 255 - inside).astype(np.uint8)).save(tmp_path / "m.png")
    np.testing.assert_array_equal(read_mask(tmp_path / "m.png", faint)[0], blob)
