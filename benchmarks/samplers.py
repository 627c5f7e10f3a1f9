"""Speed and accuracy of both samplers, beside the `rmh` calls that the paper's own run makes.

    python benchmarks/samplers.py [DATA]

DATA is the folder that holds authors-example; without it the pattern is generated. Times are CPU
seconds of this one run. Needs R with spatstat.
"""

import argparse
import json
import os
import resource
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

from miseal.base.records import Array
from miseal.process import spatstat
from miseal.process.diagnostics import summarise
from miseal.process.posterior import Posterior
from miseal.process.strauss.control import AuxiliaryControl, CollapsedControl
from miseal.process.strauss.model import Model, Parameters, Priors

RMH_CALLS, RMH_SAMPLE = 40_400, 40
"""The paper's 1,010,000 iterations propose (beta, gamma) this often; this many calls are timed."""
TYPICAL = Parameters(beta=1.9, gamma=0.37, lambda_=6e-5)
PARAMETERS = ("beta", "gamma", "lambda")


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def example_folder(data: Path | None) -> Path | None:
    return data / "authors-example" if data and (data / "authors-example").is_dir() else None


def load_intensity(data: Path | None) -> Array:
    """The authors' mu, or a generated one of about its area and integral."""
    if folder := example_folder(data):
        return np.load(folder / "intensity.npy")
    y, x = np.mgrid[-1:1:480j, -1:1:296j]
    mu = np.where(x**2 + y**2 < 1, np.abs(np.sin(5 * x) * np.cos(4 * y) + 0.3 * y), np.nan)
    return mu * 29 / np.nansum(mu)


def least_ess(posterior: Posterior) -> float:
    summary = summarise(posterior)
    return min(summary[name]["ess"] or 0 for name in PARAMETERS)


def distance_from(known: dict[str, Any], posterior: Posterior) -> str:
    beta, gamma, lambda_ = (known[name]["mean"] for name in PARAMETERS)
    return (
        f"beta {posterior.beta.mean() - beta:+.4f}, gamma {posterior.gamma.mean() - gamma:+.4f}, "
        f"lambda {posterior.lambda_.mean() / lambda_ - 1:+.1%}, probabilities within "
        f"{np.abs(posterior.p_necessary - known['p_necessary']).max():.4f}"
    )


def main(data: Path | None) -> None:
    # Imported only now, after numba has been pointed at an empty cache.
    from miseal.process.strauss.auxiliary import sample_auxiliary
    from miseal.process.strauss.collapsed import sample_collapsed
    from miseal.process.strauss.evidence import marginal_likelihood
    from miseal.process.strauss.simulation import simulate_strauss, simulate_superposition
    from miseal.process.strauss.table import build_table

    rng, model = np.random.default_rng(1), Model(load_intensity(data), 8, 24)
    if folder := example_folder(data):
        points = np.loadtxt(folder / "points.csv", delimiter=",", skiprows=1)
    else:
        points, _ = simulate_superposition(model, TYPICAL, rng)
    print(f"{len(points)} points of", "the authors' example" if folder else "a generated pattern")
    known = json.loads((folder / "posterior.json").read_text()) if folder else None

    print(f"R's start, with a first ppm: {timed(spatstat.mple, points, model)[1]:.2f} s")
    for name, sample, brief in [
        ("auxiliary", sample_auxiliary, AuxiliaryControl(iterations=1, burn_in=1)),
        ("collapsed", sample_collapsed, CollapsedControl(iterations=1)),
    ]:
        job = points, model, Priors(label_prior="none"), rng, brief
        print(f"compiling {name}: {timed(sample, *job)[1] - timed(sample, *job)[1]:.1f} s")
    call = timed(spatstat.rmh, model, TYPICAL.beta, TYPICAL.gamma, rng, RMH_SAMPLE)[1] / RMH_SAMPLE
    baseline = call * RMH_CALLS
    print(f"rmh: {call * 1e3:.0f} ms a call, so {baseline:.0f} s for {RMH_CALLS:,}")

    in_r, mple = [], spatstat.mple

    def timed_mple(*arguments: Any) -> Any:
        estimate, seconds = timed(mple, *arguments)
        in_r.append(seconds)
        return estimate

    fixed = AuxiliaryControl(proposal="paper", refresh=False)
    for label_prior in ("paper", "none"):
        priors = Priors(label_prior=label_prior)
        print(f"\nlabel prior {label_prior}")
        ess = least_ess(sample_auxiliary(points, model, priors, rng, fixed))
        print(f"  the paper's proposal at rmh's cost: ESS {ess:.0f}, {ess / baseline:.3f} a second")
        for name, sample in [("auxiliary", sample_auxiliary), ("collapsed", sample_collapsed)]:
            in_r.clear()
            with mock.patch.object(spatstat, "mple", timed_mple):
                posterior, seconds = timed(sample, points, model, priors, rng)
            ess, own = least_ess(posterior), seconds - sum(in_r)
            print(
                f"  {name}: {own:.2f} s and {sum(in_r):.2f} s in R, {baseline / own:,.0f} times "
                f"faster than rmh; least ESS {ess:.0f}, {ess / seconds:,.0f} a second"
            )
            if known:
                print(f"    from the known answer: {distance_from(known[label_prior], posterior)}")

    print(f"\ntable alone: {timed(build_table, model, Priors(), rng, len(points))[1]:.2f} s")
    for distance in (16, 24, 48):
        wider = Model(model.intensity, model.hard_core, distance)
        evidence, seconds = timed(marginal_likelihood, points, wider, Priors(), rng)
        found = f"{evidence.log_evidence:.2f} +- {evidence.error:.3f}"
        print(f"log evidence at R = {distance}: {found} in {seconds:.2f} s")
    patterns = simulate_strauss(model, TYPICAL.beta, TYPICAL.gamma, rng, 200)
    job = patterns, model.window, model.intensity, np.arange(1.0, 80), 2.0
    seconds = timed(spatstat.pair_correlation, *job)[1]
    print(f"pair correlation: {seconds / len(patterns) * 1e3:.1f} ms a pattern")
    print(f"peak memory, with R and the compiler: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path)
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        main(parser.parse_args().data)
