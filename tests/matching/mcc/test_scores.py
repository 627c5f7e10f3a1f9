from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from scipy.special import expit

from miseal.base.errors import InputError
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.mcc.parameters import METHODS, PARAMETER_SETS, parameter_set
from miseal.matching.mcc.scores import match_score, matched_pairs
from miseal.matching.mcc.similarity import local_similarities

VARIANTS = [parameter_set(name, cells) for name in PARAMETER_SETS for cells in ("real", "bit")]
every_variant = pytest.mark.parametrize("p", VARIANTS, ids=lambda p: f"{p.sections}-{p.cells}")
seeds = st.integers(0, 2**32)


def gap(angle):
    return abs(np.angle(np.exp(1j * angle)))


def jittered(rows, seed):
    return rows + np.random.default_rng(seed).normal(0, [2, 2, 0.08], rows.shape)


def slow_similarities(a, b, unpacked):
    p = a.parameters
    (valid_a, cells_a), (valid_b, cells_b) = unpacked(a), unpacked(b)
    result = np.zeros((len(a), len(b)))
    for i, j in product(range(len(a)), range(len(b))):
        both = valid_a[i] & valid_b[j]
        u, v = cells_a[i][:, both], cells_b[j][:, both]
        norms = np.linalg.norm(u) + np.linalg.norm(v)
        turn = gap(a.minutiae[a.indices[i], 2] - b.minutiae[b.indices[j], 2])
        if turn <= p.max_rotation and both.mean() >= p.min_shared_share and norms > 0:
            result[i, j] = 1 - np.linalg.norm(u - v) / norms
    return result


def slow_rho(a_t, a_k, b_t, b_k, p):
    def relation(t, k):
        radial = t[2] - np.arctan2(t[1] - k[1], k[0] - t[0])
        return np.array([np.hypot(*(k - t)[:2]), t[2] - k[2], radial])

    in_a, in_b = relation(a_t, a_k), relation(b_t, b_k)
    distance, direction, radial = in_a - in_b
    terms = (
        (abs(distance) / (in_a[0] + in_b[0] if p.relative_distance else 1), p.distance_sigmoid),
        (gap(direction), p.direction_sigmoid),
        (gap(radial) if min(in_a[0], in_b[0]) > 0 else 0, p.radial_sigmoid),
    )
    return np.prod([expit(tau * (value - mu)) for value, (mu, tau) in terms])


def slow_score(a, b, local, method):
    p, fewer = a.parameters, min(local.shape)
    mu, tau = p.pairs_sigmoid
    wanted = p.min_pairs + round(expit(tau * (fewer - mu)) * (p.max_pairs - p.min_pairs))
    if method.startswith("lsa"):
        rows, columns = linear_sum_assignment(-local)
    else:
        rows, columns = np.unravel_index(np.argsort(-local, axis=None)[:fewer], local.shape)
    first = local[rows, columns]
    if not method.endswith("-r"):
        return np.sort(first)[-wanted:].mean()
    rows_a, rows_b = a.minutiae[a.indices[rows]], b.minutiae[b.indices[columns]]
    live = np.flatnonzero(first)
    rho = np.zeros((fewer, fewer))
    for t, k in product(live, live):
        rho[t, k] = t != k and slow_rho(rows_a[t], rows_a[k], rows_b[t], rows_b[k], p)
    values, weight = first, p.relaxation_weight
    for _ in range(p.relaxation_steps):
        values = weight * values + (1 - weight) * rho @ values / (fewer - 1)
    return values[live[np.argsort(-values[live] / first[live])[:wanted]]].mean()


@every_variant
def test_scores_follow_the_definition(p, random_minutiae, moved, unpacked):
    rows = random_minutiae(1)
    other = np.vstack([rows[:26], random_minutiae(2, count=7)])
    a = build_cylinders(rows, p)
    b = build_cylinders(moved(jittered(other, 3), 0.4, 30 - 20j), p)
    local = slow_similarities(a, b, unpacked)
    np.testing.assert_allclose(local_similarities(a, b), local, atol=1e-6)
    for method in METHODS:
        assert match_score(a, b, method) == pytest.approx(slow_score(a, b, local, method), abs=1e-6)


@every_variant
@given(seed=seeds, count=st.integers(0, 40), size=st.sampled_from([3, 60, 240]))
def test_scores_are_exactly_symmetric_and_within_0_and_1(p, random_minutiae, seed, count, size):
    a = build_cylinders(random_minutiae(seed, count, size), p)
    b = build_cylinders(random_minutiae(seed + 1, count + seed % 2, size), p)
    for method in METHODS:
        assert 0 <= match_score(a, b, method) == match_score(b, a, method) <= 1


@every_variant
@given(seed=seeds, turn=st.floats(-7, 7), shift=st.complex_numbers(max_magnitude=2000))
def test_the_frame_and_the_order_do_not_matter(p, random_minutiae, moved, seed, turn, shift):
    prints = random_minutiae(seed, 25), random_minutiae(seed + 1, 28)
    rng = np.random.default_rng(seed)
    before = [build_cylinders(rows, p) for rows in prints]
    after = [
        build_cylinders(moved(rng.permutation(rows), turn, side * shift), p)
        for rows, side in zip(prints, (1, -1), strict=True)
    ]
    for method in METHODS:
        assert match_score(*after, method) == pytest.approx(match_score(*before, method), abs=1e-5)


@every_variant
@pytest.mark.parametrize("method", METHODS)
def test_one_print_may_turn_up_to_delta_theta(p, method, random_minutiae, moved):
    rows = random_minutiae(4)

    def score(turn):
        turned = build_cylinders(moved(rows, turn, 55 + 9j), p)
        return match_score(build_cylinders(rows, p), turned, method)

    assert score(0) > 0.85
    assert score(1.0) == pytest.approx(score(0), abs=1e-5)
    assert score(-p.max_rotation) == pytest.approx(score(0), abs=1e-5)
    assert score(np.pi) < score(0) - 0.2


@pytest.mark.parametrize("method", METHODS)
def test_without_that_limit_any_turn_of_one_print_changes_nothing(method, random_minutiae, moved):
    p = replace(PARAMETER_SETS["sdk"], max_rotation=np.pi)
    a, rows = build_cylinders(random_minutiae(10), p), random_minutiae(11)
    scores = [match_score(a, build_cylinders(moved(rows, t, 5j), p), method) for t in range(7)]
    assert min(scores) == pytest.approx(max(scores))
    assert min(scores) > 0


@every_variant
@pytest.mark.parametrize("method", METHODS)
def test_the_pairs_are_the_true_ones_and_make_the_score(p, method, random_minutiae, moved):
    rows = random_minutiae(5)
    order = np.random.default_rng(0).permutation(len(rows))
    a = build_cylinders(rows, p)
    b = build_cylinders(moved(jittered(rows, 6), -0.3, 12j)[order], p)
    pairs, reverse = matched_pairs(a, b, method), matched_pairs(b, a, method)
    assert len(pairs.a) == pairs.wanted
    assert (order[pairs.b] == pairs.a).all()
    assert (reverse.a == pairs.b).all()
    assert (np.diff(pairs.similarities) <= 0).all()
    assert pairs.similarities.mean() == pytest.approx(match_score(a, b, method))
    assert pairs.score > 1.2 * match_score(a, build_cylinders(random_minutiae(7), p), method)


DEGENERATE = {
    "empty": [],
    "one": [(5, 5, 1)],
    "two": [(0, 0, 1), (30, 10, 1)],
    "all at one place": [(5, 5, 1)] * 6,
    "level line": [(20 * k, 7, k) for k in range(9)],
    "slanted line": [(0.1 * k * k, 0.3 * k * k, 1) for k in range(20)],
    "far apart": [(0, 0, 0), (1e6, 0, 0), (0, 1e6, 0)],
    "doubled": [(x, y, 0.5) for x in (0, 40, 80) for y in (0, 40, 80)] * 2,
}


@every_variant
@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_templates_have_scores(p, name, random_minutiae):
    odd, usual = build_cylinders(DEGENERATE[name], p), build_cylinders(random_minutiae(8), p)
    for method, other in product(METHODS, (odd, usual)):
        score = match_score(odd, other, method)
        assert 0 <= score == match_score(other, odd, method) <= 1
        assert score == 0 or len(odd) > 0


def test_pairs_that_a_tiny_template_lacks_count_as_zero():
    tiny = build_cylinders([(0, 0, 0), (60, 0, 0), (30, 50, 0)], "paper")
    assert len(tiny) == 3
    assert match_score(tiny, tiny, "lsa") == pytest.approx(3 / 4)


@pytest.mark.parametrize("method", METHODS)
def test_weights(method, random_minutiae):
    rows = random_minutiae(9)
    a, b = build_cylinders(rows), build_cylinders(jittered(rows, 1)[:30])
    plain = matched_pairs(a, b, method)
    ones_a, ones_b = np.ones(36), np.ones(30)
    assert match_score(a, b, method, (ones_a, ones_b)) == plain.score
    assert match_score(a, b, method, (ones_a / 4, ones_b)) == pytest.approx(plain.score / 2)

    ones_a[plain.a] = 0
    weighted = matched_pairs(a, b, method, (ones_a, ones_b))
    assert len(weighted.a) > 0
    assert not set(weighted.a) & set(plain.a)
    assert match_score(b, a, method, (ones_b, ones_a)) == weighted.score


def test_misuse_is_refused(random_minutiae):
    a = build_cylinders(random_minutiae(0), "sdk")
    with pytest.raises(InputError, match="lss, lsa"):
        match_score(a, a, "best")
    with pytest.raises(InputError, match="different parameters"):
        match_score(a, build_cylinders(random_minutiae(0), "paper"))
    for weights in (np.ones(35), -np.ones(36), np.full(36, np.nan)):
        with pytest.raises(InputError, match="36 finite weights"):
            match_score(a, a, weights=(np.ones(36), weights))
