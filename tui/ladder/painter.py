"""Draws the ladder's rows: chooses the columns that fit, and styles each cell."""

from collections.abc import Mapping
from typing import NamedTuple

from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.model.prices import snap, step
from ladderlab.engine.model.views import IN_FLIGHT
from ladderlab.engine.script.broker import broker_terms
from ladderlab.engine.seat.seat import Book
from ladderlab.tui.drawing import Line, Span, aimed, first_that_fits, fit, length, restyled
from ladderlab.tui.ladder.levels import Interest, Level, Mark
from ladderlab.tui.wording import (
    SIDE_STYLES,
    SIGN_STYLES,
    aligned_price,
    average,
    condition,
    gain,
    shares,
    time_left,
)

DRAFT = "~ticket"
"""The id under which the ticket's unsent order is drawn."""
_EXITS = ("target", "stop-loss")
_MOST_SPARE = 24
"""A very wide ladder leaves the rest blank, so that the volume stays near its price."""


class Cell(NamedTuple):
    """A click target: a price, on the side that buys (1) or sells (-1), or on neither."""

    price: int
    sign: int = 0
    order: str = ""
    exit: str = ""
    """For an order that has yet to fill, which of its exits this is: "target" or "stop-loss"."""


class Fold(NamedTuple):
    above: int


class Columns(NamedTuple):
    """Widths; 0 for a column that is left out."""

    orders: int
    away: int
    unseen: int
    book: int
    price: int
    volume: int

    @property
    def total(self) -> int:
        return self.orders + 2 * (self.away + self.unseen + self.book) + self.price + self.volume


def choose_columns(width: int, price_width: int, xray: bool, consolidated: bool) -> Columns:
    """Without the Away columns, Bid and Ask hold every venue's size."""
    columns = Columns(13, 5 * (not consolidated), 6 * xray, 5, price_width, 5)
    narrowings = (("volume", 0), ("unseen", 5), ("orders", 12), ("unseen", 0), ("orders", 10), ("away", 0))
    for name, narrower in (*narrowings, ("orders", 0)):
        if columns.total > width and getattr(columns, name):
            columns = columns._replace(**{name: narrower})
    for name, wider, cost in (
        ("orders", 16, 1),
        ("book", 7, 2),
        ("away", 7, 2),
        ("volume", 9, 1),
        ("orders", 24, 1),
        ("book", 12 if consolidated else 8, 2),
    ):
        if now := getattr(columns, name):
            columns = columns._replace(**{name: min(wider, now + max(0, width - columns.total) // cost)})
    spare = min(_MOST_SPARE, max(0, width - columns.total))
    return columns._replace(
        **{(last := "volume" if columns.volume else "orders"): getattr(columns, last) + spare}
    )


class Painter:
    def __init__(
        self, view: Book, levels: Mapping[int, Level], columns: Columns, now: int, position: Position
    ) -> None:
        self.view, self.levels, self.columns, self.now = view, levels, columns, now
        self.state, self.position = view.state(), position
        self.entry = position.average and snap(
            position.average, 1 if position.shares > 0 else -1, self.state.tick
        )
        """The first price at which closing would not lose, before fees."""
        self.volumes = view.volumes()
        self.busiest = max((self.volumes.get(price, 0) for price in levels), default=0)
        self.digits = max((len(str(price // 10**6)) for price in levels), default=1)

    def titles(self) -> Line:
        size = self.columns
        bids = [("Away", size.away), ("Hid", size.unseen), ("Bid" if size.away else "ΣBid", size.book)]
        asks = [("Ask" if size.away else "ΣAsk", size.book), ("Hid", size.unseen), ("Away", size.away)]
        return [
            Span(" Orders".ljust(size.orders)[: size.orders], "muted"),
            *(Span(title.rjust(width), "muted") for title, width in bids if width),
            Span("Price".center(size.price), "muted"),
            *(Span(title.ljust(width), "muted") for title, width in asks if width),
            Span("Vol".rjust(size.volume)[: size.volume], "muted"),
        ]

    def fold(self, above: int) -> Line:
        size = self.columns
        side = size.away + size.unseen + size.book
        dots, word = Span("┈" * side, "line"), Span("folded".center(size.price), "muted italic")
        return aimed([Span(" " * size.orders), dots, word, dots, Span(" " * size.volume)], Fold(above))

    def row(self, price: int, selected: str, cursor: bool) -> Line:
        level, size = self.levels[price], self.columns
        boundary = self._boundary(price)
        line = [
            *(self._orders(level, selected) if level.marks else self._note(price, cursor, boundary)),
            *self._side(level.sides[1], price, 1),
            self._price(price, cursor),
            *reversed(self._side(level.sides[-1], price, -1)),
            *(self._volume(price) if size.volume else []),
        ]
        if boundary:
            style = boundary.style
            line = [s._replace(text="╌" * len(s.text), style=style) if s.text.isspace() else s for s in line]
        return aimed(restyled(line, "on cursor") if cursor else line, Cell(price))

    def _boundary(self, price: int) -> Span | None:
        """The label of a line across the ladder: a band, or the lowest price for a restricted short sale."""
        state = self.state
        if state.bands and price in state.bands:
            return Span("upper band" if price == state.bands[1] else "lower band", "warning")
        bid = state.nbbo.bid
        if state.short_restricted and bid is not None and price == step(bid, 1, state.tick):
            return Span("short floor", "short")
        return None

    def _note(self, price: int, cursor: bool, boundary: Span | None) -> Line:
        """For a row without orders: a line's label, the average price, or the profit on closing there."""
        width, shares, paid = self.columns.orders, self.position.shares, self.position.average
        notes = [[Span(" "), boundary]] if boundary else []
        if paid and price == self.entry:
            style = f"{SIGN_STYLES[1 if shares > 0 else -1]} bold"
            notes[:0] = [[Span(text, style)] for text in (f"◆ avg {average(paid)}", f"◆{average(paid)}")]
        elif paid and (cursor or price == self.state.nbbo.price(1 if shares > 0 else -1)):
            notes.append([Span("  "), gain((price - paid) * shares)])
        return fit(first_that_fits(width, *notes), width)

    def _orders(self, level: Level, selected: str) -> Line:
        width = self.columns.orders
        first, *others = sorted(
            level.marks,
            key=lambda m: (m.order.id != DRAFT, m.role in ("reach", *_EXITS), m.order.id != selected),
        )
        order = first.order
        planned = first.role in _EXITS
        style = SIDE_STYLES[order.side]
        if order.id == DRAFT:
            name, style, target = "new", f"{style} italic", None
        else:
            name, target = order.id, Cell(first.price, 0, order.id, first.role * planned)
            style += f" bold on {style}-tint" if order.id == selected else ""
        name = ("▲" if order.side.sign > 0 else "▼") + name
        if planned:
            name, style = ("▽" if order.side.sign > 0 else "△") + name[1:], "muted italic"
        texts = [f"{name} {words}".strip() for words in self._words(first)]
        if others:
            together = [mark for mark in others if _kin(mark) == _kin(first)]
            total = f" ={shares(sum(mark.order.open for mark in (first, *together)))}" * bool(together)
            texts = [f"{text} +{len(others)}{total}" for text in (*texts, name[0])]
        wordings = [[Span(text, style, target)] for text in texts]
        line = first_that_fits(width, *wordings) or wordings[-1]
        return fit(line, width) if length(line) >= width else [*line, Span(" " * (width - length(line)))]

    def _words(self, mark: Mark) -> list[str]:
        """What to say beside an order's id, from the fullest to the briefest."""
        order, size = mark.order, shares(mark.order.open)
        if mark.role == "shown":
            return [f"shown {shares(order.shown)}", "shown", ""]
        if mark.role in _EXITS:
            return [mark.role, mark.role[:4], ""]
        if mark.role == "stop":
            word = "trail" if broker_terms(order.terms).trail else "stop"
            return [size, ""] if word in order.id else [f"{word} {size}", word, ""]
        if mark.role == "reach":
            return ["discretion", "reach", ""]
        if mark.role == "held":
            timed = order.hold in IN_FLIGHT and order.until is not None
            brief = time_left((order.until or 0) - self.now) if timed else order.status.value
            return [condition(order, self.now), brief, ""]
        place = None if order.id == DRAFT else self.view.place(order.id)
        number = f"#{place[0]}" if place else ""
        if mark.role == "ranked":
            return [f"ranked {number}", f"rank {number}", number]
        kind = "peg" if order.terms.peg else "hidden" if order.displayed is None else ""
        return [
            " ".join(filter(None, words))
            for words in ((kind, size, number), (kind or size, number), (number,), ())
        ]

    def _side(self, interest: Interest, price: int, sign: int) -> Line:
        """From the outside in: away, unseen, displayed."""
        size, colour = self.columns, SIGN_STYLES[sign]
        best = self.state.nbbo.price(sign)
        depth = "tint" if price == best else "wash"
        ground = f" on {colour}-{depth}" if best is not None and sign * price <= sign * best else ""
        shown = interest.shown + interest.away * (not size.away)
        book = (shares(shown, size.book - 1) if shown else "", size.book, f"{colour} bold")
        if price == best and not shown and interest.away:
            book = (f"Σ{shares(interest.away, size.book - 2)}", size.book, "muted italic")
        cells = (
            (shares(interest.away, size.away - 1) if interest.away else "", size.away, colour),
            (_unseen(interest), size.unseen, "accent italic"),
            book,
        )
        align = str.rjust if sign > 0 else str.ljust
        return [
            Span(align(text, width), style + ground, Cell(price, sign))
            for text, width, style in cells
            if width
        ]

    def _price(self, price: int, cursor: bool) -> Span:
        state, nbbo = self.state, self.state.nbbo
        if price == nbbo.bid == nbbo.ask:
            style = "warning bold on warning-tint"
        elif price in (nbbo.bid, nbbo.ask):
            style = "bold on buy-tint" if price == nbbo.bid else "bold on sell-tint"
        elif price != snap(price, 1, state.tick):
            style = "accent italic on panel"
        elif state.bands and not state.bands[0] <= price <= state.bands[1]:
            style = "muted strike on panel"
        else:
            style = "muted on panel"
        dollars, _, decimals = aligned_price(price).partition(".")
        indent = max(1, (self.columns.price - self.digits - (3 if price >= 10**6 else 5)) // 2)
        text = f"{dollars:>{self.digits + indent}}.{decimals}".ljust(self.columns.price)
        text = "◆" + text[1:] if price == self.entry and self.levels[price].marks else text
        return Span(text, "accent bold reverse" if cursor else style)

    def _volume(self, price: int) -> Line:
        width, volume = self.columns.volume, self.volumes.get(price, 0)
        text = (shares(volume, min(width - 1, 6)) if volume else "").rjust(width)
        style = "muted"
        if price == self.state.last:
            text, style = "◂" + text[1:], "bold"
        bar = -(-volume * (width - 1) // self.busiest) if volume else 0
        return [Span(text[: width - bar], style), Span(text[width - bar :], f"{style} on muted-tint")]


def _kin(mark: Mark) -> object:
    """Marks that agree in this have sizes that can be added up."""
    return (
        mark.order.trader,
        mark.order.side.sign,
        mark.role in ("rests", "ranked") or mark.role,
        mark.order.id == DRAFT,
    )


def _unseen(interest: Interest) -> str:
    if interest.unseen:
        letter = "+" if len(interest.unseen) > 1 else next(iter(interest.unseen))
        return shares(sum(interest.unseen.values())) + letter
    return "stop" if interest.stops else " ┊ " if interest.discretion else ""
