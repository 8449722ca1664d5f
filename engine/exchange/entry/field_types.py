"""Holds a command to its annotations, so that a float price or a side given as text is never guessed at."""

from functools import cache
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin

from ladderlab.engine.model.commands import CommandError, NewOrder
from ladderlab.engine.model.terms import Terms

_checked: dict[int, Terms] = {}
"""Terms that have passed, by identity: equal ones may still differ in type, as 1 and 1.0 do."""


def check(value: object) -> None:
    """Raises CommandError for the first field, of a command or of its terms, that has the wrong type."""
    kind: type = type(value)
    for name, allowed in _fields(kind):
        field = getattr(value, name)
        if type(field) not in allowed:
            wanted = " or ".join("None" if each is NoneType else each.__name__ for each in allowed)
            hint = "; figures are whole numbers, as from price('10.01')" if int in allowed else ""
            raise CommandError(f"{kind.__name__}.{name} must be {wanted}, not {field!r}{hint}")
    if type(value) is NewOrder and id(value.terms) not in _checked:
        check(value.terms)
        if len(_checked) > 1_000:
            _checked.clear()
        _checked[id(value.terms)] = value.terms


@cache
def _fields(kind: type) -> tuple[tuple[str, tuple[type, ...]], ...]:
    return tuple((name, _types(annotation)) for name, annotation in kind.__annotations__.items())


def _types(annotation: object) -> tuple[type, ...]:
    origin = get_origin(annotation)
    if origin in (Union, UnionType):
        return tuple(kind for part in get_args(annotation) for kind in _types(part))
    if origin is Literal:
        return (type(get_args(annotation)[0]),)
    kind = origin or annotation
    assert isinstance(kind, type)
    return (kind,)
