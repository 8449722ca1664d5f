"""The ticket's fields, in the order shown. An option's value is the script language's word for it."""

from ladderlab.engine.model.terms import Side, Stp, Unfilled
from ladderlab.engine.model.venues import LIT_VENUES, SPARE_VENUES, VENUES
from ladderlab.engine.script.instructions import BROKER_INSTRUCTIONS, INSTRUCTIONS
from ladderlab.engine.script.statements import STATEMENTS
from ladderlab.tui.fields import OFFSET, PRICE, SHARES, TIME, Field, Option, named

_NAMED = [venue for venue in VENUES if venue not in SPARE_VENUES]
_LABELS = {
    "ioc": "IOC",
    "fok": "FOK",
    "iso": "Yes",
    "nds": "Yes",
    "trade-locked": "Trade",
    "cancel-if-crossed": "Cancel",
    "slide": "Display-Price Sliding",
    "slide-multiple": "Sliding, multiple",
    "slide-lock-only": "Sliding, lock only",
    "adjust": "Price Adjust",
    "adjust-multiple": "Adjust, multiple",
    "peg mid": "Midpoint",
    "peg mid-alt": "Midpoint, or tick in",
    "peg mdo": "MDO",
    "rti": "Route to Improve",
    "rtf": "Route to Fill",
    "super-aggressive-odd-lot": "Super Aggr., odd lot",
    "non-attributable": "Non-Attributable",
    "min-each": "Each order",
}


def _option(word: str) -> Option:
    spelled = word.removeprefix("peg ").replace("-", " ")
    label = _LABELS.get(word) or (spelled.upper() if len(word) == 3 and word != "day" else spelled.title())
    return Option(word, label, INSTRUCTIONS[word].help)


def _choice(key: str, label: str, help: str, default: str, *words: str) -> Field:
    """A field of instructions: the given ones, or all that set the field of `Terms` named ``key``."""
    words = words or tuple(word for word, instruction in INSTRUCTIONS.items() if key in instruction.sets)
    help = help or INSTRUCTIONS[words[0]].help
    return Field(
        key, label, help, "", (Option("", default), *(_option(word) for word in words if word != "day"))
    )


def _help(word: str) -> str:
    return INSTRUCTIONS[word].help


SIDES = tuple(Option(side.value, side.replace("-", " ").capitalize(), STATEMENTS[side].help) for side in Side)
TYPES = (
    Option("limit", "Limit", "Trade at the price below, or better."),
    Option("bid", "Limit at the bid", "The price follows the best bid until you send."),
    Option("ask", "Limit at the offer", "The price follows the best offer until you send."),
    Option("market", "Market", "Trade now at the best prices there are, within a collar."),
)
_DISPLAY = (Option("", "Displayed"), Option("floor", "Reserve", _help("floor")), _option("hidden"))
_UNFILLED = {
    Unfilled.BOOK: "Rest what is left over on this book.",
    Unfilled.CANCEL: "Cancel what is left over.",
    Unfilled.REPEAT: "Go round again while there is something to trade with.",
}
_STP = {
    Stp.CANCEL_NEWEST: "the incoming order is cancelled",
    Stp.CANCEL_OLDEST: "the resting order is cancelled",
    Stp.DECREMENT: "the smaller is cancelled, and the larger loses that many shares",
    Stp.CANCEL_BOTH: "both are cancelled",
    Stp.CANCEL_SMALLEST: "the smaller is cancelled",
}
_EXIT = "A distance, such as 0.10, stays for the next order; a price does not."
EXITS = {"target": 1, "stop_loss": -1}
"""A bracket's fields, each with the way that it lies from a buy."""

MAIN = (
    Field("side", "Side", "Buy, sell or sell short.", "buy", SIDES),
    Field("qty", "Shares", "How many. The arrows step by a round lot of 100.", "100", entry=SHARES),
    Field("type", "Type", "A limit order names its worst price; a market order does not.", "bid", TYPES),
    Field("price", "Price", "The limit: the worst price you will take.", entry=PRICE),
    _choice(
        "routing",
        "Routing",
        "It may go to a venue with a better price. Book Only and Post Only stay here.",
        "Routable",
        "post-only",
        "book-only",
    ),
    _choice(
        "reprice", "Re-price", "What happens if showing it would lock or cross another venue.", "Default"
    ),
    Field("display", "Display", "Show it all, show a part (Reserve), or hide it.", "", _DISPLAY),
    Field("floor", "Max Floor", _help("floor"), "100", entry=SHARES),
    Field("range", "Range", _help("range"), entry=SHARES, blank="fixed refill"),
    _choice("tif", "In force", "How long it lives. A Day order ends at 16:00.", "Day"),
    Field("expires", "Until", "The time of day at which it expires.", "16:00:00", entry=TIME),
    _choice("peg", "Peg", "A pegged order follows the quote, as far as its limit.", "None"),
    Field("offset", "Offset", _help("offset"), entry=OFFSET, blank="none"),
    _choice("trade_locked", "If locked", "", "Wait"),
)
MORE = Field(
    "more",
    "More",
    "Strategies, ISO, discretion, minimums, stops, brackets, self-trade, marks, trader and symbol.",
    "",
    (Option("", "Show the rest"), Option("yes", "Hide the rest")),
)
REST = (
    Field("route", "Strategy", _help("route")),
    Field("destinations", "Venues", _help("to"), "NYSE", named(_NAMED), several=True),
    _choice("route_style", "Style", "Whether to route to one price at a time, or to several.", "Default"),
    Field(
        "unfilled",
        "Unfilled",
        _help("unfilled"),
        options=(
            Option("", "Default"),
            *(Option(u.value, u.capitalize(), help) for u, help in _UNFILLED.items()),
        ),
    ),
    Field(
        "post_away",
        "Post away",
        _help("post-away"),
        options=(Option("", "No"), *named(venue for venue in _NAMED if venue in LIT_VENUES)),
    ),
    _choice("reroute", "Re-route", "Whether a resting order leaves for a quote that reaches it.", "Never"),
    _choice("iso", "ISO", "", "No"),
    _choice("nds", "NDS swap", "", "No"),
    Field("discretion", "Discretion", _help("discretion"), entry=PRICE, blank="none"),
    Field("minimum", "Minimum", _help("min"), entry=SHARES, blank="none"),
    _choice(
        "minimum_each", "Counted", "The minimum may be met by several orders together.", "Summed", "min-each"
    ),
    Field("stop", "Stop", _help("stop"), entry=PRICE, blank="none"),
    Field("trail", "Trail", BROKER_INSTRUCTIONS["trail"].help, entry=PRICE, blank="none"),
    Field("target", "Target", f"Takes the profit. {_EXIT}", entry=PRICE, blank="none"),
    Field("stop_loss", "Stop-loss", f"Cuts the loss. {_EXIT}", entry=PRICE, blank="none"),
    Field(
        "stp",
        "Self-trade",
        "Keeps it from trading with its own trader's orders that carry a modifier too.",
        options=(
            Option("", "Allowed"),
            *(
                Option(s.value, s.name.replace("_", " ").title(), f"On meeting its own trader, {effect}.")
                for s, effect in _STP.items()
            ),
        ),
    ),
    _choice("cancel_if_crossed", "If crossed", "", "Carry on"),
    _choice("attribution", "Mark", "What the book feed shows beside a displayed order.", "Trader's default"),
    Field("trader", "Trader", "Who sends it. Any other name plays the other side.", blank="you"),
    Field("symbol", "Symbol", "The stock. A new name starts a new book.", blank="as shown"),
    Field("id", "Name", "The order's id in the log and on the ladder.", blank="automatic"),
)
FIELDS = (*MAIN, MORE, *REST)

WORDS = {
    "floor": "floor",
    "range": "range",
    "offset": "offset",
    "destinations": "to",
    "unfilled": "unfilled",
    "post_away": "post-away",
    "discretion": "discretion",
    "minimum": "min",
    "stop": "stop",
    "stp": "stp",
}
"""For each field that gives an instruction its argument, the instruction's word."""

SHORTCUTS = {
    "ticket_post_only": ("routing", "post-only"),
    "ticket_adjust": ("reprice", "adjust"),
    "ticket_slide": ("reprice", "slide"),
    "ticket_reserve": ("display", "floor"),
    "ticket_hidden": ("display", "hidden"),
    "ticket_ioc": ("tif", "ioc"),
}
"""The keys that put an option on or take it off, by id, each with its field and value."""
