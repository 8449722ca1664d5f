"""The changes to an order that Compare offers, in words, with the few that matter for it first.

One matters if the order would have come out differently the moment that it was sent, which is tried.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.desk.session import Session
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.change import Change
from ladderlab.engine.insight.life import life
from ladderlab.engine.insight.trials import landings, outcome
from ladderlab.engine.model.commands import Command, NewOrder
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.terms import Side, Terms
from ladderlab.engine.script.instructions import INSTRUCTIONS
from ladderlab.engine.seat.names import NAMES

FEW = 5
_RARE = ("peg mid-alt", "peg supplemental", "peg market-maker")
"""They always come out differently, and are seldom what a person is looking for."""


class Choice(NamedTuple):
    change: Change
    title: str
    help: str
    matters: bool = False
    """Whether it is one of the few, each of which gives an outcome of its own."""


def choices(session: Session, id: str) -> list[Choice]:
    """Each change of one instruction that the rulebook would have taken when the order was sent."""
    steps, entry = life(session, id), _Entry(id)
    if steps:
        sent = steps[0].place
        session.retrace(entry, Place(sent.time, sent.acts - 1), sent)
    if entry.found is None:
        return []
    exchange, order = entry.found
    outcomes, few, rest = {_outcome(exchange, order)}, list[Choice](), list[Choice]()
    for choice in _candidates(order, exchange.view(order.symbol).state().lot):
        changed = order._replace(terms=choice.change.revise(order.terms))
        if changed == order or exchange.refusal(changed):
            continue
        wanted = len(few) < FEW and choice.change.text not in _RARE
        if wanted and (result := _outcome(exchange, changed)) not in outcomes:
            outcomes.add(result)
            few.append(choice._replace(help=f"Sent so, {result}. {choice.help}".strip(), matters=True))
        else:
            rest.append(choice)
    return few + rest


def in_words(terms: Terms) -> str:
    """An order's instructions, such as "Post Only, Hidden"."""
    return ", ".join(NAMES[word] for word in _words(terms)) or "a plain Day order"


def _words(terms: Terms) -> list[str]:
    return ["route" if word.startswith("route ") else word for word in terms.words if word != "day"]


def _candidates(order: NewOrder, lot: int) -> Iterator[Choice]:
    for word in _words(order.terms):
        yield Choice(Change(f"no {word.split()[0]}", order.id), f"Without {NAMES[word]}", "")
    for word, name in NAMES.items():
        if (instruction := INSTRUCTIONS.get(word)) is None:
            continue
        if word == "short-multiple" and order.side is not Side.SHORT:
            continue
        if not instruction.argument:
            yield Choice(Change(word, order.id), name, instruction.help)
        elif word == "floor" and order.qty > lot:
            title = f"{name}, showing {lot}"
            yield Choice(Change(f"floor {lot}", order.id), title, instruction.help)


def _outcome(exchange: Exchange, order: NewOrder) -> str:
    copy = exchange.copy()
    events = copy.apply(order)
    for wait in landings(copy, [order.id]):
        events += copy.apply(wait)
    after = copy.order(order.id)
    part = f", with {after.shown:,} of its {after.open:,} on show" * (0 < after.shown < after.open)
    return outcome(copy, after, [event for event in events if order.id in event.orders]) + part


class _Entry:
    """Keeps the exchange as an order found it."""

    def __init__(self, id: str) -> None:
        self.id = id
        self.found: tuple[Exchange, NewOrder] | None = None

    def apply(self, exchange: Exchange, command: Command, acts: int) -> list[Event]:
        if isinstance(command, NewOrder) and command.id == self.id and self.found is None:
            self.found = exchange.copy(), command
        return exchange.apply(command)
