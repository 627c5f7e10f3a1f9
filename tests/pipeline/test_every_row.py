"""`labels.csv` has a row for every input row, in order, and a repeated one counts once."""

import numpy as np
import pandas as pd
import pytest

import miseal
from miseal.store.analysed import read_print, write_print
from tests.scenery import fingertip

pytestmark = pytest.mark.slow
REPEATED, STRAY = [3, 12], 7
PROBABILITIES = ["p_necessary", "p_forced", "p_chance"]


@pytest.fixture(scope="module")
def marks():
    """Without and with two repeats and a stray. The user has columns of their own."""
    clean = miseal.analyse(fingertip()).minutiae[["x", "y", "angle"]].assign(note="mine")
    rows = list(range(len(clean)))
    for place, copied in ((3, 1), (7, 0), (12, 9)):
        rows.insert(place, copied)
    untidy = clean.iloc[rows].reset_index(drop=True).assign(id=[f"m{k}" for k in range(len(rows))])
    untidy.loc[STRAY, "x"] = 3000
    return clean, untidy


@pytest.mark.parametrize("with_image", [False, True])
def test_every_row_is_kept_and_counted_once(marks, tmp_path, with_image):
    clean, untidy = (
        miseal.analyse(fingertip(), minutiae=table).separate()
        if with_image
        else miseal.separate(table)
        for table in marks
    )
    untidy.save(tmp_path / "a")
    (loaded := miseal.load(tmp_path / "a")).save(tmp_path / "b")
    for table in (untidy.table, loaded.table, pd.read_csv(tmp_path / "b/labels.csv")):
        assert table["id"].tolist() == marks[1]["id"].tolist()
        assert (table["input_note"] == "mine").all()
        assert table["note"][REPEATED].str.contains("twice").all() and "far" in table["note"][STRAY]
        np.testing.assert_allclose(
            table.drop(index=[*REPEATED, STRAY])[PROBABILITIES], clean.table[PROBABILITIES]
        )
        assert table.loc[[*REPEATED, STRAY], PROBABILITIES].isna().all(axis=None)
    assert untidy.summary["signed"] == clean.summary["signed"]
    judged = loaded.to_arviz("signed").posterior["minutia"].to_numpy()
    assert judged.tolist() == np.flatnonzero(loaded.table["p_forced"].notna()).tolist()


def test_the_rows_survive_between_the_steps_of_the_workflow(marks, tmp_path):
    analysed = miseal.analyse(fingertip(), minutiae=marks[1])._analysed
    write_print(tmp_path, analysed)
    pd.testing.assert_frame_equal(read_print(tmp_path).left_out, analysed.left_out)
