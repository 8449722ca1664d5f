"""What a trader asks of the broker. None of it is an exchange's rule."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from ladderlab.engine.model.commands import DEFAULT_SYMBOL, ME
from ladderlab.engine.model.terms import Terms
from ladderlab.engine.script.actions import Directive, directive

BROKER_WORDS = {"target": "target", "stop-loss": "stop_loss", "trail": "trail"}
"""The instructions that the broker works, and their fields."""


@dataclass(frozen=True, kw_only=True)
class BrokerTerms(Terms):
    """An order's instructions, with at least one for the broker. Make them by `with_broker`."""

    target: int | None = None
    stop_loss: int | None = None
    trail: int | None = None

    @cached_property
    def words(self) -> tuple[str, ...]:
        own = (word for word, field in BROKER_WORDS.items() if getattr(self, field) is not None)
        return (*for_exchange(self).words, *own)


_NONE = BrokerTerms()
_EXCHANGE_FIELDS = tuple(field.name for field in fields(Terms))


def broker_terms(terms: Terms) -> BrokerTerms:
    """Only for reading ``target``, ``stop_loss`` and ``trail`` off any terms."""
    return terms if isinstance(terms, BrokerTerms) else _NONE


def for_exchange(terms: Terms) -> Terms:
    """The terms less the broker's."""
    return Terms(**_exchange_fields(terms)) if isinstance(terms, BrokerTerms) else terms


def with_broker(terms: Terms, **changes: int | None) -> Terms:
    """The terms with another ``target``, ``stop_loss`` or ``trail``; None takes one off."""
    own: dict[str, Any] = {field: getattr(broker_terms(terms), field) for field in BROKER_WORDS.values()}
    own |= changes
    if all(value is None for value in own.values()):
        return for_exchange(terms)
    return BrokerTerms(**_exchange_fields(terms), **own)


def _exchange_fields(terms: Terms) -> dict[str, Any]:
    return {name: getattr(terms, name) for name in _EXCHANGE_FIELDS}


@directive
class Request(Directive):
    """A statement for the broker."""


@directive
class Flatten(Request):
    trader: str = ME
    symbol: str = DEFAULT_SYMBOL
    reverse: bool = False
    id: str = ""
    """For its order. When empty the broker picks one."""


@directive
class Protect(Request):
    """A bracket's exits, for the shares that are held already."""

    trader: str = ME
    symbol: str = DEFAULT_SYMBOL
    target: int | None = None
    stop_loss: int | None = None
    id: str = ""


@directive
class Oco(Request):
    first: str
    second: str


@directive
class Limits(Request):
    """None leaves a limit as it is, but with no limit named they are all lifted."""

    trader: str = ME
    size: int | None = None
    position: int | None = None
    loss: int | None = None
    from_now: bool = False
    """Whether the loss is counted from this moment, and not from the session's start."""


@directive
class Latency(Request):
    length: int
