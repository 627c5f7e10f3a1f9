"""Unset settings. Their defaults are in `settings`."""

from typing import Any

from miseal.base.settings import default

DEFAULT_SEED: int = default("seed")


def given(**settings: Any) -> dict[str, Any]:
    """The settings that are not None, as keyword arguments that leave the others their defaults."""
    return {name: value for name, value in settings.items() if value is not None}
