"""What every method shares: its arguments, its results, its threads and its stubs."""

import copy
import functools
import inspect
import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import stubs
from conftest import EXAMPLES

import credit_validation as cv
from credit_validation import _native, calib, discrim, ldp, mrm, vasicek

SCORES, DEFAULTED = [0.01, 0.02, 0.05, 0.20], [0, 1, 0, 1]


def test_the_stubs_are_current():
    stale = [path.name for path, text in stubs.stubs().items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run python crates/cv-python/scripts/stubs.py"


@pytest.mark.parametrize("module", _native.modules())
def test_a_default_word_is_one_of_its_choices(module):
    for function in _native.functions(module, {}):
        assert function.doc.strip()
        for _, annotation, default in function.parameters:
            assert not (annotation.startswith("Literal") and default.startswith('"')) or default in annotation


def test_a_function_has_a_signature_and_help():
    assert list(inspect.signature(calib.jeffreys).parameters) == ["obligors", "defaults", "pd", "alternative"]
    assert list(inspect.signature(discrim.Roc).parameters) == ["scores", "defaulted", "direction"]
    assert "Jeffreys" in calib.jeffreys.__doc__
    assert pickle.loads(pickle.dumps(calib.jeffreys)) is calib.jeffreys
    assert pickle.loads(pickle.dumps(cv.validate_pd)) is cv.validate_pd


COLUMNS = [list, tuple, np.array, np.float32, pd.Series, pd.array, pl.Series, pa.array]
COLUMNS += [lambda values: np.repeat(values, 2)[::2], lambda values: np.array(values, object)]


@pytest.mark.parametrize("column", COLUMNS)
def test_a_column_may_be_of_any_kind(column):
    assert discrim.auc(column(SCORES), column(DEFAULTED)).value == 0.75
    assert mrm.psi(column([30, 70]), column([30, 70])).value == 0


def test_a_table_of_counts_may_be_a_data_frame():
    rows = [[5, 2], [1, 7]]
    for table in (np.array(rows, float), pd.DataFrame(rows), pl.DataFrame(rows, orient="row")):
        assert mrm.Migration(table).counts == rows


def test_labels_keep_the_order_of_a_categorical():
    def first(column):
        return cv.scorecard.fit_model({"x": column}, [0, 1, 0, 0, 1]).terms[0].levels[0].label

    assert first(["b", "b", "a", "a", "a"]) == "a"
    assert first([10, 10, 9.0, 9, 9]) == "9"
    assert first(pd.Categorical(["b", "b", "a", "a", "a"], ["unused", "b", "a"])) == "b"


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda: discrim.auc([0.1, np.nan], [0, 1]), cv.DataError, r"scores\[1\] is NaN"),
        (lambda: discrim.auc([0.1, None], [0, 1]), cv.DataError, r"scores\[1\] is NaN"),
        (lambda: discrim.auc(np.ma.array([1, 2], mask=[0, 1]), [0, 1]), cv.DataError, r"scores\[1\] is NaN"),
        (lambda: discrim.auc([0.1, "0.2"], [0, 1]), TypeError, r"scores\[1\] is '0.2'"),
        (lambda: discrim.auc(SCORES, [0, 1, 2, 1]), cv.DataError, r"defaulted\[2\] is 2"),
        (lambda: discrim.auc(SCORES, [0, 1, None, 1]), cv.DataError, r"defaulted\[2\] is nan"),
        (lambda: discrim.auc(DEFAULTED, SCORES), cv.DataError, "must be 0 or 1"),
        (lambda: discrim.auc(SCORES, [0, 1]), cv.DataError, "has 2"),
        (lambda: discrim.auc([SCORES], DEFAULTED), cv.DataError, "one dimension"),
        (lambda: discrim.auc(0.1, DEFAULTED), TypeError, "not float"),
        (lambda: discrim.auc(SCORES, [0] * 4), cv.UndefinedError, "undefined"),
        (lambda: discrim.auc(SCORES, DEFAULTED, direction="up"), cv.UsageError, '"higher_is_safer"'),
        (lambda: calib.jeffreys(10, 1, 1.5), cv.DataError, "pd is 1.5, but must be from 0 to 1"),
        (lambda: calib.jeffreys(10, 11, 0.1), cv.DataError, "11 exceed the 10 obligors"),
        (lambda: calib.jeffreys(10, 1.5, 0.1), cv.DataError, "defaults is 1.5"),
        (lambda: calib.jeffreys(-1, 1, 0.1), cv.DataError, "obligors is -1"),
        (lambda: calib.jeffreys(10, 1, "0.1"), TypeError, "pd must be a number"),
        (lambda: calib.jeffreys(10, 1), TypeError, r"jeffreys\(\) missing 1 required"),
        (lambda: calib.Power({"correlated_binomial": 2}, 0.1), cv.UsageError, "correlation is 2"),
        (lambda: mrm.psi({1, 2}, [1, 2]), TypeError, "not set"),
        (lambda: mrm.psi([1, np.nan], [1, 2]), cv.DataError, r"current\[1\] is nan"),
        (lambda: mrm.psi_categorical(["a", None], ["a"]), cv.DataError, r"current\[1\] is missing"),
        (lambda: mrm.homogeneity([10, 10], [1]), cv.DataError, "has 1"),
        (lambda: ldp.pluto_tasche([10], 0.9, 0.1), TypeError, "cohort must be a Cohort"),
        (lambda: vasicek.DefaultCount(10, calib.jeffreys(10, 1, 0.1)), TypeError, "must be a Vasicek"),
        (lambda: vasicek.Vasicek(0.1, 0.1), TypeError, "Vasicek.normal or Vasicek.logistic"),
    ],
)
def test_a_bad_argument_is_an_exception_that_names_it(call, error, text):
    with pytest.raises(error, match=text):
        call()


def test_a_result_is_named_frozen_and_picklable():
    estimate = discrim.auc(SCORES, DEFAULTED)
    assert isinstance(estimate, cv.core.Estimate) and isinstance(estimate.interval, cv.core.Interval)
    assert repr(estimate).startswith("Estimate(name='AUC', value=0.75, ")
    assert estimate.to_dict()["interval"]["confidence"] == 0.95
    assert pickle.loads(pickle.dumps(estimate)) == estimate == copy.deepcopy(estimate)
    assert estimate != discrim.auc(SCORES, DEFAULTED, confidence=0.9)
    assert calib.jeffreys(10, 1, 0.1, alternative="two-sided").df is None
    with pytest.raises(AttributeError, match="cannot be changed"):
        estimate.value = 1
    with pytest.raises(TypeError, match="Roc cannot be pickled"):
        pickle.dumps(discrim.Roc(SCORES, DEFAULTED))


def test_a_pickle_opens_with_its_methods_in_a_new_process():
    saved = pickle.dumps(vasicek.Vasicek.normal(0.5, 0.2))
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).quantile(0.5))"
    assert subprocess.check_output([sys.executable, "-c", script], input=saved).strip() == b"0.5"


def test_an_undefined_item_gives_its_reason():
    undefined, defined = mrm.heterogeneity([50, 50, 50], [0, 0, 5])
    assert isinstance(undefined, cv.core.Undefined) and defined.p_value < 0.05
    with pytest.raises(AttributeError, match="is undefined"):
        undefined.p_value  # noqa: B018


def test_other_threads_run_during_a_long_call(rng):
    roc = discrim.Roc(rng.random(5000), rng.random(5000) < 0.3)
    worker = threading.Thread(target=lambda: roc.bootstrap_estimate(draws=2000))
    start, ticks = time.perf_counter(), []
    worker.start()
    while worker.is_alive():
        ticks.append(time.perf_counter())
        time.sleep(0.001)
    assert max(np.diff([start, *ticks, time.perf_counter()])) < (time.perf_counter() - start) / 2


LONG = {
    "a method": "cv.discrim.Roc(range(10**5), [0, 1] * 50000).bootstrap_estimate(draws=10**7)",
    "a job": "cv.validate_capital(dict(pd=[0.1] * 10**4, exposure=range(1, 10001)), lgd=0.4, draws=10**7)",
}


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
@pytest.mark.parametrize("kind", LONG)
def test_ctrl_c_ends_a_long_call_and_the_next_one_works(kind):
    script = f"""
import numpy, signal, credit_validation as cv
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    print("started", flush=True)
    {LONG[kind]}
except KeyboardInterrupt:
    print(cv.discrim.auc({SCORES}, {DEFAULTED}).value)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "started\n"
            time.sleep(1.5)
            child.send_signal(signal.SIGINT)
            assert (child.communicate(timeout=5)[0], child.returncode) == ("0.75\n", 0)
        finally:
            child.kill()


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_can_compute(rng):
    data = rng.random(300_000), rng.random(300_000) < 0.1
    expected = discrim.auc(*data)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(discrim.auc, data).get(timeout=60) == expected


def test_the_python_names_in_the_guide_for_other_tools_exist():
    rows = (EXAMPLES.parents[1] / "docs/python-and-r/coming-from.md").read_text(encoding="utf-8").splitlines()
    header, _, *table = [row.split("|") for row in rows if row.startswith("|")]
    assert len(table) >= 14
    for row in table:
        names = re.findall(r"`([\w.]+)`", row[header.index(" Python ")])
        for name in names:
            path = name if "." in name else f"{names[0].partition('.')[0]}.{name}"
            assert callable(functools.reduce(getattr, path.split("."), cv)), path


def test_an_error_names_the_flags_as_the_signature_does():
    with pytest.raises(cv.DataError, match="defaulted has 2 values, but scores has 3"):
        discrim.auc([1, 2, 3], [0, 1])
