"""No correction is lost, or lands on the wrong mark or print, and what is said of it is true."""

import re
import shlex
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from miseal.base.errors import InputError
from miseal.base.provenance import Capture, describe
from miseal.io.minutiae import read_minutiae, write_minutiae
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.signed.labelling import sign_print
from miseal.reading.intake import Intake
from miseal.viewer.commands import shell_command
from miseal.viewer.index import Card, index_page
from miseal.viewer.page import Page, print_page

pytestmark = pytest.mark.xdist_group("viewer")
in_one_browser = pytest.mark.parametrize("tab", ["chromium"], indirect=True)


def numbers(tab, selector=".mark"):
    return tab.eval_on_selector_all(selector, "nodes => nodes.map(node => +node.dataset.id)")


def page_of(analysed, separation, command=None):
    table = separation.table.reindex(range(len(analysed.minutiae)))
    return print_page(analysed, replace(separation, table=table), command)


def test_a_click_selects_the_mark_where_a_neighbours_handle_would_be(tab, page_with, analysed):
    marks = analysed.minutiae.iloc[:2].assign(x=[180.0, 250.0], y=200.0, angle=0.0)
    tab.show(page_with(minutiae=marks))
    zoom = (tab.spot(2)[0] - tab.spot(1)[0]) / 70
    gap = (tab.spot(1, "handle")[0] - tab.spot(1)[0]) / zoom
    tab.show(page_with(minutiae=marks.assign(x=[180, 180 + gap], angle=[0, np.pi / 2])))
    for offset in ([0, 0], [0, -15]):  # Its head, and the end of its tail.
        tab.mouse.click(*tab.spot(1))
        tab.mouse.click(*np.add(tab.spot(2), offset))
        assert numbers(tab, ".mark.selected") == [2]
    tab.mouse.click(*tab.spot(1))
    tab.drag(tab.spot(1, "handle"), np.add(tab.spot(1), [0, 90]))
    tab.mouse.click(*tab.spot(2))
    tab.keys("Delete")
    left = read_minutiae(tab.saved_marks()).table
    assert left[["x", "angle"]].to_numpy() == pytest.approx(np.array([[180, 1.5 * np.pi]]), 0.01)


def test_a_mark_that_cannot_be_seen_is_not_changed(tab, html):
    tab.show(html)
    tab.keys("n", "h", "Delete", "r", "q", "t", "ArrowLeft")
    assert "hidden" in tab.inner_text("#status") and tab.is_disabled("[data-action=remove]")
    tab.keys("h")
    tab.locator("[type=range][data-layer=minutiae]").fill("0")
    tab.keys("Delete", "h")
    tab.drag([300, 800], [300, 200])
    tab.keys("Delete")
    assert "out of sight" in tab.inner_text("#status") and tab.is_disabled("[data-action=undo]")
    tab.keys("Delete")
    assert 1 not in numbers(tab)


@in_one_browser
def test_the_fingers_of_a_card_keep_their_marks_apart(tab, image, separation, tmp_path):
    finger = np.asarray(Image.open(image))
    Image.fromarray(np.hstack([finger, finger[::-1]])).save(card := tmp_path / "card.png")

    def saved(number):
        found = analyse_files("card", card, None, None, Intake(print=number))
        tab.show(page_of(found, separation, shell_command(found, card, print=number)))
        return tab.saved_marks()

    first, second = saved(1), saved(2)
    assert (first.name, second.name) == ("card-1_minutiae.csv", "card-2_minutiae.csv")
    assert shlex.split(tab.text_content("#command"))[3:5] == ["--minutiae", second.name]
    with pytest.raises(InputError, match="saved for another print, card-1 "):
        analyse_files("card", card, None, first, Intake(print=2))
    with pytest.raises(InputError, match="saved for another print, card-1 "):
        analyse_files(image.stem, image, None, first, Intake())

    Image.open(card).save(renamed := tmp_path / "renamed.tif")
    assert "saved" not in str(
        analyse_files("renamed", renamed, None, second, Intake(print=2)).warnings
    )
    Image.open(card).save(lossy := tmp_path / "card.jpg")
    assert "different content" in str(
        analyse_files("card", lossy, None, second, Intake(print=2)).warnings
    )


def test_a_draft_outlasts_a_download_and_goes_when_its_marks_come_back(tab, html, page_with):
    tab.show(html)
    tab.keys("n", "Delete", "n", "r")
    marks = read_minutiae(tab.saved_marks()).table
    tab.reload()
    assert tab.questions == [] and tab.is_visible("#draft")
    tab.file.write_text(page_with(minutiae=marks, marked=True))
    tab.reload()
    assert not tab.is_visible("#draft") and tab.evaluate("localStorage.length") == 0


def test_a_draft_on_offer_survives_other_edits_until_it_is_discarded(tab, html, analysed):
    count = len(analysed.minutiae)
    tab.show(html)
    tab.keys("n", "Delete")
    tab.reload()
    tab.keys("n", "Delete", "n", "Delete")
    tab.reload()
    offers = tab.locator("#draft p")
    assert offers.count() == 2 and f"{count - 1} marks" in offers.last.inner_text()
    offers.last.get_by_text("Restore").click()
    assert numbers(tab) == list(range(2, count + 1)) and offers.count() == 1
    tab.keys("Control+z")
    offers.first.get_by_text("Discard").click()
    tab.reload()
    assert offers.count() == 1 and f"{count - 1} marks" in offers.inner_text()


@in_one_browser
def test_leaving_asks_unless_the_marks_are_both_downloaded_and_in_a_draft(tab, html):
    tab.show(html)
    tab.keys("n", "r")
    tab.reload()
    assert tab.questions == ["beforeunload"]
    tab.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full') } }")
    tab.keys("n", "t")
    tab.saved_marks()
    assert "Check that the file is among your downloads" in tab.inner_text("#status")
    tab.reload()
    assert tab.questions == ["beforeunload"] * 2


@in_one_browser
@pytest.mark.parametrize(
    ("marked", "keys", "sources", "said"),
    [
        (False, ["r", "r"], {"extracted"}, "extracted automatically"),
        (False, ["Delete"], {"extracted"}, "extracted and corrected by the user"),
        (True, [], {"marked"}, "marked (supplied by the user)"),
        (True, ["q"], {"marked", "corrected"}, "supplied and corrected by the user"),
    ],
)
def test_what_is_said_of_the_marks_is_true_also_when_saved_again(
    tab, page_with, image, separation, marked, keys, sources, said
):
    tab.show(page_with(marked=marked))
    tab.keys("n", *keys)
    first = (file := tab.saved_marks()).read_text()
    again = analyse_files(image.stem, image, None, file, Intake(), intensity=False)
    assert describe([again]).endswith(f"minutiae {said}.")
    assert set(again.minutiae["source"]) == sources
    tab.show(page_of(again, separation))
    assert tab.saved_marks().read_text() == first


def test_a_second_mark_on_one_spot_is_warned_of(tab, html, analysed):
    tab.show(html)
    tab.mouse.move(*tab.spot(7))
    tab.keys("a")
    assert "Mark 7 is on this spot already" in tab.inner_text("#status")
    assert len(numbers(tab)) == len(analysed.minutiae)
    tab.drag(tab.spot(3), tab.spot(7))
    assert tab.inner_text("#status") == "Mark 3 is on the same spot as mark 7."
    assert tab.locator(".label.doubtful").count() == 2


def test_a_mark_on_blank_paper_is_warned_of_and_not_ranked(tab, html, analysed):
    tab.show(html)
    box = tab.locator("#print-image").bounding_box()
    tab.double_click([box["x"] + 20, box["y"] + 20])
    assert "off the print" in tab.inner_text("#status") and "off the print" in tab.inner_text(
        "#tip"
    )
    marks = read_minutiae(tab.saved_marks()).table
    table = sign_print(replace(analysed, minutiae=marks, marked=True), seed=0).table
    assert table["p_chance"].isna().tolist() == [False] * len(analysed.minutiae) + [True]
    assert "off the print" in table["note"].iloc[-1]


def test_the_zoom_keys_stay_where_the_user_looks(tab, html):
    tab.show(html)
    tab.keys("n", "+", "+")
    frame = tab.locator("#frame").bounding_box()
    middle = frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2
    tab.drag([300, 800], [300, 450])
    assert tab.spot(1)[1] < frame["y"]
    before = np.subtract(tab.spot(20), middle)
    tab.keys("+")
    assert np.subtract(tab.spot(20), middle) == pytest.approx(1.5 * before, abs=0.1)


def test_rows_and_numbers_stay_put_through_edits_and_a_new_page(tab, html, analysed, separation):
    tab.show(html)
    tab.click("th >> text=p_chance")
    order = numbers(tab, "tr[data-id]")
    tab.keys("n", "n", "r", "n")
    tab.click("[data-action=remove]")  # The keys must still work once this button is disabled.
    tab.keys("n")
    assert numbers(tab, ".mark.selected") == [order[3]]
    assert numbers(tab, "tr[data-id]") == order[:2] + order[3:]
    tab.keys("p")
    assert numbers(tab, ".mark.selected") == [order[1]]

    tab.keys("a", "Delete", "a")
    shown = numbers(tab)
    assert shown[-1] == len(order) + 2
    marks = read_minutiae(tab.saved_marks()).table
    tab.show(page_of(replace(analysed, minutiae=marks), separation))
    assert numbers(tab) == shown


def test_the_command_can_be_seen_again_without_a_download(tab, html):
    tab.show(html)
    tab.keys("n", "r")
    tab.saved_marks()
    tab.keys("r", "t")
    tab.click("[data-action=command]")
    assert "_minutiae.csv" in tab.inner_text("#command") and "Not downloaded" in tab.inner_text(
        "#files"
    )


def test_every_cell_of_the_table_can_be_seen_at_any_width(tab, page_with, analysed):
    tab.show(page_with(minutiae=analysed.minutiae.assign(examiner="someone with a long name")))
    for width in (1440, 1280, 800, 360):
        tab.set_viewport_size({"width": width, "height": 740})
        tab.wait_for_function("() => listing.scrollWidth <= listing.clientWidth")
        shown = tab.inner_text("tbody")
        assert shown.count("extracted") == shown.count("a long name") == len(analysed.minutiae)
        assert width < 1280 or tab.is_visible("th >> text=source")


@pytest.mark.parametrize("size", [(360, 740), (750, 600), (1280, 720)])
def test_a_layers_switch_and_legend_are_in_sight_with_the_picture(tab, html, size):
    tab.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    tab.show(html)
    tab.dispatch_event("[data-tab=layers]", "click")
    faults = tab.evaluate(
        """() => [...document.querySelectorAll(".layer")].flatMap(row => {
            const box = row.querySelector("input");
            if (box.checked) box.click();
            box.click();
            const legend = row.querySelector(".legend");
            const [{top, bottom}, pane] = [row, layers].map(one => one.getBoundingClientRect());
            const inSight = top > pane.top - 1 && bottom < Math.min(pane.bottom, innerHeight) + 1;
            const whole = legend.scrollWidth <= legend.clientWidth && legend.innerText.length > 20;
            return inSight && whole ? [] : [box.dataset.layer];
        })"""
    )
    frame = tab.locator("#frame").bounding_box()
    assert faults == [] and frame["y"] > 0 and frame["height"] > 220


@in_one_browser
def test_two_real_minutiae_that_face_each_other_are_told_apart(tab, real_data, separation):
    found = analyse_files("", real_data / "nist-minex" / "00103_1.png", None, None, Intake())
    x, y = found.minutiae["x"], found.minutiae["y"]
    first, second = (1 + np.hypot(x - a, y - b).argmin() for a, b in ((233, 185), (240, 203)))
    tab.show(page_of(found, separation))
    for number in (first, second):
        tab.mouse.click(*tab.spot(number))
    tab.keys("Delete")
    assert first in numbers(tab) and second not in numbers(tab)


@pytest.mark.slow
def test_a_double_click_discards_one_draft_and_that_can_be_undone(tab, html):
    tab.show(html)
    for key in ("Delete", "r"):
        tab.keys("n", key)
        tab.reload()
    box = tab.locator("[data-action=discard]").first.bounding_box()
    tab.mouse.dblclick(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert tab.evaluate("localStorage.length") == 1
    tab.get_by_text("Undo discard").click()
    tab.reload()
    assert tab.locator("[data-action=restore]").count() == 2


@pytest.mark.slow
@pytest.mark.parametrize("way", ["double-click", "Add"])
def test_a_mark_is_added_one_ridge_from_another_and_gets_the_next_key(
    tab, page_with, analysed, way
):
    tab.show(page_with(minutiae=analysed.minutiae.iloc[:2].assign(x=[180.0, 250], y=200, angle=0)))
    one_ridge = np.subtract(tab.spot(2), tab.spot(1)) * 9 / 70
    if way == "Add":
        tab.push("adding")
    tab.double_click(tab.spot(1) + one_ridge)  # On the other's tail.
    assert "already" not in tab.inner_text("#status")
    tab.keys("r")
    assert numbers(tab, ".mark.selected") == numbers(tab, ".mark.changed") == [3]
    tab.double_click(np.add(tab.spot(2), [0, 4]))
    assert "Mark 2 is on this spot already" in tab.inner_text("#status") and len(numbers(tab)) == 3


@pytest.mark.slow
def test_the_arrows_move_the_mark_after_a_click_on_an_option(tab, html):
    tab.show(html)
    tab.keys("n")
    tab.click("label:has([value=p_forced])")
    before = tab.spot(1)
    tab.keys("ArrowRight")
    assert tab.spot(1)[0] > before[0] and tab.is_checked("[value=p_forced]")
    tab.keys("Tab", "Shift+Tab", "ArrowRight")
    assert tab.is_checked("[value=p_necessary]"), "who came by keyboard still has the arrows"


@pytest.mark.slow
@in_one_browser
def test_the_ruler_and_the_cursors_place_lie_outside_the_picture(tab, html):
    tab.show(html)
    tab.mouse.move(*tab.spot(1))
    picture = tab.locator("#picture").bounding_box()
    for part in ("#ruler", "#place"):
        assert tab.locator(part).bounding_box()["y"] >= picture["y"] + picture["height"]


@pytest.mark.slow
def test_next_and_previous_keep_the_order_of_the_index(tab, analysed, separation, tmp_path):
    warnings = {"a": 1, "b": 0, "c": 2}
    cards = []
    for name, count in warnings.items():
        links = {"index": "index.html", "next": "b.html"}
        html = print_page(replace(analysed, name=name), separation, links=links)
        Page(html).save(tmp_path / f"{name}.html")
        summary = separation.summary | {"name": name, "warnings": ["Faint."] * count}
        cards.append(Card(summary, f"{name}.html", "data:,"))
    Page(index_page("cohort", "", cards, {})).save(tmp_path / "index.html")

    def follow(link, name):
        tab.click(link)
        tab.wait_for_selector(f"h1:text-is('{name}')")
        tab.wait_for_load_state()

    tab.goto((tmp_path / "index.html").as_uri())
    tab.select_option("#order", "warnings")
    follow("article a >> nth=0", "c")
    assert tab.get_attribute("#previous", "href") is None
    follow("#next", "a")
    follow("#next", "b")
    assert tab.get_attribute("#next", "href") is None
    follow("#previous", "a")
    follow("#index", "cohort")
    assert tab.locator("article h2").all_inner_texts() == ["c", "a", "b"]
    if tab.kind == "chromium":  # Playwright loses sight of a page that Firefox goes back to.
        follow("article a >> nth=0", "c")
        tab.go_back()
        tab.wait_for_selector("article:first-child h2:text-is('c')")
        assert tab.input_value("#order") == "warnings"


def test_the_prints_of_one_card_have_headings_of_their_own(analysed, separation, image):
    for number in ("3", 4):
        html = print_page(analysed, separation, shell_command(analysed, image, print=number))
        assert f"<h1>left thumb, print {number}</h1>" in html
    ring = replace(analysed, capture=Capture(finger_position=4))
    assert "<h1>left thumb (right ring)</h1>" in print_page(ring, separation)


def test_a_repeated_row_renumbers_no_other(analysed, separation, image, tmp_path):
    write_minutiae(file := tmp_path / "marks.csv", analysed.minutiae.iloc[[0, 0, *range(1, 9)]])
    page = page_of(analyse_files("print", image, None, file, Intake()), separation)
    assert re.findall(r'"id": (\d+)', page) == ["1", *map(str, range(3, 11))]
