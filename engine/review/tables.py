"""A review in words and tables, which the screen, the terminal and the web page all show."""

from collections.abc import Iterator
from textwrap import fill
from typing import NamedTuple

from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.clock import MINUTE, SECOND, format_time
from ladderlab.engine.model.commands import ME
from ladderlab.engine.model.prices import CENT, format_price
from ladderlab.engine.review.deals import Role
from ladderlab.engine.review.moments import costliest
from ladderlab.engine.review.review import HORIZONS, Review, dollars

NOTHING = "There is nothing to review yet: it begins with the first fill."
MOMENTS = "The costliest moments"
NO_MOMENTS = "None: no order or round trip lost anything."
_SYMBOLS_NAMED = 8
_AFTER = tuple(f"+{horizon // SECOND} s" for horizon in HORIZONS)


class Table(NamedTuple):
    title: str
    note: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]

    def lines(self) -> list[str]:
        """The headings and the rows in columns, the first to the left and the rest to the right."""
        rows = [self.headings, *self.rows]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        return ["  ".join((row[0].ljust(first), *map(str.rjust, row[1:], widths))) for row in rows]


def title(review: Review) -> str:
    return f"Review of {'your trading' if review.trader == ME else review.trader}"


def scope(review: Review) -> str:
    """Which session it is of."""
    if not review.deals:
        return ""
    symbols = list(dict.fromkeys(deal.symbol for deal in review.deals))
    named = ", ".join(symbols) if len(symbols) <= _SYMBOLS_NAMED else f"{len(symbols):,} symbols"
    first, last = (format_time(review.deals[end].time, 0) for end in (0, -1))
    return f"{named}, with fills from {first} to {last}, {review.market}"


def summary(review: Review) -> dict[str, str]:
    """The headline figures, by label."""
    fall, orders, rejected = review.drawdown, len(review.ordered), review.dealings.rejected
    closed = [trip.net for trip in review.trips if trip.closed is not None]
    wins, losses = [net for net in closed if net > 0], [net for net in closed if net < 0]
    trips = [f"{len(closed)} closed"]
    for word, nets in (("won", wins), ("lost", losses)):
        if nets:
            trips.append(f"{len(nets)} {word}, {dollars(abs(sum(nets)) // len(nets))} on average")
    span = f", from {format_time(fall.peak, 0)} to {format_time(fall.trough, 0)}" * (fall.depth > 0)
    resting, waits = review.fill_rate(resting=True), review.queue_times
    return {
        "P&L": f"{dollars(review.net, signed=True)} after fees",
        "Deepest drawdown": f"{dollars(fall.depth)}{span}",
        "Round trips": "; ".join(trips),
        "Fees and rebates": f"{dollars(review.fees)} paid, {dollars(review.rebates)} earned",
        "Fill rate": f"{_rate(*review.fill_rate())} in {orders:,} order{'s' * (orders != 1)}"
        + f"; {_rate(*resting)} in those that rested" * bool(resting[1])
        + f"; {rejected:,} more rejected" * bool(rejected),
        "Time in the queue": f"{_length(waits[0])} as a rule, {_length(waits[1])} at most"
        if waits
        else "no order was filled as a maker",
    }


_ROLES = {"As taker": Role.TAKER, "As maker": Role.MAKER, "In auctions": Role.AUCTION, "In deals": Role.DEAL}
_DEALS = " A deal is made off the exchange: a block, a client's order, or a round's close with its charge."


def tables(review: Review) -> list[Table]:
    markouts = [
        (name, *(_cents(review.markout(horizon, role)) for horizon in HORIZONS))
        for name, role in _ROLES.items()
        if any(deal.role is role for deal in review.deals)
    ]
    return [
        Table(
            "Round trips",
            "Each runs from flat to flat. Best and worst are how its P&L stood on the way.",
            ("Opened", "Position", "In", "Out", "Held", "Best", "Worst", "Net"),
            list(_trips(review)),
        ),
        Table(
            "Where the price went",
            "The midpoint after your fills, in cents a share in your favour, before fees. For a maker, "
            "a figure that falls with time is adverse selection.",
            ("", *_AFTER),
            markouts,
        ),
        Table(
            "Fills",
            "With the midpoint after each. A dash means that the session ended first."
            + _DEALS * any(deal.role is Role.DEAL for deal in review.deals),
            ("Time", "Order", "Fill", "Price", "As", *_AFTER),
            list(_fills(review)),
        ),
    ]


def review_text(review: Review, width: int = 100) -> str:
    lines = [title(review), *filter(None, [scope(review)]), ""]
    if not review.trips:
        return "\n".join((*map(printable, lines), NOTHING, ""))
    lines += [*(f"{label:19}{text}" for label, text in summary(review).items()), "", MOMENTS]
    for number, moment in enumerate(costliest(review), 1):
        text = f"{number}. {format_time(moment.place.time, 0)}  {moment.text}"
        lines += fill(text, width, subsequent_indent=" " * 13).splitlines()
    lines += [NO_MOMENTS] * (lines[-1] == MOMENTS)
    for table in tables(review):
        lines += ["", table.title, *fill(table.note, width).splitlines(), *table.lines()] * bool(table.rows)
    return "\n".join(map(printable, lines)) + "\n"


def _trips(review: Review) -> Iterator[tuple[str, ...]]:
    for trip in review.trips:
        yield (
            format_time(trip.opened, 0),
            f"{trip.side} {trip.shares:,} {trip.symbol}",
            _price(trip.entry),
            _price(trip.exit),
            "open" if trip.closed is None else _length(trip.closed - trip.opened),
            *(dollars(amount, signed=True) for amount in (trip.best[0], trip.worst, trip.net)),
        )


def _fills(review: Review) -> Iterator[tuple[str, ...]]:
    for deal in review.deals:
        yield (
            format_time(deal.time, 0),
            deal.order,
            f"{'buy' if deal.shares > 0 else 'sell'} {abs(deal.shares):,} {deal.symbol}",
            _price(deal.price),
            deal.role,
            *(_price(review.midpoint_after(deal, horizon)) for horizon in HORIZONS),
        )


def _rate(filled: int, ordered: int) -> str:
    return f"{round(100 * filled / ordered) if ordered else 0}% of {ordered:,} shares"


def _price(amount: int | None) -> str:
    return "-" if amount is None else format_price(amount)


def _cents(amount: int | None) -> str:
    return "-" if amount is None else f"{amount / CENT:+.2f}"


def _length(length: int) -> str:
    minutes, rest = divmod(length, MINUTE)
    return f"{minutes}m {rest // SECOND:02}s" if minutes else f"{rest / SECOND:.1f}s"
