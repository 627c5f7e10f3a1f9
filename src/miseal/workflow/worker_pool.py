"""The workers of a local run: as many as there are jobs at once, each started when it is needed.

They are Snakemake's children like any job, so its signals and the user's limits reach them.
"""

import atexit
import os
import resource
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from multiprocessing import Pipe

import psutil

FRESH_JOBS = "MISEAL_FRESH_JOBS"
"""With this environment variable set, every job has a process of its own."""
RETIRING_BYTES = 1_500_000_000
"""A worker that keeps more after a job is replaced. R and the libraries take 0.8 GB."""


def can_be_shared() -> bool:
    """Whether jobs may share a process. A limit on its CPU time or size is meant for one job."""
    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_CPU, resource.RLIMIT_AS))
    return not os.environ.get(FRESH_JOBS) and all(one == resource.RLIM_INFINITY for one in limits)


class Worker:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self.environment = environment
        self._connection, theirs = Pipe()
        with theirs:
            # -P keeps the user's working directory off the import path, as it is for a script.
            command = [
                sys.executable,
                "-P",
                "-m",
                "miseal.workflow.script_runner",
                str(theirs.fileno()),
            ]
            self._child = subprocess.Popen(command, env=environment, pass_fds=[theirs.fileno()])
        self.process = psutil.Process(self._child.pid)

    def run(self, script: str) -> None:
        """Raises CalledProcessError with the status that `python script` would have ended with."""
        try:
            self._connection.send(script)
            self._connection.recv()
        except (EOFError, OSError):
            if status := self._child.wait():
                raise subprocess.CalledProcessError(status, [sys.executable, script]) from None

    def is_fit(self) -> bool:
        with suppress(psutil.Error):
            return self._child.poll() is None and self.process.memory_info().rss < RETIRING_BYTES
        return False

    def dismiss(self) -> None:
        self._connection.close()

    def wait(self) -> None:
        self._child.wait()


class Workers:
    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._lock = threading.Lock()
        atexit.register(self.close)

    @contextmanager
    def one(self, environment: Mapping[str, str]) -> Iterator[Worker]:
        """A worker to oneself. Libraries read the environment once, so it must be the same."""
        with self._lock:
            worker = self._idle.pop() if self._idle else None
        if worker and not (worker.environment == environment and worker.is_fit()):
            _end([worker])
            worker = None
        worker = worker or Worker(environment)
        try:
            yield worker
        except BaseException:
            _end([worker])
            raise
        with self._lock:
            self._idle.append(worker)

    def close(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
        _end(idle)


def _end(workers: list[Worker]) -> None:
    for worker in workers:
        worker.dismiss()
    for worker in workers:
        worker.wait()
