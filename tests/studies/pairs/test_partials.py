import numpy as np

from miseal.studies.pairs import weighting_summary as summary
from miseal.studies.pairs.partials import SIZES, partial_searches, whole_of

FINGERS = {f"{finger}_{k}": str(finger) for finger in range(6) for k in (1, 2)}
RANKED = [(f"{finger}_{k}", f"{(finger + 1) % 6}_1") for finger in range(6) for k in (1, 2)]
PRINTS = {
    key: np.random.default_rng(int(finger)).random((35, 4)) * [220, 260, 6.28, 1]
    for key, finger in FINGERS.items()
}


def test_a_part_is_a_few_unlabelled_neighbours_and_never_meets_its_own_print():
    parts, genuine, impostors = partial_searches(PRINTS, FINGERS, RANKED, 0)
    for key, part in parts.items():
        assert SIZES[0] <= len(part) <= SIZES[1] and np.isnan(part[:, 3]).all()
        distances = np.linalg.norm(PRINTS[whole_of(key)][:, :2] - part[0, :2], axis=1)
        assert (distances <= np.linalg.norm(part[-1, :2] - part[0, :2]) + 1e-9).sum() == len(part)
    assert all(FINGERS[whole_of(a)] == FINGERS[b] and whole_of(a) != b for a, b in genuine)
    assert impostors and all(FINGERS[whole_of(a)] != FINGERS[b] for a, b in impostors)
    assert np.isfinite(PRINTS["0_1"]).all()


def test_the_study_reports_partial_templates_beside_whole_ones(monkeypatch):
    monkeypatch.setattr(summary, "RESAMPLES", 5)
    headline = summary.study_labels("signed", PRINTS, FINGERS, RANKED, 0)["headline"]
    plain = headline[
        (headline["measure"] == summary.ERROR) & (headline["matcher"] == summary.PLAIN)
    ]
    assert list(plain["impostors"]) == [*summary.IMPOSTORS, summary.PARTIAL]
    assert (plain["value"] < 0.2).all() and set(headline["labels"]) == {"signed"}
