"""Whether a prior, and not the pattern, gives the number of random points."""

import math

import numpy as np

from miseal.base.records import Array
from miseal.process.posterior import Posterior
from miseal.process.strauss.model import Model, Priors

TAIL = 0.01
"""An answer this far out in the prior's tail is held back by it."""
LEAST_SHARE = 0.02
TREND_RANGE = (0.1, 20.0)
"""Of the trend's expected points to the pattern's. Inhibition makes the second ratio the larger."""
FEWEST_POINTS = 5
UNMOVED, UNNARROWED = 0.5, 0.8
"""The data have said nothing if they move the mean by less, and leave more of the spread, than
these shares of the prior's standard deviation."""
BY_THE_PRIOR = "The prior, not the data, gives this answer"


def prior_warnings(posterior: Posterior, model: Model, priors: Priors) -> list[str]:
    if (count := int(posterior.used.sum())) < FEWEST_POINTS:
        return []
    warnings = _of_trend(count, model, priors), _of_lambda(posterior.n_random, count, model, priors)
    return [warning for warning in warnings if warning]


def _of_trend(count: int, model: Model, priors: Priors) -> str:
    expected = model.mass * priors.beta_shape / priors.beta_rate
    if TREND_RANGE[0] < expected / count < TREND_RANGE[1]:
        return ""
    return (
        f"{BY_THE_PRIOR}: the trend expects {expected:.3g} necessary points, and there are "
        f"{count} in all. Give the trend in points per unit area."
    )


def _of_lambda(draws: Array, count: int, model: Model, priors: Priors) -> str:
    from scipy.special import betainc

    expected, shape, mean = priors.lambda_0 * model.area, priors.lambda_shape, draws.mean()
    claim = f"lambda_0 = {priors.lambda_0:.3g} expects {expected:.3g} random points of the {count}"
    cure = (
        "Set lambda_0 (--lambda-0) to the density of random points that you expect. For example, "
        f"{count / 4 / model.area:.2g} expects a quarter of the points to be random."
    )
    if not min(1, LEAST_SHARE * count) < expected < count:
        return f"{BY_THE_PRIOR}: {claim}. {cure}"
    # Under the prior, the number of random points is negative binomial.
    fewer, at_most = betainc(shape, round(mean) + np.array([1e-300, 1]), shape / (shape + expected))
    spread = math.sqrt(expected + expected**2 / shape)
    # That prior tips every point towards necessary, or past a half towards random.
    if priors.label_prior == "paper" and (at_most < TAIL or expected > count / 2):
        return (
            f"This answer may be due to the paper's label prior, and not to the data: {claim}. Set "
            "label_prior (--label-prior) to none."
        )
    if min(at_most, 1 - fewer) < TAIL:
        verb, further = ("Lower", "less") if at_most < TAIL else ("Raise", "more")
        return (
            f"The prior holds this answer back: {claim}, which the data contradict. {verb} "
            f"lambda_0 (--lambda-0) to {max(mean, 0.5) / model.area:.2g}, which is the density of "
            f"random points in this answer, or to {further}."
        )
    if abs(mean - expected) < UNMOVED * spread and draws.std() > UNNARROWED * spread:
        return f"{BY_THE_PRIOR}: {claim}, and the data hardly change that. Try other values."
    return ""
