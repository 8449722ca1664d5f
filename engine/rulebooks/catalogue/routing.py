"""Catalogue entries for routing and for the LP2 delay."""

from ladderlab.engine.rulebooks.catalogue.rule import Rule, before_2015, having

SECTIONS = {
    "Routing": (
        Rule(
            "routing",
            "11.11",
            "Routing",
            "An order that reaches a better price elsewhere first takes what our book has at that price or "
            "better, and is then sent away for the rest. A venue's quote may have gone by the time the "
            "order gets there, and then the shares come back. Between price levels the order checks our "
            "book again.",
            assumed="The whole order is off our book while any of it is away. Other venues never route it "
            "onwards.",
            renumbered=before_2015("11.9(b)(1)"),
        ),
        Rule(
            "strategies",
            "11.11(g)",
            "Routing strategies",
            "A strategy is the list of venues that an order tries after our book. Lit venues on its routing "
            "table are sent what they quote. A dark or named venue is sent the whole order, one venue at a "
            "time, and fills nothing at a price that trades through. The tables can be changed.",
            basis="published",
            assumed="The routing tables before 2018. Only dark venues that have been given liquidity are "
            "visited.",
            renumbered=before_2015("11.9(b)(3)"),
        ),
        Rule(
            "route-style",
            "11.11(g)(13)",
            "Route to Improve and Route to Fill",
            "Route to Improve goes to one price level at a time, which gives each venue the chance to "
            "improve on it. Route to Fill goes to every level within the limit at once, which is quicker.",
            assumed="Route to Improve is the default.",
        ),
        Rule(
            "route-remainder",
            "11.11(g)",
            "What routing leaves over",
            "Each strategy says what becomes of the remainder: it is posted on our book or at another "
            "venue, or cancelled. The order can ask instead to be posted here, to be cancelled, or to go "
            "round again for as long as it finds shares.",
            assumed="The strategy's choice also applies to an order that had nowhere to be routed.",
            renumbered=before_2015("11.9(b)(1)(D)"),
        ),
        Rule(
            "post-away",
            "11.11(g)(12)",
            "Posting at another venue",
            "The remainder rests on another venue's book: by Post to Away, or because the strategy ends "
            "there, as INET, RDOT and RDOX do. It can be cancelled or replaced as usual.",
            assumed="It fills when that venue's quote or a sale there reaches its price. It is not added to "
            "that venue's quote.",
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
            assumed="What it does not fill there is cancelled.",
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
            renumbered=before_2015("11.9(b)(3)(n)"),
        ),
        Rule(
            "sweeps",
            "11.11(g)(9)",
            "The SWP strategies",
            "A sweep goes only to protected quotes, for their displayed size, at all levels at once. SWPB "
            "is cancelled on entry unless it is large enough to take them all. In 2011 SWPA and SWPB cancel "
            "the remainder; later they post it.",
            assumed="The quotes that count for SWPB are those within its limit, ours among them.",
            renumbered=before_2015("11.9(b)(3)(o)"),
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
            renumbered=before_2015("11.9(b)(3)(r)"),
        ),
    ),
    "The LP2 delay": (
        Rule(
            "delay",
            "11.10(b)(1)",
            "The 4 ms delay",
            "An incoming order that would take liquidity waits four milliseconds, while makers may cancel "
            "or move their quotes at once. It is released early if there is nothing left for it to take. An "
            "order that adds liquidity, or is routed without trading here, does not wait. This was proposed "
            "and never ran.",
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
            "An order that an away quote crosses may stay, and trade, for one second. If it is still "
            "crossed then, it is cancelled.",
            having(lambda book: book.flicker_cancel),
        ),
    ),
}
