import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from skimage.morphology import convex_hull_image

from miseal.prints.extraction.segmentation import OPENING_RADIUS, outline
from miseal.prints.grid import Grid
from miseal.prints.rasters import blur, fill_holes, grow, largest_part, part_areas, sample, shrink

shapes = st.tuples(st.integers(1, 40), st.integers(1, 40))
masks = st.builds(
    lambda seed, shape, share: np.random.default_rng(seed).random(shape) < share,
    st.integers(0, 999),
    shapes,
    st.sampled_from([0, 0.02, 0.4, 0.6, 0.97, 1]),
)


@given(shapes, st.floats(0.3, 9))
def test_blur_is_scipys_gaussian_filter(shape, sigma):
    values = np.random.default_rng(0).random(shape)
    expected = ndimage.gaussian_filter(values, sigma, mode="constant", truncate=3.0)
    np.testing.assert_allclose(blur(values, sigma), expected, atol=1e-6)


@given(masks, st.sampled_from([0, 1, 1.5, 2.5, 5, 20]))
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
