"""A searchable list to choose from: a field's options, rulebooks, rules, themes and more."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widgets import Input, OptionList

from ladderlab.tui.drawing import Line, Span, fit, rule, spread, wrap
from ladderlab.tui.keys import binding
from ladderlab.tui.screens.dialog import Dialog, Lines
from ladderlab.tui.screens.entry import Entry
from ladderlab.tui.station import Station

MOST_ROWS = 24
NO_MATCH = 5
_MOST_LISTED = 300


class Choice(NamedTuple):
    label: str
    run: Callable[[], object]
    help: str = ""
    aside: str = ""
    """Shown at the right: a key, a group or a state."""
    refusal: str = ""
    """Why it cannot be chosen now, if it cannot."""
    keywords: str = ""
    """Searched, but not shown."""


class Options(OptionList, can_focus=False):
    """A list that its dialog steers with `STEERING`, so that the focus can stay where one types."""

    DEFAULT_CSS = """
    Options, Options.-textual-compact {
        background: transparent;
        max-height: 100%;
        text-wrap: nowrap;
        text-overflow: ellipsis;
    }
    """

    def __init__(self) -> None:
        super().__init__(markup=False, compact=True)

    def steer(self, move: str) -> None:
        """At either end the selection stays, and does not wrap round."""
        before = self.highlighted
        getattr(self, f"action_{move}")()
        if before is not None and self.highlighted is not None:
            way = {"cursor_up": -1, "cursor_down": 1}.get(move, 0)
            self.highlighted = before if way * (self.highlighted - before) < 0 else self.highlighted


STEERING = [
    binding("up", "steer('cursor_up')", "Move", priority=True),
    binding("down", "steer('cursor_down')"),
    binding("page_up", "steer('page_up')"),
    binding("page_down", "steer('page_down')"),
    binding("first", "steer('first')", priority=True),
    binding("last", "steer('last')", priority=True),
]


class Picker(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [*STEERING, binding("choose", "choose", "Choose", priority=True)]

    def __init__(
        self,
        station: Station,
        title: str,
        choices: Sequence[Choice],
        *,
        start: int = 0,
        intro: str = "",
        stay: bool = False,
        searched: bool = True,
    ) -> None:
        """With ``stay`` it remains open beneath whatever a choice opens.

        One that comes unasked is not ``searched``, so that a stray key cannot hide its choices.
        """
        super().__init__(station, title)
        self.intro, self.stay, self.searched = intro, stay, searched
        self.choices = list(choices)
        self.matches: list[Choice] = []
        self.search, self.list = Entry(placeholder="Type to search"), Options()
        self._intro, self._help = Lines(station), Lines(station)
        self._start, self._help_rows, self._searched_for = start, 0, ""

    def body(self) -> ComposeResult:
        yield self._intro
        if self.searched:
            self.search.styles.margin = (0, 0, 1, 0)
            yield self.search
        yield self.list
        yield self._help

    def fill(self) -> int:
        """The help has room for the longest, so that the list keeps its height as the selection moves."""
        width = self.inner_width
        longest = sorted(self.choices, key=lambda choice: len(choice.help + choice.refusal))[-8:]
        most = max((len(_explain(choice, width)) for choice in longest), default=0)
        self._help_rows = min(most and most + 1, self.app.size.height // 3)
        self.filter(self._start if self.list.highlighted is None else self.list.highlighted)
        listed = max(1, min(len(self.choices), MOST_ROWS))
        return len(self._intro.lines) + 2 * self.searched + listed + self._help_rows

    def query_text(self) -> str:
        return self.search.value

    def filter(self, selected: int = 0) -> None:
        query, width = self.query_text(), self.inner_width
        ranks = sorted((rank(choice, query), number) for number, choice in enumerate(self.choices))
        found = [self.choices[number] for each, number in ranks if each < NO_MATCH]
        self.matches = found[: max(_MOST_LISTED, selected + 1)]
        self._intro.show([*wrap(self.intro, width), []] if self.intro else [])
        self.list.set_options(self.station.ink.text([_row(choice, width - 1)]) for choice in self.matches)
        self.list.highlighted = min(selected, len(self.matches) - 1) if self.matches else None
        left_out = len(found) - len(self.matches)
        self.frame.border_subtitle = f"{left_out:,} more: type to find one" if left_out else ""
        self._explain()

    def _explain(self) -> None:
        width, at = self.inner_width, self.list.highlighted
        help = [[Span("Nothing matches.", "muted")]] if at is None else _explain(self.matches[at], width)
        lines = [rule(width), *help] if help and self._help_rows else help
        self._help.show([*lines, *[[]] * self._help_rows][: max(self._help_rows, bool(help))])

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.value != self._searched_for:
            self._searched_for = event.value
            self.filter()

    def on_option_list_option_highlighted(self) -> None:
        self._explain()

    def on_option_list_option_selected(self) -> None:
        self.station.attempt(self.action_choose)

    def action_steer(self, move: str) -> None:
        self.list.steer(move)

    def action_choose(self) -> None:
        at = self.list.highlighted
        if at is not None and not (choice := self.matches[at]).refusal:
            if not self.stay:
                self.close()
            choice.run()


def _row(choice: Choice, width: int) -> Line:
    aside = [Span(f" {'✗ not allowed' if choice.refusal else choice.aside} ", "muted")]
    return fit(spread([Span(f" {choice.label}", "muted" * bool(choice.refusal))], aside, width), width)


def _explain(choice: Choice, width: int) -> list[Line]:
    refusal = wrap(choice.refusal, width, "warning", [Span("✗ ", "warning")]) if choice.refusal else []
    return refusal + (wrap(choice.help, width, "muted") if choice.help else [])


def rank(choice: Choice, query: str) -> int:
    """Lower for a better match: the whole label, its start, its words, and then the rest of the text."""
    label, query = choice.label.lower(), query.lower().strip()
    if not query or label == query:
        return 0
    if label.startswith(query):
        return 1
    texts = (label, f"{label} {choice.aside} {choice.keywords}", f"{label} {choice.keywords} {choice.help}")
    found = (all(word in text.lower() for word in query.split()) for text in texts)
    return next((rank for rank, match in enumerate(found, 2) if match), NO_MATCH)
