"""Are random minutiae characteristic? The deletion test of the paper's section 7."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask
from miseal.matching.mcc.cylinders import build_cylinders, checked_minutiae
from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS, CylinderParameters
from miseal.matching.mcc.scores import match_score

PAPER_DRAWS = 1000
TIE = 1e-9
"""Scores closer than this differ by rounding alone."""


def deletion_scores(
    minutiae_a: ArrayLike,
    labels_a: ArrayLike,
    minutiae_b: ArrayLike,
    labels_b: ArrayLike,
    rng: np.random.Generator,
    draws: int = PAPER_DRAWS,
    parameters: CylinderParameters | str = DEFAULT_PARAMETERS,
    method: str = DEFAULT_METHOD,
    shuffled: bool = False,
) -> pd.DataFrame:
    """Two prints' scores without their random minutiae, and without as many arbitrary ones.

    Minutiae are rows `(x, y, angle)` at 500 dpi. Labels are joint posterior draws
    `[draw, minutia]`, **true for necessary** as the paper's W. Each row of the result takes one
    stored draw a print, independently and with replacement: `random_a` and `random_b` count the
    minutiae deleted, `score_necessary` is S(n) and `score_random` is S(r). `shuffled` adds
    `score_shuffled`, S(n) under meaningless labels: a second arbitrary deletion.
    """
    if draws < 1:
        raise InputError(f"The deletion test needs at least 1 draw, not {draws}.")
    a, b = checked_minutiae(minutiae_a), checked_minutiae(minutiae_b)
    necessary_a = rng.choice(_checked_labels(labels_a, len(a)), draws)
    necessary_b = rng.choice(_checked_labels(labels_b, len(b)), draws)

    def scores(kept_a: Mask, kept_b: Mask) -> list[float]:
        return [
            match_score(
                build_cylinders(a[in_a], parameters), build_cylinders(b[in_b], parameters), method
            )
            for in_a, in_b in zip(kept_a, kept_b, strict=True)
        ]

    def arbitrary() -> list[float]:
        """Shuffling a draw's labels deletes as many minutiae, chosen uniformly."""
        return scores(rng.permuted(necessary_a, axis=1), rng.permuted(necessary_b, axis=1))

    return pd.DataFrame(
        {
            "draw": np.arange(draws),
            "random_a": (~necessary_a).sum(axis=1),
            "random_b": (~necessary_b).sum(axis=1),
            "score_necessary": scores(necessary_a, necessary_b),
            "score_random": arbitrary(),
            **({"score_shuffled": arbitrary()} if shuffled else {}),
        }
    )


def relative_gains(table: pd.DataFrame) -> Array:
    """`(S(n) - S(r)) / S(r)`, as in the paper's Figure 10, for the draws in which S(r) is not 0."""
    arbitrary = table["score_random"].to_numpy(float)
    return _differences(table)[arbitrary > 0] / arbitrary[arbitrary > 0]


def summarise_scores(table: pd.DataFrame) -> dict[str, float]:
    """The paper's two statistics of `deletion_scores`, and what is needed to judge them.

    A tie counts as not positive in `share_positive`, and as half in `share_positive_ties_split`,
    which is 1/2 when labels do not matter. Draws with S(r) = 0 have no relative gain and are left
    out of that mean alone. A ratio of noisy scores exceeds 1 on average even when labels do not
    matter, so the mean relative gain leans upwards; `mean_difference`, of S(n) - S(r) on the
    scores' own scale, does not, and nor does `ratio_of_means`, which is mean S(n) / mean S(r) - 1.
    Those named `shuffled_` are the same under meaningless labels, and `gain_beyond_shuffled` is the
    difference of the two relative gains. Each `_se` is the Monte Carlo error for these two prints
    and their stored draws. What too few draws leave undefined is NaN.
    """
    differences = _differences(table)
    summary: dict[str, float] = {"draws": len(table)}
    for name, values in (
        ("share_positive", differences > 0),
        ("share_positive_ties_split", (1 + np.sign(differences)) / 2),
        ("mean_relative_gain", relative_gains(table)),
        ("mean_difference", differences),
        ("mean_absolute_difference", abs(differences)),
        ("mean_score_necessary", table["score_necessary"].to_numpy(float)),
        ("mean_score_random", table["score_random"].to_numpy(float)),
    ):
        count = len(values)
        summary[name] = float(values.mean()) if count else math.nan
        summary[f"{name}_se"] = float(values.std(ddof=1)) / count**0.5 if count > 1 else math.nan
    summary |= _ratio_of_means("ratio_of_means", table)
    if "score_shuffled" in table:
        meaningless = table.assign(score_necessary=table["score_shuffled"])
        gains = pd.Series(relative_gains(meaningless))
        summary |= {
            "shuffled_relative_gain": gains.mean(),
            "shuffled_relative_gain_se": gains.sem(),
        }
        summary |= _ratio_of_means("shuffled_ratio_of_means", meaningless)
        beyond = relative_gains(table) - gains
        summary |= {"gain_beyond_shuffled": beyond.mean(), "gain_beyond_shuffled_se": beyond.sem()}
    return summary | {
        "ties": int((differences == 0).sum()),
        "zero_scores_necessary": int((table["score_necessary"] == 0).sum()),
        "zero_scores_random": int((table["score_random"] == 0).sum()),
    }


def _ratio_of_means(name: str, table: pd.DataFrame) -> dict[str, float]:
    """With its standard error by the delta method."""
    differences, scale = _differences(table), table["score_random"].mean() or math.nan
    ratio = differences.mean() / scale if len(table) else math.nan
    return {name: ratio, f"{name}_se": (differences - ratio * table["score_random"]).sem() / scale}


def _differences(table: pd.DataFrame) -> Array:
    differences = (table["score_necessary"] - table["score_random"]).to_numpy(float)
    return np.where(abs(differences) < TIE, 0.0, differences)


def _checked_labels(labels: ArrayLike, count: int) -> Mask:
    values = np.asarray(labels)
    if values.ndim != 2 or values.shape[1] != count or not len(values):
        raise InputError(
            f"Labels of shape {values.shape} do not fit {count} minutiae: give one row a "
            "posterior draw and one column a minutia."
        )
    if not np.isin(values, (0, 1)).all():
        raise InputError("Labels must be true or false: give joint draws, not probabilities.")
    return values.astype(bool)
