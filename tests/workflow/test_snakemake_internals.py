"""What we use of Snakemake's private parts, on toy workflows, and ours as a module of another."""

import json
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from miseal.workflow import snakemake_internals

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
PROBE = """
import json
from pathlib import Path
from miseal.workflow import snakemake_internals as inner

seen = {
    "imported": inner.is_imported(workflow, Path(str(workflow.current_basedir))),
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
QUEUE = """
from miseal.workflow import snakemake_internals as inner

onstart:
    inner.lift_default_rate_limit(workflow)

rule all:
    input: "1", "2"

rule slow:
    output: touch("{number}")
    shell: "sleep 1.5"
"""
IMPORTER = """
module inner:
    snakefile: {snakefile!r}
    config: config["theirs"]

use rule * from inner as inner_*
"""


def snakemake(folder, *arguments, fails=False):
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert bool(done.returncode) == fails, done.stderr[-3000:]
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


def test_the_fallbacks_read_the_same_from_the_command_line(saved, tmp_path, monkeypatch):
    monkeypatch.setenv(snakemake_internals.PLAIN, "1")
    saved("Snakefile", PROBE)
    snakemake(tmp_path, "--config", "key=007", "--quiet", "all", "--", "probe")
    main, job = (json.loads((tmp_path / f"{name}.json").read_text()) for name in ("main", "job"))
    assert (main["typed"], main["targets"], main["imported"]) == (["key=007"], ["probe"], False)
    assert not job["users_call"]


def test_the_scheduler_wakes_only_when_a_job_ends_unless_the_user_set_a_limit(saved, tmp_path):
    saved("Snakefile", QUEUE)

    def scheduling_rounds(*options):
        said = snakemake(tmp_path, "--forceall", "--verbose", "--scheduler", "greedy", *options)
        return said.count("Resources before job selection")

    assert scheduling_rounds() == 3
    assert scheduling_rounds("--max-jobs-per-timespan", "50/1s") > 3


def test_a_snakemake_without_the_private_parts_gets_the_fallbacks(tmp_path):
    bare = SimpleNamespace(basedir=ROOT, rules=[])
    assert snakemake_internals.is_imported(bare, tmp_path)
    assert snakemake_internals.rule_name(bare, "analyse") == "analyse"
    assert snakemake_internals.targets(bare) == set()
    assert snakemake_internals.profiles_group(bare, "analyse", "analysis") == "analysis"
    assert snakemake_internals.cluster_group(bare, "recovery", 8) is None
    snakemake_internals.configure_jobs_by(bare, tmp_path)
    snakemake_internals.lift_default_rate_limit(bare)
    snakemake_internals.describe_rule(bare, "A rule.")
    assert vars(bare) == {"basedir": ROOT, "rules": []}


def test_the_workers_step_aside_if_scripts_are_run_in_another_way(monkeypatch):
    from snakemake.script import PythonScript

    def execute_script(self, path, sandbox): ...

    monkeypatch.setattr(PythonScript, "execute_script", execute_script)
    assert not snakemake_internals.run_scripts_in(workers=None)
    assert PythonScript.execute_script is execute_script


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


def test_a_module_replaces_no_file_of_the_user(saved, tmp_path):
    own = saved("out/tables/prints.csv", "mine")
    saved("Snakefile", IMPORTER.format(snakefile=str(ROOT / "Snakefile")))
    said = snakemake(tmp_path, "inner_separate", "--config", "theirs={outdir: out}", fails=True)
    assert "prints.csv would be overwritten" in said and own.read_text() == "mine"
