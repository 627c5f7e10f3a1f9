"""`miseal verify --against`, on real chains and on numbers whose errors are known."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import InputError
from miseal.pipeline.paper.sampling import Sampling, separate_pattern
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.simulation import simulate_superposition
from miseal.store.documents import write_document
from miseal.store.manifest import write_manifest
from miseal.studies.paper.run_comparison import compare_runs


def folder_of(folder, summaries, **settings):
    for name, summary in summaries.items():
        write_document(folder / "prints" / name / "summary.json", summary | {"name": name})
    settings = {"prints": "scans", "seed": 0, "gamma_a": 2} | settings
    write_manifest(folder, {"settings": settings, "versions": {}, "inputs": {}, "outputs": {}})
    return folder


def estimate(mean, sd=1.0, ess=400.0):
    return {"beta": {"mean": mean, "sd": sd, "ess": ess}}


@pytest.mark.slow
def test_two_seeds_agree_and_a_changed_prior_does_not(tmp_path):
    model, rng = Model(np.full((200, 200), 6e-4), 8, 24), np.random.default_rng(0)
    patterns = [simulate_superposition(model, Parameters(1.9, 0.4, 1e-4), rng)[0] for _ in "ab"]

    def run(name, seed, **prior):
        summaries = {
            print_name: separate_pattern(
                pd.DataFrame(points, columns=["x", "y"]),
                model,
                replace(Priors(), **prior),
                Sampling("collapsed", 3_000),
                seed,
            ).summary
            for print_name, points in zip("ab", patterns, strict=True)
        }
        return folder_of(tmp_path / name, summaries, seed=seed, **prior)

    first = run("first", 0)
    assert compare_runs(first, run("seed", 1)) == (
        "12 numbers",
        [],
        ["Other settings: seed 0 against 1."],
    )
    changed = compare_runs(first, run("prior", 1, gamma_a=3))
    assert any(one.startswith("gamma, the mean of 2 prints") for one in changed.differences)
    assert "gamma_a 2 against 3" in changed.notes[0]


def test_a_small_shift_that_all_prints_share_is_found(tmp_path):
    """Each is two errors, of which one alone says nothing."""
    shift = 2 * math.sqrt(2 / 400)
    first, second = (
        folder_of(tmp_path / name, {str(i): estimate(2 + gap) for i in range(16)})
        for name, gap in (("first", 0), ("second", shift))
    )
    assert compare_runs(first, second).differences == [
        "beta, the mean of 16 prints: 2 against 2.1414, 8.0 Monte Carlo errors apart."
    ]


def test_other_prints_and_stuck_chains_are_not_passed_over(tmp_path):
    first = folder_of(tmp_path / "1", {"a": estimate(1), "b": estimate(1), "c": estimate(1)})
    second = folder_of(tmp_path / "2", {"a": estimate(1), "b": estimate(5, 0, None)})
    checked, differences, notes = compare_runs(first, second)
    assert (checked, differences) == ("1 numbers", [f"The print c is only in {first}."])
    assert "1 numbers went unchecked" in notes[0]


def test_built_in_prints_of_two_seeds_are_not_the_same_prints(tmp_path):
    first, second = (
        folder_of(tmp_path / str(seed), {"a": estimate(seed)}, prints="built-in", seed=seed)
        for seed in (0, 1)
    )
    with pytest.raises(InputError, match="no numbers in common"):
        compare_runs(first, second)
