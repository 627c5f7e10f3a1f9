"""The prints of an evaluation, each reduced to the specimens that will be compared."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import InputError
from miseal.base.provenance import describe
from miseal.base.records import DEFAULT_EXTRACTOR, Array
from miseal.base.seeds import stream
from miseal.cohorts.member import Member
from miseal.pipeline.fitted_people import FittedPeople, fitted_person
from miseal.pipeline.signed.labelling import sign_minutiae, sign_print
from miseal.pipeline.weighing.pieces import read_sides_or_piece
from miseal.prints.specks import specks_of
from miseal.reading.intake import Intake
from miseal.reading.side import Side
from miseal.store.ownership import checksum
from miseal.studies.evaluation import specimens
from miseal.studies.evaluation.calibration_trial import calibration_parts
from miseal.studies.evaluation.identities import Identities, Identity, identify
from miseal.studies.evaluation.specimens import PIECE_SIZES, Specimen

SCATTERED_SHARE = 0.25
"""Of the pieces. The others are compact."""


@dataclass(frozen=True)
class Preparation:
    """What is wanted of a print besides the whole of it."""

    n_pieces: int = 0
    p_chance: bool = False
    for_calibration: bool = False
    """Whether to cut the `calibration_parts`, and take specks to recognise the image by."""
    fitted_people: FittedPeople = field(default_factory=dict)
    """A record of specks, in which to look for this print."""
    seed: int = DEFAULT_SEED


class Origin(NamedTuple):
    """What `provenance.describe` asks of a print."""

    name: str
    synthetic: bool = False
    marked: bool = True
    corrected: bool = False
    revised: bool = False
    extractor: str = DEFAULT_EXTRACTOR


@dataclass(frozen=True, eq=False)
class PreparedPrint:
    """A print that was refused has specimens too, with no minutiae."""

    whole: Specimen
    parts: tuple[Specimen, ...] = ()
    refusal: str = ""
    warnings: str = ""
    origin: Origin | None = None
    p_chance: Array | None = None
    specks: bytes = b""
    is_fitted_to: bool = False


@dataclass(frozen=True, eq=False)
class EvaluationSet:
    prints: list[PreparedPrint]
    identities: dict[str, Identity]
    """By the name of the print."""

    def specimens(self, *kinds: str) -> list[Specimen]:
        """Those of these kinds, or all."""
        every = (one for prepared in self.prints for one in (prepared.whole, *prepared.parts))
        return [one for one in every if one.kind in kinds or not kinds]

    @property
    def n_fingers(self) -> int:
        return len({one.finger for one in self.identities.values()})

    @property
    def n_people(self) -> int:
        return len({one.person for one in self.identities.values()})

    def basis(self, name: str) -> str:
        """Which prints these are, for the foot of a figure."""
        origins = [one.origin for one in self.prints if one.origin]
        refused = sum(bool(one.refusal) for one in self.prints)
        people = f" of {self.n_people} people" * (self.n_people < self.n_fingers)
        text = f"{self.n_fingers} fingers{people} in {name}: {describe(origins)}"
        unusable = f" {refused} more print(s) could not be used, and count as no evidence."
        return text + unusable * bool(refused)

    def table(self) -> pd.DataFrame:
        """A row for each print."""
        return pd.DataFrame(
            {
                "name": one.whole.name,
                **self.identities[one.whole.name]._asdict(),
                "usable": not one.refusal,
                "minutiae": len(one.whole.minutiae),
                "reason": one.refusal,
                "warnings": one.warnings,
            }
            for one in self.prints
        )


def identify_members(members: Sequence[Member], source: str) -> Identities:
    """`identify`, for a set that must have mated and non-mated pairs."""
    if (identities := identify(members)) is None:
        raise InputError(
            f"{source}: at least two fingers are needed, and two prints of one of them. Name "
            "prints <person>_<finger>_<impression>, give each finger a subfolder, or use a sample "
            "sheet with the columns image, finger and person."
        )
    return identities


def prepare_file(
    member: Member, settings: Mapping[str, Any], preparation: Preparation
) -> list[PreparedPrint]:
    """The file's print, or each of them if `print` is all."""
    prepared = []

    def refuse(name: str, error: InputError) -> None:
        whole = specimens.refused_print(name)
        parts = _cut_parts(Side(name, whole.minutiae), whole, preparation)
        prepared.append(PreparedPrint(whole, parts, refusal=str(error)))

    files, intake = (
        (member.image, member.roi, member.minutiae),
        Intake(**dict(settings) | member.settings),
    )
    try:
        for side in read_sides_or_piece(member.name, *files, intake, refuse):
            try:
                prepared.append(prepare_print(side, preparation))
            except InputError as error:
                refuse(side.name, error)
    except InputError as error:
        refuse(member.name, error)
    return prepared


def prepare_print(side: Side, preparation: Preparation) -> PreparedPrint:
    whole, analysed = specimens.whole_print(side), side.analysed
    facts = {name: getattr(analysed, name) for name in Origin._fields[1:]} if analysed else {}
    has_ridges = analysed is not None and analysed.fields.window.any()
    people = preparation.fitted_people
    return PreparedPrint(
        whole,
        _cut_parts(side, whole, preparation),
        warnings=" ".join(side.warnings),
        origin=Origin(side.name, **facts),
        p_chance=_p_chance(side, preparation.seed) if preparation.p_chance else None,
        specks=specks_of(analysed).tobytes()
        if analysed and has_ridges and preparation.for_calibration
        else b"",
        is_fitted_to=bool(analysed and has_ridges and people and fitted_person(people, analysed)),
    )


def gather_prints(
    members: Sequence[Member], by_file: Iterable[list[PreparedPrint]], identities: Identities
) -> EvaluationSet:
    """From what `prepare_file` gave for each member. A card's prints are each of another finger."""
    prints, owners = [], {}
    for member, own in zip(members, by_file, strict=True):
        finger, person = identities.by_name[member.name]
        for one in own:
            if (name := one.whole.name) in owners:
                raise InputError(f"Two files give a print named {name!r}: rename one.")
            owners[name] = Identity(finger + name.removeprefix(member.name), person)
        prints += own
    if all(one.refusal for one in prints):
        raise InputError(f"No print can be used. The first: {prints[0].refusal}")
    return EvaluationSet(prints, owners)


def file_mark(member: Member) -> str:
    """Recognises a file again, also a template, without telling anything of it."""
    return checksum(member.image)[:16]


def piece_name(name: str, number: int) -> str:
    return f"{name}-piece{number}"


def _cut_parts(side: Side, whole: Specimen, preparation: Preparation) -> tuple[Specimen, ...]:
    """A piece depends on the seed and its own name alone, so another run cuts the same one."""
    parts = []
    for number in range(1, preparation.n_pieces + 1):
        rng = stream(preparation.seed, "piece", name := piece_name(whole.name, number))
        size, scattered = rng.choice(PIECE_SIZES), rng.random() < SCATTERED_SHARE
        parts.append(specimens.cut_piece(whole, name, size, rng, scattered))
    if preparation.for_calibration:
        parts += calibration_parts(side, whole, preparation.seed)
    return tuple(parts)


def _p_chance(side: Side, seed: int) -> Array:
    if side.minutiae.empty:
        return np.empty(0)
    if side.analysed is None:
        return sign_minutiae(side.minutiae, side.dpi, seed).table["p_chance"].to_numpy()
    return sign_print(side.analysed, seed).table["p_chance"].to_numpy()
