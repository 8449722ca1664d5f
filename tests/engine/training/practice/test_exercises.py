"""Good trading scores well, and the cheap tricks do not."""

import pytest

from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.training.practice.exercises import LargeOrder, MakeAMarket, Pause
from support import traders


def score(kind, trader, seed=1):
    exercise, record = traders.play(kind, seed, trader)
    return exercise.score(record)


@pytest.mark.parametrize(
    ("kind", "good", "poor"),
    [
        (LargeOrder, traders.patient, (traders.idle, traders.at_once, traders.token, traders.chaser)),
        (MakeAMarket, traders.maker, (traders.far_away, traders.churner, traders.speculator)),
        (Pause, traders.ready, (traders.at_once, traders.at_the_band)),
    ],
    ids=["large-order", "make-a-market", "pause"],
)
def test_skill_is_rewarded(kind, good, poor):
    best = score(kind, good)
    assert 60 <= best <= 100
    assert {trader.__name__: points for trader in poor if (points := score(kind, trader)) > best - 20} == {}


def test_the_record_agrees_with_the_account():
    exercise, record = traders.play(LargeOrder, 2, traders.patient)
    position = exercise.session.position()
    assert (record.position, record.fees) == (position.shares, position.fees)
    assert abs(record.position) == exercise.shares and len(record.samples) == exercise.seconds + 1


def test_a_reject_costs_points_and_the_clock_stops_at_the_end():
    exercise = Pause(1)
    exercise.session.execute("buy 100 @1.001")
    exercise.session.advance(exercise.end + 60 * SECOND)
    assert exercise.session.time == exercise.end
    assert exercise.marks(exercise.recorder.record())[-1][:2] == ("Rejects", -2)


@pytest.mark.parametrize("line", ["steer trend -5", "sell 100 market by friend", "quote NYSE 1@1 1@2"])
def test_a_run_that_moves_the_market_does_not_count(line):
    exercise = LargeOrder(1)
    exercise.session.execute("buy 100 market")
    assert not exercise.recorder.foul()
    exercise.session.execute(line)
    assert "changed the market" in exercise.recorder.foul()


def test_a_run_that_acts_in_the_past_does_not_count():
    exercise = LargeOrder(1)
    exercise.session.execute("wait 5s")
    exercise.session.seek(exercise.session.time - SECOND)
    exercise.session.execute("buy 100 market")
    assert "back in time" in exercise.recorder.foul()
