# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Counts, Estimate, TestResult

__all__ = [
    "Brier", "ChainTest", "DefaultCurve", "Discounting", "Durations", "Ecl", "Generator", "GeneratorFit",
    "Histories", "Level", "LevelBacktest", "LifeTable", "LifetimePd", "LoanPanel", "Loans", "LossBacktest",
    "Migration", "Reconciliation", "Scale", "SetAside", "StageMoves", "StagePanel", "StageRates",
    "TermStructure", "TransitionMatrix", "Warnings", "exposures", "homogeneity_test", "reconcile",
]

@type_check_only
class AgeCounts(Result):
    """What happened in one period of age."""
    age: int
    """The age at the end of the period."""
    at_risk: int
    """The loans observed and open at its start."""
    defaults: int
    """Those of them that defaulted in it."""
    prepaid: int
    """Those that were prepaid in it."""
    censored: int
    """Those that were open at its end, and are not observed further."""

class Brier(Result):
    """The Brier score at a horizon, beside that of a model without information."""
    value: float
    """The score; lower is better."""
    std_error: float
    """Its standard error, which allows for the estimation of the weights. It needs some tens of defaults."""
    reference: float
    """The score F(1 − F) of giving every loan the observed cumulative default F."""
    skill: float | None
    """1 − `value`/`reference`; none if no loan or every loan defaulted."""

class ChainTest(Result):
    """A test of a property of the chain, overall and within each grade."""
    overall: TestResult
    """The test of the sum of the grades' statistics."""
    grades: list[TestResult | None]
    """Each grade's test; none where its table cannot show a dependence."""

@type_check_only
class CurvePoint(Result):
    """The curve at the end of one period."""
    counts: AgeCounts
    """The period's age and counts."""
    cumulative_default: float
    """The chance F of default by this age."""
    std_error: float
    """Its standard error."""
    cumulative_prepaid: float
    """The chance of prepayment by this age; 0 if prepayment is censored."""
    survival: float
    """The chance S of being open at this age."""
    largest_step: float
    """The most that one default up to this age adds to F."""

class DefaultCurve(Result):
    """Cumulative default by age, from `LifeTable.curve`."""
    prepayment: str
    """What prepayment means."""
    start: int
    """The curve is that of a loan open at this age. It is 0 unless every loan enters late."""
    points: list[CurvePoint]
    """The periods after `start`, for as long as loans are at risk."""
    gap: int | None
    """The age at which no loan is at risk, if later ones are. The data do not determine the curve from there on."""
    def estimate(self, age: int, *, confidence: float = 0.95) -> Estimate:
        """Cumulative default at `age`, with an interval that holds when defaults are few or none."""
    def predicted(self, conditional: ArrayLike) -> NDArray[np.float64]:
        """The curve that the conditional PDs of ages 1, 2 and so on imply, to set beside this one."""

@type_check_only
class Difference(Result):
    """A recomputed amount against a booked one."""
    recomputed: float
    """The recomputed amount."""
    booked: float
    """The booked amount."""
    difference: float
    """The first less the second, so it is positive where too little is booked."""
    relative: float | None
    """That over the booked amount; none if nothing is booked."""

class Discounting(Held):
    def __new__(
        cls,
        rate: float,
        periods_per_year: int,
        *,
        timing: Literal["end", "middle"] = "end",
    ) -> Discounting:
        """A yearly effective interest rate, the length of the periods, and when in a period a loss occurs."""

class Durations(Held):
    def moves(self) -> list[list[int]]:
        """The moves, with a row and a column for each state."""
    def years(self) -> NDArray[np.float64]:
        """The years spent in each state."""
    def generator(self) -> Generator:
        """The maximum-likelihood generator, in moves a year (Lando and Skødeberg 2002)."""
    def intensity(self, start: int, end: int, *, confidence: float = 0.95) -> Estimate:
        """One yearly intensity, with Garwood's interval."""

class Ecl(Result):
    """A loan's expected credit loss under each stage's rule."""
    twelve_month: float
    """The loss from defaults in the next twelve months."""
    lifetime: float
    """The loss from defaults in all periods."""
    in_default: float
    """The loss if it is in default now: the first period's LGD times its exposure."""
    def __new__(cls, marginal: ArrayLike, lgd: ArrayLike, ead: ArrayLike, discounting: Discounting) -> Ecl:
        """A loan's expected credit loss, the discounted sum of marginal PD × LGD × EAD. `lgd` and `ead` list a
        value for each period, or one for all.
        """
    @staticmethod
    def weighted(losses: Iterable[Ecl], weights: ArrayLike) -> Ecl:
        """The sum of the scenarios' losses, weighted by their probabilities."""
    def for_stage(self, stage: int) -> float:
        """The allowance of a loan in Stage 1, 2 or 3."""

class Generator(Result):
    """The yearly intensities Q of the moves between the states of a `Scale`. Each row sums to 0."""
    scale: Scale
    rows: list[list[float]]
    unobserved: list[int]
    def __new__(cls, rows: Iterable[Iterable[float]], scale: Scale) -> Generator:
        """Checks a square table of yearly intensities."""
    def matrix(self, years: float) -> TransitionMatrix:
        """The migration matrix of a period of `years`."""

class GeneratorFit(Result):
    """A generator whose exponential is close to a matrix."""
    generator: Generator
    """The generator."""
    logarithm: list[list[float]]
    """The principal logarithm divided by the period's years, before any adjustment."""
    negative_cells: int
    """Its negative cells off the diagonal. With none, the generator is exact."""
    regularisation: str
    """How those were removed."""
    distance: float
    """Σ|P − exp(tQ)| over all cells."""

class Histories(Held):
    def __new__(
        cls,
        ids: ArrayLike,
        times: ArrayLike,
        states: Iterable[int],
        scale: Scale,
        *,
        kind: Literal["changes", "snapshots"] = "changes",
        after_default: Literal["ignored", "new_history"] = "ignored",
        observed_until: float | None = None,
    ) -> Histories:
        """Each obligor's path through the states, from records in any order. `times` are in years. The
        observation ends at the latest of them, unless `observed_until` says otherwise.
        """
    def window(self) -> tuple[float, float]:
        """The time of the first record, and the end of the observation."""
    def set_aside(self) -> SetAside:
        """The numbers of records that play no part."""
    def cohorts(self, dates: ArrayLike) -> list[Migration]:
        """The moves between each of `dates` and the next."""
    def aalen_johansen(self, start: float, end: float) -> TransitionMatrix:
        """The matrix from `start` to `end`, without assuming constant intensities (Aalen and Johansen 1978)."""
    def durations(self, start: float, end: float) -> Durations:
        """The moves after `start` and up to `end`, and the time at risk of them."""
    def markov_test(
        self,
        dates: ArrayLike,
        *,
        grouping: Literal["directions", "states"] = "directions",
        null: Literal["exact_moments", "asymptotic"] = "exact_moments",
    ) -> ChainTest:
        """Tests for rating momentum, at evenly spaced `dates` (Anderson and Goodman 1957)."""

class Level(Result):
    """Observed and expected defaults."""
    at_risk: int
    """The loan-periods at risk."""
    defaults: int
    """The defaults in them."""
    expected: float
    """The defaults that the PDs predict, Σh."""
    variance: float
    """Their variance, Σh(1 − h)."""
    def ratio(self) -> float:
        """Observed over expected defaults."""

class LevelBacktest(Held):
    def __new__(cls, ages: Iterable[int], conditional: ArrayLike, defaulted: ArrayLike) -> LevelBacktest:
        """Predicted against observed defaults, from one row for each loan and period at risk."""
    @staticmethod
    def from_curves(groups: Iterable[tuple[LifeTable, TermStructure]]) -> LevelBacktest:
        """From groups of loans, each as (its life table, its predicted term structure)."""
    def unpredicted(self) -> int:
        """The loan-periods at risk that lie beyond the end of their curve, and are left out."""
    def by_age(self) -> list[Level]:
        """Observed and expected defaults at ages 1, 2 and so on."""
    def overall(self) -> Level:
        """Observed and expected defaults over all ages."""
    def test(
        self,
        *,
        age: int | None = None,
        alternative: Literal["greater", "less", "two_sided"] = "greater",
        method: Literal["poisson_binomial", "normal"] = "poisson_binomial",
    ) -> TestResult:
        """Tests the defaults of one `age`, or else of all together. "greater" looks for PDs that are too low."""

class LifeTable(Result):
    """The counts of each period of age."""
    ages: list[AgeCounts]
    """The periods in order, from age 1 to the last at which a loan is at risk."""
    def curve(self, *, prepayment: Literal["competing", "censored"] = "competing") -> DefaultCurve:
        """Cumulative default by age (Aalen and Johansen 1978). With prepayment="censored" it is one minus
        Kaplan-Meier.
        """
    def after(self, age: int) -> LifeTable:
        """The periods after `age`, whose curve is that of a loan still open then."""

class LifetimePd(Result):
    """The PDs of one grade over several periods."""
    grade: int
    """The grade at the start."""
    pds: TermStructure
    """Its PDs."""
    unresolved: list[float]
    """For each period, the chance of starting it in a grade without data. The cumulative PD may be too low by up to this much."""

class LoanPanel(Held):
    def __new__(
        cls,
        ids: ArrayLike,
        ages: Iterable[int],
        exits: Iterable[Literal["open", "default", "prepaid"]],
    ) -> LoanPanel:
        """One row for each loan and period, in any order. A row's exit is what happened in the period that ends
        at its age.
        """
    def life_table(self) -> LifeTable:
        """The loans at risk at each age, and their exits."""
    def set_aside(self) -> int:
        """The number of rows that follow their loan's default or prepayment, and so play no part."""
    def backtest(self, conditional: ArrayLike) -> LevelBacktest:
        """The backtest of each row's conditional PD."""

class Loans(Held):
    def __new__(
        cls,
        ages: Iterable[int],
        exits: Iterable[Literal["open", "default", "prepaid"]],
        *,
        entries: Iterable[int] | None = None,
    ) -> Loans:
        """One row a loan: its age in whole periods when it was last observed, and its exit. `entries` are the
        periods that each had behind it when it was first observed.
        """
    def life_table(self) -> LifeTable:
        """The loans at risk at each age, and their exits."""
    def life_tables(self, groups: ArrayLike) -> dict[str, LifeTable]:
        """A life table for each label of `groups`, such as the grades or vintages."""
    def auc(
        self,
        scores: ArrayLike,
        horizon: int,
        *,
        direction: Literal["higher_is_riskier", "higher_is_safer"] = "higher_is_riskier",
        confidence: float = 0.95,
    ) -> Estimate:
        """The AUC for default by the age `horizon`, weighted for censoring (Uno and others 2007)."""
    def brier(self, pds: ArrayLike, horizon: int) -> Brier:
        """The Brier score of cumulative PDs to the age `horizon`, weighted likewise (Graf and others 1999)."""

class LossBacktest(Result):
    """The expected and the realised loss of a fixed cohort of independent loans, over the same horizon."""
    loans: int
    """The loans."""
    losses: int
    """Those with a loss."""
    expected: float
    """The total expected loss."""
    realised: float
    """The total realised loss."""
    variance: float
    """The estimated variance of that total, Σ(L − ECL)²."""
    large_loss: float
    """The size of the one more loss that the upper end allows for."""
    def __new__(
        cls,
        expected: ArrayLike,
        realised: ArrayLike,
        *,
        exposures: ArrayLike | None = None,
    ) -> LossBacktest:
        """Each loan's allowance against the loss that followed. Give `exposures` if you can: without them the
        interval's upper end is too low where losses are few and uneven.
        """
    def ratio(self, *, confidence: float = 0.95, method: Literal["gamma", "normal"] = "gamma") -> Estimate:
        """The realised loss over the expected one, with its interval."""
    def test(
        self,
        *,
        alternative: Literal["greater", "less", "two_sided"] = "greater",
        method: Literal["gamma", "normal"] = "gamma",
    ) -> TestResult:
        """Tests that the mean loss is the expected one. "greater" looks for an allowance that was too low."""

class Migration(Result):
    """The obligors of a cohort, by their states at the start and at the end of a period."""
    scale: Scale
    rows: list[list[int]]
    def __new__(cls, rows: Iterable[Iterable[int]], scale: Scale) -> Migration:
        """The obligors of a cohort, with a row for each grade at the start and a column for each state at the
        end.
        """
    @staticmethod
    def from_pairs(start: Iterable[int], end: Iterable[int], scale: Scale) -> Migration:
        """From each obligor's state at the start and at the end."""
    @staticmethod
    def from_shares(obligors: Iterable[int], rows: Iterable[Iterable[float]], scale: Scale) -> Migration:
        """From each row's obligors and the rounded shares of them that made each move."""
    @staticmethod
    def pooled(periods: Iterable[Migration]) -> Migration:
        """The sum of several periods' counts."""
    def matrix(self) -> TransitionMatrix:
        """The cohort matrix."""
    def estimate(self, start: int, end: int, *, confidence: float = 0.95) -> Estimate:
        """The share of one move, with the Clopper-Pearson interval."""

class Reconciliation(Result):
    """How a portfolio's recomputed allowances differ from the booked ones."""
    total: Difference
    """The totals."""
    gross: float
    """The sum of the loans' absolute differences, in which errors of opposite signs do not cancel."""
    largest: list[tuple[int, Difference]]
    """The rows that differ most, the largest absolute difference first. Rows that agree are not listed."""

class Scale(Result):
    """A rating scale of K grades. The codes 0 to K − 1 are the grades, the best first, K is default, and K + 1 is a withdrawn rating. Default is absorbing."""
    grades: int
    withdrawals: str
    def __new__(cls, grades: int, *, withdrawals: Literal["censored", "state"] = "censored") -> Scale:
        """A rating scale of K `grades`. The states 0 to K − 1 are the grades, the best first, K is default, and
        K + 1 is a withdrawn rating.
        """

class SetAside(Result):
    """The numbers of records that play no part in the histories."""
    superseded: int
    """Those followed by another row of the same obligor and time."""
    after_default: int
    """Those that follow a default."""
    after_end: int
    """Those after the end of the observation."""

class StageMoves(Result):
    """The loans of each stage, by where they stood at the next reporting date."""
    counts: tuple[tuple[int, int, int, int], tuple[int, int, int, int], tuple[int, int, int, int]]
    """A row for each stage, with the loans then in Stage 1, 2 and 3, and those that had left."""
    @staticmethod
    def pooled(periods: Iterable[StageMoves]) -> StageMoves:
        """The sum of several periods' moves."""
    def estimate(self, start: int, end: int, *, confidence: float = 0.95) -> Estimate:
        """The share of one move, with the Clopper-Pearson interval."""

class StagePanel(Held):
    def __new__(
        cls,
        ids: ArrayLike,
        months: Iterable[int],
        stages: Iterable[int],
        *,
        in_default: ArrayLike | None = None,
    ) -> StagePanel:
        """One row for each loan and reporting date. `months` count from any origin, and `stages` are 1, 2 or 3.
        `in_default` is the state at the row's own date, and no later outcome.
        """
    def moves(self) -> list[StageMoves]:
        """The moves from each reporting date to the next."""
    def default_rates(self, *, horizon: int = 12) -> dict[int, StageRates]:
        """For each reporting month whose window has ended, the defaults of the next `horizon` months by stage."""
    def pooled_rates(self, *, horizon: int = 12) -> tuple[list[int], StageRates]:
        """The months whose windows do not overlap, and the sum of their `default_rates`."""
    def warnings(self) -> Warnings:
        """The warning that Stage 2 gave of each default."""

class StageRates(Result):
    """The loans in each performing stage at the start of a window, and their defaults within it."""
    stage_1: Counts
    """Those in Stage 1."""
    stage_2: Counts
    """Those in Stage 2."""
    def __new__(cls, stage_1: tuple[int, int], stage_2: tuple[int, int]) -> StageRates:
        """From the (loans, defaults) of Stage 1 and of Stage 2."""
    def ratio(self, *, confidence: float = 0.95) -> Estimate:
        """Stage 2's default rate over Stage 1's, with the interval of Katz and others (1978)."""
    def test(self, *, alternative: Literal["greater", "less", "two_sided"] = "greater") -> TestResult:
        """Tests that the stages have the same default rate. "greater" means that Stage 2's is higher."""

class TermStructure(Result):
    """The PDs of periods 1, 2 and so on, as conditional, marginal and cumulative probabilities."""
    conditional: list[float]
    """The chance of default in each period for a loan that reaches it. It is 0 where no loan does."""
    marginal: list[float]
    """The chance of default in each period, seen from the start."""
    cumulative: list[float]
    """The chance of default by the end of each period."""
    @staticmethod
    def from_conditional(conditional: ArrayLike) -> TermStructure:
        """From each period's PD for a loan that reaches it."""
    @staticmethod
    def from_marginal(marginal: ArrayLike) -> TermStructure:
        """From each period's PD as seen from the start."""
    @staticmethod
    def from_cumulative(cumulative: ArrayLike) -> TermStructure:
        """From cumulative PDs that ignore prepayment."""
    @staticmethod
    def from_incidence(defaulted: ArrayLike, prepaid: ArrayLike) -> TermStructure:
        """From the cumulative chances of default and of prepayment, which compete."""
    def subdivided(self, parts: int) -> TermStructure:
        """The same in `parts` times as many periods, with a constant hazard within each old one."""

class TransitionMatrix(Result):
    """The chances of moving between the states of a `Scale` over one period. It is square, each row sums to 1, and default is absorbing."""
    scale: Scale
    rows: list[list[float]]
    unobserved: list[int]
    rescaled: list[tuple[int, float]]
    def __new__(cls, rows: Iterable[Iterable[float]], scale: Scale) -> TransitionMatrix:
        """Checks a published matrix, and scales each row to sum to 1. The rows after the grades may be left out."""
    def power(self, periods: int) -> TransitionMatrix:
        """The matrix of so many periods, if moves are Markov and homogeneous in time."""
    def term_structures(self, periods: int) -> list[LifetimePd]:
        """The PDs of each observed grade over 1 to `periods` periods."""
    def generator(
        self,
        *,
        years: float = 1.0,
        regularisation: Literal["diagonal", "weighted"] = "weighted",
    ) -> GeneratorFit:
        """The generator of a matrix whose period lasts `years` (Israel, Rosenthal and Wei 2001)."""

class Warnings(Result):
    """The warning that Stage 2 gave of each default."""
    months: list[int]
    """For each default, ascending, the months since its unbroken stay in Stage 2 began; 0 if it came from Stage 1."""
    cut_short: int
    """The defaults whose loan was in Stage 2 from its first row on, so that the warning may have been longer."""
    already_in_default: int
    """The loans in default at their first row, which are left out."""
    def straight_from_stage_1(self, *, confidence: float = 0.95) -> Estimate:
        """The share of the defaults that came straight from Stage 1, with the Clopper-Pearson interval."""
    def mean_months(self) -> float:
        """The mean months of warning, over the defaults that came from Stage 2."""
    def median_months(self) -> float:
        """Their median."""

def homogeneity_test(
    periods: Iterable[Migration],
    *,
    grouping: Literal["directions", "states"] = "directions",
    null: Literal["exact_moments", "asymptotic"] = "exact_moments",
) -> ChainTest:
    """Tests that the chances of each move are the same in every period (Anderson and Goodman 1957)."""

def exposures(
    balance: float,
    periods: int,
    discounting: Discounting,
    *,
    repayment: Literal["bullet", "linear", "annuity"] = "bullet",
) -> NDArray[np.float64]:
    """The balance at the start of each of the remaining `periods`."""

def reconcile(recomputed: ArrayLike, booked: ArrayLike, *, listed: int = 10) -> Reconciliation:
    """Compares each loan's recomputed allowance with the booked one, and lists the largest differences."""
