"""The workflow's configuration, checked against its schema."""

import difflib
import hashlib
import json
import math
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError

FROZEN = Path(".snakemake", "configs")


def with_defaults(config: dict[str, Any], defaults_file: Path) -> dict[str, Any]:
    """The settings that another workflow gives its `module`, for which no `configfile` is read."""
    import yaml

    return {**yaml.safe_load(defaults_file.read_text(encoding="utf-8")), **config}


def checked_config(
    config: dict[str, Any], schema_file: Path, arguments: Iterable[str] = ()
) -> dict[str, Any]:
    """The configuration with `--config`'s text mended, or an error that names the setting.

    `arguments` are those of `--config`, as they were typed.
    """
    import jsonschema
    import yaml

    schema = yaml.safe_load(schema_file.read_text(encoding="utf-8"))
    known = schema["properties"]
    for key in config:
        if key not in known:
            nearest = difflib.get_close_matches(str(key).lower(), known, n=1, cutoff=0)[0]
            raise InputError(f"There is no setting {key!r}. Did you mean {nearest!r}?")
    # YAML would make a number of the folder 2024_01, a mapping of {a} and a comment of " #2".
    texts = {
        key: _unquoted(text)
        for key, _, text in (argument.partition("=") for argument in arguments)
        if key in known and "string" in known[key].get("type", [])
    }
    typed = {key: _typed(value, known[key]) for key, value in (config | texts).items()}
    errors = jsonschema.Draft202012Validator(schema).iter_errors(typed)
    if error := jsonschema.exceptions.best_match(errors):
        key = str(error.absolute_path[0])
        raise InputError(f"The setting {key}: {error.message}. {known[key]['description']}")
    return typed


def frozen_config(config: dict[str, Any]) -> Path:
    """A file that holds the configuration and never changes."""
    text = json.dumps(config, sort_keys=True).encode()
    file = FROZEN / f"{hashlib.sha256(text).hexdigest()[:16]}.json"
    if not file.exists():
        with atomic_path(file) as temporary:
            temporary.write_bytes(text)
    return file.absolute()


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


def _typed(value: Any, schema: dict[str, Any]) -> Any:
    """Undo the guesses of YAML and `--config`, which read `no` as false and `1e-4` as text."""
    kinds = schema.get("type", [])
    if value in ("null", "None", "") and ("null" in kinds or None in schema.get("enum", [])):
        return None
    if isinstance(value, list):
        return [_typed(item, schema.get("items", {})) for item in value]
    if isinstance(value, bool):
        return ("no", "yes")[value] if "yes" in schema.get("enum", []) else value
    if "string" in kinds:
        return str(value) if isinstance(value, int | float) and "number" not in kinds else value
    if isinstance(value, str | float) and ("number" in kinds or "integer" in kinds):
        try:
            number = float(value)
        except ValueError:
            return value
        if not math.isfinite(number):
            return str(value)
        return int(number) if "integer" in kinds and number.is_integer() else number
    return value
