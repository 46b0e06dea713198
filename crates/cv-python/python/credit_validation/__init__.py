"""Validation of credit-risk models: PD, LGD and EAD.

Each `validate_*` function runs a whole validation on a file or a data frame, and returns a `Report`.
The modules `discrim`, `calib`, `vasicek`, `lgd`, `ldp`, `mrm`, `scorecard`, `fli`, `lifetime` and `core`
hold the single methods.

>>> import credit_validation as cv
>>> cv.discrim.auc([0.01, 0.02, 0.05, 0.20], [0, 1, 0, 1]).value
0.75
"""

import importlib as _importlib
from types import ModuleType as _ModuleType

from . import _commands, _native
from ._errors import (
    DataError,
    Error,
    InputError,
    InternalError,
    OutputError,
    UndefinedError,
    UsageError,
    ValidationWarning,
    VerdictError,
)
from ._project import run_project
from ._report import Report
from ._results import Result

__version__ = _native.VERSION
__all__ = [
    "DataError",
    "Error",
    "InputError",
    "InternalError",
    "OutputError",
    "Report",
    "Result",
    "UndefinedError",
    "UsageError",
    "ValidationWarning",
    "VerdictError",
    "run_project",
]
__all__ += _commands.install(globals()) + _native.modules()


def __getattr__(name: str) -> _ModuleType:
    # The modules load on first use, so that the command starts without NumPy.
    if name in _native.modules():
        return _importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
