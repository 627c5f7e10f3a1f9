"""What a saved file says of its marks, also after a spreadsheet or an earlier release."""

import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import InputError
from miseal.reading.marks.history import History, check_whose, history_of, without_statements

EXTRACTED, CORRECTED = History(False), History(True, corrected=True)


@pytest.mark.parametrize(
    ("columns", "history"),
    [
        ({"Source": ["Extracted"] * 2, "Marks Are": "extracted "}, EXTRACTED),
        ({"source": ["extracted", None], "marks_are": ["extracted", None]}, CORRECTED),
        ({"source": ["marked", "added"], "marks_are": "marked"}, History(True, revised=True)),
        ({"source": ["extracted"] * 2}, CORRECTED),
        ({"source": ["marked", "added"]}, History(True)),
    ],
)
def test_the_history(columns, history):
    assert history_of(pd.DataFrame(columns)) == history


def test_a_restyled_statement_is_still_checked_and_then_dropped():
    whose = "a\N{NO-BREAK SPACE}(Image 0123ABCD near x 1 y 2)"
    marks = pd.DataFrame({"x": [1, 2], "MARKS OF": [whose, None]})
    with pytest.raises(InputError, match="saved for another print"):
        check_whose(marks, "b", np.ones((3, 3)), None)
    assert list(without_statements(marks)) == ["x"]
