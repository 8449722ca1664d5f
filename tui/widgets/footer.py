"""The footer, and the choice of keys that fit in it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from textual.app import App, ComposeResult
from textual.binding import ActiveBinding, Binding
from textual.screen import Screen
from textual.timer import Timer
from textual.widgets import Footer
from textual.widgets._footer import FooterKey

from ladderlab.engine.files.safety import printable

_LULL = 0.15


class QuietFooter(Footer):
    """Textual mounts every key anew whenever the focus moves, and styles each three times, which takes longer
    than painting a ladder. This one styles them once, and only if they have changed, in a lull between keys.
    """

    DEFAULT_CSS = "QuietFooter > FooterKey.-compact { margin-left: 1; padding-right: 1; }"

    def __init__(self, at_once: bool = False) -> None:
        """With ``at_once`` it does not wait for the focus, and so is part of the first paint."""
        super().__init__()
        self._wanted = at_once
        self._listed: list[Binding] = []
        self._waiting: Timer | None = None

    def compose(self) -> ComposeResult:
        self._listed = self._keys() if self._wanted else []
        for each in self._listed:
            label = printable(each.description)
            yield FooterKey(each.key, each.key_display or "", label, each.action, classes="-compact")

    def bindings_changed(self, screen: Screen[object]) -> None:
        if self._waiting:
            self._waiting.stop()
        if self._wanted:
            self._waiting = self.set_timer(_LULL, self._relist)
        else:
            self._wanted = True
            self._relist()

    def _keys(self) -> list[Binding]:
        return [each.binding for each in self.screen.active_bindings.values()]

    def _relist(self) -> None:
        if self.is_attached and self._keys() != self._listed:
            self.call_after_refresh(self.recompose)


def for_footer(
    app: App[object],
    every: Mapping[str, ActiveBinding],
    wanted: Iterable[str],
    always: Sequence[str],
    labels: Mapping[str, str],
) -> dict[str, ActiveBinding]:
    """Of the active bindings, those with the ids wanted, in that order and as many as the width holds."""
    by_id = {each.binding.id: each for each in reversed(list(every.values()))}
    room, chosen = app.size.width, {}
    for id in dict.fromkeys((*always, *wanted)):
        if id in by_id:
            each = by_id[id].binding
            key = app.get_key_display(each)
            key = {"↑": "↑↓", "←": "←→"}.get(key, key)
            each = replace(each, show=True, key_display=key, description=labels.get(id, each.description))
            if (size := len(key) + len(each.description) + 3) <= room:
                room -= size
                chosen[id] = by_id[id]._replace(binding=each)
    return {chosen[id].binding.key: chosen[id] for id in sorted(chosen, key=always.__contains__)}
