"""Accuracy of the fields and minutiae: synthetic prints, the two controls and marked prints.

    python benchmarks/extraction.py [EXAMPLE] [--mirror FOLDER] [--marked IMAGE MARKS]
    python benchmarks/extraction.py --crops nist-minex-all [--mirror FOLDER]

EXAMPLE is the cohort authors-example, or a folder of its files. The fields are compared too if that
holds the authors' orientation.npy, frequency.npy and intensity.npy. MARKS is any table or template.
With --crops, pieces of the even-numbered people's prints are compared with the whole prints.
"""

import argparse
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array
from miseal.cohorts.fetch import cohort_prints
from miseal.io.images import read_image
from miseal.matching.pairing import Tolerance, pair_up
from miseal.pipeline.analysis import analyse_files
from miseal.prints.fields.intensity import with_intensity
from miseal.prints.fields.patch_counts import patch_table
from miseal.prints.rasters import depth, shrink
from miseal.prints.settings import ESTIMATORS, IntensitySettings
from miseal.prints.synthetic.controls import negative_control, positive_control
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.intake import Intake
from miseal.reading.page.clearest import analyse

SEED = 1
TOLERANCE = Tolerance(12.0, turn=None)
CROP_TOLERANCE = Tolerance(8.0)
CROPS = ("round on white", "round on black", "square", "strip")


def tally(found: Array, true: Array) -> Array:
    """Minutiae paired one to one within the tolerance, minutiae found, and true minutiae."""
    return np.array([len(pair_up(found, true, TOLERANCE)[0]), len(found), len(true)])


def show_f1(name: str, counts: Array) -> None:
    paired, found, true = counts
    print(
        f"{name}: F1 {2 * paired / (found + true):.3f}, precision {paired / found:.3f}, "
        f"recall {paired / true:.3f} ({found} found, {true} true)"
    )


def authors_fields(folder: Path) -> None:
    fields = analyse(read_image(folder / "image.png", 500)).fields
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


def synthetic(count: int) -> None:
    prints = [synthetic_print(SEED, pattern) for pattern in range(count)]
    counts = [
        tally(analyse(one.scan).minutiae[["x", "y"]].to_numpy(), one.minutiae[["x", "y"]].values)
        for one in prints
    ]
    show_f1(f"{count} synthetic prints", np.sum(counts, axis=0))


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


def marked(image: Path, marks: Path) -> None:
    found, true = (
        analyse_files("", image, None, source, Intake(extractor="phase")).template[:, :2]
        for source in (None, marks)
    )
    show_f1(f"{image.parent.name}/{image.name}", tally(found, true))


def crop(whole: AnalysedPrint, kind: str, rng: np.random.Generator) -> Counter:
    """What a piece of the print's region, at a random place, shows of the minutiae there."""
    roi, size = whole.fields.roi, int(rng.integers(100, 201))
    shape = {"square": (100, 100), "strip": rng.permutation([50, size])}.get(kind, (size, size))
    if kind.startswith("round"):
        piece = np.hypot(*(np.indices(shape) - (size - 1) / 2)) <= size / 2
        centres = np.argwhere(shrink(roi, size / 2 + 1))
    else:
        piece = np.ones(shape, bool)
        centres = np.argwhere(ndimage.minimum_filter(roi, shape, mode="constant"))
    if not len(centres):
        return Counter()
    top, left = rng.choice(centres) - np.floor_divide(shape, 2)
    box = np.s_[top : top + shape[0], left : left + shape[1]]
    inset = np.zeros(roi.shape)
    inset[box] = depth(piece) - 0.5
    true = whole.minutiae[["x", "y", "angle"]].to_numpy()
    due = inset[*np.rint(true[:, 1::-1]).astype(int).T] > whole.fields.ridge_spacing
    pixels = np.where(piece, whole.pixels[box], float("black" not in kind))
    try:
        found = analyse_files("", pixels, None, None, Intake(), intensity=False).minutiae
    except InputError:
        return Counter(pieces=1, refused=1, due=due.sum())
    moved = found[["x", "y", "angle"]].to_numpy() + np.array([left, top, 0])
    paired = pair_up(moved, true, CROP_TOLERANCE)[1]
    false = len(found) - len(paired)
    return Counter(pieces=1, due=due.sum(), kept=due[paired].sum(), found=len(found), false=false)


def crops(cohort: str, mirror: str | None) -> None:
    rng, totals = np.random.default_rng(SEED), defaultdict(Counter)
    for member in cohort_prints(cohort, mirror):
        if (member.person or "0")[-1] in "02468":
            intake = Intake(dpi=member.dpi, size=member.size)
            try:
                whole = analyse_files("", member.image, None, None, intake, intensity=False)
            except InputError as error:
                print(error)
                continue
            for kind in CROPS:
                totals[kind].update(crop(whole, kind, rng))
    for kind, n in totals.items():
        print(
            f"{kind}: {n['refused']} of {n['pieces']} refused; {n['kept'] / n['due']:.1%} of the "
            f"{n['due']} minutiae over a ridge from the cut; {n['false'] / n['found']:.1%} false"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("example", nargs="?")
    parser.add_argument("--mirror", help="a folder or address that holds it")
    parser.add_argument("--marked", nargs=2, type=Path, metavar=("IMAGE", "MARKS"))
    parser.add_argument("--prints", type=int, default=20, help="synthetic prints of each kind")
    parser.add_argument("--crops", metavar="COHORT", help="measure pieces of its prints instead")
    arguments = parser.parse_args()
    if arguments.crops:
        crops(arguments.crops, arguments.mirror)
        return
    synthetic(arguments.prints)
    controls(arguments.prints)
    if arguments.example:
        folder = Path(arguments.example)
        if not folder.is_dir():
            folder = cohort_prints(arguments.example, arguments.mirror)[0].image.parent
        marked(folder / "image.png", folder / "minutiae.txt")
        if (folder / "intensity.npy").exists():
            authors_fields(folder)
    if arguments.marked:
        marked(*arguments.marked)


if __name__ == "__main__":
    main()
