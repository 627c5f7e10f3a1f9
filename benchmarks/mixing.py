"""How the three samplers mix at their default lengths: the table of docs/samplers.md.

    python benchmarks/mixing.py DATA

DATA holds the folders authors-example and nist-minex. Times are CPU seconds. Needs R with spatstat.
"""

import argparse
import json
import time
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.paper.print_model import Radii, print_model
from miseal.pipeline.paper.sampling import Sampling, separate_pattern
from miseal.process.diagnostics import LEAST_ESS
from miseal.process.strauss.model import Model, Priors
from miseal.reading.intake import Intake

SAMPLERS = ("published", "auxiliary", "collapsed")
SEEDS, PRINTS = 5, 20


def measure(points: pd.DataFrame, model: Model, sampler: str, seed: int) -> dict:
    start = time.process_time()
    separation = separate_pattern(points, model, Priors(), Sampling(sampler), seed)
    summary = separation.summary
    return {
        "sampler": sampler,
        "seconds": time.process_time() - start,
        "ess": min(summary[name]["ess"] or 0 for name in ("beta", "gamma", "lambda")),
        "acceptance": summary["acceptance"].get("beta_gamma", np.nan),
        "gamma": summary["gamma"]["mean"],
        "p_necessary": separation.posterior.p_necessary,
    }


def print_table(title: str, runs: list[dict]) -> None:
    """Each run has the `gamma` and `p_necessary` that it should have found under `right`."""
    print(f"\n{title}\nsampler, acceptance, least ESS, runs under {LEAST_ESS}, errors, seconds")
    for sampler, own in pd.DataFrame(runs).groupby("sampler", sort=False):
        gamma, probability = (
            max(np.nanmax(np.abs(run[name] - run["right"][name])) for _, run in own.iterrows())
            for name in ("gamma", "p_necessary")
        )
        ess = f"{own['ess'].median():,.0f} ({own['ess'].min():,.0f} to {own['ess'].max():,.0f})"
        accepted = "" if sampler == "collapsed" else f"{own['acceptance'].median():.0%}"
        print(
            f"| `{sampler}` | {accepted} | {ess} | "
            f"{(own['ess'] < LEAST_ESS).sum()} of {len(own)} | {gamma:.3f} | {probability:.3f} | "
            f"{own['seconds'].median():.1f} |"
        )


def main(data: Path) -> None:
    example = data / "authors-example"
    points = pd.read_csv(example / "points.csv")
    model = Model(np.load(example / "intensity.npy"), 8, 24)
    known = json.loads((example / "posterior.json").read_text())["paper"]
    right = {"gamma": known["gamma"]["mean"], "p_necessary": np.array(known["p_necessary"])}
    runs = [
        measure(points, model, sampler, seed) | {"right": right}
        for sampler in SAMPLERS
        for seed in range(SEEDS)
    ]
    print_table("The authors' example, against an independent computation", runs)

    runs = []
    for file in sorted((data / "nist-minex").glob("*_1.png"))[:PRINTS]:
        analysed = analyse_files(file.stem, file, None, None, Intake(dpi=500))
        model = print_model(analysed.fields, Radii())
        own = [measure(analysed.minutiae, model, sampler, 0) for sampler in SAMPLERS]
        runs += [run | {"right": own[-1]} for run in own]
    print_table(f"The first {PRINTS} fingers of nist-minex, against collapsed", runs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    main(parser.parse_args().data)
