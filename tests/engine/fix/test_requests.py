"""Each tag means what the same words in a script mean."""

import pytest

from ladderlab.engine.fix.refusals import Refusal
from ladderlab.engine.fix.requests import check_request, read_order
from ladderlab.engine.fix.wire import Message
from ladderlab.engine.script.instructions import INSTRUCTIONS
from ladderlab.engine.script.statements import parse_line
from support.fix import fields


def order(text):
    given = fields("35=D|11=A|55=XYZ|54=1|38=500|40=2|44=10.00") | fields(text)
    message = Message((tag, value) for tag, value in given.items() if value)
    check_request(message)
    return read_order(message)


WHOLE = {
    "54=2": "sell 500 @10.00",
    "54=5|114=N": "short 500 @10.00",
    "54=6": "short-exempt 500 @10.00",
    "38=500.0|21=1|1=acct|47=P": "buy 500 @10.00",
    "40=1|44=": "buy 500 market",
    "40=3|44=|99=10.05": "buy 500 market stop 10.05",
    "40=P|44=|18=m": "buy 500 market peg mid",
    "54=2|9622=0.02": "sell 500 @10.00 discretion 9.98",
    "55=BRK|65=B": "buy 500 @10.00 in BRK.B",
}
WORDS = {
    "40=4|99=9.99|59=R": "stop 9.99 rho",
    "59=0": "day",
    "59=1": "day",
    "59=3": "ioc",
    "59=4": "fok",
    "59=5": "gtx",
    "59=6|126=20260105-19:30:00": "gtd 14:30",
    "59=6|126=20260706-19:30:00.250": "gtd 15:30:00.250",
    "59=T|126=20260106-00:30:00": "ptd 19:30",
    "59=E": "pre",
    "59=X": "ptx",
    "9303=RD": "",
    "9303=RL": "route ROUX",
    "9303=BL": "book-only",
    "9303=P": "post-only",
    "9303=X": "aggressive",
    "9303=S": "super-aggressive",
    "9303=K": "super-aggressive-odd-lot",
    "9303=A|100=P": "post-away ARCA",
    "9303=N|9479=I": "nds hidden",
    "9400=SWPA": "route SWPA",
    "9400=ROOC|18=a": "route ROOC",
    "9400=DIRC|100=Q": "route DEST to NASDAQ",
    "9400=DIRC|100=N|9303=A": "route DEST to NYSE post-away NYSE",
    "9400=DIRC|100=Y|18=f": "route DISO to BYX",
    "9350=RTI": "rti",
    "9350=RTF": "rtf",
    "9479=V": "",
    "9479=S": "slide",
    "9479=M": "slide-multiple",
    "9479=L": "slide-lock-only",
    "9479=P": "adjust",
    "9479=m": "adjust-multiple",
    "9479=R": "cancel-back",
    "9479=r": "hidden cancel-back",
    "111=200|8020=100": "floor 200 range 100",
    "111=0|110=0|211=0|9622=0": "",
    "40=P|18=R|9479=v|211=-0.01": "peg primary offset -0.01",
    "40=P|18=P": "peg market",
    "40=P|18=m|211=0.00": "peg mid",
    "40=P|18=M": "peg mid trade-locked",
    "40=P|18=L": "peg mid-alt",
    "40=P|18=d": "peg mdo",
    "18=U": "peg supplemental",
    "40=P|18=Q": "peg market-maker",
    "18=f": "iso",
    "9622=0.03": "discretion 10.03",
    "110=200|59=3": "min 200 ioc",
    "7928=NF": "stp cn",
    "7928=OM": "stp co",
    "7928=BF1": "stp cb",
    "7928=SF": "stp cs",
    "7928=DF": "stp dc",
    "7928=dF": "stp dc",
    "9732=Y": "attributable",
    "9732=N|9416=R": "non-attributable",
    "9732=R": "retail",
    "9416=R": "retail",
    "8800=hide-not-slide unfilled cancel": "hide-not-slide unfilled cancel",
    "8800=short-multiple min-each 200 cancel-if-crossed": "short-multiple min-each 200 cancel-if-crossed",
    "8800=route OPEN|100=N": "route OPEN to NYSE",
}


@pytest.mark.parametrize(
    ("tags", "line"), [*WHOLE.items(), *((tags, f"buy 500 @10.00 {words}") for tags, words in WORDS.items())]
)
def test_tags_give_the_order_of_the_script(tags, line):
    assert order(tags) == parse_line(line).bind("XYZ")


def test_the_table_above_reaches_every_instruction():
    used = {word for tags in WORDS for word in order(tags).terms.words}
    assert set(INSTRUCTIONS) - used == {"route"}


@pytest.mark.parametrize(
    ("tags", "why"),
    [
        ("11=a,b", "ClOrdID"),
        ("11=" + "x" * 21, "ClOrdID"),
        ("38=25001", "25,000"),
        ("44=", "needs Price"),
        ("40=1", "takes no Price"),
        ("40=4", "needs StopPx"),
        ("99=10", "takes no StopPx"),
        ("40=4|99=10|59=3", "0 or R"),
        ("40=P", "kind of peg"),
        ("40=1|44=|18=m", "A peg takes"),
        ("40=5", "OrdType"),
        ("47=Z", "OrderCapacity"),
        ("54=5|114=Y", "borrow"),
        ("59=2", "TimeInForce"),
        ("59=7", "TimeInForce"),
        ("9400=ALLB", "RoutStrategy"),
        ("9479=N", "DisplayIndicator"),
        ("9479=v", "Primary Peg"),
        ("9416=X", "ExtendedExecInst"),
        ("40=P|18=e", "ExecInst"),
        ("40=P|18=R P", "contradicts"),
        ("18=o", "ROOC"),
        ("9303=RX", "RoutingInst"),
        ("7928=NX", "PreventMatch"),
        ("111=200|8020=1", "in shares"),
        ("9622=0.005", "whole cents"),
        ("9622=0.01|59=3", "IOC"),
        ("8800=hiden", "did you mean 'hidden'"),
        ("8800=by bob", "not an instruction"),
        ("8800=stop bid", "dollars"),
        ("8800=ioc|59=4", "contradicts"),
        ("210=100", "MaxFloor"),
    ],
)
def test_a_refusal_names_its_cause(tags, why):
    with pytest.raises(Refusal, match=why):
        order(tags)
