"""Where an order belongs on the book, and the reason. Working one out changes nothing."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ladderlab.engine.exchange.state.order import Follower, Order
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.views import Note, Tier

LOCKS = (
    "{id}'s {sign:bid/offer} at {price:p}{market: (as far as this market order may go)/} would "
    "{locks:lock/cross} {venue}'s {sign:offer/bid} of {away:p}"
)


_CANCELLED = Kind.CANCELLED


class Placement(NamedTuple):
    reason: Reason
    """One of the kind CANCELLED means that the order cannot rest."""
    figures: Mapping[str, Any]
    ranked: int | None = None
    displayed: int | None = None
    discretion: int | None = None
    note: Note = Note.NONE
    working_limit: int | None = None
    """The price beyond which it will not be moved again, if this placement fixes one."""
    tier: Tier = Tier.DISPLAYED
    follower: Follower = Follower.NO

    @property
    def refused(self) -> bool:
        return self.reason.kind is _CANCELLED

    def same_prices(self, order: Order) -> bool:
        return self.ranked == order.ranked and self.displayed == order.displayed
