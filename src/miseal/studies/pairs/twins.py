"""The deletion test of section 7 on two separated prints."""

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array, Mask
from miseal.process.posterior import Separation
from miseal.reading.resolution import resolve_pair_dpi
from miseal.reading.side import Side
from miseal.studies.pairs.characteristicness import deletion_scores
from miseal.studies.pairs.labels import label_draws


def labelled_template(
    analysed: AnalysedPrint, separation: Separation, dpi: float | None = None
) -> tuple[Array, Mask]:
    """The minutiae that have a label and a direction, and the joint draws of their labels."""
    (used, labels), template = label_draws(separation), analysed.template
    if dpi is not None:
        template = template * [analysed.fields.dpi / dpi, analysed.fields.dpi / dpi, 1]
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
    dpi = resolve_pair_dpi(Side.of_print(first[0]), Side.of_print(second[0]))
    return deletion_scores(
        *labelled_template(*first, dpi[0]),
        *labelled_template(*second, dpi[1]),
        rng,
        draws,
        shuffled=True,
        **matching,
    )
