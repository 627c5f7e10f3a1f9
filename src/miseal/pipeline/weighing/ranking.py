"""A gallery's references or fingers, ranked for a probe."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.base.settings import WEIGHING, checked
from miseal.matching.ratio.calibration import Calibration
from miseal.pipeline.weighing import sentences
from miseal.pipeline.weighing.combining import combine_impressions, combine_parts
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.galleries import Gallery
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.pipeline.weighing.several import several_prints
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
    raw = raw_log_ratios(ours, gallery.batch, search, jobs)
    each_print, names = calibrate(raw, calibration), gallery.names
    n_parts = gallery.prints["n_parts"].to_numpy()
    table = combine_parts(each_print, gallery.references, n_parts, calibration)
    if fingers is not None:
        names, numbers = np.unique(np.array([fingers[name] for name in names]), return_inverse=True)
        table = combine_impressions(table, numbers, calibration)
    best = np.argsort(-table["score"].to_numpy(), kind="stable")
    best = best[: None if top == "all" else int(top)]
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
        "expected_strangers": len(names) * np.where(table["evidence"], rates, np.nan),
        "warnings": list(
            map(warnings, table.index, *(t.to_dict("records") for t in (table, prints)))
        ),
        "calibration": calibration.source["name"],
        "ridges": table["ridges"].to_numpy(),
    }
    if fingers is not None:
        columns["impressions"] = np.bincount(numbers)[best]
        columns["best_impression"] = prints["name"].tolist()
    return Ranking(pd.DataFrame(columns), prints, len(names))
