"""Are the PDs at the right level? Tests of one grade, of the scale and over time, and their power."""

from . import _methods

__all__ = _methods.install(globals())
