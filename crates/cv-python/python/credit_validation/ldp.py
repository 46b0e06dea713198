"""Low-default portfolios: bounds on the PD, and benchmarks against external ratings."""

from . import _methods

__all__ = _methods.install(globals())
