"""Reference values for weighted and clustered samples. It needs R with survival and survey."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from fairlearn import metrics as fair
from riskvalidation.engines.pd_curve import qmm
from scipy import optimize, stats
from sklearn.metrics import brier_score_loss, roc_auc_score, roc_curve
from statsmodels.stats.outliers_influence import variance_inflation_factor
from store import store

R = """
suppressMessages({library(survival); library(survey)})
d <- read.csv(commandArgs(TRUE)[1])
fits <- lapply(c("pd", "rival"), function(x) {
  concordancefit(d$default, d[[x]], weights = d$weight, cluster = d$id, influence = 1)
})
design <- svydesign(ids = ~id, weights = ~weight, data = d)
ratio <- svyratio(~default, ~pd, design)
rate <- svyciprop(~default, design, method = "beta", df = Inf)
d$share <- d$weight / ave(d$weight, d$period, FUN = sum)
long <- svyratio(~default, ~pd, svydesign(ids = ~id, weights = ~share, data = d))
error <- svymean(~I(realised - predicted), design)
cat(jsonlite::toJSON(digits = NA, auto_unbox = TRUE, list(
  auc = fits[[1]]$concordance, auc_se = sqrt(fits[[1]]$var),
  ratio = coef(ratio)[[1]], ratio_se = SE(ratio)[[1]], rate = coef(rate)[[1]], rate_se = SE(rate)[[1]],
  long_ratio = coef(long)[[1]], long_ratio_se = SE(long)[[1]],
  error = coef(error)[[1]], error_se = SE(error)[[1]])))
"""


def book() -> pd.DataFrame:
    random = np.random.default_rng(14)
    ids = np.repeat(np.arange(1, 151), random.integers(1, 5, 150))
    risk, luck = random.normal(size=151)[ids], random.uniform(size=151)[ids]
    rows = len(ids)
    pds = (1 / (1 + np.exp(1.8 - risk - 0.3 * random.normal(size=rows)))).round(2).clip(0.01)
    predicted = random.uniform(0.1, 0.8, rows).round(2)
    return pd.DataFrame(
        {
            "id": ids,
            "period": random.integers(0, 3, rows),
            "group": random.integers(0, 3, rows),
            "weight": random.lognormal(0, 0.6, rows).round(2),
            "pd": pds,
            "rival": (risk + random.normal(size=rows)).round(1),
            "default": (luck < pds).astype(int),
            "predicted": predicted,
            "realised": (predicted + 0.4 * (luck - 0.45) + 0.1 * random.normal(size=rows)).round(2),
        }
    )


def obuchowski(loans: pd.DataFrame, scores: list[str]) -> float:
    """The standard error of one AUC, or of the difference of two, from every pair of rows."""
    bad, good = loans[loans["default"] == 1], loans[loans["default"] == 0]
    kernels = [(np.sign(bad[x].to_numpy()[:, None] - good[x].to_numpy()) + 1) / 2 for x in scores]
    kernel = kernels[0] - sum(kernels[1:])
    u, v = (side.weight.to_numpy() / side.weight.sum() for side in (bad, good))
    a = pd.Series(u * (kernel @ v - u @ kernel @ v)).groupby(bad.id.to_numpy()).sum()
    b = pd.Series(v * (u @ kernel - u @ kernel @ v)).groupby(good.id.to_numpy()).sum()
    raised = [n / (n - 1) for n in (len(a), len(b), loans.id.nunique())]
    return float(np.sqrt(raised[0] * (a**2).sum() + raised[1] * (b**2).sum() + 2 * raised[2] * (a * b).sum()))


def curves() -> dict[str, Any]:
    sizes, survivors, rate, ratio = [300, 500, 400, 200, 60], [299, 496, 391, 186, 47], 0.03, 0.6
    k = optimize.brentq(
        lambda k: 2 * (1 / (1 - np.exp(-k)) - 1 / k - 0.5) / (1 - rate) - ratio, 0.1, 50, xtol=1e-14
    )
    shares = np.array(sizes) / sum(sizes)
    middle = np.cumsum(shares[::-1])[::-1] - shares / 2
    return {
        "sizes": sizes,
        "survivors": survivors,
        "rate": rate,
        "ratio": ratio,
        "qmm": qmm(shares, rate, ratio, np.array(survivors) / sum(survivors))["pd_curve"],
        "van_der_burgt": rate * k * np.exp(-k * middle) / (1 - np.exp(-k)),
    }


def main() -> None:
    loans = book()
    with tempfile.TemporaryDirectory() as folder:
        loans.to_csv(Path(folder, "loans.csv"), index=False)
        Path(folder, "run.R").write_text(R)
        from_r = json.loads(subprocess.check_output(["Rscript", "run.R", "loans.csv"], cwd=folder))
    y, w, pds = loans["default"], loans.weight, loans["pd"]
    false, true, _ = roc_curve(y, pds, sample_weight=w)
    decided = {
        "y_true": 1 - y,
        "y_pred": (pds <= 0.15).astype(int),
        "sensitive_features": loans.group,
        "sample_weight": w,
    }
    first, rest = loans[loans.period == 0], loans[loans.period > 0]
    columns = loans[["pd", "rival", "predicted", "realised"]].assign(constant=1).to_numpy()
    table = [[40, 25, 20, 15], [90, 40, 45, 60]]
    store(
        "sampled",
        {
            "loans": {name: loans[name].to_numpy() for name in loans},
            "r": from_r,
            "auc": roc_auc_score(y, pds, sample_weight=w),
            "rival_auc": roc_auc_score(y, loans.rival, sample_weight=w),
            "group_aucs": [
                roc_auc_score(g["default"], g["pd"], sample_weight=g.weight)
                for _, g in loans.groupby("group")
            ],
            "auc_se": obuchowski(loans, ["pd"]),
            "difference_se": obuchowski(loans, ["pd", "rival"]),
            "ks": np.abs(true - false).max(),
            "brier": brier_score_loss(y, pds, sample_weight=w),
            "fairness": [
                fair.demographic_parity_difference(**decided),
                fair.demographic_parity_ratio(**decided),
                fair.equal_opportunity_difference(**decided),
                fair.equalized_odds_difference(**decided),
            ],
            "wasserstein": stats.wasserstein_distance(first.rival, rest.rival, first.weight, rest.weight),
            "two_sample_ks": stats.ks_2samp(first.rival, rest.rival).statistic,
            "homogeneity": {"table": table, "p": stats.chi2_contingency(table).pvalue},
            "correlations": np.corrcoef(columns[:, :4].T),
            "vif": [variance_inflation_factor(columns, i) for i in range(4)],
            "spearman": stats.spearmanr(loans.predicted, loans.realised).statistic,
            "curves": curves(),
        },
    )


if __name__ == "__main__":
    main()
