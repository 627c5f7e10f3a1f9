"""Accuracy and speed of the front end: fields, minutiae, the two controls and time an image.

    python benchmarks/extraction.py [DATA] [--prints N]

DATA is the folder that holds authors-example and paper-cohort; without it only synthetic prints
are used. Times are CPU seconds of this one run, after compilation.
"""

import argparse
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from miseal.base.records import Array, Scan
from miseal.io.images import read_image
from miseal.prints.analysis import analyse
from miseal.prints.intensity import with_intensity
from miseal.prints.patches import patch_table
from miseal.prints.settings import ESTIMATORS, IntensitySettings
from miseal.prints.synthetic.controls import negative_control, positive_control
from miseal.prints.synthetic.generator import synthetic_print

SEED = 1
TOLERANCE = 12.0


def tally(found: Array, true: Array) -> Array:
    """Minutiae paired one to one within the tolerance, minutiae found, and true minutiae."""
    near = cdist(found, true) <= TOLERANCE
    return np.array([near[linear_sum_assignment(near, maximize=True)].sum(), len(found), len(true)])


def show_f1(name: str, counts: Array) -> None:
    paired, found, true = counts
    print(
        f"{name}: F1 {2 * paired / (found + true):.3f}, precision {paired / found:.3f}, "
        f"recall {paired / true:.3f} ({found} found, {true} true)"
    )


def authors_example(folder: Path) -> None:
    analysis = analyse(read_image(folder / "image.png", 500))
    fields = analysis.fields
    orientation, frequency, mu = (
        np.load(folder / f"{name}.npy") for name in ("orientation", "frequency", "intensity")
    )
    common = fields.window & np.isfinite(mu)
    # The authors' orientation is clockwise.
    turn = np.angle(np.exp(2j * (fields.orientation + orientation)[common])) / 2
    print(
        f"authors-example fields: orientation {np.degrees(np.nanmedian(abs(turn))):.2f} degrees, "
        f"frequency {np.nanmedian(abs(fields.frequency / frequency - 1)[common]):.1%} (medians); "
        f"mu correlation {np.corrcoef(fields.intensity[common], mu[common])[0, 1]:.3f}, "
        f"integral {fields.intensity[common].sum() / mu[common].sum() - 1:+.1%}"
    )
    marks = np.loadtxt(folder / "minutiae.txt", skiprows=4, max_rows=39)[:, :2]
    show_f1("authors-example minutiae", tally(analysis.minutiae[["x", "y"]].to_numpy(), marks))


def synthetic(count: int) -> list[Scan]:
    prints = [synthetic_print(SEED, pattern) for pattern in range(count)]
    counts = [
        tally(analyse(one.scan).minutiae[["x", "y"]].to_numpy(), one.minutiae[["x", "y"]].values)
        for one in prints
    ]
    show_f1(f"{count} synthetic prints", np.sum(counts, axis=0))
    return [one.scan for one in prints]


def controls(count: int) -> None:
    """Does mu predict minutiae that are random by construction, or those that are necessary?"""
    for control in (negative_control, positive_control):
        analyses = [analyse(control(SEED, index).scan) for index in range(count)]
        for estimator in ESTIMATORS:
            tables, ratios = [], []
            for analysis in analyses:
                fields = with_intensity(analysis.fields, IntensitySettings(estimator=estimator))
                tables.append(patch_table(fields, analysis.minutiae))
                rows, columns = np.floor(analysis.minutiae[["y", "x"]].values.T + 0.5).astype(int)
                mu = fields.intensity
                ratios.append(np.nanmean(mu[rows, columns]) / np.nanmean(mu))
            patches = pd.concat(tables)
            slope, intercept = np.polyfit(patches["necessary"], patches["count"], 1)
            print(
                f"{count} x {control.__name__}, {estimator}: least-squares slope {slope:.2f}, "
                f"intercept {intercept:.2f}; mu at minutiae over its mean {np.mean(ratios):.2f} "
                f"(s.e. {np.std(ratios, ddof=1) / np.sqrt(count):.2f})"
            )


def speed(name: str, scans: list[Scan]) -> None:
    seconds = []
    for scan in scans:
        start = time.process_time()
        analyse(scan)
        seconds.append(time.process_time() - start)
    print(f"{name}: {np.median(seconds):.2f} s an image, at most {max(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--prints", type=int, default=20, help="synthetic prints of each kind")
    arguments = parser.parse_args()
    scans = synthetic(arguments.prints)
    controls(arguments.prints)
    if arguments.data is None:
        speed("synthetic prints", scans)
        return
    authors_example(arguments.data / "authors-example")
    paths = sorted((arguments.data / "paper-cohort").glob("*_*.*"))
    speed("paper-cohort", [read_image(path, 500) for path in paths])


if __name__ == "__main__":
    main()
