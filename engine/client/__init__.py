"""The Python client, for trading programs. The names here are its public API; see docs/bots.md."""

from ladderlab.engine.client.bots import Bot, run
from ladderlab.engine.client.client import Client
from ladderlab.engine.client.local import simulate
from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.host.messages import Book, Level, Reply, Report, Sale

__all__ = ["Book", "Bot", "Client", "Level", "Position", "Reply", "Report", "Sale", "run", "simulate"]
