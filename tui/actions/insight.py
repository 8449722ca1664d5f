"""Actions that ask why, and that try it another way."""

from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later

group = Group("Why and compare")

group.add(
    "why",
    "Why?",
    "The selected order's story: who is ahead, what must change, and each step of its life.",
    later("insight.why", "show_why"),
    "w",
    label="Why",
)
group.add(
    "why_not",
    "Why not me?",
    "The trades that passed the selected order by, each with the reason.",
    later("insight.why", "show_why_not"),
    "W",
    needs=Power.REWIND,
)
group.add(
    "compare",
    "Compare",
    "Play the same market on a second ladder, with other instructions on an order or another rulebook.",
    later("insight.compare", "choose_change"),
    "|",
    needs=Power.REWIND,
)
