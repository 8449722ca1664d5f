"""What a drill can ask. Each ask reads its answer off a session that has played the situation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, permutations
from typing import NamedTuple, Protocol

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import CENT, format_price, snap
from ladderlab.engine.model.views import Status


class Ask(Protocol):
    @property
    def prompt(self) -> str: ...

    def answers(self, exchange: Exchange, events: Sequence[Event]) -> Iterator[str]:
        """The right answer, and after it slips that a person might make, the likeliest first."""


class _Fill(NamedTuple):
    qty: int
    price: int
    venue: str
    """Empty for our own."""


class _Outcome(NamedTuple):
    fills: tuple[_Fill, ...]
    status: Status
    ranked: int | None = None
    displayed: int | None = None
    discretion: int | None = None

    def __str__(self) -> str:
        here = " here" * any(fill.venue for fill in self.fills)
        fills = ", ".join(
            f"{qty:,} at {format_price(price)}{f' on {venue}' if venue else here}"
            for qty, price, venue in self.fills
        )
        if not fills:
            return f"It {self._ending()}"
        return f"It trades {fills}" + ("" if self.status is Status.FILLED else f"; the rest {self._ending()}")

    def _ending(self) -> str:
        if self.status in (Status.CANCELLED, Status.REJECTED):
            return f"is {self.status}"
        if self.ranked is None:
            return "waits, with no place in the queue"
        reach = self.discretion not in (None, self.ranked)
        more = f", with discretion to {format_price(self.discretion or 0)}" * reach
        ranked = format_price(self.ranked)
        if self.displayed is None:
            return f"ranks at {ranked}, unseen{more}"
        if self.displayed == self.ranked:
            return f"ranks and shows at {ranked}{more}"
        return f"ranks at {ranked} and shows at {format_price(self.displayed)}{more}"


def _trades(id: str, events: Sequence[Event]) -> list[Event]:
    return [event for event in events if event.kind is Kind.TRADE and id in event.orders]


@dataclass(frozen=True)
class Fate:
    """Where one order trades, ranks and shows."""

    id: str

    @property
    def prompt(self) -> str:
        return f"What becomes of {self.id}?"

    def answers(self, exchange: Exchange, events: Sequence[Event]) -> Iterator[str]:
        order, home = exchange.order(self.id), exchange.rulebook.venue
        figures = (trade.figures for trade in _trades(self.id, events))
        fills = tuple(
            _Fill(sum(each["qty"] for each in run), price, "" if venue == home else venue)
            for (price, venue), run in groupby(figures, lambda each: (each["price"], each["venue"]))
        )
        prices = (order.ranked, order.displayed, order.discretion) if order.live else ()
        right = _Outcome(fills, order.status, *prices)
        yield str(right)

        sign, seen = order.side.sign, not order.terms.hidden and order.terms.peg is None
        seen = right.displayed is not None if order.ranked else seen
        far = exchange.view().nbbo().price(-sign)
        limit = order.limit or (fills[0].price if fills else far) or 0
        near = order.ranked or limit
        rests = _Outcome(fills if order.live else (), Status.RESTING)
        for price in (limit, snap(near - sign * CENT, sign)):
            yield str(rests._replace(ranked=price, displayed=price if seen else None))
        whole = _Fill(order.qty, fills[-1].price if fills else limit, "")
        yield str(_Outcome((whole,), Status.FILLED))
        yield str(_Outcome((), Status.CANCELLED))
        yield str(_Outcome((), Status.REJECTED))


@dataclass(frozen=True)
class Partners:
    """Whom an incoming order trades with, in turn."""

    id: str

    @property
    def prompt(self) -> str:
        return f"With whom does {self.id} trade, and in what order?"

    def answers(self, exchange: Exchange, events: Sequence[Event]) -> Iterator[str]:
        def other(trade: Event) -> str:
            return next(id for id in trade.orders if id != self.id)

        def told(fills: Sequence[tuple[str, int]]) -> str:
            return ", then ".join(f"{qty:,} with {id}" for id, qty in fills) or "With nobody"

        runs = groupby(_trades(self.id, events), other)
        yield told([(id, sum(trade.figures["qty"] for trade in run)) for id, run in runs])

        order = exchange.order(self.id)
        resting = [each for each in exchange.orders() if each.side.sign != order.side.sign]
        for queue in permutations(resting):
            left, fills = order.qty, []
            for each in queue:
                if qty := min(left, each.qty):
                    fills.append((each.id, qty))
                    left -= qty
            yield told(fills)
        yield from (told([(each.id, min(each.qty, order.qty))]) for each in resting)
        yield told([])


@dataclass(frozen=True)
class Turns:
    """The order in which one side's resting orders would begin to trade."""

    sign: int

    @property
    def prompt(self) -> str:
        return f"In what order do the {'bids' if self.sign > 0 else 'offers'} now rank?"

    def answers(self, exchange: Exchange, events: Sequence[Event]) -> Iterator[str]:
        view = exchange.view()
        queued = (entry.id for level in view.depth(self.sign) for entry in view.queue(self.sign, level.price))
        ids = list(dict.fromkeys(queued))
        for order in (ids, *permutations(sorted(ids))):
            yield ", then ".join(order)
