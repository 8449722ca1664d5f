"""The coach: the pane that narrates a lesson or a demo, and keeps the workstation in step with it."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME
from ladderlab.engine.seat.seat import Power
from ladderlab.engine.training.attendance import Attendance
from ladderlab.engine.training.guide import Step
from ladderlab.engine.training.lesson import Lesson
from ladderlab.engine.training.library import TOUR, shelf
from ladderlab.engine.training.stage import Overrule
from ladderlab.tui.drawing import Line, Span, first_that_fits, length, plain, wrap
from ladderlab.tui.ladder.ladder import Ladder
from ladderlab.tui.layouts import PANES
from ladderlab.tui.learn.guest import LONGEST_LINE, Guest
from ladderlab.tui.learn.pages import page_lines
from ladderlab.tui.learn.prose import prose
from ladderlab.tui.opening import Opening
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import ANSWER, digits
from ladderlab.tui.widgets.log import Log

READING_SPEED = 16
"""Characters a second, for auto-play."""
LOOKING_SECONDS = 2.5
"""What auto-play adds to each page, for looking at the pane."""
_BEAT = 0.25


def start(station: Station, lesson: Lesson, opening: Opening | None = None, auto: bool = False) -> None:
    """The rulebook and the seed of ``opening`` overrule the lesson's own."""
    rulebook, seed = (opening.rulebook, opening.seed) if opening else (None, None)
    coach = Narrator(station, Attendance(lesson, Overrule(rulebook and rulebook.lower(), seed)))
    station.close_dialogs()
    coach.follow()
    coach.auto = auto
    if coach.attendance.resumed:
        station.say(f"This is where you left it. {station.key('go_back')} goes back a page.")


class Narrator(Guest):
    HUSHES_TICKET = True

    def __init__(self, station: Station, attendance: Attendance) -> None:
        super().__init__(station)
        self.attendance, self.guide = attendance, attendance.guide
        self.auto = False
        self._waited = 0.0
        self._following: Lesson | None = None
        self._reported = 0

    def on_mount(self) -> None:
        self.set_interval(_BEAT, lambda: self.pass_time(_BEAT))

    # Keeping in step

    def notice(self) -> None:
        super().notice()
        guide = self.guide
        if self.sitting and guide.watch():
            self.follow()
        elif self.sitting and guide.presenting and guide.stage.touched:
            self.auto = False
            if guide.session.unsaved:
                self.station.keep_journal()

    def pass_time(self, seconds: float) -> None:
        """Auto-play turns the page once there has been time to read it, unless someone is busy."""
        if (
            not self.auto
            or not self.sitting
            or self.station.in_dialog
            or self.station.stage.active == "ticket"
        ):
            return
        self._waited += seconds
        on_show = self.page(LONGEST_LINE)[self.first :][: self.room]
        if self._waited >= LOOKING_SECONDS + sum(map(length, on_show)) / READING_SPEED:
            self.station.attempt(self._forward)

    def follow(self) -> None:
        """Show the guide's session, as its page wants it seen."""
        guide, station, stage = self.guide, self.station, self.station.stage
        if not self.sitting or station.session is not guide.session:
            self.use(guide.session)
            self._reported = 0
        view = guide.view
        station.player.pause()
        mine = [order.id for order in station.seat.orders() if order.trader == ME]
        station.sitting.selected = view.order or (mine[-1] if mine else "")
        station.preferences.xray = view.xray
        stage.leave()
        Ladder.current(station).cursor = None
        Log.of(station).action_follow()
        for name in ("ticket", "log"):
            stage.show(name)
        stage.point_at(view.pane if view.pane in PANES else "")
        if guide.step is Step.ANSWERING and not self._retrying():
            station.ticket_values = {"qty": "100"}
        self.first, self._waited = 0, 0.0
        for problem in guide.stage.problems[self._reported :][:1]:
            station.say(problem.note, "warning")
        self._reported = len(guide.stage.problems)
        try:
            if station.may(Power.FILES):
                self.attendance.keep()
        except InputError as error:
            station.say(str(error), "warning")

    def _retrying(self) -> bool:
        """A second try finds the ticket as the first left it, so that only the slip needs mending."""
        return self.guide.number in self.guide.missed and not self.guide.may_pass

    # Keys

    def offers(self) -> dict[str, str]:
        guide, challenge = self.guide, self.guide.challenge
        keys = {}
        if challenge and not challenge.is_task:
            keys = digits(len(challenge.options) * (guide.step is Step.ANSWERING))
        if self.left_over:
            keys["go_on"] = "Read on"
        elif guide.step is Step.FINISHED:
            keys["go_on"] = "Next lesson" if self._following else "Leave"
        elif guide.step is Step.ANSWERING:
            keys["go_on"] = "Show" * guide.may_pass
        else:
            keys["go_on"] = "Try again" if guide.step is Step.WRONG else "Next"
        if self._stuck():
            keys["hint"] = "Hint" if guide.hints_left else "Show the answer"
        keys["go_back"] = "Put it back" if guide.presenting and guide.stage.touched else "Back"
        if guide.presenting and guide.step is not Step.FINISHED:
            keys["auto"] = "Stop auto" if self.auto else "Auto"
        return keys | {"terms": "Terms", "stop": "Leave"}

    def act(self, id: str) -> None:
        if id.startswith(ANSWER):
            self._answer(int(id.removeprefix(ANSWER)))
        elif id == "auto":
            self.auto, self._waited = not self.auto, 0.0
        else:
            moves = {"go_on": self._forward, "go_back": self._back, "hint": self._help}
            (moves | {"terms": self.explain_terms, "stop": self._ask_to_leave})[id]()

    def _answer(self, number: int) -> None:
        guide, challenge = self.guide, self.guide.challenge
        if not self._stuck() or not challenge:
            raise InputError(f"Press {self.station.key('go_on')} to go on.")
        if number > len(challenge.options):
            raise InputError(self._what_to_do())
        guide.choose(number - 1)
        self.follow()

    def _stuck(self) -> bool:
        return self.guide.step in (Step.ANSWERING, Step.WRONG)

    def _help(self) -> None:
        guide = self.guide
        if guide.hints_left:
            guide.hint()
        else:
            guide.show_answer()
        self.follow()

    def _forward(self) -> None:
        guide = self.guide
        if self.left_over:
            self.read_on()
            self._waited = 0.0
        elif guide.step is Step.FINISHED and self._following:
            start(self.station, self._following)
        elif guide.step is Step.FINISHED:
            self.leave()
        elif guide.forward():
            self.follow()
            self._finish()
        else:
            self.station.say(self._what_to_do())

    def _back(self) -> None:
        self.auto = False
        if self.first:
            self.first = max(0, self.first - self.room)
        elif self.guide.back():
            self.follow()
        else:
            self.station.say("This is the first page.")

    def _what_to_do(self) -> str:
        challenge = self.guide.challenge
        if challenge and not challenge.is_task:
            return f"Press a number from 1 to {len(challenge.options)} to answer, or h for help."
        return "This one is yours to do: b buys, s sells, a amends and c cancels. h helps."

    def _finish(self) -> None:
        guide, lesson = self.guide, self.guide.lesson
        if guide.step is not Step.FINISHED:
            return
        self.auto = False
        course = shelf("lesson").lessons
        paths = [each.path for each in course]
        position = paths.index(lesson.path) + 1 if lesson.path in paths else len(paths)
        following = course[:1] if guide.presenting and lesson.name == TOUR else course[position:]
        self._following = following[0] if following else None

    def _ask_to_leave(self) -> None:
        if self.guide.step is Step.FINISHED or self.guide.presenting:
            self.leave()
        else:
            self.ask_to_leave("lesson", "Your place in the lesson is kept.")

    # Drawing

    def caption(self) -> str:
        return f"{self.guide.lesson.kind.capitalize()}: {self.guide.lesson.title}"

    def heading(self, width: int) -> Line:
        guide = self.guide
        place = [Span(f"{guide.number + 1} of {len(guide.lesson.pages)}", "muted")]
        if self.auto:
            return first_that_fits(width, [Span("▶ auto  ", "good bold"), *place], place)
        if guide.improvising:
            flags = ("off script: figures may differ  ", "off script  ")
            return first_that_fits(width, *([Span(flag, "warning"), *place] for flag in flags), place)
        return first_that_fits(width, place)

    def page(self, width: int) -> list[Line]:
        if self.guide.step is Step.FINISHED:
            return self._farewell(width)
        return [line for line in page_lines(self.guide, width) if plain(line).strip()]

    def _farewell(self, width: int) -> list[Line]:
        result = self.guide.result("")
        if self.guide.presenting:
            words = [Span("That is the end. ", "bold"), *prose("You can go on trading here by hand.")]
        elif result.passed:
            tally = f" {result.first_time} of {result.challenges} right at the first try." * bool(
                result.challenges
            )
            words = [Span("✓ Lesson passed.", "good bold"), Span(tally)]
        else:
            shown = (
                f" You were shown {result.shown} of the {result.challenges} answers. To pass, go "
                "back with `←`"
            )
            words = [Span("Lesson finished.", "warning bold"), *prose(f"{shown} and give them yourself.")]
        which = "the course with" if self.guide.presenting else "the next lesson,"
        onward = f"`enter` starts {which} {self._following.title}. " if self._following else ""
        return wrap(words, width) + wrap(prose(f"{onward}`L` lists the lessons, demos and drills."), width)
