"""Python classes as component decoders and rules. `src/scripted.rs` is the other side."""

import contextlib
import inspect
import json
import linecache
import os
import sys
import types
import weakref
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from . import _modules, _native
from ._codes import Code
from ._components import Component
from ._fingerprint import fingerprint
from ._rules import Adapter
from ._settings import Keys

Class = TypeVar("Class", bound=type)

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.forget_workers)


class Definition:
    def __init__(self, name: str, cls: type, is_rule: bool) -> None:
        method = "update(self, words)" if is_rule else "decode(self, llrs, half_iteration)"
        if not callable(getattr(cls, method.partition("(")[0], None)):
            raise TypeError(f"{cls.__name__} needs `{method}`")
        self.name, self.cls, self.is_rule, self.keys = name, cls, is_rule, Keys(cls)
        try:
            self.source = inspect.getsource(cls)
        except (OSError, TypeError):
            self.source = ""
        # The fingerprint after the last run, and the one that the run was stored under.
        self.after_run = self.stored_under = ""
        self.unhashed: list[str] = []

    def fingerprint(self) -> str:
        found, self.unhashed = fingerprint(self.cls)
        return self.stored_under if found == self.after_run else found

    def describe(self) -> tuple[str, str, str | None, str]:
        identity, blind_spot = self.fingerprint() + self.source, None
        if self.unhashed:
            blind_spot = (
                f"`{self.name}` refers to what pppc cannot hash ({', '.join(self.unhashed)}), so a "
                "change there shows only if it alters one of the few frames that are decoded again "
                "before stored counts are reused; run fresh after such a change"
            )
        return self.name, identity, blind_spot, json.dumps(self.keys.schema())

    def check(self, given: str) -> tuple[str, tuple[str, str] | None]:
        settings, fault = self.keys.check(json.loads(given))
        return json.dumps(settings), fault

    def build(self, code: _native.Code, settings: str) -> Component | Adapter:
        decoder = self.cls(Code(code), **json.loads(settings))
        return Adapter(self.name, decoder) if self.is_rule else Component(self.name, decoder)


_defined: dict[str, Definition] = {}
# The name of each class, and whether it is a rule.
_kind_of: weakref.WeakKeyDictionary[type, tuple[str, bool]] = weakref.WeakKeyDictionary()


def component_decoder(name: str) -> Callable[[Class], Class]:
    """Makes a class a decoder type that manifests, `Decoder` and `ProductDecoder` can name.

    `__init__` gets the `Code`, and its other arguments are the type's keys. `decode` gets float32
    LLRs of shape (words, N) and the half iteration from 0, and returns their extrinsic LLRs, or
    `Messages`. Each thread has its own instances for rows and for columns, and an output must
    depend on its input alone. An optional `decide(llrs)` returns the decided bits, in the shape of
    the LLRs; without it, they are the signs of input plus output.

    >>> import pppc
    >>> @component_decoder("repetition")
    ... class Repetition:
    ...     def __init__(self, code, weight: float = 1.0):
    ...         self.weight = weight
    ...
    ...     def decode(self, llrs, half_iteration):
    ...         return self.weight * (llrs.sum(axis=1, keepdims=True) - llrs)
    >>> code = Code({"type": "reed-muller", "length": 4, "order": 0})
    >>> pppc.Decoder(code, "repetition", weight=2).decode([1, 2, -4, 3]).tolist()
    [2.0, 0.0, 12.0, -2.0]
    """
    return _registrar(name, is_rule=False)


def decoding_rule(name: str) -> Callable[[Class], Class]:
    """Makes a class a whole iterative decoder, which manifests name under `decoder`.

    `__init__` gets the `Code`, and its other arguments are the type's keys. `update` gets `Words`
    and changes their states in place, and may return how many decodings it ran. The attributes
    `bit_state`, `edge_state` and `word_state` say how many values pppc keeps: by default 1, 0 and
    0. An optional `start(llrs)` returns the states of a new block's bits.

    >>> import numpy as np
    >>> import pppc
    >>> @decoding_rule("plain")
    ... class Plain:
    ...     def __init__(self, code):
    ...         self.bdd = pppc.Decoder(code, "bdd")
    ...
    ...     def update(self, words):
    ...         words.bits[..., 0] = 1 - 2.0 * self.bdd.correct(words.bits[..., 0] < 0)[0]
    >>> hamming = {"type": "ebch", "length": 8, "dimension": 4}
    >>> int(pppc.ProductDecoder(hamming, "plain").decode(3.0 - 4 * np.eye(8)).bits.sum())
    0
    """
    return _registrar(name, is_rule=True)


def _registrar(name: str, is_rule: bool) -> Callable[[Class], Class]:
    if not isinstance(name, str):
        decorator = "decoding_rule" if is_rule else "component_decoder"
        raise TypeError(f'a decoder needs a name: write @pppc.{decorator}("mine")')

    def register(cls: Class) -> Class:
        _defined[name], _kind_of[cls] = Definition(name, cls, is_rule), (name, is_rule)
        return cls

    return register


def defined() -> list[Definition]:
    return list(_defined.values())


def is_defined(name: str) -> bool:
    return name in _defined


def is_rule(name: str) -> bool:
    return _defined[name].is_rule if name in _defined else name == "drsd"


@contextlib.contextmanager
def running() -> Iterator[None]:
    """What decoders change by running, such as a cache or a count of calls, is no edit."""
    before = [(definition, definition.fingerprint()) for definition in defined()]
    try:
        yield
    finally:
        for definition, stored_under in before:
            definition.after_run = fingerprint(definition.cls)[0]
            definition.stored_under = stored_under


def run_script(
    name: str, source: str, path: Path | None, modules: dict[str, str]
) -> tuple[list[Definition], dict[str, str], list[str]]:
    """The decoders of a manifest's Python file, which belong to that manifest alone; the modules
    that it imports from its folder; and warnings.
    """
    module = types.ModuleType("pppc_script_" + Path(name).stem)
    module.__file__ = file = str(path.absolute() if path else Path(name).absolute())
    if path is None:
        # Tracebacks show the text that the manifest holds, whatever a file of that name now says.
        file = f"<{name} in the manifest>"
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    sys.modules[module.__name__] = module
    folder = str(Path(module.__file__).parent)
    if folder not in sys.path:
        sys.path.append(folder)
    warnings: list[str] = []
    if path is not None:
        modules, warnings = _modules.gather(source, Path(folder))
    _modules.hold(modules, Path(folder), is_on_disk=path is not None)
    others = dict(_defined)
    _defined.clear()
    try:
        exec(compile(source, file, "exec", dont_inherit=True), vars(module))
        imported = [
            item for item in vars(module).values() if isinstance(item, type) and item in _kind_of
        ]
        kinds = [(cls, *_kind_of[cls]) for cls in imported]
        own = {name: Definition(name, cls, is_rule) for cls, name, is_rule in kinds} | _defined
    finally:
        _defined.clear()
        _defined.update(others)
    for definition in own.values():
        definition.source = source
    return list(own.values()), modules, warnings
