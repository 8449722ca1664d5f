"""The action that opens the review. Each picture is a pane, and has its key in `layouts`."""

from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later

Group("Why and compare", Power.REWIND).add(
    "review",
    "Review the session",
    "Your P&L curve, round trips and costs, and the three costliest moments, to try again.",
    later("pictures.review", "show_review"),
    "ctrl+r",
    label="Review",
)
