# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Estimate, Grade, Interval, Simulated, TestResult

__all__ = [
    "Brier", "BrierDecomposition", "CalibrationLine", "CentralTendency", "ColourCounts", "Level", "PdCurve",
    "Power", "Rejections", "Scenario", "TrafficLights", "approximate_critical_defaults",
    "approximate_true_size", "binomial", "binomial_two_sided", "brier_decomposition", "correlated_binomial",
    "correlated_portfolio", "critical_defaults", "default_correlation", "holm", "hosmer_lemeshow", "jeffreys",
    "long_run_rate", "moment_matched", "normal_test", "portfolio", "quantile_groups", "quantile_interval",
    "quasi_moment_matching", "rate_estimate", "redelmeier", "rescale", "underestimation_hosmer_lemeshow",
    "underestimation_z", "van_der_burgt", "vasicek_asymptotic", "weighted_brier", "z_score",
]

class Brier(Held):
    def __new__(cls, pds: ArrayLike, defaulted: ArrayLike) -> Brier:
        """The squared errors of a PD and an outcome for each loan."""
    @staticmethod
    def from_grades(obligors: Iterable[int], defaults: Iterable[int], pds: ArrayLike) -> Brier:
        """From counts by grade, each obligor at its grade's PD."""
    def score(self) -> float:
        """The Brier score, the mean of (PD − outcome)²."""
    def skill(self) -> float:
        """The gain over giving everyone the sample's default rate."""
    def spiegelhalter(
        self,
        *,
        alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    ) -> TestResult:
        """Spiegelhalter's test that every PD is right. "greater" means a score above its expectation."""

class BrierDecomposition(Result):
    """Murphy's parts of the Brier score: score = reliability − resolution + uncertainty."""
    reliability: float
    """The mean of (PD − the grade's default rate)²; 0 is perfect calibration."""
    resolution: float
    """The mean of (the grade's default rate − the portfolio's)²; more is better ranking."""
    uncertainty: float
    """p·(1 − p) at the portfolio's default rate: the score of the trivial forecast."""

class CalibrationLine(Result):
    """Two logistic regressions of the outcomes on the PDs' log-odds, which assume independent defaults."""
    intercept: Estimate
    """The shift in log-odds with the slope held at 1. Above 0, the PDs are too low."""
    slope: Estimate
    """The slope with a free intercept. Below 1, the PDs are too far apart."""
    intercept_test: TestResult
    """The two-sided Wald test of intercept 0."""
    slope_test: TestResult
    """The two-sided Wald test of slope 1."""
    def __new__(cls, pds: ArrayLike, defaulted: ArrayLike, *, confidence: float = 0.95) -> CalibrationLine:
        """The calibration intercept and slope on the log-odds scale, from a PD and an outcome for each loan."""
    @staticmethod
    def from_grades(
        obligors: Iterable[int],
        defaults: Iterable[int],
        pds: ArrayLike,
        *,
        confidence: float = 0.95,
    ) -> CalibrationLine:
        """From counts by grade, each obligor at its grade's PD."""

class CentralTendency(Held):
    def __new__(
        cls,
        pd: float,
        rho: float,
        periods: int,
        *,
        theta: float = 0.0,
        obligors: int | None = None,
    ) -> CentralTendency:
        """The uncertainty of the mean default rate of so many periods (Djurovic 2025, §9.6). `theta` is the
        factor's autocorrelation. The portfolio is infinite unless `obligors` is given.
        """
    def std_error(self) -> float:
        """The exact standard deviation of the mean."""
    def margin_of_conservatism(self, confidence: float) -> float:
        """The one-sided margin for estimation error."""

class ColourCounts(Result):
    """The number of periods of each colour. Outcomes rank by green, then yellow, then orange."""
    green: int
    """Green periods."""
    yellow: int
    """Yellow periods."""
    orange: int
    """Orange periods."""
    red: int
    """Red periods."""

class Level(Result):
    """The default rate and the mean PD of some rows, with the number of independent obligors that they are worth."""
    default_rate: float
    """The weighted share that defaulted."""
    mean_pd: float
    """The weighted mean of the PDs."""
    std_error: float | None
    """The standard error of the default rate less the mean PD, at their ratio; none with a single obligor."""
    effective_obligors: float
    """The independent obligors of equal weight that would test the PDs as well."""
    effective_for_rate: float
    """Those that would measure the default rate as well."""
    def __new__(
        cls,
        pds: ArrayLike,
        defaulted: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        weight_kind: Literal["sampling", "frequency"] = "sampling",
        ids: ArrayLike | None = None,
    ) -> Level:
        """The default rate against the mean PD, allowing for weights and repeated obligors. `ids` says which
        rows belong to one obligor.
        """
    @staticmethod
    def long_run(
        pds: ArrayLike,
        defaulted: ArrayLike,
        periods: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        weight_kind: Literal["sampling", "frequency"] = "sampling",
        ids: ArrayLike | None = None,
    ) -> Level:
        """The plain mean of the periods' default rates against that of their mean PDs. With `ids` it allows for
        windows that overlap.
        """
    def test(self, *, alternative: Literal["greater", "less", "two_sided"] = "greater") -> TestResult:
        """Tests the rate against the mean PD, on the effective numbers. "greater" looks for PDs that are too
        low.
        """
    def correlated_test(
        self,
        rho: float,
        *,
        alternative: Literal["greater", "less", "two_sided"] = "greater",
    ) -> TestResult:
        """The same where the obligors also share a factor."""
    def rate_estimate(self, *, confidence: float = 0.95) -> Estimate:
        """The default rate, with the Clopper-Pearson interval on the effective numbers."""

class PdCurve(Result):
    """A PD for each grade, from a curve of few parameters."""
    pds: list[float]
    """The PDs, from the safest grade."""
    parameters: list[float]
    """α and β of quasi moment matching, or van der Burgt's k."""
    mean_pd: float
    """The mean of the PDs over the grades' sizes."""
    accuracy_ratio: float
    """The accuracy ratio that the grades would have if these PDs were right."""

class Power(Held):
    def __new__(
        cls,
        test: Literal["binomial", "z_score", "jeffreys"] | _Mapping[Literal["correlated_binomial", "vasicek_asymptotic", "moment_matched"], Any],
        pd: float,
        *,
        significance: float = 0.05,
        true_correlation: float | None = None,
    ) -> Power:
        """The size and power of a one-grade test against a PD that is too low. `true_correlation` is that of
        the defaults, whatever the test assumes; it is the test's own unless given.
        """
    def size(self, obligors: int) -> float:
        """The chance of rejecting a right PD."""
    def at(self, obligors: int, true_pd: float) -> float:
        """The chance of rejecting when the PD is in truth `true_pd`."""
    def detectable_pd(self, obligors: int, *, power: float = 0.8) -> float:
        """The smallest true PD that the test detects with the given power."""
    def sample_size(self, true_pd: float, *, power: float = 0.8) -> int:
        """The fewest obligors with which the test detects `true_pd` with the given power."""

class Rejections(Result):
    """How often a test rejected in a `Scenario`."""
    rates: list[Simulated]
    """The share of rejections at each level: the size if the forecasts are right, else the power."""
    undefined: int
    """The replicates on which the test was undefined. They count as not rejected."""

class Scenario(Held):
    def __new__(cls, periods: Iterable[tuple[int, float, float, float]], *, theta: float = 0.0) -> Scenario:
        """A history to simulate. Each period is (obligors, forecast PD, true PD, true asset correlation), and
        `theta` is the factor's autocorrelation.
        """
    def normal_rejections(
        self,
        levels: Iterable[float],
        *,
        form: Literal["basel", "variance_over_periods", "student_t", "uncentred"] = "basel",
        draws: int = 10000,
        seed: int = 1,
    ) -> Rejections:
        """How often the normal test rejects at each of `levels`."""
    def traffic_light_rejections(
        self,
        test: TrafficLights,
        levels: Iterable[float],
        *,
        draws: int = 10000,
        seed: int = 1,
    ) -> Rejections:
        """How often a traffic-lights test rejects at each of `levels`."""

class TrafficLights(Held):
    def __new__(
        cls,
        *,
        chances: tuple[float, float, float, float] = (0.5, 0.3, 0.15, 0.05),
        ties: Literal["worse", "better"] = "worse",
    ) -> TrafficLights:
        """The traffic-lights test of Blochwitz, Hohl and Wehn. `chances` are those of green, yellow, orange and
        red, and `ties` is the colour of a count on a threshold.
        """
    def counts(self, obligors: Iterable[int], defaults: Iterable[int], pds: ArrayLike) -> ColourCounts:
        """The number of periods of each colour."""
    def test(self, obligors: Iterable[int], defaults: Iterable[int], pds: ArrayLike) -> TestResult:
        """Tests that no period's PD is too low."""
    def critical_counts(self, periods: int, *, significance: float = 0.05) -> ColourCounts | None:
        """The best colours at which the test rejects; None if even all red would not do."""

def binomial(
    obligors: int,
    defaults: int,
    pd: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """The exact binomial test of one grade. "greater" looks for a PD that is too low."""

def binomial_two_sided(
    obligors: int,
    defaults: int,
    pd: float,
    *,
    method: Literal["least_likelihood", "doubling"] = "least_likelihood",
) -> TestResult:
    """The two-sided exact binomial test, by a named method."""

def z_score(
    obligors: int,
    defaults: int,
    pd: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """The normal approximation to the binomial test. "greater" looks for a PD that is too low."""

def jeffreys(
    obligors: int,
    defaults: int,
    pd: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """The Jeffreys test of one grade. For "greater", which looks for a PD that is too low, the p-value is
    the Beta(D + ½, N − D + ½) distribution function at the PD.
    """

def correlated_binomial(
    obligors: int,
    defaults: int,
    pd: float,
    rho: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """The binomial test in the one-factor model, by exact integration over the factor."""

def correlated_portfolio(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
    rho: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """The correlated binomial test of the defaults of several grades that share one factor."""

def vasicek_asymptotic(
    obligors: int,
    defaults: int,
    pd: float,
    rho: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """Tests the default rate against Vasicek's distribution for an infinite portfolio."""

def moment_matched(
    obligors: int,
    defaults: int,
    pd: float,
    rho: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """Tests the default rate against the Beta distribution with its mean and variance under correlation."""

def default_correlation(pd: float, rho: float) -> float:
    """The correlation of two default indicators at this asset correlation."""

def critical_defaults(
    obligors: int,
    pd: float,
    *,
    test: Literal["binomial", "z_score", "jeffreys"] | _Mapping[Literal["correlated_binomial", "vasicek_asymptotic", "moment_matched"], Any] = "binomial",
    significance: float = 0.05,
) -> int | None:
    """The fewest defaults at which `test` finds the PD too low; None if even all would not do. A test under
    correlation is written with its ρ, as {"correlated_binomial": 0.12}.
    """

def approximate_critical_defaults(
    obligors: int,
    pd: float,
    rho: float,
    *,
    significance: float = 0.05,
) -> int:
    """The approximate critical count of Basel Committee 2005, Examples 1 to 5."""

def approximate_true_size(obligors: int, pd: float, rho: float, *, significance: float = 0.05) -> float:
    """The true size of the z-score test under correlation, as Basel Committee 2005 approximates it."""

def rate_estimate(
    obligors: int,
    defaults: int,
    *,
    confidence: float = 0.95,
    method: Literal["clopper_pearson", "jeffreys", "wilson", "normal"] = "clopper_pearson",
) -> Estimate:
    """The default rate with its standard error and interval."""

def quantile_interval(rates: ArrayLike, *, confidence: float = 0.95) -> Interval:
    """The central empirical quantiles of past default rates."""

def holm(p_values: ArrayLike) -> NDArray[np.float64]:
    """Adjusts p-values so that the chance of any false rejection stays within the level."""

def hosmer_lemeshow(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
    *,
    sample: Literal["validation", "development"] = "validation",
) -> TestResult:
    """Tests all grades at once, with k degrees of freedom on validation data and k − 2 on development data."""

def quantile_groups(pds: ArrayLike, defaulted: ArrayLike, *, groups: int = 10) -> list[Grade]:
    """Cuts loans at the quantiles of their PDs into at most `groups` grades, each at its mean PD."""

def portfolio(obligors: Iterable[int], defaults: Iterable[int], pds: ArrayLike) -> Grade:
    """All grades as one, at their mean PD weighted by obligors."""

def underestimation_hosmer_lemeshow(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
    *,
    null: Literal["adjusted", "unadjusted"] = "adjusted",
) -> TestResult:
    """The Hosmer-Lemeshow statistic over the grades with more defaults than expected (Djurovic 2025, §9.20)."""

def underestimation_z(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
    *,
    null: Literal["adjusted", "unadjusted"] = "adjusted",
) -> TestResult:
    """The portfolio's z-score test with each PD lowered to its grade's default rate, if that is lower."""

def brier_decomposition(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
) -> BrierDecomposition:
    """Splits the Brier score of a rating table into reliability, resolution and uncertainty."""

def redelmeier(
    first: ArrayLike,
    second: ArrayLike,
    defaulted: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
) -> TestResult:
    """Tests that two models have the same expected Brier score. "greater" means that the first errs more."""

def rescale(
    pds: ArrayLike,
    weights: ArrayLike,
    central_tendency: float,
    method: Literal["linear", "log_odds_shift"],
) -> NDArray[np.float64]:
    """The PDs whose mean under `weights`, such as the obligors of each grade, is `central_tendency`."""

def long_run_rate(
    obligors: Iterable[int],
    defaults: Iterable[int],
    weighting: Literal["periods", "observations"],
) -> float:
    """The long-run default rate of the counts of some periods (Basel Committee 2005, section II)."""

def normal_test(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    form: Literal["basel", "variance_over_periods", "student_t", "uncentred"] = "basel",
) -> TestResult:
    """The normal test of one grade across periods (Basel Committee 2005, section III)."""

def weighted_brier(pds: ArrayLike, defaulted: ArrayLike, weights: ArrayLike) -> float:
    """The Brier score under weights."""

def quasi_moment_matching(
    sizes: ArrayLike,
    mean_pd: float,
    accuracy_ratio: float,
    *,
    survivors: ArrayLike | None = None,
) -> PdCurve:
    """Tasche's PD curve, which meets a mean PD and an accuracy ratio exactly. `sizes` and `survivors` are by
    grade, from the safest. A forecast has no `survivors`, and the sizes stand in.
    """

def van_der_burgt(sizes: ArrayLike, mean_pd: float, accuracy_ratio: float) -> PdCurve:
    """Van der Burgt's PD curve for grades of these sizes, from the safest."""
