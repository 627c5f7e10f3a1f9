"""The likelihood ratio on whole prints, its time beside the peers', and a search's time and memory.

    python benchmarks/weighing.py whole|time|gallery [COHORT...] [--mirror FOLDER]

`whole` scores every pair of a cohort. Where a cohort names people, only the even-numbered count,
since the others calibrated the ratio. `gallery` repeats the first cohort's prints, for timing only.
"""

import argparse
import multiprocessing
import resource
import tempfile
import time
from dataclasses import replace
from itertools import combinations, islice
from pathlib import Path

import numpy as np
from matching import COHORTS, equal_error_rate

import miseal
from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array
from miseal.cohorts.fetch import cohort_prints
from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS, parameter_set
from miseal.matching.ratio.batches import join_batches
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.mcc_scores import score_pairs
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.galleries import entries_of
from miseal.pipeline.weighing.references import Reference
from miseal.pipeline.weighing.scoring import calibrate, raw_log_ratios
from miseal.reading.intake import Intake
from miseal.reading.side import Side
from miseal.store.gallery import FILE, GalleryWriter
from miseal.studies.evaluation.measures import cllr
from miseal.studies.weight import trial

GALLERIES = (10_000, 100_000)


def analysed(cohort: str, mirror: str | None) -> dict[str, list[AnalysedPrint]]:
    """Each finger's impressions."""
    fingers: dict[str, list[AnalysedPrint]] = {}
    for one in cohort_prints(cohort, mirror):
        if not (one.person or "").isdigit() or int(str(one.person)) % 2 == 0:
            try:
                found = analyse_files(
                    one.name, one.image, None, None, Intake(**one.settings), False
                )
                fingers.setdefault(str(one.finger), []).append(found)
            except InputError as error:
                print(f"  Left out: {error}")
    return fingers


def whole(fingers: dict[str, list[AnalysedPrint]]) -> None:
    prints = [(finger, one) for finger, own in fingers.items() for one in own]
    same = np.array([a == b for (a, _), (b, _) in combinations(prints, 2)])
    minutiae = {one.name: Side.of_print(one) for _, one in prints}
    settings = parameter_set(DEFAULT_PARAMETERS, None), DEFAULT_METHOD
    matches = np.array(score_pairs(minutiae, combinations(minutiae, 2), *settings))
    charts = [encode_side(Side.of_print(one)).batch for _, one in prints]
    later = ((one, join_batches(charts[k + 1 :])) for k, one in enumerate(charts[:-1]))
    tables = [calibrate(raw_log_ratios(one, batch)) for one, batch in later]
    scores, ratios = (np.concatenate([t[name] for t in tables]) for name in ("score", "log10_lr"))
    print(
        f"  {len(prints)} prints: EER {equal_error_rate(scores[same], scores[~same]):.2%}, "
        f"match's {equal_error_rate(matches[same], matches[~same]):.2%}; "
        f"Cllr {cllr(ratios, same):.3f}; the best stranger has {ratios[~same].max():.1f}"
    )


def probes_of(fingers: dict[str, list[AnalysedPrint]]) -> list[Array]:
    rng = np.random.default_rng(0)
    twice = [own for own in fingers.values() if len(own) > 1]
    return [
        second.template[rows]
        for first, second, *_ in islice(twice, 12)
        for rows in trial.cut_probes(first.template, second.template, rng) or ()
    ]


def time_a_pair(fingers: dict[str, list[AnalysedPrint]]) -> None:
    """CPU time, each probe's preparation included. The systems take turns."""
    references = [own[0] for own in fingers.values()]
    bench, rng = trial.Bench(references * (1 + 400 // len(references))), np.random.default_rng(0)
    probes, seconds = probes_of(fingers), dict.fromkeys(set(bench.systems) - {trial.EVEN}, 0.0)
    bench.scores(probes[0], rng)
    for probe in probes:
        for system in seconds:
            start = time.process_time()
            bench.scores(probe, rng, [system])
            seconds[system] += time.process_time() - start
    for system, spent in sorted(seconds.items()):
        each = 1e6 * spent / len(probes) / bench.batch.size
        print(f"  {system:10} {each:.0f} us a pair, {spent / seconds[trial.RATIO]:.2f} times ours")


def searched(probe: Array, folder: Path, size: int) -> None:
    times = []
    for _ in range(4):
        start, cpu = time.perf_counter(), time.process_time()
        miseal.search(probe, folder)
        times.append((time.perf_counter() - start, time.process_time() - cpu))
    wall, cpu = np.median(times[1:], axis=0)
    print(
        f"  {size:,} references: {times[0][0]:.1f} s with loading, then {wall:.2f} s ({cpu:.2f} s "
        f"of CPU); {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB; "
        f"{(folder / FILE).stat().st_size / size / 1e3:.1f} kB a print"
    )


def gallery(fingers: dict[str, list[AnalysedPrint]]) -> None:
    sides = (Side.of_print(one) for own in fingers.values() for one in own)
    entries = [entries_of(Reference.of_side(side))[0] for side in sides]
    probe = next(rows for rows in probes_of(fingers) if len(rows) == 12)
    fingers.clear()
    for size in GALLERIES:
        with tempfile.TemporaryDirectory() as folder:
            copies = [replace(entries[k % len(entries)], name=f"{k:06}") for k in range(size)]
            with GalleryWriter(Path(folder)) as writer:
                writer.replace("", copies)
            # A process of its own, so that the memory is the search's alone.
            context = multiprocessing.get_context("forkserver")
            process = context.Process(target=searched, args=(probe, Path(folder), size))
            process.start()
            process.join()


def main() -> None:
    parts = {"whole": whole, "time": time_a_pair, "gallery": gallery}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("cohorts", nargs="*")
    parser.add_argument("--mirror", help="a folder or address that holds the named cohorts")
    arguments = parser.parse_args()
    for cohort in arguments.cohorts or (COHORTS if arguments.part == "whole" else ["nist-minex"]):
        print(cohort, flush=True)
        parts[arguments.part](analysed(cohort, arguments.mirror))


if __name__ == "__main__":
    main()
