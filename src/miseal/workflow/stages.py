"""How a print that cannot be used passes through the stages, so that the roster can name it."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from miseal.base.errors import InputError
from miseal.store.analysed import RECORD, write_refusal
from miseal.store.documents import read_document

Result = TypeVar("Result")


def first_refusal(folders: Iterable[str]) -> tuple[str, str] | None:
    """The print's name and the reason, if one of the stages with these folders has refused it."""
    records = filter(Path.is_file, (Path(folder, RECORD) for folder in folders))
    refusals = (record for record in map(read_document, records) if not record["usable"])
    return next(((record["name"], record["reason"]) for record in refusals), None)


def unless_refused(folder: Path, name: str, stage: Callable[[], Result]) -> Result | None:
    """The stage's result, or None once the reason why there is none is recorded in `folder`."""
    try:
        return stage()
    except InputError as error:
        print(error)
        write_refusal(folder, name, str(error))
        return None
