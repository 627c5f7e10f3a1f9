from collections import Counter
from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from miseal.studies.pairs import pairings

cohorts = st.lists(st.integers(0, 6), min_size=1, max_size=16).map(
    lambda owners: {f"p{index}": f"f{owner}" for index, owner in enumerate(owners)}
)


def unordered(pairs):
    return sorted(tuple(sorted(pair)) for pair in pairs)


@given(cohorts)
def test_a_small_cohort_gives_every_impostor_pair_once(fingers):
    expected = [(a, b) for a, b in combinations(fingers, 2) if fingers[a] != fingers[b]]
    assert unordered(pairings.impostor_pairs(fingers, 0)) == unordered(expected)


def test_a_large_cohort_gives_a_seeded_sample_spread_over_its_prints():
    fingers = {f"{finger}_{k}": str(finger) for finger in range(2500) for k in (1, 2)}
    pairs = pairings.impostor_pairs(fingers, 0)
    assert len(set(unordered(pairs))) == pairings.MOST_IMPOSTORS
    assert all(fingers[a] != fingers[b] for a, b in pairs)
    # A print's count is close to Poisson with mean 4, which passes 22 once in 10^10.
    assert max(Counter(key for pair in pairs for key in pair).values()) <= 22
    assert pairs == pairings.impostor_pairs(fingers, 0) != pairings.impostor_pairs(fingers, 1)


def test_genuine_pairs_are_capped_for_a_finger_of_many_impressions():
    fingers = {f"a{k}": "a" for k in range(50)} | {"b1": "b", "b2": "b", "c1": "c"}
    owners = Counter((fingers[a], fingers[b]) for a, b in pairings.genuine_pairs(fingers, 0))
    assert owners == {("a", "a"): 28, ("b", "b"): 1}


@given(cohorts)
def test_unrelated_pairs_use_each_finger_once_whatever_the_order_of_prints(fingers):
    pairs = pairings.unrelated_pairs(fingers, 0)
    used = [fingers[key] for pair in pairs for key in pair]
    assert len(set(used)) == len(used) == len(set(fingers.values())) // 2 * 2
    assert pairs == pairings.unrelated_pairs(dict(reversed(fingers.items())), 0)


def test_crossing_uses_every_twin_once_and_never_with_its_twin():
    twins = [[f"{n}a", f"{n}b"] for n in range(4)]
    pairs = pairings.crossed(twins)
    assert sorted(key for pair in pairs for key in pair) == [key for pair in twins for key in pair]
    assert all(a[0] != b[0] for a, b in pairs)
    assert pairings.crossed(twins[:1]) == []


def test_look_alike_impostors_are_among_the_three_best_of_either_print():
    ranked = [(a, b) for a in "ab" for b in "xyz"] + [("a", "b"), ("a", "new")]
    assert pairings.look_alike_impostors(ranked) == [*ranked[:6], ("a", "new")]
