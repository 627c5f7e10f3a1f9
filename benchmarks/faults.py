"""Kill a run at several stages, and fill its disk; the next plain `./run` must make it good.

    python benchmarks/faults.py [--small] [--config KEY=VALUE ...]

Runs the whole paper on two generated prints three times over: undisturbed, killed again and again,
and on a disk that grows after each failure. That disk is a tmpfs in a private mount namespace.
"""

import argparse
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from same_numbers import differences, is_same, results

from miseal.base.atomic import PARTIAL_PREFIX

ROOT = Path(__file__).resolve().parents[1]
SETTINGS = ["outdir=out", "synthetic_prints=2", "synthetic_twins=1", "sampler=collapsed"]
MOMENTS = {
    "as it takes its lock": ".snakemake/locks/*.output.lock",
    "while it writes an analysis": f"out/analysis/{PARTIAL_PREFIX}*/new/*",
    "as the checkpoint ends": "out/tables/left_out.json",
    "while it samples": "out/logs/miseal/*.log",
    "between labels and their posterior": "out/prints/*/labels.csv",
    "between a figure's two files": "out/figures/*.pdf",
}
"""The run is killed as soon as such a file appears."""
REPORT_MOMENT = {"while it builds the report": "out/logs/report.log"}
SMALL_TARGETS = ["separate", "fig04"]
DISK_SHARES = (0.0001, 0.02, 0.1, 0.3, 0.5, 0.8)
"""Of the space that the undisturbed run took."""
POLL_SECONDS = 0.01
INSIDE = "MISEAL_FAULTS_INSIDE"


class Trial:
    """One working directory, and the jobs that its runs have finished."""

    def __init__(self, folder: Path, arguments: list[str], reference: Path | None = None) -> None:
        folder.mkdir()
        self.folder, self.out, self.reference = folder, folder / "out", reference
        self.log = folder.with_suffix(".log")
        self.command = [ROOT / "run", *arguments, "--configfile", ROOT / "workflow" / "quick.yaml"]
        self.finished: set[str] = set()

    def run(self, title: str, ends_well: bool) -> None:
        status = self._start().wait()
        if ends_well:
            self._require(status == 0, f"{title}: the run failed")
        else:
            named = re.search("disk is full|No space left", self.log.read_text())
            self._require(status != 0 and bool(named), f"{title}: the full disk was not reported")
        self._check(title, ends_well)

    def kill_at_the_first_of(self, moments: dict[str, str]) -> str:
        before = {moment: self._files(pattern) for moment, pattern in moments.items()}
        run, reached = self._start(), []
        try:
            while not reached and run.poll() is None:
                time.sleep(POLL_SECONDS)
                reached = [m for m, pattern in moments.items() if self._files(pattern) - before[m]]
        finally:
            if run.poll() is None:
                os.killpg(run.pid, signal.SIGKILL)
        self._require(run.wait() == -signal.SIGKILL, f"the run ended, not killed {list(moments)}")
        self._check(f"killed {reached[0]}", is_complete=False)
        return reached[0]

    def _start(self) -> subprocess.Popen[bytes]:
        with self.log.open("w") as log:
            return subprocess.Popen(
                self.command, cwd=self.folder, stdout=log, stderr=log, start_new_session=True
            )

    def _files(self, pattern: str) -> set[Path]:
        try:
            return set(self.folder.glob(pattern))
        except FileNotFoundError:
            return set()

    def _check(self, title: str, is_complete: bool) -> None:
        said = self.log.read_text()
        started = {job: log for log, job in re.findall(r"log: (.+)\n +jobid: (\d+)", said)}
        repeated = self.finished & set(started.values())
        self._require(not repeated, f"{title}: repeated {sorted(repeated)}")
        ended = re.findall(r"Finished jobid: (\d+)", said)
        self.finished |= {started[job] for job in ended if job in started}
        print(f"{title}: {len(self.finished)} jobs done", flush=True)
        if self.reference is None:
            return
        if is_complete:
            wrong = differences(self.reference, self.out)
        else:
            present = results(self.out) & results(self.reference)
            wrong = [str(f) for f in present if not is_same(self.reference / f, self.out / f)]
        self._require(not wrong, f"{title}: unlike the undisturbed run: {wrong}")

    def _require(self, holds: bool, failure: str) -> None:
        if not holds:
            sys.exit(f"{self.log.read_text()[-4000:]}\nFAILED {failure}")


def fill_the_disk(trial: Trial, needed: int) -> None:
    subprocess.run(["mount", "-t", "tmpfs", "tmpfs", trial.folder], check=True)
    try:
        for share in (*DISK_SHARES, 10):
            size = int(share * needed)
            subprocess.run(["mount", "-o", f"remount,size={size}", trial.folder], check=True)
            trial.run(f"a disk of {size / 1e6:.2f} MB", ends_well=share > 1)
    finally:
        subprocess.run(["umount", "--lazy", trial.folder], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--config", nargs="+", default=[], metavar="KEY=VALUE")
    parser.add_argument("--small", action="store_true", help="the prints and one figure only")
    options = parser.parse_args()
    targets = SMALL_TARGETS if options.small else []
    moments = MOMENTS | ({} if options.small else REPORT_MOMENT)
    arguments = [*targets, "--config", *SETTINGS, *options.config]
    if INSIDE not in os.environ:
        command = ["unshare", "--map-root-user", "--mount", sys.executable, *sys.argv]
        os.execvpe(command[0], command, os.environ | {INSIDE: "1"})
    with tempfile.TemporaryDirectory() as work:
        calm = Trial(Path(work, "calm"), arguments)
        calm.run("undisturbed", ends_well=True)
        killed = Trial(Path(work, "killed"), arguments, calm.out)
        while moments:
            del moments[killed.kill_at_the_first_of(moments)]
        killed.run("left to finish", ends_well=True)
        needed = sum(file.stat().st_size for file in calm.folder.rglob("*"))
        fill_the_disk(Trial(Path(work, "full"), arguments, calm.out), needed)
        print(f"The same numbers in all {len(results(calm.out))} files, and no job repeated.")


if __name__ == "__main__":
    main()
