"""False alarms on right marks, and how often each mistake is noticed, with an image and without.

    python benchmarks/mistakes.py FOLDER [--people odd|even] [--fit]

FOLDER holds NIST's MINEX III imagery, in which a name's first three digits are the person. Marks
are our extractor's and, as a stand-in for a person's, those of NBIS (pip install nbis-py).
`--fit` prints the weights of reading/marks/arrangement.py, from the odd-numbered people.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
from nbis_peer import as_png, nbis_extractor
from scipy.optimize import minimize
from scipy.special import log_softmax

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array, Scan
from miseal.io.minutiae import decode_table
from miseal.pipeline.analysis import analyse_files
from miseal.reading.intake import Intake
from miseal.reading.marks.arrangement import WEIGHTS, turn_features
from miseal.reading.marks.mistakes import drop_repeats_and_strays, mistakes_on_image
from miseal.reading.marks.placing import place_marks, require_on_image
from miseal.reading.marks.scorer import Extraction
from miseal.reading.record import read_template

LEAST_RELIABILITY = 0.2
Marked = tuple[AnalysedPrint, dict[str, Array]]


def marked_prints(folder: Path, odd: bool) -> Iterator[Marked]:
    nbis = nbis_extractor()
    for file in sorted(folder.glob("*.png")):
        with suppress(InputError):
            if int(file.name[:3]) % 2 == odd:
                analysed = analyse_files(file.stem, file, None, None, Intake(), intensity=False)
                marks = {"own": analysed.minutiae[["x", "y", "angle"]].to_numpy()}
                if nbis is not None:
                    listed = nbis.extract_minutiae(as_png(analysed.pixels)).get()
                    sure = [m for m in listed if m.reliability() > LEAST_RELIABILITY]
                    marks["NBIS"] = np.array([(m.x(), m.y(), np.radians(m.angle())) for m in sure])
                yield analysed, marks


def probe(rows: Array, count: int, rng: np.random.Generator) -> Array:
    """The minutiae nearest to one of them."""
    return rows[np.argsort(np.hypot(*(rows - rng.choice(rows))[:, :2].T))[:count]]


def cases(
    rows: Array, others: list[Array], height: int, rng: np.random.Generator
) -> dict[str, tuple[Array, str]]:
    """Each set of marks, with a word that the right message has."""
    x, y, angle = rows.T
    return {
        "right": (rows, ""),
        "right, 3 to 12": (probe(rows, rng.integers(3, 13), rng), ""),
        "right, 13 to 25": (probe(rows, rng.integers(13, 26), rng), ""),
        "right, 12 scattered": (rng.permutation(rows)[:12], ""),
        "another finger": (others[0], "image's own"),
        "x and y exchanged": (np.c_[y, x, angle], "minutiae_axes"),
        "y upwards": (np.c_[x, height - 1 - y, angle], "minutiae_origin"),
        "scale 2": (rows * (2, 2, 1), "minutiae_scale"),
        "scale 0.8": (rows * (0.8, 0.8, 1), "minutiae_scale"),
        "scale 0.5": (rows * (0.5, 0.5, 1), "minutiae_scale"),
        "millimetres": (rows * (0.0508, 0.0508, 1), "millimetres"),
        "reversed": (np.c_[x, y, (angle + np.pi) % (2 * np.pi)], "reversed"),
        "modulo pi": (np.c_[x, y, angle % np.pi], "modulo"),
        "clockwise": (np.c_[x, y, -angle], "to clockwise"),
        "all zero": (rows * (1, 1, 0), "the same"),
        "three prints, unnamed": (np.vstack([rows, *others]), "several prints"),
        "ten twice": (np.vstack([rows, rows[:10]]), "twice"),
        "one stray": (np.vstack([rows, (1500, 1200, 1)]), "stray"),
    }


def messages(rows: Array, image: Extraction | None, analysed: AnalysedPrint) -> str:
    if image is None:
        return " ".join(read_template("marks", rows, Intake()).warnings)
    scan = Scan(analysed.pixels, analysed.fields.dpi)
    try:
        marks = require_on_image(place_marks(decode_table(rows), scan), scan)
    except InputError as error:
        return str(error)
    marks = drop_repeats_and_strays(marks, scan.dpi, scan.pixels.shape)
    return " ".join(marks.warnings + mistakes_on_image(marks, scan.dpi, image))


def measure(prints: Iterable[Marked]) -> pd.DataFrame:
    """Percentages with a message and, in brackets, with one that names the cause."""
    rng, said = np.random.default_rng(0), defaultdict(list)
    earlier: dict[str, list[Array]] = defaultdict(list)
    for analysed, marks in prints:
        image = Extraction.of(analysed.fields, marks["own"])
        for source, rows in marks.items():
            if len(rows) < 3:
                continue
            # A finger's two impressions follow each other.
            others = earlier[source][-2:-5:-2] or [rows[:0]]
            for name, (given, word) in cases(rows, others, len(analysed.pixels), rng).items():
                for column, evidence in (("image", image), ("bare", None)):
                    if len(earlier[source]) >= 4 or name.startswith("right"):
                        text = messages(given, evidence, analysed)
                        said[name, f"{source}, {column}"].append((bool(text), word in text))
            earlier[source].append(rows)
    table: dict[str, dict[str, str]] = defaultdict(dict)
    for (name, column), outcomes in said.items():
        alarms, named = np.sum(outcomes, axis=0) / len(outcomes)
        right = f"{alarms * len(outcomes):.0f} of {len(outcomes)}"
        table[column][name] = right if name.startswith("right") else f"{alarms:.0%} ({named:.0%})"
    return pd.DataFrame(table)


def fit(prints: Iterable[Marked]) -> Array:
    """A logistic choice of the true one among the turns, for whole prints and for probes."""
    rng = np.random.default_rng(0)
    sets = [rows for _, marks in prints for rows in marks.values() if len(rows) >= 8]
    probes = [probe(rows, rng.integers(8, 26), rng) for rows in 2 * sets]
    sets += probes + [rng.permutation(rows)[: rng.integers(8, 26)] for rows in sets]
    features = np.array([turn_features(rows).reshape(-1, WEIGHTS.size) for rows in sets])

    def loss(weights: Array) -> tuple[float, Array]:
        logs = log_softmax(features @ weights, axis=1)
        expected = np.einsum("nt,ntf->f", np.exp(logs), features)
        return weights @ weights / 2 - logs[:, 0].sum(), weights + expected - features[:, 0].sum(0)

    best = minimize(loss, np.zeros(WEIGHTS.size), jac=True, method="L-BFGS-B")
    return best.x.reshape(WEIGHTS.shape).round(2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--people", choices=("odd", "even"), default="even")
    parser.add_argument("--fit", action="store_true")
    given = parser.parse_args()
    prints = marked_prints(given.folder, given.fit or given.people == "odd")
    print(fit(prints).tolist() if given.fit else measure(prints).to_string())


if __name__ == "__main__":
    main()
