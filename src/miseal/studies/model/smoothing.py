"""How the regression and the posterior share of random minutiae depend on the smoothing of mu."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array, Fields
from miseal.base.seeds import stream
from miseal.pipeline.paper.print_model import Radii, print_model, print_priors
from miseal.prints.fields.intensity import with_intensity
from miseal.prints.settings import IntensitySettings
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.model import LABEL_PRIORS, Priors
from miseal.process.strauss.table import build_table
from miseal.studies.intervals import ratio_estimate
from miseal.studies.model.configured import Settings
from miseal.studies.paper.regression import PATCH_AREA, print_patches, regress
from miseal.studies.tables import Tables

GAUSSIAN_WIDTHS = (8.0, 12.0, 17.0, 25.0, 35.0, 50.0)
KERNELS = (IntensitySettings(), *(IntensitySettings("gaussian", w) for w in GAUSSIAN_WIDTHS))
SWEEP = {
    f"{estimator} {kernel.kernel} {kernel.smoothing:g}": replace(kernel, estimator=estimator)
    for estimator in ("local", "leave_out")
    for kernel in KERNELS
}
TABLE_EFFORT = 0.1
CONTROL = CollapsedControl(iterations=1_000, burn_in=200, chains=1)
REGRESSION_TERMS = {"intercept": "intercept", "slope": "slope", "random_share": "regression_share"}


def sweep_print(
    analysed: AnalysedPrint,
    radii: Radii,
    priors: Priors,
    sampled: bool,
    rng: np.random.Generator,
    patch_area: float = PATCH_AREA,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A print's patches, with a column of m(A) for each setting, and its random minutiae.

    The second table has a row for each setting and label prior, or none unless `sampled`.
    """
    points = analysed.minutiae[["x", "y"]].to_numpy(dtype=float)
    necessary, rows = {}, []
    for setting, intensity in SWEEP.items():
        fields = with_intensity(analysed.fields, intensity)
        patches = print_patches(fields, analysed.minutiae, patch_area)
        necessary[setting] = patches["necessary"]
        if sampled:
            rows += [(setting, *row) for row in _count_random(points, fields, radii, priors, rng)]
    counts = pd.DataFrame(rows, columns=["setting", "label_prior", "minutiae", "n_random"])
    return patches[["area", "count"]].assign(**necessary), counts


def _count_random(
    points: Array, fields: Fields, radii: Radii, priors: Priors, rng: np.random.Generator
) -> list[tuple[str, int, float]]:
    model, priors = print_model(fields, radii), print_priors(fields, priors)
    table = build_table(model, priors, rng, int(model.contains(points).sum()), TABLE_EFFORT)
    rows = []
    for label_prior in LABEL_PRIORS:
        chosen = replace(priors, label_prior=label_prior)
        posterior = sample_collapsed(points, model, chosen, rng, CONTROL, table=table)
        rows.append((label_prior, int(posterior.used.sum()), np.nansum(1 - posterior.p_necessary)))
    return rows


def pool_sweep(patches: pd.DataFrame, counts: pd.DataFrame) -> pd.DataFrame:
    """Each setting's quantities with 95% intervals over the tables' column `finger`."""
    rows = []
    for setting, intensity in SWEEP.items():
        own = patches[["area", "count", "finger"]].assign(necessary=patches[setting])
        fit = regress(own, cluster="finger").set_index("term")
        found = {
            quantity: tuple(
                fit.loc[term, ["value", "lower_clustered", "upper_clustered", "clusters"]]
            )
            for term, quantity in REGRESSION_TERMS.items()
        }
        for label_prior in LABEL_PRIORS:
            chosen = counts[(counts["setting"] == setting) & (counts["label_prior"] == label_prior)]
            totals = chosen.groupby("finger")[["n_random", "minutiae"]].sum()
            share = np.clip(ratio_estimate(totals["n_random"], totals["minutiae"]), 0, 1)
            found[f"posterior_share_{label_prior}"] = (*share, len(totals))
        rows += [
            {**asdict(intensity), "quantity": quantity}
            | {"value": value, "lower": lower, "upper": upper, "fingers": int(fingers)}
            for quantity, (value, lower, upper, fingers) in found.items()
        ]
    return pd.DataFrame(rows)


def print_tables(
    analysed: AnalysedPrint,
    key: str,
    radii: Settings,
    priors: Settings,
    sampled: bool,
    seed: int,
    patch_area: float = PATCH_AREA,
) -> Tables:
    rng = stream(seed, "smoothing", key)
    patches, counts = sweep_print(
        analysed, Radii(**radii), Priors(**priors), sampled, rng, patch_area
    )
    return {"patches": patches, "counts": counts}
