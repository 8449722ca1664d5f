"""The client in process, the shipped examples, and what survives the wire."""

import json
import re
import runpy
import sys
from contextlib import suppress

import pytest

from ladderlab.engine import Advance, Cancel, Kind, NewOrder, Replace, client, duration, price
from ladderlab.engine.client import Bot, run, simulate
from ladderlab.engine.client.bots import seat_bot
from ladderlab.engine.client.local import sit
from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host import wire
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.messages import Public
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.writer import is_writable
from support.chaos import random_run
from support.hosts import host_on
from support.shared import ROOT


def example(name, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [name])
    runpy.run_path(ROOT / f"docs/examples/{name}.py", run_name="__main__")
    return [float(figure) for figure in re.findall(r"-?[\d.]*\d", capsys.readouterr().out)]


def test_the_market_maker_trades_much_and_holds_little(monkeypatch, capsys):
    traded, held, _ = example("market_maker", monkeypatch, capsys)
    assert (traded > 3_000, abs(held) <= 300) == (True, True)


def test_the_vwap_trader_buys_its_block_within_two_cents_of_the_vwap(monkeypatch, capsys):
    bought, average, vwap, held = example("vwap", monkeypatch, capsys)
    assert (bought, held, abs(average - vwap) < 0.02) == (2_000, 2_000, True)


@pytest.mark.parametrize(("before", "held"), [("buy 500 market", 500), ("sell 500 market", -500)])
def test_it_counts_only_its_own_orders(before, held):
    with simulate() as seat:
        seat.do(before)
        seat.wait(duration("1s"))
        seat.do("other: buy 100 @bid-1")
        run(bot := runpy.run_path(ROOT / "docs/examples/vwap.py")["Vwap"](400), seat, duration("10m"))
        assert (bot.bought, seat.position().shares) == (400, held + 400)


def test_every_public_name_is_documented():
    page = (ROOT / "docs/bots.md").read_text(encoding="utf-8")
    names = [*client.__all__, *(name for name in vars(client.Client) if not name.startswith("_"))]
    assert [name for name in names if not re.search(rf"[`. ]{name}[`(]", page)] == []


class Joiner(Bot):
    def start(self, client):
        self.fills = []
        client.buy(100, price("9.95"))

    def on_report(self, client, report):
        if report.kind is Kind.TRADE:
            self.fills.append((report.time, report.qty))


def test_a_bot_plays_a_script_to_its_end(tmp_path):
    script = tmp_path / "market.lab"
    script.write_text("quote NYSE 500@9.90 500@10.10\nwait 5s\nsell 40 @9.95\nwait 5s\nsell 40 @9.95\n")
    with simulate(script) as seat:
        start = seat.time
        run(bot := Joiner(), seat)
        assert bot.fills == [(start + duration("5s"), 40), (start + duration("10s"), 40)]
        assert (seat.position().shares, seat.orders(), seat.volumes()) == (80, [], {price("9.95"): 80})
        assert [(sale.qty, sale.aggressor) for sale in seat.sales()] == [(40, -1)] * 2


def test_a_host_gives_a_seated_bot_its_turns():
    host, bot = host_on("wait 1500ms\nsell 40 @9.95"), Joiner()
    seat_bot(host, "ann", bot)
    host.advance(host.session.time + duration("1999ms"))
    assert (bot.fills, host.here()) == ([], {"ann": ["bot"]})
    host.advance(host.session.time + duration("1ms"))
    assert [qty for _, qty in bot.fills] == [40]


def test_mistakes_are_named():
    with simulate() as seat:
        with pytest.raises(TypeError, match=r"price\('10.01'\)"):
            seat.buy(100, 10.01)
        with pytest.raises(InputError, match="did you mean 'XYZ'"):
            seat.book("XYY")
        assert "no order A to cancel" in seat.cancel("A").error


def test_a_seat_values_its_position_as_the_host_does():
    host = Host(open_session(market="volatile"), ["ann"])
    ann = sit(host, "ann")
    for _ in range(60):
        ann.do("buy 200 @bid+0.01")
        ann.wait(duration("300ms"))
        assert ann.position() == host.session.position("ann")
    assert ann.position().shares


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_the_wire_carries_all_that_a_seat_is_told(rulebook):
    for seed in range(4):
        chaos = random_run(rulebook, seed)
        host = Host(Session(rulebook, start=chaos.start), ["ann"])
        near, far = Mirror(), Mirror()

        def carry(lines, far=far):
            for message in map(wire.read_message, map(json.loads, lines)):
                far.see(message) if isinstance(message, Public) else far.take(message)

        host.follow("ann", near.take)
        host.follow("ann", lambda update: carry(wire.update_lines(update)))
        host.watch(near.see)
        host.watch(lambda public: carry(wire.public_lines(public)))
        for command in filter(is_writable, chaos.commands):
            if isinstance(command, Advance):
                host.advance(command.time)
            elif isinstance(command, NewOrder | Cancel | Replace):
                host.submit(
                    "ann", command._replace(trader="ann") if isinstance(command, NewOrder) else command
                )
            else:
                with suppress(InputError):
                    host.session.perform(command)
            host.publish()
            truth = [(it.id, it.open, it.ranked, it.status) for it in host.session.orders("ann", live=True)]
            assert {(f"ann.{it.id}", it.open, it.ranked, it.status) for it in far.live.values()} == set(truth)
        assert near.reports
        for name in ("reports", "orders", "accounts", "books", "sales", "volumes", "conditions"):
            assert getattr(far, name) == getattr(near, name)
