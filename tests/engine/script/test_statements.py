from dataclasses import dataclass, fields

import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Cancel, CancelAll, NewOrder, Quote, Replace
from ladderlab.engine.model.prices import price
from ladderlab.engine.model.terms import Peg, Side, Terms, Tif
from ladderlab.engine.model.views import Status
from ladderlab.engine.script.actions import Directive, Say
from ladderlab.engine.script.completion import complete
from ladderlab.engine.script.expectations import ExpectNoTrade, ExpectOrder, ExpectTrade
from ladderlab.engine.script.instructions import INSTRUCTIONS
from ladderlab.engine.script.statements import STATEMENTS, Form, parse_command, parse_line

BID = NewOrder(Side.BUY, 1000, price("10.01"), id="A")


@pytest.mark.parametrize(
    "line",
    [
        "A: buy 1000 @10.01",
        "  A:BUY\t1000 @ 10.01 DAY  # a comment",
        "A : Buy 1,000@$10.010#comment",
        "A:\u00a0buy\u202f1000\u200b @10.01",
        '"A": buy 1000 @10.01 by me in xyz',
    ],
)
def test_spellings_of_one_order(line):
    assert parse_command(line) == BID


@pytest.mark.parametrize(
    ("line", "action"),
    [
        ("sell 5 market ioc", NewOrder(Side.SELL, 5, None, Terms(tif=Tif.IOC))),
        ("sell 5 @market", NewOrder(Side.SELL, 5, None)),
        (
            "buy 1 @1 by by offset \u22120.01 PEG Market route rout",
            NewOrder(Side.BUY, 1, 10**6, Terms(peg=Peg.MARKET, offset=-10_000, route="ROUT"), trader="by"),
        ),
        ("buy 0 @10.0001", NewOrder(Side.BUY, 0, price("10.0001"))),
        ("say: buy 99999999999 @0", NewOrder(Side.BUY, 99999999999, 0, id="say")),
        ("quote nyse - 300 @ 10.02", Quote("NYSE", None, 0, price("10.02"), 300)),
        ("cancel ALL", CancelAll()),
        ('cancel "all"', Cancel("all")),
        ("replace qty long qty 5", Replace("qty", qty=5, side=Side.SELL)),
        ("say It's 5\" wide: [/x]  # aside", Say("It's 5\" wide: [/x]")),
        ('say "Order #1" # aside', Say("Order #1")),
        ('say "Post Only" never routes', Say('"Post Only" never routes')),
        ("say :) fine", Say(":) fine")),
        ("expect no trade", ExpectNoTrade()),
        ("expect no traded 0", ExpectOrder("no", None, (("traded", 0),))),
        ("expect trade open 5 filled", ExpectOrder("trade", Status.FILLED, (("open", 5),))),
        ("expect trade open filled 5@1", ExpectTrade("open", "filled", 5, 10**6)),
    ],
)
def test_reads(line, action):
    assert parse_line(line).action == action


@pytest.mark.parametrize("line", ["", " \t", "# only a comment", "\u00a0\ufeff"])
def test_blank_lines_hold_no_statement(line):
    assert parse_line(line) is None


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("qoute NYSE - -", "'qoute' is not a statement (did you mean 'quote'?)"),
        ("A: bye 100 @10", "'bye' is not an order's side (did you mean 'buy'?)"),
        ("buy 100 @10 post-onyl", "'post-onyl' is not an instruction (did you mean 'post-only'?)"),
        ("buy 100 @10 route ROUTE1", "is not a routing strategy (did you mean 'ROU"),
        ("buy 100 @10 peg midpoint", "(did you mean 'mid"),
        ("buy 100 @bdi+0.01", "(did you mean 'bid'?)"),
        ("buy 100 10.00", "'10.00' is not an @ and a price"),
        ("buy -100 @10", "'-100' is not a number of shares"),
        ("buy 1.5 @10", "'1.5' is not a number of shares"),
        ("buy 100 @10,01", "'10,01' is not an amount in dollars"),
        ("buy 100 @-1", "below zero"),
        ("buy 100 @10 ioc fok", "'fok' cannot go with 'ioc'"),
        ("buy 100 @10 floor 1 floor 2", "'floor' is given twice"),
        ("buy 100 @10 gtd", "the line ends where a time of day"),
        ("buy 100 @10 stp", "use cn, co, dc, cb, cs"),
        ("~A: buy 100 @10", "begins with ~"),
        (f"{'A' * 65}: buy 100 @10", "1 to 64 characters"),
        ('cancel "A', "do not close"),
        ("quote NASDQ - -", "(did you mean 'NASDAQ'?)"),
        ("rulebook edgx-2019", "is not a rulebook (did you mean 'edg"),
        ("symbol XYZ lisitng NYSE", "(did you mean 'listing'?)"),
        ("at 25:00", "between 00:00 and 23:59:59"),
        ("wait 4", "such as 4ms"),
        ("set add-fees 1", "(did you mean 'add-fee'?)"),
        ("steer trend 9", "from -5 to 5"),
        ("halt now", "'now' is not expected here"),
        ("expect A restign", "(did you mean 'resting'?)"),
        ("expect nbo 10.00 10.01", "(did you mean 'nbbo'?)"),
        ("expect trades A B 1@1", "(did you mean 'trade'?)"),
        ("expect A resting filled", "repeats"),
        ("format 3", "update ladderlab"),
        ("\x1b[2Jbuy", "'\\x1b[2Jbuy' is not a statement"),
        ("say " + "x" * 10_000, "the limit is 10,000"),
    ],
)
def test_an_error_gives_the_place_the_cause_and_the_nearest_word(line, cause):
    with pytest.raises(InputError) as caught:
        parse_line(line, "demo.lab", 7)
    assert str(caught.value).startswith("demo.lab:7: ")
    assert cause in caught.value.cause


def test_a_statement_takes_its_symbol_and_relative_prices_when_played():
    statement = parse_line("buy 100 @bid+0.01 stop last")
    quote = {"bid": price("10"), "last": price("10.50")}
    order = statement.bind("ABC", lambda anchor, sign: quote[anchor])
    assert (order.symbol, order.price, order.terms.stop) == ("ABC", price("10.01"), price("10.50"))
    with pytest.raises(InputError, match="by itself"):
        parse_command(statement.text)


def test_every_field_of_terms_has_an_instruction():
    covered = {field for each in INSTRUCTIONS.values() for field in each.sets}
    covered |= {each.argument.field for each in INSTRUCTIONS.values() if each.argument}
    assert covered == {field.name for field in fields(Terms)}


def test_a_higher_layer_adds_a_statement():
    @dataclass(frozen=True)
    class Ask(Directive):
        question: str

    forms = {**STATEMENTS, "ask": Form("Lessons", "ask TEXT", "Ask.", lambda words: Ask(words.rest()))}
    assert parse_line("ask Where?", forms=forms).bind("ABC") == Ask("Where?")
    assert complete("as", forms=forms) == ["ask"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("rul", ["rulebook"]),
        ("A: sh", ["short", "short-exempt"]),
        ("buy 100 @b", ["bid"]),
        ("buy 100 @10.00 post", ["post-away", "post-only"]),
        ("buy 100 @10.00 hidden peg mi", ["mid", "mid-alt"]),
        ("buy 100 @10.00 route DEST to NYSE,ar", ["ARCA"]),
        ("buy 100 @10.00 by F", ["FIRM"]),
        ("quote ny", ["NYSE"]),
        ("cancel a", ["A1", "all"]),
        ("cancel all in ", ["ABC"]),
        ("expect A1 ra", ["ranked"]),
        ("expect queue buy 10.00 A1 B", ["B2"]),
        ("nonsense bu", []),
        ("buy 100 @10 # po", []),
        ("say bu", []),
    ],
)
def test_completion(text, words):
    assert complete(text, ["A1", "B2"], ["ABC"], ["FIRM"]) == words
