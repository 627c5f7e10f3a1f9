"""Any one mistake in right marks gives the right table, or a message whose setting cures it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import miseal
from miseal.base.errors import InputError
from miseal.io.minutiae import read_minutiae
from miseal.reading.files import PrintFiles
from miseal.reading.intake import Intake
from miseal.reading.marks.mistakes import FOREIGN, drop_repeats_and_strays, mistakes_on_image
from miseal.reading.marks.scorer import DECISIVE, Extraction, place_odds
from miseal.reading.record import read_template
from tests.scenery import fingertip

COLUMNS = ["x", "y", "angle"]
CURE = re.compile(r"(\w+) \(--[\w-]+\) to ([\w-]+(?:\.\d+)?)")
MISTAKES = {
    "exchanged": lambda t, h: t.assign(x=t.y, y=t.x),
    "upwards": lambda t, h: t.assign(y=h - 1 - t.y),
    "larger": lambda t, h: t.assign(x=1.2 * t.x, y=1.2 * t.y),
    "smaller": lambda t, h: t.assign(x=0.6 * t.x, y=0.6 * t.y),
    "millimetres": lambda t, h: t.assign(x=t.x * 25.4 / 500, y=t.y * 25.4 / 500),
    "reversed": lambda t, h: t.assign(angle=(t.angle + np.pi) % (2 * np.pi)),
    "clockwise": lambda t, h: t.assign(angle=-t.angle),
    "compass": lambda t, h: t.assign(angle=(np.pi / 2 - t.angle) % (2 * np.pi)),
    "twice": lambda t, h: pd.concat([t, t[:5], t[5:9].round(0).assign(angle=t.angle)]),
    "stray": lambda t, h: pd.concat([t, t[:1].assign(x=1800.0)]),
}
INCURABLE = {
    "modulo pi": lambda t: t.assign(angle=t.angle % np.pi),
    "the same": lambda t: t.assign(angle=0.0),
    "several prints": lambda t: pd.concat(
        [t, *(t.assign(x=t.x + s, y=t.y - s, angle=(t.angle + s / 9) % 6.28) for s in (-10, 10))]
    ),
}
seeds = st.integers(0, 2**16)


@pytest.fixture(scope="module")
def prints():
    return [miseal.analyse(fingertip(number)) for number in (1, 2)]


def as_a_person_marks(found, seed):
    """Most of the minutiae, none of them exactly."""
    rng = np.random.default_rng(seed)
    table = found.minutiae[COLUMNS].sample(frac=0.85, random_state=rng).reset_index(drop=True)
    table += rng.normal(0, (1.5, 1.5, 0.08), table.shape)
    return table.assign(angle=table.angle % (2 * np.pi))


def read(source, found=None, **chosen):
    """The table and the warnings, as `analyse` gives them, without analysing the image again."""
    if found is None:
        side = read_template("marks", source, Intake(**chosen))
        return side.minutiae, side.warnings
    files = PrintFiles.open(found.image, None, source, Intake(**chosen))
    marks = files.marks_on(files.image.picture(0), 500)
    marks = drop_repeats_and_strays(marks, 500, found.image.shape)
    image = Extraction.of(found.fields, found.minutiae[COLUMNS].to_numpy())
    return marks.table, mistakes_on_image(marks, 500, image) + marks.warnings


def assert_right(table, right):
    np.testing.assert_allclose(table[["x", "y"]], right[["x", "y"]], atol=2.5)
    assert np.cos(table.angle - right.angle).min() > 0.999


@pytest.mark.parametrize("mistake", MISTAKES)
@settings(max_examples=4)
@given(seed=seeds, as_file=st.booleans())
def test_a_mistake_beside_the_image_is_mended_or_its_cure_named(
    prints, tmp_path_factory, mistake, seed, as_file
):
    found = prints[seed % 2]
    right = as_a_person_marks(found, seed)
    source = MISTAKES[mistake](right, len(found.image))
    if as_file:
        source.to_csv(source := tmp_path_factory.getbasetemp() / "mistake.csv", index=False)
    table, warnings = read(source, found)
    if mistake in ("twice", "stray"):
        assert mistake in warnings[0]
    elif warnings:
        table, warnings = read(source, found, **dict(CURE.findall(warnings[0])))
        assert not warnings
    assert_right(table, right)


@pytest.mark.parametrize("cause", INCURABLE)
@settings(max_examples=4)
@given(seed=seeds, bare=st.booleans())
def test_a_mistake_without_a_cure_is_named(prints, cause, seed, bare):
    found = prints[seed % 2]
    marks = INCURABLE[cause](as_a_person_marks(found, seed))
    assert cause in read(marks, None if bare else found)[1][0]


@settings(max_examples=40)
@given(seeds, st.integers(3, 60), st.floats(0, 6.28), st.sampled_from([1, -1]))
def test_right_marks_pass_however_few_turned_or_mirrored(prints, seed, count, turn, mirror):
    found = prints[seed % 2]
    marks = as_a_person_marks(found, seed)
    marks = marks.iloc[np.argsort(np.hypot(marks.x - marks.x[0], marks.y - marks.y[0]))[:count]]
    assert read(marks, found)[1] == ()
    places = (marks.x - 1j * mirror * marks.y) * np.exp(1j * turn)
    moved = np.c_[np.real(places), -np.imag(places), (mirror * marks.angle + turn) % (2 * np.pi)]
    assert read(moved + np.array([500, 500, 0]))[1] == ()


odd_values = st.sampled_from([0.0, 1.0, -3.0, 100.0, 150.0, 1e6])


@pytest.mark.filterwarnings("error")
@given(st.lists(st.tuples(odd_values, odd_values, st.sampled_from([0, 1, np.nan])), max_size=30))
def test_degenerate_marks_end_in_a_table_or_a_clear_error(prints, rows):
    for found in (None, prints[0]):
        try:
            table = read(rows, found)[0]
        except InputError as error:
            assert "outside" in str(error)
        else:
            assert not table.duplicated().any()


def test_the_warning_comes_first_and_is_saved(prints, tmp_path):
    first, second = prints
    inside = second.minutiae.query(f"x < {first.image.shape[1]} and y < {len(first.image)}")
    marked = miseal.analyse(first.image, minutiae=inside[["x", "y"]])
    assert "another finger" in marked.warnings[0]
    miseal.separate(INCURABLE["the same"](first.minutiae)).save(tmp_path / "a")
    assert "the same" in miseal.load(tmp_path / "a").summary["warnings"][0]


def test_a_table_in_memory_obeys_the_settings(prints):
    right = prints[0].minutiae[COLUMNS]
    table = right.assign(y=399 - right.y, angle=-np.degrees(right.angle))
    chosen = {"angle_unit": "degrees", "angle_sense": "clockwise", "image_height": 400}
    assert_right(read(table, minutiae_origin="bottom-left", **chosen)[0], right)
    assert read(right, angle_zero="none")[0].angle.isna().all()


def test_one_large_angle_does_not_make_degrees_of_radians(prints, saved):
    right = prints[0].minutiae[COLUMNS]
    for large in (7.0, 95.0):
        table = right.assign(angle=right.angle.mask(right.index == 3, large))
        with pytest.raises(InputError, match=f"angle of {large:g}.*--angle-unit"):
            read(saved("a.csv", table.to_csv()))
    degrees = right.assign(angle=np.degrees(right.angle))
    assert_right(read(saved("a.csv", degrees.to_csv()))[0], right)


def test_a_heading_can_state_millimetres(prints, saved):
    right = prints[0].minutiae[COLUMNS]
    text = MISTAKES["millimetres"](right, 0).to_csv(
        index=False, header=["X (mm)", "Y (mm)", "angle"]
    )
    for stated in ({}, {"minutiae_scale": "1"}):
        assert_right(read(saved("a.csv", text), **stated)[0], right)


def test_one_print_is_taken_from_a_table_of_several(prints, saved):
    tables = [one.minutiae[COLUMNS] for one in prints]
    both = pd.concat(
        [t.assign(File=f"C:\\scans\\{n}.png") for t, n in zip(tables, "ab", strict=True)]
    )
    path = saved("all.csv", both.to_csv(index=False))
    for source in (path, both):
        with pytest.raises(InputError, match=r"names 2 prints.*--view\) to 1 for"):
            read(source)
        assert_right(read(source, view=2)[0], tables[1])
    named = replace(Intake().template_options(), image_name="B")
    assert_right(read_minutiae(path, None, named).table, tables[1])


def test_prints_are_told_apart_by_any_usual_label(prints, saved):
    tables = [one.minutiae[COLUMNS] for one in prints]
    for heading, names in (("Label", ("a.TIF", "b.TIF")), ("Name", "ab"), ("ID", (7, 9))):
        both = pd.concat([t.assign(**{heading: n}) for t, n in zip(tables, names, strict=True)])
        assert_right(read(saved("a.csv", both.to_csv(index=False)), view=2)[0], tables[1])
    numbered = tables[0].assign(id=np.arange(len(tables[0])) % 3)
    assert len(read(numbered)[0]) == len(numbered)
    with pytest.raises(
        InputError, match=f"line {len(tables[0]) + 2}: the column headings are repeated"
    ):
        read(saved("a.csv", "".join(table.to_csv(index=False) for table in tables)))


def test_the_columns_of_a_table_in_memory_are_checked(prints):
    right = prints[0].minutiae[COLUMNS]
    with pytest.raises(InputError, match="two columns are named 'x'"):
        read(right[[*COLUMNS, "x"]])
    renamed = right.rename(columns={"angle": "theta"})
    assert "no column named angle" in read_template("marks", renamed, Intake()).notes[0]


def test_a_stray_need_not_be_far_for_a_large_print():
    places = np.mgrid[0:360:40, 0:360:40].reshape(2, -1).T
    assert "stray" in read(np.vstack([places, (640, 160)]))[1][0]


def test_a_small_piece_of_parallel_ridges_may_point_one_way():
    rng = np.random.default_rng(0)
    places = np.mgrid[0:180:45, 0:180:45].reshape(2, -1).T + rng.normal(0, 5, (16, 2))
    assert read(np.c_[places, rng.normal(1.5, 0.1, 16)])[1] == ()


def test_marks_beyond_the_window_count_as_far_as_minutiae_are_seen_there(prints):
    found, seen = prints[0], prints[0].minutiae[COLUMNS].to_numpy()
    corner = np.zeros_like(found.fields.window)
    corner[0, 0] = True
    fields, placings = replace(found.fields, window=corner), seen[:, :2] + [[(0, 0)], [(0, 15)]]
    right, shifted = (place_odds(each, Extraction.of(fields, seen)) for each in placings)
    assert right > DECISIVE and shifted < -FOREIGN
    assert not any(place_odds(each, Extraction.of(fields, seen[:0])) for each in placings)


def test_the_limits_of_coordinates_and_rows(saved):
    for source in (
        [(1e300, 2, 1)],
        saved("a.csv", "x,y\n1e300,2\n"),
        saved("a.xyt", "1e300 2 200"),
    ):
        with pytest.raises(InputError, match=r"x = 1e\+300"):
            read(source)
    lines = "x,y\n" + "".join(f"{i % 250 * 9},{i // 250 * 9}\n" for i in range(50_000))
    assert len(read(saved("a.csv", lines))[0]) == 50_000
    with pytest.raises(InputError, match="more than 50,000"):
        read(saved("a.csv", lines + "1,1\n"))


@pytest.mark.parametrize(
    ("name", "on_image", "bare"),
    [
        ("right", "", ""),
        ("reversed", "(--angle-zero) to left", "(--angle-zero) to left"),
        ("half_turn", "modulo pi", "modulo pi"),
        ("clockwise", "", "(--angle-sense) to clockwise"),
        ("row_column", "(--minutiae-axes) to yx", ""),
        ("other_finger", "another finger", ""),
        ("three_prints", "", None),
        ("ten_twice", "given twice", "given twice"),
    ],
)
def test_the_real_mistakes(real_data, name, on_image, bare):
    folder = real_data / "ordinary/marks"
    found = miseal.analyse(real_data / "nist-minex/00702_1.png", minutiae=folder / f"{name}.csv")
    assert on_image in found.warnings[0] if on_image else not found.warnings
    if on_image in ("", "given twice"):
        assert_right(found.minutiae, pd.read_csv(folder / "right.csv"))
    if bare is None:
        with pytest.raises(InputError, match="names 3 prints"):
            read_template("marks", folder / f"{name}.csv", Intake())
    else:
        warnings = read_template("marks", folder / f"{name}.csv", Intake()).warnings
        assert bare in warnings[0] if bare else not warnings


@pytest.mark.parametrize("mistake", sorted(MISTAKES.keys() - {"larger", "smaller"}))
def test_a_mistake_in_real_marks_shows_without_the_image(real_data, mistake):
    right = pd.read_csv(real_data / "ordinary/marks/right.csv")
    word = {"exchanged": "to yx", "upwards": "to bottom-left", "compass": "to up"}.get(
        mistake, mistake
    )
    assert word in read(MISTAKES[mistake](right, 525))[1][0]


def test_marks_made_by_people_raise_no_alarm(real_data):
    records, example = real_data / "ordinary/containers", real_data / "authors-example"
    for image, marks in (
        (example / "image.png", example / "minutiae.txt"),
        (records / "rolled_with_minutiae.an2", records / "rolled_marks.csv"),
    ):
        assert not miseal.analyse(image, minutiae=marks).warnings + read(marks)[1]
    assert not any(read(records / "efs_minutiae.an2k", view=view)[1] for view in range(1, 9))
