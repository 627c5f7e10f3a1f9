"""The one number that a minutia has in every page, picture and table."""

import re

import pandas as pd

_NUMBER = re.compile(r"([1-9][0-9]{0,8})(\.0)?")


def minutia_numbers(minutiae: pd.DataFrame) -> pd.Series:
    """Each row's number: from 1 in the rows' order, unless the table has a column `number`.

    A page saves that column, so that deleting one minutia renumbers no other. A row without a
    number, or with one that an earlier row has, follows the highest.
    """
    cells = minutiae["number"] if has_numbers(minutiae) else pd.Series("", minutiae.index)
    numbers = _parse(cells)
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
