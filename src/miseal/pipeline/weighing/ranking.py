"""A gallery's references, ranked for a probe."""

import numpy as np
import pandas as pd

from miseal.base.settings import WEIGHING, checked
from miseal.pipeline.weighing import sentences
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import Search, calibrate, load_calibration, raw_log_ratios
from miseal.reading.side import Side
from miseal.store.gallery import Entry, Gallery

KEYS = ["log10_lr", "bounded", "score", "turn", "mirrored", "pairs"]


def entry_of(side: Side) -> Entry:
    """What a gallery keeps of a reference."""
    one, index = encode_side(side)
    rows = side.minutiae[["x", "y", "angle"]].to_numpy(float)
    return Entry(side.name, side.dpi, rows, index, one, " ".join(side.warnings))


def ranking(
    probe: Side, gallery: Gallery, search: Search, top: int | str, jobs: int | None = 1
) -> pd.DataFrame:
    """The best candidates by `score`, each with the number of strangers expected to do as well."""
    top = checked("top", top, WEIGHING).strip().lower()
    ours, batch = encode_side(probe).batch, gallery.batch
    found, scales, _ = raw_log_ratios(ours, batch, search, jobs)
    table = calibrate(ours, batch, found)
    best = np.argsort(-table["score"].to_numpy(), kind="stable")[
        : None if top == "all" else int(top)
    ]
    table, sizes = table.iloc[best], np.diff(batch.starts[:, 0])[best]
    rates = np.ones(len(table))
    for size, rows in table.groupby("size").indices.items():
        rates[rows] = load_calibration().stranger_rate(size, table["score"].to_numpy()[rows])
    warnings = []
    for k, size, row in zip(best, sizes, table.to_dict("records"), strict=True):
        own = sentences.warnings(row, (len(ours.minutiae), size), scales[k])
        warnings.append(" ".join(filter(None, [*probe.warnings, gallery.warnings[k], *own])))
    names = {"probe": probe.name, "reference": [gallery.names[k] for k in best]}
    return pd.DataFrame(
        {
            **names,
            "rank": 1 + np.arange(len(best)),
            **{key: table[key].to_numpy() for key in KEYS},
            "expected_strangers": batch.size * np.where(table["evidence"], rates, np.nan),
            "warnings": warnings,
        }
    )
