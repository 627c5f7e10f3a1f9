from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from miseal.matching.alignment import Alignment, descriptor
from miseal.pipeline.signed.chance import WEIGHTS, p_chance
from miseal.pipeline.signed.labelling import evidence_of
from miseal.studies.signed import chance_summary as summary
from miseal.studies.signed.chance_trials import Subject, chance_trials
from miseal.studies.signed.findings import findings
from miseal.studies.signed.people import first_impressions, people_of
from miseal.studies.signed.prior_fit import fit_chance


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_the_auc_is_mann_and_whitneys(rng):
    scores, shared, counts = (
        rng.integers(9, size=200),
        rng.random(200) < 0.3,
        rng.integers(3, size=200),
    )
    listed, hits = scores.repeat(counts), shared.repeat(counts)
    expected = stats.mannwhitneyu(listed[hits], listed[~hits]).statistic / (
        hits.sum() * (~hits).sum()
    )
    assert summary.area_under_curve(scores, shared)(counts) == pytest.approx(expected)


def test_a_true_rate_is_calibrated_and_reaches_the_ceiling_and_noise_does_neither(rng, monkeypatch):
    monkeypatch.setattr(summary, "RESAMPLES", 40)
    rate = rng.beta(3, 9, 4000).repeat(5)
    trials = pd.DataFrame(
        {"minutia": np.arange(4000).repeat(5), "shared": rng.random(len(rate)) < rate}
    )
    trials = trials.assign(a=trials["minutia"] % 50, b=rng.integers(50, size=len(rate)))
    trials["same_flow"] = True
    trials[list(summary.SCORES)] = rng.random((len(rate), len(summary.SCORES)))
    people = {number: number for number in range(50)}
    noise = summary.summarise_trials(trials, people, rng)
    table = summary.summarise_trials(trials.assign(p_chance=rate), people, rng)
    value = table.set_index(["measure", "quantity"])["value"]
    assert value[summary.AUC, summary.CHANCE] == pytest.approx(
        value[summary.AUC, summary.CEILING], abs=0.02
    )
    assert value[summary.GAIN, summary.NECESSARY["none"]] > 0.15
    assert value[summary.ERROR].abs().max() < 0.03
    assert noise.loc[noise["measure"] == summary.ERROR, "value"].abs().max() > 0.3
    assert f"{value[summary.AUC, summary.CHANCE]:.2f}" in findings({"study_chance": table})[0][1]


def test_the_fifths_rest_on_look_alikes_with_the_same_flow(rng, monkeypatch):
    monkeypatch.setattr(summary, "RESAMPLES", 5)
    rate, alike = rng.beta(3, 9, 20_000), rng.random(20_000) < 0.5
    a, b = rng.integers(50, size=(2, len(rate)))
    trials = pd.DataFrame({"a": a, "b": b, "minutia": 0, "same_flow": alike})
    trials["shared"] = rng.random(len(rate)) < rate * alike
    trials = trials.assign(**dict.fromkeys(summary.SCORES, rate))
    table = summary.summarise_trials(trials, {n: n for n in range(50)}, rng)
    errors = table[table["measure"] == summary.ERROR].set_index("quantity")["value"]
    assert errors.pop(summary.OTHER_FLOW) < -0.35 and errors.abs().max() < 0.04


def test_a_turned_copy_shares_every_minutia_and_a_reversed_one_none(rng):
    def loop(turn, reverse=0.0):
        y, x = np.mgrid[:300, :300]
        z = (x - 150 - 1j * (y - 150)) * np.exp(-1j * turn)
        angle = np.angle((z - 30j) * (z + 60 + 70j).conj()) / 2 + turn
        fields = SimpleNamespace(roi=abs(z) < 140, orientation=angle, scale=1.0)
        places = (
            (np.mgrid[-80:81:40, -80:81:40].T.reshape(-1, 2) @ [1, 1j]) * np.exp(-1j * turn)
            + 150
            + 150j
        )
        rows = np.column_stack([places.real, places.imag, np.full(25, turn + reverse)])
        return Subject(evidence_of(rows, None, True, 500), 1.0, descriptor(fields))

    trials = chance_trials({"a": loop(0), "b": loop(0.4), "c": loop(-0.2, np.pi)})
    assert len(trials) == 6 * 25
    assert (trials["shared"] == ((trials["a"] != "c") & (trials["b"] != "c"))).all()
    assert trials["same_flow"].all()

    across = loop(0.4)
    flow = replace(across.evidence.flow, doubled=1j * across.evidence.flow.doubled)
    across = across._replace(evidence=across.evidence._replace(flow=flow))
    assert not chance_trials({"a": loop(0), "b": across})["same_flow"].any()


def test_an_alignment_has_an_inverse(rng):
    laid, rows = Alignment(1, 0.7, 30, -12, 1), rng.random((5, 3))
    np.testing.assert_allclose(laid.inverse().apply(laid.apply(rows)), rows)


def test_the_weights_of_p_chance_are_recovered(rng):
    weights = [0.1, 0, 0.03, 0.2, 0, 0.05, -0.1, 0.1, -2.2, -2.0, 0.4, 0.3]
    true = dict(zip(WEIGHTS, weights, strict=True))
    features = rng.normal(0, 0.6, (20_000, 10))
    fitted = fit_chance(features, rng.random(len(features)) < p_chance(features, true))
    assert abs(p_chance(features, fitted) - p_chance(features, true)).mean() < 0.01


def test_names_give_people_only_if_all_of_them_do():
    minex = {"a": "00103", "b": "00107", "c": "00103"}
    assert set(people_of(minex).values()) == {"001"}
    assert people_of(minex | {"d": "12345"}) == minex | {"d": "12345"}
    assert people_of({"a": "print 12__M_Left_index_finger"}) == {"a": "12"}
    assert first_impressions(minex) == ["a", "b"]
