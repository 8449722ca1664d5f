"""A searchable list to choose from: the palette, a field's options, rulebooks, rules, themes and more."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ladderlab.tui.drawing import Line, Span, fit, length, more, row, rule, scrolled, spread, wrap
from ladderlab.tui.editor import Editor
from ladderlab.tui.screens.dialog import Dialog
from ladderlab.tui.widgets.pane import Click, Keys, moved

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

MOST_ROWS = 24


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


class Row(NamedTuple):
    number: int


class Picker(Dialog):
    KEYS = (("type", "Search"), ("↑↓", "Move"), ("enter", "Choose"), ("esc", "Close"))

    def __init__(
        self,
        station: "Workstation",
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
        super().__init__(station)
        self.name_shown, self.intro, self.stay = title, intro, stay
        self.choices = self.matches = list(choices)
        self.search = Editor()
        self.searched = searched
        self.selected, self.first, self.page = start, 0, 1
        self._help_rows: dict[int, int] = {}

    def caption(self) -> str:
        return self.name_shown

    def keys(self) -> Keys:
        return self.KEYS[not self.searched :]

    def rows_wanted(self, width: int) -> int:
        listed = max(1, min(len(self.choices), MOST_ROWS))
        return len(self._opening(width)) + listed + self._rows_of_help(width)

    def draw(self, width: int, height: int) -> list[Line]:
        lines = self._opening(width)
        room = height - len(lines)
        self.page = max(1, room - min(self._rows_of_help(width), room // 2))
        self.first = scrolled(self.first, self.selected, len(self.matches), self.page)
        for number in range(self.first, self.first + self.page):
            lines.append(self._row(number, width) if number < len(self.matches) else [])
        if not self.matches:
            lines[-self.page] = [Span("Nothing matches.", "muted")]
        elif explained := _explain(self.matches[self.selected], width):
            lines += [rule(width), *explained]
        return lines

    def footnote(self, width: int) -> Line:
        return more(self.first, len(self.matches) - self.first - self.page)

    def press(self, key: str) -> bool:
        position = moved(key, self.selected, len(self.matches), 10)
        if position is not None:
            self.selected = position
        elif key == "enter":
            self.choose()
        elif self.searched and self.search.press(key):
            self.filter()
        else:
            return False
        return True

    def paste(self, text: str) -> None:
        if self.searched:
            self.search.insert(text)
            self.filter()

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Row) and click.target.number < len(self.matches):
            self.selected = click.target.number
            self.choose()

    def choose(self) -> None:
        if self.matches and not (choice := self.matches[self.selected]).refusal:
            if not self.stay:
                self.close()
            choice.run()

    def query_text(self) -> str:
        return self.search.text

    def filter(self) -> None:
        query = self.query_text().lower().strip()
        ranks = [(_rank(choice, query), number) for number, choice in enumerate(self.choices)]
        self.matches = [self.choices[number] for rank, number in sorted(ranks) if rank < _NO_MATCH]
        self.selected = 0

    def _opening(self, width: int) -> list[Line]:
        intro = [*wrap(self.intro, width), []] if self.intro else []
        if not self.searched:
            return intro
        typed = self.search.line(width - 2)
        hint = [] if self.search.text else [Span("Type to search", "muted italic")]
        return [*intro, [Span("› ", "accent"), *typed, *hint], rule(width)]

    def _rows_of_help(self, width: int) -> int:
        """Enough for the longest, so that the list keeps its height as the selection moves."""
        if width not in self._help_rows:
            longest = sorted(self.choices, key=lambda choice: len(choice.help + choice.refusal))[-8:]
            most = max((len(_explain(choice, width)) for choice in longest), default=0)
            self._help_rows[width] = most and most + 1
        return self._help_rows[width]

    def _row(self, number: int, width: int) -> Line:
        choice, selected = self.matches[number], number == self.selected
        aside = [Span(f" {'✗ not allowed' if choice.refusal else choice.aside} ", "muted")]
        label = [
            Span("▸ " if selected else "  ", "accent"),
            Span(choice.label, "muted" * bool(choice.refusal)),
        ]
        if length(label) > width:
            label = fit(label, width)
        return row(spread(label, aside, width), width, Row(number), selected)


def _explain(choice: Choice, width: int) -> list[Line]:
    refusal = wrap(choice.refusal, width, "warning", [Span("✗ ", "warning")]) if choice.refusal else []
    return refusal + (wrap(choice.help, width, "muted") if choice.help else [])


_NO_MATCH = 5


def _rank(choice: Choice, query: str) -> int:
    """Lower for a better match: the whole label, its start, its words, and then the rest of the text."""
    label = choice.label.lower()
    if not query or label == query:
        return 0
    if label.startswith(query):
        return 1
    texts = (label, f"{label} {choice.aside} {choice.keywords}", f"{label} {choice.keywords} {choice.help}")
    found = (all(word in text.lower() for word in query.split()) for text in texts)
    return next((rank for rank, match in enumerate(found, 2) if match), _NO_MATCH)
