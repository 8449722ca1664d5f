"""The Python client, for trading programs. The names here are its public API; see docs/bots.md."""

from ladderlab.engine.client.bots import Bot, run
from ladderlab.engine.client.client import Client
from ladderlab.engine.client.line import HostError
from ladderlab.engine.client.local import simulate
from ladderlab.engine.client.remote import connect
from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.host.messages import Book, Level, Reply, Report, Sale

__all__ = [
    "Book",
    "Bot",
    "Client",
    "HostError",
    "Level",
    "Position",
    "Reply",
    "Report",
    "Sale",
    "connect",
    "run",
    "simulate",
]
