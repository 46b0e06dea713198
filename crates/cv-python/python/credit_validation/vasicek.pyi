# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Interval, Simulated, TestResult

__all__ = [
    "AssetValueModel", "CycleFit", "Decision", "DefaultCount", "Exposures", "FactorFit", "Irb", "LifetimePd",
    "Loans", "Migration", "MixtureFit", "Performance", "Portfolio", "RatingDynamics", "Rule", "Rwa",
    "RwaChange", "TailRisk", "TransitionMatrix", "Vasicek", "asset_correlation", "compare_estimators",
    "correct_bias", "correct_bias_by_simulation", "fit_counts", "fit_rates", "optimal_rule", "optimal_test",
    "optimal_test_of_rates", "point_in_time", "through_the_cycle",
]

class AssetValueModel(Held):
    @staticmethod
    def gaussian(pds: Iterable[float], rho: float) -> AssetValueModel:
        """The classical one-factor model, with one PD for each grade."""
    @staticmethod
    def normal_inverse_gaussian(pds: Iterable[float], rho: float, shape: float) -> AssetValueModel:
        """The model with long tails (Wehrspohn 2004, §4). A smaller `shape` gives longer ones."""

@type_check_only
class ClassRwa(Result):
    """One asset class's part of an `Rwa`."""
    class_: str
    """The class's name."""
    count: int
    """Its number of exposures."""
    rwa: float
    """Their risk-weighted assets."""
    exposure: float
    """Their sum."""
    expected_loss: float
    """Their expected loss."""

class CycleFit(Result):
    """The factors of a series of periods, with the ρ that gives them variance 1."""
    rho: float
    """The asset correlation."""
    periods: list[FactorFit]
    """Each period's fit."""

class Decision(Result):
    """What an `OptimalTest` makes of the data."""
    test: TestResult
    """The log-likelihood ratio as its statistic, and the chance under the hypothesis of one at least as high. A period that one model rules out adds ±30."""
    rejection: float
    """The chance with which to reject: 0, γ or 1."""

class DefaultCount(Held):
    def __new__(cls, obligors: int, rate: Vasicek) -> DefaultCount:
        """The distribution of the number of defaults among `obligors`."""
    def pmf(self, defaults: int) -> float:
        """P(D = defaults)."""
    def cdf(self, defaults: int) -> float:
        """P(D ≤ defaults)."""
    def sf(self, defaults: int) -> float:
        """P(D > defaults)."""
    def quantile(self, p: float) -> int:
        """The smallest k with P(D ≤ k) ≥ p."""
    def mean(self) -> float:
        """The mean count."""
    def variance(self) -> float:
        """The variance of the count."""

class Exposures(Held):
    def __new__(
        cls,
        asset_classes: Iterable[str],
        pds: ArrayLike,
        lgds: ArrayLike,
        amounts: ArrayLike,
        *,
        maturities: ArrayLike | None = None,
        elbes: Iterable[float | None] | None = None,
    ) -> Exposures:
        """Exposures for the IRB formulas. Maturities are 2.5 years unless given. An exposure with a best
        estimate of its expected loss, not None, in `elbes` is in default.
        """

class FactorFit(Result):
    """The factor of one period."""
    factor: float
    """The factor; negative in a bad year."""
    objective: float
    """The weighted sum of squares at that factor."""
    unexplained: float
    """Obligors whose move has probability 0 in the average matrix. No factor explains them, so their cells are left out."""

class Irb(Result):
    """The IRB formulas under a set of options."""
    pd_floor: str
    scaling: str
    maturity_floor: str
    def __new__(
        cls,
        *,
        pd_floor: Literal["none", "basel3", "basel2"] = "none",
        scaling: Literal["none", "basel2"] = "none",
        maturity_floor: Literal["one_year", "one_day"] = "one_year",
    ) -> Irb:
        """The IRB formulas under a set of options."""
    def risk_weight(self, asset_class: str, pd: float, lgd: float, *, maturity: float = 2.5) -> float:
        """The risk weight of one exposure as a fraction, so that 1 is 100%."""
    def rwa(self, exposures: Exposures) -> Rwa:
        """The risk-weighted assets, in all and by class."""
    def rwa_by_multiplier(self, exposures: Exposures, multipliers: ArrayLike) -> list[RwaChange]:
        """The risk-weighted assets under each multiplier of the performing PDs (Djurovic 2025, §9.11)."""
    def multiplier_for_change(self, exposures: Exposures, change: float) -> float:
        """The first multiplier of the PDs at which the risk-weighted assets have risen by the share `change`."""

class LifetimePd(Result):
    """The term structure of default for one starting grade, with a value for each period."""
    marginal: list[float]
    """The chance, seen from the start, of defaulting in that period."""
    cumulative: list[float]
    """The chance of defaulting by its end."""

class Loans(Held):
    def __new__(cls, pds: ArrayLike, exposures: ArrayLike, lgds: ArrayLike, rhos: ArrayLike) -> Loans:
        """A portfolio with one PD, exposure, LGD and asset correlation for each name."""
    def expected_loss(self) -> float:
        """Σ PD × LGD × exposure."""
    def granular_quantile(self, *, confidence: float = 0.999) -> float:
        """The loss quantile if every name were split into infinitely many, as the IRB formula assumes."""
    def granular_shortfall(self, *, confidence: float = 0.999) -> float:
        """The mean of the granular loss beyond that quantile."""
    def tail_risk(self, *, confidence: float = 0.999, draws: int = 100000, seed: int = 1) -> TailRisk:
        """The tail of the loss with every name simulated."""
    def partial_tail_risk(
        self,
        threshold: float,
        *,
        confidence: float = 0.999,
        draws: int = 100000,
        seed: int = 1,
    ) -> TailRisk:
        """As `tail_risk`, simulating only the names with at least the share `threshold` of the exposure
        (Djurovic 2025, §5.1).
        """
    def threshold_sweep(
        self,
        thresholds: ArrayLike,
        *,
        confidence: float = 0.999,
        draws: int = 100000,
        seed: int = 1,
    ) -> list[TailRisk]:
        """`partial_tail_risk` at each threshold, from one set of draws."""

@type_check_only
class LossPoint(Result):
    """A point of the loss distribution, for a chart."""
    loss: float
    """The loss."""
    probability: float
    """The chance of a loss above the previous point and up to this one."""
    exceedance: float
    """The chance of a greater loss."""

class Migration(Held):
    @staticmethod
    def from_counts(rows: Iterable[Iterable[int]]) -> Migration:
        """One period's moves, from the number of obligors that made each."""
    @staticmethod
    def from_rates(obligors: Iterable[int], rows: Iterable[Iterable[float]]) -> Migration:
        """One period's moves, from each grade's obligors at the start and the shares that made each move."""

class MixtureFit(Result):
    """The result of `fit_counts`."""
    model: Vasicek
    """The most likely PD and ρ."""
    pd_interval: Interval
    """The profile-likelihood interval of the PD."""
    rho_interval: Interval
    """That of ρ. It ends at 1 if the data do not exclude 0.999."""
    ln_likelihood: float
    """The log-likelihood at the estimate, binomial coefficients included."""

class Performance(Result):
    """How well an estimator recovers ρ."""
    estimator: Any
    """The estimator."""
    mean: Simulated
    """Its mean."""
    bias: float
    """Its mean minus the true ρ."""
    std_dev: float
    """Its standard deviation."""
    rmse: float
    """Its root mean squared error."""

class Portfolio(Held):
    @staticmethod
    def constant(obligors: int, periods: int) -> Portfolio:
        """One grade with the same size in every period."""
    @staticmethod
    def by_period(obligors: Iterable[int]) -> Portfolio:
        """One grade with a size for each period."""
    @staticmethod
    def graded(obligors: Iterable[Iterable[int]]) -> Portfolio:
        """For each period, the size of each grade."""
    @staticmethod
    def infinite(periods: int) -> Portfolio:
        """One grade so large that its default rate is the conditional PD."""
    def joint(self) -> Portfolio:
        """The same obligors as one period, whose grades are those of each period in turn. Under an
        `AssetValueModel` with a PD for each, all periods then share one factor.
        """

class RatingDynamics(Held):
    def __new__(cls, beta: float, rho: float, stress: float) -> RatingDynamics:
        """The model of rating dynamics in Basel Committee 2005, section II, with the economy's weight `beta`.
        `stress` is negative for an adverse scenario. A bucket is {"point_in_time": PD} or
        {"through_the_cycle": PD}.
        """
    def unstressed_pd(
        self,
        bucket: _Mapping[Literal["point_in_time", "through_the_cycle"], Any],
        economy: float,
    ) -> float:
        """The pooled PD given the economy."""
    def stressed_pd(
        self,
        bucket: _Mapping[Literal["point_in_time", "through_the_cycle"], Any],
        economy: float,
    ) -> float:
        """The pooled PD in the stress scenario."""
    def default_frequency(
        self,
        bucket: _Mapping[Literal["point_in_time", "through_the_cycle"], Any],
        economy: float,
        shock: float,
    ) -> float:
        """The default rate of a large bucket after a shock."""
    def long_run_frequency(
        self,
        bucket: _Mapping[Literal["point_in_time", "through_the_cycle"], Any],
    ) -> float:
        """The mean default rate over all economies and shocks."""

class Rule(Result):
    """When an `OptimalTest` rejects, and how often."""
    significance: float
    """The size α: the chance of rejecting a true hypothesis."""
    ln_k: float
    """ln k. The test rejects when the likelihood ratio exceeds k."""
    gamma: float
    """The chance γ with which it rejects at a ratio of k; 0 for an infinite portfolio."""
    power: float
    """The chance of rejecting when the alternative is true."""
    rounding: float
    """The most by which rounding moves the log-ratio. One this close to ln k may count as equal."""
    power_lost: float
    """A bound on the power that the rounding costs."""
    mc_error: float | None
    """The Monte Carlo standard error of a simulated power, that of k included."""

class Rwa(Result):
    """A portfolio's risk-weighted assets."""
    rwa: float
    """Σ risk weight × exposure."""
    exposure: float
    """Σ exposure."""
    expected_loss: float
    """Σ floored PD × LGD × exposure, with the ELBE for exposures in default."""
    by_class: list[ClassRwa]
    """The same by class, in order of name."""
    pds_floored: int
    """How many PDs the floor raised."""
    maturities_bounded: int
    """How many maturities were raised to the floor or cut to five years."""
    options: Irb
    """The options used."""

class RwaChange(Result):
    """The risk-weighted assets when every PD is multiplied."""
    multiplier: float
    """The multiplier."""
    rwa: float
    """The risk-weighted assets under it."""
    change: float
    """Their relative change: 0.05 is a rise of 5%."""

class TailRisk(Result):
    """The tail of a portfolio's loss distribution."""
    threshold: float
    """The share of total exposure from which a name was simulated."""
    names_simulated: int
    """How many names that made. With none, the figures are exact and their errors 0."""
    confidence: float
    """The level of the quantile."""
    expected_loss: float
    """The exact mean loss."""
    granular_quantile: float
    """The exact quantile of a wholly granular portfolio."""
    quantile: Simulated
    """The loss quantile, before expected loss is subtracted."""
    credit_var: Simulated
    """The quantile minus the expected loss."""
    concentration_add_on: Simulated
    """The quantile minus the granular quantile."""
    expected_shortfall: Simulated
    """The mean loss in the worst 1 − confidence of years."""
    distribution: list[LossPoint]
    """The distribution at 61 evenly spaced losses, from the smallest drawn to the one exceeded a tenth as often as the quantile; at one loss if those two are equal."""

class TransitionMatrix(Held):
    def __new__(cls, rows: Iterable[Iterable[float]]) -> TransitionMatrix:
        """K rows of K + 1 probabilities, with default last. Each row is scaled to sum to 1."""
    def rows(self) -> list[list[float]]:
        """The K rows of K + 1 probabilities."""
    def shift(self, rho: float, factor: float) -> TransitionMatrix:
        """The matrix of a period with this systemic factor."""
    def fit_factor(self, observed: Migration, rho: float) -> FactorFit:
        """The factor at which this matrix best fits one period's moves (Djurovic 2025, §1.6)."""
    def fit_factors(self, periods: Iterable[Migration], rho: float) -> list[FactorFit]:
        """`fit_factor` for each period."""
    def fit_cycle(self, periods: Iterable[Migration]) -> CycleFit:
        """`fit_factors` at the ρ that gives the factors a variance of 1."""
    def lifetime_pds(self, factors: ArrayLike, rho: float, periods: int) -> list[LifetimePd]:
        """Each grade's PDs over `periods`, under the path `factors` and then under the matrix itself."""

class Vasicek(Result):
    """The distribution of R = F((F⁻¹(PD) − √ρ·Z)/√(1 − ρ)), where Z has the distribution F (Djurovic 2025, §1.1 and §1.3)."""
    pd: float
    """The through-the-cycle PD. It is the mean rate under the normal link only."""
    rho: float
    """The asset correlation."""
    link: str
    """The distribution F."""
    @staticmethod
    def normal(pd: float, rho: float) -> Vasicek:
        """The classical distribution of an infinite portfolio's default rate."""
    @staticmethod
    def logistic(pd: float, rho: float) -> Vasicek:
        """The distribution under a logistic factor (Djurovic 2025, §1.3)."""
    def density(self, rate: float) -> float:
        """The density at `rate`."""
    def cdf(self, rate: float) -> float:
        """P(R ≤ rate)."""
    def sf(self, rate: float) -> float:
        """P(R > rate)."""
    def quantile(self, p: float) -> float:
        """The rate that is not exceeded with probability `p`."""
    def mean(self) -> float:
        """The mean rate."""
    def variance(self) -> float:
        """The variance of the rate."""
    def moment(self, order: int) -> float:
        """A moment of the rate, which is the chance that `order` given obligors all default."""
    def conditional_pd(self, factor: float) -> float:
        """The rate at a value of the systemic factor. A negative factor is a bad year."""
    def implied_factors(self, rates: ArrayLike) -> NDArray[np.float64]:
        """The systemic factor behind each rate."""
    def sample(self, draws: int, *, seed: int = 1) -> NDArray[np.float64]:
        """Independent rates, one for each draw."""
    def paths(self, periods: int, draws: int, *, theta: float = 0.0, seed: int = 1) -> list[list[float]]:
        """For each draw, a path of rates under an AR(1) factor with the autocorrelation `theta`."""

def fit_rates(
    rates: ArrayLike,
    *,
    estimator: Literal["direct_moments", "indirect_moments", "likelihood", "logistic_likelihood"] | _Mapping[Literal["quantiles"], Any] = "likelihood",
) -> Vasicek:
    """Fits a distribution to one default rate for each period (Djurovic 2025, §1.1)."""

def fit_counts(
    obligors: Iterable[int],
    defaults: Iterable[int],
    *,
    confidence: float = 0.95,
) -> MixtureFit:
    """Fits the PD and ρ to each period's counts by maximum likelihood. A period may have no default."""

def compare_estimators(
    truth: Vasicek,
    periods: int,
    estimators: Iterable[Literal["direct_moments", "indirect_moments", "likelihood", "logistic_likelihood"] | _Mapping[Literal["quantiles"], Any]],
    *,
    theta: float = 0.0,
    draws: int = 10000,
    seed: int = 1,
) -> list[Performance]:
    """Applies each estimator to the same simulated paths of `truth` (Djurovic 2025, §1.2 and §1.4)."""

def correct_bias(estimate: float, periods: int, *, theta: float = 0.0) -> float:
    """The true ρ at which the indirect-moments estimator has the mean `estimate` (Djurovic 2025, §1.5)."""

def correct_bias_by_simulation(
    fitted: Vasicek,
    periods: int,
    estimator: Literal["direct_moments", "indirect_moments", "likelihood", "logistic_likelihood"] | _Mapping[Literal["quantiles"], Any],
    *,
    theta: float = 0.0,
    draws: int = 10000,
    seed: int = 1,
) -> Simulated:
    """As `correct_bias`, for the estimator that gave `fitted`."""

def point_in_time(pds: ArrayLike, rho: float, factor: float) -> NDArray[np.float64]:
    """The PDs in a period with this systemic factor. A negative factor is a bad year."""

def through_the_cycle(pds: ArrayLike, rho: float, factor: float) -> NDArray[np.float64]:
    """The inverse of `point_in_time`."""

def optimal_rule(
    hypothesis: AssetValueModel | Iterable[AssetValueModel],
    alternative: AssetValueModel | Iterable[AssetValueModel],
    portfolio: Portfolio,
    *,
    significance: float = 0.05,
    draws: int | None = None,
    seed: int = 1,
) -> Rule:
    """The rule and the power of Wehrspohn's optimal test. It is simulated only if `draws` is given."""

def optimal_test(
    hypothesis: AssetValueModel | Iterable[AssetValueModel],
    alternative: AssetValueModel | Iterable[AssetValueModel],
    portfolio: Portfolio,
    defaults: Iterable[int],
    *,
    significance: float = 0.05,
    draws: int | None = None,
    seed: int = 1,
) -> Decision:
    """Wehrspohn's optimal test of the defaults, listed period by period and within a period by grade.
    If the PDs differ by period, `hypothesis` and `alternative` are lists with a model for each.
    """

def optimal_test_of_rates(
    hypothesis: AssetValueModel | Iterable[AssetValueModel],
    alternative: AssetValueModel | Iterable[AssetValueModel],
    rates: ArrayLike,
    *,
    significance: float = 0.05,
) -> Decision:
    """Wehrspohn's optimal test of the default rates of an infinite portfolio, one for each period."""

def asset_correlation(asset_class: str, pd: float) -> float:
    """The regulatory asset correlation of a class such as "corporate", "mortgage" or "sme:25"."""
