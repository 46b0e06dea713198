"""The peers' side of `cargo xtask bench`. Prints the best time of a job, and its answers, as JSON.

Each job imports and prepares what it needs, and returns the work to be timed.
"""

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Work = Callable[[], Iterable[float]]

MEMORY_CAP = 6 << 30


def columns(path: str) -> Array:
    values = np.fromfile(path)
    return values[1:].reshape(int(values[0]), -1)


def auc(path: str) -> Work:
    from sklearn.metrics import roc_auc_score

    scores, defaults = columns(path)
    flags = defaults.astype(bool)
    return lambda: [roc_auc_score(flags, scores)]


def weighted_auc(path: str) -> Work:
    from sklearn.metrics import roc_auc_score

    scores, defaults, weights = columns(path)
    flags = defaults.astype(bool)
    return lambda: [roc_auc_score(flags, scores, sample_weight=weights)]


def kendall(path: str) -> Work:
    from scipy.stats import kendalltau

    x, y = columns(path)
    return lambda: [kendalltau(x, y).statistic]


def bootstrap(path: str) -> Work:
    from scipy.stats import kendalltau, rankdata

    data = columns(path)
    pool, size, cut = np.hstack([data[:2], data[2:]]), data.shape[1], data[3].mean()

    def metrics(sample: Array) -> Array:
        predicted, realised = sample
        errors, ranks, high = realised - predicted, rankdata(predicted), realised > cut
        squares, highs = np.mean(errors**2), high.sum()
        return np.array(
            [
                np.sqrt(squares),
                np.abs(errors).mean(),
                (ranks[high].sum() - highs * (highs + 1) / 2) / (highs * (size - highs)),
                squares,
                1 - squares / realised.var(),
                np.corrcoef(predicted, realised)[0, 1],
                np.corrcoef(ranks, rankdata(realised))[0, 1],
                kendalltau(predicted, realised).statistic,
            ]
        )

    def work() -> Iterable[float]:
        random, worse = np.random.default_rng(1), np.array([1, 1, -1, 1, -1, -1, -1, -1])
        observed = metrics(data[:2])
        draws = np.array([metrics(pool[:, random.integers(2 * size, size=size)]) for _ in range(2000)])
        beyond = worse * (draws[:1000] - draws[1000:]) >= worse * (observed - metrics(data[2:]))
        return [*observed, *beyond.mean(axis=0)]

    return work


def pluto_tasche(path: str) -> Work:
    from scipy.optimize import brentq
    from scipy.special import bdtr, ndtr, ndtri

    rho, theta = 0.12, 0.3
    obligors, defaults = columns(path)[:, ::-1].cumsum(axis=1)[:, ::-1].astype(int)

    def work() -> Iterable[float]:
        factors = np.random.default_rng(1).standard_normal((5, 100_000))
        for year in range(1, 5):
            factors[year] = theta * factors[year - 1] + np.sqrt(1 - theta**2) * factors[year]
        shifts = np.sqrt(rho / (1 - rho)) * factors

        def excess(pd: float, n: int, k: int) -> float:
            survival = ndtr(shifts - ndtri(pd) / np.sqrt(1 - rho)).prod(axis=0)
            return float(bdtr(k, n, 1 - survival).mean() - 0.25)

        return [brentq(excess, 1e-4, 0.5, pool, xtol=1e-5) for pool in zip(obligors, defaults, strict=True)]

    return work


def tail_loss(path: str) -> Work:
    from scipy.special import ndtri

    pds, exposures = columns(path)

    def work() -> Iterable[float]:
        random, rho, thresholds = np.random.default_rng(1), 0.05, ndtri(pds)

        def losses(draws: int) -> Array:
            own = random.standard_normal((draws, len(pds)))
            shared = np.sqrt(rho) * random.standard_normal((draws, 1))
            return np.asarray((np.sqrt(1 - rho) * own + shared < thresholds) @ (0.3 * exposures))

        # The error is a sixth of the distance between the quantiles three binomial deviations to each side.
        drawn = np.concatenate([losses(500) for _ in range(200)])
        low, loss, high = np.quantile(drawn, [0.9987, 0.999, 0.9993])
        return [loss, (high - low) / 6]

    return work


def logistic(path: str) -> Work:
    import statsmodels.api as sm

    data = columns(path)
    design = sm.add_constant(data[:12].T)

    def work() -> Iterable[float]:
        fit = sm.Logit(data[12], design).fit(disp=0)
        return [*fit.bse, *fit.params]

    return work


def binning(path: str) -> Work:
    from optbinning import OptimalBinning

    values, defaults = columns(path)

    def work() -> Iterable[float]:
        bins = OptimalBinning(monotonic_trend="ascending", min_bin_size=0.05).fit(values, defaults)
        bins.binning_table.build()
        return [bins.binning_table.iv]

    return work


def pandas(path: str) -> Work:
    from pandas import read_csv
    from sklearn.metrics import roc_auc_score

    def work() -> Iterable[float]:
        loans = read_csv(path, dtype={"segment": "category", "grade": "category"})
        grades = loans.groupby("grade", observed=True).agg({"id": "size", "default": "sum", "pd": "mean"})
        return [grades["default"].sum(), roc_auc_score(loans["default"], loans["pd"])]

    return work


def polars(path: str) -> Work:
    from polars import read_csv

    return lambda: [float(read_csv(path)["default"].sum())]


def parquet(path: str) -> Work:
    """Saves a CSV file as Parquet beside it, and times reading that."""
    from polars import read_csv, read_parquet

    copy = Path(path).with_suffix(".parquet")
    read_csv(path).write_parquet(copy, compression="snappy")
    return lambda: [float(read_parquet(copy)["default"].sum())]


COHORTS = """
CREATE OR REPLACE TABLE cohorts AS
WITH snapshots AS (SELECT * FROM read_csv($snapshots)), events AS (SELECT * FROM read_csv($events))
SELECT s.*, coalesce(e.default_date <= last_day(s.date + INTERVAL 12 MONTH), false) AS defaulted
FROM snapshots s LEFT JOIN events e USING (id)
WHERE (e.default_date IS NULL OR e.default_date > s.date)
  AND last_day(s.date + INTERVAL 12 MONTH) <= (SELECT max(date) FROM snapshots)
  AND month(s.date) % $months = 0
"""


def cohorts(snapshots: str, events: str, months: str) -> Work:
    """The cohorts alone, in the quickest SQL for these files: no duplicates, and one default an obligor."""
    import duckdb

    def work() -> Iterable[float]:
        with duckdb.connect() as database:
            database.execute("SET enable_progress_bar = false")
            database.execute(COHORTS, {"snapshots": snapshots, "events": events, "months": int(months)})
            counts: tuple[float, ...] = database.sql(
                "SELECT count(*), count_if(defaulted) FROM cohorts"
            ).fetchall()[0]
            return counts

    return work


def process(program: str, *arguments: str) -> Work:
    """Our own command, here because Python can cap its memory. The answer is its peak, in bytes."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))

    def work() -> Iterable[float]:
        quiet = subprocess.DEVNULL
        child = subprocess.Popen([program, *arguments], stdout=quiet, stderr=quiet, preexec_fn=cap)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"{program} {' '.join(arguments)} failed")
        return [usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)]

    return work


def command(program: str, path: str, *options: str) -> Work:
    outputs = [f"--{form}={Path(path).with_suffix('.' + form)}" for form in ("html", "json")]
    return process(program, "pd", path, *options, *outputs)


def measure(work: Work, least: int, most: int, seconds: float) -> None:
    """Prints the best time and the answers. Beyond `least` runs it stops when `seconds` are spent."""
    times = list[float]()
    while len(times) < most and (len(times) < least or sum(times) < seconds):
        start = time.perf_counter()
        answers = [float(answer) for answer in work()]
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "answers": answers}))


if __name__ == "__main__":
    measure(globals()[sys.argv[1]](*sys.argv[2:]), least=2, most=5, seconds=15)
