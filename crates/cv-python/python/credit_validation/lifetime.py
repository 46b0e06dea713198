"""Rating migration, lifetime PD, staging and expected credit loss."""

from . import _methods

__all__ = _methods.install(globals())
