"""Equal error rates and speed of extraction and matching, beside NBIS, over all pairs of prints.

    pip install nbis-py
    python benchmarks/matching.py DATA [--sets fvc2002-db1b nist-minex] [--variants]

Each set is a folder in DATA of 500 dpi images named <finger>_<impression>. Times are CPU seconds
of this one run, after compilation. A refused print stays in, and scores 0 against every other.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, product
from pathlib import Path
from typing import Any

import numpy as np
from nbis_peer import as_png, nbis_extractor

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io.images import read_image
from miseal.matching.cylinders import build_cylinders
from miseal.matching.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS, METHODS, PARAMETER_SETS
from miseal.matching.scores import match_score
from miseal.prints.analysis import analyse


def timed(function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> tuple[list, float]:
    """The results of the calls and the mean time of one, after a call to warm up."""
    function(*calls[0])
    start = time.process_time()
    results = [function(*arguments) for arguments in calls]
    return results, (time.process_time() - start) / len(calls)


def equal_error_rate(genuine: Array, impostor: Array) -> float:
    """The mean of the two error rates at the threshold that brings them closest."""
    thresholds = np.unique(np.r_[genuine, impostor, np.inf])
    rejected = np.searchsorted(np.sort(genuine), thresholds) / len(genuine)
    accepted = 1 - np.searchsorted(np.sort(impostor), thresholds) / len(impostor)
    return float((rejected + accepted)[np.argmin(abs(rejected - accepted))] / 2)


def report(name: str, templates: list, compare: Callable, same: Array, extraction: float) -> None:
    scores, seconds = timed(compare, list(combinations(templates, 2)))
    genuine, impostor = np.array(scores)[same], np.array(scores)[~same]
    print(
        f"  {name:18} EER {equal_error_rate(genuine, impostor):6.2%}   "
        f"genuine pairs lost at no false match {np.mean(genuine <= impostor.max()):6.2%}   "
        f"{1000 * extraction:4.0f} ms an image   {1000 * seconds:.2f} ms a pair",
        flush=True,
    )


def extract(path: Path) -> Array:
    try:
        return analyse(read_image(path, 500)).minutiae[["x", "y", "angle"]].to_numpy()
    except InputError as error:
        print(f"  {path.name}: {error}")
        return np.empty((0, 3))


def ours(paths: list[Path], same: Array, variants: bool) -> None:
    minutiae, extraction = timed(extract, [(path,) for path in paths])
    default = DEFAULT_PARAMETERS, DEFAULT_METHOD
    others = [choice for choice in product(PARAMETER_SETS, METHODS) if choice != default]
    for parameters, method in [default, *(others if variants else [])]:
        templates, building = timed(build_cylinders, [(rows, parameters) for rows in minutiae])
        compare = partial(match_score, method=method)
        report(f"miseal {parameters} {method}", templates, compare, same, extraction + building)


def peer(paths: list[Path], same: Array) -> None:
    if (extractor := nbis_extractor()) is None:
        return
    templates, extraction = timed(extractor.extract_minutiae, [(as_png(path),) for path in paths])
    report("NBIS", templates, lambda a, b: a.compare(b), same, extraction)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--sets", nargs="+", default=["fvc2002-db1b", "nist-minex"])
    parser.add_argument("--variants", action="store_true", help="every parameter set and score")
    arguments = parser.parse_args()
    for name in arguments.sets:
        paths = sorted((arguments.data / name).glob("*_*.*"))
        fingers = [path.stem.rpartition("_")[0] for path in paths]
        same = np.array([a == b for a, b in combinations(fingers, 2)])
        if same.all() or not same.any():
            parser.error(f"{arguments.data / name} needs several fingers, one of them twice")
        print(f"{name}: {len(paths)} prints, {same.sum()} genuine and {(~same).sum()} other pairs")
        ours(paths, same, arguments.variants)
        peer(paths, same)


if __name__ == "__main__":
    main()
