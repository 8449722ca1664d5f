"""The ticket's column of fields. They come and go with each choice and their preview follows the market,
so they are drawn as lines: stock widgets would have to be mounted anew at every key.
"""

from functools import partial
from typing import ClassVar, NamedTuple

from textual import events
from textual.actions import SkipAction
from textual.binding import BindingType

from ladderlab.engine.files.safety import printable
from ladderlab.tui.drawing import Line, Span, fit, length, more, row, rule, scrolled, spread, wrap
from ladderlab.tui.fields import Field
from ladderlab.tui.keys import binding
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.pane import Click, Pane

_FIGURES = "0123456789.,:+-$"
_LONGEST_VALUE = 200


class Control(NamedTuple):
    """A click target: a field, or with ``turn`` one of its arrows."""

    key: str
    turn: int = 0


class Form(Pane):
    BINDINGS: ClassVar[list[BindingType]] = [
        binding("up", "move(-1)"),
        binding("down", "move(1)"),
        binding("previous_field", "tab(-1)"),
        binding("next_field", "tab(1)"),
        binding("less", "turn(-1)"),
        binding("more", "turn(1)"),
        binding("options", "offer"),
        binding("erase", "erase"),
        binding("erase_all", "erase(True)"),
    ]

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self.at = ""
        """The key of the current field."""
        self.typing = False
        """Whether typing has begun there. Until then a first character replaces the value."""
        self.remark = ""
        """Why the last key did less than it might have."""
        self.first = 0

    def fields(self) -> list[Field]:
        """The fields that apply, given the values."""
        raise NotImplementedError

    def value(self, field: Field) -> str:
        raise NotImplementedError

    def put(self, key: str, value: str) -> None:
        raise NotImplementedError

    def refusal(self, field: Field, value: str) -> str:
        """Why an option cannot be chosen, or nothing."""
        raise NotImplementedError

    def barred(self, field: Field) -> str:
        """Why a field can only stay as it is, or nothing."""
        raise NotImplementedError

    def starting_value(self, field: Field) -> int:
        """Where the arrows begin in an empty field."""
        raise NotImplementedError

    def value_style(self, field: Field) -> str:
        raise NotImplementedError

    def go_to(self, key: str) -> None:
        self.at, self.typing, self.remark = key, False, ""

    @property
    def current(self) -> Field:
        fields = self.fields()
        return next((field for field in fields if field.key == self.at), fields[0])

    # Keys

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """No action fires from a field that is typed in, but for the help from a number."""
        typed = self.active and character and character.isprintable() and not self.current.options
        return bool(typed) and not (character == "?" and self.current.entry)

    def on_key(self, event: events.Key) -> None:
        self.remark, field, character = "", self.current, event.character or ""
        if event.is_printable and not field.options and (character in _FIGURES or not field.entry):
            event.stop()
            self.station.attempt(partial(self._type, character))

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        if not self.current.options:
            self.station.attempt(partial(self._type, printable(event.text.strip())))

    def _type(self, text: str) -> None:
        field, self.station.stage.touring = self.current, False
        if not self.barred(field):
            self.put(field.key, (self.value(field) * self.typing + text)[:_LONGEST_VALUE])
            self.typing = True

    def action_erase(self, whole: bool = False) -> None:
        field = self.current
        self.put(field.key, field.default if field.options else self.value(field)[:-1] * (not whole))
        self.typing = not field.options

    def action_move(self, rows: int) -> None:
        keys = [field.key for field in self.fields()]
        self.go_to(keys[(keys.index(self.current.key) + rows) % len(keys)])
        self.station.stage.touring = False

    def action_tab(self, rows: int) -> None:
        if self.station.stage.touring:
            raise SkipAction
        self.action_move(rows)

    def action_turn(self, direction: int) -> None:
        """Step a number, or go to the next option that is allowed."""
        field, self.typing = self.current, False
        if self.barred(field):
            return
        if field.entry:
            self.put(field.key, field.stepped(self.value(field), direction, self.starting_value(field)))
        for option in field.others(self.value(field), direction) if field.options else ():
            if not (refusal := self.refusal(field, option.value)):
                self.put(field.key, option.value)
                return
            self.remark = self.remark or f"Not {option.label}: {refusal}"

    def action_offer(self) -> None:
        """Open the list of a field's options."""
        from ladderlab.tui.screens.picker import Choice, Picker  # the first paint does not need it

        field = self.current
        held = self.value(field).split(",") if field.several else [self.value(field)]
        choices = []
        for option in field.options:
            value = option.value
            if field.several:
                value = (
                    ",".join([v for v in held if v != value] if value in held else [*held, value]) or value
                )
            put = partial(self.put, field.key, value)
            aside = "✓ chosen" if option.value in held else ""
            choices.append(
                Choice(option.label, put, option.help, aside, self.refusal(field, value), option.value)
            )
        start = next((number for number, option in enumerate(field.options) if option.value in held), 0)
        if choices:
            self.station.open(Picker(self.station, field.label, choices, start=start, intro=field.help))

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Control):
            again = click.again and self.current.key == click.target.key
            self.go_to(click.target.key)
            if click.target.turn:
                self.action_turn(click.target.turn)
            elif again:
                self.action_offer()

    # Drawing

    def draw_fields(self, width: int, height: int) -> tuple[list[Line], Line]:
        """The rows that fit, and a note of those that do not."""
        fields, current = self.fields(), self.current
        self.first = scrolled(self.first, fields.index(current), len(fields), height) * self.active
        label_width = min(max(len(field.label) for field in fields), width // 2)
        label_width = max(label_width, 10) + (width > 40)
        shown = fields[self.first : self.first + height]
        lines = [self._row(field, label_width, width, self.active and field == current) for field in shown]
        return lines, more(self.first, len(fields) - self.first - height)

    def draw_help(self, width: int, hidden: Line) -> list[Line]:
        field = self.current
        help = field.option(self.value(field)).help or field.help
        remark = self.remark or self.barred(field)
        text = wrap(f"✗ {remark}", width, "warning") if remark else wrap(help, width, "muted")
        return [spread([], [Span(" "), *hidden], width, "─", "line") if hidden else rule(width), *text]

    def _row(self, field: Field, label_width: int, width: int, current: bool) -> Line:
        value, style, room = self.value(field), self.value_style(field), width - label_width - 2
        if self.barred(field):
            shown = [Span("✗ not allowed", "muted")]
        elif current and self.typing:
            shown = [Span(value[-max(1, room - 1) :], style), Span(" ", "reverse")]
        elif value or field.options:
            shown = [Span(field.option(value).label, style)]
        else:
            shown = [Span(field.blank, "muted")]
        back, on = ("‹", "›") if current and (field.options or field.entry) else (" ", " ")
        line = [
            *fit([Span(field.label, "bold" if current else "muted")], label_width),
            Span(back, "accent", Control(field.key, -1 if current else 0)),
            *(shown if length(shown) > room else fit(shown, room)),
        ]
        if length(line) < width:
            line.append(Span(on, "accent", Control(field.key, 1 if current else 0)))
        return row(line, width, Control(field.key), current)
