"""`lgd` against SciPy, statsmodels and the formulas."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from conftest import close, conditional
from scipy import stats
from scipy.stats import norm
from sklearn.feature_selection import SequentialFeatureSelector
from sklearn.linear_model import LinearRegression
from sklearn.metrics import r2_score
from sklearn.model_selection import PredefinedSplit, cross_val_predict
from statsmodels.othermod.betareg import BetaModel

import credit_validation as cv
from credit_validation import lgd


@pytest.fixture
def samples(rng):
    def sample(rows, bias, noise):
        predicted = rng.uniform(0.3, 0.6, rows)
        return predicted, predicted + rng.uniform(bias - noise, bias + noise, rows)

    return sample(300, 0.02, 0.25), sample(200, 0, 0.22)


def test_the_level(samples):
    (predicted, realised), _ = samples
    errors, greater = realised - predicted, {"alternative": "greater"}
    assert lgd.t_test(predicted, realised).p_value == close(stats.ttest_1samp(errors, 0, **greater).pvalue)
    expected = stats.wilcoxon(errors, correction=True, method="approx", **greater).pvalue
    assert lgd.wilcoxon(predicted, realised, method="normal").p_value == close(expected)
    expected = stats.binomtest((errors > 0).sum(), 300, **greater).pvalue
    assert lgd.sign_test(predicted, realised).p_value == close(expected)
    expected = sm.OLS(realised, sm.add_constant(predicted)).fit().f_test("const = 0, x1 = 1").pvalue
    assert lgd.regression_test(predicted, realised).f.p_value == close(expected)
    exposures = np.arange(300)
    assert lgd.loss_shortfall(predicted, realised, exposures) == close(
        exposures @ errors / (exposures @ realised)
    )
    assert lgd.weighted_errors(predicted, realised, exposures).mean_error == close(
        np.average(errors, weights=exposures)
    )


def test_against_a_reference(samples):
    current, reference = samples
    now, then = (realised - predicted for predicted, realised in samples)
    expected = stats.f.sf(now.var(ddof=1) / then.var(ddof=1), 299, 199)
    assert lgd.f_test(*current, reference).p_value == close(expected)
    expected = stats.ansari(now, then, alternative="greater").pvalue
    assert lgd.ansari_bradley(*current, reference, centring="none").p_value == close(expected)
    expected = stats.ttest_ind(now**2, then**2, equal_var=False, alternative="greater").pvalue
    assert lgd.squared_error_test(*current, reference).p_value == close(expected)
    (period,) = lgd.workbench({2024: current}, reference=reference, draws=20).periods
    values = {each.metric: each.value for each in period.assessments}
    assert (period.label, values["rmse"]) == ("2024", close((now**2).mean() ** 0.5))
    assert lgd.metric(*current, "mae") == close(abs(now).mean())


def test_ranking_and_curves(samples):
    (predicted, realised), _ = samples
    expected = stats.spearmanr(predicted, realised, alternative="greater").pvalue
    assert lgd.spearman_test(predicted, realised).p_value == close(expected)
    ranks = stats.rankdata
    expected = np.cov(realised, ranks(predicted))[0, 1] / np.cov(realised, ranks(realised))[0, 1]
    assert lgd.concentration(predicted, realised).accuracy_ratio == close(expected)
    assert lgd.cumulative_accuracy(realised, realised).ratio == close(1)
    assert lgd.rec_curve(predicted, realised).points[-1] == close((abs(realised - predicted).max(), 1))
    assert lgd.distribution_curve(realised).points[-1] == (realised.max(), 1)


def test_the_ecbs_groups(samples):
    (predicted, realised), _ = samples
    groups = lgd.Segmentation(predicted, realised)
    rows, columns = (np.digitize(values, [0.05, *np.arange(1, 11) / 10]) for values in (predicted, realised))
    area = (stats.somersd(rows, columns).statistic + 1) / 2
    assert (groups.gauc().value, np.sum(groups.table())) == close((area, 300))
    assert groups.gauc_test(0.7).statistic == close((0.7 - area) / groups.gauc().std_error)
    low = predicted < 0.45
    first, _ = lgd.Segmentation(predicted, realised, pools=np.where(low, "a", "b")).t_tests()
    assert first.test.statistic == close(stats.ttest_rel(realised[low], predicted[low]).statistic)


def test_beta_regression(samples):
    (predicted, realised), _ = samples
    expected = BetaModel(realised, sm.add_constant(predicted)).fit(method="newton", disp=False).predict()
    assert lgd.BetaRegression.fit({"x": predicted}, realised).predict({"x": predicted}) == close(
        expected, 1e-6
    )


def test_cash_flows():
    flat = lgd.Discount.flat(0.1)
    assert lgd.Discount.curve([1, 3], [0.1, 0.3]).factor(2) == close(1 / 1.44)
    assert lgd.net_present_value([0, 2], [-100, 242], flat) == close(100)
    assert lgd.effective_interest_rate([0, 2], [-100, 121]) == close(0.1)
    flows = {"costs": [(1, 11)], "non_cash_recoveries": [(0, 40, 0.25)]}
    assert lgd.workout_lgd(200, [(2, 121)], flat, **flows) == close(1 - (100 - 10 + 30) / 200)
    assert (lgd.market_lgd(30, 100), lgd.implied_historical_lgd(0.01, 0.04)) == close((0.7, 0.25))
    assert lgd.realised_ccf(100, 20, 80) == close(0.75)
    assert lgd.long_run_average([[0.1, 0.3], [0.8]], "periods") == close(0.5)
    assert lgd.long_run_estimate([[0.1, 0.3], [0.8]], "observations", "facilities", draws=200).value == close(
        0.4
    )
    loan = lgd.Annuity(210, 0.1, 2)
    assert (loan.payment(), loan.plan()[1].interest) == close((121, 11))
    assert loan.effective_interest_rate(210 - 121 / 1.2 - 121 / 1.44) == close(0.2)


def test_downturn_models(rng):
    index = (norm.ppf(0.03) - norm.ppf(0.012)) / 0.9**0.5
    model, worst = lgd.FryeJacobs(0.03, 0.1, 0.4), conditional(0.03, 0.1, norm.ppf(0.02))
    tail = norm.cdf(norm.ppf(worst) - index) / worst
    assert (model.risk_index(), model.conditional_lgd(worst), model.lgd_quantile(0.98)) == close(
        (index, tail, tail)
    )
    factors = rng.normal(size=15)
    rates = conditional(0.03, 0.1, factors)
    assert lgd.implied_factors(rates, 0.03, 0.1) == close(factors)
    fit = lgd.FryeJacobs.fit(rates, 0.3 + 2 * rates)
    assert fit.defaults.pd * fit.expected_lgd == close((rates * (0.3 + 2 * rates)).mean())
    both = lgd.tail_lgd(rates, 0.3 + 2 * rates, 0.98)
    assert both.regression == close(0.3 + 2 * both.default_rate)
    assert lgd.compare_tail_lgds(0.03, 0.1, 0.3, 2, 0.98, draws=20).true_lgd == close(0.3 + 2 * worst)

    truth = lgd.VasicekLgd(0.6, 0.1, 0.25)
    assert truth.conditional_lgd(-2) == close(0.5)
    lgds = 0.4 - 0.05 * factors + rng.normal(0, 0.03, 15)
    line, fitted = stats.linregress(factors, lgds), lgd.VasicekLgd.fit(factors, lgds)
    assert fitted.conditional_lgd(-2) == close(line.intercept - 2 * line.slope)
    assert fitted.bias_corrected(factors).expected_sensitivity(factors) == close(fitted.q, 1e-7)
    mu = truth.parameter_distribution(0.03, 0.1, 30, draws=300).mu
    assert abs(mu.value - 0.6) < 4 * mu.mc_error


def test_weights(samples, rng):
    (predicted, realised), _ = samples
    weights, errors = rng.uniform(1, 3, 300), realised - predicted
    assert lgd.robust_mean_error(predicted, realised).test().p_value == close(
        stats.ttest_1samp(errors, 0).pvalue
    )
    squared = lgd.robust_squared_error(predicted, realised, weights=weights)
    assert squared.value == close(np.average(errors**2, weights=weights))
    assert lgd.robust_spearman(predicted, realised).value == close(
        stats.spearmanr(predicted, realised).statistic
    )


def test_the_implied_market_lgd_prices_the_bond():
    for loss, pd_, years in [(0.45, 0.02, 5), (0.8, 0.001, 0.25), (0.3, 1, 2)]:
        defaults = 1 - (1 - pd_) ** years
        price = np.exp(-0.03 * years) * (1 - defaults + defaults * (1 - loss))
        assert lgd.implied_market_lgd(-np.log(price) / years - 0.03, pd_, years) == close(loss)
    with pytest.raises(cv.DataError, match="pd is 0"):
        lgd.implied_market_lgd(0.01, 0, 1)


def test_the_high_loss_lgd_pools_the_defaults_of_the_worst_periods():
    periods = [[0.2, 0.4], [0.5, 0.6, 1.0], [0.1], [0.3]]
    found = lgd.high_loss_lgd(periods, [0.001, 0.03, 0.002, 0.01], 2)
    assert found.periods == [1, 3] and (found.lgd, found.long_run) == close((2.4 / 4, 3.1 / 7))
    mild = lgd.high_loss_lgd(periods, [0.001, 0.003, 0.02, 0.01], 1)
    assert (mild.mean, mild.lgd) == close((0.1, 3.1 / 7))
    with pytest.raises(cv.DataError, match="worst is 5"):
        lgd.high_loss_lgd(periods, [0, 0, 0, 0], 5)


def test_the_floored_r_squared(rng):
    realised = rng.random(50)
    good, bad = realised + rng.normal(0, 0.1, 50), 1 - realised
    assert lgd.metric(good, realised, "floored_r_squared") == close(r2_score(realised, good))
    assert r2_score(realised, bad) < 0 == lgd.metric(bad, realised, "floored_r_squared")


def test_forward_selection_is_that_of_scikit_learn(rng):
    x = pd.DataFrame(rng.normal(size=(200, 7)), columns=list("abcdefg"))
    y = 0.4 + x @ [0, 0.05, 0, -0.2, 0.1, 0, 0] + rng.normal(0, 0.15, 200)
    folds, model = PredefinedSplit(np.arange(200) % 10), LinearRegression()
    theirs = SequentialFeatureSelector(model, tol=1e-14, scoring="neg_mean_squared_error", cv=folds).fit(x, y)
    found = lgd.forward_selection(x.assign(constant=1.0), y)
    assert found.variables[:3] == ["d", "e", "b"]
    assert sorted(found.variables) == list(theirs.get_feature_names_out())
    for count, error in enumerate(found.errors[1:], 1):
        held_out = cross_val_predict(model, x[found.variables[:count]], y, cv=folds)
        assert error == close(np.mean((y - held_out) ** 2))
    assert found.coefficients.values == close(
        list(sm.OLS(y, sm.add_constant(x[found.variables])).fit().params)
    )


def test_forward_selection_stops_when_the_rows_run_out(rng):
    x = pd.DataFrame(rng.normal(size=(4, 5)), columns=list("abcde"))
    assert lgd.forward_selection(x, x["c"] + 0.01 * x["a"], folds=4).variables[0] == "c"
    with pytest.raises(cv.DataError, match="folds is 10"):
        lgd.forward_selection(x, x["c"])
