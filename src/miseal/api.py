"""The Python API, for any point pattern with a trend image."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.defaults import DEFAULT_SEED
from miseal.errors import InputError
from miseal.io.atomic import staged_folder
from miseal.io.figures import write_figure
from miseal.io.posterior import posterior_dataset
from miseal.io.results import write_separation
from miseal.outcome import Separation
from miseal.process.model import Model, Priors
from miseal.records import Array
from miseal.separation import Sampling, separate_pattern

if TYPE_CHECKING:
    from arviz import InferenceData
    from matplotlib.figure import Figure


class Result:
    """What `separate` returns."""

    def __init__(self, separation: Separation, model: Model, image: Array | None = None) -> None:
        self._separation, self._model, self._image = separation, model, image

    @property
    def table(self) -> pd.DataFrame:
        """Every input point in input order, with `p_necessary` and a `note`."""
        return self._separation.table

    @property
    def summary(self) -> dict[str, Any]:
        """Posterior summaries, settings and `warnings`, as in `summary.json`."""
        return self._separation.summary

    def to_arviz(self) -> "InferenceData":
        """Joint draws of `beta`, `gamma`, `lambda`, `n_random` and the labels, `necessary`."""
        from arviz import InferenceData

        return InferenceData(posterior=posterior_dataset(self._separation.posterior))

    def plot(self) -> "Figure":
        """The points shaded by probability, the trend and the traces."""
        from miseal.figures.overview import overview

        return overview(self._separation, self._model, self._image)

    def save(self, folder: str | PathLike[str]) -> None:
        """Write `labels.csv`, `summary.json`, `posterior.nc` and `overview.png`: all or none."""
        with staged_folder(Path(folder)) as stage:
            write_separation(stage, self._separation)
            write_figure(self.plot(), stage / "overview.png")


def separate(
    points: ArrayLike | pd.DataFrame,
    intensity: ArrayLike,
    radii: tuple[float, float],
    *,
    label_prior: str | None = None,
    priors: Priors | None = None,
    pixel_size: float = 1.0,
    origin: tuple[float, float] = (0.0, 0.0),
    sampler: str = Sampling.sampler,
    iterations: int | None = None,
    seed: int = DEFAULT_SEED,
) -> Result:
    """Separate a Strauss process with hard core from homogeneous Poisson noise.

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
        seed: equal seeds give equal results.
    """
    if np.shape(radii) != (2,):
        raise InputError(f"radii must be a pair (hard core, interaction distance), not {radii!r}")
    model = Model(_numbers(intensity, "intensity"), radii[0], radii[1], pixel_size, origin)
    priors = priors or Priors()
    if label_prior is not None:
        priors = replace(priors, label_prior=label_prior)
    sampling = Sampling(sampler, iterations)
    return Result(separate_pattern(_point_table(points), model, priors, sampling, seed), model)


def _numbers(values: ArrayLike, name: str) -> Array:
    try:
        if np.ma.isMaskedArray(values):
            return np.ma.asarray(values, dtype=float).filled(np.nan)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers ({error})") from None


def _point_table(points: ArrayLike | pd.DataFrame) -> pd.DataFrame:
    if isinstance(points, pd.DataFrame):
        if not {"x", "y"} <= set(points.columns):
            raise InputError(f"points needs the columns x and y, and has {list(points.columns)}")
        _numbers(points[["x", "y"]], "x and y")
        return points
    positions = _numbers(points, "points")
    if positions.size and (positions.ndim != 2 or positions.shape[1] != 2):
        raise InputError(f"points must have the shape (n, 2), not {positions.shape}")
    return pd.DataFrame(positions.reshape(-1, 2), columns=["x", "y"])
