# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table

__all__ = [
    "BinEvidence", "Coefficients", "Counts", "Curve", "Estimate", "Evidence", "Grade", "Interval",
    "LogisticFit", "Mean", "OneFactor", "Simulated", "TestResult", "Undefined", "logistic_regression",
    "mann_whitney", "mean", "t_test", "two_proportions", "welch",
]

class BinEvidence(Result):
    """One bin of an `Evidence`."""
    first_share: float
    """The bin's share p of the first distribution."""
    second_share: float
    """Its share q of the second."""
    woe: float
    """ln(p/q), and 0 if the bin is empty on both sides."""
    contribution: float
    """(p − q)·ln(p/q)."""
    smoothed: bool
    """Whether the rule for empty bins changed this bin."""

class Coefficients(Result):
    """The coefficients of a fit, in the order of its design's columns."""
    names: list[str]
    """The columns' names."""
    values: list[float]
    """The estimates."""
    covariance: list[list[float]]
    """Their covariance matrix, by rows."""
    df: float | None
    """The degrees of freedom of t-tests, or `None` where tests are normal."""
    def std_errors(self) -> NDArray[np.float64]:
        """The standard error of each coefficient."""
    def estimate(self, name: str, *, confidence: float = 0.95) -> Estimate:
        """One coefficient, with its standard error and interval."""
    def test(
        self,
        name: str,
        *,
        null: float = 0.0,
        alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    ) -> TestResult:
        """Tests that one coefficient equals `null`."""

class Counts(Result):
    """A number of obligors, and how many of them defaulted. The default value is an empty group."""
    obligors: int
    defaults: int
    def rate(self) -> float:
        """The default rate."""

class Curve(Result):
    """Points to be joined by straight lines."""
    points: list[tuple[float, float]]
    """Each x and y, with x never falling."""
    def area(self) -> float:
        """The area under the curve."""
    def thinned(self, points: int) -> Curve:
        """The curve with at most so many points, for a chart."""

class Estimate(Result):
    """A point estimate with its standard error and a confidence interval."""
    name: str
    """What is estimated."""
    value: float
    """The point estimate."""
    std_error: float
    """Its standard error."""
    interval: Interval
    """Its confidence interval."""
    method: str
    """How the standard error and the interval were found."""

class Evidence(Result):
    """Two distributions compared bin by bin."""
    bins: list[BinEvidence]
    """The bins, in the order given."""
    divergence: float
    """Σ (p − q)·ln(p/q), the symmetric Kullback-Leibler divergence."""
    empty_bins: Any
    """The rule for empty bins that was in force."""

class Grade(Result):
    """A group of obligors with its forecast: a rating grade, or one grade in one period."""
    counts: Counts
    """What was observed."""
    pd: float
    """What was forecast."""

class Interval(Result):
    """A two-sided interval."""
    lower: float
    """The lower end."""
    upper: float
    """The upper end."""
    confidence: float
    """The nominal coverage."""

class LogisticFit(Result):
    """A fitted logistic model."""
    coefficients: Coefficients
    """The coefficients, on the log-odds of the target."""
    ln_likelihood: float
    """Σ weight·(y·ln p + (1 − y)·ln(1 − p))."""
    dispersion: str
    """The variance assumed."""
    def predict(self, predictors: Table) -> NDArray[np.float64]:
        """The probability for each row, without any offset."""

class Mean(Result):
    """A figure that is about normal, with its standard error and the degrees of freedom of that."""
    value: float
    """The figure."""
    std_error: float | None
    """Its standard error; none with a single obligor."""
    df: float
    """One less than Kish's effective number of obligors, and at least 1."""
    def minus(self, other: Mean) -> Mean:
        """This figure less that of an independent sample."""
    def estimate(self, *, confidence: float = 0.95) -> Estimate:
        """The figure with Student's interval."""
    def test(
        self,
        *,
        null: float = 0.0,
        alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    ) -> TestResult:
        """Student's test that the figure is `null`."""

class OneFactor(Result):
    """Obligors that share a PD, an asset correlation and the systemic factor."""
    pd: float
    """The unconditional, or through-the-cycle, PD."""
    rho: float
    """The asset correlation."""

class Simulated(Result):
    """A simulated value, with what is needed to judge and to repeat it."""
    value: float
    """The value."""
    mc_error: float
    """Its Monte Carlo standard error."""
    draws: int
    """The draws that it rests on."""
    seed: int
    """The seed."""

class TestResult(Result):
    """The outcome of a hypothesis test. Its numbers are always finite."""
    name: str
    """The test's name."""
    null: str
    """The null hypothesis, in words."""
    statistic: float
    """The test statistic."""
    df: float | tuple[float, float] | None
    """The degrees of freedom, where the null distribution has them."""
    p_value: float
    """The p-value."""
    alternative: str
    """The side tested."""
    method: str
    """How the p-value was found, with every convention chosen."""
    mc_error: float | None
    """The Monte Carlo standard error of a simulated p-value."""
    def rejects(self, *, significance: float = 0.05) -> bool:
        """Whether the p-value is at most `significance`."""

class Undefined(Result):
    """Stands in a list or a field for a result that does not exist."""
    reason: str

def t_test(
    values: ArrayLike,
    mean: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
) -> TestResult:
    """Student's test that `values` have the given mean."""

def welch(
    first: ArrayLike,
    second: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
) -> TestResult:
    """Welch's test that two samples have the same mean. "greater" means that the first is larger."""

def mann_whitney(
    first: ArrayLike,
    second: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    method: Literal["auto", "exact", "normal", "normal_uncorrected"] = "auto",
) -> TestResult:
    """The Mann-Whitney test of two samples. "greater" means that the first is larger."""

def two_proportions(
    first: tuple[int, int],
    second: tuple[int, int],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    continuity: Literal["uncorrected", "corrected"] = "uncorrected",
) -> TestResult:
    """Tests that two groups, each given as (obligors, defaults), have the same default rate."""

def logistic_regression(
    predictors: Table,
    target: ArrayLike,
    *,
    intercept: bool = True,
    weights: ArrayLike | None = None,
    offset: ArrayLike | None = None,
    dispersion: Literal["binomial", "quasi_binomial"] = "binomial",
) -> LogisticFit:
    """Fits a logistic regression to a target of 0 and 1, or of fractions."""

def mean(
    values: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    weight_kind: Literal["sampling", "frequency"] = "sampling",
    ids: ArrayLike | None = None,
) -> Mean:
    """The weighted mean, with its standard error by obligor. `ids` says which rows belong to one obligor."""
