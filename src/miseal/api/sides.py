"""From what a user gives as a probe and its references to their weighing."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from miseal.api.arguments import require_data
from miseal.api.calibration import Calibration, resolve_calibration
from miseal.api.prints import Print
from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.settings import READING, require_known
from miseal.cohorts.member import clean_name
from miseal.io.files import IMAGE_SUFFIXES, setting
from miseal.pipeline.weighing.answer import Weighing
from miseal.pipeline.weighing.pieces import read_sides_or_piece
from miseal.pipeline.weighing.references import Reference, read_references
from miseal.pipeline.weighing.scoring import Search
from miseal.pipeline.weighing.sentences import about
from miseal.pipeline.weighing.several import weigh_references
from miseal.reading.choosing import latents_and_others
from miseal.reading.intake import Intake, Source, is_path, shows_a_print
from miseal.reading.side import Side
from miseal.store.ownership import checksum
from miseal.store.saving import Place, as_path

OF_A_SIDE = ("minutiae", "roi", *READING)
OF_THE_REFERENCE = "reference_"
_Read = TypeVar("_Read", Side, Reference)


def weigh_sources(
    probe: Print | Source,
    sources: Sequence[Print | Source],
    search: Search,
    calibration: Calibration | Place | None,
    settings: dict[str, Any],
) -> tuple[Weighing, int, list[Place]]:
    """The weighing, which of the references it shows, and all the files that were read."""
    require_known(settings, [p + name for p in ("", OF_THE_REFERENCE) for name in OF_A_SIDE])
    fit = resolve_calibration(calibration)
    own = given(**{name: value for name, value in settings.items() if name in OF_A_SIDE})
    theirs = [_reference_settings(settings, k, len(sources)) for k in range(len(sources))]
    candidates = [
        _choose_in_one_file(as_path(probe), own, other)
        if is_path(probe) and is_path(source) and as_path(probe) == as_path(source)
        else None
        for source, other in zip(sources, theirs, strict=True)
    ]
    side = side_of("probe", probe, own)
    references = list(map(_reference_of, _names_of(sources), sources, theirs, candidates))
    weighing, shown = weigh_references(side, references, search, fit)

    inputs = [("probe", _files_of(probe, own), side)]
    for source, reading, reference in zip(sources, theirs, references, strict=True):
        first, *_ = reference.parts.values()
        inputs.append(("reference", _files_of(source, reading), first))
    weighing.summary["inputs"] = [row for one in inputs for row in describe_inputs(*one)]
    files = [calibration, *(file for _, own_files, _ in inputs for file in own_files.values())]
    return weighing, shown.reference, [file for file in files if is_path(file)]


def describe_inputs(
    role: str, files: Mapping[str, Any], side: Side, checksums: Mapping[str, str] | None = None
) -> list[dict[str, Any]]:
    """The name and checksum of those of a side's `image`, `roi` and `minutiae` that are files.

    A gallery gives the `checksums` that it stored.
    """
    described = []
    for key, file in files.items():
        if not is_path(file):
            continue
        sha256 = checksum(as_path(file)) if checksums is None else checksums.get(key)
        is_image = side.analysed is not None or Path(file).suffix.lower() in IMAGE_SUFFIXES
        kind = "template" if key == "image" and not is_image else key
        if sha256:
            name = clean_name(Path(file).name)
            described.append({"side": role, "kind": kind, "file": name, "sha256": sha256})
    return described


def settings_of_pair(settings: dict[str, Any], number: int, count: int) -> dict[str, Any]:
    """The settings that weigh the probe against one of `count` references alone."""
    theirs = _reference_settings(settings, number, count)
    others = {
        name: value for name, value in settings.items() if not name.startswith(OF_THE_REFERENCE)
    }
    return others | {OF_THE_REFERENCE + name: value for name, value in theirs.items()}


def side_of(role: str, source: Print | Source, settings: dict[str, Any]) -> Side:
    """The one print or template that the source and its settings choose."""
    if isinstance(source, Print):
        return _analysed_side(role, source, settings)
    name = clean_name(Path(source).stem) if is_path(source) else role
    return _only_one(role, name, source, settings, read_sides_or_piece)


def _files_of(source: Print | Source, settings: Mapping[str, Any]) -> dict[str, Any]:
    if isinstance(source, Print):
        source, settings = source._image_source, source._reading or {}
    return {"image": source, "roi": settings.get("roi"), "minutiae": settings.get("minutiae")}


def _reference_of(
    name: str, source: Print | Source, settings: dict[str, Any], numbers: list[int] | None
) -> Reference:
    """`numbers` are those of the file's prints that may be meant, if not all are."""
    if isinstance(source, Print):
        return Reference.of_side(_analysed_side("reference", source, settings))
    if numbers is None:
        return _only_one("reference", name, source, settings, read_references)
    parts = {k: side_of("reference", source, settings | {"print": k}) for k in numbers}
    if len(parts) > 1:
        parts = {k: replace(side, name=f"{name}-{k}") for k, side in parts.items()}
    return Reference(name, parts, len(parts))


def _analysed_side(role: str, source: Print, settings: dict[str, Any]) -> Side:
    if settings := given(**settings):
        raise InputError(
            f"The {role} is an analysed Print, so {next(iter(settings))} cannot be set here. Pass "
            "that setting to miseal.analyse instead."
        )
    return Side.of_print(source._analysed)


def _only_one(
    role: str,
    name: str,
    source: Source,
    settings: dict[str, Any],
    read: Callable[..., Iterator[_Read]],
) -> _Read:
    settings = given(**settings)
    files = settings.pop("roi", None), settings.pop("minutiae", None)
    require_data(**{role: source}, **given(roi=files[0], minutiae=files[1]))
    try:
        first, *more = islice(read(name, source, *files, Intake.of(**settings)), 2)
    except InputError as error:
        raise InputError(about(role, str(error))) from None
    if more:
        cure = ", or leave that setting out to try them all" * (role == "reference")
        raise InputError(
            f"{name} holds several prints, but the {role} must be a single print. Set "
            f"{'reference_' * (role == 'reference')}print to that print's number{cure}."
        )
    return first


def _reference_settings(settings: dict[str, Any], number: int, count: int) -> dict[str, Any]:
    own = given(**{name: settings.get(OF_THE_REFERENCE + name) for name in OF_A_SIDE})
    for name in own.keys() & {"roi", "minutiae"} if count > 1 else ():
        if not isinstance(own[name], list | tuple) or len(own[name]) != count:
            raise InputError(
                f"With {count} references, reference_{name} needs a separate entry for each of "
                f"them. Give a list of {count} in Python, or a folder for --reference-{name}."
            )
        own[name] = own[name][number]
    return given(**own)


def _names_of(sources: Sequence[Print | Source]) -> list[str]:
    """Files that share a stem are told apart by their folders, and arrays by their number."""
    stems = [clean_name(Path(one).stem) if is_path(one) else "reference" for one in sources]
    names = []
    for number, (stem, source) in enumerate(zip(stems, sources, strict=True), 1):
        if stems.count(stem) == 1:
            names.append(stem)
        elif is_path(source):
            names.append(clean_name(f"{Path(source).absolute().parent.name}/{stem}"))
        else:
            names.append(f"{stem} {number}")
    return names


def _choose_in_one_file(path: Path, own: dict[str, Any], other: dict[str, Any]) -> list[int] | None:
    """A transaction that is given twice stands for its latent and its other prints.

    The latent is entered in the probe's settings. The others' numbers are returned, unless the
    reference's settings choose.
    """
    if not shows_a_print(path, own.get("size")):
        return None
    latents, others = latents_and_others(path, own.get("size"))
    if not (latents and others):
        return None
    if not own.keys() & {"print", "view"}:
        if len(latents) > 1:
            numbers = ", ".join(map(str, latents))
            raise InputError(
                f"{path} holds several latent prints (prints left by accident), with the numbers "
                f"{numbers}. Set {setting('print')} to one of these numbers."
            )
        own["print"] = latents[0]
    return None if other.keys() & {"print", "view"} else others
