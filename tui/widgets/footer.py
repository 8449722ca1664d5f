"""The footer, and the choice of keys that fit in it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from textual.app import App, ComposeResult
from textual.binding import ActiveBinding, Binding
from textual.screen import Screen
from textual.timer import Timer
from textual.widgets import Footer

_LULL = 0.15


class QuietFooter(Footer):
    """Textual mounts every key anew whenever the focus moves, which takes longer than painting a ladder.

    This one does so only when its keys have changed, and then in a lull between keystrokes.
    """

    def __init__(self, at_once: bool = False) -> None:
        """With ``at_once`` it does not wait for the focus, and so is part of the first paint."""
        super().__init__(show_command_palette=False)
        self.set_reactive(Footer._bindings_ready, at_once)
        self._listed: object = None
        self._waiting: Timer | None = None

    def bindings_changed(self, screen: Screen[object]) -> None:
        if self._waiting:
            self._waiting.stop()
        if self._listed is None:
            self._relist()
        else:
            self._waiting = self.set_timer(_LULL, self._relist)

    def compose(self) -> ComposeResult:
        self._listed = self._keys() if self._bindings_ready else None
        yield from super().compose()

    def _keys(self) -> list[Binding]:
        return [each.binding for each in self.screen.active_bindings.values()]

    def _relist(self) -> None:
        if self.is_attached and self._keys() != self._listed:
            super().bindings_changed(self.screen)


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
