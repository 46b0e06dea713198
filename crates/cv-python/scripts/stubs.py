"""Writes the package's type stubs from the installed package and the Rust sources of its results.

Usage: python crates/cv-python/scripts/stubs.py
"""

import re
import textwrap
from pathlib import Path

from credit_validation import _commands, _methods, _native, _results

CRATES = Path(__file__).resolve().parents[2]
PACKAGE = CRATES / "cv-python/python/credit_validation"
HEADER = "# Written by scripts/stubs.py.\n# ruff: noqa\n"
IMPORTS = """
from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Held, Result
from ._types import Table
"""
CHECKED_NUMBERS = {"Autocorrelation", "Confidence", "Correlation", "Probability", "Significance"}
# Types whose serde form is not that of their declaration.
SPECIAL = {"DegreesOfFreedom": "float | tuple[float, float]", "T": "Any", "Version": "int"}

Fields = list[tuple[str, str, str]]


class Crate:
    """The structs and enums that a module's crate declares, as far as serde shows them."""

    def __init__(self, module: str) -> None:
        files = sorted((CRATES / f"cv-{module}/src").rglob("*.rs"))
        self.sources = [path.read_text(encoding="utf-8") for path in files]

    def struct(self, name: str) -> tuple[str, Fields] | None:
        """A struct's documentation, and the name, Rust type and documentation of each field."""
        for source in self.sources:
            head = rf"((?:^///.*\n)*)(?:^#.*\n)*?^#.*Serialize.*\n(?:^#.*\n)*^(?:pub\S* )?struct {name}\b"
            if found := re.search(head + r"(?:\((\w+)\);|[^{;]*\{\n((?:.*\n)*?)\})", source, re.M):
                body = found[3] or "".join(
                    re.findall(rf"struct {found[2]} \{{\n(.*?)^\}}", source, re.M | re.S)
                )
                field = r"((?:^ *///.*\n)*)((?:^ *#.*\n)*) *(?:pub\S* )?(\w+): (.*),\n"
                fields = re.findall(field, body, re.M)
                kept = [
                    (name, kind, summary(doc)) for doc, notes, name, kind in fields if "(skip)" not in notes
                ]
                return summary(found[1]), kept
        return None

    def is_word(self, name: str) -> bool:
        """Whether it is an enum none of whose variants holds a value."""
        for source in self.sources:
            if re.search(rf"^    {name} \{{\n(?: {{8}}(?:///|#).*\n)* {{8}}\w+ => \"", source, re.M):
                return True
            if found := re.search(rf"^pub enum {name} \{{\n(.*?)^\}}", source, re.M | re.S):
                return not re.search(r"^    \w+ ?[({]", found[1], re.M)
        return False


def summary(comment: str) -> str:
    """The first paragraph of a doc comment, without its links."""
    paragraph = " ".join(re.sub(r"^ */// ?", "", comment, flags=re.M).split("\n\n")[0].split())
    unlinked = re.sub(r"\[(`[^`]*`|\w[\w ]*(?=\]\())\](\([^)]*\))?", r"\1", paragraph)
    return unlinked.replace("Self::", "").replace("::", ".")


def quoted(doc: str) -> str:
    text = doc.replace("\\", "\\\\")
    return f'"""{text}\n"""' if "\n" in text or text.endswith('"') else f'"""{text}"""'


def definition(name: str, parameters: list[str], returns: str, doc: str) -> str:
    head = f"def {name}({', '.join(parameters)}) -> {returns}:"
    if len(head) > 106:
        head = f"def {name}(\n" + "".join(f"    {each},\n" for each in parameters) + f") -> {returns}:"
    # A result may be called `Mapping`.
    return re.sub(r"\bMapping\[", "_Mapping[", head) + "\n" + textwrap.indent(quoted(doc), "    ")


def method(function: _native.Function) -> str:
    owner, _, name = function.name.rpartition(".")
    parameters = _methods.parameters(function)
    is_static = owner and parameters[:1] not in (["self"], ["cls"])
    name = "__new__" if name == "new" else name
    text = definition(name, parameters, _methods.returned(function), _methods.docstring(function))
    return "@staticmethod\n" * bool(is_static) + text


def module_stub(module: str) -> str:
    crate, core = Crate(module), Crate("core")
    functions = _native.functions(module, {})
    held = _methods.held(functions)
    exported = getattr(__import__("credit_validation"), module).__all__
    waiting = [name for name in exported if name[0].isupper()]
    imports = {"_estimators": set(waiting) & {"Binning", "ScorecardClassifier"}, "core": set()}
    waiting = [name for name in waiting if name not in imports["_estimators"]]

    def annotation(rust: str) -> str:
        while array := re.search(r"\[([^\[\]]*); (\d+)\]", rust):
            rust = rust.replace(array[0], f"({', '.join([array[1]] * int(array[2]))})")
        rust = re.sub(r"\bOutcome<", "Result<", rust)
        return re.sub(r"\b(?!None)[A-Z]\w*", lambda name: resolved(name[0]), _methods.python_type(rust))

    def resolved(name: str) -> str:
        if name in CHECKED_NUMBERS or name in SPECIAL:
            return SPECIAL.get(name, "float")
        if name not in _results.SHARED and not crate.struct(name):
            if core.struct(name):
                raise LookupError(f"add {name} to SHARED in _results.py")
            return "str" if crate.is_word(name) or core.is_word(name) else "Any"
        if name not in waiting and (module == "core" or name not in _results.SHARED):
            waiting.append(name)
        return name

    blocks = {}
    for name in waiting:
        methods = [function for function in functions if function.name.startswith(f"{name}.")]
        doc, fields = ("", []) if name in held else crate.struct(name) or ("", [])
        if name == "Undefined":
            doc, fields = (
                "Stands in a list or a field for a result that does not exist.",
                [("reason", "String", "")],
            )
        if clash := {field[0] for field in fields} & {each.name.partition(".")[2] for each in methods}:
            raise LookupError(f"{name} has a field and a method called {clash.pop()}")
        lines = [quoted(doc)] if doc else []
        for field, kind, about in fields:
            lines += [f"{_commands.keyword_of(field)}: {annotation(kind)}", *[quoted(about)] * bool(about)]
        body = textwrap.indent("\n".join([*lines, *map(method, methods)]) or "...", "    ")
        head = (
            "@type_check_only\n" * (name not in exported)
            + f"class {name}({'Held' if name in held else 'Result'}):"
        )
        blocks[name] = f"{head}\n{body}"
    text = "\n\n".join(
        [
            *(blocks[name] for name in sorted(blocks)),
            *(method(each) for each in functions if "." not in each.name),
        ]
    )
    code = re.sub(r'""".*?"""', "", text, flags=re.S)
    for other in _native.modules():
        names = (
            _results.SHARED if other == "core" else getattr(__import__("credit_validation"), other).__all__
        )
        used = {name for name in names if name[0].isupper() and re.search(rf"\b{name}\b", code)}
        imports[other] = (
            used - set(blocks) - imports["_estimators"] - (_results.SHARED if other != "core" else set())
        )
    lines = [
        f"from .{source} import {', '.join(sorted(names))}" for source, names in imports.items() if names
    ]
    return "\n".join([HEADER + IMPORTS.rstrip(), *lines, "", listed(exported), "", text, ""])


def listed(names: list[str]) -> str:
    items = textwrap.fill(", ".join(f'"{name}"' for name in names), 106)
    return f"__all__ = [\n{textwrap.indent(items, '    ')},\n]"


def package_stub() -> str:
    import credit_validation as package

    classes = [getattr(package, name) for name in package.__all__ if name[0].isupper()]
    lines = [
        HEADER,
        "from collections.abc import Iterable, Mapping as _Mapping",
        "from typing import Any, Literal",
        "",
    ]
    lines.append(f"from . import {', '.join(_native.modules())}")
    lines += [f"from .{each.__module__.rpartition('.')[2]} import {each.__name__}" for each in classes]
    lines.append("from ._project import run_project")
    lines += ["from ._types import Data, Path, Scalar", "", listed(package.__all__), "__version__: str"]
    for command in _native.commands():
        options = command["options"]
        keywords = [
            f"{_commands.keyword_of(each['name'])}: {each['annotation']} | None = None" for each in options
        ]
        name = f"validate_{command['name'].replace('-', '_')}"
        lines += [
            "",
            definition(name, ["data: Data", "*", *keywords], "Report", _commands.docstring(command)),
        ]
    return "\n".join([*lines, ""])


def stubs() -> dict[Path, str]:
    """The text that each stub should have."""
    texts = {"__init__": package_stub()} | {module: module_stub(module) for module in _native.modules()}
    return {PACKAGE / f"{name}.pyi": text for name, text in texts.items()}


if __name__ == "__main__":
    for path, text in stubs().items():
        path.write_text(text, encoding="utf-8")
