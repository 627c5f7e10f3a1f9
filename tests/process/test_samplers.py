"""What holds for both samplers."""

import json
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from miseal.base.errors import InputError
from miseal.process.diagnostics import summarise
from miseal.process.strauss.auxiliary import sample_auxiliary
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.control import AuxiliaryControl, CollapsedControl
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.pattern import MAX_POINTS, prepare
from miseal.process.strauss.simulation import simulate_superposition


@pytest.fixture(params=["auxiliary", "collapsed"])
def sample(request):
    if request.param == "collapsed":
        return sample_collapsed
    request.getfixturevalue("needs_r")
    return sample_auxiliary


@pytest.fixture
def quick(sample):
    if sample is sample_collapsed:
        return partial(sample, control=CollapsedControl(iterations=500, table_effort=0.3))
    return partial(sample, control=AuxiliaryControl(iterations=20_001, burn_in=1_500))


@pytest.mark.parametrize("label_prior", ["paper", "none"])
@pytest.mark.slow
def test_the_posterior_is_the_exact_one(sample, sites, rng, label_prior):
    priors = Priors(lambda_0=0.3, label_prior=label_prior)
    sites.check(sample(sites.points, sites.model, priors, rng), sites.points, priors)


@pytest.mark.parametrize("count", [0, 1])
def test_no_point_and_one_point_have_the_exact_posterior(sample, sites, rng, count):
    priors, points = Priors(lambda_0=0.3, label_prior="none"), sites.points[:count]
    posterior = sample(points, sites.model, priors, rng)
    sites.check(posterior, points, priors)
    assert any("No point" in warning for warning in posterior.warnings) == (count == 0)
    json.dumps([posterior.details, posterior.acceptance, summarise(posterior)], allow_nan=False)


@pytest.mark.parametrize("label_prior", ["paper", "none"])
def test_the_authors_example(sample, example, rng, label_prior):
    posterior = sample(example.points, example.model, Priors(label_prior=label_prior), rng)
    summary, known = summarise(posterior), example.posterior[label_prior]
    beta, gamma, p, ess = (
        (0.02, 0.01, 0.015, 4000) if sample is sample_collapsed else (0.06, 0.02, 0.03, 200)
    )
    assert summary["beta"]["mean"] == pytest.approx(known["beta"]["mean"], abs=beta)
    assert summary["gamma"]["mean"] == pytest.approx(known["gamma"]["mean"], abs=gamma)
    assert summary["lambda"]["mean"] == pytest.approx(known["lambda"]["mean"], rel=0.04)
    assert posterior.p_necessary == pytest.approx(known["p_necessary"], abs=p)
    for name, found in summary.items():
        assert found["ess"] > ess
        assert found["sd"] == pytest.approx(known[name]["sd"], rel=0.1)
    assert posterior.beta.size == 10_000


def test_odd_points_are_explained_in_input_order(quick, hills, rng):
    points = [(-50, 9), (40, 40), (48, 40), (40, 40), (180, 120), (60, 300), (200, 300)]
    posterior = quick(points, hills, Priors(label_prior="none"), rng)
    assert posterior.used.tolist() == [False, True, True, False, False, True, True]
    words = "outside", "hard core", "hard core", "duplicate of point 2", "outside", "is 0"
    assert all(word in note for word, note in zip(words, posterior.notes, strict=False))
    assert posterior.notes[-1] == ""
    assert [warning.split()[0] for warning in posterior.warnings] == ["Duplicates", "Points"]
    assert (np.isnan(posterior.p_necessary) == ~posterior.used).all()
    assert posterior.p_necessary[5] == 0
    assert not posterior.labels[..., [0, 3, 4, 5]].any()
    assert posterior.labels[..., 1:3].sum(axis=-1).max() == 1
    assert posterior.n_random.min() == 2


def test_the_papers_label_prior_can_make_all_random(quick, hills, rng):
    posterior = quick([(40, 40), (100, 100)], hills, Priors(), rng)
    assert (posterior.p_necessary == 0).all()
    assert (posterior.n_random == 2).all()
    assert "every point random" in posterior.warnings[0]


def test_equal_seeds_give_equal_results_and_progress_ends_full(quick, hills, rng):
    points, _ = simulate_superposition(hills, Parameters(1.5, 0.3, 1e-4), rng)
    calls = []
    first = quick(points, hills, Priors(), np.random.default_rng(1))
    second = quick(
        points, hills, Priors(), np.random.default_rng(1), progress=lambda *at: calls.append(at)
    )
    np.testing.assert_equal(vars(first), vars(second))
    assert calls == sorted(calls)
    assert calls[0][0] < calls[-1][0] == calls[-1][1]


@pytest.mark.parametrize("unit", [1e-4, 1e3])
def test_the_unit_of_length_changes_nothing(sample, sites, rng, unit):
    priors, origin = Priors(lambda_0=0.3, label_prior="none"), (5e5 * unit, -7 * unit)
    model = Model(sites.image / unit**2, sites.h * unit, sites.R * unit, unit, origin)
    scaled = replace(priors, lambda_0=priors.lambda_0 / unit**2)
    posterior = sample(sites.points * unit + origin, model, scaled, rng)
    sites.check(replace(posterior, lambda_=posterior.lambda_ * unit**2), sites.points, priors)


@pytest.mark.parametrize("unit", [1, 0.1, 25.4 / 500])
def test_ties_are_forbidden_at_h_and_interact_at_r(unit):
    model = Model(np.ones((99, 99)), 5 * unit, 13 * unit, unit)
    points = np.array([(11, 7), (14, 11), (41, 43), (46, 55), (70, 70), (70, 84)]) * unit
    pattern = prepare(points, model, Priors(label_prior="none"))
    assert [bool(note) for note in pattern.notes] == [True] * 2 + [False] * 4
    assert pattern.pairs == 1


def test_too_large_a_job_is_refused(sample, rng):
    model = Model(np.ones((1, 1)), 0, 2, origin=(0.5, 0.5))
    with pytest.raises(InputError, match="1,001 points, and the limit is 1,000"):
        sample(rng.random((MAX_POINTS + 1, 2)), model, Priors(), rng)
    with pytest.raises(InputError, match="19,900 pairs"):
        sample(rng.random((200, 2)), model, Priors(), rng)


def test_points_outside_the_window_are_a_warning_only_when_most_are(hills):
    inside, outside = [(40, 40), (200, 300)], [(-50, 9), (-9, 50), (-70, 9)]
    assert prepare(inside + outside[:2], hills, Priors(label_prior="none")).warnings == ()
    (warning,) = prepare(inside + outside, hills, Priors(label_prior="none")).warnings
    assert "outside the window" in warning and "3 of 5" in warning
