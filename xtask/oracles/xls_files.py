"""Saves rows of the example files as a 97-2003 workbook, which no Rust crate writes. Needs xlwt."""

import csv
from pathlib import Path

import xlwt

TESTDATA = Path(__file__).resolve().parents[2] / "testdata"
SHEETS = [
    ("pd", "loans", 100),
    ("lgd", "lgd", 20),
    ("ldp", "low_default", 1),
    ("vasicek", "default_history", 3),
    ("capital", "exposures", 20),
    ("factors", "applications", 20),
]


def typed(cell: str) -> float | str:
    try:
        return float(cell)
    except ValueError:
        return cell


def main() -> None:
    book = xlwt.Workbook()
    for command, name, step in SHEETS:
        header, *rows = csv.reader((TESTDATA / "examples" / f"{name}.csv").read_text().splitlines())
        sheet = book.add_sheet(command)
        for i, row in enumerate([header, *rows[::step]]):
            for j, cell in enumerate(row):
                sheet.write(i, j, typed(cell))
    book.save(TESTDATA / "formats" / "examples.xls")


if __name__ == "__main__":
    main()
