"""All that is asked of R's spatstat, through rpy2. Importing this module does not start R.

Call it on the main thread only, and do not fork afterwards. Data reach R as vectors, never as code.
Each call states every argument that its result depends on.
"""

import contextlib
import functools
import io
import math
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from miseal.base.environment import keeping_variables
from miseal.base.errors import InputError, MisealError, MissingDependencyError, shown
from miseal.base.records import Array, Mask
from miseal.process.strauss.model import Model, as_points, require_number

PACKAGES = ("spatstat.geom", "spatstat.random", "spatstat.explore", "spatstat.model")
INSTALL = (
    "On Debian or Ubuntu: `sudo apt-get install r-base-dev r-cran-spatstat libtirpc-dev`, then "
    "`pip install rpy2` (`rpy2==3.5.17` for R before 4.5). With conda: `conda install -c "
    "conda-forge r-spatstat rpy2`. The collapsed sampler needs none of these."
)
R_DEFAULTS = {"R_VSIZE": "24M", "R_NSIZE": "2000k", "R_ENABLE_JIT": "0"}
"""With these R collects its garbage sooner, which saves some 60 MB at little cost in time."""
DUMMY_POINTS = 4_000
DUMMY_POINTS_PER_POINT = 20
PCF_GRID = 512
EDGE_GRID = 64

_MPLE = """function(x, y, mu, n, weight, h, R) {
    frame <- spatstat.geom::owin(range(x) + c(-R, R), range(y) + c(-R, R))
    part <- function(i) spatstat.geom::ppp(x[i], y[i], window = frame, check = FALSE)
    scheme <- spatstat.geom::quad(part(seq_len(n)), part(-seq_len(n)), weight)
    interaction <- if (h > 0) spatstat.model::StraussHard(R, h) else spatstat.model::Strauss(R)
    fit <- suppressWarnings(spatstat.model::ppm(
        scheme, ~ offset(log(mu)), interaction, covariates = data.frame(mu = mu),
        correction = "none", method = "mpl", use.gam = FALSE, emend = FALSE, forcefit = TRUE))
    exp(unname(coef(fit)))
}"""
_RMH = """function(mu, x, y, size, beta, gamma, h, R, steps, draws, seed) {
    set.seed(seed)
    trend <- spatstat.geom::im(matrix(mu, length(y), byrow = TRUE),
        xrange = range(x) + c(-size, size) / 2, yrange = range(y) + c(-size, size) / 2)
    model <- spatstat.random::rmhmodel(
        cif = "straush", par = list(beta = beta, gamma = gamma, r = R, hc = h),
        w = spatstat.geom::as.owin(trend), trend = trend)
    control <- spatstat.random::rmhcontrol(
        nrep = steps, p = 0.9, q = 0.5, expand = 1, periodic = FALSE, fixall = FALSE)
    lapply(seq_len(draws), function(i) {
        X <- spatstat.random::rmh(model, start = list(n.start = 1), control = control,
                                  verbose = FALSE)
        c(X$x, X$y)
    })
}"""
_PCF = """function(inside, rows, x, y, lambda, counts, r, bw, renormalise, divisor) {
    mask <- matrix(inside > 0, rows, byrow = TRUE)
    W <- spatstat.geom::owin(c(0, ncol(mask)) - 0.5, c(0, rows) - 0.5, mask = mask)
    # pcfinhom works out the window's set covariance and area anew for each pattern, which is
    # nearly all of its time. This copy of it finds them ready, and cut to the shifts that occur.
    shifts <- c(-1, 1) * (max(r) + 3 * bw + 2)
    covariance <- spatstat.geom::setcov(W)[spatstat.geom::owin(shifts, shifts)]
    size <- spatstat.geom::area(W)
    finding <- function(f, ...) {
        environment(f) <- list2env(list(...), parent = environment(f))
        f
    }
    # R 4.4 and spatstat 3.6 smooth on other grids, which moves a curve by up to 0.01.
    unscaled <- get("unnormdensity", environment(spatstat.explore::sewpcf))
    smooth <- finding(spatstat.explore::sewpcf, densityBC = function(x, weights, ...)
        unscaled(x, weights = weights, defaults = list(...)))
    old_grid <- if (getRversion() >= "4.4") list(old.coords = TRUE)
    estimate <- finding(spatstat.explore::pcfinhom,
        area = function(...) size,
        sewpcf = function(d, w, denargs, ...) smooth(d, w, c(denargs, old_grid), ...),
        edge.Trans = function(..., gW, exact, trim)
            spatstat.explore::edge.Trans(..., gW = covariance, exact = FALSE, trim = 100))
    # Defaults change between versions. One that lacks an argument behaves as it is set here.
    stated <- list(kernel = "epanechnikov", correction = "translate", normpower = 1,
                   zerocor = "none", adaptive = FALSE, adjust = 1, adjust.bw = 1)
    stated <- c(stated[names(stated) %in% names(formals(estimate))],
                list(r = r, bw = bw, renormalise = renormalise, divisor = divisor))
    before <- cumsum(counts) - counts
    vapply(seq_along(counts), function(j) {
        i <- before[j] + seq_len(counts[j])
        if (length(i) < 2) return(r * NaN)
        X <- spatstat.geom::ppp(x[i], y[i], window = W, check = FALSE)
        if (spatstat.geom::minnndist(X) > max(r) + 3 * bw) return(r * 0)
        close <- spatstat.geom::closepairs(X, max(r) + 3 * bw)
        data <- list(quote(X), quote(lambda[i]), close = quote(close))
        suppressWarnings(do.call(estimate, c(data, stated)))$trans
    }, r)
}"""

_DENSITY = """function(inside, rows, x, y, sigma, grid) {
    mask <- matrix(inside > 0, rows, byrow = TRUE)
    W <- spatstat.geom::owin(c(0, ncol(mask)) - 0.5, c(0, rows) - 0.5, mask = mask)
    X <- spatstat.geom::ppp(x, y, window = spatstat.geom::as.mask(W, dimyx = grid), check = FALSE)
    as.numeric(suppressWarnings(spatstat.explore::density.ppp(
        X, sigma = sigma, kernel = "gaussian", adjust = 1, weights = NULL, at = "points",
        leaveoneout = TRUE, edge = TRUE, diggle = FALSE, positive = TRUE)))
}"""


@functools.cache
def _r() -> Any:
    """rpy2's low-level interface, with R started; the high-level one is slow to import."""
    for name, value in R_DEFAULTS.items():
        os.environ.setdefault(name, value)
    try:
        _import_first_rpy2()
        # rpy2 adds R's folders, and a Python started later would load the system's libpython.
        # This process loses nothing: its loader read the variable once, at the start.
        with keeping_variables("LD_LIBRARY_PATH"):
            with contextlib.redirect_stdout(io.StringIO()):
                from rpy2 import rinterface
            rinterface.initr()
    except Exception as error:  # rpy2 fails in many ways when R is absent or does not match it
        cause = " ".join(str(error).split())
        raise MissingDependencyError(
            f"This needs R with spatstat and rpy2, and R did not start ({cause}). {INSTALL}"
        ) from error
    for package in PACKAGES:
        if not rinterface.baseenv["system.file"](package=package)[0]:
            raise MissingDependencyError(f"R lacks the package {package}. {INSTALL}")
    return rinterface


def _import_first_rpy2() -> None:
    """Under `--sdm conda` the caller's packages follow the job's on the path.

    rpy2 3.6 is a namespace package, over which an older rpy2 would win even from there.
    """
    whole = sys.path
    sys.path = [entry for entry in whole if Path(entry, "rpy2").is_dir()][:1] or whole
    try:
        import_module("rpy2")
    finally:
        sys.path = whole


def require_spatstat() -> None:
    """Start R, or raise MissingDependencyError with what to install."""
    _r()


def versions() -> dict[str, str]:
    """The versions of R, rpy2 and spatstat's parts."""
    found = {"R": _r().evalr("as.character(getRversion())")[0], "rpy2": version("rpy2")}
    package_version = _function("function(name) as.character(utils::packageVersion(name))")
    return found | {package: package_version(package)[0] for package in PACKAGES}


@functools.cache
def _function(source: str) -> Any:
    return _r().evalr(source)


def _call(source: str, *arguments: Any) -> Any:
    r = _r()
    vectors = [
        value
        if isinstance(value, str | bool)
        else r.FloatSexpVector.from_memoryview(np.array(value, float).ravel().data)
        for value in arguments
    ]
    try:
        return _function(source)(*vectors)
    except r.embedded.RRuntimeError as error:
        raise MisealError(f"spatstat failed: {' '.join(str(error).split())}") from error


def mple(points: Array, model: Model) -> tuple[float, float]:
    """The maximum pseudo-likelihood estimate of (beta, gamma) by `ppm`, just as it comes.

    gamma may be near 0 or above 1; what cannot be estimated is NaN. There is no edge correction,
    because the model has no points outside the window for those inside to interact with.
    """
    points = as_points(points)
    mu = model.intensity_at(points)
    if not (mu > 0).all():
        raise InputError("The MPLE needs every point in the window, where the intensity is not 0.")
    if not len(points):
        return math.nan, math.nan
    dummies, cell = _dummy_points(model, max(DUMMY_POINTS, DUMMY_POINTS_PER_POINT * len(points)))
    # The dummy points carry the integral; Berman and Turner's device needs some weight on data.
    weight = np.repeat([cell / 100, cell], [len(points), len(dummies)])
    trend = np.concatenate([mu, model.intensity_at(dummies)])
    x, y = np.concatenate([points, dummies]).T
    radii = model.hard_core, model.interaction_distance
    beta, gamma = np.array(_call(_MPLE, x, y, trend, len(points), weight, *radii)).tolist()
    return beta, gamma


def _dummy_points(model: Model, count: int) -> tuple[Array, float]:
    """About `count` points, evenly over where mu is positive, and the area each stands for."""
    model = model.cropped
    rows, cols = np.nonzero(model.intensity > 0)
    index = np.arange(count) + 0.5
    pixels = (index * len(rows) / count).astype(int)
    # Irrational steps spread the points that share a pixel of a coarse image.
    within = (index[:, None] * [0.7548776662466927, 0.5698402909980532]) % 1 - 0.5
    points = np.column_stack([cols[pixels], rows[pixels]]) + within
    return points * model.pixel_size + model.origin, len(rows) * model.pixel_size**2 / count


def rmh(
    model: Model,
    beta: float,
    gamma: float,
    rng: np.random.Generator,
    draws: int = 1,
    steps: int = 100_000,
) -> list[Array]:
    """Strauss patterns by spatstat's `rmh`, one call each: the yardstick for `simulate_strauss`."""
    model = model.cropped
    rows, cols = model.intensity.shape
    x = model.origin[0] + model.pixel_size * np.arange(cols)
    y = model.origin[1] + model.pixel_size * np.arange(rows)
    image = model.intensity, x, y, model.pixel_size
    process = beta, gamma, model.hard_core, model.interaction_distance
    patterns = _call(_RMH, *image, *process, steps, draws, rng.integers(2**31 - 1))
    return [np.array(pattern, float).reshape(2, -1).T for pattern in patterns]


def kernel_intensity(points: Array, window: Mask, sigma: float) -> Array:
    """At each point, the others' edge-corrected Gaussian kernel estimate: `pcfinhom`'s default."""
    return np.array(_call(_DENSITY, window, len(window), *as_points(points).T, sigma, EDGE_GRID))


def trimmed(window: Mask) -> tuple[Mask, Array]:
    """The window in a tight frame on which R's FFT is quick, and that frame's first x and y."""
    from scipy.fft import next_fast_len

    rows, columns = (np.flatnonzero(window.any(axis)) for axis in (1, 0))
    tight = window[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    padding = [(1, next_fast_len(side + 2, real=True) - side - 1) for side in tight.shape]
    return np.pad(tight, padding), np.array([columns[0] - 1, rows[0] - 1])


def pair_correlation(
    patterns: Sequence[Array],
    window: Mask,
    intensity: Array,
    radii: Array,
    bandwidth: float,
    *,
    renormalise: bool = False,
    divisor: str = "r",
) -> Array:
    """`pcfinhom` with translation correction, as an array (pattern, radius). Lengths are pixels.

    `intensity` is the image to adjust by, positive at every point. `bandwidth` is the standard
    deviation of the Epanechnikov kernel. `renormalise` rescales the intensity to each pattern, so
    that its reciprocals at the points add up to the window's area. `divisor` is spatstat's: "d"
    has less bias near 0. A pattern of fewer than two points gives NaN, as does radius 0 with "r".
    """
    window, radii = np.asarray(window, bool), np.asarray(radii, float)
    require_number("bandwidth", bandwidth)
    if window.shape != np.shape(intensity):
        raise InputError("The window and the intensity must have the same shape.")
    if radii.ndim != 1 or not (np.isfinite(radii) & (radii >= 0)).all() or not radii.any():
        raise InputError("radii must be a list of finite distances, 0 or more, and not all 0.")
    if divisor not in ("r", "d"):
        raise InputError(f"divisor must be 'r' or 'd', not {shown(divisor)}.")
    patterns = [as_points(pattern) for pattern in patterns]
    points = np.concatenate([np.empty((0, 2)), *patterns])
    at_points = Model(np.where(window, intensity, np.nan), 0, 1).intensity_at(points)
    if not (at_points > 0).all():
        raise InputError(
            "The pair correlation needs every point in the window, where the intensity is "
            "positive: leave the others out, or adjust by an intensity without zeros."
        )
    if not len(points):
        return np.full((len(patterns), len(radii)), np.nan)
    return pcfinhom(patterns, window, at_points, radii, bandwidth, renormalise, divisor)


def pcfinhom(
    patterns: Sequence[Array],
    window: Mask,
    at_points: Array,
    radii: Array,
    bandwidth: float,
    renormalise: bool,
    divisor: str,
) -> Array:
    """`pair_correlation` unchecked, given the intensity at the patterns' points, end to end."""
    points = np.concatenate(patterns)
    # spatstat insists on even steps from 0.
    grid = np.linspace(0, radii.max(), PCF_GRID)
    data = window, len(window), *points.T, at_points, [len(pattern) for pattern in patterns]
    curves = np.array(_call(_PCF, *data, grid, bandwidth, bool(renormalise), divisor).memoryview())
    curves = curves.ravel(order="F").reshape(len(patterns), PCF_GRID)
    curves[np.isinf(curves)] = np.nan
    return np.array([np.interp(radii, grid, curve) for curve in curves])
