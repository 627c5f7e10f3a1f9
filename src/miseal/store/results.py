"""The folder that holds one pattern's outcome: labels, summary and posterior."""

from pathlib import Path

import numpy as np

from miseal.io.tables import read_own_table, write_table
from miseal.process.posterior import Posterior, Separation
from miseal.store.documents import read_document, write_document
from miseal.store.posterior import read_draws, write_posterior

LABELS, SUMMARY, POSTERIOR = "labels.csv", "summary.json", "posterior.nc"
OVERVIEW = "overview.png"


def write_separation(folder: Path, separation: Separation) -> None:
    """Write the three files; the summary's format version speaks for the labels too."""
    write_table(folder / LABELS, separation.table)
    write_posterior(folder / POSTERIOR, separation.posterior)
    write_document(folder / SUMMARY, separation.summary)


def read_separation(folder: Path) -> Separation:
    """The inverse of `write_separation`."""
    summary, table = read_document(folder / SUMMARY), read_own_table(folder / LABELS)
    draws = read_draws(folder / POSTERIOR)
    used = np.isin(np.arange(len(table)), draws["minutia"])
    labels = np.zeros((*draws["beta"].shape, len(table)), dtype=bool)
    labels[..., used] = draws["necessary"]
    posterior = Posterior(
        beta=draws["beta"],
        gamma=draws["gamma"],
        lambda_=draws["lambda"],
        labels=labels,
        used=used,
        notes=tuple(table["note"].fillna("")),
        p_necessary=table["p_necessary"].to_numpy(dtype=float),
        acceptance=summary["acceptance"],
        details=summary["details"],
        warnings=tuple(summary["warnings"]),
    )
    return Separation(table, summary, posterior)
