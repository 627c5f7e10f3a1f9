"""The ridges' ratio on discs and on degraded probes.

    python benchmarks/ridges.py discs|degraded [COHORT...] [--mirror FOLDER] [--fingers N]

Only even-numbered people count, since the others fitted the ratio. References are one impression of
each finger, and probes come from another: of fcj2020 the third and the fourth. `discs` is the trial
of `study_ridges`. `degraded` gives the mate's rank beside NBIS's, and beside LEADER's with MCC
where that extra is installed.
"""

import argparse
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib.util import find_spec
from typing import Any

import numpy as np
from nbis_peer import as_png, nbis_extractor

from miseal.base.errors import InputError, UnusablePrintError
from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.cohorts.fetch import cohort_prints
from miseal.cohorts.member import Member
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS, parameter_set
from miseal.matching.mcc.scores import match_score
from miseal.matching.ratio.batches import join_batches
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.weighing.encoding import encode_side
from miseal.prints.extraction.leader import leader_minutiae
from miseal.reading.intake import Intake
from miseal.reading.side import Side
from miseal.studies.evaluation.degradations import DEGRADATIONS
from miseal.studies.evaluation.discs import cut_disc
from miseal.studies.evaluation.specimens import analyse_part
from miseal.studies.ridges.flaws import flaw_table
from miseal.studies.ridges.trial import JOINT, SYSTEMS, disc_table, scores_by_system
from miseal.studies.weight.entrants import entrant_tables

IMPRESSIONS = {"fcj2020": ("3", "4"), "nist-minex-all": ("1", "2")}
DISCS, DEGRADED_DIAMETER = 200, 160
"""Discs of each size in a cohort, but at least two a finger; and pixels."""
Matcher = Callable[[Array], Array]
"""From a probe's pixels to its scores against the references."""


class Analysed(dict[str, AnalysedPrint]):
    def __missing__(self, name: str) -> AnalysedPrint:
        raise UnusablePrintError({name: "it was refused."})


def held_out(cohort: str, mirror: str | None, most: int) -> tuple[list[Member], Analysed]:
    fingers, analysed = defaultdict[str, list[Member]](list), Analysed()
    for one in cohort_prints(cohort, mirror):
        is_odd = (one.person or "").isdigit() and int(str(one.person)) % 2
        if not is_odd and one.name.endswith(IMPRESSIONS.get(cohort, "")):
            fingers[str(one.finger)].append(one)
    members = [one for own in list(fingers.values())[:most] for one in own]
    for one in members:
        with suppress(InputError):
            intake = Intake(**one.settings)
            analysed[one.name] = analyse_files(one.name, one.image, None, None, intake, False)
    return members, analysed


def discs(members: list[Member], analysed: Analysed) -> None:
    rows = [
        {"key": one.name, "name": one.name, "finger": one.finger, "person": one.person}
        | {"quality": one.groups.get("quality")}
        for one in members
    ]
    prints, ranking = entrant_tables(analysed, rows, "the cohort").values()
    each = max(2, DISCS // prints["finger"].nunique())
    table = disc_table(prints, ranking, analysed, each, seed=0)
    index = ["probes", "non_mates", "mates", "system"]
    values = table.pivot_table("value", index, "measure", sort=False)
    print(values.round(3).to_string(), flush=True)
    print(flaw_table(prints, analysed, seed=0).drop(columns="basis").round(3).to_string())


def mated(members: list[Member], analysed: Analysed) -> list[list[AnalysedPrint]]:
    """The first two impressions of each finger that has two which can be read."""
    fingers = defaultdict[str, list[AnalysedPrint]](list)
    for one in members:
        fingers[str(one.finger)] += [analysed[one.name]] if one.name in analysed else []
    return [own[:2] for own in fingers.values() if len(own) > 1]


def peers(references: list[AnalysedPrint]) -> Iterator[tuple[str, Matcher]]:
    """Each extracts its own minutiae, from the whole image."""
    if nbis := nbis_extractor():
        theirs = [nbis.extract_minutiae(as_png(one.pixels)) for one in references]

        def bozorth(pixels: Array) -> Array:
            own = nbis.extract_minutiae(as_png(pixels))
            return np.array([own.compare(other) for other in theirs])

        yield "NBIS", bozorth
    if not find_spec("pyfing"):
        print("  LEADER is left out: pip install -e '.[leader]'")
        return

    def cylinders(pixels: Array) -> Any:
        rows = leader_minutiae(np.uint8(np.rint(255 * pixels)), 1.0, np.ones(pixels.shape, bool))
        return build_cylinders(rows[:, :3], parameter_set(DEFAULT_PARAMETERS, None))

    templates = [cylinders(one.pixels) for one in references]

    def mcc(pixels: Array) -> Array:
        own = cylinders(pixels)
        return np.array([match_score(own, other, DEFAULT_METHOD) for other in templates])

    yield "LEADER with MCC", mcc


def degraded(members: list[Member], analysed: Analysed) -> None:
    """Probes stay upright, since MCC does not allow every turn. A tie counts against the mate."""
    references, sources = zip(*mated(members, analysed), strict=True)
    batch = join_batches([encode_side(Side.of_print(one)).batch for one in references])
    matchers = dict(peers(list(references)))
    print(f"  The mate among {len(references)}: ranked first, and in the first five")
    for name, degrade in {"none": None, **DEGRADATIONS}.items():
        ranks, ratios = defaultdict[str, list[int]](list), []
        for mate, whole in enumerate(sources):
            rng = stream(0, "degraded", whole.name)
            pixels = cut_disc(whole, DEGRADED_DIAMETER, rng, degrade, max_turn=0).pixels
            ours = scores_by_system(encode_side(analyse_part("", pixels, whole)).batch, batch)
            scores = {system: ours[system, "score"].to_numpy() for system in SYSTEMS}
            scores |= {system: matcher(pixels) for system, matcher in matchers.items()}
            for system, own in scores.items():
                ranks[system].append((own >= own[mate]).sum())
            ratios.append(ours[JOINT, "log10_lr"][mate])
        shares = (
            f"{system} {np.mean(np.equal(own, 1)):.0%}, {np.mean(np.less_equal(own, 5)):.0%}"
            for system, own in ranks.items()
        )
        against = np.mean(np.less_equal(ratios, -1))
        print(f"  {name}: {'; '.join(shares)}. Our mates at -1 or less: {against:.0%}", flush=True)


def main() -> None:
    parts = {"discs": discs, "degraded": degraded}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("cohorts", nargs="*", default=list(IMPRESSIONS))
    parser.add_argument("--mirror", help="a folder or address that holds the named cohorts")
    parser.add_argument("--fingers", type=int, default=200, help="the most fingers to take")
    arguments = parser.parse_args()
    for cohort in arguments.cohorts:
        print(cohort, flush=True)
        parts[arguments.part](*held_out(cohort, arguments.mirror, arguments.fingers))


if __name__ == "__main__":
    main()
