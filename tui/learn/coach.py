"""The coach: the pane that narrates a lesson or a demo, and keeps the workstation in step with it."""

from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME
from ladderlab.engine.training.guide import Guide, Step
from ladderlab.engine.training.lesson import Lesson
from ladderlab.engine.training.library import TOUR, result_name, shelf
from ladderlab.engine.training.progress import Progress
from ladderlab.engine.training.stage import Overrule
from ladderlab.tui.drawing import Line, Span, first_that_fits, length, plain, wrap
from ladderlab.tui.learn.guest import LONGEST_LINE, Guest
from ladderlab.tui.learn.pages import page_lines
from ladderlab.tui.learn.prose import prose
from ladderlab.tui.seat import Opening
from ladderlab.tui.widgets.pane import Keys

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

READING_SPEED = 16
"""Characters a second, for auto-play."""
LOOKING_SECONDS = 2.5
"""What auto-play adds to each page, for looking at the pane."""
_BEAT = 0.25


def start(app: "Workstation", lesson: Lesson, opening: Opening | None = None, auto: bool = False) -> None:
    """The rulebook and the seed of ``opening`` overrule the lesson's own."""
    rulebook, seed = (opening.rulebook, opening.seed) if opening else (None, None)
    coach = Coach(app, Guide(lesson, Overrule(rulebook and rulebook.lower(), seed)))
    app.panes.close_all()
    coach.follow()
    coach.auto = auto


class Coach(Guest):
    HUSHES_TICKET = True

    def __init__(self, station: "Workstation", guide: Guide) -> None:
        super().__init__(station)
        self.guide = guide
        self.auto = False
        self._waited = 0.0
        self._following: Lesson | None = None
        self._recorded: object = None
        self._reported = 0

    def on_mount(self) -> None:
        self.set_interval(_BEAT, lambda: self.pass_time(_BEAT))

    # Keeping in step

    def notice(self) -> None:
        super().notice()
        guide = self.guide
        if self.seat and guide.watch():
            self.follow()
        elif self.seat and guide.presenting and guide.stage.touched:
            self.auto = False
            if guide.session.unsaved:
                self.seat.keep_journal()

    def pass_time(self, seconds: float) -> None:
        """Auto-play turns the page once there has been time to read it, unless someone is busy."""
        panes = self.station.panes
        if not self.auto or not self.seat or panes.dialogs or panes.active == "ticket":
            return
        self._waited += seconds
        on_show = self.page(LONGEST_LINE)[self.first :][: self.room]
        if self._waited >= LOOKING_SECONDS + sum(map(length, on_show)) / READING_SPEED:
            self.station.attempt(self._forward)

    def follow(self) -> None:
        """Show the guide's session, as its page wants it seen."""
        guide, panes = self.guide, self.station.panes
        if not self.seat or self.seat.session is not guide.session:
            self.use(guide.session)
            self._reported = 0
        seat, view = self.station.seat, guide.view
        seat.player.pause()
        mine = [order.id for order in guide.session.exchange.orders(ME)]
        seat.selected = view.order or (mine[-1] if mine else "")
        self.station.preferences.xray = view.xray
        panes.leave()
        panes.ladder.cursor = None
        panes.log.follow()
        for name in ("ticket", "log"):
            panes.show(name)
        panes.point_at(view.pane)
        if guide.step is Step.ANSWERING and not self._retrying():
            panes.ticket.values = {"qty": "100"}
        self.first, self._waited = 0, 0.0
        for problem in guide.stage.problems[self._reported :][:1]:
            seat.say(problem.note, "warning")
        self._reported = len(guide.stage.problems)

    def _retrying(self) -> bool:
        """A second try finds the ticket as the first left it, so that only the slip needs mending."""
        return self.guide.number in self.guide.missed and not self.guide.may_pass

    # Keys

    def keys(self) -> Keys:
        guide, challenge = self.guide, self.guide.challenge
        keys = []
        if self.left_over:
            keys.append(("enter", "Read on"))
        elif guide.step is Step.FINISHED:
            keys.append(("enter", "Next lesson" if self._following else "Leave"))
        elif guide.step is Step.WRONG:
            keys.append(("enter", "Try again"))
        elif guide.step is not Step.ANSWERING or guide.may_pass:
            keys.append(("enter", "Show" if guide.step is Step.ANSWERING else "Next"))
        if challenge and guide.step is Step.ANSWERING and not challenge.is_task:
            keys.insert(0, (f"1-{len(challenge.options)}", "Answer"))
        if self._stuck():
            keys.append(("h", "Hint" if guide.hints_left else "Show the answer"))
        keys.append(("←", "Put it back" if guide.presenting and guide.stage.touched else "Back"))
        if guide.presenting and guide.step is not Step.FINISHED:
            keys.append(("P", "Stop auto" if self.auto else "Auto"))
        return (*keys, ("k", "Terms"), ("q", "Leave"))

    def press(self, key: str) -> bool:
        guide, challenge = self.guide, self.guide.challenge
        asking = challenge and guide.step is Step.ANSWERING and not challenge.is_task
        if key in ("enter", "right"):
            self._forward()
        elif key in ("left", "backspace"):
            self._back()
        elif asking and challenge and len(key) == 1 and key in "123456789":
            if int(key) > len(challenge.options):
                raise InputError(self._what_to_do())
            guide.choose(int(key) - 1)
            self.follow()
        elif key in ("h", "H") and self._stuck():
            self._help()
        elif key == "P" and guide.presenting:
            self.auto, self._waited = not self.auto, 0.0
        elif key == "k":
            self.explain_terms()
        elif key == "q":
            self._ask_to_leave()
        else:
            return False
        return True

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
            self.station.seat.say(self._what_to_do())

    def _back(self) -> None:
        self.auto = False
        if self.first:
            self.first = max(0, self.first - self.room)
        elif self.guide.back():
            self.follow()
        else:
            self.station.seat.say("This is the first page.")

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
        result = guide.result(result_name(lesson))
        if not guide.presenting and result != self._recorded:
            try:
                Progress().add_lesson(result)
            except InputError as error:
                raise InputError(f"The result was not kept: {error}") from error
            self._recorded = result

    def _ask_to_leave(self) -> None:
        if self.guide.step is Step.FINISHED or self.guide.presenting:
            self.leave()
        else:
            self.ask_to_leave("lesson", "A lesson counts once it is finished.")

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
        onward = f"`enter` starts the next lesson, {self._following.title}. " if self._following else ""
        return wrap(words, width) + wrap(prose(f"{onward}`L` lists the lessons, demos and drills."), width)
