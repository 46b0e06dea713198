"""Writes reference values where the tests read them."""

import json
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parents[2] / "testdata" / "oracles"


def store(name: str, values: dict[str, Any]) -> None:
    """Write testdata/oracles/NAME.json, one line a key, with NumPy values as plain ones."""
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, allow_nan=False, default=lambda v: v.tolist())}"
        for key, value in values.items()
    ]
    (FOLDER / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
