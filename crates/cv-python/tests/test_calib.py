"""`calib` against SciPy, statsmodels and the formulas."""

import numpy as np
import statsmodels.api as sm
from conftest import close, mixed
from scipy import special, stats
from scipy.stats import binom, norm
from sklearn.metrics import brier_score_loss, roc_auc_score

from credit_validation import calib

OBLIGORS, DEFAULTS, PDS = TABLE = np.array([200, 150, 50]), np.array([1, 9, 12]), np.array([0.01, 0.04, 0.2])
EXCESS, VARIANCES = DEFAULTS - OBLIGORS * PDS, OBLIGORS * PDS * (1 - PDS)


def test_one_grade():
    assert calib.binomial(99, 15, 0.1).p_value == close(binom.sf(14, 99, 0.1))
    assert calib.binomial(99, 15, 0.1, alternative="less").p_value == close(binom.cdf(15, 99, 0.1))
    assert calib.binomial_two_sided(99, 15, 0.1).p_value == close(stats.binomtest(15, 99, 0.1).pvalue)
    assert calib.jeffreys(99, 15, 0.1).p_value == close(stats.beta.cdf(0.1, 15.5, 84.5))
    assert calib.z_score(99, 15, 0.1).p_value == close(norm.sf((15 - 9.9) / (9.9 * 0.9) ** 0.5))
    assert calib.critical_defaults(99, 0.1) == binom.isf(0.05, 99, 0.1) + 1
    interval = calib.rate_estimate(99, 15, method="wilson").interval
    assert (interval.lower, interval.upper) == close(sm.stats.proportion_confint(15, 99, method="wilson"))


def test_one_grade_under_correlation():
    def rate_sf(rate):
        return norm.sf((0.8**0.5 * norm.ppf(rate) - norm.ppf(0.1)) / 0.2**0.5)

    expected = close(mixed(lambda pd: binom.sf(14, 99, pd), 0.1, 0.2), 1e-7)
    assert calib.correlated_binomial(99, 15, 0.1, 0.2).p_value == expected
    assert calib.correlated_portfolio([40, 59], [5, 10], [0.1, 0.1], 0.2).p_value == expected
    assert calib.vasicek_asymptotic(99, 15, 0.1, 0.2).p_value == close(rate_sf(15 / 99))
    delta = (mixed(np.square, 0.1, 0.2) - 0.01) / 0.09
    assert calib.default_correlation(0.1, 0.2) == close(delta, 1e-7)
    size = 99 / (1 + 98 * delta) - 1
    expected = stats.beta.sf(15 / 99, 0.1 * size, 0.9 * size)
    assert calib.moment_matched(99, 15, 0.1, 0.2).p_value == close(expected, 1e-7)
    critical = calib.approximate_critical_defaults(99, 0.1, 0.2)
    assert rate_sf(critical / 99) < 0.05 <= rate_sf((critical - 1) / 99)
    assert calib.approximate_true_size(99, 0.1, 0.2) == close(
        rate_sf(0.1 + norm.isf(0.05) * (0.09 / 99) ** 0.5)
    )


def test_power():
    def at(obligors, pd):
        return binom.sf(binom.isf(0.01, obligors, 0.02), obligors, pd)

    power = calib.Power("binomial", 0.02, significance=0.01)
    assert (power.size(500), power.at(500, 0.04)) == close((at(500, 0.02), at(500, 0.04)))
    assert at(500, power.detectable_pd(500)) == close(0.8, 1e-7)
    needed = power.sample_size(0.05, power=0.9)
    assert at(needed, 0.05) >= 0.9 > at(needed - 1, 0.05)
    correlated = calib.Power("binomial", 0.02, significance=0.01, true_correlation=0.1)
    assert correlated.size(500) == close(mixed(lambda pd: at(500, pd), 0.02, 0.1), 1e-7)


def test_the_scale():
    terms = EXCESS**2 / VARIANCES
    assert calib.hosmer_lemeshow(*TABLE).p_value == close(stats.chi2.sf(terms.sum(), 3))
    assert calib.hosmer_lemeshow(*TABLE, sample="development").df == 1
    assert calib.underestimation_hosmer_lemeshow(*TABLE).statistic == close(terms[1:].sum())
    lowered = np.average(np.minimum(PDS, DEFAULTS / OBLIGORS), weights=OBLIGORS)
    z = (22 / 400 - lowered) / (lowered * (1 - lowered) / 400) ** 0.5
    assert calib.underestimation_z(*TABLE, null="unadjusted").p_value == close(norm.sf(z))
    assert calib.portfolio(*TABLE).pd == close(18 / 400)
    assert calib.holm(PDS) == close(sm.stats.multipletests(PDS, method="holm")[1])
    assert calib.rescale(PDS, OBLIGORS, 0.09, "linear") == close(2 * PDS)
    assert calib.quantile_interval(PDS, confidence=0.8).upper == close(np.quantile(PDS, 0.9))
    parts = calib.brier_decomposition(*TABLE)
    score = (DEFAULTS * (1 - PDS) ** 2 + (OBLIGORS - DEFAULTS) * PDS**2).sum() / 400
    assert parts.reliability - parts.resolution + parts.uncertainty == close(score)
    assert calib.Brier.from_grades(*TABLE).score() == close(score)
    design = sm.add_constant(special.logit(PDS))
    line = sm.GLM(np.column_stack([DEFAULTS, OBLIGORS - DEFAULTS]), design, sm.families.Binomial()).fit()
    assert calib.CalibrationLine.from_grades(*TABLE).slope.value == close(line.params[1], 1e-6)


def test_loans(loans):
    pds, rival, defaulted = loans
    brier, score = calib.Brier(pds, defaulted), brier_score_loss(defaulted, pds)
    assert (brier.score(), brier.skill()) == close((score, 1 - score / defaulted.var()))
    z = ((defaulted - pds) * (1 - 2 * pds)).sum() / (pds * (1 - pds) * (1 - 2 * pds) ** 2).sum() ** 0.5
    assert brier.spiegelhalter().statistic == close(z)
    gap, both = pds - rival, pds + rival
    z = (gap * (both - 2 * defaulted)).sum() / (gap**2 * both * (2 - both)).sum() ** 0.5
    assert calib.redelmeier(pds, rival, defaulted).statistic == close(z)
    line = sm.Logit(defaulted, sm.add_constant(special.logit(pds))).fit(disp=False)
    assert calib.CalibrationLine(pds, defaulted).slope.value == close(line.params[1], 1e-6)
    safer, _ = calib.quantile_groups(rival, defaulted, groups=2)
    assert safer.pd == close(np.sort(rival)[:1000].mean())


def test_periods():
    errors = DEFAULTS / OBLIGORS - PDS
    assert calib.normal_test(*TABLE).statistic == close(errors.sum() / 3**0.5 / errors.std(ddof=1))
    assert calib.long_run_rate(OBLIGORS, DEFAULTS, "periods") == close((DEFAULTS / OBLIGORS).mean())
    # The z-scores are −0.71, 1.25 and 0.71, against cuts at 0, 0.84 and 1.64.
    lights = calib.TrafficLights()
    assert lights.counts(*TABLE).to_dict() == {"green": 1, "yellow": 1, "orange": 1, "red": 0}
    assert lights.test(*TABLE).statistic == 1110
    assert lights.critical_counts(1, significance=0.06).red == 1
    mean, error = calib.CentralTendency(0.1, 0.2, 4), ((mixed(np.square, 0.1, 0.2) - 0.01) / 4) ** 0.5
    assert (mean.std_error(), mean.margin_of_conservatism(0.9)) == close((error, norm.ppf(0.9) * error), 1e-7)
    # A true PD of ten times the forecast is always found.
    scenario = calib.Scenario([(10_000, 0.01, 0.1, 0)] * 5)
    assert scenario.normal_rejections([0.05], draws=100).rates[0].value == 1
    assert scenario.traffic_light_rejections(lights, [0.05], draws=100).rates[0].value == 1


def test_weights_and_periods(loans, rng):
    pds, _, defaulted = loans
    weights, periods = rng.uniform(0.5, 3, 2000), np.arange(2000) >= 500
    level = calib.Level(pds, defaulted, weights=weights)
    assert (level.default_rate, level.mean_pd) == close(np.average([defaulted, pds], 1, weights))
    assert calib.weighted_brier(pds, defaulted, weights) == close(
        brier_score_loss(defaulted, pds, sample_weight=weights)
    )
    long_run = calib.Level.long_run(pds, defaulted, periods)
    assert long_run.default_rate == close((defaulted[:500].mean() + defaulted[500:].mean()) / 2)
    counted = calib.Level([0.1, 0.1], [1, 0], weights=[15, 84], weight_kind="frequency")
    # The variance is over n − 1, so 99 independent obligors count as 98, of which this many default.
    defaults = 98 * 15 / 99
    assert counted.test().p_value == close(stats.beta.cdf(0.1, defaults, 99 - defaults))
    upper = stats.beta.ppf(0.975, defaults + 1, 98 - defaults)
    assert counted.rate_estimate().interval.upper == close(upper, 1e-7)
    # The nearest whole numbers at that rate are 15 of 99 again.
    expected = mixed(lambda pd: binom.sf(14, 99, pd), 0.1, 0.2)
    assert counted.correlated_test(0.2).p_value == close(expected, 1e-7)


def test_pd_curves_meet_their_targets():
    for sizes, curve, rel in (
        (OBLIGORS, calib.quasi_moment_matching(OBLIGORS, 0.02, 0.5), 1e-9),
        # Van der Burgt's targets hold for the continuous curve, which the midpoint rule approaches as 1/K².
        (np.ones(1000), calib.van_der_burgt(np.ones(1000), 0.02, 0.5), 1e-5),
    ):
        bad, places = sizes * curve.pds, np.tile(np.arange(len(sizes)), 2)
        area = roc_auc_score(np.repeat([1, 0], len(sizes)), places, sample_weight=[*bad, *(sizes - bad)])
        assert (bad.sum() / sizes.sum(), 2 * area - 1) == close((0.02, 0.5), rel)


def test_the_normal_test_with_the_variance_about_zero():
    obligors, defaults, pds = np.array([900, 1000, 800, 950]), np.array([14, 19, 7, 22]), [0.01, 0.012] * 2
    misses = defaults / obligors - pds
    # Basel Committee 2005, section III: the variance τ₀².
    z = misses.sum() / np.sqrt(4 * (misses**2).sum() / 3)
    test = calib.normal_test(obligors, defaults, pds, form="uncentred")
    assert (test.statistic, test.p_value) == close((z, norm.sf(z)))
    # Equal misses have no centred variance, and reach this form's limit.
    assert calib.normal_test([100] * 4, [5] * 4, [0.01] * 4, form="uncentred").statistic == close(3**0.5)
