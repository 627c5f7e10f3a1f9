"""Prints and minutiae from the commands' files. The library is imported only when it is called."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from miseal.cli.batch import Refuse
from miseal.cli.terminal import tell
from miseal.cohorts.member import Member

if TYPE_CHECKING:
    from pandas import DataFrame

    from miseal.base.records import AnalysedPrint
    from miseal.reading.intake import Intake
    from miseal.reading.side import Side


def intake_of(member: Member, settings: dict[str, Any]) -> "Intake":
    """A print's row in a sample sheet overrides the options, as it does the workflow's keys."""
    from miseal.reading.intake import Intake

    return Intake(**settings | member.settings)


def prints_of(
    member: Member, settings: dict[str, Any], refuse: Refuse
) -> Iterator["AnalysedPrint"]:
    from miseal.pipeline.analysis import analyse_prints

    files = member.image, member.roi, member.minutiae
    return analyse_prints(member.name, *files, intake_of(member, settings), refuse)


def sides_of(
    member: Member, settings: dict[str, Any], refuse: Refuse, shift_matters: bool = False
) -> Iterator["Side"]:
    """`prints_of` for a command that needs only minutiae, and so takes templates too."""
    from miseal.pipeline.sides import read_sides

    files = member.image, member.roi, member.minutiae
    return read_sides(member.name, *files, intake_of(member, settings), refuse, shift_matters)


def minutiae_of(
    files: Sequence[Path], intake: "Intake", shift_matters: bool = True
) -> Iterator[tuple[Path, "DataFrame", float]]:
    """Each file with its minutiae and their resolution, one after another."""
    from miseal.pipeline.sides import read_side

    for file in files:
        side = read_side(file.stem, file, intake, shift_matters)
        tell(side.notes, side.warnings, file.name)
        yield file, side.minutiae, side.dpi
