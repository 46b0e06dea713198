"""Spark, in local mode, against one machine."""

import os
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from sklearn.metrics import roc_auc_score

import credit_validation as cv
from credit_validation._spark import counts

LOANS = pd.read_csv(EXAMPLES / "loans.csv")


@pytest.fixture(scope="module")
def in_spark(tmp_path_factory):
    os.environ |= {"PYSPARK_PYTHON": sys.executable, "SPARK_LOCAL_IP": "127.0.0.1"}
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
    builder = builder.config("spark.ui.showConsoleProgress", "false")
    spark = builder.config("spark.sql.shuffle.partitions", "2").getOrCreate()

    def load(frame):
        frame.to_parquet(path := tmp_path_factory.mktemp("spark") / "loans.parquet", coerce_timestamps="us")
        return spark.read.parquet(str(path))

    yield load
    spark.stop()


def by_key(report):
    return {(result["id"], *result["scope"].items()): result for result in report.results}


def assert_agrees(reduced, loans, columns=None, **options):
    """Counts give the results of the loans without their ids, and migration as with them."""
    expected = by_key(cv.validate_pd(loans, columns={**(columns or {}), "id": ""}, **options))
    with_ids = by_key(cv.validate_pd(loans, columns=columns, **options))
    is_of_moves = ("bandwidth", "migration")
    expected |= {key: each for key, each in with_ids.items() if any(word in key[0] for word in is_of_moves)}
    found = by_key(reduced)
    assert set(found) == set(expected)
    for key, result in expected.items():
        # Sums are taken in another order, so the last bits of a number may differ.
        numbers = {name: value for name, value in result.items() if isinstance(value, float)}
        near = {name: pytest.approx(value, rel=1e-9, abs=1e-12) for name, value in numbers.items()}
        assert found[key] == result | near, key


def test_the_report_is_that_of_one_machine(in_spark, rng, tmp_path):
    loans = LOANS.assign(lgd=rng.uniform(0, 1.2, len(LOANS)))
    options = {"rho": 0.12, "asset_class": "corporate"}
    with pytest.warns(cv.ValidationWarning, match="ids in several periods: 5,449"):
        report = cv.validate_pd(in_spark(loans), html=tmp_path / "report.html", **options)
    assert_agrees(report, loans, **options)
    assert {"auc", "brier", "delong", "upper_bandwidth"} <= {result["id"] for result in report.results}
    assert report.inputs[0]["path"] == "<data frame in Spark, as counts of 20,000 loans>"
    assert "ids in several periods" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_warehouses_table_with_facilities_and_an_open_period(in_spark, rng):
    # Grades whose names are out of order, several rows for an id, and no outcomes in the last year.
    names = dict(zip(sorted(set(LOANS["grade"])), "AAA AA A BBB BB B CCC CC".split(), strict=True))
    loans = pd.DataFrame(
        {
            "cust.no": "C" + (LOANS["id"] // 2).astype(str),
            "snapshot": pd.to_datetime(LOANS["period"].astype(str) + "-12-31 12:00"),
            "Rating": LOANS["grade"].map(names),
            "PD (%)": (100 * LOANS["pd"]).round(2).astype("float32"),
            "bad": LOANS["default"].map({0: "N", 1: "Y"}).where(LOANS["period"] < 2024),
        }
    )
    columns = {"id": "cust.no", "default": "bad"}
    report = cv.validate_pd(in_spark(loans), columns=columns)
    assert_agrees(report, loans, columns)
    assert any("within a period" in text for text in report.warnings)


def test_a_reference_may_be_on_either_side(in_spark):
    now, then = (LOANS[LOANS["period"] == year].drop(columns=["challenger", "id"]) for year in (2024, 2021))
    decimals = in_spark(now).withColumn("pd", F.col("pd").cast("decimal(9, 6)"))
    for data, reference in ((decimals, in_spark(then)), (decimals, then), (now, in_spark(then))):
        assert_agrees(cv.validate_pd(data, reference=reference), now, reference=then)


def test_counts_by_grade_pass_through(in_spark):
    table = pd.DataFrame({"grade": ["A", "B"], "no": [100, 50], "nb": [1, 5], "pd": [0.01, 0.08]})
    assert cv.validate_pd(in_spark(table)).results == cv.validate_pd(table).results


def test_many_pds_are_rounded_within_the_reported_bound(in_spark, rng, monkeypatch):
    monkeypatch.setattr(counts, "MAX_ROWS", 4000)
    pds = np.append(rng.beta(1, 12, 30_000), 0.99996)
    loans = pd.DataFrame(
        {"pd": pds, "challenger": rng.random(len(pds)), "default": rng.random(len(pds)) < pds}
    )
    report = cv.validate_pd(in_spark(loans))
    assert report.inputs[0]["rows"] <= 4000 and report.settings["rounded"] == 3
    assert [text.split(" ")[1] for text in report.warnings] == ["challenger", "rounded"]
    rounded = [float(f"{pd:.3g}") if pd < 0.99 else pd for pd in pds]
    auc, bound = report.find("auc")["value"], report.find("auc_rounding_bound")["value"]
    assert auc == pytest.approx(roc_auc_score(loans["default"], rounded), rel=1e-12)
    assert 0 < abs(auc - roc_auc_score(loans["default"], pds)) <= bound < 1e-3


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"exposure": [100, -1, 100]}, 'column "exposure".*-1'),
        ({"exposure": [100, None, 100]}, 'column "exposure".*missing'),
        ({"exposure": ["1", "2", "3"]}, "cast it to double"),
        ({"lgd": [0.1, 4.5, 0.1]}, "4.5"),
        ({"pd": [0.1, None, 0.1]}, 'column "pd".*missing'),
        ({"id": ["a", " ", "c"]}, 'column "id" is missing in 1'),
    ],
)
def test_a_bad_cell_does_not_hide_in_its_group(in_spark, change, text):
    with pytest.raises(cv.Error, match=text):
        cv.validate_pd(in_spark(pd.DataFrame({"pd": [0.1] * 3, "default": [0] * 3, **change})))


def test_what_spark_cannot_honour_is_refused_with_advice(in_spark, tmp_path):
    loans = in_spark(LOANS.head(10))
    (config := tmp_path / "config.toml").write_text('version = 1\nwhere = "pd < 1"\n')
    cases = [
        ({"where": "pd < 1"}, r"filter\(\)"),
        ({"config": config}, r"filter\(\)"),
        ({"derive": {"pd": "pd / 2"}}, r"withColumn\(\)"),
        ({"drop_missing": True}, "dropna"),
        ({"cohorts": "yearly", "horizon": 24}, "join each cohort"),
        ({"columns": {"weight": "exposure"}}, "on one machine"),
        ({"reference": loans, "reference_where": "pd < 1"}, r"filter\(\)"),
        ({"moves": loans}, "toArrow"),
    ]
    for options, advice in cases:
        with pytest.raises(cv.UsageError, match=advice):
            cv.validate_pd(loans, **options)
    with pytest.raises(cv.UsageError, match="toArrow"):
        cv.validate_lgd(loans)
