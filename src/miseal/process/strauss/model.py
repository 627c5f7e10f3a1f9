"""The model of the paper's section 4: Poisson noise laid over a Strauss process with hard core."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from operator import attrgetter
from typing import Any

import numpy as np

from miseal.base.errors import InputError, shown
from miseal.base.records import Array, Mask
from miseal.base.settings import PRIORS, check_fields, default

LABEL_PRIORS = tuple(str(PRIORS["label_prior"].kind).split("|"))
PAGE_PIXELS = 2_000_000
"""An image of more pixels is taken to be a page that the window fills only a part of."""


def require_number(name: str, value: Any, *, zero: bool = False, most: float = math.inf) -> None:
    """Refuse all but a finite number above 0 (or equal to it, with `zero`) and up to `most`."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and math.isfinite(value) and 0 <= value <= most and (zero or value > 0)):
        wanted = "0 or more" if zero else "above 0"
        wanted += f" and at most {most:g}" if most < math.inf else ""
        raise InputError(f"{name} must be a finite number, {wanted}, not {shown(value)}.")


def as_points(points: Any) -> Array:
    """`points` as an (n, 2) array of finite x, y."""
    try:
        array = np.asarray(points, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError("Points must be numbers, one row of x, y for each point.") from error
    if array.shape == (0,):
        return np.empty((0, 2))
    if array.ndim != 2 or array.shape[1] != 2:
        raise InputError(f"Points must have the shape (n, 2), a row of x, y each: {array.shape}.")
    bad = np.flatnonzero(~np.isfinite(array).all(axis=1))
    if bad.size:
        raise InputError(
            f"Point {bad[0] + 1} has a missing or infinite coordinate: correct or remove it."
        )
    return array


@dataclass(frozen=True)
class Parameters:
    """theta: the Strauss process's activity factor and interaction, and the noise's intensity."""

    beta: float
    gamma: float
    lambda_: float

    def __post_init__(self) -> None:
        require_number("beta", self.beta, zero=True)
        require_number("gamma", self.gamma, zero=True, most=1)
        require_number("lambda", self.lambda_, zero=True)


@dataclass(frozen=True)
class Priors:
    """The priors of the paper's model. The defaults are those of its section 5.1.

    beta ~ Gamma(beta_shape, rate beta_rate) scales the trend of the necessary points.
    gamma ~ Beta(gamma_a, gamma_b) is small if they repel each other strongly.
    lambda ~ Gamma(lambda_shape, rate lambda_shape / lambda_0) is the density of the random points.

    Parameters
    ----------
    beta_shape, beta_rate : float, default 5
        The shape and the rate of beta's prior.
    gamma_a, gamma_b : float, default 2 and 5
        The two shapes of gamma's prior.
    lambda_shape : float, default 5
        The shape of lambda's prior. A smaller one leaves more to the data.
    lambda_0 : float, default 1e-4
        The prior mean of lambda, in points per unit area. For a print, that unit is one pixel at
        500 dpi.
    label_prior : {"paper", "none"}, default "paper"
        "paper" includes the paper's prior belief that most points are necessary, which is a
        Bernoulli prior on each point's label. "none" leaves it
        out, and so gives calibrated probabilities.

    Raises
    ------
    InputError
        If a number is not positive, or the label prior is unknown.

    Examples
    --------
    >>> import miseal
    >>> miseal.Priors(lambda_0=0.002, label_prior="none").lambda_rate
    2500.0
    """

    beta_shape: float = default("beta_shape")
    beta_rate: float = default("beta_rate")
    gamma_a: float = default("gamma_a")
    gamma_b: float = default("gamma_b")
    lambda_shape: float = default("lambda_shape")
    lambda_0: float = default("lambda_0")
    label_prior: str = default("label_prior")

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def lambda_rate(self) -> float:
        """The rate of lambda's prior, ``lambda_shape / lambda_0``."""
        return self.lambda_shape / self.lambda_0

    def draw(self, rng: np.random.Generator) -> Parameters:
        """Draw the model's three parameters from their priors.

        Parameters
        ----------
        rng : numpy.random.Generator
            The source of random numbers.

        Returns
        -------
        Parameters
            One draw, as the attributes ``beta``, ``gamma`` and ``lambda_``.

        Raises
        ------
        InputError
            If the priors are so extreme that a draw is not a finite number.

        Examples
        --------
        >>> import miseal
        >>> import numpy as np
        >>> 0 < miseal.Priors().draw(np.random.default_rng(0)).gamma < 1
        True
        """
        return Parameters(
            beta=float(rng.gamma(self.beta_shape, 1 / self.beta_rate)),
            gamma=float(rng.beta(self.gamma_a, self.gamma_b)),
            lambda_=float(rng.gamma(self.lambda_shape, 1 / self.lambda_rate)),
        )


@dataclass(frozen=True, eq=False)
class Model:
    """What is known in advance: the trend mu, its window and the two distances.

    `intensity[row, col]` is mu, in points per unit area, on the square of side `pixel_size` centred
    on `origin + pixel_size * (col, row)`; it is NaN outside the window. Two necessary points are
    never within `hard_core` (h) of each other, and interact within `interaction_distance` (R).
    """

    intensity: Array
    hard_core: float
    interaction_distance: float
    pixel_size: float = 1.0
    origin: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        require_number("The hard core distance", self.hard_core, zero=True)
        require_number("The interaction distance", self.interaction_distance)
        require_number("pixel_size", self.pixel_size)
        if self.hard_core >= self.interaction_distance:
            raise InputError(
                f"The hard core distance ({self.hard_core:g}) must be less than the interaction "
                f"distance ({self.interaction_distance:g})."
            )
        try:
            origin = tuple(as_points([self.origin])[0].tolist())
        except InputError:
            raise InputError(f"origin is {shown(self.origin)}. Give two numbers x, y.") from None
        object.__setattr__(self, "origin", origin)
        for name in ("hard_core", "interaction_distance", "pixel_size"):
            object.__setattr__(self, name, float(getattr(self, name)))
        image = self.intensity
        if (box := _box_on_page(image)) is None:
            object.__setattr__(self, "intensity", _as_intensity(image))
            object.__setattr__(self, "_cropped", None)
            return
        corner = np.add(origin, self.pixel_size * np.array([box[1].start, box[0].start]))
        object.__setattr__(self, "_cropped", replace(self, intensity=image[box], origin=corner))
        object.__setattr__(self, "intensity", image.view())
        self.intensity.flags.writeable = False

    @property
    def cropped(self) -> "Model":
        """The same process without a page's empty margins: what to compute on.

        A page's `intensity` is the caller's own array, since a copy could take gigabytes.
        """
        return vars(self)["_cropped"] or self

    @cached_property
    def window(self) -> Mask:
        return ~np.isnan(self.intensity)

    @cached_property
    def area(self) -> float:
        """The window's area."""
        return float(self.cropped.window.sum()) * self.pixel_size**2

    @cached_property
    def mass(self) -> float:
        """The integral of mu over the window."""
        return float(np.nansum(self.cropped.intensity)) * self.pixel_size**2

    def same_as(self, other: "Model") -> bool:
        """Whether the two describe the same process."""
        numbers = attrgetter("hard_core", "interaction_distance", "pixel_size", "origin")
        return self is other or (
            numbers(self.cropped) == numbers(other.cropped)
            and np.array_equal(self.cropped.intensity, other.cropped.intensity, equal_nan=True)
        )

    def intensity_at(self, points: Array) -> Array:
        """mu at each point; NaN outside the window."""
        image, origin = self.cropped.intensity, self.cropped.origin
        with np.errstate(over="ignore"):
            pixels = np.floor((as_points(points) - origin) / self.pixel_size + 0.5)
        on_image = ((pixels >= 0) & (pixels < image.shape[::-1])).all(axis=1)
        cols, rows = pixels[on_image].astype(int).T
        values = np.full(len(pixels), np.nan)
        values[on_image] = image[rows, cols]
        return values

    def contains(self, points: Array) -> Mask:
        """Whether each point lies in the window."""
        return ~np.isnan(self.intensity_at(points))


def _box_on_page(image: Any) -> tuple[slice, slice] | None:
    """The rows and columns of the window, if `image` is a page with margins around it."""
    is_plain = isinstance(image, np.ndarray) and not np.ma.isMaskedArray(image)
    if not (is_plain and image.ndim == 2 and image.dtype.kind == "f" and image.size > PAGE_PIXELS):
        return None
    rows, cols = (np.flatnonzero(~np.isnan(np.fmax.reduce(image, axis))) for axis in (1, 0))
    if not len(rows):
        return None
    box = slice(rows[0], rows[-1] + 1), slice(cols[0], cols[-1] + 1)
    return box if image[box].size < image.size else None


def _as_intensity(image: Any) -> Array:
    """A read-only copy, so that nothing derived from a model can go stale."""
    try:
        if np.iscomplexobj(image):
            raise TypeError
        intensity: Array = np.ma.filled(
            np.ma.array(image, dtype=float, copy=True, order="C"), np.nan
        )
    except (TypeError, ValueError) as error:
        raise InputError("The intensity must be a 2-D array of real numbers.") from error
    if intensity.ndim != 2:
        raise InputError(f"The intensity must be a 2-D array, not of shape {intensity.shape}.")
    if np.isnan(intensity).all():
        raise InputError("The window is empty: the intensity has no pixel that is not NaN.")
    if np.isinf(intensity).any() or (intensity < 0).any():
        raise InputError(
            "The intensity has negative or infinite values: it must be 0 or more inside the "
            "window, and NaN outside."
        )
    if not (intensity > 0).any():
        raise InputError("The intensity is 0 all over the window: it must be positive somewhere.")
    intensity.flags.writeable = False
    return intensity
