"""How the samplers' time and memory grow with the pattern, and whether they still agree.

    python benchmarks/scaling.py [DATA]

The window is tiled with copies of one intensity: that of DATA/authors-example, or a generated
one. Each run has a process of its own. Times are CPU seconds. Needs R with spatstat.
"""

import argparse
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from samplers import PARAMETERS, TYPICAL, load_intensity, peak_megabytes, timed

from miseal.process.diagnostics import summarise
from miseal.process.strauss.auxiliary import sample_auxiliary
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.simulation import simulate_superposition

SAMPLERS = {"collapsed": sample_collapsed, "auxiliary": sample_auxiliary}
JOBS = [
    ((1, 1), ("collapsed", "auxiliary")),
    ((1, 3), ("collapsed",)),
    ((2, 5), ("collapsed", "auxiliary")),
    ((4, 5), ("collapsed",)),
]


def measure(data: Path | None, tiles: tuple[int, int], sampler: str) -> dict[str, Any]:
    priors, rng = Priors(label_prior="none"), np.random.default_rng(1)
    SAMPLERS[sampler]([(0, 0)], Model(np.ones((2, 2)), 0, 1), priors, rng)  # Loads code and R.
    model = Model(np.tile(load_intensity(data), tiles), 8, 24)
    points, _ = simulate_superposition(model, TYPICAL, np.random.default_rng(2))
    posterior, seconds = timed(SAMPLERS[sampler], points, model, priors, rng)
    found = {"seconds": seconds, "megabytes": peak_megabytes(), "points": len(points)}
    table_error = posterior.details.get("table", {}).get("error", {})
    return found | {"p": posterior.p_necessary, "table": table_error} | summarise(posterior)


def print_agreement(collapsed: dict[str, Any], auxiliary: dict[str, Any]) -> None:
    for name in PARAMETERS:
        ours, theirs = collapsed[name], auxiliary[name]
        variance = sum(found["sd"] ** 2 / found["ess"] for found in (ours, theirs))
        error = np.sqrt(variance + collapsed["table"].get(name, 0) ** 2)
        score = (ours["mean"] - theirs["mean"]) / error
        print(f"    {name}: {ours['mean']:.4g} and {theirs['mean']:.4g}, {score:+.1f} errors apart")
    print(f"    probabilities within {np.abs(collapsed['p'] - auxiliary['p']).max():.3f}")


def main(data: Path | None) -> None:
    first_seconds: dict[str, float] = {}
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as pool:
        for tiles, samplers in JOBS:
            runs = {name: pool.submit(measure, data, tiles, name).result() for name in samplers}
            for name, run in runs.items():
                growth = run["seconds"] / first_seconds.setdefault(name, run["seconds"])
                print(
                    f"{np.prod(tiles):2} x the area, {run['points']:3} points, {name}: "
                    f"{run['seconds']:.2f} s ({growth:.1f} x), peak {run['megabytes']:.0f} MB, "
                    f"least ESS {min(run[each]['ess'] for each in PARAMETERS):.0f}"
                )
            if len(runs) == len(SAMPLERS):
                print_agreement(**runs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path)
    main(parser.parse_args().data)
