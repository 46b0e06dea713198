"""Makes a module's functions and classes from the lists in `src/methods`."""

import importlib
import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._results import Held, classes
from ._types import Table

_PLAIN = {"bool": "bool", "f64": "float", "String": "str", "Range": "dict[str, int]"}
_PLAIN |= dict.fromkeys(["i64", "u16", "u32", "u64", "usize"], "int")
_GENERIC = {"Vec": "list[{}]", "Option": "{} | None", "Result": "{} | Undefined", "Held": "{}"}
_GENERIC |= {"BTreeMap": "dict[{}, {}]", "(": "tuple[{}]"}
_ANNOTATIONS = {"Any": Any, "ArrayLike": ArrayLike, "Iterable": Iterable, "Literal": Literal}
_ANNOTATIONS |= {"Mapping": Mapping, "NDArray": NDArray, "Table": Table, "np": np}


def python_type(rust: str) -> str:
    """The annotation of the values that a Rust type becomes."""
    tokens = re.findall(r"\w+|[<>()]", re.sub(r"\w+::", "", rust))

    def read() -> str:
        name, inner = tokens.pop(0), []
        if name == "(" or (tokens[:1] == ["<"] and tokens.pop(0)):
            while tokens[0] not in ">)":
                inner.append(read())
            tokens.pop(0)
        if name in _GENERIC:
            return _GENERIC[name].format(*([", ".join(inner)] if name == "(" else inner))
        return _PLAIN.get(name, name)

    return read()


def returned(function: _native.Function) -> str:
    """The annotation of a function's result."""
    annotation = python_type(function.returns)
    return "NDArray[np.float64]" if annotation == "list[float]" else annotation


def held(functions: Iterable[_native.Function]) -> set[str]:
    """The names of the classes whose state stays in Rust."""
    return {returned(function) for function in functions if "::Held<" in function.returns}


def parameters(function: _native.Function) -> list[str]:
    """A function's parameters as its `def` lists them."""
    required = [f"{name}: {kind}" for name, kind, default in function.parameters if not default]
    optional = [f"{name}: {kind} = {default}" for name, kind, default in function.parameters if default]
    if required and required[0].startswith("this:"):
        required[0] = "self"
    return ["cls"] * function.name.endswith(".new") + required + ["*"] * bool(optional) + optional


def docstring(function: _native.Function) -> str:
    """A function's documentation."""
    return "\n".join(line.strip() for line in function.doc.splitlines())


def _define(function: _native.Function, namespace: dict[str, Any]) -> Any:
    # A real `def` binds arguments faster than a wrapper could, and gives Python's own errors and help.
    arguments = ", ".join("self" if name == "this" else name for name, _, _ in function.parameters)
    source = (
        "from __future__ import annotations\n"
        "def make(_call):\n"
        f"    def function({', '.join(parameters(function))}) -> {returned(function)}:\n"
        f"        return _call({arguments})\n"
        "    return function"
    )
    exec(compile(source, f"<{namespace['__name__']}.{function.name}>", "exec"), namespace)
    defined = namespace.pop("make")(function)
    defined.__qualname__ = re.sub(r"\.new$", ".__new__", function.name)
    defined.__name__, defined.__doc__ = defined.__qualname__.rpartition(".")[2], docstring(function)
    return defined


def install(members: dict[str, Any]) -> list[str]:
    """Fills a module, given its globals, and returns the names that it gained."""
    module = members["__name__"].rpartition(".")[2]
    core = vars(importlib.import_module(f"{__package__}.core"))
    own = classes(module)
    functions = _native.functions(module, own)
    namespace = {**_ANNOTATIONS, **core, "__name__": members["__name__"]}
    added: dict[str, Any] = {name: own.declare(name, Held) for name in held(functions)}
    for function in functions:
        owner, _, name = function.name.rpartition(".")
        for result in {*re.findall(r"\b[A-Z]\w+", returned(function)), owner} - {"", "NDArray", "None"}:
            namespace[result] = own[result]
            if own[result].__module__ == members["__name__"]:
                added[result] = own[result]
        defined = _define(function, namespace)
        if not owner:
            added[name] = defined
        elif parameters(function)[:1] == ["self"]:
            setattr(own[owner], name, defined)
        else:
            setattr(own[owner], defined.__name__, staticmethod(defined))
            if name == "new":
                own[owner].__doc__ = defined.__doc__
    members.update(added)
    return sorted(added)
