"""Does the model fit? Envelope tests of the pair correlation, for a print and for a cohort.

Simulating from fitted parameters makes a test conservative, since they lean towards the data. So
all of a print's simulations use one posterior draw of theta. If the model and its
priors are right, that draw and the data have the joint law of the true theta and the data; data
and simulations are then exchangeable, and the test's level is exact.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array, Mask
from miseal.base.seeds import stream
from miseal.process.posterior import Posterior, Separation
from miseal.process.strauss.model import Model, Parameters
from miseal.process.strauss.simulation import replicates
from miseal.studies.intervals import Estimate, ratio_estimate, share_estimate
from miseal.studies.model.envelope import ALPHA, Envelope, envelope_test
from miseal.studies.model.pair_correlation import DISTANCES, Curves, PairCorrelation

SUMMARY_COLUMNS = ["quantity", "value", "lower", "upper", "units", "note"]


def tested_summary(model: Model, scale: float) -> PairCorrelation:
    """The pair correlation, not adjusted for mu.

    The simulations carry the trend, so no adjustment is needed, and the large weights that it
    gives to points where mu is small would cost most of the test's power.
    """
    return PairCorrelation(np.where(model.window, 1.0, np.nan), scale)


def posterior_draw(posterior: Posterior, rng: np.random.Generator) -> Parameters:
    """One joint draw of theta."""
    index = rng.integers(posterior.beta.size)
    theta = posterior.beta, posterior.gamma, posterior.lambda_
    return Parameters(*(float(draws.flat[index]) for draws in theta))


def fit_curves(
    points: Array,
    model: Model,
    theta: Parameters,
    estimate: PairCorrelation,
    draws: int,
    rng: np.random.Generator,
) -> Curves:
    """The curve of `points`, followed by those of `draws` simulations at `theta`."""
    return estimate([points, *replicates(model, theta, rng, draws)])


def cohort_test(fingers: Iterable[Curves]) -> Envelope:
    """Pool the observed curves, and likewise each finger's j-th simulation, and test those.

    The fingers must be independent: impressions of one finger agree, and their simulations do not.
    """
    total, pairs = np.zeros((1, len(DISTANCES))), np.zeros((1, 1))
    for curves in fingers:
        total, pairs = total + curves.g * curves.pairs[:, None], pairs + curves.pairs[:, None]
    return envelope_test(total / np.maximum(pairs, 1))


def outcome(test: Envelope) -> dict[str, float | str]:
    """A test's p-value, and the distances at which the curve is above and below the envelope."""
    above, below = test.observed > test.upper, test.observed < test.lower
    return {"p": test.p, "above_at": _stretches(above), "below_at": _stretches(below)}


def _stretches(where: Mask) -> str:
    ends = np.flatnonzero(np.diff(where, prepend=False, append=False)).reshape(-1, 2)
    spans = [f"{DISTANCES[start]:g} to {DISTANCES[stop - 1]:g}" for start, stop in ends]
    return f"{', '.join(spans)} px" if spans else "no distance"


def envelope_table(test: Envelope) -> pd.DataFrame:
    """A row a distance."""
    return pd.DataFrame({"r": DISTANCES, **test._asdict()})


def fit_summary(tests: pd.DataFrame, cohort: Envelope, draws: int) -> pd.DataFrame:
    """Headline rows from the prints' `outcome`s, with `finger` and whether each is `pooled`."""
    rejected, found = tests["p"] <= ALPHA, outcome(cohort)
    totals = rejected.groupby(tests["finger"]).agg(["sum", "size"])
    fingers, quantity = len(totals), f"share of prints rejected at {ALPHA:.0%}"
    where = (
        f"The least possible is {1 / (draws + 1):.3g}. The curve is above the envelope at "
        f"{found['above_at']}, and below it at {found['below_at']}."
    )
    first = share_estimate(int(rejected[tests["pooled"]].sum()), fingers)
    rows = [
        ("p-value of the cohort test", *Estimate(cohort.p), fingers, where),
        (f"{quantity}, one a finger", *first, fingers, ""),
    ]
    if len(tests) > fingers:
        share = ratio_estimate(totals["sum"], totals["size"])
        # Fingers that all agree have no spread to take an interval from.
        share = Estimate(share.value) if share.lower == share.upper else share
        share = Estimate(*np.clip(share, 0, 1))
        rows.append((f"{quantity}, all impressions", *share, len(tests), ""))
    return pd.DataFrame(rows, columns=SUMMARY_COLUMNS)


def print_curves(
    analysed: AnalysedPrint, separation: Separation, key: str, draws: int, seed: int
) -> Curves:
    model = Model(analysed.fields.intensity, **separation.summary["radii"])
    points = analysed.minutiae[["x", "y"]].to_numpy(dtype=float)[separation.posterior.used]
    rng, estimate = stream(seed, "envelope", key), tested_summary(model, analysed.fields.scale)
    theta = posterior_draw(separation.posterior, rng)
    return fit_curves(points, model, theta, estimate, draws, rng)
