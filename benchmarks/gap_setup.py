"""What the two benchmarks that explain a gap to the paper share: their prints and their table."""

import argparse
import io
from pathlib import Path

import numpy as np
import pandas as pd
from nbis_peer import nbis_extractor
from PIL import Image

from miseal.base.records import AnalysedPrint, Array
from miseal.cohorts.fetch import cohort_prints
from miseal.io.tables import write_table
from miseal.pipeline.analysis import analyse_files
from miseal.reading.intake import Intake


def options_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    parser.add_argument("cohort", help="a named cohort or a folder")
    parser.add_argument("--mirror", help="an address or folder that holds the named cohorts")
    parser.add_argument("--outdir", type=Path, help="by default results/COHORT")
    return parser


def first_impressions(cohort: str, mirror: str | None, marks: bool = False) -> list[AnalysedPrint]:
    """One print a finger, so that prints are independent. `marks` takes the sheet's minutiae."""
    members = {}
    for member in cohort_prints(cohort, mirror):
        members.setdefault(member.finger or member.name, member)
    return [
        analyse_files(
            one.name,
            one.image,
            one.roi,
            one.minutiae if marks else None,
            Intake(dpi=one.dpi, size=one.size, roi_inside=one.roi_inside),
        )
        for one in members.values()
    ]


def nbis_minutiae(prints: list[AnalysedPrint]) -> list[Array] | None:
    """Rows of x and y for each print, or None without NBIS."""
    if (extractor := nbis_extractor()) is None:
        return None
    found = []
    for one in prints:
        png = io.BytesIO()
        Image.fromarray(np.rint(255 * one.pixels).astype(np.uint8)).save(png, "PNG")
        minutiae = extractor.extract_minutiae(png.getvalue()).get()
        found.append(np.array([(each.x(), each.y()) for each in minutiae], float).reshape(-1, 2))
    return found


def save(rows: list[dict[str, object]], name: str, options: argparse.Namespace) -> None:
    """Print the table, and write it among the run's, where fill_tables.py looks for it."""
    folder = (options.outdir or Path("results", Path(options.cohort).stem)) / "tables"
    folder.mkdir(parents=True, exist_ok=True)
    table = pd.DataFrame(rows)
    write_table(folder / f"{name}.csv", table)
    print(table.drop(columns="basis").round(2).to_string(index=False))
