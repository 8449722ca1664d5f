"""One seat's FIX port: its counters and orders, which last whether or not its program is connected."""

import asyncio
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Protocol

from ladderlab.engine.fix.instructions import KEEPS_SIZE
from ladderlab.engine.fix.limits import RETURN_SECONDS
from ladderlab.engine.fix.orders import Order
from ladderlab.engine.fix.refusals import (
    DUPLICATE,
    OPEN_ORDERS,
    OTHER,
    PENDING,
    RATE,
    TOO_LATE,
    UNKNOWN_ORDER,
    UNKNOWN_SYMBOL,
    Refusal,
    as_sentence,
)
from ladderlab.engine.fix.replies import NO_ORDER, Draft, cancel_reject, order_reject
from ladderlab.engine.fix.reporting import Reporter, Request, request_in
from ladderlab.engine.fix.requests import check_request, read_order, read_replace, read_side, read_symbol
from ladderlab.engine.fix.store import Sent, SessionState, Store, new_run
from ladderlab.engine.fix.tags import Tag, Type
from ladderlab.engine.fix.wire import Fields, Message, given, stamp
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.messages import Update
from ladderlab.engine.model.commands import Cancel, NewOrder, Replace

_RESENT = (Type.EXECUTION_REPORT, Type.CANCEL_REJECT, Type.BUSINESS_REJECT)
_WAY_IN = "FIX"
_GONE = "its FIX session ended, and cancel on disconnect is on."
_NOT_BACK = f"its FIX session was not back within {RETURN_SECONDS:.0f} seconds of the host's restart."


class Link(Protocol):
    def deliver(self, sent: Sent) -> None: ...

    def drop(self) -> None: ...


class Port:
    """Nothing is sent before it is in the store, so a number is never used twice."""

    def __init__(self, host: Host, store: Store, seat: str) -> None:
        self.seat = seat
        self.link: Link | None = None
        self.broken = False
        """The store failed. Only a new port, read from what the store last took, may go on."""
        self._host, self._store, self._member = host, store, host.members[seat]
        reported = len(self._member.reports)
        self.state = store.session(seat) or SessionState(followed=reported)
        self.state.followed = min(self.state.followed, reported)
        self._outbox: list[Sent] = []
        self._loop = asyncio.get_running_loop()
        self._stop_following = host.follow(seat, self._update, self.state.followed)
        self._patience = self._loop.call_later(RETURN_SECONDS, self._abandon, _NOT_BACK)
        host.commit()

    def close(self) -> None:
        """The host is stopping, which is no disconnect of the program's: its orders stay."""
        self._patience.cancel()
        self._stop_following()
        self._depart()

    # The session

    def reset(self) -> None:
        with self._change():
            self._store.forget_sent(self.seat)
            self.state.next_in = self.state.next_out = 1
            self.state.run = new_run()

    def welcome(self, cancel_on_disconnect: bool, restate_pegs: bool) -> None:
        self._patience.cancel()
        self._member.connections.append(_WAY_IN)
        self.state.cancel_on_disconnect, self.state.restate_pegs = cancel_on_disconnect, restate_pegs

    def leave(self) -> None:
        self.link = None
        if self._depart():
            self._abandon(_GONE)

    def _depart(self) -> bool:
        """Whether the program was logged on."""
        present = _WAY_IN in self._member.connections
        if present:
            self._member.connections.remove(_WAY_IN)
        return present

    def expect(self, number: int) -> None:
        with self._change():
            self.state.next_in = number

    def send(self, type: Type, fields: Fields, answering: int | None = None) -> None:
        """``answering`` is the number of a message that this uses up."""
        with self._change():
            self._queue(type, fields)
            if answering is not None:
                self.state.next_in = answering + 1

    def sent(self, first: int, last: int) -> Iterator[Sent]:
        return self._store.sent(self.seat, first, last)

    # Requests

    async def request(self, message: Message, number: int) -> None:
        """Carry out a new order, cancel or replace, and use up its number. Raises Malformed."""
        order = None if message.type == Type.NEW_ORDER else self._target(message)
        try:
            command = self._command(message, order)
            self._submit(command, message, number)
        except Refusal as refusal:
            self._refuse(message, number, order, refusal)
        else:
            committed = asyncio.Event()
            self._host.after_commit(committed.set)
            await committed.wait()
            if self.state.next_in <= number:
                self.expect(number + 1)

    def _target(self, message: Message) -> Order | None:
        if Tag.OrigClOrdID not in message and Tag.OrderID in message:
            return self._find(message.get(Tag.OrderID))
        return self._store.named(self.seat, message.text(Tag.OrigClOrdID))

    def _command(self, message: Message, order: Order | None) -> NewOrder | Cancel | Replace:
        check_request(message)
        namesake = self._store.named(self.seat, message.get(Tag.ClOrdID))
        if namesake and (namesake.live or message.flag(Tag.PossResend)):
            text = f"{Tag.ClOrdID.label} {message.get(Tag.ClOrdID)} is in use, for {namesake.id}."
            raise Refusal(text, DUPLICATE)
        if message.type == Type.NEW_ORDER:
            new = read_order(message)
            if new.symbol not in (symbols := self._host.symbols):
                raise Refusal(
                    f"This market has no such symbol; it has {', '.join(symbols[:20])}.", UNKNOWN_SYMBOL
                )
            return new
        if not order:
            text = f"No FIX order has that id. {Tag.OrigClOrdID.label} is the last one that was accepted."
            raise Refusal(text, UNKNOWN_ORDER)
        if not order.live:
            raise Refusal(f"It is too late: {order.id} is already {order.state.name.lower()}.", TOO_LATE)
        if order.doom or any(message.type == Type.REPLACE or not each.replacing for each in order.waiting):
            raise Refusal(f"An earlier request for {order.id} is still waiting.", PENDING)
        if Tag.Symbol in message and read_symbol(message) != order.symbol:
            raise Refusal(f"{order.id} is an order in {order.symbol}.")
        return Cancel(order.id) if message.type == Type.CANCEL else read_replace(message, order)

    def _submit(self, command: NewOrder | Cancel | Replace, message: Message, number: int) -> None:
        limits, new = self._host.limits, isinstance(command, NewOrder)
        request = Request(
            self.state.run,
            number,
            message.type,
            message.get(Tag.ClOrdID),
            command.qty if isinstance(command, NewOrder) else 0,
            message.get(Tag.PreventMatch).startswith(KEEPS_SIZE),
            _cancels_if_refused(message),
        )
        if not self._member.allowance.spend():
            raise Refusal(f"Too fast: a seat may send {limits.rate:,} requests a second.", RATE)
        reply = self._host.submit(self.seat, command, request.ref)
        if not reply.ok and not reply.order:
            full = new and len(self._member.live) >= limits.open_orders
            raise Refusal(as_sentence(reply.error), OPEN_ORDERS if full else OTHER)

    def _refuse(self, message: Message, number: int, order: Order | None, refusal: Refusal) -> None:
        client_id, cause, text = message.get(Tag.ClOrdID), refusal.cause, str(refusal)
        if message.type == Type.NEW_ORDER:
            qty = message.number(Tag.OrderQty)
            refused = Order(NO_ORDER, client_id, read_symbol(message), read_side(message), qty)
            draft = order_reject(refused, self._host.session.time, cause, text)
        else:
            original = message.get(Tag.OrigClOrdID, order.client_id if order else NO_ORDER)
            draft = cancel_reject(order, client_id, original, message.type == Type.REPLACE, cause, text)
        condemned = order if order and order.live and _cancels_if_refused(message) else None
        with self._change():
            self.state.next_in = number + 1
            self._post(draft)
            if condemned:
                condemned.condemn_for_refusal()
                self._store.keep_order(self.seat, condemned)
                self._loop.call_soon(self._cancel, condemned.id)

    # Reports

    def _update(self, update: Update) -> None:
        if not update.reports and not update.conditions:
            return
        states = {state.id: state for state in update.orders}
        stirred = dict.fromkeys(report.order for report in update.reports if not report.verb)
        if update.conditions:  # they come at the start, and when the host can write its journal again
            stirred |= self._member.live
        with self._change():
            for (_, ref), run in groupby(update.reports, lambda report: (report.time, report.ref)):
                request = request_in(ref, self.state.run)
                if request:
                    self.state.next_in = max(self.state.next_in, request.number + 1)
                reporter = Reporter(self._find, states, request, self.state.restate_pegs)
                reporter.read(run)
                for order in reporter.orders.values():
                    self._store.keep_order(self.seat, order)
                for draft in reporter.drafts:
                    self._post(draft)
            if update.reports:
                self.state.followed = update.reports[-1].number
            for id in stirred:
                if (found := self._find(id)) and found.doom and found.live:
                    self._loop.call_soon(self._cancel, id)

    def _find(self, id: str) -> Order | None:
        return self._store.order(self.seat, id)

    def _post(self, draft: Draft) -> None:
        fields = draft.fields
        if draft.type is Type.EXECUTION_REPORT:
            self.state.executions += 1
            fields = {Tag.ExecID: f"{self.seat}-{self.state.executions}", **fields}
        self._queue(draft.type, given({**fields, Tag.Text: draft.text}))

    def _queue(self, type: Type, fields: Fields) -> None:
        sent = Sent(self.state.next_out, type, stamp(), fields)
        self.state.next_out += 1
        if type in _RESENT:
            self._store.keep_sent(self.seat, sent)
        self._outbox.append(sent)

    @contextmanager
    def _change(self) -> Iterator[None]:
        """All or nothing, and then what was queued goes out. A failure ends this port, not the host."""
        try:
            with self._store.database:
                yield
                if self.broken:
                    raise sqlite3.OperationalError("an earlier change was lost")
                self._store.keep_session(self.seat, self.state)
        except sqlite3.Error:
            self.broken = True
            self._stop_following()
            if self.link:
                self.link.drop()
        outbox, self._outbox = self._outbox, []
        for sent in outbox:
            if self.link and not self.broken:
                self.link.deliver(sent)

    # The acceptor's own cancels

    def _abandon(self, why: str) -> None:
        if self.state.cancel_on_disconnect:
            with self._change():
                for order in self._store.live(self.seat):
                    order.doom = order.doom or why
                    self._store.keep_order(self.seat, order)
                    self._loop.call_soon(self._cancel, order.id)

    def _cancel(self, id: str) -> None:
        """An order in flight may not take it; it is then asked again when it next stirs."""
        if id in self._member.live:
            self._host.submit(self.seat, Cancel(id))


def _cancels_if_refused(message: Message) -> bool:
    return message.type == Type.REPLACE and message.flag(Tag.CancelOrigOnReject)
