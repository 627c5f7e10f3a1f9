import os

import numpy as np
import pytest
from PIL import Image

from miseal.base.errors import InputError
from miseal.cohorts.loading import attach_minutiae, load_cohort
from miseal.cohorts.several import Counts, one_each
from miseal.reading import choosing
from tests.scenery import fingertip, slap


@pytest.fixture
def expand(tmp_path):
    (tmp_path / "d").mkdir()
    for name, pixels in (("ann_1", slap(20)[0]), ("tip", fingertip())):
        Image.fromarray((255 * pixels).astype(np.uint8)).save(tmp_path / "d" / f"{name}.png")

    def run(source="d", chosen="all", code="1"):
        members = load_cohort(tmp_path / source, tmp_path / "unpacked")
        return one_each(members, chosen, None, Counts(tmp_path / "counts.json", code))

    return run


def test_each_finger_is_a_print_with_its_own_marks(expand, saved):
    saved("d/broken.png", "x")
    prints = expand()
    assert [(one.name, one.print, one.finger) for one in prints] == [
        *((f"ann_1-{n}", str(n), f"ann-{n}") for n in range(1, 5)),
        ("broken", None, None),
        ("tip", None, None),
    ]
    marks = saved("marks/ann_1-2_minutiae.csv", "x,y")
    assert [one.name for one in attach_minutiae(prints, marks.parent) if one.minutiae] == [
        "ann_1-2"
    ]


def test_a_file_is_counted_again_only_after_a_change(expand, tmp_path, monkeypatch):
    expand()
    monkeypatch.setattr(choosing, "count_prints", lambda image, size: 2)
    assert len(expand()) == 4 + 1
    os.utime(tmp_path / "d" / "tip.png", (1, 1))
    assert len(expand()) == 4 + 2
    assert len(expand(code="2")) == 2 + 2


def test_a_sheet_chooses_for_each_row(expand, saved):
    saved("s.csv", "name,image,print,view,size\na,d/ann_1.png,ALL,,\nb,d/ann_1.png,2.0,2.0,9 x 8\n")
    *fingers, second = expand("s.csv", chosen=None)
    assert len(fingers) == 4
    assert (second.print, second.view, second.size) == ("2", 2, "9 x 8")
    saved("s.csv", "name,image,print\na,d/ann_1.png,all\na-1,d/tip.png,\n")
    with pytest.raises(InputError, match="both give a print named 'a-1'"):
        expand("s.csv", chosen=None)


def test_a_folder_of_raw_images_and_records(saved, tmp_path):
    for name in ("a.jp2", "b.webp", "c.gray", "d.eft", "e.bin"):
        saved(f"d/{name}", bytes(range(200)))
    assert [one.name for one in load_cohort(tmp_path / "d", tmp_path)] == list("abcd")
    assert [one.name for one in load_cohort(tmp_path / "d", tmp_path, size="10x20")] == list(
        "abcde"
    )
