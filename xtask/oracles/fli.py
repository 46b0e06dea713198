"""Reference values for cv-fli, from statsmodels, SciPy, mpmath and R, on synthetic series."""

import itertools
import subprocess
import warnings
from typing import Any

import mpmath as mp
import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy import linalg, optimize, special, stats
from statsmodels.stats import diagnostic, stattools
from statsmodels.stats.outliers_influence import variance_inflation_factor
from statsmodels.tsa import stattools as tsa
from statsmodels.tsa.adfvalues import mackinnonp
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.ardl import ARDL
from store import store

warnings.simplefilter("ignore", FutureWarning)
RNG = np.random.default_rng(8)
N, AHEAD = 48, 6
NAMES = ["gdp", "unemployment", "wage"]


def persistent(phi: float, n: int) -> Any:
    path = RNG.normal(size=n)
    for t in range(1, n):
        path[t] += phi * path[t - 1]
    return path


def economy() -> Any:
    gdp = 1.5 + persistent(0.7, N + AHEAD)
    unemployment = 7 - 0.4 * gdp + 0.5 * persistent(0.8, N + AHEAD)
    wage = 2 + 0.5 * gdp + persistent(0.3, N + AHEAD)
    return pd.DataFrame({"gdp": gdp, "unemployment": unemployment, "wage": wage}).round(3)


ALL = economy()
X, SCENARIO = sm.add_constant(ALL[:N]), sm.add_constant(ALL[N:])
Y = special.expit(-4 - 0.15 * X.gdp + 0.12 * X.unemployment + 0.1 * persistent(0.4, N)).round(6)
WEIGHTS = RNG.uniform(0.2, 3, N).round(2)
WALKS = np.cumsum(RNG.normal(size=(5, N)), axis=1).round(3)


def regression(kind: str, weighted: bool, intercept: bool) -> dict[str, Any]:
    model = sm.WLS(Y, X if intercept else X[NAMES], WEIGHTS if weighted else 1.0)
    options = {"maxlags": 3} if kind == "HAC" else None
    fit = model.fit(cov_type=kind, cov_kwds=options, use_t=True)
    return {
        "kind": kind,
        "weighted": weighted,
        "intercept": intercept,
        "values": fit.params.values,
        "covariance": fit.cov_params().values.ravel(),
        "p_values": fit.pvalues.values,
        "summary": [fit.rsquared, fit.rsquared_adj, fit.aic, fit.bic, fit.fvalue, fit.f_pvalue],
    }


def durbin_watson(target: Any, design: Any) -> list[float]:
    """The statistic and its lower tail, by Imhof's formula at 50 digits."""
    d = stattools.durbin_watson(sm.OLS(target, design).fit().resid)
    steps = np.diff(linalg.null_space(np.asarray(design).T), axis=0)
    gaps = [mp.mpf(float(gap)) for gap in np.linalg.eigvalsh(steps.T @ steps) - d]

    def integrand(u: Any) -> Any:
        size = mp.fprod(1 + (gap * u) ** 2 for gap in gaps) ** 0.25
        return mp.sin(mp.fsum(mp.atan(gap * u) for gap in gaps) / 2) / (u * size)

    with mp.workdps(50):
        return [d, float(0.5 - mp.quad(integrand, [0, *(2.0**k for k in range(-4, 12)), mp.inf]) / mp.pi)]


def diagnostics() -> dict[str, Any]:
    fit, root = sm.OLS(Y, X).fit(), np.sqrt(WEIGHTS)
    whitened = sm.OLS(Y * root, X.mul(root, axis=0)).fit()
    lags = [np.r_[np.zeros(lag), whitened.resid[:-lag]] for lag in (1, 2)]
    auxiliary = sm.OLS(whitened.resid, np.column_stack([whitened.model.exog, *lags]), hasconst=False).fit()
    return {
        "jarque_bera": stattools.jarque_bera(fit.resid)[:2],
        "koenker": diagnostic.het_breuschpagan(fit.resid, X)[:2],
        "original": diagnostic.het_breuschpagan(fit.resid, X, robust=False)[:2],
        "weighted_koenker": diagnostic.het_breuschpagan(whitened.resid, X)[:2],
        "breusch_godfrey": tuple(diagnostic.acorr_breusch_godfrey(fit, 4))[:2],
        "weighted_breusch_godfrey": N * auxiliary.rsquared,
        "inflation": [variance_inflation_factor(X.values, j) for j in (1, 2, 3)],
        "durbin_watson": durbin_watson(Y, X),
        "weighted_durbin_watson": durbin_watson(Y * root, whitened.model.exog),
        "far_durbin_watson": durbin_watson(WALKS[0], np.ones((N, 1))),
        "short_durbin_watson": durbin_watson(Y[:6], X[:6]),
    }


def r(code: str) -> list[float]:
    script = f"cat(format({{{code}}}, digits = 17))"
    return [float(word) for word in subprocess.check_output(["Rscript", "-e", script], text=True).split()]


def autoregressions() -> dict[str, Any]:
    series = X.gdp.values
    ols = sm.OLS(series[2:], np.column_stack([np.ones(N - 2), series[1:-1], series[:-2]])).fit()
    assert np.allclose(ols.params, AutoReg(series, 2).fit().params)
    phi, sigma = tuple(sm.regression.yule_walker(series, 2, method="mle"))[:2]
    # R divides the variance by n − order − 1, where we divide by n.
    variances = r(f"diag(ar.yw(c({', '.join(map(str, series))}), FALSE, 2)$asy.var.coef)")
    return {
        "acf": tsa.acf(series, nlags=5, fft=False)[1:],
        "ljung_box": diagnostic.acorr_ljungbox(series, [6], model_df=2).values[0],
        "least_squares": [*ols.params, *ols.bse[1:], ols.scale],
        "yule_walker": [
            series.mean() * (1 - phi.sum()),
            *phi,
            *np.sqrt(np.array(variances) * (N - 3) / N),
            sigma**2,
        ],
    }


def unit_roots() -> list[dict[str, Any]]:
    cases = []
    all_series = [X.gdp.values, X.wage.values[:21], WALKS[0], WALKS[1], np.cumsum(WALKS[2]).round(3)]
    rules = [(0, None), (2, None), (5, "AIC"), (5, "BIC"), (None, "AIC")]
    for series in all_series:
        results = []
        for trend, (most, criterion) in itertools.product(["n", "c", "ct"], rules):
            result = tuple(tsa.adfuller(series, most, trend, criterion))[:4]
            results.append({"trend": trend, "most": most, "criterion": criterion, "result": result})
        cases.append({"series": series, "results": results})
    return cases


def cointegration() -> list[dict[str, Any]]:
    cases = []
    for k, phi in itertools.product(range(1, 6), [0.0, 1.0]):
        target = (WALKS[:k].sum(axis=0) + persistent(phi, N)).round(3)
        statistic, p_value = tuple(tsa.coint(target, WALKS[:k].T, maxlag=0, autolag=None))[:2]
        cases.append({"predictors": k, "target": target, "result": [statistic, p_value]})
    return cases


def mackinnon() -> list[dict[str, Any]]:
    grid = np.arange(-30, 3.5, 0.53)
    curves = [("n", 1), ("ct", 1), *(("c", n) for n in range(1, 7))]
    return [{"statistics": grid, "p_values": [mackinnonp(t, *curve) for t in grid]} for curve in curves]


def dynamic() -> dict[str, Any]:
    order = {"gdp": [0, 2], "wage": [1]}
    results: dict[str, Any] = {}
    for name, link, inverse in [
        ("logit", special.logit, special.expit),
        ("probit", special.ndtri, special.ndtr),
    ]:
        fit = ARDL(link(Y), 2, X[list(order)], order).fit()
        results[name] = {
            "values": fit.params.values[[0, 3, 4, 5, 1, 2]],
            "forecast": inverse(fit.forecast(AHEAD, exog=SCENARIO[list(order)]).values),
        }
    end = N - AHEAD
    early = ARDL(Y[:end], 2, X[list(order)][:end], order).fit()
    forecast = early.forecast(AHEAD, exog=X[list(order)][end:]).values
    errors = Y.values[end:] - forecast
    # Chow's test is the F test of one dummy for each held-out period.
    design = np.column_stack([X.const, X.gdp, X.gdp.shift(2), X.wage.shift(1), Y.shift(1), Y.shift(2)])[2:]
    dummies = sm.OLS(Y[2:], np.column_stack([design, np.eye(N - 2)[:, -AHEAD:]])).fit()
    naive = np.sqrt(np.mean((Y.values[end:] - Y[end - 1]) ** 2))
    results["out_of_time"] = {
        "forecast": forecast,
        "accuracy": [errors.mean(), np.abs(errors).mean(), np.sqrt(np.mean(errors**2)), naive],
        "chow": dummies.compare_f_test(sm.OLS(Y[2:], design).fit())[:2],
    }
    return results


def error_correction() -> dict[str, Any]:
    levels = sm.OLS(Y, X).fit()
    changes = X.diff().assign(const=1.0, gap=levels.resid.shift(1))[1:]
    short = sm.OLS(Y.diff()[1:], changes).fit(cov_type="HC1")
    rows, path = sm.add_constant(ALL).values, [Y[N - 1]]
    for t in range(N, N + AHEAD):
        gap = path[-1] - rows[t - 1] @ levels.params
        path.append(path[-1] + np.r_[1, (rows[t] - rows[t - 1])[1:], gap] @ short.params)
    return {
        "long_run": levels.params.values,
        "short_run": short.params.values,
        "std_errors": short.bse.values,
        "forecast": path[1:],
    }


def constrained() -> list[dict[str, Any]]:
    cases, root = [], np.sqrt(WEIGHTS)
    for _ in range(25):
        lower = np.r_[-1, RNG.normal(-0.003, 0.004, 3).round(4)]
        upper = lower + np.r_[2, RNG.uniform(0.001, 0.01, 3).round(4)]
        fit = optimize.lsq_linear(X.mul(root, axis=0), Y * root, (lower, upper), "bvls", tol=1e-15)
        cases.append({"lower": lower, "upper": upper, "values": fit.x, "rss": 2 * fit.cost})
    return cases


def threshold() -> dict[str, Any]:
    def split(cut: float) -> Any:
        low = X.wage <= cut
        return np.column_stack([X.const, ~low, X.gdp * low, X.gdp * ~low, X.unemployment, X.wage])

    def ratios(targets: Any) -> Any:
        one = np.linalg.lstsq(X, targets)[1]
        two = np.min([np.linalg.lstsq(split(cut), targets)[1] for cut in cuts], axis=0)
        return (one - two) / 2 / (two / (N - 6))

    cuts = [cut for cut in X.wage if 0.15 <= (X.wage <= cut).mean() <= 0.85]
    best = min(cuts, key=lambda cut: sm.OLS(Y, split(cut)).fit().ssr)
    statistic = ratios(Y.values[:, None])[0]
    return {
        "threshold": best,
        "values": sm.OLS(Y, split(best)).fit().params.values,
        "statistic": statistic,
        "p_value": np.mean(ratios(RNG.normal(size=(N, 100_000))) >= statistic),
    }


def components() -> dict[str, Any]:
    means, sds = X[NAMES].mean(), X[NAMES].std()
    variances, axes = np.linalg.eigh(X[NAMES].corr())
    loadings = (axes * np.sign(axes[0]))[:, :0:-1]
    fit = sm.OLS(Y, sm.add_constant(((X[NAMES] - means) / sds) @ loadings)).fit()
    return {
        "loadings": loadings.T.ravel(),
        "shares": variances[:0:-1] / 3,
        "values": fit.params.values,
        "forecast": fit.predict(sm.add_constant(((SCENARIO[NAMES] - means) / sds) @ loadings)).values,
    }


def blockwise() -> dict[str, Any]:
    first, second, third = (["const", name] for name in NAMES)
    staged = embedded = sm.OLS(Y, X[first]).fit().fittedvalues
    for block in (second, third):
        staged = staged + sm.OLS(Y - staged, X[block]).fit().fittedvalues
        embedded = sm.OLS(Y, X[block].assign(before=embedded)).fit().fittedvalues
    parts = [sm.OLS(Y, X[block]).fit().fittedvalues for block in (first, ["const", *NAMES[1:]])]
    ensemble = sm.OLS(Y, np.column_stack([X.const, *parts])).fit().fittedvalues
    return {"staged": staged.values, "embedded": embedded.values, "ensemble": ensemble.values}


def average(weights: str, own_rows: bool) -> dict[str, Any]:
    """Fits under sign constraints and drops the models in which one binds, as the source does."""
    signs = {"gdp": -1, "unemployment": 1, "wage": -1}
    terms = pd.DataFrame({(name, lag): ALL[name].shift(lag) for name in NAMES for lag in range(3)})
    kept, scores = [], []
    for model in [*itertools.combinations(terms, 1), *itertools.combinations(terms, 2)]:
        if len({name for name, _ in model}) < len(model):
            continue
        first = max(lag for _, lag in model) if own_rows else 2
        design = np.column_stack([np.ones(N - first), terms[list(model)][first:N]])
        ranges = [(-np.inf, np.inf), *((0, np.inf) if signs[name] > 0 else (-np.inf, 0) for name, _ in model)]
        fit = optimize.lsq_linear(design, Y[first:], tuple(np.array(ranges).T), "bvls", tol=1e-15)
        if not fit.active_mask.any():
            values = dict(zip(model, fit.x[1:], strict=True))
            kept.append([fit.x[0], *(values.get(term, 0.0) for term in terms)])
            scores.append(0.0 if weights == "equal" else getattr(sm.OLS(Y[first:], design).fit(), weights))
    shares = special.softmax(-np.array(scores) / 2)
    mean = shares @ np.array(kept)
    index = mean[0] + terms.values @ mean[1:]
    final = np.column_stack([np.ones(N + AHEAD), index, ALL.wage])
    integrated = sm.OLS(Y[2:], final[2:N]).fit()
    return {
        "weights": weights,
        "own_rows": own_rows,
        "kept": len(kept),
        "values": mean,
        "inclusion": shares @ (np.array(kept) != 0),
        "forecast": integrated.predict(final[N:]),
    }


def weighted_study(draws: int = 20_000) -> dict[str, Any]:
    """How often weighting from the residuals rejects the true slope of gdp, and rejects 0."""
    design, spread, size, power = X.values, np.exp(0.5 * X.gdp.values), 0, 0
    critical = stats.t.isf(0.025, N - 4)
    for _ in range(draws):
        target = 0.5 * design[:, 1] + spread * RNG.normal(size=N)
        logs = np.log(sm.OLS(target, design).fit().resid ** 2)
        fit = sm.WLS(target, design, np.exp(-sm.OLS(logs, design).fit().fittedvalues)).fit()
        size += abs(fit.params[1] - 0.5) >= critical * fit.bse[1]
        power += fit.pvalues[1] <= 0.05
    return {"draws": draws, "size": size / draws, "power": power / draws}


KINDS = ["nonrobust", "HC0", "HC1", "HC2", "HC3", "HAC"]
store(
    "fli",
    {
        **{name: ALL[name].values for name in NAMES},
        "rate": Y.values,
        "weights": WEIGHTS,
        "walks": WALKS,
        "normal_design": r("set.seed(123); rnorm(90)"),
        "regressions": [regression(*case) for case in itertools.product(KINDS, [False, True], [True, False])],
        "diagnostics": diagnostics(),
        "autoregressions": autoregressions(),
        "unit_roots": unit_roots(),
        "cointegration": cointegration(),
        "mackinnon": mackinnon(),
        "dynamic": dynamic(),
        "error_correction": error_correction(),
        "constrained": constrained(),
        "threshold": threshold(),
        "components": components(),
        "blockwise": blockwise(),
        "averages": [average("equal", True), *(average(name, False) for name in ("equal", "aic", "bic"))],
        "weighted_study": weighted_study(),
    },
)
