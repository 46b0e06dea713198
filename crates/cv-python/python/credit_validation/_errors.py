"""The package's exceptions and its warning."""

import os
import sys
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._report import Report


class Error(Exception):
    """The base of every exception of this package."""


class UsageError(Error, ValueError):
    """An option is wrong."""


class InputError(Error, ValueError):
    """A file or a data frame cannot be read as asked."""


class DataError(Error, ValueError):
    """A method cannot take these values."""


class UndefinedError(DataError):
    """The values are valid, but the statistic does not exist for them."""


class OutputError(Error, OSError):
    """A file cannot be written. If a validation ran before that, `report` holds its result."""

    report: "Report | None" = None


class VerdictError(Error):
    """The summary is as bad as `fail_on`. `report` holds the result."""

    report: "Report"


class InternalError(Error, RuntimeError):
    """A fault in this package."""


class ValidationWarning(UserWarning):
    """Something that the reader of a report should know about the data."""


def warn(text: str) -> None:
    """Issues a warning at the line that called this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, ValidationWarning, stacklevel=level)
