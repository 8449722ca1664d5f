"""The learning menu, and the lists of lessons and demos."""

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.lesson import Lesson
from ladderlab.engine.training.library import TOUR, Shelf, find, is_bundled, own_folder, result_name, shelf
from ladderlab.engine.training.progress import Progress, Record
from ladderlab.tui.actions.registry import actions
from ladderlab.tui.learn.coach import start
from ladderlab.tui.screens.picker import Choice, Picker

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_ENTRIES = (
    "lessons",
    "tour",
    "demos",
    "drill",
    "choose_drill",
    "choose_exercise",
    "glossary",
    "progress",
    "choose_learner",
)


def show_menu(app: "Workstation") -> None:
    record, lessons = own_record(app), shelf("lesson").lessons
    choices = []
    if (number := _next_number(record, lessons)) is not None:
        lesson, verb = lessons[number], "Go on with" if record.lessons else "Begin"
        choices.append(
            Choice(f"{verb} the course: {lesson.title}", partial(start, app, lesson), lesson.about)
        )
    asides = {"lessons": _passed(record, lessons), "choose_learner": record.learner}
    for action in (actions()[name] for name in _ENTRIES):
        choices.append(
            Choice(action.title, partial(action.run, app), action.help, asides.get(action.name, ""))
        )
    app.panes.open(Picker(app, "Learn", choices))


def choose_lesson(app: "Workstation") -> None:
    record, found = own_record(app), shelf("lesson")
    results = [record.best_lesson(result_name(lesson)) for lesson in found.lessons]
    marks = ["" if result is None else "✓ passed" if result.passed else "answer shown" for result in results]
    title = f"Lessons · {record.learner} · {_passed(record, found.lessons)}"
    app.panes.open(
        Picker(app, title, _choices(app, found, marks), start=_next_number(record, found.lessons) or 0)
    )


def choose_demo(app: "Workstation") -> None:
    found = shelf("demo")
    marks = [f"{len(demo.pages)} pages" for demo in found.lessons]
    app.panes.open(Picker(app, "Demos", _choices(app, found, marks)))


def start_tour(app: "Workstation") -> None:
    start(app, find("demo", TOUR))


def start_course(app: "Workstation") -> None:
    start(app, shelf("lesson").lessons[0])


def _choices(app: "Workstation", found: Shelf, marks: list[str]) -> list[Choice]:
    choices = [
        Choice(
            f"{number:2}  {lesson.title}",
            partial(start, app, lesson),
            lesson.about,
            mark if is_bundled(lesson) else f"your own  {mark}".strip(),
            keywords=lesson.name,
        )
        for number, (lesson, mark) in enumerate(zip(found.lessons, marks, strict=True), 1)
    ]
    choices += [
        Choice("    A file that cannot be read", _nothing, refusal=str(error)) for error in found.problems
    ]
    where = (
        f"Put .lab files in {own_folder()} and they are listed here. docs/lessons.md shows how to write one."
    )
    return [*choices, Choice("    Add your own", partial(app.seat.say, where), where)]


def _nothing() -> None:
    pass


def own_record(app: "Workstation") -> Record:
    """A progress file that cannot be read is no reason to withhold the lessons."""
    try:
        return Progress().read()
    except InputError as error:
        app.seat.say(f"Progress cannot be kept: {error}", "warning")
        return Record("unknown learner")


def _passed(record: Record, lessons: list[Lesson]) -> str:
    return f"{sum(record.has_passed(result_name(lesson)) for lesson in lessons)} of {len(lessons)} passed"


def _next_number(record: Record, lessons: list[Lesson]) -> int | None:
    """The first lesson not yet finished, or failing that the first not yet passed."""
    untried = (n for n, lesson in enumerate(lessons) if not record.best_lesson(result_name(lesson)))
    unpassed = (n for n, lesson in enumerate(lessons) if not record.has_passed(result_name(lesson)))
    return next(untried, next(unpassed, None))
