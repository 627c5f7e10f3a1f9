"""Why is the pair correlation, adjusted by mu, above 1 where the paper has moderate inhibition?

    pip install nbis-py
    python benchmarks/pair_correlation_gap.py nist-minex [--mirror FOLDER]

Each row is the mean from 15 to 35 pixels, pooled as in Figure 5, with one thing changed. It is
split into what pairs that point the same way, and opposite ways, add to it. The rows were not used
to choose a setting. They are also written to results/COHORT/tables/pair_correlation_gap.csv.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from gap_setup import first_impressions, nbis_minutiae, options_parser, save
from scipy.spatial.distance import pdist

from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint, Array
from miseal.process.strauss.model import Model, Priors
from miseal.studies.model.pair_correlation import DISTANCES, PairCorrelation
from miseal.studies.paper.curve_summary import MODERATE_RANGE, range_mean


def opposite_share(minutiae: Array, weights: Array, scale: float) -> float:
    """Of the weight that the estimator gives to pairs in the range; 0 without any."""
    first, second = np.triu_indices(len(minutiae), 1)
    distances = pdist(minutiae[:, :2]) / scale
    near = (distances >= MODERATE_RANGE[0]) & (distances <= MODERATE_RANGE[1])
    first, second = first[near], second[near]
    weight = weights[first] * weights[second] / distances[near]
    opposite = np.cos(minutiae[first, 2] - minutiae[second, 2]) < 0
    return float(weight[opposite].sum() / weight.sum()) if near.any() else 0.0


def curve(one: AnalysedPrint, minutiae: Array, adjusted: bool) -> pd.DataFrame:
    """From rows of x, y and, if known, the angle."""
    scale = one.fields.scale
    trend = Model(adjusted * one.fields.intensity + Priors.lambda_0 / scale**2, 0, 1)
    minutiae = minutiae[trend.contains(minutiae[:, :2])]
    found = PairCorrelation(trend.intensity, scale)([minutiae[:, :2]])
    weights = 1 / trend.intensity_at(minutiae[:, :2])
    share = opposite_share(minutiae, weights, scale) if minutiae.shape[1] > 2 else np.nan
    columns = {"g": found.mean(), "pairs": found.pairs[0], "opposite": share, "finger": one.name}
    return pd.DataFrame({"r": DISTANCES, **columns})


def row(
    case: str, prints: list[AnalysedPrint], minutiae: list[Array], adjusted: bool
) -> dict[str, object]:
    curves = pd.concat(curve(*one, adjusted) for one in zip(prints, minutiae, strict=True))
    whole = range_mean(curves)
    opposite = range_mean(curves.assign(g=curves["g"] * curves["opposite"])).value
    return {"case": case, **whole._asdict(), "same": whole.value - opposite, "opposite": opposite}


if __name__ == "__main__":
    options = options_parser(__doc__).parse_args()
    prints = first_impressions(options.cohort, options.mirror)
    ours = [one.minutiae[["x", "y", "angle"]].to_numpy(dtype=float) for one in prints]
    rows = [row("adjusted by mu", prints, ours, True), row("not adjusted", prints, ours, False)]
    if (theirs := nbis_minutiae(prints)) is not None:
        rows.append(row("NBIS's minutiae, adjusted by mu", prints, theirs, True))
    basis = describe(prints, Path(options.cohort).stem)
    save([{**one, "basis": basis} for one in rows], "pair_correlation_gap", options)
