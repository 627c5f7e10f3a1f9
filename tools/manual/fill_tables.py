"""Write the manual's tables and figures of results from the outputs of runs.

    python tools/manual/fill_tables.py [NAME=]FOLDER... [--check] [--keep]

The manual rests on these, which need `envs/setup.sh nbis` and several hours on 2 cores:

    ./run paper studies --config prints=nist-minex
    ./run paper studies --config prints=nist-minex extractor=leader sampler=collapsed \\
        outdir=results/nist-minex-leader
    ./run paper studies --config prints=FOLDER outdir=results/paper-cohort
    ./run study_weight study_ridges --config prints=nist-minex-all
    ./run study_chance study_evenness --config prints=nist-minex-all on_unusable=skip
    ./run study_weight --config prints=fcj2020
    ./run study_chance --config prints=fvc2002-db3b    # and fvc2004-db3b
    python benchmarks/regression_gap.py nist-minex
    python benchmarks/pair_correlation_gap.py nist-minex
    python tools/manual/fill_tables.py results/{nist-minex*,paper-cohort,fcj2020,fvc*}

A run goes by its folder's name, or by NAME=FOLDER. In a page, the text between `<!-- table ... -->`
and `<!-- end -->` is replaced. The first comment names an entry of tables.yaml, or holds its YAML:

    <!-- table
    from: study_fit                          # tables/study_fit.csv, or a path such as studies/x
    run: nist-minex
    corner: Test                             # the first column's heading
    rows:
      The cohort's p-value: {quantity: p-value*, as: .2g}
    columns:
      nist-minex: {}
      paper-cohort: {run: paper-cohort}
      All-random prints: {show: [control, control_lower, control_upper]}
    -->

A cell takes the table's keys, then its column's, then its row's. Any key but those above picks the
one line whose column of that name has that value; `*` stands for any text. `show` is a column, a
value with its bounds (by default value, lower and upper), or a template such as "{a} of {b:.0f}".
`as` is a number's format (by default .2f) or yes/no. In place of `rows`, `every: COLUMN` makes a
row for each value of that column. `basis: false` omits the sentence on what the numbers rest on.
Within a line of prose, `<!-- value ... -->` and `<!-- end -->` likewise hold one cell. An image
that a page shows as `images/RUN/FIGURE.png` is copied from that run, at a reduced size.

Rows and columns that no given run can fill are left out, and a table without any stays as it is.
With --keep, their present cells stay too, with the table's basis, and are listed on stderr.
"""

import argparse
import re
import sys
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError, MisealError
from miseal.figures.reduced import reduce_picture
from miseal.io.tables import read_own_table

ROOT = Path(__file__).parents[2]
MARKED = re.compile(r"(<!-- (table|value)\s(.*?)-->)(.*?)(<!-- end -->)", re.DOTALL)
FIGURE = re.compile(r"\]\((images/([\w-]+)/(\w+\.png))\)")
NAMED = Path(__file__).with_name("tables.yaml")
EXTRACTED = re.compile(r"; minutiae extracted automatically( by LEADER)?\.")
NOT_RUN = "not run"
LAYOUT = ("rows", "columns", "every", "corner", "basis")
DEFAULTS = {"run": None, "from": None, "show": ["value", "lower", "upper"], "as": ".2f"}

Spec = dict[str, Any]


class Runs:
    """The runs' tables, and what was asked of them in vain."""

    def __init__(self, folders: dict[str, Path]) -> None:
        self.folders = folders
        self.absent: set[str] = set()
        self.kept: list[str] = []
        self._read = cache(read_own_table)

    def lines(self, spec: Spec) -> pd.DataFrame | None:
        """The lines that `spec` picks, or None if its run or table is not at hand."""
        run, name = spec["run"], spec["from"]
        file = f"{name}.csv" if "/" in name else f"tables/{name}.csv"
        if run not in self.folders or not (self.folders[run] / file).is_file():
            self.absent.add(f"{run}: {file}" if run in self.folders else f"the run {run}")
            return None
        lines = self._read(self.folders[run] / file)
        if "skipped" in lines:
            return None
        for column, wanted in spec.items():
            if column not in DEFAULTS:
                lines = lines.loc[[_matches(cell, wanted) for cell in lines[column]]]
        return lines

    def cell(self, spec: Spec) -> tuple[str, str] | None:
        """A cell's text, and what it rests on."""
        spec = DEFAULTS | spec
        if (lines := self.lines(spec)) is None:
            return None
        if len(lines) != 1:
            raise InputError(f"{len(lines)} lines fit {spec}, where one must.")
        line, show = lines.iloc[0], spec["show"]
        if isinstance(show, list):
            value, lower, upper = (_shown(line[column], spec["as"]) for column in show)
            text = f"{value} ({lower} to {upper})" if line[show[1]] < line[show[2]] else value
        else:
            text = show.format_map(line) if "{" in show else _shown(line[show], spec["as"])
        return text.replace("|", r"\|"), line.get("basis", "") if text else ""


def _matches(cell: Any, wanted: Any) -> bool:
    if wanted is None:
        return bool(pd.isna(cell) or cell == "")
    return fnmatchcase(str(cell), wanted) if isinstance(wanted, str) else bool(cell == wanted)


def _shown(value: Any, form: str) -> str:
    if isinstance(value, str) or pd.isna(value):
        return value if isinstance(value, str) else ""
    return ("yes" if value else "no") if form == "yes/no" else format(float(value), f"z{form}")


def _cells_of(markdown: str) -> dict[tuple[str, str], str]:
    lines = [re.split(r"(?<!\\)\|", line)[1:-1] for line in re.findall(r"^\| .*", markdown, re.M)]
    header, *body = [[cell.strip() for cell in line] for line in lines] or [[]]
    pairs = ((line[0], *one) for line in body for one in zip(header[1:], line[1:], strict=False))
    return {(row, column): text for row, column, text in pairs if text != NOT_RUN}


def table(spec: Spec, runs: Runs, old: str = "") -> str | None:
    """The table as Markdown, or None if no cell can be filled. `old` fills what the runs cannot."""
    common = {key: value for key, value in spec.items() if key not in LAYOUT}
    rows, columns = spec.get("rows"), spec["columns"]
    if rows is None:
        lines = runs.lines(DEFAULTS | common)
        values = [] if lines is None else lines[spec["every"]].unique()
        rows = {value: {spec["every"]: value} for value in values}
    cells = {
        (row, column): found
        for row in rows
        for column in columns
        if (found := runs.cell(common | columns[column] | rows[row]))
    }
    if not cells:
        return None
    present = _cells_of(old)
    kept = {
        (row, column): (present[str(row), str(column)], "")
        for row in rows
        for column in columns
        if (row, column) not in cells and (str(row), str(column)) in present
    }
    cells |= kept
    whole = [column for column in columns if all((row, column) in kept for row in rows)]
    runs.kept += [f"column {column}" for column in whole]
    runs.kept += dict.fromkeys(f"row {row}" for row, column in kept if column not in whole)
    rows = [row for row in rows if any(row == filled for filled, _ in cells)]
    columns = [column for column in columns if any(column == filled for _, filled in cells)]
    grid = [[spec.get("corner", ""), *columns]]
    grid += [[row, *(cells.get((row, c), [NOT_RUN])[0] for c in columns)] for row in rows]
    text = [f"| {' | '.join(map(str, line))} |" for line in grid]
    text.insert(1, "|---" * len(grid[0]) + "|")
    bases = dict.fromkeys(basis for _, basis in cells.values() if basis)
    if kept and (basis := re.search("<sub>.*</sub>", old)):
        text += ["", basis[0]]
    elif bases and spec.get("basis", True):
        text += ["", f"<sub>{_said_once(' '.join(bases))}</sub>"]
    return "\n\n" + "\n".join(text) + "\n\n"


def _said_once(bases: str) -> str:
    """Runs share prints, and most share the way in which their minutiae were found."""
    by_leader = {bool(found) for found in EXTRACTED.findall(bases)}
    if not by_leader or "minutiae" in (rest := EXTRACTED.sub(".", bases)):
        return bases
    extractor = ", by LEADER where it is named" if True in by_leader else ""
    sentences = dict.fromkeys(re.split(r"(?<=\.) ", rest))
    return f"{' '.join(sentences)} Minutiae extracted automatically{extractor}."


@cache
def _named() -> dict[str, Spec]:
    return yaml.safe_load(NAMED.read_text(encoding="utf-8"))


def filled(page: Path, runs: Runs, keep: bool = False) -> str:
    """The page's text with all that the runs can fill."""
    text = page.read_text(encoding="utf-8")

    def replacement(match: re.Match[str]) -> str:
        opening, kind, source, old, closing = match.groups()
        line, runs.kept = text.count("\n", 0, match.start()) + 1, []
        try:
            spec = yaml.safe_load(source)
            if isinstance(spec, str):
                spec = _named()[spec]
            if kind == "table":
                new = table(spec, runs, old if keep else "")
            else:
                new = (runs.cell(spec) or [None])[0]
        except (InputError, KeyError, TypeError, ValueError, yaml.YAMLError) as error:
            cause = f"there is no key or column {error}." if type(error) is KeyError else error
            raise InputError(f"{page}, line {line}: {cause} Correct the marker.") from None
        if keep and (kept := ["all of it"] if new is None else runs.kept):
            print(f"Kept in {page}, {kind} at line {line}: {'; '.join(kept)}.", file=sys.stderr)
        return opening + (old if new is None else new) + closing

    return MARKED.sub(replacement, text)


def copy_figures(page: Path, text: str, runs: Runs) -> None:
    for link, run, name in FIGURE.findall(text):
        if run in runs.folders and (figure := runs.folders[run] / "figures" / name).is_file():
            (page.parent / link).parent.mkdir(parents=True, exist_ok=True)
            reduce_picture(figure, page.parent / link)
        else:
            runs.absent.add(f"{run}: figures/{name}")


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("runs", nargs="+", metavar="[NAME=]FOLDER")
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    parser.add_argument("--pages", nargs="+", type=Path, default=pages)
    parser.add_argument("--check", action="store_true", help="write nothing; fail if a page is old")
    parser.add_argument("--keep", action="store_true", help="keep the cells that no run can fill")
    options, folders = parser.parse_args(arguments), {}
    for name, _, folder in (run.rpartition("=") for run in options.runs):
        if not Path(folder, "tables").is_dir():
            parser.error(f"{folder} has no folder tables. Give a run's outdir.")
        folders[name or Path(folder).resolve().name] = Path(folder)
    runs = Runs(folders)
    try:
        texts = {page: filled(page, runs, options.keep) for page in options.pages}
    except (MisealError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    old = [page for page, text in texts.items() if text != page.read_text(encoding="utf-8")]
    for page in old:
        print(f"{page} {'is out of date' if options.check else 'is written'}.")
        if not options.check:
            with atomic_path(page) as temporary:
                temporary.write_text(texts[page], encoding="utf-8")
    if not options.check:
        for page, text in texts.items():
            copy_figures(page, text, runs)
    for absent in sorted(runs.absent):
        print(f"Left out, since it was not found: {absent}.")
    return int(options.check and bool(old))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
