import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from miseal.base.errors import InputError
from miseal.process.strauss.control import AuxiliaryControl, CollapsedControl
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.simulation import simulate_superposition

ONES = np.ones((2, 3))


@given(st.floats(1e-3, 1e3), st.floats(-1e3, 1e3), st.floats(-0.49, 0.49))
def test_a_pixel_is_the_square_around_its_centre(size, shift, offset):
    model = Model([[1, 2, 3], [4, np.nan, 6]], 0, 1, pixel_size=size, origin=(shift, -shift))
    pixels = np.array([(0, 0), (2, 0), (0, 1), (1, 1), (3, 0), (0, -1)])
    points = (pixels + offset) * size + (shift, -shift)
    np.testing.assert_array_equal(model.intensity_at(points), [1, 3, 4, np.nan, np.nan, np.nan])
    assert model.contains(points).tolist() == [True] * 3 + [False] * 3
    assert (model.area, model.mass) == pytest.approx((5 * size**2, 16 * size**2))


def test_the_model_keeps_its_own_image_and_honours_a_mask():
    image = np.ma.array(ONES.copy(), mask=[[1, 0, 0], [0, 0, 0]])
    model = Model(image, 0, 1)
    image[1, 1] = 9
    assert (model.area, model.mass) == (5, 5)


def test_a_page_is_the_same_process_as_its_window_and_is_never_copied():
    finger = np.random.default_rng(0).uniform(0, 0.01, (40, 60)).astype(np.float32)
    page = np.full((2000, 3000), np.nan, np.float32)
    page[1500:1540, 700:760] = finger
    alone = Model(finger, 2, 6, pixel_size=2, origin=(1401, 3005))
    expected = simulate_superposition(alone, Parameters(1, 0.5, 1e-3), np.random.default_rng(1))[0]
    tracemalloc.start()
    model = Model(page, 2, 6, pixel_size=2, origin=(1, 5))
    points = simulate_superposition(model, Parameters(1, 0.5, 1e-3), np.random.default_rng(1))[0]
    assert model.same_as(alone) and (model.area, model.mass) == (alone.area, alone.mass)
    np.testing.assert_array_equal(model.intensity_at(points), alone.intensity_at(expected))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(points) > 10 and peak < page.size and model.intensity.shape == page.shape
    page[0, 0] = np.inf
    with pytest.raises(InputError, match="infinite"):
        Model(page, 2, 6)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Model(-ONES, 1, 2), "negative"),
        (lambda: Model(ONES * np.inf, 1, 2), "infinite"),
        (lambda: Model(ONES * np.nan, 1, 2), "empty"),
        (lambda: Model(np.ones((0, 3)), 1, 2), "empty"),
        (lambda: Model(ONES * 0, 1, 2), "0 all over"),
        (lambda: Model(ONES[0], 1, 2), "2-D"),
        (lambda: Model([["a"]], 1, 2), "real numbers"),
        (lambda: Model(ONES * 1j, 1, 2), "real numbers"),
        (lambda: Model(ONES, 2, 2), "less than"),
        (lambda: Model(ONES, -1, 2), "hard core"),
        (lambda: Model(ONES, 1, np.nan), "interaction"),
        (lambda: Model(ONES, 1, 2, pixel_size=0), "pixel_size"),
        (lambda: Model(ONES, 1, 2, origin=(0, np.nan)), "origin"),
        (lambda: Model(ONES, 1, 2).contains([(0, 0), (np.nan, 1)]), "Point 2"),
        (lambda: Model(ONES, 1, 2).contains([(0, 0, 0)]), "shape"),
        (lambda: Priors(beta_rate=0), "beta_rate"),
        (lambda: Priors(gamma_a="two"), "gamma_a"),
        (lambda: Priors(label_prior="flat"), "label_prior"),
        (lambda: Parameters(1, 1.5, 0), "gamma"),
        (lambda: AuxiliaryControl(iterations=1e6), "whole number"),
        (lambda: AuxiliaryControl(proposal="best"), "proposal"),
        (lambda: CollapsedControl(chains=0), "chains"),
        (lambda: CollapsedControl(table_effort=-1), "table_effort"),
    ],
)
def test_bad_input_is_refused_by_name(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_draws_follow_the_priors(rng):
    draws = [Priors(3, 2, 2, 7, 4, 1e-3).draw(rng) for _ in range(3000)]
    laws = {
        "beta": stats.gamma(3, scale=1 / 2),
        "gamma": stats.beta(2, 7),
        "lambda_": stats.gamma(4, scale=1e-3 / 4),
    }
    for name, law in laws.items():
        assert stats.kstest([getattr(draw, name) for draw in draws], law.cdf).pvalue > 1e-4


def test_settings_and_results_import_without_numba_or_r():
    modules = "model", "control", "posterior", "diagnostics", "spatstat"
    code = "import sys, " + ", ".join(f"miseal.process.{name}" for name in modules)
    code += "; sys.exit(bool({'numba', 'rpy2', 'scipy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
