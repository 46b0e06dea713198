"""Brings a method's columns to the few layouts that the native module reads."""

from collections.abc import Mapping
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import is_missing
from ._errors import DataError

Coded = tuple[list[str], NDArray[np.uint32]]


def _vector(name: str, value: Any) -> NDArray[Any]:
    """The value as an array of one dimension, in which a masked item is None."""
    if isinstance(value, np.ma.MaskedArray) and value.mask.any():
        value = np.array(value.tolist(), dtype=object)
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise DataError(f"{name} must be one column of values") from error
    if array.ndim == 0:
        raise TypeError(f"{name} must be a list or an array, not {type(value).__name__}")
    if array.ndim > 1:
        raise DataError(f"{name} must have one dimension, but its shape is {array.shape}")
    # NumPy would turn the numbers and the NaN in a list of texts into texts.
    return (
        np.array(value, dtype=object)
        if array.dtype.kind in "US" and isinstance(value, list | tuple)
        else array
    )


def _is_number(item: object) -> bool:
    return isinstance(item, Number | np.bool_) and not isinstance(item, complex | np.timedelta64)


def numbers(name: str, value: Any) -> NDArray[np.float64]:
    """Contiguous floats. A missing value becomes NaN, which the method then refuses or bins."""
    array = _vector(name, value)
    if array.dtype.kind not in "fiub":
        items = [np.nan if is_missing(item) else item for item in array]
        for index, item in enumerate(items):
            if not _is_number(item):
                raise TypeError(f"{name}[{index}] is {item!r}, but must be a number")
        array = np.array([float(item) for item in items])
    return np.require(array, np.float64, ["C", "A", "E"])


def flags(name: str, value: Any) -> NDArray[np.bool_]:
    """Contiguous booleans, from booleans or from 0 and 1."""
    array = _vector(name, value)
    if array.dtype.kind == "b":
        return np.ascontiguousarray(array)
    array = array if array.dtype.kind in "fiu" else numbers(name, array)
    ones: NDArray[np.bool_] = array == 1
    if np.count_nonzero(ones) != np.count_nonzero(array):
        index = np.flatnonzero(array != ones)[0]
        raise DataError(f"{name}[{index}] is {array[index]}, but must be 0 or 1")
    return ones


def _label(item: Any) -> str:
    # One missing value makes floats of a column of integers, and its labels must not change with that.
    is_whole = isinstance(item, float | np.floating) and float(item).is_integer()
    return "" if is_missing(item) else str(int(item) if is_whole else item)


def _levels(value: Any) -> list[Any] | None:
    """The categories of a pandas categorical or a polars enum."""
    categories = getattr(getattr(value, "dtype", None), "categories", None)
    return categories.to_list() if categories is not None and hasattr(categories, "to_list") else None


def _coded(name: str, value: Any) -> Coded:
    """The labels that occur, with "" for a missing one, and each row's place among them.

    They are in a categorical's own order, and otherwise ascending.
    """
    array = _vector(name, value)
    items = list(array) if array.dtype.kind in "mM" else array.tolist()
    try:
        label_of = {item: _label(item) for item in dict.fromkeys(items)}
    except TypeError as error:
        raise TypeError(f"{name} must hold single labels, but has an {error}") from None
    present = [item for item, label in label_of.items() if label]
    order = _levels(value) or sorted(present, key=float if all(map(_is_number, present)) else _label)
    used = set(label_of.values())
    levels = [label for label in dict.fromkeys([*map(_label, order), *sorted(used)]) if label in used]
    place = {label: index for index, label in enumerate(levels)}
    code_of = {item: place[label] for item, label in label_of.items()}
    return levels, np.fromiter(map(code_of.__getitem__, items), np.uint32, len(items))


def labels(name: str, value: Any) -> Coded:
    """Labels, none of which is missing."""
    levels, codes = _coded(name, value)
    if "" in levels:
        raise DataError(f"{name}[{np.argmax(codes == levels.index(''))}] is missing")
    return levels, codes


def ids(name: str, value: Any) -> NDArray[np.uint64]:
    """A number for each distinct label."""
    array = _vector(name, value)
    return (array if array.dtype.kind in "iu" else labels(name, value)[1]).astype(np.uint64, order="C")


def raw_values(name: str, value: Any) -> NDArray[np.float64] | Coded:
    """Numbers, unless the column is categorical or holds something else."""
    array = _vector(name, value)
    is_numeric = array.dtype.kind in "fiub" or (
        array.dtype.kind == "O"
        and all(_is_number(item) or is_missing(item) for item in array)
        and not all(map(is_missing, array))
    )
    return numbers(name, array) if is_numeric and _levels(value) is None else _coded(name, value)


def columns(name: str, table: Any) -> list[tuple[str, Any]]:
    """The named columns of a dict, or of a data frame of pandas, polars or pyarrow."""
    if hasattr(table, "column_names"):
        pairs = list(zip(table.column_names, table.columns, strict=True))
    elif hasattr(table, "get_columns"):
        pairs = [(column.name, column) for column in table.get_columns()]
    elif isinstance(table, Mapping) or (hasattr(table, "columns") and hasattr(table, "items")):
        pairs = list(table.items())
    else:
        raise TypeError(f"{name} must be a data frame or a dict of columns, not {type(table).__name__}")
    headers = [str(header) for header, _ in pairs]
    for header in headers:
        if headers.count(header) > 1:
            raise DataError(f"{name} has two columns called {header!r}")
    return [(str(header), column) for header, column in pairs]
