"""Reduces loans in Spark to the counts from which `pd` computes its report."""

import json
from typing import TYPE_CHECKING, Any

from .. import _native
from .._errors import UsageError
from .._frames import of_columns
from .counts import Counts, count
from .moves import follow

if TYPE_CHECKING:
    from .._native import CommandInfo

ROLES = {"default", "pd", "score", "grade", "obligors", "defaults", "id"}
# A reference has none of these.
OWN_ROLES = {"period", "segment", "exposure", "lgd", "challenger", "group"}

IN_SPARK = {
    "where": "call filter() on the data frame",
    "derive": "add the column with withColumn()",
    "drop_missing": "call dropna(subset=[...]) on the data frame",
    "na": "turn those texts into null with replace(), and call dropna()",
    "totals": "remove the row of totals with filter()",
    "date_order": "convert the column with to_date()",
    "serial_dates": "convert the column with date_add()",
    "write_sample": "save the data frame with write.parquet()",
    "search": "name one column at a time with columns={'segment': ...}",
    "weights": "validate a sample on one machine, with sample().toArrow()",
    "cohorts": "join each cohort's ratings to its defaults, to one row for each loan and period",
    "sheet": "leave it out",
}
# A reference is read with the options of the data, except these.
OF_DATA_ONLY = {"write_sample", "search", "cohorts", "sheet"}


def reduce(
    command: "CommandInfo", in_spark: dict[str, Any], inputs: dict[str, Any], options: dict[str, Any]
) -> tuple[dict[str, Any], dict[str, Any], list[str]]:
    """The inputs, options and warnings of the job on the counts."""
    if command["name"] != "pd" or not set(in_spark) <= {"data", "reference"}:
        raise UsageError(
            "only the data and the reference of validate_pd are reduced in Spark; "
            "bring any other table to the driver with toArrow() or toPandas()"
        )
    in_force = json.loads(_native.resolved("pd", options))
    stated = {_name(command, name): value for name, value in options.items()}
    _refuse(command, in_force, set(in_spark))
    own = in_force.get("columns", {})
    headers = {"data": own, "reference": own | in_force.get("reference_columns", {})}
    columns = {
        "data": dict(stated.get("columns") or {}),
        "reference": dict(stated.get("reference_columns") or {}),
    }
    if "data" in in_spark:
        # A reference would otherwise inherit the headers that are changed here.
        columns["reference"] = {role: own[role] for role in {"id"} & set(own)} | columns["reference"]
    warnings, digits = [], []
    for name, loans in in_spark.items():
        loans = loans.to_spark() if hasattr(loans, "to_spark") else loans
        roles, percent, remarks = _roles(name, loans.columns, headers[name], in_force)
        counts = count(loans, roles, percent, in_force.get("rounded"))
        remarks += counts.warnings
        inputs[name] = counts.frame(name)
        columns[name] |= counts.headers | {role: "" for role in {*roles, "id"} - set(counts.headers)}
        digits += [counts.digits] if counts.digits else []
        if "id" in roles and "weight" in counts.headers:
            wants_moves = name == "data" and "moves" not in {*inputs, *in_force}
            moves, repeats = follow(loans, roles, counts, _order(counts, in_force) if wants_moves else None)
            inputs |= {"moves": moves} if moves else {}
            remarks += repeats
        warnings += [f"in the reference, {text}" if name == "reference" else text for text in remarks]

    if any("weight" in headers for headers in columns.values()):
        stated["weights"] = "frequency"
    stated["columns"], stated["rounded"] = columns["data"], min(digits, default=stated.get("rounded"))
    if "reference" in {*inputs, *in_force}:
        stated["reference_columns"] = {"weight": ""} | columns["reference"]
    return inputs, stated, warnings


def _name(command: "CommandInfo", given: str) -> str:
    """An option's name, which a caller may have given as its flag."""
    flags = {option["flag"]: option["name"] for option in command["options"]}
    return flags.get(given.replace("_", "-"), given)


def _refuse(command: "CommandInfo", in_force: dict[str, Any], tables: set[str]) -> None:
    """Refuses the options that act on single rows, which only Spark sees."""
    groups = {option["name"]: option["group"] for option in command["options"]}
    given = {name for name, value in in_force.items() if value is not False}
    if any(in_force.get(table, {}).get("weight") for table in ("columns", "reference_columns")):
        given.add("weights")
    for name in sorted(given, key=lambda name: name not in IN_SPARK):
        option = name.removeprefix("reference_")
        is_own = "reference" in tables if option != name else "data" in tables or option not in OF_DATA_ONLY
        is_of_rows = option in IN_SPARK or (groups.get(name) in ("Sample", "Cohorts") and "data" in tables)
        if is_own and is_of_rows:
            advice = IN_SPARK.get(option, "prepare the rows in Spark")
            raise UsageError(f"{name}= cannot be applied to a Spark data frame; {advice}")


def _roles(
    name: str, header: list[str], stated: dict[str, str], in_force: dict[str, Any]
) -> tuple[dict[str, str], set[str], list[str]]:
    """The column of each role, the roles that are in percent, and the reader's warnings about the header.

    They come from a job on one row of ones, so that synonyms are read as in a file.
    """
    known = ROLES | OWN_ROLES if name == "data" else ROLES
    options = {
        "columns": dict.fromkeys(OWN_ROLES - known, "")
        | {role: stated[role] for role in known & set(stated)},
        "percent": sorted(known & set(in_force.get("percent", []))),
        "score_direction": in_force.get("score_direction"),
        "grade_order": "ascending" if "grade_order" in in_force else None,
    }

    def probe(header: list[str]) -> Any:
        return _report(of_columns(name, [(column, [1]) for column in header], " in Spark"), options)

    report, untrimmed = probe(header), {column.strip(): column for column in header}
    source = report["inputs"][0]
    roles = {role: untrimmed[column] for role, column in source["columns"].items()}
    about_the_row = probe(list(dict.fromkeys(roles.values())))["warnings"]
    return (
        roles,
        set(source.get("in_percent", [])),
        [text for text in report["warnings"] if text not in about_the_row],
    )


def _order(counts: Counts, in_force: dict[str, Any]) -> list[str] | None:
    """The grades from the safest, as the report orders them; None if there is no migration to count."""
    if not {"period", "grade"} <= set(counts.headers):
        return None
    options = {name: in_force.get(name) for name in ("grade_order", "score_direction", "percent", "decimal")}
    roles = {"period", "grade", "pd", "score", "weight"} & set(counts.headers)
    options["columns"] = dict.fromkeys(ROLES | OWN_ROLES, "") | {role: counts.headers[role] for role in roles}
    results = _report(counts.frame("data"), options | {"weights": "frequency"})["results"]
    shares = [result["scope"]["grade"] for result in results if result["id"] == "share"]
    return list(dict.fromkeys(shares)) or None


def _report(frame: _native.Frame, options: dict[str, Any]) -> Any:
    return json.loads(_native.run("pd", frame, options, []).render("json"))
