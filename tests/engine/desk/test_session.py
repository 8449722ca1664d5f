from dataclasses import dataclass

import pytest

from ladderlab.engine.desk.log import WINDOW
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.commands import NewOrder, RecordedAdd
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import price
from ladderlab.engine.model.terms import Side, Terms
from ladderlab.engine.model.views import Status
from ladderlab.engine.script.actions import Directive
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.script.statements import STATEMENTS, Form
from support.desk import order_ids, picture, played, queued, typed, write_quotes

QUOTE = "quote NYSE 500@10.00 500@10.03"


def test_a_script_s_rulebook_and_start_apply_as_soon_as_it_is_loaded():
    session = queued("say hi\nsymbol ABC\nseed 7\nrulebook edga-lp2\nat 09:00\nat 09:10")
    assert (session.exchange.rulebook.name, session.time) == ("edga-lp2", time_of_day("09:00"))
    session.play_on()
    assert (session.exchange.seed, session.symbol, session.time) == (7, "ABC", time_of_day("09:10"))
    assert session.log[0].event.time == time_of_day("09:00")
    assert not session.problems


def test_the_setup_can_be_typed_until_the_first_action():
    session = typed("say hi", "rulebook edgx-2015", "at 06:30", "A: buy 100 @10.00")
    assert (session.exchange.rulebook.name, session.start) == ("edgx-2015", time_of_day("06:30"))
    assert session.log[0].event.text == "hi"
    with pytest.raises(InputError, match=r"start a new session.*--rulebook edga-lp2"):
        session.execute("rulebook edga-lp2")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("byu 100 @10", "did you mean 'buy'"),
        ("at 09:00", "cannot be moved back"),
        ("wait 900m", "past midnight"),
        ("buy 100 @last", "XYZ has no last sale"),
        ("buy 100 @bid-11", "no price above zero"),
        ("steer trend 1", "start one with 'market calm'"),
        ("feed missing.csv", "missing.csv"),
        ("include missing.lab", "no such file"),
    ],
)
def test_a_bad_line_changes_nothing(line, cause):
    session = typed(QUOTE, "A: buy 100 @10.00")
    before = picture(session)
    with pytest.raises(InputError, match=cause):
        session.execute(line)
    assert picture(session) == before


@pytest.mark.parametrize(
    "command",
    [
        RecordedAdd("~1", Side.BUY, 100, 1),
        NewOrder(Side.BUY, 100, 1, ambient=True),
        NewOrder(Side.BUY, 100, 1, trader="~crowd"),
        NewOrder(Side.BUY, 100, 1, Terms(expires=5)),
    ],
)
def test_what_could_not_be_saved_cannot_be_sent(command):
    with pytest.raises(InputError):
        Session().send(command)


@pytest.mark.parametrize(
    "order", ["0 @10", "1000000 @10", "100 @10.001", "100 @0", "100 @10 hide-not-slide", "100 @10 route ROBA"]
)
def test_an_order_that_the_rulebook_refuses_is_a_rejection(order):
    session = played(f"A: buy {order}\nexpect A rejected\nB: buy 100 @10")
    assert not session.problems
    assert session.exchange.order("B").status is Status.RESTING


def test_relative_prices_round_away_from_the_other_side():
    session = typed(QUOTE, "A: buy 100 @mid hidden", "B: sell 100 @mid hidden", "C: buy 100 @bid-0.02 hidden")
    assert [order.limit for order in session.exchange.orders()] == [
        price("10.01"),
        price("10.02"),
        price("9.98"),
    ]
    session.execute("replace C price @mid")
    assert session.exchange.order("C").limit == price("10.01")


def test_a_script_keeps_its_symbol_while_a_person_looks_at_another():
    session = queued("symbol ABC\nA: buy 100 @10\nB: buy 100 @10")
    session.step()
    session.execute("symbol DEF")
    session.execute("H: buy 100 @10")
    session.play_on()
    assert {order.id: order.symbol for order in session.exchange.orders()} == {
        "H": "DEF",
        "A": "ABC",
        "B": "ABC",
    }


def test_a_statement_that_cannot_be_played_is_noted_and_the_script_goes_on():
    session = played("A: buy 100 @10\nat 09:00\nB: buy 100 @10")
    assert [(problem.line, problem.error) for problem in session.problems] == [(2, True)]
    assert order_ids(session) == ["A", "B"]


def test_a_typed_expectation_answers_either_way():
    session = typed("A: buy 100 @10")
    assert session.execute("expect A resting")[0].text == "As expected: A resting"
    assert session.execute("expect A filled")[0].text == "Not as expected: expected A filled, got A resting"


def test_a_typed_include_plays_ahead_of_a_waiting_script(tmp_path):
    (tmp_path / "more.lab").write_text("M: buy 100 @10\nwait 1s\nN: buy 100 @10")
    session = queued("Z: buy 100 @10")
    events = session.execute(f'include "{tmp_path / "more.lab"}"')
    assert {event.order for event in events} == {"M", "N"}
    assert session.upcoming.text.startswith("Z:")


def test_a_script_stands_still_at_a_higher_layer_s_statement():
    @dataclass(frozen=True)
    class Task(Directive):
        pass

    forms = {**STATEMENTS, "task": Form("Lessons", "task", "Wait for the learner.", lambda _: Task())}
    session = Session()
    session.load(parse_script("A: buy 100 @10\ntask\nB: buy 100 @10", forms=forms))
    session.advance(time_of_day("10:05"))
    assert (session.upcoming.action, order_ids(session)) == (Task(), ["A"])
    session.skip()
    session.play_on()
    assert order_ids(session) == ["A", "B"]


def test_the_log_keeps_a_person_s_events_and_a_window_on_the_rest(tmp_path):
    session = open_session([write_quotes(tmp_path / "quotes.csv", 3 * WINDOW)])
    mine = session.execute("A: buy 100 @9.00")
    met = session.exchange.view("ABC").nbbo()
    session.play_on()
    entries = list(session.log)
    assert WINDOW < len(entries) < WINDOW + 10
    assert [(entry.event, entry.nbbo) for entry in entries if entry.event.order == "A"] == [
        (each, met) for each in mine
    ]
    assert entries == session.log[:] == list(reversed(session.log))[::-1]
    everything = list(session.all_events())
    assert all(everything[entry.serial] == entry.event for entry in entries)


def test_with_no_file_a_calm_market_moves():
    session = open_session(seed=3)
    session.advance(time_of_day("10:00:30"))
    assert session.market == "calm"
    assert session.trades()
    assert session.exchange.view("XYZ").nbbo().midpoint


def test_a_script_opened_with_a_recording_trades_in_its_symbol(tmp_path):
    (tmp_path / "a.lab").write_text("rulebook edga-2019\nwait 1s\nA: buy 100 @bid")
    session = open_session([tmp_path / "a.lab", write_quotes(tmp_path / "quotes.csv")])
    session.play_on()
    assert (session.exchange.rulebook.name, session.exchange.order("A").symbol) == ("edga-2019", "ABC")


def test_a_step_plays_all_the_records_of_one_time_stamp(tmp_path):
    session = open_session([write_quotes(tmp_path / "quotes.csv")])
    session.step()
    assert session.time == time_of_day("10:00:00.100")
    assert session.next_record() == time_of_day("10:00:00.200")
    assert session.log[-1].event.kind in (Kind.QUOTE, Kind.FEED)
