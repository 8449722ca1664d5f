"""Actions that teach."""

from functools import partial

from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later

group = Group("Learn", Power.SESSIONS)
_menu, _progress = partial(later, "learn.menu"), partial(later, "learn.progress")

group.add(
    "learn", "Learn", "Lessons, the tour, demos, drills, the glossary and progress.", _menu("show_menu"), "L"
)
group.add(
    "lessons",
    "Lessons",
    "The course, from bids and offers to trading itself. In a lesson: enter goes on, ← goes back, a digit "
    "answers, h helps, k explains the terms and q leaves.",
    _menu("choose_lesson"),
)
group.add("tour", "Tour", "The screen and a first order, in about three minutes.", _menu("start_tour"))
group.add(
    "demos",
    "Demos",
    "Narrated stories to present. In a demo: enter goes on, ← goes back and P plays by itself. You can "
    "trade by hand at any page.",
    _menu("choose_demo"),
)
group.add(
    "glossary",
    "Glossary",
    "The trade's words, in plain ones.",
    later("learn.glossary", "choose_term"),
    needs=Power.NONE,
)
group.add(
    "progress",
    "Progress",
    "Your lessons, drills and exercises so far.",
    _progress("show_progress"),
    needs=Power.FILES,
)
group.add(
    "export_progress",
    "Write a progress report",
    "Export it for a trainer, as text or CSV.",
    _progress("ask_export"),
    needs=Power.FILES,
)
group.add(
    "hand_in",
    "Hand in my results",
    "Write the one file that your instructor needs, in this folder.",
    _progress("hand_in"),
    needs=Power.FILES,
)
group.add(
    "choose_learner",
    "Change the learner",
    "Each learner has results of their own.",
    _progress("choose_learner"),
    needs=Power.FILES,
)
