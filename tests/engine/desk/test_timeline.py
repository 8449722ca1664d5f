import pytest

from ladderlab.engine.desk import checkpoints
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import SECOND, time_of_day
from ladderlab.engine.model.views import Status
from support.desk import order_ids, picture, queued, typed, write_quotes

TEN = time_of_day("10:00")


def test_back_retraces_the_steps(tmp_path):
    write_quotes(tmp_path / "quotes.csv", 30)
    script = "feed quotes.csv\nA: buy 100 @bid\nwait 250ms\nB: sell 100 market\nwait 200ms\ncancel all"
    session = queued(script, str(tmp_path / "a.lab"))
    seen = []
    while session.time < TEN + SECOND * 0.7:
        seen.append(picture(session))
        assert session.step()
    retraced = []
    while session.back():
        retraced.append(picture(session))
    assert [each for each in retraced[::-1] if each in seen] == seen
    assert len(retraced) <= len(seen) + 1


def test_the_opening_market_cannot_be_stepped_away():
    session = open_session()
    session.advance(TEN + SECOND)
    session.seek(0)
    assert (session.back(), session.time, session.market) == (False, TEN, "calm")


def test_playing_forward_again_repeats_a_person_s_actions():
    session = typed("A: buy 100 @10", "wait 5s", "B: sell 100 @10 by OTHER", "wait 5s")
    end = picture(session)
    session.seek(TEN + SECOND)
    assert (order_ids(session), session.position().shares, session.in_past) == (["A"], 0, True)
    session.advance(TEN + 10 * SECOND)
    assert (picture(session), len(session.branches())) == (end, 1)


def test_acting_in_the_past_branches_and_keeps_the_old_future():
    session = open_session(market="volatile")
    for line in ("wait 5s", "A: buy 100 market", "wait 20s", "B: sell 100 market", "wait 5s"):
        session.execute(line)
    first = picture(session)
    session.seek(TEN + 10 * SECOND)
    session.execute("C: buy 900 market")
    session.advance(TEN + 40 * SECOND)
    second = picture(session)
    assert order_ids(session) == ["A", "C"]
    assert session.branches()[1].summary == "From branch 1 at 10:00:10.000 to 10:00:40: C: buy 900 market"
    for number, expected in ((1, first), (2, second), (1, first)):
        session.switch_branch(number)
        assert picture(session) == expected
    with pytest.raises(InputError, match="no branch 3"):
        session.switch_branch(3)


def test_looking_around_in_the_past_starts_no_branch():
    session = typed("symbol ABC", "symbol DEF", "A: buy 100 @10", "wait 5s", "cancel A")
    session.seek(TEN + SECOND)
    session.execute("symbol ABC")
    assert session.execute("expect A resting")[0].text.startswith("As expected")
    with pytest.raises(InputError):
        session.execute("steer trend 1")
    assert (session.symbol, len(session.branches())) == ("ABC", 1)


def test_a_script_goes_on_from_where_a_branch_left_it():
    session = queued("A: buy 100 @10\nB: buy 100 @10\nC: buy 100 @10")
    session.play_on()
    session.back()
    session.back()
    session.execute("H: buy 100 @10")
    session.play_on()
    assert order_ids(session) == ["A", "H", "B", "C"]


def test_jumping_between_the_events_of_my_orders(tmp_path):
    session = open_session([write_quotes(tmp_path / "quotes.csv")])
    assert (session.next_mine(), session.time) == (False, TEN)
    session.execute("wait 1s")
    session.execute("A: buy 100 @9.00 gtd 10:00:05")
    assert session.next_mine(limit=3) is None
    assert session.next_mine()
    assert (session.time, session.exchange.order("A").status) == (TEN + 5 * SECOND, Status.CANCELLED)
    assert session.previous_mine()
    assert (session.time, session.exchange.order("A").status) == (TEN + SECOND, Status.RESTING)
    assert not session.previous_mine()


def test_checkpoints_stay_few_and_even_and_every_seek_is_exact(tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoints, "FIRST_SPACING", 4)
    monkeypatch.setattr(checkpoints, "MAX_CHECKPOINTS", 16)
    session = open_session([write_quotes(tmp_path / "quotes.csv", 4500)])
    session.execute("A: buy 100 @11 peg primary")
    pictures = {}
    for seconds in (1, 40, 75, 76, 120, 149):
        session.advance(TEN + seconds * SECOND)
        pictures[seconds] = picture(session)
    works = [taken.state.work for taken in session._checkpoints._taken]
    assert works == list(range(0, works[-1] + 1, works[1]))
    assert 8 < len(works) <= 17
    for seconds in (76, 75, 1, 149, 40, 120):
        while not session.seek(TEN + seconds * SECOND, limit=100):
            pass
        assert picture(session) == pictures[seconds]
