"""The one table of actions. The keys, the footer, the help screen and the palette all read it."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

Run = Callable[["Workstation"], object]

MODULES = ("orders", "market", "player", "view", "insight", "learn", "practice", "files", "reference")
"""The modules of this package that register actions, in the order of the help screen."""


class Action(NamedTuple):
    name: str
    group: str
    title: str
    help: str
    keys: tuple[str, ...]
    """Textual's names, except that a printable key is its character."""
    label: str
    """A word or two for the footer."""
    run: Run

    @property
    def key(self) -> str:
        """Its first key as people read it, or nothing."""
        return key_name(self.keys[0]) if self.keys else ""


_ACTIONS: dict[str, Action] = {}


class Group:
    """Registers actions: ``@group.action("Buy", "b")`` over a function whose docstring is the help."""

    def __init__(self, name: str) -> None:
        self.name = name

    def action(self, title: str, *keys: str, label: str = "") -> Callable[[Run], Run]:
        def register(run: Run) -> Run:
            self.add(run.__name__, title, " ".join((run.__doc__ or "").split()), run, *keys, label=label)
            return run

        return register

    def add(self, name: str, title: str, help: str, run: Run, *keys: str, label: str = "") -> None:
        for other in _ACTIONS.values():
            if other.name == name or set(other.keys) & set(keys):
                raise ValueError(f"the action {name} has the name or a key of {other.name}")
        _ACTIONS[name] = Action(name, self.name, title, help, keys, label or title, run)


@cache
def actions() -> dict[str, Action]:
    """Every action by name, those registered later included."""
    for module in MODULES:
        import_module(f"{__package__}.{module}")
    return _ACTIONS


def bound_to(key: str) -> Action | None:
    return next((action for action in actions().values() if key in action.keys), None)


def key_name(key: str) -> str:
    return {" ": "space", "escape": "esc"}.get(key, key).replace("+up", "+↑").replace("+down", "+↓")


def later(module: str, function: str, *arguments: object) -> Run:
    """Runs a function of ``ladderlab.tui.MODULE``, which is not imported until then."""
    return lambda app: getattr(import_module(f"ladderlab.tui.{module}"), function)(app, *arguments)
