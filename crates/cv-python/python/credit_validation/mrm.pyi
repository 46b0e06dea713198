# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Coefficients, Grade, TestResult, Undefined
from .vasicek import Irb

__all__ = [
    "Build", "Distance", "Fairness", "MergedScale", "Migration", "ModelShift", "PortfolioReturn", "Pricing",
    "Psi", "Reversal", "RwaImpact", "Shift", "WoeTable", "concentration_test", "distance", "ecb_herfindahl",
    "ecb_herfindahl_test", "failing_pairs", "heterogeneity", "heterogeneity_power", "hhi", "hhi_test",
    "homogeneity", "merge_grades", "outlier_share", "pool_heterogeneity", "pool_homogeneity",
    "pool_reversals", "psi", "psi_categorical", "psi_numeric", "psi_test", "psi_weighted", "ranking_impact",
    "replicate", "reversals", "reversed_pairs", "rwa_impact", "underestimation_impact",
]

@type_check_only
class Approvals(Result):
    """The weighted shares of one group that are approved; none where the group has no such rows."""
    all: float | None
    """Of all its rows."""
    non_defaulters: float | None
    """Of those that did not default."""
    defaulters: float | None
    """Of those that did."""

class Build(Result):
    """One model of `replicate`."""
    coefficients: Coefficients
    """Its coefficients, on the log-odds of default."""
    tables: list[WoeTable]
    """Each factor's weights of evidence on the target that it was fitted to."""

class Distance(Result):
    """How far apart two weighted samples of numbers lie."""
    kolmogorov_smirnov: float
    """The widest gap between the two distribution functions."""
    wasserstein: float
    """The area between them, in the values' unit: how far the average row must move."""

class Fairness(Result):
    """How often each group is approved, and the gaps between the groups (Hardt, Price and Srebro 2016)."""
    groups: list[Approvals]
    """The groups, from 0 to the highest."""
    def __new__(
        cls,
        approved: ArrayLike,
        defaulted: ArrayLike,
        groups: ArrayLike,
        *,
        weights: ArrayLike | None = None,
    ) -> Fairness:
        """The approval rates of groups of people, in the order of their labels."""
    def approval_gap(self) -> float:
        """The gap in approval rates, or demographic parity."""
    def approval_ratio(self) -> float:
        """The lowest approval rate over the highest. The four-fifths rule flags a ratio below 0.8."""
    def equal_opportunity_gap(self) -> float:
        """The gap in approval rates among those who did not default."""
    def equalised_odds_gap(self) -> float:
        """The larger of that gap and the one among those who defaulted."""

@type_check_only
class GradeImpact(Result):
    """One grade of an `RwaImpact`."""
    initial_pd: float
    """The PD as the model stands."""
    adjusted_pd: float
    """The PD after the adjustment."""
    initial: float
    """The RWA as the model stands."""
    adjusted: float
    """The RWA after the adjustment."""

class MergedScale(Result):
    """A scale after `merge_grades`."""
    grades: list[Grade]
    """The merged grades, each with the mean PD of its obligors."""
    groups: list[dict[str, int]]
    """The positions of the original grades in each."""
    pds: list[float]
    """For each original grade, the PD of its merged grade: the input to `rwa_impact`."""
    score_errors: list[float] | None
    """For each original grade, the standard deviation of the log-odds of the PD among the obligors of its merged grade: the input to `Pricing` in Djurovic 2025, §7.6. It is `None` if a merged grade includes a PD of 0 or 1."""

class Migration(Result):
    """Where the obligors of each grade stood one period later (ECB 2019, §2.5.5)."""
    counts: list[list[int]]
    defaulted: list[int]
    left: list[int]
    def __new__(
        cls,
        counts: Iterable[Iterable[int]],
        *,
        defaulted: Iterable[int] | None = None,
        left: Iterable[int] | None = None,
    ) -> Migration:
        """A K × K matrix of moves between grades, with the numbers of each grade that defaulted and that left."""
    @staticmethod
    def from_histories(
        ids: ArrayLike,
        periods: Iterable[int],
        grades: Iterable[int],
        defaulted: ArrayLike,
        scale: int,
    ) -> Migration:
        """The one-period moves in a panel, pooled over its periods. Periods are whole numbers, such as years,
        and grades are positions from 0 and below `scale`.
        """
    def obligors(self) -> list[int]:
        """All who started in each grade."""
    def shares(self, start: int) -> NDArray[np.float64]:
        """The shares of grade `start` that ended in each grade, then in default, then left."""
    def upper_bandwidth(self) -> float:
        """The matrix weighted bandwidth of the downgrades (ECB 2019, §2.5.5.1)."""
    def lower_bandwidth(self) -> float:
        """The matrix weighted bandwidth of the upgrades."""
    def z_test(self, start: int, end: int) -> TestResult:
        """Tests that a move is no likelier than that to the grade one step nearer (ECB 2019, §2.5.5.2)."""

class ModelShift(Held):
    @staticmethod
    def logistic(factors: Table, defaulted: ArrayLike) -> ModelShift:
        """The logistic model of default on categorical factors, to see how it shifts (Djurovic 2025, §7.1)."""
    @staticmethod
    def least_squares(factors: Table, realised: ArrayLike) -> ModelShift:
        """The least-squares model of a realised LGD or CCF."""
    def coefficients(self) -> Coefficients:
        """The coefficients on the data as given."""
    def shift(
        self,
        *,
        scale: Iterable[tuple[str, str, float]] = (),
        transfer: Iterable[tuple[str, str, str, float]] = (),
        scale_defaults: Iterable[tuple[str, str, float]] = (),
        method: Literal["first_order", "refit", "quasi_binomial"] = "refit",
    ) -> Shift:
        """The model's change when the data change, in this order. `scale` multiplies the rows of (factor, level,
        multiplier). `transfer` is (factor, from, to, growth of to). `scale_defaults` multiplies the default
        rates of (factor, level, multiplier).
        """
    def most_sensitive(
        self,
        coefficient: str,
        size: float,
        *,
        drift: Literal["population", "population_and_outcomes"] = "population",
        method: Literal["first_order", "refit", "quasi_binomial"] = "refit",
    ) -> Shift:
        """The model's change under the data shift of a given `size` that raises `coefficient` most."""

class PortfolioReturn(Result):
    """What a portfolio earns after adverse selection."""
    value: float
    """The mean return on the customers who stay."""
    retained: float
    """The share of customers who stay."""

class Pricing(Held):
    def __new__(cls, rate: float, lgd: float, elasticity: float) -> Pricing:
        """A bank that needs the return `rate` after credit losses, and whose customers leave with this
        `elasticity` when they are overcharged (Djurovic 2025, §7.4).
        """
    def spread(self, pd: float) -> float:
        """The spread that covers the expected loss."""
    def expected_return(self, pds: ArrayLike, weights: ArrayLike, score_errors: ArrayLike) -> PortfolioReturn:
        """The return on groups with true `pds`. `score_errors` are standard deviations in the log-odds."""
    def realised_return(
        self,
        obligors: Iterable[int],
        defaults: Iterable[int],
        pds: ArrayLike,
        score_errors: ArrayLike,
    ) -> PortfolioReturn:
        """As `expected_return`, with the defaults that each grade had (Djurovic 2025, §7.6)."""

class Psi(Result):
    """A population stability index, bin by bin."""
    value: float
    """The sum of the bins' contributions."""
    bins: list[PsiBin]
    """The bins, in order."""
    empty_bins: Any
    """The rule that was in force for a bin that is empty in one sample."""
    def homogeneity_test(self, current: float, reference: float) -> TestResult:
        """Pearson's χ² test that both samples come from one population, given their effective sizes."""
    def chi_squared_test(self, current: float, reference: float) -> TestResult:
        """Yurdakul and Naranjo's test of the index itself, given the samples' effective sizes."""

@type_check_only
class PsiBin(Result):
    """One bin of a `Psi`."""
    label: str
    """The category, the interval, or the position from 0."""
    current: int
    """Its count in the current sample."""
    reference: int
    """Its count in the reference sample."""
    current_share: float
    """Its share p of the current sample, after any smoothing."""
    reference_share: float
    """Its share q of the reference sample, after any smoothing."""
    contribution: float
    """(p − q)·ln(p/q), which is never negative."""
    smoothed: bool
    """Whether the bin is empty in one sample, so that its contribution rests on the smoothing."""

class Reversal(Result):
    """A grade or pool that did better than the safer one before it."""
    earlier: int
    """The position of the one that should be safer."""
    later: int
    """The position of the next one that is not empty."""
    fall: float
    """By how much the default rate or the mean falls."""
    test: TestResult | None
    """The one-sided test of the fall, by Fisher's or Welch's test; `None` where pools are too small or constant. It makes no allowance for the pair having been picked among several."""

class RwaImpact(Result):
    """Risk-weighted assets before and after a weakness is put right."""
    initial: float
    """The RWA as the model stands."""
    adjusted: float
    """The RWA after the adjustment."""
    grades: list[GradeImpact]
    """The same for each grade."""
    def relative_change(self) -> float:
        """(adjusted − initial)/initial."""

class Shift(Result):
    """The change in a model that a scenario causes."""
    names: list[str]
    """The coefficients' names."""
    changes: list[float]
    """Each coefficient's change, **new − old**."""
    refit: Coefficients | None
    """The new coefficients with their covariance, unless the method is first order."""
    old_mean: float
    """The mean prediction of the old model on the old data."""
    unrefitted_mean: float
    """That of the old model on the shifted data: what the bank would report without a refit."""
    new_mean: float
    """That of the new model on the shifted data."""
    method: str
    """How the changes were found."""

@type_check_only
class WoeLevel(Result):
    """One level of a `WoeTable`."""
    level: str
    """The level's name."""
    rows: int
    """Its rows."""
    defaults: float
    """The sum of its target, which may be fractional."""
    woe: float
    """Its weight of evidence: above 0 if it is safer than average, and 0 if it has no rows."""
    contribution: float
    """Its part of the information value."""
    smoothed: bool
    """Whether the weight rests on the smoothing of an empty side."""

class WoeTable(Result):
    """A factor's weights of evidence, ln(share of non-defaults/share of defaults), by level."""
    factor: str
    """The factor's name."""
    levels: list[WoeLevel]
    """Its levels, in order."""
    information_value: float
    """The sum of the levels' contributions."""
    empty_bins: Any
    """The rule that was in force for a level without defaults or without non-defaults."""
    def __new__(
        cls,
        labels: ArrayLike,
        target: ArrayLike,
        *,
        name: str = "factor",
        empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
    ) -> WoeTable:
        """The weights of evidence and the information value of a column of labels, against a target of 0 and 1
        or of fractions.
        """
    def encode(self, labels: ArrayLike) -> NDArray[np.float64]:
        """Each row's weight of evidence, for the same factor in any sample."""

def psi(
    current: Iterable[int],
    reference: Iterable[int],
    *,
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> Psi:
    """The population stability index of two samples' counts by bin. An empty bin is refused unless
    `empty_bins` names a rule, such as {"add": 0.5}.
    """

def psi_categorical(
    current: ArrayLike,
    reference: ArrayLike,
    *,
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> Psi:
    """The `psi` of two columns of categories."""

def psi_numeric(
    current: ArrayLike,
    reference: ArrayLike,
    *,
    bins: int = 10,
    cuts: ArrayLike | None = None,
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> Psi:
    """The `psi` of two columns of numbers, between `cuts` or else in `bins` equal shares of the reference."""

def psi_weighted(
    current: tuple[Iterable[int], ArrayLike],
    reference: tuple[Iterable[int], ArrayLike],
    *,
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> Psi:
    """The `psi` of weighted samples, each given as (rows, total weight) by bin."""

def distance(
    current: ArrayLike,
    reference: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    reference_weights: ArrayLike | None = None,
) -> Distance:
    """The Kolmogorov-Smirnov and Wasserstein distances of two samples. Missing values are passed over."""

def outlier_share(values: ArrayLike) -> float:
    """The share of values more than three interquartile ranges outside the quartiles."""

def psi_test(
    current: Iterable[int],
    reference: Iterable[int],
    threshold: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
    resampling: Literal["current", "both", "both_at_current_size"] = "both",
    method: Literal["percentile", "centred"] = "centred",
    draws: int = 10000,
    seed: int = 1,
) -> TestResult:
    """The bootstrap test of the `psi` against a threshold (Djurovic 2025, §9.17)."""

def hhi(amounts: ArrayLike) -> float:
    """The Herfindahl-Hirschman index, Σ share², of obligors or exposure by grade."""

def hhi_test(
    obligors: Iterable[int],
    threshold: float,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    method: Literal["percentile", "centred"] = "centred",
    draws: int = 10000,
    seed: int = 1,
) -> TestResult:
    """The bootstrap test of the `hhi` of obligors against a threshold (Djurovic 2025, §9.17)."""

def ecb_herfindahl(amounts: ArrayLike) -> float:
    """The ECB's Herfindahl index: 0 for equal grades, and 1 when one holds everything (2019, §2.5.5.3)."""

def ecb_herfindahl_test(current: ArrayLike, reference: ArrayLike) -> TestResult:
    """The ECB's test that concentration has not risen since the initial validation."""

def concentration_test(
    current: Iterable[int],
    reference: Iterable[int],
    *,
    resampling: Literal["current", "both", "both_at_current_size"] = "both",
    draws: int = 10000,
    seed: int = 1,
) -> TestResult:
    """Tests that concentration has not risen, by multinomial resampling (Djurovic 2025, §5.2)."""

def heterogeneity(
    obligors: Iterable[int],
    defaults: Iterable[int],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    method: Literal["two_proportions", "nested_dummy", "fisher"] = "two_proportions",
) -> list[TestResult | Undefined]:
    """Compares each grade's default rate with that of the grade before it (Djurovic 2025, §7.7). With
    "greater", a small p-value is the good outcome: it shows that the later grade is riskier.
    """

def pool_heterogeneity(
    pools: Iterable[ArrayLike],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    method: Literal["welch", "mann_whitney"] = "welch",
) -> list[TestResult | Undefined]:
    """Compares each pool's realised LGDs or CCFs with those of the pool before it."""

def homogeneity(
    obligors: Iterable[int],
    defaults: Iterable[int],
    *,
    method: Literal["auto", "chi_squared", "fisher"] = "auto",
) -> TestResult:
    """Tests that all segments of one grade have the same default rate."""

def pool_homogeneity(segments: Iterable[ArrayLike]) -> TestResult:
    """Tests that all segments of one pool have the same mean realised value."""

def reversals(obligors: Iterable[int], defaults: Iterable[int]) -> list[Reversal]:
    """Where the default rate falls from one grade to the next."""

def pool_reversals(pools: Iterable[ArrayLike]) -> list[Reversal]:
    """Where the mean realised value falls from one pool to the next."""

def merge_grades(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
    *,
    significance: float = 0.05,
) -> MergedScale:
    """Merges neighbours until every pair passes the one-sided two-proportion test (Djurovic 2025, §7.5)."""

def heterogeneity_power(
    obligors: Iterable[int],
    pds: ArrayLike,
    *,
    significance: float = 0.05,
    method: Literal["exact", "normal"] = "exact",
) -> list[float | Undefined]:
    """The chance that the test tells each grade from the one before it, if the PDs are true."""

def failing_pairs(
    obligors: Iterable[int],
    pds: ArrayLike,
    *,
    significance: float = 0.05,
) -> NDArray[np.float64]:
    """The chance that 0, 1, …, K − 1 pairs fail the test of heterogeneity, if the PDs are true."""

def reversed_pairs(obligors: Iterable[int], pds: ArrayLike) -> NDArray[np.float64]:
    """The chance of 0, 1, …, K − 1 reversals, if the PDs are true."""

def rwa_impact(
    pds: ArrayLike,
    adjusted_pds: ArrayLike,
    exposures: ArrayLike,
    asset_class: str,
    lgd: float,
    *,
    maturity: float = 2.5,
    irb: Irb | None = None,
) -> RwaImpact:
    """The risk-weighted assets of some grades at two sets of PDs."""

def underestimation_impact(
    obligors: Iterable[int],
    defaults: Iterable[int],
    pds: ArrayLike,
    exposures: ArrayLike,
    asset_class: str,
    lgd: float,
    *,
    maturity: float = 2.5,
    irb: Irb | None = None,
) -> RwaImpact:
    """The `rwa_impact` of raising each PD that is below its grade's default rate to that rate."""

def ranking_impact(
    obligors: Iterable[int],
    defaults: Iterable[int],
    exposures: ArrayLike,
    share: float,
    asset_class: str,
    lgd: float,
    *,
    maturity: float = 2.5,
    irb: Irb | None = None,
    corrections: Literal["nearest_first", "proportional"] = "nearest_first",
) -> RwaImpact:
    """The `rwa_impact` if a `share` of the misranked moved to their perfect grade (Djurovic 2025, §7.3)."""

def replicate(
    factors: Table,
    target: ArrayLike,
    rebuilds: int,
    *,
    coding: Literal["dummy", "woe"] = "dummy",
) -> list[Build]:
    """Fits a logistic model, then rebuilds it, each time on the last one's predictions (Djurovic 2025,
    §7.2).
    """
