"""Both sides of `cargo xtask bench scorecard`. Prints each one's best time and held-out AUC as JSON.

Usage: scorecards.py PROGRAM DEVELOPMENT.csv TEST.csv
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable

import pandas as pd
from optbinning import BinningProcess, Scorecard
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score


def best(work: Callable[[], float], runs: int) -> list[float]:
    """The least time of some runs, and the answer."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return [min(times), answer]


def ours(program: str, development: str, test: str) -> float:
    """From the two files to the report. Naming every factor keeps them all, as optbinning does."""
    with open(development, encoding="utf-8") as file:
        factors = [name for name in file.readline().strip().split(",") if name != "default"]
    options = ["--reference", development, "--predictors", ",".join(factors), "--json", "-"]
    report = json.loads(subprocess.check_output([program, "scorecard", test, *options]))
    return float(
        next(each for each in report["results"] if each["id"] == "auc" and not each["scope"])["value"]
    )


def theirs(development: str, test: str) -> float:
    """From the same files to the AUC, with the command's limits on bins and its scale."""
    rows, held_out = pd.read_csv(development), pd.read_csv(test)
    defaults = rows.pop("default")
    texts = [name for name in rows if not pd.api.types.is_numeric_dtype(rows[name])]
    rows, held_out = (table.astype(dict.fromkeys(texts, object)) for table in (rows, held_out))
    binning = BinningProcess(
        list(rows), categorical_variables=texts, min_bin_size=0.05, max_n_bins=10, n_jobs=-1
    )
    scale = {"pdo": 20, "odds": 50, "scorecard_points": 600}
    card = Scorecard(binning, LogisticRegression(), "pdo_odds", scale, rounding=True)
    card.fit(rows, defaults, metric_missing="empirical")
    return float(roc_auc_score(held_out["default"], -card.score(held_out)))


if __name__ == "__main__":
    program, *files = sys.argv[1:]
    print(json.dumps(best(lambda: ours(program, *files), 5) + best(lambda: theirs(*files), 2)))
