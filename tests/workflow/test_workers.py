"""Jobs that share a process must behave as if each had its own."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest

from miseal.workflow import worker_pool as module
from miseal.workflow.worker_pool import FRESH_JOBS, Workers, can_be_shared

pytestmark = pytest.mark.slow

TOY = """
from miseal.workflow.snakemake_internals import run_scripts_in
from miseal.workflow.worker_pool import Workers

run_scripts_in(Workers())

rule job:
    output: "{name}.json"
    log: "{name}.log"
    benchmark: "{name}.tsv"
    resources: tmpdir="temporary"
    script: "job.py"
"""
JOB = """
import json, os, time
from pathlib import Path
from miseal.workflow.job import logged

with logged(snakemake):
    name = snakemake.wildcards.name
    print("this is", name)
    Path(f"{name}.pid").write_text(str(os.getpid()))
    time.sleep(600 * (name == "endless"))
    start = time.process_time()
    while time.process_time() < start + 0.3:
        pass
    seen = {key: os.environ[key] for key in ("OMP_NUM_THREADS", "TMPDIR")}
    Path(snakemake.output[0]).write_text(json.dumps(seen | {"total": time.process_time()}))
"""
MESSY = """
import os, sys, warnings
left_over = 1
sys.path.append("elsewhere")
warnings.simplefilter("error")
null = open(os.devnull, "w")
os.dup2(null.fileno(), 1)
null.close()
os.chdir("/")
"""
TELLING = """
import os, sys, warnings
print(sorted(globals()), sys.path, warnings.filters, os.getcwd(), len(os.listdir("/dev/fd")))
"""


@pytest.fixture
def run(saved):
    """Run a script's text in a worker, and give that worker's process."""
    workers = Workers()

    def run(text, **environment):
        with workers.one(os.environ | environment) as worker:
            worker.run(str(saved("script.py", text)))
        return worker.process

    yield run
    workers.close()


def test_a_job_finds_nothing_of_the_one_before(run, capfd):
    processes = {run(text) for text in (TELLING, MESSY, TELLING)}
    before, after = capfd.readouterr().out.splitlines()
    assert len(processes) == 1 and before == after


@pytest.mark.parametrize(
    ("text", "status"),
    [("1 / 0", 1), ("raise SystemExit(3)", 3), ("import os; os.kill(os.getpid(), 9)", -9)],
)
def test_a_failure_keeps_its_status_and_ends_the_worker(run, text, status):
    first = run("")
    with pytest.raises(subprocess.CalledProcessError) as failure:
        run(text)
    assert failure.value.returncode == status and not first.is_running()
    assert run("raise SystemExit") != run("")


def test_a_worker_is_replaced_for_another_environment_or_when_it_has_grown(run, monkeypatch):
    assert run("") != run("", OMP_NUM_THREADS="7") == run("", OMP_NUM_THREADS="7")
    monkeypatch.setattr(module, "RETIRING_BYTES", 1)
    assert run("") != run("")


def test_jobs_are_not_shared_on_request_or_under_a_limit_for_one_job(monkeypatch):
    monkeypatch.delenv(FRESH_JOBS, raising=False)
    monkeypatch.setattr(module.resource, "getrlimit", lambda kind: (3600, 3600))
    assert not can_be_shared()
    monkeypatch.setattr(module.resource, "getrlimit", lambda kind: (module.resource.RLIM_INFINITY,))
    assert can_be_shared()
    monkeypatch.setenv(FRESH_JOBS, "1")
    assert not can_be_shared()


@pytest.fixture
def snakemake(saved, tmp_path):
    saved("Snakefile", TOY)
    saved("job.py", JOB)
    command = [sys.executable, "-m", "snakemake", "--cores", "1", "--scheduler", "greedy"]
    return lambda *targets: subprocess.Popen([*command, *targets], cwd=tmp_path)


@pytest.mark.slow
def test_snakemakes_jobs_share_a_worker_but_not_their_logs_or_benchmarks(snakemake, tmp_path):
    assert snakemake("a.json", "b.json").wait() == 0
    (pid,) = {(tmp_path / f"{name}.pid").read_text() for name in "ab"}
    assert not psutil.pid_exists(int(pid))
    seen = [json.loads((tmp_path / f"{name}.json").read_text()) for name in "ab"]
    assert (seen[0]["OMP_NUM_THREADS"], seen[0]["TMPDIR"]) == ("1", "temporary")
    assert [(tmp_path / f"{name}.log").read_text() for name in "ab"] == [
        "this is a\n",
        "this is b\n",
    ]
    counted = [pd.read_csv(tmp_path / f"{name}.tsv", sep="\t")["cpu_time"][0] for name in "ab"]
    assert min(counted) > 0.25 and sum(counted) < max(one["total"] for one in seen) + 0.2


@pytest.mark.slow
def test_no_job_outlives_a_killed_snakemake(snakemake, tmp_path):
    started, file = snakemake("endless.json"), Path(tmp_path, "endless.pid")
    while not (file.exists() and file.read_text()):
        assert started.poll() is None
        time.sleep(0.05)
    job = psutil.Process(int(file.read_text()))
    started.send_signal(signal.SIGKILL)
    started.wait()
    deadline = time.monotonic() + 60
    with pytest.raises(psutil.NoSuchProcess):
        while time.monotonic() < deadline:
            if job.status() == psutil.STATUS_ZOMBIE:
                raise psutil.NoSuchProcess(job.pid)
            time.sleep(0.05)
