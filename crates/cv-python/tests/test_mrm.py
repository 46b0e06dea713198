"""`mrm` against SciPy, statsmodels and the formulas."""

import numpy as np
import statsmodels.api as sm
from conftest import close, risk_weight
from scipy import special, stats
from scipy.stats import binom

from credit_validation import mrm

NOW, THEN = np.array([30, 50, 120]), np.array([100, 100, 100])
OBLIGORS, DEFAULTS, PDS = np.array([200, 150, 50]), np.array([4, 2, 12]), np.array([0.01, 0.04, 0.2])


def test_stability_and_concentration():
    psi = close(stats.entropy(NOW, THEN) + stats.entropy(THEN, NOW))
    now, then = np.repeat([1, 2, 3], NOW), np.repeat([1, 2, 3], THEN)
    assert mrm.psi(NOW, THEN).value == psi
    assert mrm.psi_categorical(now, then.astype(str)).value == psi
    assert mrm.psi_numeric(now, then, cuts=[1.5, 2.5]).value == psi
    assert mrm.psi_numeric(now, then, bins=3).value == psi
    assert mrm.psi([0, 5], [5, 5], empty_bins={"add": 0.5}).bins[0].smoothed
    assert mrm.psi_test(NOW, THEN, 0.1, draws=200).statistic == psi
    hhi = ((NOW / 200) ** 2).sum()
    assert (mrm.hhi(NOW), mrm.hhi_test(NOW, 0.4, draws=200).statistic) == close((hhi, hhi))
    assert mrm.ecb_herfindahl(NOW) == close(1 + np.log(hhi) / np.log(3))
    spread = stats.variation(NOW)
    assert mrm.ecb_herfindahl_test(NOW, THEN).statistic == close(2**0.5 / (0.5 + spread**2) ** 0.5)
    assert mrm.concentration_test(NOW, THEN, draws=200).p_value < 0.05
    assert mrm.concentration_test(THEN, NOW, draws=200).p_value > 0.95


def test_migration():
    moves = mrm.Migration([[6, 2, 1], [1, 8, 1], [0, 2, 8]], defaulted=[1, 0, 0])
    assert (moves.obligors(), list(moves.shares(0))) == ([10, 10, 10], [0.6, 0.2, 0.1, 0.1, 0])
    assert (moves.upper_bandwidth(), moves.lower_bandwidth()) == close((5 / 7, 3 / 5))
    assert moves.z_test(0, 1).statistic == close(0.4 / ((0.24 + 0.16 + 0.24) / 10) ** 0.5)
    panel = mrm.Migration.from_histories(list("abca"), [2023] * 3 + [2024], [0, 1, 1, 1], [0, 1, 0, 0], 2)
    assert panel == mrm.Migration([[0, 1], [0, 0]], defaulted=[0, 1], left=[0, 1])


def test_the_rating_scale(rng):
    expected = sm.stats.proportions_ztest([12, 2], [50, 150], alternative="larger")[1]
    assert mrm.heterogeneity(OBLIGORS, DEFAULTS)[1].p_value == close(expected)
    expected = stats.chi2_contingency([[20, 30, 40], [180, 120, 160]]).pvalue
    assert mrm.homogeneity([200, 150, 200], [20, 30, 40]).p_value == close(expected)
    assert [(each.earlier, each.later) for each in mrm.reversals(OBLIGORS, DEFAULTS)] == [(0, 1)]
    assert [grade.counts.obligors for grade in mrm.merge_grades(OBLIGORS, DEFAULTS, PDS).grades] == [350, 50]
    pools = [rng.normal(mean, 0.1, 30) for mean in (0.2, 0.6, 0.4)]
    expected = stats.ttest_ind(pools[1], pools[0], equal_var=False, alternative="greater").pvalue
    assert mrm.pool_heterogeneity(pools)[0].p_value == close(expected)
    assert mrm.pool_homogeneity(pools).p_value == close(sm.stats.anova_oneway(pools).pvalue)
    assert [each.fall for each in mrm.pool_reversals(pools)] == close([pools[1].mean() - pools[2].mean()])


def test_the_power_of_the_scale():
    safe, risky = np.meshgrid(np.arange(41), np.arange(31))
    chance, pooled = binom.pmf(safe, 40, 0.1) * binom.pmf(risky, 30, 0.3), (safe + risky) / 70
    gap, error = risky / 30 - safe / 40, (pooled * (1 - pooled) * (1 / 40 + 1 / 30)) ** 0.5
    power = chance[gap > stats.norm.isf(0.05) * error].sum()
    assert mrm.heterogeneity_power([40, 30], [0.1, 0.3]) == close([power])
    assert mrm.failing_pairs([40, 30], [0.1, 0.3]) == close([power, 1 - power])
    assert mrm.reversed_pairs([40, 30], [0.1, 0.3])[1] == close(chance[4 * risky < 3 * safe].sum())


def test_impacts():
    def rwa(pds):
        return risk_weight(pds, 0.45, 3) @ NOW

    terms, rates = {"asset_class": "corporate", "lgd": 0.45, "maturity": 3}, DEFAULTS / OBLIGORS
    assert mrm.rwa_impact(PDS, PDS / 2, NOW, **terms).relative_change() == close(rwa(PDS / 2) / rwa(PDS) - 1)
    raised = mrm.underestimation_impact(OBLIGORS, DEFAULTS, PDS, NOW, **terms)
    assert (raised.initial, raised.adjusted) == close((rwa(PDS), rwa(np.maximum(PDS, rates))))
    assert mrm.ranking_impact(OBLIGORS, DEFAULTS, NOW, 0.5, **terms).initial == close(rwa(rates))
    pricing = mrm.Pricing(0.03, 0.45, 100)
    assert pricing.spread(0.1) == close(1.03 * 0.045 / 0.955)
    # A bank that prices without error earns its rate.
    assert pricing.expected_return(PDS, OBLIGORS, [0] * 3).value == close(0.03)
    assert pricing.realised_return(OBLIGORS, DEFAULTS, rates, [0] * 3).value == close(0.03)


def test_weights_of_evidence_and_model_shift():
    labels, defaulted = ["a"] * 40 + ["b"] * 20, [1] * 4 + [0] * 36 + [1] * 8 + [0] * 12
    table = mrm.WoeTable(labels, defaulted)
    assert table.encode(["b", "a"]) == close(np.log([(12 / 48) / (8 / 12), (36 / 48) / (4 / 12)]))
    # With one factor the model reproduces the rate of each level.
    fitted = close([special.logit(0.1), special.logit(0.4) - special.logit(0.1)], 1e-7)
    assert [build.coefficients.values for build in mrm.replicate({"x": labels}, defaulted, 1)] == [fitted] * 2
    model = mrm.ModelShift.logistic({"x": labels}, defaulted)
    assert model.coefficients().values == fitted
    assert model.shift(scale=[("x", "b", 2)]).new_mean == close(0.25, 1e-7)
    assert model.shift(transfer=[("x", "a", "b", 0.5)]).new_mean == close(0.25, 1e-7)
    change = special.logit(0.6) - special.logit(0.4)
    assert model.shift(scale_defaults=[("x", "b", 1.5)]).changes[1] == close(change, 1e-7)
    assert model.most_sensitive("intercept", 0.01, drift="population_and_outcomes").changes[0] > 0
    assert mrm.ModelShift.least_squares({"x": labels}, defaulted).coefficients().values == close([0.1, 0.3])


def test_representativeness(rng):
    psi = mrm.psi_weighted(([10] * 3, NOW), ([20] * 3, THEN))
    assert psi.value == close(stats.entropy(NOW, THEN) + stats.entropy(THEN, NOW))
    assert psi.homogeneity_test(200, 300).p_value == close(stats.chi2_contingency([NOW, THEN]).pvalue)
    assert psi.chi_squared_test(200, 300).p_value == close(stats.chi2.sf(120 * psi.value, 2))
    now, then, weights = rng.random(50), rng.random(60), rng.random(60)
    expected = stats.wasserstein_distance(now, then, v_weights=weights)
    assert mrm.distance(now, then, reference_weights=weights).wasserstein == close(expected)
    assert mrm.outlier_share([*range(9), 100]) == 0.1


def test_fairness():
    # Approved are 3 of 4 and 2 of 4; of the non-defaulters 2 of 3 and 2 of 2; of the defaulters 1 and 0.
    found = mrm.Fairness([1, 1, 0, 1, 1, 1, 0, 0], [0, 0, 0, 1, 0, 0, 1, 1], list("aaaabbbb"))
    assert (found.approval_gap(), found.approval_ratio()) == close((0.25, 2 / 3))
    assert (found.equal_opportunity_gap(), found.equalised_odds_gap()) == close((1 / 3, 1))
