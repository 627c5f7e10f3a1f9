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
    """The base of all errors whose message is meant for the user.

    The commands show such an error in a line or two, without a traceback.

    Parameters
    ----------
    *args
        The message, which names the cause and the cure.

    Examples
    --------
    >>> import miseal
    >>> try:
    ...     miseal.load("nowhere")
    ... except miseal.MisealError as error:
    ...     print(error)
    nowhere: there is no such file or folder. Check the path.
    """


class InputError(MisealError, ValueError):
    """A file, an array or a setting cannot be used. It is also a `ValueError`.

    Parameters
    ----------
    *args
        The message, which names the cause and the cure.

    Examples
    --------
    >>> import miseal
    >>> try:
    ...     miseal.analyse("print.png", smothing=20)
    ... except miseal.InputError as error:
    ...     print(error)
    There is no setting 'smothing'. Did you mean 'smoothing'?
    """


class MissingDependencyError(MisealError, RuntimeError):
    """Optional software, such as R with spatstat, is needed and is not installed.

    It is also a `RuntimeError`.

    Parameters
    ----------
    *args
        The message, which names the cause and the cure.

    Examples
    --------
    >>> import miseal
    >>> result = miseal.separate("marks.csv")
    >>> try:
    ...     draws = result.to_arviz()
    ... except miseal.MissingDependencyError:
    ...     draws = None  # Go on without ArviZ.
    """


class UnusablePrintError(InputError):
    """A workflow stops for prints that cannot be used, given as their reasons by name."""

    def __init__(self, reasons: dict[str, str]) -> None:
        lines = [f"The print {name} cannot be used: {reason}" for name, reason in reasons.items()]
        super().__init__("\n".join([*lines, "Set on_unusable=skip to go on without such prints."]))
