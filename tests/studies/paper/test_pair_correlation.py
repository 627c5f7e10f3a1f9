import numpy as np
import pandas as pd
import pytest

from miseal.process.strauss.model import Model, Parameters
from miseal.process.strauss.simulation import replicates
from miseal.studies.paper.pair_correlation import (
    compiled_curves,
    correlation_curve,
    observed_curves,
)
from miseal.studies.pooling import first_distance_above, fits_band, pool_curves, share_within_band

LAMBDA_0 = 1e-4


def trend_with_zeros_and_a_hole():
    y, x = np.mgrid[:260, :220]
    mu = 2e-3 * np.maximum(np.sin(x / 30) * np.cos(y / 45) + 0.3, 0)
    return np.where(np.hypot(x - 90, y - 150) < 25, np.nan, mu)


@pytest.mark.usefixtures("needs_r")
def test_an_inhomogeneous_poisson_process_gives_one():
    model, rng = Model(trend_with_zeros_and_a_hole(), 8, 24), np.random.default_rng(3)
    rates = np.nan_to_num(model.intensity + LAMBDA_0)

    def pattern():
        pixels = np.repeat(np.arange(rates.size), rng.poisson(rates).ravel())
        rows, columns = np.unravel_index(pixels, rates.shape)
        return np.column_stack([columns, rows]) + rng.uniform(-0.5, 0.5, (len(pixels), 2))

    curves = [
        correlation_curve([pattern() for _ in range(25)], model, LAMBDA_0, 1.0) for _ in range(30)
    ]
    # The kernel loses mass below zero at the shortest distances.
    means = np.array([curve["g"][5:75].to_numpy().reshape(7, 10).mean(axis=1) for curve in curves])
    errors = means.std(axis=0, ddof=1) / np.sqrt(len(means))
    assert errors.max() < 0.04
    np.testing.assert_array_less(abs(means.mean(axis=0) - 1), 4 * errors + 0.02)


def test_a_print_without_a_pair_has_no_curve_and_no_weight():
    model = Model(trend_with_zeros_and_a_hole(), 8, 24)
    curve = correlation_curve([np.array([[30.0, 30.0]])], model, LAMBDA_0, 1.0)
    assert curve["g"].isna().all() and not curve["pairs"].any()
    for points in (np.empty((0, 2)), np.array([[30.0, 30.0]])):
        assert observed_curves(points, model, LAMBDA_0, 1.0)["g"].isna().all()


def test_the_measure_of_fit_passes_the_true_model_and_fails_wrong_ones():
    model, rng = Model(np.full((260, 260), 6e-4), 8, 24), np.random.default_rng(0)
    truth = Parameters(2, 0.3, LAMBDA_0)
    samples = {
        "true": replicates(model, truth, rng, 400),
        "no interaction": replicates(model, Parameters(1, 1, LAMBDA_0), rng, 400),
        "independent": replicates(model, Parameters(1e-9, 1, 6e-4), rng, 400),
    }
    models = compiled_curves(samples, model, LAMBDA_0, 1.0).assign(print=0)
    prints = [
        compiled_curves({"observed": [points]}, model, LAMBDA_0, 1.0).assign(print=number)
        for number, points in enumerate(replicates(model, truth, rng, 20))
    ]
    pooled = pool_curves(pd.concat([models, *prints]).query("~curve.str.endswith('kernel')"))
    assert [fits_band(pooled, name, 24) for name in samples] == [1, 0, 0]
    # Over all distances, even independent points are mostly in the band.
    assert share_within_band(pooled, "independent") > 0.5


def test_pooling_weights_by_pairs_and_reads_off_ranges():
    rows = [
        (name, curve, r, g + shift, pairs)
        for name, shift, pairs in (("a", -0.01, 30), ("b", 0.03, 10), ("c", np.nan, 0))
        for curve, values in (("observed", (0.1, 0.5, 1.0)), ("fitted", (0.9, 0.5, 1.0)))
        for r, g in enumerate(values, start=1)
    ]
    pooled = pool_curves(pd.DataFrame(rows, columns=["print", "curve", "r", "g", "pairs"]))
    assert pooled["g"][pooled["curve"] == "observed"].tolist() == pytest.approx([0.1, 0.5, 1.0])
    assert first_distance_above(pooled, 0.45) == (2, 2, 3)
    assert share_within_band(pooled, "fitted") == pytest.approx(2 / 3)
