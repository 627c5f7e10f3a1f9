"""A calibration from a user's own prints, and how well it does on people it has not seen."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.matching.ratio.calibration import Calibration
from miseal.pipeline.weighing.scoring import calibrate
from miseal.studies.evaluation.calibration_trial import Trial
from miseal.studies.evaluation.cross_validation import FOLDS, people_folds
from miseal.studies.evaluation.estimates import PeopleBootstrap
from miseal.studies.evaluation.identities import Identities, Identity
from miseal.studies.intervals import percentiles

MIN_FINGERS = 20
"""With two impressions each. Fewer leave too few mates in each fold to judge the fit."""
TRIAL_PRINTS = 500
"""Beyond so many prints, further impressions of a finger add more time than knowledge."""
MANY_COMPARISONS = 100_000
"""Then the pairs within each fold are enough for the cross-validation."""


def require_enough(identities: Iterable[Identity], source: str, usable: bool = False) -> None:
    """`usable` says that the prints which were refused have been taken out."""
    mated = [one for one, count in Counter(identities).items() if count > 1]
    n_people = len({one.person for one in mated})
    if len(mated) < MIN_FINGERS or n_people < FOLDS:
        raise InputError(
            f"{source}: a calibration needs at least {MIN_FINGERS} fingers with two prints each, "
            f"of at least {FOLDS} people. Its {'usable ' * usable}prints have {len(mated)} such "
            f"fingers, of {n_people} people. Add more, or keep the shipped calibration."
        )


def prints_in_trial(identities: Identities) -> set[str]:
    """The first few impressions of each finger, and at least two."""
    fingers = {name: one.finger for name, one in identities.by_name.items()}
    most, seen, chosen = max(2, TRIAL_PRINTS // len(set(fingers.values()))), Counter[str](), set()
    for name, finger in fingers.items():
        seen[finger] += 1
        if seen[finger] <= most or len(fingers) <= TRIAL_PRINTS:
            chosen.add(name)
    return chosen


def cross_validate(
    trial: Trial, groups: dict[str, pd.Series], n_fingers: int, shipped: Calibration, seed: int
) -> dict[str, dict[str, Any]]:
    """For each group of rows: the Cllr of fits that never saw the row's people, beside that of the
    `shipped` calibration on the same rows, and their difference, with intervals over people."""
    pairs, own = trial.pairs, np.full(len(trial.pairs), np.nan)
    for fitted, tested in people_folds(pairs, seed, within_folds=len(pairs) > MANY_COMPARISONS):
        share = pairs["probe_person"][fitted].nunique() / pairs["probe_person"].nunique()
        fit = Trial(pairs[fitted], trial.records[fitted]).fit(round(share * n_fingers), shipped)
        own[tested] = calibrate(trial.records[tested], fit)["log10_lr"]
    theirs, results = calibrate(trial.records, shipped)["log10_lr"].to_numpy(), {}
    for name, is_in_group in groups.items():
        rows = is_in_group.to_numpy() & np.isfinite(own)
        bootstrap, same = PeopleBootstrap(pairs[rows], seed), pairs["same_finger"].to_numpy()[rows]
        new, old = (bootstrap.cllr(ratios[rows], same) for ratios in (own, theirs))
        draws = {"cllr": new, "shipped_cllr": old, "difference": new - old}
        estimates = {key: percentiles(values) for key, values in draws.items()}
        results[name] = {
            **{key: float(one.value) for key, one in estimates.items()},
            "intervals": {key: list(one[1:]) for key, one in estimates.items()},
        }
    return results
