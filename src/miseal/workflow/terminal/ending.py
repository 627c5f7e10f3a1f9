"""The last lines of a run that succeeded."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

FINDINGS, REPORT, PRINTS = "report/findings.txt", "report.html", "tables/prints.csv"


@dataclass
class Plan:
    """What only the Snakefile knows. A logger has no way to ask, so the Snakefile fills in PLAN."""

    outdir: Path | None = None
    """Absolute, since a run with `--directory` ends in another working directory."""
    seconds_of: Callable[[str], float] = lambda rule: 1.0
    is_reported: Callable[[], bool] = lambda: False
    """Whether the targets include the report. Otherwise one that is there may be out of date."""


PLAN = Plan()


def last_lines(plan: Plan) -> list[str]:
    if plan.outdir is None:
        return []
    is_here = plan.outdir.is_relative_to(Path.cwd())
    outdir = plan.outdir.relative_to(Path.cwd()) if is_here else plan.outdir
    findings, report = outdir / FINDINGS, outdir / REPORT
    if not (plan.is_reported() and report.is_file()):
        return [*_warnings(outdir / PRINTS), f"Results: {outdir}"]
    lines = findings.read_text(encoding="utf-8").splitlines() if findings.is_file() else []
    return [*lines, f"Report: {report}"]


def _warnings(table: Path) -> list[str]:
    if not table.is_file():
        return []
    with table.open(encoding="utf-8-sig", newline="") as file:
        warned = [bool(row.get("warnings")) for row in csv.DictReader(file)]
    line = f"Warning: {table} has warnings on {sum(warned)} of the {len(warned)} prints."
    return [line] if any(warned) else []
