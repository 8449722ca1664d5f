"""The session layer on one connection: logon, sequence numbers, heartbeats, resends and rejects."""

import asyncio
import ssl
from collections.abc import Awaitable, Callable
from time import monotonic
from typing import cast

from ladderlab.engine.fix.limits import MAX_HEARTBEAT, MAX_UNREAD, MESSAGES_A_SECOND
from ladderlab.engine.fix.port import Port
from ladderlab.engine.fix.refusals import as_sentence
from ladderlab.engine.fix.store import Sent
from ladderlab.engine.fix.tags import Tag, Type
from ladderlab.engine.fix.wire import (
    VERSION,
    Fault,
    Fields,
    Framer,
    Malformed,
    Message,
    Unreadable,
    encode,
    given,
    stamp,
)
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.limits import Allowance

_REQUESTS = (Type.NEW_ORDER, Type.CANCEL, Type.REPLACE)
_KEY_TAGS = (Tag.RawData, Tag.Password)
_UNSUPPORTED_TYPE = 3
_SLACK = 0.2
"""The share of the heartbeat interval that a message may be late by, and a second at least."""
_ASK_AGAIN = 2.0
"""Seconds before a gap that has not begun to close is asked for again."""
_LINGER = 2.0
"""Seconds for a last Logout to be read."""


class Ended(Exception):
    """The session cannot go on. Its text goes in the Logout."""


class Connection:
    def __init__(
        self,
        host: Host,
        claim: Callable[["Connection", str], Awaitable[Port]],
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        tls: ssl.SSLContext | None,
    ) -> None:
        """``claim`` gives a seat's port once it is free, or raises Ended."""
        self.port: Port | None = None
        self._host, self._claim, self._reader, self._writer = host, claim, reader, writer
        self.address = str((writer.get_extra_info("peername") or [""])[0])
        self._handshake = tls
        """Until it is done, nothing can be said to the program."""
        self._shaking: asyncio.Timeout | None = None
        if tls:
            cast(asyncio.Transport, writer.transport).pause_reading()
        self._venue = host.session.exchange.rulebook.venue
        self._route: dict[Tag, object] = {Tag.SenderCompID: self._venue, Tag.TargetCompID: "UNKNOWN"}
        self._loop = asyncio.get_running_loop()
        seconds = host.limits.join_seconds
        self._timer = self._loop.call_later(seconds, self.end, f"No Logon came within {seconds:g} seconds.")
        self._pace = Allowance(MESSAGES_A_SECOND, MESSAGES_A_SECOND)
        self._interval = 0
        self._heard = self._said = monotonic()
        self._tested: float | None = None
        self._busy = False
        self._asked: tuple[int, float] | None = None
        """Where the last gap that was asked for began, and when it was asked for."""
        self._held: list[Sent] | None = None
        """New messages, while old ones are being resent."""

    @property
    def open(self) -> bool:
        return not self._writer.is_closing()

    async def run(self) -> None:
        framer = Framer()
        try:
            if self._handshake and self.open:
                await self._secure(self._handshake)
            while self.open and (data := await self._reader.read(4_096)):
                for message in framer.feed(data):
                    if not self.open:
                        return
                    self._hear()
                    await (self._receive(self.port, message) if self.port else self._logon(message))
                    await self._take_turn()
                await asyncio.sleep(0)
        except (Ended, Unreadable) as reason:
            self.end(str(reason))
        except OSError:
            pass  # the connection is lost, which ends the session as a Logout does
        finally:
            self._close()
            if self.port:
                self.port.leave()

    async def _secure(self, tls: ssl.SSLContext) -> None:
        try:
            async with asyncio.timeout(None) as self._shaking:
                await self._writer.start_tls(tls)
        except ssl.SSLError:
            self._host.note_failed_tls("the FIX port", self.address)
            raise
        finally:
            self._shaking = None
        self._handshake = None

    def turn_away(self, cause: str) -> None:
        self.end(as_sentence(cause))

    def end(self, text: str) -> None:
        """Log out, saying why. A stranger's Logout uses none of any seat's numbers."""
        if self.open and not self._handshake:
            self._held = None
            if self.port:
                self.port.send(Type.LOGOUT, given({Tag.Text: text}))
            else:
                self.deliver(Sent(1, Type.LOGOUT, stamp(), [(Tag.Text, text)]))
        self._close()

    def drop(self) -> None:
        self._writer.transport.abort()

    def _close(self) -> None:
        self._timer.cancel()
        if self._shaking:  # closing under a handshake would leave the writer with no transport
            if not self._shaking.expired():
                self._shaking.reschedule(0)
        elif self.open:
            self._writer.close()
            self._loop.call_later(_LINGER, self.drop)

    async def _take_turn(self) -> None:
        while not self._pace.spend():
            await asyncio.sleep(0.01)
        await asyncio.sleep(0)

    # Logon

    async def _logon(self, message: Message) -> None:
        self._route |= {
            Tag.TargetCompID: message.get(Tag.SenderCompID)[:64] or "UNKNOWN",
            Tag.SenderSubID: message.get(Tag.TargetSubID)[:64],
            Tag.TargetSubID: message.get(Tag.SenderSubID)[:64],
        }
        _check_version(message)
        if message.type != Type.LOGON:
            raise Ended("The first message must be a Logon (35=A).")
        seat = self._seat(message)
        try:
            number, asked = message.number(Tag.MsgSeqNum), message.number(Tag.HeartBtInt)
            reset = message.flag(Tag.ResetSeqNumFlag)
            options = message.flag(Tag.CancelOnDisconnect, True), message.flag(Tag.RestatePegs)
        except Malformed as fault:
            raise Ended(str(fault)) from None
        if message.get(Tag.EncryptMethod, "0") != "0":
            raise Ended(f"{Tag.EncryptMethod.label} must be 0.")
        if reset and number != 1:
            raise Ended(f"With {Tag.ResetSeqNumFlag.label}, {Tag.MsgSeqNum.label} must be 1.")
        port = await self._claim(self, seat)
        if not self.open:
            return
        self.port, port.link = port, self
        if reset:
            port.reset()
        if number < port.state.next_in:
            raise Ended(f"{_too_low(port, number)} To start again from 1, log on with 141=Y.")
        port.welcome(*options)
        self._interval = min(asked or MAX_HEARTBEAT, MAX_HEARTBEAT)
        answer = {Tag.EncryptMethod: 0, Tag.HeartBtInt: self._interval, Tag.ResetSeqNumFlag: "Y" * reset}
        in_turn = number == port.state.next_in
        port.send(Type.LOGON, given(answer), number if in_turn else None)
        if not in_turn:
            self._ask_for_gap(port)
        self._timer.cancel()
        self._watch(port)

    def _seat(self, message: Message) -> str:
        keys = [message.get(tag) for tag in _KEY_TAGS if tag in message]
        if not keys:
            raise Ended(f"A Logon carries the seat's key, in {Tag.RawData.label} or {Tag.Password.label}.")
        seat = message.get(Tag.SenderCompID)
        if seat not in [self._host.seat_for(key) for key in keys]:
            raise Ended(f"That is not the key of the seat in {Tag.SenderCompID.label}.")
        if message.get(Tag.TargetCompID) != self._venue:
            raise Ended(f"{Tag.TargetCompID.label} must be {self._venue}.")
        return seat

    # Sequence numbers

    async def _receive(self, port: Port, message: Message) -> None:
        _check_version(message)
        try:
            number = message.number(Tag.MsgSeqNum)
        except Malformed as fault:
            raise Ended(str(fault)) from None
        in_turn = number == port.state.next_in
        counts = message.type != Type.SEQUENCE_RESET or message.get(Tag.GapFillFlag) == "Y"
        try:
            self._check_route(port, message)
            if in_turn or not counts:
                await self._act(port, message, number, counts)
            elif number > port.state.next_in:
                await self._ahead(port, message)
            elif message.get(Tag.PossDupFlag) != "Y":
                raise Ended(_too_low(port, number))
        except Malformed as fault:
            reject = {
                Tag.RefSeqNum: number,
                Tag.RefTagID: fault.tag,
                Tag.RefMsgType: message.type[:8],
                Tag.SessionRejectReason: fault.fault and fault.fault.value,
                Tag.Text: fault,
            }
            port.send(Type.REJECT, given(reject), number if in_turn and counts else None)
            if fault.fault is Fault.COMP_ID:
                raise Ended(str(fault)) from None

    def _check_route(self, port: Port, message: Message) -> None:
        for tag, wanted in ((Tag.SenderCompID, port.seat), (Tag.TargetCompID, self._venue)):
            if message.get(tag) != wanted:
                raise Malformed(tag, Fault.COMP_ID, f"{tag.label} must be {wanted}.")

    async def _ahead(self, port: Port, message: Message) -> None:
        """Nothing beyond a gap is acted on, but for what would leave both sides waiting."""
        if message.type == Type.LOGOUT:
            raise Ended("")
        if message.type == Type.RESEND_REQUEST:
            await self._resend(port, message)
        self._ask_for_gap(port)

    def _ask_for_gap(self, port: Port) -> None:
        """The request is open-ended, so the messages passed over meanwhile come again too."""
        first, asked = port.state.next_in, self._asked
        if not asked or asked[0] != first or monotonic() - asked[1] > _ASK_AGAIN:
            self._asked = first, monotonic()
            port.send(Type.RESEND_REQUEST, given({Tag.BeginSeqNo: first, Tag.EndSeqNo: 0}))

    async def _act(self, port: Port, message: Message, number: int, counts: bool) -> None:
        message.check_filled()
        message.moment(Tag.SendingTime)
        match message.type:
            case _ if message.type in _REQUESTS:
                if message.repeated:
                    raise Malformed(message.repeated, None, f"Tag {message.repeated} is given twice.")
                self._check_for_keys(message)
                self._busy = True
                try:
                    await port.request(message, number)
                finally:
                    self._busy = False
                    self._hear()
            case Type.HEARTBEAT | Type.REJECT | Type.BUSINESS_REJECT:
                port.expect(number + 1)
            case Type.TEST_REQUEST:
                port.send(Type.HEARTBEAT, [(Tag.TestReqID, message.text(Tag.TestReqID))], number)
            case Type.RESEND_REQUEST:
                await self._resend(port, message)
                port.expect(number + 1)
            case Type.SEQUENCE_RESET:
                least = port.state.next_in + counts
                if message.number(Tag.NewSeqNo) < least:
                    raise Malformed(
                        Tag.NewSeqNo, Fault.VALUE, f"{Tag.NewSeqNo.label} must be {least} or more."
                    )
                port.expect(message.number(Tag.NewSeqNo))
            case Type.LOGOUT:
                port.expect(number + 1)
                raise Ended("")
            case Type.LOGON:
                raise Malformed(Tag.MsgType, Fault.VALUE, "This session is already logged on.")
            case _:
                reject = {
                    Tag.RefSeqNum: number,
                    Tag.RefMsgType: message.type[:8],
                    Tag.BusinessRejectReason: _UNSUPPORTED_TYPE,
                    Tag.Text: "This port takes new orders (D), cancels (F) and replaces (G).",
                }
                port.send(Type.BUSINESS_REJECT, given(reject), number)

    def _check_for_keys(self, message: Message) -> None:
        """A report would repeat the value, and reports are stored. A Reject is not."""
        for tag, value in message.items():
            if tag not in _KEY_TAGS and self._host.guard.finds(value):
                raise Malformed(tag, Fault.VALUE, f"Tag {tag} holds a seat's key, which must stay secret.")

    async def _resend(self, port: Port, message: Message) -> None:
        first, last = message.number(Tag.BeginSeqNo), message.number(Tag.EndSeqNo)
        latest = port.state.next_out - 1
        if not 1 <= first <= min(last or latest, latest):
            text = f"{Tag.BeginSeqNo.label} must be from 1 to {min(last or latest, latest)}."
            raise Malformed(Tag.BeginSeqNo, Fault.VALUE, text)
        last = min(last or latest, latest)
        self._held = []
        for sent in port.sent(first, last):
            if not self.open:
                return
            self._fill_gap(first, sent.number)
            self._write(sent, again=True)
            first = sent.number + 1
            await self._writer.drain()
            await self._take_turn()
            self._hear()  # it is reading, and what it says meanwhile is not read
        self._fill_gap(first, last + 1)
        held, self._held = self._held, None
        for sent in held or ():
            self._write(sent)

    def _fill_gap(self, first: int, following: int) -> None:
        if first < following:
            fields = given({Tag.GapFillFlag: "Y", Tag.NewSeqNo: following})
            self._write(Sent(first, Type.SEQUENCE_RESET, stamp(), fields), again=True)

    # Liveness

    def _hear(self) -> None:
        self._heard, self._tested = monotonic(), None

    def _watch(self, port: Port) -> None:
        now, interval = monotonic(), self._interval
        patience = interval + max(1, interval * _SLACK)
        if self._busy:
            self._hear()
        if self._tested is not None and now - self._tested >= patience:
            self.end("Nothing came in answer to a TestRequest.")
            return
        if self._tested is None and now - self._heard >= patience:
            self._tested = now
            port.send(Type.TEST_REQUEST, [(Tag.TestReqID, stamp())])
        elif now - self._said >= interval:
            port.send(Type.HEARTBEAT, [])
        due = min(self._said + interval, (self._tested or self._heard) + patience)
        self._timer = self._loop.call_later(max(0.01, due - monotonic()), self._watch, port)

    # Writing

    def deliver(self, sent: Sent) -> None:
        self._said = monotonic()
        if self._held is None:
            self._write(sent)
        else:
            self._held.append(sent)

    def _write(self, sent: Sent, again: bool = False) -> None:
        if not self.open:
            return
        header: dict[Tag, object] = {**self._route, Tag.MsgSeqNum: sent.number, Tag.SendingTime: sent.time}
        if again:
            header |= {Tag.SendingTime: stamp(), Tag.PossDupFlag: "Y", Tag.OrigSendingTime: sent.time}
        fields: Fields = [*given(header), *sent.body]
        self._writer.write(encode(sent.type, fields))
        self._said = monotonic()
        if self._writer.transport.get_write_buffer_size() > MAX_UNREAD:
            self.drop()


def _check_version(message: Message) -> None:
    if message.get(Tag.BeginString) != VERSION:
        raise Ended(f"{Tag.BeginString.label} must be {VERSION}.")


def _too_low(port: Port, number: int) -> str:
    return f"MsgSeqNum too low, expecting {port.state.next_in} but received {number}."
