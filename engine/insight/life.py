"""An order's life, from the session's log."""

from ladderlab.engine.desk.log import Entry
from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.events import Event, Kind


def life(session: Session, id: str) -> list[Entry]:
    """Each step so far, with the NBBO of its moment and its place."""
    return [entry for entry in session.log.kept.played() if concerns(entry.event, id)]


def concerns(event: Event, id: str) -> bool:
    """Being passed over counts, though the event is about the order that passed."""
    return id in event.orders or (event.kind is Kind.PASSED and event.figures.get("other") == id)
