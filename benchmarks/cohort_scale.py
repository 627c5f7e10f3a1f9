"""How the workflow's time and memory grow with the cohort, and how long a large plan takes.

    python benchmarks/cohort_scale.py [--prints N] [--targets T ...] [--config KEY=VALUE ...]

Runs N and 10 N prints. They are a few generated images, made outside the timing and each used
under many names; every print is computed on its own. In a target, OUT stands for the results.
"""

import argparse
import re
import tempfile
from pathlib import Path

import pandas as pd
from checkouts import THIS, Call

DISTINCT_IMAGES = 10
IMPRESSIONS = 2
GROWTH = 10


def generate(folder: Path, count: int = DISTINCT_IMAGES) -> list[Path]:
    images = [f"OUT/synthetic/synthetic{number + 1:02}_1.png" for number in range(count)]
    THIS.workflow(folder, *images, "--config", "outdir=OUT", f"synthetic_prints={count}")
    return [folder / image for image in images]


def cohort(folder: Path, images: list[Path], size: int) -> list[str]:
    """The settings for a new cohort of `size` prints in `folder`."""
    (folder / "prints").mkdir(parents=True)
    for number in range(size):
        finger, impression = divmod(number, IMPRESSIONS)
        link = folder / "prints" / f"finger{finger}_{impression + 1}.png"
        link.symlink_to(images[number % len(images)])
    return ["--config", "prints=prints", "outdir=OUT"]


def by_rule(out: Path) -> pd.DataFrame:
    """Snakemake's own measurements. With MISEAL_FRESH_JOBS=1 a peak is the job's alone."""
    folder = out / "benchmarks"
    jobs = pd.concat(
        pd.read_csv(file, sep="\t").assign(rule=Path(file.relative_to(folder).parts[0]).stem)
        for file in folder.rglob("*.tsv")
    )
    return jobs.groupby("rule").agg(
        jobs=("s", "size"), seconds=("s", "mean"), peak_mb=("max_rss", "max")
    )


def compare(work: Path, images: list[Path], options: argparse.Namespace) -> None:
    def measure(name: str, size: int) -> Call:
        settings = [*cohort(work / name, images, size), "sampler=collapsed", *options.config]
        return THIS.workflow(work / name, *options.targets, "--cores", options.cores, *settings)

    measure("compiling", min(2, options.prints))
    sizes, rows, rules = (options.prints, GROWTH * options.prints), {}, {}
    for size in sizes:
        wall, cpu, _ = measure(str(size), size)
        out = work / str(size) / "OUT"
        megabytes = sum(file.stat().st_size for file in out.rglob("*")) / 1e6
        rows[f"{size} prints"] = {"wall_s": wall, "cpu_s": cpu, "disk_mb": megabytes}
        rules[f"{size} prints"] = by_rule(out)
    totals = pd.DataFrame(rows)
    small, large = (totals[column] for column in totals)
    totals["ratio"], totals["a further print"] = (
        large / small,
        (large - small) / (sizes[1] - sizes[0]),
    )
    print(totals.round(2), pd.concat(rules, axis=1).round(1).to_string(), sep="\n\n", end="\n\n")


def plan(work: Path, images: list[Path], size: int) -> None:
    settings = cohort(work / "plan", images, size)
    for target in ("paper", "studies"):
        wall, cpu, said = THIS.workflow(work / "plan", target, "--dry-run", *settings)
        jobs = re.findall(r"^total +(\d+)", said, re.MULTILINE)[-1]
        print(f"The plan of {target} for {size} prints: {jobs} jobs, {wall:.0f} s, {cpu:.0f} CPU s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--prints", type=int, default=20, help="N; 0 for the plan alone")
    parser.add_argument("--plan", type=int, default=5000, help="prints to plan for; 0 for no plan")
    parser.add_argument("--targets", nargs="+", default=["separate", "OUT/tables/regression.csv"])
    parser.add_argument("--config", nargs="+", default=[], help="on top of sampler=collapsed")
    parser.add_argument("--cores", default="all")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        images = generate(Path(work, "images"), min(DISTINCT_IMAGES, options.prints or 1))
        if options.prints:
            compare(Path(work), images, options)
        if options.plan:
            plan(Path(work), images, options.plan)


if __name__ == "__main__":
    main()
