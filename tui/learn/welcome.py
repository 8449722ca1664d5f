"""The first launch's offer of the tour. Every launch runs this, so it imports little."""

from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.progress import Progress, is_newcomer
from ladderlab.tui.actions.registry import later
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.station import Station


def offer_tour(station: Station) -> None:
    if station.in_dialog or not is_newcomer():
        return
    try:
        Progress().make_current()
    except InputError:
        return  # an offer that cannot be remembered would be made at every launch
    tour, course = (partial(later("learn.menu", name), station) for name in ("start_tour", "start_course"))
    choices = [
        Choice("Take the tour", tour, "The screen and a first order, in about three minutes."),
        Choice("Begin the course", course, "Short lessons that start from: what is a bid?"),
        Choice(
            "Not now", lambda: None, "Trade in the simulated market. L brings back the tour and the lessons."
        ),
    ]
    intro = "This is a simulated stock exchange that explains itself. No real money is involved."
    station.open(Picker(station, "Welcome to ladderlab", choices, intro=intro, searched=False))
