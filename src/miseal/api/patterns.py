"""`separate`, for any point pattern with a trend image, or for a template."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

from miseal.api.arguments import require_data, require_function
from miseal.api.result import Result
from miseal.base.defaults import DEFAULT_SEED, given
from miseal.base.errors import InputError, shown
from miseal.base.settings import checked
from miseal.cohorts.member import clean_name
from miseal.pipeline.answer import answer_template
from miseal.pipeline.paper.any_pattern import answer_pattern, read_pattern
from miseal.pipeline.paper.sampling import Sampling, checked_seed
from miseal.process.posterior import Progress
from miseal.process.strauss.model import Priors
from miseal.reading.intake import Intake, Source, is_path
from miseal.reading.record import read_template

Table: TypeAlias = ArrayLike | pd.DataFrame | str | PathLike[str]


def separate(
    points: Table,
    intensity: Table | None = None,
    radii: tuple[float, float] | None = None,
    *,
    label_prior: str | None = None,
    priors: Priors | None = None,
    pixel_size: float | None = None,
    origin: tuple[float, float] | None = None,
    window: Table | None = None,
    sampler: str = Sampling.sampler,
    iterations: int | None = None,
    proposal: str | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
    **settings: Any,
) -> Result:
    """Separate a Strauss process with hard core from homogeneous Poisson noise.

    Without `intensity` and `radii`, `points` are minutiae with directions, or a template's file,
    and get the signed model alone. `settings`, such as `dpi`, then say how to read them.

    Args (`points`, `intensity` and `window` may be files):
        points: an (n, 2) array of x and y, or a table with these columns and any others.
        intensity: the trend as `[row, col]`, in points per unit area; NaN outside the window.
            Or a table of x, y and the trend, with a row for each cell of an even grid.
        radii: the hard core distance h and the interaction distance R.
        label_prior: "paper", or "none" for calibrated probabilities; overrides that of `priors`.
        priors: the paper's by default. Its `lambda_0` is in points per unit area.
        pixel_size: the side of a pixel of `intensity`, in the points' unit of length; 1 by default.
        origin: the (x, y) of the centre of pixel `[0, 0]`; x grows with `col`, y with `row`.
            With either of these two, or a table as the trend, maps have y upwards.
        window: a polygon's x and y. A column `id`, or a list, tells its rings and holes apart.
        sampler: "collapsed", or the paper's "auxiliary", which needs R.
        iterations: sweeps of `collapsed`, or iterations of `auxiliary`.
        proposal: of `auxiliary`, "tuned" or "paper".
        seed: equal seeds give equal results.
        progress: called now and then with the work done and the work in all.
    """
    priors, seed = chosen_priors(priors, label_prior), checked_seed(seed)
    sampling = Sampling(sampler, iterations, proposal=proposal)
    require_data(points=points, intensity=intensity, window=window if is_path(window) else None)
    require_function("progress", progress)
    if {"minutiae", "roi"} & settings.keys():
        raise InputError(
            "separate takes the minutiae themselves as its first argument. For an image with marks "
            "or a region, call analyse(image, minutiae=..., roi=...).separate()."
        )
    place = given(pixel_size=pixel_size, origin=origin, window=window)
    if intensity is None and radii is None and not place:
        return _of_template(points, Intake.of(**settings), seed)
    if intensity is None or settings:
        raise InputError("Give points, intensity and radii, or else a template and its settings.")
    pattern = read_pattern(points, intensity, radii, **place)
    return Result(answer_pattern(pattern, priors, sampling, seed, progress), pattern.model)


def _of_template(source: Source, intake: Intake, seed: int) -> Result:
    name = clean_name(Path(source).stem) if is_path(source) else "minutiae"
    return Result(answer_template(read_template(name, source, intake), seed), None)


def chosen_priors(priors: Priors | None, label_prior: str | None) -> Priors:
    """The paper's unless others are given; `label_prior` overrides theirs."""
    if not isinstance(priors := Priors() if priors is None else priors, Priors):
        raise InputError(f"priors is {shown(priors)}. Give a miseal.Priors.")
    chosen = priors.label_prior if label_prior is None else label_prior
    return replace(priors, label_prior=checked("label_prior", chosen))
