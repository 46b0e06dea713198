"""The one-factor model: fitting, the optimal test, transition matrices, IRB capital and tail risk."""

from . import _methods

__all__ = _methods.install(globals())
