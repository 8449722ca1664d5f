"""Where an order belongs on the book, and the reason. Working one out changes nothing."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import Note, Tier


class Placement(NamedTuple):
    reason: Reason
    """One of the kind CANCELLED means that the order cannot rest."""
    figures: Mapping[str, Any]
    ranked: int | None = None
    displayed: int | None = None
    discretion: int | None = None
    note: Note = Note.NONE
    goal: int | None = None
    """The price beyond which it will not be moved again, if this placement fixes one."""
    tier: Tier = Tier.DISPLAYED
    follower: bool = False

    @property
    def refused(self) -> bool:
        return self.reason.kind is Kind.CANCELLED

    def same_prices(self, order: Order) -> bool:
        return self.ranked == order.ranked and self.displayed == order.displayed


def swept(listing: Listing, order: Order, locking: int) -> bool:
    """Whether a displayed ISO lets the order be displayed at the locking price too.

    The ISO's sender has cleared that quote. This frees the pegs and the orders that were already waiting.
    """
    return any(
        iso.sign == order.sign
        and iso.displayed is not None
        and iso.slot is not None
        and reaches(order.sign, iso.displayed, locking)
        and (order.terms.peg is not None or order.received < iso.received)
        for iso in listing.find(listing.sweeps)
    )
