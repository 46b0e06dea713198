"""Forward-looking regressions and time series."""

from . import _methods

__all__ = _methods.install(globals())
