"""Fetching a named cohort: public prints that a manifest lists with their SHA-256."""

import hashlib
import http.client
import urllib.error
import urllib.parse
import urllib.request
from dataclasses import dataclass
from pathlib import Path

from miseal.errors import InputError
from miseal.io.atomic import atomic_path
from miseal.io.files import read_text

FORMAT_VERSION = 1
TIMEOUT_SECONDS = 30
MAX_FILE_BYTES = 100_000_000
SHEET_NAME = "samples.tsv"


@dataclass(frozen=True)
class _File:
    name: str
    sha256: str
    addresses: list[str]


def fetch_cohort(manifest: Path, folder: Path, mirror: str | None = None) -> Path:
    """Fetch what `folder` lacks, and return the folder or sheet to give to `load_cohort`.

    `mirror` is an address or a local folder that holds the files under the manifest's names.
    """
    folder = Path(folder)
    files, sheet = _read_manifest(manifest, mirror)
    for file in files:
        target = folder / file.name
        if not (target.is_file() and _is_right(target.read_bytes(), file)):
            _write(target, _fetch(file, folder))
    if sheet is None:
        return folder
    if not (folder / SHEET_NAME).is_file() or (folder / SHEET_NAME).read_bytes() != sheet:
        _write(folder / SHEET_NAME, sheet)
    return folder / SHEET_NAME


def _read_manifest(manifest: Path, mirror: str | None) -> tuple[list[_File], bytes | None]:
    import yaml

    if mirror and not urllib.parse.urlsplit(mirror).netloc and not mirror.startswith("file:"):
        mirror = Path(mirror).expanduser().resolve().as_uri()
    try:
        content = yaml.safe_load(read_text(manifest)[0])
        if content["format_version"] != FORMAT_VERSION:
            raise ValueError
        files = []
        for name, entry in content["files"].items():
            if Path(name).name != name or name.startswith("."):
                raise ValueError
            bases, paths = (
                ([mirror], [name]) if mirror else (content["from"], entry.get("at", [name]))
            )
            addresses = [
                f"{base.rstrip('/')}/{urllib.parse.quote(path)}" for base in bases for path in paths
            ]
            files.append(_File(name, entry["sha256"], addresses))
        rows = content.get("sheet")
        lines = [rows[0], *(row.values() for row in rows)] if rows else []
    except InputError:
        raise
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, ValueError):
        raise InputError(
            f"{manifest}: this is not a cohort manifest of format {FORMAT_VERSION}. "
            "Follow the ones in workflow/cohorts."
        ) from None
    return files, "".join("\t".join(map(str, line)) + "\n" for line in lines).encode() or None


def _fetch(file: _File, folder: Path) -> bytes:
    """The content from the first address that has the right file."""
    cure = f"Put a copy in {folder}, or set mirror to a place that has one."
    problem = "no address is known for it"
    for address in file.addresses:
        try:
            with urllib.request.urlopen(address, timeout=TIMEOUT_SECONDS) as response:
                content = response.read(MAX_FILE_BYTES)
        except urllib.error.HTTPError as error:
            error.close()
            if "SHA-256" not in problem:
                problem = f"{address} answers {error.code} {error.reason}"
        except (OSError, http.client.HTTPException, ValueError) as error:
            reason = getattr(error, "reason", error)
            raise InputError(
                f"{file.name}: {address} cannot be reached ({reason}). Are you offline? {cure}"
            ) from None
        else:
            if _is_right(content, file):
                return content
            problem = f"what {address} sent has the wrong SHA-256 and was discarded"
    raise InputError(f"{file.name}: {problem}. {cure}")


def _is_right(content: bytes, file: _File) -> bool:
    return hashlib.sha256(content).hexdigest() == file.sha256


def _write(path: Path, content: bytes) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(content)
