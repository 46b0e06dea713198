"""LGD, CCF and EAD: cash flows, backtests and downturn models. An error is realised minus predicted."""

from . import _methods

__all__ = _methods.install(globals())
