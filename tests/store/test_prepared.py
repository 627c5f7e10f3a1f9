"""Stored between its stages, a print comes to the same analysis as in one go."""

from dataclasses import fields

import numpy as np
import pandas as pd
import pytest

from miseal.pipeline import analysis
from miseal.reading.intake import Intake
from miseal.store.prepared import read_prepared, write_prepared
from tests.scenery import fingertip, noisy, page_with

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("case", ["extracted", "marked", "unreadable"])
def test_the_stages_give_what_the_one_route_gives(tmp_path, case):
    page, marks, intake = page_with((560, 500), (fingertip(), 150, 120)), None, Intake()
    if case != "extracted":
        marks = analysis.analyse_files("a", page, None, None, intake).minutiae.assign(mine="007")
        marks = pd.concat([marks, marks[:1]])
    if case == "unreadable":
        page = noisy(np.full(page.shape, 0.5), 0.05)
    files = "a", page, None, marks, intake

    write_prepared(tmp_path, analysis.prepare_files(*files))
    prepared = read_prepared(tmp_path)
    assert (prepared.enhanced is None) == (case == "unreadable")
    estimated = analysis.fields_of(prepared, intake.print_settings().intensity)
    staged = analysis.assemble(prepared, estimated, analysis.minutiae_of(prepared, None), None)

    direct = analysis.analyse_files(*files)
    pd.testing.assert_frame_equal(staged.minutiae, direct.minutiae, check_exact=True)
    np.testing.assert_equal(vars(staged.fields), vars(direct.fields))
    np.testing.assert_equal(staged.ridges, direct.ridges)
    np.testing.assert_allclose(staged.pixels, direct.pixels, atol=0.6 / 255)
    if marks is not None:
        pd.testing.assert_frame_equal(staged.left_out, direct.left_out)
    arrays = {"minutiae", "fields", "ridges", "pixels", "left_out"}
    for name in {field.name for field in fields(direct)} - arrays:
        assert getattr(staged, name) == getattr(direct, name)
