"""The classes of the methods' results, which take their names and fields from the Rust types."""

import importlib
import keyword
import reprlib
from typing import TYPE_CHECKING, Any, NoReturn, Self

# The results that several modules return. They belong to `core`.
SHARED = {"BinEvidence", "Coefficients", "Counts", "Curve", "Estimate", "Evidence", "Grade", "Interval"}
SHARED |= {"LogisticFit", "Mean", "OneFactor", "Simulated", "TestResult", "Undefined"}

_short = reprlib.Repr()
_short.maxstring, _short.maxother, _short.maxlist = 200, 600, 12


class _Made:
    def __new__(cls, *arguments: object, **keywords: object) -> Self:
        statics = [name for name, member in vars(cls).items() if isinstance(member, staticmethod)]
        makers = " or ".join(f"{cls.__name__}.{name}" for name in statics)
        raise TypeError(f"a {cls.__name__} comes from {makers or 'the methods that return one'}")


class Result(_Made):
    """A method's result, with read-only named fields. It can be compared and pickled."""

    # pytest would take `TestResult` for a test.
    __test__ = False

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            # A field whose name Python reserves is read as `class_`.
            if name.endswith("_") and keyword.iskeyword(name[:-1]) and name[:-1] in vars(self):
                return vars(self)[name[:-1]]
            reason = f": {self.reason}" if type(self).__name__ == "Undefined" and name != "reason" else ""
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}{reason}")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={_short.repr(value)}" for name, value in vars(self).items())
        return f"{type(self).__name__}({fields})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (type(self).__module__.rpartition(".")[2], type(self).__name__, vars(self))

    def to_dict(self) -> dict[str, Any]:
        """The fields as built-in types, at every depth."""
        return {name: _built_in(value) for name, value in vars(self).items()}


class Held(_Made):
    """A model or a prepared sample whose state stays in Rust. Its results can be pickled, but it cannot."""

    def __repr__(self) -> str:
        return f"<{type(self).__module__}.{type(self).__name__}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be pickled; pickle its inputs or its results")


def _built_in(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, dict):
        return {key: _built_in(item) for key, item in value.items()}
    return type(value)(map(_built_in, value)) if isinstance(value, list | tuple) else value


class Classes(dict[str, type]):
    """A module's classes by name. Each is made when it is first needed."""

    def __init__(self, module: str) -> None:
        self.module = module

    def __missing__(self, name: str) -> type:
        if name in SHARED and self.module != "core":
            return self.setdefault(name, classes("core")[name])
        return self.declare(name, Result)

    def declare(self, name: str, base: type) -> type:
        """The class of this name, which is made on `base` if it is new."""
        members = {"__module__": f"{__package__}.{self.module}", "__doc__": base.__doc__}
        return self.setdefault(name, type(name, (base,), members))


_modules: dict[str, Classes] = {}


def classes(module: str) -> Classes:
    """The classes of a module."""
    return _modules.setdefault(module, Classes(module))


def _restore(module: str, name: str, fields: dict[str, Any]) -> Result:
    # Loading the module gives its classes their methods.
    importlib.import_module(f"{__package__}.{module}")
    result: Result = object.__new__(classes(module)[name])
    vars(result).update(fields)
    return result
