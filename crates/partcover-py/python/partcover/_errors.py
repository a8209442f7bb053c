"""The exceptions and the warnings."""

from __future__ import annotations

import inspect
import os
import warnings
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import _native


class PartcoverError(Exception):
    """The base of every error that partcover raises."""


class InputError(PartcoverError, ValueError):
    """The graph, an attribute or an option is not valid."""


class InfeasibleError(PartcoverError):
    """No solution exists. The message says what is asked and what is possible."""

    _claim: _native.Infeasibility | None = None

    def verify(self) -> str:
        """Finds the proof, checks it against the input alone, and returns the cause that it confirms.

        Raises VerificationError if there is none, as when only a search among disjoint edges shows it.
        """
        return self._stated().verify()

    def to_json(self) -> str:
        """The JSON that the command prints, and that `partcover verify` reads."""
        return self._stated().to_json()

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        """Finds the proof, and writes it."""
        self._stated().save_certificate(path)

    def _stated(self) -> _native.Infeasibility:
        if self._claim is None:
            raise VerificationError(
                "the error of a frontier, or one that was pickled, keeps no input to check"
            )
        return self._claim

    def __reduce__(self) -> tuple[Any, ...]:
        # It must cross between processes, which the native input cannot.
        return type(self), self.args, {name: value for name, value in vars(self).items() if name != "_claim"}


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
