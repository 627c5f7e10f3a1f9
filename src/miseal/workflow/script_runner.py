"""A process that runs one job's script after another, and so loads the libraries and R only once.

A script that fails ends the process just as it would end its own, so no job follows a failure.
"""

import ctypes
import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from queue import SimpleQueue

import psutil

TRIMMING_BYTES = 900_000_000


def serve(connection: Connection) -> None:
    """Run each script that is named, and answer when it is done."""
    scripts: SimpleQueue[str | None] = SimpleQueue()
    is_busy = threading.Event()

    def listen() -> None:
        with suppress(EOFError, OSError):
            while True:
                script = connection.recv()
                is_busy.set()
                scripts.put(script)
        # The run has ended or was killed. A job must not go on writing under the next one.
        if is_busy.is_set():
            os.kill(os.getpid(), signal.SIGKILL)
        scripts.put(None)

    threading.Thread(target=listen, daemon=True).start()
    for script in iter(scripts.get, None):
        run_script(script)
        is_busy.clear()
        connection.send(None)


def run_script(script: str) -> None:
    names = {"__name__": "__main__", "__file__": script}
    with _restored():
        sys.argv = [script]
        exec(compile(Path(script).read_bytes(), script, "exec"), names)
        names.clear()
        gc.collect()
    # What is left belongs to the libraries, and need never be gone over again.
    gc.freeze()
    if psutil.Process().memory_info().rss > TRIMMING_BYTES:
        # glibc keeps what TensorFlow has freed, a third of all. Other C libraries lack this call.
        with suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


@contextmanager
def _restored() -> Iterator[None]:
    """Undo what a job does to the process. After a failure the traceback goes to the job's log."""
    folder, path, streams = Path.cwd(), list(sys.path), {fd: os.dup(fd) for fd in (1, 2)}
    with warnings.catch_warnings():
        yield
    sys.stdout.flush()
    sys.stderr.flush()
    for stream, saved in streams.items():
        os.dup2(saved, stream)
        os.close(saved)
    sys.path[:] = path
    os.chdir(folder)


if __name__ == "__main__":
    descriptor = int(sys.argv[1])
    os.set_inheritable(descriptor, False)
    try:
        serve(Connection(descriptor))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
