"""`ldp` against SciPy and the formulas."""

import numpy as np
from conftest import close, mixed
from scipy import stats
from scipy.stats import binom

from credit_validation import ldp

OBLIGORS, DEFAULTS = [100, 400, 300], [0, 2, 1]


def test_the_bounds():
    cohort, pools = ldp.Cohort(OBLIGORS, DEFAULTS), [(800, 3), (700, 3), (300, 1)]
    assert [(pool.obligors, pool.defaults) for pool in cohort.pools()] == pools
    exact = np.array([stats.beta.ppf(0.9, k + 1, n - k) for n, k in pools])
    bounds, mean = ldp.pluto_tasche(cohort, 0.9, 0), np.average(exact, weights=OBLIGORS)
    assert bounds.bounds == close(exact, 1e-7)
    assert bounds.scaled_to(0.004).pds == close(exact * 0.004 / mean, 1e-7)
    assert bounds.scaled_to_portfolio_bound().factor == close(exact[0] / mean, 1e-7)
    assert ldp.benjamin_cathcart_ryan(cohort, [0.001] * 3, 0.9, 0).scaled.pds == close([exact[0]] * 3, 1e-7)
    correlated = ldp.portfolio_bound(cohort, 0.9, 0.12)
    assert mixed(lambda pd: binom.cdf(3, 800, pd), correlated, 0.12) == close(0.1, 1e-6)


def test_forrests_likelihood():
    def deviance(pd, obligors=800, defaults=3):
        return 2 * (
            binom.logpmf(defaults, obligors, defaults / obligors) - binom.logpmf(defaults, obligors, pd)
        )

    panel, cut = (
        ldp.Panel([[50, 50], [200, 200], [100, 200]], [[0, 0], [1, 1], [0, 1]]),
        stats.chi2.ppf(0.9, 1),
    )
    assert panel.to_cohort().pools()[0].to_dict() == {"obligors": 400, "defaults": 3}
    for fit in (ldp.Forrest.of_panel(panel, 0), ldp.Forrest.of_cohort(ldp.Cohort(OBLIGORS, DEFAULTS), 0)):
        assert (fit.estimate(), fit.cut_point(0.9)) == close((3 / 800, cut), 1e-6)
        assert fit.ln_likelihood() == close(3 * np.log(3 / 800) + 797 * np.log(797 / 800))
        assert (deviance(fit.interval(0.9).upper), fit.curve([0.01])[0].deviance) == close(
            (cut, deviance(0.01)), 1e-6
        )
        assert deviance(fit.intervals_by_grade(0.9, "grade_alone")[2].upper, 300, 1) == close(cut, 1e-6)


def test_benchmarks():
    # Six obligors are rated one notch better than outside, and one is rated two notches worse.
    pairs = ldp.RatingPairs([1] * 6 + [2] * 3 + [4], [2] * 10)
    assert (pairs.tendency().optimistic.count, pairs.tendency().pessimistic.count) == (6, 1)
    assert sorted((abs(notches), count) for notches, count in pairs.deviations()) == [(0, 3), (1, 6), (2, 1)]
    assert pairs.tendency_test().p_value == close(binom.sf(5, 7, 0.5))
    assert pairs.mean_deviation(deviation="absolute").value == close(0.8)
    assert pairs.bootstrap_deviation(deviation="absolute", draws=200).value == close(0.8)
    mapping = ldp.map_to_master([0.01, 0.02], [10, 30], [0.005, 0.03], "round_up")
    assert (mapping.master_grades, mapping.mean_pd, mapping.share_lost()) == ([1, 1], close(0.0175), close(1))


def test_the_dynamic_benchmark(rng):
    transition, weights, start = np.array([[0.9, 0.1], [0.2, 0.8]]), np.array([0.2, 1]), np.array([0.9, 0.1])
    path = np.array([start @ np.linalg.matrix_power(transition, step) for step in range(1, 13)])
    model = ldp.DynamicBenchmark(transition, weights, start)
    seen = path @ weights + rng.normal(0, 0.01, 12)
    # With no noise in the transitions, the filter follows them, and the errors are independent.
    filtered = model.filter(seen, 1e-4, 0)
    assert np.array(filtered.filtered) == close(path)
    assert filtered.ln_likelihood == close(stats.norm.logpdf(seen, path @ weights, 0.01).sum())
    assert model.fit(seen).ln_likelihood >= filtered.ln_likelihood
    actual = path + rng.normal(0, 0.01, path.shape)
    assert ldp.compare_dynamics(path, actual)[1].slope.value == close(
        stats.linregress(path[:, 1], actual[:, 1]).slope
    )
