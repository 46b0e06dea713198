"""Unwraps values that the native module does not know."""

import datetime
import decimal
import enum
import numbers
from collections.abc import Iterable, Set
from typing import Any

from ._results import Result


def simpler(value: Any) -> Any:
    """The value as built-in types, or None if it has no such form. A set has no order, and so none."""
    if isinstance(value, Result):
        return vars(value)
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if isinstance(value, datetime.date | decimal.Decimal):
        return str(value)
    if isinstance(value, numbers.Integral) and not hasattr(value, "dtype"):
        return int(value)
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if getattr(value, "ndim", None) == 0 and kind in ("f", "M"):
        # A float32 of 0.12 means 0.12, as it does in a file.
        return float(str(value)) if kind == "f" else str(value.astype("M8[D]"))
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, bytes | Set) and not hasattr(value, "columns"):
        return list(value)
    return None


def rows(value: Any) -> Any:
    """What yields the rows of a data frame, which would itself yield its columns. Else the value."""
    return value.to_numpy() if hasattr(value, "columns") and hasattr(value, "to_numpy") else value
