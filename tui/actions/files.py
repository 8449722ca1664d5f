"""Actions that open, save and leave."""

from functools import partial

from ladderlab.tui.actions.registry import Group, later

group = Group("Files")
_dialog = partial(later, "screens.files")

group.add(
    "open_file",
    "Open a script or a recorded market",
    "Browse for files, and choose a start time and symbols.",
    later("screens.browser", "browse"),
    "o",
    "ctrl+o",
    label="Open",
)
group.add("new_session", "New session", "Start afresh, simulated or by hand.", _dialog("ask_new"), "ctrl+n")
group.add(
    "save", "Save as a script", "A .lab file that replays to the same log.", _dialog("ask_save"), "ctrl+s"
)
group.add("export", "Export events or trades", "As CSV or JSON Lines.", _dialog("ask_export"))
group.add(
    "resume_work", "Resume earlier work", "Every session you acted in is kept.", _dialog("choose_journal")
)
group.add(
    "notices",
    "Notices",
    "What the recording, the script or the journal has to report.",
    _dialog("show_notices"),
)
group.add("quit", "Quit", "Leave, after asking. Your work is kept.", _dialog("confirm_quit"), "q")
group.add(
    "quit_now",
    "Quit at once",
    "Leave without asking. Your work is kept.",
    lambda app: app.exit(),
    "ctrl+q",
    "ctrl+c",
)
