"""Turns whatever holds a table into what the native module reads."""

import sys
from collections.abc import Mapping, Sized
from typing import Any

from . import _native
from ._columns import column, portable
from ._errors import InputError


def frame(name: str, table: Any) -> _native.Frame:
    """A table in memory as a stream."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(table, pandas.DataFrame):
        # Its own Arrow stream needs pyarrow, copies, and fails on a column of mixed types.
        levels = [(header, level) for level, header in enumerate(table.index.names) if header is not None]
        index = [(header, table.index.get_level_values(at)) for header, at in levels if header not in table]
        return of_columns(name, [*table.items(), *index])
    if isinstance(table, Mapping):
        return of_columns(name, list(table.items()))
    if hasattr(table, "__arrow_c_stream__"):
        return _native.Frame.from_stream(portable(table).__arrow_c_stream__())
    if hasattr(table, "fetch_record_batch"):
        return frame(name, table.fetch_record_batch())
    if getattr(getattr(table, "dtype", None), "names", None):
        return of_columns(name, [(header, table[header]) for header in table.dtype.names])
    advice = "; call its collect() first" if hasattr(table, "collect") else ""
    raise TypeError(
        f"{name} must be a path, a data frame, a dict of columns or an Arrow stream, "
        f"not {type(table).__name__}{advice}"
    )


def of_columns(name: str, columns: list[tuple[Any, Any]], remark: str = "") -> _native.Frame:
    """A table of named columns. A report shows the remark after the table's name."""
    if not columns:
        raise InputError(f"{name} has no columns")
    laid_out = [(str(header), column(str(header), values)) for header, values in columns]
    lengths = [(header, len(values)) for header, values in columns if isinstance(values, Sized)]
    for header, length in lengths:
        if length != lengths[0][1]:
            raise InputError(
                f'column "{header}" has {length} values, but "{lengths[0][0]}" has {lengths[0][1]}'
            )
    return _native.Frame.from_columns(laid_out, remark)
