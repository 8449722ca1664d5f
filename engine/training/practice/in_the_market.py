"""Drill situations about other venues, the market's states and the other rulebooks."""

from ladderlab.engine.training.practice.asks import Ask, Fate, Turns
from ladderlab.engine.training.practice.stage import Stage
from ladderlab.engine.training.practice.topic import Topic

_iso = Topic(
    "ISO",
    "Passing other venues' quotes.",
    "iso",
    "Its sender vouches for the away quotes, so it neither routes to them nor stops at them.",
    [],
)
_routing = Topic(
    "Routing",
    "When an order leaves the book, and what comes back.",
    "routing",
    "Our book goes first at an equal price. Then see whether the order may leave, and may rest after.",
    [],
)
_stops = Topic(
    "Stops",
    "What sets one off, and what it does then.",
    "stops",
    "A sale at the stop price or beyond sets it off, and then it is an ordinary new order.",
    [],
)
_stp = Topic(
    "Self-trade prevention",
    "The five ways not to trade with yourself.",
    "",
    "The incoming order's modifier decides: newest, oldest, decrement, both or smallest.",
    [],
)
_bands = Topic(
    "Price bands",
    "Orders that reach through a Limit Up-Limit Down band.",
    "bands",
    "Nothing is shown or traded beyond a band, so an order stops at the band itself.",
    [],
)
_shorts = Topic(
    "Short sales",
    "The Permitted Price under Rule 201.",
    "short-sales",
    "Under the restriction, a short sale that is not exempt must be priced above the best bid.",
    [],
)
_opening = Topic(
    "Halts and re-opening",
    "What waits through a halt, and where it trades after.",
    "opening",
    "Only an order that can wait is queued, and the match is at one price, taken from the NBBO.",
    [],
)
_older = Topic(
    "Older rulebooks",
    "Hide Not Slide, and hidden orders in 2013 and 2015.",
    "hide-not-slide",
    "Check the year: up to 2015 an order could rank at the midpoint, with discretion beyond it.",
    [],
)
_delay = Topic(
    "The LP2 delay",
    "Four milliseconds for a maker to get away.",
    "delay",
    "Set the maker's wait against the four milliseconds for which a taker is held.",
    [],
)

TOPICS = (_iso, _routing, _stops, _stp, _bands, _shorts, _opening, _older, _delay)


@_iso.on("iso")
def _past_a_better_quote(s: Stage) -> Ask:
    qty = s.lots(1, 4)
    s.quote(0, 2, size=500)
    s.sell("X", qty, 3)
    s.now()
    how = s.instruction("A", "iso", "iso, ioc", "book-only, ioc", unasked=["", "book-only"])
    s.buy("A", qty + s.lots(0, 1), s.limit("A", 2, 3), how)
    return Fate("A")


@_iso.on("iso-day")
def _unlocked_by_a_day_iso(s: Stage) -> Ask:
    s.quote(0, 2)
    s.buy("A", s.lots(1, 5), s.pick(2, 3), "book-only", s.instruction("A", "slide", "adjust"))
    s.now()
    s.buy("B", s.lots(1, 5), 2, s.instruction("B", "iso", "iso, ioc", unasked=["book-only"]))
    return Fate("A")


@_routing.on("routing")
def _out_and_back(s: Stage) -> Ask:
    away, here = s.lots(1, 3), s.lots(1, 3)
    s.quote(0, 2, size=away)
    price = s.limit("X", 2, 3)
    s.sell("X", here, price)
    s.now()
    s.buy("A", away + here, 3, s.instruction("A", "", "ioc", "book-only", unasked=["iso"]))
    return Fate("A")


@_routing.on("route-remainder")
def _the_remainder(s: Stage) -> Ask:
    away = s.lots(1, 3)
    s.quote(0, 2, size=away)
    s.quote(0, 4, "ARCA")
    s.now()
    s.buy(
        "A", away + s.lots(1, 3), s.limit("A", 2, 3, 4), s.instruction("A", "", "ioc", unasked=["book-only"])
    )
    return Fate("A")


@_routing.on("aggressive")
def _locked_while_resting(s: Stage) -> Ask:
    s.quote(0, 4)
    s.buy("A", s.lots(1, 5), 2, s.instruction("A", "", "aggressive", "super-aggressive"))
    s.now()
    s.quote(0, s.vary({2: "if NYSE only locks A", 1: "if NYSE crosses A"}))
    return Fate("A")


@_stops.on("stop")
def _set_off(s: Stage) -> Ask:
    s.quote(0, 3)
    limit = s.vary({None: "if A is a plain stop", 2: f"if A's limit is {s.at(2)}"})
    s.buy("A", s.lots(1, 5), limit, f"stop {s.at(2)}")
    s.now()
    sale = s.at(s.vary({ticks: f"after a sale at {s.at(ticks)}" for ticks in (1, 2, 3)}))
    s.do(f"print 100@{sale}", f"100 shares trade elsewhere at {sale}")
    return Fate("A")


@_stp.on("stp")
def _meeting_itself(s: Stage) -> Ask:
    s.quote(0, 4)
    s.sell("X", 300, 2, "stp cn")
    s.do("", "X and A belong to one trader")
    s.now()
    modes = (f"stp {mode}" for mode in ("cn", "co", "dc", "cb", "cs"))
    qty = s.vary({500: "if A is the larger", 200: "if A is the smaller"})
    s.buy("A", qty, 2, s.instruction("A", *modes, unasked=[""]))
    return Fate(s.pick("A", "X"))


@_bands.on("band-reprice")
def _through_the_band(s: Stage) -> Ask:
    s.quote(0, 5)
    s.bands(s.vary({2: f"with the band at {s.at(2)}"}, {40: "with the band far away"}))
    s.now()
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 3, 5), s.instruction("A", "", "book-only", "ioc", "hidden"))
    return Fate("A")


@_bands.on("band-follow")
def _the_band_moves(s: Stage) -> Ask:
    s.quote(0, 5)
    s.bands(2)
    s.buy("A", s.lots(1, 5), 4, s.instruction("A", "", "book-only", "book-only, adjust-multiple"))
    s.now()
    s.bands(s.vary({ticks: f"if the band moves to {s.at(ticks)}" for ticks in (1, 3)}))
    return Fate("A")


def _restricted(s: Stage) -> None:
    s.sign = 1  # a short sale has no mirror image
    s.quote(0, 3)
    if s.vary({True: ""}, {False: "with no restriction"}):
        s.do("ssr on", "the short-sale restriction is on")


@_shorts.on("short-reprice")
def _at_the_bid(s: Stage) -> Ask:
    _restricted(s)
    s.now()
    side = s.vary({"short": "if A is not exempt", "short-exempt": "if A is short exempt"})
    s.order(side, "A", s.lots(1, 5), s.limit("A", -1, 0, 2), s.instruction("A", "", "ioc", "hidden"))
    return Fate("A")


@_shorts.on("short-reprice")
def _the_bid_moves(s: Stage) -> Ask:
    _restricted(s)
    how = s.instruction("A", "slide", "slide-multiple", "hidden")
    s.order("short", "A", s.lots(1, 5), -2, "book-only", how)
    s.now()
    s.quote(
        s.vary({-1: "if the bid falls one tick", -2: "if the bid falls two ticks", 1: "if the bid rises"}), 3
    )
    return Fate("A")


@_opening.on("halt")
def _sent_in_a_halt(s: Stage) -> Ask:
    s.quote(0, 4)
    if s.vary({True: ""}, {False: "with no halt"}):
        s.do("halt", "trading is halted")
    s.now()
    s.buy("A", s.lots(1, 5), s.limit("A", 2, 4), s.instruction("A", "", "ioc", "post-only", "rho"))
    return Fate("A")


@_opening.on("reopening")
def _re_opened(s: Stage) -> Ask:
    s.do("halt", "trading is halted")
    qty = s.lots(1, 5)
    s.buy("A", qty, s.limit("A", 1, 3))
    s.sell("X", qty, s.limit("X", 0, 1, 3))
    s.now()
    s.do("resume", "the halt ends")
    s.quote(-1, s.pick(4, 5))
    s.do(f"print 100@{s.at(1)} NYSE", f"NYSE trades at {s.at(1)}")
    return Fate("A")


@_older.on("hide-not-slide")
def _default_repricing(s: Stage) -> Ask:
    s.under("edgx-2015", "edgx-2013", unasked=["edgx-2018"])
    s.quote(0, s.pick(2, 3))
    s.now()
    s.buy(
        "A",
        s.lots(1, 5),
        s.pick(3, 4),
        "book-only",
        s.instruction("A", "hide-not-slide", "adjust", "slide", ""),
    )
    return Fate("A")


@_older.on("hidden-midpoint")
def _hidden_inside_the_midpoint(s: Stage) -> Ask:
    s.under("edgx-2015", "edgx-2013", unasked=["edgx-2018"])
    s.quote(0, 4)
    s.now()
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 3, 4), "hidden", "book-only")
    return Fate("A")


@_older.on("unlock-priority")
def _when_the_lock_clears(s: Stage) -> Ask:
    s.under("edgx-2015")
    s.quote(0, 2)
    s.buy("A", s.lots(1, 5), 2, "book-only", s.instruction("A", "adjust", "hide-not-slide"))
    s.buy("B", s.lots(1, 5), 2, "book-only", s.instruction("B", "adjust", "hide-not-slide"))
    s.now()
    s.quote(0, 3)
    s.buy("C", s.lots(1, 5), 2)
    return Turns(s.sign)


@_delay.on("delay")
def _a_race(s: Stage) -> Ask:
    s.under("edga-lp2", unasked=["edga-2019"])
    s.quote(0, 4)
    qty = s.lots(1, 5)
    s.sell("X", qty, 2)
    s.now()
    s.buy("A", qty, 2, s.instruction("A", "", "ioc"))
    later = s.vary({each: f"if X waits {each} ms" for each in (1, 3, 5)})
    s.do(f"wait {later}ms", "")
    if s.pick(True, False):
        s.do("cancel X", f"{later} ms later X is cancelled")
    else:
        s.do(f"replace X price {s.at(3)}", f"{later} ms later X is moved to {s.at(3)}")
    s.do("wait 10ms", "")
    return Fate("A")
