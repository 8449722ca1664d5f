"""One client's connection to the host.

It can harm nobody else: it is read a few lines at a turn, what it is sent is made only as fast as it reads,
and while it does not read it is not read from.
"""

import asyncio
import ssl
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import cast

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host import wire
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.limits import Allowance
from ladderlab.engine.host.member import Member
from ladderlab.engine.host.messages import Reply
from ladderlab.engine.script.limits import MAX_NAME

CLIENTS = ("terminal", "browser", "bot")

_READ_AT_ONCE = 8
_SENT_AT_ONCE = 100
_MOST_UNANSWERED = 256
_MISTAKES_BEFORE_JOINING = 5
_PENALTY = 0.01
"""Seconds for which a client that is over a limit is left unread."""

HandIn = Callable[[str, str], object]
"""Takes a seat's name and the results that it hands in. Raises InputError."""


class Connection(asyncio.Protocol):
    def __init__(
        self, host: Host, everyone: set["Connection"], tls: ssl.SSLContext | None, hand_in: HandIn | None
    ) -> None:
        self._host, self._everyone, self._tls, self._hand_in = host, everyone, tls, hand_in
        self._loop = asyncio.get_running_loop()
        self._member: Member | None = None
        self._client = ""
        self._clocked = False
        self._heard = bytearray()
        self._outbox: deque[Iterator[bytes]] = deque()
        self._unanswered = self._mistakes = 0
        self._skipping = False
        """Inside a line that was too long."""
        self._stale = True
        """It has missed some of the public market, and needs the whole."""
        self._ending = self._hung_up = self._sending = False
        self._busy: asyncio.Handle | asyncio.Future[None] | None = None
        """While there is one, nothing more is read."""
        self._stall: asyncio.TimerHandle | None = None
        self._deadline: asyncio.TimerHandle | None = None
        self._stop_following: Callable[[], None] = lambda: None
        self._hand_ins = Allowance(1 / 20, 3)

    # The transport's side

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        address = (transport.get_extra_info("peername") or ("",))[0]
        if refusal := self._host.door.admit(self._turn_away, address):
            self._transport.write(b"" if self._tls else wire.reply_line(Reply(False, refusal), again=True))
            transport.close()
            return
        self._everyone.add(self)
        seconds = self._host.limits.join_seconds
        self._deadline = self._loop.call_later(
            seconds, self._turn_away, f"no key came within {seconds:g} seconds"
        )
        if self._tls:  # begun here and not by the listener, so that a handshake counts as a connection
            self._transport.pause_reading()
            self._busy = self._loop.create_task(self._secure(self._tls, address))

    async def _secure(self, tls: ssl.SSLContext, address: str) -> None:
        try:
            secured = await self._loop.start_tls(self._transport, self, tls, server_side=True)
        except OSError as error:
            secured = None
            if isinstance(error, ssl.SSLError):
                self._host.note_failed_tls("the port for terminals and bots", address)
        if secured is None:
            self.abort()
        else:
            self._transport.resume_reading()  # paused again if a line came with the end of the handshake
            self._transport = secured
            self._go_on()

    def data_received(self, data: bytes) -> None:
        if not self._ending:
            self._heard += data
            self._read()

    def eof_received(self) -> bool:
        """A client may send its requests and close its own side. It still gets its replies."""
        self._hung_up = True
        self._read()
        return not self._tls

    def pause_writing(self) -> None:
        self._stall = self._loop.call_later(self._host.limits.stall_seconds, self.abort)

    def resume_writing(self) -> None:
        if self._stall:
            self._stall.cancel()
        self._stall = None
        self._loop.call_soon(self.flush)
        self._loop.call_soon(self._read)

    def connection_lost(self, exc: Exception | None) -> None:
        if self not in self._everyone:
            return
        self._everyone.remove(self)
        self._ending = True
        self._outbox.clear()
        self._stop_following()
        self._host.door.see_out(self._turn_away)
        if self._member:
            self._member.connections.remove(self._client)
        for timer in (self._stall, self._deadline):
            if timer:
                timer.cancel()

    def abort(self) -> None:
        self._transport.abort()
        self.connection_lost(None)

    # Reading

    def _read(self) -> None:
        for _ in range(_READ_AT_ONCE):
            if self._ending:
                return
            if self._busy or self._stall:
                break
            if self._unanswered >= _MOST_UNANSWERED:
                self._rest(_PENALTY)
            elif not self._next_line():
                self._transport.resume_reading()
                if self._hung_up:
                    self._end()
                return
        else:
            self._rest(0)
        self._transport.pause_reading()

    def _rest(self, seconds: float) -> None:
        self._busy = self._busy or self._loop.call_later(seconds, self._go_on)

    def _go_on(self) -> None:
        self._busy = None
        self._read()

    def _next_line(self) -> bool:
        """Deal with one line. False if no whole one has come."""
        heard, most = self._heard, self._host.limits.line
        end = heard.find(b"\n") + 1
        if not end and len(heard) <= most and not (self._hung_up and heard):
            return False
        text = bytes(heard[: end or None])
        del heard[: end or None]
        skipping, self._skipping = self._skipping, not end
        if skipping or len(text) > most:
            self._rest(_PENALTY)
            if not skipping:
                self._refuse(f"that line is longer than the limit of {most:,} bytes")
        elif text.strip():
            self._take(text)
        return True

    def _take(self, text: bytes) -> None:
        member, ref = self._member, None
        allowed = member is None or member.allowance.spend()
        if not allowed:
            self._rest(_PENALTY)
        try:
            request = wire.read_record(text)
            ref = request.get("ref") if isinstance(request.get("ref"), str) else None
            if not allowed:
                raise InputError(f"too many requests: a seat may send {self._host.limits.rate:,} a second")
            if member is None:
                self._join(request)
            else:
                self._serve(member, request, ref)
        except InputError as error:
            self._refuse(error.cause, ref)

    def _join(self, request: wire.Record) -> None:
        host, key, after = self._host, request.get("join"), request.get("after", 0)
        if not isinstance(key, str):
            raise InputError('join first, with {"join": "KEY"}')
        if type(after) is not int or after < 0:
            raise InputError("'after' must be the number of the last report that you have, or 0")
        seat = host.seat_for(key)
        if seat is None:
            self._end("no seat has that key")
            return
        member, most = host.members[seat], host.limits.seat_connections
        if after > len(member.reports):
            raise InputError(
                f"'after' is past this seat's last report, number {len(member.reports)}: "
                "yours came from another market, or from a later copy of its journal"
            )
        if len(member.connections) >= most:
            self._end(f"this seat has {most} connections, which is the limit", again=True)
            return
        self._member, self._clocked = member, request.get("clock") is True
        self._client = request["client"] if request.get("client") in CLIENTS else "bot"
        member.connections.append(self._client)
        host.door.recognise(self._turn_away)
        if self._deadline:
            self._deadline.cancel()
        self._answer(wire.reply_line(Reply(True), seat=seat, protocol=wire.PROTOCOL))
        self._stop_following = host.follow(seat, lambda update: self._send(wire.update_lines(update)), after)
        host.after_commit(self._welcome)

    def _welcome(self) -> None:
        self._send_whole()
        self._send([wire.line({"type": "ready"})])

    def _serve(self, member: Member, request: wire.Record, ref: str | None) -> None:
        match request:
            case {"ref": given} if given is not None and ref is None:
                raise InputError("a ref must be a string")
            case {"do": str(statement)}:
                symbol = request.get("symbol", "")
                if not isinstance(symbol, str) or len(symbol) > MAX_NAME:
                    raise InputError("'symbol' must name one of the market's symbols")
                self._answer(wire.reply_line(self._host.submit(member.name, statement, ref, symbol)))
            case {"hand-in": str(text)} if self._hand_in:
                if not self._hand_ins.spend():
                    raise InputError("results may be handed in three times a minute")
                self._host.guard.check(text)
                self._busy = self._loop.create_task(self._receive(self._hand_in, member.name, text, ref))
            case {"join": _}:
                raise InputError(f"this connection has joined already, as {member.name}")
            case _:
                raise InputError('a request is a statement, such as {"do": "buy 100 @10.00"}')

    async def _receive(self, hand_in: HandIn, seat: str, text: str, ref: str | None) -> None:
        reply = Reply(True, ref=ref)
        try:
            await asyncio.to_thread(hand_in, seat, text)
        except InputError as error:
            reply = Reply(False, error.cause, ref=ref)  # its file is the host's business
        finally:
            self._answer(wire.reply_line(reply))
            self._go_on()

    # Writing

    def _refuse(self, cause: str, ref: str | None = None) -> None:
        self._answer(wire.reply_line(Reply(False, cause, ref=ref)))
        self._mistakes += 1
        if not self._member and self._mistakes >= _MISTAKES_BEFORE_JOINING:
            self._end()

    def _answer(self, reply: bytes) -> None:
        def send() -> None:
            self._unanswered -= 1
            self._send([reply])

        self._unanswered += 1
        self._host.after_commit(send)

    def _end(self, cause: str = "", again: bool = False) -> None:
        """Close once every reply is out. ``again`` tells the client that it is worth trying later."""
        if isinstance(self._busy, asyncio.Future) and not self._member:  # still in the handshake
            self.abort()
        elif not self._ending:
            if cause:
                self._answer(wire.reply_line(Reply(False, cause), again=again))
            self._ending = True
            self._deadline = self._loop.call_later(self._host.limits.stall_seconds, self.abort)
            self._host.after_commit(lambda: self._send(()))

    def _turn_away(self, cause: str) -> None:
        self._end(cause, again=True)

    def dismiss(self) -> None:
        """Say that the market is closing, and hang up."""
        self._ending = True
        self._send([wire.line({"type": "closing"})])

    def show(self, changes: bytes, clock: bytes) -> None:
        """Queue the public market's changes for `flush`. A client that is behind gets the whole later."""
        if not self._member or self._ending:
            return
        if self._stall or len(self._outbox) > _MOST_UNANSWERED:
            self._stale = True
        elif self._stale:
            self._host.after_commit(self._send_whole)
        elif changes or self._clocked:
            self._outbox.append(iter([changes + clock if self._clocked else changes]))

    def _send_whole(self) -> None:
        if self._stale:
            public = self._host.public()
            self._send([*wire.public_lines(public), *([wire.clock_line(public.time)] * self._clocked)])
            self._stale = False

    def _send(self, lines: Iterable[bytes]) -> None:
        if self in self._everyone:
            self._outbox.append(iter(lines))
            if not self._sending:
                self._sending = True
                self._loop.call_soon(self.flush)

    def flush(self) -> None:
        self._sending = False
        if self._stall or not self._outbox or self._transport.is_closing():
            return
        lines: list[bytes] = []
        while self._outbox and len(lines) < _SENT_AT_ONCE:
            lines += islice(self._outbox[0], _SENT_AT_ONCE - len(lines))
            if len(lines) < _SENT_AT_ONCE:
                self._outbox.popleft()
        self._transport.write(b"".join(lines))
        if self._outbox:
            self._sending = True
            self._loop.call_soon(self.flush)
        elif self._ending and not self._unanswered:
            self._transport.close()
