"""Plain names for paths that Snakemake would misread."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from miseal.base.atomic import explained

LINKS = Path(".snakemake", "links")


def plain_path(path: Path) -> Path:
    """The path itself, or a link to it in the working directory if its name is not plain."""
    if _is_plain(str(path)):
        return path
    target = path.absolute()
    link = LINKS / hashlib.sha256(os.fsencode(path)).hexdigest()[:16]
    # The working directory may have been moved or copied.
    if not link.is_symlink() or link.readlink() != target:
        with explained(link), suppress(FileExistsError):
            LINKS.mkdir(parents=True, exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(target)
            # Snakemake would take a new link for a new input.
            os.utime(link, (0, 0), follow_symlinks=False)
    return link


def plain_folder(folder: Path) -> Path:
    """`plain_path` for a folder that may not exist yet."""
    if not _is_plain(str(folder)):
        with explained(folder):
            folder.mkdir(parents=True, exist_ok=True)
    return plain_path(folder)


def users_path(path: Path | str) -> Path:
    """The inverse of `plain_path`."""
    path = Path(path)
    return path.readlink() if path.parent == LINKS else path


def _is_plain(text: str) -> bool:
    """Braces would be wildcards, and a cluster job's shell gets each path as Python's `repr`."""
    misread = '{}\\"$`' if "'" in text else "{}\\"
    return text.isprintable() and text == text.strip() and not any(c in text for c in misread)
