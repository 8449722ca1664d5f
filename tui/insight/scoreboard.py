"""The pane under a comparison's two ladders: the order's figures on each side, and the first difference."""

from collections.abc import Sequence
from itertools import zip_longest
from time import perf_counter

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.comparison import Comparison
from ladderlab.engine.insight.tally import tally
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.tui.drawing import Line, Span, first_that_fits, fit, rule, wrap
from ladderlab.tui.ladder.ladder import Ladder
from ladderlab.tui.layouts import LADDERS
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import Coach, Press
from ladderlab.tui.wording import cited

_SLICE, _BUDGET, _BEAT = 50, 0.06, 0.02
"""Records between looks at the clock, and the seconds that catching up may take before a key's turn."""
_ORDERS_SHOWN = 200


class Scoreboard(Coach):
    def __init__(self, station: Station, comparison: Comparison) -> None:
        super().__init__(station)
        self.comparison = comparison
        self.abreast = False
        self._sitting = station.sitting
        self._shadow = LocalSeat(comparison.shadow)
        self._ladders = [Ladder.of(station, name) for name in LADDERS[:2]]

    def begin(self) -> None:
        stage = self.station.stage
        self.station.dock(self)
        stage.comparing = True
        stage.activate(LADDERS[0])
        stage.show("log")

    def undocked(self) -> None:
        self.station.stage.comparing = self._sitting.held = False
        self.station.stage.activate(LADDERS[0])
        for ladder in self._ladders:
            ladder.pin(None)

    def on_mount(self) -> None:
        self.set_interval(_BEAT, self._keep_up)

    def _keep_up(self) -> None:
        if not self.abreast:
            self.station.repaint()

    def notice(self) -> None:
        comparison = self.comparison
        if self.station.session is not comparison.session:
            self.station.dock(None)
            return
        unknown, deadline = comparison.difference is None, perf_counter() + _BUDGET
        while not (abreast := comparison.follow(_SLICE)) and perf_counter() < deadline:
            pass
        self.abreast, self.station.sitting.held = abreast, not abreast
        if unknown and comparison.difference:
            self.station.sitting.selected = comparison.difference.order
            if self.station.player.playing:
                self._go_to_difference()
        if self._shadow.session is not comparison.shadow:
            self._shadow = LocalSeat(comparison.shadow)
        for ladder, seat, label in zip(self._ladders, (None, self._shadow), comparison.labels, strict=True):
            ladder.pin(seat, label)

    def offers(self) -> dict[str, str]:
        end = {"end": "End" if self.abreast else "Cancel"} if self.station.stage.active in LADDERS else {}
        return {"go_on": "First difference", "details": "Details", **end}

    def act(self, id: str) -> None:
        if id == "go_on":
            self._go_to_difference()
        elif id == "details":
            self.station.player.pause()
            self.station.open(Reader(self.station, self.caption(), self._details))
        else:
            self.station.dock(None)

    def _go_to_difference(self) -> None:
        found = self.comparison.difference
        if found is None:
            raise InputError("There is no difference so far. p plays both sides on, and stops at the first.")
        self.station.player.pause()
        self.station.sitting.selected = found.order
        self.station.session.go_to(found.place)
        self.abreast = False

    def caption(self) -> str:
        return " against ".join(self.comparison.labels)

    def heading(self, width: int) -> Line:
        session, shadow = self.comparison.sides
        done = (shadow.time - session.start) / max(1, session.time - session.start)
        return (
            []
            if self.abreast
            else first_that_fits(width, [Span(f"catching up: {min(done, 1):.0%}", "warning bold")])
        )

    def rows_wanted(self, width: int) -> int:
        """A steady height, which a long explanation may stretch to a third of the screen."""
        whole = 2 + len(self._summary(width - 2 - 2 * self.MARGIN))
        return max(2 + (7 if width < 115 else 6), min(whole, self.station.app.size.height // 3))

    def _summary(self, width: int) -> list[Line]:
        order = self.station.sitting.order_in_view
        id = order.id if order else self.comparison.change.order
        figures = self._figures(id, width) if id else wrap("Send an order, and both sides get it.", width)
        return figures + self._difference(width)

    def draw(self, width: int, height: int) -> list[Line]:
        lines = self._summary(width)
        if len(lines) > height:
            lines[height - 1 :] = [[Span("d shows the rest.", "muted", Press("details"))]]
        return lines

    def _details(self, width: int) -> list[Line]:
        lines = _columns(width, *([[Span(label, "bold")]] for label in self.comparison.labels))
        lines += self._difference(width)
        for order in self.station.sitting.orders()[:_ORDERS_SHOWN]:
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
