"""The rule reference: search the catalogue, read an entry, and run its scenario."""

from functools import partial

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.rulebooks.catalogue import CATALOGUE, Rule
from ladderlab.engine.rulebooks.catalogue.omissions import OMISSIONS
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.seat.seat import Power
from ladderlab.engine.seat.telling import tell
from ladderlab.tui.drawing import Line, Span, labelled, rule, wrap
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.log import Log
from ladderlab.tui.wording import rule_name

_BASES = {
    "text": Span("The rule's own text.", "good"),
    "published": Span("Published elsewhere; the rule's text leaves it out.", "accent"),
    "assumed": Span("Assumed: the rule's text does not spell all of this out.", "warning"),
}


def choose_rule(station: Station) -> None:
    rulebook = station.seat.rulebook.name
    choices = []
    for entry in CATALOGUE.values():
        number = entry.number(rulebook).citation if rulebook in entry.rulebooks else f"not in {rulebook}"
        basis = "" if entry.basis == "text" else f"{entry.basis}  "
        numbers = " ".join(entry.numbers())
        keywords = f"{entry.key} {entry.section} {numbers} {' '.join(entry.rulebooks)} {entry.assumed}"
        read = partial(read_rule, station, entry.key)
        choices.append(Choice(entry.title, read, entry.explanation, basis + number, keywords=keywords))
    omitted = partial(Reader, station, "Not simulated", _omissions_page)
    about = "The paragraphs of the rule texts that are left out."
    choices.append(Choice("Not simulated", lambda: station.open(omitted()), about))
    station.open(Picker(station, "Rule reference", choices, stay=True))


def _omissions_page(width: int) -> list[Line]:
    entries = (
        [Span(f"{number}. ", "bold"), Span(what.replace("`", ""))] for number, what in OMISSIONS.items()
    )
    return [line for entry in entries for line in wrap(entry, width, lead=[Span("· ", "accent")])]


def explain(station: Station) -> None:
    entry = Log.of(station).entry
    if entry is None:
        raise InputError("The log has no line to explain yet.")
    read_rule(station, entry.event.reason.topic, tell(entry.event, station.seat.trader))


def read_rule(station: Station, topic: str, here: str = "") -> None:
    if topic not in CATALOGUE:
        raise InputError(
            "That is the broker's doing, and no exchange rule."
            if topic == "broker"
            else "No rule lies behind that line."
        )
    entry = CATALOGUE[topic]
    buttons = (
        {"s": Button("Run its scenario", partial(run_scenario, station, entry))}
        if station.may(Power.SESSIONS)
        else {}
    )
    station.open(Reader(station, entry.title, partial(rule_page, entry, here), buttons))


def run_scenario(station: Station, entry: Rule) -> None:
    session = Session()
    session.load(parse_script(entry.scenario(), f"{entry.key}.lab"))
    station.close_dialogs()
    station.start_over(session)
    station.say(f"Playing the scenario for {entry.title}. p pauses, and . and , step through it.")


def rule_page(entry: Rule, here: str, width: int) -> list[Line]:
    def fact(label: str, *value: Span) -> list[Line]:
        return labelled(label, list(value), width)

    lines = [*fact("Here", Span(here, "accent")), []] if here else []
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
