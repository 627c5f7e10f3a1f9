"""Is the missing inhibition at 15 to 35 pixels the extractor's doing, or the adjustment's?

    pip install nbis-py
    python benchmarks/pair_correlation_gap.py DATA

DATA holds paper-cohort. Each row is the mean pair correlation over those distances, pooled over
the prints as in Figure 5, with one thing changed. The rows were not used to choose a setting.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np
from nbis_peer import as_png, nbis_extractor
from scipy.ndimage import gaussian_filter

from miseal.base.records import Array
from miseal.pipeline.print_model import Radii, print_model
from miseal.pipeline.reading import Intake, analyse_files
from miseal.process.model import Model, Priors
from miseal.studies.intervals import ratio_estimate
from miseal.studies.paper.pair_correlation import correlation_curve

NEAREST, FARTHEST = 15, 35
Adjustment = Callable[[Array, Model], Array]


def by_mu(points: Array, model: Model) -> Array:
    return model.intensity + Priors.lambda_0


def by_nothing(points: Array, model: Model) -> Array:
    return 0 * model.intensity + 1


def by_kernel(points: Array, model: Model) -> Array:
    """A Gaussian estimate from the points themselves, an eighth of the window's width wide."""
    sigma = min(np.ptp(index) for index in np.nonzero(model.window)) / 8
    counts = np.zeros(model.window.shape)
    np.add.at(counts, tuple(np.floor(points[:, ::-1] + 0.5).astype(int).T), 1)
    smooth, cover = (
        gaussian_filter(image, sigma, mode="constant") for image in (counts, model.window * 1.0)
    )
    return np.where(model.window, smooth / np.maximum(cover, 1e-9), np.nan)


def show(name: str, patterns: list[Array], models: list[Model], adjustment: Adjustment) -> None:
    totals, pairs = [], []
    for points, model in zip(patterns, models, strict=True):
        inside = points[model.contains(points)]
        adjusted = Model(adjustment(inside, model), model.hard_core, model.interaction_distance)
        curve = correlation_curve([inside], adjusted, lambda_0=0, scale=1)
        pairs.append(curve["pairs"][0])
        totals.append(pairs[-1] * curve["g"][curve["r"].between(NEAREST, FARTHEST)].mean())
    print("{}: {:.2f} ({:.2f} to {:.2f})".format(name, *ratio_estimate(totals, pairs)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    paths = sorted((parser.parse_args().data / "paper-cohort").glob("*_*.*"))
    prints = [analyse_files(path.stem, path, None, None, Intake()) for path in paths]
    models = [print_model(one.fields, Radii()) for one in prints]
    ours = [one.minutiae[["x", "y"]].to_numpy() for one in prints]
    show("extracted, adjusted by mu + lambda_0", ours, models, by_mu)
    show("  not adjusted", ours, models, by_nothing)
    show("  adjusted by a kernel estimate", ours, models, by_kernel)

    rng = np.random.default_rng(0)
    uniform = [
        rng.choice(np.argwhere(model.window)[:, ::-1], model.contains(points).sum(), replace=False)
        for points, model in zip(ours, models, strict=True)
    ]
    show("as many uniform points, adjusted by a kernel estimate", uniform, models, by_kernel)
    if (extractor := nbis_extractor()) is not None:
        found = (extractor.extract_minutiae(as_png(path)).get() for path in paths)
        theirs = [np.array([(one.x(), one.y()) for one in each], float) for each in found]
        show("NBIS's minutiae, adjusted by mu + lambda_0", theirs, models, by_mu)
