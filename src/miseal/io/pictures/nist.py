"""The fingers of an ANSI/NIST-ITL file, each with the minutiae that the file holds for it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from miseal.base.errors import InputError
from miseal.io.pictures.embedded import read_finger_image
from miseal.io.pictures.picture import Decoder, Picture
from miseal.io.standards.transaction import Record, Transaction, read_transaction


def transaction_decoders(path: Path | str, content: bytes) -> list[Decoder]:
    """One for each image, and after them all one for each further markup of an image."""
    transaction = read_transaction(path, content)
    if not transaction.images:
        cure = (
            "Give it as minutiae, not as an image" if transaction.minutiae else "Give a fingerprint"
        )
        raise InputError(
            f"{path}: this ANSI/NIST file holds {transaction.contents}, but no finger's image "
            f"(Types 3 to 7, 13 or 14). {cure}."
        )
    counts = [len(_markups(transaction, index)) for index in range(len(transaction.images))]
    places = [(index, 0) for index in range(len(counts))]
    places += [(index, which) for index, count in enumerate(counts) for which in range(1, count)]
    return [partial(_decode, Path(path), transaction, *place) for place in places]


def _markups(transaction: Transaction, index: int) -> list[Record]:
    """The image's records that list minutiae, or else those that give a region."""
    own = [
        record
        for record in transaction.minutiae
        if record.number(2) == transaction.images[index].link
    ]
    if not own:
        return []
    from miseal.io.templates import type_9

    return list(filter(type_9.lists_minutiae, own)) or list(filter(type_9.has_region, own))


def _decode(path: Path, transaction: Transaction, index: int, which: int) -> Picture:
    image = transaction.images[index]
    picture = read_finger_image(path, image)
    picture = replace(picture, notes=(*picture.notes, *_omissions(path, transaction, image.link)))
    if not (records := _markups(transaction, index)):
        return picture
    from miseal.io.templates import type_9

    height, width = picture.pixels.shape
    # An encoder's own tag, such as WSQ's 500 dpi, need not be that of the scan.
    markup = type_9.marks_on(path, records[which], replace(image, size=(width, height)))
    views = [r for r in transaction.minutiae if type_9.lists_minutiae(r)]
    view = next((i for i, record in enumerate(views, 1) if record is records[which]), None)
    place = f"markup {which + 1} of image {index + 1}" if len(records) > 1 else ""
    return replace(picture, markup=markup, view=view, place=place)


def _omissions(path: Path, transaction: Transaction, link: int) -> list[str]:
    notes = (
        [f"In {path.name}, the {transaction.unread} are not read."] if transaction.unread else []
    )
    if not transaction.minutiae:
        return notes
    from miseal.io.templates import type_9

    own = [record for record in transaction.minutiae if record.number(2) == link]
    if own and not any(map(type_9.lists_minutiae, own)):
        notes.append(
            f"{path.name} lists no minutiae for this image, or only in a vendor's own form."
        )
    links = {image.link for image in transaction.images}
    views = filter(type_9.lists_minutiae, transaction.minutiae)
    if alone := [str(i) for i, record in enumerate(views, 1) if record.number(2) not in links]:
        notes.append(
            f"{path.name} also lists minutiae that belong to none of its images: to read them, "
            f"give miseal minutiae, match or weigh --view {' or '.join(alone)}."
        )
    return notes
