"""Equal error rates and speed of extraction and matching, beside NBIS, over all pairs of prints.

    pip install nbis-py
    python benchmarks/matching.py [COHORT...] [--mirror FOLDER] [--leader] [--variants]

A cohort is a name, such as fvc2002-db3b, or a folder of images named <finger>_<impression>.
Times are CPU seconds of this one run, after compilation; the extractors take each image in turn.
A refused print stays in, and scores 0 against every other.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from itertools import combinations, product
from typing import Any

import numpy as np
from extraction import show_f1, tally
from nbis_peer import as_png, nbis_extractor

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array
from miseal.cohorts.fetch import cohort_prints
from miseal.cohorts.member import Member
from miseal.io.images import read_picture
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.mcc.parameters import (
    DEFAULT_METHOD,
    DEFAULT_PARAMETERS,
    METHODS,
    PARAMETER_SETS,
)
from miseal.matching.mcc.scores import match_score
from miseal.pipeline.analysis import analyse_files
from miseal.reading.intake import Intake

COHORTS = ["fvc2002-db1b", "fvc2002-db3b", "fvc2004-db3b", "nist-minex"]


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def equal_error_rate(genuine: Array, impostor: Array) -> float:
    """The mean of the two error rates at the threshold that brings them closest."""
    thresholds = np.unique(np.r_[genuine, impostor, np.inf])
    rejected = np.searchsorted(np.sort(genuine), thresholds) / len(genuine)
    accepted = 1 - np.searchsorted(np.sort(impostor), thresholds) / len(impostor)
    return float((rejected + accepted)[np.argmin(abs(rejected - accepted))] / 2)


def report(name: str, templates: list, compare: Callable, same: Array) -> None:
    compare(*templates[:2])
    scores, seconds = timed(lambda: np.array([compare(*two) for two in combinations(templates, 2)]))
    genuine, impostor = scores[same], scores[~same]
    print(
        f"  {name:20} EER {equal_error_rate(genuine, impostor):6.2%}   "
        f"genuine pairs lost at no false match {np.mean(genuine <= impostor.max()):6.2%}   "
        f"{1000 * seconds / len(scores):.2f} ms a pair",
        flush=True,
    )


def extract(member: Member, extractor: str) -> Array:
    """From the file to the fields, mu and the minutiae."""
    intake = Intake(dpi=member.dpi or REFERENCE_DPI, size=member.size, extractor=extractor)
    try:
        return analyse_files(member.name, member.image, None, None, intake).template
    except InputError as error:
        print(f"  {error}")
        return np.empty((0, 3))


def extract_all(prints: list[Member], extractors: list[str], peer: Any) -> dict[str, list]:
    """Each extractor's templates. Taking turns gives all of them the same state of the machine."""
    results: dict[str, list] = {}
    for member in [prints[0], *prints]:
        for extractor in extractors:
            results.setdefault(extractor, []).append(timed(extract, member, extractor))
        if peer is not None:
            png = as_png(read_picture(member.image, member.size).pixels)
            results.setdefault("NBIS", []).append(timed(peer.extract_minutiae, png))
    seconds = {name: np.mean([spent for _, spent in runs[1:]]) for name, runs in results.items()}
    for name, mean in seconds.items():
        ratio = f", {mean / seconds['NBIS']:.2f} times NBIS's" if peer and name != "NBIS" else ""
        print(f"  {name:20} {1000 * mean:.0f} ms an image{ratio}")
    return {name: [found for found, _ in runs[1:]] for name, runs in results.items()}


def measure(prints: list[Member], same: Array, extractors: list[str], variants: bool) -> None:
    found = extract_all(prints, extractors, nbis_extractor())
    default = DEFAULT_PARAMETERS, DEFAULT_METHOD
    others = [choice for choice in product(PARAMETER_SETS, METHODS) if choice != default]
    for extractor, (parameters, method) in product(extractors, [default, *others * variants]):
        templates = [build_cylinders(rows, parameters) for rows in found[extractor]]
        compare = partial(match_score, method=method)
        report(f"{extractor} {parameters} {method}", templates, compare, same)
    if "NBIS" in found:
        report("NBIS", found["NBIS"], lambda a, b: a.compare(b), same)
    if "leader" in found:
        pairs = zip(found["phase"], found["leader"], strict=True)
        show_f1("  phase against leader", sum(tally(a[:, :2], b[:, :2]) for a, b in pairs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohorts", nargs="*", default=COHORTS)
    parser.add_argument("--mirror", help="a folder or address that holds the named cohorts")
    parser.add_argument("--leader", action="store_true", help="the extractor leader as well")
    parser.add_argument("--variants", action="store_true", help="every parameter set and score")
    parser.add_argument("--fingers", nargs="+", help="only these")
    arguments = parser.parse_args()
    for name in arguments.cohorts:
        prints = cohort_prints(name, arguments.mirror)
        prints = [one for one in prints if one.finger in (arguments.fingers or [one.finger])]
        fingers = [one.finger or one.name for one in prints]
        same = np.array([a == b for a, b in combinations(fingers, 2)])
        if same.all() or not same.any():
            parser.error(f"{name} needs several fingers, one of them twice")
        print(f"{name}: {len(prints)} prints, {same.sum()} genuine and {(~same).sum()} other pairs")
        measure(prints, same, ["phase", *["leader"] * arguments.leader], arguments.variants)


if __name__ == "__main__":
    main()
