"""Errors whose message is meant for the user: it names the cause and the cure."""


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
