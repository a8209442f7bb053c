"""The exceptions and the warnings."""

import inspect
import warnings


class PartcoverError(Exception):
    """The base of every error that partcover raises."""


class InputError(PartcoverError, ValueError):
    """The graph, an attribute or an option is not valid."""


class InfeasibleError(PartcoverError):
    """No solution exists. The message says what is asked and what is possible."""


class LimitError(PartcoverError):
    """A limit was reached before there was any answer."""


class VerificationError(PartcoverError):
    """An answer or its certificate does not hold."""


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
