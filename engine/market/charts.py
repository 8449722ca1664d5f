"""What the pictures are drawn from: each symbol's trades and book by the second, ten seconds and minute.

Finished bars go in a store of fixed size, which copies share. A copy holds only the bars still open, each
with the start of the bar before it. So a checkpoint is cheap, and walking back from a copy's own open bar
finds its own past, whatever was played after it.
"""

from array import array
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple, Protocol

from ladderlab.engine.model.clock import MINUTE, SECOND
from ladderlab.engine.model.commands import TAPE
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import Depth, Top, VenueState

BARS_KEPT = {SECOND: 600, 10 * SECOND: 540, MINUTE: 1_440}
"""For each symbol, by a bar's length: ten minutes, an hour and a half, and the day."""
MOST_SYMBOLS = 32
"""Those first heard of. Others have no pictures, so that a whole-market recording stays small."""
LEVELS = 20
"""Prices kept on each side of the book."""


class Market(Protocol):
    def nbbo(self) -> Top: ...
    def depth(self, sign: int, levels: int | None = None) -> list[Depth]: ...
    def venues(self) -> list[VenueState]: ...


class Resting(NamedTuple):
    price: int
    shown: int
    """Displayed on our book or quoted by another venue."""
    unseen: int


class Bar(NamedTuple):
    start: int
    previous: int | None = None
    """When the bar before it began."""
    open: int = 0
    """The four prices are 0 when nothing traded."""
    high: int = 0
    low: int = 0
    close: int = 0
    volume: int = 0
    balance: int = 0
    """Shares that buyers took, less those that sellers did."""
    bid: int | None = None
    ask: int | None = None
    sizes: "array[int] | None" = None

    def book(self) -> Iterator[Resting]:
        """What was resting as the bar ended."""
        sizes = self.sizes or ()
        return map(Resting, sizes[0::3], sizes[1::3], sizes[2::3])

    def joined(self, later: "Bar") -> "Bar":
        """One bar over both, which ends with the later one's book."""
        first, last = self if self.volume else later, later if later.volume else self
        prices = (first.open, max(self.high, later.high), min(first.low, last.low), last.close)
        totals = (self.volume + later.volume, self.balance + later.balance)
        return Bar(self.start, self.previous, *prices, *totals, later.bid, later.ask, later.sizes)


class Traded(NamedTuple):
    """The shares traded at one price, by who crossed the spread."""

    bought: int = 0
    sold: int = 0
    unknown: int = 0


def aggressor(sale: Event, nbbo: Top | None) -> int:
    """1 if the buyer crossed the spread, -1 if the seller did, and 0 if neither or if it cannot be told.

    A trade on our book names its remover. A print is judged by its side of the midpoint.
    """
    figures = sale.figures
    if sale.kind is Kind.TRADE:
        return {figures["buy"]: 1, figures["sell"]: -1}.get(figures["remover"], 0)
    if "aggressor" in figures:
        return int(figures["aggressor"])
    midpoint = nbbo and nbbo.midpoint
    return int(figures["price"] > midpoint) - int(figures["price"] < midpoint) if midpoint else 0


class Charts:
    def __init__(self, time: int) -> None:
        self.due = time - time % SECOND + SECOND
        """Call `roll` before the clock is moved to this or later."""
        self._store: dict[tuple[str, int], dict[int, Bar]] = {}
        self._open: dict[str, tuple[Bar, ...]] = {}
        """By symbol, one for each length. The longer ones lack the second that is under way."""
        self._profiles: dict[str, dict[int, Traded]] = {}

    def copy(self) -> "Charts":
        twin = Charts(self.due - SECOND)
        twin._store, twin._open = self._store, self._open.copy()
        twin._profiles = {symbol: profile.copy() for symbol, profile in self._profiles.items()}
        return twin

    def sale(self, sale: Event, side: int) -> None:
        """Count a trade or a print, whose `aggressor` was ``side``."""
        symbol, qty, price = sale.symbol, sale.figures["qty"], sale.figures["price"]
        if TAPE in sale.orders or not self._follow(symbol):  # a recording's print reports that fill too
            return
        second, *longer = self._open[symbol]
        self._open[symbol] = (
            second.joined(Bar(0, None, price, price, price, price, qty, side * qty)),
            *longer,
        )
        bought, sold, unknown = self._profiles[symbol].get(price, Traded())
        self._profiles[symbol][price] = Traded(
            bought + qty * (side > 0), sold + qty * (side < 0), unknown + qty * (side == 0)
        )

    def roll(self, time: int, symbols: list[str], view: Callable[[str], Market]) -> None:
        """Finish the bars that end by ``time``, with the books as they stand."""
        for symbol in symbols[:MOST_SYMBOLS]:
            self._follow(symbol)
        for symbol in self._open:
            bars = self._present(symbol, view(symbol))
            self._open[symbol] = tuple(
                self._finish(symbol, length, bar, time) for length, bar in zip(BARS_KEPT, bars, strict=True)
            )
        self.due = time - time % SECOND + SECOND

    def bars(self, symbol: str, market: Market, length: int, count: int) -> list[Bar]:
        """The latest ``count`` bars of a length, oldest first and ending with the one under way.

        Quiet ones are filled in. There are fewer where the session, or what is kept of it, begins.
        """
        if not self._follow(symbol):
            return []
        bar = self._present(symbol, market)[list(BARS_KEPT).index(length)]
        store, found = self._store.get((symbol, length), {}), [bar]
        while len(found) < count and bar.previous in store:
            earlier = store[bar.previous]
            quiet = Bar(0, bid=earlier.bid, ask=earlier.ask, sizes=earlier.sizes)
            starts = range(bar.start - length, earlier.start, -length)[: count - len(found)]
            found += [*(quiet._replace(start=start) for start in starts), earlier]
            bar = earlier
        return found[:count][::-1]

    def profile(self, symbol: str) -> Mapping[int, Traded]:
        """By price, since the session began."""
        return self._profiles.get(symbol, {})

    def _follow(self, symbol: str) -> bool:
        if symbol not in self._open and len(self._open) < MOST_SYMBOLS:
            now = self.due - SECOND
            self._open[symbol] = tuple(Bar(now - now % length) for length in BARS_KEPT)
            self._profiles[symbol] = {}
        return symbol in self._open

    def _present(self, symbol: str, market: Market) -> list[Bar]:
        second, *longer = self._open[symbol]
        nbbo = market.nbbo()
        second = second._replace(bid=nbbo.bid, ask=nbbo.ask, sizes=_sizes(market))
        return [second, *(bar.joined(second) for bar in longer)]

    def _finish(self, symbol: str, length: int, bar: Bar, time: int) -> Bar:
        """The bar that is open at ``time``."""
        if time < bar.start + length:
            return bar
        store = self._store.setdefault((symbol, length), {})
        store.pop(bar.start, None)
        store[bar.start] = bar
        if len(store) > BARS_KEPT[length]:
            del store[next(iter(store))]
        return Bar(time - time % length, bar.start)


def _sizes(market: Market) -> "array[int]":
    sizes = array("q")
    for sign in (1, -1):
        for price, shown, hidden, reserve, _ in market.depth(sign, LEVELS):
            sizes.extend((price, shown, hidden + reserve))
    for venue in market.venues():
        bid, bid_size, ask, ask_size = venue.quote
        if bid and not venue.dark:
            sizes.extend((bid, bid_size, 0))
        if ask and not venue.dark:
            sizes.extend((ask, ask_size, 0))
    return sizes
