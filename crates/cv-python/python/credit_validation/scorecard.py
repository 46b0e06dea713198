"""Binning, selection, logistic models and points. `Binning` and `ScorecardClassifier` suit scikit-learn."""

from . import _methods
from ._estimators import Binning, ScorecardClassifier

__all__ = ["Binning", "ScorecardClassifier"]
__all__ += _methods.install(globals())
