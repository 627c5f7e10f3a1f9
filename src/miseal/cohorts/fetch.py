"""Fetching a named cohort: public prints that a manifest lists with their SHA-256."""

import hashlib
import io
import logging
import urllib.parse
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.cohorts.download import MAX_FILE_BYTES, Downloader, DownloadError
from miseal.cohorts.loading import Member, load_cohort
from miseal.io.files import read_text

FORMAT_VERSION = 1
SHEET_NAME = "samples.tsv"
MANIFESTS = Path(__file__).parents[3] / "workflow" / "cohorts"

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class _File:
    name: str
    sha256: str
    addresses: list[str]
    """Tried in order; one that ends in .zip is an archive that holds the file."""


@dataclass(frozen=True)
class _Manifest:
    files: list[_File]
    sheet: bytes | None
    notice: str | None
    """The owner's terms and what is left out, for whoever fetches the cohort."""


def cohort_prints(
    cohort: str | Path, mirror: str | Path | None = None, results: Path = Path("results")
) -> list[Member]:
    """The prints of a named cohort, or of a folder, sheet or archive, outside the workflow.

    Files are fetched to where the workflow puts them by default, so either finds the other's.
    """
    source, manifest = Path(cohort), MANIFESTS / f"{cohort}.yaml"
    out = results / source.stem
    if not source.exists() and manifest.is_file():
        source = fetch_cohort(manifest, out / "fetched", str(mirror) if mirror else None)
    elif not source.expanduser().exists():
        names = ", ".join(sorted(file.stem for file in MANIFESTS.glob("*.yaml")))
        raise InputError(
            f"{cohort}: there is no such folder. Give a folder of prints, or the name of one of "
            f"these cohorts: {names}."
        )
    return load_cohort(source, out / "unpacked")


def fetch_cohort(manifest: Path, folder: Path, mirror: str | None = None) -> Path:
    """Fetch what `folder` lacks, and return the folder or sheet to give to `load_cohort`.

    `mirror` is an address or a local folder that holds the files under the manifest's names.
    A local folder may instead hold a subfolder for each cohort, or be a clone of the repository
    that the files come from.
    """
    folder = Path(folder)
    cohort = _read_manifest(manifest, mirror)
    missing = [file for file in cohort.files if not _is_present(file, folder)]
    if missing and cohort.notice:
        logger.warning(cohort.notice)
    downloader = Downloader()
    archives: dict[str, bytes] = {}
    for count, file in enumerate(missing, start=len(cohort.files) - len(missing)):
        try:
            _write(folder / file.name, _fetch(file, downloader, archives))
        except DownloadError as error:
            raise InputError(
                f"{file.name} could not be fetched: {error}.\n"
                f"{count} of {len(cohort.files)} files are in {folder}, and running again resumes "
                "from there. You can also set mirror to a folder or address that has the files."
            ) from None
    if cohort.sheet is None:
        return folder
    if not (folder / SHEET_NAME).is_file() or (folder / SHEET_NAME).read_bytes() != cohort.sheet:
        _write(folder / SHEET_NAME, cohort.sheet)
    return folder / SHEET_NAME


def _read_manifest(manifest: Path, mirror: str | None) -> _Manifest:
    import yaml

    local = None
    if mirror and not urllib.parse.urlsplit(mirror).netloc and not mirror.startswith("file:"):
        local = Path(mirror).expanduser().resolve()
        own = local / Path(manifest).stem
        local = own if own.is_dir() else local
    try:
        content = yaml.load(read_text(manifest)[0], getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        if content["format_version"] != FORMAT_VERSION:
            raise ValueError
        files = []
        for name, entry in content["files"].items():
            if Path(name).name != name or name.startswith("."):
                raise ValueError
            # An address may name a cell of the file's entry, as in DB{impression}/.
            places = [place.format_map(entry) for place in entry.get("from") or content["from"]]
            if local:
                places = [_in_local_mirror(local, name, places).as_uri()]
            elif mirror:
                places = [f"{mirror.rstrip('/')}/"]
            files.append(_File(name, entry["sha256"], [_address(p, name) for p in places]))
        rows = content.get("sheet") or _row_for_each_file(content)
        lines = [rows[0], *(row.values() for row in rows)] if rows else []
    except InputError:
        raise
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, ValueError):
        raise InputError(
            f"{manifest}: this is not a cohort manifest of format {FORMAT_VERSION}. "
            "Follow the ones in workflow/cohorts."
        ) from None
    sheet = "".join("\t".join(map(str, line)) + "\n" for line in lines).encode()
    return _Manifest(files, sheet or None, content.get("notice"))


def _address(place: str, name: str) -> str:
    return place + urllib.parse.quote(name) if place.endswith("/") else place


def _in_local_mirror(mirror: Path, name: str, places: list[str]) -> Path:
    """The file at the mirror's top, or else under the folders in which its address ends."""
    if not (mirror / name).is_file():
        for place in places:
            path = urllib.parse.unquote(urllib.parse.urlsplit(_address(place, name)).path)
            parts = PurePosixPath(path).parts[1:]
            for start in range(len(parts)):
                if (file := mirror.joinpath(*parts[start:])).is_file():
                    return file
    return mirror / name


def _row_for_each_file(content: dict[str, Any]) -> list[dict[str, Any]]:
    """With `every_print`, its cells and those beside each checksum make the sheet."""
    if "every_print" not in content:
        return []
    rows = [
        {"image": name, **content["every_print"]}
        | {column: cell for column, cell in entry.items() if column not in ("sha256", "from")}
        for name, entry in content["files"].items()
    ]
    columns = dict.fromkeys(column for row in rows for column in row)
    return [{column: row.get(column, "") for column in columns} for row in rows]


def _fetch(file: _File, downloader: Downloader, archives: dict[str, bytes]) -> bytes:
    """The content from the first address that has the right file.

    `archives` keeps the downloaded archives for later files.
    """
    problems = []
    for address in file.addresses:
        try:
            content = archives.get(address) or downloader.get(address)
        except DownloadError as error:
            problems.append(str(error))
            continue
        if address.endswith(".zip"):
            archives[address] = content
            content = _member(content, file.name)
        if _is_right(content, file):
            return content
        problems.append(f"the copy from {address} has the wrong SHA-256 and was discarded")
    raise DownloadError(", and ".join(dict.fromkeys(problems)))


def _member(archive: bytes, name: str) -> bytes:
    """The file of that name at any depth, or nothing, which no checksum will match."""
    damage = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)
    with suppress(*damage), zipfile.ZipFile(io.BytesIO(archive)) as zipped:
        for member in zipped.namelist():
            if PurePosixPath(member).name == name:
                with zipped.open(member) as file:
                    return file.read(MAX_FILE_BYTES)
    return b""


def _is_present(file: _File, folder: Path) -> bool:
    return (folder / file.name).is_file() and _is_right((folder / file.name).read_bytes(), file)


def _is_right(content: bytes, file: _File) -> bool:
    return hashlib.sha256(content).hexdigest() == file.sha256


def _write(path: Path, content: bytes) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(content)
