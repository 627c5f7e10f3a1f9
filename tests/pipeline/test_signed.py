"""The signed model on prints and templates."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import miseal
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.answer import answer_print
from miseal.pipeline.paper.print_model import Radii
from miseal.pipeline.paper.sampling import Sampling
from miseal.pipeline.signed.cohort import cohort_line, member_of
from miseal.pipeline.signed.labelling import NO_DIRECTION, OFF_THE_PRINT, OUTSIDE_REGION, sign_print
from miseal.pipeline.wording import headline
from miseal.prints.synthetic.generator import synthetic_print
from miseal.prints.synthetic.mixtures import mixture
from miseal.reading.intake import Intake

BOTH = ["p_forced", "p_chance"]


def analysed(pixels, marks=None):
    return analyse_files("print", pixels, None, marks, Intake())


def share(summary):
    return summary["signed"]["share_random"]["mean"]


@pytest.fixture(scope="module")
def finger():
    return analysed(synthetic_print(0, 2).scan.pixels)


@pytest.fixture(scope="module")
def answer(finger):
    return answer_print(finger, Radii(), miseal.Priors(), Sampling(iterations=500), 0)[0]


def test_every_minutia_has_an_answer_after_the_papers_columns(answer):
    table, signed = answer.table, answer.summary["signed"]
    assert list(table.columns[-4:]) == ["p_necessary", "note", *BOTH]
    assert table["p_necessary"].isna().any(), "those at the core and the delta"
    assert table[BOTH].apply(lambda column: column.between(0, 1)).all(axis=None)
    assert 1 - table["p_forced"].mean() == pytest.approx(share(answer.summary), abs=0.02)
    assert signed["converged"] and signed["orientation_from"] == "image"


@pytest.mark.parametrize("flow", ["fan", "loop", "whorl"])
def test_forced_and_random_prints_are_told_apart(flow):
    forced, random = (
        sign_print(analysed(mixture(0, 1, flow, s, 5e-4).scan.pixels), 0) for s in (0, 1)
    )
    assert forced.summary["signed"]["share_random"]["q95"] < share(random.summary)
    assert (
        share(forced.summary) < 0.3
        and forced.table["p_chance"].mean() > random.table["p_chance"].mean()
    )


def test_a_minutia_that_points_against_the_flow_is_random():
    made = mixture(0, 1, "fan", 0, 5e-4)
    marks = made.minutiae[["x", "y", "angle"]].copy()
    middle = np.hypot(marks["x"] - 194, marks["y"] - 187).idxmin()
    marks.loc[middle, "angle"] += np.pi
    found = sign_print(analysed(made.scan.pixels, marks), 0)
    table, flow = found.table, found.signed.flow
    assert table["p_forced"][middle] < 0.1 < 0.7 < table["p_forced"].median()
    assert table["p_chance"].idxmin() == middle
    nearest = flow[
        np.hypot(*(flow[:, :2] - marks.loc[middle, ["x", "y"]].to_numpy(float)).T).argmin()
    ]
    assert (
        nearest[2] * np.cos(marks["angle"][middle]) - nearest[3] * np.sin(marks["angle"][middle])
        < 0
    )


@pytest.mark.parametrize(
    ("turn", "mirror", "zoom"), [(0.8, False, 1), (0, True, 1), (2.5, True, 2)]
)
def test_a_template_may_be_turned_mirrored_and_enlarged(finger, turn, mirror, zoom):
    x, y, angle = finger.template.T
    if mirror:
        x, angle = -x, np.pi - angle
    places = zoom * (x + 1j * y) * np.exp(-1j * turn)
    moved = miseal.separate(
        np.column_stack([places.real, places.imag, angle + turn]), dpi=500 * zoom
    )
    upright = miseal.separate(finger.template)
    assert (moved.table[BOTH] - upright.table[BOTH]).abs().mean().max() < 0.02


def test_a_templates_scale_is_judged_if_nothing_states_it(finger):
    assert miseal.separate(finger.template).summary["dpi"] == 500
    assert 1000 < miseal.separate(finger.template * [3, 3, 1]).summary["dpi"] < 2000


def test_a_few_minutiae_from_all_over_a_print_keep_their_scale():
    x, y = np.meshgrid([50, 130, 210], [50, 130, 210, 290, 370])
    summary = miseal.separate(np.column_stack([x.ravel(), y.ravel(), np.arange(15) / 5])).summary
    assert summary["dpi"] == 500 and "suggests about 1000" in " ".join(summary["notes"])


def test_marks_off_the_print_or_without_direction_get_a_note_and_change_nothing(finger):
    marked = replace(finger, marked=True)
    more = pd.DataFrame({"x": [3, 1e300, 200], "y": [3, 5, 200], "angle": [1, 1, np.nan]})
    found = sign_print(replace(marked, minutiae=pd.concat([finger.minutiae, more])), 0)
    assert list(found.table["note"][-3:]) == [OFF_THE_PRINT, OFF_THE_PRINT, NO_DIRECTION]
    assert found.table[BOTH][-3:].isna().all(axis=None)
    assert found.table[BOTH][:-3].equals(sign_print(marked, 0).table[BOTH])
    assert "off the print" in found.summary["warnings"][0]


@pytest.mark.parametrize("edge", [140, 200])
def test_a_region_limits_the_minutiae_and_the_area(finger, edge):
    region = finger.fields.roi & (np.arange(finger.pixels.shape[1]) <= edge)
    marks = finger.minutiae[["x", "y", "angle"]]
    found = sign_print(analyse_files("part", finger.pixels, region, marks, Intake()), 0)
    inside = marks["x"] < edge + 0.5
    assert 0 < inside.sum() == found.summary["signed"]["n_used"] < len(marks)
    assert found.table["p_chance"].notna().equals(inside)
    assert set(found.table["note"][~inside]) == {OUTSIDE_REGION}
    assert found.summary["signed"]["area"] < 1.03 * region.sum()


def test_the_known_answers_for_marks_on_a_part_of_a_real_print(real_data):
    def separated(marks, **more):
        image = real_data / "nist-minex" / "00702_1.png"
        return miseal.analyse(image, minutiae=folder / marks, **more).separate(iterations=500)

    folder = real_data / "ordinary" / "marks"
    half = separated("right.csv", roi=folder / "left_half_mask.png", roi_inside="nonzero")
    assert half.table["p_forced"].notna().equals(half.table["x"] < 176.5)
    centre = separated("centre_only.csv").summary
    assert centre["n_random"]["mean"] < 4 and "is cut down" in " ".join(centre["notes"])
    two = separated("two.csv")
    assert two.summary["signed"]["share_random"] is None and "%" not in headline(two.summary)


def test_two_minutiae_give_no_share_and_are_saved(tmp_path):
    two = miseal.separate([[100, 100, 1], [130, 90, 1.2]])
    two.save(tmp_path)
    assert miseal.load(tmp_path).summary["signed"]["share_random"] is None
    assert "Too few" in headline(two.summary) and two.table[BOTH].notna().all(axis=None)


def test_without_a_window_the_signed_model_answers_alone(finger, tmp_path):
    blind = replace(
        finger, fields=replace(finger.fields, window=finger.fields.window & False), marked=True
    )
    found, model = answer_print(blind, Radii(), miseal.Priors(), Sampling(), 0)
    miseal.Result(found, model, blind.pixels).save(tmp_path)
    again = miseal.load(tmp_path)
    assert again.table["p_forced"].notna().all() and again.table["p_necessary"].isna().all()
    assert again.to_arviz().posterior["forced"].shape[-1] == len(again.table)
    with pytest.raises(miseal.InputError, match="draws of signed"):
        again.to_arviz("paper")


@pytest.mark.parametrize(
    "rows", [[[5, 5, 1]], [[5, 5, 1], [5, 5, 1]], [[x, 0, 0] for x in range(0, 300, 20)]]
)
def test_degenerate_templates_are_answered(rows):
    table = miseal.separate(rows).table
    is_repeated = table.duplicated(["x", "y"])
    assert table[BOTH].notna().all(axis=1).tolist() == list(~is_repeated)
    assert len(table) == len(rows) and (table["note"][is_repeated] != "").all()


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([], "no minutia has a direction"),
        ([[1, 2]], "direction"),
        ([[0, 0, 0], [9e4, 0, 0]], "one finger"),
        ([[1e300, 0, 0]], "no place"),
        ([[x, x % 70, 0] for x in range(0, 300, 20)] + [[1e300, 0, 0]], "no place"),
    ],
)
def test_impossible_templates_name_their_cause(rows, cause):
    with pytest.raises(miseal.InputError, match=cause):
        miseal.separate(rows)


def test_several_prints_are_pooled(answer):
    assert cohort_line([member_of(answer), None]) == ""
    assert cohort_line([member_of(answer)] * 3).startswith("Pooled over 3 prints")
