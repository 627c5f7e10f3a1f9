from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from miseal.figures.studies.twins import study_twins
from miseal.studies.pairs import twin_kinds as study
from tests.studies.pairs.bare_prints import print_of

PUBLISHED = {"twin_share_positive": 0.9, "twin_relative_gain": 0.3}
TWINS = [[f"t{n}a", f"t{n}b"] for n in range(4)]


def scatter(rng, count):
    return rng.random((count, 3)) * [250, 300, 2 * np.pi]


def load(key):
    """Twins share their 25 necessary minutiae, and have 12 random ones of their own."""
    shared = scatter(np.random.default_rng(int(key[1])), 25)
    own = scatter(np.random.default_rng(list(key.encode())), 12)
    posterior = SimpleNamespace(used=np.full(37, key != "t9a"), labels=np.arange(37)[None] < 25)
    analysed = print_of(key, np.vstack([shared, own]))
    return analysed, dict.fromkeys(study.SUFFIXES, SimpleNamespace(posterior=posterior))


def test_no_finger_occurs_twice_in_a_kind():
    fingers = {f"{finger}_{k}": str(finger) for finger in range(7) for k in range(3)}
    ranked = [("0_0", "1_0"), ("0_1", "2_0"), ("2_1", "3_0"), ("1_2", "3_1")]
    pairs = study.pairs_by_kind(TWINS, ranked, fingers, 3, 0)
    assert pairs[study.LOOK_ALIKES] == [("0_0", "1_0"), ("2_1", "3_0")]
    assert len({fingers[key] for pair in pairs[study.UNRELATED] for key in pair}) == 6
    assert len({fingers[a] for a, b in pairs[study.SAME] if fingers[a] == fingers[b]}) == 3


def test_an_effect_planted_in_twins_shows_in_their_contrast_and_missing_kinds_say_why():
    pairs = study.pairs_by_kind(TWINS, [], {"only": "one"}, 4, 0)
    pairs[study.TWINS].append(("t9a", "t9b"))
    effects = study.pair_effects(pairs, load, 10, 0)
    headline = study.compare_kinds(effects, PUBLISHED)
    rows = headline.set_index(["measure", "kind"])
    assert rows["lower"][study.DIFFERENCE, "synthetic twins minus unrelated synthetic"] > 0.1
    assert rows["pairs"][study.SHARE, study.TWINS] == 4
    assert "1 left out" in rows["note"][study.SHARE, study.TWINS]
    assert "two usable impressions" in rows["note"][study.SHARE, study.SAME]
    assert rows["value"][study.GAIN, study.PUBLISHED] == 0.3
    labels = study_twins(headline, effects, "Test.").axes[0].get_yticklabels()
    assert labels[-1].get_text() == "same finger\n(no pairs)"


def test_each_prior_fills_its_own_columns():
    values = dict.fromkeys(study.MEASURES.values(), (0.2, 0.4, 0.7, 0.9))
    priors = ["paper", "paper", "none", "none"]
    effects = pd.DataFrame({"kind": study.TWINS, "label_prior": priors, "left_out": "", **values})
    first = study.compare_kinds(effects, PUBLISHED).iloc[0]
    assert (first["value"], first["value_prior_none"]) == pytest.approx((0.3, 0.8))


def test_contrasts_have_welchs_interval():
    rng = np.random.default_rng(0)
    first, second = rng.normal(size=5), 3 * rng.normal(size=12)
    expected = stats.ttest_ind(first, second, equal_var=False).confidence_interval()
    assert study.welch_difference(first, second)[1:] == pytest.approx(expected)
    assert np.isnan(study.welch_difference(first, second[:1]).lower)
