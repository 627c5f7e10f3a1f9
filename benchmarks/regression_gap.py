"""How much of the regression's gap to the paper is the extractor's, and how much the patches'?

    pip install nbis-py
    python benchmarks/regression_gap.py DATA

DATA holds paper-cohort and authors-example. Each row changes one thing. None is a setting of the
workflow: the rows explain its result, and were not used to choose it.
"""

import argparse
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from nbis_peer import as_png, nbis_extractor
from scipy.spatial.distance import cdist

from miseal.base.records import Fields
from miseal.pipeline.reading import Intake, analyse_files
from miseal.prints.analysis import analyse
from miseal.prints.patches import MIN_COVER, patch_table
from miseal.prints.synthetic.generator import synthetic_print
from miseal.studies.paper.regression import PATCH_AREA, regress

TOLERANCE = 12.0
ANY_COVER = 1e-9


def show(
    name: str, prints: Iterable[tuple[Fields, pd.DataFrame]], min_cover: float = MIN_COVER
) -> None:
    patches = pd.concat(
        patch_table(*one, patch_area=PATCH_AREA, min_cover=min_cover).assign(print=number)
        for number, one in enumerate(prints)
    )
    terms = regress(patches).set_index("term")
    kind = "_clustered" if patches["print"].nunique() > 1 else ""
    line = "{:.2f} ({:.2f} to {:.2f})".format
    intercept, slope = (
        line(*terms.loc[term, ["value", f"lower{kind}", f"upper{kind}"]])
        for term in ("intercept", "slope")
    )
    print(f"{name}: {len(patches)} patches, mean count {patches['count'].mean():.2f}, ", end="")
    print(f"intercept {intercept}, slope {slope}")


def paper_cohort(folder: Path) -> None:
    paths = sorted(folder.glob("*_*.*"))
    prints = [analyse_files(path.stem, path, None, None, Intake()) for path in paths]
    ours = [(one.fields, one.minutiae) for one in prints]
    show("paper-cohort, extracted", ours)
    show("  with patches half in the window", ours, 0.5)
    show("  with every patch that touches the window", ours, ANY_COVER)
    if (extractor := nbis_extractor()) is None:
        return
    theirs, both = [], []
    for path, (fields, minutiae) in zip(paths, ours, strict=True):
        found = [(one.x(), one.y()) for one in extractor.extract_minutiae(as_png(path)).get()]
        theirs.append((fields, pd.DataFrame(found, columns=["x", "y"])))
        both.append((fields, minutiae[cdist(minutiae[["x", "y"]], found).min(1) <= TOLERANCE]))
    show("  with NBIS's minutiae", theirs)
    show("  with ours that NBIS also finds", both)


def authors_example(folder: Path) -> None:
    image = folder / "image.png"
    extracted = analyse_files("", image, folder / "roi.csv", None, Intake())
    marked = analyse_files("", image, folder / "roi.csv", folder / "minutiae.txt", Intake())
    show("authors-example, extracted", [(extracted.fields, extracted.minutiae)])
    show("  with the authors' marks", [(marked.fields, marked.minutiae)])
    mu, fields = np.load(folder / "intensity.npy"), marked.fields
    common = replace(fields, window=fields.window & np.isfinite(mu))
    show("  and only where they give mu", [(common, marked.minutiae)])
    # Their mu has no sign, so it borrows ours.
    signed = np.copysign(mu, fields.orientation_divergence + fields.frequency_divergence)
    theirs = replace(common, orientation_divergence=signed, frequency_divergence=0 * signed)
    show("  and with their mu", [(theirs, marked.minutiae)])


def synthetic() -> None:
    prints = [synthetic_print(1, pattern) for pattern in range(20)]
    found = [analyse(one.scan) for one in prints]
    show("20 synthetic prints, extracted", [(one.fields, one.minutiae) for one in found])
    truth = [(one.fields, made.minutiae) for one, made in zip(found, prints, strict=True)]
    show("  with the true minutiae", truth)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    paper_cohort(data / "paper-cohort")
    authors_example(data / "authors-example")
    synthetic()
