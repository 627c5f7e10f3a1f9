"""How much of the regression's gap to the paper is the extractor's, the patches' or the density's?

    pip install nbis-py
    python benchmarks/regression_gap.py nist-minex [--mirror FOLDER]

Each row changes one thing. None is a setting of the workflow: the rows explain its result, and were
not used to choose it. They are also written to results/COHORT/tables/regression_gap.csv.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd
from gap_setup import first_impressions, nbis_minutiae, options_parser, save
from scipy.spatial.distance import cdist

from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint
from miseal.pipeline.analysis import analyse_files
from miseal.prints.fields.patch_counts import MIN_COVER, patch_table
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.intake import Intake
from miseal.studies.paper.all_random import all_random_print, spiral_intensity
from miseal.studies.paper.regression import PATCH_AREA, regress

TOLERANCE = 12.0
ANY_COVER = 1e-9
PAPERS_MEAN_COUNT = 0.5
Row = dict[str, object]


def row(case: str, prints: list[AnalysedPrint], basis: str, min_cover: float = MIN_COVER) -> Row:
    patches = pd.concat(
        patch_table(one.fields, one.minutiae, patch_area=PATCH_AREA, min_cover=min_cover).assign(
            print=number
        )
        for number, one in enumerate(prints)
    )
    terms = regress(patches).set_index("term")
    kind = "_clustered" if len(prints) > 1 else ""
    found: Row = {"case": case, "mean_count": patches["count"].mean()}
    for term in ("intercept", "slope", "random_share"):
        found[term] = terms["value"][term]
        found |= {f"{term}_{end}": terms[end + kind][term] for end in ("lower", "upper")}
    return found | {"basis": basis}


def cohort_rows(prints: list[AnalysedPrint], basis: str) -> Iterator[Row]:
    yield row("extracted", prints, basis)
    yield row("patches half in the window", prints, basis, 0.5)
    yield row("patches that touch the window", prints, basis, ANY_COVER)
    if (peers := nbis_minutiae(prints)) is None:
        return
    theirs, both = [], []
    for one, found in zip(prints, peers, strict=True):
        theirs.append(replace(one, minutiae=pd.DataFrame(found, columns=["x", "y"])))
        near = cdist(one.minutiae[["x", "y"]], found) <= TOLERANCE * one.fields.scale
        both.append(replace(one, minutiae=one.minutiae[near.any(axis=1)]))
    yield row("NBIS's minutiae", theirs, basis)
    yield row("ours that NBIS also finds", both, basis)


def authors_rows(mirror: str | None) -> Iterator[Row]:
    for case, marks in (("extracted", False), ("marked", True)):
        prints = first_impressions("authors-example", mirror, marks)
        yield row(f"authors' example, {case}", prints, "")


def synthetic_rows(count: int) -> Iterator[Row]:
    made = [synthetic_print(1, pattern) for pattern in range(count // 2)]
    found = [analyse_files("", one.scan.pixels, None, None, Intake(dpi=500)) for one in made]
    basis = f"Synthetic: {len(made)} fingers and {count} all-random prints."
    yield row("synthetic, extracted", found, basis)
    pairs = zip(found, made, strict=True)
    yield row(
        "synthetic, true", [replace(one, minutiae=true.minutiae) for one, true in pairs], basis
    )
    intensity = spiral_intensity(PAPERS_MEAN_COUNT / PATCH_AREA, 0, Intake(), pilots=4)
    nulls = [all_random_print(str(number), intensity, 0, Intake()) for number in range(count)]
    yield row("all-random, at the paper's density", nulls, basis)


if __name__ == "__main__":
    parser = options_parser(__doc__)
    parser.add_argument("--synthetic", type=int, default=40, help="all-random prints; 0 for none")
    options = parser.parse_args()
    cohort = first_impressions(options.cohort, options.mirror)
    rows = [*cohort_rows(cohort, describe(cohort, Path(options.cohort).stem))]
    rows += authors_rows(options.mirror)
    rows += synthetic_rows(options.synthetic) if options.synthetic > 1 else []
    save(rows, "regression_gap", options)
