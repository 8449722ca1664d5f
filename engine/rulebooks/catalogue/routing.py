"""Catalogue entries for routing and for the LP2 delay."""

from ladderlab.engine.model.events import RuleNumber
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.catalogue.rule import Rule, before_2015, having
from ladderlab.engine.rulebooks.catalogue.texts import cited


def _paragraphs(pattern: str, labels: str) -> dict[str, str]:
    groups = (group.split() for group in labels.split(","))
    return {name: pattern.format(label) for label, *names in groups for name in names}


_BEFORE_2015 = {
    **_paragraphs(
        "11.9(b)(3)({}) of 2011",
        "a ROUC, b ROUD, c ROUE ROUT ROUX ROUQ ROUZ ROBB ROCO, d INET, e ROBA, f ROBX, g ROBY, h RDOT,"
        "i RDOX, j ROLF, k ROPA, l IOCX, m IOCT, n ROOC, o SWPA, p SWPB, q SWPC, r IOCM, s ICMT",
    ),
    **_paragraphs("11.5(c)({}) of 2013", "9 DEST, 10 OPEN"),
    "DISO": "11.8(c)(7)",
}
_SINCE_2015 = {
    **_BEFORE_2015,
    # The 2015 filing renumbers SWPA and SWPB; its scan shows only their old numbers, (15) and (16).
    **_paragraphs(
        "11.11(g)({}) of 2015",
        "1 ROUC, 2 ROUD, 3 ROUE ROUT ROUX ROUQ ROUZ, 4 INET, 5 RDOT, 6 RDOX, 7 ROLF, 8 ROOC, 9 SWPA, 10 SWPB,"
        "11 DEST",
    ),
    **_paragraphs("11.11(g)({}) of 2019", "13 RMPT RMPL"),
}


def paragraph(strategy: str, rulebook: str) -> RuleNumber:
    return cited((_BEFORE_2015 if RULEBOOKS[rulebook].year < 2015 else _SINCE_2015)[strategy], rulebook)


SECTIONS = {
    "Routing": (
        Rule(
            "routing",
            "11.11 of 2015",
            "Routing",
            "An order that reaches a better price elsewhere first takes what our book has at that price or "
            "better, and is then sent away for the rest. A venue's quote may have gone by the time the "
            "order gets there, and then the shares come back. Between price levels the order checks our "
            "book again.",
            assumed="The whole order is off our book while any of it is away, so nothing can trade with "
            "the rest of it meanwhile.",
            renumbered=before_2015("11.9(b)(1)"),
        ),
        Rule(
            "strategies",
            "11.11(g) of 2015",
            "Routing strategies",
            "A strategy is the list of venues that an order tries after our book. Lit venues on its routing "
            "table are sent what they quote. A dark or named venue is sent the whole order, one venue at a "
            "time, and fills nothing at a price that trades through. The tables can be changed. In 2011 "
            "ROUC, ROUD, RDOT and IOCT visit one venue at a time. After 2011 NYSE sends an RDOT or RDOX "
            "order on to other venues' protected quotes. Routing events cite the strategy's own paragraph.",
            basis="published",
            assumed="The routing tables before 2018. Only dark venues that have been given liquidity are "
            "visited. NYSE's onward routing takes no further time.",
            renumbered=before_2015("11.9(b)(3)", 2011),
        ),
        Rule(
            "route-style",
            "11.11(g)(13) of 2015",
            "Route to Improve and Route to Fill",
            "Route to Improve goes to one price level at a time, which gives each venue the chance to "
            "improve on it. Route to Fill goes to every level within the limit at once, which is quicker.",
            assumed="Route to Improve is the default.",
        ),
        Rule(
            "route-remainder",
            "11.11(g) of 2015",
            "What routing leaves over",
            "Each strategy says what becomes of the remainder: it is posted on our book or at another "
            "venue, or cancelled. The order can ask instead to be posted here, to be cancelled, or to go "
            "round again until its venues show nothing within its limit.",
            assumed="The strategy's choice also applies to an order that had nowhere to be routed.",
            renumbered=before_2015("11.9(b)(1)(D)"),
        ),
        Rule(
            "post-away",
            "11.11(g)(12)",
            "Posting at another venue",
            "The remainder rests on another venue's book: by Post to Away, or because the strategy ends "
            "there, as INET, RDOT and RDOX do. It can be cancelled or replaced as usual. Its displayed "
            "round lots are part of that venue's quote, and so of the NBBO.",
            assumed="It fills when that venue's quote, a sale there or an order that we route there reaches "
            "it, behind the venue's own shares at its price. It is displayed a tick behind any quote that it "
            "would lock.",
        ),
        Rule(
            "destination",
            "11.11(g)(11)",
            "Destination Specific",
            "The order checks our book and then goes to the venues it names, in that order.",
            renumbered=before_2015("11.5(c)(9)"),
        ),
        Rule(
            "directed-iso",
            "11.8(c)(7)",
            "Directed ISO",
            "An ISO that skips our book and goes straight to one venue, where it may trade through better "
            "quotes.",
            assumed="What it does not fill there is cancelled. One that has to wait, or is replaced, is no "
            "longer an ISO, and goes on as a Destination Specific order.",
        ),
        Rule(
            "auctions",
            "11.11(g)(8)",
            "Other venues' auctions",
            "Destination-on-Open joins a named venue's opening. ROOC joins the listing venue's opening, its "
            "close and, after 2011, its re-openings, and acts as ROUT in between. What is not filled comes "
            "back to our book.",
            assumed="The venue's first print is its auction, and fills up to its size at its price. With no "
            "print, the order comes back at 09:45, or a minute after a resumption or the close.",
            renumbered=before_2015("11.9(b)(3)(n)", 2011),
        ),
        Rule(
            "sweeps",
            "11.11(g)(9) of 2015",
            "The SWP strategies",
            "A sweep goes only to protected quotes, for their displayed size, at all levels at once. SWPB "
            "is cancelled on entry unless it is large enough to take them all. In 2011 SWPA and SWPB cancel "
            "the remainder; later they post it.",
            assumed="The quotes that count for SWPB are those within its limit, ours among them. In 2013 the "
            "remainder is posted, as in 2015.",
            renumbered=before_2015("11.9(b)(3)(o)", 2011),
        ),
        Rule(
            "midpoint-routing",
            "11.11(g)(13)",
            "Midpoint liquidity elsewhere",
            "Venues can hold unseen shares at the midpoint, which a routed order takes before the quote. "
            "RMPT and RMPL send a midpoint order to look for nothing else, as IOCM and ICMT did on EDGX in "
            "2011.",
            basis="published",
            assumed="An order on RMPT or RMPL is a MidPoint Peg whether or not it says so.",
            renumbered={
                **dict.fromkeys(RULEBOOKS, "11.11(g)(13) of 2019"),
                **before_2015("11.9(b)(3)(r)", 2011),
            },
        ),
    ),
    "The LP2 delay": (
        Rule(
            "delay",
            "11.10(b)(1)",
            "The 4 ms delay",
            "An incoming order that would take liquidity waits four milliseconds, while makers may cancel "
            "or move their quotes at once. It is released early if what it would take is cancelled or "
            "changed, but not for a fill or an away quote. An order that adds liquidity, or is routed "
            "without trading here, does not wait. This was proposed and never ran.",
            having(lambda book: book.taker_delay),
            assumed="A resting order that is re-priced into a trade does not wait.",
        ),
        Rule(
            "delay-requests",
            "11.10(b)(2)",
            "Cancels and replaces during the delay",
            "A request to cancel or replace a delayed order waits behind it, and applies to what is left "
            "after it has traded. Only the first request is kept. A replaced order may be delayed again.",
            having(lambda book: book.taker_delay),
        ),
        Rule(
            "flicker",
            "11.10(a)(6)",
            "A quote crossed for a second",
            "An order that an away quote crosses may stay, and trade at its price, for one second, even if "
            "it is an odd lot. If it is still crossed then, it is cancelled.",
            having(lambda book: book.flicker_cancel),
        ),
    ),
}
