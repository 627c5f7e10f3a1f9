"""The manifest that a run leaves, and `miseal verify` of a folder against it."""

import json
import os
from pathlib import Path

import pytest
from snakemake.io import IOFile

from miseal.base.errors import InputError
from miseal.cli.main import main
from miseal.process.strauss.control import AuxiliaryControl, CollapsedControl
from miseal.store.manifest import read_manifest
from miseal.workflow import manifest as recording
from miseal.workflow.manifest import START_MARK, begin_run, record_run, resolved_settings
from miseal.workflow.settings import DEFAULTS, KEYS

ROOT = Path(__file__).parents[2]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(out, saved, monkeypatch):
    """Stands in for a run that writes these tables. What it finds there is made a minute older."""
    monkeypatch.setattr(recording, "_R_VERSIONS", "cat('R 4.2')")
    scan = saved("scans/a.png", b"pixels")

    def run(*tables, killed=False, succeeded=True, **settings):
        for file in out.rglob("*"):
            os.utime(file, ns=(0, file.stat().st_mtime_ns - 60 * 10**9))
        begin_run(out, settings.get("force") == "yes")
        for name in tables:
            saved(f"out/tables/{name}.csv", f"{name} {settings}")
        if not killed:
            patterns = [IOFile(f"{out}/tables/{{name}}.csv")]
            record_run(out, ROOT, DEFAULTS | settings, [scan], patterns, succeeded)

    return run


@pytest.fixture
def verify(out, capsys):
    def verify(folder=out):
        try:
            status = main(["verify", str(folder)])
        except SystemExit as ending:
            status = ending.code
        return status, "".join(capsys.readouterr())

    return verify


def test_it_holds_code_settings_and_checksums_under_relative_paths(run, out, tmp_path, verify):
    run("fits", outdir=str(out), seed=3)
    manifest = read_manifest(out)
    assert (list(manifest["inputs"]), list(manifest["outputs"])) == (
        ["../scans/a.png"],
        ["tables/fits.csv"],
    )
    assert {"python", "numpy", "snakemake", "R"} <= set(manifest["versions"])
    assert manifest["settings"]["seed"] == 3 and manifest["commit"]
    assert str(tmp_path) not in json.dumps(manifest) and ": null" not in json.dumps(manifest)
    assert not (out / START_MARK).exists()
    assert verify() == (0, "All 1 outputs and 1 inputs are as the manifest records them.\n")


@pytest.mark.parametrize(
    ("sampler", "control"), [("collapsed", CollapsedControl), ("published", AuxiliaryControl)]
)
def test_every_setting_is_resolved(sampler, control):
    settings = resolved_settings(dict.fromkeys(KEYS) | {"sampler": sampler})
    assert set(settings) == set(KEYS) and None not in settings.values()
    assert (settings["iterations"], settings["gamma_b"]) == (control.iterations, 5)
    assert settings["mcc_method"] in KEYS["mcc_method"].kind.split("|")


def test_what_differs_is_named_and_a_later_run_does_not_hide_it(run, out, saved, verify):
    run("fits", "patches", "prints")
    saved("out/tables/fits.csv", "edited")
    run("regression")
    (out / "tables/patches.csv").unlink()
    saved("scans/a.png", b"other pixels")
    status, said = verify()
    assert status == 1 and said.splitlines() == [
        "The input ../scans/a.png has changed.",
        "The output tables/fits.csv has changed.",
        "The output tables/patches.csv is missing.",
        "3 differences among 4 outputs and 1 inputs.",
    ]


def test_files_stay_with_the_run_that_wrote_them(run, out, verify):
    run("fits", "patches", "prints")
    run("patches", gamma_a=3)
    run("prints", gamma_a=4, succeeded=False)
    earlier = read_manifest(out)["earlier_runs"]
    assert [(one["settings"]["gamma_a"], one["outputs"]) for one in earlier] == [
        (2, ["tables/fits.csv"]),
        (3, ["tables/patches.csv"]),
    ]
    status, said = verify()
    assert status == 0 and "gamma_a 2 against 4" in said and "The last run failed" in said


def test_what_a_killed_run_wrote_is_no_difference(run, verify):
    run("fits", "patches")
    run("fits", seed=1, killed=True)
    run("patches", seed=1)
    assert verify()[0] == 0


def test_a_folder_that_was_moved_away_from_its_inputs_is_still_checked(run, out, verify):
    run("fits")
    (out.parent / "archive").mkdir()
    status, said = verify(out.rename(out.parent / "archive" / "out"))
    assert status == 0 and "1 inputs are not at their recorded place" in said


@pytest.mark.parametrize("content", ['{"name": "my app"}', "[]", "", b"\xff\x00"])
def test_a_manifest_of_another_kind_is_kept_unless_forced(run, out, saved, verify, content):
    before = saved("out/manifest.json", content).read_bytes()
    with pytest.raises(InputError, match="did not write it"):
        run("fits")
    assert (out / "manifest.json").read_bytes() == before
    assert verify()[0] == 1
    run("fits", force="yes")
    assert verify()[0] == 0


def test_a_missing_and_a_newer_manifest_are_explained(out, saved, verify):
    out.mkdir()
    assert "Give the outdir of a run" in verify()[1]
    saved("out/manifest.json", '{"format": "miseal manifest", "format_version": 2}')
    assert "Upgrade miseal" in verify()[1]
