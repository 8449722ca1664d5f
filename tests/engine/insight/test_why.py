"""The answers to "why?" and "why not me?" are true of the exchange."""

import pytest

from ladderlab.engine import price
from ladderlab.engine.desk.session import Session
from ladderlab.engine.insight.life import life
from ladderlab.engine.insight.missed import remedies, why_not
from ladderlab.engine.insight.prospects import Prospects
from ladderlab.engine.insight.sales import exchange_before, sales_missed
from ladderlab.engine.insight.standing import ahead, queue_findings, standing
from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.engine.script.reader import read_script
from support.scenarios import SCENARIOS

QUOTED = "quote NYSE 500@20.00 500@20.04\n"


def after(script):
    session = Session()
    session.execute(script)
    return session


def missed(session, id):
    history = [entry.event for entry in life(session, id)]
    return [(sale, why_not(sale, history)) for sale in sales_missed(session, id).newest_first]


def test_a_life_has_the_nbbo_of_each_step_and_leads_back_to_it():
    session = after(QUOTED + "A: buy 100 @20.04 post-only\nwait 1s\nquote NYSE 500@20.00 500@20.06")
    steps = life(session, "A")
    assert [(step.event.kind, step.nbbo.ask) for step in steps] == [
        ("accepted", price("20.04")),
        ("repriced", price("20.04")),
        ("repriced", price("20.06")),
    ]
    session.go_to(steps[1].place)
    assert session.exchange.order("A").displayed == price("20.03")


def test_who_is_ahead_by_price_class_and_time():
    session = after(
        QUOTED + "H: buy 100 @20.01 hidden\nA: buy 100 @20.01 hidden\nD: buy 200 @20.01\nP: buy 300 @20.02"
    )
    groups = [
        (group.finding.code, [entry.id for entry in group.entries]) for group in ahead(session.exchange, "A")
    ]
    assert groups == [("price", ["P"]), ("class", ["D"]), ("time", ["H"])]
    assert (
        "sends 700 shares here at 20.01, A buys 100"
        in Prospects(session.exchange, "A").to_trade()[0].finding.text
    )


def test_what_must_change_for_a_slid_order_to_be_displayed():
    prospects = Prospects(after(QUOTED + "A: buy 100 @20.04 post-only").exchange, "A")
    assert [each.finding.text for each in prospects.to_move()] == [
        "If the away offers rise to 20.05, it is displayed at 20.04, first in its queue."
    ]


@pytest.mark.parametrize(
    ("script", "code"),
    [
        ("B: buy 100 @20.01\nA: buy 100 @20.01\nsell 100 @20.01", "time"),
        ("A: buy 100 @20.01 hidden\nB: buy 100 @20.01\nsell 100 @20.01", "class"),
        ("A: buy 100 @20.01\nB: buy 100 @20.02\nsell 100 @20.01", "price"),
        ("A: buy 100 @20.01\nprint 100@20.01 NYSE", "other-venue"),
        ("A: buy 100 @20.02 hidden\nprint 100@20.01 NYSE", "unseen"),
        ("A: buy 100 @20.09 post-only adjust\nprint 100@20.04 NYSE", "held-back"),
        ("A: buy 500 @20.01 hidden min 500\nB: buy 100 @20.01 hidden\nsell 100 @20.01", "passed"),
        ("A: buy 100 @20.00 discretion 20.02\nB: buy 100 @20.01\nsell 100 @20.01 ioc", "discretion"),
    ],
)
def test_why_not_me(script, code):
    assert [finding.code for _, finding in missed(after(QUOTED + script), "A")] == [code]


def test_a_remedy_is_one_that_the_exchange_bears_out():
    session = after(QUOTED + "B: buy 100 @20.01\nA: buy 100 @20.01\nsell 100 @20.01")
    sale = missed(session, "A")[0][0]
    assert [finding.text for finding in remedies(exchange_before(session, sale), sale)] == [
        "Moved to 20.02 just before, A would have bought 100 at 20.02."
    ]


def every_finding(session):
    exchange = session.exchange
    for order in exchange.orders():
        yield from standing(exchange, order.id, [entry.event for entry in life(session, order.id)])
        if order.live:
            prospects = Prospects(exchange, order.id)
            yield from queue_findings(exchange, order.id)
            yield from (
                each.finding for each in prospects.to_trade() + prospects.to_move() + prospects.to_go_on()
            )
        for sale, finding in missed(session, order.id)[:5]:
            yield finding
            yield from remedies(exchange_before(session, sale), sale)


def assert_answered(session):
    for finding in every_finding(session):
        assert finding.code != "unexplained" and finding.text.endswith(".") and "None" not in finding.text
        assert not finding.topic or finding.topic in CATALOGUE


@pytest.mark.parametrize("part", range(3))
def test_every_order_of_every_scenario_has_answers_at_every_step(part):
    for path in SCENARIOS[part::3]:
        session = Session()
        session.load(read_script(path))
        while session.play_act():
            if session.upcoming is None or not session.upcoming.text.startswith(("expect", "say")):
                assert_answered(session)


@pytest.mark.parametrize("preset", ["calm", "volatile", "locked"])
def test_orders_in_a_simulated_market_have_answers(preset):
    orders = ("@bid", "@bid-0.01 hidden", "@ask post-only", "@ask peg mid", "@ask peg mdo", "@bid floor 100")
    session = after(
        f"market {preset}\nwait 3s\n" + "".join(f"buy 900 {each}\n" for each in orders) + "wait 30s"
    )
    assert any(missed(session, order.id) for order in session.exchange.orders())
    assert_answered(session)
