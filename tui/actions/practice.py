"""Actions that drill and score."""

from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later

group = Group("Practice", Power.SESSIONS)

group.add(
    "drill",
    "Drill",
    "Endless questions on the lessons that you have taken, with more on the topics that you miss.",
    later("practice.drill", "start"),
    "D",
)
group.add(
    "drill_all",
    "Drill every topic",
    "The same, whatever lessons you have taken.",
    later("practice.drill", "start", None, None, True),
)
group.add(
    "choose_drill",
    "Drill one topic",
    "The same, on a topic of your choice.",
    later("practice.drill", "choose"),
)
group.add(
    "choose_exercise",
    "Trading exercises",
    "Work a large order, make a market or trade through a pause, with a score and a debrief.",
    later("practice.exercise", "choose"),
)
