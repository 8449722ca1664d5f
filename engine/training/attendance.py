"""Keeps a learner's place and answers as they take a lesson, so that leaving loses nothing."""

from contextlib import suppress

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.guide import Guide, Step
from ladderlab.engine.training.lesson import Lesson
from ladderlab.engine.training.library import result_name
from ladderlab.engine.training.progress import Progress
from ladderlab.engine.training.results import LessonResult
from ladderlab.engine.training.stage import Overrule


class Attendance:
    """Its guide opens where the current learner left the lesson. A demo keeps nothing."""

    def __init__(self, lesson: Lesson, overrule: Overrule | None = None) -> None:
        self._name = result_name(lesson)
        left = None
        if lesson.kind == "lesson":
            with suppress(InputError):  # no reason to withhold the lesson; `keep` reports it
                left = Progress().read().unfinished.get(self._name)
        self.guide = Guide(lesson, overrule, left)
        self.resumed = self.guide.number > 0
        self._kept = self.guide.standing()
        self._result: LessonResult | None = None

    def keep(self) -> None:
        """Store what is new; call it after every step. Raises InputError.

        A lesson is passed as soon as its last question or task is, whatever pages are left to read.
        """
        guide, standing, before = self.guide, self.guide.standing(), self._kept
        if guide.presenting:
            return
        result = guide.result(self._name)
        over = guide.step is Step.FINISHED or (result.passed and result.challenges > 0)
        try:
            if standing != before:
                self._kept = standing
                met = {*standing.solved, *standing.missed, *standing.given_up}
                with Progress().changing() as record:
                    for number in sorted(met - {*before.solved, *before.missed, *before.given_up}):
                        text = guide.lesson.pages[number].text
                        title = f"{guide.lesson.title}, page {number + 1}"
                        record.note_answer(title, text, number in standing.first_time)
                    if self._result is None:
                        record.unfinished[self._name] = standing
            if over and result != self._result:
                self._result = result
                Progress().add_lesson(result)
        except InputError as error:
            raise InputError(f"The result was not kept: {error}") from error
