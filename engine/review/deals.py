"""A trader's fills and orders, read from the log, and the round trips that the fills make."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from ladderlab.engine.desk.binding import Orders
from ladderlab.engine.desk.history import Place
from ladderlab.engine.desk.log import Entry
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.views import Status


class Role(StrEnum):
    TAKER = "taker"
    MAKER = "maker"
    AUCTION = "auction"
    """In an opening match, where neither side takes from the other."""
    DEAL = "deal"
    """Off the exchange."""


class Deal(NamedTuple):
    """One side of a trade."""

    place: Place
    """The first at which it had been made."""
    order: str
    symbol: str
    shares: int
    """Negative for a sale."""
    price: int
    fee: int
    """For each share; negative for a rebate."""
    role: Role
    queued: int | None = None
    """For a maker, how long the order had been on the book."""

    @property
    def time(self) -> int:
        return self.place.time


class Dealings(NamedTuple):
    deals: list[Deal]
    sent: dict[str, Place]
    """For each order, the place just before the trader sent it."""
    ordered: dict[str, int]
    """The size of each order that had the chance to trade, which a stop has once it is triggered."""
    rested: set[str]
    rejected: int


def dealings(entries: Iterable[Entry], trader: str, orders: Orders) -> Dealings:
    deals, sent, since = list[Deal](), dict[str, Place](), dict[str, int]()
    seen = {kind: set[str]() for kind in Kind}
    for entry in entries:
        event, figures, place = entry.event, entry.event.figures, Place(entry.event.time, entry.acts)
        if trader not in event.traders:
            continue
        seen[event.kind].add(event.order)
        if event.kind in (Kind.ACCEPTED, Kind.WAITING):
            sent.setdefault(event.order, Place(event.time, max(0, entry.acts - 1)))
        elif event.kind is Kind.POSTED or (
            event.kind is Kind.REPRICED and event.order in seen[Kind.ACCEPTED]
        ):
            since.setdefault(event.order, event.time)
            seen[Kind.POSTED].add(event.order)
        elif event.reason.code == "replaced-anew":
            since.pop(event.order, None)
        elif event.reason.code == "deal":
            shares = figures["sign"] * figures["qty"]
            deals.append(Deal(place, "", event.symbol, shares, figures["price"], 0, Role.DEAL))
        elif event.kind is Kind.TRADE:
            for side, sign in (("buy", 1), ("sell", -1)):
                if figures[f"{side}er"] == trader:
                    id, shares, fee = figures[side], sign * figures["qty"], figures[f"{side}_fee"]
                    role = {id: Role.TAKER, None: Role.AUCTION}.get(figures["remover"], Role.MAKER)
                    queued = event.time - since[id] if role is Role.MAKER and id in since else None
                    deals.append(Deal(place, id, event.symbol, shares, figures["price"], fee, role, queued))
    accepted = (orders.order(id) for id in seen[Kind.ACCEPTED] if orders.knows(id))
    ordered = {it.id: it.qty for it in accepted if it.terms.stop is None or it.id in seen[Kind.RELEASED]}
    refused = (orders.order(id) for id in seen[Kind.REJECTED] if orders.knows(id))
    rejected = sum(order.status is Status.REJECTED for order in refused)
    return Dealings(deals, sent, ordered, seen[Kind.POSTED], rejected)


class Lot(NamedTuple):
    """Shares from one fill that opened or added to a position."""

    opening: Deal
    closing: Deal | None
    """None while they are held."""
    shares: int


@dataclass
class RoundTrip:
    """From flat to flat in one symbol. The last may still be open."""

    symbol: str
    sign: int
    deals: list[Deal] = field(default_factory=list)
    held: int = 0
    mark: int = 0
    """What the shares still held are valued at."""
    best: tuple[int, Place] = (0, Place(0, 0))
    """The highest that its P&L stood, and where."""
    worst: int = 0

    @property
    def side(self) -> str:
        return "long" if self.sign > 0 else "short"

    @property
    def opened(self) -> int:
        return self.deals[0].time

    @property
    def closed(self) -> int | None:
        return None if self.held else self.deals[-1].time

    @property
    def shares(self) -> int:
        return sum(abs(deal.shares) for deal in self._going(self.sign))

    @property
    def entry(self) -> int | None:
        return average_price(self._going(self.sign))

    @property
    def exit(self) -> int | None:
        return average_price(self._going(-self.sign))

    @property
    def fees(self) -> int:
        return sum(abs(deal.shares) * deal.fee for deal in self.deals)

    @property
    def net(self) -> int:
        return self.held * self.mark - sum(deal.shares * deal.price for deal in self.deals) - self.fees

    def lots(self) -> Iterator[Lot]:
        """The shares that were opened first are the first to be closed."""
        held = deque[Lot]()
        for deal in self.deals:
            left = abs(deal.shares)
            if deal.shares * self.sign > 0:
                held.append(Lot(deal, None, left))
                continue
            while left:
                opening, _, shares = held.popleft()
                yield Lot(opening, deal, min(shares, left))
                if shares > left:
                    held.appendleft(Lot(opening, None, shares - left))
                left = max(0, left - shares)
        yield from held

    def _going(self, sign: int) -> list[Deal]:
        return [deal for deal in self.deals if deal.shares * sign > 0]


def round_trips(deals: Iterable[Deal]) -> list[RoundTrip]:
    """In the order that they were opened. A fill that turns a position round is shared between two."""
    trips, current = [], dict[str, RoundTrip]()
    for deal in deals:
        left = deal.shares
        while left:
            trip = current.get(deal.symbol)
            if trip is None or not trip.held:
                trip = current[deal.symbol] = RoundTrip(deal.symbol, 1 if left > 0 else -1)
                trips.append(trip)
            shares = -trip.held if (trip.held + left) * trip.sign < 0 else left
            trip.deals.append(deal._replace(shares=shares))
            trip.held += shares
            left -= shares
    return trips


def average_price(deals: Sequence[Deal]) -> int | None:
    """To a hundredth of a cent."""
    shares = sum(abs(deal.shares) for deal in deals)
    return round(sum(abs(deal.shares) * deal.price for deal in deals) // shares, -2) if shares else None
