"""The panes that there are, and the named layouts that place them."""

from typing import NamedTuple

from ladderlab.engine.seat.seat import Power
from ladderlab.tui.arrangement import Plan, across, down, tabs


class Kind(NamedTuple):
    title: str
    source: str
    """``module:Class`` under ``ladderlab.tui``. It is imported when first shown."""
    key: str = ""
    needs: Power = Power.NONE
    beside: str = "log"
    """In a layout that has no place for it, it becomes a tab beside this one."""


LADDERS = ("ladder", "second ladder", "third ladder", "fourth ladder")
PANES = {
    **dict.fromkeys(LADDERS, Kind("Ladder", "ladder.ladder:Ladder")),
    "ticket": Kind("Ticket", "ticket.ticket:Ticket", "t"),
    "orders": Kind("Orders", "widgets.orders:Orders", "O"),
    "log": Kind("Events", "widgets.log:Log", "e"),
    "venues": Kind("Venues", "widgets.venues:Venues", "V", beside="ticket"),
    "queue": Kind("Queue", "widgets.queue:Queue", beside="ticket"),
    "trades": Kind("Trades", "widgets.trades:Trades", beside="ticket"),
    "chart": Kind("Chart", "pictures.chart:Chart", "%"),
    "heat": Kind("Heat map", "pictures.heat:HeatMap", "^"),
    "profile": Kind("Volume", "pictures.profile:Profile", "&"),
    "fills": Kind("Fills", "widgets.fills:Fills", "@", beside="orders"),
    "watchlist": Kind("Watchlist", "widgets.watchlist:Watchlist", "*", beside="orders"),
    "account": Kind("Account", "widgets.account:Account", "A", beside="orders"),
}
"""By name, in the order that Tab visits them. Each gets an action, ``show_NAME``."""


class Layout(NamedTuple):
    summary: str
    plans: dict[tuple[int, int], Plan]
    """By the least columns and rows that each needs, the largest first."""
    plain: bool = False
    """Whether the ladder sums every venue's size, and leaves out the columns for exploring rules."""


_ANY, _SMALL, _MEDIUM, _LARGE = (0, 0), (64, 0), (115, 0), (180, 40)
_FIRST, _SECOND, _THIRD, _FOURTH = LADDERS
_BLOTTER = ("orders", "fills", "account", "watchlist")
_ONE_AT_A_TIME = tabs(_FIRST, "ticket", "log", "orders", "venues", "queue", "trades", "account")


def _narrow(*beside: str) -> Plan:
    """The wide tables come up from the foot only while they are in use."""
    side = down(
        tabs("ticket", *beside, cells=7, busy=30),
        tabs("log", cells=7, share=2),
        cells=26,
        busy=8,
        busy_for="ticket",
    )
    return down(
        across(tabs(_FIRST, cells=40, most=62, share=6), side, cells=6),
        tabs(*_BLOTTER, share=0, busy=9),
    )


_TICKET = tabs("ticket", cells=36, most=44)
_BOOKS = down(tabs("trades", "venues", cells=7, busy=4), tabs("queue", cells=6, busy=8), cells=24)
_ORDERS = tabs(*_BLOTTER, cells=6, busy=4)
_PICTURES = ("chart", "heat", "profile")
_LOG = tabs("log", cells=6, share=3)
_BESIDE = down(
    across(_TICKET, _BOOKS, cells=13, share=3, busy=7),
    _ORDERS,
    _LOG._replace(panes=("log", *_PICTURES), busy=5),
    cells=60,
)
_WIDE = down(
    across(
        _TICKET,
        down(tabs("venues", cells=9, share=0), tabs("queue", cells=8), cells=26),
        tabs("trades", cells=34, share=0),
        cells=21,
        share=0,
    ),
    across(tabs(*_BLOTTER, cells=64, share=0), tabs(*_PICTURES, cells=40, busy=1), cells=16),
    tabs("log", cells=10, share=2),
    cells=64,
    share=3,
)

LAYOUTS = {
    "simple": Layout(
        "For a first day: the ladder, the ticket and what happened.",
        {
            _MEDIUM: across(
                tabs(_FIRST, cells=50),
                down(tabs("ticket", cells=13, busy=7), tabs("orders", cells=6), _LOG, cells=50, share=2),
            ),
            _SMALL: _narrow(),
            _ANY: _ONE_AT_A_TIME,
        },
        plain=True,
    ),
    "trading": Layout(
        "A tall ladder, with the ticket, your orders and the market beside it.",
        {
            _LARGE: across(tabs(_FIRST, cells=60, most=76, share=2), tabs(_SECOND, cells=54), _WIDE),
            _MEDIUM: across(tabs(_FIRST, cells=55, most=70, share=9), _BESIDE),
            _SMALL: _narrow("venues", "queue", "trades"),
            _ANY: _ONE_AT_A_TIME,
        },
    ),
    "rules": Layout(
        "For exploring rules: the queue, every venue's quote, and room for the reasons.",
        {
            _MEDIUM: down(
                across(
                    tabs(_FIRST, cells=55, share=2),
                    _TICKET,
                    down(tabs("venues", "trades", cells=6), tabs("queue", cells=6, busy=6), cells=24),
                    cells=14,
                    share=3,
                ),
                across(tabs("log", cells=50, share=2), tabs(*_BLOTTER, cells=56), cells=8),
            ),
            _SMALL: down(
                across(
                    tabs(_FIRST, cells=40, share=3),
                    tabs("queue", "venues", "ticket", cells=22, busy=12),
                    cells=9,
                ),
                tabs("log", "orders", "trades", "account", cells=5),
            ),
            _ANY: _ONE_AT_A_TIME,
        },
    ),
    "symbols": Layout(
        "A ladder for each of several symbols, over a watchlist.",
        {
            _SMALL: down(
                across(
                    *(tabs(name, cells=38) for name in LADDERS),
                    tabs("ticket", "venues", "queue", "trades", share=0, busy=36),
                    cells=12,
                    share=5,
                ),
                across(
                    tabs("watchlist", "orders", "fills", "account", cells=40), tabs("log", cells=40), cells=6
                ),
            ),
            _ANY: _ONE_AT_A_TIME,
        },
    ),
    "charts": Layout(
        "The ladder beside a price chart, the heat map and the volume at each price.",
        {
            _SMALL: across(
                tabs(_FIRST, cells=40, most=60, share=2),
                down(
                    across(
                        tabs("ticket", share=0, busy=36), tabs("chart", cells=24), cells=9, share=2, busy=4
                    )._replace(busy_for="ticket"),
                    across(
                        tabs("heat", cells=24, share=3), tabs("profile", "trades", cells=24), cells=9, share=2
                    ),
                    tabs("log", *_BLOTTER, cells=6),
                    cells=36,
                    share=3,
                ),
            ),
            _ANY: _ONE_AT_A_TIME,
        },
    ),
    "projector": Layout(
        "For a room: a plain ladder and the events, with the ticket only while it is in use.",
        {
            _SMALL: across(
                tabs(_FIRST, cells=40),
                down(
                    tabs("ticket", "venues", "queue", "trades", share=0, busy=21),
                    tabs(*_BLOTTER, share=0, busy=8),
                    tabs("log", cells=5),
                    cells=36,
                ),
            ),
            _ANY: _ONE_AT_A_TIME,
        },
        plain=True,
    ),
}
DEFAULT_LAYOUT = "trading"

COMPARING = Layout(
    "The two sides of a comparison.",
    {
        _SMALL: down(
            across(
                tabs(_FIRST, cells=32),
                tabs(_SECOND, cells=32),
                tabs("ticket", share=0, busy=36),
                cells=6,
                share=2,
            ),
            tabs("log", "orders", "venues", "queue", "trades", "account", cells=3, busy=3),
        ),
        _ANY: _ONE_AT_A_TIME,
    },
)


def plan_for(layout: Layout, width: int, height: int) -> Plan:
    return next(plan for (columns, rows), plan in layout.plans.items() if width >= columns and height >= rows)
