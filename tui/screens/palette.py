"""The command palette: every action that this seat may use, to search and run."""

from functools import partial

from rich.text import Text
from textual.command import CommandPalette, DiscoveryHit, Hit, Hits, Provider

from ladderlab.tui.actions.registry import offered
from ladderlab.tui.drawing import Span, wrap
from ladderlab.tui.screens.picker import NO_MATCH, Choice, Picker, rank
from ladderlab.tui.station import Station

_WIDTH = 100


class Palette(CommandPalette):
    DEFAULT_CSS = """
    Palette > Vertical { width: 100; max-width: 100%; margin-top: 1; }
    Palette SearchIcon { display: none; }
    Palette CommandList { max-height: 75vh; scrollbar-size-vertical: 1; }
    """


def open_palette(station: Station) -> None:
    choices = _choices(station)

    def shown(choice: Choice) -> Text:
        """With its help, which Textual would otherwise read as markup."""
        title = [Span(choice.label, "bold"), Span(f"  {choice.aside}", "accent")]
        return station.ink.text([title, *wrap(choice.help, min(_WIDTH, station.app.size.width) - 6, "muted")])

    class Actions(Provider):
        async def discover(self) -> Hits:
            for choice in choices:
                yield DiscoveryHit(shown(choice), partial(station.attempt, choice.run), choice.label)

        async def search(self, query: str) -> Hits:
            for choice in choices:
                if (place := rank(choice, query)) < NO_MATCH:
                    yield Hit(
                        1 - place / NO_MATCH,
                        shown(choice),
                        partial(station.attempt, choice.run),
                        choice.label,
                    )

    station.open(Palette([Actions], placeholder="Search every action"))


def open_menu(station: Station, group: str) -> None:
    """The actions of one group, less the first, which opens it."""
    station.open(Picker(station, group, [each for each in _choices(station) if each.keywords == group][1:]))


def _choices(station: Station) -> list[Choice]:
    return [
        Choice(each.title, partial(each.run, station), each.help, station.key(each.name), keywords=each.group)
        for each in offered(station)
    ]
