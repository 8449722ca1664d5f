"""The rule reference: search the catalogue, read an entry, and run its scenario."""

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.events import Event
from ladderlab.engine.rulebooks.catalogue import CATALOGUE, Rule
from ladderlab.engine.rulebooks.catalogue.omissions import OMISSIONS
from ladderlab.engine.script.reader import parse_script
from ladderlab.tui.drawing import Line, Span, labelled, rule, wrap
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.reader import Button, Reader
from ladderlab.tui.wording import rule_name

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_BASES = {
    "text": Span("The rule's own text.", "good"),
    "published": Span("Published elsewhere; the rule's text leaves it out.", "accent"),
    "assumed": Span("Assumed: not confirmed by any source.", "warning"),
}


def choose_rule(app: "Workstation") -> None:
    rulebook = app.session.exchange.rulebook.name
    choices = []
    for entry in CATALOGUE.values():
        number = entry.number(rulebook) if rulebook in entry.rulebooks else f"not in {rulebook}"
        basis = "" if entry.basis == "text" else f"{entry.basis}  "
        numbers = " ".join(entry.numbers())
        keywords = f"{entry.key} {entry.section} {numbers} {' '.join(entry.rulebooks)} {entry.assumed}"
        read = partial(read_rule, app, entry.key)
        choices.append(Choice(entry.title, read, entry.explanation, basis + number, keywords=keywords))
    omitted = partial(Reader, app, "Not simulated", _omissions_page)
    about = "The paragraphs of the rule texts that are left out."
    choices.append(Choice("Not simulated", lambda: app.panes.open(omitted()), about))
    app.panes.open(Picker(app, "Rule reference", choices, stay=True))


def _omissions_page(width: int) -> list[Line]:
    entries = (
        [Span(f"{number}. ", "bold"), Span(what.replace("`", ""))] for number, what in OMISSIONS.items()
    )
    return [line for entry in entries for line in wrap(entry, width, lead=[Span("· ", "accent")])]


def explain(app: "Workstation") -> None:
    entry = app.panes.log.entry
    if entry is None:
        raise InputError("The log has no line to explain yet.")
    read_rule(app, entry.event.reason.topic, entry.event)


def read_rule(app: "Workstation", topic: str, event: Event | None = None) -> None:
    if topic not in CATALOGUE:
        raise InputError("No rule lies behind that line.")
    entry = CATALOGUE[topic]
    buttons = {"s": Button("Run its scenario", partial(run_scenario, app, entry))}
    app.panes.open(Reader(app, entry.title, partial(rule_page, entry, event), buttons))


def run_scenario(app: "Workstation", entry: Rule) -> None:
    session = Session()
    session.load(parse_script(entry.scenario(), f"{entry.key}.lab"))
    app.panes.close_all()
    app.start_over(session)
    app.seat.say(f"Playing the scenario for {entry.title}. p pauses, and . and , step through it.")


def rule_page(entry: Rule, event: Event | None, width: int) -> list[Line]:
    def fact(label: str, *value: Span) -> list[Line]:
        return labelled(label, list(value), width)

    lines = [*fact("Here", Span(event.text, "accent")), []] if event else []
    lines += [*wrap(entry.explanation, width), [], *fact("Basis", _BASES[entry.basis])]
    if entry.assumed:
        lines += fact("Assumed", Span(entry.assumed, "warning"))
    for position, (number, names) in enumerate(entry.numbers().items()):
        lines += fact(
            "" if position else "Rulebooks", Span(rule_name(number), "bold"), Span(f" in {', '.join(names)}")
        )
    lines += [[], rule(width, "Scenario")]
    for line in entry.scenario().splitlines():
        lines += wrap(line, width, "muted" if line.lstrip().startswith(("#", "say", "expect")) else "")
    return lines
