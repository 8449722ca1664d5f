"""A small form in a dialog."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.text import Text
from textual.actions import SkipAction
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical
from textual.widgets import Input, Label, Select

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.tui.drawing import Line, rule, wrap
from ladderlab.tui.fields import Field
from ladderlab.tui.keys import binding
from ladderlab.tui.screens.dialog import Dialog, Lines
from ladderlab.tui.screens.entry import Entry
from ladderlab.tui.station import Station

Answers = dict[str, str]
"""By field: an option's value, a number in its standard spelling, or text. A blank is empty."""


class Dropdown(Select[str], inherit_bindings=False):
    """The arrows belong to the form, so only the space bar drops the list."""

    BINDINGS: ClassVar[list[BindingType]] = [binding("options", "show_overlay", "Options")]

    def __init__(self, field: Field) -> None:
        options = [(Text(printable(option.label)), option.value) for option in field.options]
        value = field.default if any(value == field.default for _, value in options) else options[0][1]
        super().__init__(options, allow_blank=False, value=value, name=field.key, compact=True)


class Question(Dialog):
    DEFAULT_CSS = """
    Question #fields { overflow-y: auto; scrollbar-size-vertical: 1; }
    Question Horizontal { height: 1; }
    Question Horizontal > Label { color: $text-muted; }
    Question Horizontal:focus-within { background: $block-cursor-background; }
    Question Horizontal:focus-within > Label { color: $foreground; text-style: bold; }
    Question Select { width: 1fr; }
    Question Select > SelectCurrent { background: transparent; padding: 0; }
    Question Select > SelectOverlay { height: auto; }
    """
    AUTO_FOCUS = "Input, Select"
    BINDINGS: ClassVar[list[BindingType]] = [
        binding("up", "move(-1)", "Field", priority=True),
        binding("down", "move(1)"),
        binding("previous_field", "move(-1)"),
        binding("next_field", "move(1)"),
        binding("less", "turn(-1)", "Change", priority=True),
        binding("more", "turn(1)", priority=True),
        binding("choose", "submit", "Apply", priority=True),
    ]

    def __init__(
        self,
        station: Station,
        title: str,
        fields: Sequence[Field],
        apply: Callable[[Answers], object],
        *,
        verb: str = "Apply",
        intro: str = "",
        outcome: Callable[[Answers, int], list[Line]] | None = None,
    ) -> None:
        """If ``apply`` raises ValueError the dialog stays, with the cause. ``outcome`` is a preview."""
        super().__init__(station, title)
        self.fields, self.apply, self.intro, self.outcome = list(fields), apply, intro, outcome
        self.labels = {"choose": verb}
        self.values = {field.key: field.default for field in fields}
        self.controls: list[Entry | Dropdown] = [
            Dropdown(each) if each.options else Entry(each.default, each.blank, name=each.key, select=True)
            for each in fields
        ]
        self.failure = ""
        self._intro, self._ending = Lines(station), Lines(station)
        self._tallest = 0

    def body(self) -> ComposeResult:
        yield self._intro
        width = max(10, *(len(field.label) for field in self.fields)) + 2
        with Vertical(id="fields"):
            for field, control in zip(self.fields, self.controls, strict=True):
                yield Horizontal(Label(field.label.ljust(width), markup=False), control)
        yield self._ending

    @property
    def at(self) -> int:
        """The number of the current field."""
        within = self.focused.ancestors_with_self if self.focused else []
        return next((number for number, control in enumerate(self.controls) if control in within), 0)

    def fill(self) -> int:
        """It never shrinks, so that its fields stay where they are."""
        width, field = self.inner_width, self.fields[self.at]
        helps = [each.help for each in self.fields] + [o.help for each in self.fields for o in each.options]
        help = wrap(field.option(self.values[field.key]).help or field.help, width, "muted")
        help += [[]] * (len(wrap(max(helps, key=len), width)) - len(help))
        ending = [rule(width), *help, *self._outcome(width)]
        self._tallest = max(self._tallest, len(ending))
        self._intro.show([*wrap(self.intro, width), []] if self.intro else [])
        self._ending.show(
            [*ending, *[[]] * self._tallest][: min(self._tallest, max(4, self.app.size.height - 10))]
        )
        return len(self._intro.lines) + len(self.fields) + len(self._ending.lines)

    def notice(self) -> None:
        self.refit()

    def answers(self) -> Answers:
        """Raises ValueError, naming the field."""
        answers = {}
        for field in self.fields:
            number = field.read(self.values[field.key])
            known = field.entry and number is not None and field.entry.write(number)
            answers[field.key] = known or self.values[field.key].strip()
        return answers

    def _outcome(self, width: int) -> list[Line]:
        try:
            if self.failure:
                raise InputError(self.failure)
            answers = self.answers()
            return self.outcome(answers, width) if self.outcome else []
        except ValueError as error:
            untouched = not self.failure and all(
                self.values[each.key] == each.default for each in self.fields
            )
            return [] if untouched else [rule(width), *wrap(str(error), width, "warning")]

    def on_input_changed(self, event: Input.Changed) -> None:
        self._put(event.input.name or "", event.value)

    def on_select_changed(self, event: Select.Changed) -> None:
        self._put(event.select.name or "", str(event.value))

    def on_descendant_focus(self) -> None:
        self.refit()

    def _put(self, key: str, value: str) -> None:
        if value != self.values[key]:
            self.values[key], self.failure = value, ""
            self.refit()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """While a list is dropped, its keys are its own."""
        return action not in ("turn", "submit", "move") or self.focused in self.controls

    def action_move(self, fields: int) -> None:
        self.set_focus(self.controls[(self.at + fields) % len(self.controls)])

    def action_turn(self, direction: int) -> None:
        field, control = self.fields[self.at], self.controls[self.at]
        value = self.values[field.key]
        if isinstance(control, Dropdown):
            control.value = field.others(value, direction)[0].value
        elif field.entry:
            control.set(field.stepped(value, direction, field.entry.nudge(0, 1)))
            control.select_all()
        else:
            raise SkipAction

    def action_submit(self) -> None:
        try:
            self.apply(self.answers())
        except ValueError as error:
            self.failure = str(error)
        else:
            self.close()
