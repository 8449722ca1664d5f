"""The drills' topics. Each sets out a situation and names what to ask; none of them knows an answer."""

from collections.abc import Callable
from typing import NamedTuple

from ladderlab.engine.training.practice.asks import Ask, Fate, Partners, Turns
from ladderlab.engine.training.practice.stage import Stage

Script = Callable[[Stage], Ask]


class Situation(NamedTuple):
    script: Script
    rule: str
    """The catalogue's entry that it turns on; empty where that is whichever the outcome cites."""


class Topic(NamedTuple):
    name: str
    """What the learner's progress knows it by."""
    about: str
    situations: list[Situation]


TOPICS: dict[str, Topic] = {}


def _topic(name: str, about: str) -> Callable[[str], Callable[[Script], None]]:
    """Gives the decorator, taking a rule, for the topic's situations."""
    topic = TOPICS[name] = Topic(name, about, [])
    return lambda rule: lambda script: topic.situations.append(Situation(script, rule))


_basics = _topic("Limit and market orders", "What trades at once, and what becomes of the rest.")
_priority = _topic("Priority", "Price, then display, then time; and what a replace costs.")
_post_only = _topic("Post Only", "When it rests, when it is cancelled, and when it takes.")
_sliding = _topic("Display-Price Sliding", "Ranked at one price and shown at another.")
_adjust = _topic("Price Adjust", "Ranked and shown a tick away, once or many times.")
_reserve = _topic("Reserve", "The shown part, the reserve, and the cost of a refill.")
_hidden = _topic("Hidden orders", "Where an unseen order ranks, and whom it yields to.")
_pegs = _topic("Pegs", "Primary, Market and midpoint pegs, with offsets and limits.")
_mdo = _topic("MDO", "Pegged to its own side, with discretion to the midpoint.")
_discretion = _topic("Discretion", "An unseen range, and who goes first within it.")
_minimum = _topic("Minimum quantity", "Summed over orders, or from each one.")
_iso = _topic("ISO", "Passing other venues' quotes.")
_routing = _topic("Routing", "When an order leaves the book, and what comes back.")
_stops = _topic("Stops", "What sets one off, and what it does then.")
_stp = _topic("Self-trade prevention", "The five ways not to trade with yourself.")
_bands = _topic("Price bands", "Orders that reach through a Limit Up-Limit Down band.")
_shorts = _topic("Short sales", "The Permitted Price under Rule 201.")
_opening = _topic("Halts and re-opening", "What waits through a halt, and where it trades after.")
_older = _topic("Older rulebooks", "Hide Not Slide, and hidden orders in 2013 and 2015.")
_delay = _topic("The LP2 delay", "Four milliseconds for a maker to get away.")


@_basics("limit")
def _walking_the_book(s: Stage) -> Ask:
    s.quote(0, 5)
    first, second = s.lots(1, 3), s.lots(1, 3)
    s.sell("X", first, 2)
    s.sell("Y", second, 3)
    s.now()
    qty = first + second + s.vary({100: "if A is larger", 0: "if A is smaller"})
    s.buy("A", qty, s.limit("A", 1, 2, 3, 4), s.instruction("A", "", "ioc", "fok"))
    return Fate("A")


@_basics("market")
def _at_market(s: Stage) -> Ask:
    s.quote(0, 5)
    first = s.lots(1, 3)
    s.sell("X", first, 2)
    s.sell("Y", s.lots(3, 5), s.limit("Y", 2, 3, 4))
    s.now()
    at_market = s.vary({True: "at market"}, {False: f"with a limit of {s.at(2)}"})
    s.buy("A", first + s.lots(1, 2), None if at_market else 2)
    return Fate("A")


@_priority("priority")
def _three_in_line(s: Stage) -> Ask:
    s.quote(0, 4)
    s.buy("A", s.lots(3, 5), 1, s.instruction("A", "hidden", "", "floor 100"))
    s.now()
    s.buy("B", s.lots(1, 5), 1, s.instruction("B", "hidden", ""))
    s.buy("C", s.lots(1, 5), s.limit("C", 1, 2), s.instruction("C", "hidden", ""))
    return Turns(s.sign)


@_priority("replace-priority")
def _after_a_replace(s: Stage) -> Ask:
    s.quote(0, 4)
    qty = s.lots(3, 5)
    s.buy("A", qty, 1)
    s.buy("B", s.lots(1, 5), 1)
    s.buy("C", s.lots(1, 5), 2, "hidden")
    s.now()
    change = s.vary({100: "if A grows", -100: "if A shrinks"})
    s.do(f"replace A qty {qty + change}", f"A is changed to {qty + change} shares")
    if s.vary({True: "if C moves", False: "if C stays where it is"}):
        s.do(f"replace C price {s.at(1)}", f"C is moved to {s.at(1)}")
    return Turns(s.sign)


@_post_only("post-only")
def _meeting_our_book(s: Stage) -> Ask:
    s.under("edgx-2018", "edga-2019")
    s.quote(0, 5)
    qty = s.lots(1, 5)
    s.sell("X", qty, 2, s.instruction("X", "", "hidden"))
    s.now()
    s.buy("A", qty, s.limit("A", 1, 2, 3), s.instruction("A", "post-only", unasked=["book-only"]))
    return Fate("A")


@_post_only("post-only")
def _meeting_an_away_quote(s: Stage) -> Ask:
    s.quote(0, 2)
    s.now()
    how = s.instruction("A", "post-only", "post-only, adjust", "post-only, cancel-back", unasked=[""])
    s.buy("A", s.lots(1, 5), s.limit("A", 2, 3), how)
    return Fate("A")


@_post_only("nds")
def _meeting_a_swap(s: Stage) -> Ask:
    s.quote(0, 4)
    qty = s.lots(1, 5)
    s.sell("X", qty, 2, s.instruction("X", "hidden, nds", "hidden", "super-aggressive", unasked=[""]))
    s.now()
    s.buy("A", qty, 2, "post-only")
    return Fate("A")


def _repriced(s: Stage, asked: tuple[str, ...], unasked: tuple[str, ...]) -> Ask:
    s.quote(0, 2)
    s.now()
    how = s.instruction("A", *asked, unasked=unasked)
    s.buy("A", s.lots(1, 5), s.limit("A", 2, 3, 4), "book-only", how)
    return Fate("A")


def _following(s: Stage, asked: tuple[str, ...], unasked: tuple[str, ...]) -> Ask:
    s.quote(0, 2)
    s.buy("A", s.lots(1, 5), s.pick(4, 5), "book-only", s.instruction("A", *asked, unasked=unasked))
    s.now()
    s.quote(
        0, s.vary({3: "if NYSE moves one tick", 4: "if NYSE moves two ticks", 6: "if NYSE moves further"})
    )
    return Fate("A")


def _met_while_repriced(s: Stage, asked: str, unasked: str) -> Ask:
    s.quote(0, 2)
    qty = s.lots(1, 5)
    s.buy("A", qty, s.pick(2, 3), "book-only", s.instruction("A", asked, unasked=[unasked]))
    s.now()
    s.sell("X", qty, s.limit("X", 1, 2), "book-only")
    return Fate("X")


_SLIDES, _ADJUSTS = ("slide", "slide-multiple"), ("adjust", "adjust-multiple")
_sliding("slide")(lambda s: _repriced(s, ("slide", "slide-lock-only"), ("adjust", "cancel-back")))
_sliding("slide")(lambda s: _following(s, _SLIDES, _ADJUSTS))
_sliding("slide")(lambda s: _met_while_repriced(s, "slide", "adjust"))
_adjust("adjust")(lambda s: _repriced(s, _ADJUSTS, ("slide", "cancel-back")))
_adjust("adjust")(lambda s: _following(s, _ADJUSTS, _SLIDES))
_adjust("adjust")(lambda s: _met_while_repriced(s, "adjust", "slide"))


@_reserve("reserve")
def _shown_then_reserve(s: Stage) -> Ask:
    s.quote(0, 3)
    floor, behind = s.lots(1, 2), s.lots(1, 3)
    s.buy("A", s.lots(7, 9), 1, s.instruction("A", f"floor {floor}", unasked=["", "hidden"]))
    s.buy("B", behind, 1, s.instruction("B", "", "hidden"))
    s.now()
    s.sell("X", floor + behind + s.lots(0, 2), 1, "ioc")
    return Partners("X")


@_reserve("reserve")
def _after_a_refill(s: Stage) -> Ask:
    s.quote(0, 3)
    floor = s.lots(2, 3)
    s.buy("A", s.lots(7, 9), 1, f"floor {floor}")
    s.buy("B", s.lots(1, 3), 1)
    s.buy("C", s.lots(1, 3), 1, s.instruction("C", "", "hidden"))
    s.now()
    left = s.vary(
        {0: "if X takes all that A shows", 100: "if A still shows a round lot", 50: "if X takes more"}
    )
    s.sell("X", floor - left, 1, "ioc")
    return Turns(s.sign)


@_hidden("hidden-lock")
def _hidden_through_the_quote(s: Stage) -> Ask:
    s.quote(0, 2)
    s.now()
    how = s.instruction("A", "hidden, book-only", "hidden, book-only, cancel-back", unasked=["book-only"])
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 2, 4), how)
    return Fate("A")


@_hidden("priority")
def _hidden_and_shown(s: Stage) -> Ask:
    s.quote(0, 4)
    qty = s.lots(2, 4)
    s.buy("A", qty, s.limit("A", 1, 2), s.instruction("A", "hidden", unasked=[""]))
    s.now()
    s.buy("B", s.lots(2, 4), 1, s.instruction("B", "", "hidden"))
    s.sell("X", qty + 100, 1, "ioc")
    return Partners("X")


@_pegs("")
def _a_new_peg(s: Stage) -> Ask:
    s.quote(0, s.pick(3, 4, 5))
    s.now()
    pegs = (
        "peg primary",
        f"peg primary, {s.offset(-1)}",
        f"peg market, {s.offset(-1)}",
        "peg mid",
        "peg mid-alt",
    )
    s.buy("A", s.lots(1, 5), s.limit("A", 6, 1), s.instruction("A", *pegs))
    return Fate("A")


@_pegs("")
def _a_peg_follows(s: Stage) -> Ask:
    s.quote(0, 2)
    s.buy(
        "A",
        s.lots(1, 5),
        s.limit("A", 2, 5),
        s.instruction("A", "peg primary, hidden", "peg mid", "peg market"),
    )
    s.now()
    s.quote(s.pick(1, 2), s.pick(4, 5))
    return Fate("A")


@_pegs("midpoint-peg")
def _a_midpoint_trade(s: Stage) -> Ask:
    s.quote(0, s.pick(3, 4))
    qty = s.lots(1, 5)
    s.buy("A", qty, s.limit("A", 1, 4), s.instruction("A", "peg mid", "peg mid-alt", unasked=["hidden"]))
    s.now()
    s.sell("X", qty, s.limit("X", 0, 1, 3), "book-only")
    return Fate("X")


@_mdo("mdo")
def _a_new_mdo(s: Stage) -> Ask:
    s.quote(0, s.pick(4, 5, 6))
    s.now()
    how = s.instruction("A", "peg mdo", "peg mdo, hidden", unasked=["peg mid", "peg primary"])
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 4), how)
    return Fate("A")


@_mdo("mdo")
def _meeting_an_mdo(s: Stage) -> Ask:
    s.quote(0, 4)
    qty = s.lots(1, 5)
    s.buy("A", qty, 4, s.instruction("A", "peg mdo", unasked=["peg mid", "peg primary"]))
    s.now()
    s.sell("X", qty, s.limit("X", 0, 1, 2, 3), s.instruction("X", "book-only", "ioc, book-only"))
    return Fate("X")


@_mdo("mdo-provides")
def _an_mdo_arrives(s: Stage) -> Ask:
    s.under("edgx-2018", "edga-2019")
    s.quote(0, 4)
    qty = s.lots(1, 5)
    s.sell("X", qty, s.limit("X", 1, 2, 3), "hidden")
    s.now()
    s.buy("A", qty, 4, "peg mdo")
    return Fate("A")


@_discretion("discretion")
def _inside_the_range(s: Stage) -> Ask:
    s.quote(0, 5)
    qty = s.lots(1, 5)
    s.buy("A", qty, 1, s.instruction("A", f"discretion {s.at(3)}", unasked=[""]))
    s.now()
    s.sell("X", qty, s.limit("X", 1, 2, 3, 4), s.instruction("X", "", "ioc"))
    return Fate("X")


@_discretion("discretion")
def _range_against_rank(s: Stage) -> Ask:
    s.quote(0, 5)
    qty = s.lots(2, 4)
    s.buy("A", qty, 1, s.instruction("A", f"discretion {s.at(3)}", unasked=[""]))
    s.now()
    s.buy("B", s.lots(2, 4), s.limit("B", 1, 2), "hidden")
    s.sell("X", qty + 100, s.limit("X", 1, 2), "ioc")
    return Partners("X")


@_minimum("minimum-each")
def _summed_or_each(s: Stage) -> Ask:
    s.quote(0, 4)
    first, second = s.lots(2, 3), s.lots(1, 3)
    s.sell("X", first, 2)
    s.sell("Y", second, 2)
    s.now()
    least = s.pick(first, first + second, first + second + 100)
    s.buy("A", 800, 2, "ioc", s.instruction("A", f"min {least}", f"min-each {least}", unasked=[""]))
    return Partners("A")


@_minimum("minimum")
def _too_small_to_meet(s: Stage) -> Ask:
    s.quote(0, 4)
    s.buy("A", 800, 1, s.instruction("A", "hidden, min 400", unasked=["hidden"]))
    s.buy("B", s.lots(2, 3), 1, "hidden")
    s.now()
    s.sell("X", s.vary({300: "if X is under the minimum", 500: "if X meets the minimum"}), 1, "ioc")
    return Partners("X")


@_iso("iso")
def _past_a_better_quote(s: Stage) -> Ask:
    qty = s.lots(1, 4)
    s.quote(0, 2, size=500)
    s.sell("X", qty, 3)
    s.now()
    how = s.instruction("A", "iso", "iso, ioc", "book-only, ioc", unasked=["", "book-only"])
    s.buy("A", qty + s.lots(0, 1), s.limit("A", 2, 3), how)
    return Fate("A")


@_iso("iso-day")
def _unlocked_by_a_day_iso(s: Stage) -> Ask:
    s.quote(0, 2)
    s.buy("A", s.lots(1, 5), s.pick(2, 3), "book-only", s.instruction("A", "slide", "adjust"))
    s.now()
    s.buy("B", s.lots(1, 5), 2, s.instruction("B", "iso", "iso, ioc", unasked=["book-only"]))
    return Fate("A")


@_routing("routing")
def _out_and_back(s: Stage) -> Ask:
    away, here = s.lots(1, 3), s.lots(1, 3)
    s.quote(0, 2, size=away)
    price = s.limit("X", 2, 3)
    s.sell("X", here, price)
    s.now()
    s.buy("A", away + here, 3, s.instruction("A", "", "ioc", "book-only", unasked=["iso"]))
    return Fate("A")


@_routing("route-remainder")
def _the_remainder(s: Stage) -> Ask:
    away = s.lots(1, 3)
    s.quote(0, 2, size=away)
    s.quote(0, 4, "ARCA")
    s.now()
    s.buy(
        "A", away + s.lots(1, 3), s.limit("A", 2, 3, 4), s.instruction("A", "", "ioc", unasked=["book-only"])
    )
    return Fate("A")


@_routing("aggressive")
def _locked_while_resting(s: Stage) -> Ask:
    s.quote(0, 4)
    s.buy("A", s.lots(1, 5), 2, s.instruction("A", "", "aggressive", "super-aggressive"))
    s.now()
    s.quote(0, s.vary({2: "if NYSE only locks A", 1: "if NYSE crosses A"}))
    return Fate("A")


@_stops("stop")
def _set_off(s: Stage) -> Ask:
    s.quote(0, 3)
    limit = s.vary({None: "if A is a plain stop", 2: f"if A's limit is {s.at(2)}"})
    s.buy("A", s.lots(1, 5), limit, f"stop {s.at(2)}")
    s.now()
    sale = s.at(s.vary({ticks: f"after a sale at {s.at(ticks)}" for ticks in (1, 2, 3)}))
    s.do(f"print 100@{sale}", f"100 shares trade elsewhere at {sale}")
    return Fate("A")


@_stp("stp")
def _meeting_itself(s: Stage) -> Ask:
    s.quote(0, 4)
    s.sell("X", 300, 2, "stp cn")
    s.do("", "X and A belong to one trader")
    s.now()
    modes = (f"stp {mode}" for mode in ("cn", "co", "dc", "cb", "cs"))
    qty = s.vary({500: "if A is the larger", 200: "if A is the smaller"})
    s.buy("A", qty, 2, s.instruction("A", *modes, unasked=[""]))
    return Fate(s.pick("A", "X"))


@_bands("band-reprice")
def _through_the_band(s: Stage) -> Ask:
    s.quote(0, 5)
    s.bands(s.vary({2: f"with the band at {s.at(2)}"}, {40: "with the band far away"}))
    s.now()
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 3, 5), s.instruction("A", "", "book-only", "ioc", "hidden"))
    return Fate("A")


@_bands("band-follow")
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


@_shorts("short-reprice")
def _at_the_bid(s: Stage) -> Ask:
    _restricted(s)
    s.now()
    side = s.vary({"short": "if A is not exempt", "short-exempt": "if A is short exempt"})
    s.order(side, "A", s.lots(1, 5), s.limit("A", -1, 0, 2), s.instruction("A", "", "ioc", "hidden"))
    return Fate("A")


@_shorts("short-reprice")
def _the_bid_moves(s: Stage) -> Ask:
    _restricted(s)
    how = s.instruction("A", "slide", "slide-multiple", "hidden")
    s.order("short", "A", s.lots(1, 5), -2, "book-only", how)
    s.now()
    s.quote(
        s.vary({-1: "if the bid falls one tick", -2: "if the bid falls two ticks", 1: "if the bid rises"}), 3
    )
    return Fate("A")


@_opening("halt")
def _sent_in_a_halt(s: Stage) -> Ask:
    s.quote(0, 4)
    if s.vary({True: ""}, {False: "with no halt"}):
        s.do("halt", "trading is halted")
    s.now()
    s.buy("A", s.lots(1, 5), s.limit("A", 2, 4), s.instruction("A", "", "ioc", "post-only", "rho"))
    return Fate("A")


@_opening("reopening")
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


@_older("hide-not-slide")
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


@_older("hidden-midpoint")
def _hidden_inside_the_midpoint(s: Stage) -> Ask:
    s.under("edgx-2015", "edgx-2013", unasked=["edgx-2018"])
    s.quote(0, 4)
    s.now()
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 3, 4), "hidden", "book-only")
    return Fate("A")


@_older("unlock-priority")
def _when_the_lock_clears(s: Stage) -> Ask:
    s.under("edgx-2015")
    s.quote(0, 2)
    s.buy("A", s.lots(1, 5), 2, "book-only", s.instruction("A", "adjust", "hide-not-slide"))
    s.buy("B", s.lots(1, 5), 2, "book-only", s.instruction("B", "adjust", "hide-not-slide"))
    s.now()
    s.quote(0, 3)
    s.buy("C", s.lots(1, 5), 2)
    return Turns(s.sign)


@_delay("delay")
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
