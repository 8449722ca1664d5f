"""The main screen: puts each pane in its place, gives one the focus, and chooses the footer's keys.

A pane is made when first asked for and mounted when first seen, which keeps the start quick.
"""

from importlib import import_module
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import ActiveBinding, BindingType
from textual.events import ScreenResume
from textual.geometry import Region
from textual.screen import Screen

from ladderlab.tui.arrangement import Place, Plan, adapted, arrange
from ladderlab.tui.keys import KEYS, binding
from ladderlab.tui.ladder.ladder import Ladder
from ladderlab.tui.layouts import COMPARING, LADDERS, LAYOUTS, PANES, plan_for
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import Coach
from ladderlab.tui.widgets.footer import QuietFooter, for_footer
from ladderlab.tui.widgets.header import Header
from ladderlab.tui.widgets.message import Message
from ladderlab.tui.widgets.pane import Pane

HEADER_ROWS = 2
USUAL = ("why", "play", "learn", "market_menu", "command", "next_pane", "step", "back", "open_file", "quit")
"""Offered in the footer after the active pane's own, as far as there is room."""
ALWAYS = ("palette", "help")


def pane_named(station: Station, name: str) -> Pane:
    module, kind = PANES[name].source.split(":")
    pane: Pane = getattr(import_module(f"ladderlab.tui.{module}"), kind).of(station, name)
    return pane


class Floor(Screen[None], inherit_bindings=False):
    DEFAULT_CSS = "Floor { overflow: hidden; }"
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        binding(id, f"coach({id!r})") for id, key in KEYS.items() if key.scope == "coach"
    ]

    def __init__(self, station: Station) -> None:
        super().__init__()
        self.station = station
        self.shown: dict[Pane, Region] = {}
        self._mounted: set[Pane] = set()
        self._active = ""
        self._footer: object = None

    def compose(self) -> ComposeResult:
        yield QuietFooter(at_once=True)

    def on_screen_resume(self, event: ScreenResume) -> None:
        if not self.stack_updates:  # at the start, every widget has only just been styled
            event.refresh_styles = False

    @property
    def coach(self) -> Coach | None:
        return self.station.coach if isinstance(self.station.coach, Coach) else None

    @property
    def front(self) -> Pane:
        return pane_named(self.station, self.station.stage.active)

    # Keys

    def before_key(self, escape: bool) -> None:
        if not escape:
            self.station.sitting.message = ""
        for pane in self.shown:
            pane.pointer_inside = False
        if self.focused is not self.front:
            self.repaint()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "coach" or (self.coach is not None and self.coach.takes(str(parameters[0])))

    def action_coach(self, id: str) -> None:
        if self.coach:
            self.coach.act(id)

    @property
    def active_bindings(self) -> dict[str, ActiveBinding]:
        """What the footer shows: the active pane's keys, and then the usual ones."""
        front, every = self.front, super().active_bindings
        own = [each.binding.id or "" for each in every.values() if each.node is front and each.binding.show]
        usual, always = ((), ()) if front.TAKES_LETTERS else (USUAL, ALWAYS)
        own.sort(key=lambda id: id != "choose")
        labels = {"play": "Pause"} if self.station.sitting.playing else {}
        return for_footer(self.app, every, [*own, *front.HINTS, *usual], always, labels)

    # Painting

    def repaint(self) -> None:
        station, stage = self.station, self.station.stage
        if self.coach:
            self.coach.notice()
        station.sitting.catch_up(fills=not (self.coach and self.coach.HUSHES_TICKET))
        if stage.active != self._active:
            self._active = stage.active
            self.front.entered()
        self.shown = self._areas()
        for pane in self._mounted - set(self.shown):
            pane.place(Region())
            if isinstance(pane, Coach) and pane is not self.coach:
                self._mounted.remove(pane)
                pane.remove()
        for pane, area in self.shown.items():
            pane.place(area)
            pane.repaint()
        if fresh := [pane for pane in self.shown if pane not in self._mounted]:
            self._mounted.update(fresh)
            self.mount_all(fresh)
        self._focus()
        footer = (station.sitting.playing, station.seat.powers, self.coach, self.app.size.width)
        if footer != self._footer:
            self._footer = footer
            self.refresh_bindings()

    def _focus(self) -> None:
        if self.front in self._mounted:
            self.set_focus(self.front, scroll_visible=False)

    def _areas(self) -> dict[Pane, Region]:
        station, (width, height) = self.station, self.app.size
        message, coach = Message.of(station), self.coach
        header, whole = _top(Region(0, 0, width, max(0, height - 1)), HEADER_ROWS)
        steady, docked = _top(
            whole, whole.height - min(coach.rows_wanted(width) if coach else 0, whole.height // 2)
        )
        taken = min(message.rows_wanted(width), steady.height // 2)
        strip = Region(0, whole.bottom - taken, width, taken)
        areas: dict[Pane, Region] = {}
        for place in self._places(steady, taken):
            pane = pane_named(station, place.shown)
            pane.tabs = place.panes if len(place.panes) > 1 else ()
            areas[pane] = place.region
            if isinstance(pane, Ladder):
                pane.cropped = taken * (place.region.bottom == steady.bottom - taken)
        areas |= {Header.of(station): header, message: strip}
        if coach:
            areas[coach] = docked.translate((0, -taken))
        return {pane: area for pane, area in areas.items() if area.area}

    def _places(self, body: Region, taken: int) -> list[Place]:
        """A message takes its rows from the lowest panes alone, so that nothing else moves."""
        station, stage = self.station, self.station.stage
        plan = self._plan()
        names = set(plan.names())
        stage.placed = [name for name in PANES if name in names]
        if stage.active not in names:
            stage.activate(LADDERS[0])
        ladders = [name for name in LADDERS[::-1] if name in names]
        wanted = ("ticket", "log", *stage.recent, *ladders, stage.ladder, stage.pointed, stage.active)
        recent = list(dict.fromkeys(reversed(wanted)))[::-1]
        busy = (stage.active, stage.pointed)
        places = arrange(plan, body, recent, busy)
        if not stage.comparing:
            count = max(1, sum(place.shown in LADDERS for place in places))
            stage.ladder = LADDERS[station.sitting.lay_out_symbols(count, LADDERS.index(stage.ladder))]
            if stage.active in LADDERS and stage.active != stage.ladder:
                stage.active = self._active = stage.ladder
                places = self._places(body, 0)
        if stage.zoomed:
            places = [place._replace(region=body) for place in places if place.shown == stage.active]
        room, _ = _top(body, body.height - taken)
        cropped = [place._replace(region=place.region.intersection(room)) for place in places]
        if all(place.region.height > 2 for place in cropped):
            return cropped
        return places if not taken else self._places(room, 0)

    def _plan(self) -> Plan:
        station, stage = self.station, self.station.stage
        layout = COMPARING if stage.comparing else LAYOUTS[station.preferences.layout]
        plan = plan_for(layout, *self.app.size)
        names = set(plan.names())
        symbols = 2 if stage.comparing else len({station.seat.symbol, *station.seat.symbols()})
        absent = {*LADDERS[symbols:], *(name for name, kind in PANES.items() if not station.may(kind.needs))}
        visitors = (name for name in stage.recent if name not in names and name not in LADDERS)
        guests = {name: PANES[name].beside if PANES[name].beside in names else "log" for name in visitors}
        return adapted(plan, absent, guests)


def _top(region: Region, rows: int) -> tuple[Region, Region]:
    return region.split_horizontal(max(0, min(rows, region.height)))
