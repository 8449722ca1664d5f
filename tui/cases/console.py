"""The instructor's console: who is here and how they stand, and the keys that run a class."""

from collections.abc import Callable
from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.host import Host
from ladderlab.engine.model.commands import Halt, Resume
from ladderlab.engine.model.views import Phase
from ladderlab.engine.script.quoting import name_text, quote
from ladderlab.engine.training.cases.board import Board
from ladderlab.engine.training.cases.hosting import HostedCase
from ladderlab.engine.training.cases.roll import Roll
from ladderlab.tui.cases import pages
from ladderlab.tui.cases.debrief import Debrief
from ladderlab.tui.drawing import Line, Span, first_that_fits, wrap
from ladderlab.tui.fields import Field, Option
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import Coach

_LEGEND = "● here   ○ away   ✱ frozen.   A breach is an order that a limit refused."


class LivePage(Reader):
    def notice(self) -> None:
        self.refit()


class Console(Coach):
    def __init__(
        self, station: Station, host: Host, case: HostedCase | None, invite: Callable[[Station], None]
    ) -> None:
        super().__init__(station, "console")
        self._host, self._case, self._invite = host, case, invite
        self._roll = Roll(host, case.referee if case else None)
        self._told = 0

    def notice(self) -> None:
        for notice in self._case.notices[self._told :] if self._case else ():
            self._told += 1
            self.station.say(notice)

    def offers(self) -> dict[str, str]:
        stage = self._case.referee.stage if self._case else "trading"
        offers = {}
        if stage != "trading" or not self._host.running:
            offers["go_on"] = {"ready": "Start", "trading": "Play", "over": "Results"}[stage]
        if stage != "over":
            offers |= {"send_news": "News", "halt_market": "Resume" if self._halted() else "Halt"}
            offers |= {"freeze_seat": "Freeze"}
        offers |= {"invitations": "Invite", "details": "Class"}
        return offers | ({"hint": "Brief"} if self._case else {})

    def act(self, id: str) -> None:
        station, host, case = self.station, self._host, self._case
        match id:
            case "go_on" if case and case.referee.stage == "over":
                self._show_results(case)
            case "go_on" if case:
                case.start()
            case "go_on":
                host.running = True
            case "send_news":
                self._ask_news()
            case "halt_market":
                station.sitting.send((Resume if self._halted() else Halt)(self.seat.symbol))
            case "freeze_seat":
                self._choose_seat()
            case "invitations":
                self._invite(station)
            case "details":
                station.open(LivePage(station, "The class", self._class_page))
            case "hint" if case:
                station.open(
                    Reader(station, case.referee.case.title, partial(pages.brief, self._board(case)))
                )

    def caption(self) -> str:
        return self._case.referee.case.title if self._case else "The class"

    def heading(self, width: int) -> Line:
        return pages.clock(self._board(self._case), self.seat.time) if self._case else []

    def rows_wanted(self, width: int) -> int:
        players = len(self._case.referee.players if self._case else self._host.members)
        return pages.rows_for(players, width, self.station.app.size.height * 2 // 5)

    def draw(self, width: int, height: int) -> list[Line]:
        return [self._status(width), *pages.leaderboard(self._roll.standings(), width, height - 1)]

    def _board(self, case: HostedCase) -> Board:
        return case.referee.board("")

    def _halted(self) -> bool:
        return self.seat.book(self.seat.symbol).state().phase is Phase.HALTED

    def _status(self, width: int) -> Line:
        host, key = self._host, self.station.key
        stage = self._case.referee.stage if self._case else "trading"
        running = f"Running at {host.speed:g}x" if host.running else "Paused"
        state = {"ready": "Waiting for you", "trading": running, "over": "Over"}[stage]
        line = [Span(state, "bold"), Span(f"   {len(host.here())} of {len(host.members)} here   ")]
        keys = {
            "play": "pause" if host.running else "play",
            "slower": "slower",
            "faster": "faster",
            "xray": "x-ray",
        }
        hints = [
            span
            for id, label in keys.items()
            for span in (Span(key(id), "accent bold", id), Span(f" {label}  ", "muted", id))
        ]
        return first_that_fits(width, line + hints * (stage == "trading")) or line

    def _class_page(self, width: int) -> list[Line]:
        standings = self._roll.standings()
        several = [
            f"{each.name}: {', '.join(f'{shares:+,} {symbol}' for symbol, shares in each.positions.items())}"
            for each in standings
            if len(each.positions) > 1
        ]
        notes = [line for text in (*several, _LEGEND) for line in wrap(text, width, "muted")]
        return [*pages.leaderboard(standings, width, len(standings) + 1), [], *notes]

    def _ask_news(self) -> None:
        def send(answers: Answers) -> None:
            if not answers["text"]:
                raise InputError("Type the headline.")
            to = f"to {name_text(answers['to'])} " if answers["to"] else ""
            self.station.sitting.execute(f"news {to}{quote(answers['text'])}")
            self.station.say(f"Sent to {answers['to'] or 'everyone'}.")

        readers = (Option("", "Everyone"), *(Option(seat, seat) for seat in self._host.members))
        fields = [
            Field("text", "Headline", "It moves no price by itself. For that, type :steer price mid+0.20"),
            Field("to", "To", "Others see private news only in the debrief.", options=readers),
        ]
        self.station.open(Question(self.station, "News", fields, send, verb="Send"))

    def _choose_seat(self) -> None:
        def turn(seat: str, frozen: bool) -> None:
            self._host.freeze(seat, frozen)
            self.station.say(
                f"{seat} can only cancel. Open orders stay." if frozen else f"{seat} can trade again."
            )

        choices = [
            Choice(seat, partial(turn, seat, not member.frozen), aside="frozen" * member.frozen)
            for seat, member in self._host.members.items()
        ]
        self.station.open(Picker(self.station, "Freeze a seat, or free it", choices))

    def _show_results(self, case: HostedCase) -> None:
        board, station, buttons = self._board(case), self.station, {}
        if case.papers:
            buttons["w"] = Button(
                "Wind back the session", partial(Debrief.open, station, board, case.papers.script)
            )

        def page(width: int) -> list[Line]:
            noted = [line for note in case.notices for line in ([], *wrap(note, width, "muted"))]
            return pages.results(board, "", width) + noted

        station.open(Reader(station, f"Results: {board['title']}", page, buttons))
