"""Timed calls of this checkout, or of another, with the Python that runs the benchmark."""

import io
import os
import resource
import subprocess
import sys
import tarfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


class Call(NamedTuple):
    wall: float
    cpu: float
    said: str


@dataclass(frozen=True)
class Checkout:
    root: Path

    def python(self, folder: Path, *arguments: object) -> Call:
        folder.mkdir(parents=True, exist_ok=True)
        wall, cpu = time.perf_counter(), _children_cpu()
        ended = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=folder,
            # Users' sources are compiled once, not at every start.
            env=os.environ | {"PYTHONPATH": str(self.root / "src"), "PYTHONDONTWRITEBYTECODE": ""},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        if ended.returncode:
            sys.exit(f"{ended.stdout[-4000:]}\nThat call of {self.root} failed.")
        return Call(time.perf_counter() - wall, _children_cpu() - cpu, ended.stdout)

    def miseal(self, folder: Path, *arguments: object) -> Call:
        command = "import sys; from miseal.cli.main import main; sys.exit(main())"
        return self.python(folder, "-c", command, *arguments)

    def workflow(self, folder: Path, *arguments: object) -> Call:
        """As `./run` starts it."""
        options = ["--snakefile", self.root / "Snakefile", "--scheduler", "greedy"]
        options += ["--cores", "all", "--rerun-incomplete"]
        options += ["--scheduler-subsample", "24"] if self == THIS else []
        return self.python(folder, "-m", "snakemake", *options, *arguments)


THIS = Checkout(Path(__file__).resolve().parents[1])


def unpack(commit: str, parent: Path) -> Path:
    """The files of an earlier commit, in a new folder of `parent`."""
    command = ["git", "-C", str(THIS.root), "archive", commit]
    archive = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(parent / commit, filter="data")
    return parent / commit


def show(title: str, seconds: dict[str, float]) -> None:
    """The first time, and each other one with the first's ratio to it."""
    (name, first), *others = seconds.items()
    rest = "".join(f"; {other} {taken:.3f} s, ratio {first / taken:.2f}" for other, taken in others)
    print(f"{title}: {name} {first:.3f} s{rest}", flush=True)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
