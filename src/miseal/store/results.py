"""The folder that holds one pattern's outcome: labels, summary and posterior."""

from pathlib import Path

import numpy as np

from miseal.io.tables import read_own_table, write_table
from miseal.process.posterior import LEFT_OUT_ROWS, Posterior, Separation, Signed
from miseal.store.documents import read_document, write_document
from miseal.store.ownership import LABELS_SEAL, checksum
from miseal.store.posterior import FLOW, GROUP, SIGNED_GROUP, read_groups, write_posterior

LABELS, SUMMARY, POSTERIOR = "labels.csv", "summary.json", "posterior.nc"
OVERVIEW = "overview.png"
FILES = (LABELS, SUMMARY, POSTERIOR, OVERVIEW)


def write_separation(folder: Path, separation: Separation) -> None:
    """Write the three files; the summary's format version speaks for the labels too."""
    separation = separation.with_every_row()
    write_table(folder / LABELS, separation.table)
    seal = LABELS_SEAL + checksum(folder / LABELS)
    write_posterior(folder / POSTERIOR, separation.posterior, separation.signed, seal)
    write_document(folder / SUMMARY, separation.summary)


def read_separation(folder: Path) -> Separation:
    """The inverse of `write_separation`. Format 1 has the paper's model alone."""
    summary, table = read_document(folder / SUMMARY), read_own_table(folder / LABELS)
    groups, left_out = read_groups(folder / POSTERIOR), None
    is_left_out = table.index.isin(summary.get(LEFT_OUT_ROWS, ()))
    rows = np.flatnonzero(~is_left_out)
    if is_left_out.any():
        table, left_out = table[~is_left_out].reset_index(drop=True), table[is_left_out]
    notes = tuple(table["note"].fillna(""))
    posterior, signed = Posterior.absent(notes), None
    if "beta" in summary:
        draws = groups[GROUP]
        used = np.isin(rows, draws["minutia"])
        labels = np.zeros((*draws["beta"].shape, len(table)), dtype=bool)
        labels[..., used] = draws["necessary"]
        posterior = Posterior(
            beta=draws["beta"],
            gamma=draws["gamma"],
            lambda_=draws["lambda"],
            labels=labels,
            used=used,
            notes=notes,
            p_necessary=table["p_necessary"].to_numpy(dtype=float),
            acceptance=summary["acceptance"],
            details=summary["details"],
            warnings=tuple(summary["warnings"]),
        )
    if summary.get("signed"):
        draws = groups.get(SIGNED_GROUP, groups[GROUP])
        signed = Signed(
            used=np.isin(rows, draws["minutia"]),
            lambda_=draws["lambda"],
            amplitude=draws["amplitude"],
            exposure=draws["exposure"],
            forced=draws["forced"] > 0,
            flow=np.column_stack([groups["flow"][name] for name in FLOW]),
        )
    return Separation(table, summary, posterior, signed, left_out)
