"""Drill situations about an order's own instructions. Each names what to ask; none knows an answer."""

from ladderlab.engine.training.practice.asks import Ask, Fate, Partners, Turns
from ladderlab.engine.training.practice.stage import Stage
from ladderlab.engine.training.practice.topic import Topic

_basics = Topic(
    "Limit and market orders",
    "What trades at once, and what becomes of the rest.",
    "book",
    "An order takes the best price first, as far as its limit. Its time in force decides about the rest.",
    [],
)
_priority = Topic(
    "Priority",
    "Price, then display, then time; and what a replace costs.",
    "priority",
    "Price first, then displayed before hidden, then time. Growing or moving an order costs its place.",
    [],
)
_post_only = Topic(
    "Post Only",
    "When it rests, when it is cancelled, and when it takes.",
    "post-only",
    "It never routes, and takes only when the better price pays for the fee and the lost rebate.",
    [],
)
_sliding = Topic(
    "Display-Price Sliding",
    "Ranked at one price and shown at another.",
    "sliding",
    "It cannot be shown at the away quote, but it can still be ranked there.",
    [],
)
_adjust = Topic(
    "Price Adjust",
    "Ranked and shown a tick away, once or many times.",
    "price-adjust",
    "Its ranked and displayed prices stay together, and only the multiple kind keeps moving.",
    [],
)
_reserve = Topic(
    "Reserve",
    "The shown part, the reserve, and the cost of a refill.",
    "reserve",
    "The shown part and the reserve stand in line separately, and a refill goes to the back.",
    [],
)
_hidden = Topic(
    "Hidden orders",
    "Where an unseen order ranks, and whom it yields to.",
    "hidden",
    "Unseen, it may rest at an away quote but not through it, and at one price it yields to what is shown.",
    [],
)
_pegs = Topic(
    "Pegs",
    "Primary, Market and midpoint pegs, with offsets and limits.",
    "pegs",
    "Find the price that it follows, add any offset, and then hold it to its limit.",
    [],
)
_mdo = Topic(
    "MDO",
    "Pegged to its own side, with discretion to the midpoint.",
    "mdo",
    "It ranks at its own side's best price, and reaches as far as the midpoint or its limit.",
    [],
)
_discretion = Topic(
    "Discretion",
    "An unseen range, and who goes first within it.",
    "discretion",
    "It uses no more of its range than it must, and comes last at any price inside it.",
    [],
)
_minimum = Topic(
    "Minimum quantity",
    "Summed over orders, or from each one.",
    "minimum",
    "Ask whether the orders that it meets may be added up, or must each be large enough.",
    [],
)

TOPICS = (
    _basics,
    _priority,
    _post_only,
    _sliding,
    _adjust,
    _reserve,
    _hidden,
    _pegs,
    _mdo,
    _discretion,
    _minimum,
)


@_basics.on("limit")
def _walking_the_book(s: Stage) -> Ask:
    s.quote(0, 5)
    first, second = s.lots(1, 3), s.lots(1, 3)
    s.sell("X", first, 2)
    s.sell("Y", second, 3)
    s.now()
    qty = first + second + s.vary({100: "if A is larger", 0: "if A is smaller"})
    s.buy("A", qty, s.limit("A", 1, 2, 3, 4), s.instruction("A", "", "ioc", "fok"))
    return Fate("A")


@_basics.on("market")
def _at_market(s: Stage) -> Ask:
    s.quote(0, 5)
    first = s.lots(1, 3)
    s.sell("X", first, 2)
    s.sell("Y", s.lots(3, 5), s.limit("Y", 2, 3, 4))
    s.now()
    at_market = s.vary({True: "at market"}, {False: f"with a limit of {s.at(2)}"})
    s.buy("A", first + s.lots(1, 2), None if at_market else 2)
    return Fate("A")


@_priority.on("priority")
def _three_in_line(s: Stage) -> Ask:
    s.quote(0, 4)
    s.buy("A", s.lots(3, 5), 1, s.instruction("A", "hidden", "", "floor 100"))
    s.now()
    s.buy("B", s.lots(1, 5), 1, s.instruction("B", "hidden", ""))
    s.buy("C", s.lots(1, 5), s.limit("C", 1, 2), s.instruction("C", "hidden", ""))
    return Turns(s.sign)


@_priority.on("replace-priority")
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


@_post_only.on("post-only")
def _meeting_our_book(s: Stage) -> Ask:
    s.under("edgx-2018", "edga-2019")
    s.quote(0, 5)
    qty = s.lots(1, 5)
    s.sell("X", qty, 2, s.instruction("X", "", "hidden"))
    s.now()
    s.buy("A", qty, s.limit("A", 1, 2, 3), s.instruction("A", "post-only", unasked=["book-only"]))
    return Fate("A")


@_post_only.on("post-only")
def _meeting_an_away_quote(s: Stage) -> Ask:
    s.quote(0, 2)
    s.now()
    how = s.instruction("A", "post-only", "post-only, adjust", "post-only, cancel-back", unasked=[""])
    s.buy("A", s.lots(1, 5), s.limit("A", 2, 3), how)
    return Fate("A")


@_post_only.on("nds")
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
_sliding.on("slide")(lambda s: _repriced(s, ("slide", "slide-lock-only"), ("adjust", "cancel-back")))
_sliding.on("slide")(lambda s: _following(s, _SLIDES, _ADJUSTS))
_sliding.on("slide")(lambda s: _met_while_repriced(s, "slide", "adjust"))
_adjust.on("adjust")(lambda s: _repriced(s, _ADJUSTS, ("slide", "cancel-back")))
_adjust.on("adjust")(lambda s: _following(s, _ADJUSTS, _SLIDES))
_adjust.on("adjust")(lambda s: _met_while_repriced(s, "adjust", "slide"))


@_reserve.on("reserve")
def _shown_then_reserve(s: Stage) -> Ask:
    s.quote(0, 3)
    floor, behind = s.lots(1, 2), s.lots(1, 3)
    s.buy("A", s.lots(7, 9), 1, s.instruction("A", f"floor {floor}", unasked=["", "hidden"]))
    s.buy("B", behind, 1, s.instruction("B", "", "hidden"))
    s.now()
    s.sell("X", floor + behind + s.lots(0, 2), 1, "ioc")
    return Partners("X")


@_reserve.on("reserve")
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


@_hidden.on("hidden-lock")
def _hidden_through_the_quote(s: Stage) -> Ask:
    s.quote(0, 2)
    s.now()
    how = s.instruction("A", "hidden, book-only", "hidden, book-only, cancel-back", unasked=["book-only"])
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 2, 4), how)
    return Fate("A")


@_hidden.on("priority")
def _hidden_and_shown(s: Stage) -> Ask:
    s.quote(0, 4)
    qty = s.lots(2, 4)
    s.buy("A", qty, s.limit("A", 1, 2), s.instruction("A", "hidden", unasked=[""]))
    s.now()
    s.buy("B", s.lots(2, 4), 1, s.instruction("B", "", "hidden"))
    s.sell("X", qty + 100, 1, "ioc")
    return Partners("X")


@_pegs.on("")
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


@_pegs.on("")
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


@_pegs.on("midpoint-peg")
def _a_midpoint_trade(s: Stage) -> Ask:
    s.quote(0, s.pick(3, 4))
    qty = s.lots(1, 5)
    s.buy("A", qty, s.limit("A", 1, 4), s.instruction("A", "peg mid", "peg mid-alt", unasked=["hidden"]))
    s.now()
    s.sell("X", qty, s.limit("X", 0, 1, 3), "book-only")
    return Fate("X")


@_mdo.on("mdo")
def _a_new_mdo(s: Stage) -> Ask:
    s.quote(0, s.pick(4, 5, 6))
    s.now()
    how = s.instruction("A", "peg mdo", "peg mdo, hidden", unasked=["peg mid", "peg primary"])
    s.buy("A", s.lots(1, 5), s.limit("A", 1, 4), how)
    return Fate("A")


@_mdo.on("mdo")
def _meeting_an_mdo(s: Stage) -> Ask:
    s.quote(0, 4)
    qty = s.lots(1, 5)
    s.buy("A", qty, 4, s.instruction("A", "peg mdo", unasked=["peg mid", "peg primary"]))
    s.now()
    s.sell("X", qty, s.limit("X", 0, 1, 2, 3), s.instruction("X", "book-only", "ioc, book-only"))
    return Fate("X")


@_mdo.on("mdo-provides")
def _an_mdo_arrives(s: Stage) -> Ask:
    s.under("edgx-2018", "edga-2019")
    s.quote(0, 4)
    qty = s.lots(1, 5)
    s.sell("X", qty, s.limit("X", 1, 2, 3), "hidden")
    s.now()
    s.buy("A", qty, 4, "peg mdo")
    return Fate("A")


@_discretion.on("discretion")
def _inside_the_range(s: Stage) -> Ask:
    s.quote(0, 5)
    qty = s.lots(1, 5)
    s.buy("A", qty, 1, s.instruction("A", f"discretion {s.at(3)}", unasked=[""]))
    s.now()
    s.sell("X", qty, s.limit("X", 1, 2, 3, 4), s.instruction("X", "", "ioc"))
    return Fate("X")


@_discretion.on("discretion")
def _range_against_rank(s: Stage) -> Ask:
    s.quote(0, 5)
    qty = s.lots(2, 4)
    s.buy("A", qty, 1, s.instruction("A", f"discretion {s.at(3)}", unasked=[""]))
    s.now()
    s.buy("B", s.lots(2, 4), s.limit("B", 1, 2), "hidden")
    s.sell("X", qty + 100, s.limit("X", 1, 2), "ioc")
    return Partners("X")


@_minimum.on("minimum-each")
def _summed_or_each(s: Stage) -> Ask:
    s.quote(0, 4)
    first, second = s.lots(2, 3), s.lots(1, 3)
    s.sell("X", first, 2)
    s.sell("Y", second, 2)
    s.now()
    least = s.pick(first, first + second, first + second + 100)
    s.buy("A", 800, 2, "ioc", s.instruction("A", f"min {least}", f"min-each {least}", unasked=[""]))
    return Partners("A")


@_minimum.on("minimum")
def _too_small_to_meet(s: Stage) -> Ask:
    s.quote(0, 4)
    s.buy("A", 800, 1, s.instruction("A", "hidden, min 400", unasked=["hidden"]))
    s.buy("B", s.lots(2, 3), 1, "hidden")
    s.now()
    s.sell("X", s.vary({300: "if X is under the minimum", 500: "if X meets the minimum"}), 1, "ioc")
    return Partners("X")
