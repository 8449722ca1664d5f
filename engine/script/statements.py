"""The table of statements, and the reading of one line.

To add statements, pass a wider table: ``{**STATEMENTS, "ask": Form(...)}``.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Command, Declare, Halt, NewOrder, OpenNow, Resume
from ladderlab.engine.model.terms import Side
from ladderlab.engine.script import market, requests
from ladderlab.engine.script.actions import At, Directive, End, Include, Remark, Repeat, Wait
from ladderlab.engine.script.broker import Flatten, Protect
from ladderlab.engine.script.expectations import read_expectation
from ladderlab.engine.script.limits import MAX_LINE, MAX_REPEAT
from ladderlab.engine.script.orders import read_cancel, read_order, read_replace
from ladderlab.engine.script.quoting import QUOTED, SPACE, unquote
from ladderlab.engine.script.record import read_recorded
from ladderlab.engine.script.scene import read_deal, read_news
from ladderlab.engine.script.words import Anchors, Words, checked_name

Action = Command | Directive


class Form(NamedTuple):
    """One kind of statement."""

    group: str
    usage: str
    help: str
    read: Callable[[Words], Action]
    """Reads what follows the keyword."""


Forms = Mapping[str, Form]


def _order(side: Side, help: str) -> Form:
    usage = f"[ID:] {side} QTY @PRICE|market [instructions] [by TRADER]"
    return Form("Orders", usage, help, partial(read_order, side))


_orders, _broker, _scene, _venues, _play, _script = (
    partial(Form, group)
    for group in ("Orders", "The broker", "Market", "Venues and settings", "Playing", "Scripts")
)

STATEMENTS: Forms = {
    "buy": _order(Side.BUY, "Send a buy order."),
    "sell": _order(Side.SELL, "Send an order to sell shares that are owned."),
    "short": _order(Side.SHORT, "Send a short sale."),
    "short-exempt": _order(Side.SHORT_EXEMPT, "Send a short sale that the restriction does not bind."),
    "cancel": _orders(
        "cancel ID | cancel all [buys|sells] [by TRADER] [in SYMBOL]", "Cancel open orders.", read_cancel
    ),
    "replace": _orders(
        "replace ID [qty N] [price P] [floor N] [stop P] [market] [long|short|short-exempt]",
        "Change an open order. The quantity is its new total.",
        read_replace,
    ),
    "flatten": _broker(
        "[ID:] flatten [by TRADER] [in SYMBOL]",
        "Close the position, and cancel the orders that go with it.",
        requests.read_flatten,
    ),
    "reverse": _broker(
        "[ID:] reverse [by TRADER] [in SYMBOL]",
        "Turn the position round.",
        partial(requests.read_flatten, reverse=True),
    ),
    "protect": _broker(
        "[ID:] protect [target P] [stop-loss P] [by TRADER] [in SYMBOL]",
        "Give the position a target or a stop, or move them.",
        requests.read_protect,
    ),
    "oco": _broker("oco ID ID", "What one order trades is taken off the other.", requests.read_oco),
    "limits": _broker(
        "limits [size N] [position N] [loss D [from-now]] [by TRADER] | limits off",
        "Have orders beyond a limit rejected.",
        requests.read_limits,
    ),
    "rulebook": _scene("rulebook NAME", "Choose the rules, before any action.", market.read_rulebook),
    "symbol": _scene(
        "symbol XYZ [close P] [tier 1|2] [listing VENUE] [pilot control|1|2|3] [lot N]",
        "Describe a symbol, or switch to it.",
        market.read_declare,
    ),
    "quote": _scene(
        "quote VENUE QTY@BID|- QTY@ASK|-", "Set another venue's bid and offer.", market.read_quote
    ),
    "print": _scene("print QTY@PRICE [VENUE]", "Report a last sale made elsewhere.", market.read_print),
    "bands": _scene("bands LOWER UPPER|auto|off", "Set the Limit Up-Limit Down bands.", market.read_bands),
    "ssr": _scene("ssr on|off", "Turn the short-sale restriction on or off.", market.read_ssr),
    "halt": _scene("halt", "Halt trading.", lambda words: Halt(words.place())),
    "resume": _scene("resume", "End a halt; the Re-Opening follows.", lambda words: Resume(words.place())),
    "open": _scene(
        "open", "Open without waiting for the listing venue.", lambda words: OpenNow(words.place())
    ),
    "midpoint": _venues(
        "midpoint VENUE BUYSIZE SELLSIZE", "Give a venue unseen shares at the midpoint.", market.read_midpoint
    ),
    "venue": _venues(
        "venue VENUE [delay 2ms] [fee 0.0030]", "Set a venue's routing delay or fee.", market.read_venue
    ),
    "table": _venues(
        "table STRATEGY VENUE,VENUE", "Choose the venues that a strategy visits.", market.read_table
    ),
    "set": _venues(
        "set NAME VALUE", "Change a fee, a delay, the latency or an assumed figure.", requests.read_set
    ),
    "trader": _venues(
        "trader NAME default attributable|non-attributable|retail",
        "Set the mark that a trader's orders carry.",
        market.read_trader_default,
    ),
    "at": _play(
        "at HH:MM[:SS[.fff]]",
        "Move the clock to a time. Before any action, set the start.",
        lambda words: At(words.time()),
    ),
    "wait": _play("wait 4ms", "Let time pass, in us, ms, s or m.", lambda words: Wait(words.duration())),
    "seed": _play("seed N", "Fix everything random from here on.", market.read_seed),
    "market": _play(
        "market PRESET [price P] | market off", "Start or stop a simulated market.", market.read_market
    ),
    "steer": _play(
        "steer [price P] [trend -5..5] [volatility 0..10] [activity 0..10]",
        "Change how the simulated market moves.",
        market.read_steer,
    ),
    "feed": _play(
        "feed FILE... [from TIME] [symbols A,B] [sizes lots|shares] [zone ZONE] [date DATE] [lot N]",
        "Play a recorded market.",
        market.read_feed,
    ),
    "news": _play("news [to TRADER] TEXT", "Give everyone a headline, or one trader a word.", read_news),
    "deal": _play(
        "deal buy|sell QTY @PRICE [by TRADER] [in SYMBOL] [for TEXT]",
        "Book a trade made off the exchange, such as a starting position.",
        read_deal,
    ),
    "say": _script("say TEXT", "Put a note in the log.", market.read_say),
    "expect": _script(
        "expect ID ... | trade ... | no trade | queue ... | nbbo BID ASK | ...",
        "Check an order, a trade, a queue or the market.",
        read_expectation,
    ),
    "include": _script("include FILE", "Play another script here.", lambda words: Include(words.path())),
    "repeat": _script(
        "repeat N",
        "Play the lines down to 'end' N times.",
        lambda words: Repeat(words.integer("a number of repeats", 0, MAX_REPEAT)),
    ),
    "end": _script("end", "Close a 'repeat'.", lambda _: End()),
    "format": _script("format 2", "The language version that saved work is in.", market.read_format),
    "recorded": _script(
        "recorded release|fill|account ...", "What came of a script when it was saved.", read_recorded
    ),
}

_SIDES = tuple(side.value for side in Side)
_NAMED_REQUESTS = ("flatten", "reverse", "protect")
_LABEL = re.compile(f'({QUOTED}|[^{SPACE}:#"]+)(?::|[{SPACE}]+:(?=[{SPACE}]*(?i:buy|sell|short)\\b))')


class Statement(NamedTuple):
    action: Action
    """As it reads for the default symbol, with a stand-in for any price relative to the quote."""
    text: str
    file: str = ""
    line: int = 0
    relative: bool = False
    forms: Forms = STATEMENTS

    def bind(self, symbol: str, anchors: Anchors | None = None) -> Action:
        """The action when ``symbol`` is current and, if given, the quote is as ``anchors`` says."""
        if symbol == DEFAULT_SYMBOL and anchors is None:
            return self.action
        return read_action(Words(self.text, symbol, anchors, self.file), self.forms)

    def __repr__(self) -> str:
        return f"Statement({self.text!r}, {self.file!r}, {self.line})"


def is_action(action: object) -> bool:
    """Whether it begins the session, after which the rulebook and the start are fixed."""
    return not isinstance(action, Remark | Declare)


def read_action(words: Words, forms: Forms = STATEMENTS) -> Action:
    label = _LABEL.match(words.text, words.index)
    if label:
        id = checked_name(unquote(label[1]) if label[1].startswith('"') else label[1], "order")
        words.move_to(label.end())
        if keyword := words.accept(_NAMED_REQUESTS):
            request = STATEMENTS[keyword].read(words)
            assert isinstance(request, Flatten | Protect)
            return replace(request, id=id)
        order: NewOrder = read_order(Side(words.choice(_SIDES, "an order's side")), words)
        return order._replace(id=id)
    action = forms[words.choice(forms, "a statement")].read(words)
    words.end()
    return action


def parse_line(text: str, file: str = "", line: int = 0, forms: Forms = STATEMENTS) -> Statement | None:
    """The statement on a line, or None for a blank or a comment. Raises InputError."""
    try:
        if len(text) > MAX_LINE:
            raise InputError(f"the line has {len(text):,} characters; the limit is {MAX_LINE:,}")
        if "\n" in text.rstrip():
            raise InputError("there is room for one statement on one line here")
        words = Words(text, file=file)
        if not words.more():
            return None
        action = read_action(words, forms)
    except InputError as error:
        raise InputError(error.cause, file, line) from error
    return Statement(action, text.strip(), file, line, words.relative, forms)


def parse_command(text: str, symbol: str = DEFAULT_SYMBOL) -> Command:
    """The exchange command on a line whose prices are in dollars. Raises InputError."""
    statement = parse_line(text)
    action = statement and statement.bind(symbol)
    if statement is None or action is None or isinstance(action, Directive) or statement.relative:
        raise InputError(f"'{text}' is not a command that the exchange takes by itself")
    return action
