"""Writes commands and other actions as script lines that read back the same."""

from collections.abc import Callable
from typing import Any

from ladderlab.engine.feeds.hints import HINTS
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.model import commands
from ladderlab.engine.model.clock import format_duration
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, ME, Command
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.rulebooks.settings import SETTINGS
from ladderlab.engine.script import actions, broker
from ladderlab.engine.script.expectations import Expectation
from ladderlab.engine.script.instructions import terms_text, time_text
from ladderlab.engine.script.orders import SALE_MARKS
from ladderlab.engine.script.quoting import name_text, quote
from ladderlab.engine.script.statements import Action
from ladderlab.engine.script.words import Words

_FEED_WORDS = ("from", "symbols", "fingerprints", *HINTS)


def command_text(command: Command, symbol: str = DEFAULT_SYMBOL) -> str:
    """The line for a command, in a script whose current symbol is ``symbol``.

    Raises InputError for the commands that only a recording sends.
    """
    return action_text(command, symbol)


def action_text(action: Action, symbol: str = DEFAULT_SYMBOL) -> str:
    """As `command_text`, for any statement of the language."""
    text = f"expect {action}" if isinstance(action, Expectation) else _statement_text(action)
    own = getattr(action, "symbol", None)
    implied = isinstance(action, commands.Declare) or (
        own == symbol and type(action) is not commands.CancelAll
    )
    text = text if own is None or implied else f"{text} in {_symbol_text(own)}"
    return (
        f"{text} for {_free_text(action.note)}" if isinstance(action, actions.Deal) and action.note else text
    )


def is_writable(action: Action) -> bool:
    """Whether the language itself has a statement for it, as opposed to a layer above."""
    return type(action) in _WRITERS or isinstance(action, Expectation)


def _statement_text(action: Action) -> str:
    write = _WRITERS.get(type(action))
    if write is None:
        raise InputError(f"a script has no statement for {type(action).__name__}")
    return " ".join(part for part in write(action) if part)


def _symbol_text(symbol: str) -> str:
    return name_text(symbol) if symbol == symbol.upper() else quote(symbol)


def _option(keyword: str, value: Any, write: Callable[[Any], str] = str) -> str:
    return "" if value is None else f"{keyword} {write(value)}"


def _lot(qty: int, price: int | None) -> str:
    return "-" if price is None else f"{qty}@{format_price(price)}"


def _by(trader: str) -> str:
    return "" if trader == ME else f"by {name_text(trader)}"


def _label(id: str) -> str:
    return id and f"{name_text(id)}:"


def _order(order: commands.NewOrder) -> list[str]:
    return [
        _label(order.id),
        f"{order.side} {order.qty}",
        "market" if order.price is None else f"@{format_price(order.price)}",
        terms_text(order.terms),
        _by(order.trader),
    ]


def _cancel_all(cancel: commands.CancelAll) -> list[str]:
    side = "" if cancel.side is None else "buys" if cancel.side.sign > 0 else "sells"
    return ["cancel all", side, _option("by", cancel.trader, name_text)]


def _replace(replace: commands.Replace) -> list[str]:
    return [
        f"replace {name_text(replace.id)}",
        _option("qty", replace.qty),
        _option("price", replace.price, format_price),
        _option("floor", replace.floor),
        _option("stop", replace.stop, format_price),
        "market" if replace.market else "",
        *(word for word, side in SALE_MARKS.items() if side is replace.side),
    ]


def _declare(declare: commands.Declare) -> list[str]:
    return [
        f"symbol {_symbol_text(declare.symbol)}",
        _option("close", declare.close, format_price),
        _option("tier", declare.tier),
        _option("listing", declare.listing),
        _option("pilot", declare.pilot),
        _option("lot", declare.lot),
    ]


def _bands(bands: commands.Bands) -> list[str]:
    prices = [format_price(band) for band in (bands.lower, bands.upper) if band is not None]
    return ["bands", *(["auto"] if bands.auto else prices or ["off"])]


def _configure(setting: commands.Configure) -> list[str]:
    timed = setting.name in SETTINGS and SETTINGS[setting.name].unit == "duration"
    return ["set", setting.name, (format_duration if timed else format_price)(setting.value)]


def _venue(setup: commands.VenueSetup) -> list[str]:
    delay, fee = _option("delay", setup.delay, format_duration), _option("fee", setup.fee, format_price)
    return ["venue", setup.venue, delay, fee]


def _free_text(text: str) -> str:
    return text if printable(text) == text and Words(text).rest() == text else quote(text)


def _news(news: actions.News) -> list[str]:
    text = quote(news.text) if Words(news.text).has("to") else _free_text(news.text)
    return ["news", _option("to", news.trader or None, name_text), text]


def _steer(steer: actions.Steer) -> list[str]:
    levels = (_option(name, getattr(steer, name)) for name in ("trend", "volatility", "activity"))
    return ["steer", _option("price", steer.price, format_price), *levels]


def _feed(feed: actions.Feed) -> list[str]:
    return [
        "feed",
        *(name_text(path.as_posix(), _FEED_WORDS) for path in feed.paths),
        _option("from", feed.start, time_text),
        _option("symbols", feed.symbols or None, _list_text),
        *feed.hints.words(),
        _option("fingerprints", feed.fingerprints or None, _list_text),
    ]


def _protect(protect: broker.Protect) -> list[str]:
    target, stop = (
        _option("target", protect.target, format_price),
        _option("stop-loss", protect.stop_loss, format_price),
    )
    return [_label(protect.id), "protect", target, stop, _by(protect.trader)]


def _limits(limits: broker.Limits) -> list[str]:
    loss = _option("loss", limits.loss, format_price) + " from-now" * limits.from_now
    named = [_option("size", limits.size), _option("position", limits.position), loss]
    return ["limits", *(named if any(named) else ["off"]), _by(limits.trader)]


def _list_text(items: tuple[str, ...]) -> str:
    text = ",".join(items)
    return text if all(name_text(item) == item for item in items) else quote(text)


_WRITERS: dict[type, Callable[[Any], list[str]]] = {
    commands.NewOrder: _order,
    commands.Cancel: lambda it: ["cancel", name_text(it.id, ("all",))],
    commands.CancelAll: _cancel_all,
    commands.Replace: _replace,
    commands.Quote: lambda it: ["quote", it.venue, _lot(it.bid_size, it.bid), _lot(it.ask_size, it.ask)],
    commands.Midpoint: lambda it: [f"midpoint {it.venue} {it.buy_size} {it.sell_size}"],
    commands.Print: lambda it: ["print", _lot(it.qty, it.price), it.venue],
    commands.Declare: _declare,
    commands.Bands: _bands,
    commands.ShortSaleRestriction: lambda it: ["ssr on" if it.on else "ssr off"],
    commands.Halt: lambda _: ["halt"],
    commands.Resume: lambda _: ["resume"],
    commands.OpenNow: lambda _: ["open"],
    commands.Advance: lambda it: ["at", time_text(it.time)],
    commands.Configure: _configure,
    commands.VenueSetup: _venue,
    commands.RoutingTable: lambda it: ["table", it.strategy, ",".join(it.venues) or "-"],
    commands.TraderDefault: lambda it: ["trader", name_text(it.trader), "default", it.attribution],
    actions.Format: lambda it: [f"format {it.version}"],
    actions.UseRulebook: lambda it: ["rulebook", it.name],
    actions.Seed: lambda it: [f"seed {it.value}"],
    actions.Say: lambda it: ["say", _free_text(it.text)],
    actions.News: _news,
    actions.Deal: lambda it: [f"deal {it.side} {it.qty} @{format_price(it.price)}", _by(it.trader)],
    actions.At: lambda it: ["at", time_text(it.time)],
    actions.Wait: lambda it: ["wait", format_duration(it.length)],
    actions.Market: lambda it: ["market", it.preset or "off", _option("price", it.price, format_price)],
    actions.Steer: _steer,
    actions.Feed: _feed,
    broker.Flatten: lambda it: [_label(it.id), "reverse" if it.reverse else "flatten", _by(it.trader)],
    broker.Protect: _protect,
    broker.Oco: lambda it: ["oco", name_text(it.first), name_text(it.second)],
    broker.Limits: _limits,
    broker.Latency: lambda it: ["set latency", format_duration(it.length)],
}
