"""The one table of actions. The bindings, the footer, the help and the palette all read it."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from ladderlab.engine.files.errors import suggestion
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.keys import KEYS, PAGE_KEY, Key, key_name, rebound
from ladderlab.tui.station import Station

Run = Callable[[Station], object]

MODULES = (
    "actions.orders",
    "actions.position",
    "actions.market",
    "actions.player",
    "actions.view",
    "actions.insight",
    "pictures.actions",
    "actions.learn",
    "actions.practice",
    "actions.files",
    "actions.reference",
)
"""The modules under ``ladderlab.tui`` that register actions, in the order of the help."""


class Action(NamedTuple):
    name: str
    """Also the id of its binding."""
    group: str
    title: str
    help: str
    keys: tuple[str, ...]
    """Its usual ones: Textual's names, except that a printable key is its character."""
    label: str
    """A word or two for the footer."""
    needs: Power
    """Without it the action is in no list, and its key does nothing."""
    run: Run


_ACTIONS: dict[str, Action] = {}
_OWNERS: dict[str, str] = {}
"""The action that has each key."""


class Group:
    """Registers actions: ``@group.action("Buy", "b")`` over a function whose docstring is the help."""

    def __init__(self, name: str, needs: Power = Power.NONE) -> None:
        self.name, self.needs = name, needs

    def action(
        self, title: str, *keys: str, label: str = "", needs: Power | None = None
    ) -> Callable[[Run], Run]:
        def register(run: Run) -> Run:
            help = " ".join((run.__doc__ or "").split())
            self.add(run.__name__, title, help, run, *keys, label=label, needs=needs)
            return run

        return register

    def add(
        self,
        name: str,
        title: str,
        help: str,
        run: Run,
        *keys: str,
        label: str = "",
        needs: Power | None = None,
    ) -> None:
        rival = name if name in _ACTIONS or name in KEYS else next(filter(None, map(_OWNERS.get, keys)), None)
        if rival:
            raise ValueError(f"the action {name} has the name or a key of {rival}")
        _OWNERS.update(dict.fromkeys(keys, name))
        needs = self.needs if needs is None else needs
        _ACTIONS[name] = Action(name, self.name, title, help, keys, label or title, needs, run)


@cache
def actions() -> dict[str, Action]:
    """Every action by name, those registered later included."""
    for module in MODULES:
        import_module(f"ladderlab.tui.{module}")
    return _ACTIONS


def actions_of(station: Station) -> dict[str, Action]:
    """The same, with the user's hotkeys."""
    hotkeys = (
        Action(
            f"hotkey {key_name(key)}", "Hotkeys", line, "From your settings.", (key,), line, Power.NONE, run
        )
        for key, line in station.preferences.hotkeys.items()
        for run in [later("ticket.sending", "execute", line)]
    )
    return actions() | {action.name: action for action in hotkeys}


def offered(station: Station) -> list[Action]:
    """Those that this seat may use."""
    return [action for action in actions_of(station).values() if station.may(action.needs)]


def perform(station: Station, name: str) -> None:
    """Run an action, if this seat may. Raises InputError."""
    action = actions_of(station)[name]
    if station.may(action.needs):
        action.run(station)


def key_table(station: Station) -> tuple[dict[str, Key], list[str]]:
    """Every key by id, as the user has it; and a sentence for each change that clashes or means nothing."""
    every, chosen = actions_of(station), station.preferences.keys
    hotkeys = {name: action.keys for name, action in every.items() if name not in actions()}
    usual = {
        name: Key("everywhere", each.title, each.keys * (name not in hotkeys)) for name, each in every.items()
    }
    keys, clashes = rebound(usual | KEYS, chosen | hotkeys)
    unknown = [id for id in chosen if id not in keys and not id.startswith(PAGE_KEY)]
    return keys, [
        *(f"no key is called '{id}'{suggestion(id, keys).rstrip('?')}." for id in unknown),
        *clashes,
    ]


def later(module: str, function: str, *arguments: object) -> Run:
    """Runs a function of ``ladderlab.tui.MODULE``, which is not imported until then."""
    return lambda station: getattr(import_module(f"ladderlab.tui.{module}"), function)(station, *arguments)
