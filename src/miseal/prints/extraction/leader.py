"""Minutiae from LEADER, the neural network of Cappelli and Ferrara, through `pyfing`."""

import os
import warnings
from functools import cache
from importlib.util import find_spec
from typing import Any

import numpy as np

from miseal.base.environment import keeping_variables
from miseal.base.errors import MissingDependencyError
from miseal.base.records import REFERENCE_DPI, Array, Mask
from miseal.prints.checks import PLAUSIBLE_SPACING
from miseal.prints.frame import Frame
from miseal.prints.rasters import sample

MODULES = ("pyfing", "tensorflow", "cv2")
INSTALL = (
    "The extractor 'leader' needs pyfing, TensorFlow and OpenCV: install them with "
    "pip install -e '.[leader]' in the project's folder, or choose the extractor 'phase'."
)
# TensorFlow reads these once, as it loads. The last one silences a notice that ignores the first.
QUIET = {"TF_CPP_MIN_LOG_LEVEL": "3", "KERAS_BACKEND": "tensorflow", "TF_ENABLE_ONEDNN_OPTS": "0"}


def require_leader() -> None:
    """Say what to install, unless LEADER can run."""
    if not all(find_spec(module) for module in MODULES):
        raise MissingDependencyError(INSTALL)


def leader_view(image: Array, dpi: float, spacing: float) -> tuple[Array, float]:
    """A working image of bright ridges as the network takes it, and by how much it was enlarged."""
    # The network knows fine and coarse ridges at 500 dpi, and does best on them as they are.
    zoom, (low, high) = REFERENCE_DPI / dpi, PLAUSIBLE_SPACING
    if not low <= spacing * zoom <= high:
        zoom = 1.0
    resized = _whole(image.shape, zoom).to_working(image)
    return np.rint(255 * np.clip(1 - resized, 0, 1)).astype(np.uint8), zoom


def leader_minutiae(grey: Array, zoom: float, area: Mask) -> Array:
    """Rows `(x, y, angle, is_ending, confidence)` in `area` of the working image, from its view."""
    require_leader()
    detections = [
        (one.x, one.y, one.direction % (2 * np.pi), one.type == "E", one.quality)
        for one in _network().run(grey)
    ]
    rows = _whole(area.shape, zoom).points_to_page(np.reshape(detections, (-1, 5)))
    return rows[sample(area, rows[:, 0], rows[:, 1]) > 0.5]


def _whole(shape: tuple[int, ...], zoom: float) -> Frame:
    return Frame(shape, np.s_[0 : shape[0], 0 : shape[1]], zoom)


@cache
def _network() -> Any:
    with keeping_variables(*QUIET), warnings.catch_warnings(action="ignore"):
        for name, value in QUIET.items():
            os.environ.setdefault(name, value)
        try:
            import pyfing
        except ImportError as error:
            raise MissingDependencyError(f"{INSTALL} ({error})") from error
        return pyfing.Leader()
