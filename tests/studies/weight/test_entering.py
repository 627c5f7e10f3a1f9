"""From prints to probes: who is judged, and what a probe may know."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import UnusablePrintError
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import record_people
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.intake import Intake
from miseal.studies.weight import entrants, probes
from miseal.studies.weight.weighting_summary import scored_probes

MEMBERS = [
    {"key": key, "name": key, "finger": key[0], "person": person, "quality": None}
    for key, person in zip(("a1", "a2", "b0", "b1", "b2", "c1"), "PPQQQP", strict=True)
]


class Analysed(dict):
    def __missing__(self, key):
        raise UnusablePrintError({key: "it is blank."})


@pytest.fixture(scope="module")
def analysed():
    """b2 is not of b1's finger, and b0 is unusable."""
    made = {"a1": (0, 0, 0), "a2": (0, 0, 1), "b1": (1, 0, 0), "b2": (2, 0, 0)}
    found = Analysed(
        (key, analyse_files(key, synthetic_print(0, *recipe).scan.pixels, None, None, Intake()))
        for key, recipe in made.items()
    )
    return Analysed(found, c1=found["b2"])


def test_one_known_print_leaves_out_its_person(analysed, monkeypatch):
    monkeypatch.setattr(entrants, "fitted_people", lambda: record_people([("x", analysed["a2"])]))
    prints = entrants.entrant_tables(analysed, MEMBERS, "ours")["entrants"]
    assert list(prints["left_out"]) == ["fitted to", "fitted to", "unusable", "", "", "fitted to"]
    assert list(entrants.references_of(prints)["key"]) == ["b1"]


def test_a_pair_that_cannot_be_aligned_is_counted_and_gives_no_probe(analysed):
    prints = entrants.entrant_tables(analysed, MEMBERS, "ours")["entrants"]
    found = probes.probe_tables(prints, analysed, "0", 1, 2, {}, {}, 0)
    assert found["pairs"].to_numpy().tolist() == [["a2", True, 16], ["b2", False, 0]]
    labels = found["labels"].query("key == 'a2'")
    for probe in found["probes"].itertuples():
        own = labels.iloc[probes.rows_of(probe.rows)]
        assert len(own) == probe.size and own["p_chance"].mean() == pytest.approx(probe.p_chance)


def test_a_fragment_knows_nothing_beyond_its_rim(analysed):
    whole = analysed["a1"]
    places = whole.template[:, :2]
    rows = list(np.linalg.norm(places - places.mean(axis=0), axis=1).argsort()[:8])
    centre, (y, x) = places[rows].mean(axis=0), np.indices(whole.pixels.shape)
    reach = np.linalg.norm(places[rows] - centre, axis=1).max() + probes.RIM + 1
    blanked = np.where(np.hypot(x - centre[0], y - centre[1]) > reach, 0, whole.pixels)
    (piece, corner), (again, _) = (
        probes.fragment(one, rows, {}) for one in (whole, replace(whole, pixels=blanked))
    )
    pd.testing.assert_frame_equal(piece.minutiae, again.minutiae)
    found = piece.template[:, :2] + np.array([corner.real, corner.imag])
    assert (np.linalg.norm(places[rows, None] - found, axis=2).min(axis=1) < 5).sum() >= 6


def test_a_weighted_probe_meets_its_reference_and_that_ones_look_alikes(analysed):
    rows = {key: np.c_[one.template, np.ones(len(one.template))] for key, one in analysed.items()}
    cut = probes.cut(analysed["a1"], analysed["a2"], 1, np.random.default_rng(0))[-1]
    probe = pd.DataFrame({"key": ["a2"], "mate": 0, "rows": " ".join(map(str, cut))})
    table = scored_probes(probe, rows, ["a1", "b1", "c1"], [("b1", "a1"), ("b1", "c1")])
    assert table[["b", "genuine"]].to_numpy().tolist() == [["a1", True], ["b1", False]]
    assert table["score_k=0"].is_monotonic_decreasing
