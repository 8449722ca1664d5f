"""A column of fields, with the help for the current one and the outcome of the whole beneath."""

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ladderlab.tui.drawing import Line, Span, fit, length, more, row, rule, scrolled, spread, wrap
from ladderlab.tui.editor import Editor
from ladderlab.tui.widgets.fields import Field
from ladderlab.tui.widgets.pane import Click, Keys, Pane

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_MOVES = {"up": -1, "down": 1, "shift+tab": -1, "tab": 1}


class Control(NamedTuple):
    """A click target: a field, or with ``turn`` one of its arrows."""

    key: str
    turn: int = 0


class Submit(NamedTuple):
    """A click target: the button."""

    pressed: bool = True


class Form(Pane):
    SUBMIT = "Apply"

    def __init__(self, station: "Workstation") -> None:
        super().__init__(station)
        self.values: dict[str, str] = {}
        self.at = ""
        """The key of the current field."""
        self.editor: Editor | None = None
        """Set once typing has begun there; until then a first character replaces the value."""
        self.remark = ""
        """Why the last key did less than it might have."""
        self.first = 0

    def fields(self) -> list[Field]:
        """The fields that apply, given the values."""
        raise NotImplementedError

    def submit(self) -> None:
        raise NotImplementedError

    def refusal(self, field: Field, value: str) -> str:
        """Why an option cannot be chosen, or nothing."""
        return ""

    def barred(self, field: Field) -> str:
        """Why a field can only stay as it is, or nothing."""
        return ""

    def value(self, field: Field) -> str:
        return self.values.get(field.key, field.default)

    def put(self, key: str, value: str) -> None:
        self.values[key] = value

    def go_to(self, key: str) -> None:
        self.at, self.editor, self.remark = key, None, ""

    @property
    def current(self) -> Field:
        fields = self.fields()
        return next((field for field in fields if field.key == self.at), fields[0])

    def keys(self) -> Keys:
        field = self.current
        change = (("←→", "Change"), ("space", "Options")) if field.options else (("type", "Set"),)
        nudge = (("←→", "Step"),) if field.entry else ()
        return (("↑↓", "Field"), *change, *nudge, ("enter", self.SUBMIT), ("esc", "Leave"))

    def press(self, key: str) -> bool:
        field, self.remark = self.current, ""
        if key in _MOVES:
            keys = [other.key for other in self.fields()]
            self.go_to(keys[(keys.index(field.key) + _MOVES[key]) % len(keys)])
        elif key == "enter":
            self.submit()
        elif self.barred(field) and key != " ":
            return key in ("left", "right") or (len(key) == 1 and key != "?")
        elif key in ("left", "right") and (field.options or field.entry):
            self.turn(field, 1 if key == "right" else -1)
        elif not field.options:
            return self._type(field, key)
        elif key == " ":
            self.offer(field)
        elif key in ("backspace", "delete"):
            self.put(field.key, field.default)
        else:
            return False
        return True

    def paste(self, text: str) -> None:
        if not self.current.options:
            for character in text.strip()[:500]:
                self._type(self.current, character)

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Submit):
            self.submit()
        elif isinstance(click.target, Control):
            again = click.again and self.current.key == click.target.key
            self.go_to(click.target.key)
            if click.target.turn:
                self.turn(self.current, click.target.turn)
            elif again and self.current.options:
                self.offer(self.current)

    def turn(self, field: Field, direction: int) -> None:
        """Step a number, or go to the next option that is allowed."""
        self.editor = None
        if field.entry:
            try:
                number = field.read(self.value(field))
            except ValueError:
                number = None
            stepped = self.starting_value(field) if number is None else field.entry.nudge(number, direction)
            self.put(field.key, field.entry.write(stepped))
            return
        values = [option.value for option in field.options]
        here = values.index(self.value(field)) if self.value(field) in values else 0
        for distance in range(1, len(values)):
            option = field.options[(here + direction * distance) % len(values)]
            refusal = self.refusal(field, option.value)
            if not refusal:
                self.put(field.key, option.value)
                return
            self.remark = self.remark or f"Not {option.label}: {refusal}"

    def starting_value(self, field: Field) -> int:
        """Where the arrows begin in an empty field."""
        return field.entry.nudge(0, 1) if field.entry else 0

    def offer(self, field: Field) -> None:
        """Open the list of a field's options."""
        from ladderlab.tui.screens.picker import Choice, Picker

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
        self.station.panes.open(Picker(self.station, field.label, choices, start=start, intro=field.help))

    def _type(self, field: Field, key: str) -> bool:
        if key == "?" and field.entry:
            return False
        fresh = self.editor is None and (len(key) == 1 or key == "delete")
        editor = self.editor or Editor("" if fresh else self.value(field))
        if not editor.press(key):
            return False
        self.editor = editor
        self.put(field.key, editor.text)
        return True

    def draw_fields(self, width: int, height: int) -> tuple[list[Line], Line]:
        """The rows that fit, and a note of those that do not."""
        fields, current = self.fields(), self.current
        self.first = scrolled(self.first, fields.index(current), len(fields), height)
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

    def button(self, label: str, style: str = "accent") -> Line:
        return [Span(f" enter  {label} ", f"{style} bold reverse", Submit())]

    def value_style(self, field: Field) -> str:
        return "accent bold" if self.value(field) != field.default else ""

    def _row(self, field: Field, label_width: int, width: int, current: bool) -> Line:
        value, style, room = self.value(field), self.value_style(field), width - label_width - 2
        if self.barred(field):
            shown = [Span("✗ not allowed", "muted")]
        elif current and self.editor and not field.options:
            shown = self.editor.line(room, style)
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
