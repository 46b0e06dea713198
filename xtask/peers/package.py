"""Python's side of `cargo xtask bench python spark`. A job takes a file, and prints figures as JSON."""

import json
import os
import re
import sys
import timeit
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import credit_validation as cv
import numpy as np


def best(work: Callable[[], float], runs: int = 5, calls: int = 1) -> list[float]:
    """The least time of one call, and its answer."""
    answer = work()
    return [min(timeit.repeat(work, number=calls, repeat=runs)) / calls, answer]


def report(path: str) -> list[float]:
    import pandas as pd
    from sklearn.metrics import roc_auc_score

    loans = pd.read_csv(path)
    ours = best(lambda: cv.validate_pd(loans).find("auc")["value"])
    return ours + best(lambda: roc_auc_score(loans["default"], loans["pd"]), runs=3)


def auc(path: str) -> list[float]:
    scores, defaults = np.fromfile(path).reshape(2, -1)
    defaulted = defaults.astype(bool)
    return best(lambda: cv.discrim.auc(scores, defaulted).value)


def scalar(_: str) -> list[float]:
    return best(lambda: cv.calib.jeffreys(99, 15, 0.0966).p_value, calls=10_000)


def exact_auc(path: str) -> list[float]:
    return [cv.validate_pd(path).find("auc")["value"]]


def peak_megabytes(process: int) -> float:
    """The most memory that a process has held, as Linux reports it."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[0]) * 1024 / 1e6


def spark(path: str) -> list[float]:
    """The executor is a process of its own, so that the driver's memory can be told from it."""
    from pyspark.sql import SparkSession

    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_SCALA_VERSION": "2.13"}
    builder = SparkSession.builder.master("local-cluster[1,2,2048]").config("spark.ui.enabled", "false")
    session = builder.config("spark.executor.memory", "2g").getOrCreate()
    schema = "id long, period int, segment string, grade string, pd double, exposure double, default int"
    found = cv.validate_pd(session.read.csv(path, schema, header=True))
    jvm: Any = session._jvm
    peaks = [peak_megabytes(each) for each in (os.getpid(), jvm.ProcessHandle.current().pid())]
    session.stop()
    values = [found.find(name)["value"] for name in ("auc", "auc_rounding_bound")]
    return [found.inputs[0]["rows"], found.settings["rounded"], *peaks, *values]


if __name__ == "__main__":
    warnings.simplefilter("ignore", cv.ValidationWarning)
    print(json.dumps(globals()[sys.argv[1]](sys.argv[2])))
