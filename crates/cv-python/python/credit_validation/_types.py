"""The names that signatures use for what a parameter takes."""

import datetime
import os
from collections.abc import Mapping
from typing import Any, Protocol, TypeAlias


class ArrowStream(Protocol):
    """A table of polars or pyarrow, a DuckDB result, or anything else with an Arrow stream."""

    def __arrow_c_stream__(self) -> object: ...


class Frame(Protocol):
    """A data frame of pandas, polars or Spark."""

    @property
    def columns(self) -> Any: ...


Path: TypeAlias = str | os.PathLike[str]
Scalar: TypeAlias = str | float | datetime.date
Table: TypeAlias = Mapping[str, Any] | Frame
Data: TypeAlias = Path | Table | ArrowStream
