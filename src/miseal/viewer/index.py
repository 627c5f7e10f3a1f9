"""A cohort's index: a card for each print, with its thumbnail, its answer and its warnings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from miseal.base.records import AnalysedPrint
from miseal.viewer.assembly import render
from miseal.viewer.crop import crop_of
from miseal.viewer.pictures import encoded, grey_image

THUMBNAIL_SIZE = (320, 320)


@dataclass(frozen=True)
class Card:
    """A usable print. `page` and `thumbnail` are addresses relative to the index."""

    summary: Mapping[str, Any]
    page: str
    thumbnail: str

    @property
    def share(self) -> Mapping[str, float] | None:
        """The signed model's share of random minutiae, which needs directions."""
        return (self.summary.get("signed") or {}).get("share_random")


def thumbnail(analysed: AnalysedPrint) -> bytes:
    """A small JPEG of what the print's page shows."""
    image = grey_image(crop_of(analysed).of(analysed.pixels))
    image.thumbnail(THUMBNAIL_SIZE)
    return encoded(image, "jpeg", quality=70)


def index_page(cohort: str, basis: str, cards: Iterable[Card], left_out: Mapping[str, str]) -> str:
    """The HTML. `left_out` has the reason for each unusable print, by its name."""
    return render("index.html", name=cohort, basis=basis, cards=list(cards), left_out=left_out)
