"""Reference values for cv-vasicek, from SciPy on dense grids and by plain enumeration.

CV_DATA names the folder of the papers' data sets.
"""

import os
from collections.abc import Callable
from functools import reduce
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from scipy import integrate, optimize, special, stats
from store import store

Z = np.linspace(-12, 12, 2401)
WEIGHTS = stats.norm.pdf(Z) * (Z[1] - Z[0])
LINKS = {"normal": stats.norm, "logistic": stats.logistic(scale=np.sqrt(3) / np.pi)}
RATES = np.array([0.012, 0.019, 0.041, 0.026, 0.009, 0.015, 0.063, 0.022])


def conditional(threshold: Any, rho: Any, z: Any) -> Any:
    return special.ndtr((threshold - np.sqrt(rho) * z) / np.sqrt(1 - rho))


def lowest(f: Callable[[float], float], low: float, high: float) -> Any:
    return optimize.minimize_scalar(f, bounds=(low, high), method="bounded", options={"xatol": 1e-11})


def density(link: Any, pd: float, rho: float, x: Any) -> Any:
    y = link.ppf(x)
    u = (np.sqrt(1 - rho) * y - link.ppf(pd)) / np.sqrt(rho)
    return np.sqrt((1 - rho) / rho) * link.pdf(u) / link.pdf(y)


def distribution(name: str, pd: float, rho: float, n: int, k: int) -> dict[str, Any]:
    link, z = LINKS[name], np.linspace(-25, 25, 200_001)
    rate = link.cdf((link.ppf(pd) - np.sqrt(rho) * z) / np.sqrt(1 - rho))
    weights = link.pdf(z) * (z[1] - z[0])
    rate = np.maximum(rate, 1e-200)
    return {
        **{"link": name, "pd": pd, "rho": rho, "n": n, "k": k},
        "density": density(link, pd, rho, 0.03),
        "cdf": link.cdf((np.sqrt(1 - rho) * link.ppf(0.03) - link.ppf(pd)) / np.sqrt(rho)),
        "moments": [weights @ rate**order for order in (1, 2, 3)],
        "pmf": weights @ stats.binom.pmf(k, n, rate),
        "sf": weights @ stats.binom.sf(k, n, rate),
    }


def estimators() -> dict[str, Any]:
    def cost(rho: float) -> Any:
        return -np.log(density(stats.logistic, RATES.mean(), rho, RATES)).sum()

    levels = [0.5, 0.75]
    sd, mean = np.polyfit(special.ndtri(levels), np.quantile(special.ndtri(RATES), levels), 1)
    quantiles = [special.ndtr(mean / np.hypot(1, sd)), sd**2 / (1 + sd**2)]
    return {"rates": RATES, "logistic": lowest(cost, 1e-3, 0.9).x, "quantiles": quantiles}


def mixture(obligors: list[int], defaults: list[int]) -> dict[str, Any]:
    def cost(c: float, rho: float) -> Any:
        pds = np.maximum(conditional(c, rho, Z), 1e-200)[:, None]
        return -np.log(WEIGHTS @ stats.binom.pmf(defaults, obligors, pds) + 1e-300).sum()

    def over_c(rho: float) -> Any:
        return lowest(lambda c: cost(c, rho), -3.5, -1)

    def over_rho(c: float) -> Any:
        return lowest(lambda rho: cost(c, rho), 0, 0.9).fun

    best = lowest(lambda rho: over_c(rho).fun, 0, 0.8)
    c, cut = over_c(best.x).x, best.fun + stats.chi2.ppf(0.95, 1) / 2

    def rho_end(limit: float) -> Any:
        if over_c(limit).fun < cut:
            return limit
        return optimize.brentq(lambda rho: over_c(rho).fun - cut, best.x, limit)

    pd_ends = [special.ndtr(optimize.brentq(lambda c: over_rho(c) - cut, c, c + step)) for step in (-1, 1.5)]
    return {
        **{"obligors": obligors, "defaults": defaults, "ln_likelihood": -best.fun},
        "pd": [special.ndtr(c), *pd_ends],
        "rho": [best.x, rho_end(0), rho_end(0.8)],
    }


def mean_estimate(rho: float, periods: int) -> dict[str, Any]:
    scale = rho / (1 - rho) / (periods - 1)
    mean = stats.chi2(periods - 1).expect(lambda x: scale * x / (1 + scale * x), epsabs=1e-13)
    return {"rho": rho, "periods": periods, "mean": mean}


def cycle() -> dict[str, Any]:
    """The correlation at which the factors of twenty transition matrices have variance 1."""
    path = Path(os.environ["CV_DATA"]) / "transition_matrices.csv"
    table = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(2, 11)).reshape(21, 7, 9)
    obligors, rates = table[..., :1], table[..., 1:] / table[..., 1:].sum(axis=2, keepdims=True)
    worse = np.c_[rates[20, :, ::-1].cumsum(axis=1)[:, ::-1], np.zeros(7)]
    thresholds = special.ndtri(np.where(worse > 1 - 1e-12, 1, worse))

    def factor(rho: float, t: int) -> Any:
        def cost(z: float) -> Any:
            p = -np.diff(conditional(thresholds, rho, z))
            possible = rates[20] > 0
            return ((obligors[t] * (rates[t] - p) ** 2)[possible] / (p * (1 - p))[possible]).sum()

        return lowest(cost, -8, 8).x

    rho = optimize.brentq(lambda rho: np.var([factor(rho, t) for t in range(20)], ddof=1) - 1, 1e-3, 0.1)
    return {"rho": rho, "mean_factor": np.mean([factor(rho, t) for t in range(20)])}


def outcomes(pds: list[float], rho: float, shape: float | None, obligors: list[int]) -> Any:
    """The chance of each combination of defaults, with the last grade varying fastest."""
    z, weights = Z[::10], 10 * WEIGHTS[::10]
    if shape is None:
        w, thresholds = np.ones(1), special.ndtri(pds)
        mass = w
    else:
        w = np.exp(np.linspace(-8, 8, 321))
        mass = stats.invgauss(1 / shape**2, scale=shape**2).pdf(w) * w * 0.05
        pdf = stats.norminvgauss(shape**2, 0, scale=shape).pdf

        def gap(x: float, pd: float) -> Any:
            return integrate.quad(pdf, -np.inf, x, epsabs=1e-15, epsrel=1e-13)[0] - pd

        thresholds = [optimize.brentq(gap, -20, 0, args=(pd,), xtol=1e-14) for pd in pds]
    grades = []
    for c, n in zip(thresholds, obligors, strict=True):
        rate = np.maximum(conditional(c / np.sqrt(w)[:, None], rho, z), 1e-200)
        grades.append(stats.binom.pmf(np.arange(n + 1)[:, None, None], n, rate))
    return np.array([mass @ reduce(np.multiply, terms) @ weights for terms in product(*grades)])


def optimal(null: Any, alternative: Any, obligors: list[list[int]], defaults: list[int]) -> dict[str, Any]:
    """Lists every history, and fills the rejection region in order of likelihood ratio."""
    h, a = (
        reduce(np.multiply.outer, [outcomes(pds, rho, shape, row) for row in obligors]).ravel()
        for pds, rho, shape in (null, alternative)
    )
    ratio = np.log(a / h)
    order = np.argsort(-ratio)
    ln_k = ratio[order[np.searchsorted(np.cumsum(h[order]), 0.05)]]
    above, at = ratio > ln_k + 1e-10, abs(ratio - ln_k) <= 1e-10
    gamma = (0.05 - h[above].sum()) / h[at].sum()
    seen = ratio[np.ravel_multi_index(defaults, np.ravel(obligors) + 1)]
    models = [{"pds": pds, "rho": rho, "shape": shape or 0} for pds, rho, shape in (null, alternative)]
    return {
        **{"models": models, "obligors": obligors, "defaults": defaults, "ln_k": ln_k, "gamma": gamma},
        "power": a[above].sum() + gamma * a[at].sum(),
        "ln_ratio": seen,
        "p_value": h[ratio >= seen - 1e-10].sum(),
    }


def loss(threshold: float) -> dict[str, Any]:
    """The exact tail of a portfolio with whole-number losses, by recursion over its large names."""
    rng = np.random.default_rng(1)
    exposures = 2 * np.ceil(rng.lognormal(3, 1, 120))
    pds, rhos = rng.uniform(0.002, 0.08, 120).round(4), rng.uniform(0.05, 0.3, 120).round(2)
    z, weights = Z[500:1900], WEIGHTS[500:1900]
    rates = conditional(special.ndtri(pds), rhos, z[:, None])
    large = exposures >= threshold * exposures.sum()
    pmf = np.zeros((len(z), int(exposures[large].sum() / 2) + 1))
    pmf[:, 0] = 1
    for size, rate in zip(exposures[large] / 2, rates.T[large], strict=True):
        pmf += rate[:, None] * (np.roll(pmf, int(size), axis=1) - pmf)
    losses = np.arange(pmf.shape[1]) + (rates[:, ~large] @ exposures[~large] / 2)[:, None]
    mass = weights[:, None] * pmf
    quantile = optimize.bisect(lambda x: mass[losses > x].sum() - 0.001, 0, exposures.sum(), xtol=1e-6)
    return {
        **{"pds": pds, "exposures": exposures, "rhos": rhos, "threshold": threshold, "quantile": quantile},
        "shortfall": quantile + (mass * np.maximum(losses - quantile, 0)).sum() / 0.001,
    }


def risk_weight(name: str, rho: float, maturity: float) -> dict[str, Any]:
    b = (0.11852 - 0.05478 * np.log(0.02)) ** 2
    stressed = conditional(special.ndtri(0.02), rho, special.ndtri(0.001))
    weight = 12.5 * 0.4 * (stressed - 0.02) * (1 + (maturity - 2.5) * b) / (1 - 1.5 * b)
    return {"class": name, "maturity": maturity, "weight": weight}


def risk_weights() -> list[dict[str, Any]]:
    w = (1 - np.exp(-1)) / (1 - np.exp(-50))
    corporate = 0.12 * w + 0.24 * (1 - w)
    return [
        risk_weight("sovereign", corporate, 1),
        risk_weight("bank", corporate, 5),
        risk_weight("large_financial", 1.25 * corporate, 3),
        risk_weight("sme:20", corporate - 0.04 * (1 - 15 / 45), 4),
        risk_weight("sme:1", corporate - 0.04, 2),
        risk_weight("sme:80", corporate, 2),
        risk_weight("high_volatility_real_estate", 0.12 * w + 0.30 * (1 - w), 1.5),
    ]


if __name__ == "__main__":
    sizes = [(0.01, 0.12, 10_000_000, 200_000), (0.05, 0.3, 200, 0), (0.3, 0.02, 50, 40)]
    base = ([0.02], 0.1, None)
    store(
        "vasicek",
        {
            "distributions": [distribution(name, *size) for name in LINKS for size in sizes],
            "estimators": estimators(),
            "mixtures": [
                mixture([400, 420, 380, 500, 450, 410], [0, 3, 1, 12, 0, 5]),
                mixture([100, 120, 90, 110], [2, 2, 2, 3]),
            ],
            "mean_estimates": [mean_estimate(0.2, 5), mean_estimate(0.01, 2), mean_estimate(0.9, 40)],
            "optimal": [
                optimal(base, ([0.04], 0.1, None), [[100]], [7]),
                optimal(base, ([0.03], 0.2, 2.0), [[30], [30]], [0, 4]),
                optimal(base, ([0.02], 0.1, 0.5), [[20], [35], [25]], [1, 0, 3]),
                optimal(
                    ([0.01, 0.05], 0.1, None), ([0.03, 0.04], 0.2, 1.5), [[12, 8], [10, 9]], [1, 0, 2, 1]
                ),
            ],
            "cycle": cycle(),
            "losses": [loss(0), loss(0.015)],
            "risk_weights": risk_weights(),
        },
    )
