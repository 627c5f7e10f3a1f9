import pandas as pd
import pytest

from miseal.base.numbering import minutia_numbers, with_numbers


@pytest.mark.parametrize(
    ("column", "numbers"),
    [
        (None, [1, 2, 3]),
        (["1", "3", "4"], [1, 3, 4]),
        ([7.0, None, 7.0], [7, 8, 9]),
        (["0", "1", "2"], [1, 2, 3]),
        (["A1", "5", "6"], [1, 2, 3]),
    ],
    ids=["none", "one deleted", "typed in afterwards", "from 0", "the user's own"],
)
def test_minutiae_are_numbered_by_row_unless_a_page_has_numbered_them(column, numbers):
    table = pd.DataFrame({"x": [5, 6, 7]} | ({"number": column} if column else {}), [4, 2, 9])
    assert minutia_numbers(table).tolist() == numbers


def test_an_older_table_of_pairs_counts_from_1_as_its_page_did():
    pairs = with_numbers(pd.DataFrame({"minutia": [8, 0, None], "partner": [3, None, None]}))
    assert pairs[["number", "partner_number"]].fillna(-1).to_numpy().T.tolist() == [
        [9, 1, -1],
        [4, -1, -1],
    ]


def test_a_row_that_reading_dropped_keeps_its_number():
    kept, repeated = pd.DataFrame({"x": [5, 6, 7]}), pd.DataFrame({"x": [5, 6]}, index=[1, 3])
    assert minutia_numbers(kept, repeated).tolist() == [1, 3, 5]
