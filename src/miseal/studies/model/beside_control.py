"""A study's headline table with, in each row, the value on all-random prints."""

import pandas as pd

RENAMED = {
    "value": "control",
    "lower": "control_lower",
    "upper": "control_upper",
    "note": "control_note",
}


def with_control(
    summary: pd.DataFrame, control: pd.DataFrame, basis: str, control_basis: str
) -> pd.DataFrame:
    """Join the rows of one `quantity`; one that the control lacks stays empty."""
    beside = control.set_index("quantity")[list(RENAMED)].rename(columns=RENAMED)
    return summary.join(beside, on="quantity").assign(basis=f"{basis} Control: {control_basis}")
