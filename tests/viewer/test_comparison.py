"""The page of a comparison whose alignment and pairs are known, since they are made here."""

import io
import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy.ndimage import affine_transform, map_coordinates

from miseal.cli.main import main
from miseal.figures.pairs import pairs_figure
from miseal.io.minutiae import read_minutiae, write_minutiae
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.weighing.answer import Weighing
from miseal.pipeline.weighing.pair_table import SIDES
from miseal.pipeline.weighing.sentences import LIMITS
from miseal.reading.intake import Intake
from miseal.reading.side import Side
from miseal.viewer.candidates import Candidate, candidates_page
from miseal.viewer.commands import python_weighing, shell_weighing
from miseal.viewer.comparison import comparison_page
from miseal.viewer.page import Page
from miseal.viewer.ruler import reaching

pytestmark = pytest.mark.xdist_group("viewer")
in_one_browser = pytest.mark.parametrize("tab", ["chromium"], indirect=True)

TURN, SCALE, SIDE = np.radians(130), 0.8, 280
LINEAR = SCALE * np.array([[-np.cos(TURN), np.sin(TURN)], [np.sin(TURN), np.cos(TURN)]])
SHIFT = np.array([200, 190]) - LINEAR @ [SIDE / 2, SIDE / 2]
PAIRS = 8
LEVELS = [0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999]
KNOWN = {
    "levels": LEVELS,
    "mates": [-2, -1, 0.5, 3, 4, 4, 4],
    "strangers": [-3, -3, -3, -2, -1, 1, 2],
}


@pytest.fixture(scope="module")
def weighed(analysed, separation):
    """The probe is the reference's middle: mirrored, turned, and at 625 dpi."""
    pixels = affine_transform(
        analysed.pixels, LINEAR[::-1, ::-1], SHIFT[::-1], (SIDE, SIDE), order=1, cval=1
    )
    known = analysed.minutiae
    near = np.hypot(known["x"] - 200, known["y"] - 190).argsort().to_numpy()[: PAIRS + 2]
    back = np.linalg.inv(LINEAR)
    x, y = back @ (known.loc[near, ["x", "y"]] - SHIFT).to_numpy().T
    right, down = back @ [np.cos(known["angle"][near]), -np.sin(known["angle"][near])]
    marks = pd.DataFrame({"x": x, "y": y, "angle": np.arctan2(-down, right) % (2 * np.pi)})[:-1]
    marks.loc[PAIRS, ["x", "y"]] = 40, 50
    probe = analyse_files("piece", pixels.clip(0, 1), None, None, Intake(dpi=625), intensity=False)
    probe = replace(probe, minutiae=marks, marked=True)

    rows = [
        table[["x", "y", "angle"]].assign(
            side=side, minutia=table.index, contribution=0.0, p_chance=0.2
        )
        for side, table in (("probe", marks), ("reference", known))
    ]
    for table, own, other in zip(rows, (range(PAIRS), near), (near, range(PAIRS)), strict=True):
        table.loc[own[:PAIRS], "partner"] = other[:PAIRS]
        table.loc[own[:PAIRS], "pair"] = range(1, PAIRS + 1)
    rows[0]["contribution"] = [*np.linspace(0.5, 1.9, PAIRS), -0.6]
    rows[1].loc[near[PAIRS:], "contribution"] = -0.4
    search = pd.DataFrame({"side": ["alignment"], "contribution": -4.0, "note": "any turn"})
    pairs = pd.concat([*rows, search], ignore_index=True)
    summary = {
        **{"log10_lr": 4.0, "bounded": True, "bounds": [-3.0, 4.0], "known": KNOWN},
        **{"score": pairs["contribution"].sum(), "turn": 130.0, "mirrored": True, "pairs": PAIRS},
        **{"sentence": "It speaks for one finger.", "basis": "2 synthetic prints."},
        **{"warnings": ["The probe is mirrored."], "notes": []},
        "alignment": np.column_stack([LINEAR, SHIFT]).tolist(),
    }
    reference = replace(Side.of_print(analysed), flow=separation.signed.flow)
    return Weighing(summary, pairs, Side.of_print(probe), reference)


@pytest.fixture(scope="module")
def page(weighed):
    return comparison_page(
        weighed, shell_weighing(weighed, Path("piece.png"), Path("a b.png"), dpi=625, out="w")
    )


def on_the_reference(points):
    """Where the stretched probe's pixels belong: up to a ridge off the alignment."""
    return points @ LINEAR.T + SHIFT + 6 * np.sin(points[..., ::-1] / 45)


@pytest.fixture(scope="module")
def stretched(weighed, analysed):
    grid = np.moveaxis(np.indices((SIDE, SIDE))[::-1], 0, -1).astype(float)
    x, y = np.moveaxis(on_the_reference(grid), -1, 0)
    pixels = map_coordinates(analysed.pixels, [y, x], order=1, cval=1)
    probe = replace(weighed.probe, analysed=replace(weighed.probe.analysed, pixels=pixels))
    points = grid[::20, ::20].reshape(-1, 2)
    warp = {"points": np.column_stack([points, on_the_reference(points)]).tolist()}
    return replace(weighed, probe=probe, summary=weighed.summary | {"warp": warp})


def partner(weighed, number):
    return int(weighed.pairs["partner"][number - 1]) + 1


def in_frame(tab, side, number):
    """Where a mark is, from the middle of its picture."""
    box = tab.locator(f"#{side}-frame").bounding_box()
    return np.subtract(
        tab.spot(number, side=side), [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
    )


def ids(tab, selector):
    return tab.eval_on_selector_all(selector, "nodes => nodes.map(node => node.dataset.id)")


def test_zoom_pan_and_cursor_follow_the_alignment(tab, weighed, page):
    tab.show(page)
    other = partner(weighed, 3)
    tab.mouse.move(*tab.spot(3, side="probe"))
    tab.dispatch_event("#probe-picture", "wheel", {"deltaY": -200, "clientX": 200, "clientY": 500})
    tab.drag([700, 830], [690, 800])
    here, there = in_frame(tab, "probe", 3), in_frame(tab, "reference", other)
    assert LINEAR @ here / SCALE == pytest.approx(there, abs=0.1)

    tab.mouse.move(*tab.spot(3, side="probe"))
    echo = tab.eval_on_selector("#reference-echo", "g => [g.getScreenCTM().e, g.getScreenCTM().f]")
    assert tab.is_visible("#reference-echo") and echo == pytest.approx(
        tab.spot(other, side="reference"), abs=1.5
    )

    assert "turned" not in tab.inner_text("#pair h2 >> nth=0")
    tab.keys("m")
    assert in_frame(tab, "probe", 3) == pytest.approx(there, abs=0.1)
    ways = [
        np.subtract(tab.spot(n, "handle", side), tab.spot(n, side=side))
        for side, n in (("probe", 3), ("reference", other))
    ]
    assert ways[0] == pytest.approx(ways[1], abs=0.1)
    assert "mirrored, turned 130° counter-clockwise" in tab.inner_text("#pair h2 >> nth=0")
    tab.keys("l")
    tab.drag([30, 830], [60, 830])
    assert in_frame(tab, "probe", 3) - in_frame(tab, "reference", other) == pytest.approx(
        [30, 0], abs=0.1
    )


@pytest.mark.parametrize("skin", ["rigid", "stretched"])
def test_the_overlay_lays_the_probes_ridges_on_the_references(tab, weighed, stretched, skin):
    def shot():
        box = tab.locator("#reference-frame").bounding_box()
        clip = {
            "x": round(box["x"] + box["width"] / 2) - 90,
            "y": round(box["y"] + box["height"] / 2) - 90,
            "width": 180,
            "height": 180,
        }
        return np.asarray(Image.open(io.BytesIO(tab.screenshot(clip=clip))).convert("RGB"), float)

    tab.show(comparison_page(weighed if skin == "rigid" else stretched))
    tab.keys("h")
    tab.dispatch_event("[type=checkbox][data-layer=flow]", "click")
    plain = shot()
    tab.locator("#overlay").fill("1")
    red, green, _ = shot().reshape(-1, 3).T
    assert (red - green).mean() > 30 and np.corrcoef(green, plain[..., 1].ravel())[0, 1] > 0.85
    tab.dispatch_event("[data-tone=inverted]", "click")
    assert np.corrcoef(shot()[..., 0].ravel(), plain[..., 1].ravel())[0, 1] < -0.85


def marker(tab, side):
    """Where the other side's selected minutia would have its partner."""
    ring = f"#{side}-picture .expected"
    assert tab.is_visible(ring)
    return tab.eval_on_selector(ring, "g => [g.getScreenCTM().e, g.getScreenCTM().f]")


def on_screen(tab, side, place):
    return tab.eval_on_selector(
        f"#{side}-world",
        "(g, [x, y]) => (p => [p.x, p.y])(new DOMPoint(x, y).matrixTransform(g.getScreenCTM()))",
        list(map(float, place)),
    )


@pytest.mark.slow
@in_one_browser
def test_a_minutia_without_a_partner_shows_where_that_would_be(tab, weighed, stretched):
    pairs = weighed.pairs.assign(expected_x=np.nan, expected_y=np.nan)
    alone = pairs.index[(pairs["side"] == "reference") & (pairs["contribution"] < 0)][0]
    pairs.loc[alone, ["expected_x", "expected_y", "contribution"]] = 100, 120, 0.1
    tab.show(comparison_page(replace(stretched, pairs=pairs)))
    tab.mouse.click(*tab.spot(PAIRS + 1, side="probe"))
    by_the_warp = on_screen(tab, "reference", on_the_reference(np.array([40.0, 50])))
    assert marker(tab, "reference") == pytest.approx(by_the_warp, abs=0.7)
    assert "in favour" not in tab.inner_text("#status")

    tab.keys("l", *"+" * 6)
    tab.click(f"tr[data-id=reference-{pairs['minutia'][alone] + 1:.0f}]")
    (x, y), frame = marker(tab, "probe"), tab.locator("#probe-frame").bounding_box()
    assert [x, y] == pytest.approx(on_screen(tab, "probe", (100, 120)), abs=0.1)
    assert 0 < x - frame["x"] < frame["width"] and 0 < y - frame["y"] < frame["height"]
    assert "counts in favour if" in tab.inner_text("#status")
    tab.click("tr[data-id=pair-1]")
    assert not tab.locator(".expected:visible").count()


@pytest.mark.slow
@in_one_browser
@pytest.mark.parametrize("first", [None, 101], ids=["an older table", "numbers of its own"])
def test_a_minutia_has_one_number_in_the_page_the_picture_and_the_table(tab, weighed, first):
    pairs, start = weighed.pairs, first or 1
    if first:
        pairs = pairs.assign(number=pairs["minutia"] + 101, partner_number=pairs["partner"] + 101)
    ours, theirs = start + 2, start + int(pairs["partner"][2])
    tab.show(comparison_page(replace(weighed, pairs=pairs)))
    for table, columns in (
        ("tr[data-id=pair-3]", (2, 3)),
        ("#printed-pairs tbody tr >> nth=2", (1, 5)),
    ):
        cells = tab.locator(f"{table} >> td").all_text_contents()
        assert [cells[column] for column in columns] == [str(ours), str(theirs)]
    summary = weighed.summary | {side: {"name": side, "dpi": 500} for side in SIDES}
    *panels, bars = pairs_figure(summary, pairs, [None, None]).axes
    assert bars.get_yticklabels()[2].get_text() == f"probe {ours}, reference {theirs}"
    for side, axes in zip(SIDES, panels, strict=True):
        numbers = [str(start + row) for row in range(len(getattr(weighed, side).minutiae))]
        assert tab.locator(f"#{side}-picture .label").all_text_contents() == numbers
        assert [text.get_text() for text in axes.texts] == numbers


@pytest.mark.slow
def test_at_800_by_600_rows_show_and_the_selected_one_is_in_sight(tab, weighed):
    sentence = f"It speaks for one finger. {'It rests on much. ' * 30}{LIMITS}"
    wordy = weighed.summary | {"sentence": sentence, "warnings": ["Mirrored.", "Twisted."]}
    tab.set_viewport_size({"width": 800, "height": 600})
    tab.show(comparison_page(replace(weighed, summary=wordy), candidate=Candidate(1, 9, 0.1)))
    assert LIMITS in tab.inner_text("header") and "rests on" not in tab.inner_text("header")
    in_sight = """rows => rows.filter(row => {
        const {x, y, height} = row.getBoundingClientRect();
        const shows = y => row.contains(document.elementFromPoint(x + 9, y));
        return shows(y + 2) && shows(y + height - 2);
    }).length"""
    assert tab.eval_on_selector_all("#listing tr[data-id]", in_sight) >= 5
    for _ in range(2):
        tab.keys(*"p" * 3)
        assert tab.eval_on_selector_all("tr[aria-selected=true]", in_sight) == 1
        tab.mouse.click(*tab.spot(1, side="probe"))
        assert tab.eval_on_selector_all("tr[aria-selected=true]", in_sight) == 1
        tab.click("#sum summary")
    tab.click("#more")
    assert "rests on" in tab.inner_text("header") and tab.is_visible("#known")


@pytest.mark.slow
@in_one_browser
def test_on_paper_the_page_is_a_report(tab, weighed):
    inputs = [{"side": "probe", "kind": "image", "file": "<i>.png", "sha256": "ab" * 32}]
    summary = weighed.summary | {"inputs": inputs, "calibrated_on": "40 made-up fingers."}
    tab.show(comparison_page(replace(weighed, summary=summary), links={"index": "index.html"}))
    tab.keys("n", "Delete", *"+" * 5)
    try:
        tab.emulate_media(media="print")
        assert not tab.locator(":is(button, input, nav a):visible").count()
        assert tab.locator("#printed-pairs tbody tr:visible").count() == PAIRS
        stills = tab.locator(".stills svg:has(use[href$=print-image])").all()
        boxes = [still.bounding_box() for still in stills]
        assert len(boxes) == 2 and all(box["y"] + box["height"] < 900 for box in boxes)
        said = tab.inner_text("body")
        for words in ("one finger", "40 made-up fingers", "<i>.png", "ab" * 32, "were edited"):
            assert words in said
        assert len(re.findall(rb"/Type /Page\b", tab.pdf(format="A4"))) <= 2
    finally:
        tab.emulate_media(media="null")


@pytest.mark.slow
@in_one_browser
def test_both_prints_show_where_the_ridges_agree(tab, stretched):
    """They agree in the probe's left half, and not in its right."""
    centres = np.moveaxis(np.indices((20, 20)), 0, -1).reshape(-1, 2) * 7.5 + 65
    cells = np.column_stack([on_the_reference(centres), np.where(centres[:, 0] < 140, 1, -1)])
    summary = stretched.summary | {"ridge_agreement": {"cell": 6, "cells": cells.tolist()}}
    summary |= {side: {"name": side, "dpi": 500} for side in SIDES}
    tab.show(comparison_page(replace(stretched, summary=summary)))
    tab.keys("h")
    shot = np.asarray(Image.open(io.BytesIO(tab.screenshot())).convert("RGB"), float)
    panels = pairs_figure(summary, stretched.pairs, [None, None]).axes
    for place, agreement in (((128.0, 100), 1), ((152.0, 100), -1), ((40.0, 100), 0)):
        places = np.array(place), on_the_reference(np.array(place))
        for side, (x, y), axes in zip(SIDES, places, panels, strict=False):
            column, row = np.rint(on_screen(tab, side, (x, y))).astype(int)
            red, green, _ = shot[row, column]
            assert np.sign(np.trunc((green - red) / 8)) == agreement
            (left, right, bottom, top), values = (
                axes.images[0].get_extent(),
                axes.images[0].get_array(),
            )
            cell = np.multiply(
                [(y - top) / (bottom - top), (x - left) / (right - left)], values.shape
            )
            assert not agreement or values[tuple(cell.astype(int))] == agreement


def words_of(html):
    return " ".join(
        re.sub("<[^>]*>", "", html.partition("<body")[2].partition("<script")[0]).split()
    )


def test_a_ratio_against_is_set_beside_those_as_low(weighed):
    summary = weighed.summary | {"log10_lr": -3.0, "known": KNOWN | {"mates": [-2] + [4] * 6}}
    said = words_of(comparison_page(replace(weighed, summary=summary)))
    assert "this low or lower comes from under 0.1% of known mates" in said
    assert "10 to 50% of known strangers" in said and "at the lower bound" in said


def test_the_page_gives_its_rank_and_how_many_minutiae_were_weighed(weighed):
    summary = weighed.summary | {"probe": {"counted": 5}}
    page = comparison_page(replace(weighed, summary=summary), candidate=Candidate(2, 1500, 0.153))
    said = words_of(page)
    assert "Rank 2 of 1,500" in said and "at most 0.15 would be expected to score as high" in said
    assert said.count("of them weighed") == 1 and "minutiae, 5 of them weighed" in said


def test_two_prints_of_one_file_are_told_apart(weighed):
    twice = replace(weighed, probe=replace(weighed.probe, name=weighed.reference.name))
    commands = shell_weighing(twice, Path("a"), Path("a"), print=3, reference_print="4")
    assert "left thumb, print 3 against left thumb, print 4" in words_of(
        comparison_page(twice, commands)
    )


def test_candidates_may_be_fingers_and_a_probe_without_evidence_gets_one_line(weighed):
    ranking = pd.DataFrame([weighed.summary] * 3).assign(
        probe=["piece", "smudge", "smudge"],
        reference=["ann", "ann", "bob"],
        rank=[1, 1, 2],
        expected_strangers=[1e-4, None, None],
        turn=[130, None, None],
        warnings=["", "Too faint.", "Too faint."],
        impressions=3,
        best_impression="ann_2",
    )
    said = words_of(candidates_page(ranking, [None] * 3))
    assert "3 impressions; the best is ann_2" in said and "&lt; 0.001" in said
    assert said.count("Too faint.") == 1 and "bob" not in said


def test_a_pair_is_lit_on_both_prints_and_in_the_table(tab, weighed, page):
    tab.show(page)
    tab.mouse.move(*tab.spot(partner(weighed, 5), side="reference"))
    assert ids(tab, "#probe-picture .lit") == ["5"] and ids(tab, "tr.pointed") == ["pair-5"]
    tab.click("tr[data-id=pair-2] td >> nth=3")
    assert ids(tab, "#probe-picture .lit") == ["2"]
    assert (
        ids(tab, ".mark.selected")
        == ids(tab, "#reference-picture .lit")
        == [str(partner(weighed, 2))]
    )
    tab.keys("n")
    assert ids(tab, "#reference-picture .selected") == [str(partner(weighed, 3))]
    tab.mouse.move(700, 850)
    tab.keys(*"ppp", *"n" * (PAIRS + 1))
    assert ids(tab, ".mark.selected") == ids(tab, "#probe-picture .selected") == [str(PAIRS + 1)]


def test_the_score_is_accounted_for_and_the_ratio_placed(tab, weighed, page):
    def values(selector):
        return [
            float(text.replace("\N{MINUS SIGN}", "-"))
            for text in tab.locator(selector).all_text_contents()
            if text
        ]

    tab.show(page)
    tab.click("[value=contribution]")
    gains = np.linspace(0.5, 1.9, PAIRS).round(2).tolist()
    assert sorted(values("#probe-picture .label")) == [-0.6, *gains]
    assert sorted(values("#reference-picture .label")) == [-0.4, -0.4, *gains]
    tab.click("[value=pair]")
    for side in ("probe", "reference"):
        labels = tab.locator(f"#{side}-picture .label").all_text_contents()
        assert sorted(labels) == [f"P{number}" for number in range(1, PAIRS + 1)]
    assert values("#ledger .result") == [9.6, -0.6, -0.8, -4, 4.2]
    assert sum(values("tr[data-id] td:nth-child(2)")) == pytest.approx(weighed.summary["score"])
    assert tab.is_visible("#reference-layer-flow") and values("#ratio b") == [4]
    said = tab.inner_text("header")
    for words in (
        "speaks for one finger",
        "at the upper bound",
        "under 0.1% of known strangers",
        "10 to 50% of known mates",
        "is mirrored",
    ):
        assert words in said


@pytest.mark.parametrize(
    ("value", "words"),
    [(-4, "over 99.9%"), (-2.5, "50 to 90%"), (1, "1 to 10%"), (2.5, "under 0.1%")],
)
def test_the_share_that_reaches_a_ratio_is_bracketed_by_the_quantiles(value, words):
    assert reaching(value, np.array(LEVELS), np.array(KNOWN["strangers"])) == words


def test_either_side_is_corrected_in_its_own_pixels_however_it_is_shown(tab, weighed, page):
    tab.show(page)
    tab.keys("m")
    other, goal = partner(weighed, 1), np.add(tab.spot(4, side="probe"), [0, 30])
    tab.drag(tab.spot(4, side="probe"), goal)
    tab.drag(tab.spot(4, "handle", "probe"), goal + np.array([80, 0]))
    tab.keys(*"q" * 6, "ArrowUp")
    assert tab.spot(4, side="probe")[1] < goal[1] - 1
    tab.keys("ArrowDown", "c")
    assert "--reference-minutiae" not in tab.inner_text("#command")
    tab.keys("Escape")
    tab.mouse.click(*tab.spot(other, side="reference"))
    tab.keys("Delete", "Control+z", "Control+Shift+z")
    assert "deleted in the reference" in tab.inner_text("tbody:has([data-id])")

    reference, probe = (read_minutiae(file).table for file in tab.saved_files(2))
    assert len(probe) == PAIRS + 1 and str(other) not in list(reference["number"])
    moved = LINEAR @ (probe.loc[3, ["x", "y"]] - weighed.probe.minutiae.loc[3, ["x", "y"]]).astype(
        float
    )
    way = LINEAR @ [np.cos(probe["angle"][3]), -np.sin(probe["angle"][3])] / SCALE
    assert moved / np.hypot(*moved) == pytest.approx([0, 1], abs=0.05)
    assert way == pytest.approx([np.cos(np.pi / 6), -0.5], abs=0.02)
    assert shlex.split(tab.text_content("#command")) == [
        *(
            "miseal",
            "weigh",
            "piece.png",
            "a b.png",
            "--out",
            "w",
            "--minutiae",
            "piece_minutiae.csv",
        ),
        *("--dpi", "625", "--reference-minutiae", "left thumb_minutiae.csv"),
    ]


def test_a_side_without_an_image_is_drawn_and_its_file_takes_its_place(tab, weighed):
    name = '<img src="x">'
    bare = replace(weighed, probe=replace(weighed.probe, analysed=None, name=name))
    tab.show(
        comparison_page(
            bare, python_weighing(bare, "a.xyt", "b.png", angle_unit="degrees", mirror=False)
        )
    )
    assert name in tab.inner_text("h1") and tab.is_visible("#probe-layer-sketch")
    tab.double_click(np.add(tab.spot(PAIRS + 1, side="probe"), [25, 25]))
    file = tab.saved_marks()
    assert read_minutiae(file).table["angle"].count() == PAIRS + 2
    assert (
        tab.text_content("#command")
        == f"miseal.weigh('{file.name}', 'b.png', mirror=False, dpi=625.0).view()"
    )


def test_namesakes_are_saved_under_two_names(weighed):
    twice = replace(weighed, probe=weighed.reference)
    assert len(set(shell_weighing(twice, None, None).files.values())) == 2
    files = shell_weighing(twice, None, None, print=3, reference_print="4").files
    assert list(files.values()) == ["left thumb-3_minutiae.csv", "left thumb-4_minutiae.csv"]


@in_one_browser
def test_without_evidence_the_prints_are_shown_apart(tab, weighed):
    nothing = {
        "log10_lr": 0.0,
        "score": 0.0,
        "alignment": None,
        "turn": None,
        "sentence": "No evidence.",
    }
    pairs = weighed.pairs[weighed.pairs["side"] == "reference"].assign(
        pair=np.nan, contribution=0.0
    )
    probe = replace(weighed.probe, analysed=None, minutiae=weighed.probe.minutiae[:0])
    tab.show(
        comparison_page(
            replace(weighed, summary=weighed.summary | nothing, pairs=pairs, probe=probe)
        )
    )
    tab.keys("m", "l", "o", "0", "a")
    assert tab.inner_text("#answer") == "No evidence." and tab.inner_text("#probe-count") == "1"
    assert not tab.locator("#overlay, .label.paired").count()


def test_both_prints_and_the_table_fit_any_width(tab, page):
    tab.show(page)
    for width in (1280, 800, 360):
        tab.set_viewport_size({"width": width, "height": 740})
        tab.wait_for_function("() => listing.scrollWidth <= listing.clientWidth")
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
        tab.evaluate("scrollTo(0, document.body.scrollHeight)")
        for part in ("#probe-frame", "#reference-frame", "#minutiae", "#tools"):
            box = tab.locator(part).bounding_box()
            assert box["y"] >= 0 and box["y"] + box["height"] <= 741
            assert part == "#tools" or min(box["width"], box["height"]) > 170


def test_the_candidate_list_leads_to_the_pages_and_back(tab, weighed, tmp_path):
    ranking = pd.DataFrame([weighed.summary] * 2).assign(
        probe="<b>piece",
        reference=["one #1?", "two"],
        rank=[1, 2],
        expected_strangers=[0.0123, 250],
        turn=[130, None],
        warnings=["It is <i>mirrored.", ""],
    )
    Page(candidates_page(ranking, ["one #1?.html", None])).save(tmp_path / "index.html")
    Page(comparison_page(weighed, links={"index": "index.html"})).save(tmp_path / "one #1?.html")
    tab.goto((tmp_path / "index.html").as_uri())
    first, second = tab.locator("tr:has(td):not(.remark)").all_inner_texts()
    assert (
        "0.012" in first and "at the bound" in first and "250" in second and "no evidence" in second
    )
    tab.click("td a[href]")
    tab.click("#index")
    assert tab.inner_text("h2:has-text('Probe')") == "Probe <b>piece"


@in_one_browser
def test_a_search_is_followed_to_a_pair_which_is_corrected_and_weighed_again(
    tab, weighed, image, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    Image.fromarray(np.uint8(255 * weighed.probe.analysed.pixels)).save("piece.png")
    search = ["search", "piece.png", "--dpi", "625", "--gallery", str(image.parent), "--jobs", "1"]
    assert main([*search, "--pages", "found", "--out", "ranking.csv"]) == 0
    tab.goto((tmp_path / "found" / "index.html").as_uri())
    tab.click("td a[href]")
    assert "Rank 1 of 1 " in tab.inner_text("header")
    tab.click("tr[data-id=pair-1] td >> nth=2")
    tab.keys("m")
    here, there = (
        in_frame(tab, side, ids(tab, f"#{side}-picture .lit")[0]) for side in ("probe", "reference")
    )
    assert here == pytest.approx(there, abs=8)

    tab.keys("Delete")
    count = tab.inner_text("#probe-count")
    shutil.move(tab.saved_marks(), tmp_path)
    assert main(shlex.split(tab.text_content("#command"))[1:]) == 0
    tab.goto(next(tmp_path.glob("*/pairs.html")).as_uri())
    assert tab.inner_text("#probe-count") == count and not tab.is_visible("#draft")
    assert "extracted and corrected" in tab.inner_text("header")


@pytest.mark.slow
@in_one_browser
def test_a_reference_whose_image_has_moved_is_described_truly_and_weighed_again(
    tab, analysed, image, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    shutil.copy(image, "known.png")
    write_minutiae("piece.csv", analysed.minutiae[:15].assign(x=analysed.minutiae["x"] + 5))
    assert main(["gallery", "known.png", "--out", "g", "--jobs", "1"]) == 0
    Path("known.png").rename("elsewhere.png")
    assert main(["search", "piece.csv", "--gallery", "g", "--pages", "found", "--jobs", "1"]) == 0
    tab.goto((tmp_path / "found" / "piece-1.html").as_uri())
    assert "(known); minutiae extracted automatically, with no image" in tab.inner_text("#basis")

    tab.click("tr[data-id=pair-1] td >> nth=2")
    tab.keys("Delete")
    for file in tab.saved_files(2):
        shutil.move(file, tmp_path)
    assert main(shlex.split(tab.text_content("#command"))[1:]) == 0
    tab.goto((tmp_path / "piece-known" / "pairs.html").as_uri())
    probe, reference = tab.inner_text("#basis").split("Reference:")
    assert "corrected by the user" in probe and "extracted automatically" in reference
