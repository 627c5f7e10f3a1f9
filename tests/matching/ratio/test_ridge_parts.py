"""The parts of the ridges' comparison, against numpy and against what was put in."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit

from miseal.matching.ratio.ridges import model, nodes, patches
from miseal.matching.ratio.ridges.proposals import BARRED, lowest


def random_nodes(rng, shape=(9, 14)):
    vectors = rng.uniform(0.06, 0.2, shape) * np.exp(2j * np.pi * rng.random(shape))
    quality = rng.uniform(0.2, 1, shape) * (rng.random(shape) > 0.3)
    spirals = np.array([-20.5 + 40j, 31 + 50.5j]), np.exp([0.5j, -2.9j])
    phase, detail = rng.uniform(-0.5, 0.5, shape), rng.uniform(0, 0.6, shape)
    return nodes.RidgeNodes(-25.5 + 31j, vectors, phase, quality, detail, *spirals, False)


def test_packing_keeps_the_wave_beside_every_node_and_the_spirals():
    given = random_nodes(np.random.default_rng(0))
    words, square = nodes.pack(given), np.zeros(nodes.SIDE**2, np.uint32)
    nodes.unpack(words, square)
    assert np.count_nonzero(square) == np.count_nonzero(given.quality) == words[nodes.NODES]
    for cell in np.flatnonzero(square):
        place = (nodes.corner_of(words) + nodes.STEP * nodes.place_of(cell) - given.origin) / 6
        at, word, offset = (round(place.imag), round(place.real)), square[cell], 2 - 3j
        vector = complex(*nodes.wave_vector_of(word)) / nodes.STEP
        stored = nodes.phase_of(word) + (vector * offset.conjugate()).real
        true = given.phase[at] + (given.wave_vector[at] * offset.conjugate()).real
        assert np.cos(2 * np.pi * stored) == pytest.approx(np.cos(2 * np.pi * true), abs=0.06)
        assert nodes.quality_of(word) == pytest.approx(given.quality[at], abs=1 / 30)
        assert nodes.detail_of(word) == pytest.approx(given.detail[at], abs=0.021)
    for number in range(2):
        place, direction = nodes.spiral_of(words, number)
        in_print = nodes.corner_of(words) + nodes.STEP * place
        assert in_print == pytest.approx(given.spiral_places[number], abs=0.01)
        assert direction == pytest.approx(given.spiral_directions[number], abs=0.02)
    nodes.unpack(words, square)
    assert not square.any()


def test_words_that_would_lead_beyond_the_square_are_not_well_formed():
    words = nodes.pack(random_nodes(np.random.default_rng(1)))
    assert nodes.is_well_formed(words) and nodes.is_well_formed(nodes.NO_RIDGES)
    assert not nodes.is_well_formed(words[:-1]) and not nodes.is_well_formed(words[:3])
    for place in (nodes.ROWS, nodes.COLUMNS, nodes.SPIRALS, nodes.HEADER + 2):
        damaged = words.copy()
        damaged[place] += 500
        assert not nodes.is_well_formed(damaged)


def test_the_polynomials_are_the_cosine_and_the_sine():
    turns = np.linspace(-0.5, 0.5, 501, dtype=np.float32)
    cosine, sine = nodes.cos_sin(turns)
    assert abs(cosine + 1j * sine - np.exp(2j * np.pi * turns)).max() < 0.002


def test_the_inverse_is_numpys():
    factor = np.random.default_rng(2).normal(size=(12, 30))
    matrix, inverse = factor @ factor.T, np.empty((12, 12))
    patches._invert(matrix, inverse)
    assert inverse == pytest.approx(np.linalg.inv(matrix), abs=1e-5)


def test_a_turn_by_one_standard_deviation_costs_a_half():
    fit = np.zeros(1, patches.FIT)[0]
    fit["warp"][[2, 7]], fit["spin"], fit["flip"] = (-patches.TURN_SD, patches.TURN_SD), 1, 1
    assert patches.warp_cost(fit) == pytest.approx(0.5, rel=1e-4)
    assert patches.local_turn(fit, 3j) == pytest.approx(1 + 1j * patches.TURN_SD / patches.UNIT)


@given(st.lists(st.sampled_from([*range(20), BARRED]), max_size=40), st.integers(0, 12))
def test_the_lowest_are_those_that_sorting_gives(values, size):
    values, chosen = np.array(values, np.float32), np.zeros(size, int)
    count = lowest(values, chosen)
    assert sorted(values[chosen[:count]]) == sorted(values[values < BARRED])[:size]
    assert len(set(chosen[:count])) == count


def test_the_fit_recovers_the_weights_of_two_normal_populations():
    rng, shift = np.random.default_rng(3), np.linspace(-0.6, 0.6, model.N_FEATURES - 1)
    same = rng.random(60_000) < expit(-1)
    features = rng.normal(size=(len(same), len(shift))) + shift * same[:, None]
    features = np.column_stack([features, np.ones(len(same))])
    weights = model.fit_feature_weights(features, same, np.ones(len(same)))
    # The standard errors are about 0.012.
    assert weights == pytest.approx([*shift, -shift @ shift / 2], abs=0.05)
