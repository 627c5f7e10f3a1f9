import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import miseal
from miseal.io.images import write_image
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import calibrate, raw_log_ratios
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.side import Side
from miseal.studies.evaluation.specimens import turn_rows as turned
from tests.io.test_records import transaction
from tests.reading.test_transactions import image

pytestmark = pytest.mark.xdist_group("weighing")


@pytest.fixture(scope="module")
def prints():
    """Two impressions of a finger, and a twin's."""
    scans = (synthetic_print(5, 0, *which).scan for which in ((0, 0), (0, 1), (1, 0)))
    return [miseal.analyse(scan.pixels, dpi=500) for scan in scans]


def rows_of(found):
    return found.minutiae[["x", "y", "angle"]].to_numpy()


def piece(rows, size=10, around=None):
    centre = rows[:, :2].mean(axis=0) if around is None else around
    return rows[np.linalg.norm(rows[:, :2] - centre, axis=1).argsort()[:size]]


def mirrored(rows):
    return rows * [-1, 1, -1] + [500, 0, np.pi]


def score(probe, reference):
    a, b = (encode_side(Side.of_rows("", rows)).batch for rows in (probe, reference))
    return calibrate(raw_log_ratios(a, b))["score"][0]


def test_a_piece_is_evidence_for_its_finger_and_not_for_the_twin(prints):
    probe = piece(rows_of(prints[1]))
    mate, twin = (miseal.weigh(probe, prints[k]) for k in (0, 2))
    assert mate.log10_lr > 3 and twin.log10_lr < 1
    assert "same finger than" in mate.summary["sentence"] and "not for casework" in repr(twin)
    for weight in (mate, twin):
        assert weight.pairs["contribution"].sum() == pytest.approx(weight.score)


def test_the_table_lists_every_minutia_with_its_partner(prints):
    weight = miseal.weigh(prints[1], prints[0])
    probe, reference = (weight.pairs[weight.pairs["side"] == k] for k in ("probe", "reference"))
    assert [len(probe), len(reference)] == [len(prints[k].minutiae) for k in (1, 0)]
    paired = probe.dropna(subset="partner")
    assert len(paired) == weight.summary["pairs"] == paired["partner"].nunique() > 15
    assert reference["partner"].iloc[paired["partner"]].tolist() == paired["minutia"].tolist()
    assert probe["p_chance"].between(0, 1).all()
    assert (reference.dropna(subset="partner")["contribution"] == 0).all()
    assert (
        weight.summary["bounded"] and weight.score > weight.log10_lr == weight.summary["bounds"][1]
    )
    assert "at least" in weight.summary["sentence"]


@settings(max_examples=15)
@given(st.floats(0, 7), st.floats(-900, 900), st.integers(0, 99), st.booleans(), st.booleans())
def test_turning_shifting_reordering_and_repeating_change_nothing(
    prints, angle, shift, seed, whole_pixels, is_mate
):
    rng, sides = np.random.default_rng(seed), [rows_of(prints[k]) for k in (1, 2 - 2 * is_mate)]
    sides[0] = piece(sides[0], 3 + seed % 12, rng.choice(sides[0])[:2])
    if whole_pixels:
        sides = [np.column_stack([rows[:, :2].round(), rows[:, 2].round(1)]) for rows in sides]
    before = score(*sides)
    for k in (0, 1):
        moved = turned(sides[k], angle) + np.array([shift, -2 * shift, 0])
        sides[k] = rng.permutation(np.vstack([moved, moved[:2]]))
        assert score(*sides) == pytest.approx(before, abs=1e-4)


@pytest.mark.parametrize(("degrees", "mirror"), [(0, False), (130, False), (-70, True)])
def test_the_alignment_lays_the_probe_on_the_reference(prints, degrees, mirror):
    truth = piece(rows_of(prints[0]))
    probe = turned(truth, np.radians(-degrees)) + np.array([700, 700, 0])
    probe = (mirrored(probe) if mirror else probe) * [2, 2, 1]
    weight = miseal.weigh(probe, prints[0], dpi=1000)
    assert weight.mirrored == mirror and weight.turn == pytest.approx(degrees, abs=0.1)
    assert any("mirror image" in text for text in weight.summary["warnings"]) == mirror
    laid = np.column_stack([probe[:, :2], np.ones(10)]) @ np.transpose(weight.summary["alignment"])
    np.testing.assert_allclose(laid, truth[:, :2], atol=0.1)


def test_a_mirror_is_paid_for_and_the_search_can_be_narrowed(prints):
    probe, reference = piece(rows_of(prints[1])), prints[0]
    upright = miseal.weigh(probe, reference).score
    assert 0 < upright - miseal.weigh(mirrored(probe), reference).score < 1
    assert 0 < miseal.weigh(probe, reference, mirror=False).score - upright < 0.1
    # A turn within 40 degrees is 4.5 times as probable as under any turn.
    assert 0.3 < miseal.weigh(probe, reference, max_turn=40).score - upright < np.log10(4.5)
    assert miseal.weigh(mirrored(probe), reference, mirror=False).score < 1
    narrow = miseal.weigh(turned(probe, np.pi), reference, max_turn=40)
    assert narrow.score < 1 and abs(narrow.turn) <= 40


def test_too_few_minutiae_or_no_overlap_are_no_evidence(prints, tmp_path):
    rows = rows_of(prints[0])
    top, bottom = (piece(rows, 6, rows[end(rows[:, 1]), :2]) for end in (np.argmin, np.argmax))
    for sides in ((rows[:2], prints[0]), (rows, rows[[0, 0, 1]]), (top, bottom)):
        weight = miseal.weigh(*sides)
        assert (weight.log10_lr, weight.score, weight.turn) == (0, 0, None)
        assert "no evidence either way" in weight.summary["sentence"]
    weight.save(tmp_path)
    assert miseal.load(tmp_path).turn is None


def test_rows_that_do_not_count_say_why(prints):
    probe = piece(rows_of(prints[1]))
    table = pd.DataFrame(
        [*probe, probe[0] + [1, 0, 0], [90, 90, np.nan]], columns=["x", "y", "angle"]
    )
    weight = miseal.weigh(table, prints[0])
    assert weight.pairs["note"][10:12].tolist() == ["given twice", "no direction"]
    between = np.vstack([probe[0] + [0.5, 0, 0], probe[1:]])
    assert weight.score == pytest.approx(miseal.weigh(between, prints[0]).score, abs=0.001)
    assert "very same" in miseal.weigh(probe, probe).summary["warnings"][-1]


def test_only_marks_within_the_region_count(prints):
    region = np.zeros(prints[1].image.shape, bool)
    region[:, :200] = True
    marks = prints[1].minutiae
    weight = miseal.weigh(prints[1].image, prints[0], minutiae=marks, roi=region, dpi=500)
    outside = weight.pairs["note"][: len(marks)] == "outside the region"
    assert outside.tolist() == (marks["x"] > 199.5).tolist() and weight.log10_lr > 3


def test_an_untagged_copy_at_another_scale_is_resized_by_its_ridges(prints):
    from skimage.transform import rescale

    smaller = rescale(prints[1].image, 0.78)
    weight = miseal.weigh(smaller, prints[0])
    assert weight.log10_lr > 3 and "resized by 1.2" in weight.summary["warnings"][-1]
    assert "(--reference-dpi)" in miseal.weigh(prints[0], smaller).summary["notes"][-1]
    missing = np.subtract(prints[0].image.shape, smaller.shape)
    same_sensor = np.pad(smaller, [(0, missing[0]), (0, missing[1])], constant_values=1)
    assert "resized" not in str(miseal.weigh(same_sensor, prints[0]).summary["warnings"])


def test_the_pairs_do_not_stand_in_for_a_resolution(prints):
    probe = piece(rows_of(prints[1]), 12) * [1.35, 1.35, 1]
    assert miseal.weigh(probe, prints[0]).log10_lr < 1
    assert miseal.weigh(probe, prints[0], dpi=675).log10_lr > 3


def test_a_saved_weight_opens_whole_and_replaces_nothing_of_the_users(prints, tmp_path):
    weight = miseal.weigh(piece(rows_of(prints[1])), prints[0])
    weight.save(tmp_path / "a")
    again = miseal.load(tmp_path / "a" / "weight.json")
    assert again.summary == weight.summary | {"format_version": 2}
    pd.testing.assert_frame_equal(again.pairs, weight.pairs, check_dtype=False)
    again.save(tmp_path / "b")
    for file in (tmp_path / "a").iterdir():
        assert file.read_bytes() == (tmp_path / "b" / file.name).read_bytes()
    (tmp_path / "b" / "pairs.csv").write_text("mine")
    with pytest.warns(UserWarning, match="may have been edited"):
        weight.save(tmp_path / "b")
    assert (tmp_path / "b" / "pairs.csv.old").read_text() == "mine"


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"max_turn": 400}, "max_turn is 400"),
        ({"mirror": "no"}, "True or False"),
        ({"refrence_dpi": 500}, "reference_dpi"),
        ({"reference_dpi": 500}, "is an analysed Print"),
        ({"roi": np.ones((9, 9))}, "belong to an image"),
    ],
)
def test_a_wrong_argument_is_named(prints, keywords, message):
    with pytest.raises(miseal.InputError, match=message):
        miseal.weigh(rows_of(prints[1]), prints[0], **keywords)


def test_a_search_of_a_folder_agrees_with_weigh_and_goes_past_a_bad_file(prints, tmp_path):
    for name, which in (("mate", 0), ("twin", 1)):
        write_image(tmp_path / f"{name}.png", synthetic_print(5, 0, which).scan)
    (tmp_path / "broken.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    probe = piece(rows_of(prints[1]), 7)
    with pytest.warns(UserWarning, match="Skipped broken"):
        ranking = miseal.search(probe, tmp_path, top="all")
    assert ranking["reference"].tolist() == ["mate", "twin"]
    assert ranking["score"][1] == pytest.approx(miseal.weigh(probe, tmp_path / "twin.png").score)
    assert ranking["expected_strangers"].is_monotonic_increasing


def test_match_warns_of_a_turn_a_mirror_and_a_tiny_piece(prints, recwarn):
    first, second, twin = map(rows_of, prints)
    miseal.match(first, second), miseal.match(first, twin)
    assert not recwarn
    for other, text in (
        (turned(second, np.pi), "turned round"),
        (mirrored(second), "mirrored"),
        (second[:3], "too small"),
    ):
        with pytest.warns(UserWarning, match=text):
            assert miseal.match(first, other) < 0.2


def test_a_transaction_given_twice_is_its_latent_against_its_print(prints, saved):
    latent, mate = image(13, 2, prints[1].image[100:300, 100:300]), image(14, 1, prints[0].image)
    file = saved("case.an2", transaction(mate, latent))
    weight = miseal.weigh(file, file)
    assert weight.log10_lr > 3
    assert weight.summary["probe"]["counted"] < weight.summary["reference"]["counted"]
    file = saved("two.an2", transaction(mate, latent, image(14, 3, prints[2].image)))
    each = [miseal.weigh(file, file, reference_print=k).score for k in (1, 3)]
    assert each[1] < 1 and miseal.weigh(file, file).score == pytest.approx(mean_ratio(*each))


def mean_ratio(*scores):
    return np.log10(np.mean(10 ** np.array(scores)))


def test_a_reference_of_several_prints_gives_the_mean_of_their_ratios(prints, saved):
    records = image(14, 1, prints[2].image), image(14, 2, prints[0].image)
    file, probe = saved("two.an2", transaction(*records)), piece(rows_of(prints[1]), 6)
    weight = miseal.weigh(probe, file)
    each = [miseal.weigh(probe, file, reference_print=k).score for k in (1, 2)]
    assert weight.score == pytest.approx(mean_ratio(*each)) and each[1] > 1
    assert weight.pairs["contribution"].sum() == pytest.approx(weight.score)
    assert weight.summary["reference"]["name"] == "two-2"
    assert "print 2 agrees best" in weight.summary["warnings"][-1]


@pytest.mark.parametrize("name", ["upside_down", "mirrored", "at_400dpi"])
def test_real_mates_that_match_misjudges(real_data, name):
    reference = real_data / "nist-minex" / "00702_1.png"
    weight = miseal.weigh(real_data / "ordinary" / "marks" / f"mate_{name}.png", reference)
    assert weight.summary["bounded"] and weight.score > 10
    assert weight.mirrored == (name == "mirrored")
    assert (abs(weight.turn) > 170) == (name == "upside_down")
