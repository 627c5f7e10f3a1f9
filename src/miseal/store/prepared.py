"""The folder that holds a print between its enhancement and the stages that follow."""

from pathlib import Path

import numpy as np

from miseal.io.tables import read_own_table, write_table
from miseal.prints.prepared import PreparedPrint
from miseal.store import analysed
from miseal.store.documents import write_document
from miseal.store.enhanced import read_enhanced, write_enhanced

ENHANCED, ROI, MARKS = "enhanced.npz", "roi.npy", "marks.csv"
_ENTRIES = (
    "name", "dpi", "dpi_source", "roi_given", "marked", "corrected", "revised", "notes",
    "warnings", "error_prefix",
)  # fmt: skip


def write_prepared(folder: Path, prepared: PreparedPrint) -> None:
    """Write the enhancement, any marks, an 8-bit copy of the page and, last, the record."""
    analysed.write_pixels(folder, prepared.pixels)
    analysed.write_left_out(folder, prepared.left_out)
    if prepared.enhanced is None:
        analysed.write_array(folder / ROI, prepared.roi)
    else:
        write_enhanced(folder / ENHANCED, prepared.enhanced)
    if prepared.marks is not None:
        write_table(folder / MARKS, prepared.marks)
    record = {entry: getattr(prepared, entry) for entry in _ENTRIES}
    record["box"] = [(span.start, span.stop) for span in prepared.box]
    record |= {"usable": True, "readable": prepared.enhanced is not None, "reason": ""}
    write_document(folder / analysed.RECORD, record)


def read_prepared(folder: Path) -> PreparedPrint:
    """The inverse of `write_prepared`. It raises the reason that `write_refusal` recorded."""
    record = analysed.read_record(folder)
    enhanced = read_enhanced(folder / ENHANCED) if record["readable"] else None
    rows, columns = (slice(*span) for span in record["box"])
    return PreparedPrint(
        pixels=analysed.read_pixels(folder),
        box=(rows, columns),
        enhanced=enhanced,
        roi=np.load(folder / ROI) if enhanced is None else enhanced.roi,
        marks=read_own_table(folder / MARKS) if (folder / MARKS).exists() else None,
        left_out=analysed.read_left_out(folder),
        **{entry: record[entry] for entry in _ENTRIES},
    )
