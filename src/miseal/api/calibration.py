"""`calibrate`, and the `Calibration` that it returns."""

import warnings
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from miseal.api.known_prints import KnownPrints, Runner
from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import InputError
from miseal.base.settings import checked
from miseal.base.versions import versions
from miseal.cohorts.member import Member
from miseal.matching.ratio.calibration import Calibration as Fit
from miseal.pipeline.weighing import calibration_files as files
from miseal.pipeline.weighing.scoring import Search, load_calibration
from miseal.store.documents import read_document, write_document
from miseal.store.ownership import checksum
from miseal.store.saving import Place, as_path, saving_file
from miseal.studies.evaluation import calibrating, evaluating, pooling_trial
from miseal.studies.evaluation.calibration_trial import Trial, run_calibration_trial
from miseal.studies.evaluation.evaluation_set import EvaluationSet, Preparation, file_mark
from miseal.studies.evaluation.mislabelled import OTHER_FINGER
from miseal.studies.evaluation.specimens import PIECE, TEMPLATE, WHOLE

INSTALLED = Path(__file__).resolve().parents[1]
UNSAVED = "unsaved"


class Calibration:
    """A correction of the likelihood ratio, fitted to pairs known to be of one finger or two.

    `calibrate` returns one, and `load` opens its file. Give either to `weigh`, `search` or
    `evaluate` as `calibration`.

    Attributes
    ----------
    summary : dict
        The contents of the calibration's file. `model` names the model for which the calibration is
        valid. `basis` names the prints that it was fitted to, and `bounds` gives the lowest and
        highest log10 ratio that those prints support. `cross_validation` has its Cllr on people who
        were left out of the fit, and the Cllr of the shipped calibration. Cllr is 0 for perfect
        ratios, and 1 for ratios that say nothing.

    Examples
    --------
    >>> import miseal
    >>> calibration = miseal.load("mine.json")
    >>> lower, upper = calibration.summary["bounds"]
    >>> lower < 0 < upper
    True
    """

    def __init__(
        self, summary: dict[str, Any], path: Path | None = None, inputs: Iterable[Path] = ()
    ) -> None:
        self.summary, self._inputs = summary, list(inputs)
        self._name = str(path) if path else UNSAVED
        self._sha256: str | None = checksum(path) if path else None

    def save(self, file: Place, force: bool = False) -> None:
        """Write the calibration as JSON. Later results that use it refer to it by this file.

        Parameters
        ----------
        file : str or path
            The file to write.
        force : bool
            Whether to replace a file that miseal did not write.

        Raises
        ------
        InputError
            If the file cannot be written, is of another kind, or is a part of miseal itself.

        Examples
        --------
        >>> import miseal
        >>> miseal.load("mine.json").save("copy.json")
        >>> miseal.load("copy.json")
        <Calibration ...>
        """
        require_not_installed(path := as_path(file))
        with saving_file(path, force, self._inputs) as temporary:
            write_document(temporary, self.summary)
            sha256 = checksum(temporary)
        self._name, self._sha256 = str(path), sha256

    def __repr__(self) -> str:
        lower, upper = self.summary["bounds"]
        outdated = files.why_outdated(self.summary, "It")
        return (
            f"<Calibration from {lower} to {upper}, by {self.summary['basis']} {outdated}".strip()
            + ">"
        )


def calibrate(
    prints: Place, *, out: Place | None = None, seed: int = DEFAULT_SEED, **settings: Any
) -> Calibration:
    """Fit the likelihood ratio's calibration and its bounds to prints of known fingers.

    Whole prints, halves and small pieces are compared, so that the calibration holds for each. The
    fit starts from the shipped calibration, and keeps the shipped value of anything that these
    prints are not enough to estimate.

    Parameters
    ----------
    prints : str or path
        A folder or a sample sheet, as for `evaluate`. It needs at least 20 fingers with two prints
        each, of at least 5 people.
    out : str or path, optional
        A file to save the calibration to.
    seed : int
        The seed of the random choices: where pieces are cut, which pairs of different fingers are
        sampled, and how people are grouped for cross-validation. Equal seeds give equal results.
    **settings
        `dpi` and the other settings of `analyse`, as for `evaluate`.

    Returns
    -------
    Calibration

    Raises
    ------
    InputError
        If there are too few fingers, or nothing says which finger each print is of.

    Examples
    --------
    >>> import miseal
    >>> calibration = miseal.calibrate("templates", out="mine.json")
    >>> weight = miseal.weigh("print.png", "mate.png", calibration=calibration)
    >>> weight.summary["calibration"]["name"]
    'mine.json'
    """
    if out is not None:
        require_not_installed(as_path(out))
    runner = Runner()
    calibration = run_calibration(KnownPrints.find(prints, settings, runner), runner, seed)
    if out is not None:
        calibration.save(out)
    return calibration


def run_calibration(known: KnownPrints, runner: Runner, seed: int) -> Calibration:
    """What `calibrate` and the command have in common."""
    seed, shipped = checked("seed", seed), load_calibration()
    if not known.has_cards:
        calibrating.require_enough(known.identities.by_name.values(), str(known.path))
    in_trial = calibrating.prints_in_trial(known.identities)
    look_for = known.looking_for(shipped, seed)

    def prepare(member: Member) -> Preparation:
        is_in = member.name in in_trial
        return Preparation(for_calibration=is_in, fitted_people=look_for(member), seed=seed)

    prints = known.read(prepare, runner)
    usable = [one for one in prints.prints if not one.refusal]
    owners = [prints.identities[one.whole.name] for one in usable]
    calibrating.require_enough(owners, str(known.path), usable=True)
    n_fingers = len(set(owners))
    if n_seen := known.count_fitted_people(prints, shipped):
        text = f"The shipped calibration was fitted to {n_seen} or more of these people"
        runner.tell([f"{text}, which flatters it."])

    specimens = [part for one in usable if one.parts for part in (one.whole, *one.parts)]
    with runner.progress("Comparing") as progress:
        trial = run_calibration_trial(specimens, prints.identities, seed, runner.jobs, progress)
    groups = _groups(trial, prints)
    _check_labels(prints, runner, shipped, seed)
    runner.show(["Fitting, and testing the fit on people that it has not seen."], [])
    fit = trial.fit(n_fingers, shipped)
    tested = calibrating.cross_validate(trial, groups, n_fingers, shipped, seed)
    if tested["all"]["difference"] > 0:
        text = "On people that it has not seen, this does no better than the shipped calibration."
        runner.tell(warnings=[text])
    fit = replace(
        _with_pooling(fit, prints, runner, seed),
        basis=prints.basis(known.name),
        people=_specks_by_person(prints),
        files={file_mark(one): known.identities.by_name[one.name].person for one in known.known},
    )
    summary = {"cross_validation": tested, "n_fingers": n_fingers, "n_people": prints.n_people}
    summary |= {"warnings": runner.warnings, "notes": runner.notes, "seed": seed}
    return Calibration(
        summary | {"versions": versions()} | files.calibration_document(fit), inputs=known.files
    )


def resolve_calibration(calibration: Calibration | Place | None) -> Fit:
    """What a user gave as `calibration`; None is the shipped one."""
    if calibration is None:
        return load_calibration()
    if not isinstance(calibration, Calibration):
        path = as_path(calibration)
        calibration = Calibration(files.read_calibration_document(path), path)
    return files.calibration_in(calibration.summary, calibration._name, calibration._sha256)


def holds_a_calibration(path: Path) -> bool:
    return path.suffix == ".json" and files.is_calibration(read_document(path))


def read_calibration(path: Path) -> Calibration:
    """What `Calibration.save` wrote, under any model."""
    document = files.read_calibration_document(path)
    if reason := files.why_outdated(document, str(path)):
        warnings.warn(reason, stacklevel=3)
    return Calibration(document, path)


def require_not_installed(path: Path) -> None:
    if path.resolve().is_relative_to(INSTALLED):
        raise InputError(f"{path} lies within miseal's own installation. Write it elsewhere.")


def _groups(trial: Trial, prints: EvaluationSet) -> dict[str, pd.Series]:
    kinds = {one.name: one.kind for one in prints.specimens()}
    probe, reference = (trial.pairs[side].map(kinds) for side in ("probe", "reference"))
    of_kind = {kind: (probe == kind) & (reference == WHOLE) for kind in (WHOLE, PIECE)}
    return of_kind | {"all": probe.notna()}


def _check_labels(prints: EvaluationSet, runner: Runner, shipped: Fit, seed: int) -> None:
    """One wrong label passes for an extreme false match, and pulls the bounds in."""
    wholes = replace(prints, prints=[replace(one, parts=()) for one in prints.prints])
    weigh = runner.weigher(wholes, shipped, label="Checking the labels")
    suspects = evaluating.compare_prints(wholes, weigh, seed, max_non_mated=20_000).mislabelled
    cure = (
        "The fit took each to be of the finger that it is filed under, which weakens the "
        "calibration. Run miseal evaluate to see why they look mislabelled."
    )
    if text := evaluating.label_warnings(suspects).get(OTHER_FINGER):
        runner.tell(warnings=[f"{text} {cure}"])


def _with_pooling(fit: Fit, prints: EvaluationSet, runner: Runner, seed: int) -> Fit:
    specimens = [one for one in prints.specimens() if one.kind != TEMPLATE]

    def weigh(pairs: pd.DataFrame, search: Search) -> pd.DataFrame:
        return runner.weigher(prints, fit, search, "Comparing with several impressions")(pairs)

    if pooled := pooling_trial.fit_poolings(fit, specimens, prints.identities, weigh, seed):
        return pooled
    runner.tell([
        f"Fewer than {pooling_trial.MIN_FINGERS} fingers have three prints, so several impressions "
        "are combined as the shipped calibration does it."
    ])  # fmt: skip
    return fit


def _specks_by_person(prints: EvaluationSet) -> dict[str, str]:
    specks = defaultdict[str, bytes](bytes)
    for one in prints.prints:
        specks[prints.identities[one.whole.name].person] += one.specks
    return {person: b64encode(content).decode() for person, content in specks.items()}
