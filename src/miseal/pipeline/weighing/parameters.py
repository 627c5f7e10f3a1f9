"""The fitted parameters of the ratio's model, as they ship. The target `fit` derives the file."""

from functools import cache
from pathlib import Path
from typing import Any

from miseal.matching.ratio.model import RatioModel, Skin
from miseal.pipeline.fits import file_in_force
from miseal.store.documents import read_document

MODEL_FILE = Path(__file__).with_name("ratio_model.json")
MODEL_NAME = "minutiae-2"
"""Galleries and calibrations name the model that they were made under. Change it with anything
that changes a raw ratio: the encoding, the comparison or the fitted parameters."""


def load_model() -> RatioModel:
    return _read_model(*file_in_force(MODEL_FILE))


@cache
def _read_model(path: Path, _changed: int) -> RatioModel:
    parameters = read_document(path)["parameters"]
    return RatioModel(**{name: _as_field(value) for name, value in parameters.items()})


def as_parameters(model: RatioModel, names: tuple[str, ...]) -> dict[str, Any]:
    """The named fields, as the file holds them."""
    values = {name: getattr(model, name) for name in names}
    return {k: v._asdict() if isinstance(v, Skin) else v for k, v in values.items()}


def _as_field(value: Any) -> Any:
    if isinstance(value, dict):
        return Skin(**{name: float(number) for name, number in value.items()})
    return tuple(map(float, value)) if isinstance(value, list) else float(value)
