"""The property checks can fail. Each case is a sound run, with its record falsified to show one fault."""

import pytest

from ladderlab.engine import (
    Cancel,
    Exchange,
    Kind,
    NewOrder,
    Peg,
    Quote,
    Reprice,
    Reroute,
    Side,
    Tif,
    Unfilled,
    time_of_day,
)
from ladderlab.engine.model.views import Phase
from ladderlab.engine.script.reader import parse_script, read_script
from support import properties
from support.audit import audit
from support.audit.case import Violation
from support.audit.doctoring import command, event, market, order, quote, without
from support.audit.record import record
from support.audit.sentences import CLAIMS
from support.chaos import Run, random_run
from support.properties import failure, faithful, lawful, symmetric, verify
from support.scenarios import SCENARIOS, played

NYSE = "quote NYSE 500@10.00 500@10.04"
TRADE = f"{NYSE}; S: sell 100 @10.02; B: buy 100 @10.02"
REST = f"{NYSE}; A: buy 100 @10.02"
LOCKED = f"{REST}; quote NYSE 500@10.00 500@10.02"
SWEPT = f"{NYSE}; I: buy 100 @10.04 iso"
SHORT = f"{NYSE}; ssr on; A: short 100 @10.00"
ROUTED = f"{NYSE}; A: buy 100 @10.04"
WIDE = ("9.00", "10.01")

FAULTS = [
    # The property, the rulebook, the script, and what is falsified.
    ("shares", "edgx-2018", TRADE, event(figures={"qty": 99})),
    ("limit", "edgx-2018", TRADE, order("B", limit="10.01")),
    ("hours", "edgx-2018", TRADE, market(2, phase=Phase.HALTED)),
    ("bands", "edgx-2018", TRADE, market(2, bands=WIDE)),
    ("trade-through", "edgx-2018", TRADE, quote("NYSE", 2, ask="10.01")),
    ("short sale", "edgx-2018", "B: buy 100 @10.00; ssr on; S: sell 100 @10.00", order("S", side=Side.SHORT)),
    ("locks away", "edgx-2018", REST, quote("NYSE", ask="10.02")),
    ("locks our own book", "edgx-2018", REST, quote("top", 1, ask="10.02")),
    (
        "left untraded",
        "edgx-2018",
        f"{REST} hidden; P: sell 100 @10.02 hidden post-only",
        order("P", post_only=False),
    ),
    (
        "silent change",
        "edgx-2018",
        f"{REST} peg primary; quote NYSE 500@10.01 500@10.04",
        without(Kind.REPRICED),
    ),
    ("refill", "edgx-2018", "A: buy 500 @10.00 floor 100", order("A", shown=50)),
    ("rule", "edgx-2018", REST, event(topic="hide-not-slide")),
    ("sentence", "edgx-2018", REST, event(pattern="{id} rests")),
    (
        "priority",
        "edgx-2018",
        f"{REST} hidden nds; H: buy 100 @10.01; P: sell 100 @10.02 post-only",
        order("H", 3, ranked="10.03"),
    ),
    (
        "priority",
        "edgx-2018",
        f"{REST} discretion 10.03; H: buy 100 @10.01; S: sell 100 @10.03",
        order("H", 3, ranked="10.03"),
    ),
    (
        "collar",
        "edgx-2018",
        f"{NYSE}; halt; A: buy 100 @12.00; resume; quote NYSE 500@11.00 500@11.04; open",
        order("A", limit=None),
    ),
    (
        "stale ISO",
        "edgx-2018",
        f"{SWEPT}; quote NYSE 500@10.00 500@10.09; A: buy 100 @10.04",
        quote("ARCA", 3, ask="10.04"),
    ),
    ("routed beyond the band", "edgx-2018", ROUTED, market(bands=WIDE)),
    ("routed beyond the band", "edgx-2018", f"{REST} route INET", market(bands=WIDE)),
    (
        "waits at the band",
        "edgx-2018",
        f"{REST} route ROUZ unfilled cancel",
        lambda s: market(bands=WIDE)(order("A", unfilled=None)(s)),
    ),
    ("short routed", "edgx-2018", f"{NYSE}; ssr on; A: sell 100 @10.00", order("A", side=Side.SHORT)),
    ("stays behind", "edgx-2018", LOCKED, order("A", reroute=Reroute.AGGRESSIVE)),
    (
        "stays behind",
        "edgx-2018",
        f"{ROUTED} book-only",
        order("A", book_only=False, unfilled=Unfilled.REPEAT),
    ),
    (
        "in sequence",
        "edga-2011",
        "quote ARCA - 100@10.04; quote PSX - 100@10.04; A: buy 200 @10.04",
        lambda s: order("A", route="ROUC")(event(1, rule="11.9(b)(3)(a)")(s)),
    ),
    ("cancel", "edgx-2018", f"{REST}; print 100@10.00", command(Cancel("A"))),
    (
        "cancelled later",
        "edgx-2018",
        f"{REST} post-only adjust; cancel A",
        event(code="post-only-locks-book"),
    ),
    ("too early", "edgx-2015", "at 07:00; A: buy 100 @10.00", order("A", tif=Tif.IOC)),
    (
        "released early",
        "edga-lp2",
        "S: sell 100 @10.02; A: buy 100 @10.02; cancel S",
        without(Kind.CANCELLED),
    ),
    ("passed over", "edgx-2018", f"{REST}; S: sell 100 @10.03 ioc", order("S", limit="10.02")),
    (
        "swap missed",
        "edgx-2018",
        f"{NYSE}; H: sell 100 @10.01 hidden; M: buy 100 @10.04 peg mdo",
        order("H", nds=True),
    ),
    ("short price", "edgx-2013", f"{SHORT} book-only", order("A", book_only=False)),
    (
        "short follows",
        "edgx-2018",
        f"{SHORT} short-multiple; quote NYSE 500@9.98 500@10.04",
        order("A", reprice=Reprice.SLIDE),
    ),
    ("midpoint", "edgx-2018", f"{NYSE}; A: buy 100 @10.04 peg primary hidden", order("A", peg=Peg.MID)),
    ("cites routing", "edgx-2015", f"{ROUTED} book-only", event(rule="11.11(b)(1)")),
    ("citation", "edgx-2018", REST, event(rule="11.8(h)")),
    ("cites its strategy", "edga-2011", f"{ROUTED} route SWPA", event(1, rule="11.9(b)(3)(p)")),
]

FALSE_SENTENCES = [
    # The claim, the script, and what its last event is made to say.
    ("a quote", REST, "A would lock NYSE's offer of 10.03."),
    ("a quote routed to", REST, "A sends 100 to NYSE, which offers 10.03."),
    ("a lock", REST, "A's bid at 10.05 would lock NYSE's offer of 10.04."),
    ("a cross", REST, "A's bid at 10.04 would cross NYSE's offer of 10.04."),
    ("our quote", REST, "A would lock the offer our own book displays at 10.02."),
    ("the bid", REST, "A at 9.90 is not above the best bid of 9.99."),
    ("a band", f"bands 9.00 11.00; {REST}", "A is priced beyond the upper band of 10.01."),
    ("a collar", f"{NYSE}; A: buy 100 market book-only", "The next price is past its collar of 10.10."),
    ("a rank", f"{ROUTED} book-only", "A is ranked at 10.03."),
    ("a display", REST, "A is displayed at 10.01."),
    ("a peg", REST, "A is pegged at 10.01."),
    ("a range", f"{REST} discretion 10.03", "A rests with unseen discretion to 10.04."),
    ("a trade at rank", TRADE, "B buys 100 at 10.03, the price at which S was ranked."),
    ("an opening price", f"bands 9.00 11.00; {REST}", "XYZ opens at 11.05, the midpoint of the NBBO."),
    ("what rests", REST, "A rests on the book, bidding 200 at 10.02."),
    ("a refill", REST, "A refills to 100, leaving 400 in reserve."),
    (
        "a small order",
        f"S: sell 300 @10.03; {REST}",
        "A stops at S, whose 100 shares are fewer than its minimum of 200.",
    ),
    ("too few", f"{REST} hidden min 100", "A: only 300 shares are within its reach, and its minimum is 100."),
    (
        "what it could trade",
        f"{REST} ioc",
        "A is IOC, so 100 are cancelled: only 50 of 100 shares were there.",
    ),
    ("none available", f"{ROUTED} ioc book-only", "A is cancelled: 0 of 100 shares were available at 10.04."),
    ("nothing as good", f"S: sell 300 @10.03; {REST}", "NYSE is at 10.04: our book has nothing as good."),
    ("it is gone", "S: sell 300 @10.03; A: buy 100 @10.03 post-only", "What it would have taken is gone."),
    (
        "a short sale barred",
        f"{NYSE}; A: short 100 @10.02; replace A qty 50",
        "A cannot sell short to B at 10.02: it was not first displayed above the bid.",
    ),
    ("a lower bid", SHORT, "The best bid no longer reaches 10.00."),
    ("the bid for a market order", SHORT, "A may not sell at or below the best bid of 10.00."),
    (
        "nothing tradable",
        f"S: sell 300 @10.03; {REST}",
        "It is 10.04: nothing as good here can trade with it.",
    ),
    ("a restriction", REST, "Short sales are restricted."),
    ("an iso", REST, "An ISO has cleared the way, so A is displayed and ranked at 10.02."),
    ("a place", f"set route-delay 1ms; {ROUTED}; replace A qty 50", "A is changed and keeps its place."),
    ("no lock", f"{ROUTED} iso", "A would no longer lock a quote, so it is displayed and ranked at 10.04."),
    ("a crossed market", REST, "A is cancelled, as it asks to be when the market is crossed."),
]


def run_of(rulebook, script):
    commands = [statement.action for statement in parse_script(script.replace("; ", "\n"), "fault.lab")]
    start = commands.pop(0).time if script.startswith("at ") else time_of_day("10:00")
    return Run(rulebook, start, commands)


def objection(rulebook, script, doctor):
    steps = list(record(run_of(rulebook, script)))
    audit(rulebook, steps)
    with pytest.raises(Violation) as caught:
        audit(rulebook, doctor(steps))
    return caught.value.args[0]


@pytest.mark.parametrize(("name", "rulebook", "script", "doctor"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_a_fault_is_caught_under_its_name(name, rulebook, script, doctor):
    assert objection(rulebook, script, doctor) == name


@pytest.mark.parametrize(
    ("claim", "script", "lie"), FALSE_SENTENCES, ids=[case[0] for case in FALSE_SENTENCES]
)
def test_a_false_sentence_is_caught(claim, script, lie):
    assert objection("edgx-2018", script, event(pattern=lie)) == f"says {claim}"


def test_every_claim_has_a_false_sentence():
    assert {claim for claim, _, _ in FALSE_SENTENCES} == set(CLAIMS)


def test_every_claim_is_one_that_the_engine_makes():
    """A sentence that is reworded must take its check along."""
    said = "\n".join({event.text for path in SCENARIOS for event in played(read_script(path))[1]})
    assert [name for name, (pattern, _, _) in CLAIMS.items() if not pattern.search(said)] == []


def test_a_short_cut_that_tells_it_otherwise_is_caught():
    run = run_of("edgx-2018", REST)
    with pytest.raises(Violation, match="short cut"):
        lawful(run, event(pattern="{id} is there.")(list(record(run))))


class DeafToOffers(Exchange):
    def apply(self, command):
        return super().apply(command._replace(ask=None, ask_size=0) if type(command) is Quote else command)


class CopiesNoOrders(Exchange):
    def copy(self):
        return Exchange(start=self.time)

    def preview(self, command):
        return None


class PreviewsAnother(Exchange):
    def preview(self, command):
        return super().preview(command._replace(qty=700) if type(command) is NewOrder else command)


@pytest.mark.parametrize(
    ("engine", "check", "name"),
    [
        (DeafToOffers, symmetric, "mirror"),
        (CopiesNoOrders, faithful, "copy"),
        (PreviewsAnother, faithful, "preview"),
    ],
)
def test_a_faulty_engine_is_caught(monkeypatch, engine, check, name):
    runs = [random_run("edgx-2018", seed, symmetric=True) for seed in range(5)]
    assert not any(failure(check, run) for run in runs)
    monkeypatch.setattr(properties, "Exchange", engine)
    assert name in {(failure(check, run) or [None])[0] for run in runs}


def test_a_failure_prints_as_a_short_script_that_fails_too(monkeypatch):
    monkeypatch.setattr(properties, "Exchange", DeafToOffers)
    with pytest.raises(AssertionError, match=r"^# mirror") as caught:
        verify(symmetric, random_run("edgx-2018", 0, symmetric=True))
    commands = [statement.action for statement in parse_script(str(caught.value), "failure.lab")][2:]

    assert len(commands) <= 3
    assert failure(symmetric, Run("edgx-2018", time_of_day("10:00"), commands))[0] == "mirror"
