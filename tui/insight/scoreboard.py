"""The pane under a comparison's two ladders: the order's figures on each side, and the first difference."""

from collections.abc import Sequence
from itertools import zip_longest
from time import perf_counter
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.comparison import Comparison
from ladderlab.engine.insight.tally import tally
from ladderlab.engine.model.clock import format_time
from ladderlab.tui.drawing import Line, Span, first_that_fits, fit, rule, wrap
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.screens.rules import read_rule
from ladderlab.tui.widgets.pane import Click, Keys, Pane, key_line
from ladderlab.tui.wording import Citation, cited

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_SLICE, _BUDGET, _BEAT = 50, 0.06, 0.02
"""Records between looks at the clock, and the seconds that catching up may take before a key's turn."""
_ORDERS_SHOWN = 200


class Scoreboard(Pane):
    KEYS: Keys = (("enter", "First difference"), ("d", "Details"), ("|", "Another"), ("esc", "End"))

    def __init__(self, station: "Workstation", comparison: Comparison) -> None:
        super().__init__(station)
        self.comparison = comparison
        self.abreast = False
        self._seat = station.seat

    def begin(self) -> None:
        panes = self.station.panes
        panes.dock(self)
        panes.two_ladders = True
        panes.leave()
        panes.show("log")

    def undocked(self) -> None:
        panes = self.station.panes
        panes.two_ladders = self._seat.held = False
        panes.ladder.pin(None)
        panes.second_ladder.pin(None)

    def on_mount(self) -> None:
        self.set_interval(_BEAT, self._keep_up)

    def _keep_up(self) -> None:
        if not self.abreast:
            self.station.repaint()

    def notice(self) -> None:
        comparison, panes = self.comparison, self.station.panes
        if self.station.session is not comparison.session:
            panes.dock(None)
            return
        unknown, deadline = comparison.difference is None, perf_counter() + _BUDGET
        while not (abreast := comparison.follow(_SLICE)) and perf_counter() < deadline:
            pass
        self.abreast, self.station.seat.held = abreast, not abreast
        if unknown and comparison.difference:
            self.station.seat.selected = comparison.difference.order
            if self.station.seat.player.playing:
                self._go_to_difference()
        panes.ladder.pin(None, comparison.labels[0])
        panes.second_ladder.pin(comparison.shadow, comparison.labels[1])

    def press(self, key: str) -> bool:
        if key == "enter":
            self._go_to_difference()
        elif key == "d":
            self.station.seat.player.pause()
            self.station.panes.open(Reader(self.station, self.caption(), self._details))
        elif key == "escape" and self.station.panes.active in ("ladder", "second ladder"):
            self.station.panes.dock(None)
        else:
            return False
        return True

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Citation):
            read_rule(self.station, click.target.topic)
        elif isinstance(click.target, tuple):
            self.station.panes.leave()
            self.station.press(click.target[0])

    def _go_to_difference(self) -> None:
        found = self.comparison.difference
        if found is None:
            raise InputError("There is no difference so far. p plays both sides on, and stops at the first.")
        self.station.seat.player.pause()
        self.station.seat.selected = found.order
        self.station.session.go_to(found.place)
        self.abreast = False

    def caption(self) -> str:
        return " against ".join(self.comparison.labels)

    def heading(self, width: int) -> Line:
        behind = Span(f"catching up: {format_time(self.comparison.shadow.time, 0)}", "warning")
        return [] if self.abreast else first_that_fits(width, [behind])

    def footnote(self, width: int) -> Line:
        return key_line(self.KEYS, width)

    def rows_wanted(self, width: int) -> int:
        """A steady height, which a long explanation may stretch to a third of the screen."""
        whole = 2 + len(self._summary(width - 2 - 2 * self.MARGIN))
        return max(2 + (7 if width < 115 else 6), min(whole, self.station.size.height // 3))

    def _summary(self, width: int) -> list[Line]:
        order = self.station.seat.order_in_view
        id = order.id if order else self.comparison.change.order
        figures = self._figures(id, width) if id else wrap("Send an order, and both sides get it.", width)
        return figures + self._difference(width)

    def draw(self, width: int, height: int) -> list[Line]:
        lines = self._summary(width)
        if len(lines) > height:
            lines[height - 1 :] = [[Span("d shows the rest.", "muted", ("d",))]]
        return lines

    def _details(self, width: int) -> list[Line]:
        lines = _columns(width, *([[Span(label, "bold")]] for label in self.comparison.labels))
        lines += self._difference(width)
        for order in self.station.seat.orders()[:_ORDERS_SHOWN]:
            lines += [rule(width), *self._figures(order.id, width)]
        return lines

    def _figures(self, id: str, width: int) -> list[Line]:
        """What differs between the sides is lit."""
        tallies = [tally(side, id) for side in self.comparison.sides]

        def said(own: dict[str, str], label: str, name: str = "") -> Line:
            style = "warning bold" * (tallies[0][label] != tallies[1][label])
            return [
                Span(f"{name or label} ", "bold" if name else "muted"),
                Span(own[label], style),
                Span("  "),
            ]

        sides = []
        for own in tallies:
            state, filled, queue, fees = said(own, "State", id), *(said(own, x) for x in tuple(own)[1:])
            sides.append([state + queue, filled + fees] if width > 110 else [state, filled, queue + fees])
        return _columns(width, *sides)

    def _difference(self, width: int) -> list[Line]:
        found, here = self.comparison.difference, self.station.session.place
        if found is None:
            return [rule(width, "No difference so far" if self.abreast else "")]
        when = "now" if found.place == here else "still to come" if found.place > here else "earlier"
        title = f"≠ First difference: {found.order} at {format_time(found.place.time, 3)}, {when}"
        told = (
            [cited(event) for event in side] or [[Span("Nothing happens to it.")]] for side in found.events
        )
        return [rule(width, title, "warning bold"), *_columns(width, *told)]


def _columns(width: int, *sides: Sequence[Line]) -> list[Line]:
    half = (width - 3) // 2
    left, right = ([line for text in side for line in wrap(text, half)] for side in sides)
    pairs = zip_longest(left, right, fillvalue=list[Span]())
    return [[*fit(one, half), Span(" │ ", "line"), *other] for one, other in pairs]
