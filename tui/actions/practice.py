"""Actions that drill and score."""

from ladderlab.tui.actions.registry import Group, later

group = Group("Practice")

group.add(
    "drill",
    "Drill",
    "Endless questions on where an order ranks, shows or trades, with more on the topics that you miss.",
    later("practice.drill", "start"),
    "D",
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
