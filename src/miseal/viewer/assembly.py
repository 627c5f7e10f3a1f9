"""Filling the templates in `assets/`, which take in its styles and scripts."""

import hashlib
import math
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


def signed(value: float, decimals: int) -> str:
    text = f"{value:+.{decimals}f}".replace("-", "\N{MINUS SIGN}")
    return text if round(value, decimals) else text[1:]


def figure(value: float) -> str:
    """Two digits, and no exponent unless the value is tiny."""
    return f"{float(f'{value:.2g}'):,.15g}".replace("-", "\N{MINUS SIGN}")


def degrees(radians: float) -> int:
    return round(math.degrees(radians)) % 360


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"signed": signed, "figure": figure, "degrees": degrees}
    return environment
