"""`ldp` against SciPy and the formulas."""

import numpy as np
import pandas as pd
import pytest
from conftest import close, mixed
from scipy import linalg, stats
from scipy.stats import binom

import credit_validation as cv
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


@pytest.mark.parametrize(("h", "q", "p0"), [(1e-4, 4e-5, 1e-3), (0, 4e-5, 0), (1e-4, 0, 1e-3)])
def test_varying_matrices_and_the_smoother_condition_one_normal_law(rng, h, q, p0):
    periods, start, inflow = 6, np.array([0.5, 0.3, 0.2]), np.array([0.02, 0.01, 0])
    transitions = 0.97 * (0.7 * np.eye(3) + 0.3 * rng.dirichlet([1] * 3, (periods, 3)))
    weights, seen = rng.uniform(0.2, 1.5, (periods, 3)), rng.normal(0.8, 0.02, periods)
    # Every state is linear in the first one and the disturbances.
    mean, loading, means, loadings = start, np.eye(3, 3 * periods + 3), [], []
    for t, transition in enumerate(transitions, 1):
        mean = transition.T @ mean + inflow
        loading = transition.T @ loading + np.eye(3, 3 * periods + 3, 3 * t)
        means, loadings = [*means, mean], [*loadings, loading]
    mean, loading, design = np.concatenate(means), np.vstack(loadings), linalg.block_diag(*weights)
    covariance = loading * ([p0] * 3 + [q] * 3 * periods) @ loading.T
    observed = design @ covariance @ design.T + h * np.eye(periods)

    def given(count):
        gain = covariance @ design[:count].T @ np.linalg.inv(observed[:count, :count])
        return (mean + gain @ (seen - design @ mean)[:count]).reshape(periods, 3)

    model = ldp.DynamicBenchmark(np.eye(3), [1, 1, 1], start, inflow=inflow, initial_variance=p0)
    model = model.varying(transitions, weights)
    forward = model.filter(seen, h, q)
    assert np.array(model.smooth(seen, h, q)) == close(given(periods))
    assert np.array(forward.filtered) == close(np.array([given(t + 1)[t] for t in range(periods)]))
    assert forward.ln_likelihood == close(stats.multivariate_normal.logpdf(seen, design @ mean, observed))
    with pytest.raises(cv.DataError, match="has 5"):
        model.smooth(seen[:5], h, q)


def test_a_peer_is_compared_with_the_median_of_the_others(rng):
    wide = pd.DataFrame(rng.normal(size=(60, 1)) + rng.normal(0, 0.3, (60, 7)), columns=list("GFEDCBA"))
    wide = (wide + [0, 0.05, -0.05, 0.1, 2, -0.1, 0]).mask(rng.random(wide.shape) < 0.4)
    rows = wide.reset_index().melt("index").dropna().sample(frac=1, random_state=1)
    peers, means = ldp.peer_group(rows["variable"], rows["index"], rows["value"]), {}
    for name in wide:
        pair = pd.concat([wide[name], wide.drop(columns=name).median(axis=1)], axis=1).dropna().to_numpy()
        gaps, peer = pair[:, 0] - pair[:, 1], peers[name]
        means[name] = gaps.mean()
        assert (peer.shared, peer.deviation.value) == (len(gaps), close(gaps.mean()))
        interval = peer.deviation.interval
        assert (interval.lower, interval.upper) == close(
            tuple(stats.ttest_1samp(gaps, 0).confidence_interval())
        )
        assert peer.kendall == close(stats.kendalltau(*pair.T).statistic)
    values = np.array(list(means.values()))
    scores = 0.6745 * (values - np.median(values)) / stats.median_abs_deviation(values)
    assert [peers[name].robust_z for name in means] == close(list(scores))
    assert [name for name in peers if peers[name].is_outlier] == ["C"]


def test_rounding_makes_no_outlier_of_a_peer():
    estimates = [0.3, 0.1 + 0.2, 0.7 - 0.4, 0.3, 0.1 + 0.2, 0.7 - 0.4, 0.3 + 1e-15] * 2
    peers = ldp.peer_group(list("ABCDEFG") * 2, [1] * 7 + [2] * 7, estimates)
    assert all(peer.robust_z is None and not peer.is_outlier for peer in peers.values())
    with pytest.raises(cv.DataError, match="same rater and obligor"):
        ldp.peer_group(["A", "A"], [1, 1], [2, 3])
