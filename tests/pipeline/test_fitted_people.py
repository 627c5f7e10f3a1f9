"""A fit knows its people's prints again, however they come back."""

import io
import json
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import fitted_person, left_out, record_people
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.intake import Intake


def analysed(image, dpi=500):
    return analyse_files("renamed", image, None, None, Intake(dpi=dpi), intensity=False)


def as_jpeg(pixels):
    Image.fromarray(np.uint8(255 * pixels)).save(file := io.BytesIO(), "JPEG", quality=40)
    return np.asarray(Image.open(file)) / 255


def cropped(pixels):
    row, column = np.array(pixels.shape) // 2
    return pixels[row - 100 : row + 100, column - 100 : column + 100]


def turned(pixels):
    return ndimage.rotate(pixels, 143, order=1, cval=1).clip(0, 1)


COPIES = {
    "cropped": lambda pixels: analysed(cropped(pixels)),
    "everything": lambda pixels: analysed(as_jpeg(cropped(turned(pixels[::-1])))),
    "at 1000 dpi": lambda pixels: analysed(ndimage.zoom(cropped(pixels), 2, order=1), 1000),
}


@pytest.fixture(scope="module")
def prints():
    return {key: analysed(synthetic_print(0, n).scan.pixels) for n, key in enumerate("abc")}


@pytest.fixture(scope="module")
def people(prints):
    return json.loads(json.dumps(record_people([("Ann", prints["a"]), ("Bo", prints["b"])])))


@pytest.mark.parametrize("kind", COPIES)
def test_a_copy_is_known_and_a_strangers_is_not(prints, people, kind):
    assert fitted_person(people, COPIES[kind](prints["b"].pixels)) == "Bo"
    assert fitted_person(people, COPIES[kind](prints["c"].pixels)) is None


def test_one_known_print_leaves_out_its_whole_person(prints, people):
    cohort = {"new finger": prints["c"], "old finger": prints["a"], "stranger": prints["c"]}
    persons = {"new finger": "7", "old finger": "7", "stranger": "Ann"}
    assert left_out(people, persons, cohort.get) == {"new finger", "old finger"}
    assert left_out({}, persons, cohort.get) == set()


def test_a_blank_page_leaves_no_specks_and_is_nobodys(prints, people):
    blank = replace(prints["a"], pixels=np.ones_like(prints["a"].pixels))
    assert fitted_person(people, blank) is None
    assert fitted_person(record_people([("Cy", blank)]), prints["a"]) is None
