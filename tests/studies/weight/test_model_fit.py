"""The ratio's parameters are recovered from mates that were simulated with known ones."""

import json

import numpy as np
import pytest

from miseal.matching.ratio.model import RatioModel
from miseal.pipeline.fits import using_fits
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.parameters import MODEL_FILE, as_parameters, load_model
from miseal.reading.side import Side
from miseal.store.documents import write_document
from miseal.studies.weight import model_fit


def simulated_mates(position_sd, rng):
    """Twenty minutiae on gently curved ridges, and the same again with noise."""
    x, y = rng.uniform(0, 220, (2, 20))
    rows = np.column_stack([x, y, (x - 110) / 200 + np.pi * rng.integers(2, size=20)])
    again = rows + rng.normal(size=rows.shape) * [position_sd, position_sd, 0.03]
    return tuple(encode_side(Side.of_rows("", one)).batch for one in (rows, again))


@pytest.mark.slow
@pytest.mark.parametrize("position_sd", [0.7, 2.0])
def test_the_spread_of_a_pair_is_recovered(position_sd, monkeypatch):
    monkeypatch.setattr(model_fit, "EVALUATIONS", 120)
    rng = np.random.default_rng(0)
    model = model_fit.fit_model([simulated_mates(position_sd, rng) for _ in range(15)], [])
    assert model.pair_shares[0] > 0.6
    assert model.position_sd[0] == pytest.approx(position_sd, rel=0.3)
    assert model.strong == RatioModel().strong, "what is set by judgement stays"


def test_a_new_fit_stands_in_for_the_shipped_one_only_meanwhile(tmp_path):
    shipped = load_model()
    changed = shipped._replace(along_ridges=0.5)
    file = tmp_path / MODEL_FILE.name
    write_document(file, {"parameters": as_parameters(changed, model_fit.FITTED)})
    with using_fits(file):
        assert load_model() == changed
    assert load_model() == shipped


def test_the_shipped_file_holds_what_the_fit_derives():
    assert tuple(json.loads(MODEL_FILE.read_text())["parameters"]) == model_fit.FITTED
