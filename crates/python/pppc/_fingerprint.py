"""A hash that changes with a class's code, and with all that the code refers to.

A notebook has no file to hash, so this walks from the class through its functions to the globals,
closures and modules that they name. Installed packages count by their name and version.
"""

import ctypes
import dis
import functools
import hashlib
import importlib.util
import io
import pickle
import sys
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

_PLAIN = (type(None), bool, int, float, complex, str, bytes)
_INSTALLED = ("site-packages", "dist-packages")
# What Python adds to a class, and what merely tells where it was written.
_NOT_CODE = ("__dict__", "__weakref__", "__module__", "__doc__", "__firstlineno__", "__slotnames__")


def fingerprint(cls: type) -> tuple[str, list[str]]:
    """The hash, and the kinds of object that it could not follow."""
    walk = _Walk()
    walk.visit(cls, frozenset())
    return walk.hash.hexdigest(), sorted(walk.unhashed)


def is_installed(file: str) -> bool:
    is_standard = file.startswith(sysconfig.get_path("stdlib")) or file in ("built-in", "frozen")
    return is_standard or any(part in _INSTALLED for part in Path(file).parts)


def _library(module: str | None) -> str | None:
    """The name and version of a module's package, unless it is the user's own."""
    package = (module or "").partition(".")[0]
    file = getattr(sys.modules.get(module or ""), "__file__", None)
    if package.startswith("pppc_script_"):
        return None
    is_known = package == "pppc" or package in sys.stdlib_module_names and file is None
    if package != "__main__" and (is_known or file is not None and is_installed(file)):
        return f"{module} {getattr(sys.modules.get(package), '__version__', '')}"
    return None


def _nested(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _nested(constant)


class _Pickler(pickle.Pickler):
    """Sets aside the code in an object, of which a pickle would hold only the name."""

    def __init__(self) -> None:
        self.file = io.BytesIO()
        self.code: list[Any] = []
        super().__init__(self.file)

    def persistent_id(self, obj: Any) -> int | None:
        is_own = isinstance(obj, type | types.FunctionType) and not _library(obj.__module__)
        if not is_own and not isinstance(obj, types.ModuleType):
            return None
        self.code.append(obj)
        return len(self.code)


class _Walk:
    def __init__(self) -> None:
        self.hash = hashlib.sha256()
        self.unhashed: set[str] = set()
        # The objects are kept, so that no other gets their id.
        self.seen: dict[tuple[int, frozenset[str]], tuple[int, Any]] = {}

    def note(self, *parts: object) -> None:
        self.hash.update(repr(parts).encode())

    def visit(self, value: Any, names: frozenset[str]) -> None:
        """`names` are the attributes that the code at hand may take from a module."""
        if isinstance(value, _PLAIN):
            return self.note(value)
        key = (id(value), names if value is sys.modules.get("__main__") else frozenset())
        if key in self.seen:
            return self.note("again", self.seen[key][0])
        self.seen[key] = (len(self.seen), value)
        self.note(type(value).__name__)
        for part in self.parts(value, names):
            self.visit(part, names)

    def parts(self, value: Any, names: frozenset[str]) -> list[Any]:
        if isinstance(value, types.ModuleType):
            # A module can be passed around, and then no code tells what is used of it.
            own = {name for name in vars(value) if not name.startswith("__")}
            used = sorted(own & names if value.__name__ == "__main__" else own)
            return [_library(value.__name__) or [vars(value)[name] for name in used]]
        if isinstance(value, ctypes.CDLL) and Path(value._name or "").is_file():
            return [hashlib.sha256(Path(value._name).read_bytes()).digest()]
        if isinstance(value, np.vectorize):
            return [value.pyfunc, value.otypes]
        if isinstance(value, type | types.FunctionType) and _library(value.__module__):
            return [
                _library(value.__module__),
                value.__qualname__,
                getattr(value, "__wrapped__", 0),
            ]
        if isinstance(value, type):
            members = {name: item for name, item in vars(value).items() if name not in _NOT_CODE}
            return [value.__bases__, members]
        if isinstance(value, types.FunctionType):
            self.visit_function(value)
            return [value.__defaults__, value.__kwdefaults__]
        if isinstance(value, types.CodeType):
            return [value.co_code, value.co_names, *value.co_consts]
        if isinstance(value, np.ndarray) and value.dtype != object:
            return [str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).digest()]
        if isinstance(value, dict):
            return [part for pair in list(value.items()) for part in pair]
        if isinstance(value, list | tuple):
            return list(value)
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if isinstance(value, functools.partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, types.MethodType):
            return [value.__func__, value.__self__]
        if isinstance(value, property | functools.cached_property):
            return [value.fget if isinstance(value, property) else value.func]
        if hasattr(type(value), "__call__") and hasattr(value, "__wrapped__"):  # noqa: B004
            return [value.__wrapped__]
        if isinstance(value, staticmethod | classmethod):
            return [value.__func__]
        if not _library(type(value).__module__) and hasattr(value, "__dict__"):
            return [type(value), vars(value)]
        pickler = _Pickler()
        try:
            pickler.dump(value)
        except Exception:
            if type(value).__module__ not in ("_thread", "threading", "_io"):
                self.unhashed.add(f"a {type(value).__name__}")
            return []
        return [pickler.file.getvalue(), *pickler.code]

    def visit_function(self, function: types.FunctionType) -> None:
        codes = list(_nested(function.__code__))
        names = frozenset(name for code in codes for name in code.co_names)
        self.visit(function.__code__, names)
        for cell in function.__closure__ or ():
            try:
                self.visit(cell.cell_contents, names)
            except ValueError:
                self.note("unset")
        for step in (step for code in codes for step in dis.get_instructions(code)):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                self.visit(function.__globals__.get(step.argval), names)
            elif step.opname == "IMPORT_NAME":
                self.visit_import(step.argval, names)

    def visit_import(self, module: str, names: frozenset[str]) -> None:
        """An import inside a function, which may not have happened yet."""
        try:
            spec = importlib.util.find_spec(module)
            if spec and spec.origin and not is_installed(spec.origin):
                self.visit(importlib.import_module(module), names)
        except (ImportError, ValueError):
            self.note("absent", module)
