import json

import numpy as np
import pytest
from scipy.signal import lfilter

from miseal.process.diagnostics import convergence_warnings, summarise
from miseal.process.posterior import Posterior


def posterior_of(draws):
    labels, used = np.ones((*draws.shape, 1), bool), np.ones(1, bool)
    return Posterior(draws, draws, draws, labels, used, ("",), np.ones(1), {}, {})


@pytest.mark.parametrize("chains", [1, 4])
def test_ess_and_rhat_are_arviz_s(rng, chains):
    import arviz

    draws = lfilter([1], [1, -0.8], rng.normal(size=(chains, 4000)))
    found = summarise(posterior_of(draws))["beta"]
    assert found["ess"] == pytest.approx(arviz.ess(draws))
    assert found["rhat"] == pytest.approx(arviz.rhat(draws.reshape(max(chains, 2), -1)))
    assert found["ess"] == pytest.approx(draws.size / 9, rel=0.4)
    assert (found["q05"], found["q95"]) == pytest.approx((-2.74, 2.74), abs=0.6)


def test_good_chains_pass_and_a_drifting_one_does_not(rng):
    draws = rng.normal(size=(1, 2001))
    assert convergence_warnings(summarise(posterior_of(draws))) == ()
    warnings = convergence_warnings(summarise(posterior_of(draws + np.linspace(0, 3, 2001))))
    assert len(warnings) == 3
    assert "effective sample size" in warnings[0]
    assert "R-hat" in warnings[0]


@pytest.mark.parametrize("draws", [np.ones((1, 1)), np.arange(3.0)[None], np.ones((2, 100))])
def test_what_is_undefined_is_none_and_warned_of(draws):
    summary = summarise(posterior_of(draws))
    json.dumps(summary, allow_nan=False)
    assert summary["beta"]["ess"] is summary["beta"]["rhat"] is None
    assert len(convergence_warnings(summary)) == 3


@pytest.mark.parametrize(("memory", "length"), [(-0.5, 301), (0, 50), (0.95, 250), (0.999, 100)])
def test_they_are_arviz_s_also_with_ties_and_short_chains(rng, memory, length):
    import arviz

    draws = np.round(lfilter([1], [1, -memory], rng.normal(size=(4, length))))
    found = summarise(posterior_of(draws))["beta"]
    assert found["ess"] == pytest.approx(arviz.ess(draws), rel=0.02)
    assert found["rhat"] == pytest.approx(arviz.rhat(draws))
