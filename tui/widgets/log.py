"""The event log: whole sentences, newest last. It stays put while a line is selected."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ladderlab.engine.desk.log import Entry, is_personal
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.events import Event, Kind
from ladderlab.tui.drawing import Line, Span, first_that_fits, restyled, row, wrap
from ladderlab.tui.widgets.pane import Click, Pane, moved
from ladderlab.tui.wording import Citation, cited

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

KIND_STYLES = {
    Kind.REJECTED: "sell bold",
    Kind.TRADE: "good bold",
    Kind.REPRICED: "warning bold",
    Kind.CANCELLED: "sell",
    Kind.STATE: "warning",
    **dict.fromkeys(
        (Kind.REFILLED, Kind.REPLACED, Kind.ROUTED, Kind.WAITING, Kind.RELEASED, Kind.NOTE), "accent"
    ),
}


class Filter(NamedTuple):
    label: str
    wanted: Callable[[Event], bool] | None = None
    market: bool = False
    """Whether to look among the simulated or recorded market's latest events too."""


MINE = Filter("mine")


class LogLine(NamedTuple):
    serial: int


class Log(Pane):
    TITLE = "Events"
    ABOUT = (
        "Everything done to your orders and to the market's state, each with its reason and its rule. "
        "Selecting a line holds the log still; End follows it again."
    )
    KEYS = (("↑↓", "Select"), ("enter", "Read the rule"), ("end", "Follow"))
    HINTS = ("filter_log", "copy", "go_to_event")
    _EMPTY = "What happens to your orders is explained here. Press f to see the rest of the market too."

    def __init__(self, station: "Workstation") -> None:
        super().__init__(station)
        self.filter = MINE
        self._held: list[Entry] = []
        """The entries as they were when a line was selected; empty while following."""
        self._selected = self._last = 0
        self._shown: dict[tuple[int, int], tuple[Entry, list[Line]]] = {}
        """The entries on show and their lines, by serial number and width, to be used again next time."""
        self._branch = 0

    def reset(self) -> None:
        self.use(MINE)

    def use(self, chosen: Filter) -> None:
        self.filter = chosen
        self.follow()

    def follow(self) -> None:
        self._held = []

    def entries(self) -> list[Entry]:
        log, wanted = self.station.session.log, self.filter.wanted
        entries = list(log) if self.filter.market else log.kept.played()
        return [entry for entry in entries if wanted(entry.event)] if wanted else entries

    @property
    def entry(self) -> Entry | None:
        """The selected entry, or else the newest."""
        return self._held[self._selected] if self._held else next(reversed(self.entries()), None)

    def draw(self, width: int, height: int) -> list[Line]:
        session = self.station.session
        rewound = self._held and self._held[-1].serial >= session.log.serial
        if rewound or self._branch != session.history.branch.number:
            self._branch = session.history.branch.number
            self.follow()
        entries = self._held or self.entries()
        if not entries:
            self._shown = {}
            return wrap(self._EMPTY if self.filter is MINE else "No such event yet. Press f.", width, "muted")
        self._last = max(self._last, self._selected) if self._held else len(entries) - 1
        while True:
            lines = self._page(entries, width, height)
            if not self._held or self._last - len(self._shown) < self._selected:
                return lines
            self._last = min(self._last - 1, self._selected + height)

    def _page(self, entries: list[Entry], width: int, height: int) -> list[Line]:
        """As many whole entries as fit, ending with the last on show."""
        lines: list[Line] = []
        before, self._shown = self._shown, {}
        for number in range(self._last, -1, -1):
            entry = entries[number]
            known, wrapped = before.get((entry.serial, width), (None, []))
            if known is not entry:
                wrapped = [
                    row(line, width, LogLine(entry.serial), False) for line in event_lines(entry.event, width)
                ]
            if self._shown and len(lines) + len(wrapped) > height:
                break
            selected = bool(self._held) and number == self._selected
            lines[:0] = [restyled(line, "on cursor") for line in wrapped] if selected else wrapped
            self._shown[entry.serial, width] = entry, wrapped
        return lines

    def heading(self, width: int) -> Line:
        label = Span(self.filter.label, "muted" if self.filter is MINE else "warning bold", "filter_log")
        return first_that_fits(width, [Span("f ", "accent", "filter_log"), label])

    def footnote(self, width: int) -> Line:
        if not self._held:
            return []
        newer = sum(entry.serial > self._held[self._last].serial for entry in self.entries())
        return [
            Span(f"held · {newer:,} newer · follow" if newer else "held · follow", "warning", "follow_log")
        ]

    def press(self, key: str) -> bool:
        if key == "enter":
            self.station.perform("explain")
            return True
        if key in ("down", "pagedown") and self._held and self._selected >= len(self._held) - 1:
            self._held += [entry for entry in self.entries() if entry.serial > self._held[-1].serial]
        entries = self._held or self.entries()
        position = moved(
            key, self._selected if self._held else len(entries), len(entries), max(1, len(self._shown))
        )
        if position is None:
            return False
        at_end = key in ("down", "pagedown") and (not self._held or position == self._selected)
        if key == "end" or at_end or not entries:
            self.follow()
        else:
            self._select(entries, position)
        return True

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Citation):
            from ladderlab.tui.screens.rules import read_rule

            read_rule(self.station, click.target.topic)
        elif isinstance(click.target, LogLine):
            entries = self._held or self.entries()
            found = [number for number, entry in enumerate(entries) if entry.serial == click.target.serial]
            if self._held and found == [self._selected]:
                self.press("enter")
            elif found:
                self._select(entries, found[0])

    def _select(self, entries: list[Entry], position: int) -> None:
        if not self._held:
            self._held, self._last = entries, len(entries) - 1
        self._selected = position
        exchange, event = self.station.session.exchange, entries[position].event
        own = [id for id in event.orders if exchange.knows(id) and not id.startswith(CROWD)]
        if own and self.station.seat.selected not in own:
            self.station.seat.selected = own[0]


def event_lines(event: Event, width: int) -> list[Line]:
    kind = Span(f"{event.kind.value:<10}", KIND_STYLES.get(event.kind, "muted"))
    time = Span(f"{format_time(event.time, 3)} ", "muted")
    style = (
        "italic"
        if event.kind is Kind.NOTE
        else ""
        if is_personal(event) or event.kind is Kind.STATE
        else "muted"
    )
    if width >= 70:
        return wrap(cited(event, style), width, lead=[time, kind])
    first, *rest = wrap([time, kind._replace(text=f"{event.kind.value} "), *cited(event, style)], width - 1)
    return [first, *([Span(" "), *line] for line in rest)]
