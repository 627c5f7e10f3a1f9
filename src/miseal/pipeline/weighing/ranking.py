"""A gallery's references or fingers, ranked for a probe."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.base.settings import WEIGHING, checked
from miseal.matching.ratio.calibration import Calibration
from miseal.pipeline.weighing import sentences
from miseal.pipeline.weighing.combining import combine_impressions, combine_parts
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.galleries import Gallery
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.pipeline.weighing.several import several_prints
from miseal.pipeline.weighing.shortlist import shortlisted_prints
from miseal.reading.side import Side

KEYS = ["log10_lr", "bounded", "score", "turn", "mirrored", "pairs"]


class Ranking(NamedTuple):
    table: pd.DataFrame
    """As users get it."""
    best_prints: pd.DataFrame
    """For each of its rows, the gallery's row of the print that agrees best, with the
    `adjustment` that the candidate's other prints make to that print's score."""
    n_candidates: int

    @property
    def has_evidence(self) -> bool:
        return bool(self.table["turn"].notna().any())


def rank_gallery(
    probe: Side,
    gallery: Gallery,
    search: Search,
    calibration: Calibration,
    top: int | str,
    jobs: int | None = 1,
    fingers: Mapping[str, str] | None = None,
) -> Ranking:
    """The best candidates by `score`, each with the number of strangers expected to do as well.

    With `fingers`, which gives each reference's, the candidates are fingers. Ties go by name.
    """
    top = checked("top", top, WEIGHING).strip().lower()
    ours = encode_side(probe).batch
    names, numbers = _candidates(gallery, fingers)
    n_candidates = len(names)
    n_wanted = n_candidates if top == "all" else int(top)
    owners = numbers[gallery.references]
    shortlist = shortlisted_prints(ours, gallery.batch, owners, n_wanted, search, jobs)
    if shortlist is not None:
        gallery = gallery.only(shortlist)
        names, numbers = _candidates(gallery, fingers)
    each_print = calibrate(raw_log_ratios(ours, gallery.batch, search, jobs), calibration)
    n_parts = gallery.prints["n_parts"].to_numpy()
    table = combine_parts(each_print, gallery.references, n_parts, calibration)
    if fingers is not None:
        table = combine_impressions(table, numbers, calibration)
    best = np.argsort(-table["score"].to_numpy(), kind="stable")[:n_wanted]
    table, prints = table.iloc[best], gallery.prints.loc[table.index[best]]
    prints = prints.assign(adjustment=table["score"] - each_print["score"].loc[table.index])
    rates = np.ones(len(table))
    for (size, ridges), rows in table.groupby(["size", "ridges"]).indices.items():
        known = calibration.for_ratio(ridges)
        rates[rows] = known.stranger_rate(size, table["score"].to_numpy()[rows])

    def warnings(k: int, row: dict[Any, Any], entry: dict[Any, Any]) -> str:
        theirs = gallery.batch.print_at(k)
        said = [*probe.warnings, entry["warnings"], *sentences.warnings(row, ours, theirs)]
        if row["evidence"] and entry["n_parts"] > 1:
            said.append(several_prints(entry["part"], entry["n_parts"]))
        return " ".join(filter(None, said))

    columns = {
        "probe": probe.name,
        "reference": names[best].tolist(),
        "rank": 1 + np.arange(len(best)),
        **{key: table[key].to_numpy() for key in KEYS},
        "expected_strangers": n_candidates * np.where(table["evidence"], rates, np.nan),
        "warnings": list(
            map(warnings, table.index, *(t.to_dict("records") for t in (table, prints)))
        ),
        "calibration": calibration.source["name"],
        "ridges": table["ridges"].to_numpy(),
    }
    if fingers is not None:
        columns["impressions"] = np.bincount(numbers)[best]
        columns["best_impression"] = prints["name"].tolist()
    return Ranking(pd.DataFrame(columns), prints, n_candidates)


def _candidates(gallery: Gallery, fingers: Mapping[str, str] | None) -> tuple[Array, Array]:
    """Their names, sorted, and each reference's place among them."""
    if fingers is None:
        return gallery.names, np.arange(len(gallery.names))
    return np.unique(np.array([fingers[name] for name in gallery.names]), return_inverse=True)
