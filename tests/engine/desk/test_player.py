import pytest

from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.player import MAX, Player
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import MILLISECOND, SECOND, time_of_day
from ladderlab.engine.model.views import Status
from support.desk import order_ids, queued, typed, write_quotes

TEN = time_of_day("10:00")


def playing(session, speed=1.0):
    player = Player(session, speed)
    player.play()
    return player


def ticks_until(player, done, elapsed=0.1, budget=10):
    for ticks in range(2000):
        if done():
            return ticks
        player.tick(elapsed, budget)
    raise AssertionError("it never got there")


def test_the_clock_follows_the_speed_and_stands_still_when_paused():
    player = playing(open_session(), 2.0)
    player.tick(0.5, budget=10)
    player.toggle()
    player.tick(0.5)
    assert player.session.time == TEN + SECOND


def test_the_slowest_speed_shows_a_4_ms_delay():
    session = typed("S: sell 100 @10.01", "A: buy 100 @10.01", rulebook="edga-lp2")
    player = playing(session)
    for _ in range(10):
        player.slower()
    assert player.speed_label == "0.001x"
    assert ticks_until(player, lambda: session.exchange.order("A").status is Status.FILLED) == 40
    assert session.time == TEN + 4 * MILLISECOND


def test_a_script_is_paced_and_the_player_pauses_at_its_end():
    session = queued("A: buy 100 @10\nexpect A resting\nB: buy 100 @10")
    player = playing(session)
    player.tick(0.1, budget=10)
    assert order_ids(session) == ["A"]
    assert 8 <= ticks_until(player, lambda: not player.playing) <= 10
    assert (order_ids(session), session.time) == (["A", "B"], TEN)


def test_a_script_s_long_empty_wait_is_cut_short():
    session = queued("A: buy 100 @10\nat 15:00\nB: buy 100 @10")
    player = playing(session)
    assert ticks_until(player, lambda: not player.playing) < 100
    assert session.time == time_of_day("15:00")


def test_it_pauses_at_a_failed_expectation():
    for speed in (1.0, MAX):
        session = queued("expect nbbo 1 2\nA: buy 100 @10")
        player = playing(session, speed)
        ticks_until(player, lambda player=player: not player.playing)
        assert (len(session.problems), order_ids(session)) == (1, [])


def test_full_speed_works_in_slices_and_stops_at_the_last_record(tmp_path):
    session = open_session([write_quotes(tmp_path / "quotes.csv", 900)])
    player = playing(session, MAX)
    assert ticks_until(player, lambda: not player.playing, budget=0) > 5
    assert session.time == time_of_day("10:00:29.900")


def test_a_long_typed_wait_is_a_journey_that_can_be_abandoned(tmp_path):
    session = open_session([write_quotes(tmp_path / "quotes.csv", 900)])
    player = Player(session)
    player.execute("wait 20s")
    assert player.busy
    player.pause()
    ticks_until(player, lambda: not player.busy)
    assert session.time < TEN + 20 * SECOND
    player.execute("at 10:00:20")
    ticks_until(player, lambda: not player.busy, budget=0)
    assert session.time == TEN + 20 * SECOND


@pytest.mark.parametrize("line", ["buy 100 market", "buy 100 market\nflatten"])
def test_nothing_is_sent_during_a_seek(line):
    session = typed("market calm", "wait 40s", "buy 100 market")
    session.seek(session.start)
    player = Player(session)
    player.seek(time_of_day("10:00:19"))
    with pytest.raises(InputError, match="Seeking"):
        player.execute(line)
    assert player.travelling and len(session.branches()) == 1
    player.pause()
    player.execute(line)
    assert len(session.branches()) == 2


def test_a_step_and_a_step_back_pass_over_what_shows_nothing():
    session = queued("seed 1\nA: buy 100 @10\nexpect A resting\nwait 1s\nB: buy 100 @10")
    player = Player(session)
    for move, ids in (
        (player.step, ["A"]),
        (player.step, ["A", "B"]),
        (player.back, ["A"]),
        (player.back, []),
    ):
        assert move()
        assert order_ids(session) == ids
