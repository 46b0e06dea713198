"""The results that every module returns, and the classical tests and regression that they share."""

from . import _methods, _results

globals().update({name: _results.classes("core")[name] for name in _results.SHARED})
__all__ = sorted({*_methods.install(globals()), *_results.SHARED})
