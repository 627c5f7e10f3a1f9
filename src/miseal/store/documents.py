"""The format version that stored results carry, and JSON documents."""

import json
import math
from pathlib import Path
from typing import Any

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError

FORMAT_VERSION = 2
"""Format 2 adds the signed model. It only adds, so format 1 is read as it stands."""


def check_format(path: Path, version: Any) -> None:
    """Refuse a file that this release cannot be sure to read whole."""
    if version is None:
        raise InputError(f"{path}: has no format_version, so miseal did not write it")
    if int(version) > FORMAT_VERSION:
        raise InputError(
            f"{path}: has format {version}, and this miseal reads up to {FORMAT_VERSION}. "
            "Upgrade miseal."
        )


def write_document(path: Path, document: dict[str, Any]) -> None:
    """Write strict JSON, with null for numbers that are not finite. One that was read keeps
    its version."""
    version = document.get("format_version", FORMAT_VERSION)
    text = json.dumps(_plain({**document, "format_version": version}), indent=1)
    with atomic_path(path) as temporary:
        temporary.write_text(text + "\n", encoding="utf-8", newline="\n")


def read_document(path: Path) -> dict[str, Any]:
    """The inverse of `write_document`, also after an editor has saved it in another Unicode."""
    try:
        document = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as JSON ({error})") from None
    version = document.get("format_version") if isinstance(document, dict) else None
    check_format(path, version if isinstance(version, int | float) else None)
    return dict(document)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
