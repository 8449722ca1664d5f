"""The event log: whole sentences, newest last. It stays put while a line is selected."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from textual.binding import BindingType

from ladderlab.engine.desk.log import Entry, is_personal
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.events import Event, Kind
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.drawing import Line, Span, first_that_fits, restyled, row, wrap
from ladderlab.tui.keys import binding
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.pane import FAR, Click, Pane, moving
from ladderlab.tui.wording import cited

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
    NAME = "log"
    HELP = (
        "Everything done to your orders and to the market's state, each with its reason and its rule. "
        "Selecting a line holds the log still; End follows it again."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        *moving("Select"),
        binding("first", f"move({-FAR})"),
        binding("choose", "explain", "Read the rule"),
        binding("last", "follow", "Follow"),
    ]
    HINTS = ("filter_log", "copy", "go_to_event")
    _EMPTY = "What happens to your orders is explained here. Press f to see the rest of the market too."

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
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
        self.action_follow()

    def action_follow(self) -> None:
        self._held = []

    def entries(self) -> Sequence[Entry]:
        entries, wanted = self.seat.log(self.filter.market), self.filter.wanted
        return [entry for entry in entries if wanted(entry.event)] if wanted else entries

    @property
    def entry(self) -> Entry | None:
        """The selected entry, or else the newest."""
        return self._held[self._selected] if self._held else next(reversed(self.entries()), None)

    def draw(self, width: int, height: int) -> list[Line]:
        branch = self.seat.owner.session.history.branch.number if self.seat.owner else 0
        rewound = (
            self._held and self.seat.owner and self._held[-1].serial >= self.seat.owner.session.log.serial
        )
        if rewound or self._branch != branch:
            self._branch = branch
            self.action_follow()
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

    def _page(self, entries: Sequence[Entry], width: int, height: int) -> list[Line]:
        """As many whole entries as fit, ending with the last on show."""
        lines: list[Line] = []
        before, self._shown = self._shown, {}
        for number in range(self._last, -1, -1):
            entry = entries[number]
            known, wrapped = before.get((entry.serial, width), (None, []))
            if known is not entry:
                wrapped = [
                    row(line, width, LogLine(entry.serial), False)
                    for line in event_lines(entry.event, self.seat.trader, width)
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

    def action_explain(self) -> None:
        perform(self.station, "explain")

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(1, len(self._shown)))

    def action_move(self, rows: int) -> None:
        if rows > 0 and self._held and self._selected >= len(self._held) - 1:
            self._held += [entry for entry in self.entries() if entry.serial > self._held[-1].serial]
        entries = self._held or self.entries()
        position = max(0, min((self._selected if self._held else len(entries)) + rows, len(entries) - 1))
        if not entries or (rows > 0 and (not self._held or position == self._selected)):
            self.action_follow()
        else:
            self._select(entries, position)

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, LogLine):
            entries = self._held or self.entries()
            found = [number for number, entry in enumerate(entries) if entry.serial == click.target.serial]
            if self._held and found == [self._selected]:
                self.action_explain()
            elif found:
                self._select(entries, found[0])

    def _select(self, entries: Sequence[Entry], position: int) -> None:
        if not self._held:
            self._held, self._last = list(entries), len(entries) - 1
        self._selected = position
        own = [
            id for id in entries[position].event.orders if not id.startswith(CROWD) and self.seat.order(id)
        ]
        if own and self.station.sitting.selected not in own:
            self.station.sitting.selected = own[0]


def event_lines(event: Event, trader: str, width: int) -> list[Line]:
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
        return wrap(cited(event, style, trader), width, lead=[time, kind])
    first, *rest = wrap(
        [time, kind._replace(text=f"{event.kind.value} "), *cited(event, style, trader)], width - 1
    )
    return [first, *([Span(" "), *line] for line in rest)]
