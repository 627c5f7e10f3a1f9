"""Partial templates, searched among whole prints as a latent would be."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.studies.pairs import pairings
from miseal.studies.pairs.pairings import Fingers, Pair

SIZES = (8, 15)
PARTS_A_PRINT = 4


def whole_of(part: str) -> str:
    """The key of the print that a part was cut from."""
    return part.rpartition("#")[0]


def partial_template(rows: Array, rng: np.random.Generator) -> Array:
    """A random minutia and its nearest neighbours, without labels: a latent's would be rough."""
    distances = np.linalg.norm(rows[:, :2] - rng.choice(rows)[:2], axis=1)
    part = rows[np.argsort(distances, kind="stable")[: rng.integers(SIZES[0], SIZES[1] + 1)]]
    part[:, 3] = np.nan
    return part


def partial_searches(
    prints: Mapping[str, Array], fingers: Fingers, ranked: Iterable[Pair], seed: int
) -> tuple[dict[str, Array], list[Pair], list[Pair]]:
    """Parts by key; each with its finger's other impressions; each with its print's look-alikes."""
    same, alike = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for partners, pairs in (
        (same, pairings.genuine_pairs(fingers, seed)),
        (alike, pairings.look_alike_impostors(ranked)),
    ):
        for a, b in pairs:
            partners[a].append(b)
            partners[b].append(a)
    parts = {}
    for key in sorted(same):
        rows = prints[key][np.isfinite(prints[key][:, 2])]
        for number in range(PARTS_A_PRINT if len(rows) >= SIZES[0] else 0):
            parts[f"{key}#{number}"] = partial_template(rows, stream(seed, "partial", key, number))
    genuine, impostors = (
        [(part, other) for part in parts for other in partners[whole_of(part)]]
        for partners in (same, alike)
    )
    return parts, genuine, impostors
