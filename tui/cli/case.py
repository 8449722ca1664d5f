"""``ladderlab case``: lists the trading cases, or plays one alone against bots."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.cases.alone import BOTS, Alone, LoneSeat
from ladderlab.engine.training.cases.case import read_case
from ladderlab.engine.training.cases.library import case_files, find_case, seed_for
from ladderlab.themes.loader import load_theme
from ladderlab.tui.cli import FINE, add_theme_option, command_parser, warn
from ladderlab.tui.cli.join import seated_app
from ladderlab.tui.cli.scripts import seed_number
from ladderlab.tui.cli.workstation import run


def main(argv: list[str]) -> int:
    parser = command_parser("case")
    parser.add_argument("name", metavar="NAME", nargs="?", help="a name or number from the list, or a file")
    parser.add_argument(
        "--bots", metavar="N", type=int, default=BOTS, help=f"how many play against you ({BOTS})"
    )
    parser.add_argument(
        "--seed", metavar="N", type=seed_number, help="fixes the case's figures and its market"
    )
    parser.add_argument("--rulebook", metavar="NAME", type=str.lower, help="the rules to trade under")
    add_theme_option(parser)
    options = parser.parse_args(argv)
    if options.name is None:
        return _list()
    case = find_case(options.name)
    alone = Alone(case, seed_for(case, options.seed), options.bots, options.rulebook)
    return run(seated_app(LoneSeat(alone), theme=load_theme(options.theme) if options.theme else None))


def _list() -> int:
    for number, path in enumerate(case_files(), 1):
        try:
            case = read_case(path)
        except InputError as error:
            warn(error)
        else:
            print(printable(f"{number:2}  {case.name:16} {case.about or case.title}"))
    print("\nPlay one alone with: ladderlab case NAME")
    print("Run it for a class with: ladderlab host NAME --seats ann,bob")
    return FINE
