"""`vasicek` against quadrature and the formulas."""

import numpy as np
import pytest
from conftest import close, conditional, mixed, risk_weight
from scipy import optimize, special
from scipy.stats import binom, norm

import credit_validation as cv
from credit_validation import vasicek

RATES = np.array([0.012, 0.03, 0.008, 0.021, 0.055, 0.017])


def test_the_distribution():
    model, worst = vasicek.Vasicek.normal(0.02, 0.15), conditional(0.02, 0.15, norm.ppf(0.001))
    assert (model.quantile(0.999), model.cdf(worst), model.sf(worst)) == close((worst, 0.999, 0.001))
    assert model.conditional_pd(-2) == close(conditional(0.02, 0.15, -2))
    density = (0.85 / 0.15) ** 0.5 * norm.pdf(norm.ppf(0.001)) / norm.pdf(norm.ppf(worst))
    assert model.density(worst) == close(density)
    second = mixed(np.square, 0.02, 0.15)
    assert (model.mean(), model.moment(2), model.variance()) == close((0.02, second, second - 0.02**2), 1e-7)
    assert conditional(0.02, 0.15, model.implied_factors(RATES)) == close(RATES)
    assert abs(model.sample(10_000).mean() - 0.02) < 4 * (second - 0.02**2) ** 0.5 / 100
    assert np.shape(model.paths(3, 5)) == (5, 3)
    median = special.expit(special.logit(0.02) / 0.85**0.5)
    assert vasicek.Vasicek.logistic(0.02, 0.15).quantile(0.5) == close(median)
    stressed = conditional(RATES, 0.15, -1)
    assert vasicek.point_in_time(RATES, 0.15, -1) == close(stressed)
    assert vasicek.through_the_cycle(stressed, 0.15, -1) == close(RATES)


def test_the_count():
    count = vasicek.DefaultCount(100, vasicek.Vasicek.normal(0.02, 0.15))
    pmf = np.array([mixed(lambda pd, k=k: binom.pmf(k, 100, pd), 0.02, 0.15) for k in range(101)])
    assert (count.pmf(3), count.cdf(3), count.sf(3)) == close((pmf[3], pmf[:4].sum(), pmf[4:].sum()), 1e-7)
    assert (count.mean(), count.variance()) == close((2, pmf @ (np.arange(101) - 2) ** 2), 1e-7)
    assert count.quantile(0.99) == np.searchsorted(pmf.cumsum(), 0.99)


def test_fitting():
    probits = norm.ppf(RATES)
    fit, spread = vasicek.fit_rates(RATES, estimator="indirect_moments"), probits.var(ddof=1)
    assert (fit.pd, fit.rho) == close((norm.cdf(probits.mean() / (1 + spread) ** 0.5), spread / (1 + spread)))
    mixture = vasicek.fit_counts([1000] * 6, RATES * 1000)

    def likelihood(pd, rho):
        return sum(
            np.log(mixed(lambda p, k=k: binom.pmf(k, 1000, p), pd, rho)) for k in np.rint(RATES * 1000)
        )

    best = optimize.minimize(lambda x: -likelihood(*x), [0.02, 0.05], method="Nelder-Mead", tol=1e-8)
    assert (mixture.model.pd, mixture.model.rho) == close(best.x, 1e-4)
    # By its definition, the corrected ρ gives estimates whose mean is the first estimate.
    truth = vasicek.Vasicek.normal(0.02, vasicek.correct_bias(0.1, 8, theta=0.5))
    (found,) = vasicek.compare_estimators(truth, 8, ["indirect_moments"], theta=0.5, draws=2000)
    assert abs(found.mean.value - 0.1) < 4 * found.mean.mc_error
    fitted = vasicek.Vasicek.normal(0.02, 0.1)
    simulated = vasicek.correct_bias_by_simulation(fitted, 8, "indirect_moments", theta=0.5, draws=1000)
    assert abs(simulated.value - truth.rho) < 4 * simulated.mc_error


def test_rating_dynamics():
    model, bucket = vasicek.RatingDynamics(0.3, 0.16, -1), {"point_in_time": 0.1}
    assert (model.unstressed_pd(bucket, 1), model.long_run_frequency(bucket)) == close((0.1, 0.1))
    assert model.stressed_pd({"through_the_cycle": 0.1}, 1) == close(0.1)
    assert model.default_frequency(bucket, 1, -2) == close(conditional(0.1, 0.16, -2))


def test_transition_matrices():
    rows = np.array([[0.9, 0.08, 0.02], [0.1, 0.8, 0.1]])
    matrix = vasicek.TransitionMatrix(rows)
    bad = matrix.shift(0.1, -1).rows()
    assert [row[2] for row in bad] == close(conditional(rows[:, 2], 0.1, -1))
    moves = vasicek.Migration.from_rates([1000, 1000], bad)
    assert matrix.fit_factor(moves, 0.1).factor == close(-1, 1e-6)
    # These three factors have a variance of 1.
    periods = [np.rint(np.array(matrix.shift(0.1, factor).rows()) * 1e9) for factor in (-1, 0, 1)]
    periods = [vasicek.Migration.from_counts(counts) for counts in periods]
    assert matrix.fit_factors(periods, 0.1)[2].factor == close(1, 1e-6)
    assert matrix.fit_cycle(periods).rho == close(0.1, 1e-5)
    expected = np.linalg.matrix_power(np.vstack([rows, [0, 0, 1]]), 3)[0, 2]
    assert matrix.lifetime_pds([], 0.1, 3)[0].cumulative[2] == close(expected)


def test_the_optimal_test_is_the_binomial_one_without_correlation():
    null, rival = (vasicek.AssetValueModel.gaussian([pd], 0) for pd in (0.02, 0.05))
    critical = binom.isf(0.05, 200, 0.02)
    gamma = (0.05 - binom.sf(critical, 200, 0.02)) / binom.pmf(critical, 200, 0.02)
    power = binom.sf(critical, 200, 0.05) + gamma * binom.pmf(critical, 200, 0.05)
    kinds = vasicek.Portfolio
    for portfolio in (kinds.constant(200, 1), kinds.by_period([200]), kinds.graded([[200]])):
        assert vasicek.optimal_rule(null, rival, portfolio).power == close(power, 1e-7)
        assert vasicek.optimal_test(null, rival, portfolio, [critical]).rejection == close(gamma, 1e-7)


def test_the_optimal_test_of_rates_has_the_power_of_a_shifted_normal():
    null, rival = (vasicek.AssetValueModel.gaussian([pd], 0.1) for pd in (0.02, 0.05))
    power = norm.sf(norm.isf(0.05) - 2 * (norm.ppf(0.05) - norm.ppf(0.02)) / 0.1**0.5)
    assert vasicek.optimal_rule(null, rival, vasicek.Portfolio.infinite(4)).power == close(power, 1e-3)
    assert vasicek.optimal_test_of_rates(null, rival, [0.06] * 4).rejection == 1
    tailed = vasicek.AssetValueModel.normal_inverse_gaussian([0.02], 0.1, 2)
    assert vasicek.optimal_test_of_rates(tailed, rival, [0.005]).rejection == 0


def test_capital():
    irb, weight = vasicek.Irb(), risk_weight(0.01, 0.45, 4)
    assert irb.risk_weight("corporate", 0.01, 0.45, maturity=4) == close(weight)
    assert vasicek.asset_correlation("mortgage", 0.01) == 0.15
    book = vasicek.Exposures(
        ["corporate"] * 2, [0.01, 1], [0.45] * 2, [100, 10], maturities=[4, 1], elbes=[None, 0.4]
    )
    in_default = 12.5 * (0.45 - 0.4) * 10
    assert vasicek.Irb(scaling="basel2").rwa(book).by_class[0].class_ == "corporate"
    assert irb.rwa(book).rwa == close(100 * weight + in_default)
    doubled = 100 * risk_weight(0.02, 0.45, 4) + in_default
    assert irb.rwa_by_multiplier(book, [2])[0].rwa == close(doubled)
    assert irb.multiplier_for_change(book, doubled / (100 * weight + in_default) - 1) == close(2, 1e-7)


def test_tail_risk():
    book = vasicek.Loans([0.05] * 20, [10] * 20, [0.5] * 20, [0.2] * 20)
    granular = 100 * conditional(0.05, 0.2, norm.ppf(0.01))
    assert (book.expected_loss(), book.granular_quantile(confidence=0.99)) == close((5, granular))
    assert granular < book.granular_shortfall(confidence=0.99) < 100
    cdf = [mixed(lambda pd, k=k: binom.cdf(k, 20, pd), 0.05, 0.2) for k in range(21)]
    assert book.tail_risk(confidence=0.95, draws=20_000).quantile.value == 5 * np.searchsorted(cdf, 0.95)
    assert book.partial_tail_risk(0.5, confidence=0.95, draws=2000).names_simulated == 0
    sweep = book.threshold_sweep([0.01, 0.5], confidence=0.95, draws=2000)
    assert [risk.names_simulated for risk in sweep] == [20, 0]


def neyman_pearson(null, rival):
    """The power of the best test of size 5%, from the chances of every outcome."""
    order = np.argsort(null.ravel() / rival.ravel())
    return np.interp(0.05, *(np.append(0, chances.ravel()[order].cumsum()) for chances in (null, rival)))


def count_chances(obligors, pd, rho):
    return np.array([mixed(lambda p, k=k: binom.pmf(k, obligors, p), pd, rho) for k in range(obligors + 1)])


@pytest.mark.parametrize("null_pds", [(0.02, 0.08), (0.05,)])
def test_the_optimal_test_takes_a_model_for_each_period(null_pds):
    sizes, rival_pds = (30, 20), (0.1, 0.12)
    null, rival = (
        np.outer(*(count_chances(size, pd, 0.1) for size, pd in zip(sizes, np.resize(pds, 2), strict=True)))
        for pds in (null_pds, rival_pds)
    )
    models = [[vasicek.AssetValueModel.gaussian([pd], 0.1) for pd in pds] for pds in (null_pds, rival_pds)]
    arguments = (
        models[0] if len(null_pds) > 1 else models[0][0],
        models[1],
        vasicek.Portfolio.by_period(sizes),
    )
    rule, best = vasicek.optimal_rule(*arguments), neyman_pearson(null, rival)
    assert -1e-9 < best - rule.power < rule.power_lost + 1e-9 < 1e-4
    test, ratios = vasicek.optimal_test(*arguments, [5, 2]).test, rival / null
    assert test.statistic == close(np.log(ratios[5, 2]), 1e-7)
    assert test.p_value == close(null[ratios >= ratios[5, 2]].sum(), 1e-7)
    simulated = vasicek.optimal_rule(*arguments, draws=4000)
    assert abs(simulated.power - best) < 4 * simulated.mc_error < 0.06
    with pytest.raises(cv.DataError, match="has 2"):
        vasicek.optimal_rule(*arguments[:2], vasicek.Portfolio.constant(30, 3))


def test_rates_under_a_model_for_each_period_are_shifted_normals():
    pds = np.array([[0.01, 0.03, 0.02], [0.02, 0.035, 0.04]])
    null, rival = ([vasicek.AssetValueModel.gaussian([pd], 0.1) for pd in row] for row in pds)
    shifts, rates = np.diff(norm.ppf(pds), axis=0)[0] / 0.1**0.5, np.array([0.03, 0.02, 0.05])
    power = vasicek.optimal_rule(null, rival, vasicek.Portfolio.infinite(3)).power
    assert power == close(norm.sf(norm.isf(0.05) - np.linalg.norm(shifts)), 1e-4)
    z = shifts @ (0.9**0.5 * norm.ppf(rates) - norm.ppf(pds[0])) / 0.1**0.5 / np.linalg.norm(shifts)
    assert vasicek.optimal_test_of_rates(null, rival, rates).test.p_value == pytest.approx(
        norm.sf(z), abs=1e-5
    )


def test_joint_periods_share_one_factor():
    factors = np.linspace(-9, 9, 3601)

    def chances(pds):
        first, second = (
            binom.pmf(np.arange(size + 1)[:, None], size, conditional(pd, 0.2, factors))
            for size, pd in zip((25, 15), pds, strict=True)
        )
        return first * norm.pdf(factors) * (factors[1] - factors[0]) @ second.T

    pds = [(0.02, 0.05), (0.08, 0.1)]
    null, rival = (vasicek.AssetValueModel.gaussian(each, 0.2) for each in pds)
    rule = vasicek.optimal_rule(null, rival, vasicek.Portfolio.by_period([25, 15]).joint())
    assert rule.power == close(neyman_pearson(*map(chances, pds)), 1e-7)
    with pytest.raises(cv.DataError, match="no joint law"):
        vasicek.Portfolio.infinite(2).joint()
