"""The top two lines: the market's state and the account, then the player and what it is playing."""

from typing import NamedTuple

from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.views import Phase
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.drawing import Line, Span, aimed, length, restyled, spread
from ladderlab.tui.widgets.pane import Click, Pane
from ladderlab.tui.wording import charge, gain, holding, price, state_chips

_GAP = Span("  ")
_PROGRESS_CELLS = 8
_FINE_SPEED = 0.01
"""At this speed or slower the clock shows microseconds."""


class Timeline(NamedTuple):
    """A click target: the bar, and how many cells it has."""

    cells: int


class Header(Pane, can_focus=False):
    NAME = "header"
    FRAMED = False

    def draw(self, width: int, height: int) -> list[Line]:
        return [
            [Span(" ", "on panel"), *_on_panel(self._market(width - 2)), Span(" ", "on panel")],
            self._player(width) if self.station.may(Power.CLOCK) else self._shared(width),
        ]

    def _market(self, width: int) -> Line:
        seat = self.seat
        state, position = seat.book(seat.symbol).state(), seat.position(self.station.trader, seat.symbol)
        clock = format_time(seat.time, 6 if seat.owner and seat.owner.player.speed <= _FINE_SPEED else 3)
        quote = [
            Span(price(state.nbbo.bid), "buy bold"),
            Span(" × ", "muted"),
            Span(price(state.nbbo.ask), "sell bold"),
        ]
        parts = {
            "symbol": [Span(state.symbol, "bold", "choose_symbol")],
            "clock": [Span(clock, "", "go_to_time")],
            "phase": [Span("Regular hours" if width > 100 else "Regular", "good")]
            * (state.phase is Phase.REGULAR),
            "states": aimed(state_chips(state, brief=width < 110), "market_menu"),
            "nbbo": _labelled("NBBO", *quote),
            "last": _labelled("Last", Span(price(state.last))),
            "bands": _labelled("Bands", Span(" – ".join(map(price, state.bands)), "warning"))
            if state.bands
            else [],
        }
        account = {
            "position": _labelled("Pos", holding(position.shares)),
            "fees": _labelled("Fees" if position.fees >= 0 else "Rebates", Span(charge(abs(position.fees)))),
            "profit": _labelled("P&L", gain(position.net)),
        }
        if any(trader == self.station.trader and symbol != seat.symbol for trader, symbol in seat.accounts()):
            account["total"] = _labelled("Total", gain(self.station.sitting.total(self.station.trader)))
        for name in ("fees", "last", "bands", "phase", "total", "profit", "position", "nbbo"):
            if length(_joined(*parts.values(), *account.values())) > width:
                (parts if name in parts else account).pop(name, None)
        return spread(_joined(*parts.values()), aimed(_joined(*account.values()), "show_account"), width)

    def _shared(self, width: int) -> Line:
        """For a seat that has no say in the clock."""
        seat = self.seat
        left = _joined([Span(f" {seat.trader}", "bold")], [Span(seat.status, "accent")])
        return spread(left, [*_joined(self._notices(), [Span(seat.rulebook.name, "bold")]), Span(" ")], width)

    def _notices(self) -> Line:
        count = len(self.seat.notices()) + (len(self.seat.owner.session.problems) if self.seat.owner else 0)
        return [Span(f"! {count} notice{'s' * (count > 1)}", "warning", "notices")] * bool(count)

    def _player(self, width: int) -> Line:
        session, player = self.station.session, self.station.player
        if self.station.sitting.seeking:
            done, stop = player.fraction or 0, self.station.key("leave")
            mode = Span(
                " » Seeking" + f" {done:.0%}" * bool(done) + f", {stop} stops" * player.travelling,
                "warning bold",
                "play",
            )
        else:
            mode = (
                Span(" ▶ Playing", "good", "play")
                if player.playing
                else Span(" ‖ Paused ", "warning bold", "play")
            )
        speed = [
            Span(" − ", "muted", "slower"),
            Span(player.speed_label, "bold"),
            Span(" + ", "muted", "faster"),
        ]
        steps = [Span(" « ", "accent", "previous_mine"), Span("‹ ", "accent", "back")]
        steps += [Span("› ", "accent", "step"), Span("» ", "accent", "next_mine")]
        parts = {
            "past": [Span(" REWOUND ", "warning bold reverse", "go_to_latest")] * session.in_past,
            "branch": [Span(f"branch {session.history.branch.number}", "accent", "branches")]
            * (len(session.history.branches) > 1),
            "drift": [Span(" DIFFERS FROM ITS RECORD ", "sell bold reverse", "drift")] * bool(session.drift),
            "notices": self._notices(),
            "source": self._source(width),
            "rulebook": [Span(session.exchange.rulebook.name, "bold", "choose_rulebook")],
        }
        left = [mode, *speed]
        for name in ("branch", "source", "notices"):
            if length(left) + length(_joined(*parts.values())) + 2 > width:
                del parts[name]
        right = [Span(" "), *_joined(*parts.values()), Span(" ")]
        if not self.station.may(Power.REWIND):
            return spread(left, right, width)
        if length(left + steps + right) + 12 <= width:
            left += steps
        return spread([*left, *self._timeline(width - length(left + right))], right, width)

    def _source(self, width: int) -> Line:
        session = self.station.session
        done, total = session.script_progress
        if self.seat.status:
            return [Span(self.seat.status, "accent")]
        if recording := session.recording:
            return aimed(
                _progress(recording.format, recording.progress(), f"{recording.progress():.0%}", width),
                "notices",
            )
        if session.market and done == total:
            return [Span(f"Simulated: {session.market}", "muted", "choose_market")]
        if total:
            return aimed(_progress("Script", done / total, f"{done}/{total}", width), "open_file")
        return [Span("By hand", "muted", "choose_market")]

    def _timeline(self, width: int) -> Line:
        """From the session's start to the latest time played. A click goes to that moment."""
        session, cells = self.station.session, width - 2
        if cells < 4:
            return []
        span = session.end - session.start
        here = (session.time - session.start) * (cells - 1) // span if span > 0 else cells - 1
        bar = [Span("━" * here, "line"), Span("●", "accent"), Span("─" * (cells - here - 1), "line")]
        return [Span(" "), *aimed(bar, Timeline(cells))]

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Timeline):
            session = self.station.session
            cell = sum(self.target_at(x, 1) == click.target for x in range(click.x))
            part = (session.end - session.start) * cell // (click.target.cells - 1)
            self.station.player.seek(session.start + part)


def _labelled(label: str, *value: Span) -> Line:
    return [Span(f"{label} ", "muted"), *value]


def _joined(*parts: Line) -> Line:
    return [span for part in parts if part for span in (_GAP, *part)][1:]


def _on_panel(line: Line) -> Line:
    return [span if "reverse" in span.style else restyled([span], "on panel")[0] for span in line]


def _progress(name: str, fraction: float, figure: str, width: int) -> Line:
    filled = round(fraction * _PROGRESS_CELLS)
    bar = [
        Span("■" * filled, "accent"),
        Span("■" * (_PROGRESS_CELLS - filled), "line"),
        Span(f" {figure}", "muted"),
    ]
    return [Span(f"{name} ", "muted"), *bar] if width >= 100 or len(name) < 12 else bar
