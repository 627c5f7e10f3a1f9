"""The workflow's configuration, checked against the declared settings."""

import difflib
import hashlib
import json
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError, shown
from miseal.base.settings import checked, require_known
from miseal.cohorts.member import key_of
from miseal.workflow.settings import DEFAULTS, KEYS

FROZEN = Path(".snakemake", "configs")
SAME_IN_ALL_VARIANTS = ("outdir", "force", "variants")


def with_defaults(config: dict[str, Any], defaults_file: Path) -> dict[str, Any]:
    """The settings that another workflow gives its `module`, for which no `configfile` is read."""
    import yaml

    return {**yaml.safe_load(defaults_file.read_text(encoding="utf-8")), **config}


def checked_config(
    config: dict[str, Any], schema_file: Path | None = None, arguments: Iterable[str] = ()
) -> dict[str, Any]:
    """The configuration with `--config`'s text mended, or an error that names the setting.

    A setting that is left empty takes its default. `arguments` are those of `--config`, as they
    were typed. `schema_file` is not read: it is written from the settings.
    """
    require_known(config, KEYS)
    # YAML would make a number of the folder 2024_01, a mapping of {a} and a comment of " #2".
    texts = {
        key: _unquoted(text)
        for key, _, text in (argument.partition("=") for argument in arguments)
        if key in KEYS and KEYS[key].kind is str
    }
    return {key: _typed(key, value) for key, value in (config | texts).items()}


def results_folder(outdir: str | None, cohort: str, checkout: Path) -> Path:
    """`outdir`, or else results/<cohort>, but never within the checkout's reference results."""
    folder = Path(outdir or Path("results", cohort)).expanduser()
    if not folder.resolve().is_relative_to((checkout / "results" / "reference").resolve()):
        return folder
    if outdir:
        raise InputError(
            f"{outdir}: no run may write among the reference results in results/reference. Choose "
            "another outdir. To make the reference results anew, run the script results/refresh."
        )
    return folder.with_name(f"{cohort}-prints")


def frozen_config(config: dict[str, Any]) -> Path:
    """A file that holds the configuration, with its variants in order, and never changes."""
    text = json.dumps(config).encode()
    file = FROZEN / f"{hashlib.sha256(text).hexdigest()[:16]}.json"
    if not file.exists():
        with atomic_path(file) as temporary:
            temporary.write_bytes(text)
    return file.absolute()


def cohort_name(prints: str) -> str:
    """What figures and the default folder of results call the setting `prints`."""
    source = Path(prints).expanduser().resolve()
    return source.name if source.is_dir() else source.stem


def print_named(setting: str, value: str | float, names: Collection[str]) -> str:
    """The print that a setting names. YAML reads the name 7_1 as the number 71."""
    matches = [name for name in names if value in _readings(name)]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(
            f"The setting {setting} was read as the number {value}, which could be "
            f"{' or '.join(matches)}. Quote the name in a file of settings: '{matches[0]}'."
        )
    nearest = difflib.get_close_matches(str(value), names, n=1, cutoff=0)[0]
    raise InputError(f"The setting {setting}: no print is named {value}. Did you mean {nearest}?")


def _unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch("'[^']*'|\"[^\"]*\"", text) else text


def _readings(name: str) -> list[str | float]:
    readings: list[str | float] = [name]
    with suppress(ValueError):
        readings.append(float(name))
        if name.startswith("0"):
            readings.append(int(name, 8))
    return readings


def _typed(key: str, value: Any) -> Any:
    # `--config` passes null as a word, which only as a setting's text could be meant literally.
    is_literal = KEYS[key].kind is str and DEFAULTS[key] is not None
    if value in (None, "") or (value in ("null", "None") and not is_literal):
        return DEFAULTS[key]
    if key == "variants":
        return _checked_variants(value)
    if key == "twins":
        if isinstance(value, list) and all(isinstance(p, list) and len(p) == 2 for p in value):
            return value
        raise InputError(f"twins is {shown(value)}. Give pairs of print names, as in [[a, b]].")
    # Only `print_named` can tell which name YAML made a number of.
    if key == "shown_print" and isinstance(value, int | float):
        return value
    return checked(key, value, KEYS)


def _checked_variants(variants: Any) -> dict[str, dict[str, Any]]:
    example = "as in variants: {wide: {smoothing: 25}}"
    if not isinstance(variants, dict):
        raise InputError(f"variants is {shown(variants)}. Name each set of settings, {example}.")
    checked_variants: dict[str, dict[str, Any]] = {}
    for name, changes in variants.items():
        # YAML reads the names yes, no, on and off as truth values, and so loses them.
        if isinstance(name, bool) or name is None or not str(name).strip():
            raise InputError(f"A variant's name was read as {name!r}. Put the name in quotes.")
        if changes in (None, "", "null"):
            changes = {}
        if not isinstance(changes, dict):
            raise InputError(f"The variant {name} is {shown(changes)}. Give settings, {example}.")
        if fixed := [key for key in SAME_IN_ALL_VARIANTS if key in changes]:
            raise InputError(f"The variant {name} sets {fixed[0]}. Set that outside the variants.")
        folder = key_of(str(name)).lower()
        if alike := [other for other in checked_variants if key_of(other).lower() == folder]:
            raise InputError(f"The variants {alike[0]} and {name} are named alike. Rename one.")
        try:
            checked_variants[str(name)] = checked_config(changes)
        except InputError as error:
            raise InputError(f"The variant {name}: {error}") from None
    return checked_variants
