"""A small form in a dialog."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.tui.drawing import Line, rule, wrap
from ladderlab.tui.screens.dialog import Dialog
from ladderlab.tui.widgets.fields import Field
from ladderlab.tui.widgets.form import Form

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

Answers = dict[str, str]
"""By field: an option's value, a number in its standard spelling, or text. A blank is empty."""


class Question(Form, Dialog):
    def __init__(
        self,
        station: "Workstation",
        title: str,
        fields: Sequence[Field],
        apply: Callable[[Answers], object],
        *,
        verb: str = "Apply",
        intro: str = "",
        outcome: Callable[[Answers, int], list[Line]] | None = None,
    ) -> None:
        """If ``apply`` raises ValueError the dialog stays, with the cause. ``outcome`` is a preview."""
        super().__init__(station)
        self.name_shown, self.SUBMIT, self.intro = title, verb, intro
        self.asked, self.apply, self.outcome = list(fields), apply, outcome
        self.failure = ""
        self._tallest = 0

    def caption(self) -> str:
        return self.name_shown

    def fields(self) -> list[Field]:
        return self.asked

    def put(self, key: str, value: str) -> None:
        super().put(key, value)
        self.failure = ""

    def answers(self) -> Answers:
        """Raises ValueError, naming the field."""
        answers = {}
        for field in self.fields():
            number = field.read(self.value(field))
            known = field.entry and number is not None and field.entry.write(number)
            answers[field.key] = known or self.value(field).strip()
        return answers

    def submit(self) -> None:
        try:
            self.apply(self.answers())
        except ValueError as error:
            self.failure = str(error)
        else:
            self.close()

    def rows_wanted(self, width: int) -> int:
        """It never shrinks, so that its fields stay where they are."""
        helps = [field.help for field in self.asked] + [o.help for f in self.asked for o in f.options]
        help = len(wrap(max(helps, key=len), width))
        rows = len(self._intro(width)) + len(self.asked) + 1 + help + len(self._ending(width))
        self._tallest = max(self._tallest, rows)
        return self._tallest

    def draw(self, width: int, height: int) -> list[Line]:
        intro, ending = self._intro(width), self._ending(width)
        room = height - len(intro) - len(ending) - len(self.draw_help(width, []))
        rows, hidden = self.draw_fields(width, max(min(3, len(self.asked)), room))
        lines = [*intro, *rows, *self.draw_help(width, hidden)]
        return [*lines, *[[]] * (height - len(lines) - len(ending)), *ending]

    def footnote(self, width: int) -> Line:
        return self.button(self.SUBMIT)

    def _intro(self, width: int) -> list[Line]:
        return [*wrap(self.intro, width), []] if self.intro else []

    def _ending(self, width: int) -> list[Line]:
        try:
            if self.failure:
                raise InputError(self.failure)
            answers = self.answers()
            return self.outcome(answers, width) if self.outcome else []
        except ValueError as error:
            untouched = not self.values and not self.failure
            return [] if untouched else [rule(width), *wrap(str(error), width, "warning")]
