"""The ridges' part of the ratio, on waves whose every ridge is known by a formula."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import miseal
from miseal.api.sides import side_of
from miseal.base.errors import InputError
from miseal.cli.main import main
from miseal.pipeline.weighing import sentences, shortlist
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.galleries import entries_of, gallery_of, load_gallery
from miseal.pipeline.weighing.ranking import rank_gallery
from miseal.pipeline.weighing.references import Reference
from miseal.pipeline.weighing.ridge_encoding import encode_ridges
from miseal.pipeline.weighing.scoring import Search, load_calibration
from miseal.reading.side import Side
from miseal.store.gallery import GalleryWriter
from miseal.studies.evaluation.degradations import DEGRADATIONS
from miseal.studies.evaluation.discs import cut_disc

pytestmark = [pytest.mark.xdist_group("weighing"), pytest.mark.slow]
CENTRE = 150 + 150j


def skin(finger):
    """The phase of arcs that wander a little, with 30 spirals, of which one is near the centre."""
    rng = np.random.default_rng(finger)
    spirals = rng.uniform(15, 285, (200, 2)) @ [1, 1j]
    spirals = np.r_[spirals[abs(spirals - CENTRE) > 52][:29], CENTRE + 6 * finger - 9j]
    waves = rng.normal(0, 0.1, (12, 2)) @ [1, 1j], rng.uniform(0, 7, 12)

    def phase(z):
        wander = 0.25 * np.cos((z[..., None] * waves[0]).real + waves[1]).sum(axis=-1)
        windings = np.angle(z[..., None] - spirals) @ (-1) ** np.arange(30)
        return 2 * np.pi * abs(z - 150 - 420j) / 9 + wander + windings

    return phase


def touch(finger, number, radius=140, move=lambda z: z):
    """A round impression, whose pixel z from its middle shows the skin at `CENTRE + move(z)`."""
    axis, rng = np.arange(-radius - 12, radius + 13), np.random.default_rng([finger, number])
    z = axis + 1j * axis[:, None]
    ink = ndimage.gaussian_filter(rng.normal(0, 0.45, z.shape), 1.3)
    grey = 0.5 - 0.3 * np.cos(skin(finger)(CENTRE + move(z))) + ink
    return np.where(abs(z) <= radius, grey.clip(0, 1), 1)


@pytest.fixture(scope="module")
def known():
    return [miseal.analyse(touch(finger, 0), dpi=500) for finger in (1, 2)]


@pytest.fixture(scope="module")
def piece():
    """With one minutia, turned by 1 radian."""
    return touch(1, 1, 42, lambda z: z * np.exp(1j))


def test_a_piece_with_one_minutia_is_identified_by_its_ridges_alone(known, piece):
    mate, other = (miseal.weigh(piece, one, dpi=500) for one in known)
    assert mate.summary["probe"]["counted"] == 0 and mate.summary["ridges"]
    assert mate.log10_lr > 2 and other.log10_lr < 0.5
    assert mate.turn == pytest.approx(-np.degrees(1), abs=3) and not mate.mirrored
    assert "ridges and minutiae" in mate.summary["sentence"]
    assert not any("impression" in text for text in mate.summary["warnings"])
    alone = miseal.weigh(piece, known[0], dpi=500, ridges=False)
    assert alone.log10_lr == 0 and not alone.summary["ridges"]


def test_the_ridges_rows_are_what_they_add_to_the_minutiaes_score(known):
    probe = miseal.analyse(touch(1, 1, 100), dpi=500)
    joint, alone = (miseal.weigh(probe, known[0], ridges=ridges) for ridges in (True, False))
    by_side = joint.pairs.groupby("side")["contribution"].sum()
    assert by_side.sum() == pytest.approx(joint.summary["score"])
    assert by_side.drop("ridges").sum() == pytest.approx(alone.summary["score"])
    assert by_side["ridges"] > 0 and "ridges" not in set(alone.pairs["side"])
    assert not miseal.weigh(probe.minutiae, known[0]).summary["ridges"]


@pytest.mark.parametrize("radius", [42, 100])
def test_either_order_gives_the_same_ratio(known, radius):
    probe = touch(1, 1, radius, lambda z: -z.conj() * np.exp(0.4j))
    there = miseal.weigh(probe, known[0], dpi=500)
    back = miseal.weigh(known[0], probe, reference_dpi=500)
    assert there.mirrored and back.mirrored and there.log10_lr > 1
    assert there.summary["score"] == pytest.approx(back.summary["score"], abs=1e-3)
    assert there.turn == pytest.approx(back.turn, abs=0.1)


def test_the_search_keeps_to_its_limits_and_earns_by_them(known, piece):
    free, near, far = (
        miseal.weigh(piece, known[0], dpi=500, max_turn=limit) for limit in (180, 70, 30)
    )
    assert near.summary["score"] > free.summary["score"]
    assert far.log10_lr < 1 and abs(far.turn) <= 30.001
    assert miseal.weigh(piece[:, ::-1], known[0], dpi=500, mirror=False).log10_lr < 1


def test_the_warp_follows_a_twist_out_to_the_rim(known):
    def twist(z):
        return z * np.exp(1j * np.radians(20) * abs(z / 125) ** 2)

    summary = miseal.weigh(touch(1, 1, 125, twist), known[0], dpi=500).summary
    starts, ends = np.reshape(summary["warp"]["points"], (-1, 2, 2)).transpose(1, 0, 2) @ [1, 1j]
    inside = abs(starts - 137 - 137j) < 115
    true = twist(starts - 137 - 137j)
    across = np.exp(-1j * np.angle(CENTRE + true - 150 - 420j))
    # Along a plain ridge no place can be told from the next, and none needs to be.
    assert np.quantile(abs(((ends - 152 - 152j - true) * across).real)[inside], 0.9) < 2
    cells = np.array(summary["ridge_agreement"]["cells"])
    assert len(cells) * 36 > 0.8 * np.pi * 125**2 and (cells[:, 2] > 0.5).mean() > 0.85


def test_a_piece_at_another_resolution_lands_in_the_same_place(known):
    fine = touch(1, 1, 100, lambda z: z / 2 + 20)
    weight = miseal.weigh(ndimage.gaussian_filter(fine, 1), known[0], dpi=1000)
    assert weight.log10_lr > 2
    assert np.dot(weight.summary["alignment"], [112, 112, 1]) == pytest.approx([172, 152], abs=2)


@pytest.mark.parametrize(("side", "noise"), [(90, 0.0), (130, 0.1), (260, 0.02)])
def test_plain_parallel_ridges_are_weighed_and_say_nothing(known, side, noise):
    y, x = np.mgrid[:side, :side]
    grain = np.random.default_rng(0).normal(0, noise, (2, side, side))
    plain, again = (0.5 + 0.4 * np.cos(2 * np.pi * (0.6 * x + 0.8 * y) / 9) + grain).clip(0, 1)
    assert abs(miseal.weigh(plain, known[0], dpi=500).log10_lr) < 0.3
    assert abs(miseal.weigh(plain, again, dpi=500, reference_dpi=500).log10_lr) < 0.3


def test_the_ridges_of_another_finger_are_shown_to_disagree(known):
    again = miseal.analyse(touch(1, 1), dpi=500)
    mate, other = (miseal.weigh(again, one).summary for one in known)
    assert other["log10_lr"] < 0 and other["pairs"] > 0
    theirs, ours = (np.array(one["ridge_agreement"]["cells"])[:, 2] for one in (other, mate))
    assert (ours < 0.5).mean() < 0.02 and (theirs < 0.5).mean() > 0.1


def test_a_piece_with_one_minutia_can_be_a_gallerys_reference(known, piece, tmp_path):
    Image.fromarray(np.uint8(255 * piece)).save(tmp_path / "piece.png", dpi=(500, 500))
    assert main(["gallery", str(tmp_path / "piece.png"), "--out", str(tmp_path / "gallery")]) == 0
    mate, other = (miseal.search(one, tmp_path / "gallery")["log10_lr"][0] for one in known)
    assert mate > 2 and other < 0.5


@pytest.mark.parametrize("by_finger", [False, True])
def test_a_first_pass_leaves_the_best_rows_as_they_are(known, piece, by_finger, monkeypatch):
    mate, other = (entries_of(Reference.of_side(Side.of_print(one._analysed)))[0] for one in known)
    entries = [replace(mate if k == 77 else other, name=f"{k:03}") for k in range(120)]
    fingers = {one.name: one.name[:2] + "ab"[int(one.name) % 2] for one in entries}
    probe, gallery = side_of("probe", piece, {"dpi": 500}), gallery_of(entries)
    arguments = probe, gallery, Search(), load_calibration(), 1, 1, fingers if by_finger else None
    in_full = rank_gallery(*arguments).table
    monkeypatch.setattr(shortlist, "FEWEST", 1)
    monkeypatch.setattr(shortlist, "FOR_EACH_WANTED", 2)
    rows = shortlist.shortlisted_prints(
        encode_side(probe).batch, gallery.batch, np.arange(120), 1, Search(), 1
    )
    assert len(rows) == 6 and 77 in rows
    assert in_full["reference"][0] == ("07b" if by_finger else "077")
    assert rank_gallery(*arguments).table.equals(in_full)


def test_noise_is_still_refused(known):
    noise = np.random.default_rng(0).random((120, 120))
    with pytest.raises(InputError, match="No fingerprint was found"):
        miseal.weigh(noise, known[0], dpi=500)


def test_two_pieces_of_one_impression_are_warned_of(known):
    rng, whole = np.random.default_rng(0), known[0]._analysed
    first, second = (cut_disc(whole, size, rng).pixels for size in (110, 250))
    assert sentences.SAME_GREYS in miseal.weigh(first, known[0], dpi=500).summary["warnings"]
    assert sentences.SAME_GREYS in miseal.weigh(second, known[0], dpi=500).summary["warnings"]


def test_ridges_that_agree_without_being_moved_may_be_a_ghost(known):
    fixed, moved = (touch(1, 1, move=lambda z, shift=shift: z + shift) for shift in (0, 8))
    assert sentences.SAME_PLACE in miseal.weigh(fixed, known[0], dpi=500).summary["warnings"]
    assert sentences.SAME_PLACE not in miseal.weigh(moved, known[0], dpi=500).summary["warnings"]


def test_a_search_warns_of_the_probes_own_impression_and_not_of_another(known, piece, tmp_path):
    whole = known[0]._analysed
    Image.fromarray(np.uint8(255 * whole.pixels)).save(tmp_path / "a.png", dpi=(500, 500))
    part = cut_disc(whole, 110, np.random.default_rng(0)).pixels
    own, other = (miseal.search(one, tmp_path, dpi=500).iloc[0] for one in (part, piece))
    assert own["warnings"].endswith(sentences.SAME_GREYS)
    assert other["score"] > 2 and "impression" not in other["warnings"]


@pytest.mark.parametrize("name", DEGRADATIONS)
def test_a_degraded_mate_is_not_excluded(known, name):
    clean = touch(1, 1, 90)
    degraded = DEGRADATIONS[name](clean, np.random.default_rng(0))
    assert abs(degraded - clean).mean() > 0.02
    assert miseal.weigh(degraded, known[0], dpi=500).log10_lr > -sentences.SLIGHT


def test_a_palm_is_stored_in_32_kb(known):
    whole, tiles = known[0]._analysed, (7, 7)
    names = ("roi", "orientation", "frequency", "quality")
    fields = {name: np.tile(getattr(whole.fields, name)[60:240, 60:240], tiles) for name in names}
    ridges = np.tile(whole.ridges[60:240, 60:240], tiles)
    palm = replace(whole, fields=replace(whole.fields, **fields), ridges=ridges)
    assert 28_000 < encode_ridges(palm).nbytes <= 32_000


def test_a_gallery_keeps_the_ridges_and_the_command_can_leave_them_out(
    known, piece, tmp_path, capsys
):
    sides = [replace(Side.of_print(one._analysed), name="ab"[k]) for k, one in enumerate(known)]
    entries = [entries_of(Reference.of_side(side))[0] for side in sides]
    with GalleryWriter(tmp_path / "gallery") as writer:
        writer.replace("", entries)
    stored = load_gallery(tmp_path / "gallery").batch.print_at(1)
    assert np.array_equal(stored.ridges, encode_side(sides[1]).batch.ridges)
    best = miseal.search(piece, tmp_path / "gallery", dpi=500).iloc[0]
    assert best["reference"] == "a" and best["ridges"]
    assert best["score"] == pytest.approx(miseal.weigh(piece, known[0], dpi=500).summary["score"])

    for name, pixels in (("piece", piece), ("print", known[0]._analysed.pixels)):
        Image.fromarray(np.uint8(255 * pixels)).save(tmp_path / f"{name}.png", dpi=(500, 500))
    words = ["weigh", str(tmp_path / "piece.png"), str(tmp_path / "print.png")]
    assert main(words) == 0 and "ridges and minutiae" in capsys.readouterr().out
    assert main([*words, "--no-ridges"]) == 0 and "no evidence" in capsys.readouterr().out

    cut_short = entries[0].arrays | {"ridges": entries[0].arrays["ridges"][:-4]}
    with GalleryWriter(tmp_path / "damaged") as writer:
        writer.replace("", [replace(entries[0], arrays=cut_short)])
    with pytest.raises(InputError, match="damaged"):
        load_gallery(tmp_path / "damaged")
