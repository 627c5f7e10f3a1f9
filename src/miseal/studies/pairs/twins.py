"""The deletion test of section 7 on two separated prints."""

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array, Mask
from miseal.process.posterior import Separation
from miseal.studies.pairs.characteristicness import deletion_scores
from miseal.studies.pairs.labels import label_draws


def labelled_template(analysed: AnalysedPrint, separation: Separation) -> tuple[Array, Mask]:
    """The minutiae that have a label and a direction, and the joint draws of their labels."""
    (used, labels), template = label_draws(separation), analysed.template
    kept = used & np.isfinite(template[:, 2])
    if not kept.any():
        raise InputError(f"{analysed.name} has no minutia with a direction in its window.")
    return template[kept], labels[:, kept[used]]


def twin_scores(
    first: tuple[AnalysedPrint, Separation],
    second: tuple[AnalysedPrint, Separation],
    rng: np.random.Generator,
    draws: int,
    **matching: str,
) -> pd.DataFrame:
    """`deletion_scores` for two prints; `matching` holds its `parameters` and `method`."""
    return deletion_scores(
        *labelled_template(*first),
        *labelled_template(*second),
        rng,
        draws,
        shuffled=True,
        **matching,
    )
