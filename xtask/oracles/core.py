"""Reference values for cv-core, from SciPy, statsmodels and mpmath."""

from typing import Any

import mpmath as mp
import numpy as np
import statsmodels.api as sm
from scipy import integrate, special, stats
from store import store

rng = np.random.default_rng(1)
SIDES = ["greater", "less", "two-sided"]
mp.mp.dps = 30


def two_samples(n: int, m: int, decimals: int) -> dict[str, Any]:
    x, y = rng.normal(0.4, 1, n).round(decimals), rng.normal(0, 1.5, m).round(decimals)
    case = {
        "x": x,
        "y": y,
        "t": [stats.ttest_1samp(x, 0.1, alternative=s).pvalue for s in SIDES],
        "welch": [stats.ttest_ind(x, y, equal_var=False, alternative=s).pvalue for s in SIDES],
    }
    methods = {"normal": ("asymptotic", True), "uncorrected": ("asymptotic", False)}
    if n + m < 17:
        methods["exact"] = (stats.PermutationMethod(n_resamples=np.inf), False)
    elif decimals > 5:
        methods["exact"] = ("exact", False)
    for name, (method, corrected) in methods.items():
        case[name] = [stats.mannwhitneyu(x, y, corrected, s, method=method).pvalue for s in SIDES]
    return case


def association(n: int, decimals: int) -> dict[str, Any]:
    x = rng.normal(size=n)
    x, y = x.round(decimals), (x + rng.normal(size=n)).round(decimals)
    return {
        "x": x,
        "y": y,
        "tau_b": stats.kendalltau(x, y).statistic,
        "somers_x": stats.somersd(x, y).statistic,
        "somers_y": stats.somersd(y, x).statistic,
        "ranks": stats.rankdata(x),
    }


def mixed_binomial(n: int, k: int, pd: float, rho: float) -> dict[str, Any]:
    """P(D >= k) as an integral over the k-th order statistic, not over the factor as in Rust."""
    c, load, own = mp.sqrt(2) * mp.erfinv(2 * mp.mpf(pd) - 1), mp.sqrt(rho), mp.sqrt(1 - mp.mpf(rho))
    centre = float(special.ndtri(k / (n + 1)))
    width = np.sqrt(k * (n + 1 - k) / (n + 1) ** 3) / stats.norm.pdf(centre)
    points = [centre + width * j for j in range(-40, 41)]

    def kernel(x: Any, hits: int, misses: int) -> Any:
        ln = hits * mp.log(mp.ncdf(x)) + misses * mp.log(mp.ncdf(-x))
        return mp.exp(ln - mp.log(mp.beta(hits + 1, misses + 1)))

    at_least = mp.quad(lambda x: kernel(x, k - 1, n - k) * mp.npdf(x) * mp.ncdf((c - own * x) / load), points)
    exactly = mp.quad(lambda x: kernel(x, k, n - k) * mp.npdf((c - own * x) / load), points)
    ln_exactly = mp.log(exactly * own / load / (n + 1))
    return {"n": n, "k": k, "pd": pd, "rho": rho, "at_least": float(at_least), "ln_pmf": float(ln_exactly)}


def bivariate(h: float, k: float, r: float) -> dict[str, float]:
    def excess(x: float) -> float:
        return stats.norm.pdf(x) * (special.ndtr((k - r * x) / np.sqrt(1 - r * r)) - special.ndtr(k))

    return {"h": h, "k": k, "r": r, "excess": integrate.quad(excess, -12, h, epsabs=0, epsrel=1e-13)[0]}


def regressions() -> dict[str, Any]:
    n = 60
    x = np.column_stack([rng.normal(1000, 50, n), rng.normal(0, 0.01, n)]).round(5)
    eta = (x[:, 0] - 1000) / 60 + 70 * x[:, 1]
    weights, offset = rng.integers(1, 9, n), rng.normal(size=n).round(2)
    y, share = (eta + rng.normal(size=n)).round(4), rng.binomial(weights, special.expit(eta)) / weights
    design = sm.add_constant(x)
    glm = sm.GLM(share, design, sm.families.Binomial(), offset=offset, var_weights=weights)
    fits = {
        "ols": sm.OLS(y, design).fit(),
        "wls": sm.WLS(y, design, weights).fit(),
        "logit": sm.Logit((y > 0).astype(float), design).fit(disp=0, tol=1e-10),
        "weighted": glm.fit(tol=1e-14, tol_criterion="params", maxiter=30),
    }
    case = {name: {"values": f.params, "errors": f.bse, "p": f.pvalues} for name, f in fits.items()}
    case["wls"]["r_squared"] = fits["wls"].rsquared
    case["logit"]["ln_likelihood"] = fits["logit"].llf
    case["weighted"]["dispersion"] = fits["weighted"].pearson_chi2 / (n - 3)
    return {"x": x.T, "y": y, "share": share, "weights": weights, "offset": offset, **case}


store(
    "core",
    {
        "two_samples": [two_samples(*s) for s in [(6, 9, 0), (9, 5, 6), (40, 35, 6), (90, 120, 0)]],
        "association": [association(*s) for s in [(50, 0), (80, 6)]],
        "mixed_binomial": [
            mixed_binomial(*s)
            for s in [
                (50, 3, 0.01, 0.05),
                (1000, 900, 0.01, 0.2),
                (1000, 20, 0.01, 1e-3),
                (10**4, 200, 0.01, 0.12),
                (10**5, 2000, 0.01, 0.9),
                (10**7, 200_000, 0.01, 0.12),
                (10**7, 5, 1e-4, 0.24),
                (10**7, 3_000_000, 0.001, 0.03),
            ]
        ],
        "bivariate": [bivariate(*s) for s in [(-2.3, -2.3, 0.12), (-4, -1, 0.95), (-2, 0.5, -0.6)]],
        "regressions": regressions(),
    },
)
