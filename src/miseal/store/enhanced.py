"""`enhanced.npz`: the result of enhancement, to the last bit.

It is not compressed, since deflating the wave would take as long as tracing it and save a third.
"""

import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.base.records import Array, Mask
from miseal.prints.enhanced import EnhancedPrint
from miseal.prints.extraction.phase import Wave
from miseal.prints.frame import Frame
from miseal.store.documents import FORMAT_VERSION, check_format

_PLAIN = ("dpi", "fit", "grey", "grey_zoom", "has_crossing", "is_photograph", "is_grainy")
_MASKS = ("outline", "backdrop", "obscured", "cut_off")
_WAVE = ("values", "orientation", "frequency", "step")


def write_enhanced(path: Path, enhanced: EnhancedPrint) -> None:
    """Write a numpy archive, with eight pixels of a mask to a byte."""
    frame = enhanced.frame
    arrays = {name: getattr(enhanced, name) for name in _PLAIN}
    arrays |= {name: np.packbits(getattr(enhanced, name)) for name in _MASKS}
    arrays |= {f"wave_{name}": getattr(enhanced.wave, name) for name in _WAVE}
    arrays |= {"page_shape": frame.page_shape, "zoom": frame.zoom}
    arrays["box"] = [(span.start, span.stop) for span in frame.box]
    if frame.foreign is not None:
        arrays["foreign"] = frame.foreign
    if enhanced.given_roi is not None:
        arrays["given_roi"] = np.packbits(enhanced.given_roi)
    with atomic_path(path) as temporary, temporary.open("wb") as file:
        np.savez(file, format_version=FORMAT_VERSION, **arrays)


def read_enhanced(path: Path) -> EnhancedPrint:
    """The inverse of `write_enhanced`."""
    try:
        with np.load(path) as archive:
            arrays = {name: one if one.ndim else one.item() for name, one in archive.items()}
    except (OSError, ValueError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(
            f"{path}: cannot be read as an enhanced print ({error}). Enhance the print again."
        ) from None
    check_format(path, arrays.get("format_version"))
    try:
        rows, columns = (slice(*span) for span in arrays["box"].tolist())
        page_shape = tuple(arrays["page_shape"].tolist())
        frame = Frame(page_shape, (rows, columns), arrays["zoom"], arrays.get("foreign"))
        masks: dict[str, Any] = {name: _unpack(arrays[name], frame.shape) for name in _MASKS}
        return EnhancedPrint(
            frame=frame,
            wave=Wave(*(arrays[f"wave_{name}"] for name in _WAVE)),
            given_roi=_unpack(arrays["given_roi"], page_shape) if "given_roi" in arrays else None,
            **{name: arrays[name] for name in _PLAIN},
            **masks,
        )
    except KeyError:
        raise InputError(f"{path}: this archive does not hold an enhanced print.") from None


def _unpack(bits: Array, shape: tuple[int, ...]) -> Mask:
    return np.unpackbits(bits, count=int(np.prod(shape))).reshape(shape).view(bool)
