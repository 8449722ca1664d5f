"""Everything the exchange knows about one symbol, and the prices that follow from it."""

from collections import defaultdict, deque
from collections.abc import Iterable
from copy import copy
from typing import Any

from ladderlab.engine.exchange.state.book import BookSide
from ladderlab.engine.exchange.state.core import Alarm, Core
from ladderlab.engine.exchange.state.order import Follower, Order
from ladderlab.engine.market import hours
from ladderlab.engine.market.away import AwayMarket
from ladderlab.engine.market.bands import ComputedBands
from ladderlab.engine.market.breaker import RecentSales
from ladderlab.engine.model.events import Reason
from ladderlab.engine.model.prices import CENT, ROUND_LOT, reaches, snap
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import Hold, Phase, Top

Ids = dict[str, None]
"""Order ids in the order they were added. A set would make results depend on the hash seed."""


class Stock:
    tier = 1
    listed_on = "NYSE"
    pilot = False
    short_restricted = False
    tripped_at: int | None = None
    """The sale that is about to start the restriction; None between commands."""

    sharp_move: tuple[int, int] | None = None
    """From and to what price, when that is about to pause trading; None between commands."""

    halt: Phase | None = None
    """HALTED, PAUSED or REOPENING."""
    listing_traded = False
    """The listing venue has traded in regular hours."""
    saw_trade = False
    saw_quote = False
    """Whether the listing venue has traded, and quoted, since an opening became due."""
    opening_ready = False
    opening_price: int | None = None

    fixed_bands: tuple[int, int] | None = None
    computed_bands: ComputedBands | None = None
    bands: tuple[int, int] | None = None
    """Those in force."""
    limit_state = 0

    facing = False
    """Some order that may leave for an away quote is locked by one, so each venue's price matters."""
    seen: tuple[object, ...] | None = None
    """The market as it stood when the watchers were last reviewed."""

    def __init__(self, core: Core, symbol: str) -> None:
        self.core = core
        self.rules = core.rulebook
        self.symbol = symbol
        self.tick = CENT
        self.lot = ROUND_LOT
        self.close: int | None = None
        self.last: int | None = None
        self.calm = False
        """Nothing here needs the general machinery for a plain order; see `plain`."""
        self.opened = core.start >= hours.OPEN or core.time >= hours.CONTINGENT_OPEN
        self.sides = {1: BookSide(1), -1: BookSide(-1)}
        self.away = AwayMarket()
        self.volumes: dict[int, int] = {}
        self.recent_sales: RecentSales = {}
        self.due: dict[Alarm, int] = {}
        self.watchers: Ids = {}
        """The resting orders whose price, or staying here, depends on the market."""
        self.sweeps: dict[str, frozenset[str]] = {}
        """ISOs that were displayed at or through away quotes, with the venues still showing those."""
        self.withdrawn: Ids = {}
        """The resting orders cancelled or changed since the delayed orders were last looked at."""
        self.crossed: dict[str, int] = {}
        """When each order that is crossed from away is due to be cancelled."""
        self.held: defaultdict[Hold, Ids] = defaultdict(dict)
        self.own_levels: dict[tuple[int, int], tuple[str, ...]] = {}
        """The recorded orders that stand for a recorded quote or price level, by sign and price."""
        self.cleared: dict[str, tuple[int, int, int, int]] = {}
        """Each recorded order's sign, price, stamp and shares taken at the last clear, for a snapshot."""
        self.arrivals: deque[Order] = deque()
        """Orders waiting their turn within the current command; empty between commands."""

    def copy(self, core: Core, *, lasting: bool) -> "Stock":
        twin = copy(self)
        twin.core = core
        twin.sides = {sign: side.copy(lasting=lasting) for sign, side in self.sides.items()}
        for name in ("away", "volumes", "due", "watchers", "sweeps", "crossed", "arrivals"):
            setattr(twin, name, getattr(self, name).copy())
        twin.own_levels, twin.cleared = self.own_levels.copy(), self.cleared.copy()
        twin.withdrawn, twin.recent_sales = self.withdrawn.copy(), self.recent_sales.copy()
        twin.held = defaultdict(dict, {hold: ids.copy() for hold, ids in self.held.items() if ids})
        twin.computed_bands = self.computed_bands and self.computed_bands.copy()
        return twin

    def emit(self, reason: Reason, order: Order | None = None, /, **figures: Any) -> None:
        if order is None:
            self.core.emit(reason, self.symbol, "", "", figures)
        else:
            self.core.emit(reason, self.symbol, order.id, order.trader, {"sign": order.sign, **figures})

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
        found = self.find(id for hold in holds for id in self.held.get(hold, ()))
        return sorted(found, key=lambda order: order.stamp)

    def on_book(self) -> list[Order]:
        """The resting orders, pegs without a price among them, oldest first."""
        ranked = {id: None for side in self.sides.values() for level in side for _, _, id in level.slots}
        return sorted(self.find(ranked | self.watchers), key=lambda order: order.stamp)

    def live(self) -> list[Order]:
        """Every open order but the recorded ones, in the order received."""
        entered = [order for order in self.on_book() if not order.recorded]
        return sorted(entered + self.holding(*Hold), key=lambda order: order.received)

    # Prices

    def nbbo(self) -> Top:
        return Top(*self._national(1), *self._national(-1))

    def reference(self, without: Follower = Follower.PEG) -> Top:
        """The NBBO that pegs follow, which leaves out the orders that follow it."""
        return Top(*self._national(1, without), *self._national(-1, without))

    def _national(self, sign: int, without: Follower = Follower.NO) -> tuple[int | None, int]:
        best = self.away.best
        away, away_size = best[:2] if sign > 0 else best[2:]
        own, own_size = self.sides[sign].protected(without)
        if own is None or (away is not None and sign * (away - own) > 0):
            return away, away_size
        return own, own_size + (away_size if away == own else 0)

    def band(self, sign: int) -> int | None:
        """The highest valid price for a buy (1), or the lowest for a sell (-1), under the bands."""
        return None if self.bands is None else snap(self.bands[sign > 0], -sign, self.tick)

    def within_bands(self, price: int) -> bool:
        return self.bands is None or self.bands[0] <= price <= self.bands[1]

    def beyond_band(self, sign: int) -> bool:
        """Whether a buyer's (1) or seller's (-1) best price is beyond the band. Then nothing is routed."""
        band = self.band(sign)
        best = None if band is None else self._national(-sign)[0]
        return best is not None and not reaches(sign, band or 0, best)

    def restricts(self, order: Order) -> bool:
        """Whether Rule 201 applies to the order."""
        return self.short_restricted and order.side is Side.SHORT

    def bid_to_beat(self, order: Order) -> int | None:
        """The NBB, for a short sale that must stay above it."""
        return self._national(1)[0] if self.restricts(order) else None

    def may_trade(self, order: Order, price: int) -> bool:
        """Whether halts, the bands and Rule 201 let an order trade at a price, on any venue."""
        return not self.halt and self.within_bands(price) and price > (self.bid_to_beat(order) or 0)

    def phase(self) -> Phase:
        session = hours.session_at(self.core.time, self.rules.first_session)
        if session is Phase.CLOSED:
            return session
        return self.halt or (Phase.OPENING if session is Phase.REGULAR and not self.opened else session)
