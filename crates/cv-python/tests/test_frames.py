"""Every kind of table gives what the same rows give as a file."""

import datetime
import decimal
import subprocess
import sys

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from adbc_driver_sqlite import dbapi
from conftest import EXAMPLES

import credit_validation as cv

LOANS = EXAMPLES / "loans.csv"


@pytest.fixture(scope="module")
def frame():
    return pd.read_csv(LOANS)


@pytest.fixture(scope="module")
def expected():
    return cv.validate_pd(LOANS).results


def chunked(frame):
    return pa.Table.from_batches(pa.table(frame).to_batches(max_chunksize=777))


def unevenly_chunked(frame):
    """Each column is cut at other rows, and starts with an empty chunk."""
    whole = pa.table(frame).combine_chunks()
    cuts = [(name, whole[name].chunk(0), 500 + 37 * place) for place, name in enumerate(frame)]
    return {
        name: pa.chunked_array([array[:0], *(array[at : at + size] for at in range(0, len(array), size))])
        for name, array, size in cuts
    }


TABLES = {
    "pandas, nullable": lambda frame: frame.convert_dtypes(),
    "pandas, backed by Arrow": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "pandas, objects": lambda frame: frame.astype(object),
    "pandas, categorical": lambda frame: frame.astype("category"),
    "pandas, narrow": lambda frame: frame.astype({"pd": "f4", "default": "?", "period": "u2", "id": "i4"}),
    "pandas, indexed": lambda frame: frame.set_index(["id", "period"]),
    "pandas, with an unused mess": lambda frame: frame.assign(note=[[1], "a", 2.5, None] * 5000),
    "polars": lambda frame: (
        pl.from_pandas(frame).cast({"grade": pl.Categorical, "id": pl.Int128}).with_columns(note=None)
    ),
    "pyarrow, in chunks": chunked,
    "pyarrow, a reader": lambda frame: chunked(frame).to_reader(),
    "DuckDB": lambda frame: duckdb.connect().read_csv(str(LOANS)),
    "lists": lambda frame: frame.to_dict("list"),
    "strided arrays": lambda frame: {
        name: np.repeat(np.array(frame[name].tolist()), 2)[::2] for name in frame
    },
    "big-endian arrays": lambda frame: {**frame, "pd": frame["pd"].to_numpy(">f8")},
    "a record array": lambda frame: frame.to_records(index=False),
    "polars series": lambda frame: pl.from_pandas(frame).to_dict(),
    "pyarrow arrays, each in chunks of its own": unevenly_chunked,
    "pyarrow arrays": lambda frame: dict(zip(frame, chunked(frame).columns, strict=True)),
    "decimals": lambda frame: {**frame, "pd": [decimal.Decimal(str(pd)) for pd in frame["pd"]]},
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_table_gives_the_results_of_its_file(kind, frame, expected):
    assert cv.validate_pd(TABLES[kind](frame)).results == expected


def test_an_adbc_result(frame, expected):
    with dbapi.connect() as connection, connection.cursor() as cursor:
        cursor.adbc_ingest("loans", pa.table(frame))
        cursor.execute("SELECT * FROM loans")
        assert cv.validate_pd(cursor).results == expected


def test_pandas_needs_no_pyarrow_and_the_package_needs_no_pandas():
    script = f"""
import sys
sys.modules["pyarrow"] = sys.modules["polars"] = sys.modules["sklearn"] = None
import credit_validation as cv
expected = cv.validate_pd({str(LOANS)!r}).results
assert "numpy" not in sys.modules
cv.validate_pd(dict(pd=[0.1, 0.2], default=[0, 1])), cv.scorecard.Binning()
assert "pandas" not in sys.modules
import pandas
assert cv.validate_pd(pandas.read_csv({str(LOANS)!r})).results == expected
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


DAYS = ["2023-12-31", "2024-03-31"]
PERIODS = [
    (pd.to_datetime(DAYS), DAYS),
    (pd.to_datetime(DAYS).tz_localize("Asia/Tokyo"), DAYS),
    (pd.to_datetime(DAYS).tz_localize("UTC"), DAYS),
    (pd.Categorical(pd.to_datetime(DAYS)), DAYS),
    (np.array(["1969-12-31T23:00", "2024-03-31T12:00"], "M8[ns]"), ["1969-12-31", "2024-03-31"]),
    (np.array(DAYS, "M8[M]"), ["2023-12", "2024-03"]),
    ([datetime.date.fromisoformat(day) for day in DAYS], DAYS),
    ([datetime.datetime.fromisoformat(day) for day in DAYS], DAYS),
    (pd.PeriodIndex(DAYS, freq="M"), ["2023-12", "2024-03"]),
    (pd.PeriodIndex(DAYS, freq="Q"), ["2023Q4", "2024Q1"]),
    (pd.Categorical(pd.PeriodIndex(DAYS, freq="Y")), ["2023", "2024"]),
    (pl.Series(DAYS).str.to_date(), DAYS),
]


@pytest.mark.parametrize(("periods", "texts"), PERIODS)
def test_dates_and_periods_read_as_their_text(periods, texts, tmp_path):
    counts = {"grade": ["A", "A"], "obligors": [100, 200], "defaults": [1, 5], "pd": [0.02, 0.02]}
    pd.DataFrame({**counts, "period": texts}).to_csv(path := tmp_path / "counts.csv", index=False)
    report = cv.validate_pd({**counts, "period": periods})
    assert report.results == cv.validate_pd(path).results
    assert report.find("defaults", period=texts[1])["value"] == 5


GAPS = [
    ("pd", [0.1, None, 0.3]),
    ("pd", np.array([0.1, np.nan, 0.3])),
    ("pd", np.ma.array([0.1, 0.2, 0.3], mask=[0, 1, 0])),
    ("pd", pd.array([0.1, None, 0.3], "Float64")),
    ("pd", pl.Series([0.1, None, 0.3])),
    ("default", pd.array([0, None, 1], "Int8")),
    ("default", pd.array([False, None, True], "boolean")),
    ("default", [False, pd.NA, True]),
    ("grade", ["A", np.nan, "B"]),
    ("grade", pd.Categorical(["A", None, "B"])),
    ("grade", pd.Categorical([1, None, 2])),
    ("period", pd.to_datetime(["2024-12-31", None, "2024-12-31"])),
    ("period", pd.PeriodIndex(["2024", None, "2024"], freq="Y")),
]


@pytest.mark.parametrize(("name", "values"), GAPS)
def test_a_missing_value_is_refused_or_dropped_on_request(name, values):
    table = {"pd": [0.1, 0.2, 0.3], "default": [0, 1, 1], name: values}
    with pytest.raises(cv.InputError, match=f'(line|row) 2, column "{name}"'):
        cv.validate_pd(table)
    source = cv.validate_pd(table, drop_missing=True).inputs[0]
    assert (source["rows"], source["excluded"]) == (2, 1)


@pytest.mark.parametrize("ids", [[2**53, 2**53 + 1], [2**70, 2**70 + 1], np.array([2**63, 2**63 + 1], "u8")])
def test_long_ids_keep_every_digit(ids, tmp_path):
    cv.validate_pd({"id": ids, "pd": [0.1, 0.2], "default": [0, 1]}, write_sample=tmp_path / "sample.csv")
    assert pd.read_csv(tmp_path / "sample.csv", dtype=str)["id"].tolist() == [str(id) for id in ids]


def failing_reader():
    def batches():
        yield pa.record_batch({"pd": [0.1], "default": [1]})
        raise OSError("the connection was lost")

    return pa.RecordBatchReader.from_batches(
        pa.schema({"pd": pa.float64(), "default": pa.int64()}), batches()
    )


@pytest.mark.parametrize(
    ("table", "error", "text"),
    [
        ({"pd": [0.1, 0.2], "default": [0]}, cv.InputError, '"default" has 1 values, but "pd" has 2'),
        ({"pd": 0.1, "default": [0]}, cv.InputError, '"pd" must be a list'),
        ({"pd": np.ones((2, 2)), "default": [0, 1]}, cv.InputError, "one dimension"),
        ({"pd": [0.1, 7.0], "default": [0, 1]}, cv.InputError, '(line|row) 2, column "pd"'),
        ({"pd": [], "default": []}, cv.InputError, "no rows"),
        ({}, cv.InputError, "no columns"),
        (pd.DataFrame([[0.1, 0.2, 1]], columns=["pd", "pd", "default"]), cv.InputError, "pd"),
        (pa.table({"pd": [[0.1]], "default": [1]}), cv.InputError, "no single number"),
        (pl.Series([0.1]), cv.InputError, "as a table"),
        (failing_reader(), cv.InputError, "the connection was lost"),
        ([0.1, 0.2], TypeError, "must be a path"),
        (None, TypeError, "must be a path"),
    ],
)
def test_a_bad_table_is_an_exception_that_names_the_cause(table, error, text):
    with pytest.raises(error, match=text):
        cv.validate_pd(table)
