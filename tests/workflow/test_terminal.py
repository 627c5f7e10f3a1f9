"""What a run says on a terminal."""

import os
import pty
import re
import runpy
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from miseal.workflow.terminal.ending import Plan, last_lines
from miseal.workflow.terminal.failures import cause_of
from miseal.workflow.terminal.time_left import Schedule, in_words

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
TOY = """
from pathlib import Path
from miseal.workflow.terminal.ending import PLAN

PLAN.outdir, PLAN.is_reported = Path("out").absolute(), lambda: True

rule job:
    output: "out/{name}.html"
    log: "{name}.log"
    script: "job.py"
"""
JOB = """
from pathlib import Path
from miseal.base.errors import InputError
from miseal.workflow.job import logged

with logged(snakemake) as tell:
    if snakemake.wildcards.name != "report":
        raise InputError("[red]a.png[/red] is blank: scan it again.")
    print("only for the log")
    tell("Going on without b.")
    Path(snakemake.output[0]).touch()
"""


def on_a_terminal(command, folder):
    """The status, and the lines that were written, without their styles."""
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "200"}
    run = subprocess.Popen(command, cwd=folder, env=environment, stdout=theirs, stderr=theirs)
    os.close(theirs)
    written = b""
    with suppress(OSError):
        while more := os.read(ours, 4096):
            written += more
    os.close(ours)
    lines = re.sub(r"\x1b\[[\d;?]*\w", "", written.decode()).splitlines()
    return run.wait(), [line for line in lines if line.strip()]


def snakemake(folder, *arguments):
    command = [sys.executable, "-m", "snakemake", "--logger", "miseal", "--cores", "1"]
    status, lines = on_a_terminal([*command, "--scheduler", "greedy", *arguments], folder)
    progress = [line for line in lines if re.search(r"Planning|\d jobs, about .* left", line)]
    return status, progress, [line for line in lines if line not in progress]


@pytest.fixture
def toy(saved, tmp_path):
    saved("Snakefile", TOY)
    saved("job.py", JOB)
    saved("out/report/findings.txt", "A finding.\n")
    return tmp_path


@pytest.mark.slow
def test_a_run_ends_in_its_findings_and_keeps_the_whole_log(toy):
    status, progress, said = snakemake(toy, "out/report.html")
    assert status == 0 and "1 of 1 jobs" in progress[-1]
    assert said.pop(1).startswith("Done: 1 job")
    assert said == ["Going on without b.", "A finding.", "Report: out/report.html"]
    (log,) = toy.glob(".snakemake/log/*")
    assert "localrule job:" in log.read_text()


@pytest.mark.slow
def test_a_failure_gives_its_cause_once_and_no_frames(toy):
    status, _, said = snakemake(toy, "out/a.html", "out/b.html", "--keep-going")
    assert status == 1 and len(said) == 5
    assert said[0] == "Error: [red]a.png[/red] is blank: scan it again."
    assert sorted(said[1:3]) == [f"Failed: job; its log is {name}.log" for name in "ab"]
    assert Path(said[-1].removeprefix("Whole log: ")).is_file()


@pytest.mark.slow
def test_a_wrong_setting_is_one_line(tmp_path):
    status, _, said = snakemake(tmp_path, "-s", ROOT / "Snakefile", "--config", "sede=1")
    assert (status, said) == (1, ["Error: There is no setting 'sede'. Did you mean 'seed'?"])


@pytest.mark.parametrize(
    ("arguments", "has_progress"),
    [
        ("", True),
        ("studies -c2 --config prints=a --keep-going", True),
        *((flag, False) for flag in ("-n", "--dag", "--list", "-q", "--profile=a", "--help")),
    ],
)
def test_snakemakes_own_flags_and_pipes_get_its_own_words(saved, tmp_path, arguments, has_progress):
    saved("envs/setup.sh", 'set_up() { :; }\nactivate() { PATH="$root:$PATH"; }')
    saved("python", '#!/bin/sh\necho "$@"').chmod(0o755)
    command = [shutil.copy(ROOT / "run", tmp_path), *arguments.split()]
    assert ("--logger miseal" in on_a_terminal(command, tmp_path)[1][0]) == has_progress
    assert b"--logger" not in subprocess.run(command, capture_output=True, check=True).stdout


@pytest.mark.slow
def test_help_describes_each_target_and_writes_no_result(tmp_path):
    command = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "--cores", "1"]
    shown = subprocess.run([*command, "help"], cwd=tmp_path, capture_output=True, text=True)
    lines = dict(re.findall(r"^  (\w+) *(.*)", shown.stdout, re.MULTILINE))
    studies = {file.stem for file in ROOT.glob("workflow/report/captions/study_*.rst")}
    assert set(lines) > {"paper", "separate", "views", "fig01", "fig10", "help", *studies}
    assert all(lines.values()) and shown.returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == [".snakemake"]
    tool = runpy.run_path(str(ROOT / "tools/manual/write_references.py"))
    current = tool["targets_page"](shown.stdout)
    assert tool["TARGETS_PAGE"].read_text() == current, "Run tools/manual/write_references.py"
    listed = subprocess.run(
        [*command, "--list-rules"], cwd=tmp_path, capture_output=True, text=True
    )
    assert "fig04_regression (Figure 4" in listed.stdout
    assert not re.findall(r"^(?:fig|study_)\w+$", listed.stdout, re.MULTILINE)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "cure"),
    [
        ("os.environ.update(HOME=os.devnull, XDG_CACHE_HOME='')", "export XDG_CACHE_HOME="),
        ("sys.modules['miseal'] = None", "-m pip install -e"),
    ],
)
def test_an_unwritable_home_and_a_missing_package_are_one_line(tmp_path, start, cure):
    code = f"import os, sys; {start}; from snakemake.cli import main; main()"
    command = [
        sys.executable,
        "-c",
        code,
        "-s",
        ROOT / "Snakefile",
        "--cores",
        "1",
        "--quiet",
        "all",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1 and line.startswith("Error: ") and cure in line


def test_run_finds_another_cache_if_home_cannot_be_written(saved, tmp_path):
    saved("envs/setup.sh", 'set_up() { :; }\nactivate() { PATH="$root:$PATH"; }')
    saved("python", '#!/bin/sh\necho "$XDG_CACHE_HOME"').chmod(0o755)
    home = os.environ | {"HOME": os.devnull, "XDG_CACHE_HOME": ""}
    run = shutil.copy(ROOT / "run", tmp_path)
    done = subprocess.run(run, cwd=tmp_path, env=home, capture_output=True, text=True, check=True)
    assert done.stdout == f"{tmp_path}/.snakemake/cache\n"
    assert done.stderr.count("\n") == 1 and "Set XDG_CACHE_HOME" in done.stderr


def test_an_old_report_is_not_offered_for_other_targets(saved, tmp_path):
    saved("report.html", "")
    table = saved("tables/prints.csv", 'key,warnings\na,""\nb,"faint, and\nsmall"\n')
    assert last_lines(Plan(tmp_path)) == [
        f"Warning: {table} has warnings on 1 of the 2 prints.",
        f"Results: {tmp_path}",
    ]


def test_a_killed_job_and_an_unknown_error_are_not_swallowed():
    assert "SIGKILL" in cause_of("RuleException:\nCommand 'a' died with <Signals.SIGKILL: 9>.")
    frames = 'KeyError in file "a.smk", line 3:\n\'b\'\n  File "a.smk", line 3, in <module>'
    assert cause_of(frames) == "KeyError in file \"a.smk\", line 3:\n'b'"


def test_the_time_left_learns_each_rule_and_shares_out_the_cores():
    schedule = Schedule({"a": 104, "long": 1}, {"a": 1.0, "long": 10.0}.get)
    assert schedule.seconds_left(0) == 114
    for job, start, end in ((0, 0, 3), (2, 3, 6)):
        for one in (job, job + 1):
            schedule.start(one, "a", start)
        for one in (job, job + 1):
            schedule.end(one, end)
    schedule.done = 4
    assert 155 < schedule.seconds_left(6) < 165
    assert list(map(in_words, (0, 62, 600, 7300))) == ["5 s", "60 s", "10 min", "2 h 2 min"]
