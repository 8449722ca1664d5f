"""A trader's fills and orders, read from the log, and the round trips that the fills make."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.desk.log import Entry
from ladderlab.engine.model.events import Kind


class Deal(NamedTuple):
    """One side of a trade."""

    time: int
    order: str
    symbol: str
    shares: int
    """Negative for a sale."""
    price: int
    fee: int
    """For each share; negative for a rebate."""
    took: bool
    """Whether it removed liquidity."""
    queued: int | None = None
    """For a maker, how long the order had been on the book."""


class Dealings(NamedTuple):
    deals: list[Deal]
    sent: dict[str, Place]
    """For each order that was accepted, the place just before."""
    rested: set[str]
    rejected: int


def dealings(entries: Iterable[Entry], trader: str) -> Dealings:
    deals, sent, since, rested, rejected = [], dict[str, Place](), dict[str, int](), set(), 0
    for entry in entries:
        event, figures = entry.event, entry.event.figures
        if trader not in event.traders:
            continue
        if event.kind is Kind.ACCEPTED:
            sent.setdefault(event.order, Place(event.time, max(0, entry.acts - 1)))
        elif event.kind is Kind.REJECTED:
            rejected += event.order not in sent
        elif event.kind in (Kind.POSTED, Kind.REPRICED):
            since.setdefault(event.order, event.time)
            rested.add(event.order)
        elif event.reason.code == "replaced-anew":
            since.pop(event.order, None)
        elif event.kind is Kind.TRADE:
            for side, sign in (("buy", 1), ("sell", -1)):
                if figures[f"{side}er"] == trader:
                    id, shares, fee = figures[side], sign * figures["qty"], figures[f"{side}_fee"]
                    took = figures["remover"] == id
                    queued = None if took or id not in since else event.time - since[id]
                    deals.append(
                        Deal(event.time, id, event.symbol, shares, figures["price"], fee, took, queued)
                    )
    return Dealings(deals, sent, rested, rejected)


@dataclass
class RoundTrip:
    """From flat to flat in one symbol. The last may still be open."""

    symbol: str
    sign: int
    deals: list[Deal] = field(default_factory=list)
    held: int = 0
    mark: int = 0
    """What the shares still held are valued at."""
    best: tuple[int, int] = (0, 0)
    """The highest that its P&L stood, and when."""
    worst: int = 0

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
