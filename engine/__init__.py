"""ladderlab's matching engine, as a library. The names here are the public API; see docs/library.md."""

from ladderlab.engine.exchange.exchange import Exchange, Preview
from ladderlab.engine.model.clock import duration, format_time, time_of_day
from ladderlab.engine.model.commands import (
    Advance,
    Bands,
    Cancel,
    CancelAll,
    CommandError,
    Configure,
    Declare,
    Halt,
    NewOrder,
    Print,
    Quote,
    Replace,
    Resume,
    ShortSaleRestriction,
)
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import format_price, price
from ladderlab.engine.model.terms import (
    Attribution,
    Peg,
    Reprice,
    Reroute,
    RouteStyle,
    Side,
    Stp,
    Terms,
    Tif,
    Unfilled,
)
from ladderlab.engine.model.views import OrderState, Status

__all__ = [
    "Advance",
    "Attribution",
    "Bands",
    "Cancel",
    "CancelAll",
    "CommandError",
    "Configure",
    "Declare",
    "Event",
    "Exchange",
    "Halt",
    "Kind",
    "NewOrder",
    "OrderState",
    "Peg",
    "Preview",
    "Print",
    "Quote",
    "Replace",
    "Reprice",
    "Reroute",
    "Resume",
    "RouteStyle",
    "ShortSaleRestriction",
    "Side",
    "Status",
    "Stp",
    "Terms",
    "Tif",
    "Unfilled",
    "duration",
    "format_price",
    "format_time",
    "price",
    "time_of_day",
]
