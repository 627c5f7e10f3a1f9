"""A new mark's direction, against the directions that people marked."""

import base64

import numpy as np
import pytest

from miseal.pipeline.analysis import analyse_files
from miseal.reading.intake import Intake
from miseal.viewer.crop import crop_of
from miseal.viewer.directions import STEPS_A_TURN, direction_grid


@pytest.mark.parametrize(
    ("folder", "image", "marks", "with_direction"),
    [
        ("authors-example", "image.png", "minutiae.txt", 35),
        ("ordinary/containers", "rolled_with_minutiae.an2", "rolled_marks.csv", 48),
    ],
)
def test_it_is_mostly_theirs(real_data, folder, image, marks, with_direction):
    folder = real_data / folder
    analysed = analyse_files("", folder / image, None, folder / marks, Intake())
    x, y, angle = analysed.minutiae[["x", "y", "angle"]].to_numpy()[:with_direction].T
    grid = direction_grid(analysed.fields, crop_of(analysed))
    steps = np.frombuffer(base64.b64decode(grid["steps"]), np.uint8).reshape(grid["rows"], -1)
    rows, columns = np.rint(np.divide([y - grid["top"], x - grid["left"]], grid["step"])).astype(
        int
    )
    agree = np.cos(steps[rows, columns] / STEPS_A_TURN * 2 * np.pi - angle) > np.cos(np.radians(30))
    print(f"{agree.sum()} of {len(agree)}")
    # The orientation alone would give a half.
    assert agree.mean() > 0.85
