"""Two markets that differ only in someone else's untraded hidden order send a seat the same bytes."""

import gc
import pkgutil
from contextlib import suppress
from importlib import import_module
from random import Random

import pytest

from ladderlab.engine import Advance, Cancel, Kind, NewOrder, Peg, Replace, Side, Terms, duration
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host import whitelist, wire
from ladderlab.engine.host.host import Host
from ladderlab.engine.model.events import Reason
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.writer import is_writable
from support.chaos import random_run
from support.hosts import Raw, host_on, served

SEEDS = range(25)


class Spy:
    """Every byte that ann is sent."""

    def __init__(self, host):
        self.host, self.sent = host, []
        host.follow("ann", lambda update: self.sent.extend(wire.update_lines(update)))
        host.watch(lambda public: self.sent.extend(wire.public_lines(public)))
        host.publish()

    def ask(self, request):
        self.sent.append(wire.reply_line(self.host.request("ann", request)))
        self.host.publish()

    def all(self):
        """With what she would be sent on joining again."""
        self.host.follow("ann", lambda update: self.sent.extend(wire.update_lines(update)))
        self.host.publish()
        return [*self.sent, *wire.public_lines(self.host.public())]


PROBES = [
    "buy 100 @10.04 post-only",  # locks the hidden offer, and would be told that it declined it
    "buy 5000 @10.05 fok",  # would be told how many were available
    "buy 5000 @10.05 ioc min 4000",  # and how many were within its reach
    "buy 1000 @10.05 ioc min-each 900",
    "H: buy 100 @9.95",  # the hidden order's own id
    "cancel H2",
    "cancel O1",
    "replace H price bid+0.01",
    "cancel all",
    "buy 100 @9.96",  # an id picked by the host
]


@pytest.mark.parametrize("hidden", ["H: sell 777 @10.04 hidden", "sell 777 @10.05 hidden min 777 by eve"])
async def test_probing_for_a_hidden_order_over_the_wire_finds_nothing(hidden):
    async def heard(script):
        host = host_on(f"sell 300 @10.05 by cy\n{script}")
        async with served(host, running=False) as port:
            ann = await Raw.at(port, host.keys["ann"])
            for probe in PROBES:
                await ann.ask({"do": probe})
                host.publish()  # at once, so that the clock's own turn finds nothing new
                await ann.ask({})
            await ann.ask({"do": "cancel all"})
            assert all(not order.traded for order in host.session.orders() if order.qty == 777)
            ann.close()
            return ann.heard

    assert await heard(hidden) == await heard("")


def probed(hidden):
    spy = Spy(host_on(f"sell 300 @10.05 by cy\n{hidden}"))
    for probe in PROBES:
        spy.ask(probe)
    return spy.all()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("OWN_KINDS", (*whitelist.OWN_KINDS, Kind.PASSED)),
        ("REWORDED", {"fok-unfilled": ("fok-unfilled", "fok", "Only {available} were available.")}),
    ],
)
def test_a_wider_whitelist_would_be_caught(monkeypatch, name, value):
    assert probed("H: sell 777 @10.04 hidden") == probed("")
    monkeypatch.setattr(whitelist, name, value)
    assert probed("H: sell 777 @10.04 hidden") != probed("")


@pytest.mark.parametrize("preset", ["calm", "volatile"])
def test_a_simulated_crowd_does_not_give_a_hidden_order_away(preset):
    def sent(hidden):
        spy = Spy(Host(open_session(market=preset, seed=3), ["ann", "bob"]))
        if hidden:
            assert spy.host.request("bob", "buy 900,000 @ask hidden min-each 900,000").ok
        for _ in range(40):
            spy.ask("buy 300 @bid floor 200 range 100")
            spy.ask("sell 300 @bid-0.01 ioc")
            spy.host.advance(spy.host.session.time + duration("500ms"))
        assert spy.host.session.position("bob").shares == 0
        return spy.all()

    assert sent(True) == sent(False)


def truth(session):
    """Everyone else's orders. An MDO's discretion may depend on the hidden one, and is never sent."""
    orders = (order for order in session.orders() if order.trader != "eve")
    return [order._replace(discretion=None) if order.terms.peg is Peg.MDO else order for order in orders]


def play(spy, command, anns):
    if isinstance(command, NewOrder) and command.id in anns:
        spy.ask(command._replace(trader="ann"))
    elif isinstance(command, Cancel | Replace) and command.id in anns:
        spy.ask(command)
    elif isinstance(command, Advance):
        spy.host.advance(command.time)
    elif is_writable(command):
        with suppress(InputError):
            spy.host.session.perform(command)
    spy.host.publish()


def first_leak(rulebook, seed):
    """The lines that differ, and how many were compared before the hidden order traded or changed a fate."""
    run, dice = random_run(rulebook, seed, 40), Random(seed)
    orders = [command for command in run.commands if isinstance(command, NewOrder)]
    anns = {order.id for order in orders if dice.random() < 0.7}
    spies = plain, other = [Spy(Host(Session(rulebook, start=run.start), ["ann"])) for _ in range(2)]
    model = dice.choice([order for order in orders if order.price] or [NewOrder(Side.BUY, 1, 10**6)])
    terms = dice.choice(
        [Terms(hidden=True, book_only=True), Terms(hidden=True, book_only=True, minimum=7_000)]
    )
    hidden = NewOrder(dice.choice((Side.BUY, Side.SELL)), 7_777, model.price, terms, "E", "eve")
    when = dice.randrange(1, 20)
    for number, command in enumerate(run.commands):
        if number == when:
            other.host.session.perform(hidden)
        for spy in spies:
            play(spy, command, anns)
        if truth(plain.host.session) != truth(other.host.session) or other.host.session.fills("eve"):
            break
        if plain.sent != other.sent:
            return set(plain.sent) ^ set(other.sent) or {b"order"}, 0
    return set(), max(0, number - when)


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_no_mix_of_instructions_gives_a_hidden_order_away(rulebook):
    results = [first_leak(rulebook, seed) for seed in SEEDS]
    assert [(seed, leak) for seed, (leak, _) in zip(SEEDS, results, strict=True) if leak] == []
    assert sum(compared for _, compared in results) > 8 * len(SEEDS)


def test_a_fill_says_nothing_of_the_other_order():
    host = host_on("SECRET: sell 777 @10.06 discretion 10.02 by eve")
    spy = Spy(host)
    spy.ask("buy 100 @10.03 ioc")
    assert host.session.position("ann").shares == 100
    told = b"".join(line for line in spy.all() if b'"book"' not in line)
    assert [word for word in (b"SECRET", b'eve"', b"10.06", b"777", b"discretion") if word in told] == []


def test_a_market_order_is_still_told_of_a_public_obstacle():
    assert "NYSE offers 10.10, but" in host_on().request("ann", "buy 100 market book-only").reports[-1].text


def test_narration_and_steering_stay_with_the_host():
    spy = Spy(host_on("market calm\nsay SECRET\nsteer trend 5\nseed 987654\nmidpoint BX 7777 7777"))
    told = b"".join(spy.all())
    assert [word for word in (b"SECRET", b"trend", b"calm", b"987654", b"7777") if word in told] == []


def test_every_sentence_about_an_order_is_listed_or_is_withheld_on_purpose():
    """A new reason fails this: decide whether it can tell of a hidden order, and list it here or there."""
    package = import_module("ladderlab.engine.exchange")
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)
    kinds = (Kind.CANCELLED, Kind.REPRICED, Kind.RELEASED, Kind.STATE, Kind.TRADE)
    reasons = [
        it for it in gc.get_objects() if type(it) is Reason and it.kind in kinds and it.topic != "broker"
    ]
    listed = {code for name, codes in vars(whitelist).items() if name.endswith("_CODES") for code in codes}
    withheld = {
        "free-to-trade",
        "unblocked",
        "bands-later",
        "no-effect",
        "nothing-to-cancel",
        "trader-default",
    }
    unlisted = (
        {reason.code for reason in reasons if reason.pattern != "{text}"} - listed - set(whitelist.REWORDED)
    )
    assert unlisted == withheld
