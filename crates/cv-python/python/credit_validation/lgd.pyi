# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Coefficients, Curve, Estimate, Mean, OneFactor, Simulated, TestResult, Undefined

__all__ = [
    "Annuity", "Backtest", "BetaRegression", "Concentration", "CumulativeAccuracy", "Discount", "FryeJacobs",
    "HighLoss", "Instalment", "ParameterDistribution", "RegressionTest", "SegmentTest", "Segmentation",
    "Selection", "TailComparison", "TailLgd", "VasicekLgd", "WeightedErrors", "ansari_bradley",
    "compare_tail_lgds", "concentration", "cumulative_accuracy", "distribution_curve",
    "effective_interest_rate", "f_test", "forward_selection", "high_loss_lgd", "implied_factors",
    "implied_historical_lgd", "implied_market_lgd", "long_run_average", "long_run_estimate", "loss_shortfall",
    "market_lgd", "metric", "net_present_value", "realised_ccf", "rec_curve", "regression_test",
    "robust_mean_error", "robust_spearman", "robust_squared_error", "sign_test", "spearman_test",
    "squared_error_test", "t_test", "tail_lgd", "weighted_errors", "wilcoxon", "workbench", "workout_lgd",
]

class Annuity(Held):
    def __new__(cls, principal: float, rate: float, periods: int) -> Annuity:
        """A loan that is repaid in equal payments, at `rate` per period (Djurovic 2025, §6.1)."""
    def payment(self) -> float:
        """The payment of each period."""
    def plan(self) -> list[Instalment]:
        """Every instalment, in order."""
    def effective_interest_rate(self, cost: float) -> float:
        """The effective interest rate per period when `cost` is withheld from the amount paid out."""

@type_check_only
class Assessment(Result):
    """One metric on one sample."""
    metric: str
    """The metric."""
    value: float | Undefined
    """Its value."""
    test: TestResult | Undefined | None
    """Its test; `None` if it has none, or the test lacks a reference or a simulation. The statistic of a bootstrap test is how much worse the metric is than in the reference."""
    power: Simulated | Undefined | None
    """The chance that the test rejects if the samples are the populations; `None` if not sought."""
    undefined_null_replicates: int
    """The pooled replicates that were left out because the statistic is undefined on them."""
    undefined_power_replicates: int
    """The same among the replicates for power."""

class Backtest(Result):
    """The values, p-values and power of every metric in every period: Tables 3, 4 and 5 of Loterman et al. (2014), which is also how it displays."""
    reference: Period | None
    """The reference sample's own metrics, without tests."""
    periods: list[Period]
    """The periods, in the order given."""
    significance: float | None
    """The level at which power was found, if it was."""
    critical_values: str
    """The critical values behind the power of the classical tests."""

class BetaRegression(Result):
    """The model y ~ Beta(μφ, (1 − μ)φ) with logit μ = xβ, fitted by maximum likelihood."""
    coefficients: Coefficients
    """β, with its covariance from the expected information."""
    precision: float
    """φ."""
    precision_std_error: float
    """The standard error of φ."""
    ln_likelihood: float
    """The maximised log-likelihood."""
    boundary: str
    """How values at and beyond the ends were treated."""
    boundary_values: int
    """How many values were at or beyond 0 or 1."""
    @staticmethod
    def fit(
        predictors: Table,
        realised: ArrayLike,
        *,
        intercept: bool = True,
        boundary: Literal["reject", "squeeze"] = "reject",
    ) -> BetaRegression:
        """Fits a beta regression. `boundary` says what to do with outcomes of 0 and 1."""
    def predict(self, predictors: Table) -> NDArray[np.float64]:
        """The mean for each row."""

class Concentration(Result):
    """A model's concentration curve beside the best possible one."""
    model: Curve
    """The share of the loss against the share of facilities, from the lowest prediction up."""
    perfect: Curve
    """The same from the lowest realised value up: the Lorenz curve."""
    accuracy_ratio: float
    """The area between the diagonal and `model`, over that for `perfect`: 1 for a perfect ranking, 0 for none, and negative for an inverted one."""

class CumulativeAccuracy(Result):
    """The cumulative LGD accuracy ratio (CLAR) and its curve."""
    curve: Curve
    """Against k/n, the share of all facilities that are among both the k highest predictions and the k highest outcomes."""
    ratio: float
    """Twice the area under the curve."""

class Discount(Held):
    @staticmethod
    def flat(rate: float) -> Discount:
        """One rate for all times."""
    @staticmethod
    def curve(times: ArrayLike, rates: ArrayLike) -> Discount:
        """Zero-coupon rates, linear between the times and flat beyond them."""
    def factor(self, time: float) -> float:
        """What 1 at `time` is worth at time 0."""

class FryeJacobs(Result):
    """LGD as a function of the default rate, with no parameter beyond PD, ρ and the expected LGD (Djurovic 2025, §2.1)."""
    defaults: OneFactor
    """The model of the default rate."""
    expected_lgd: float
    """The expected loss over the PD: the default-weighted mean LGD."""
    def __new__(cls, pd: float, rho: float, expected_lgd: float) -> FryeJacobs:
        """The LGD function of Frye and Jacobs (Djurovic 2025, §2.1)."""
    @staticmethod
    def fit(default_rates: ArrayLike, lgds: ArrayLike) -> FryeJacobs:
        """Fits the function to each period's default rate and mean LGD."""
    def risk_index(self) -> float:
        """The risk index k."""
    def conditional_lgd(self, default_rate: float) -> float:
        """The LGD in a period with this default rate."""
    def lgd_quantile(self, p: float) -> float:
        """The LGD at the `p` quantile of the default rate."""

class HighLoss(Result):
    """The LGD of the worst periods, beside that of all."""
    periods: list[int]
    """The indices of the worst periods, from the worst."""
    mean: float
    """The mean LGD of their defaults."""
    long_run: float
    """The mean LGD of all defaults."""
    lgd: float
    """The downturn LGD: the higher of the two, as the framework demands."""

class Instalment(Result):
    """One line of a repayment plan. Nothing is rounded to cents."""
    period: int
    """The period, from 1."""
    opening_balance: float
    """The principal outstanding at its start."""
    principal: float
    """The part of the payment that repays principal."""
    interest: float
    """The part that is interest."""

class ParameterDistribution(Result):
    """The estimates of a `VasicekLgd` from simulated histories."""
    fits: list[VasicekLgd]
    """Each history's estimates."""
    mu: Simulated
    """The mean estimate of μ."""
    sigma: Simulated
    """The mean estimate of σ."""
    q: Simulated
    """The mean estimate of q."""

@type_check_only
class Period(Result):
    """The assessments on one sample."""
    label: str
    """The caller's name for the sample."""
    observations: int
    """Its number of facilities."""
    neutral_ansari_bradley_ratio: float | None
    """n/(n + nₜ): the mean of `Metric.AnsariBradleyRatio` when the dispersion is the reference's."""
    assessments: list[Assessment]
    """One for each of `Metric.ALL`, but for those that lack a reference."""

class RegressionTest(Result):
    """The line realised = intercept + slope × predicted, and four tests that it is the diagonal."""
    intercept: float
    """The least-squares intercept."""
    slope: float
    """The least-squares slope."""
    f: TestResult
    """F = ((S₀ − S₁)/2)/(S₁/(n − 2)), exact for normal errors."""
    wald: TestResult
    """n·(S₀ − S₁)/S₁."""
    likelihood_ratio: TestResult
    """n·ln(S₀/S₁)."""
    lagrange_multiplier: TestResult
    """n·(S₀ − S₁)/S₀."""

class SegmentTest(Result):
    """What is reported for one pool or segment."""
    label: str
    """The pool's label, or the segment's range."""
    observations: int
    """Its number of facilities."""
    mean_predicted: float
    """The mean prediction."""
    mean_realised: float
    """The mean outcome."""
    error_variance: float | None
    """The variance of the errors, which one facility does not have."""
    test: TestResult | Undefined
    """The paired `t_test`."""

class Segmentation(Held):
    def __new__(
        cls,
        predicted: ArrayLike,
        realised: ArrayLike,
        *,
        pools: ArrayLike | None = None,
    ) -> Segmentation:
        """The ECB's groups: the `pools` if there are any and at most 20, else twelve segments of the prediction."""
    def table(self) -> list[list[int]]:
        """The counts by predicted class (rows) and realised class (columns), both ascending."""
    def gauc(self, *, confidence: float = 0.95) -> Estimate:
        """The generalised AUC with its standard error (ECB 2019, Annex 2)."""
    def gauc_test(self, initial: float) -> TestResult:
        """Tests that the generalised AUC has not fallen below its initial value (ECB 2019, §2.6.3.1)."""
    def t_tests(
        self,
        *,
        parameter: Literal["lgd", "ccf", "ead", "elbe", "lgd_in_default"] = "lgd",
    ) -> list[SegmentTest]:
        """The t-test of each group that has facilities."""

class Selection(Result):
    """The variables that `forward_selection` chose."""
    variables: list[str]
    """The variables, in the order in which they entered."""
    errors: list[float]
    """The cross-validated mean squared error of the intercept alone, and then after each variable."""
    coefficients: Coefficients
    """The least-squares fit of those variables to all rows. Its errors do not allow for the selection."""

class TailComparison(Result):
    """How far each predictor of `tail_lgd` falls from the truth, over simulated histories."""
    true_lgd: float
    """The true LGD at the true quantile of the default rate."""
    frye_jacobs_rmse: Simulated
    """The root mean squared error of the Frye-Jacobs function."""
    regression_rmse: Simulated
    """That of the regression."""
    undefined_replicates: int
    """The histories left out of both because they cannot be fitted, mostly for a period without defaults."""

class TailLgd(Result):
    """Two predictions of the LGD at a quantile of the default rate."""
    default_rate: float
    """That quantile, from the fitted PD and ρ."""
    frye_jacobs: float
    """The LGD there by the Frye-Jacobs function."""
    regression: float
    """The LGD there by least squares on the default rate, which can leave [0, 1]."""

class VasicekLgd(Result):
    """The recovery rate 1 − LGD = μ + σ·√q·z + σ·√(1 − q)·ε, where z is the systemic factor and ε an independent standard normal (Djurovic 2025, §2.2). Recoveries are not confined to [0, 1]."""
    mu: float
    """μ, the mean recovery rate."""
    sigma: float
    """σ, its standard deviation."""
    q: float
    """q, the sensitivity: the share of its variance that the factor explains."""
    def __new__(cls, mu: float, sigma: float, q: float) -> VasicekLgd:
        """The Vasicek LGD model, whose mean LGD given the factor z is 1 − μ − σ·√q·z (Djurovic 2025, §2.2)."""
    @staticmethod
    def fit(factors: ArrayLike, lgds: ArrayLike) -> VasicekLgd:
        """The maximum-likelihood estimates from each period's factor and mean LGD."""
    def conditional_lgd(self, factor: float) -> float:
        """The mean LGD given the factor."""
    def parameter_distribution(
        self,
        pd: float,
        rho: float,
        periods: int,
        *,
        draws: int = 10000,
        seed: int = 1,
    ) -> ParameterDistribution:
        """The distribution of `fit` over simulated histories (Djurovic 2025, §2.3)."""
    def expected_sensitivity(self, factors: ArrayLike) -> float:
        """The exact mean of the q that `fit` gives when LGDs follow this model at `factors`."""
    def bias_corrected(self, factors: ArrayLike) -> VasicekLgd:
        """This fit with the bias of q removed (Djurovic 2025, §2.4)."""

class WeightedErrors(Result):
    """Means over facilities, weighted by exposure."""
    exposure: float
    """The sum of the exposures."""
    mean_predicted: float
    """The mean prediction."""
    mean_realised: float
    """The mean outcome."""
    mean_error: float
    """The mean of realised minus predicted."""
    mae: float
    """The mean absolute error."""
    rmse: float
    """The root mean squared error."""

def t_test(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """Tests that the mean error, realised − predicted, is 0. "greater" looks for underestimation."""

def wilcoxon(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    method: Literal["auto", "exact", "normal", "normal_uncorrected"] = "auto",
) -> TestResult:
    """Tests that the errors are symmetric about 0. "greater" looks for underestimation."""

def sign_test(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """Tests that the median error is 0. "greater" looks for underestimation."""

def regression_test(predicted: ArrayLike, realised: ArrayLike) -> RegressionTest:
    """Regresses outcomes on predictions, and tests for intercept 0 and slope 1 (Van Essche 2025)."""

def spearman_test(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    method: Literal["auto", "exact", "student_t"] = "auto",
) -> TestResult:
    """Tests that predictions and outcomes are independent. With "greater", a small p-value is good news."""

def f_test(
    predicted: ArrayLike,
    realised: ArrayLike,
    reference: tuple[ArrayLike, ArrayLike],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """Tests that the errors have the variance of the `reference`, which is (predicted, realised).
    "greater" looks for more.
    """

def ansari_bradley(
    predicted: ArrayLike,
    realised: ArrayLike,
    reference: tuple[ArrayLike, ArrayLike],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    centring: Literal["median", "none"] = "median",
    method: Literal["auto", "exact", "normal", "normal_untied_mean"] = "auto",
) -> TestResult:
    """Tests that the errors are as dispersed as those of the `reference`, which is (predicted, realised).
    "greater" looks for more.
    """

def squared_error_test(
    predicted: ArrayLike,
    realised: ArrayLike,
    reference: tuple[ArrayLike, ArrayLike],
    *,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
) -> TestResult:
    """Tests that the mean squared error is that of the `reference`, which is (predicted, realised).
    "greater" looks for more.
    """

def metric(
    predicted: ArrayLike,
    realised: ArrayLike,
    metric: Literal["mean_error", "wilcoxon_ratio", "error_variance", "ansari_bradley_ratio", "rmse", "mae", "auroc", "aorec", "r_squared", "pearson", "spearman", "kendall", "relative_squared_error", "relative_absolute_error", "floored_r_squared"],
    *,
    reference: tuple[ArrayLike, ArrayLike] | None = None,
) -> float:
    """A performance metric of Loterman et al. 2014, §2. Some need a `reference` of (predicted, realised)."""

def workbench(
    periods: _Mapping[Any, tuple[ArrayLike, ArrayLike]],
    *,
    reference: tuple[ArrayLike, ArrayLike] | None = None,
    alternative: Literal["greater", "less", "two_sided"] = "greater",
    power: float | None = 0.05,
    critical_values: Literal["classical", "pooled"] = "classical",
    draws: int | None = None,
    seed: int = 1,
) -> Backtest:
    """The backtest of Loterman et al. 2014: metrics, tests and their power for each period. `periods` maps a
    label to (predicted, realised). The bootstraps run only if `draws` is given. `power` is the level at
    which to find each test's power, or None.
    """

def robust_mean_error(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    weight_kind: Literal["sampling", "frequency"] = "sampling",
    ids: ArrayLike | None = None,
) -> Mean:
    """The mean error, allowing for weights and repeated obligors. Its `test` generalises `t_test`."""

def robust_squared_error(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    weight_kind: Literal["sampling", "frequency"] = "sampling",
    ids: ArrayLike | None = None,
) -> Mean:
    """The mean squared error, likewise. Its `minus` compares it with a reference's."""

def robust_spearman(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    weight_kind: Literal["sampling", "frequency"] = "sampling",
    ids: ArrayLike | None = None,
) -> Mean:
    """Spearman's correlation, likewise. Its standard error holds where the model ranks no better than
    chance.
    """

def weighted_errors(predicted: ArrayLike, realised: ArrayLike, exposures: ArrayLike) -> WeightedErrors:
    """The exposure-weighted means of the predictions, outcomes and errors."""

def loss_shortfall(predicted: ArrayLike, realised: ArrayLike, exposures: ArrayLike) -> float:
    """The share of the realised loss that was not predicted."""

def concentration(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    exposures: ArrayLike | None = None,
) -> Concentration:
    """The concentration curves of the model and of a perfect one, and their ratio (Van Essche 2025)."""

def cumulative_accuracy(predicted: ArrayLike, realised: ArrayLike) -> CumulativeAccuracy:
    """How far the facilities with the highest predictions are those with the highest outcomes."""

def rec_curve(
    predicted: ArrayLike,
    realised: ArrayLike,
    *,
    scale: Literal["absolute", "squared"] = "absolute",
) -> Curve:
    """The regression error characteristic: the share of errors within each tolerance."""

def distribution_curve(values: ArrayLike) -> Curve:
    """The share of values at or below each value."""

def forward_selection(candidates: Table, realised: ArrayLike, *, folds: int = 10) -> Selection:
    """Adds to a linear model the candidate that most lowers its cross-validated squared error, until none
    does (Loterman et al. 2014, §4.2). Row i is held out in fold i mod `folds`.
    """

def net_present_value(times: ArrayLike, amounts: ArrayLike, discount: Discount) -> float:
    """The sum of the amounts, each discounted from its time to time 0."""

def effective_interest_rate(times: ArrayLike, amounts: ArrayLike) -> float:
    """The rate per period at which the flows have a net present value of 0 (Djurovic 2025, §6.2)."""

def workout_lgd(
    exposure: float,
    recoveries: Iterable[tuple[float, float]],
    discount: Discount,
    *,
    costs: Iterable[tuple[float, float]] = (),
    non_cash_recoveries: Iterable[tuple[float, float, float]] = (),
    open_at: float | None = None,
    censoring: Literal["none", "at_zero", "at_zero_and_one"] = "none",
    incomplete: Literal["undefined", "no_further_recovery"] | _Mapping[Literal["expected_recovery"], Any] = "undefined",
) -> float:
    """The LGD of one workout (Basel Committee 2005, §IV). Recoveries and costs are (time, amount), and
    assets taken over are (time, book value, haircut). `open_at` marks a workout as still running then.
    """

def market_lgd(price: float, par: float) -> float:
    """Market LGD: 1 − price/par, from the price soon after default."""

def implied_historical_lgd(loss_rate: float, pd: float) -> float:
    """Implied historical LGD: a portfolio's loss rate over its PD."""

def implied_market_lgd(spread: float, pd: float, years: float) -> float:
    """Implied market LGD: the loss that the continuous `spread` of a zero-coupon bond of so many `years`
    prices in, at a yearly risk-neutral PD (Basel Committee 2005, §IV).
    """

def realised_ccf(limit: float, drawn: float, drawn_at_default: float) -> float:
    """The share of the undrawn amount that was drawn between the reference date and default."""

def long_run_average(
    periods: Iterable[ArrayLike],
    weighting: Literal["periods", "observations"],
) -> float:
    """The average of each period's realised LGDs."""

def long_run_estimate(
    periods: Iterable[ArrayLike],
    weighting: Literal["periods", "observations"],
    resampling: Literal["facilities", "periods"],
    *,
    confidence: float = 0.95,
    draws: int = 10000,
    seed: int = 1,
) -> Estimate:
    """`long_run_average` with a percentile bootstrap interval."""

def high_loss_lgd(periods: Iterable[ArrayLike], credit_losses: ArrayLike, worst: int) -> HighLoss:
    """The downturn LGD as the mean of the realised LGDs in the `worst` periods by `credit_losses`, and at
    least that of all periods (Basel Committee 2005, §IV).
    """

def tail_lgd(default_rates: ArrayLike, lgds: ArrayLike, p: float) -> TailLgd:
    """Fits Frye-Jacobs and a regression to one history, and reads both at the default rate's `p` quantile."""

def compare_tail_lgds(
    pd: float,
    rho: float,
    intercept: float,
    slope: float,
    p: float,
    *,
    obligors: int = 1000,
    periods: int = 10,
    lgd_std_dev: float = 0.2,
    draws: int = 10000,
    seed: int = 1,
) -> TailComparison:
    """Scores `tail_lgd` on simulated histories whose mean LGD is intercept + slope × the conditional PD."""

def implied_factors(default_rates: ArrayLike, pd: float, rho: float) -> NDArray[np.float64]:
    """Each period's systemic factor, from its default rate."""
