"""`fli` against statsmodels and SciPy."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from conftest import close
from scipy import optimize, special, stats
from statsmodels.stats.outliers_influence import variance_inflation_factor

from credit_validation import fli


@pytest.fixture
def data(rng):
    predictors = pd.DataFrame(rng.normal(size=(60, 2)).cumsum(axis=0), columns=["gdp", "jobless"])
    return predictors, 1 - 0.5 * predictors["gdp"] + 0.3 * predictors["jobless"] + rng.normal(0, 0.3, 60)


def ols(target, predictors):
    return sm.OLS(np.asarray(target), sm.add_constant(np.asarray(predictors))).fit()


def test_regression_and_its_diagnostics(data):
    predictors, target = data
    model, expected = fli.Regression(predictors, target), ols(target, predictors)
    fit, design = model.fit(), expected.model.exog
    assert fit.predict(predictors[["jobless", "gdp"]]) == close(expected.fittedvalues)
    assert fit.equation().predict(predictors) == close(expected.fittedvalues)
    assert (fit.criterion("bic"), fit.f_test().statistic) == close((expected.bic, expected.fvalue))
    signs = fit.equation().check_signs({"gdp": "negative", "jobless": "negative"})
    assert [sign.agrees for sign in signs] == [True, False]
    assert model.breusch_pagan().p_value == close(sm.stats.het_breuschpagan(expected.resid, design)[1])
    assert model.breusch_godfrey(2).p_value == close(sm.stats.acorr_breusch_godfrey(expected, 2)[1])
    assert model.durbin_watson().statistic == close(sm.stats.durbin_watson(expected.resid))
    assert fli.jarque_bera(fit.residuals).p_value == close(stats.jarque_bera(expected.resid).pvalue)
    assert fli.variance_inflation(predictors)["gdp"] == close(variance_inflation_factor(design, 1))
    assert fli.importance(predictors, target)[0].level == close(expected.params[1] * predictors["gdp"].mean())
    weights = np.arange(1, 61)
    robust = fli.Regression(predictors, target, intercept=False, weights=weights, covariance="hc1").fit()
    assert robust.coefficients.std_errors() == close(
        sm.WLS(target, predictors, weights).fit("pinv", "HC1").bse.values
    )


def test_a_model_keeps_the_data_that_it_was_given(data):
    predictors, target = data[0], data[1].to_numpy().copy()
    model, expected = fli.Regression(predictors, target), ols(target, predictors).rsquared
    target[:] = 0
    assert model.fit().r_squared == close(expected)


def test_series(data):
    predictors, target = data
    series = target.to_numpy()
    assert fli.autocorrelations(series, 3) == close(sm.tsa.acf(series, nlags=3)[1:])
    expected = sm.stats.acorr_ljungbox(series, [5], model_df=1)["lb_pvalue"].item()
    assert fli.ljung_box(series, 5, fitted=1).p_value == close(expected)
    assert fli.autoregression(series, 1).intercept == close(ols(series[1:], series[:-1]).params[0])
    test = fli.DickeyFuller("constant", lags={"fixed": 2}).test(series).test
    assert (test.statistic, test.p_value) == close(tuple(sm.tsa.adfuller(series, 2, autolag=None))[:2])
    expected = sm.tsa.coint(target, predictors, maxlag=1, autolag=None)[0]
    assert fli.engle_granger(predictors, target).test.statistic == close(expected)
    size = fli.DickeyFuller("constant").size(200, draws=300)
    assert abs(size.value - 0.05) < 4 * (0.05 * 0.95 / 300) ** 0.5
    assert fli.DickeyFuller("constant").power(200, 0, draws=50).value == 1
    # Kendall's first-order bias is −(1 + 3φ)/n.
    bias = fli.autoregression_study(100, 0.5, draws=1000).bias
    assert abs(bias.value + 0.025) < 4 * bias.mc_error


def test_dynamic_models(data):
    predictors, scores = data[0], data[1].to_numpy() / 5
    rates, gdp = special.expit(scores), predictors["gdp"].to_numpy()
    model = fli.Dynamic(predictors, rates, [("gdp", 1)], autoregressive=1, link="logit")
    expected = ols(scores[1:], np.column_stack([gdp[:-1], scores[:-1]]))
    assert model.regression().fit().coefficients.values == close(expected.params)
    assert model.fit().forecast({"gdp": [9]}) == close(
        special.expit(expected.predict([1, gdp[-1], scores[-1]]))
    )
    held_out = fli.Dynamic(predictors, scores, [("gdp", 0)]).out_of_time(10)
    forecast = ols(scores[:50], gdp[:50]).predict(sm.add_constant(gdp[50:]))
    assert held_out.forecast == close(forecast)
    assert fli.forecast_accuracy(forecast, scores[50:], 0).mae == close(abs(forecast - scores[50:]).mean())
    gaps = ols(scores, gdp).resid
    short = ols(np.diff(scores), np.column_stack([np.diff(gdp), gaps[:-1]]))
    step = fli.error_correction({"gdp": gdp}, scores).forecast({"gdp": [9]})
    assert step == close(scores[-1] + short.predict([1, 9 - gdp[-1], gaps[-1]]))


def test_other_designs(data):
    predictors, target = data
    full = ols(target, predictors)
    bounded = optimize.lsq_linear(full.model.exog, target, ([-np.inf, -0.2, -np.inf], [np.inf, 1, 0]), "bvls")
    fit = fli.constrained(predictors, target, signs={"jobless": "negative"}, bounds={"gdp": (-0.2, 1)})
    assert fit.equation.values == close(bounded.x)
    assert fli.component_regression(predictors, target, 2).equation.values == close(full.params)
    staged = fli.blockwise(predictors, target, [["gdp"], ["jobless"]], "staged")
    assert staged.stages[0].coefficients.values == close(ols(target, predictors["gdp"]).params)
    # Only one model has the expected signs, so the average is that model.
    average = fli.ModelAverage(predictors, target, {"gdp": ("negative", 0)})
    expected = close(ols(target, predictors["gdp"]).predict([1, 2]))
    assert average.fit().forecast({"gdp": [2]}) == expected
    assert average.supervised_index().forecast({"gdp": [2]}) == expected
    state, broken = np.arange(60), target + 10 * (np.arange(60) >= 25)
    regimes = fli.Threshold(predictors, broken, state)
    assert regimes.fit().predict(predictors, state)[:25] == close(
        ols(broken[:25], predictors[:25]).fittedvalues
    )
    assert regimes.test(draws=19).p_value == close(1 / 20)


def test_studies(data):
    predictors, _ = data
    study, design = (
        fli.Study(predictors, [1, -0.5, 0.3], error_scale=2),
        sm.add_constant(predictors.to_numpy()),
    )
    spread = {each.name: each.std_dev for each in study.multicollinearity()}
    # The predictors are drawn too, and the mean of an inverse Wishart matrix has n − 1 − q − 1 = 56.
    assert spread["gdp"] == close(2 * (np.linalg.inv(design.T @ design)[1, 1] * 59 / 56) ** 0.5)
    # Where the assumptions hold, the F test has its nominal size.
    sound = [study.non_normality("normal", draws=400), study.heteroscedasticity([1] * 60, draws=400)]
    for outcome in [*sound, study.autocorrelation(0, draws=400)]:
        assert abs(outcome.f_test_size.value - 0.05) < 4 * (0.05 * 0.95 / 400) ** 0.5


def bands(forecasts):
    return np.array([[each.value, each.interval.lower, each.interval.upper] for each in forecasts])


@pytest.mark.parametrize("is_weighted", [False, True])
def test_prediction_intervals_are_those_of_statsmodels(rng, is_weighted):
    x, new = (pd.DataFrame(rng.normal(size=(rows, 2)), columns=["gdp", "jobs"]) for rows in (25, 4))
    y, weights = x @ [0.5, -1] + rng.normal(size=25), rng.uniform(0.5, 2, 25) if is_weighted else None
    theirs = sm.WLS(y, sm.add_constant(x), weights if is_weighted else 1.0).fit()
    expected = theirs.get_prediction(sm.add_constant(new), weights=1.0).summary_frame(alpha=0.1)
    found = (
        fli.Regression(x, y, weights=weights).fit().forecast_intervals(new[["jobs", "gdp"]], confidence=0.9)
    )
    assert bands(found) == close(expected[["mean", "obs_ci_lower", "obs_ci_upper"]].to_numpy())


@pytest.mark.parametrize("order", [0, 1, 2])
def test_dynamic_intervals_carry_the_shocks_and_the_coefficients_forward(rng, order):
    gdp, y = rng.normal(size=46), np.full(40, -3.0)
    for t in range(2, 40):
        y[t] = -1 - 0.3 * gdp[t - 2] + 0.9 * y[t - 1] - 0.25 * y[t - 2] + rng.normal(0, 0.1)
    lags = [y[2 - lag : 40 - lag] for lag in range(1, order + 1)]
    theirs = sm.OLS(y[2:], np.column_stack([np.ones(38), gdp[:38], *lags])).fit()

    def path(beta, shocks):
        values = list(y)
        for t, shock in enumerate(shocks, 40):
            values.append(beta @ [1, gdp[t - 2], *values[: -order - 1 : -1]] + shock)
        return np.array(values[40:])

    # Complex steps give the derivatives in each coefficient and in each future error.
    beta, calm = theirs.params, np.zeros(6)
    slopes = np.array([path(beta + 1e-20j * step, calm).imag for step in np.eye(len(beta))]) / 1e-20
    responses = np.array([path(beta, 1e-20j * step).imag for step in np.eye(6)]) / 1e-20
    variances = theirs.scale * (responses**2).sum(axis=0) + np.diag(slopes.T @ theirs.cov_params() @ slopes)
    widths = np.outer(stats.t.ppf(0.975, theirs.df_resid) * variances**0.5, [0, -1, 1])
    model = fli.Dynamic({"gdp": gdp[:40]}, special.expit(y), [("gdp", 2)], autoregressive=order, link="logit")
    found = model.fit().forecast_intervals({"gdp": gdp[40:]})
    assert bands(found) == close(special.expit(path(beta, calm)[:, None] + widths))
