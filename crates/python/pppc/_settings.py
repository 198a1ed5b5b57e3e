"""A decoder's keyword arguments as manifest keys."""

import inspect
import types
import typing
from typing import Any

_NAMES = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}
_SCHEMA_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string"}
_INFINITIES = (float("inf"), float("-inf"))


class Keys:
    """The parameters of a class's `__init__` after the code."""

    def __init__(self, cls: type) -> None:
        parameters = list(inspect.signature(cls).parameters.values())
        if not parameters:
            raise TypeError(f"{cls.__name__} needs `__init__(self, code, ...)`")
        named = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
        self.parameters = {p.name: p for p in parameters[1:] if p.kind in named}
        self.takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters)
        if "type" in self.parameters:
            raise TypeError("`type` names the decoder, so it cannot be one of its settings")
        try:
            self.hints = typing.get_type_hints(inspect.getattr_static(cls, "__init__"))
        except (NameError, TypeError):
            self.hints = {}

    def kind(self, name: str) -> Any:
        """The annotation, or else the type of the default."""
        default = type(self.parameters[name].default)
        # A default of 1 need not mean that 0.5 is wrong.
        return self.hints.get(name, int | float if default is int else default)

    def schema(self) -> dict[str, Any]:
        kinds = {name: _SCHEMA_TYPES.get(self.kind(name)) for name in self.parameters}
        properties = {name: {"type": kind} if kind else {} for name, kind in kinds.items()}
        return {"properties": properties, "additionalProperties": self.takes_any}

    def check(self, given: dict[str, Any]) -> tuple[dict[str, Any], tuple[str, str] | None]:
        """All settings, with the defaults that a manifest can hold; or a key and its fault."""
        settings = dict(sorted(given.items()))
        for name, parameter in self.parameters.items():
            if name not in given and parameter.default is parameter.empty:
                return {}, (name, f"missing key `{name}`")
            try:
                if name in given:
                    settings[name] = _converted(given[name], self.kind(name))
                elif type(parameter.default) in _NAMES and parameter.default not in _INFINITIES:
                    settings[name] = _converted(parameter.default, self.kind(name))
            except ValueError as expected:
                if name in given:
                    return {}, (name, f"expected {expected}, but found `{given[name]}`")
        return dict(sorted(settings.items())), None


def _converted(value: Any, kind: Any) -> Any:
    """The value as that type. The ValueError says what was expected."""
    origin, choices = typing.get_origin(kind), typing.get_args(kind)
    if origin is typing.Literal:
        if value not in choices:
            raise ValueError("one of " + ", ".join(map(str, choices)))
    elif origin in (typing.Union, types.UnionType):
        expected = []
        for choice in (choice for choice in choices if choice is not type(None)):
            try:
                return (
                    None if value is None and type(None) in choices else _converted(value, choice)
                )
            except ValueError as error:
                expected.append(str(error))
        raise ValueError(" or ".join(expected))
    elif list in (kind, origin):
        if not isinstance(value, list):
            raise ValueError("a list")
        return [_converted(item, choices[0]) for item in value] if choices else value
    elif kind in _NAMES and type(value) is not kind:
        is_number = type(value) in (int, float)
        if not (is_number and (kind is float or kind is int and value == int(value))):
            raise ValueError(_NAMES[kind])
        return kind(value)
    return value
