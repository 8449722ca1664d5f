"""Turns the ticket's values into an order, and asks the exchange which choices it would refuse."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any

from ladderlab.engine.exchange.exchange import Preview
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.prices import DOLLAR, ROUND_LOT, SUB_PENNY, format_price, snap, step, tick_at
from ladderlab.engine.model.terms import MIDPOINT_PEGS, Peg, Side, Stp, Terms, Tif, Unfilled
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.routes import DEFAULT_STRATEGY
from ladderlab.engine.script.broker import with_broker
from ladderlab.engine.script.instructions import INSTRUCTIONS
from ladderlab.engine.script.words import checked_name
from ladderlab.engine.seat.seat import Power, Seat, trial_ground
from ladderlab.tui.fields import Field, Option, price_entry
from ladderlab.tui.ticket.controls import EXITS, FIELDS, MORE, REST, WORDS

_DEFAULTS = {field.key: field.default for field in FIELDS}
_REST = {field.key for field in REST}
_TAKES = {"destinations": "takes_destinations", "route_style": "takes_style", "post_away": "takes_post_away"}
_OFFSET_PEGS = (f"peg {Peg.PRIMARY}", f"peg {Peg.MARKET}")
_READERS: dict[str, Any] = {
    "destinations": lambda text: tuple(text.split(",")),
    "unfilled": Unfilled,
    "stp": Stp,
}
_USUAL_TICKS = 5
UNQUOTED = 10 * DOLLAR
"""Where the price starts for a symbol that has never had one."""


def reference_price(seat: Seat, symbol: str, sign: int) -> int:
    """The best bid (1) or offer (-1), or failing that the nearest thing to it."""
    state = seat.book(symbol).state()
    known = (state.nbbo.price(sign), state.nbbo.price(-sign), state.last, state.close)
    price = next(filter(None, known), None)
    if price is None:
        limits = (order.limit for order in seat.orders(live=True) if order.symbol == symbol)
        price = next(filter(None, limits), UNQUOTED)
    return snap(price, -sign, state.tick) or UNQUOTED


@cache
def offered_fields(rulebook: str) -> list[Field]:
    """The fields of which the rulebook offers anything, with its own strategies and default."""
    book = RULEBOOKS[rulebook]
    every = {name: plan for other in (*RULEBOOKS.values(), book) for name, plan in other.strategies.items()}
    names = [*book.strategies, *(name for name in every if name not in book.strategies)]
    fields = []
    for field in FIELDS:
        words = [WORDS[field.key]] if field.key in WORDS else [o.value for o in field.options if o.value]
        if field.key == "route":
            strategies = (Option(name, name, every[name].summary) for name in names)
            field = field._replace(options=(Option("", "Default"), *strategies))
        elif field.key == "reprice":
            help = f"{field.help} By default: {field.option(book.default_reprice).label}."
            field = field._replace(help=help)
        elif words and words[0] in INSTRUCTIONS and book.words.isdisjoint(words):
            continue
        fields.append(field)
    return fields


class Draft:
    """The ticket as it stands, against one moment of the market."""

    def __init__(self, seat: Seat, values: Mapping[str, str]) -> None:
        self.seat = seat
        self.offered = offered_fields(seat.rulebook.name)
        self.values = _DEFAULTS | dict(values)
        self.symbol = self.values["symbol"].strip().upper() or seat.symbol
        self.side = Side(self.values["side"])
        if self.values["type"] in ("bid", "ask"):
            quote = reference_price(seat, self.symbol, 1 if self.values["type"] == "bid" else -1)
            self.values["price"] = format_price(quote)

    def changed(self, key: str, value: str) -> "Draft":
        return Draft(self.seat, self.values | {key: value})

    @cached_property
    def preview(self) -> Preview | str:
        """What the order would do now, or why it cannot be read."""
        try:
            return trial_ground(self.seat).preview(self.order())
        except ValueError as error:
            return str(error)

    @cached_property
    def fields(self) -> list[Field]:
        """Those that apply. Of the rest, a field that holds a choice stays in view."""
        values = self.values
        prices = price_entry(self.seat.book(self.symbol).state().tick)
        return [
            field._replace(entry=prices) if field.key in ("price", "stop", "discretion", *EXITS) else field
            for field in self.offered
            if self._applies(field.key) and (values[MORE.key] or field.key not in _REST or values[field.key])
        ]

    def order(self) -> NewOrder:
        """Raises ValueError, naming the field that cannot be read."""
        terms: dict[str, Any] = {}
        numbers: dict[str, int | None] = {}
        for field in self.offered:
            key, value = field.key, self.values[field.key]
            if not self._applies(key):
                continue
            if field.entry:
                numbers[key] = field.read(value)
            elif value and (key in WORDS or key == "route"):
                terms[key] = _READERS.get(key, str)(value)
            elif field.options and value in INSTRUCTIONS:
                terms |= INSTRUCTIONS[value].sets
        qty, limit = numbers.pop("qty") or 0, numbers.pop("price", None)
        for_broker = {key: self._exit(key, numbers.pop(key), limit or numbers.get("stop")) for key in EXITS}
        for_broker["trail"] = numbers.pop("trail")
        terms |= numbers
        id, trader = (
            self.values["id"].strip(),
            (self._applies("trader") and self.values["trader"].strip()) or self.seat.trader,
        )
        return NewOrder(
            self.side,
            qty,
            limit,
            with_broker(Terms(**terms), **for_broker),
            id and checked_name(id, "order"),
            checked_name(trader, "trader"),
            checked_name(self.symbol, "symbol"),
        )

    def is_distance(self, amount: int) -> bool:
        """Whether a target or a stop-loss is too small to be meant as a price."""
        return amount * 4 < reference_price(self.seat, self.symbol, self.side.sign)

    def _exit(self, key: str, amount: int | None, entry: int | None) -> int | None:
        """A distance counts from the limit, or from the best price that a market order would meet."""
        if amount is None or not self.is_distance(amount):
            return amount
        way, tick = EXITS[key] * self.side.sign, self.seat.book(self.symbol).state().tick
        entry = entry or reference_price(self.seat, self.symbol, -self.side.sign)
        return snap(max(SUB_PENNY, entry + way * amount), way, tick)

    def refusal(self, field: Field, value: str) -> Event | None:
        """The rejection that this choice would bring on the order, beyond any that it gets without it."""
        if value == field.default or field.key in ("side", "qty", "price", "more"):
            return None
        rejection = self.changed(field.key, value)._rejection()
        without = rejection and self.changed(field.key, field.default)._rejection()
        return None if rejection and without and rejection.text == without.text else rejection

    def sample(self, field: Field) -> int:
        """A sensible first value for an empty number."""
        sign = self.side.sign
        tick = self.seat.book(self.symbol).state().tick
        far = reference_price(self.seat, self.symbol, -sign)
        if field.key == "discretion":
            try:
                return step(self.changed("discretion", "").order().price or far, sign, tick)
            except ValueError:
                return far
        samples = {"stop": step(far, sign, tick), "offset": -sign * tick, "price": far}
        samples |= dict.fromkeys((*EXITS, "trail"), _USUAL_TICKS * tick_at(far, tick))
        return samples.get(field.key, ROUND_LOT)

    def _rejection(self) -> Event | None:
        try:
            return trial_ground(self.seat).refusal(self.order())
        except ValueError:
            return None

    def _applies(self, key: str) -> bool:
        values = self.values
        match key:
            case "price":
                return values["type"] != "market"
            case "trader":
                return Power.MARKET in self.seat.powers
            case "floor" | "range":
                return values["display"] == "floor"
            case "expires":
                return values["tif"] in (Tif.GTD, Tif.PTD)
            case "offset":
                return values["peg"] in _OFFSET_PEGS
            case "trade_locked":
                return values["peg"].removeprefix("peg ") in MIDPOINT_PEGS
            case "minimum_each":
                return bool(values["minimum"].strip())
            case "destinations" | "route_style" | "post_away":
                plan = self.seat.rulebook.strategies.get(values["route"] or DEFAULT_STRATEGY)
                return not values["routing"] and plan is not None and getattr(plan, _TAKES[key])
            case "route" | "unfilled":
                return not values["routing"]
        return True
