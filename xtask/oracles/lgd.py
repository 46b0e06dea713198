"""Reference values for cv-lgd, from SciPy, statsmodels, scikit-learn, mpmath and R.

Samples are drawn as whole numbers and stored divided by a power of ten. SciPy sees the whole numbers,
whose differences tie exactly; Rust sees the decimals, whose differences tie only but for rounding.
"""

import subprocess
from itertools import permutations
from typing import Any

import mpmath as mp
import numpy as np
import statsmodels.api as sm
from numpy.typing import NDArray
from scipy import integrate, optimize, special, stats
from sklearn import metrics
from statsmodels.othermod.betareg import BetaModel
from store import store

Array = NDArray[Any]
rng = np.random.default_rng(4)
SIDES = ["greater", "less", "two-sided"]
ALL_PERMUTATIONS = stats.PermutationMethod(n_resamples=np.inf)
mp.mp.dps = 40


def draw(n: int, scale: int, noise: float = 0.25, bias: float = 0.03) -> Array:
    """Rows of predicted and realised, with heaps at 0 and 1 and some values beyond them."""
    predicted = rng.uniform(0.05, 0.95, n)
    realised = predicted + rng.normal(bias, noise, n)
    realised = np.where(rng.random(n) < 0.8, realised.clip(0, 1), realised)
    return np.round(np.column_stack([predicted, realised]) * scale)


def columns(rows: Array, reference: Array, scale: int) -> dict[str, Any]:
    names = ["predicted", "realised", "reference_predicted", "reference_realised"]
    return {name: column / scale for name, column in zip(names, [*rows.T, *reference.T], strict=True)}


def errors(rows: Array) -> Array:
    return np.asarray(rows[:, 1] - rows[:, 0])


def centred(rows: Array) -> Array:
    return np.asarray(errors(rows) - np.median(errors(rows)))


def sides(lower: float, upper: float) -> list[float]:
    return [upper, lower, min(1, 2 * min(lower, upper))]


def folded(first: Array, second: Array) -> Array:
    ranks = stats.rankdata(np.concatenate([first, second]))
    return np.asarray(np.minimum(ranks, len(ranks) + 1 - ranks))


def ansari_z(first: Array, second: Array) -> float:
    """The mean of a sample drawn without replacement from the scores, standardised."""
    scores, n = folded(first, second), len(first)
    return float(
        (scores[:n].mean() - scores.mean()) / np.sqrt(scores.var(ddof=1) * (1 / n - 1 / len(scores)))
    )


def ansari_in_r(first: Array, second: Array) -> list[float]:
    """The exact test without ties, which SciPy tabulates only in single precision."""
    x, y = (",".join(map(str, values)) for values in (first, second))
    test = f"ansari.test(c({x}), c({y}), side, exact = TRUE)$p.value"
    script = f'for (side in c("less", "greater")) cat(format({test}, digits = 17), "")'
    return sides(*map(float, subprocess.check_output(["Rscript", "-e", script]).split()))


def ansari(first: Array, second: Array) -> dict[str, Any]:
    scores, n, z = folded(first, second), len(first), ansari_z(first, second)
    case: dict[str, Any] = {"statistic": stats.ansari(first, second).statistic}
    case["normal"] = sides(stats.norm.sf(z), stats.norm.cdf(z))
    tied = len(np.unique(np.concatenate([first, second]))) < len(scores)
    if tied or max(n, len(second)) >= 55:
        case["untied_mean"] = [stats.ansari(first, second, alternative=s).pvalue for s in SIDES]
    else:
        case["exact"] = ansari_in_r(first, second)
    if tied and len(scores) < 18:
        null = stats.permutation_test(
            (scores[:n], scores[n:]), lambda a, _, axis: a.sum(axis), n_resamples=np.inf
        ).null_distribution
        case["exact"] = sides((null >= case["statistic"]).mean(), (null <= case["statistic"]).mean())
    return case


def eight_metrics(rows: Array, cut: float) -> Array:
    p, y = rows.T
    high = y > cut
    return np.array(
        [
            np.sqrt(np.mean((y - p) ** 2)),
            np.mean(abs(y - p)),
            (stats.rankdata(p)[high].mean() - (high.sum() + 1) / 2) / (~high).sum(),
            np.mean((y - p) ** 2),
            1 - np.mean((y - p) ** 2) / y.var(),
            np.corrcoef(p, y)[0, 1],
            np.corrcoef(stats.rankdata(p), stats.rankdata(y))[0, 1],
            stats.kendalltau(p, y).statistic,
        ]
    )


def all_metrics(rows: Array, reference: Array, scale: int) -> list[float]:
    (p, y), mean, e = rows.T / scale, reference[:, 1].mean() / scale, errors(rows)
    ranks, scores = stats.rankdata(abs(e[e != 0])), folded(centred(rows), centred(reference))
    return [
        (y - p).mean(),
        ranks[e[e != 0] < 0].sum() / ranks.sum(),
        (y - p).var(ddof=1),
        scores[: len(e)].sum() / scores.sum(),
        metrics.root_mean_squared_error(y, p),
        metrics.mean_absolute_error(y, p),
        metrics.roc_auc_score(y > mean, p),
        metrics.mean_squared_error(y, p),
        metrics.r2_score(y, p),
        stats.pearsonr(p, y).statistic,
        stats.spearmanr(p, y).statistic,
        stats.kendalltau(p, y).statistic,
        ((y - p) ** 2).sum() / ((y - mean) ** 2).sum(),
        abs(y - p).sum() / abs(y - mean).sum(),
    ]


def regression(p: Array, y: Array) -> dict[str, Any]:
    full = sm.OLS(y - p, sm.add_constant(p)).fit()
    f, n = full.f_test(np.eye(2)), len(p)
    null = stats.norm.logpdf(y - p, scale=np.sqrt(np.mean((y - p) ** 2))).sum()
    # Wald with the likelihood's variance; the score test is n times the uncentred R² of the errors.
    wald = full.wald_test(np.eye(2), cov_p=full.cov_params() * (n - 2) / n, use_f=False, scalar=True)
    chi = [wald.statistic, 2 * (full.llf - null), n * (1 - full.ssr / full.uncentered_tss)]
    return {
        "line": sm.OLS(y, sm.add_constant(p)).fit().params,
        "statistics": [f.fvalue, *chi],
        "p_values": [f.pvalue, *stats.chi2.sf(chi, 2)],
    }


def classical(n: int, m: int, scale: int) -> dict[str, Any]:
    rows, reference = draw(n, scale, 0.3), draw(m, scale)
    (p, y), e = rows.T, errors(rows)
    signed, ratio = e[e != 0], e.var(ddof=1) / errors(reference).var(ddof=1)
    case = columns(rows, reference, scale) | {
        "metrics": all_metrics(rows, reference, scale),
        "t": [stats.ttest_rel(y, p, alternative=s).pvalue for s in SIDES],
        "sign": [stats.binomtest(int((e > 0).sum()), len(signed), alternative=s).pvalue for s in SIDES],
        "f": sides(stats.f.cdf(ratio, n - 1, m - 1), stats.f.sf(ratio, n - 1, m - 1)),
        "spearman": [stats.spearmanr(p, y, alternative=s).pvalue for s in SIDES],
        "ansari_centred": ansari(centred(rows), centred(reference)),
        "ansari_raw": ansari(e, errors(reference)),
        "regression": regression(p / scale, y / scale),
    }
    methods = {"normal": ("asymptotic", True), "uncorrected": ("asymptotic", False)}
    if len(np.unique(abs(signed))) == len(signed) and n < 50:
        methods["exact"] = ("exact", False)
    elif n < 12:
        methods["exact"] = (ALL_PERMUTATIONS, False)
    case["wilcoxon"] = {
        name: [stats.wilcoxon(signed, correction=corrected, alternative=s, method=how).pvalue for s in SIDES]
        for name, (how, corrected) in methods.items()
    }
    if n < 10:
        x, ranks = stats.rankdata(p), stats.rankdata(y)
        null = np.array(list(permutations(ranks))) @ x
        case["spearman_exact"] = sides((null <= x @ ranks).mean(), (null >= x @ ranks).mean())
    return case


def workbench(draws: int) -> dict[str, Any]:
    """Loterman's two bootstraps, row by row."""
    rows, reference = draw(40, 20, 0.3, 0.08), draw(90, 20, 0.22, 0)
    cut, pooled, worse = (
        reference[:, 1].mean(),
        np.vstack([rows, reference]),
        np.array([1, 1, -1, 1, *[-1] * 4]),
    )

    def statistics(a: Array, b: Array) -> Array:
        e = errors(a)[errors(a) != 0]
        ranks = stats.rankdata(abs(e))
        four = [
            errors(a).mean() / errors(a).std(ddof=1) * np.sqrt(len(a)),
            np.sign(e) @ ranks / np.sqrt(ranks @ ranks),
            errors(a).var(ddof=1) / errors(b).var(ddof=1),
            -ansari_z(centred(a), centred(b)),
        ]
        return np.concatenate([four, worse * (eight_metrics(a, cut) - eight_metrics(b, cut))])

    def replicates(a: Array, b: Array) -> Array:
        return np.array([statistics(rng.choice(a, 40), rng.choice(b, 90)) for _ in range(draws)])

    null, alternative = replicates(pooled, pooled), replicates(rows, reference)
    critical = [stats.t.isf(0.05, 39), stats.norm.isf(0.05), stats.f.isf(0.05, 39, 89), stats.norm.isf(0.05)]
    return columns(rows, reference, 20) | {
        "draws": draws,
        "p_values": (null >= statistics(rows, reference)).mean(0)[4:],
        "pooled_power": (alternative > np.quantile(null, 0.95, axis=0)).mean(0),
        "classical_power": (alternative[:, :4] > critical).mean(0),
    }


def gauc(rows: Array, columns: Array) -> list[float]:
    """Annex 2 of the ECB's instructions, pair by pair."""
    net = (np.sign(rows[:, None] - rows) * np.sign(columns[:, None] - columns)).sum(1)
    untied = (rows[:, None] != rows).sum(1)
    error = np.sqrt(((untied.sum() * net - net.sum() * untied) ** 2).sum()) / untied.sum() ** 2
    return [(stats.somersd(rows, columns).statistic + 1) / 2, error]


def ecb() -> dict[str, Any]:
    p, y = draw(200, 20).T
    cuts, pooled = [1, *range(2, 21, 2)], p // 5 * 5 + 2
    estimates = np.unique(pooled)
    groups = [(y[pooled == e], pooled[pooled == e]) for e in estimates]
    return {
        "predicted": p / 20,
        "realised": y / 20,
        "pooled": pooled / 20,
        "standard": gauc(np.digitize(p, cuts), np.digitize(y, cuts)),
        "by_pool": gauc(pooled, np.digitize(y, estimates, right=True)),
        "greater": [stats.ttest_rel(*group, alternative="greater").pvalue for group in groups],
        "two_sided": [stats.ttest_rel(*group).pvalue for group in groups],
    }


def beta_regression(precision: float, squeeze: bool) -> dict[str, Any]:
    x = rng.normal(size=(80, 2)).round(2)
    mean = special.expit(x @ [0.8, -0.4] - 0.3)
    y = rng.beta(mean * precision, (1 - mean) * precision)
    y = (y * 1.2 - 0.1).round(2) if squeeze else y.round(5).clip(1e-5, 1 - 1e-5)
    model = BetaModel((y.clip(0, 1) * 79 + 0.5) / 80 if squeeze else y, sm.add_constant(x))
    at = optimize.root(model.score, model.fit(disp=0).params, jac=model.hessian, tol=1e-14).x
    errors = np.sqrt(np.diag(np.linalg.inv(-model.hessian(at, observed=False))))
    return {
        "x": x.T,
        "y": y,
        "boundary": "squeeze" if squeeze else "reject",
        "values": [*at[:3], np.exp(at[3])],
        "std_errors": [*errors[:3], np.exp(at[3]) * errors[3]],
        "log_likelihood": model.loglike(at),
    }


def mean_sensitivity(q: float, periods: int) -> dict[str, Any]:
    """The estimate is t²/(t² + (T − 2)(T − 1)/T) for a positive non-central t."""
    t = stats.nct(periods - 2, np.sqrt(q * (periods - 1) / (1 - q)))
    scale = (periods - 2) * (periods - 1) / periods
    mean = integrate.quad(lambda x: t.sf(np.sqrt(scale * x / (1 - x))), 0, 1, epsabs=1e-12, limit=200)[0]
    return {"q": q, "periods": periods, "mean": mean}


def frye_jacobs(rate: float) -> dict[str, Any]:
    def probit(p: Any) -> Any:
        return mp.sqrt(2) * mp.erfinv(2 * mp.mpf(p) - 1)

    k = (probit(0.03) - probit(mp.mpf(0.03) * 0.45)) / mp.sqrt(1 - mp.mpf(0.1))
    return {"rate": rate, "k": float(k), "lgd": float(mp.ncdf(probit(rate) - k) / rate)}


def tail_study(draws: int) -> dict[str, Any]:
    """Djurovic's contest of §2.1 on observed rates, with the likelihood maximised on a grid."""

    def rate(threshold: Any, rho: Any, z: Any) -> Any:
        return special.ndtr((threshold + np.sqrt(rho) * z) / np.sqrt(1 - rho))

    pd = rate(special.ndtri(0.03), 0.1, rng.normal(size=(draws, 10)))
    defaults = rng.binomial(1000, pd)
    kept = defaults.all(1)
    x = defaults[kept] / 1000
    lgd = rng.normal(0.5 + 2.3 * pd[kept], 0.2 / np.sqrt(defaults[kept]))
    c, y, grid = special.ndtri(x.mean(1)), special.ndtri(x), np.linspace(0.001, 0.5, 500)[:, None]
    squares = (1 - grid) * (y * y).mean(1) - 2 * np.sqrt(1 - grid) * y.mean(1) * c + c * c
    rho = grid[np.argmax(np.log(1 / grid - 1) - squares / grid, 0), 0]
    tail, dx = rate(c, rho, special.ndtri(0.98)), x - x.mean(1, keepdims=True)
    k = (c - special.ndtri((x * lgd).mean(1))) / np.sqrt(1 - rho)
    line = lgd.mean(1) + (dx * lgd).sum(1) / (dx * dx).sum(1) * (tail - x.mean(1))
    true = 0.5 + 2.3 * rate(special.ndtri(0.03), 0.1, special.ndtri(0.98))
    rmse = [np.sqrt(np.mean((v - true) ** 2)) for v in (special.ndtr(special.ndtri(tail) - k) / tail, line)]
    return {"draws": draws, "rmse": rmse, "undefined": 1 - kept.mean()}


def effective_rate() -> float:
    """The loan of Djurovic's §6.2."""

    def factor(rate: Any) -> Any:
        return mp.fsum((1 + rate) ** -month for month in range(1, 61))

    payment = 10_000 / factor(mp.mpf("0.0599") / 12)
    return float(mp.findroot(lambda rate: payment * factor(rate) - 9850, 0.005))


SHAPES = [(8, 8), (9, 7), (7, 10), (30, 44), (120, 151)]
store(
    "lgd",
    {
        "classical": [classical(n, m, scale) for n, m in SHAPES for scale in (10, 10**6)],
        "workbench": workbench(10_000),
        "ecb": ecb(),
        "beta_regression": [
            beta_regression(0.8, False),
            beta_regression(300, False),
            beta_regression(2, True),
        ],
        "sensitivity": [mean_sensitivity(q, t) for q in (0.01, 0.1, 0.7) for t in (3, 10, 100)],
        "frye_jacobs": [frye_jacobs(rate) for rate in (1e-12, 0.001, 0.03, 0.2, 0.999)],
        "effective_rate": effective_rate(),
        "tail_study": tail_study(40_000),
    },
)
