"""A learner's view of a case, played alone."""

import pytest

from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.training.cases.alone import Alone, LoneSeat
from ladderlab.engine.training.cases.case import parse_case, read_case
from ladderlab.engine.training.cases.library import case_files
from ladderlab.engine.training.progress import Progress
from ladderlab.tui.cli import main
from ladderlab.tui.cli.join import seated_app
from support.cases import CASE, driving, play, play_out, seen

SIZES = [(120, 36), (80, 24)]


def alone_in(case=None, **options):
    """The wall clock moves nothing."""
    alone = Alone(case or parse_case(CASE), seed=0)
    alone.poll = alone.host.publish
    return alone, seated_app(LoneSeat(alone), **options)


@pytest.mark.parametrize("size", SIZES)
async def test_a_round_shows_its_clock_limits_news_block_and_score(size):
    alone, app = alone_in()
    async with driving(app, size) as desk:
        await seen(desk, "Trade [bold]well.")
        await desk.keys("enter")
        await seen(desk, "Round 1 of 2 0:20 to come", "coach")
        assert "Limit 3,000 Largest order 2,500" in desk.text("coach")
        await desk.keys("b", "enter")
        assert "round 1 has not started yet" in desk.message

        await desk.keys("escape", "enter")
        play(alone.host, 5)
        await seen(desk, "BUY 2,000 XYZ at 9.90 0.11 under the midpoint 0:04", "coach")
        assert "0:15 left" in desk.text("coach")
        await desk.keys("h")
        assert ("You A tip for me." in desk.text(), "steady-bot" in desk.text()) == (True, False)

        await desk.keys("escape", "J")
        await seen(desk, "Score +20 after 200 to close Position +2,000", "coach")
        assert "BUY" not in desk.text("coach")

        play(alone.host, 15)
        await seen(desk, "Round 1 +20 Place 1st of 4", "coach")
        assert "Client buy 1,000 at 10.10" in desk.text("coach")


async def test_alone_the_clock_is_the_players_and_a_block_can_be_refused():
    alone, app = alone_in()
    async with driving(app) as desk:
        await seen(desk, "There are 2 rounds.")
        await desk.keys("escape", "enter")
        await seen(desk, "p Pause", "coach")
        await desk.keys("]", "p")
        assert (alone.host.speed, alone.host.running, desk.station.seat.status) == (2, False, "Paused")
        await desk.keys("enter")
        assert alone.host.running
        play(alone.host, 5)
        await seen(desk, "K Refuse", "coach")
        await desk.keys("K")
        assert (alone.referee.board("me")["block"], alone.referee.score("me")) == (None, 0)


@pytest.mark.parametrize("size", SIZES)
async def test_the_end_brings_results_files_and_the_session_to_wind_back(size):
    alone, app = alone_in()
    async with driving(app, size) as desk:
        await seen(desk, "There are 2 rounds.")
        await desk.keys("escape", "enter", "b", "m", "enter")
        play_out(alone)
        await seen(desk, "So it went.")
        assert "You came 4th of 4, with -32." in desk.text()
        [folder] = (data_folder() / "cases").iterdir()
        assert sorted(path.name for path in folder.iterdir()) == ["review.html", "session.lab"]
        assert [result.score for result in Progress().read().cases] == [-32]

        await desk.keys("w")
        desk.finish()
        assert "10:00:00 Round 1." in desk.text("coach")
        assert desk.station.session.in_past
        await desk.keys("enter")
        desk.finish()
        assert "10:00:05 A tip for me." in desk.text("coach")
        assert "me -2 +200" in desk.text("coach")
        await desk.keys("q")
        assert "The case is over" in desk.text("coach")


async def test_a_visitor_downloads_the_files_and_leaves_none_on_the_machine():
    alone, app = alone_in(sandboxed=True)
    delivered = {}
    app.deliver_binary = lambda file, save_filename, **_: delivered.update({save_filename: file.read()})
    async with driving(app) as desk:
        play_out(alone)
        await seen(desk, "Download the session")
        await desk.keys("r", "s", "w")
        assert delivered["session.lab"].decode() == alone.papers.script
        assert b"<html" in delivered["review.html"]
        assert not (data_folder() / "cases").exists()
        desk.finish()
        await desk.keys(":", *"include any.lab", "enter")
        assert "No file can be opened from this seat." in desk.text()


@pytest.mark.parametrize("path", case_files()[:6], ids=lambda path: path.stem)
async def test_each_bundled_case_opens_on_its_brief_and_starts(path):
    alone, app = alone_in(case := read_case(path))
    async with driving(app, (80, 24)) as desk:
        await seen(desk, case.brief[0][:40])
        await desk.keys("enter", "enter")
        play(alone.host, 2)
        await seen(desk, " left ", "coach")
        assert "Limit" in desk.text("coach")
        assert desk.station.seat.symbol == alone.referee.round.symbol


def test_the_list_names_each_case_and_passes_over_a_broken_one(capsys):
    (folder := data_folder() / "lessons").mkdir(parents=True)
    (folder / "broken.lab").write_text("case Broken\nround soon\n")
    (folder / "mine.lab").write_text(CASE)
    assert main(["case"]) == 0
    out, error = capsys.readouterr()
    assert ("6 crash-desk" in " ".join(out.split()), "A short case" in out) == (True, True)
    assert "broken.lab:2" in error
    assert main(["case", "crash-dusk"]) == 2
    assert "crash-desk" in capsys.readouterr().err
