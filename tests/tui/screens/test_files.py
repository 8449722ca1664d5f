"""Opening, saving, exporting, resuming and travelling in time."""

import csv
import re
from unittest.mock import Mock

from ladderlab.engine.desk.journal import Journal
from ladderlab.engine.desk.journals import saved_sessions
from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.clock import time_of_day
from ladderlab.tui.cli.workstation import finish
from ladderlab.tui.opening import Opening
from ladderlab.tui.screens.files import start
from ladderlab.tui.screens.resuming import offer_resume, resume
from support.desk import write_quotes
from support.shared import SHARED, needs_shared
from support.workstation import QUOTED, workstation

QUOTES = """DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,SYM_ROOT
20180102,09:00:00,N,30.00,2,30.04,3,AAA
20180102,09:45:00,N,30.01,2,30.05,3,AAA
20180102,09:45:00,N,7.00,2,7.05,3,BBB
20180102,10:30:00,N,7.02,2,7.06,3,BBB
"""


async def test_a_recording_is_opened_with_a_start_and_symbols(tmp_path):
    (tmp_path / "day_quotes.csv").write_text(QUOTES)
    async with workstation() as desk:
        await desk.keys("o", *f"{tmp_path}/day", "enter")
        await desk.fill(start="10:00", symbols="bbb")
        await desk.keys("enter", "p")
        desk.finish()
        assert not desk.dialog
        assert "BBB 10:00:00" in desk.text("header") and "7.00 × 7.05" in desk.text("header")
        assert "%" in desk.text("header")


async def test_a_recording_starts_at_the_bell_only_if_it_lasts_until_then(tmp_path):
    path = tmp_path / "quotes.csv"
    async with workstation() as desk:
        for rows, time in ((5, "09:30"), (2, "09:00")):
            path.write_text("".join(QUOTES.splitlines(keepends=True)[:rows]))
            start(desk.station, Opening((path,)))
            desk.finish()  # with no wait between, in which the market would play on
            assert desk.app.session.time == time_of_day(time)


async def test_a_bad_file_loses_nothing(tmp_path):
    (tmp_path / "bad.lab").write_text("say fine\nbyu 100 @10\n")
    async with workstation("buy 100 @10") as desk:
        await desk.keys("o", *f"{tmp_path}/bad", "enter")
        assert "bad.lab:2" in desk.text() and "did you mean 'buy'" in desk.text()
        assert desk.order().live


async def test_saving_asks_before_it_replaces_and_the_script_opens_again(tmp_path):
    path = tmp_path / "mine.lab"
    path.write_text("say precious\n")
    async with workstation(QUOTED, "buy 200 @20.01 post-only") as desk:
        await desk.keys("ctrl+s", *str(tmp_path / "mine"), "enter")
        assert "exists" in desk.text() and path.read_text() == "say precious\n"
        await desk.keys("enter")
        before = desk.order()
        await desk.keys("o", *str(path), "enter")
        desk.app.session.play_on()
        assert desk.app.session.script_progress[1] and desk.order() == before


async def test_export(tmp_path):
    async with workstation("sell 100 @10 by other", "buy 100 @10") as desk:
        await desk.palette("export")
        await desk.fill(what="Trades", file=str(tmp_path / "out"))
        await desk.keys("enter")
        [trade] = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
        assert (trade["qty"], trade["price"]) == ("100", "10.00")


async def test_a_session_cut_short_is_offered_and_resumed():
    crashed = Session()
    journal = Journal(crashed)
    crashed.execute("Kept: buy 100 @10")
    written = journal.path.read_bytes()
    crashed.close()
    journal.path.write_bytes(written)
    async with workstation() as desk:
        await desk.call(offer_resume)
        assert "1 order" in desk.text()
        await desk.keys("enter")
        assert "▲Kept 100 #1" in desk.row("10.00")
    assert [saved.finished for saved in saved_sessions()] == [True]


async def test_acting_in_the_past_branches_and_keeps_the_old_branch():
    async with workstation(QUOTED, "A: buy 100 @19.99", "wait 1s", "B: buy 100 @19.98") as desk:
        await desk.keys(",")
        assert "B" not in desk.text("orders") and "REWOUND" in desk.text("header")
        await desk.keys("c")
        assert "branch 2" in desk.message
        await desk.keys("B", "up", "enter")
        desk.finish()
        assert desk.order("A").live and desk.order("B").live
        await desk.keys("g", *"10:00:00.5", "enter")
        desk.finish()
        assert not desk.app.session.exchange.knows("B")
        await desk.keys(">")
        desk.finish()
        assert desk.order("B").live


async def test_following_the_hints_slides_an_order_and_trades_it_in_the_default_market():
    async with workstation(opening=Opening(), size=(80, 24)) as desk:
        for hint, keys in (
            ("press b", "b"),
            ("at the offer", "o"),
            ("for Post Only", "p"),
        ):
            assert hint in desk.text("message")
            await desk.keys(*keys)
        for until, keys in (("Press enter", ["enter"]), ("was re-priced", []), ("It traded", [])):
            for _ in range(10):
                if until not in desk.text("message"):
                    await desk.keys(">")
                    desk.finish()
            assert until in desk.text("message")
            await desk.keys(*keys)
        assert desk.order().traded


@needs_shared
async def test_a_post_only_order_slides_comes_back_and_trades_on_a_real_day():
    opening = Opening(tuple(sorted((SHARED / "data" / "taq").iterdir())), start=time_of_day("09:31"))
    async with workstation(opening=opening, size=(80, 24)) as desk:
        desk.finish()
        await desk.keys("b")
        await desk.fill(type="Limit at the offer", routing="Post Only")
        for _ in range(200):
            if "Ranks" not in desk.text("ticket"):
                await desk.keys(">")
                desk.finish()
        await desk.keys("enter")
        assert "O1 rank" in desk.text("ladder") and "O1 shown" in desk.text("ladder")
        for _ in range(200):
            if not desk.order().traded:
                await desk.keys(">")
                desk.finish()
        assert desk.order().traded


async def test_no_order_is_sent_at_a_stale_price_while_a_recording_winds_to_its_start(tmp_path, monkeypatch):
    monkeypatch.setattr("ladderlab.engine.seat.local._RECORDS_AT_ONCE", 10)
    path = tmp_path / "quotes.csv"
    write_quotes(path, rows=9_000)
    async with workstation(opening=Opening((path,), start=time_of_day("15:59"))) as desk:
        await desk.keys("b", "enter")
        assert "still on its way" in desk.message and desk.orders() == []
        desk.finish()
        await desk.keys("enter")
        assert desk.order().live


def journal_of(*lines):
    session = Session()
    journal = Journal(session)
    for line in lines:
        session.execute(line)
    path = journal.path
    session.close()
    return path


async def test_a_long_resume_shows_progress_and_cancelling_loses_nothing(monkeypatch):
    monkeypatch.setattr("ladderlab.engine.desk.resuming.Resuming.run", lambda *_: False)
    path = journal_of("Kept: buy 100 @10")
    written = path.read_bytes()
    async with workstation(QUOTED) as desk:
        before = desk.app.session
        await desk.call(resume, path)
        assert "Resuming" in desk.text() and "%" in desk.text() and "esc cancels" in desk.text()
        await desk.keys("escape")
        await desk.pilot.pause()
        assert desk.app.session is before and "Not resumed" in desk.message and not desk.station.sitting.held
    assert path.read_bytes() == written and path in [saved.path for saved in saved_sessions()]


async def test_a_journal_that_plays_differently_opens_on_the_difference():
    path = journal_of("sell 100 @10.01 by Bo", "buy 100 market")
    path.write_bytes(path.read_bytes().replace(b"@10.01", b"@10.02"))
    async with workstation() as desk:
        await desk.call(resume, path)
        while not desk.dialog:
            await desk.pilot.pause(0.02)
        await desk.settle()
        assert re.search("Then .*10.01.* Now .*10.02", desk.text()) and "Resumed" not in desk.message
        assert "DIFFERS FROM ITS RECORD" in desk.text("header")


async def test_work_that_a_full_disk_refused_is_told_of_on_leaving(monkeypatch):
    async with workstation(QUOTED) as desk:
        desk.station.keep_journal()
        monkeypatch.setattr("os.fsync", Mock(side_effect=OSError(28, "No space left on device")))
        await desk.keys("b", "enter")
        status = finish(desk.app)
    assert status == 2 and "no space left" in desk.station.last_words[0]
