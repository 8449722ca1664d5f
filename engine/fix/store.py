"""What must outlive a connection and the host's process: counters, orders and the messages to resend.

It is an SQLite file beside the journal. Nothing of a Logon goes in but its number and two choices.
"""

import json
import os
import secrets
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe
from ladderlab.engine.fix.orders import Order, State, Waiting
from ladderlab.engine.fix.wire import Fields
from ladderlab.engine.model.terms import Side

FORMAT = 1

_TABLES = """
CREATE TABLE IF NOT EXISTS market (id);
CREATE TABLE IF NOT EXISTS sessions (seat PRIMARY KEY, data);
CREATE TABLE IF NOT EXISTS sent (seat, number, type, time, body, PRIMARY KEY (seat, number));
CREATE TABLE IF NOT EXISTS orders (seat, id, client_id, request_id, live, data, PRIMARY KEY (seat, id));
CREATE INDEX IF NOT EXISTS by_client_id ON orders (seat, client_id, live);
CREATE INDEX IF NOT EXISTS by_request_id ON orders (seat, live, request_id);
"""


def new_run() -> str:
    return secrets.token_hex(4)


@dataclass
class SessionState:
    followed: int
    """The number of the seat's last report that has been turned into FIX."""
    next_in: int = 1
    next_out: int = 1
    run: str = field(default_factory=new_run)
    """Changes when the numbers start again, so that with a number it names one request for good."""
    executions: int = 0
    cancel_on_disconnect: bool = True
    restate_pegs: bool = False


class Sent(NamedTuple):
    number: int
    type: str
    time: str
    body: Fields


def store_path(journal: Path) -> Path:
    return journal.with_name(f"{journal.name}.fix")


class Store:
    """Changes last once committed, as by ``with store.database:``. Methods raise `sqlite3.Error`."""

    def __init__(self, path: Path | None, market: str) -> None:
        """With no path it is in memory. A file left by another market is emptied. Raises InputError."""
        try:
            if path:
                os.close(os.open(path, os.O_CREAT | os.O_RDWR, 0o600))
            self.database = sqlite3.connect(path or ":memory:", timeout=0)
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"cannot be opened: {describe(error)}", str(path)) from error
        try:
            self._prepare(market)
        except (sqlite3.Error, ValueError, TypeError) as error:
            self.database.close()
            cause = f"cannot be used: {describe(error)}. Move it away, and FIX sessions start again from 1"
            raise InputError(cause, str(path)) from error

    def _prepare(self, market: str) -> None:
        database = self.database
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > FORMAT:
            raise ValueError(f"it is in format {version}, and this release reads {FORMAT}")
        # A commit reaches the system at once, which is enough for kill -9, and waits for no disk.
        database.executescript(
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
            f"PRAGMA user_version = {FORMAT}; {_TABLES}"
        )
        with database:
            if database.execute("SELECT id FROM market").fetchall() != [(market,)]:
                for table in ("market", "sessions", "sent", "orders"):
                    database.execute(f"DELETE FROM {table}")
                database.execute("INSERT INTO market VALUES (?)", (market,))
        for seat in self.seats():  # so that damage is found at the start
            self.session(seat)
            self.live(seat)

    def seats(self) -> list[str]:
        return [seat for (seat,) in self.database.execute("SELECT seat FROM sessions")]

    def session(self, seat: str) -> SessionState | None:
        row = self.database.execute("SELECT data FROM sessions WHERE seat = ?", (seat,)).fetchone()
        return SessionState(**json.loads(row[0])) if row else None

    def keep_session(self, seat: str, state: SessionState) -> None:
        self.database.execute("REPLACE INTO sessions VALUES (?, ?)", (seat, json.dumps(vars(state))))

    def keep_sent(self, seat: str, sent: Sent) -> None:
        row = (seat, sent.number, str(sent.type), sent.time, json.dumps(sent.body))
        self.database.execute("REPLACE INTO sent VALUES (?, ?, ?, ?, ?)", row)

    def sent(self, seat: str, first: int, last: int) -> Iterator[Sent]:
        """Read a page at a time, so that others may write between one message and the next."""
        query = "SELECT number, type, time, body FROM sent WHERE seat = ? AND number BETWEEN ? AND ?"
        while rows := self.database.execute(
            f"{query} ORDER BY number LIMIT 100", (seat, first, last)
        ).fetchall():
            for number, type, time, body in rows:
                yield Sent(number, type, time, json.loads(body))
            first = rows[-1][0] + 1

    def forget_sent(self, seat: str) -> None:
        self.database.execute("DELETE FROM sent WHERE seat = ?", (seat,))

    def keep_order(self, seat: str, order: Order) -> None:
        request_id = order.waiting[0].client_id if order.waiting else ""
        row = (seat, order.id, order.client_id, request_id, order.live, json.dumps(vars(order)))
        self.database.execute("REPLACE INTO orders VALUES (?, ?, ?, ?, ?, ?)", row)

    def order(self, seat: str, id: str) -> Order | None:
        return next(self._orders(seat, "id = ?", id), None)

    def named(self, seat: str, client_id: str) -> Order | None:
        """The live order with that ClOrdID, or one whose waiting request has it, or else the latest."""
        last = next(
            self._orders(seat, "client_id = ? ORDER BY live DESC, rowid DESC LIMIT 1", client_id), None
        )
        if last and last.live:
            return last
        return next(self._orders(seat, "live = 1 AND request_id = ?", client_id), last)

    def live(self, seat: str) -> list[Order]:
        return list(self._orders(seat, "live = 1 ORDER BY length(id), id"))

    def _orders(self, seat: str, where: str, *values: str) -> Iterator[Order]:
        query = f"SELECT data FROM orders WHERE seat = ? AND {where}"
        for (data,) in self.database.execute(query, (seat, *values)).fetchall():
            order = Order(**json.loads(data))
            order.side, order.state = Side(order.side), State(order.state)
            order.waiting = [Waiting(*each) for each in order.waiting]
            yield order
