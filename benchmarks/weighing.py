"""The ratio on whole prints, and its time beside other matchers'.

    python benchmarks/weighing.py whole|mates|time [COHORT...] [--mirror FOLDER]

`whole` scores every pair of a cohort or folder. Where a cohort names people, only the even-numbered
count, since the others calibrated the ratio. `mates` takes everyone, and weighs each mated pair in
both orders, at resolutions that are assumed and not set. Both are run with minutiae alone, and then
with the ridges.
"""

import argparse
import time
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
import pandas as pd
from matching import COHORTS, equal_error_rate

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array
from miseal.cohorts.fetch import cohort_prints
from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS, parameter_set
from miseal.matching.ratio.batches import join_batches
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.mcc_scores import score_pairs
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.reading.intake import Intake
from miseal.reading.side import Side
from miseal.studies.evaluation.measures import cllr
from miseal.studies.evaluation.specimens import whole_print
from miseal.studies.weight.probes import choose_with_mate
from miseal.studies.weight.systems import BOZORTH, MCC, RATIO, References


def analysed(cohort: str, mirror: str | None, everyone: bool) -> dict[str, list[AnalysedPrint]]:
    """Each finger's impressions."""
    fingers: dict[str, list[AnalysedPrint]] = {}
    for one in cohort_prints(cohort, mirror):
        if everyone or not (one.person or "").isdigit() or int(str(one.person)) % 2 == 0:
            try:
                found = analyse_files(
                    one.name, one.image, None, None, Intake(**one.settings), False
                )
                fingers.setdefault(str(one.finger), []).append(found)
            except InputError as error:
                print(f"  Left out: {error}")
    return fingers


def whole(fingers: dict[str, list[AnalysedPrint]], search: Search) -> None:
    prints = [(finger, one) for finger, own in fingers.items() for one in own]
    same = np.array([a == b for (a, _), (b, _) in combinations(prints, 2)])
    minutiae = {one.name: Side.of_print(one) for _, one in prints}
    settings = parameter_set(DEFAULT_PARAMETERS, None), DEFAULT_METHOD
    matches = np.array(score_pairs(minutiae, combinations(minutiae, 2), *settings))
    encoded = [encode_side(Side.of_print(one)).batch for _, one in prints]
    later = ((one, join_batches(encoded[k + 1 :])) for k, one in enumerate(encoded[:-1]))
    tables = [calibrate(raw_log_ratios(one, batch, search)) for one, batch in later]
    scores, ratios = (np.concatenate([t[name] for t in tables]) for name in ("score", "log10_lr"))
    print(
        f"  {len(prints)} prints: EER {equal_error_rate(scores[same], scores[~same]):.2%}, "
        f"match's {equal_error_rate(matches[same], matches[~same]):.2%}; "
        f"Cllr {cllr(ratios, same):.3f}; {(ratios[same] <= -1).mean():.1%} of mates and "
        f"{(ratios[~same] <= -1).mean():.1%} of non-mates at -1 or less; "
        f"the best non-mate has {ratios[~same].max():.1f}"
    )


def mates(fingers: dict[str, list[AnalysedPrint]], search: Search) -> None:
    """Non-mates are each finger's first print and the second of a finger ten further on."""
    twice = [own[:2] for own in fingers.values() if len(own) > 1]
    sides = [[replace(Side.of_print(one), dpi_source="assumed") for one in own] for own in twice]
    encoded = [[encode_side(side).batch for side in own] for own in sides]
    there, back, others = (
        pd.concat(calibrate(raw_log_ratios(*pair, search)) for pair in pairs)
        for pairs in (
            encoded,
            [pair[::-1] for pair in encoded],
            [(pair[0], encoded[k - 10][1]) for k, pair in enumerate(encoded)],
        )
    )
    for name, table in (("mates", there), ("the other way round", back), ("non-mates", others)):
        print(
            f"  {len(table)} {name}: {(table['log10_lr'] <= -1).mean():.2%} at -1 or less; the "
            f"ridges contradict the resolutions of {table['contradicted'].mean():.1%}"
        )
    moved = abs(there["score"].to_numpy() - back["score"].to_numpy())
    print(f"  The order changes a score by at most {moved.max():.2g}")
    print(f"  95% of mates have a distortion under {there['distortion'].quantile(0.95):.1f} px")


def probes_of(fingers: dict[str, list[AnalysedPrint]]) -> list[Array]:
    rng = np.random.default_rng(0)
    twice = [own for own in fingers.values() if len(own) > 1]
    return [
        second.template[rows]
        for first, second, *_ in islice(twice, 12)
        for rows in choose_with_mate(first.template, second.template, rng) or ()
    ]


def time_a_pair(fingers: dict[str, list[AnalysedPrint]]) -> None:
    """CPU time, each probe's preparation included. The systems take turns."""
    wholes = [whole_print(Side.of_print(own[0])) for own in fingers.values()]
    references = References(wholes * (1 + 400 // len(wholes)))
    probes = [Side.of_rows("probe", rows) for rows in probes_of(fingers)]
    seconds = {name: 0.0 for name in (RATIO, MCC, BOZORTH) if name in references.systems}
    references.scores(whole_print(probes[0]), list(seconds))
    for side in probes:
        start = time.process_time()
        probe = whole_print(side)
        seconds[RATIO] += time.process_time() - start
        for system in seconds:
            start = time.process_time()
            references.scores(probe, [system])
            seconds[system] += time.process_time() - start
    for system, spent in seconds.items():
        each = 1e6 * spent / len(probes) / references.batch.size
        print(f"  {system:10} {each:.0f} us a pair, {spent / seconds[RATIO]:.2f} times ours")


def main() -> None:
    parts = {"whole": whole, "mates": mates, "time": time_a_pair}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("cohorts", nargs="*")
    parser.add_argument("--mirror", help="a folder or address that holds the named cohorts")
    arguments = parser.parse_args()
    for cohort in arguments.cohorts or (COHORTS if arguments.part == "whole" else ["nist-minex"]):
        print(cohort, flush=True)
        fingers = analysed(cohort, arguments.mirror, arguments.part == "mates")
        if arguments.part in ("whole", "mates"):
            for ridges in (False, True):
                print(" With the ridges:" if ridges else " Minutiae alone:")
                parts[arguments.part](fingers, Search(ridges=ridges))
        else:
            parts[arguments.part](fingers)


if __name__ == "__main__":
    main()
