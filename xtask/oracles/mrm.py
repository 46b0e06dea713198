"""Reference values for cv-mrm, from SciPy and statsmodels."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import integrate, special, stats
from statsmodels.stats.oneway import anova_oneway
from store import store

RNG = np.random.default_rng(7)


def passes(m: int, a: Any, n: int, b: Any) -> Any:
    """Whether the pooled z-test finds b/n above a/m at 5%."""
    pooled = (a + b) / (m + n)
    with np.errstate(invalid="ignore"):
        return (b / n - a / m) / np.sqrt(pooled * (1 - pooled) * (1 / m + 1 / n)) >= stats.norm.isf(0.05)


def enumerate_misses(obligors: list[int], pds: list[float], holds: Callable[..., Any]) -> Any:
    """The distribution of the pairs that miss a condition, over the full grid of default counts."""
    spans = [
        np.arange(max(0, int(n * p - 9 * (n * p) ** 0.5)), min(n, int(n * p + 9 * (n * p) ** 0.5) + 25) + 1)
        for n, p in zip(obligors, pds, strict=True)
    ]
    grid = np.meshgrid(*spans, indexing="ij", sparse=True)
    chance: Any = 1.0
    for defaults, n, p in zip(grid, obligors, pds, strict=True):
        chance = chance * stats.binom.pmf(defaults, n, p)
    pairs = itertools.pairwise(zip(obligors, grid, strict=True))
    missed = sum(~holds(*earlier, *later) * 1 for earlier, later in pairs)
    return [chance[missed == k].sum() for k in range(len(pds))]


def scale(obligors: list[int], pds: list[float]) -> dict[str, Any]:
    return {
        "obligors": obligors,
        "pds": pds,
        "failing": enumerate_misses(obligors, pds, passes),
        "reversed": enumerate_misses(obligors, pds, lambda m, a, n, b: b * m >= a * n),
    }


def segments(obligors: list[int], defaults: list[int]) -> dict[str, Any]:
    table = np.array([defaults, np.subtract(obligors, defaults)]).T
    pearson = stats.chi2_contingency(table, correction=False)
    tails = [
        stats.fisher_exact([row, table.sum(axis=0) - row], side).pvalue
        for row in table
        for side in ("less", "greater")
    ]
    return {
        "obligors": obligors,
        "defaults": defaults,
        "statistic": pearson.statistic,
        "p": pearson.pvalue,
        "fisher": min(1, 2 * min(tails)),
    }


def pools(sizes: list[int]) -> dict[str, Any]:
    values = [RNG.beta(1 + i / 2, 2, size).round(2) for i, size in enumerate(sizes)]
    anova = anova_oneway(values, use_var="unequal")
    pairs = list(itertools.pairwise(values))
    return {
        "values": values,
        "anova_p": anova.pvalue,
        "welch": [stats.ttest_ind(b, a, equal_var=False, alternative="greater").pvalue for a, b in pairs],
        "mann_whitney": [stats.mannwhitneyu(b, a, alternative="greater").pvalue for a, b in pairs],
    }


def selection(pd_: float, error: float, elasticity: float, lgd: float, observed: float) -> Any:
    """The share who stay, and that times their return, at a rate of 3%."""

    def spread(p: float) -> float:
        return 1.03 * p * lgd / (1 - p * lgd)

    def integrand(z: float) -> Any:
        quoted = spread(special.expit(special.logit(pd_) + error * z))
        staying = stats.norm.pdf(z) * np.exp(-elasticity * max(0, quoted - spread(pd_)))
        return staying * np.array([1, (1.03 + quoted) * (1 - observed * lgd) - 1])

    panels = itertools.pairwise([-12, 0, *np.logspace(-7, 1, 17), 12])
    return sum(integrate.quad_vec(integrand, a, b, epsabs=1e-15, epsrel=1e-13)[0] for a, b in panels)


def pricing(pd_: float, error: float, elasticity: float) -> dict[str, float]:
    retained, earned = selection(pd_, error, elasticity, 0.45, pd_)
    return {
        "pd": pd_,
        "error": error,
        "elasticity": elasticity,
        "retained": retained,
        "value": earned / retained,
    }


def merged_return() -> float:
    """Djurovic 2025, §7.6."""
    obligors, defaults = [170, 118, 274, 100, 91, 196, 51], [3, 10, 47, 45, 43, 122, 44]
    pds = [0.0241, 0.0937, 0.1786, 0.3194, 0.4822, 0.6277, 0.8704]
    error = special.logit(np.repeat(pds[3:5], obligors[3:5])).std(ddof=1)
    rows = zip(obligors, defaults, pds, [0, 0, 0, error, error, 0, 0], strict=True)
    retained, earned = np.sum([n * selection(p, e, 500, 0.75, d / n) for n, d, p, e in rows], axis=0)
    return earned / retained


def shift() -> dict[str, Any]:
    """Level 0 of a grows by 30% at the cost of level 2. First order is a central difference of refits."""
    rows = pd.DataFrame({"a": RNG.integers(0, 3, 150), "b": RNG.integers(0, 3, 150)})
    rows["default"] = 1 * (RNG.random(150) < 0.2 + 0.1 * rows.a * rows.b)
    rows["lgd"] = RNG.beta(1 + rows.a * rows.b, 2).round(3)
    step = 0.3 * ((rows.a == 0) - (rows.a == 2) * (rows.a == 0).sum() / (rows.a == 2).sum())
    result: dict[str, Any] = {name: rows[name].to_numpy() for name in rows}
    for target, family in (("default", sm.families.Binomial()), ("lgd", sm.families.Gaussian())):
        old, new, up, down = (
            smf.glm(f"{target} ~ C(a) + C(b)", rows, family=family, freq_weights=1 + t * step).fit(tol=1e-14)
            for t in (0, 1, 1e-4, -1e-4)
        )
        result[f"{target}_fit"] = {
            "changes": (new.params - old.params).to_numpy(),
            "first_order": ((up.params - down.params) / 2e-4).to_numpy(),
            "errors": new.bse.to_numpy(),
            "means": [
                old.fittedvalues.mean(),
                np.average(old.fittedvalues, weights=1 + step),
                np.average(new.fittedvalues, weights=1 + step),
            ],
            "robust_errors": old.model.fit(cov_type="HC0", tol=1e-14).bse.to_numpy(),
        }
    cells = rows.assign(n=1 + step).groupby(["a", "b"]).agg({"default": "mean", "n": "sum"}).reset_index()
    quasi = smf.glm("default ~ C(a) + C(b)", cells, family=sm.families.Binomial(), var_weights=cells.n)
    fit = quasi.fit(tol=1e-14)
    result["quasi_errors"] = fit.bse.to_numpy() * np.sqrt(fit.pearson_chi2 / fit.df_resid)
    return result


def bootstrap() -> dict[str, float]:
    """Djurovic 2025, §9.17, with a million draws."""
    current, reference = np.array([155, 139, 24, 131]), np.array([119, 130, 39, 263])
    p, q = current / current.sum(), reference / reference.sum()
    p_star, q_star = (RNG.multinomial(c.sum(), c / c.sum(), 10**6) / c.sum() for c in (current, reference))
    value, one, both = (
        ((a - b) * np.log(a / b)).sum(axis=-1) for a, b in ((p, q), (p_star, q), (p_star, q_star))
    )
    return {
        "current_percentile": (one <= 0.15).mean(),
        "current_centred": (one - value >= value - 0.15).mean(),
        "both_percentile": (both <= 0.15).mean(),
        "both_centred": (both - value >= value - 0.15).mean(),
    }


store(
    "mrm",
    {
        "scales": [
            scale([1500, 1920], [0.0057, 0.0105]),
            scale([2_000_000, 3_000_000], [0.01, 0.0102]),
            scale([1365, 91, 148], [0.0793, 0.1451, 0.259]),
            scale([30, 7, 20, 12], [0.05, 0.5, 0.4, 0.97]),
            scale([5, 10, 10, 3], [0.0, 0.3, 0.3, 1.0]),
        ],
        "segments": [
            segments([10, 10_000], [1, 9]),
            segments([300, 500, 120], [12, 41, 3]),
            segments([40, 60, 25, 90], [39, 50, 25, 88]),
            segments([2_000_000, 3_000_000], [20_000, 31_900]),
        ],
        "pools": [pools([60, 70]), pools([55, 80, 50, 64])],
        "pricing": [
            pricing(*case)
            for case in ((0.02, 0.5, 500), (0.0003, 2, 500), (0.4, 2, 1e5), (0.9, 0.01, 100), (0.05, 3, 0))
        ],
        "merged_return": merged_return(),
        "shift": shift(),
        "bootstrap": bootstrap(),
    },
)
