"""Errors whose message is meant for the user: it names the cause and the cure."""


class MisealError(Exception):
    """Base of every error that the command line shows without a traceback."""


class InputError(MisealError, ValueError):
    """A file, array or setting cannot be used."""


class MissingDependencyError(MisealError, RuntimeError):
    """Optional software, such as R with spatstat, is needed and absent."""
