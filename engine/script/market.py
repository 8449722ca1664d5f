"""Reads the statements that set the scene: the rulebook, symbols, other venues and the markets that play."""

import re
from functools import partial
from typing import get_args

from ladderlab.engine.feeds.hints import HINTS, Hints
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import (
    Bands,
    Configure,
    Declare,
    Midpoint,
    PilotGroup,
    Print,
    Quote,
    RoutingTable,
    ShortSaleRestriction,
    TraderDefault,
    VenueSetup,
)
from ladderlab.engine.model.prices import MAX_SHARES
from ladderlab.engine.model.terms import Attribution
from ladderlab.engine.model.venues import LIT_VENUES, TRADE_REPORTS, VENUES
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES
from ladderlab.engine.rulebooks.settings import SETTINGS
from ladderlab.engine.script.actions import Feed, Format, Market, Say, Seed, Steer, UseRulebook
from ladderlab.engine.script.limits import FORMAT, MAX_LINE
from ladderlab.engine.script.orders import Options, read_options, read_symbol
from ladderlab.engine.script.quoting import quote
from ladderlab.engine.script.words import Words

MAX_SEED = 2**64 - 1


def read_format(words: Words) -> Format:
    version = words.integer("a format version", 1, 10**9)
    if version > FORMAT:
        raise InputError(f"this is format {version}, and this release reads up to {FORMAT}: update ladderlab")
    return Format(version)


def read_rulebook(words: Words) -> UseRulebook:
    return UseRulebook(words.choice(RULEBOOKS, "a rulebook"))


def read_seed(words: Words) -> Seed:
    return Seed(words.integer("a seed", -MAX_SEED, MAX_SEED))


def read_say(words: Words) -> Say:
    text = words.rest()
    if len(f"say {quote(text)}") > MAX_LINE:
        raise InputError(f"the text would not fit a saved line of {MAX_LINE:,} characters")
    return Say(text)


def read_declare(words: Words) -> Declare:
    symbol = read_symbol(words)
    facts: Options = {
        "close": Words.price,
        "tier": lambda words: int(words.choice(("1", "2"), "a tier")),
        "listing": lambda words: words.choice(LIT_VENUES, "a listing venue"),
        "pilot": lambda words: words.choice(get_args(PilotGroup), "a Tick Size Pilot group"),
        "lot": lambda words: words.integer("the shares in a round lot", 1, MAX_SHARES),
    }
    return Declare(symbol, **read_options(words, facts))


def read_quote(words: Words) -> Quote:
    venue = _venue(words)
    bid_size, bid = (0, None) if words.has("-") else words.lot(1)
    ask_size, ask = (0, None) if words.has("-") else words.lot(-1)
    return Quote(venue, bid, bid_size, ask, ask_size, words.place())


def read_midpoint(words: Words) -> Midpoint:
    return Midpoint(
        _venue(words), words.count("the shares to buy"), words.count("the shares to sell"), words.place()
    )


def read_print(words: Words) -> Print:
    qty, price = words.lot()
    return Print(qty, price, words.accept((*VENUES, TRADE_REPORTS)), words.place())


def read_bands(words: Words) -> Bands:
    if mode := words.accept(("auto", "off")):
        return Bands(auto=mode == "auto", symbol=words.place())
    return Bands(words.price("the lower band"), words.price("the upper band"), symbol=words.place())


def read_ssr(words: Words) -> ShortSaleRestriction:
    return ShortSaleRestriction(words.choice(("on", "off"), "on or off") == "on", words.place())


def read_venue(words: Words) -> VenueSetup:
    return VenueSetup(_venue(words), **read_options(words, {"delay": Words.duration, "fee": Words.amount}))


def read_set(words: Words) -> Configure:
    name = words.choice(SETTINGS, "a setting")
    return Configure(name, words.duration() if SETTINGS[name].unit == "duration" else words.amount("a value"))


def read_table(words: Words) -> RoutingTable:
    strategy = words.choice(STRATEGY_NAMES, "a routing strategy")
    return RoutingTable(strategy, () if words.has("-") else words.choices(VENUES, "a venue"))


def read_trader_default(words: Words) -> TraderDefault:
    trader = words.name("trader")
    words.choice(("default",), "the word 'default'")
    return TraderDefault(trader, words.member(Attribution, "a mark"))


def read_market(words: Words) -> Market:
    from ladderlab.engine.feeds.simulated.presets import PRESETS  # most scripts need no simulated market

    if words.has("off"):
        return Market(None, words.place())
    preset = words.choice(PRESETS, "a simulated market")
    found = read_options(words, {"price": _fair_price, "in": read_symbol})
    return Market(preset, found.pop("in", words.symbol), **found)


def read_steer(words: Words) -> Steer:
    controls: Options = {
        "price": _fair_price,
        "trend": lambda words: words.integer("a trend", -5, 5),
        "volatility": lambda words: words.integer("a volatility", 0, 10),
        "activity": lambda words: words.integer("an activity", 0, 10),
        "in": read_symbol,
    }
    found = read_options(words, controls)
    symbol = found.pop("in", words.symbol)
    if not found:
        raise words.unexpected("something to steer")
    return Steer(symbol, **found)


def read_feed(words: Words) -> Feed:
    options: Options = {
        "from": Words.time,
        "symbols": lambda words: _listed(words, "a list of symbols, such as AAPL,MSFT,"),
        "fingerprints": lambda words: _listed(words, "a list of fingerprints"),
        **{name: partial(_hint, name) for name in HINTS},
    }
    paths = [words.path()]
    while words.more() and not _at_option(words, options):
        paths.append(words.path())
    found = read_options(words, options)
    symbols = tuple(symbol.upper() for symbol in found.get("symbols", ()))
    hints = Hints(**{name: found.get(name) for name in HINTS})
    return Feed(tuple(paths), found.get("from"), symbols, found.get("fingerprints", ()), hints)


def _at_option(words: Words, options: Options) -> bool:
    """A file may be named as a hint is. It is then followed by no value."""
    word, place = words.peek().lower(), words.index
    if word not in HINTS:
        return word in options
    words.move_to(place + len(word))
    valued = words.more() and words.peek().lower() not in options
    words.move_to(place)
    return valued


def _hint(name: str, words: Words) -> object:
    return HINTS[name].read(words.string(f"a value for '{name}', {HINTS[name].help},"))


def _venue(words: Words) -> str:
    return words.choice(VENUES, "a venue")


def _fair_price(words: Words) -> int:
    amount = words.price()
    if amount == 0:
        raise InputError("a simulated market needs a price above zero")
    return amount


def _listed(words: Words, what: str) -> tuple[str, ...]:
    text = words.string(what)
    while text.endswith(",") or words.peek() == ",":
        text += words.string(what)
    return tuple(item for item in re.split(r"\s*,\s*", text) if item)
