"""Whether two runs' numbers agree within their Monte Carlo errors."""

import math
from collections.abc import Iterator
from pathlib import Path

from scipy.special import stdtr

from miseal.base.errors import InputError
from miseal.store.manifest import Check, Manifest, changed_entries, read_manifest
from miseal.studies.paper.run_numbers import (
    Number,
    Numbers,
    combined_error,
    has_summaries,
    mean_of,
    paper_numbers,
    print_numbers,
    twin_numbers,
)

FALSE_ALARM_RATE = 0.001
"""The chance that two runs which differ only in their seed are said to differ, in any number."""
ROUNDING = 1e-4
"""Of a number's size: what another processor or version of a library may change."""
Pairs = dict[str, tuple[Number, Number]]


def compare_runs(first: Path, second: Path) -> Check:
    """Test each number that both have by Welch's t, with Bonferroni's correction."""
    manifests = [read_manifest(folder) for folder in (first, second)]
    notes, differences = list(_what_changed(*manifests)), []
    settings = [manifest["settings"] for manifest in manifests]
    is_built_in = all(one.get("prints") == "built-in" for one in settings)
    same_prints = not is_built_in or settings[0].get("seed") == settings[1].get("seed")
    pairs = _paired(paper_numbers(first, same_prints), paper_numbers(second, same_prints))
    if same_prints:
        from_summaries = has_summaries(first) and has_summaries(second)
        ours, theirs = (print_numbers(folder, from_summaries) for folder in (first, second))
        if ours and theirs:
            differences += [
                f"The print {name} is only in {first if name in ours else second}."
                for name in sorted(ours.keys() ^ theirs.keys())
            ]
        pairs |= _paired(twin_numbers(first), twin_numbers(second)) | _of_prints(ours, theirs)
    else:
        notes.append(
            "The seed also makes the built-in prints, so these runs have different prints. Only "
            "the cohort's numbers are compared, within their variation from print to print."
        )
    testable = {name: pair for name, pair in pairs.items() if combined_error([*pair])[0] < math.inf}
    if len(testable) < len(pairs):
        notes.append(
            f"{len(pairs) - len(testable)} numbers went unchecked, since a chain was stuck or too "
            "short to tell their error."
        )
    if not testable and not differences:
        raise InputError(
            f"{first} and {second} have no numbers in common that can be compared. "
            "Make the target paper in both."
        )
    for name, pair in testable.items():
        if gap := _gap(*pair, FALSE_ALARM_RATE / len(testable)):
            differences.append(f"{name}: {pair[0].value:.5g} against {pair[1].value:.5g}, {gap}.")
    return Check(f"{len(testable)} numbers", differences, notes)


def _what_changed(first: Manifest, second: Manifest) -> Iterator[str]:
    for kind in ("settings", "versions"):
        if changes := changed_entries(first[kind], second[kind]):
            yield f"Other {kind}: {changes}."
    if first.get("commit") != second.get("commit"):
        yield f"Other commits: {first.get('commit')} against {second.get('commit')}."
    if set(first["inputs"].values()) != set(second["inputs"].values()):
        yield "The input files are not the same."


def _paired(first: Numbers, second: Numbers) -> Pairs:
    return {name: (first[name], second[name]) for name in first if name in second}


def _of_prints(first: dict[str, Numbers], second: dict[str, Numbers]) -> Pairs:
    """Each quantity's mean over the prints that both runs have, and then each print's own."""
    own: Pairs = {}
    by_quantity: dict[str, list[tuple[Number, Number]]] = {}
    for name in first:
        for quantity, pair in _paired(first[name], second.get(name, {})).items():
            own[f"{quantity} of the print {name}"] = pair
            if combined_error([*pair])[0] < math.inf:
                by_quantity.setdefault(quantity, []).append(pair)
    means = {
        f"{quantity}, the mean of {len(pairs)} prints": (
            mean_of([ours for ours, _ in pairs]),
            mean_of([theirs for _, theirs in pairs]),
        )
        for quantity, pairs in by_quantity.items()
        if len(pairs) > 1
    }
    return means | own


def _gap(first: Number, second: Number, level: float) -> str:
    """How the two differ, in words; empty if they agree."""
    if math.isnan(first.value) or math.isnan(second.value):
        is_one_known = math.isnan(first.value) != math.isnan(second.value)
        return "so only one run has a value" if is_one_known else ""
    gap = abs(first.value - second.value)
    if gap <= ROUNDING * max(abs(first.value), abs(second.value)):
        return ""
    error, degrees = combined_error([first, second])
    if not error > 0:
        return "though no seed affects it"
    is_chance = 2 * stdtr(degrees, -gap / error) > level
    return "" if is_chance else f"{gap / error:.1f} Monte Carlo errors apart"
