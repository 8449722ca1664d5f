"""Takes a person through a lesson or a demo, a page at a time.

Every page has one true state: the script played that far, with the model answers. Going back, trying again
and going on from a learner's own answer all play the script anew, so the narration's figures always hold.
Only a demo goes on from what its presenter did by hand.
"""

from collections import Counter
from enum import Enum, auto

from ladderlab.engine.desk.session import Session
from ladderlab.engine.training.lesson import Challenge, Lesson, Page, View
from ladderlab.engine.training.results import LessonResult, Unfinished
from ladderlab.engine.training.stage import Overrule, Stage, Verdict, staged


class Step(Enum):
    READING = auto()
    ANSWERING = auto()
    WRONG = auto()
    RIGHT = auto()
    SHOWN = auto()
    """The model answer was played."""
    FINISHED = auto()


class Guide:
    def __init__(
        self, lesson: Lesson, overrule: Overrule | None = None, left: Unfinished | None = None
    ) -> None:
        self.lesson = lesson
        self.number = 0
        """The page, from 0."""
        self.step = Step.READING
        self.verdict: Verdict | None = None
        self.slip: int | None = None
        """The wrong answer that has just been met with a hint."""
        self.hints = Counter[int]()
        """How many have been given, by page."""
        self.missed: set[int] = set()
        """The pages that have had a wrong answer."""
        self._solved: set[int] = set()
        self._first_time: set[int] = set()
        self._given_up: set[int] = set()
        self._judged = 0
        self._overrule = overrule or Overrule()
        if left and left.pages == len(lesson.pages) and 0 <= left.page < left.pages:
            self._take_up(left)
        self.stage = self._staged(self.number)
        self._arrive(self.number)

    @property
    def session(self) -> Session:
        """Another takes its place whenever the script is played anew."""
        return self.stage.session

    @property
    def page(self) -> Page:
        return self.lesson.pages[self.number]

    @property
    def challenge(self) -> Challenge | None:
        return self.page.challenge

    @property
    def view(self) -> View:
        return self.challenge.view if self.challenge and self.step is not Step.ANSWERING else self.page.view

    @property
    def presenting(self) -> bool:
        return self.lesson.kind == "demo"

    @property
    def off_script(self) -> bool:
        return self.stage.off_script or self.stage.touched

    @property
    def improvising(self) -> bool:
        """Whether a presenter has left the script, other than by doing its task."""
        answered = self.step in (Step.RIGHT, Step.WRONG) and not self.stage.touched
        return self.presenting and self.off_script and not answered

    @property
    def may_pass(self) -> bool:
        """Whether `forward` plays the model answer to a question or a task, at no cost."""
        return self.presenting or self.number in self._solved | self._given_up

    @property
    def hints_left(self) -> int:
        return max(0, len(self.challenge.hints) - self.hints[self.number]) if self.challenge else 0

    def forward(self) -> bool:
        """Go on, or after a wrong answer try again. False when an answer is needed first, and at the end."""
        if self.step is Step.WRONG:
            self.go_to(self.number)
        elif self.step is Step.ANSWERING and self.may_pass:
            self.show_answer()
        elif self.step in (Step.ANSWERING, Step.FINISHED):
            return False
        elif self.number + 1 == len(self.lesson.pages):
            self.stage.play(self.lesson.ending)
            self.step = Step.FINISHED
        elif self.off_script and not self.improvising:
            self.go_to(self.number + 1)
        else:
            self.stage.play(self.lesson.pages[self.number + 1].before)
            self._arrive(self.number + 1)
        return True

    def back(self) -> bool:
        """Put this page back as it began, or if it is so already go to the one before."""
        if self.step not in (Step.READING, Step.ANSWERING) or self.improvising:
            self.go_to(self.number)
        elif self.number:
            self.go_to(self.number - 1)
        else:
            return False
        return True

    def go_to(self, number: int) -> None:
        self._adopt(self._staged(number))
        self._arrive(number)

    def choose(self, option: int) -> None:
        """Answer a question, from 0. What is played gives the answer away, so a slip gets a hint first."""
        assert self.challenge and self.step in (Step.ANSWERING, Step.WRONG)
        self._restore()
        self._settle(self.stage.choose(self.challenge, option))
        if self.step is Step.WRONG and self.hints_left and not (self.hints[self.number] or self.presenting):
            self.hint()
            self.slip = option

    def watch(self) -> bool:
        """Judge the learner's orders, if there are new ones. True when that gave a verdict.

        A task is met as soon as its goals are, and missed once it has had as many moves as its model answer.
        """
        challenge = self.challenge
        if self.step is not Step.ANSWERING or not challenge or not challenge.is_task:
            return False
        moves = self.stage.moves(challenge)
        judged, self._judged = self._judged, len(moves)
        if len(moves) <= judged:
            return False
        trial = self._staged(self.number)
        verdict = trial.attempt(challenge, moves)
        if not verdict.right and len(moves) < len(challenge.answer):
            trial.session.close()
            return False
        self._adopt(trial)
        self._settle(verdict)
        return True

    def hint(self) -> None:
        """Give the next hint, and leave a wrong answer behind."""
        if self.step is Step.WRONG:
            self.go_to(self.number)
        if self.hints_left:
            self.hints[self.number] += 1

    def show_answer(self) -> None:
        assert self.challenge
        self._restore()
        self.verdict, self.step = self.stage.model(self.challenge), Step.SHOWN
        if self.number not in self._solved:
            self._given_up.add(self.number)

    def result(self, name: str) -> LessonResult:
        """A page that was given up counts against it until the learner goes back and gets it right."""
        count, hints = self.lesson.challenges, sum(self.hints.values())
        return LessonResult(
            name, self.lesson.title, count, len(self._first_time), count - len(self._solved), hints
        )

    def standing(self) -> Unfinished:
        pages = (self._solved, self._first_time, self.missed, self._given_up, self.hints.elements())
        return Unfinished(len(self.lesson.pages), self.number, *map(sorted, pages))

    def _take_up(self, left: Unfinished) -> None:
        asked = {number for number, page in enumerate(self.lesson.pages) if page.challenge}
        self.number, self.hints = left.page, Counter(left.hints)
        self._solved, self._first_time = asked & {*left.solved}, asked & {*left.first_time}
        self.missed, self._given_up = asked & {*left.missed}, asked & {*left.given_up}

    def _settle(self, verdict: Verdict) -> None:
        self.verdict, self.step = verdict, Step.RIGHT if verdict.right else Step.WRONG
        if verdict.right and self.number not in self.missed | self._given_up:
            self._first_time.add(self.number)
        (self._solved if verdict.right else self.missed).add(self.number)

    def _restore(self) -> None:
        if self.off_script or self.step is not Step.ANSWERING:
            self._adopt(self._staged(self.number))

    def _arrive(self, number: int) -> None:
        self.number, self.verdict, self.slip, self._judged = number, None, None, 0
        self.step = Step.ANSWERING if self.challenge else Step.READING

    def _adopt(self, stage: Stage) -> None:
        self.session.close()
        self.stage = stage

    def _staged(self, number: int) -> Stage:
        return staged(self.lesson, number, self._overrule)
