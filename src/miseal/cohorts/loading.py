"""The prints that a workflow runs on. Every job imports this, so it loads no numerical library."""

from dataclasses import replace
from pathlib import Path

from miseal.base.errors import InputError
from miseal.cohorts.folder import find_masks, find_minutiae, list_folder, read_folder
from miseal.cohorts.member import Member, Print, clean_name, finger_of, key_of, listed
from miseal.cohorts.sheet import read_sheet
from miseal.io.files import IMAGE_SUFFIXES, head_of, is_image
from miseal.io.rows import has_columns, read_rows

__all__ = [
    "Member",
    "Print",
    "attach_masks",
    "attach_minutiae",
    "key_of",
    "load_cohort",
    "select_cohort",
]

_SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx")
_MOST_TABLES_TRIED = 5


def load_cohort(
    source: Path, unpack_to: Path, schema: Path | None = None, size: str | None = None
) -> list[Member]:
    """The prints of a folder, a sample sheet, a zip archive or a single image.

    An archive is unpacked into a folder of its own under `unpack_to`. `size` is that of raw images.
    `schema` is not read.
    """
    source = Path(source).expanduser()
    if not source.exists():
        raise InputError(
            f"{source}: there is no such file or folder. "
            "Set prints to a folder of images, a sample sheet or a zip archive."
        )
    if source.is_dir():
        return read_folder_or_its_sheet(source, size)
    if source.suffix.lower() == ".zip":
        from miseal.cohorts.archive import unpack

        folder = unpack(source, Path(unpack_to))
        return read_folder_or_its_sheet(_unwrapped(folder), size, folder)
    if source.suffix.lower() not in _SHEET_SUFFIXES and is_image(source, size):
        name = clean_name(source.stem)
        return [Member(name, key_of(name), source, finger=finger_of(name))]
    return read_sheet(source)


def select_cohort(prints: list[Member], sheet: Path) -> list[Member]:
    """The prints that the column `name` of the sheet lists, in its order. All must be there."""
    names = dict.fromkeys(map(clean_name, filter(None, read_rows(sheet, ["name"]).column("name"))))
    if not names:
        raise InputError(f"{sheet}: the sheet lists no prints. Add a row for each name.")
    by_name = {member.name: member for member in prints}
    if missing := [name for name in names if name not in by_name]:
        raise InputError(
            f"{sheet}: {len(missing)} of its {len(names)} prints are not in the cohort "
            f"({listed(missing)}). Add them, or leave select unset."
        )
    return [by_name[name] for name in names]


def attach_minutiae(prints: list[Member], folder: Path) -> list[Member]:
    """Give each print that has no minutiae the file of its name in `folder`, if there is one."""
    files = _some(folder, "minutiae", prints, find_minutiae(Path(folder).expanduser(), prints))
    return [replace(p, minutiae=p.minutiae or f) for p, f in zip(prints, files, strict=True)]


def attach_masks(prints: list[Member], folder: Path) -> list[Member]:
    """Give each print that has no mask the file of its name in `folder`, if there is one."""
    files = _some(folder, "masks", prints, find_masks(Path(folder).expanduser(), prints))
    return [replace(p, roi=p.roi or f) for p, f in zip(prints, files, strict=True)]


def _some(
    folder: Path, kind: str, prints: list[Member], files: list[Path | None]
) -> list[Path | None]:
    if prints and not any(files):
        raise InputError(
            f"{folder}: it holds {kind} for none of the prints. "
            f"Name each file after its print, as in {prints[0].name}.csv."
        )
    return files


def read_folder_or_its_sheet(
    folder: Path, size: str | None, unpacked: Path | None = None
) -> list[Member]:
    """A sheet named `samples` decides; in an archive, so does any table with a column `image`."""
    tables = [file for file in list_folder(folder)[0] if file.suffix.lower() in _SHEET_SUFFIXES]
    sheets = list(filter(is_folders_sheet, tables))
    if unpacked and not sheets and len(tables) <= _MOST_TABLES_TRIED:
        sheets = [table for table in tables if has_columns(table, ["image"])]
    if len(sheets) > 1:
        raise InputError(f"{sheets[0]} and {sheets[1].name} are both sample sheets. Keep one.")
    return read_sheet(sheets[0], None, unpacked) if sheets else read_folder(folder, size)


def is_folders_sheet(file: Path) -> bool:
    """Whether the file has the name that makes it the list of its folder's prints."""
    return file.stem.lower() == "samples" and file.suffix.lower() in _SHEET_SUFFIXES


def is_sheet(file: Path) -> bool:
    """Whether the file, of any name, is a table of images and not of minutiae."""
    if is_folders_sheet(file):
        return True
    suffix = file.suffix.lower()
    if suffix not in (*_SHEET_SUFFIXES, ".txt") or not file.is_file():
        return False
    # A glance spares most tables of minutiae a second parsing. UTF-16 has a zero in every letter.
    head = head_of(file).replace(b"\0", b"").lower().decode("latin-1")
    names_images = suffix != ".txt" and any(ending in head for ending in IMAGE_SUFFIXES)
    if not (suffix == ".xlsx" or "image" in head or names_images) or "minutiae detected" in head:
        return False
    from miseal.io.templates.delimited import ALIASES

    # If a table of images lacks the column `image`, the reader of sheets will say so.
    lists_images = names_images or has_columns(file, ["image"])
    return lists_images and not has_columns(file, ["x"], ALIASES)


def _unwrapped(folder: Path) -> Path:
    """Zipping a folder puts everything one level down."""
    files, subfolders = list_folder(folder)
    return _unwrapped(subfolders[0]) if len(subfolders) == 1 and not files else folder
