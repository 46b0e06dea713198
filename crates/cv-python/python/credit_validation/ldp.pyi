# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Counts, Estimate, Interval, TestResult, Undefined

__all__ = [
    "Bcr", "Cohort", "Counterfactual", "CurvePoint", "DynamicBenchmark", "Forrest", "GradeDynamics",
    "Mapping", "Panel", "Peer", "PlutoTasche", "RatingPairs", "Scaled", "Tendency", "benjamin_cathcart_ryan",
    "compare_dynamics", "map_to_master", "peer_group", "pluto_tasche", "portfolio_bound",
]

class Bcr(Result):
    """A bank's grade PDs, raised where needed to the portfolio's upper bound."""
    bound: float
    """The upper bound on the portfolio's one-year PD."""
    portfolio_pd: float
    """The weighted mean of the bank's PDs."""
    scaled: Scaled
    """The PDs to use. The factor is 1 if their mean already reaches the bound."""
    dependence: Dependence
    """The model."""
    confidence: float
    """The one-sided level of the bound."""

class Cohort(Held):
    def __new__(cls, obligors: Iterable[int], defaults: Iterable[int], *, years: int = 1) -> Cohort:
        """Each grade's obligors at the start and their defaults within `years`, the best grade first."""
    def pools(self) -> list[Counts]:
        """Each grade together with all worse ones: what its most prudent bound rests on."""

class Counterfactual(Result):
    """The portfolio that the benchmark's dynamics and the capital constraint imply."""
    filtered: list[list[float]]
    """For each period, the composition given the constraints up to that period."""
    predicted: list[list[float]]
    """For each period, the composition given the earlier constraints only."""
    errors: list[float]
    """Each period's constraint less its prediction."""
    error_variances: list[float]
    """The variances of those errors."""
    ln_likelihood: float
    """The log-likelihood of the constraints."""
    variances: Variances
    """The variances used."""

class CurvePoint(Result):
    """The likelihood at one PD."""
    pd: float
    """The one-year PD."""
    ratio: float
    """The likelihood over its maximum."""
    deviance: float | None
    """−2·ln(ratio), to set against `Forrest.cut_point`; `None` where the ratio is below 10⁻⁶."""

@type_check_only
class Dependence(Result):
    """The one-factor model with a persistent factor."""
    rho: float
    """The asset correlation ρ."""
    theta: float
    """The factor's autocorrelation θ. It has no effect on one year, or where ρ is 0."""

class DynamicBenchmark(Held):
    def __new__(
        cls,
        transition: Iterable[Iterable[float]],
        risk_weights: ArrayLike,
        initial: ArrayLike,
        *,
        inflow: ArrayLike | None = None,
        initial_variance: float = 0.0,
    ) -> DynamicBenchmark:
        """A portfolio that moves only by a square `transition` matrix and steady new business, seen through its
        average risk weight (Basel Committee 2005, section VI, appendix 2).
        """
    def varying(
        self,
        transitions: Iterable[Iterable[Iterable[float]]],
        risk_weights: Iterable[Iterable[float]],
    ) -> DynamicBenchmark:
        """The model in which each period has its own transition matrix, which leads into it, and risk weights."""
    def filter(self, constraints: ArrayLike, measurement: float, transition: float) -> Counterfactual:
        """Runs the Kalman filter on each period's average risk weight, at the given variances."""
    def smooth(self, constraints: ArrayLike, measurement: float, transition: float) -> list[list[float]]:
        """For each period, the composition given all the constraints, later ones too: the Kalman smoother."""
    def fit(self, constraints: ArrayLike) -> Counterfactual:
        """The filter at the variances that make the constraints most likely."""

class Forrest(Held):
    @staticmethod
    def of_panel(panel: Panel, rho: float, *, theta: float = 0.0) -> Forrest:
        """Forrest's likelihood of the PD of all of a panel's grades together (Djurovic 2025, §4.1)."""
    @staticmethod
    def of_cohort(cohort: Cohort, rho: float, *, theta: float = 0.0) -> Forrest:
        """Forrest's likelihood of the PD of all of a cohort's grades together."""
    def estimate(self) -> float:
        """The most likely one-year PD."""
    def ln_likelihood(self) -> float:
        """The logarithm of the likelihood at the estimate, without binomial coefficients."""
    def cut_point(self, confidence: float) -> float:
        """The greatest deviance inside the interval."""
    def interval(self, confidence: float) -> Interval:
        """The PDs whose deviance is within the cut point. The upper end is Forrest's bound."""
    def intervals_by_grade(
        self,
        confidence: float,
        pooling: Literal["grade_alone", "with_worse_grades"],
    ) -> list[Interval | Undefined]:
        """The interval of each grade, the best first."""
    def curve(self, pds: ArrayLike) -> list[CurvePoint]:
        """The likelihood at each of `pds`."""

class GradeDynamics(Result):
    """One grade's regression of its actual share on its counterfactual share."""
    intercept: Estimate
    """The intercept α."""
    slope: Estimate
    """The slope β. Above 1, the portfolio overreacts against the benchmark."""
    intercept_test: TestResult
    """The two-sided t-test of α = 0."""
    slope_test: TestResult
    """The two-sided t-test of β = 1."""
    joint_test: TestResult
    """The F-test of both at once."""
    r_squared: float
    """R²."""

class Mapping(Result):
    """A rating scale on a master scale, and what the mapping costs."""
    master_grades: list[int]
    """The position, from 0, of each grade's master grade."""
    mean_pd: float
    """The obligors' mean PD on their own scale."""
    mapped_mean_pd: float
    """Their mean PD on the master scale."""
    information: float
    """The mutual information of grade and default that the scale's PDs imply, in nats."""
    information_lost: float
    """The part of it that is lost where grades share a master grade, in nats."""
    matching: str
    """The rule used."""
    def share_lost(self) -> float:
        """The share of the information that the mapping loses."""

class Panel(Held):
    def __new__(cls, obligors: Iterable[Iterable[int]], defaults: Iterable[Iterable[int]]) -> Panel:
        """The counts of consecutive years, with a row for each grade, the best first."""
    def to_cohort(self) -> Cohort:
        """The cohort that stands in for the panel: its obligor-years over its years, with all its defaults."""

class Peer(Result):
    """One rater against the consensus of the others."""
    rater: int
    """Its code."""
    shared: int
    """How many of its obligors another has rated too."""
    deviation: Estimate | None
    """The mean of its estimate less the consensus, with Student's interval; none with fewer than two obligors."""
    kendall: float | None
    """Kendall's τ-b between its estimates and the consensus; none if either is constant."""
    robust_z: float | None
    """Its deviation's distance from the raters' median one, in their median absolute deviation over 0.6745. There is none with fewer than five raters, or if most of them have the same deviation."""
    is_outlier: bool
    """Whether that distance exceeds 3.5."""

class PlutoTasche(Result):
    """The most prudent upper bound on each grade's one-year PD."""
    bounds: list[float]
    """The bounds, the best grade first. The first is also the portfolio's."""
    inversions: list[int]
    """The positions, from 0, of grades whose bound is below that of a better grade."""
    weights: list[int]
    """Each grade's weight when the bounds are scaled."""
    dependence: Dependence
    """The model."""
    confidence: float
    """The one-sided level of each bound."""
    def scaled_to(self, central_tendency: float) -> Scaled:
        """The bounds times the factor that makes their weighted mean `central_tendency`."""
    def scaled_to_portfolio_bound(self) -> Scaled:
        """The bounds scaled so that their weighted mean is the portfolio's bound."""

class RatingPairs(Held):
    def __new__(
        cls,
        internal: Iterable[int],
        external: Iterable[int],
        *,
        direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    ) -> RatingPairs:
        """Each obligor's internal and external rating, as notches on one scale."""
    def deviations(self) -> list[tuple[int, int]]:
        """Each deviation that occurs, ascending, with its number of obligors."""
    def tendency(self, *, confidence: float = 0.95) -> Tendency:
        """The optimistic, neutral and pessimistic shares, with simultaneous intervals (Djurovic 2025, §4.4)."""
    def tendency_test(
        self,
        *,
        alternative: Literal["greater", "less", "two_sided"] = "greater",
        method: Literal["sign", "normal", "two_proportions"] = "sign",
    ) -> TestResult:
        """Tests the optimistic share against the pessimistic one. "greater" looks for optimism."""
    def mean_deviation(
        self,
        *,
        deviation: Literal["signed", "absolute"] = "signed",
        confidence: float = 0.95,
    ) -> Estimate:
        """The mean deviation in notches, with the convolution interval (Djurovic 2025, §4.5)."""
    def bootstrap_deviation(
        self,
        *,
        deviation: Literal["signed", "absolute"] = "signed",
        confidence: float = 0.95,
        resampling: Literal["obligors", "within_external_grades"] = "obligors",
        draws: int = 10000,
        seed: int = 1,
    ) -> Estimate:
        """The mean deviation with a percentile bootstrap interval."""

class Scaled(Result):
    """Grade PDs after multiplication by one factor."""
    factor: float
    """The factor."""
    pds: list[float]
    """The scaled PDs, the best grade first."""

@type_check_only
class Share(Result):
    """One class of a `Tendency`."""
    count: int
    """Its obligors."""
    value: float
    """Their share of all obligors."""
    interval: Interval
    """Goodman's interval, whose level holds for the three classes at once."""

class Tendency(Result):
    """The shares of obligors that the bank rates better than, as, and worse than the benchmark."""
    optimistic: Share
    """The internal rating is the safer one."""
    neutral: Share
    """The ratings agree."""
    pessimistic: Share
    """The internal rating is the riskier one."""

@type_check_only
class Variances(Result):
    """The variances of a `DynamicBenchmark`'s disturbances."""
    measurement: float
    """h, that of the capital constraint."""
    transition: float
    """q, that of each grade's share."""

def pluto_tasche(cohort: Cohort, confidence: float, rho: float, *, theta: float = 0.0) -> PlutoTasche:
    """Bounds each grade's PD by pooling it with all worse grades (Pluto and Tasche 2011). `rho` is the asset
    correlation, and `theta` the factor's autocorrelation.
    """

def portfolio_bound(cohort: Cohort, confidence: float, rho: float, *, theta: float = 0.0) -> float:
    """The highest one-year PD at which so few defaults still have probability 1 − confidence."""

def benjamin_cathcart_ryan(
    cohort: Cohort,
    pds: ArrayLike,
    confidence: float,
    rho: float,
    *,
    theta: float = 0.0,
) -> Bcr:
    """Scales the grades' PDs up until their mean reaches the portfolio's bound, and never down."""

def map_to_master(
    pds: ArrayLike,
    obligors: Iterable[int],
    master_pds: ArrayLike,
    matching: Literal["nearest_pd", "nearest_log_pd", "round_up"],
) -> Mapping:
    """Maps grades to the master grades with `master_pds` (Basel Committee 2005, section VI)."""

def peer_group(
    raters: ArrayLike,
    ids: ArrayLike,
    estimates: ArrayLike,
    *,
    confidence: float = 0.95,
) -> dict[str, Peer]:
    """Compares each rater with the median of the others, on the obligors that they share (Basel Committee
    2005, section VI). A row is one rater's estimate for one obligor, in notches or log-odds.
    """

def compare_dynamics(
    counterfactual: Iterable[Iterable[float]],
    actual: Iterable[Iterable[float]],
    *,
    confidence: float = 0.95,
) -> list[GradeDynamics | Undefined]:
    """Tests, grade by grade, that actual = α + β·counterfactual has α = 0 and β = 1. Both tables have a row
    for each period.
    """
