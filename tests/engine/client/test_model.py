"""A remote seat's previews and Why, against the host's own."""

from contextlib import suppress
from random import Random

import pytest

from ladderlab.engine import Advance, Cancel, NewOrder, Replace, price
from ladderlab.engine.client.local import LocalLink
from ladderlab.engine.client.model import Model
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.host import Host
from ladderlab.engine.insight.story import story
from ladderlab.engine.model.views import IN_FLIGHT
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.broker import with_broker
from ladderlab.engine.script.statements import parse_command
from ladderlab.engine.script.writer import is_writable
from support.chaos import random_run
from support.hosts import host_on


def model_of(link):
    link.catch_up()
    return Model(link.mirror, {})


def gist(preview):
    return [event.reason.code for event in preview.events], preview.order._replace(id="")


@pytest.fixture
def link():
    link = LocalLink(host := host_on("print 100@10.00\nsell 100 @10.05"), "ann")
    for line in ("A: buy 300 @10.05 target 10.50 stop-loss 9.50", "T: sell 100 market trail 0.20"):
        assert link.request(line).ok
    link.session = host.session
    return link


@pytest.mark.parametrize(
    "statement",
    [
        "buy 100 @10.00 target 10.20 stop-loss 9.80",
        "buy 100 @10.00 target 9.90",
        "buy 100 @10.10 post-only stop-loss 9.80",
        "sell 100 market trail 0.05",
        "sell 100 market trail 0.05 ioc",
    ],
)
def test_an_order_for_the_broker_is_previewed_as_at_the_host(link, statement):
    order, model = parse_command(f"{statement} by ann"), model_of(link)
    assert gist(model.preview(order)) == gist(link.session.preview(order))
    assert bool(model.refusal(order)) == bool(link.session.refusal(order))


@pytest.mark.parametrize(
    ("id", "change"),
    [("A", {"price": price("10.01")}), ("A-stop", {"stop": price("9.60")}), ("T", {"qty": 200})],
)
def test_so_is_a_change_to_one(link, id, change):
    there = link.session.preview(Replace(f"ann.{id}", **change))
    assert gist(model_of(link).preview(Replace(id, **change))) == gist(there)


def test_why_knows_which_orders_the_exchange_has_not_seen(link):
    model = model_of(link)
    assert [id for id in link.mirror.live if not model.knows(id)] == ["A-stop", "T"]
    assert story(model, link.mirror.orders["A"], [])["What would make it trade"]


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_every_order_has_a_why_and_a_preview_in_any_market(rulebook):
    foretold = adrift = 0
    for seed in range(4):
        chaos, dice = random_run(rulebook, seed), Random(seed)
        host = Host(Session(rulebook, start=chaos.start), ["ann"])
        host.session.execute(f"set latency {seed % 2}ms")
        link = LocalLink(host, "ann")
        for number, command in enumerate(filter(is_writable, chaos.commands)):
            if isinstance(command, NewOrder) and command.price and dice.random() < 0.4:
                away = command.side.sign * price("0.10")
                exits = {"target": command.price + away, "stop_loss": command.price - away}
                own = {"trail": price("0.05")} if dice.random() < 0.2 else exits
                command = command._replace(terms=with_broker(command.terms, **own))
            if isinstance(command, Advance):
                host.advance(command.time)
            elif isinstance(command, NewOrder):
                host.request("ann", command._replace(trader="ann"))
            elif isinstance(command, Cancel | Replace):
                host.request("ann", command)
            else:
                with suppress(InputError):
                    host.session.perform(command)
            if number % 15 == 14:
                model = model_of(link)
                for order in link.mirror.live.values():
                    assert "Now" in story(model, order, [])
                    try:
                        assert model.preview(Replace(order.id, qty=order.qty + 100)).events
                        foretold += 1
                    except InputError:
                        adrift += order.hold not in IN_FLIGHT
    assert foretold > 20 + 5 * adrift


def test_an_order_that_is_out_being_routed_has_no_false_preview():
    link = LocalLink(host_on("venue NYSE delay 1s"), "ann")
    link.request("A: buy 100 @10.10")
    with pytest.raises(InputError, match="too little to foretell"):
        model_of(link).preview(Replace("A", qty=50))
