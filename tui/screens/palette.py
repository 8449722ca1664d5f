"""The command palette: every action of the registry, to search and run."""

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.tui.actions.registry import actions
from ladderlab.tui.screens.picker import Choice, Picker

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


def open_palette(app: "Workstation", group: str = "") -> None:
    """With a ``group``, only its actions, less the one that opens it."""
    listed = [action for action in actions().values() if group in ("", action.group)][bool(group) :]
    choices = [
        Choice(
            action.title,
            partial(action.run, app),
            action.help,
            f"{action.key}  {action.group * (not group):6}",
        )
        for action in listed
    ]
    app.panes.open(Picker(app, group or "All actions", choices))
