"""The fitted parameters of the ratio's model, as they ship. The target `fit` derives the file."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.model import RatioModel, Skin
from miseal.matching.ratio.ridges.model import FEATURES
from miseal.pipeline.fits import file_in_force
from miseal.store.documents import read_document

MODEL_FILE = Path(__file__).with_name("ratio_model.json")
RIDGE_MODEL_FILE = MODEL_FILE.with_name("ridge_model.json")
MODEL_NAME = "minutiae-2 ridges-1"
"""Galleries and calibrations name the model that they were made under. Change it with anything
that changes a raw ratio: the encoding, the comparison or the fitted parameters."""


def load_model() -> RatioModel:
    return _read_model(*file_in_force(MODEL_FILE))


@cache
def _read_model(path: Path, _changed: int) -> RatioModel:
    parameters = read_document(path)["parameters"]
    return RatioModel(**{name: _as_field(value) for name, value in parameters.items()})


def load_ridge_weights() -> Array:
    """In the order of `ridges.model.FEATURES`."""
    return _read_ridge_weights(*file_in_force(RIDGE_MODEL_FILE))


@cache
def _read_ridge_weights(path: Path, _changed: int) -> Array:
    parameters = read_document(path)["parameters"]
    return np.array([parameters[name] for name in FEATURES], float)


def as_parameters(model: RatioModel, names: tuple[str, ...]) -> dict[str, Any]:
    """The named fields, as the file holds them."""
    values = {name: getattr(model, name) for name in names}
    return {k: v._asdict() if isinstance(v, Skin) else v for k, v in values.items()}


def _as_field(value: Any) -> Any:
    if isinstance(value, dict):
        return Skin(**{name: float(number) for name, number in value.items()})
    return tuple(map(float, value)) if isinstance(value, list) else float(value)
