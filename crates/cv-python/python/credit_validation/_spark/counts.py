"""Counts the loans that are alike in everything that the report tells apart."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pyspark.sql import functions as F
from pyspark.sql import types as T

from .. import _native
from .._errors import InputError, UsageError
from .._frames import of_columns

# About the most rows that reach the driver, however many loans there are.
MAX_ROWS = 200_000
# A column with no more values than this, such as the PDs of a master scale, is never rounded.
FEW_VALUES = 1_000
DIGITS = (6, 5, 4, 3, 2)
AMOUNTS = ("exposure", "lgd")
RANKINGS = ("pd", "score", "challenger")


@dataclass
class Counts:
    """The reduced table, by role."""

    values: dict[str, list[Any]]
    headers: dict[str, str]
    digits: int | None = None
    warnings: list[str] = field(default_factory=list)

    def frame(self, name: str) -> _native.Frame:
        """The table under its own headers, which may say that a column is in percent."""
        loans = f", as counts of {sum(self.values['weight']):,} loans" if "weight" in self.values else ""
        columns = {self.headers[role]: values for role, values in self.values.items()}
        return of_columns(name, list(columns.items()), f" in Spark{loans}")


def column_of(loans: Any, header: str) -> Any:
    """A column, with the day of a timestamp in the session's time zone."""
    column = F.col("`" + header.replace("`", "``") + "`")
    is_time = isinstance(loans.schema[header].dataType, T.TimestampType | T.TimestampNTZType)
    return column.cast("date") if is_time else column


def count(loans: Any, roles: dict[str, str], percent: set[str], digits: int | None) -> Counts:
    """Reduces the loans. `digits` rounds the PDs and scores even if they have few enough values."""
    if "obligors" in roles:
        table = loans.select(*(column_of(loans, header).alias(role) for role, header in roles.items()))
        return Counts(_collect(table), dict(roles))

    keys = {role: column_of(loans, header) for role, header in roles.items() if role not in ("id", *AMOUNTS)}
    warnings: list[str] = []
    rounded, digits = _coarsen(loans, roles, percent, keys, digits, warnings)
    classes, means = _amounts(loans, roles, percent)
    groups = loans.groupBy(*(key.alias(role) for role, key in keys.items()), *classes)
    table = groups.agg(F.count(F.lit(1)).alias("weight"), *means)
    values = _collect(table.orderBy(*table.columns).select(*keys, *(set(AMOUNTS) & set(roles)), "weight"))
    for role in rounded:
        # Spark's arithmetic may miss the decimal by its last bit, and so tell equal values apart.
        values[role] = [_decimal(value, digits, _top(role, percent)) for value in values[role]]
    weight = "loans"
    while weight in (header.strip().lower() for header in roles.values()):
        weight += "_counted"
    return Counts(values, {role: roles.get(role, weight) for role in values}, digits, warnings)


def _collect(table: Any) -> dict[str, list[Any]]:
    # The choice of digits rests on an estimate of the rows, so there is room for its error.
    rows = table.limit(2 * MAX_ROWS + 1).collect()
    if len(rows) > 2 * MAX_ROWS:
        raise InputError(
            f"Spark's counts exceed {2 * MAX_ROWS:,} rows; validate fewer periods or segments at a time"
        )
    values = {}
    for index, each in enumerate(table.schema):
        is_single = isinstance(each.dataType, T.FloatType)
        values[each.name] = [
            np.float32(row[index]) if is_single and row[index] is not None else row[index] for row in rows
        ]
    return values


def _number(loans: Any, header: str) -> Any:
    kind = loans.schema[header].dataType
    if not isinstance(kind, T.NumericType):
        raise InputError(
            f'column "{header}" is of the type {kind.simpleString()}; cast it to double in Spark'
        )
    # A float of 0.1 means 0.1, as it does in a file.
    column = column_of(loans, header)
    return (column.cast("string") if isinstance(kind, T.FloatType) else column).cast("double")


def _amounts(loans: Any, roles: dict[str, str], percent: set[str]) -> tuple[list[Any], list[Any]]:
    """More keys, which keep an amount that the reader would refuse from hiding in a mean; and the means."""
    amounts = {role: _number(loans, roles[role]) for role in AMOUNTS if role in roles}
    classes, means = [], []
    for role, amount in amounts.items():
        unit = 100 if role in percent else 1
        size = F.least(F.greatest(F.ceil(amount / unit), F.lit(1)), F.lit(3)) if role == "lgd" else F.lit(1)
        is_missing = amount.isNull() | F.isnan(amount)
        classes.append(F.when(is_missing, 0).when(amount < 0, -1).otherwise(size).alias(f"class_of_{role}"))
        mean = F.avg(amount)
        if role == "lgd" and "exposure" in amounts:
            total = F.sum(amounts["exposure"])
            mean = F.when(total > 0, F.sum(amount * amounts["exposure"]) / total).otherwise(mean)
        # Rounding must not carry a mean past a limit that every value keeps.
        means.append(F.least(F.greatest(mean, F.min(amount)), F.max(amount)).alias(role))
    return classes, means


def _coarsen(
    loans: Any,
    roles: dict[str, str],
    percent: set[str],
    keys: dict[str, Any],
    digits: int | None,
    warnings: list[str],
) -> tuple[list[str], int | None]:
    """Changes `keys` until they make few enough groups. It returns the roles rounded, and their digits."""

    def sizes(*choices: Any) -> list[int]:
        return list(loans.agg(*(F.approx_count_distinct(F.struct(*each), 0.02) for each in choices)).first())

    if digits is not None and not 2 <= digits <= 15:
        raise UsageError(f"rounded is {digits}, but in Spark it must be from 2 to 15")
    rankings = [role for role in RANKINGS if role in keys]
    own = [key for role, key in keys.items() if role != "challenger"]
    whole, without_challenger, *distinct = sizes(keys.values(), own, *([keys[role]] for role in rankings))
    if "challenger" in keys and (whole > MAX_ROWS or digits):
        del keys["challenger"]
        warnings.append(
            f'the challenger "{roles["challenger"]}" was left out, as it needs every pair of its value and '
            "the model's; compare them on a sample, or round both in Spark"
        )
    if without_challenger <= MAX_ROWS and not digits:
        return [], None

    fine = [role for role, size in zip(rankings, distinct, strict=True) if size > FEW_VALUES or digits]
    numbers = {role: _number(loans, roles[role]) for role in fine if role in keys}
    if not numbers:
        return [], None

    def at(digits: int) -> dict[str, Any]:
        return keys | {
            role: _rounded(number, digits, _top(role, percent)) for role, number in numbers.items()
        }

    if not digits:
        fitting = zip(DIGITS, sizes(*(at(each).values() for each in DIGITS)), strict=True)
        digits = next((each for each, size in fitting if size <= MAX_ROWS), DIGITS[-1])
    keys.update(at(digits))
    names = " and ".join(f'"{roles[role]}"' for role in numbers)
    warnings.append(
        f"Spark rounded {names} to {digits} significant digits, and every result is of the rounded values; "
        "the report bounds the effect on the AUC"
    )
    return list(numbers), digits


def _top(role: str, percent: set[str]) -> float:
    """From where values stay as they are: a PD must not be rounded to 1, from below or from above."""
    return (99 if role in percent else 0.99) if role == "pd" else float("inf")


def _rounded(number: Any, digits: int, top: float) -> Any:
    scale = F.pow(F.lit(10.0), digits - 1 - F.floor(F.log10(F.abs(number))))
    is_plain = (F.abs(number) > 1e-280) & (F.abs(number) < 1e280) & (number < top)
    return F.when(is_plain, F.rint(number * scale) / scale).otherwise(number)


def _decimal(value: float | None, digits: int | None, top: float) -> float | None:
    return float(f"{value:.{digits}g}") if value is not None and value < top else value
