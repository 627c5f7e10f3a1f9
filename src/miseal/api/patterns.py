"""`separate`, for any point pattern with a trend image, or for a template."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

from miseal.api.arguments import require_data, require_function, warn_ignored
from miseal.api.result import Result
from miseal.base.defaults import DEFAULT_SEED, given
from miseal.base.errors import InputError, shown
from miseal.base.settings import TEMPLATES, checked
from miseal.cohorts.member import clean_name
from miseal.pipeline.answer import answer_template
from miseal.pipeline.paper.any_pattern import answer_pattern, read_pattern
from miseal.pipeline.paper.sampling import Sampling, checked_seed
from miseal.process.posterior import Progress
from miseal.process.strauss.model import Priors
from miseal.reading.intake import Intake, Source, is_path
from miseal.reading.record import read_template

Table: TypeAlias = ArrayLike | pd.DataFrame | str | PathLike[str]
ONLY_SIGNED = "minutiae without an image get the signed model alone"
ONLY_AUXILIARY = 'only sampler="auxiliary" has a choice of proposals'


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
    sampler: str | None = None,
    iterations: int | None = None,
    proposal: str | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
    **settings: Any,
) -> Result:
    """Separate the necessary points of a pattern, or of a template, from the random ones.

    With `intensity` and `radii`, this fits the paper's model to any point pattern: the necessary
    points repel each other and keep a least distance (a Strauss process with a hard core), and the
    random ones fall evenly and independently (homogeneous Poisson noise).
    Without them, `points` are minutiae with directions, and get the signed model. For an image,
    use `analyse` and then `Print.separate`.

    Parameters
    ----------
    points : str, path, DataFrame or array
        A pattern: rows of x and y, or a table with these columns and any others. Or minutiae: a
        template's file, or a table or rows of x, y and angle.
    intensity : str, path, DataFrame or array, optional
        The trend: how dense the necessary points are expected to be at each place, in points per
        unit area, like mu for a print. Give a grid ``[row, col]`` with NaN outside the window, or a
        table of x, y and the trend with a row for each cell of an even grid.
    radii : (float, float), optional
        The hard core distance h and the interaction distance R, in the points' unit. No two
        necessary points lie within h of each other, and few within R.
    label_prior : {"paper", "none"}, optional
        Whether the paper's prior on each point's label is used. It is by default; "none" gives
        calibrated probabilities. This overrides the choice in `priors`.
    priors : Priors, optional
        By default the paper's, which suit fingerprints: set ``lambda_0`` for any other pattern.
    pixel_size : float, default 1
        The side of a cell of the grid, in the points' unit.
    origin : (float, float), default (0, 0)
        The centre of the cell ``[0, 0]``; x grows with the column, and y with the row. If this or
        `pixel_size` is given, or the trend is a table, maps are drawn with y upwards.
    window : str, path, DataFrame or array, optional
        The x and y of a polygon that bounds the pattern. For several rings or holes, give a list
        of polygons or a column ``id``.
    sampler : {"collapsed", "auxiliary", "published"}, optional
        All three draw from the same posterior. The default, "collapsed", is the fastest.
        "published" is the paper's algorithm, and "auxiliary" the same with tuning; both need R.
    iterations : int, optional
        The length of the run: by default 20,000 for "collapsed", and 1,000,000 for the others.
    proposal : {"tuned", "paper"}, optional
        How the sampler "auxiliary" proposes new values of the parameters: in steps that are tuned
        to the posterior, or in the paper's steps.
    seed : int, default 0
        Equal seeds give equal results.
    progress : callable, optional
        Called now and then as ``progress(done, total)``.
    **settings
        How to read a template, such as ``dpi``, ``view`` or ``angle_unit``.

    Returns
    -------
    Result
        Each point's probabilities, and the posterior behind them.

    Raises
    ------
    InputError
        If a file cannot be read, the points lie outside the trend, minutiae have no directions,
        or an argument is unknown or out of range.
    MissingDependencyError
        If the sampler needs R and spatstat, and they are not installed.

    Warns
    -----
    UserWarning
        If an argument does not apply, as `sampler` does not to a template.

    Examples
    --------
    A template gets the signed model.

    >>> import miseal
    >>> result = miseal.separate("marks.csv", dpi=500)
    >>> bool(result.table["p_forced"].between(0, 1).all())
    True

    In a regular plantation, of two trees that stand too close at most one is necessary.

    >>> import numpy as np
    >>> trees = [(x, y) for x in range(5, 50, 10) for y in range(5, 50, 10)] + [(26, 25)]
    >>> trend = np.full((50, 50), 0.01)
    >>> priors = miseal.Priors(lambda_0=0.001)
    >>> result = miseal.separate(trees, trend, radii=(3, 8), priors=priors, label_prior="none")
    >>> sorted(result.table.nsmallest(2, "p_necessary")["x"])
    [25.0, 26.0]
    """
    for_sampler = given(sampler=sampler, iterations=iterations, proposal=proposal)
    for_patterns = given(label_prior=label_prior, priors=priors, **for_sampler)
    priors, seed = chosen_priors(priors, label_prior), checked_seed(seed)
    sampling = Sampling(**for_sampler)
    require_data(points=points, intensity=intensity, window=window if is_path(window) else None)
    require_function("progress", progress)
    if {"minutiae", "roi"} & settings.keys():
        raise InputError(
            "separate takes the minutiae themselves as its first argument. For an image with marks "
            "or a region, call analyse(image, minutiae=..., roi=...).separate()."
        )
    place = given(pixel_size=pixel_size, origin=origin, window=window)
    if intensity is None and radii is None and not place:
        intake = Intake.of(**settings)
        for_images = given(**settings).keys() - {"dpi", *TEMPLATES}
        warn_ignored([*for_patterns, *sorted(for_images)], ONLY_SIGNED)
        return _of_template(points, intake, seed)
    if intensity is None or settings:
        raise InputError("Give points, intensity and radii, or else a template and its settings.")
    warn_ignored(idle_proposal(sampling), ONLY_AUXILIARY)
    pattern = read_pattern(points, intensity, radii, **place)
    return Result(answer_pattern(pattern, priors, sampling, seed, progress), pattern.model)


def _of_template(source: Source, intake: Intake, seed: int) -> Result:
    name = clean_name(Path(source).stem) if is_path(source) else "minutiae"
    return Result(answer_template(read_template(name, source, intake), seed), None)


def idle_proposal(sampling: Sampling) -> list[str]:
    """The argument's name, if it was given in vain."""
    return ["proposal"] if sampling.proposal and sampling.sampler != "auxiliary" else []


def chosen_priors(priors: Priors | None, label_prior: str | None) -> Priors:
    """The paper's unless others are given; `label_prior` overrides theirs."""
    if not isinstance(priors := Priors() if priors is None else priors, Priors):
        raise InputError(f"priors is {shown(priors)}. Give a miseal.Priors.")
    chosen = priors.label_prior if label_prior is None else label_prior
    return replace(priors, label_prior=checked("label_prior", chosen))
