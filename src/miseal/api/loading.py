"""`load`."""

from os import PathLike
from pathlib import Path
from typing import Any

from miseal.api import calibration, evaluation, weighing
from miseal.api.prints import Print
from miseal.api.result import Result
from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint
from miseal.io.tables import read_own_table
from miseal.process.posterior import Separation
from miseal.process.strauss.model import Model
from miseal.store.analysed import FIELDS, RECORD, read_print
from miseal.store.fields import read_fields
from miseal.store.results import LABELS, OVERVIEW, POSTERIOR, SUMMARY, read_separation
from miseal.store.saving import as_path

RESULT_FILES = (SUMMARY, LABELS, POSTERIOR)


def load(folder: str | PathLike[str]) -> Any:
    """Open what this or any earlier release of miseal has saved.

    Parameters
    ----------
    folder : str or path
        The folder of a result, or one of our files.

    Returns
    -------
    Result, Weight, Print, Fields or DataFrame
        A `Result` or a `Weight` for the folder that it was saved in, or for a file of that folder;
        a `Print` for the workflow's ``analysis/<key>``; a print's fields for ``fields.npz``; and
        a table for any other CSV file of ours.

    Raises
    ------
    InputError
        If there is no such path, or it is damaged, not ours, or from a later release.

    Examples
    --------
    >>> import miseal
    >>> result = miseal.separate("marks.csv")
    >>> result.save("result")
    >>> len(miseal.load("result").table) == len(result.table)
    True
    """
    path = as_path(folder)
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder. Check the path.")
    if path.name in weighing.FILES and path.with_name(weighing.WEIGHT).is_file():
        return weighing.read_weight(path.parent)
    if path.name == evaluation.MEASURES or (path / evaluation.MEASURES).is_file():
        return evaluation.read_evaluation(path if path.is_dir() else path.parent)
    if path.is_file():
        if path.suffix == ".npz":
            return read_fields(path)
        if path.suffix == ".csv" and path.name != LABELS:
            return read_own_table(path)
        if path.name in (*RESULT_FILES, OVERVIEW, RECORD):
            path = path.parent
        elif calibration.holds_a_calibration(path):
            return calibration.read_calibration(path)
    if any((path / name).exists() for name in RESULT_FILES):
        return _result(path)
    if (path / weighing.WEIGHT).exists():
        return weighing.read_weight(path)
    if (path / RECORD).exists():
        return Print(read_print(path))
    if (path / FIELDS).exists():
        return read_fields(path / FIELDS)
    raise InputError(
        f"{path}: this is nothing that miseal saved. Give a folder that holds {SUMMARY}, "
        "such as prints/<key> of a workflow's results."
    )


def _result(folder: Path) -> Result:
    separation = read_separation(folder)
    overview = (folder / OVERVIEW).read_bytes() if (folder / OVERVIEW).is_file() else None
    analysed = "radii" in separation.summary and _analysis_beside(folder.resolve(), separation)
    if not analysed:
        return Result(separation, None, overview=overview)
    model = Model(analysed.fields.intensity, **separation.summary["radii"])
    return Result(separation, model, analysed.pixels, overview=overview)


def _analysis_beside(folder: Path, separation: Separation) -> AnalysedPrint | None:
    """A workflow keeps the print of `prints/<key>` or `studies/<prior>/<key>` in `analysis`."""
    for outdir in folder.parents[1:3]:
        if (outdir / "analysis" / folder.name / FIELDS).is_file():
            analysed = read_print(outdir / "analysis" / folder.name)
            # The print may have been analysed anew since.
            if analysed.fields.window.sum() == separation.summary["area"]:
                return analysed
    return None
