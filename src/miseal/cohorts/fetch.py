"""Fetching a named cohort: public prints that a manifest lists with their SHA-256."""

import hashlib
import http.client
import io
import urllib.error
import urllib.parse
import urllib.request
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.cohorts.loading import Member, load_cohort
from miseal.io.files import read_text

FORMAT_VERSION = 1
TIMEOUT_SECONDS = 30
MAX_FILE_BYTES = 100_000_000
SHEET_NAME = "samples.tsv"
MANIFESTS = Path(__file__).parents[3] / "workflow" / "cohorts"


@dataclass(frozen=True)
class _File:
    name: str
    sha256: str
    addresses: list[str]
    """Tried in order; one that ends in .zip is an archive that holds the file."""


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
        raise InputError(f"{cohort}: there is no such folder. Give one, or one of {names}.")
    return load_cohort(source, out / "unpacked")


def fetch_cohort(manifest: Path, folder: Path, mirror: str | None = None) -> Path:
    """Fetch what `folder` lacks, and return the folder or sheet to give to `load_cohort`.

    `mirror` is an address or a local folder that holds the files under the manifest's names.
    A local folder may instead hold a subfolder for each cohort.
    """
    folder = Path(folder)
    files, sheet = _read_manifest(manifest, mirror)
    archives: dict[str, bytes] = {}
    failures: dict[str, str] = {}
    for file in files:
        target = folder / file.name
        if not (target.is_file() and _is_right(target.read_bytes(), file)):
            _write(target, _fetch(file, folder, archives, failures))
    if sheet is None:
        return folder
    if not (folder / SHEET_NAME).is_file() or (folder / SHEET_NAME).read_bytes() != sheet:
        _write(folder / SHEET_NAME, sheet)
    return folder / SHEET_NAME


def _read_manifest(manifest: Path, mirror: str | None) -> tuple[list[_File], bytes | None]:
    import yaml

    if mirror and not urllib.parse.urlsplit(mirror).netloc and not mirror.startswith("file:"):
        local = Path(mirror).expanduser().resolve()
        own = local / Path(manifest).stem
        mirror = (own if own.is_dir() else local).as_uri()
    try:
        content = yaml.load(read_text(manifest)[0], getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        if content["format_version"] != FORMAT_VERSION:
            raise ValueError
        files = []
        for name, entry in content["files"].items():
            if Path(name).name != name or name.startswith("."):
                raise ValueError
            places = [f"{mirror.rstrip('/')}/"] if mirror else entry.get("from") or content["from"]
            addresses = [
                place + urllib.parse.quote(name) if place.endswith("/") else place
                for place in places
            ]
            files.append(_File(name, entry["sha256"], addresses))
        rows = content.get("sheet") or _row_for_each_file(content)
        lines = [rows[0], *(row.values() for row in rows)] if rows else []
    except InputError:
        raise
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, ValueError):
        raise InputError(
            f"{manifest}: this is not a cohort manifest of format {FORMAT_VERSION}. "
            "Follow the ones in workflow/cohorts."
        ) from None
    return files, "".join("\t".join(map(str, line)) + "\n" for line in lines).encode() or None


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


def _fetch(
    file: _File, folder: Path, archives: dict[str, bytes], failures: dict[str, str]
) -> bytes:
    """The content from the first address that has the right file.

    `archives` and `failures` remember downloads, and hosts that do not answer, for later files.
    """
    problems = []
    for address in file.addresses:
        host = urllib.parse.urlsplit(address).netloc or address
        if host in failures:
            problems.append(failures[host])
            continue
        try:
            content = archives.get(address) or _download(address)
        except urllib.error.HTTPError as error:
            error.close()
            problems.append(f"{address} answers {error.code}")
            continue
        except (OSError, http.client.HTTPException, ValueError) as error:
            question = "" if address.startswith("file:") else "; are you offline?"
            failures[host] = (
                f"{host} cannot be reached ({getattr(error, 'reason', error)}{question})"
            )
            problems.append(failures[host])
            continue
        if address.endswith(".zip"):
            archives[address] = content
            content = _member(content, file.name)
        if _is_right(content, file):
            return content
        problems.append(f"the copy from {address} has the wrong SHA-256 and was discarded")
    raise InputError(
        f"{file.name} could not be fetched: {', and '.join(problems)}.\n"
        f"Put a copy in {folder}, or set mirror to a folder or address that has one."
    )


def _download(address: str) -> bytes:
    with urllib.request.urlopen(address, timeout=TIMEOUT_SECONDS) as response:
        return bytes(response.read(MAX_FILE_BYTES))


def _member(archive: bytes, name: str) -> bytes:
    """The file of that name at any depth, or nothing, which no checksum will match."""
    damage = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)
    with suppress(*damage), zipfile.ZipFile(io.BytesIO(archive)) as zipped:
        for member in zipped.namelist():
            if PurePosixPath(member).name == name:
                with zipped.open(member) as file:
                    return file.read(MAX_FILE_BYTES)
    return b""


def _is_right(content: bytes, file: _File) -> bool:
    return hashlib.sha256(content).hexdigest() == file.sha256


def _write(path: Path, content: bytes) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(content)
