"""The one number that a minutia has in every page, picture and table."""

import re

import numpy as np
import pandas as pd

_NUMBER = re.compile(r"([1-9][0-9]{0,8})(\.0)?")


def minutia_numbers(minutiae: pd.DataFrame, left_out: pd.DataFrame | None = None) -> pd.Series:
    """Each row's number: from 1 in the input's order, unless the table has a column `number`.

    A page saves that column, so that deleting one minutia renumbers no other. A row without a
    number, or with one that an earlier row has, follows the highest. `left_out` has the rows that
    reading dropped, by their place in the input. Their numbers are skipped.
    """
    if not has_numbers(minutiae):
        dropped = [] if left_out is None else left_out.index
        rows = np.setdiff1d(np.arange(len(minutiae) + len(dropped)), dropped)
        return pd.Series(1 + rows[: len(minutiae)], minutiae.index)
    numbers = _parse(minutiae["number"])
    is_new = numbers.isna() | numbers.duplicated()
    return numbers.mask(is_new, numbers.fillna(0).max() + is_new.cumsum()).astype(int)


def has_numbers(minutiae: pd.DataFrame) -> bool:
    """Whether there is a column `number` that holds only whole numbers from 1, and blanks."""
    if "number" not in minutiae:
        return False
    cells = minutiae["number"]
    return bool((_parse(cells).notna() | cells.isna() | cells.astype(str).eq("")).all())


def with_numbers(pairs: pd.DataFrame) -> pd.DataFrame:
    """A `pairs.csv` with `number` and `partner_number`, which an older one lacks."""
    if "number" in pairs:
        return pairs
    rows = pairs[["minutia", "partner"]].astype("Int64")
    return pairs.assign(number=rows["minutia"] + 1, partner_number=rows["partner"] + 1)


def _parse(cells: pd.Series) -> pd.Series:
    matches = [_NUMBER.fullmatch(str(cell)) for cell in cells]
    return pd.Series([match and int(match[1]) for match in matches], cells.index, dtype=float)
