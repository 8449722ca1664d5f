"""Lessons and demos on the workstation, by keys alone."""

import pytest

from ladderlab.engine.training.guide import Step
from ladderlab.engine.training.library import bundled, find
from ladderlab.engine.training.progress import Progress, read_record
from ladderlab.tui.learn.coach import start
from ladderlab.tui.learn.welcome import offer_tour
from support.workstation import QUOTED, workstation


def said(desk):
    return " ".join(desk.station.coach.text.replace("│", " ").split())


async def test_the_first_lesson_is_finished_at_80x24_and_recorded():
    async with workstation(QUOTED, size=(80, 24)) as desk:
        home = desk.app.session
        await desk.keys("L", "enter", "enter", "enter", "enter", "1")
        assert "Which is it? 1 ✗ 20.00 2 20.01" in said(desk) and "Not that. Hint: Look in" in said(desk)
        await desk.keys("3")
        assert "Not quite" in said(desk) and "The best bid is 20.01" in said(desk)
        await desk.keys("2", "enter", "3", "enter", "b", *"20.03", "enter")
        assert "Not yet" in said(desk) and "You bought 100 at 20.03" in said(desk)
        await desk.keys("enter", "b", *"20.02", "enter", "enter")
        assert "Lesson passed. 1 of 3 right at the first try." in said(desk)
        assert Progress().read().best_lesson("book")[2:6] == (3, 1, 0, 1)
        await desk.keys("q")
        assert desk.app.session is home and desk.station.coach is None


async def test_a_demo_goes_on_back_and_on_from_a_trade_by_hand():
    async with workstation() as desk:
        await desk.keys("L", *"demos", "enter", *"four ways", "enter", "enter", "enter", "left")
        assert "2 of 7" in said(desk) and not desk.app.session.exchange.knows("BACK")
        await desk.keys("s", *"20.05", "enter")
        assert "off script" in said(desk)
        await desk.keys("enter")
        assert "3 of 7" in said(desk) and desk.order("O1").live and desk.order("BACK")
        await desk.keys(*["enter"] * 7)
        assert "That is the end" in said(desk)


async def test_a_demo_plays_by_itself_to_the_end():
    async with workstation() as desk:
        await desk.call(start, find("demo", "eventful-day"))
        await desk.keys("P")
        for _ in range(40):
            desk.station.coach.pass_time(60)
        assert desk.station.coach.guide.step is Step.FINISHED and "CLOSED" in desk.text("header")


async def test_the_tour_is_offered_once_and_its_task_is_no_departure_from_the_script():
    async with workstation() as desk:
        await desk.call(offer_tour)
        await desk.keys("x", "enter", "enter", "enter", "b", *"20.00", "enter")
        assert "Done" in said(desk) and "off script" not in said(desk)
        await desk.call(offer_tour)
        assert not desk.dialog


async def test_a_term_opens_the_glossary():
    async with workstation() as desk:
        await desk.call(start, find("lesson", "spread"))
        await desk.keys("k", *"spread", "enter")
        assert desk.dialog.caption == "spread" and "offer" in desk.text()


@pytest.mark.parametrize("kind", ["lesson", "demo"])
async def test_every_page_fits_at_80x24_with_its_pane_in_view(kind):
    async with workstation(size=(80, 24)) as desk:
        for lesson in bundled(kind):
            await desk.call(start, lesson)
            coach = desk.station.coach
            while coach.guide.step is not Step.FINISHED:
                desk.app.repaint()
                pointed = desk.pane(name) if (name := desk.station.stage.pointed) else None
                assert not coach.left_over and "…" not in coach.text, coach.text
                assert pointed is None or pointed.area.height >= 4, coach.text
                guide, asked = coach.guide, coach.guide.challenge
                if guide.step is not Step.ANSWERING:
                    coach.act("go_on")
                elif asked.is_task or guide.number in guide.missed:
                    coach.act("hint")
                else:
                    coach.act(f"answer_{1 + (asked.right + 1) % len(asked.options)}")


async def test_a_digit_that_is_no_answer_changes_nothing_and_the_lesson_resumes():
    async with workstation() as desk:
        await desk.call(start, find("lesson", "book"))
        await desk.keys("enter", "enter", "enter", "1", "3", "5")
        assert "Not quite" in said(desk) and desk.ticket.order().qty == 100
        page = desk.station.coach.guide.number
        await desk.keys("q", "enter")
        await desk.call(start, find("lesson", "book"))
        assert desk.station.coach.guide.number == page > 0 and "where you left it" in desk.message


async def test_a_wrong_figure_is_met_with_the_true_one():
    async with workstation() as desk:
        await desk.call(start, find("lesson", "costs"))
        await desk.keys("enter", "1", "2")
        assert "You said: -$20.00" in said(desk) and "26.00" in said(desk)


async def test_results_are_handed_in_under_the_name_typed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with workstation() as desk:
        await desk.keys("L", *"hand in", "enter")
        await desk.fill(name="Ann Lee")
        await desk.keys("enter")
        assert read_record(tmp_path / "ladderlab-results-ann-lee.json").learner == "Ann Lee"


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("time-in-force", "b20.02q300i"),
        ("nbbo", "b20.03↓→→↓↓↓→"),
        ("reserve", "s20.02q900r100"),
        ("stops", "s19.96x19.98"),
        ("position", "s20.10q200"),
        ("position", "F"),
        ("costs", "b20.00"),
        ("brackets", "b20.01t20.11k19.96"),
        ("sizing", "b20.00q300"),
        ("tape", "b20.03"),
        ("adverse-selection", "c"),
        ("large-order", "b20.01q2000r200"),
        ("review", "sq200x20.05"),
    ],
)
async def test_a_task_is_done_by_the_keys_that_it_names(name, keys):
    async with workstation(size=(80, 24)) as desk:
        await desk.call(start, find("lesson", name))
        coach = desk.station.coach
        coach.guide.go_to(
            next(
                n
                for n, page in enumerate(coach.guide.lesson.pages)
                if page.challenge and page.challenge.is_task
            )
        )
        coach.follow()
        await desk.keys(
            *({"↓": "down", "→": "right"}.get(key, key) for key in keys), *["enter"] * (len(keys) > 1)
        )
        assert "✓ Done" in said(desk), desk.lines()
