"""Actions that open, save and leave."""

from functools import partial

from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later

group = Group("Files", Power.FILES)
_dialog = partial(later, "screens.files")

group.add(
    "open_file",
    "Open a script or a recorded market",
    "Browse for files, and choose a start time and symbols.",
    later("screens.browser", "browse"),
    "o",
    "ctrl+o",
    label="Open",
    needs=Power.FILES | Power.SESSIONS,
)
group.add(
    "new_session",
    "New session",
    "Start afresh, simulated or by hand.",
    _dialog("ask_new"),
    "ctrl+n",
    needs=Power.SESSIONS,
)
group.add(
    "save", "Save as a script", "A .lab file that replays to the same log.", _dialog("ask_save"), "ctrl+s"
)
group.add("export", "Export events or trades", "As CSV or JSON Lines.", _dialog("ask_export"))
group.add(
    "resume_work",
    "Resume earlier work",
    "Every session you acted in is kept.",
    later("screens.resuming", "choose_journal"),
    needs=Power.FILES | Power.SESSIONS,
)
group.add(
    "notices",
    "Notices",
    "What the recording, the script or the journal has to report.",
    _dialog("show_notices"),
    needs=Power.NONE,
)
group.add(
    "drift",
    "Difference from the record",
    "Where a resumed or saved session first differs from what it recorded, and the recorded fills.",
    later("screens.resuming", "show_drift"),
)
group.add("quit", "Quit", "Leave, after asking.", _dialog("confirm_quit"), "q", needs=Power.NONE)
group.add(
    "quit_now",
    "Quit at once",
    "Leave without asking. A journal keeps your work.",
    lambda station: station.app.exit(),
    "ctrl+q",
    "ctrl+c",
    needs=Power.NONE,
)
group.add(
    "suspend",
    "Suspend",
    "Go back to the shell, until you type fg.",
    lambda station: None if station.sandboxed else station.app.action_suspend_process(),
    "ctrl+z",
    needs=Power.NONE,
)
