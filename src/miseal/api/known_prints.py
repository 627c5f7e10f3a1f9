"""Reading prints of known fingers, as `evaluate` and `calibrate` both must."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.seeds import stream
from miseal.base.settings import READING, require_known
from miseal.cohorts.folder import list_folder
from miseal.cohorts.loading import attach_masks, attach_minutiae, is_sheet
from miseal.cohorts.member import Member, listed
from miseal.cohorts.paths import members_of
from miseal.cohorts.sheet import read_sheet
from miseal.io.files import is_image
from miseal.matching.ratio.calibration import Calibration
from miseal.pipeline.fitted_people import FittedPeople
from miseal.pipeline.weighing.scoring import Search
from miseal.reading.intake import Intake
from miseal.store.saving import Place, as_path
from miseal.studies.evaluation.comparisons import Progress, weigh_pairs
from miseal.studies.evaluation.evaluating import Weigh
from miseal.studies.evaluation.evaluation_set import (
    EvaluationSet,
    Preparation,
    PreparedPrint,
    file_mark,
    gather_prints,
    identify_members,
    prepare_file,
)
from miseal.studies.evaluation.identities import Identities

MAX_LOOKED_FOR = 200
Task = Callable[[], list[PreparedPrint]]


class Runner:
    """How the work is done and reported in Python. The commands have their own."""

    jobs = os.cpu_count() or 1
    """The threads that compare."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def tell(self, notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
        """Keep them for the result, and show them."""
        notes, warnings = list(notes), list(warnings)
        self.notes += notes
        self.warnings += warnings
        self.show(notes, warnings)

    def show(self, notes: Sequence[str], doubts: Sequence[str]) -> None:
        for text in doubts:
            warnings.warn(text, stacklevel=5)

    def run(self, tasks: Sequence[Task]) -> Iterator[list[PreparedPrint]]:
        return (task() for task in tasks)

    def progress(self, label: str) -> AbstractContextManager[Progress]:
        return nullcontext(lambda done, total: None)

    def weigher(
        self,
        prints: EvaluationSet,
        calibration: Calibration,
        search: Search | None = None,
        label: str = "Comparing",
    ) -> Weigh:
        """What adds our ratio to a table of pairs of these prints and their parts."""

        def weigh(pairs: pd.DataFrame) -> pd.DataFrame:
            with self.progress(label) as progress:
                specimens = prints.specimens()
                return weigh_pairs(pairs, specimens, calibration, search, self.jobs, progress)

        return weigh


@dataclass(frozen=True)
class KnownPrints:
    """The files of a folder or sheet, with whose they are. None of them has been opened yet."""

    path: Path
    members: list[Member]
    identities: Identities
    settings: dict[str, Any]

    @classmethod
    def find(
        cls, prints: Place, settings: dict[str, Any], runner: Runner, out: Place | None = None
    ) -> "KnownPrints":
        """`settings` are those of reading, and the folders `roi` and `minutiae`."""
        path, settings = as_path(prints), given(**settings)
        require_known(settings, ["roi", "minutiae", *READING])
        folders = settings.pop("roi", None), settings.pop("minutiae", None)
        members = _members(path, Intake(**settings).size, runner)
        if out is not None and (results := as_path(out).resolve()) not in _ancestry(path):
            # An earlier run's figures and templates are no prints.
            members = [one for one in members if results not in _ancestry(one.image)]
        for folder, attach in zip(folders, (attach_masks, attach_minutiae), strict=True):
            members = members if folder is None else attach(members, as_path(folder))
        identities = identify_members(members, str(path))
        runner.tell([identities.method])
        if unknown := [one.name for one in members if one.name not in identities.by_name]:
            runner.tell(warnings=[f"Left out, as their finger is not known: {listed(unknown)}."])
        return cls(path, members, identities, settings)

    @property
    def known(self) -> list[Member]:
        return [one for one in self.members if one.name in self.identities.by_name]

    @property
    def files(self) -> list[Path]:
        """All that must not be overwritten."""
        beside = list_folder(self.path)[0] if self.path.is_dir() else [self.path]
        sheets = [file for file in beside if file == self.path or is_sheet(file)]
        return [*sheets, *(file for member in self.members for file in member.files)]

    @property
    def name(self) -> str:
        return self.path.resolve().name

    @property
    def has_cards(self) -> bool:
        """Whether a file may give several prints."""
        return any((self.settings | one.settings).get("print") == "all" for one in self.members)

    def looking_for(self, calibration: Calibration, seed: int) -> Callable[[Member], FittedPeople]:
        """The record to look for a file's image in. That takes time, so only a sample gets one."""
        sample = stream(seed, "recognition").permutation(len(self.known))[:MAX_LOOKED_FOR]
        names = set(np.array([one.name for one in self.known], object)[sample])
        return lambda member: calibration.people if member.name in names else {}

    def count_fitted_people(self, prints: EvaluationSet, calibration: Calibration) -> int:
        """How many of these people were recognised, by an image or by a file's checksum."""
        people = {
            prints.identities[one.whole.name].person for one in prints.prints if one.is_fitted_to
        }
        for member in self.known if calibration.files else ():
            if file_mark(member) in calibration.files:
                people.add(self.identities.by_name[member.name].person)
        return len(people)

    def read(self, preparation: Callable[[Member], Preparation], runner: Runner) -> EvaluationSet:
        """Analyse each file. One that cannot be used stays in, and gives no evidence."""
        tasks = [partial(prepare_file, one, self.settings, preparation(one)) for one in self.known]
        prints = gather_prints(self.known, list(runner.run(tasks)), self.identities)
        if refused := [one for one in prints.prints if one.refusal]:
            runner.tell(warnings=[
                f"{len(refused)} of {len(prints.prints)} prints cannot be used, and count as no "
                f"evidence: {listed([one.whole.name for one in refused])}. "
                f"The first: {refused[0].refusal}"
            ])  # fmt: skip
        return prints


def _members(path: Path, size: str | None, runner: Runner) -> list[Member]:
    if path.is_dir():
        return members_of(path, size, True, lambda notes, doubts, _: runner.tell(notes, doubts))
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder. Check the path.")
    if is_image(path, size) or path.suffix.lower() == ".zip":
        raise InputError(f"{path}: give a folder of prints, or a sample sheet that lists them.")
    return read_sheet(path)


def _ancestry(path: Path) -> list[Path]:
    return [path.resolve(), *(path.parent.resolve() / path.name).parents]
