"""`discrim` and `core` against SciPy, scikit-learn and statsmodels."""

import numpy as np
import pytest
import statsmodels.api as sm
from conftest import close
from scipy import special, stats
from sklearn import metrics

import credit_validation as cv
from credit_validation import core, discrim

OBLIGORS, DEFAULTS = np.array([200, 150, 50]), np.array([2, 9, 12])


def placements(scores, defaulted):
    wins = (np.sign(scores[defaulted, None] - scores[~defaulted]) + 1) / 2
    return wins.mean(axis=1), wins.mean(axis=0)


def variance(bad, good):
    return bad.var(ddof=1) / len(bad) + good.var(ddof=1) / len(good)


def test_the_auc_and_delongs_tests(loans):
    pds, rival, defaulted = loans
    own, other = placements(pds, defaulted), placements(rival, defaulted)
    area, error = metrics.roc_auc_score(defaulted, pds), variance(*own) ** 0.5
    estimate = discrim.auc(-pds, defaulted, direction="higher_is_safer", confidence=0.9)
    assert (estimate.value, estimate.interval.upper) == close((area, area + stats.norm.ppf(0.95) * error))
    roc, gap = discrim.Roc(pds, defaulted), area - other[0].mean()
    assert (roc.auc(), roc.accuracy_ratio(), roc.roc_curve().area()) == close((area, 2 * area - 1, area))
    assert (roc.auc_estimate().std_error, roc.accuracy_ratio_estimate().std_error) == close(
        (error, 2 * error)
    )
    assert roc.ecb_test(0.8).p_value == close(stats.norm.sf((0.8 - area) / error))
    paired = discrim.delong_paired(pds, -rival, defaulted, second_direction="higher_is_safer")
    assert paired.test.statistic == close(gap / variance(own[0] - other[0], own[1] - other[1]) ** 0.5)
    apart = discrim.delong_independent(roc, discrim.Roc(rival, defaulted))
    assert apart.test.statistic == close(gap / (variance(*own) + variance(*other)) ** 0.5)
    assert abs(roc.bootstrap_estimate(draws=400).std_error / error - 1) < 4 / np.sqrt(2 * 400)
    assert roc.bootstrap_test(0.5, alternative="greater", draws=99).p_value == close(1 / 100)


def test_the_other_statistics_of_a_ranking(loans):
    pds, _, defaulted = loans
    roc, bad, good = discrim.Roc(pds, defaulted), pds[defaulted], pds[~defaulted]
    ks, rate = stats.ks_2samp(bad, good).statistic, defaulted.mean()
    assert (roc.ks(), roc.ks_test().statistic, roc.pietra_index()) == close((ks, ks, ks * 2**0.5 / 4))
    assert (roc.bayesian_error_rate(0.5), roc.counts().rate()) == close(((1 - ks) / 2, rate))
    assert roc.cap_curve().area() == close(0.5 + (1 - rate) * (metrics.roc_auc_score(defaulted, pds) - 0.5))
    assert len(roc.cap_curve().thinned(20).points) <= 20
    expected = close(stats.mannwhitneyu(bad, good, alternative="greater").pvalue)
    assert roc.mann_whitney().p_value == expected
    assert core.mann_whitney(bad, good, alternative="greater").p_value == expected


def test_a_rating_table():
    good = OBLIGORS - DEFAULTS
    area = metrics.roc_auc_score([1] * 3 + [0] * 3, [0, 1, 2] * 2, sample_weight=[*DEFAULTS, *good])
    assert discrim.Roc.from_grades(OBLIGORS, DEFAULTS).auc() == close(area)
    assert discrim.Roc.from_periods([OBLIGORS] * 2, [DEFAULTS] * 2).auc() == close(area)
    somers = discrim.Concordance.from_table([good, DEFAULTS]).value("somers_over_pairs_untied_in_x")
    assert somers == close(2 * area - 1)
    divergence = stats.entropy(good, DEFAULTS) + stats.entropy(DEFAULTS, good)
    assert discrim.information_value(OBLIGORS, DEFAULTS).divergence == close(divergence)
    conditional = np.average(stats.entropy([good, DEFAULTS]), weights=OBLIGORS)
    assert discrim.entropy(OBLIGORS, DEFAULTS).cier == close(1 - conditional / stats.entropy([377, 23]))
    assert [grade.conditional_pd for grade in discrim.grade_profile(OBLIGORS, DEFAULTS)] == [0.01, 0.06, 0.24]
    width = 2 * stats.norm.ppf(0.975) * (0.75 * 0.25 / 23) ** 0.5
    assert discrim.auc_interval_width_bound(400, 23, 0.75) == close(width)


def test_a_cut_off(loans):
    pds, _, defaulted = loans
    (tn, fp), (fn, tp) = metrics.confusion_matrix(defaulted, pds >= 0.1)
    table = discrim.Confusion(pds, defaulted, 0.1)
    assert table == discrim.Confusion.from_counts((tp + fp, tp), (tn + fn, fn))
    assert (table.hit_rate(), table.false_alarm_rate()) == close((tp / (tp + fn), fp / (fp + tn)))
    assert (table.precision(), table.negative_predictive_value()) == close((tp / (tp + fp), tn / (tn + fn)))
    assert (table.accuracy(), table.f1()) == close(
        ((tp + tn) / 2000, metrics.f1_score(defaulted, pds >= 0.1))
    )


def test_rank_association(loans):
    pds, rival, defaulted = loans
    first, second = (stats.kendalltau(scores, defaulted).statistic for scores in (pds, rival))
    assert discrim.Concordance(pds, defaulted).estimate("kendall_tau_b").value == close(first)
    difference = discrim.shadow_rating_difference(pds, rival, defaulted, "kendall_tau_b")
    assert difference.estimate.value == close(first - second)


def test_the_classical_tests(rng):
    first, second = rng.normal(0.3, 1, 30), rng.normal(0, 2, 40)
    assert core.t_test(first, 0.1).p_value == close(stats.ttest_1samp(first, 0.1).pvalue)
    expected = stats.ttest_ind(first, second, equal_var=False, alternative="greater").pvalue
    assert core.welch(first, second, alternative="greater").p_value == close(expected)
    test = core.two_proportions((100, 12), (200, 10), alternative="greater")
    assert test.p_value == close(sm.stats.proportions_ztest([12, 10], [100, 200], alternative="larger")[1])
    assert test.rejects() and not test.rejects(significance=0.001)


def test_logistic_regression(loans, rng):
    pds, rival, defaulted = loans
    weights, design = rng.integers(1, 4, 2000), sm.add_constant(np.column_stack([pds, rival]))
    model = sm.GLM(defaulted, design, sm.families.Binomial(), offset=pds**2, freq_weights=weights)
    expected = model.fit(tol=1e-13)
    fit = core.logistic_regression({"a": pds, "b": rival}, defaulted, weights=weights, offset=pds**2)
    assert fit.coefficients.std_errors() == close(expected.bse, 1e-6)
    assert fit.coefficients.estimate("a").value == close(expected.params[1], 1e-6)
    assert fit.coefficients.test("b").p_value == close(expected.pvalues[2], 1e-6)
    assert fit.predict({"b": rival, "unused": pds, "a": pds}) == close(expected.predict(design), 1e-6)


def test_weights_and_repeated_obligors(loans, rng):
    pds, rival, defaulted = loans
    weights, ids = rng.uniform(0.5, 3, 2000), np.arange(2000) // 4
    area, other = (metrics.roc_auc_score(defaulted, each, sample_weight=weights) for each in (pds, rival))
    roc = discrim.WeightedRoc(pds, defaulted, weights=weights, ids=ids)
    assert (roc.auc(), roc.roc_curve().area()) == close((area, area))
    assert discrim.robust_auc(pds, defaulted, weights=weights, ids=ids.astype(str)).value == close(area)
    false, true, _ = metrics.roc_curve(defaulted, pds, sample_weight=weights)
    assert roc.ks() == close(abs(true - false).max())
    rate = np.average(defaulted, weights=weights)
    assert roc.cap_curve().area() == close(0.5 + (1 - rate) * (area - 0.5))
    assert discrim.delong_robust(pds, rival, defaulted, weights=weights).estimate.value == close(area - other)
    assert (roc.auc_test(null=area).p_value, roc.compare(roc).p_value) == close((0.5, 1), 1e-7)
    assert discrim.auc_trend([roc] * 3).p_value == close(1)
    # Copies of an obligor's row add no information.
    once = discrim.WeightedRoc(pds, defaulted).auc_estimate()
    twice = discrim.robust_auc(np.repeat(pds, 2), np.repeat(defaulted, 2), ids=np.arange(4000) // 2)
    assert twice.std_error == close(once.std_error)

    fit = sm.WLS(pds, np.ones(2000), weights).fit(cov_type="cluster", cov_kwds={"groups": ids})
    mean = core.mean(pds, weights=weights, ids=ids)
    assert (mean.estimate().value, mean.test(null=0.1).statistic) == close(
        (fit.params[0], (fit.params[0] - 0.1) / fit.bse[0])
    )
    assert mean.minus(mean).std_error == close(2**0.5 * fit.bse[0])


def least_error(bad, good, p):
    """The least error over a fine grid of cut-offs, for classes given as (centres, width)."""

    def errors(cuts):
        below = [
            special.ndtr((cuts[:, None] - centres) / width).mean(axis=1) for centres, width in (bad, good)
        ]
        return p * below[0] + (1 - p) * (1 - below[1])

    near = [
        np.add.outer(np.unique(x), np.linspace(-8, 8, 4000 // len(np.unique(x))) * h) for x, h in (bad, good)
    ]
    cuts = np.unique(np.concatenate([each.ravel() for each in near]))
    best = np.clip(errors(cuts).argmin(), 1, len(cuts) - 2)
    return min(errors(np.linspace(cuts[best - 1], cuts[best + 1], 2001)).min(), p, 1 - p)


SHAPES = {
    "normal": lambda rng, size, shift: rng.normal(shift, 1 + shift / 3, size),
    "grades": lambda rng, size, shift: np.round(rng.normal(2 * shift, 2, size)),
    "long tails": lambda rng, size, shift: rng.standard_cauchy(size) + 2 * shift,
    "two modes": lambda rng, size, shift: rng.normal(shift, 0.5, size) + 3 * rng.integers(2, size=size),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("p", [0.02, 0.2, 0.5, 0.9])
def test_the_smoothed_error_rate_is_the_least_of_any_cut_off(rng, shape, p):
    bad, good = SHAPES[shape](rng, 120, 1.5), SHAPES[shape](rng, 400, 0)
    scores, defaulted = np.append(bad, good), np.arange(520) < 120
    smoothers = {
        "normal": lambda x: (x.mean(keepdims=True), x.std(ddof=1)),
        "kernel": lambda x: (x, 0.9 * min(x.std(ddof=1), stats.iqr(x) / 1.34) * len(x) ** -0.2),
    }
    for density, smooth in smoothers.items():
        rate = discrim.smoothed_error_rate(scores, defaulted, p, density)
        assert rate == close(least_error(smooth(bad), smooth(good), p), 1e-7)
        assert (
            discrim.smoothed_error_rate(-scores, defaulted, p, density, direction="higher_is_safer") == rate
        )


def test_a_class_of_one_score_cannot_be_smoothed():
    with pytest.raises(cv.UndefinedError, match="two distinct scores"):
        discrim.smoothed_error_rate([1, 2, 3, 3], [0, 0, 1, 1], 0.5, "kernel")
