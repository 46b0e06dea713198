"""The names in docs/auditor/papers.md."""

import functools
import inspect
import re

import pytest
from conftest import EXAMPLES

import credit_validation as cv

LINES = (EXAMPLES.parents[1] / "docs/auditor/papers.md").read_text(encoding="utf-8").splitlines()
ROWS = [line.split("|")[1:-1] for line in LINES if line.startswith("| ") and not line.endswith("| Python |")]


def test_every_paper_has_its_table():
    assert sum(line.startswith("## ") for line in LINES) == sum(line.endswith("| Python |") for line in LINES)
    assert len(ROWS) >= 70


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[1].strip())
def test_a_section_names_what_runs_it(row):
    _, _, _, cell = row
    module = cv
    for entry in cell.strip().split(", "):
        name, keyword, word = re.fullmatch(r'`([\w.]+)(?:\((\w+)="(\w+)"\))?`', entry).groups()
        path = name.split(".")
        if inspect.ismodule(getattr(cv, path[0], None)):
            module = getattr(cv, path.pop(0))
        found = functools.reduce(getattr, path, module)
        assert callable(found)
        if keyword:
            assert word in str(inspect.signature(found).parameters[keyword].annotation)
