"""Everything the exchange knows about one symbol, and the prices that follow from it."""

from collections import deque
from collections.abc import Iterable
from copy import copy
from typing import Any, NamedTuple

from ladderlab.engine.exchange.state.book import BookSide
from ladderlab.engine.exchange.state.core import Alarm, Core
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.watchers import Ids, Thresholds, Watchers
from ladderlab.engine.market import hours
from ladderlab.engine.market.away import AwayMarket
from ladderlab.engine.market.bands import ComputedBands
from ladderlab.engine.market.breaker import RecentSales
from ladderlab.engine.model.events import Event, Reason
from ladderlab.engine.model.prices import CENT, NEVER, ROUND_LOT, reaches, snap
from ladderlab.engine.model.terms import Side, Terms
from ladderlab.engine.model.views import Hold, Phase

_COPIED = (
    *("away", "volumes", "recent_sales", "due", "watchers", "sweeps", "withdrawn", "crossed", "arrivals"),
    *("own_levels", "cleared"),
)
_SHORT = Side.SHORT
_new = tuple.__new__  # makes a named tuple without the cost of its constructor


class Inside(NamedTuple):
    """A best bid and offer, without their sizes."""

    bid: int | None
    ask: int | None
    midpoint: int | None
    locked: bool
    crossed: bool

    def price(self, sign: int) -> int | None:
        """The bid for 1, the offer for -1."""
        return self.bid if sign > 0 else self.ask


class Stock:
    def __init__(self, core: Core, symbol: str) -> None:
        self.core = core
        self.rules = core.rulebook
        self.symbol = symbol

        # What it is
        self.tier = 1
        self.listed_on = "NYSE"
        self.pilot = False
        self.tick = CENT
        self.lot = ROUND_LOT
        self.close: int | None = None

        # Its orders
        self.bids, self.asks = BookSide(1), BookSide(-1)
        self.sides = {1: self.bids, -1: self.asks}
        self.watchers = Watchers()
        """The resting orders whose price, or staying here, depends on the market."""
        self.held: dict[Hold, Ids] = {hold: {} for hold in Hold}
        self.delayed, self.posted_away = self.held[Hold.DELAY], self.held[Hold.POSTED_AWAY]
        self.stops = {1: Thresholds(), -1: Thresholds()}
        """The waiting stop orders, by sign, each at its stop price signed as for the other side."""
        self.has_supplemental_pegs = False
        self.sweeps: dict[str, frozenset[str]] = {}
        """ISOs that were displayed at or through away quotes, with the venues still showing those."""
        self.withdrawn: Ids = {}
        """The resting orders cancelled or changed since the delayed orders were last looked at."""
        self.crossed: dict[str, int] = {}
        """When each order that is crossed from away is due to be cancelled."""
        self.own_levels: dict[tuple[int, int], tuple[str, ...]] = {}
        """The recorded orders that stand for a recorded quote or price level, by sign and price."""
        self.cleared: dict[str, tuple[int, int, int, int]] = {}
        """Each recorded order's sign, price, stamp and shares taken at the last clear, for a snapshot."""
        self.arrivals: deque[Order] = deque()
        """Orders waiting their turn within the current command; empty between commands."""

        # Its quotes and sales
        self.away = AwayMarket()
        self.last: int | None = None
        self.volumes: dict[int, int] = {}
        self.recent_sales: RecentSales = {}
        self.short_restricted = False
        self.tripped_at: int | None = None
        """The sale that is about to start the restriction; None between commands."""
        self.sharp_move: tuple[int, int] | None = None
        """From and to what price, when that is about to pause trading; None between commands."""
        self._bid_prices = self._ask_prices = self._away_top = object()
        self._nbbo = self._reference = _inside(None, None, self.away)

        # Opening and halts
        self.opened = core.start >= hours.OPEN or core.time >= hours.CONTINGENT_OPEN
        self.halt: Phase | None = None
        """HALTED, PAUSED or REOPENING."""
        self.listing_traded = False
        """The listing venue has traded in regular hours."""
        self.saw_trade = self.saw_quote = False
        """Whether the listing venue has traded, and quoted, since an opening became due."""
        self.opening_ready = False
        self.opening_price: int | None = None
        self.due: dict[Alarm, int] = {}

        # Bands
        self.fixed_bands: tuple[int, int] | None = None
        self.computed_bands: ComputedBands | None = None
        self.bands: tuple[int, int] | None = None
        """Those in force."""
        self.bands_stand_until = 0
        """The time from which they must be worked out again."""
        self.limit_state = 0

        # What `settling` leaves for the early exits
        self.unsettled = True
        """Something has happened that may set off something else."""
        self.routine = False
        """It is open in regular hours, and has no halt, delayed order or special tick."""
        self.direct_until = 0
        """Before this time a new order can go straight to the book: it is routine, and no band is due."""
        self.accepted_terms: dict[int, Terms] = {}
        """By identity, terms that need no second check. Copies share it: replace it, never clear it."""
        self.calm = False
        """Ordinary orders can change our best prices without setting anything off."""
        self.idle_sales = (0, 0)
        """A sale of ours strictly between these prices sets nothing off."""

    def copy(self, core: Core, *, lasting: bool) -> "Stock":
        twin = copy(self)
        twin.core = core
        twin.bids, twin.asks = self.bids.copy(lasting=lasting), self.asks.copy(lasting=lasting)
        twin.sides = {1: twin.bids, -1: twin.asks}
        for name in _COPIED:
            setattr(twin, name, getattr(self, name).copy())
        twin.held = {hold: ids.copy() for hold, ids in self.held.items()}
        twin.delayed, twin.posted_away = twin.held[Hold.DELAY], twin.held[Hold.POSTED_AWAY]
        twin.stops = {sign: stops.copy() for sign, stops in self.stops.items()}
        twin.computed_bands = self.computed_bands and self.computed_bands.copy()
        return twin

    def emit(self, reason: Reason, order: Order | None = None, /, **figures: Any) -> None:
        core, id, trader = self.core, "", ""
        if order is not None:
            id, trader, figures["sign"] = order.id, order.trader, order.sign
        rule = core.numbers[reason.topic]
        core.events.append(_new(Event, (core.time, reason, rule, self.symbol, id, trader, figures)))

    def disturb(self, side: BookSide) -> None:
        """An ordinary order has changed one of our best prices."""
        side.prices, side.floor = None, NEVER
        if not self.calm:
            self.unsettled = True

    def review_all(self) -> None:
        """Something has changed that any order may depend on: the session, a setting, the stock's facts."""
        self.watchers.wake_all()
        self.routine, self.bands_stand_until, self.accepted_terms = False, 0, {}

    def set_alarm(self, alarm: Alarm, time: int) -> None:
        """Wake this symbol at a time, in place of any earlier request for the same alarm."""
        self.due[alarm] = time
        self.core.set_timer(time, alarm, self.symbol)

    # Orders

    def find(self, ids: Iterable[str]) -> list[Order]:
        orders = self.core.orders
        return [orders[id] for id in ids]

    def holding(self, *holds: Hold) -> list[Order]:
        """The orders held in these ways, oldest first."""
        found = self.find(id for hold in holds for id in self.held[hold])
        return sorted(found, key=lambda order: order.stamp)

    def on_book(self) -> list[Order]:
        """The resting orders, pegs without a price among them, oldest first."""
        ranked = {id: None for side in self.sides.values() for level in side for _, id in level.places()}
        return sorted(self.find({**ranked, **self.watchers.turns}), key=lambda order: order.stamp)

    def live(self) -> list[Order]:
        """Every open order but the recorded ones, in the order received."""
        entered = [order for order in self.on_book() if not order.recorded]
        return sorted(entered + self.holding(*Hold), key=lambda order: order.received)

    # Prices

    def nbbo(self) -> Inside:
        if (
            self._bid_prices is not self.bids.prices
            or self._ask_prices is not self.asks.prices
            or self._away_top is not self.away.top
        ):
            self._update_nbbo()
        return self._nbbo

    def reference(self) -> Inside:
        """The NBBO that pegs follow, which leaves out the orders that follow it."""
        self.nbbo()
        return self._reference

    def makers_reference(self) -> Inside:
        """The same for Market Maker Pegs, which leaves them out too."""
        bids, asks = self.bids.prices or self.bids.look(), self.asks.prices or self.asks.look()
        return _inside(bids.without_makers, asks.without_makers, self.away)

    def _update_nbbo(self) -> None:
        bids = self._bid_prices = self.bids.prices or self.bids.look()
        asks = self._ask_prices = self.asks.prices or self.asks.look()
        self._away_top = self.away.top
        self._nbbo = self._reference = _inside(bids.protected, asks.protected, self.away)
        if bids.protected != bids.without_pegs or asks.protected != asks.without_pegs:
            self._reference = _inside(bids.without_pegs, asks.without_pegs, self.away)

    def set_bands(self, bands: tuple[int, int] | None) -> None:
        self.bands = bands
        for sign, side in self.sides.items():
            side.band = NEVER if bands is None else sign * snap(bands[sign > 0], -sign, self.tick)

    def band(self, sign: int) -> int | None:
        """The highest valid price for a buy (1), or the lowest for a sell (-1), under the bands."""
        return None if self.bands is None else sign * self.sides[sign].band

    def within_bands(self, price: int) -> bool:
        return self.bands is None or self.bands[0] <= price <= self.bands[1]

    def beyond_band(self, sign: int) -> bool:
        """Whether a buyer's (1) or seller's (-1) best price is beyond the band. Then nothing is routed."""
        band = self.band(sign)
        best = None if band is None else self.nbbo().price(-sign)
        return best is not None and not reaches(sign, band or 0, best)

    def restricts(self, order: Order) -> bool:
        """Whether Rule 201 applies to the order."""
        return self.short_restricted and order.side is _SHORT

    def bid_to_beat(self, order: Order) -> int | None:
        """The NBB, for a short sale that must stay above it."""
        return self.nbbo().bid if self.short_restricted and order.side is _SHORT else None

    def may_trade(self, order: Order, price: int) -> bool:
        """Whether halts, the bands and Rule 201 let an order trade at a price, on any venue."""
        return not self.halt and self.within_bands(price) and price > (self.bid_to_beat(order) or 0)

    def phase(self) -> Phase:
        session = hours.session_at(self.core.time, self.rules.first_session)
        if session is Phase.CLOSED:
            return session
        return self.halt or (Phase.OPENING if session is Phase.REGULAR and not self.opened else session)


def _inside(bid: int | None, ask: int | None, away: AwayMarket) -> Inside:
    """Our own best prices together with the other venues'."""
    away_bid, _, away_ask, _ = away.best
    if bid is None or (away_bid is not None and away_bid > bid):
        bid = away_bid
    if ask is None or (away_ask is not None and away_ask < ask):
        ask = away_ask
    if bid is None or ask is None:
        return _new(Inside, (bid, ask, None, False, False))
    return _new(Inside, (bid, ask, (bid + ask) // 2, bid == ask, bid > ask))
