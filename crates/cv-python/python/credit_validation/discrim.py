"""Does the model rank risk? The AUC, DeLong's tests, Kolmogorov-Smirnov, entropy and rank association."""

from . import _methods

__all__ = _methods.install(globals())
