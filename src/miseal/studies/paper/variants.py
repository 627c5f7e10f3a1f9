"""The paper's numbers under several sets of settings, in one table."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from miseal.studies.paper.comparison import COLUMNS


def variants_table(
    variants: Mapping[str, Mapping[str, Any]], comparisons: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """A row for each variant and quantity, with a quantity's rows together.

    By a variant's name, `variants` has the settings that it changes, and `comparisons` its table
    from `comparison.compare`.
    """
    parts = [
        comparisons[name].assign(variant=name, settings=_in_words(changes))
        for name, changes in variants.items()
    ]
    table = pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)
    leading = ["variant", *COLUMNS, "settings"]
    return table[[*leading, *table.columns.drop(leading)]]


def _in_words(changes: Mapping[str, Any]) -> str:
    words = (f"{name}={'' if value is None else value}" for name, value in changes.items())
    return ", ".join(words) or "as configured"
