"""What every reader of images gives back."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from miseal.base.errors import InputError, MisealError
from miseal.base.provenance import NO_CAPTURE, Capture
from miseal.base.records import Array

if TYPE_CHECKING:
    from miseal.io.templates.template import MinutiaeFile

MAX_PIXELS = 150_000_000
"""Above an A4 page at 1,200 dpi."""
SIDEWAYS = range(5, 9)
"""The EXIF orientations that exchange across and down."""
TURNED = "The image was turned upright by its EXIF tag; coordinates refer to that."


@dataclass(frozen=True)
class Picture:
    """Decoded pixels, before the resolution is settled."""

    pixels: Array
    tag: tuple[float, float] | None
    notes: tuple[str, ...]
    tag_source: str = "tag"
    """Where `tag` stands: in a biometric record's "field", an image's "tag" or a WSQ "comment"."""
    label: str = ""
    """The finger's position, such as "right index", if the file states it."""
    markup: "MinutiaeFile | None" = None
    """The minutiae, or only the region, that the same record holds for this picture."""
    view: int | None = None
    """If the markup has minutiae, their number among the file's lists of minutiae."""
    place: str = ""
    """Where it is in the file, if its own number does not tell."""
    latent: bool = False
    aspect: float = 1.0
    """Pixels across to pixels down a unit of length, where `tag` is None."""
    stretch: tuple[float, float] = (1.0, 1.0)
    """How the file's pixels were enlarged across and down, to make them square."""
    colours: Array | None = None
    """8-bit `[row, col, channel]` of red, green and blue, if `pixels` is their luminance."""
    capture: Capture = NO_CAPTURE

    @property
    def marks(self) -> "MinutiaeFile | None":
        """The markup, if it has minutiae."""
        return self.markup if self.view else None


Decoder = Callable[[], Picture]


class Pictures(Sequence[Picture]):
    """A file's pictures, each decoded whenever it is taken."""

    def __init__(self, path: Path | str, decoders: Sequence[Decoder]) -> None:
        self._path, self._decoders = path, decoders

    def __len__(self) -> int:
        return len(self._decoders)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Pictures(self._path, self._decoders[index])
        decoder = self._decoders[index]
        with decoding(self._path):
            return decoder()


@contextmanager
def decoding(path: Path | str) -> Iterator[None]:
    """Turn a decoder's failure into a message, and hide its warnings of odd metadata."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield
        except (MisealError, ImportError):
            raise
        except MemoryError:
            raise InputError(
                f"{path}: the image is damaged or needs more memory than is free. "
                "Export it again, cropped to the prints."
            ) from None
        except Exception as error:  # Decoders report damage by many types of exception.
            raise InputError(
                f"{path}: the image is truncated or damaged. Copy or export it again."
            ) from error


def check_size(path: Path | str, width: int, height: int) -> None:
    """To be called before any pixel is decoded."""
    if width * height > MAX_PIXELS:
        raise too_large(path, f"{width} x {height}")


def too_large(path: Path | str, size: str) -> InputError:
    return InputError(
        f"{path}: {size} is above the limit of {MAX_PIXELS // 10**6} million pixels. "
        "Crop it to the prints or scan at 500 dpi."
    )
