"""What the steps of all studies do with their tables."""

from collections.abc import Mapping

import pandas as pd

from miseal.base.records import AnalysedPrint
from miseal.workflow.job import basis_of as basis_of

Tables = Mapping[str, pd.DataFrame]
"""By name, or by the key of their print."""
Prints = Mapping[str, AnalysedPrint]


def resting_on(basis: str, **tables: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {name: table.assign(basis=basis) for name, table in tables.items()}


def joined(tables: Tables, fingers: Mapping[str, str]) -> pd.DataFrame:
    """The tables of these prints end to end, each with its `finger`."""
    each = (tables[key].assign(finger=finger) for key, finger in fingers.items())
    return pd.concat(each, ignore_index=True)


def stated(row: pd.Series, form: str) -> str:
    """A row's value, with its interval if it has one."""
    value = "no figure" if pd.isna(row["value"]) else f"{row['value']:{form}}"
    interval = f" ({row['lower']:{form}} to {row['upper']:{form}})"
    return value if pd.isna(row["lower"]) else value + interval
