"""`separate`, for any point pattern with a trend image, or for a template."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.api.result import Result
from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.base.settings import checked
from miseal.pipeline.answer import answer_template
from miseal.pipeline.paper.sampling import Sampling, checked_seed, separate_pattern
from miseal.pipeline.reading.analysing import Intake, Source, is_path, read_template
from miseal.process.posterior import Progress
from miseal.process.strauss.model import Model, Priors


def separate(
    points: ArrayLike | pd.DataFrame | str | PathLike[str],
    intensity: ArrayLike | None = None,
    radii: tuple[float, float] | None = None,
    *,
    label_prior: str | None = None,
    priors: Priors | None = None,
    pixel_size: float = 1.0,
    origin: tuple[float, float] = (0.0, 0.0),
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

    Args:
        points: an (n, 2) array of x and y, or a table with these columns and any others.
        intensity: the trend as `[row, col]`, in points per unit area; NaN outside the window.
        radii: the hard core distance h and the interaction distance R.
        label_prior: "paper", or "none" for calibrated probabilities; overrides that of `priors`.
        priors: the paper's by default. Its `lambda_0` is in points per unit area.
        pixel_size: the side of a pixel of `intensity`, in the points' unit of length.
        origin: the (x, y) of the centre of pixel `[0, 0]`; x grows with `col`, y with `row`.
        sampler: "collapsed", or the paper's "auxiliary", which needs R.
        iterations: sweeps of `collapsed`, or iterations of `auxiliary`.
        proposal: of `auxiliary`, "tuned" or "paper".
        seed: equal seeds give equal results.
        progress: called now and then with the work done and the work in all.
    """
    priors, seed = chosen_priors(priors, label_prior), checked_seed(seed)
    sampling = Sampling(sampler, iterations, proposal=proposal)
    if intensity is None and radii is None:
        return _of_template(points, Intake.of(**settings), seed)
    if intensity is None or is_path(points) or settings:
        raise InputError("Give points, intensity and radii, or else a template and its settings.")
    if radii is None or np.shape(radii) != (2,):
        raise InputError(f"radii must be a pair (hard core, interaction distance), not {radii!r}")
    model = Model(_numbers(intensity, "intensity"), radii[0], radii[1], pixel_size, origin)
    found = separate_pattern(_point_table(points), model, priors, sampling, seed, progress)
    return Result(found, model)


def _of_template(source: Source, intake: Intake, seed: int) -> Result:
    name = Path(source).stem if is_path(source) else "minutiae"
    template = read_template(source, None, replace(intake.template_options(), dpi=intake.dpi))
    dpi = intake.dpi or template.dpi
    found = answer_template(name, template.table, dpi, template.notes, seed)
    return Result(found.annotated(warnings=[*template.warnings, *found.summary["warnings"]]), None)


def chosen_priors(priors: Priors | None, label_prior: str | None) -> Priors:
    """The paper's unless others are given; `label_prior` overrides theirs."""
    if not isinstance(priors := Priors() if priors is None else priors, Priors):
        raise InputError(f"priors is {priors!r}. Give a miseal.Priors.")
    chosen = priors.label_prior if label_prior is None else label_prior
    return replace(priors, label_prior=checked("label_prior", chosen))


def _numbers(values: ArrayLike, name: str) -> Array:
    try:
        if np.ma.isMaskedArray(values):
            return np.ma.asarray(values, dtype=float).filled(np.nan)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers ({error})") from None


def _point_table(points: Any) -> pd.DataFrame:
    if isinstance(points, pd.DataFrame):
        if not {"x", "y"} <= set(points.columns):
            raise InputError(f"points needs the columns x and y, and has {list(points.columns)}")
        _numbers(points[["x", "y"]], "x and y")
        return points
    positions = _numbers(points, "points")
    if positions.size and (positions.ndim != 2 or positions.shape[1] != 2):
        raise InputError(f"points must have the shape (n, 2), not {positions.shape}")
    return pd.DataFrame(positions.reshape(-1, 2), columns=["x", "y"])
