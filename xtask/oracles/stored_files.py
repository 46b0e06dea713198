"""Saves a few loans as SAS, Stata, Parquet and Arrow files, and records what other readers find in them.

Needs pandas, polars, pyarrow and pyreadstat, and ReadStat's C library.
"""

import datetime
import decimal
import zoneinfo
from typing import Any

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import sas_writer
from store import FOLDER, store

FILES = FOLDER.parent / "formats" / "stored"
GRADES = {1: "AA", 2: "B+", 3: "CCC"}
DAYS = ["1959-12-31", "1960-01-01", "2000-02-29", "2023-12-31", "2023-12-31", "2024-03-31"]
TIMES = ["2023-12-31 18:00", None, "1959-12-31 23:59:59", "2024-07-01 00:00", None, "2024-02-29 00:30"]

Columns = dict[str, list[Any]]


def loans() -> pd.DataFrame:
    return pd.DataFrame(
        {
            "id": [7, 100_000, 123_456_789, 8, 9, 10],
            "date": [datetime.date.fromisoformat(day) for day in DAYS],
            "grade": [1, 3, 2, 2, 1, 3],
            "segment": ["NA", "EU", "Zürich", "EU", "NA", "A name of more than sixteen bytes"],
            "pd": [0.0003, 0.1, 1 / 3, 0.025, 1e-12, 1.0],
            "default": [0, 1, 0, 0, 0, 1],
            "seen": pd.to_datetime(TIMES, format="ISO8601"),
            "income": [1234.5, None, -0.1, 1e15, None, 0.0],
            "home": ["own", "", "rent", "own", "rent", ""],
        }
    )


def plain(value: Any) -> Any:
    """A number, a text or None. A time is its day on its own clock."""
    if pd.isna(value) or value == "":
        return None
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, decimal.Decimal):
        return float(value)
    return str(value) if isinstance(value, pd.Period) else value


def columns(values: Any) -> Columns:
    return {name: [plain(value) for value in values[name]] for name in values}


def sas() -> dict[str, Columns]:
    found = {}
    for version in (5, 8):
        frame = loans().rename(columns={"income": "yearly_income"} if version == 8 else {})
        path = FILES / f"loans_{version}.xpt"
        pyreadstat.write_xport(frame, path, file_format_version=version)
        found[path.name] = columns(pyreadstat.read_xport(path)[0])
    frame, start = loans(), pd.Timestamp("1960-01-01")
    frame["date"] = (pd.to_datetime(frame["date"]) - start).dt.days
    frame["seen"] = (frame["seen"] - start).dt.total_seconds()
    for name in ("loans.sas7bdat", "compressed.sas7bdat"):
        formats = {"date": "DDMMYY", "seen": "DATETIME", "pd": "PERCENT"}
        (FILES / name).write_bytes(sas_writer.data_set(frame, formats, compressed="compressed" in name))
        found[name] = columns(pyreadstat.read_sas7bdat(FILES / name)[0])
    return found


def sas_with_catalog() -> Columns:
    data, catalog = FILES / "labelled.sas7bdat", FILES / "labelled.sas7bcat"
    catalog.write_bytes(sas_writer.catalog("RATINGS", GRADES))
    data.write_bytes(sas_writer.data_set(loans()[["grade", "default"]], {"grade": "RATINGS."}))
    found = columns(pyreadstat.read_sas7bdat(data, catalog_file=catalog)[0])
    assert found["grade"][0] == "AA"
    return found


def stata() -> dict[str, Columns]:
    frame = loans().assign(date=pd.to_datetime(DAYS), month=pd.to_datetime(DAYS), term=pd.to_datetime(DAYS))
    frame["single"] = pd.Series([0.025, 0.1, None, 1234.56, 1e-7, 3], dtype="float32")
    found = {}
    for version, order in ((114, "<"), (117, ">"), (118, "<")):
        path = FILES / f"loans_{version}.dta"
        # pandas wants no column to be called as one of Stata's keywords.
        frame.rename(columns={"default": "_default"}).to_stata(
            path,
            write_index=False,
            version=version,
            byteorder=order,
            time_stamp=datetime.datetime(2024, 1, 1),
            convert_dates={"date": "td", "seen": "tc", "month": "tm", "term": "tq"},
            convert_strl={117: ["home"], 118: ["segment"]}.get(version),
            value_labels={"grade": GRADES},
        )
        read = pd.read_stata(path)
        read["month"], read["term"] = read["month"].dt.to_period("M"), read["term"].dt.to_period("Q")
        read["single"] = [float(str(value)) for value in read["single"].to_numpy()]
        found[path.name] = columns(read.rename(columns={"_default": "default"}))
    path = FILES / "codes.dta"
    codes = pd.DataFrame({"default": [0, 1, 0], "good": [1, 0, 1], "income": [10.5, "a", "z"]})
    pyreadstat.write_dta(
        codes,
        path,
        missing_user_values={"income": ["a", "z"]},
        variable_value_labels={"default": {0: "no", 1: "yes"}, "good": {0: "bad", 1: "good"}},
    )
    read = pyreadstat.read_dta(path)[0]
    found[path.name] = columns(read.assign(good=read["good"].map({0: "bad", 1: "good"})))
    return found


def frames() -> dict[str, Columns]:
    frame = loans().astype({"id": "Int64", "default": "boolean", "income": "Float64", "segment": "category"})
    frame["grade"] = pd.Categorical(frame["grade"].map(GRADES), categories=["unused", "CCC", "B+", "AA"])
    frame["amount"] = [decimal.Decimal(text) for text in ("0.10", "-3.07", "1e12", "0", "7.5", "19.99")]
    for unit in ("D", "M", "Q", "Y"):
        frame[f"period_{unit}"] = pd.PeriodIndex(DAYS, freq=unit).to_series(index=frame.index)
    # As a risk factor, a year would count as a number.
    frame = frame.drop(columns="date").rename(columns={"period_Y": "period"})
    for zone in ("UTC", "Europe/Berlin", "Pacific/Auckland", "America/Los_Angeles"):
        frame[zone] = frame["seen"].dt.tz_localize(zoneinfo.ZoneInfo(zone))
    frame["seconds"] = frame["Pacific/Auckland"].dt.as_unit("s")
    frame["offset"] = frame["seen"].dt.tz_localize(datetime.timezone(datetime.timedelta(hours=5.5)))
    frame.set_axis([5, 3, 9, 1, 0, 2]).to_parquet(FILES / "pandas.parquet", row_group_size=4)
    frame.to_feather(FILES / "pandas.feather", chunksize=4)
    table = pa.Table.from_pandas(frame)
    with pa.ipc.new_stream(FILES / "pandas.arrows", table.schema) as stream:
        stream.write_table(table, max_chunksize=4)
    found = dict.fromkeys(("pandas.parquet", "pandas.feather", "pandas.arrows"), columns(frame))

    polars = pl.from_pandas(loans()).with_columns(pl.col("home").cast(pl.Categorical))
    polars.write_ipc(FILES / "polars.arrow", compression="zstd")
    polars.write_parquet(FILES / "polars.parquet")
    found["polars.arrow"] = columns(pa.ipc.open_file(FILES / "polars.arrow").read_all().to_pydict())
    found["polars.parquet"] = columns(pq.read_table(FILES / "polars.parquet").to_pydict())

    ends = pa.array([datetime.datetime(2023, 12, 31, 18), datetime.datetime(9999, 12, 31), None])
    spark = pa.table({"default": [0, 1, 0], "default_date": ends})
    pq.write_table(spark, FILES / "int96.parquet", use_deprecated_int96_timestamps=True, store_schema=False)
    read = pq.read_table(FILES / "int96.parquet", coerce_int96_timestamp_unit="us")
    return found | {"int96.parquet": columns(read.to_pydict())}


def main() -> None:
    FILES.mkdir(exist_ok=True)
    store("io", sas() | {"labelled.sas7bdat": sas_with_catalog()} | stata() | frames())


if __name__ == "__main__":
    main()
