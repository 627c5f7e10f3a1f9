import numpy as np
import pytest

from miseal.studies.signed.signs import HEADLINE_BAND, sign_table


@pytest.mark.parametrize("random", [0, 0.5, 1])
def test_the_share_of_opposite_pairs_has_its_closed_form(random):
    rng = np.random.default_rng(0)
    prints = {
        str(number): np.column_stack(
            [200 * rng.random((40, 2)), np.pi * (rng.random(40) < random / 2)]
        )
        for number in range(30)
    }
    table = sign_table(prints, {key: key for key in prints}, rng)
    row = table.set_index("distance").loc[HEADLINE_BAND]
    assert abs(row["value"] - random * (1 - random / 2)) <= row["upper"] - row["lower"]
    assert row["flipped_lower"] < 0.5 < row["flipped_upper"]
    assert (row["p"] < 0.002) == (random < 1)
