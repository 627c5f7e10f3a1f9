"""The study's statistics on scores whose truth is known."""

import numpy as np
import pandas as pd
import pytest

from miseal.figures.studies.ablation import study_ablation
from miseal.figures.studies.close_non_matches import study_close_non_matches
from miseal.figures.studies.coincidence import study_coincidence
from miseal.figures.studies.weight import study_weight
from miseal.studies.evaluation import measures
from miseal.studies.intervals import percentiles
from miseal.studies.weight import close_non_matches as thesis
from miseal.studies.weight import coincidence
from miseal.studies.weight import trial as trials
from miseal.studies.weight.ablation import GAIN, MISSED, ablation_table
from miseal.studies.weight.probes import ANYWHERE, RANDOM, WHOLE
from miseal.studies.weight.systems import BARE, HALVES, MCC, NARROW, RATIO, UNIFORM
from miseal.studies.weight.validation import hardest_non_mates, validation_tables

FINGERS, PROBES = 60, 900
PRINTS = pd.DataFrame(
    {
        "key": [f"f{k}" for k in range(FINGERS)],
        "person": np.arange(FINGERS) // 3,
        "position": ["left_index", "Right_index", "right_ring"] * (FINGERS // 3),
        "quality": ["good", "poor"] * (FINGERS // 2),
        "legibility": [0.8, 0.5] * (FINGERS // 2),
    }
).assign(usable=True, reference=True, left_out="", basis="B.")
PAIRS = pd.DataFrame({"aligned": [True, True, False]})
RANKING = pd.DataFrame([("f0", f"f{k}") for k in range(1, 9)], columns=["a", "b"])


@pytest.fixture(autouse=True)
def few_resamples(monkeypatch):
    monkeypatch.setattr(trials, "RESAMPLES", 100)


def trial(cause, kind=ANYWHERE):
    """The `cause` raises strangers' scores by MCC. The labels go with compactness and the core."""
    rng = np.random.default_rng(0)
    spread, core, own, parallelism = rng.normal(size=(4, PROBES))
    probes = pd.DataFrame({"spread": spread, "to_core": core, "to_delta": np.nan, "none": 0})
    label = own - spread - core + parallelism
    probes[["p_chance", "p_forced", "p_necessary"]] = np.tile(label, (3, 1)).T
    mate = np.arange(PROBES) % FINGERS
    probes = probes.assign(size=rng.integers(5, 8, PROBES), mate=mate, own=own, kind=kind)
    probes = probes.assign(key=PRINTS["key"].to_numpy()[mate], basis="B.")
    probes = probes.assign(compact=-spread, near_core=-core, parallelism=parallelism)
    same = mate[:, None] == np.arange(FINGERS)
    plain = rng.normal(size=same.shape) + 3 * same
    systems = dict.fromkeys([RATIO, BARE, HALVES, NARROW], (3 * plain - 4.5) / np.log(10))
    systems |= {MCC: plain + 0.7 * probes[[cause]].to_numpy(), UNIFORM: plain - same}
    return probes, np.rec.fromarrays(list(systems.values()), names=list(systems))


def tables(cause, control="none"):
    scores = *trial(cause), *trial(control, RANDOM)
    return thesis.close_non_match_tables(PRINTS, PAIRS, *scores, 7, 0)


@pytest.mark.parametrize(
    ("cause", "shown_within"),
    [
        ("none", []),
        ("compact", ["size"]),
        ("near_core", ["size", "compactness", "parallelism"]),
        ("parallelism", ["size", "compactness", "core and delta"]),
        ("own", ["size", "compactness", "core and delta", "parallelism"]),
    ],
)
def test_the_labels_are_credited_only_with_what_is_not_held_fixed(cause, shown_within):
    headline = tables(cause)["headline"].query("probes == @ANYWHERE and system == @MCC")
    ours = headline[headline["label"] == "p_chance"]
    assert list(ours.loc[ours["lower"] > 1.2, "within"]) == shown_within
    assert (headline.loc[headline["label"] == thesis.SHUFFLED, "lower"] < 1).all()


@pytest.mark.parametrize(
    ("cause", "control", "verdict"),
    [
        ("own", "none", "also among probes"),
        ("parallelism", "none", "not shown to add"),
        ("own", "own", "a control does"),
        ("none", "none", "not shown to predict"),
    ],
)
def test_the_verdict_can_go_either_way(cause, control, verdict):
    finding = tables(cause, control)["headline"]["finding"].iloc[0]
    assert verdict in finding and "Bozorth3 is missing" in finding


def test_nothing_is_dropped_in_silence():
    found = tables("own")
    counts = found["headline"].set_index("quantity")["value"]
    assert counts["pairs that could not be aligned"] == 1
    assert counts["prints of people who were fitted to"] == 7
    assert found["fifths"].query("probes == @ANYWHERE")["value"].mean() == pytest.approx(1, 0.1)
    assert len(study_close_non_matches(**found, basis="B.").axes) == 2


def test_an_interval_widens_when_one_person_has_all_the_close_non_matches():
    found = trials.of_cohort(PRINTS, *trial("none"), 0)
    among = found.non_mates
    own = (among & (found.people == 0))[among]
    scattered = np.random.default_rng(0).random(own.shape) < own.mean()
    spreads = [found.bootstrap(among).mean(close, among[among]).std() for close in (own, scattered)]
    assert spreads[0] > 10 * spreads[1] > 0


def test_a_fifth_without_close_non_matches_leaves_the_ratio_open():
    close, compared = np.zeros((5, 501)), np.full((5, 501), 1000)
    assert np.isnan(thesis.top_over_bottom(close, compared)).all()
    close[-1] = 1
    value, lower, upper = percentiles(thesis.top_over_bottom(close, compared))
    assert lower < 1 and value == pytest.approx(3) and upper > 100


def test_the_hardest_non_mates():
    kin, mirrored, alike = hardest_non_mates(PRINTS, RANKING).values()
    assert [list(np.flatnonzero(kind[0])) for kind in (kin, mirrored, alike)] == [
        [1, 2],
        [1],
        [3, 4, 5],
    ]
    assert not mirrored[2].any() and list(np.flatnonzero(alike[8])) == [0]


def test_calibrated_ratios_are_found_to_be_so():
    probes, scores = trial("none")
    probes = pd.concat([probes, probes[:FINGERS].assign(kind=WHOLE)])
    found = validation_tables(PRINTS, RANKING, probes, np.r_[scores, scores[:FINGERS]], 0)
    rows = found["headline"].set_index(["group", "measure"])
    cost, least = (rows.loc[ANYWHERE, name] for name in ("Cllr", "Cllr-min"))
    normal = np.random.default_rng(1).normal(4.5, 3, 100_000) / np.log(10)
    truth = measures.cllr([*normal, *-normal], np.arange(200_000) < 100_000)
    assert cost["lower"] < truth < cost["upper"] and 0 < cost["value"] - least["value"] < 0.02
    assert cost["others"] == PROBES * (FINGERS - 3)
    assert list(found["headline"].query("by == 'quality'")["group"].unique()) == ["poor", "good"]
    worse = found["headline"].query("by == 'quality of whole prints'").groupby("group")["mates"]
    assert worse.first().to_dict() == {"good": FINGERS // 2, "poor": FINGERS // 2}
    assert study_weight(**found, basis="B.").axes


def test_the_ablation_finds_the_weaker_system():
    table = ablation_table(PRINTS, *trial("none"), 0)
    missed = table[table["measure"] == MISSED].set_index("system")
    assert missed.loc[RATIO, "lower"] < 0.536 < missed.loc[RATIO, "upper"]  # ndtr(3.09 - 3)
    assert (table.loc[table["system"] == GAIN, "upper"][:2] < 0).all()
    assert study_ablation(table, "B.").axes


def test_one_person_is_no_trial():
    assert "two people" in ablation_table(PRINTS.assign(person=0), *trial("none"), 0)


@pytest.mark.parametrize("times", [1, 2])
def test_forced_minutiae_are_found_to_coincide_as_often_as_they_do(times):
    rng, count = np.random.default_rng(0), 20_000
    table = pd.DataFrame(rng.random((count, 3)), columns=coincidence.LABELS)
    table[["probe_person", "reference_person"]] = rng.integers(20, size=(count, 2))
    table["value"] = rng.random(count) < 0.2 * times ** (table["p_forced"] > 0.5)
    headline = pd.DataFrame(
        row for name in coincidence.CONTRASTS for row in coincidence.contrast_rows(table, name, 0)
    )
    ratios = headline[headline["minutiae"] == "forced over characteristic"].set_index("label")
    assert ratios.loc["p_forced", "lower"] < times < ratios.loc["p_forced", "upper"]
    assert ratios.loc[coincidence.SHUFFLED, "lower"] < 1 < ratios.loc[coincidence.SHUFFLED, "upper"]
    assert "times as many" in coincidence.finding(headline)
    assert study_coincidence(headline, "B.").axes
