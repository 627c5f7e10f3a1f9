"""From prints to probes: who is judged, and what a probe may know."""

import numpy as np
import pandas as pd
import pytest

import miseal
from miseal.base.errors import UnusablePrintError
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import record_people
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.intake import Intake
from miseal.studies.weight import coincidence, entrants, probes, scoring
from miseal.studies.weight.systems import HALVES, RATIO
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
    assert list(entrants.references_of(prints)["key"]) == ["b0"]


@pytest.mark.slow
def test_pieces_are_cut_without_the_mate_and_none_is_dropped(analysed):
    prints = entrants.entrant_tables(analysed, MEMBERS, "ours")["entrants"]
    assert list(entrants.references_of(prints)["key"]) == ["a1", "b0", "c1"]
    tables = probes.probe_tables(prints, analysed, "0", 1, 1, {}, {}, 0)
    assert tables["pairs"].to_numpy().tolist() == [["a2", True], ["b1", False], ["b2", False]]
    cut = tables["probes"]
    counts = cut.groupby(["kind", "key"]).size()
    assert counts[probes.ANYWHERE].tolist() == [8] * 3 and counts[probes.WITH_MATE].tolist() == [8]
    for probe in cut[cut["kind"] != probes.WHOLE].itertuples():
        own = tables["labels"].query("key == @probe.key").iloc[probes.rows_of(probe.rows)]
        assert len(own) == probe.size and own["p_chance"].mean() == pytest.approx(probe.p_chance)

    scores = scoring.scored_shard(prints, cut, analysed, {})
    assert (scores[RATIO][:, 1] == 0).all(), "the unusable reference is no evidence"
    assert np.median(scores[RATIO][cut["key"] == "a2", 0]) > 3
    assert np.isfinite(scores[HALVES]).all(axis=1).tolist() == list(cut["kind"] == probes.ANYWHERE)

    table = coincidence.mated_pairs(prints, analysed, tables["labels"])
    weight = miseal.weigh(analysed["a1"].pixels, analysed["a2"].pixels, dpi=500, ridges=False)
    paired = weight.pairs.query("side == 'probe'").dropna(subset="partner")
    assert table["value"].tolist() == pytest.approx(paired["contribution"].tolist(), abs=0.01)


def test_a_weighted_probe_meets_its_reference_and_that_ones_look_alikes(analysed):
    rows = {key: np.c_[one.template, np.ones(len(one.template))] for key, one in analysed.items()}
    first, second = (analysed[key].template for key in ("a1", "a2"))
    cut = probes.choose_with_mate(first, second, np.random.default_rng(0))[-1]
    probe = pd.DataFrame({"key": ["a2"], "mate": 0, "rows": " ".join(map(str, cut))})
    table = scored_probes(probe, rows, ["a1", "b1", "c1"], [("b1", "a1"), ("b1", "c1")])
    assert table[["b", "genuine"]].to_numpy().tolist() == [["a1", True], ["b1", False]]
    assert table["score_k=0"].is_monotonic_decreasing
