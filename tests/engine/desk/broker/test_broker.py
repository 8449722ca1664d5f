"""Each case is a script, played long and short, under each rulebook, and again from its saved form."""

import re

import pytest

from ladderlab.engine.desk.saving import script_text
from ladderlab.engine.model.prices import format_price, price
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.statements import parse_command
from support.desk import picture, played, typed

MARKET = "quote NYSE 5000@9.99 5000@10.01\n"
LONG = MARKET + "buy 300 market\n"

CASES = {
    "exits cover what has filled": MARKET
    + """A: buy 300 @10.00 target 10.10 stop-loss 9.90
    expect no event A-stop waiting
    sell 100 @10.00 by X
    expect A-target resting open 100 ranked 10.10
    expect A-stop waiting open 100
    sell 200 @10.00 by X
    expect A-target open 300
    quote NYSE 5000@9.99 5000@10.20
    buy 120 @10.10 by X
    expect A-stop waiting open 180
    print 100@9.90
    expect A-stop filled traded 180
    expect A-target cancelled traded 120
    expect position me 0""",
    "a filled target is followed by another": """A: buy 200 @10.00 target 10.10 stop-loss 9.90
    sell 100 @10.00 by X
    buy 100 @10.10 by X
    expect A-stop cancelled
    sell 100 @10.00 by X
    expect A-target-2 resting open 100
    expect A-stop-2 waiting open 100""",
    "a stop that runs out of market leaves the rest covered": """sell 100 @10.00 by X
    A: buy 100 @10.00 target 10.10 stop-loss 9.90
    buy 60 @9.89 by X
    print 100@9.90
    expect A-stop cancelled traded 60
    expect A-target resting open 40
    expect A-stop-2 waiting open 40""",
    "a target gives way to a stop in flight": MARKET
    + """A: buy 100 market target 10.10 stop-loss 9.90
    set route-delay 5ms
    print 100@9.90
    expect A-target cancelled
    wait 5ms
    expect position me 0""",
    "closing by hand shrinks the exits": MARKET
    + """A: buy 300 market target 10.10 stop-loss 9.90
    sell 100 market
    expect A-target open 200
    expect A-stop open 200
    sell 300 market
    expect A-target cancelled
    expect A-stop cancelled""",
    "a target gives way to the trader's own sale, and comes back": MARKET
    + """A: buy 300 market target 10.10 stop-loss 9.90
    FAR: sell 100 @10.50
    expect A-target open 300
    B: sell 100 @10.05
    expect A-target open 200
    replace B qty 300
    expect A-target cancelled
    expect A-stop waiting open 300
    replace A-target price 10.12
    replace B qty 200
    expect A-target-2 resting open 100 ranked 10.12
    buy 900 @10.20 iso by X
    expect position me 0""",
    "a target gives way to the trader's own sale in flight": MARKET
    + """A: buy 300 market target 10.10 stop-loss 9.90
    set route-delay 5ms
    sell 300 market
    buy 300 @10.10 iso ioc by X
    wait 1s
    expect position me 0""",
    "a target that has given way can be cancelled": MARKET
    + """A: buy 300 market target 10.10
    B: sell 300 @10.05
    cancel A-target
    cancel B
    expect no event A-target-2 accepted
    C: buy 300 market target 10.10
    sell 600 @10.05
    cancel all
    expect no event C-target-2 accepted""",
    "a bracket's stop goes after the trader's own, and takes only what is left": MARKET
    + """A: buy 300 market stop-loss 9.90
    T: sell 200 market trail 0.05
    print 100@9.85
    expect T filled
    expect A-stop filled traded 100
    expect position me 0""",
    "exits are moved and cancelled like any order": MARKET
    + """A: buy 300 @10.00 target 10.10 stop-loss 9.90
    replace A-target price 10.12
    sell 100 @10.00 by X
    expect A-target ranked 10.12
    replace A-stop stop 9.80
    replace A-stop qty 500
    expect event A-stop rejected
    cancel A-target
    sell 100 @10.00 by X
    expect no event A-target-2 accepted
    print 100@9.85
    expect A-stop waiting open 200
    cancel all
    expect A-stop cancelled""",
    "a bracket the wrong way round is rejected": """A: buy 100 @10.00 target 9.90
    B: buy 100 @10.00 stop-loss 10.10
    C: buy 100 @10.00 target 10.101
    expect A rejected
    expect B rejected
    expect C rejected""",
    "a bracket's stop works after hours": "at 16:05\n"
    + MARKET
    + """A: buy 100 @10.01 gtx stop-loss 9.90
    print 100@9.90
    expect A-stop filled""",
    "exits expire with the day": MARKET
    + """A: buy 100 market target 10.10 stop-loss 9.90
    at 16:01
    expect A-stop cancelled
    expect A-target cancelled
    expect no event A-stop-2 waiting
    expect no event A-target-2 accepted""",
    "protect places exits, and moves them": LONG
    + """P: protect stop-loss 9.90
    protect target 10.10 stop-loss 9.95
    expect P-target resting open 300
    print 100@9.95
    expect position me 0""",
    "oco": LONG
    + """A: sell 300 @10.00
    B: sell 300 stop 9.90
    oco A B
    buy 100 @10.00 by X
    expect B waiting open 200
    print 100@9.90
    expect B filled traded 200
    expect A cancelled traded 100
    oco A B
    expect event - rejected""",
    "a trailing stop": LONG
    + """T: sell 300 market trail 0.05
    print 100@9.97
    print 100@10.20
    print 100@10.16
    expect T waiting
    replace T stop 10.10
    print 100@10.16
    print 100@10.11
    expect T waiting
    print 100@10.10
    expect T filled""",
    "flatten twice, with the first on its way": LONG
    + """set route-delay 5ms
    flatten
    flatten
    wait 1s
    expect position me 0""",
    "flatten waits for an entry in flight": MARKET
    + """set route-delay 5ms
    buy 300 market
    flatten
    wait 1s
    expect position me 0
    expect trade O1 * 300@10.01""",
    "flatten after hours": "at 16:05\n"
    + MARKET
    + """buy 300 @10.01 gtx
    SL: sell 300 @9.40 stop 9.50 gtx
    flatten
    expect position me 0
    expect SL cancelled""",
    "flatten with no market leaves the stop alone": LONG
    + """SL: sell 300 stop 9.50
    quote NYSE - -
    flatten
    expect event - rejected
    expect SL waiting open 300""",
    "flatten in a thin market keeps the rest protected": LONG
    + """SL: sell 300 stop 9.50
    quote NYSE 100@9.99 5000@10.01
    buy 100 @5.00 by X
    flatten
    expect event - rejected
    expect position me 200
    expect SL waiting open 200""",
    "flatten does not set off the trader's own stop": LONG
    + """sell 300 stop 9.99
    buy 500 @10.00
    flatten
    expect position me 0""",
    "flatten waits out a halt": LONG
    + """SL: sell 300 stop 9.50
    halt
    flatten
    expect SL waiting
    resume
    open
    expect position me 0
    expect SL cancelled""",
    "reverse counts what is on its way": LONG
    + """set route-delay 5ms
    flatten
    reverse
    reverse
    wait 1s
    expect position me -300""",
    "limits": MARKET
    + """limits size 300 position 500
    A: buy 301 @9.00
    expect A rejected
    buy 300 market
    B: buy 200 @9.00
    C: buy 1 @9.00
    expect C rejected
    replace B qty 201
    expect B open 200
    limits size 100
    D: sell 300 @11.00
    expect D resting
    limits off
    E: buy 900 @9.00
    expect E resting""",
    "at the loss limit a trader may only reduce": LONG
    + """limits loss 50
    quote NYSE 5000@9.79 5000@9.81
    A: buy 1 @9.00
    B: sell 301 @11.00
    C: sell 200 @11.00
    D: sell 200 @11.00
    reverse
    expect A rejected
    expect B rejected
    expect C resting
    expect D rejected
    expect position me 300
    limits loss 50 from-now
    E: buy 1 @9.00
    expect E resting
    flatten
    expect position me 0""",
    "latency": """set latency 5ms
    A: buy 100 @10.00
    sell 100 @10.00 by X
    cancel A
    wait 4ms
    expect A waiting
    set latency 0ms
    B: buy 100 @9.00
    expect B waiting
    wait 1ms
    expect A filled
    expect B resting""",
    "latency counts towards limits, and flatten follows it": MARKET
    + """set latency 5ms
    limits position 300
    buy 300 market
    B: buy 1 market
    expect B rejected
    flatten
    flatten
    wait 5ms
    expect trade O1 * 300@10.01
    expect position me 0""",
}


def mirrored(script):
    """Buy for sell, with prices reflected about $10."""
    swap = {"buy": "sell", "sell": "buy"}
    script = re.sub(r"quote NYSE (\S+) (\S+)", r"quote NYSE \2 \1", script)
    script = re.sub(r"trade (\S+) (\S+)", r"trade \2 \1", script)
    script = re.sub(r"\b(buy|sell)\b", lambda word: swap[word[0]], script)
    script = re.sub(r"position me (-?\d+)", lambda it: f"position me {-int(it[1])}", script)
    return re.sub(r"(?<!trail )\b\d+\.\d+", lambda it: format_price(price("20") - price(it[0])), script)


@pytest.mark.parametrize("name", CASES)
def test_a_case(name):
    for rulebook in sorted(RULEBOOKS.keys() - {"edga-lp2"}):  # its delay is left to the property tests
        for script in (CASES[name], mirrored(CASES[name])):
            session = played(script, rulebook=rulebook)
            assert [str(problem) for problem in session.problems] == [], (rulebook, script)
    events = list(session.all_events())
    assert all(event.text for event in events)
    assert list(played(script_text(session)).all_events()) == events


@pytest.mark.parametrize(
    ("script", "net"),
    [
        ("TP: sell 100 @50.00", "-0.30"),
        ("buy 100 @10.50\nsell 100 @10.60", "-0.30"),
        ("quote NYSE 100@9.99 100@199999.99", "-0.30"),
        ("quote NYSE - 100@199999.99", "-0.30"),
        ("quote NYSE 100@9.60 100@10.60", "9.70"),
        ("quote NYSE 100@9.59 100@10.61", "-0.30"),
        ("quote NYSE 100@10.10 100@10.20\nbuy 100 @10.19", "14.70"),
        ("quote NYSE 100@10.10 100@10.20\nbuy 100 @10.18 by X", "18.70"),
        ("deal buy 10 @5.00 in ABC\nprint 100@6.00 in ABC", "9.70"),
    ],
)
def test_the_mark(script, net):
    assert played(f"sell 100 @10.00 by X\nbuy 100 @10.00\n{script}\nexpect pnl me {net}").problems == []


BRACKET = MARKET + "A: buy 300 market target 10.10 stop-loss 9.90\n"


@pytest.mark.parametrize(
    ("script", "sentence"),
    [
        (LONG + "flatten", "Done: your position in XYZ is flat."),
        (MARKET + "buy 100 market by Ann\nflatten by Ann", "Done: Ann's position in XYZ is flat."),
        ("limits size 500", "The broker sets your limits: 500 shares an order."),
        ("limits off by Ann", "The broker lifts Ann's limits."),
        ("deal sell 10 @5.00", "The broker books your sale of 10 at 5.00 off the exchange."),
        ("set latency 0ms", "People's orders, cancels and replaces arrive at once."),
        (
            BRACKET + "replace A-stop stop 9.95",
            "A-stop is moved, to wait for a sale at 9.95 in place of 9.90.",
        ),
        (
            LONG + "T: sell 300 trail 0.05\nreplace T stop 9.90",
            "T is moved, to wait for a sale at 9.90 in place of 9.96. It now trails by 0.11.",
        ),
        (
            MARKET + "A: buy 100 @9.95 stop-loss 9.90\nreplace A-stop stop 9.80",
            "The broker protects A's fills with a stop at 9.80.",
        ),
        (
            LONG + "bands 9.99 10.50\nquote NYSE - 500@9.99\nflatten",
            "Could not flatten: your position in XYZ is long 300. Nobody else is bidding.",
        ),
        (
            LONG + "quote NYSE 500@9.90 500@9.95\nbands 9.95 10.50\nflatten",
            "O2 cannot trade yet, and goes on working. For now your position in XYZ is long 300.",
        ),
        (BRACKET + "print 100@9.90", "Stopped out (A-stop): your position in XYZ is flat."),
        (
            BRACKET + "set route-delay 5ms\nprint 100@9.90\nwait 1s",
            "Stopped out (A-stop): your position in XYZ is flat.",
        ),
        (
            LONG + BRACKET + "buy 100 @10.10 iso by X\nbuy 200 @10.10 iso by X",
            "Out at the target (A-target): your position in XYZ is long 300.",
        ),
        (
            BRACKET + "at 16:00",
            "A-stop has expired and protects nothing now, and your position in XYZ is long 300.",
        ),
        (
            BRACKET + "sell 300 @10.15\nbuy 400 @10.15 iso by X",
            "A-target and another closing order both traded, so your position in XYZ is short 100.",
        ),
        (
            BRACKET + "B: sell 100 @10.05\nprint 100@9.90",
            "Stopped out (A-stop): your position in XYZ is flat. B can still trade, and would make it "
            "short 100.",
        ),
    ],
)
def test_the_last_word_says_how_things_stand(script, sentence):
    said = [event.text for event in played(script).all_events()]
    assert said[-1] == sentence and said.count(sentence) == 1


def test_no_sentence_calls_the_trader_me():
    for script in CASES.values():
        assert not [each.text for each in played(script).all_events() if re.search(r"\bme\b", each.text)]


def test_a_preview_tells_what_the_broker_would_do_and_changes_nothing():
    session = typed(*LONG.splitlines(), "T: sell 300 trail 0.05", "set latency 1ms", "limits size 500")
    before = picture(session), session.orders()
    seen = {
        line: session.preview(parse_command(line))
        for line in ("buy 100 @10.01 target 10.10", "sell 100 trail 0.02", "buy 600 market", "cancel T")
    }
    assert [each.order.status for each in seen.values()] == ["filled", "waiting", "rejected", "cancelled"]
    assert "a target at 10.10" in seen["buy 100 @10.01 target 10.10"].events[-1].text
    assert session.preview(parse_command("replace T stop 9.98")).order.terms.stop == price("9.98")
    assert session.refusal(parse_command("buy 600 market")).reason.code == "limit-size"
    assert (picture(session), session.orders()) == before
    assert "sale at 9.96 or lower" in session.explain("T")[0]


@pytest.mark.parametrize(
    ("line", "asks"),
    [
        ("buy 5000 market", False),
        ("buy 999999 market", True),
        ("buy 100 @10.40", False),
        ("buy 100 @10.60", True),
        ("sell 100 @1.00", True),
        ("buy 100 @8.00", False),
        ("buy 100 @1.00", True),
        ("sell 100 @8.90 stop 9.00", False),
        ("buy 100 @20.00 peg mid", False),
        ("replace A qty 9000", True),
        ("replace A price 90.00", True),
        ("replace A price 9.50", False),
    ],
)
def test_an_order_far_beyond_the_usual_is_doubted_and_still_taken(line, asks):
    session = typed(*MARKET.splitlines(), "A: buy 100 @9.00")
    assert bool(session.doubt(parse_command(line))) == asks
    assert session.execute(line)[0].kind != "rejected"
