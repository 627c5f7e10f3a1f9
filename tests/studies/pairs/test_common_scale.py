"""The studies compare two prints at the resolutions that `miseal match` takes."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from miseal.studies.pairs.repeatability import PRIORS, compare_impressions, impression
from miseal.studies.pairs.twins import twin_scores
from tests.studies.pairs.bare_prints import print_of

ROWS = np.random.default_rng(0).random((40, 3)) * [250, 250, 6.28]
PLAIN = print_of("plain", ROWS, mu=np.ones((260, 260)))
# Twice the size, which its ridges were taken to show as 800 dpi.
LARGE = print_of("large", ROWS * [2, 2, 1], 800, np.ones((520, 520)), 18, "ridges")


def test_the_twin_test_scores_an_enlarged_copy_as_the_print_itself():
    posterior = SimpleNamespace(used=np.full(40, True), labels=np.arange(40)[None] < 25)
    found = SimpleNamespace(posterior=posterior)
    scores = [
        twin_scores((PLAIN, found), (other, found), np.random.default_rng(0), 3)
        for other in (PLAIN, LARGE)
    ]
    pd.testing.assert_frame_equal(*scores)


def test_every_minutia_is_found_again_in_an_enlarged_copy():
    labels = dict.fromkeys((*PRIORS, "signed"), np.linspace(0, 1, 40))
    both = {one.name: impression(one, labels) for one in (PLAIN, LARGE)}
    tried, _ = compare_impressions([("plain", "large")], dict.fromkeys(both, "f"), both.get)
    assert list(tried["paired"]) == [40]
