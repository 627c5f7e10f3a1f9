"""Other processes for a command's work, which never outlive it."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

from miseal.base import windows
from miseal.base.errors import MisealError

Value = TypeVar("Value")
Start = Callable[[Callable[[], Value]], Callable[[], Value]]
"""Starts a task, and gives the function that waits for its value."""

ENDING_SIGNALS = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
"""Windows has no SIGHUP, and only Windows has SIGBREAK."""
_MOST_WORKERS_ON_WINDOWS = 61
_HARMED_BY_FORK = ("rpy2.rinterface", "tensorflow")


def cores(jobs: int | None) -> int:
    """How many processes may work at once."""
    if any(module in sys.modules for module in _HARMED_BY_FORK):
        return 1
    if jobs is not None:
        return jobs
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def workers(count: int) -> Iterator[Start[Any]]:
    """With no workers, a task runs here when it is waited for.

    On Linux they begin as copies of this process, so what it has imported costs them nothing.
    """
    if not count:
        yield lambda task: task
        return
    if windows.IS_WINDOWS:
        count = min(count, _MOST_WORKERS_ON_WINDOWS)
    can_fork = sys.platform == "linux" and hasattr(os, "fork")
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, context, initializer=_settle_in)

    def start(task: Callable[[], Value]) -> Callable[[], Value]:
        future: Future[Value] = pool.submit(task)
        return future.result

    try:
        yield start
    except BrokenProcessPool:
        raise MisealError(
            "A worker process was killed, most likely for want of memory. "
            "Run again with a smaller --jobs."
        ) from None
    finally:
        ours = set(multiprocessing.active_children()) - others
        for process in ours:
            process.kill()
        pool.shutdown(cancel_futures=True)


def _settle_in() -> None:
    # Ctrl-C reaches every process, and the command itself ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for ending in ENDING_SIGNALS:
        if callable(signal.getsignal(ending)):
            signal.signal(ending, signal.SIG_DFL)
    threading.Thread(target=_end_with_the_command, daemon=True).start()


def _end_with_the_command() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
