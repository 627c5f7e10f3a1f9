"""A calibration as a file. It names its model, under which alone it holds."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from miseal.base.errors import InputError
from miseal.matching.ratio.calibration import Calibration
from miseal.pipeline.weighing.parameters import MODEL_NAME
from miseal.pipeline.weighing.scoring import calibration_of, load_calibration
from miseal.store.documents import read_document

_OF_EVERY_MODEL = ("bounds", "mates", "strangers", "basis")
_NUMBERS = ("slope", "offset", "no_overlap", "bounds", "mates", "strangers", "pooling")
_OF_THE_RIDGES = (*_NUMBERS, "basis", "people")


def calibration_document(calibration: Calibration) -> dict[str, Any]:
    """What the file holds."""
    document = asdict(calibration)
    del document["source"]
    document["ridges"] = {name: document["ridges"][name] for name in _OF_THE_RIDGES}
    return {"model": MODEL_NAME, **document}


def is_calibration(document: dict[str, Any]) -> bool:
    return all(key in document for key in _OF_EVERY_MODEL)


def read_calibration_document(path: Path) -> dict[str, Any]:
    """Of any model."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Give what miseal calibrate wrote.")
    if not is_calibration(document := read_document(path)):
        raise InputError(f"{path}: this is not a calibration. Give what miseal calibrate wrote.")
    return document


def why_outdated(document: dict[str, Any], name: str) -> str:
    """Empty if it is a calibration of the present model."""
    if (model := document.get("model")) == MODEL_NAME:
        return ""
    theirs = f"the model {model}" if model else "an earlier model"
    return (
        f"{name} was fitted for {theirs}, and this miseal has {MODEL_NAME}. "
        "It must be fitted again, with miseal calibrate."
    )


def calibration_in(document: dict[str, Any], name: str, sha256: str | None) -> Calibration:
    """`name` and `sha256` are those of the file, by which results name it."""
    if reason := why_outdated(document, name):
        raise InputError(reason)
    try:
        source = {"name": Path(name).name, "sha256": sha256}
        calibration, shipped = calibration_of(document | {"source": source}), load_calibration()
        is_sound = all(
            _is_sound(calibration.for_ratio(ridges), shipped.for_ratio(ridges))
            for ridges in (False, True)
        )
    except (KeyError, TypeError, ValueError):
        is_sound = False
    if not is_sound:
        raise InputError(
            f"{name}: the calibration is damaged. Fit it again, with miseal calibrate."
        )
    return calibration


def _is_sound(calibration: Calibration, shipped: Calibration) -> bool:
    """Whether it has the form of the shipped one."""
    for name in _NUMBERS:
        theirs = np.array(getattr(calibration, name), float)
        if theirs.shape != np.shape(getattr(shipped, name)) or not np.isfinite(theirs).all():
            return False
    lower, upper = calibration.bounds
    return lower <= 0 <= upper and isinstance(calibration.people, dict)
