"""Reference values for cv-ldp, from dense grids in NumPy and from SciPy and statsmodels."""

from typing import Any

import numpy as np
import statsmodels.api as sm
from scipy import optimize, special, stats
from sklearn.metrics import mutual_info_score
from statsmodels.stats.proportion import multinomial_proportions_confint, proportions_ztest
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter
from store import store

rng = np.random.default_rng(6)


def chain(theta: float, nodes: int) -> tuple[Any, Any, Any]:
    """An even grid of the factor, its first year's masses, and the full transition matrix."""
    z, width = np.linspace(-8, 8, nodes, retstep=True)
    kernel = width * stats.norm.pdf(z, theta * z[:, None], np.sqrt(1 - theta**2))
    return z, width * stats.norm.pdf(z), kernel


def conditional(pd: float, rho: float, z: Any) -> Any:
    return special.ndtr((special.ndtri(pd) - np.sqrt(rho) * z) / np.sqrt(1 - rho))


def cohort_pmf(n: int, k: int, years: int, rho: float, theta: float, pd: float, nodes: int) -> Any:
    """P(D = 0) to P(D = k), by binomial transitions between the counts."""
    z, first, kernel = chain(theta, nodes)
    j = np.arange(k + 1)
    p = np.maximum(conditional(pd, rho, z), 1e-200)
    draws = stats.binom.pmf(j - j[:, None], n - j[:, None], p[:, None, None])
    state = np.outer(first, j == 0)
    for year in range(years):
        state = np.einsum("zi,zij->zj", kernel.T @ state if year else state, draws)
    return state.sum(axis=0)


def cohort(n: int, k: int, years: int, rho: float, theta: float, pd: float, nodes: int) -> dict[str, Any]:
    """The confidence at which pd is the bound. Two years are a plain double integral."""
    if years == 2:
        z, first, kernel = chain(theta, nodes)
        q = 1 - conditional(pd, rho, z)
        at_most = first @ (kernel * stats.binom.cdf(k, n, 1 - np.outer(q, q))).sum(axis=1)
    else:
        at_most = cohort_pmf(n, k, years, rho, theta, pd, nodes).sum()
    return {"n": n, "k": k, "years": years, "rho": rho, "theta": theta, "pd": pd, "level": 1 - at_most}


def profile(ln_likelihood: Any, low: float, high: float) -> dict[str, Any]:
    """The maximum and the 90% interval, which must lie between low and high."""
    peak = optimize.minimize_scalar(
        lambda p: -ln_likelihood(p), bounds=(low, high), method="bounded", options={"xatol": 1e-10}
    )

    def excess(p: float) -> float:
        return -2 * (ln_likelihood(p) + peak.fun) - stats.chi2.ppf(0.9, 1)

    ends = [optimize.brentq(excess, peak.x, end, xtol=1e-11) for end in (low, high)]
    return {"estimate": peak.x, "ends": ends, "ln_likelihood": -peak.fun}


def panel(n: Any, d: Any, rho: float, theta: float, low: float, high: float, nodes: int) -> dict[str, Any]:
    z, first, kernel = chain(theta, nodes)

    def ln_likelihood(pd: float) -> float:
        x = (special.ndtri(pd) - np.sqrt(rho) * z) / np.sqrt(1 - rho)
        state, total = first, 0.0
        for obligors, defaults in zip(n, d, strict=True):
            ln = defaults * special.log_ndtr(x) + (obligors - defaults) * special.log_ndtr(-x)
            state = state * np.exp(ln - ln.max())
            total += ln.max() + np.log(state.sum())
            state = state / state.sum() @ kernel
        return total

    return {"n": n, "d": d, "rho": rho, "theta": theta} | profile(ln_likelihood, low, high)


def cohort_profile(n: int, k: int, years: int, low: float, high: float, nodes: int) -> dict[str, Any]:
    ln_choose = -special.betaln(k + 1, n - k + 1) - np.log(n + 1)

    def ln_likelihood(pd: float) -> float:
        return np.log(cohort_pmf(n, k, years, 0.12, 0.3, pd, nodes)[k]) - ln_choose

    return {"n": n, "k": k, "years": years} | profile(ln_likelihood, low, high)


def ratings(deviations: list[int], counts: list[int]) -> dict[str, Any]:
    values, n = np.repeat(deviations, counts), sum(counts)

    def ends(sample: Any) -> list[float]:
        pmf, total = np.bincount(sample - sample.min()) / n, np.ones(1)
        for _ in range(n):
            total = np.convolve(total, pmf)
        return list(sample.min() + np.searchsorted(total.cumsum(), [0.025, 0.975]) / n)

    signs = np.bincount(np.sign(values) + 1, minlength=3)
    return {
        "deviations": deviations,
        "counts": counts,
        "signed": ends(values),
        "absolute": ends(abs(values)),
        "goodman": multinomial_proportions_confint(signs, method="goodman"),
        "sign": stats.binomtest(signs[0], signs[0] + signs[2], alternative="greater").pvalue,
        "normal": stats.chisquare(signs[::2]).pvalue,
        "two_proportions": proportions_ztest(signs[::2], [n, n], alternative="smaller")[1],
    }


def mapping() -> dict[str, Any]:
    """The two scales of Basel Committee 2005, section VI: B is mapped to A by the nearest PD."""
    master = np.array([0.1, 0.25, 0.7, 1, 5, 10, 20]) / 100
    pds = np.array([0.05, 0.08, 0.15, 0.2, 0.4, 0.8, 2, 4, 12, 20]) / 100
    obligors = rng.integers(10, 200, len(pds))
    grades = abs(pds[:, None] - master).argmin(axis=1)
    table = np.rint(1e4 * obligors[:, None] * np.c_[pds, 1 - pds])
    merged = np.array([table[grades == grade].sum(axis=0) for grade in np.unique(grades)])
    before, after = (mutual_info_score(None, None, contingency=cells) for cells in (table, merged))
    inputs = {"master": master, "pds": pds, "obligors": obligors}
    return inputs | {"grades": grades, "information": before, "lost": before - after}


def dynamic(h: float, q: float, initial_variance: float) -> dict[str, Any]:
    moves = np.array([[0.9, 0.07, 0.01], [0.06, 0.85, 0.06], [0.01, 0.1, 0.8]])
    weights, start, inflow = (
        np.array([0.3, 0.9, 1.6]),
        np.array([0.5, 0.3, 0.2]),
        np.array([0.02, 0.01, 0.005]),
    )
    state, path = start, []
    for _ in range(40):
        state = moves.T @ state + inflow + np.sqrt(q) * rng.normal(size=3)
        path.append(state)
    actual = np.array(path)
    y = actual @ weights + np.sqrt(h) * rng.normal(size=40)

    def run(h: float, q: float) -> Any:
        model = KalmanFilter(1, 3, tolerance=0, design=weights[None], transition=moves.T, selection=np.eye(3))
        model.bind(y.copy())
        model["obs_cov"], model["state_cov"], model["state_intercept"] = [[h]], q * np.eye(3), inflow
        model.initialize_known(moves.T @ start + inflow, initial_variance * moves.T @ moves + q * np.eye(3))
        return model.filter()

    def search(start: list[float]) -> Any:
        options = {"xatol": 1e-9, "fatol": 1e-12}
        return optimize.minimize(lambda x: -run(*x**2).llf, start, method="Nelder-Mead", options=options)

    best = min(map(search, ([0.01, 0.01], [0.02, 0.001], [0.001, 0.02])), key=lambda found: found.fun)
    result = run(h, q)
    fits = [sm.OLS(actual[:, i], sm.add_constant(result.filtered_state[i])).fit() for i in range(3)]
    joint = [fit.f_test((np.eye(2), [0, 1])) for fit in fits]
    return {
        "transition": moves,
        "weights": weights,
        "start": start,
        "inflow": inflow,
        "variances": [h, q, initial_variance],
        "y": y,
        "actual": actual,
        "filtered": result.filtered_state.T,
        "predicted": result.predicted_state.T[:-1],
        "errors": result.forecasts_error[0],
        "error_variances": result.forecasts_error_cov[0, 0],
        "ln_likelihood": result.llf,
        "fitted": [*best.x**2, -best.fun],
        "regressions": [
            [*fit.params, fit.pvalues[0], fit.t_test("x1 = 1").pvalue, test.fvalue, test.pvalue, fit.rsquared]
            for fit, test in zip(fits, joint, strict=True)
        ],
    }


MILLION = 10**6
store(
    "ldp",
    {
        "cohorts": [
            cohort(1, 0, 30, 0.24, 0.5, 0.05, 401),
            cohort(10, 9, 5, 0.3, -0.6, 0.7, 401),
            cohort(MILLION, 0, 30, 0.12, 0.3, 2e-7, 601),
            cohort(MILLION, 12, 30, 0.24, 0.0, 2e-6, 801),
            cohort(500, 3, 10, 0.12, 0.9999, 0.003, 2401),
            cohort(500, 3, 4, 0.95, 0.3, 0.1, 2001),
            cohort(MILLION, 150, 30, 0.12, 0.3, 9e-6, 501),
            cohort(2000, 120, 5, 0.2, -0.95, 0.02, 501),
            cohort(130, 129, 3, 0.12, 0.3, 0.9, 401),
            cohort(10**5, 2000, 2, 0.12, 0.3, 0.03, 1201),
            cohort(MILLION, 20000, 2, 0.01, 0.8, 0.015, 1001),
            cohort(10**9, 10**7, 2, 1e-6, 0.3, 0.00502, 301),
        ],
        "panels": [
            panel(
                [MILLION] * 30,
                rng.binomial(MILLION, conditional(0.002, 0.12, rng.normal(size=30))),
                0.12,
                0.3,
                0.0005,
                0.008,
                2401,
            ),
            panel([5000, 0, 4000, 6000], [0, 0, 90, 1], 0.2, 0.9, 1e-5, 0.2, 1201),
            panel([200] * 6, [0, 1, 0, 0, 3, 0], 0.12, 0.9999, 1e-4, 0.1, 2401),
            panel([50, 60, 70], [0, 0, 2], 0.9, -0.7, 1e-4, 0.9, 1601),
            panel([20, 20], [20, 19], 0.12, 0.0, 0.6, 0.9999, 401),
        ],
        "cohort_profiles": [
            cohort_profile(100, 4, 5, 0.001, 0.05, 321),
            cohort_profile(3000, 105, 3, 0.003, 0.06, 321),
        ],
        "ratings": [
            ratings([-4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6], [18, 55, 105, 171, 173, 173, 144, 116, 32, 10, 3]),
            ratings([-6, 0, 3], [40, 200, 70]),
            ratings([-1, 0, 17], [1, 2000, 2]),
            ratings([-2, 0, 1], [2, 1, 4]),
        ],
        "mapping": mapping(),
        "dynamic": [dynamic(1e-4, 2e-5, 0), dynamic(4e-5, 1e-4, 1e-3), dynamic(1e-8, 1e-4, 0)],
    },
)
