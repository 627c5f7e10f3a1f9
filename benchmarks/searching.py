"""A search's time and memory, beside those of the last release that read minutiae alone.

    python benchmarks/searching.py [COHORT] [--mirror FOLDER] [--release FOLDER]

The galleries repeat one impression of 100 fingers, for timing only. The probes come from another
impression. Each time includes the probe's analysis, but not the loading of the gallery. It also
counts the mates that a search would lose by its cheap first pass.
"""

import argparse
import json
import sqlite3
import tempfile
from collections import defaultdict
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from checkouts import THIS, Checkout, show, unpack
from ridges import held_out, mated

from miseal.base.records import AnalysedPrint, Scan
from miseal.io.images import write_image
from miseal.matching.ratio.batches import join_batches
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.pipeline.weighing.shortlist import SHARE, quick_scores
from miseal.reading.side import Side
from miseal.store.gallery import FILE, GalleryWriter, read_entries
from miseal.studies.evaluation.discs import DIAMETERS, cut_disc
from miseal.studies.evaluation.specimens import (
    GEOMETRY,
    Specimen,
    choose_piece,
    cut_piece,
    disc_probe,
    whole_print,
)

RELEASE = "89764bb"
FINGERS, PROBES, SMALL, LARGE = 100, 5, 10_000, 100_000
SEARCHING = """
import json, resource, sys, time, warnings
import miseal
warnings.simplefilter("ignore")
gallery, probes, seconds = sys.argv[1], json.loads(sys.argv[2]), {}
miseal.search(probes["a whole print"][0], gallery)
for kind, files in probes.items():
    start = time.perf_counter()
    for file in files:
        miseal.search(file, gallery)
    seconds[kind] = (time.perf_counter() - start) / len(files)
print(json.dumps([seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3]))
"""


def write_probes(prints: list[AnalysedPrint], folder: Path) -> dict[str, list[str]]:
    """The files of each kind of probe."""
    rng, files = np.random.default_rng(0), dict[str, list[str]]()
    folder.mkdir()
    for one in prints:
        rows = one.template[:, :3]
        templates = {"12 minutiae": rows[choose_piece(rows, 12, rng)], "a whole template": rows}
        discs = {f"a disc of {size} px": cut_disc(one, size, rng).pixels for size in DIAMETERS}
        for kind, probe in (templates | {"a whole print": one.pixels} | discs).items():
            file = folder / f"{one.name} {kind}.{'csv' if kind in templates else 'png'}"
            if kind in templates:
                pd.DataFrame(probe, columns=GEOMETRY).to_csv(file, index=False)
            else:
                write_image(file, Scan(probe, 500))
            files.setdefault(kind, []).append(str(file))
    return files


def count_lost_mates(references: list[AnalysedPrint], sources: list[AnalysedPrint]) -> None:
    """A mate is found if it beats all but 1 in 1,000 non-mates, and lost if not shortlisted."""
    batch = join_batches([whole_print(Side.of_print(one)).batch for one in references])
    rng, probes = np.random.default_rng(0), defaultdict[str, list[Specimen]](list)
    for side in map(Side.of_print, sources):
        probes["whole prints"].append(whole := whole_print(side))
        probes["pieces of 8 minutiae"].append(cut_piece(whole, "", 8, rng))
        for size in DIAMETERS:
            probes[f"discs of {size} px"].append(disc_probe(side, "", size, rng))
    for kind, own in probes.items():
        full = np.array([calibrate(raw_log_ratios(one.batch, batch))["score"] for one in own])
        quick = np.array([quick_scores(one.batch, batch, Search(), 1) for one in own])
        is_found = full.diagonal() > np.quantile(full[~np.eye(len(own), dtype=bool)], 0.999)
        is_lost = is_found & ((quick >= quick.diagonal()[:, None]).mean(axis=1) > SHARE)
        print(f"{kind}: the first pass loses {is_lost.sum()} of {is_found.sum()} mates", flush=True)


def repeat_entries(gallery: Path, size: int, folder: Path) -> Path:
    entries = list(read_entries(gallery))
    folder.mkdir()
    with GalleryWriter(folder) as writer:
        copies = [replace(entries[k % len(entries)], name=f"{k:06}") for k in range(size)]
        writer.replace("", copies)
    return folder


def repeat_released_entries(gallery: Path, size: int) -> Path:
    """Today's code cannot write that format. Its rows have a name first, and no checksum."""
    with closing(sqlite3.connect(gallery / FILE)) as database, database:
        rows = database.execute("SELECT * FROM prints").fetchall()
        copies = ((f"{k:06}", *rows[k % len(rows)][1:]) for k in range(len(rows), size))
        database.executemany(f"INSERT INTO prints VALUES ({','.join('?' * len(rows[0]))})", copies)
    return gallery


def search(
    version: Checkout, gallery: Path, probes: dict[str, list[str]]
) -> tuple[dict[str, float], float]:
    """The seconds for each kind of probe, and the megabytes, in a process of its own."""
    said = version.python(gallery, "-c", SEARCHING, gallery, json.dumps(probes)).said
    return json.loads(said.splitlines()[-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohort", nargs="?", default="fcj2020")
    parser.add_argument("--mirror", help="a folder or address that holds the named cohorts")
    parser.add_argument("--release", type=Path, help="the release, if it is unpacked already")
    options = parser.parse_args()
    references, sources = zip(
        *mated(*held_out(options.cohort, options.mirror, FINGERS)), strict=True
    )
    count_lost_mates(list(references), list(sources))
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        release = Checkout((options.release or unpack(RELEASE, work)).resolve())
        probes = write_probes(list(sources[:PROBES]), work / "probes")
        (work / "scans").mkdir()
        for one in references:
            write_image(work / "scans" / f"{one.name}.png", Scan(one.pixels, 500))
        for name, version in (("now", THIS), ("release", release)):
            version.miseal(work, "gallery", "scans", "--out", name)

        ours, _ = search(THIS, repeat_entries(work / "now", SMALL, work / "small"), probes)
        # The release refuses many discs.
        others = {kind: files for kind, files in probes.items() if "disc" not in kind}
        theirs, _ = search(release, repeat_released_entries(work / "release", SMALL), others)
        for kind, seconds in ours.items():
            beside = {"release": theirs[kind]} if kind in theirs else {}
            show(f"{kind} among {SMALL:,}", {"now": seconds} | beside)

        large = repeat_entries(work / "now", LARGE, work / "large")
        seconds, megabytes = search(THIS, large, {kind: own[:1] for kind, own in probes.items()})
        for kind in seconds:
            show(f"{kind} among {LARGE:,}", {"now": seconds[kind], f"among {SMALL:,}": ours[kind]})
        print(f"{megabytes:.0f} MB; {(large / FILE).stat().st_size / LARGE / 1e3:.1f} kB a print")


if __name__ == "__main__":
    main()
