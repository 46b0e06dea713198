"""The result of a whole validation."""

import html
import json
import os
from functools import cached_property
from typing import Any

from . import _native
from ._types import Path


class Report:
    """A whole validation. Every field of its JSON is an attribute.

    `print(report)` shows what the command prints, and a notebook shows the HTML report.
    """

    title: str
    command: str
    inputs: list[dict[str, Any]]
    settings: dict[str, Any]
    summary: list[dict[str, Any]]
    results: list[dict[str, Any]]

    def __init__(self, outcome: _native.Outcome) -> None:
        self._outcome = outcome

    def __reduce__(self) -> tuple[Any, ...]:
        return Report, (self._outcome,)

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._fields:
            raise AttributeError(f"a report has no field {name!r}")
        return self._fields[name]

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *self._fields})

    @property
    def verdict(self) -> str:
        """The worst verdict of the summary: "green", "amber" or "red", or "info" if nothing is judged."""
        return self._outcome.verdict()

    @property
    def warnings(self) -> list[str]:
        """What the reader should know about the data."""
        return self._outcome.warnings()

    @property
    def findings(self) -> list[dict[str, Any]]:
        """What is wrong, the most severe first."""
        findings: list[dict[str, Any]] = self._fields.get("findings", [])
        return findings

    @property
    def assessment(self) -> dict[str, Any] | None:
        """The proposed assessment, or None if the report judges no model."""
        assessment: dict[str, Any] | None = self._fields.get("assessment")
        return assessment

    def find(self, id: str, /, **scope: object) -> dict[str, Any]:
        """The result with this id and exactly this scope, as in `find("jeffreys", grade="B", period=2024)`.

        It raises `KeyError` if there is none.
        """
        wanted = {key: str(value) for key, value in scope.items()}
        alike = [result for result in self.results if result["id"] == id]
        for result in alike:
            if result["scope"] == wanted:
                return result
        hint = f"; one has the scope {alike[0]['scope']}" if alike else ""
        raise KeyError(f"no result {id!r} has the scope {wanted}{hint}")

    def to_bytes(self, form: str) -> bytes:
        """The report in the form with this file ending, such as "xlsx"."""
        return self._outcome.render(form)

    def to_json(self) -> str:
        """The JSON that the command writes."""
        return self.to_bytes("json").decode()

    def to_html(self) -> str:
        """One self-contained page."""
        return self.to_bytes("html").decode()

    def to_dict(self) -> dict[str, Any]:
        """The JSON as built-in types."""
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def save(self, path: Path) -> None:
        """Saves the report in the form that the path's ending names, such as .html, .docx, .xlsx or .json."""
        self._outcome.save(os.fspath(path))

    def to_pandas(self, field: str = "results") -> Any:
        """The results, or another list such as "summary", with a column for each key of a scope."""
        import pandas

        return pandas.DataFrame(self._columns(field))

    def to_polars(self, field: str = "results") -> Any:
        """As `to_pandas`."""
        import polars

        return polars.DataFrame(self._columns(field), strict=False)

    def _columns(self, field: str) -> dict[str, list[Any]]:
        tables = [
            name
            for name, rows in self._fields.items()
            if isinstance(rows, list) and name != "warnings" and all(isinstance(row, dict) for row in rows)
        ]
        if field not in tables:
            raise ValueError(f"{field!r} is none of {', '.join(tables)}")
        rows, columns = self._fields[field], {}
        names = dict.fromkeys(name for row in rows for name in row)
        for name in names:
            if name != "scope":
                columns[name] = [row.get(name) for row in rows]
                continue
            for key in dict.fromkeys(key for row in rows for key in row["scope"]):
                columns[f"scope_{key}" if key in names else key] = [row["scope"].get(key) for row in rows]
        return columns

    def __str__(self) -> str:
        return self._outcome.printed.rstrip("\n")

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        # In a frame, the page's style sheet cannot restyle the notebook.
        return (
            f'<iframe sandbox title="{html.escape(self.title)}" srcdoc="{html.escape(self.to_html())}" '
            'style="width: 100%; height: 40em; border: 0; resize: vertical"></iframe>'
        )
