"""Keys: those of the panes and dialogs, how any key is spelled, and the user's changes to them.

Every key is a Textual binding with an id. The keys that work everywhere are in `actions`.
"""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from textual.binding import Binding, BindingsMap
from textual.dom import DOMNode
from textual.keys import Keys, key_to_character

Scope = Literal["everywhere", "pane", "ticket", "coach", "dialog"]
NO_KEY = "none"
"""In the settings, takes a key away."""
PAGE_KEY = "page_"
"""Begins the id of a key that one page has to itself. The rest is its label."""


class Key(NamedTuple):
    scope: Scope
    title: str
    keys: tuple[str, ...]
    """Textual's names, except that a printable key is its character."""


def _scope(scope: Scope, **keys: tuple[str, ...]) -> dict[str, Key]:
    return {id: Key(scope, title, tuple(rest)) for id, (title, *rest) in keys.items()}


KEYS = {
    **_scope(
        "pane",
        up=("Up a row, a price or a field", "up"),
        down=("Down", "down"),
        page_up=("Up a page", "pageup"),
        page_down=("Down a page", "pagedown"),
        first=("The first row", "home"),
        last=("The last row", "end"),
        choose=("Open the row, or send the ticket", "enter"),
    ),
    **_scope(
        "ticket",
        less=("The option before, or a step down", "left"),
        more=("The next option, or a step up", "right"),
        options=("List the field's options", " "),
        next_field=("The next field", "tab"),
        previous_field=("The field before", "shift+tab"),
        erase=("Rub out a character, or put an option back", "backspace"),
        erase_all=("Empty the field", "ctrl+u", "ctrl+w", "delete"),
        ticket_buy=("Buy", "b"),
        ticket_sell=("Sell", "s"),
        ticket_shares=("Shares", "q"),
        ticket_market=("Market", "m"),
        ticket_limit=("Limit", "l"),
        ticket_other_side=("Other side", "o"),
        ticket_stop=("Stop", "x"),
        ticket_target=("Target", "t"),
        ticket_stop_loss=("Stop-loss", "k"),
        ticket_trail=("Trailing", "g"),
        ticket_post_only=("Post Only", "p"),
        ticket_adjust=("Adjust", "a"),
        ticket_slide=("Slide", "d"),
        ticket_reserve=("Reserve", "r"),
        ticket_hidden=("Hidden", "h"),
        ticket_ioc=("IOC", "i"),
        ticket_wait=("Wait for a change", ">"),
    ),
    **_scope(
        "coach",
        go_on=("Go on", "enter", "right"),
        go_back=("Go back", "left", "backspace"),
        hint=("A hint, or the brief", "h", "H"),
        auto=("Turn the pages by itself", "P"),
        terms=("Explain the terms", "k"),
        rule=("Read the rule", "r"),
        details=("Details", "d"),
        stop=("Leave", "q"),
        accept_block=("Accept a block", "J"),
        refuse_block=("Refuse a block", "K"),
        hold_case=("Pause a case", "p"),
        case_speed=("Change a case's speed", "]"),
        send_news=("Send news", "N"),
        halt_market=("Halt or resume trading", "X"),
        freeze_seat=("Freeze a seat", "U"),
        invitations=("Show the invitations", "I"),
        end=("End a comparison", "escape"),
        **{f"answer_{number}": (f"Answer {number}", str(number)) for number in range(1, 10)},
    ),
    **_scope(
        "dialog",
        close=("Close a dialog", "escape"),
        close_page=("Close a page of text", "q", "?", "enter"),
        next_page=("The next page of text", " "),
        complete=("Complete a word on the command line", "tab"),
        go_there=("In Why, go to that moment", "j"),
    ),
}
_APART = ({"ticket", "everywhere"}, {"ticket", "coach"})
"""Scopes that may share a key, since the ticket has the keys to itself. A dialog's are apart from all."""
_MODIFIERS = ("ctrl", "shift", "alt", "super")
_SIGNS = {"plus": "+", "minus": "-"}
"""Textual cannot turn these names back into characters."""


def binding(id: str, action: str, label: str = "", *, priority: bool = False) -> Binding:
    """A key of `KEYS`. With a label it shows in the footer."""
    return Binding(spelled(KEYS[id].keys), action, label, show=bool(label), priority=priority, id=id)


def add_bindings(node: DOMNode, bindings: Iterable[Binding]) -> None:
    """For bindings that are not known until the app runs. They go ahead of the class's own."""
    node._bindings = BindingsMap.merge([BindingsMap(bindings), node._bindings])


def spelled(keys: Iterable[str]) -> str:
    """As a binding or a keymap lists them."""
    return ",".join({",": "comma", " ": "space"}.get(key, key) for key in keys) or NO_KEY


def key_name(key: str) -> str:
    """As people read it."""
    key = _character(key)
    for name, shown in (("up", "↑"), ("down", "↓"), ("left", "←"), ("right", "→")):
        if key.rpartition("+")[2] == name:
            return key.removesuffix(name) + shown
    return {" ": "space", "escape": "esc"}.get(key, key)


def read_key(text: str) -> str:
    """A key as the settings give it. Raises ValueError."""
    if len(text) == 1 and text.isprintable():
        return text
    *modifiers, key = text.strip().lower().split("+")
    key = {"esc": "escape"}.get(key, key)
    known = len(key) == 1 or key in set(Keys) or key_to_character(key)
    if not known or not set(modifiers) <= set(_MODIFIERS):
        raise ValueError(f"'{text}' is not a key, such as b, B, f5, space or ctrl+b")
    if modifiers == ["shift"] and len(key) == 1:
        return key.upper()
    return "+".join([*sorted(modifiers), key]) if modifiers else _character(key)


def rebound(
    usual: Mapping[str, Key], chosen: Mapping[str, tuple[str, ...]]
) -> tuple[dict[str, Key], list[str]]:
    """The keys with the user's choices made, and a sentence for each clash.

    A key that was chosen is taken from whatever else had it. Of two choices the first stands.
    """
    keys = {id: key._replace(keys=chosen.get(id, key.keys)) for id, key in usual.items()}
    clashes = []
    for id in filter(keys.__contains__, chosen):
        for key in keys[id].keys:
            for other, rival in keys.items():
                as_ever = key in usual[id].keys and key in usual[other].keys
                if other != id and key in rival.keys and not as_ever and _meet(keys[id].scope, rival.scope):
                    keys[other] = rival._replace(keys=tuple(each for each in rival.keys if each != key))
                    loser = other + ", which has no key now" * (not keys[other].keys)
                    clashes.append(f"{key_name(key)} is the key for {id}, so it no longer works for {loser}.")
    return keys, clashes


def _meet(one: Scope, other: Scope) -> bool:
    return one == other or ("dialog" not in (one, other) and {one, other} not in _APART)


def _character(key: str) -> str:
    character = _SIGNS.get(key) or (key_to_character(key) if "+" not in key else None)
    return character if character and character.isprintable() else key
