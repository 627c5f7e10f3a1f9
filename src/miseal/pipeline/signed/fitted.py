"""What the signed model takes from real prints. The target `fit` derives the file."""

from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

from miseal.pipeline.fits import file_in_force
from miseal.pipeline.fitted_people import FittedPeople
from miseal.process.signed.model import SignedPriors
from miseal.store.documents import read_document, write_document

FILE = Path(__file__).with_name("signed_priors.json")
IMAGE, TEMPLATE = "image", "template"
"""Where the orientation comes from: measured on the ridges, or interpolated between minutiae."""


@dataclass(frozen=True)
class SignedSettings:
    """For one source of the orientation. Lengths are ridge spacings."""

    priors: SignedPriors
    smoothing: float
    """The middle one of the three widths at which the ridges' fanning is averaged."""
    chance: dict[str, float]
    """The weights of `p_chance`."""


@dataclass(frozen=True)
class Fitted:
    settings: dict[str, SignedSettings]
    basis: str
    people: FittedPeople


def fitted() -> Fitted:
    """Those that ship with the package."""
    return _read_fitted(*file_in_force(FILE))


@cache
def _read_fitted(path: Path, _changed: int) -> Fitted:
    document = read_document(path)
    settings = {
        source: SignedSettings(**{**one, "priors": SignedPriors(**one["priors"])})
        for source, one in document["settings"].items()
    }
    return Fitted(settings, document["basis"], document["people"])


def write_fitted(path: Path, found: Fitted, **remarks: Any) -> None:
    write_document(path, asdict(found) | remarks)
