import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from skimage.morphology import convex_hull_image

from miseal.prints.extraction.backdrop import _highest
from miseal.prints.extraction.segmentation import outline
from miseal.prints.extraction.tuning import OPENING_RADIUS
from miseal.prints.grid import Grid
from miseal.prints.rasters import (
    argument,
    blur,
    fill_holes,
    grow,
    largest_part,
    part_areas,
    sample,
    shrink,
)

shapes = st.tuples(st.integers(1, 40), st.integers(1, 40))
masks = st.builds(
    lambda seed, shape, share: np.random.default_rng(seed).random(shape) < share,
    st.integers(0, 999),
    shapes,
    st.sampled_from([0, 0.02, 0.4, 0.6, 0.97, 1]),
)


@given(shapes, st.floats(0.3, 9), st.sampled_from([(1, 0), (1, 1j)]))
def test_blur_is_scipys_gaussian_filter(shape, sigma, parts):
    values = np.random.default_rng(0).random((*shape, 2)) @ parts
    expected = ndimage.gaussian_filter(values, sigma, mode="constant", truncate=3.0)
    np.testing.assert_allclose(blur(values, sigma), expected, atol=1e-6)


def test_argument_is_numpys_angle_at_any_size_and_on_the_axes():
    rng = np.random.default_rng(0)
    turns = np.exp(rng.uniform(-40, 40, (100, 100)) + 1j * rng.uniform(-np.pi, np.pi, (100, 100)))
    axes = np.array([[complex(x, y) for x in (-1, -0.0, 0, 1)] for y in (-1, -0.0, 0, 1, np.nan)])
    for values in (turns, turns.T, axes):
        np.testing.assert_allclose(argument(values), np.angle(values), atol=4e-7)


@given(shapes, st.integers(1, 6))
def test_the_highest_is_scipys_maximum_filter(shape, reach):
    values = np.random.default_rng(0).normal(size=shape).astype(np.float32)
    expected = ndimage.maximum_filter(values, 2 * reach + 1, mode="nearest")
    np.testing.assert_array_equal(_highest(values, reach), expected)


@given(masks, st.sampled_from([0, 1, 1.5, 2.5, 5, 20, 253.5, 254, 300]))
def test_grow_and_shrink_follow_the_exact_distance(mask, radius):
    near = ndimage.distance_transform_edt(~mask) <= radius
    np.testing.assert_array_equal(grow(mask, radius), near & mask.any())
    deep = ndimage.distance_transform_edt(np.pad(mask, 1))[1:-1, 1:-1] > radius
    np.testing.assert_array_equal(shrink(mask, radius), deep)


@given(masks)
def test_parts_and_holes_are_scipys(mask):
    labels, _ = ndimage.label(mask)
    areas = np.bincount(labels.ravel())[labels] * mask
    np.testing.assert_array_equal(part_areas(mask), areas)
    np.testing.assert_array_equal(largest_part(mask), mask & (areas == areas.max()))
    np.testing.assert_array_equal(fill_holes(mask), ndimage.binary_fill_holes(mask))


def test_sample_keeps_a_slope_and_extends_the_edge():
    y, x = np.random.default_rng(0).uniform(-2, 11, (2, 200))
    rows, columns = np.indices((7, 9))
    expected = np.clip(x, 0, 8) + 10 * np.clip(y, 0, 6)
    np.testing.assert_allclose(sample(columns + 10 * rows, x, y), expected)


def test_the_outline_is_the_convex_hull():
    seeds = np.zeros((200, 220), bool)
    seeds[[40, 90, 160], [60, 180, 50]] = True
    discs = grow(seeds, 30)
    opened = grow(shrink(discs, OPENING_RADIUS), OPENING_RADIUS)
    expected = convex_hull_image(opened, offset_coordinates=False)
    np.testing.assert_array_equal(outline(discs, np.zeros_like(discs)), expected)


@pytest.mark.parametrize("step", [1, 2, 3])
@pytest.mark.parametrize("shape", [(40, 41), (43, 42)])
def test_a_grid_keeps_a_slope_and_commutes_with_mirroring(shape, step):
    grid = Grid(shape, step)
    y, x = np.indices(shape)
    rows, columns = np.indices(grid.shape)
    nodes = grid.reduce(x + 2 * y)
    expected = grid.origin[0] + step * columns + 2 * (grid.origin[1] + step * rows)
    np.testing.assert_allclose(nodes[1:-1, 1:-1], expected[1:-1, 1:-1], atol=1e-3)
    np.testing.assert_allclose(grid.expand(nodes)[9:-9, 9:-9], (x + 2 * y)[9:-9, 9:-9], atol=1e-3)
    noise = np.random.default_rng(0).random(shape)
    np.testing.assert_allclose(grid.reduce(noise[::-1]), grid.reduce(noise)[::-1], atol=1e-6)
    apart = grid.reduce(noise) + 1j * grid.reduce(x)
    np.testing.assert_allclose(grid.reduce(noise + 1j * x), apart, atol=1e-5)
