"""Unset settings. Each default is stated once, by the dataclass or function that uses it."""

from typing import Any

DEFAULT_SEED = 0


def given(**settings: Any) -> dict[str, Any]:
    """The settings that are not None, as keyword arguments that leave the others their defaults."""
    return {name: value for name, value in settings.items() if value is not None}
