"""A demo in a tab. The browser keeps which page it is on, so that a reload comes back to it."""

from pathlib import Path

from textual.drivers.web_driver import WebDriver

from ladderlab.engine.script.actions import Feed
from ladderlab.engine.training.lesson import read_lesson
from ladderlab.engine.training.library import bundled
from ladderlab.themes.loader import Theme
from ladderlab.tui.app import Workstation
from ladderlab.tui.learn.coach import Narrator, start
from ladderlab.tui.learn.menu import choose_demo
from ladderlab.tui.opening import Opening
from ladderlab.tui.station import Station

_NOTE_SECONDS = 0.25


class Presentation:
    def __init__(self, file: str | None, auto: bool, place: str) -> None:
        """With no file the visitor chooses. ``place`` is as `_note_place` gave it. Raises InputError."""
        self._given = read_lesson(Path(file)) if file else None
        self._auto, self._place = auto, place

    def files(self) -> list[Path]:
        """The recordings that the demo plays."""
        demo = self._given
        lines = [*(line for page in demo.pages for line in page.before), *demo.ending] if demo else []
        return [path for line in lines if isinstance(line.action, Feed) for path in line.action.paths]

    def app(self, theme: Theme, frame_rate: float) -> Workstation:
        opening = Opening()
        app = Workstation(
            opening.open(), opening, theme=theme, play=False, sandboxed=True, frame_rate=frame_rate
        )
        app.after_first_paint.append(self._begin)
        return app

    def _begin(self, station: Station) -> None:
        station.app.set_interval(_NOTE_SECONDS, lambda: self._note_place(station))
        demos = filter(None, (self._given, *bundled("demo")))
        pages = {f"{n} {demo.name}": (demo, n) for demo in [*demos][::-1] for n in range(len(demo.pages))}
        demo, page = pages.get(self._place, (self._given, 0))
        if demo is None:
            choose_demo(station)
            return
        start(station, demo, None, self._auto)
        if page and isinstance(coach := station.coach, Narrator):
            coach.guide.go_to(page)
            coach.follow()

    def _note_place(self, station: Station) -> None:
        coach = station.coach
        place = f"{coach.guide.number} {coach.guide.lesson.name}" if isinstance(coach, Narrator) else ""
        if place != self._place and isinstance(driver := station.app._driver, WebDriver):
            self._place = place
            driver.write_meta({"type": "place", "place": place})
