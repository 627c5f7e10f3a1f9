"""What we use of Snakemake's private parts, on toy workflows, and ours as a module of another."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import yaml

ROOT = Path(__file__).parents[2]
PROBE = """
import json
from pathlib import Path
from miseal.workflow import snakemake_internals as inner

seen = {
    "imported": inner.is_imported(workflow),
    "users_call": inner.is_the_users_call(workflow),
    "typed": list(inner.typed_settings(workflow)),
    "name": inner.rule_name(workflow, "probe"),
    "config": dict(config),
}
if seen["users_call"] and not seen["imported"]:
    inner.configure_jobs_by(workflow, Path("frozen.json").absolute())

def planned(wildcards):
    if seen["users_call"]:
        Path("main.json").write_text(json.dumps(seen | {"targets": list(inner.targets(workflow))}))
    return []

rule probe:
    input: planned
    output: "job.json"
    run:
        locked = [lock.read_text().split() for lock in inner.LOCKS.glob("*.lock")]
        Path(output[0]).write_text(json.dumps(seen | {"locked": sum(locked, [])}))
"""
IMPORTER = """
module inner:
    snakefile: {snakefile!r}
    config: config["theirs"]

use rule * from inner as inner_*
"""


def snakemake(folder, *arguments):
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout + done.stderr


def test_each_does_what_its_name_says(saved, tmp_path):
    saved("Snakefile", PROBE)
    saved("frozen.json", '{"key": "frozen"}')
    snakemake(tmp_path, "probe", "--config", "key=007")
    main, job = (json.loads((tmp_path / f"{name}.json").read_text()) for name in ("main", "job"))
    assert (main["typed"], main["targets"]) == (["key=007"], ["probe"])
    assert (main["imported"], main["name"]) == (False, "probe")
    assert "job.json" in job["locked"]
    assert (job["users_call"], job["config"]) == (False, {"key": "frozen"})


def test_a_module_knows_that_it_is_one(saved, tmp_path):
    saved("Snakefile", IMPORTER.format(snakefile=str(saved("toy/Snakefile", PROBE))))
    snakemake(tmp_path, "inner_probe", "--config", "theirs={}")
    job = json.loads((tmp_path / "job.json").read_text())
    assert (job["imported"], job["name"]) == (True, "inner_probe")


def test_our_workflow_is_a_module_of_another(saved, tmp_path):
    theirs = {"synthetic_prints": 1, "sampler": "collapsed", "on_unusable": "skip", "outdir": "out"}
    saved("settings.json", json.dumps({"theirs": theirs}))
    saved("Snakefile", IMPORTER.format(snakefile=str(ROOT / "Snakefile")))
    options = ["--configfile", "settings.json", "--config", "the_importers_own=1"]
    snakemake(tmp_path, "inner_separate", *options)
    assert pd.read_csv(tmp_path / "out/prints/synthetic01_1/labels.csv")["p_necessary"].count() > 20
    plan = snakemake(tmp_path, "inner_studies", "--dry-run", *options)
    assert "inner_study_twins" in plan and "inner_fig04" not in plan


def test_only_a_run_that_may_skip_prints_has_a_checkpoint(tmp_path):
    """On a cluster, one can make Snakemake run grouped jobs twice and then stall."""
    ours = ["--snakefile", str(ROOT / "Snakefile"), "--dry-run", "separate", "--config"]
    for policy, expected in (("stop", False), ("skip", True)):
        said = snakemake(tmp_path, *ours, "synthetic_prints=2", f"on_unusable={policy}")
        assert ("checkpoint roster" in said) == expected


def test_no_grouped_job_can_be_running_as_the_checkpoint_ends(tmp_path):
    profile = yaml.safe_load((ROOT / "workflow/profiles/slurm/config.yaml").read_text())
    ours = ["--snakefile", str(ROOT / "Snakefile"), "--dry-run", "paper", "studies", "views"]
    ours += ["annular_sectors", "--omit-from", "roster"]
    said = snakemake(tmp_path, *ours, "--config", "synthetic_prints=2", "on_unusable=skip")
    rules = re.findall(r"^(?:local)?rule (\w+):", said, re.MULTILINE)
    assert not set(rules) & set(profile["groups"])
    # These are the cohort's own prints, for which the checkpoint waits.
    assert rules.count("synthesise") == rules.count("analyse") == 2
