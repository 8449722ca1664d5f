"""Where an order belongs on the book, and the reason. Working one out changes nothing."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Follower, Order
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import Note, Tier, Top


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
    follower: Follower = Follower.NO

    @property
    def refused(self) -> bool:
        return self.reason.kind is Kind.CANCELLED

    def same_prices(self, order: Order) -> bool:
        return self.ranked == order.ranked and self.displayed == order.displayed


def swept(listing: Listing, order: Order, price: int) -> bool:
    """Whether a displayed ISO lets the order be displayed at a price that locks away quotes.

    Its sender has cleared the quotes of that moment, and no later one. This frees the pegs, the orders that
    were already waiting, and the ISO's own refills.
    """
    if not listing.sweeps:
        return False
    locked = {venue for venue, _ in listing.away.within(order.sign, price)}
    return any(
        iso.sign == order.sign
        and iso.displayed is not None
        and (iso.slot is not None or iso is order)
        and reaches(order.sign, iso.displayed, price)
        and (order.terms.peg is not None or order.received <= iso.received)
        and locked <= listing.sweeps[iso.id]
        for iso in listing.find(listing.sweeps)
    )


def outdate_sweeps(listing: Listing, venue: str, quote: Top) -> None:
    """A venue is about to quote anew. No ISO has swept a new price, or more shares at the old one."""
    old = listing.away.quote(venue)
    for iso in listing.find(listing.sweeps):
        side = -iso.sign
        if quote.price(side) != old.price(side) or quote.size(side) > old.size(side):
            listing.sweeps[iso.id] -= {venue}
            if not listing.sweeps[iso.id]:
                del listing.sweeps[iso.id]
