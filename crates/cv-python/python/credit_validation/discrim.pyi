# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Counts, Curve, Estimate, Evidence, TestResult

__all__ = [
    "Concordance", "Confusion", "Difference", "Entropy", "GradeRisk", "Roc", "WeightedRoc", "auc",
    "auc_interval_width_bound", "auc_trend", "delong_independent", "delong_paired", "delong_robust",
    "entropy", "grade_profile", "information_value", "robust_auc", "shadow_rating_difference",
    "smoothed_error_rate",
]

class Concordance(Held):
    def __new__(cls, x: ArrayLike, y: ArrayLike) -> Concordance:
        """Counts the concordant and discordant pairs of two columns, for Kendall's τ and Somers' D."""
    @staticmethod
    def from_table(table: Iterable[Iterable[int]]) -> Concordance:
        """From counts with a row for each value of x and a column for each of y, both ascending."""
    def value(
        self,
        measure: Literal["kendall_tau_a", "kendall_tau_b", "somers_over_pairs_untied_in_x", "somers_over_pairs_untied_in_y"],
    ) -> float:
        """A measure of association as a plain number."""
    def estimate(
        self,
        measure: Literal["kendall_tau_a", "kendall_tau_b", "somers_over_pairs_untied_in_x", "somers_over_pairs_untied_in_y"],
        *,
        confidence: float = 0.95,
    ) -> Estimate:
        """A measure of association with its standard error and interval."""

class Confusion(Result):
    """The confusion matrix of a cut-off."""
    flagged: Counts
    """Those predicted to default: its defaults are the hits, the rest false alarms."""
    passed: Counts
    """The others: its defaults are the misses."""
    def __new__(
        cls,
        scores: ArrayLike,
        defaulted: ArrayLike,
        cutoff: float,
        *,
        direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    ) -> Confusion:
        """Flags the obligors whose score equals `cutoff` or is riskier."""
    @staticmethod
    def from_counts(flagged: tuple[int, int], passed: tuple[int, int]) -> Confusion:
        """From the (obligors, defaults) on either side of a cut-off."""
    def hit_rate(self) -> float:
        """The share of defaulters that are flagged: sensitivity, or recall."""
    def false_alarm_rate(self) -> float:
        """The share of non-defaulters that are flagged."""
    def precision(self) -> float:
        """The share of the flagged that default."""
    def negative_predictive_value(self) -> float:
        """The share of the passed that do not default."""
    def accuracy(self) -> float:
        """The share of right decisions."""
    def f1(self) -> float:
        """The harmonic mean of precision and hit rate."""

class Difference(Result):
    """A measure of the first model minus that of the second, and the test that they are equal."""
    estimate: Estimate
    """The difference, with a two-sided interval."""
    test: TestResult
    """The test; `Greater` means that the first model's measure is the greater."""

class Entropy(Result):
    """The entropy of the default event with and without the grade, in natural logarithms."""
    unconditional: float
    """H(p) = −p·ln p − (1 − p)·ln(1 − p) at the sample's default rate."""
    conditional: float
    """The mean of H over the grades, weighted by their obligors."""
    kullback_leibler: float
    """The Kullback-Leibler distance: unconditional minus conditional."""
    cier: float
    """The conditional information entropy ratio: that distance over the unconditional entropy."""

class GradeRisk(Result):
    """What a grade says about default."""
    conditional_pd: float | None
    """The grade's default rate; none if it is empty."""
    likelihood_ratio: float | None
    """The grade's share of non-defaulters over its share of defaulters; none without defaults."""
    breaks_order: bool
    """Whether it defaults less often than the nearest safer grade that has obligors. The ROC curve is not concave there."""

class Roc(Held):
    def __new__(
        cls,
        scores: ArrayLike,
        defaulted: ArrayLike,
        *,
        direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    ) -> Roc:
        """Ranks obligors by a PD or a score. Every statistic of the ranking then needs no further sort."""
    @staticmethod
    def from_grades(
        obligors: Iterable[int],
        defaults: Iterable[int],
        *,
        direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    ) -> Roc:
        """Ranks by grade. `direction` says whether later grades are riskier or safer."""
    @staticmethod
    def from_periods(
        obligors: Iterable[Iterable[int]],
        defaults: Iterable[Iterable[int]],
        *,
        direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    ) -> Roc:
        """Pools periods as the ECB does (2019, Annex 1). Both tables have a row for each period."""
    def counts(self) -> Counts:
        """The size of the sample."""
    def auc(self) -> float:
        """The AUC as a plain number."""
    def accuracy_ratio(self) -> float:
        """The accuracy ratio or Gini coefficient, 2·AUC − 1."""
    def auc_estimate(
        self,
        *,
        confidence: float = 0.95,
        variance: Literal["delong", "unbiased", "hanley_mc_neil"] = "delong",
    ) -> Estimate:
        """The AUC with its standard error and a normal interval."""
    def accuracy_ratio_estimate(
        self,
        *,
        confidence: float = 0.95,
        variance: Literal["delong", "unbiased", "hanley_mc_neil"] = "delong",
    ) -> Estimate:
        """The accuracy ratio with its standard error and a normal interval."""
    def ecb_test(self, initial: float) -> TestResult:
        """The ECB's test that the AUC has not fallen below its initial value (2019, §2.5.4)."""
    def mann_whitney(
        self,
        *,
        alternative: Literal["greater", "less", "two_sided"] = "greater",
        method: Literal["auto", "exact", "normal", "normal_uncorrected"] = "auto",
    ) -> TestResult:
        """The Mann-Whitney test of AUC = ½. "greater" means that defaulters rank as riskier."""
    def ks(self) -> float:
        """The Kolmogorov-Smirnov statistic, max |hit rate − false alarm rate|."""
    def ks_test(self, *, alternative: Literal["greater", "less", "two_sided"] = "greater") -> TestResult:
        """The two-sample Kolmogorov-Smirnov test. "greater" means that defaulters rank as riskier."""
    def pietra_index(self) -> float:
        """The Pietra index, √2/4 times the Kolmogorov-Smirnov statistic (Basel Committee 2005, section III)."""
    def bayesian_error_rate(self, default_rate: float) -> float:
        """The smallest share of wrong decisions that a cut-off can reach at the population's default rate."""
    def roc_curve(self) -> Curve:
        """The hit rate against the false alarm rate."""
    def cap_curve(self) -> Curve:
        """The cumulative accuracy profile: the hit rate against the share of all obligors."""
    def bootstrap_estimate(
        self,
        *,
        measure: Literal["auc", "accuracy_ratio", "ks"] = "auc",
        confidence: float = 0.95,
        draws: int = 10000,
        seed: int = 1,
    ) -> Estimate:
        """A measure with its percentile bootstrap interval."""
    def bootstrap_test(
        self,
        null: float,
        *,
        measure: Literal["auc", "accuracy_ratio", "ks"] = "auc",
        alternative: Literal["greater", "less", "two_sided"] = "two_sided",
        draws: int = 10000,
        seed: int = 1,
    ) -> TestResult:
        """The bootstrap test that a measure equals `null` (Djurovic 2025, §9.17)."""

class WeightedRoc(Held):
    def __new__(
        cls,
        scores: ArrayLike,
        defaulted: ArrayLike,
        *,
        direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
        weights: ArrayLike | None = None,
        weight_kind: Literal["sampling", "frequency"] = "sampling",
        ids: ArrayLike | None = None,
    ) -> WeightedRoc:
        """The ranking of rows that have weights, or obligors that repeat."""
    def auc(self) -> float:
        """The AUC as a plain number."""
    def auc_estimate(self, *, confidence: float = 0.95) -> Estimate:
        """The AUC with its standard error by obligor, and its interval."""
    def auc_test(
        self,
        *,
        null: float = 0.5,
        alternative: Literal["greater", "less", "two_sided"] = "greater",
    ) -> TestResult:
        """Tests the AUC against a stated value; ½ is chance."""
    def compare(
        self,
        other: WeightedRoc,
        *,
        alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    ) -> TestResult:
        """Tests that the AUC equals that of an independent sample."""
    def ks(self) -> float:
        """The weighted Kolmogorov-Smirnov statistic."""
    def roc_curve(self) -> Curve:
        """The hit rate against the false alarm rate."""
    def cap_curve(self) -> Curve:
        """The hit rate against the share of everyone."""

def auc(
    scores: ArrayLike,
    defaulted: ArrayLike,
    *,
    direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    confidence: float = 0.95,
    variance: Literal["delong", "unbiased", "hanley_mc_neil"] = "delong",
) -> Estimate:
    """The AUC with its standard error and interval: the chance that a defaulter ranks as riskier than a
    non-defaulter, a tie counting half. The direction is never inferred from the outcomes.
    """

def robust_auc(
    scores: ArrayLike,
    defaulted: ArrayLike,
    *,
    direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    weights: ArrayLike | None = None,
    weight_kind: Literal["sampling", "frequency"] = "sampling",
    ids: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Estimate:
    """The AUC with an interval that allows for weights, repeated obligors and few defaults. `ids` says which
    rows belong to one obligor.
    """

def auc_trend(
    samples: Iterable[WeightedRoc],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
) -> TestResult:
    """Tests that the AUCs of successive, independent samples have no trend."""

def delong_robust(
    first: ArrayLike,
    second: ArrayLike,
    defaulted: ArrayLike,
    *,
    first_direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    second_direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    weights: ArrayLike | None = None,
    weight_kind: Literal["sampling", "frequency"] = "sampling",
    ids: ArrayLike | None = None,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    confidence: float = 0.95,
) -> Difference:
    """As `delong_paired`, allowing for weights and repeated obligors."""

def smoothed_error_rate(
    scores: ArrayLike,
    defaulted: ArrayLike,
    default_rate: float,
    density: Literal["normal", "kernel"],
    *,
    direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
) -> float:
    """The Bayesian error rate at the population's `default_rate`, from a normal or kernel estimate of each
    class's scores (Basel Committee 2005, section III). It depends on their scale: give PDs as log-odds.
    """

def auc_interval_width_bound(
    obligors: int,
    defaults: int,
    auc: float,
    *,
    confidence: float = 0.95,
) -> float:
    """Bamber's bound on the width of the AUC's normal interval, whatever the scores' distribution."""

def delong_paired(
    first: ArrayLike,
    second: ArrayLike,
    defaulted: ArrayLike,
    *,
    first_direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    second_direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    confidence: float = 0.95,
) -> Difference:
    """DeLong's comparison of two models that score the same obligors: the first's AUC minus the second's."""

def delong_independent(
    first: Roc,
    second: Roc,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    confidence: float = 0.95,
) -> Difference:
    """DeLong's comparison of two samples that share no obligor: the first's AUC minus the second's."""

def entropy(obligors: Iterable[int], defaults: Iterable[int]) -> Entropy:
    """The entropy measures of a rating table (Basel Committee 2005, section III)."""

def information_value(
    obligors: Iterable[int],
    defaults: Iterable[int],
    *,
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> Evidence:
    """The information value, as the result's `divergence`, with each grade's weight of evidence."""

def grade_profile(
    obligors: Iterable[int],
    defaults: Iterable[int],
    *,
    direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
) -> list[GradeRisk]:
    """Each grade's conditional PD and likelihood ratio, and whether it breaks the order (Van Essche 2025)."""

def shadow_rating_difference(
    first: ArrayLike,
    second: ArrayLike,
    reference: ArrayLike,
    measure: Literal["kendall_tau_a", "kendall_tau_b", "somers_over_pairs_untied_in_x", "somers_over_pairs_untied_in_y"],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "two_sided",
    confidence: float = 0.95,
) -> Difference:
    """The association of `first` with `reference` minus that of `second`, on the same obligors."""
