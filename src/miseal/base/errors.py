"""Errors whose message is meant for the user: it names the cause and the cure."""

from typing import Any

LONGEST_SHOWN = 80


def shown(value: Any) -> str:
    """A user's value for a message, in part of one line, even if it is a whole table."""
    text = repr(value)
    if "\n" in text or (len(text) > LONGEST_SHOWN and not isinstance(value, str | int)):
        return f"<{type(value).__name__}>"
    return text if len(text) <= LONGEST_SHOWN else f"{text[:LONGEST_SHOWN]}..."


class MisealError(Exception):
    """Base of every error that the command line shows without a traceback."""


class InputError(MisealError, ValueError):
    """A file, array or setting cannot be used."""


class MissingDependencyError(MisealError, RuntimeError):
    """Optional software, such as R with spatstat, is needed and absent."""


class UnusablePrintError(InputError):
    """A workflow stops for prints that cannot be used, given as their reasons by name."""

    def __init__(self, reasons: dict[str, str]) -> None:
        lines = [f"The print {name} cannot be used: {reason}" for name, reason in reasons.items()]
        super().__init__("\n".join([*lines, "Set on_unusable=skip to go on without such prints."]))
