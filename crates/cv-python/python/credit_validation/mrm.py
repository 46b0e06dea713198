"""Model risk: stability, concentration, migration, the rating scale, and what a weakness costs."""

from . import _methods

__all__ = _methods.install(globals())
