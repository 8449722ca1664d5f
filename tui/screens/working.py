"""Shows a long job's progress, with a way out. The job runs in slices, so the screen stays alive."""

import asyncio
from collections.abc import Callable, Generator
from time import perf_counter

from textual import events
from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import ProgressBar

from ladderlab.engine.files.errors import InputError
from ladderlab.tui.drawing import wrap
from ladderlab.tui.screens.dialog import Dialog, Lines
from ladderlab.tui.station import Station

Job = Generator[float, None, None]
"""Yields how much is done, from 0 to 1, every few milliseconds. It is closed if it is given up."""

_AT_ONCE, _SLICE = 0.15, 0.05
"""Seconds of work before the dialog appears, and between turns for the screen."""


def work(station: Station, title: str, about: str, job: Job, done: Callable[[], object]) -> None:
    """A short job is over before this returns, and shows nothing. Raises InputError."""
    if _advance(job, _AT_ONCE) is None:
        done()
    else:
        station.open(Working(station, title, about, job, done))


class Working(Dialog):
    DEFAULT_CSS = "Working ProgressBar, Working Bar { width: 1fr; }"

    def __init__(
        self, station: Station, title: str, about: str, job: Job, done: Callable[[], object]
    ) -> None:
        super().__init__(station, title)
        self.about, self.job, self.done = about, job, done
        self.labels = {"close": "Cancel"}
        self.frame.border_subtitle = Content(f"{station.key('close')} cancels")
        self._about, self._bar = Lines(station), ProgressBar(1.0, show_eta=False)
        self._sitting = station.sitting

    def body(self) -> ComposeResult:
        yield self._about
        yield self._bar

    def fill(self) -> int:
        self._about.show([*wrap(self.about, self.inner_width), []])
        return len(self._about.lines) + 1

    def on_mount(self) -> None:
        self._sitting.held = True
        self._bar.run_worker(self._run())

    def on_unmount(self) -> None:
        self._sitting.held = False
        self.job.close()

    def on_mouse_down(self, event: events.MouseDown) -> None:
        event.prevent_default()  # a stray click must not throw the work away

    async def _run(self) -> None:
        try:
            while self.is_active and (fraction := _advance(self.job, _SLICE)) is not None:
                self._bar.update(progress=fraction)
                await asyncio.sleep(0.005)
        except InputError as error:
            self.station.say(str(error), "warning")
            self.close()
        if self.is_active:
            self.close()
            self.station.attempt(self.done)


def _advance(job: Job, seconds: float) -> float | None:
    """None once it is finished."""
    deadline = perf_counter() + seconds
    return next((fraction for fraction in job if perf_counter() >= deadline), None)
