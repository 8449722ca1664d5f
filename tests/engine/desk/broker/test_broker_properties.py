"""Seeded runs of orders, sales, halts and delays, under every rulebook."""

import os
import random

import pytest

from ladderlab.engine.desk.broker import brackets, closing
from ladderlab.engine.desk.broker.ledger import Ledger
from ladderlab.engine.desk.journal import Journal
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.resuming import resume
from ladderlab.engine.desk.saving import script_text
from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.views import IN_FLIGHT
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.desk import picture, played, write_quotes

SEEDS = range(int(os.environ.get("BROKER_SEEDS", "90")))


class Run:
    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        start = chance.choice(["10:00", "10:00", "10:00", "09:29:59.950", "15:59:59.950", "16:30"])
        self.session = Session(list(RULEBOOKS)[seed % len(RULEBOOKS)], seed, time_of_day(start))
        self.do(f"set route-delay {chance.choice([0, 0, 3])}ms")
        self.do(f"set latency {chance.choice([0, 0, 2])}ms")
        self.do("quote NYSE 500@9.99 500@10.01")

    def do(self, line):
        self.session.execute(line)

    def price(self, cents=0):
        return f"{(1000 + self.chance.randint(-6, 6) + cents) / 100:.2f}"

    def qty(self):
        return self.chance.choice([50, 100, 100, 300, 700])

    def market(self):
        """Something that the trader does not do."""
        chance, side, cents = self.chance, self.chance.choice(["buy", "sell"]), self.chance.randint(990, 1010)
        venue = chance.choice(["NYSE", "ARCA"])
        return chance.choice(
            [
                f"quote {venue} {self.qty()}@{cents / 100} {self.qty()}@{(cents + 2) / 100}",
                f"print 100@{cents / 100} NYSE",
                f"print 100@{cents / 100} NYSE",
                f"{side} {self.qty()} @{self.price()} gtx by X",
                f"{side} {self.qty()} @{cents / 100} gtx by X",
                f"{side} {self.qty()} stop {self.price()} by X",
                f"wait {chance.randint(1, 9)}ms",
                f"wait {chance.randint(1, 9)}ms",
                chance.choice(
                    ["halt", "resume", "resume", "open", "ssr on", "bands 9.95 10.05", "bands off"]
                ),
            ]
        )

    def bracket(self, sign):
        side, limit = "buy" if sign > 0 else "sell", self.chance.randint(995, 1005)
        target, stop = ((limit + way * self.chance.randint(1, 6)) / 100 for way in (sign, -sign))
        return f"{side} {self.qty()} @{limit / 100} gtx target {target} stop-loss {stop}"

    def anything(self):
        chance, side = self.chance, self.chance.choice(["buy", "sell"])
        ids = [order.id for order in self.session.orders("me", live=True)] + ["none", "other"]
        return chance.choice(
            [
                self.bracket(1),
                self.bracket(-1),
                f"{side} {self.qty()} @{self.price()} gtx",
                f"{side} {self.qty()} market",
                f"{side} {self.qty()} stop {self.price()}",
                f"{side} {self.qty()} trail 0.03",
                f"protect stop-loss {self.price()}",
                "oco {} {}".format(*chance.sample(ids, 2)),
                f"cancel {chance.choice(ids)}",
                f"replace {chance.choice(ids)} {chance.choice(['price', 'stop'])} {self.price()}",
                *(self.market() for _ in range(8)),
            ]
        )

    @property
    def shares(self):
        return self.session.position().shares

    def in_flight(self):
        return any(order.hold in IN_FLIGHT for order in self.session.orders("me", live=True))


def exits_stay_within_the_position(seed):
    """With entries on one side only, nothing but an exit could take the position to the other."""
    run = Run(seed)
    sign = run.chance.choice([1, -1])
    for _ in range(60):
        run.do(run.bracket(sign) if run.chance.random() < 0.2 else run.market())
        assert sign * run.shares >= 0, script_text(run.session)
        exits_fit(run)
    return sum("-" in fill.order for fill in run.session.fills("me"))


def no_exit_trades_beyond_the_position(seed):
    """Even with the trader's own closing orders beside the exits, and sweeps that take several at once."""
    run = Run(seed)
    chance, sign = run.chance, run.chance.choice([1, -1])
    opens, closes = ("buy", "sell")[::sign]
    for _ in range(25):
        target, stop, own, sweep = (
            f"{10 + sign * cents / 100:.2f}"
            for cents in (chance.randint(4, 9), -8, chance.randint(1, 9), chance.randint(5, 9))
        )
        entry = f"{opens} {run.qty()} @{10 + sign * 0.02:.2f} gtx target {target} stop-loss {stop}"
        moves = [
            entry,
            f"{opens} 2000 @{sweep} iso ioc by X",
            f"{closes} {run.qty()} @{own} gtx",
            "wait 3ms",
        ] * 2
        run.do(
            chance.choice([*moves, f"{closes} 100 market", "quote NYSE 5000@9.99 5000@10.01", run.market()])
        )
        if any("-" in it.id and it.hold in IN_FLIGHT for it in run.session.orders("me", live=True)):
            break  # no request can reach that exit until it lands
    shares = exits = 0
    for fill in run.session.fills("me"):
        shares += fill.side.sign * fill.qty
        if "-" in fill.order:
            exits += 1
            assert sign * shares >= 0, script_text(run.session)
    return exits


def exits_fit(run):
    if run.in_flight():  # no request can reach an order until it lands
        return
    for kind in ("-target", "-stop"):
        for sign in (1, -1):
            exits = [
                it for it in run.session.orders("me", live=True) if kind in it.id and it.side.sign == sign
            ]
            assert sum(it.open for it in exits) <= max(-sign * run.shares, 0), script_text(run.session)


def flattening_never_turns_round(seed):
    run = Run(seed)
    for _ in range(30):
        run.do(run.anything())
        exits_fit(run)
    run.do("wait 50ms")
    before, stops = run.shares, [it for it in run.session.orders("me", live=True) if it.terms.stop]
    if run.in_flight():
        return False
    run.do("set latency 0ms")
    seen = len(run.session.fills("me"))
    for _ in range(run.chance.randint(1, 5)):
        run.do("flatten")
        run.do(f"wait {run.chance.randint(0, 4)}ms")
    run.do("wait 20ms")
    story, shares = script_text(run.session), before
    for fill in run.session.fills("me")[seen:]:
        shares += fill.side.sign * fill.qty
    assert shares * before >= 0, story
    assert abs(shares) <= abs(before), story
    if shares:
        assert any(entry.event.reason.code == "shares-left" for entry in run.session.log), story
    else:
        assert run.session.orders("me", live=True) == [], story
    if shares == before != 0 and not any(it.ranked for it in run.session.orders("me", live=True)):
        expired = {e.event.order for e in run.session.log if e.event.reason.code == "expired"}
        assert all(run.session.order(it.id).live or it.id in expired for it in stops), story
    return before and not shares


def test_exits_never_exceed_the_position_that_they_cover():
    assert sum(map(exits_stay_within_the_position, SEEDS)) > len(SEEDS)


def test_exits_leave_room_for_the_traders_own_closing_orders():
    assert sum(map(no_exit_trades_beyond_the_position, SEEDS)) > len(SEEDS) // 2


def test_flattening_any_number_of_times_never_turns_the_position_round():
    assert sum(map(bool, map(flattening_never_turns_round, SEEDS))) > len(SEEDS) // 5


def forgets_what_is_coming(request, working, way):
    """Counts only the second of two orders, and so closes a position twice."""
    return sum(order.side.sign * order.open for order in working if order.id in request.orders[1:])


@pytest.mark.parametrize(
    ("module", "name", "broken", "check", "complaint"),
    [
        (brackets, "cap", lambda *_: 0, flattening_never_turns_round, r"sum\("),
        (Ledger, "resize", lambda *_: None, exits_stay_within_the_position, r"sum\(|shares\) >= 0"),
        (brackets, "_closing_first", lambda *_: [], no_exit_trades_beyond_the_position, r"\) >= 0"),
        (closing, "_coming", forgets_what_is_coming, flattening_never_turns_round, r"\) >= 0"),
    ],
)
def test_the_properties_can_fail(monkeypatch, module, name, broken, check, complaint):
    monkeypatch.setattr(module, name, broken)
    with pytest.raises(AssertionError, match=complaint):
        list(map(check, SEEDS))


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_it_rewinds_and_saves_exactly(seed, monkeypatch):
    monkeypatch.setattr("ladderlab.engine.desk.checkpoints.FIRST_SPACING", 5)
    run, seen = Run(seed), []
    session = run.session
    for _ in range(50):
        run.do(run.chance.choice(["flatten", "reverse"]) if run.chance.random() < 0.06 else run.anything())
        seen.append((session.place, picture(session)))
    assert list(played(script_text(session)).all_events()) == list(session.all_events())
    for place, then in run.chance.sample(seen, 12):
        session.go_to(place)
        assert picture(session) == then


@pytest.mark.parametrize("market", ["simulated", "recorded"])
def test_scalping_a_market_that_plays_is_journalled_exactly(tmp_path, market):
    recorded = [write_quotes(tmp_path / "quotes.csv", 900)] if market == "recorded" else []
    session = open_session(recorded, market=None if recorded else "volatile")
    Journal(session)
    session.execute("set latency 3ms")
    for _ in range(10):
        session.execute("wait 2s")
        session.execute("buy 100 @ask+0.01 target ask+0.02 stop-loss bid-0.01")
    session.execute("reverse")
    session.execute("wait 1s")
    assert any("-" in fill.order for fill in session.fills())
    path = session.journal.path
    session.close()
    resumed = resume(path)
    assert (resumed.drift, picture(resumed)) == (None, picture(session))
