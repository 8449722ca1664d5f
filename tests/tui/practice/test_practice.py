"""Drills and exercises on the workstation."""

from ladderlab.engine.training.practice.exercises import Pause
from ladderlab.engine.training.progress import Progress
from ladderlab.tui.cli import main
from ladderlab.tui.drawing import plain
from ladderlab.tui.practice import drill, exercise
from support.workstation import workstation


async def test_a_drill_marks_answers_keeps_the_tally_and_fits_at_80x24():
    async with workstation(size=(80, 24)) as desk:
        await desk.call(drill.start, seed=1, every=True)
        pane = desk.station.coach
        for number in range(60):
            desk.app.repaint()
            assert not pane.left_over and "…" not in pane.text, pane.text
            answers = pane.question.answers
            right = answers.index(pane.question.right)
            if number % 2:
                pane.act(f"answer_{1 + (right + 1) % len(answers)}")
                desk.app.repaint()
                assert "✗" in pane.text and not (pane.given or pane.first or pane.left_over)
                assert "Not that." in desk.text("message") and pane.question.topic.hint in desk.text(
                    "message"
                )
            pane.act(f"answer_{1 + right}")
            desk.app.repaint()
            assert "✓ Right" in pane.text and "Rule" in pane.text
            while pane.given:
                pane.act("go_on")
                desk.app.repaint()
        await desk.keys("q")
        assert "30 of 60 right. To work on:" in desk.message
        assert sum(tally.right for tally in Progress().read().drills.values()) == 30


async def test_an_exercise_is_briefed_scored_charted_and_recorded():
    async with workstation() as desk:
        await desk.call(exercise.start, Pause, 1)
        desk.app.repaint()
        assert "Buy 3,000 shares" in desk.text()
        await desk.keys("enter")
        desk.run("buy 3000 @1.001", "buy 3000 market", "wait 10m")
        await desk.settle()
        text = " ".join(" ".join(map(plain, desk.dialog.page.lines)).split())
        assert all(
            part in text for part in ("Score", "▲ bought", "░ paused", "Slippage", "paid on", "is rejected")
        )
        [result] = Progress().read().exercises
        assert f"Score {result.score} of 100" in text and "0/30 · 0 of 3,000 shares" in text
        await desk.keys("escape", "<", "G", "enter")
        desk.finish()
        assert len(Progress().read().exercises) == 1 and "Debrief" in desk.text()


async def test_a_foul_run_is_debriefed_but_not_recorded():
    async with workstation() as desk:
        await desk.call(exercise.start, Pause, 1)
        await desk.keys("enter")
        desk.run("sell 100 market by friend", "wait 10m")
        await desk.settle()
        assert "does not count" in desk.text() and Progress().read().exercises == []


def test_the_command_lists_them_and_names_a_near_miss(capsys):
    assert main(["practice"]) == 0 and "make-a-market" in capsys.readouterr().out
    assert main(["practice", "paws"]) == 2 and "did you mean 'pause'" in capsys.readouterr().err
