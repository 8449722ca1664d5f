"""``ladderlab learn``: lists the lessons, or starts one."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.lesson import Lesson
from ladderlab.engine.training.library import find, result_name
from ladderlab.engine.training.progress import Progress, choice_problem
from ladderlab.engine.training.results import Record
from ladderlab.tui.cli import warn
from ladderlab.tui.cli.guided import guided_parser, list_shelf, open_on


def main(argv: list[str]) -> int:
    parser = guided_parser("learn")
    parser.add_argument("--learner", metavar="NAME", help="keep results under this name from now on")
    options = parser.parse_args(argv)
    lesson = None if options.name is None else find("lesson", options.name)
    if problem := choice_problem():
        warn(problem)
    if options.learner is not None:
        Progress(options.learner).make_current()
    if lesson:
        return open_on(options.theme, "learn.coach", lesson)
    try:
        record = Progress().read()
    except InputError as error:
        warn(error)
        record = Record("")

    def describe(lesson: Lesson) -> str:
        name = result_name(lesson)
        return lesson.title + (
            " (passed)" if record.has_passed(name) else " (begun)" * (name in record.unfinished)
        )

    return list_shelf("lesson", "learn", describe)
