"""The paper's claims in words, the numbers that bear on each, and a verdict in words."""

from typing import NamedTuple

import pandas as pd

from miseal.studies.paper.comparison import AGREES, DIFFERS, LIKE, UNLIKE, UNTOLD


class Claim(NamedTuple):
    section: int
    words: str
    figure: str
    """The name of the figure or table under which it stands."""
    quantities: tuple[str, ...]
    """Rows of the comparison."""
    remark: str
    """How to read the numbers. It must hold whatever they are."""


CLAIMS = (
    Claim(
        3,
        "Minutiae rise one for one with the number that the ridge flow makes necessary",
        "fig04_regression",
        ("regression_slope",),
        "The necessary number m(A) is estimated from ridges that the minutiae themselves bend, so "
        "a slope near 1 can arise where no minutia is necessary.",
    ),
    Claim(
        3,
        "There are random minutiae besides, about 2 in 7",
        "fig04_regression",
        ("intercept_is_positive", "regression_intercept", "random_share"),
        "The share is the regression's intercept over the mean count. On the control, the true "
        "share is 1.",
    ),
    Claim(
        4,
        "Minutiae repel each other: strongly within a ridge spacing, moderately further out",
        "fig05_pair_correlation",
        ("strong_inhibition_range", "moderate_inhibition_range", "share_of_pairs_within_r"),
        "The pair correlation is below 1 where pairs are rarer than by chance. The numbers are "
        "read off panel (a). The curve in panel (b) can look like the paper's curve even for "
        "points that are scattered uniformly, and so do not repel each other at all.",
    ),
    Claim(
        6,
        "On simulated minutiae, the paper's sampler (MiSeal) overestimates beta in 11 of 20 "
        "patterns, and gamma in 12",
        "fig07_joint_posterior",
        (
            "beta_overestimated",
            "gamma_overestimated",
            "beta_covered",
            "gamma_covered",
            "lambda_covered",
        ),
        "One pattern is simulated for each print. Twenty patterns leave a wide margin, so agreeing "
        "with the paper does not rule out a bias. Without a bias, half of the estimates would be "
        "too high, and 90% of the intervals would hold the true value.",
    ),
    Claim(
        6,
        "The fitted model reproduces the prints' pair correlation",
        "fig08_posterior_means",
        ("fitted_curve_mostly_within_band", "beta", "gamma"),
        "The claim counts as reproduced if the fitted models' curve lies within the data's "
        "confidence band (Figure 5a) at over half of the distances up to the interaction distance "
        "R, and does so at more distances than the curve of a model without repulsion.",
    ),
    Claim(
        6,
        "The labels of two close minutiae always depend on each other",
        "table1",
        ("fisher_rejection_share", "matthews_correlation", "kl_divergence_bits"),
        "Close means within R; dependence is judged by Fisher's test at 1%. The last two numbers "
        "are medians over our pairs.",
    ),
    Claim(
        7,
        "Random minutiae are characteristic: without them, twins' prints match better",
        "fig10_score_differences",
        (
            "twin_effect_is_positive",
            "twin_gain_beyond_shuffled",
            "twin_relative_gain",
            "twin_share_positive",
        ),
        "The gain is the relative rise in the matching score when the random minutiae are deleted "
        "instead of as many arbitrary ones. Its mean is biased upwards, so the verdict rests on "
        "how far it exceeds the gain of the control, which is the same pair with shuffled labels.",
    ),
)
BESIDE = {
    LIKE: "The control gives the same",
    UNLIKE: "The control differs",
    UNTOLD: "The intervals are too wide to compare with the control",
}


def rows_of(claim: Claim, comparison: pd.DataFrame) -> pd.DataFrame:
    """The claim's rows, in its order."""
    rows = comparison.set_index("quantity")
    return rows.loc[[name for name in claim.quantities if name in rows.index]]


def claim_verdict(rows: pd.DataFrame) -> tuple[str, str]:
    """The verdict in a word or two, and a sentence on the control, from a claim's rows."""
    agree, differ = (int(rows["verdict"].eq(word).sum()) for word in (AGREES, DIFFERS))
    if agree and differ:
        word = "Partly reproduced"
    else:
        word = "Reproduced" if agree else "Not reproduced" if differ else "Not tested here"
    agreeing = rows.loc[rows["verdict"] == AGREES, "beside_control"]
    if word == "Reproduced" and agreeing.isin((LIKE, UNTOLD)).all():
        word += ", also by the control" if agreeing.eq(LIKE).all() else ", control not ruled out"
    counts = rows["beside_control"].value_counts().reindex(list(BESIDE)).dropna().astype(int)
    of = " for {} of " + f"{counts.sum()} numbers" if len(counts) > 1 else ""
    return word, " ".join(f"{BESIDE[side]}{of.format(count)}." for side, count in counts.items())
