"""The statements that lessons and demos add to the script language."""

from functools import partial
from typing import Literal

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Cancel, CancelAll, NewOrder, Replace
from ladderlab.engine.script.actions import Remark, directive
from ladderlab.engine.script.broker import Flatten, Oco, Protect
from ladderlab.engine.script.expectations import Expectation, read_expectation
from ladderlab.engine.script.market import read_rulebook
from ladderlab.engine.script.statements import STATEMENTS, Form, Forms, Statement, read_action
from ladderlab.engine.script.words import Words

Kind = Literal["lesson", "demo"]
Move = NewOrder | Replace | Cancel | CancelAll | Flatten | Protect | Oco
"""What a learner can do in a task."""

PANES = (
    "ladder",
    "ticket",
    "orders",
    "log",
    "venues",
    "queue",
    "trades",
    "account",
    "chart",
    "heat",
    "profile",
)


@directive
class Teaching(Remark):
    """Every statement of this module."""


@directive
class Title(Teaching):
    kind: Kind
    text: str


@directive
class Prose(Teaching):
    keyword: str
    """One of "about", "ask", "task", "hint" and "done"."""
    text: str


@directive
class Scene(Teaching):
    rulebook: str | None


@directive
class Point(Teaching):
    pane: str
    order: str


@directive
class Xray(Teaching):
    on: bool


@directive
class Claim(Teaching):
    """A possible answer to a question, or a goal of a task, and the fact that makes it true."""

    keyword: str
    """One of "right", "wrong" and "goal"."""
    text: str
    fact: Expectation | None


@directive
class Attempt(Teaching):
    """One line of a task's model answer, or of its wrong one."""

    model: bool
    statement: Statement


def read_text_of(words: Words, what: str) -> str:
    if not (text := words.rest().strip()):
        raise InputError(f"the line ends where {what} is needed")
    return text


def _prose(keyword: str, what: str, help: str) -> Form:
    return _form(f"{keyword} TEXT", help, lambda words: Prose(keyword, read_text_of(words, what)))


def _claim(keyword: str, words: Words) -> Claim:
    text = words.string("the words to show, in quotes,")
    if not text.strip():
        raise InputError("there is nothing in the quotes to show")
    if not words.more() and keyword != "goal":
        return Claim(keyword, text, None)
    if not words.has("if"):
        raise InputError(
            f"put the words to show in quotes, and then 'if': {keyword} \"It fills\" if A filled"
        )
    return Claim(keyword, text, read_expectation(words))


def _attempt(model: bool, words: Words) -> Attempt:
    text = words.text[words.index :].strip()
    action = read_action(words)
    if not isinstance(action, Move):
        raise InputError("a learner can only send, replace or cancel orders, or use flatten, protect or oco")
    return Attempt(model, Statement(action, text, words.file, 0, words.relative))


def _point(words: Words) -> Point:
    pane = words.choice((*PANES, "none"), "a pane")
    return Point("" if pane == "none" else pane, words.name("order") if words.more() else "")


_form = partial(Form, "Lessons and demos")

TEACHING: Forms = {
    "lesson": _form(
        "lesson TITLE", "Make the script a lesson.", lambda w: Title("lesson", read_text_of(w, "a title"))
    ),
    "demo": _form(
        "demo TITLE", "Make the script a demo.", lambda w: Title("demo", read_text_of(w, "a title"))
    ),
    "about": _prose("about", "a summary", "Say what it covers, for the menu."),
    "scene": _form(
        "scene [RULEBOOK]",
        "Start again with an empty market.",
        lambda words: Scene(read_rulebook(words).name if words.more() else None),
    ),
    "point": _form("point PANE|none [ID]", "Frame a pane, and select an order.", _point),
    "xray": _form(
        "xray on|off",
        "Choose the ladder's view.",
        lambda words: Xray(words.choice(("on", "off"), "on or off") == "on"),
    ),
    "ask": _prose("ask", "a question", "Ask for a prediction of the statements down to 'done'."),
    "right": _form('right "TEXT" [if EXPECTATION]', "The right answer.", partial(_claim, "right")),
    "wrong": _form('wrong "TEXT" [if EXPECTATION]', "A wrong answer.", partial(_claim, "wrong")),
    "task": _prose("task", "a task", "Have the learner send, replace or cancel orders."),
    "answer": _form("answer STATEMENT", "A line of the model answer.", partial(_attempt, True)),
    "mistake": _form("mistake STATEMENT", "A line of an answer that must fail.", partial(_attempt, False)),
    "goal": _form('goal "TEXT" if EXPECTATION', "What the task must achieve.", partial(_claim, "goal")),
    "hint": _prose("hint", "a hint", "Help that the learner can ask for."),
    "done": _prose("done", "an explanation", "Close an 'ask' or a 'task', and explain it."),
}
FORMS: Forms = {**STATEMENTS, **TEACHING}
