"""Actions that explain, and the two ways to reach everything else."""

from ladderlab.tui.actions.registry import Group, later

group = Group("Help")

group.add(
    "help", "Help", "The panes, and every action with its key.", later("screens.help", "show_help"), "?", "f1"
)
group.add(
    "palette",
    "Command palette",
    "Search every action by name.",
    later("screens.palette", "open_palette"),
    "ctrl+p",
    "/",
    label="All actions",
)
group.add(
    "command",
    "Command line",
    "Type a statement of the script language.",
    later("screens.command_line", "open_command_line"),
    ":",
    label="Command",
)
group.add(
    "rules",
    "Rule reference",
    "Search the rules, and run their scenarios.",
    later("screens.rules", "choose_rule"),
    "r",
    label="Rules",
)
group.add(
    "explain",
    "Read the log line's rule",
    "The rule behind the selected or newest event.",
    later("screens.rules", "explain"),
    "E",
)
group.add(
    "language",
    "Script language",
    "Every statement and instruction, a line each.",
    later("screens.help", "show_language"),
)
