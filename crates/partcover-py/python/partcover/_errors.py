"""The exceptions. The native module raises them by name."""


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
