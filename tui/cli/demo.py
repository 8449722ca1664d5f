"""``ladderlab demo``: lists the narrated demos, or presents one."""

from ladderlab.engine.training.library import find
from ladderlab.tui.cli.guided import guided_parser, list_shelf, open_on
from ladderlab.tui.web import demo as web


def main(argv: list[str]) -> int:
    parser = guided_parser("demo")
    parser.add_argument("--auto", action="store_true", help="turn the pages by itself")
    web.add_options(parser)
    options = parser.parse_args(argv)
    if web.wanted(options):
        return web.serve(options)
    if options.name is None:
        return list_shelf("demo", "demo", lambda demo: f"{demo.title}. {demo.about}")
    return open_on(options.theme, "learn.coach", find("demo", options.name), None, options.auto)
