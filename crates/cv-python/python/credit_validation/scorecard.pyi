# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from ._estimators import Binning, ScorecardClassifier
from .core import Counts, Evidence, LogisticFit, TestResult

__all__ = [
    "Binning", "ScorecardClassifier", "BinningRules", "Bins", "BlockModel", "CrossValidation", "Factor",
    "HeldOut", "MarginalInformation", "MeanBins", "Model", "Occupancy", "Partition", "Scale", "Scorecard",
    "Selection", "SplineTest", "ThirdPartySupport", "UShape", "WeightedBins", "cross_validate", "fit_blocks",
    "fit_model", "marginal_information", "stepwise",
]

@type_check_only
class Attribute(Result):
    """One level of a `Characteristic`."""
    label: str
    """Its label."""
    points: float
    """Its points. More are safer."""

@type_check_only
class Bin(Result):
    """One of `Bins`."""
    label: str
    """Its label, as in `Partition.labels`."""
    counts: Counts
    """The fitted rows in it, and their defaults."""
    woe: float
    """ln(share of non-defaults/share of defaults): positive in a safe bin."""
    contribution: float
    """Its part of the information value."""
    smoothed: bool
    """Whether the rule for empty bins changed its weight."""

class BinningRules(Held):
    def __new__(
        cls,
        *,
        merging: Literal["isotonic", "significant"] = "isotonic",
        significance: float = 0.05,
        trend: Literal["monotonic", "increasing", "decreasing", "u_shaped", "inverted_u"] = "monotonic",
        turning_point: float | None = None,
        min_share: float = 0.05,
        min_rows: int = 30,
        min_default_share: float = 0.01,
        min_defaults: int = 1,
        max_bins: int = 10,
        cuts: ArrayLike | None = None,
        special_values: ArrayLike = (),
        empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
    ) -> BinningRules:
        """The rules for binning one risk factor (Djurovic 2025, §9.18 and §9.19). `significance` applies to
        merging="significant", and `turning_point` to a U shape. With `cuts`, nothing is merged. Each of the
        `special_values` gets a bin of its own, and so do missing values.
        """
    def fit(self, values: ArrayLike, defaulted: ArrayLike) -> Bins:
        """Bins numbers or categories against defaults."""
    def fit_weighted(
        self,
        values: ArrayLike,
        defaulted: ArrayLike,
        weights: ArrayLike,
        *,
        weight_kind: Literal["sampling", "frequency"] = "sampling",
    ) -> WeightedBins:
        """As `fit`, on weighted rows."""
    def hold_out(
        self,
        values: ArrayLike,
        defaulted: ArrayLike,
        *,
        folds: int = 5,
        weights: ArrayLike | None = None,
        weight_kind: Literal["sampling", "frequency"] = "sampling",
        ids: ArrayLike | None = None,
    ) -> HeldOut:
        """A factor's AUC and information value when each of so many folds is judged by bins fitted to the
        others.
        """
    def fit_continuous(self, values: ArrayLike, target: ArrayLike) -> MeanBins:
        """Bins numbers or categories against a continuous target, such as LGD."""
    def spline_test(self, values: ArrayLike, defaulted: ArrayLike) -> SplineTest:
        """Looks for a turning point with B-splines (Djurovic 2025, §9.18)."""
    def u_shape_test(self, values: ArrayLike, target: ArrayLike) -> UShape:
        """Tests for the U shape that `trend` states, by a rank trend on each side of the turning point."""

class Bins(Result):
    """Bins fitted to defaults by `Binning.fit`, with their weights of evidence."""
    version: int
    method: str
    partition: Partition
    empty_bins: Any
    information_value: float
    bins: list[Bin]
    def woe(
        self,
        values: ArrayLike,
        *,
        unseen: Literal["refuse", "neutral", "riskiest"] = "refuse",
    ) -> NDArray[np.float64]:
        """The fitted weight of evidence of each row of a sample."""
    def to_json(self) -> str:
        """The bins as JSON, from which every number reads back exactly."""
    @staticmethod
    def from_json(json: str) -> Bins:
        """Opens what `to_json` wrote."""

class BlockModel(Result):
    """The models of a block design."""
    design: str
    """The design."""
    blocks: list[Model]
    """A model for each block: in an ensemble of that block alone, else of all blocks up to it."""
    combined: Model
    """The model of all factors."""

@type_check_only
class Characteristic(Result):
    """One factor of a `Scorecard`."""
    name: str
    """The factor's name."""
    attributes: list[Attribute]
    """Its levels."""
    neutral: float
    """The points of an unseen level under `Unseen.Neutral`."""

class CrossValidation(Result):
    """The performance of a model on each fold, when fitted to the others."""
    folds: list[Performance]
    """Each fold's performance."""
    overall: Performance
    """All rows. The AUC is the folds' mean, so no pair compares the PDs of two fits."""
    pds: list[float]
    """Each row's PD from the fit that left it out."""
    seed: int | None
    """The seed of random folds."""

class Factor(Held):
    def labels(self) -> list[str]:
        """Each row's label."""

class HeldOut(Result):
    """A factor's strength on held-out rows, as the mean over the folds."""
    auc: float
    """The AUC of the held-out rows, ranked by the fitted weights of evidence."""
    information_value: float
    """Σ (p − q)·WoE, with the held-out shares p of non-defaulters and q of defaulters and the fitted weights of evidence. Noise has a mean of 0, so it may be negative."""

@type_check_only
class Knot(Result):
    """The logistic regression on the two linear B-splines of one knot."""
    value: float
    """The factor's value there."""
    coefficients: tuple[float, float]
    """The log-odds at the knot and at the factor's greatest value, each less those at its least."""
    p_values: tuple[float, float]
    """Their two-sided Wald p-values."""
    deviance: float
    """The deviance."""
    is_accepted: bool
    """Whether the coefficients have opposite signs, and both are significant."""

@type_check_only
class LeftOut(Result):
    """A candidate that a `Selection` did not keep."""
    factor: str
    """The factor's name."""
    reason: str
    """The limit that it missed when last tried, or the error that it caused."""

@type_check_only
class Level(Result):
    """One level of a `Term`."""
    label: str
    """Its label."""
    counts: Counts
    """The fitted rows at this level, and their defaults."""
    woe: float | None
    """Its weight of evidence, under `Coding.Woe`."""
    effect: float
    """What it adds to the log-odds of default."""

@type_check_only
class MarginalBin(Result):
    """One level of a `MarginalInformation`."""
    label: str
    """Its label."""
    counts: Counts
    """Its rows and their defaults."""
    expected_defaults: float
    """The sum of its rows' PDs."""
    woe: float
    """The weight of evidence of the observed counts."""
    expected_woe: float
    """That of the expected counts."""

class MarginalInformation(Result):
    """A factor's marginal information value (MIV) and its test."""
    value: float
    """The MIV. It is negative where the model overstates the factor's effect."""
    test: TestResult
    """The marginal χ² test."""
    bins: list[MarginalBin]
    """The levels that have rows."""
    empty_bins: Any
    """The rule for empty bins that was in force. It changes the MIV and not the test."""

@type_check_only
class MeanBin(Result):
    """One of `MeanBins`."""
    label: str
    """Its label, as in `Partition.labels`."""
    rows: int
    """The fitted rows in it."""
    mean: float
    """Their mean target."""
    std_dev: float | None
    """Its standard deviation, over n − 1. A single row has none."""

class MeanBins(Result):
    """Bins fitted by `Binning.fit_continuous`, with their means."""
    version: int
    method: str
    partition: Partition
    bins: list[MeanBin]
    def means(
        self,
        values: ArrayLike,
        *,
        unseen: Literal["refuse", "neutral", "riskiest"] = "refuse",
    ) -> NDArray[np.float64]:
        """The fitted mean of each row of a sample."""
    def to_json(self) -> str:
        """The bins as JSON, from which every number reads back exactly."""
    @staticmethod
    def from_json(json: str) -> MeanBins:
        """Opens what `to_json` wrote."""

class Model(Result):
    """A model whose log-odds of default are the intercept plus one effect for each factor."""
    specification: Specification
    """How the factors were coded."""
    fit: LogisticFit
    """The regression; in a block design, the last one behind this model."""
    intercept: float
    """The constant in the log-odds, with those of earlier blocks."""
    terms: list[Term]
    """The factors, with those of earlier blocks."""
    def log_odds(
        self,
        factors: Table,
        *,
        unseen: Literal["refuse", "neutral", "riskiest"] = "refuse",
    ) -> NDArray[np.float64]:
        """Each row's log-odds of default. Factors are found by name, and levels by label."""
    def pds(
        self,
        factors: Table,
        *,
        unseen: Literal["refuse", "neutral", "riskiest"] = "refuse",
    ) -> NDArray[np.float64]:
        """Each row's PD."""

class Occupancy(Result):
    """A sample counted over fitted bins."""
    labels: list[str]
    """The labels of the fitted bins, then those of the unseen values that the sample holds."""
    counts: list[Any]
    """The count for each label."""
    fitted: int
    """How many of the labels are fitted bins."""

class Partition(Result):
    """The rule that puts a factor's values in bins: ranges or groups of categories, then special values, then missing ones."""
    def count(self, values: ArrayLike) -> Occupancy:
        """The rows of a sample in each bin, and with each unseen value."""
    def factor(self, values: ArrayLike) -> Factor:
        """Each row's bin. It stands for a column wherever a function takes factors."""

@type_check_only
class Performance(Result):
    """How well PDs foretold the defaults of some rows."""
    counts: Counts
    """The rows and their defaults."""
    auc: float
    """The chance that a default has a higher PD than a non-default; ties count ½."""
    brier: float
    """The mean of (PD − outcome)²."""
    log_loss: float | None
    """The mean of −ln(the chance given to the outcome); none if such a chance was 0."""

class Scale(Result):
    """Score = offset + factor·ln(odds), where the odds are of survival (Djurovic 2025, §9.24)."""
    offset: float
    factor: float
    def __new__(cls, offset: float, factor: float) -> Scale:
        """The scale with the score `offset` at even odds, and `factor` points for each unit of log-odds."""
    @staticmethod
    def doubling(score: float, odds: float, points_to_double: float) -> Scale:
        """The scale that gives `score` at `odds` non-defaults to one default (Djurovic 2025, §9.24)."""
    def score(self, pd: float) -> float:
        """The score of a PD."""
    def pd(self, score: float) -> float:
        """The PD of a score."""

class Scorecard(Result):
    """Points for each level of each factor, which sum to the model's score (Djurovic 2025, §9.24)."""
    version: int
    scale: Scale
    rounding: str
    characteristics: list[Characteristic]
    def __new__(
        cls,
        model: Model,
        scale: Scale,
        *,
        rounding: Literal["exact", "whole"] = "exact",
    ) -> Scorecard:
        """Turns a model into points."""
    def scores(
        self,
        factors: Table,
        *,
        unseen: Literal["refuse", "neutral", "riskiest"] = "refuse",
    ) -> NDArray[np.float64]:
        """Each row's sum of points."""
    def to_sql(
        self,
        partitions: _Mapping[Any, Partition],
        *,
        unseen: Literal["refuse", "neutral", "riskiest"] = "refuse",
    ) -> str:
        """A SQL expression for the score. `partitions` maps each factor's name to the `partition` of its bins.
        With unseen="refuse", a value that the fit never saw makes the score NULL.
        """
    def to_json(self) -> str:
        """The scorecard as JSON. It knows levels by their labels, so save the bins beside it."""
    @staticmethod
    def from_json(json: str) -> Scorecard:
        """Opens what `to_json` wrote."""

class Selection(Result):
    """The outcome of `Stepwise.select`."""
    criterion: str
    """What decided each step."""
    model: Model
    """The final model, with factors in the order in which they entered. It may have none."""
    steps: list[Step]
    """The steps, in order."""
    left_out: list[LeftOut]
    """Every candidate that is not in the model."""

@type_check_only
class Specification(Result):
    """How a logistic model of binned factors is fitted."""
    coding: str
    empty_bins: Any

class SplineTest(Result):
    """The knots that `Binning.spline_test` tried."""
    knots: list[Knot]
    """From the lowest. One at which the regression has no solution is left out."""
    turning_point: float | None
    """The accepted knot with the least deviance, if there is one."""

@type_check_only
class Step(Result):
    """One step of a `Selection`."""
    factor: str
    """The factor's name."""
    action: str
    """What became of it."""
    marginal_information: float | None
    """Its marginal information value, where that is the criterion."""
    test: TestResult
    """The criterion's test. Its p-value does not allow for the search."""

@type_check_only
class Term(Result):
    """One factor of a `Model`."""
    name: str
    """The factor's name."""
    levels: list[Level]
    """The levels that had rows in the fit."""
    neutral: float
    """The effect under `Unseen.Neutral`: 0 with weights of evidence, else the fitted rows' mean."""

class ThirdPartySupport(Result):
    """How far a parent or guarantor moves an obligor's log-odds of default (Djurovic 2025, §9.12)."""
    own: LogisticFit
    """The regression of defaults on the obligor's own score."""
    third_party: LogisticFit
    """That on the third party's score."""
    support: float | None
    """β₁, from −1 (full transfer) to 0 (no support); none if no third party was stronger."""
    drag: float | None
    """β₂, from 0 (no drag) to 1 (full transfer); none if no third party was weaker."""
    outside: int
    """The fitted rows whose result does not lie between their two log-odds."""
    direction: str
    """The risky end of both scores."""
    stronger: str
    """What decided which party is stronger."""
    @staticmethod
    def fit(
        own: ArrayLike,
        third_party: ArrayLike,
        defaulted: ArrayLike,
        direction: Literal["higher_is_riskier", "higher_is_safer"],
        stronger: Literal["by_score", "by_log_odds"],
    ) -> ThirdPartySupport:
        """Fits how far a third party's score supports or drags an obligor's own (Djurovic 2025, §9.12)."""
    def pds(self, own: ArrayLike, third_party: ArrayLike) -> NDArray[np.float64]:
        """Each obligor's PD with its third party's effect."""

class UShape(Result):
    """The evidence that a target changes direction as a factor rises."""
    turning_point: float
    """The first value of the second arm."""
    arms: tuple[float, float]
    """The trend statistic z of each arm, positive where the target rises."""
    candidates: int
    """How many turning points were tried."""
    test: TestResult
    """The test. Its statistic is the z of the weaker arm, positive if it runs as the shape says."""

class WeightedBins(Result):
    """Bins with the weights of their non-defaulters and defaulters. Under sampling weights those are scaled to a mean of 1 a row, so that smoothing adds half a row."""
    partition: Partition
    """The rule that puts a value in a bin."""
    counts: list[Counts]
    """Each bin's rows and defaults, a row with a frequency weight counting that many times."""
    evidence: Evidence
    """Each bin's weight of evidence, and the information value."""

def fit_model(
    factors: Table,
    defaulted: ArrayLike,
    *,
    coding: Literal["woe", "dummy", "nested_dummy"] = "woe",
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> Model:
    """Fits a logistic model to binned or categorical factors."""

def fit_blocks(
    blocks: Iterable[Table],
    defaulted: ArrayLike,
    design: Literal["staged", "embedded", "ensemble"],
    *,
    coding: Literal["woe", "dummy", "nested_dummy"] = "woe",
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> BlockModel:
    """Fits blocks of factors in the order given (Djurovic 2025, §8)."""

def stepwise(
    candidates: Table,
    defaulted: ArrayLike,
    *,
    criterion: Literal["marginal_information", "likelihood_ratio", "wald"] = "marginal_information",
    min_information: float = 0.02,
    significance: float = 0.05,
    max_factors: int | None = None,
    coding: Literal["woe", "dummy", "nested_dummy"] = "woe",
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> Selection:
    """Selects factors step by step (Djurovic 2025, §9.23)."""

def marginal_information(
    factors: Table,
    pds: ArrayLike,
    defaulted: ArrayLike,
    *,
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
) -> list[MarginalInformation]:
    """For each factor, the information that a model's PDs miss (Djurovic 2025, §9.23)."""

def cross_validate(
    factors: Table,
    defaulted: ArrayLike,
    *,
    folds: int = 5,
    seed: int = 1,
    fold_of_row: Iterable[int] | None = None,
    coding: Literal["woe", "dummy", "nested_dummy"] = "woe",
    empty_bins: Literal["refuse"] | _Mapping[Literal["add", "add_in_proportion"], Any] = "refuse",
    unseen: Literal["refuse", "neutral", "riskiest"] = "refuse",
) -> CrossValidation:
    """Cross-validates a model of given factors, in so many stratified folds or in those that `fold_of_row`
    numbers from 0. Bins that were chosen on all rows flatter the result.
    """
