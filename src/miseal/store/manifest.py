"""`manifest.json`: what a workflow's folder was made from and with, and a checksum of each file.

Paths are relative to the folder. Several runs may have written into one folder, so the top level
describes the last run, and `earlier_runs` those whose files are still there.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.store.ownership import checksum

MANIFEST = "manifest.json"
FORMAT = "miseal manifest"
FORMAT_VERSION = 1
_TABLES = ("settings", "versions", "inputs", "outputs")

Manifest = dict[str, Any]


class Check(NamedTuple):
    """What a comparison came to. Each difference and each note is a sentence."""

    checked: str
    """What was compared, as in "12 outputs and 3 inputs"."""
    differences: list[str]
    notes: list[str]


def write_manifest(folder: Path, manifest: Manifest) -> None:
    text = json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION, **manifest}, indent=1)
    with atomic_path(folder / MANIFEST) as temporary:
        temporary.write_text(text + "\n", encoding="utf-8")


def read_manifest(folder: Path) -> Manifest:
    file = folder / MANIFEST
    if not file.is_file():
        raise InputError(
            f"{file}: there is no such file. Give the outdir of a run of the workflow; "
            "the target manifest writes the file for a folder that lacks it."
        )
    try:
        manifest = json.loads(file.read_bytes())
        is_ours = manifest["format"] == FORMAT
        is_newer = is_ours and manifest["format_version"] > FORMAT_VERSION
        is_whole = is_ours and (is_newer or all(isinstance(manifest[t], dict) for t in _TABLES))
    except (KeyError, TypeError, ValueError):
        is_whole = False
    if not is_whole:
        raise InputError(f"{file}: it is damaged, or miseal did not write it. Move it away.")
    if is_newer:
        raise InputError(f"{file}: a later release wrote it. Upgrade miseal.")
    return dict(manifest)


def check_files(folder: Path) -> Check:
    """The folder's files, and the inputs that are still to be found, against their checksums."""
    manifest = read_manifest(folder)
    differences, absent_inputs = [], 0
    for kind in ("input", "output"):
        for name, recorded in manifest[f"{kind}s"].items():
            # An input's path leads out of the real folder, not out of a link to it.
            now = checksum(folder.resolve() / name)
            if not now and kind == "input":
                absent_inputs += 1
            elif now != recorded:
                differences.append(f"The {kind} {name} {'has changed' if now else 'is missing'}.")
    notes = []
    if absent_inputs:
        notes.append(f"{absent_inputs} inputs are not at their recorded place, and went unchecked.")
    if manifest.get("status") == "failed":
        notes.append("The last run failed, so the folder may lack results.")
    for run in manifest.get("earlier_runs", ()):
        if changes := changed_entries(run["settings"], manifest["settings"]):
            notes.append(
                f"{len(run['outputs'])} outputs were made by an earlier run, whose settings differ "
                "from the last run's. That is not an error. These settings differ (the earlier "
                f"run's value against the last run's): {changes}."
            )
    present_inputs = len(manifest["inputs"]) - absent_inputs
    return Check(
        f"{len(manifest['outputs'])} outputs and {present_inputs} inputs", differences, notes
    )


def changed_entries(first: dict[str, Any], second: dict[str, Any]) -> str:
    """The entries that both have and that differ, as in "seed 0 against 1"; else empty."""
    return "; ".join(
        f"{name} {first[name]} against {second[name]}"
        for name in first
        if name in second and first[name] != second[name]
    )
