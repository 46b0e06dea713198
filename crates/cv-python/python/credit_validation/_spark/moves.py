"""Follows each id in Spark from one period to the next."""

from typing import Any

from pyspark.sql import Window
from pyspark.sql import functions as F

from .. import _native
from .._errors import InputError, InternalError
from .._frames import of_columns
from .counts import Counts, column_of


def follow(
    loans: Any, roles: dict[str, str], counts: Counts, order: list[str] | None
) -> tuple[_native.Frame | None, list[str]]:
    """The counted moves between the grades in `order`, and a warning if ids repeat."""
    period, periods = _coded(loans, roles, counts, "period")
    grade, default = (
        _coded(loans, roles, counts, "grade", order)[0],
        _coded(loans, roles, counts, "default")[0],
    )
    id = column_of(loans, roles["id"])
    if loans.schema[roles["id"]].dataType.typeName() == "string":
        id = F.trim(id)
    rows = loans.select(
        id.alias("id"), period.alias("period"), grade.alias("grade"), default.alias("default")
    )
    # An id's riskiest row stands for it. One shuffle serves both the grouping and the window.
    states = rows.repartition("id").groupBy("id", "period")
    states = states.agg(
        F.max("grade").alias("grade"), F.max("default").alias("default"), F.count("*").alias("rows")
    )
    history = Window.partitionBy("id").orderBy("period")
    later, text = F.lead("period").over(history), F.col("id").cast("string")
    moves = states.withColumns(
        {
            "to": F.when(later == F.col("period") + 1, F.lead("grade").over(history)),
            "recurs": later.isNotNull() & F.lag("period").over(history).isNull(),
            "is_missing": text.isNull() | text.isin("", "NaN"),
        }
    )
    sums = [F.count("*").alias("ids"), F.sum("rows").alias("rows")]
    found = moves.groupBy("period", "grade", "to", "default", "recurs", "is_missing").agg(*sums).collect()

    if missing := sum(row.rows for row in found if row.is_missing):
        raise InputError(
            f'column "{roles["id"]}" is missing in {missing:,} rows; call dropna(subset=[...]) in Spark'
        )
    repeated, recurring = (
        sum(row.rows - row.ids for row in found),
        sum(row.ids for row in found if row.recurs),
    )
    repeats = [f"rows that repeat an id within a period: {repeated:,}"] * bool(repeated)
    repeats += [f"ids in several periods: {recurring:,}"] * bool(recurring)
    warnings = [
        f"ids repeat ({'; '.join(repeats)}), but Spark's counts take each row as an obligor of its own, so "
        "p-values and intervals that pool such rows may be too small"
    ] * bool(repeats)
    if not order or not recurring:
        return None, warnings
    columns = {
        "period": [periods[row.period] for row in found],
        "from": [order[row.grade] for row in found],
        "to": [None if row.to is None else order[row.to] for row in found],
        "default": [row.default or 0 for row in found],
        "obligors": [row.ids for row in found],
    }
    return of_columns("moves", list(columns.items()), " counted in Spark"), warnings


def _coded(
    loans: Any, roles: dict[str, str], counts: Counts, role: str, order: list[str] | None = None
) -> tuple[Any, list[str]]:
    """A role's column as the reader's codes, or as places in `order`; and the names of the codes."""
    cells = [cell for cell in dict.fromkeys(counts.values.get(role, [])) if cell is not None and cell == cell]
    if not cells:
        return F.lit(0), []
    names, codes = _native.codes(role, of_columns(role, [(role, cells), ("obligors", range(len(cells)))]))
    if order:
        if set(names) != set(order):
            raise InternalError("internal fault, please report it: the report does not order every grade")
        codes = [(row, order.index(names[code])) for row, code in codes]
    column = column_of(loans, roles[role])
    kind = loans.select(column).schema[0].dataType
    cells = [cell.item() if hasattr(cell, "item") else cell for cell in cells]
    pairs = [part for row, code in codes for part in (F.lit(cells[row]).cast(kind), F.lit(code))]
    return F.create_map(*pairs)[column] if pairs else F.lit(0), names
