"""Rounds, scores, clients and blocks, alone and on a host."""

import json

import pytest

from ladderlab.engine.desk.journal import Journal
from ladderlab.engine.desk.resuming import resume
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.host import Host
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.prices import price
from ladderlab.engine.training.cases import hosting
from ladderlab.engine.training.cases.bots import seated
from ladderlab.engine.training.cases.case import parse_case
from ladderlab.engine.training.cases.hosting import referee_on
from ladderlab.engine.training.cases.referee import Referee, open_case
from ladderlab.engine.training.hand_in import seat_progress
from ladderlab.tui.cli import main

SEATS = ("ann", "bob")
HEAD = """case Test
brief Trade.
debrief So it went.
set route-fee 0
quote NYSE 90000@10.00 90000@10.02
"""
TWO_ROUNDS = """
each limits position 3000 by {seat}
settle charge 0.10
round 20s
  client buy 1000 @vwap commission 0.05
  print 1000@50.00
  wait 2s
  print 1000@10.10
  news to ann Only for ann.
  news For all.
  wait 8s
  block buy 2000 @mid-0.11 for 5s
round 20s
  answer every 5s buy 100 market
  each deal buy 500 @10.00 by {seat}
  settle @12.00
"""


def refereed(text=TWO_ROUNDS, bots=0):
    case, players = parse_case(HEAD + text), seated(SEATS, bots)
    return Referee(case, open_case(case, players, 0), players)


def wait(referee, seconds):
    for _ in range(seconds):
        referee.session.advance(referee.session.time + SECOND)
        referee.tick()


def test_the_clock_stands_until_a_round_is_started_and_stops_at_its_end():
    referee = refereed()
    start = referee.session.time
    wait(referee, 5)
    assert (referee.session.time, referee.refusal("ann")) == (start, "round 1 has not started yet")

    referee.start()
    assert referee.refusal("ann") is None
    wait(referee, 60)

    assert (referee.stage, referee.number, referee.session.time) == ("ready", 2, referee.round.start)
    referee.play_round()
    assert referee.refusal("ann") == "the case is over"


def test_a_client_deals_at_the_rounds_own_vwap_and_what_is_left_is_charged():
    referee = refereed()
    referee.start()
    referee.session.execute("buy 1000 market by ann")
    referee.session.execute("buy 100 @9.00 by ann")
    wait(referee, 5)
    # The VWAP is (10.02 + 10.10) / 2. ann paid 10.02, and bob is bought in at 10.01 + 0.10.
    assert referee.board("ann")["client"]["price"] == price("10.06")
    assert (referee.score("ann"), referee.score("bob")) == (90, 0)

    wait(referee, 15)

    assert referee.ranking() == [("ann", 90), ("bob", 0)]
    assert referee.session.orders("ann", live=True) == []


def test_the_price_to_settle_at_stays_secret_until_the_end():
    referee = refereed()
    referee.play_round()
    before = referee.score("ann")
    referee.start()
    wait(referee, 19)
    assert referee.score("ann") - before == 5
    wait(referee, 1)
    assert referee.scores("ann")[1] == 1000


def test_a_block_can_be_accepted_once_or_refused_while_it_stands():
    referee = refereed()
    referee.start()
    with pytest.raises(InputError, match="no block to accept"):
        referee.answer("ann", "accept")
    wait(referee, 10)
    assert referee.board("ann")["block"]["price"] == price("9.90")

    assert referee.answer("ann", " ACCEPT ")
    assert referee.answer("bob", "refuse")
    assert not referee.answer("bob", "buy 100 market")

    assert [referee.session.position(seat).shares for seat in SEATS] == [2000, 0]
    for seat in SEATS:
        with pytest.raises(InputError, match="no block"):
            referee.answer(seat, "accept")


def test_a_block_lapses_and_keeps_to_the_position_limit():
    referee = refereed()
    referee.start()
    wait(referee, 10)
    referee.session.execute("buy 1001 market by ann")
    with pytest.raises(InputError, match="past its limit of 3,000"):
        referee.answer("ann", "accept")
    wait(referee, 5)
    assert referee.board("bob")["block"] is None


def test_a_board_holds_only_its_own_players_news_and_the_debrief_comes_last():
    referee = refereed()
    referee.start()
    wait(referee, 3)
    ann, bob = (json.dumps(referee.board(seat)) for seat in SEATS)
    assert ("Only for ann" in ann, "Only for ann" in bob, "For all" in bob) == (True, False, True)
    assert "So it went" not in ann
    referee.play_round()
    referee.play_round()
    assert referee.board("ann")["debrief"] == ["So it went."]


def test_bots_are_named_for_their_play_and_never_as_a_person():
    names = [player.name for player in seated(["steady-bot"], 4)]
    assert names == ["steady-bot", "steady-bot-2", "rash-bot", "idle-bot", "steady-bot-3"]


def hosted(folder, unattended=False):
    (path := folder / "test.lab").write_text(HEAD + TWO_ROUNDS)
    case = parse_case(path.read_text(), path)
    session = open_case(case, seated(SEATS, 1), 0)
    Journal(session, folder / "class.journal", batched=True)
    host = Host(session, SEATS)
    return host, referee_on(host, case, 1, unattended)


def finish(host, case):
    for _ in range(1000):
        if not case.folder:
            host.tick(1.0, budget=60)
    assert case.folder, (case.referee.stage, case.notices)
    host.close()


def restarted(host, folder):
    host.session.bookmark()  # as a server does each second
    host.close()
    host = Host(resume(folder / "class.journal", batched=True), SEATS)
    return host, referee_on(host, None)


def run(host, case, seconds):
    case.start()
    for _ in range(seconds):
        host.tick(1.0, budget=60)


@pytest.mark.parametrize("stop", [None, 1, 11, 20, 27, 40])
def test_a_host_that_is_restarted_at_any_point_gives_the_same_scores(stop, tmp_path):
    host, case = hosted(tmp_path)
    assert host.request("ann", "buy 100 market").error == "round 1 has not started yet"
    for second in range(1, 41):
        run(host, case, 1)
        if second in (1, 10):
            assert host.request("ann", "buy 1000 market" if second == 1 else "accept").ok
        if second == stop:
            host, case = restarted(host, tmp_path)
        if second == 11:
            assert not host.request("ann", "accept").ok
            assert case.board("bob")["block"]
    finish(host, case)

    assert case.referee.ranking() == [("steady-bot", 1792), ("ann", 1110)]
    assert case.board("bob")["ranking"][-1] == ("bob", 1000)
    [result] = seat_progress("ann").read().cases
    assert result[:6] == ("own/test", "Test", 1110, 2, 2, True)
    assert seat_progress("bob").read().cases == []  # he never came


def test_a_paused_round_takes_only_cancels(tmp_path):
    host, case = hosted(tmp_path)
    run(host, case, 1)
    assert host.request("ann", "A: buy 100 @1.00").ok
    host.running = False
    assert host.request("ann", "buy 100 market").error == "the host has paused the round"
    assert host.request("ann", "cancel A").ok
    host.close()


def test_each_seat_is_handed_the_session_and_its_own_review(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(hosting, "INTERVAL", 0)
    host, case = hosted(tmp_path, unattended=True)
    boards = {}
    host.follow("ann", lambda update: boards.update(update.boards))
    finish(host, case)

    review, session = (
        next(text for name, text in boards.items() if part in name) for part in ("html", ".lab")
    )
    assert ("ann" in review, "bob" in review) == (True, False)
    assert session == (case.folder / "session.lab").read_text()
    assert review == (case.folder / "review-ann.html").read_text()
    assert not any(key in session for key in host.keys.values())
    assert main(["check", str(case.folder / "session.lab")]) == 0, capsys.readouterr()


def test_a_journal_of_another_text_of_the_case_is_refused(tmp_path):
    host, _ = hosted(tmp_path)
    (tmp_path / "test.lab").write_text(HEAD + TWO_ROUNDS.replace("For all", "For everyone"))
    with pytest.raises(InputError, match="another text of the case"):
        restarted(host, tmp_path)


def test_a_seat_added_after_the_case_began_only_watches(tmp_path):
    host, case = hosted(tmp_path)
    run(host, case, 3)
    host.close()
    host = Host(resume(tmp_path / "class.journal", batched=True), [*SEATS, "late"])
    case = referee_on(host, None)
    run(host, case, 20)
    assert "can only watch" in host.request("late", "buy 100 market").error
    case.start()
    finish(host, case)
    assert (case.board("late")["scores"], seat_progress("late").read().cases) == ([], [])
