"""Makes a `validate_*` function of each command, with a keyword for each of its options."""

import inspect
import keyword
import os
import re
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import Error, OutputError, VerdictError, warn
from ._report import Report

if TYPE_CHECKING:
    from ._native import CommandInfo


def keyword_of(option: str) -> str:
    """An option's keyword: its name, with `_` after one that Python reserves."""
    return option + "_" * keyword.iskeyword(option)


def docstring(command: "CommandInfo") -> str:
    """A command's help, in the layout of NumPy's."""

    def indented(text: str) -> str:
        return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="    ")

    lines = [f"{command['about']}.", "", "Parameters", "----------", "data"]
    lines.append(
        indented("A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:")
    )
    lines += map(indented, command["roles"].splitlines())
    for option in command["options"]:
        lines += [keyword_of(option["name"]), indented(option["help"])]
    return "\n".join([*lines, "", "Returns", "-------", "Report"])


def _table(name: str, table: Any) -> Any:
    if table is None or isinstance(table, str | os.PathLike):
        return table
    from ._frames import frame

    return frame(name, table)


def _explain_flags(error: Error, command: "CommandInfo") -> None:
    """The messages are those of the command, so they name an option by its flag."""
    flags = set(re.findall(r"--([a-z][a-z-]*)", str(error)))
    named = [option for option in command["options"] if option["flag"] in flags]
    if named:
        pairs = ", ".join(f"--{option['flag']} is {keyword_of(option['name'])}=" for option in named)
        error.add_note(f"In Python, {pairs}")


def _is_spark(table: object) -> bool:
    return any(kind.__module__.startswith("pyspark.") for kind in type(table).__mro__)


def _run(command: "CommandInfo", data: Any, options: dict[str, Any]) -> Report:
    if data is None:
        raise TypeError("data must be a path or a table, not None")
    tables = {option["name"] for option in command["options"] if option["is_data"]} & set(options)
    inputs, warnings = {"data": data} | {name: options.pop(name) for name in tables}, list[str]()
    in_spark = {name: inputs.pop(name) for name in list(inputs) if _is_spark(inputs[name])}
    inputs = {name: _table(name, table) for name, table in inputs.items() if table is not None}
    if in_spark:
        from ._spark import reduce

        inputs, options, warnings = reduce(command, in_spark, inputs, options)
    return Report(_native.run(command["name"], inputs.pop("data"), options | inputs, warnings))


def _function(command: "CommandInfo") -> Callable[..., Report]:
    names = {keyword_of(option["name"]): option["name"] for option in command["options"]}

    def validate(data: Any, **keywords: Any) -> Report:
        try:
            report = _run(command, data, {names.get(name, name): value for name, value in keywords.items()})
        except Error as error:
            _explain_flags(error, command)
            raise
        for text in report.warnings:
            warn(text)
        try:
            report._outcome.check_saved()
            if report._outcome.has_failed:
                lines = [line for line in report.summary if line["verdict"] == report.verdict]
                raise VerdictError(
                    " ".join(f"{line['area']} is {line['verdict']}: {line['text']}" for line in lines)
                )
        except (OutputError, VerdictError) as error:
            error.report = report
            raise
        return report

    parameter = inspect.Parameter
    parameters = [parameter("data", parameter.POSITIONAL_OR_KEYWORD, annotation="Data")]
    for name, option in zip(names, command["options"], strict=True):
        kind = f"{option['annotation']} | None"
        parameters.append(parameter(name, parameter.KEYWORD_ONLY, default=None, annotation=kind))
    vars(validate)["__signature__"] = inspect.Signature(parameters, return_annotation=Report)
    validate.__name__ = validate.__qualname__ = f"validate_{command['name'].replace('-', '_')}"
    validate.__doc__, validate.__module__ = docstring(command), str(__package__)
    return validate


def install(members: dict[str, Any]) -> list[str]:
    """Adds the functions to the package, given its globals, and returns their names."""
    functions = {function.__name__: function for function in map(_function, _native.commands())}
    members.update(functions)
    return list(functions)
