"""The files that a manifest's script imports from its own folder.

A resolved manifest holds their text, so that it runs anywhere, and later edits do not reach it.
"""

import ast
import importlib.abc
import importlib.machinery
import importlib.util
import linecache
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from types import ModuleType

from ._fingerprint import is_installed


def _imports(tree: ast.AST, package: str) -> Iterator[str]:
    """Every dotted name that may be a module which this code imports, inside functions too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parents = package.split(".")[: len(package.split(".")) + 1 - node.level]
            base = ".".join(filter(None, [*(parents if node.level else []), node.module]))
            yield from (f"{base}.{alias.name}" for alias in node.names)


def _home(top: str) -> str | None:
    """Where Python finds a top-level module by itself, if that is a file."""
    spec = importlib.machinery.PathFinder.find_spec(top)
    return spec.origin if spec else None


def gather(source: str, folder: Path) -> tuple[dict[str, str], list[str]]:
    """The text of each module under `folder` that a script needs, and what is left out."""
    modules: dict[str, str] = {}
    missing: list[str] = []
    pending = [(source, "")]
    while pending:
        text, package = pending.pop()
        tree = ast.parse(text)
        for node in ast.walk(tree):
            name = node.value if isinstance(node, ast.Constant) else None
            if isinstance(name, str) and (os.path.isfile(name) or os.path.isfile(folder / name)):
                missing.append(f"the file `{name}`")
        for parts in (name.split(".") for name in _imports(tree, package)):
            home = _home(parts[0])
            if parts[0] in (*sys.stdlib_module_names, "pppc") or home and is_installed(home):
                continue
            if home and not (home.endswith(".py") and Path(home).is_relative_to(folder)):
                missing.append(f"the module `{parts[0]}`")
                continue
            for stem in ("/".join(parts[:end]) for end in range(1, len(parts) + 1)):
                for file in (f"{stem}/__init__.py", f"{stem}.py"):
                    if file not in modules and (folder / file).is_file():
                        modules[file] = importlib.util.decode_source((folder / file).read_bytes())
                        pending.append((modules[file], ".".join(file.split("/")[:-1])))
    cause = "the result's manifest will not run elsewhere, since it does not hold {}"
    return modules, [cause.format(each) for each in dict.fromkeys(missing)]


class _Held(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Imports modules from the text that a manifest holds."""

    def __init__(self) -> None:
        # For each module: its file, its text, and whether it is a package.
        self.modules: dict[str, tuple[str, str, bool]] = {}

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if fullname not in self.modules:
            return None
        file, _, is_package = self.modules[fullname]
        within = [os.path.dirname(file)] if is_package else None
        return importlib.util.spec_from_file_location(
            fullname, file, loader=self, submodule_search_locations=within
        )

    def exec_module(self, module: ModuleType) -> None:
        file, text, _ = self.modules[module.__name__]
        linecache.cache[file] = (len(text), None, text.splitlines(keepends=True), file)
        exec(compile(text, file, "exec", dont_inherit=True), vars(module))


_HELD = _Held()


def hold(modules: dict[str, str], folder: Path, is_on_disk: bool) -> None:
    """From now on these modules come from this text. They are imported anew if it has changed."""
    if _HELD not in sys.meta_path:
        sys.meta_path.insert(0, _HELD)
    held = {}
    for file, text in modules.items():
        parts = PurePosixPath(file).with_suffix("").parts
        for end in range(1, len(parts)):
            home = folder.joinpath(*parts[:end], "__init__.py")
            init = modules.get("/".join([*parts[:end], "__init__.py"]), "")
            held[".".join(parts[:end])] = (str(home), init, True)
        if parts[-1] != "__init__":
            held[".".join(parts)] = (str(folder / file), text, False)

    def is_current(name: str) -> bool:
        if name in _HELD.modules:
            return _HELD.modules[name][1] == held[name][1]
        # The user may have imported the file, and set something in it.
        return is_on_disk and getattr(sys.modules[name], "__file__", None) == held[name][0]

    if not all(is_current(name) for name in held if name in sys.modules):
        for name in held:
            sys.modules.pop(name, None)
    _HELD.modules.update(held)
