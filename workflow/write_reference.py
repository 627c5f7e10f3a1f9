"""Write results/reference and results/README.md from two finished runs. results/refresh calls it.

python workflow/write_reference.py NIST_MINEX_RUN BUILT_IN_RUN [RESULTS_FOLDER]
"""

import shutil
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path

from miseal.base.errors import InputError, MisealError
from miseal.figures.reduced import reduce_picture
from miseal.figures.report.claims import CLAIMS, claim_verdict, rows_of
from miseal.figures.report.exhibits import (
    EXHIBITS,
    TABLE_1_COLUMNS,
    TABLE_1_ROWS,
    Exhibit,
    Run,
    table1_rows,
)
from miseal.io.tables import read_own_table
from miseal.store.manifest import check_files, read_manifest, write_manifest
from miseal.store.ownership import checksum

ROOT = Path(__file__).parents[1]
INTRODUCTION = ROOT / "workflow" / "report" / "results_introduction.md"
REAL, SYNTHETIC = "nist-minex", "built-in"
SHOW_A_PRINT = ("fig01", "fig02", "fig06", "fig09")
"""These come from the synthetic prints alone, so that no real print enters the repository."""
COMPANIONS = {"fig07": "the pattern of Figure 6", "fig10": "the twins of Figures 2 and 9"}
"""These are kept from the synthetic prints too, where they continue a figure that shows one."""
TABLES = (
    *("comparison", "comparison_annotated", "prints", "regression", "patch_bins", "fits"),
    *("pair_correlation", "pair_correlation_summary", "simulation", "table1", "twin_test"),
    "annular_sectors",
)
QUOTED_TABLES = ("reasons", "twin_pairs", "twin_scores")
MOST_BYTES = 5_000_000


def cohort_of(exhibit: Exhibit) -> str:
    return SYNTHETIC if exhibit.name[:5] in SHOW_A_PRINT else REAL


def copy_run(run: Path, cohort: str, target: Path) -> None:
    """Its main tables and figures, and its manifest cut down to them."""
    manifest = read_manifest(run)
    if manifest["settings"]["prints"] != cohort or manifest["status"] != "succeeded":
        raise InputError(f"{run}: it is not a finished run of {cohort}. Use results/refresh.")
    if differences := check_files(run).differences:
        raise InputError(f"{run}: {differences[0]} Delete the folder and run again.")
    for folder in ("tables", "figures"):
        (target / folder).mkdir(parents=True)
    for name in TABLES:
        shutil.copyfile(run / "tables" / f"{name}.csv", target / "tables" / f"{name}.csv")
    for exhibit in (exhibit for exhibit in EXHIBITS if exhibit.is_figure):
        if cohort_of(exhibit) == cohort or (cohort == SYNTHETIC and exhibit.name[:5] in COMPANIONS):
            picture = f"figures/{exhibit.name}.png"
            reduce_picture(run / picture, target / picture)
    files = sorted(file for file in target.rglob("*") if file.is_file())
    outputs = {file.relative_to(target).as_posix(): checksum(file) for file in files}
    # Where the files were fetched from is no part of the result, and may be a path of this machine.
    earlier = [
        one | {"outputs": kept, "settings": one["settings"] | {"mirror": "none"}}
        for one in manifest["earlier_runs"]
        if (kept := [name for name in one["outputs"] if name in outputs])
    ]
    settings = manifest["settings"] | {"mirror": "none"}
    write_manifest(
        target, manifest | {"settings": settings, "outputs": outputs, "earlier_runs": earlier}
    )


def read_run(folder: Path) -> Run:
    """With default settings, the print of Figures 6 and 7 is the first that can be used."""
    tables = {
        name: read_own_table(folder / "tables" / f"{name}.csv") for name in TABLES + QUOTED_TABLES
    }
    prints = tables["prints"].set_index("name")
    name = prints.index[prints.index.isin(tables["simulation"]["print"])][0]
    return Run(tables, prints["key"][name], name)


def section(exhibit: Exhibit, run: Run) -> Iterator[str]:
    """Paragraphs of Markdown."""
    cohort, short = cohort_of(exhibit), exhibit.name.split("_")[0]
    yield f"## {exhibit.label}. {exhibit.title}"
    yield wrapped(f"**The paper found.** {exhibit.paper_found}")
    prints = "on `nist-minex`" if cohort == REAL else "on synthetic prints"
    lead = "We find" if short == "fig03" else f"We find, {prints}"
    yield wrapped(f"**{lead}.** {exhibit.finding(run)}")
    if exhibit.is_figure:
        yield f"![{exhibit.label}. {exhibit.title}](reference/{cohort}/figures/{exhibit.name}.png)"
    else:
        counts = table1_rows(run.tables["table1"])
        rows = [TABLE_1_COLUMNS, ["---", *["---:"] * 3]]
        rows += [[heading, *cells] for heading, cells in zip(TABLE_1_ROWS, counts, strict=True)]
        yield "\n".join(f"| {' | '.join(row)} |" for row in rows)
    caption = (INTRODUCTION.parent / "captions" / f"{exhibit.name}.rst").read_text(encoding="utf-8")
    yield from map(wrapped, caption.split("**")[-1].split("\n\n"))
    comparison = run.tables["comparison_annotated"].fillna({"beside_control": ""})
    for claim in (claim for claim in CLAIMS if claim.figure == exhibit.name):
        verdict = claim_verdict(rows_of(claim, comparison))[0]
        yield wrapped(f"**The claim** of section {claim.section}: {claim.words}. *{verdict}.*")
    if short in COMPANIONS:
        picture = f"reference/{SYNTHETIC}/figures/{exhibit.name}.png"
        yield (
            f"The figure above comes from `{REAL}`. For {COMPANIONS[short]} on this page, see\n"
            f"[the same figure for the synthetic prints]({picture})."
        )
    target = short if exhibit.is_figure else f"results/{cohort}/tables/table1.csv"
    yield f"```sh\n./run {target}{'' if cohort == SYNTHETIC else f' --config prints={cohort}'}\n```"


def wrapped(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), 100, break_on_hyphens=False)


def main(real: Path, synthetic: Path, results: Path = ROOT / "results") -> None:
    folders = {REAL: real, SYNTHETIC: synthetic}
    with tempfile.TemporaryDirectory(dir=results) as work:
        reference = Path(work, "reference")
        for cohort, folder in folders.items():
            copy_run(folder, cohort, reference / cohort)
        if (size := sum(file.stat().st_size for file in reference.rglob("*"))) > MOST_BYTES:
            raise InputError(f"The reference has {size:,} bytes, and may have {MOST_BYTES:,}.")
        runs = {cohort: read_run(folder) for cohort, folder in folders.items()}
        parts = [INTRODUCTION.read_text(encoding="utf-8").strip()]
        parts += [part for one in EXHIBITS for part in section(one, runs[cohort_of(one)])]
        if (results / "reference").exists():
            (results / "reference").rename(Path(work, "old"))
        reference.rename(results / "reference")
    (results / "README.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")
    print(f"Wrote {results / 'README.md'} and {size / 1e6:.1f} MB in {results / 'reference'}.")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    try:
        main(*map(Path, sys.argv[1:]))
    except MisealError as error:
        sys.exit(f"Error: {error}")
