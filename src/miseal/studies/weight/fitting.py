"""The steps of the target `fit`, which derive all the fitted values that ship with miseal.

Each fits to the odd-numbered people of named cohorts. The even-numbered ones are never read here,
so that the studies can report on them.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint
from miseal.base.seeds import stream
from miseal.cohorts.fetch import cohort_prints
from miseal.cohorts.member import Member
from miseal.matching.ratio.batches import PrintBatch
from miseal.matching.ratio.calibration import Calibration
from miseal.matching.ratio.calibration_fit import without_weights
from miseal.matching.ratio.ridges.model import FEATURES
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import FittedPeople, record_people
from miseal.pipeline.signed.fitted import IMAGE, TEMPLATE, Fitted, write_fitted
from miseal.pipeline.signed.labelling import evidence_of
from miseal.pipeline.weighing.calibration_files import calibration_document
from miseal.pipeline.weighing.parameters import as_parameters, load_model
from miseal.pipeline.weighing.scoring import Search, load_calibration
from miseal.reading.intake import Intake
from miseal.reading.side import Side
from miseal.store.documents import write_document
from miseal.studies.evaluation import specimens as cut
from miseal.studies.evaluation.calibration_trial import (
    Trial,
    calibration_parts,
    run_calibration_trial,
)
from miseal.studies.evaluation.comparisons import weigh_pairs
from miseal.studies.evaluation.discs import DIAMETERS
from miseal.studies.evaluation.evaluation_set import Preparation, prepare_print
from miseal.studies.evaluation.identities import Identity
from miseal.studies.evaluation.pooling_trial import fit_poolings
from miseal.studies.signed.chance_trials import Subject, chance_trials, subject
from miseal.studies.signed.prior_fit import fit_settings
from miseal.studies.weight.model_fit import FITTED, fit_model

SIGNED_COHORT = "nist-minex-all"
POOLING_COHORT = "fcj2020"
RATIO_COHORTS = {"nist-minex-all": ("1", "2"), "fcj2020": ("3", "4")}
"""With the two impressions of each finger that are used: the last characters of their names."""
MAX_POOLING = (np.inf, 1.0, 0.5)
"""Set by judgement. That cohort's prints are clear and overlap well, so a probe that misses all of
a finger's impressions is seldom its mate. Elsewhere a poor probe misses them all for one reason."""


@dataclass(frozen=True)
class Cohorts:
    """Where the named cohorts come from, and who is told of the progress."""

    mirror: str | None = None
    results: Path = Path("results")
    tell: Callable[[str], None] = print

    def odd_people(
        self, cohort: str, impressions: tuple[str, ...] = ("",)
    ) -> Iterator[tuple[Member, AnalysedPrint | None]]:
        """Each of their prints, with None for one that is refused."""
        for one in cohort_prints(cohort, self.mirror, results=self.results):
            if int(str(one.person)) % 2 == 0 or not one.name.endswith(impressions):
                continue
            intake, analysed = Intake(dpi=one.dpi, size=one.size), None
            try:
                analysed = analyse_files(one.name, one.image, None, None, intake, intensity=False)
            except InputError as error:
                self.tell(f"Left out: {error}")
            yield one, analysed


def fit_signed_model(cohorts: Cohorts, out: Path) -> None:
    """The signed model's priors, and the weights behind `p_chance` and the ratio's non-mates."""
    rounds, people = subjects_by_impression(cohorts)
    trials = [chance_trials(subjects) for subjects in rounds]
    subjects = {key: one for subjects in rounds for key, one in subjects.items()}
    evidence = {
        IMAGE: {key: one.evidence for key, one in subjects.items()},
        TEMPLATE: {key: evidence_of(one.rows, None, True, 500) for key, one in subjects.items()},
    }
    fits = {
        source: fit_settings(of, trials, DEFAULT_SEED, cohorts.tell)
        for source, of in evidence.items()
    }
    basis = (
        f"{len(subjects)} real prints with extracted minutiae, of {len(people)} people in the "
        f"public cohort {SIGNED_COHORT}."
    )
    fitted = Fitted({source: settings for source, (settings, _) in fits.items()}, basis, people)
    write_fitted(out, fitted, search={source: record for source, (_, record) in fits.items()})


def subjects_by_impression(cohorts: Cohorts) -> tuple[list[dict[str, Subject]], FittedPeople]:
    """For each impression, one print of every finger; and the record of their people."""
    rounds, taken = defaultdict[int, dict[str, Subject]](dict), Counter[str]()

    def readable() -> Iterator[tuple[str, AnalysedPrint]]:
        for one, analysed in cohorts.odd_people(SIGNED_COHORT):
            if analysed and (own := subject(analysed)):
                rounds[taken[str(one.finger)]][one.name] = own
                taken[str(one.finger)] += 1
                yield f"{SIGNED_COHORT}/{one.person}", analysed

    people = record_people(readable())
    return list(rounds.values()), people


def fit_ratio_model(cohorts: Cohorts, out: Path) -> None:
    """The parameters of the same-finger hypothesis."""
    fingers, pieces = defaultdict[str, list[PrintBatch]](list), []
    for cohort, impressions in RATIO_COHORTS.items():
        for one, analysed in cohorts.odd_people(cohort, impressions):
            if analysed:
                whole = cut.whole_print(Side.of_print(analysed))
                rng = stream(DEFAULT_SEED, one.name)
                piece = cut.cut_piece(whole, one.name, rng.choice(cut.PIECE_SIZES), rng)
                fingers[f"{cohort}/{one.finger}"].append(whole.batch)
                pieces.append(piece.batch)
    mates = [(own[0], own[1]) for own in fingers.values() if len(own) > 1]
    parameters = as_parameters(fit_model(mates, pieces), FITTED)
    write_document(out, {"parameters": parameters, "basis": _basis(len(mates))})


def fit_ridge_model(cohorts: Cohorts, out: Path, jobs: int = 1) -> None:
    """The weights of the ridges' features, at the alignments that the weights in force choose."""
    trials, n_fingers = [], 0
    for cohort in RATIO_COHORTS:
        specimens, identities, _ = _calibration_set(cohorts, cohort)
        images = [one for one in specimens if one.kind in (cut.WHOLE, cut.DISC)]
        trials.append(run_calibration_trial(images, identities, DEFAULT_SEED, jobs))
        n_fingers += len({one.finger for one in identities.values()})
    weights = Trial.join(trials).fit_ridge_weights()
    parameters = dict(zip(FEATURES, weights.tolist(), strict=True))
    write_document(out, {"parameters": parameters, "basis": _basis(n_fingers)})


def fit_shipped_calibration(cohorts: Cohorts, out: Path, jobs: int = 1) -> None:
    """The calibration and its bounds."""
    trials, people, n_fingers = [], FittedPeople(), 0
    for cohort in RATIO_COHORTS:
        specimens, identities, own_people = _calibration_set(cohorts, cohort)
        cohorts.tell(f"Comparing {len(specimens):,} prints and parts of prints of {cohort}.")
        trials.append(
            run_calibration_trial(specimens, identities, DEFAULT_SEED, jobs, model=load_model())
        )
        people |= own_people
        n_fingers += len({one.finger for one in identities.values()})
    calibration = Trial.join(trials).fit(n_fingers, without_weights(load_calibration()))
    calibration = with_shipped_pooling(cohorts, calibration, jobs)
    calibration = replace(calibration, basis=_basis(n_fingers), people=people)
    write_document(out, calibration_document(calibration))


def with_shipped_pooling(cohorts: Cohorts, calibration: Calibration, jobs: int = 1) -> Calibration:
    """How several impressions give one score. Only one of the cohorts has more than two."""
    specimens, identities = list[cut.Specimen](), {}
    for one, analysed in cohorts.odd_people(POOLING_COHORT):
        if analysed:
            identities[one.name] = Identity(str(one.finger), str(one.person))
            side, rng = Side.of_print(analysed), stream(DEFAULT_SEED, "pooling", one.name)
            prepared = prepare_print(side, Preparation(n_pieces=3))
            disc = cut.disc_probe(side, f"{one.name}-disc", rng.choice(DIAMETERS), rng)
            specimens += [prepared.whole, *prepared.parts, disc]
    cohorts.tell(f"Comparing with several impressions of each finger of {POOLING_COHORT}.")

    def weigh(pairs: pd.DataFrame, search: Search) -> pd.DataFrame:
        return weigh_pairs(pairs, specimens, calibration, search, jobs)

    pooled = fit_poolings(calibration, specimens, identities, weigh, DEFAULT_SEED) or calibration
    pooled = replace(pooled, pooling=np.minimum(pooled.pooling, MAX_POOLING).tolist())
    ridges = pooled.for_ratio(True)
    capped = replace(ridges, pooling=np.minimum(ridges.pooling, MAX_POOLING).tolist())
    return replace(pooled, ridges=capped)


def _calibration_set(
    cohorts: Cohorts, cohort: str
) -> tuple[list[cut.Specimen], dict[str, Identity], FittedPeople]:
    specimens, identities = list[cut.Specimen](), {}

    def readable() -> Iterator[tuple[str, AnalysedPrint]]:
        for one, analysed in cohorts.odd_people(cohort, RATIO_COHORTS[cohort]):
            identities[one.name] = Identity(f"{cohort}/{one.finger}", f"{cohort}/{one.person}")
            # A refused print gives no evidence under any calibration.
            if analysed:
                whole = cut.whole_print(side := Side.of_print(analysed))
                specimens.extend([whole, *calibration_parts(side, whole, DEFAULT_SEED)])
                yield identities[one.name].person, analysed

    return specimens, identities, record_people(readable())


def _basis(n_fingers: int) -> str:
    return (
        f"{n_fingers} real fingers from the public cohorts {' and '.join(RATIO_COHORTS)}, "
        "with extracted minutiae."
    )
