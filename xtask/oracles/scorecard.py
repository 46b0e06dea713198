"""Reference values for cv-scorecard, from statsmodels, scikit-learn and SciPy on loan rows."""

from itertools import pairwise
from typing import Any

import numpy as np
import statsmodels.api as sm
from scipy import optimize, special, stats
from sklearn import metrics
from sklearn.isotonic import IsotonicRegression
from statsmodels.stats.proportion import proportions_ztest
from store import store

Array = Any
rng = np.random.default_rng(8)


def draw(log_odds: Array) -> Array:
    return (rng.random(len(log_odds)) < special.expit(log_odds)).astype(int)


def neighbour_p(a: Array, b: Array, binary: bool) -> float:
    if binary:
        return float(proportions_ztest([a.sum(), b.sum()], [len(a), len(b)])[1] / 2)
    return float(stats.ttest_ind(a, b, equal_var=False).pvalue / 2)


def cuts(x: Array, y: Array, least: int, most: int, level: float) -> list[float]:
    """Isotonic steps, merged for size from the lowest mean up, and then by p-value."""
    binary = set(y) == {0, 1}
    rises = bool(np.corrcoef(stats.rankdata(x), y)[0, 1] >= 0)
    fitted = IsotonicRegression(increasing=rises).fit_transform(x, y).round(12)
    bins = [np.flatnonzero(fitted == mean) for mean in np.unique(fitted)]

    def join(i: int) -> None:
        bins[i : i + 2] = [np.concatenate(bins[i : i + 2])]

    rules = [lambda rows: len(rows) >= least, lambda rows: not binary or 0 < y[rows].mean() < 1]
    for enough in rules:
        while short := [i for i, rows in enumerate(bins) if not enough(rows)]:
            join(min(short[0], len(bins) - 2))
    while len(bins) > 1:
        p = [neighbour_p(y[a], y[b], binary) for a, b in pairwise(bins)]
        if len(bins) <= most and max(p) <= level:
            break
        join(int(np.argmax(p)))
    return sorted(x[rows].min() for rows in bins)[1:]


def binning(slope: float, binary: bool) -> dict[str, Any]:
    x = rng.normal(size=500).round(1 if slope > 0 else 2)
    y = draw(slope * x - 1) if binary else special.expit(slope * x + rng.normal(size=500) * 2).round(2)
    settings = [(25, 100, 1.0), (25, 4, 1.0), (10, 100, 0.05), (40, 3, 0.2)]
    runs = [{"least": n, "most": k, "level": p, "cuts": cuts(x, y, n, k, p)} for n, k, p in settings]
    return {"x": x, "y": y, "runs": runs}


def u_shape() -> dict[str, Any]:
    x = rng.permutation(np.repeat(np.arange(40.0), 15))
    y = draw(((x - 22) / 14) ** 2 - 1.5)

    def z(rows: Array) -> float:
        return float(stats.pearsonr(stats.rankdata(x[rows]), y[rows]).statistic * np.sqrt(rows.sum()))

    arms = {point: [z(x < point), z(x >= point)] for point in range(2, 40, 2)}
    point = max(arms, key=lambda at: min(-arms[at][0], arms[at][1]))
    p = stats.norm.sf(min(-arms[point][0], arms[point][1]))
    sides = [cuts(x[rows], y[rows], 40, 100, 1.0) for rows in (x < point, x >= point)]
    found = {"point": point, "arms": arms[point], "p": p, "candidates": len(arms)}
    return {"x": x, "y": y, "cuts": [*sides[0], point, *sides[1]], **found}


def loans() -> tuple[Array, Array]:
    """Six factors. The first is a noisy sum of the next two, and the last is noise."""
    n = 900
    a, b, c, d, noise = (rng.integers(levels, size=n) for levels in (3, 3, 4, 2, 6))
    proxy = np.where(rng.random(n) < 0.85, (a + b + 1) // 2, rng.integers(3, size=n))
    y = draw(-3.2 + 0.8 * a + 0.8 * b + np.array([0, 0.7, -0.3, 0.4])[c] + 0.5 * d)
    return np.array([proxy, a, b, c, d, noise]), y


FACTORS, Y = loans()
ALL = np.ones(len(Y), dtype=bool)


def woe(codes: Array, y: Array) -> Array:
    good, bad = np.bincount(codes, 1 - y), np.bincount(codes, y)
    return np.log(good / good.sum() / (bad / bad.sum()))


def columns(chosen: list[int], coding: str, fitted: Array = ALL) -> list[Array]:
    if coding == "woe":
        return [woe(codes[fitted], Y[fitted])[codes] for codes in FACTORS[chosen]]
    is_set = np.equal if coding == "dummy" else np.greater_equal
    return [is_set(codes, level) for codes in FACTORS[chosen] for level in range(1, codes.max() + 1)]


def logit(x: list[Array], offset: Array = None, fitted: Array = ALL) -> tuple[Any, Array]:
    """The fit, and the log-odds of all rows."""
    design = np.column_stack([np.ones(len(Y)), *x])
    fit = sm.Logit(Y[fitted], design[fitted], offset=offset).fit(tol=1e-13, disp=False)
    return fit, design @ fit.params + (0 if offset is None else offset)


def summary(fit: Any, log_odds: Array) -> dict[str, Any]:
    return {"values": fit.params, "errors": fit.bse, "likelihood": fit.llf, "log_odds": log_odds[:20]}


def blocks(design: str, coding: str) -> dict[str, Any]:
    fits: list[tuple[Any, Array]] = []
    for chosen in ([1, 3], [2], [4, 0]):
        x = columns(chosen, coding)
        earlier = [fits[-1][1]] if fits and design == "embedded" else []
        fits.append(logit(earlier + x, fits[-1][1] if fits and design == "staged" else None))
    combined = logit([fit[1] for fit in fits]) if design == "ensemble" else fits[-1]
    return {"design": design, "coding": coding, "fits": [summary(*fit) for fit in [*fits, combined]]}


def marginal(factor: int, pds: Array) -> dict[str, Any]:
    codes = FACTORS[factor]
    shift = (woe(codes, Y) - woe(codes, pds))[codes]
    observed, expected = (np.r_[np.bincount(codes, y), np.bincount(codes, 1 - y)] for y in (Y, pds))
    test = stats.power_divergence(observed, expected, ddof=codes.max() + 1, lambda_="log-likelihood")
    return {"miv": shift[Y == 0].mean() - shift[Y == 1].mean(), "statistic": test[0], "p": test[1]}


def factor_test(factor: int, others: list[int], criterion: str, coding: str) -> dict[str, Any]:
    smaller, log_odds = logit(columns(others, coding))
    if criterion == "marginal_information":
        return marginal(factor, special.expit(log_odds))
    larger = logit(columns([*others, factor], coding))[0]
    if criterion == "wald":
        test = larger.wald_test(np.eye(len(larger.params))[len(smaller.params) :], scalar=True)
        return {"statistic": test.statistic, "p": test.pvalue}
    statistic = 2 * (larger.llf - smaller.llf)
    return {"statistic": statistic, "p": stats.chi2.sf(statistic, FACTORS[factor].max())}


def stepwise(criterion: str, coding: str) -> dict[str, Any]:
    chosen: list[int] = []
    untried = list(range(len(FACTORS)))
    steps = []
    while True:
        tests = {f: factor_test(f, chosen, criterion, coding) for f in untried}
        passed = [f for f, test in tests.items() if test["p"] <= 0.05 and test.get("miv", 1) >= 0.02]
        if not passed:
            break
        best = max(passed, key=lambda f: tests[f].get("miv", -tests[f]["p"]))
        steps.append({"factor": best, "action": "added", **tests[best]})
        chosen.append(best)
        untried.remove(best)
        while criterion != "marginal_information":
            tests = {f: factor_test(f, [g for g in chosen if g != f], criterion, coding) for f in chosen}
            worst = max(chosen, key=lambda f: tests[f]["p"])
            if tests[worst]["p"] <= 0.05:
                break
            steps.append({"factor": worst, "action": "removed", **tests[worst]})
            chosen.remove(worst)
    final = summary(*logit(columns(chosen, coding)))
    return {"criterion": criterion, "coding": coding, "steps": steps, **final}


def cross_validation() -> dict[str, Any]:
    fold = np.arange(len(Y)) % 7
    pds = np.zeros(len(Y))
    for k in range(7):
        log_odds = logit(columns([1, 2, 3], "woe", fold != k), fitted=fold != k)[1]
        pds[fold == k] = special.expit(log_odds[fold == k])
    scores = [metrics.roc_auc_score, metrics.brier_score_loss, metrics.log_loss]
    folds = [[score(Y[fold == k], pds[fold == k]) for score in scores] for k in range(7)]
    overall = [np.mean(folds, axis=0)[0], *(score(Y, pds) for score in scores[1:])]
    return {"folds": folds, "overall": overall, "pds": pds[:20]}


def third_party(support: float, drag: float) -> dict[str, Any]:
    own, other = (rng.normal(mean, 80, size=400).round() for mean in (600, 630))
    y = draw((550 - own - np.where(other > own, support, drag) * (other - own)) / 60)
    ours, theirs = (sm.Logit(y, sm.add_constant(x)).fit(disp=False).fittedvalues for x in (own, other))

    def run(stronger: str, supported: Array) -> dict[str, Any]:
        x = np.column_stack([supported, ~supported]) * np.abs(ours - theirs)[:, None]
        model = sm.Logit(y, x, offset=ours)
        best = optimize.minimize(
            lambda beta: (-model.loglike(beta), -model.score(beta)),
            [0, 0],
            jac=True,
            bounds=[(-1, 0), (0, 1)],
            options={"ftol": 0, "gtol": 1e-11},
        )
        result = ours + x @ best.x
        outside = ((result - ours) * (result - theirs) > 1e-12).sum()
        return {"stronger": stronger, "betas": best.x, "outside": outside, "pds": special.expit(result[:20])}

    runs = [run("by_score", other > own), run("by_log_odds", theirs < ours)]
    return {"own": own, "other": other, "y": y, "runs": runs}


CODINGS = ["woe", "dummy", "nested_dummy"]
CRITERIA = ["marginal_information", "likelihood_ratio", "wald"]
store(
    "scorecard",
    {
        "binary": [binning(slope, True) for slope in (1.2, -0.8)],
        "continuous": [binning(slope, False) for slope in (1.2, -0.8)],
        "u_shape": u_shape(),
        "factors": FACTORS,
        "y": Y,
        "models": [{"coding": c, **summary(*logit(columns([0, 1, 2, 3, 4, 5], c)))} for c in CODINGS],
        "blocks": [blocks(design, c) for design in ("staged", "embedded", "ensemble") for c in CODINGS[:2]],
        "marginal": [marginal(f, special.expit(logit(columns([1], "woe"))[1])) for f in (0, 3, 5)],
        "stepwise": [stepwise(criterion, c) for criterion in CRITERIA for c in CODINGS[:2]],
        "cross_validation": cross_validation(),
        "third_party": [third_party(*weights) for weights in ((0.6, 0.3), (0.9, -0.3), (0.2, 1.3))],
    },
)
