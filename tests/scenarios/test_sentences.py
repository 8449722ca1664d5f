"""What the log says where rules meet, and the rules that it cites."""

import pytest

from ladderlab.engine.script.reader import parse_script
from support.scenarios import played

QUOTE = "quote NYSE 500@5.00 500@5.04; "
SAYS = [
    (
        "A: buy 100 @5.00 hidden; B: buy 100 @5.00 hidden; quote NYSE 100@4.90 100@4.96",
        "By B's turn there is nothing for it to take at NYSE, so it is back on the book",
    ),
    ("buy 100 market route DEST to NASDAQ", "as it asks, to trade at any price."),
    (
        QUOTE + "ssr on; A: short 100 market",
        "A, a market order, may not sell at or below the best bid of 5.00",
    ),
    (
        QUOTE + "ssr on; A: short 100 @5.03 discretion 4.98; buy 100 @5.00 ioc",
        "only at their displayed price",
    ),
    (QUOTE + "sell 300 @5.02; buy 500 @5.02 ioc min 400", "it could trade 0 of 500 shares at 5.02."),
    (QUOTE + "sell 300 @5.02; buy 500 @5.02 ioc", "only 300 of 500 shares were available at 5.02."),
    (QUOTE + "buy 100 @5.04 ioc route ROUZ", "NYSE offers 5.04, but ROUZ does not take that."),
    (QUOTE + "sell 100 market book-only", "NYSE bids 5.00, but the order is not routed."),
    (QUOTE + "buy 100 @5.04 book-only adjust; buy 100 @5.04 iso gtx", "An ISO has cleared the way"),
    (QUOTE + "sell 900 @5.03 hidden min 500; buy 100 @5.04", "nothing as good here can trade with it."),
    (QUOTE + "set route-delay 1ms; A: buy 900 @5.04; replace A qty 800; wait 1ms", "(size 900 to 800)."),
    (
        QUOTE + "ssr on; A: short 100 @5.00 short-multiple; quote NYSE 500@4.90 500@5.04",
        "The best bid no longer reaches 5.00",
    ),
    (
        QUOTE + "sell 100 @5.01 hidden; sell 900 @5.02; buy 500 @5.03 hidden min-each 500",
        "which an order with a minimum may not do.",
    ),
    (
        "at 09:00; bands 4.50 5.00; at 09:30; " + QUOTE + "print 100@5.00 NYSE",
        "opens without a match: the midpoint of the NBBO, 5.02, is outside the price bands.",
    ),
]
CITES = [
    ("edgx-2018", "buy 100 @5.04", "routed", "11.11(g)(3) of 2015"),
    ("edgx-2015", "buy 100 @5.02 route INET", "posted-away", "11.11(g)(4)"),
    ("edgx-2015", "buy 100 @5.02 post-away ARCA", "posted-away", "11.11(g)(12)"),
    ("edgx-2015", "buy 100 @5.04 route SWPB", "sweep-too-small", "11.11(g)(10)"),
    ("edga-2011", "buy 100 @5.04 route SWPB", "sweep-too-small", "11.9(b)(3)(p)"),
    ("edgx-2013", "buy 100 @5.04 route ROBX", "routed-to-try", "11.9(b)(3)(f) of 2011"),
    ("edgx-2018", "buy 100 @5.04 peg supplemental", "pegged", "11.8(g) of 2019"),
    ("edgx-2018", "buy 100 @5.04 peg mdo", "mdo-pegged", "11.8(g)"),
    ("edgx-2015", "bands 4.00 5.02; buy 100 market book-only", "follows-band", "11.8(a)(4)"),
]


def events(script):
    return played(parse_script(script.replace("; ", "\n"), "script"))[1]


@pytest.mark.parametrize(("script", "words"), SAYS)
def test_the_log_says(script, words):
    assert words in " ".join(event.text for event in events(script))


@pytest.mark.parametrize(("rulebook", "order", "code", "citation"), CITES)
def test_an_event_cites(rulebook, order, code, citation):
    event = next(e for e in events(f"rulebook {rulebook}; {QUOTE}{order}") if e.reason.code == code)
    assert (event.citation, event.rule) == (citation, citation.partition(" of ")[0])
