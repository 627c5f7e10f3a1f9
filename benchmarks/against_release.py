"""This checkout's times as ratios to the first release's, measured in turn on the same prints.

    python benchmarks/against_release.py [PART ...] [--prints COHORT] [--mirror FOLDER]

A cohort is a folder or a name. Both versions use this Python and its libraries, and have compiled
their code beforehand. Use a quiet machine. All parts together take about two hours on 2 cores.
"""

import argparse
import importlib.util
import os
import tempfile
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path
from statistics import median

from checkouts import THIS, Call, Checkout, show, unpack
from cohort_scale import GROWTH, cohort, generate
from nbis_peer import nbis_extractor

from miseal.base.records import Scan
from miseal.cohorts.fetch import cohort_prints
from miseal.io.images import read_picture, write_image
from miseal.pipeline.analysis import analyse_files
from miseal.reading.intake import Intake

RELEASE = "d63ac6b"
PARTS = ("image", "minutiae", "separate", "batch", "paper", "studies", "scale", "tests")
BATCH, MANY, REPEATS = 20, 40, 5
ANALYSING = """
import sys, time
from pathlib import Path
from miseal.intake import Intake, analyse_files
for paths in (sys.argv[1:2], sys.argv[1:]):
    start = time.process_time()
    for path in paths:
        analyse_files("print", Path(path), None, None, Intake())
print((time.process_time() - start) / len(paths))
"""


class Trial:
    """One method for each part."""

    def __init__(self, options: argparse.Namespace, work: Path) -> None:
        self.options, self.work = options, work
        self.versions = {"now": THIS}
        if not options.without_release:
            self.versions["release"] = Checkout(options.release or unpack(RELEASE, work))
        self.images = self._as_pngs(options.prints, work / "images", MANY)

    def image(self) -> None:
        seconds = {}
        for name, version in self.versions.items():
            said = version.python(self.work, "-c", ANALYSING, *self.images).said
            seconds[name] = float(said.split()[-1])
        show(f"An image to minutiae and fields, mean of {len(self.images)}, CPU", seconds)
        if nbis := nbis_extractor():
            works = {
                "now": lambda image: analyse_files("print", image, None, None, Intake()),
                "NBIS": lambda image: nbis.extract_minutiae(image.read_bytes()),
            }
            # In turns, since a machine's speed drifts; but whole sets, or NBIS's caches go cold.
            passes: dict[str, list[float]] = {name: [] for name in works}
            for _, (name, work) in product(range(REPEATS), works.items()):
                start = time.process_time()
                for image in self.images:
                    work(image)
                passes[name].append((time.process_time() - start) / len(self.images))
            seconds = {name: median(taken) for name, taken in passes.items()}
            show(f"The same beside NBIS, median of {REPEATS}", seconds)

    def minutiae(self) -> None:
        title = f"miseal minutiae on {len(self.images)} prints"
        self._command(title, "minutiae", *self.images, repeats=1)

    def separate(self) -> None:
        self._command(f"miseal separate, median of {REPEATS}", "separate", self.images[0])

    def batch(self) -> None:
        """The release took one print a call."""
        images = self.images[:BATCH]
        THIS.miseal(self.work, "separate", *images[:2], "--out", "warming")
        call = THIS.miseal(self.work, "separate", *images, "--out", "batch")
        show(
            f"miseal separate on {len(images)} prints, per print", {"now": call.wall / len(images)}
        )

    def paper(self) -> None:
        self._workflow(self.options.paper_prints, "paper")

    def studies(self) -> None:
        self._workflow(self.options.study_prints, "paper", "studies")

    def scale(self) -> None:
        self._compile(THIS)
        images, walls = generate(self.work / "generated"), {}
        for size in (GROWTH * self.options.scale, self.options.scale):
            folder = self.work / f"scale{size}"
            settings = [*cohort(folder, images, size), *self.options.config]
            walls[f"{size} prints"] = THIS.workflow(folder, "paper", *settings).wall
        show("paper", walls)

    def tests(self) -> None:
        os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
        pytest = ["-m", "pytest", "--numprocesses", self.options.cores]
        self._compare("The tests", lambda _, version: version.python(version.root, *pytest))

    def _command(self, title: str, *arguments: object, repeats: int = REPEATS) -> None:
        for version in self.versions.values():
            version.miseal(self.work, *arguments[:2], "--out", tempfile.mkdtemp(dir=self.work))

        def call(name: str, version: Checkout) -> Call:
            return version.miseal(self.work, *arguments, "--out", tempfile.mkdtemp(dir=self.work))

        self._compare(title, call, repeats)

    def _workflow(self, prints: str | None, *targets: str) -> None:
        def call(name: str, version: Checkout) -> Call:
            self._compile(version)
            if prints is None:
                settings = [f"synthetic_prints={BATCH}"]
            elif Path(prints).exists():
                settings = [f"prints={Path(prints).resolve()}"]
            elif version == THIS:
                settings = [f"prints={prints}", f"mirror={self.options.mirror or ''}"]
            else:  # The release knew fewer cohorts by name.
                settings = [f"prints={self._as_pngs(prints, self.work / prints)[0].parent}"]
            settings += self.options.config
            return version.workflow(self.work / targets[-1] / name, *targets, "--config", *settings)

        self._compare(f"{' and '.join(targets)} on {prints or 'synthetic prints'}", call)

    def _compile(self, version: Checkout) -> None:
        first, out = self.images[0], tempfile.mkdtemp(dir=self.work)
        for choice in (("--label-prior", "none"), ("--sampler", "auxiliary")):
            version.miseal(self.work, "separate", first, *choice, "--iterations", 100, "--out", out)
        version.miseal(self.work, "match", first, self.images[-1])

    def _compare(self, title: str, call: Callable[[str, Checkout], Call], repeats: int = 1) -> None:
        rounds = [
            {name: call(name, one) for name, one in self.versions.items()} for _ in range(repeats)
        ]
        for kind, label in (("wall", "wall"), ("cpu", "CPU")):
            seconds = {name: median(getattr(r[name], kind) for r in rounds) for name in rounds[0]}
            show(f"{title}, {label}", seconds)

    def _as_pngs(self, prints: str, folder: Path, most: int | None = None) -> list[Path]:
        folder.mkdir(exist_ok=True)
        members = cohort_prints(prints, self.options.mirror, self.work / "fetched")[:most]
        for member in members:
            pixels = read_picture(member.image, member.size).pixels
            write_image(folder / f"{member.key}.png", Scan(pixels, member.dpi or 500))
        return [folder / f"{member.key}.png" for member in members]


def absolute(text: str) -> Path:
    return Path(text).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; by default all")
    add("--prints", default="fvc2002-db1b", help="the cohort for the commands")
    add("--paper-prints", help=f"by default {BATCH} synthetic ones")
    add("--study-prints", default="nist-minex")
    add("--mirror", type=absolute, help="a folder that holds the named cohorts' files")
    add("--scale", type=int, default=BATCH, metavar="N", help=f"N against {GROWTH} N prints")
    add("--config", nargs="+", default=[], metavar="KEY=VALUE", help="for every workflow")
    add("--cores", type=int, default=2)
    add("--release", type=absolute, help="the release, if it is unpacked already")
    add("--without-release", action="store_true", help="time this checkout alone")
    add("--keep", type=absolute, metavar="FOLDER", help="a new folder in which all results stay")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}: choose from {', '.join(PARTS)}")
    if not options.without_release and not importlib.util.find_spec("arviz_stats"):
        parser.error("the release needs one more package: pip install arviz-stats==0.8.0")
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists, and finished jobs would not be timed: name another")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: options.cores])
    with tempfile.TemporaryDirectory() as temporary:
        work = options.keep or Path(temporary)
        work.mkdir(parents=True, exist_ok=True)
        trial = Trial(options, work)
        for part in options.parts or PARTS:
            getattr(trial, part)()


if __name__ == "__main__":
    main()
