import resource
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint
from miseal.store.analysed import write_print
from miseal.store.fields import read_fields

LIMIT = 1_000_000


@pytest.mark.parametrize("excess", [1, 100_000])
def test_pixels_that_do_not_fit_are_named_and_leave_no_file(tmp_path, excess):
    fields = read_fields(Path(__file__).parent / "format_1" / "fields.npz")
    pixels, minutiae = np.zeros((1, LIMIT + excess)), pd.DataFrame({"x": [1], "y": [2]})
    analysed = AnalysedPrint("a", pixels, fields, minutiae, marked=False, synthetic=True)
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (LIMIT, before[1]))
    try:
        with pytest.raises(InputError, match=r"pixels\.npy: cannot be written"):
            write_print(tmp_path, analysed)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["fields.npz", "minutiae.csv"]
