"""The sums in braces that a case's lines may hold, such as ``{value + 0.25}``."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.model.prices import DOLLAR, format_price

Figure = Decimal | str
Figures = Mapping[str, Figure]

BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*?)(?::([+,]))?\}")
NAME = re.compile(r"[a-z][a-z0-9_]*")

_NUMBER = re.compile(r"[+-]?[0-9]{1,12}(?:\.[0-9]{1,6})?")
_LONGEST = 200
_LARGEST = 10**12
_FINEST = Decimal("0.000001")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Mod: operator.mod,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Not: operator.not_,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "min": min,
    "max": max,
    "round": lambda number, places=0: round(number, int(places)),
}


def figure(word: str) -> Figure:
    """A number if it looks like one, and otherwise the word."""
    return Decimal(word) if _NUMBER.fullmatch(word) else word


def dollars(amount: int) -> Decimal:
    return Decimal(format_price(amount))


def amount(dollars: Decimal) -> int:
    return int(dollars * DOLLAR)


def fill_in(text: str, figures: Figures) -> str:
    """The text with each sum worked out. Raises InputError."""

    def written(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0][0]
        value = work_out(match[1], figures)
        if isinstance(value, bool):
            raise InputError(f"{match[0]} is true or false, so it can only follow 'if'")
        if isinstance(value, str):
            return value
        value = value if value == round(value, 6) else value.quantize(_FINEST)
        return format(value or abs(value), f"{match[2] or ''}f")

    return BRACES.sub(written, text)


def work_out(sum: str, figures: Figures) -> Figure | bool:
    """Raises InputError."""
    try:
        value: Figure | bool = _value(_parsed(sum), figures)
        if isinstance(value, Decimal) and abs(value) >= _LARGEST:
            raise OverflowError
    except ArithmeticError as error:
        raise InputError(f"{{{sum}}} divides by zero, or is too large") from error
    except TypeError as error:
        raise InputError(
            f"{{{sum}}} uses a word as a number, or gives a function the wrong things"
        ) from error
    return value


@lru_cache(512)
def _parsed(sum: str) -> ast.expr:
    if len(sum) > _LONGEST:
        raise InputError(f"a sum in braces has at most {_LONGEST} characters")
    try:
        return ast.parse(sum.strip(), mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError) as error:
        raise InputError(f"{{{sum}}} is not a sum, such as {{value + 0.25}}") from error


def _value(node: ast.expr, figures: Figures) -> Any:
    def of(inner: ast.expr) -> Any:
        return _value(inner, figures)

    match node:
        case ast.Constant(str(word)):
            return word
        case ast.Constant(int(number) | float(number)) if not isinstance(number, bool):
            return Decimal(str(number))
        case ast.Name(name):
            if name in ("seat", "number") and name not in figures:
                raise InputError(f"there is no figure '{name}' here: begin the line with 'each'")
            if name not in figures:
                near = suggestion(name, figures) or ": make it first, with 'draw', 'pick' or 'let'"
                raise InputError(f"there is no figure '{name}' here{near}")
            return figures[name]
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_number(of(left)), _number(of(right)))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](of(operand))
        case ast.BoolOp(op, values):
            return (all if isinstance(op, ast.And) else any)([of(each) for each in values])
        case ast.Compare(left, ops, others) if all(type(op) in _OPERATORS for op in ops):
            values = [of(each) for each in (left, *others)]
            return all(_OPERATORS[type(op)](*values[n : n + 2]) for n, op in enumerate(ops))
        case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS:
            return _FUNCTIONS[name](*(_number(of(each)) for each in arguments))
    raise InputError(
        f"'{ast.unparse(node)}' is more than a sum can hold: use + - * / %, {', '.join(_FUNCTIONS)}"
    )


def _number(value: object) -> Decimal:
    if not isinstance(value, Decimal):
        raise TypeError
    return value
