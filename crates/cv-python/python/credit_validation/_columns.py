"""Lays out a column of pandas, NumPy or a list as Arrow does, without needing pyarrow.

Nothing here interprets a cell: that is left to the reader of files, so that both behave alike.
"""

import datetime
import decimal
import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError


class Column(NamedTuple):
    """What `src/frame.rs` makes an array of."""

    kind: str
    values: Any
    missing: NDArray[np.bool_] | None = None
    # The frequency of periods, or the `Column` of categories.
    detail: Any = None


def library(value: object) -> str:
    """The package that defines the value's type."""
    return type(value).__module__.partition(".")[0]


def is_missing(item: Any) -> bool:
    """Whether it is None, NaN, or the NA or NaT of pandas or NumPy."""
    if isinstance(item, float | np.floating | np.datetime64 | decimal.Decimal):
        return bool(item != item)
    return item is None or type(item).__name__ in ("NAType", "NaTType")


def column(name: str, value: Any) -> Column:
    """The layout of a column of any kind."""
    if library(value) == "pandas" and getattr(value, "ndim", 0) == 1:
        return _of_pandas(name, getattr(value, "array", value))
    if library(value) == "polars" and hasattr(value, "to_frame"):
        return Column("stream", portable(value.to_frame()).__arrow_c_stream__())
    if library(value) == "pyarrow" and hasattr(value, "null_count"):
        return Column("stream", sys.modules["pyarrow"].table({name: value}).__arrow_c_stream__())
    if isinstance(value, np.ma.MaskedArray) and value.ndim == 1:
        return _of_objects(value.tolist())
    if hasattr(value, "__array__") and np.ndim(value) == 1:
        return _of_numpy(np.asarray(value))
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set):
        if not hasattr(value, "__array__"):
            return _of_objects(list(value))
    raise InputError(f'column "{name}" must be a list or an array of one dimension')


def portable(table: Any) -> Any:
    """The table, with text for the types that polars does not export as Arrow specifies."""
    if library(table) != "polars" or not hasattr(table, "collect_schema"):
        return table
    schema, text = table.collect_schema(), sys.modules["polars"].String
    return table.cast({name: text for name in schema if str(schema[name]) in ("Null", "Int128", "UInt128")})


def _mask(missing: Any) -> NDArray[np.bool_] | None:
    return np.ascontiguousarray(missing, np.bool_) if missing.any() else None


def _of_pandas(name: str, array: Any) -> Column:
    pandas, dtype = sys.modules["pandas"], array.dtype
    if isinstance(dtype, pandas.CategoricalDtype):
        if dtype.categories.empty:
            return Column("text", [None] * len(array))
        codes, categories = np.maximum(array.codes, 0, dtype=np.int32), column(name, dtype.categories)
        if categories.kind in ("text", "stream"):
            return Column("categories", codes, _mask(array.isna()), categories)
        return categories._replace(values=categories.values[codes], missing=_mask(array.isna()))
    if isinstance(dtype, pandas.PeriodDtype):
        return Column("period", np.ascontiguousarray(array.asi8), _mask(array.isna()), array.freqstr)
    if isinstance(dtype, pandas.DatetimeTZDtype):
        times = np.asarray(array.tz_localize(None))
        if str(dtype.tz) != "UTC":
            return _of_numpy(times)
        # The reader warns of times in UTC that look like local midnights.
        return Column("utc", times.astype("M8[s]").view(np.int64), _mask(np.isnat(times)))
    if isinstance(array, pandas.arrays.ArrowExtensionArray):
        return column(name, array.__arrow_array__())
    if isinstance(
        array, pandas.arrays.IntegerArray | pandas.arrays.FloatingArray | pandas.arrays.BooleanArray
    ):
        values = array.to_numpy(dtype.numpy_dtype, na_value=dtype.numpy_dtype.type(0))
        return _of_numpy(values)._replace(missing=_mask(array.isna()))
    return _of_numpy(np.asarray(array))


def _of_numpy(array: NDArray[Any]) -> Column:
    kind = array.dtype.kind
    if kind in "fiub":
        size = min(max(array.itemsize, 4), 8) if kind == "f" else array.itemsize
        return Column(f"{kind}{size}", np.require(array, f"={kind}{size}", ["C", "A", "E"]))
    if kind == "M":
        unit, missing = np.datetime_data(array.dtype)[0], _mask(np.isnat(array))
        if unit in ("Y", "M"):
            return Column("period", array.astype(f"=M8[{unit}]").view(np.int64), missing, unit)
        days = array.astype("=M8[D]").view(np.int64)
        return Column("days", np.clip(days, -(2**31), 2**31 - 1).astype(np.int32), missing)
    return _of_objects(list(array) if kind == "m" else array.tolist())


def _of_objects(items: list[Any]) -> Column:
    if set(map(type, items)) <= {str, type(None)}:
        return Column("text", items)
    items = [None if is_missing(item) else item for item in items]
    kinds = set(map(type, items)) - {type(None)}

    def are(*allowed: type) -> bool:
        return all(issubclass(kind, allowed) and kind is not np.timedelta64 for kind in kinds)

    def typed(dtype: type) -> Column:
        values: NDArray[Any] = np.array([item or 0 for item in items], dtype)
        return _of_numpy(values)._replace(missing=_mask(np.array([item is None for item in items])))

    if are(bool, np.bool_):
        return typed(np.bool_)
    if are(np.float32):
        return typed(np.float32)
    if are(int, np.integer, float, np.floating, decimal.Decimal):
        present = [item for item in items if item is not None]
        # Whole numbers may be ids, which must keep every digit.
        if not all(abs(item) != np.inf and item == int(item) for item in present):
            return typed(np.float64)
        if all(abs(int(item)) < 2**63 for item in present):
            return typed(np.int64)
    return Column("text", [None if item is None else _text(item) for item in items])


def _text(item: Any) -> str:
    if isinstance(item, datetime.datetime):
        return item.date().isoformat()
    return item.decode(errors="replace") if isinstance(item, bytes) else str(item)
