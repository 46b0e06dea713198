# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
from .core import Coefficients, Interval, Simulated, TestResult

__all__ = [
    "ArFit", "ArPerformance", "AverageFit", "BlockwiseFit", "ComponentFit", "ConstrainedFit", "DickeyFuller",
    "Dynamic", "DynamicFit", "Equation", "ErrorCorrectionFit", "Fit", "Forecast", "ForecastAccuracy",
    "Importance", "Imprecision", "IndexFit", "ModelAverage", "OutOfTime", "Outcome", "Regression",
    "SignCheck", "Study", "Threshold", "ThresholdFit", "UnitRootTest", "autocorrelations", "autoregression",
    "autoregression_study", "blockwise", "component_regression", "constrained", "engle_granger",
    "error_correction", "forecast_accuracy", "importance", "jarque_bera", "ljung_box", "variance_inflation",
]

class ArFit(Result):
    """A fitted autoregression xₜ = c + Σ φₖ·xₜ₋ₖ + εₜ."""
    estimator: str
    """The estimator."""
    intercept: float
    """The constant c."""
    coefficients: Coefficients
    """The φₖ, called `lag1`, `lag2` and so on."""
    innovation_variance: float
    """The variance of ε: over the residual degrees of freedom for least squares, over n for Yule-Walker."""
    residuals: list[float]
    """ε for each period after the first `order`."""

class ArPerformance(Result):
    """How an estimator of a first-order coefficient performs."""
    estimator: str
    """The estimator."""
    bias: Simulated
    """Its mean minus the true coefficient."""
    power: Simulated
    """How often it finds autocorrelation: by the two-sided t-test for least squares, and by the Ljung-Box test at lag 1 for Yule-Walker."""

class AverageFit(Result):
    """A fitted `ModelAverage`."""
    equation: Equation
    """The mean coefficient of the intercept and of each candidate, named as by `lagged`."""
    inclusion: list[float]
    """For each of these, the total weight of the models that hold it."""
    models_tried: int
    """The models fitted."""
    models_kept: int
    """Those with the expected signs."""
    weights: str
    """How they were weighted."""
    rows: str
    """The periods to which they were fitted."""
    first_row: int
    """The first period, from 0, that has every lag."""
    fitted: list[float]
    """The average prediction from that period on."""
    history: History
    def forecast(self, scenario: Table) -> NDArray[np.float64]:
        """The average prediction for the periods of `scenario`, which directly follow those of the fit."""

class BlockwiseFit(Result):
    """A model fitted block by block."""
    method: str
    """How the blocks were joined."""
    stages: list[Fit]
    """The regression of each block, and last an ensemble's own. The prediction of the first block is called `block1`, and so on. Standard errors take such predictions as data."""
    equation: Equation
    """The whole model, in the design's columns."""

class ComponentFit(Result):
    """A regression on principal components."""
    loadings: list[list[float]]
    """For each component used, the loading of each predictor. The first that is not 0 is positive."""
    variance_shares: list[float]
    """The share of the standardised predictors' variance in each component used."""
    fit: Fit
    """The regression on the components, which are called `pc1`, `pc2` and so on."""
    equation: Equation
    """The same model in the predictors' own units: for predictions and the check of signs."""

class ConstrainedFit(Result):
    """A fitted `Constrained` regression."""
    equation: Equation
    """The coefficients."""
    binding: list[str]
    """The columns whose coefficient lies on a bound."""
    residuals: list[float]
    """Target minus fitted value, unweighted."""
    residual_sum_of_squares: float
    """The weighted sum of squared residuals."""
    unconstrained_sum_of_squares: float
    """That of the fit without bounds, which shows what they cost."""

class DickeyFuller(Held):
    def __new__(
        cls,
        trend: Literal["none", "constant", "linear"],
        *,
        lags: _Mapping[Literal["fixed", "up_to", "automatic"], Any] = {"fixed": 1},
        table: Literal["mac_kinnon", "fuller"] = "mac_kinnon",
    ) -> DickeyFuller:
        """The augmented Dickey-Fuller test (Djurovic 2025, §9.14). `lags` is {"fixed": 1}, {"up_to": [4, "aic"]}
        or {"automatic": "aic"}.
        """
    def test(self, series: ArrayLike) -> UnitRootTest:
        """Tests a series for a unit root."""
    def power(
        self,
        periods: int,
        phi: float,
        *,
        significance: float = 0.05,
        draws: int = 10000,
        seed: int = 1,
    ) -> Simulated:
        """How often the test rejects on a normal AR(1) series with the coefficient `phi`."""
    def size(
        self,
        periods: int,
        *,
        significance: float = 0.05,
        draws: int = 10000,
        seed: int = 1,
    ) -> Simulated:
        """How often the test rejects on a normal random walk."""

class Dynamic(Held):
    def __new__(
        cls,
        indicators: Table,
        target: ArrayLike,
        terms: Iterable[tuple[str, int]],
        *,
        autoregressive: int = 0,
        link: Literal["identity", "logit", "probit"] = "identity",
        intercept: bool = True,
        covariance: Literal["classical", "hc0", "hc1", "hc2", "hc3"] | _Mapping[Literal["newey_west"], Any] = "classical",
    ) -> Dynamic:
        """A model of the target on `terms`, each (indicator, lag), and on so many lags of its own
        (Djurovic 2025, §9.16).
        """
    def fit(self) -> DynamicFit:
        """Fits the model."""
    def regression(self) -> Regression:
        """The regression on the lagged columns and the transformed target, for its diagnostics."""
    def out_of_time(self, held_out: int) -> OutOfTime:
        """Fits the model without the last `held_out` periods, and forecasts them."""

class DynamicFit(Result):
    """A fitted `Dynamic` model."""
    fit: Fit
    """The regression, on the link's scale."""
    link: str
    """The link."""
    first_row: int
    """The period of the regression's first row, from 0."""
    history: History
    recent: list[float]
    """The last values of the transformed target, one for each autoregressive term."""
    def forecast(self, scenario: Table) -> NDArray[np.float64]:
        """The target in the periods of `scenario`, which directly follow those of the fit."""
    def forecast_intervals(self, scenario: Table, *, confidence: float = 0.95) -> list[Forecast]:
        """`forecast` with prediction intervals. They allow for future errors and for those of the coefficients,
        and take the scenario as certain.
        """

class Equation(Result):
    """Coefficients without standard errors, for designs in which the usual ones would be wrong."""
    names: list[str]
    """The columns' names, the intercept included."""
    values: list[float]
    """Their coefficients."""
    def predict(self, predictors: Table) -> NDArray[np.float64]:
        """The prediction for each row. Columns are found by name."""
    def check_signs(
        self,
        expected: _Mapping[Any, Literal["positive", "negative", "either"]],
    ) -> list[SignCheck]:
        """Compares coefficients with their expected signs (Djurovic 2025, §9.13)."""

class ErrorCorrectionFit(Result):
    """A fitted error-correction model."""
    long_run: Equation
    """The relation in levels. Series with unit roots invalidate its usual standard errors."""
    short_run: Fit
    """The regression in changes, with the design's names and the column `GAP`."""
    adjustment: float
    """γ, the coefficient of the gap. From −1 to 0, −γ is the share of it that closes each period."""
    last_row: list[float]
    last_target: float
    def forecast(self, scenario: Table) -> NDArray[np.float64]:
        """The target's level in the periods of `scenario`, which directly follow those of the fit."""

class Fit(Result):
    """A fitted regression."""
    coefficients: Coefficients
    """The coefficients, with their tests and intervals."""
    covariance: Any
    """How their covariance was estimated."""
    fitted: list[float]
    """The fitted values."""
    residuals: list[float]
    """Target minus fitted value, unweighted."""
    residual_sum_of_squares: float
    """The weighted sum of squared residuals."""
    residual_std_error: float
    """√(RSS/df)."""
    residual_df: int
    """Rows minus columns."""
    model_df: int
    """The columns other than the intercept."""
    r_squared: float
    """R², about the mean with an intercept and about 0 without."""
    adjusted_r_squared: float
    """R² adjusted for degrees of freedom."""
    ln_likelihood: float | None
    """The normal log-likelihood, or `None` if the fit is perfect."""
    def predict(self, predictors: Table) -> NDArray[np.float64]:
        """The prediction for each row. Columns are found by name."""
    def forecast_intervals(self, predictors: Table, *, confidence: float = 0.95) -> list[Forecast]:
        """The prediction for each row, with the interval in which its outcome should fall."""
    def criterion(self, criterion: Literal["aic", "bic"]) -> float:
        """An information criterion. As in statsmodels, the variance does not count as a parameter."""
    def f_test(self) -> TestResult:
        """Tests that all coefficients but the intercept are 0."""
    def equation(self) -> Equation:
        """The coefficients alone."""

class Forecast(Result):
    """A forecast, and the interval in which the outcome should fall if the indicators turn out as given."""
    value: float
    """The forecast, on the target's scale."""
    interval: Interval
    """The prediction interval, on the same scale."""

class ForecastAccuracy(Result):
    """The errors of a forecast, as realised minus forecast."""
    mean_error: float
    """The mean error: positive if the forecast is too low."""
    mae: float
    """The mean absolute error."""
    rmse: float
    """The root mean squared error."""
    naive_rmse: float
    """That of the naive forecast, which repeats the last known value."""

@type_check_only
class History(Result):
    """The last periods of the columns that a model reads, to which a scenario is joined."""
    terms: list[Term]
    tails: list[list[float]]
    """For each term, its column's last `lag` values."""

class Importance(Result):
    """How much one predictor matters, in three senses."""
    name: str
    """The predictor."""
    theoretical: float
    """β: the target's response to one unit of the predictor."""
    level: float
    """β × mean(x): its part of the target's mean. These and the intercept sum to that mean."""
    dispersion: float
    """β × sd(x)/sd(y): the standardised coefficient."""

class Imprecision(Result):
    """How far one coefficient's estimate strays from sample to sample, at the study's level α."""
    name: str
    """The predictor."""
    inflation: float
    """Its variance inflation factor."""
    std_dev: float
    """The estimate's standard deviation."""
    lower: float
    """Its quantile at α/2."""
    upper: float
    """Its quantile at 1 − α/2."""
    wrong_sign: float
    """The chance that its sign is not the true coefficient's; ½ if that is 0."""

class IndexFit(Result):
    """A model on a supervised macroeconomic index."""
    index: AverageFit
    """The index: its weights on the indicators, and its values as `fitted`."""
    fit: Fit
    """The regression on the column `INDEX` and the other predictors. The index was fitted to the same target, so its t-ratio and R² overstate the evidence."""
    def forecast(self, scenario: Table) -> NDArray[np.float64]:
        """The target in the periods of `scenario`, which directly follow those of the fit."""

class ModelAverage(Held):
    def __new__(
        cls,
        predictors: Table,
        target: ArrayLike,
        indicators: _Mapping[Any, tuple[Literal["positive", "negative", "either"], int]],
        *,
        exclusive: Iterable[Iterable[str]] = (),
        max_terms: int = 3,
        weights: Literal["equal", "aic", "bic"] = "equal",
        rows: Literal["common", "own"] = "common",
    ) -> ModelAverage:
        """The average of all regressions on a few indicators whose coefficients have the expected signs.
        `indicators` maps a column to (sign, longest lag). A model has at most one of each `exclusive` list.
        """
    def fit(self) -> AverageFit:
        """Fits every model, and averages those with the expected signs."""
    def supervised_index(self, *, others: Iterable[str] = ()) -> IndexFit:
        """Takes the average prediction as an index of the economy, and regresses the target on it and `others`."""

class OutOfTime(Result):
    """An out-of-time test of a `Dynamic` model."""
    model: DynamicFit
    """The model, fitted without the held-out periods."""
    forecast: list[float]
    """Its forecast of them, from their realised indicators."""
    accuracy: ForecastAccuracy
    """The forecast's errors, on the target's scale."""
    test: TestResult
    """Chow's predictive test, on the link's scale."""

class Outcome(Result):
    """How a procedure performs."""
    procedure: Any
    """The procedure."""
    coefficients: list[Sampling]
    """Each column's results, in the design's order."""
    f_test_size: Simulated
    """How often the F test of all predictors rejects their true values."""

class Regression(Held):
    def __new__(
        cls,
        predictors: Table,
        target: ArrayLike,
        *,
        intercept: bool = True,
        weights: ArrayLike | None = None,
        covariance: Literal["classical", "hc0", "hc1", "hc2", "hc3"] | _Mapping[Literal["newey_west"], Any] = "classical",
    ) -> Regression:
        """A linear regression, for its fit and its diagnostics. `weights` are in inverse proportion to each
        row's variance. Newey-West errors are written {"newey_west": {"lags": 4}}.
        """
    def fit(self) -> Fit:
        """Fits the model by least squares."""
    def breusch_pagan(self, *, form: Literal["koenker", "original"] = "koenker") -> TestResult:
        """Tests whether the errors' variance moves with the predictors."""
    def breusch_godfrey(self, lags: int) -> TestResult:
        """Tests whether the errors are correlated at any lag up to `lags`."""
    def durbin_watson(
        self,
        *,
        alternative: Literal["greater", "less", "two_sided"] = "greater",
    ) -> TestResult:
        """Tests for correlation between consecutive errors. "greater" is positive correlation."""

@type_check_only
class Sampling(Result):
    """The sampling distribution of one coefficient, at the study's level α."""
    name: str
    """The column."""
    lower: Simulated
    """The estimate's quantile at α/2."""
    median: Simulated
    """Its median."""
    upper: Simulated
    """Its quantile at 1 − α/2."""
    power: Simulated
    """How often the two-sided t-test rejects 0."""
    size: Simulated
    """How often it rejects the true value: α, if the test is valid."""

class SignCheck(Result):
    """One coefficient against its expected sign."""
    name: str
    """The column."""
    expected: str
    """The expected sign."""
    value: float
    """The coefficient."""
    agrees: bool
    """Whether it has that sign. Zero is neither positive nor negative."""

class Study(Held):
    def __new__(
        cls,
        predictors: Table,
        coefficients: ArrayLike,
        *,
        error_scale: float = 1.0,
        significance: float = 0.05,
        procedure: Literal["weighted_by_residuals", "weighted_by_errors"] | _Mapping[Literal["ordinary"], Any] = {"ordinary": "classical"},
        intercept: bool = True,
    ) -> Study:
        """Studies of least squares whose errors break an assumption (Djurovic 2025, §3). The true `coefficients`
        start with the intercept's.
        """
    def non_normality(
        self,
        errors: Literal["normal"] | _Mapping[Literal["student_t", "gamma"], Any],
        *,
        draws: int = 10000,
        seed: int = 1,
    ) -> Outcome:
        """Independent errors from the given distribution, such as {"student_t": 3} (§3.1)."""
    def heteroscedasticity(self, std_devs: ArrayLike, *, draws: int = 10000, seed: int = 1) -> Outcome:
        """Independent normal errors with a standard deviation for each row (§3.2)."""
    def multicollinearity(self) -> list[Imprecision]:
        """The precision of ordinary least squares with predictors as correlated as these (§3.3)."""
    def autocorrelation(self, phi: float, *, draws: int = 10000, seed: int = 1) -> Outcome:
        """Normal AR(1) errors with the coefficient `phi` (§3.4)."""

@type_check_only
class Term(Result):
    """A column at a lag."""
    column: str
    lag: int

class Threshold(Held):
    def __new__(
        cls,
        predictors: Table,
        target: ArrayLike,
        state: ArrayLike,
        *,
        switching: Iterable[str] | None = None,
        trim: float = 0.15,
        at: float | None = None,
        intercept: bool = True,
    ) -> Threshold:
        """A regression whose coefficients, or those named in `switching`, change when `state` passes a
        threshold. That is estimated unless `at` gives it, leaving the share `trim` of the rows in each
        regime.
        """
    def fit(self) -> ThresholdFit:
        """Fits the model."""
    def test(self, *, draws: int = 10000, seed: int = 1) -> TestResult:
        """Tests one regime against two."""

class ThresholdFit(Result):
    """A fitted `Threshold` regression."""
    threshold: float
    """The highest state of the low regime."""
    low_rows: int
    """The rows in the low regime."""
    fit: Fit
    """The regression. Its standard errors take the threshold as known."""
    switching: list[str]
    """The columns that switch."""
    def predict(self, predictors: Table, state: ArrayLike) -> NDArray[np.float64]:
        """The prediction for each row, in the regime of its `state`."""

class UnitRootTest(Result):
    """The outcome of a unit-root test."""
    test: TestResult
    """The t-ratio of γ and its p-value. A small p-value speaks for stationarity."""
    coefficient: float
    """γ, the coefficient of the lagged level."""
    lags: int
    """The lagged differences used."""
    rows: int
    """The rows of the regression."""

def jarque_bera(residuals: ArrayLike) -> TestResult:
    """Tests normality by skewness and kurtosis."""

def variance_inflation(predictors: Table, *, intercept: bool = True) -> dict[str, float]:
    """Each predictor's variance inflation factor."""

def importance(predictors: Table, target: ArrayLike) -> list[Importance]:
    """The importance of each predictor in ordinary least squares (Djurovic 2025, §9.15)."""

def autocorrelations(series: ArrayLike, lags: int) -> NDArray[np.float64]:
    """The autocorrelations at lags 1 to `lags`."""

def ljung_box(series: ArrayLike, lags: int, *, fitted: int = 0) -> TestResult:
    """Tests for autocorrelation up to `lags`, in the residuals of a model with `fitted` lags of its own."""

def autoregression(
    series: ArrayLike,
    order: int,
    *,
    estimator: Literal["least_squares", "yule_walker"] = "least_squares",
) -> ArFit:
    """Fits an autoregression to a stationary series (Djurovic 2025, §9.7)."""

def autoregression_study(
    periods: int,
    phi: float,
    *,
    estimator: Literal["least_squares", "yule_walker"] = "least_squares",
    significance: float = 0.05,
    draws: int = 10000,
    seed: int = 1,
) -> ArPerformance:
    """An estimator's bias and power on a normal AR(1) series with the coefficient `phi`."""

def engle_granger(
    predictors: Table,
    target: ArrayLike,
    *,
    lags: _Mapping[Literal["fixed", "up_to", "automatic"], Any] = {"fixed": 1},
) -> UnitRootTest:
    """Tests whether the residuals of a regression in levels have a unit root."""

def forecast_accuracy(forecast: ArrayLike, realised: ArrayLike, last_known: float) -> ForecastAccuracy:
    """Measures any forecast against what happened, and against repeating `last_known`."""

def constrained(
    predictors: Table,
    target: ArrayLike,
    *,
    signs: _Mapping[Any, Literal["positive", "negative", "either"]] | None = None,
    bounds: _Mapping[Any, tuple[float, float]] | None = None,
    intercept: bool = True,
    weights: ArrayLike | None = None,
) -> ConstrainedFit:
    """Least squares with coefficients held to `signs`, or to `bounds` of (lower, upper)."""

def error_correction(
    predictors: Table,
    target: ArrayLike,
    *,
    covariance: Literal["classical", "hc0", "hc1", "hc2", "hc3"] | _Mapping[Literal["newey_west"], Any] = "classical",
) -> ErrorCorrectionFit:
    """Engle and Granger's two steps: a regression in levels, then one in differences."""

def component_regression(predictors: Table, target: ArrayLike, components: int) -> ComponentFit:
    """Regresses the target on the first principal components of the predictors (Djurovic 2025, §9.13)."""

def blockwise(
    predictors: Table,
    target: ArrayLike,
    blocks: Iterable[Iterable[str]],
    method: Literal["staged", "embedded", "ensemble"],
) -> BlockwiseFit:
    """Fits blocks of predictors, each a list of names, in turn."""
