"""Edits made in the browser, saved, and read by the project's own reader."""

import numpy as np
import pandas as pd
import pytest

from miseal.base.provenance import describe
from miseal.cohorts.folder import find_minutiae
from miseal.cohorts.member import Member, key_of
from miseal.io.minutiae import read_minutiae
from miseal.pipeline.analysis import analyse_files
from miseal.reading.intake import Intake

pytestmark = pytest.mark.xdist_group("viewer")
in_one_browser = pytest.mark.parametrize("tab", ["chromium"], indirect=True)

PLACE = ["x", "y"]


def degrees_between(one, other):
    return np.degrees(np.abs(np.angle(np.exp(1j * (np.asarray(one) - other)))))


def screen_of(tab, minutiae):
    """From the image's pixels to the screen's, by where two marks are drawn."""
    places = minutiae[PLACE].to_numpy()
    far = np.hypot(*(places - places[0]).T).argmax()
    first, other = np.array(tab.spot(1)), np.array(tab.spot(far + 1))
    zoom = np.hypot(*(other - first)) / np.hypot(*(places[far] - places[0]))
    return lambda place: first + (np.asarray(place, dtype=float) - places[0]) * zoom


def test_edits_by_mouse_come_back_to_a_tenth_of_a_pixel(tab, html, analysed, image):
    tab.show(html)
    before = analysed.minutiae
    tab.click("tr[data-id='10']")
    tab.keys("+", "+")
    tab.keys("Escape", "ArrowLeft")
    screen, start = screen_of(tab, before), before.loc[9, PLACE].to_numpy(dtype=float)
    moved, added = np.add(start, [7.3, -4.6]), np.add(start, [-12.25, 9.4])
    tab.drag(screen(start), screen(moved))
    tab.drag(tab.spot(10, "handle"), np.add(screen(moved), [-80, -80]))
    tab.double_click(screen(added))
    tab.click("tr[data-id='3']")
    tab.push("reverse")
    tab.click("tr[data-id='20']")
    tab.push("remove")

    again = analyse_files("again", image, None, tab.saved_marks(), Intake())
    after = again.minutiae.set_axis([*before.index.drop(19), "new"])
    # Firefox puts the pointer on whole pixels of the screen.
    slack = 0.3 if tab.kind == "firefox" else 0.1
    assert after.loc[9, PLACE].tolist() == pytest.approx(moved, abs=slack)
    assert after.loc["new", PLACE].tolist() == pytest.approx(added, abs=slack)
    assert degrees_between(after.loc[9, "angle"], np.radians(135)) < 5 * slack
    assert degrees_between(after.loc[2, "angle"], before.loc[2, "angle"] + np.pi) < 0.01
    ridges = analysed.fields.orientation[round(added[1]), round(added[0])]
    assert degrees_between(2 * after.loc["new", "angle"], 2 * ridges) < 2 * 5
    untouched = before.index.drop([2, 9, 19])
    pd.testing.assert_frame_equal(
        after.loc[untouched, before.columns],
        before.loc[untouched],
        check_dtype=False,
        check_index_type=False,
    )
    assert after.loc[[0, 2, 9, "new"], "source"].tolist() == [
        "extracted",
        "corrected",
        "corrected",
        "added",
    ]
    assert "extracted and corrected" in describe([again])


@in_one_browser
def test_edits_by_keyboard_and_their_undoing(tab, html, analysed):
    tab.show(html)
    first = analysed.minutiae.iloc[0]
    edits = ["ArrowRight", "ArrowRight", "Shift+ArrowUp", "q", "q", "Shift+E", "r", "t"]
    tab.keys("n", *edits, "n", "Delete")
    after = read_minutiae(tab.saved_marks()).table
    assert len(after) == len(analysed.minutiae) - 1 and after.loc[0, "type"] != first["type"]
    assert after.loc[0, PLACE].tolist() == pytest.approx([first.x + 2, first.y - 0.1], abs=0.01)
    assert degrees_between(after.loc[0, "angle"], first.angle + np.radians(189)) < 0.01
    assert tab.is_visible("h2 .outdated") and "out of date" in tab.inner_text("#status")
    assert tab.inner_text("tr[data-id='1'] .result >> nth=0") == ""

    tab.keys(*["Control+z"] * len(edits))
    assert tab.is_visible("h2 .outdated")
    tab.keys("Control+z", "Control+z")
    assert not tab.is_visible("h2 .outdated")
    tab.keys(*["Control+Shift+z"] * (len(edits) + 1))
    pd.testing.assert_frame_equal(read_minutiae(tab.saved_marks()).table, after)


@in_one_browser
def test_a_drag_is_one_step_and_a_slip_is_none(tab, html):
    tab.show(html)
    start = tab.spot(5)
    tab.drag(start, np.add(start, 1))
    assert tab.is_disabled("[data-action=undo]")
    tab.drag(start, np.add(start, 40))
    tab.push("undo")
    assert tab.is_disabled("[data-action=undo]") and tab.spot(5) == start


@in_one_browser
def test_marks_put_back_on_an_empty_print_point_as_the_minutiae_do(tab, html, page_with, analysed):
    tab.show(html)
    some = analysed.minutiae[analysed.minutiae["quality"] > 0.6].iloc[::3]
    spots = [tab.spot(index + 1) for index in some.index]
    tab.show(page_with(minutiae=analysed.minutiae.iloc[:0]))
    tab.push("adding")
    for spot in spots:
        tab.mouse.click(*spot)
    added = read_minutiae(tab.saved_marks()).table
    assert (
        len(added) >= 8
        and (degrees_between(added["angle"], some["angle"].values) < 20).mean() > 0.8
    )


def test_dialogs_take_the_focus_and_leave_none_for_the_browser_to_hand_out(tab, html):
    tab.show(html)
    assert tab.locator("[autofocus]").count() == 0
    tab.keys("?")
    assert tab.inner_text(":focus") == "Mouse and keys"
    tab.keys("Escape", "c")
    assert tab.inner_text(":focus") == "Close"
    tab.keys("Enter")
    assert not tab.is_visible("#saved")


HOSTILE = [
    '</script><img src="x" onerror="console.log(1)">',
    "=1+1",
    'a "b", c\nd; {{ 7 * 7 }} Zoë',
    "007",
]


@pytest.mark.parametrize("name", ["Zoë's thumb (2)", f"../{HOSTILE[0]}"])
def test_names_and_columns_stay_text_and_the_folder_finds_the_file(tab, page_with, analysed, name):
    own = {HOSTILE[0]: HOSTILE, "@cost": HOSTILE[::-1], "source": ["lab"] * 4}
    marks = analysed.minutiae.iloc[:4].assign(**own)
    tab.show(page_with(name=name, minutiae=marks, marked=True, warnings=(name,), notes=(name,)))
    tab.mouse.move(*tab.spot(1))
    assert tab.text_content("h1") == name and name in tab.inner_text("#warnings")
    assert HOSTILE[0] in tab.inner_text("#tip") and HOSTILE[0] in tab.text_content("thead")
    assert tab.locator("img").count() == 0

    tab.mouse.move(0, 0)
    tab.keys("n", "r", "a")
    file = tab.saved_marks()
    assert ",'=1+1," in file.read_text() and ",'@cost," in file.read_text()
    back = read_minutiae(file).table
    assert back[HOSTILE[0]].tolist() == [*HOSTILE, ""] and back["source_given"][0] == "lab"
    assert back["source"].tolist() == ["corrected", *["marked"] * 3, "added"]
    assert find_minutiae(file.parent, [Member(name, key_of(name), tab.folder / "a.png")]) == [file]
