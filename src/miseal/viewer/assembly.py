"""Filling the templates in `assets/`, which take in its styles and scripts."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

ASSETS = Path(__file__).with_name("assets")


def render(template: str, **values: Any) -> str:
    """Every value is escaped, so that a user's text stays text."""
    return _environment().get_template(template).render(**values)


@cache
def assets_digest() -> str:
    """Changes with any of the files, which the workflow's digest of Python code does not see."""
    contents = (file.read_bytes() for file in sorted(ASSETS.iterdir()) if file.is_file())
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


@cache
def _environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
