"""Sends what a person has asked for at the workstation, wherever they asked for it."""

from ladderlab.engine.model.commands import NewOrder, Replace
from ladderlab.tui.sitting import Done
from ladderlab.tui.station import Station


def send(station: Station, command: NewOrder | Replace, done: Done | None = None) -> None:
    """Raises InputError."""
    station.sitting.send(command, done)


def execute(station: Station, line: str, done: Done | None = None) -> None:
    """The same for a typed statement or a hotkey's."""
    station.sitting.execute(line, done)
