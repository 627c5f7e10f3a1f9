"""Why a minutia is there (Figure 1)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from miseal.base.records import Fields

ORIENTATION, FREQUENCY, RANDOM = "orientation divergence", "frequency divergence", "random"


def minutia_reasons(labels: pd.DataFrame, fields: Fields) -> pd.DataFrame:
    """The minutiae in the window, each with its `reason`.

    A minutia is random if that is more probable than not. Otherwise its reason is the term of
    equation 3 that gives more of mu there; a term that opposes the sum gives a negative amount.
    """
    judged = labels[labels["p_necessary"].notna()]
    columns, rows = np.floor(judged[["x", "y"]].to_numpy(dtype=float) + 0.5).astype(int).T
    orientation = fields.orientation_divergence[rows, columns]
    frequency = fields.frequency_divergence[rows, columns]
    sign = np.sign(orientation + frequency)
    necessary_for = np.where(sign * orientation >= sign * frequency, ORIENTATION, FREQUENCY)
    return judged[["x", "y", "p_necessary"]].assign(
        minutia=judged.index,
        orientation_term=sign * orientation,
        frequency_term=sign * frequency,
        reason=np.where(judged["p_necessary"] < 0.5, RANDOM, necessary_for),
    )


def first_with_every_reason(candidates: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Of prints' `minutia_reasons`, the first with all three, or else the first with the most."""
    seen = []
    for reasons in candidates:
        if set(reasons["reason"]) == {ORIENTATION, FREQUENCY, RANDOM}:
            return reasons
        seen.append(reasons)
    return max(seen, key=lambda reasons: reasons["reason"].nunique())
