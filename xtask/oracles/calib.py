"""Reference values for cv-calib, from SciPy and statsmodels."""

import itertools
from typing import Any

import numpy as np
import statsmodels.api as sm
from scipy import special, stats
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import proportion_confint, proportions_ztest
from store import store

rng = np.random.default_rng(3)
SIDES = ["greater", "less", "two-sided"]


def grade(n: int, d: int, pd: float) -> dict[str, Any]:
    z_sides = ["larger", "smaller", "two-sided"]
    return {
        "n": n,
        "d": d,
        "pd": pd,
        "binomial": [stats.binomtest(d, n, pd, s).pvalue for s in SIDES],
        "z": [proportions_ztest(d, n, pd, s, prop_var=pd)[1] for s in z_sides],
        "jeffreys": [stats.beta.cdf(pd, d + 0.5, n - d + 0.5), stats.beta.sf(pd, d + 0.5, n - d + 0.5)],
        "intervals": [proportion_confint(d, n, 0.1, m) for m in ["beta", "jeffreys", "wilson", "normal"]],
    }


def loans() -> dict[str, Any]:
    pd = special.expit(rng.normal(-2, 1, 300)).round(5)
    other = (pd * rng.uniform(0.5, 1.1, 300)).round(5)
    y = (rng.random(300) < pd**0.8).astype(int)
    x, family = special.logit(pd), sm.families.Binomial()
    level = sm.GLM(y, np.ones(300), family, offset=x).fit(tol=1e-13)
    line = sm.GLM(y, sm.add_constant(x), family).fit(tol=1e-13)
    brier = np.mean((y - pd) ** 2)
    spread = np.sqrt(np.sum(pd * (1 - pd) * (1 - 2 * pd) ** 2)) / 300
    variance = np.sum((pd - other) ** 2 * (pd + other) * (2 - pd - other))
    group = np.searchsorted(np.quantile(pd, np.arange(1, 10) / 10), pd)
    n, expected = np.bincount(group), np.bincount(group, pd)
    return {
        "pd": pd,
        "other": other,
        "y": y,
        "brier": brier,
        "spiegelhalter": (brier - np.mean(pd * (1 - pd))) / spread,
        "redelmeier": np.sum((y - pd) ** 2 - (y - other) ** 2) / np.sqrt(variance),
        "line": [level.params[0], level.bse[0], line.params[1], line.bse[1]],
        "deciles": np.sum((np.bincount(group, y) - expected) ** 2 / (expected * (1 - expected / n))),
    }


def excess() -> dict[str, Any]:
    """The tail of the excess defaults, by listing every outcome."""
    n, d, pd = np.array([30, 25, 20]), np.array([4, 1, 9]), np.array([0.043, 0.131, 0.317])
    outcomes = np.array(list(itertools.product(*(range(k + 1) for k in n))))
    chance = stats.binom.pmf(outcomes, n, pd).prod(axis=1)
    reached = np.maximum(outcomes - n * pd, 0).sum(axis=1) >= np.maximum(d - n * pd, 0).sum() - 1e-9
    return {"n": n, "d": d, "pd": pd, "p": chance[reached].sum()}


def sample_size(pd: float, true_pd: float) -> dict[str, Any]:
    """The first n with 80% power, by trying each."""
    n = np.arange(1, 200_000)
    power = stats.binom.sf(stats.binom.isf(0.05, n, pd), n, true_pd)
    return {"pd": pd, "true_pd": true_pd, "n": n[np.argmax(power >= 0.8)]}


p_values = rng.random(8) ** 3
GRADES = [(99, 15, 0.0966), (200, 1, 0.03), (20, 10, 0.5), (20, 7, 0.5), (10**6, 1100, 0.001), (40, 39, 0.8)]
store(
    "calib",
    {
        "grades": [grade(*g) for g in GRADES],
        "loans": loans(),
        "excess": excess(),
        "sample_sizes": [sample_size(*s) for s in [(0.01, 0.02), (0.0005, 0.002), (0.05, 0.055)]],
        "holm": [p_values, multipletests(p_values, method="holm")[1]],
    },
)
