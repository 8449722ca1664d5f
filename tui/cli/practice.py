"""``ladderlab practice``: lists the drills and exercises, or starts one."""

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.training.practice.drills import TOPICS
from ladderlab.engine.training.practice.exercises import EXERCISES
from ladderlab.tui.cli import FINE, add_theme_option, command_parser
from ladderlab.tui.cli.guided import open_on
from ladderlab.tui.cli.scripts import seed_number

_DRILLS = {"drill": None, **{name.lower().replace(" ", "-"): topic for name, topic in TOPICS.items()}}


def main(argv: list[str]) -> int:
    parser = command_parser("practice")
    parser.add_argument("name", metavar="NAME", nargs="?", type=str.lower, help="a name from the list")
    parser.add_argument("--seed", metavar="N", type=seed_number, help="fixes the questions or the market")
    parser.add_argument(
        "--all", action="store_true", help="drill every topic, whatever lessons you have taken"
    )
    add_theme_option(parser)
    options = parser.parse_args(argv)
    name = options.name
    if name is None:
        return _list()
    if name in EXERCISES:
        return open_on(options.theme, "practice.exercise", EXERCISES[name], options.seed)
    if name in _DRILLS:
        return open_on(options.theme, "practice.drill", _DRILLS[name], options.seed, options.all)
    raise InputError(f"there is no drill or exercise '{name}'{suggestion(name, [*EXERCISES, *_DRILLS])}")


def _list() -> int:
    print("Exercises", *(f"  {name:24} {kind.title}" for name, kind in EXERCISES.items()), sep="\n")
    print("Drills")
    for name, topic in _DRILLS.items():
        print(f"  {name:24} {topic.about if topic else 'The lessons taken so far, or --all.'}")
    print("\nStart one with: ladderlab practice NAME")
    return FINE
