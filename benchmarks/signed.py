"""The signed model's time, and how much turning or mirroring a print moves its answer.

    python benchmarks/signed.py [COHORT] [--mirror FOLDER] [--prints N]

It takes the first prints of fingers that the priors were not fitted to.
"""

import argparse
import time

import numpy as np
import pandas as pd
from scipy import ndimage

from miseal.cohorts.fetch import cohort_prints
from miseal.matching.pairing import pair_up
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import fitted_person
from miseal.pipeline.paper.print_model import Radii, separate_print
from miseal.pipeline.paper.sampling import Sampling
from miseal.pipeline.signed.fitted import fitted
from miseal.pipeline.signed.labelling import sign_minutiae, sign_print
from miseal.process.strauss.model import Priors
from miseal.reading.intake import Intake
from miseal.studies.intervals import mean_estimate

COLUMNS = ["p_forced", "p_chance", "p_necessary"]
CHANGES = {
    "another seed": (0, False),
    "mirrored": (0, True),
    "turned 90": (90, False),
    "turned 45": (45, False),
}
SIZES = (40, 75, 150, 300)
DENSITY = 5e-4


def answers(analysed, seed):
    paper = separate_print(
        analysed, Radii(), Priors(label_prior="none"), Sampling(iterations=2000), seed
    )
    return sign_print(analysed, seed).table.assign(p_necessary=paper.table["p_necessary"])


def movements(analysed):
    """For each change of the image, the mean absolute change at the minutiae found both times."""
    before, pixels = answers(analysed, 0), analysed.pixels
    paper = np.median(np.r_[pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    for name, (degrees, mirror) in CHANGES.items():
        changed = ndimage.rotate(pixels[:, ::-1] if mirror else pixels, degrees, cval=paper).clip(
            0, 1
        )
        after = answers(
            analyse_files(name, changed, None, None, Intake(dpi=analysed.fields.dpi)), 1
        )
        x, y, angle = before[["x", "y", "angle"]].to_numpy().T
        places = x + 1j * y - complex(*np.subtract(pixels.shape[::-1], 1)) / 2
        if mirror:
            places, angle = -places.conj(), np.pi - angle
        places = (
            places * np.exp(-1j * np.radians(degrees))
            + complex(*np.subtract(changed.shape[::-1], 1)) / 2
        )
        moved = np.column_stack([places.real, places.imag, angle + np.radians(degrees)])
        here, there = pair_up(moved, after[["x", "y", "angle"]].to_numpy())
        change = pd.DataFrame(
            abs(before[COLUMNS].to_numpy()[here] - after[COLUMNS].to_numpy()[there])
        )
        yield {"change": name, **dict(zip(COLUMNS, change.mean(), strict=True))}


def seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def scaling():
    """Templates of a growing area at one density, on a fan."""
    rng, times = np.random.default_rng(0), {}
    for size in SIZES:
        places = np.sqrt(size / DENSITY) * (rng.random(size) + 1j * rng.random(size))
        angle = -np.angle(places + 300) + np.pi * (rng.random(size) < 0.25)
        table = pd.DataFrame({"x": places.real, "y": places.imag, "angle": angle})
        times[size] = min(seconds(sign_minutiae, table, 500, 0) for _ in range(2))
    power = np.polyfit(np.log(SIZES), np.log(list(times.values())), 1)[0]
    print(
        ", ".join(f"{size} minutiae {t:.2f} s" for size, t in times.items()), f"(power {power:.2f})"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohort", nargs="?", default="nist-minex")
    parser.add_argument("--mirror")
    parser.add_argument("--prints", type=int, help="by default all")
    options = parser.parse_args()
    firsts = {
        one.finger or one.name: one
        for one in reversed(cohort_prints(options.cohort, options.mirror))
    }
    rows, times = [], []
    for one in reversed(firsts.values()):
        analysed = analyse_files(
            one.name, one.image, None, None, Intake(dpi=one.dpi, size=one.size)
        )
        if fitted_person(fitted().people, analysed) is None:
            rows += movements(analysed)
            times.append(seconds(sign_print, analysed, 0))
        if len(times) == options.prints:
            break
    print(f"{len(times)} prints of {options.cohort}; minutiae extracted automatically.")
    described = "{:.3f} ({:.3f} to {:.3f})"
    print(
        pd.DataFrame(rows)
        .groupby("change", sort=False)
        .agg(lambda v: described.format(*mean_estimate(v)))
        .to_string()
    )
    print(f"CPU seconds per print: median {np.median(times):.2f}, most {max(times):.2f}")
    scaling()


if __name__ == "__main__":
    main()
