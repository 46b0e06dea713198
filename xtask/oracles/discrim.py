"""Reference values for cv-discrim, from R's pROC and from SciPy."""

import subprocess
from typing import Any

import numpy as np
from scipy import special, stats
from store import store

rng = np.random.default_rng(2)
SIDES = ["greater", "less", "two-sided"]
PROC = """
d <- read.csv(file("stdin"))
curve <- function(y, x) pROC::roc(y, x, levels = c(0, 1), direction = "<")
a <- curve(d$y, d$a)
paired <- pROC::roc.test(a, curve(d$y, d$b), method = "delong", paired = TRUE)
head <- seq_len(nrow(d) %/% 3)
apart <- pROC::roc.test(curve(d$y[head], d$a[head]), curve(d$y[-head], d$b[-head]),
                        method = "delong", paired = FALSE)
cat(sprintf("%.17g", c(pROC::ci.auc(a), pROC::var(a), paired$statistic, paired$p.value,
                       paired$conf.int, apart$statistic, apart$p.value)))
"""


def sample(n: int, rate: float, decimals: int) -> dict[str, Any]:
    y = (rng.random(n) < rate).astype(int)
    common = rng.normal(size=n)
    a, b = ((common + shift * y + rng.normal(size=n) / 2).round(decimals) for shift in (0.6, 0.45))
    rows = "\n".join(f"{row[0]},{row[1]},{row[2]}" for row in zip(y, a, b, strict=True))
    run = subprocess.run(
        ["Rscript", "-e", PROC.replace(",\n", ",").replace("\n", ";")[1:]],
        input=f"y,a,b\n{rows}\n",
        text=True,
        capture_output=True,
        check=True,
    )
    values = [float(word) for word in run.stdout.split()]
    bad, good = a[y == 1], a[y == 0]
    ks = stats.ks_2samp(bad, good).statistic
    case = {
        "y": y,
        "a": a,
        "b": b,
        "auc": values[:4],
        "paired": values[4:8],
        "independent": values[8:],
        "ks": ks,
        "ks_limit": special.kolmogorov(ks * np.sqrt(len(bad) * len(good) / n)),
        "mann_whitney": [stats.mannwhitneyu(bad, good, True, s, method="asymptotic").pvalue for s in SIDES],
    }
    if decimals > 5:
        case["ks_exact"] = [stats.ks_2samp(good, bad, s, method="exact").pvalue for s in SIDES]
    return case


def tied_ks() -> dict[str, Any]:
    bad, good = [2, 3, 3, 4, 4], [1, 1, 2, 2, 2, 3, 4]
    test = stats.permutation_test(
        (bad, good), lambda x, y: stats.ks_2samp(x, y).statistic, n_resamples=np.inf, alternative="greater"
    )
    return {"bad": bad, "good": good, "p": test.pvalue}


store(
    "discrim",
    {
        "samples": [sample(*s) for s in [(150, 0.2, 7), (300, 0.1, 0), (1300, 0.05, 2), (1200, 0.7, 1)]],
        "tied_ks": tied_ks(),
        "limit": [special.kolmogorov(x) for x in (0.5, 1.0)],
    },
)
