"""The learning menu, and the lists of lessons and demos."""

from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.lesson import Lesson
from ladderlab.engine.training.library import TOUR, Shelf, find, is_bundled, own_folder, result_name, shelf
from ladderlab.engine.training.progress import Progress, choice_problem
from ladderlab.engine.training.results import Record
from ladderlab.tui.actions.registry import offered
from ladderlab.tui.learn.coach import start
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.station import Station

_ENTRIES = (
    "lessons",
    "tour",
    "demos",
    "drill",
    "drill_all",
    "choose_drill",
    "choose_exercise",
    "glossary",
    "progress",
    "hand_in",
    "choose_learner",
)


def show_menu(station: Station) -> None:
    record, lessons = own_record(station), shelf("lesson").lessons
    choices = []
    if (number := _next_number(record, lessons)) is not None:
        lesson, verb = lessons[number], "Go on with" if record.lessons else "Begin"
        choices.append(
            Choice(f"{verb} the course: {lesson.title}", partial(start, station, lesson), lesson.about)
        )
    asides = {"lessons": _passed(record, lessons), "choose_learner": record.learner}
    actions = {action.name: action for action in offered(station)}
    for action in (actions[name] for name in _ENTRIES if name in actions):
        choices.append(
            Choice(action.title, partial(action.run, station), action.help, asides.get(action.name, ""))
        )
    station.open(Picker(station, "Learn", choices))


def choose_lesson(station: Station) -> None:
    record, found = own_record(station), shelf("lesson")
    results = [record.best_lesson(result_name(lesson)) for lesson in found.lessons]
    marks = [
        ("✓ passed" if result.passed else "answer shown")
        if result
        else "begun" * (result_name(lesson) in record.unfinished)
        for lesson, result in zip(found.lessons, results, strict=True)
    ]
    title = f"Lessons · {record.learner} · {_passed(record, found.lessons)}"
    station.open(
        Picker(
            station, title, _choices(station, found, marks), start=_next_number(record, found.lessons) or 0
        )
    )


def choose_demo(station: Station) -> None:
    found = shelf("demo")
    marks = [f"{len(demo.pages)} pages" for demo in found.lessons]
    station.open(Picker(station, "Demos", _choices(station, found, marks)))


def start_tour(station: Station) -> None:
    start(station, find("demo", TOUR))


def start_course(station: Station) -> None:
    start(station, shelf("lesson").lessons[0])


def _choices(station: Station, found: Shelf, marks: list[str]) -> list[Choice]:
    choices = [
        Choice(
            f"{number:2}  {lesson.title}",
            partial(start, station, lesson),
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
    return choices + [Choice("    Add your own", partial(station.say, where), where)] * (
        not station.sandboxed
    )


def _nothing() -> None:
    pass


def own_record(station: Station) -> Record:
    """A progress file that cannot be read is no reason to withhold the lessons."""
    if station.sandboxed:
        return Record("guest")
    if problem := choice_problem():
        station.say(problem, "warning")
    try:
        return Progress().read()
    except InputError as error:
        station.say(f"Progress cannot be kept: {error}", "warning")
        return Record("unknown learner")


def _passed(record: Record, lessons: list[Lesson]) -> str:
    return f"{sum(record.has_passed(result_name(lesson)) for lesson in lessons)} of {len(lessons)} passed"


def _next_number(record: Record, lessons: list[Lesson]) -> int | None:
    """The first lesson not yet finished, or failing that the first not yet passed."""
    untried = (n for n, lesson in enumerate(lessons) if not record.best_lesson(result_name(lesson)))
    unpassed = (n for n, lesson in enumerate(lessons) if not record.has_passed(result_name(lesson)))
    return next(untried, next(unpassed, None))
