"""Keeps the panes: where each one is, which is active, and the dialogs above them.

A pane is made when first asked for and mounted when first seen, which keeps the start quick.
"""

from typing import TYPE_CHECKING

from textual.geometry import Region

from ladderlab.tui.arrangement import Needs, Place, arrange
from ladderlab.tui.ink import Ink
from ladderlab.tui.ladder.ladder import Ladder, SecondLadder
from ladderlab.tui.screens.dialog import Dialog
from ladderlab.tui.ticket.ticket import Ticket
from ladderlab.tui.widgets.account import Account
from ladderlab.tui.widgets.footer import Footer
from ladderlab.tui.widgets.header import Header
from ladderlab.tui.widgets.log import Log
from ladderlab.tui.widgets.message import Message
from ladderlab.tui.widgets.orders import Orders
from ladderlab.tui.widgets.pane import Pane
from ladderlab.tui.widgets.queue import Queue
from ladderlab.tui.widgets.trades import Trades
from ladderlab.tui.widgets.venues import Venues

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

PANES: dict[str, type[Pane]] = {
    "ladder": Ladder,
    "second ladder": SecondLadder,
    "ticket": Ticket,
    "orders": Orders,
    "log": Log,
    "venues": Venues,
    "queue": Queue,
    "trades": Trades,
    "account": Account,
}
"""By name, in the order that Tab visits them."""
_BARS: dict[str, type[Pane]] = {"header": Header, "message": Message, "footer": Footer}


class Panes:
    def __init__(self, station: "Workstation") -> None:
        self.station = station
        self.ladder, self.second_ladder = Ladder(station), SecondLadder(station)
        self.ticket, self.log = Ticket(station), Log(station)
        self.dialogs: list[Dialog] = []
        self.coach: Pane | None = None
        self.zoomed = False
        self.two_ladders = False
        """Set it to show the second ladder on a screen of any width."""
        self.pointed = ""
        self.touring = False
        """Whether Tab made the active pane so. Tab then goes on past the ticket, not through its fields."""
        self._made: dict[str, Pane] = {"ladder": self.ladder, "second ladder": self.second_ladder}
        self._made |= {"ticket": self.ticket, "log": self.log}
        self._recent = ["ladder"]
        """The panes that have been brought forward, the latest last. It decides which tab is on top."""
        self.active = "ladder"
        self._before = "ladder"
        self._mounted: set[Pane] = set()
        self._backdrop: object = None

    def __getitem__(self, name: str) -> Pane:
        if name not in self._made:
            self._made[name] = (PANES | _BARS)[name](self.station)
        return self._made[name]

    @property
    def front(self) -> Pane:
        """The pane that gets the keys."""
        return self.dialogs[-1] if self.dialogs else self[self.active]

    @property
    def active_ladder(self) -> Ladder:
        second = "second ladder" in (self.active, self._before if self.active == "ticket" else "")
        return self.second_ladder if second else self.ladder

    @property
    def pointed_pane(self) -> Pane | None:
        return self._made.get(self.pointed)

    def activate(self, name: str) -> None:
        self.touring = False
        if name != self.active:
            self._before, self.active = self.active, name
        self.show(name)

    def show(self, name: str) -> None:
        """Bring a pane to the top of its tabs, without giving it the keys."""
        self._recent = [*(other for other in self._recent if other != name), name]

    def leave(self) -> None:
        """Go back to the ladder."""
        self.activate(
            "second ladder" if self._before == "second ladder" and self.active == "ticket" else "ladder"
        )
        self.zoomed = False

    def cycle(self, direction: int) -> None:
        placed = {name for place in self._arrange(zoomed=False) for name in place.panes}
        names = [name for name in PANES if name in placed or name == self.active]
        self.activate(names[(names.index(self.active) + direction) % len(names)])
        self.touring = True

    def approach(self, pane: Pane) -> bool:
        """Make a clicked pane the active one. False if a dialog was in the way, which then closes."""
        if self.dialogs and pane not in (self.dialogs[-1], self["footer"]):
            self.close(self.dialogs[-1])
            return False
        for name in PANES:
            if self._made.get(name) is pane:
                self.activate(name)
        return True

    def point_at(self, name: str) -> None:
        """Bring a pane of `PANES` into view and draw a heavy frame round it; "" stops pointing."""
        self.pointed = name
        if name:
            self.show(name)

    def dock(self, coach: Pane | None) -> None:
        """Put a pane across the foot of the screen, `rows_wanted` high, or with None take it away.

        It is offered every key that the active pane does not take, ahead of the hotkeys.
        """
        if self.coach and self.coach is not coach:
            self._unmount(self.coach)
            self.coach.undocked()
        self.coach = coach

    def open(self, dialog: Dialog) -> None:
        self.dialogs.append(dialog)

    def close(self, dialog: Dialog) -> None:
        if dialog in self.dialogs:
            self.dialogs.remove(dialog)
            self._unmount(dialog)

    def close_all(self) -> None:
        for dialog in self.dialogs[::-1]:
            dialog.close()

    def reset(self) -> None:
        for pane in self._made.values():
            pane.reset()

    def repaint(self, ink: Ink, faded: Ink) -> None:
        areas = self._areas()
        for pane in self._mounted - set(areas):
            pane.place(Region())
        behind = faded if any(dialog.FADES for dialog in self.dialogs) else ink
        # Behind a dialog the panes change only with the session, so typing there redraws little.
        backdrop = (self.front, self.station.session.version, areas, behind) if self.dialogs else None
        same, self._backdrop = backdrop and backdrop == self._backdrop, backdrop
        for pane, area in areas.items():
            pane.place(area)
            if pane in (self.front, self["footer"], self["message"]):
                pane.repaint(ink)
            elif not same or pane is self["header"]:
                pane.repaint(behind)
        if fresh := [pane for pane in areas if pane not in self._mounted]:
            self._mounted.update(fresh)
            self.station.screen.mount_all(fresh)

    def _areas(self) -> dict[Pane, Region]:
        places = self._arrange(self.zoomed)
        if not any(self.active in place.panes for place in places):
            self.active = "ladder"
        areas = {}
        for names, region in places:
            on_top = [name for name in (*self._recent, self.active) if name in names] or names[:1]
            pane = self.coach if names == ("coach",) else self[on_top[-1]]
            if pane and region.area:
                pane.tabs = names if len(names) > 1 else ()
                areas[pane] = region
        if self.dialogs and (area := self.dialogs[-1].area_in(self.station.size)).area:
            areas[self.dialogs[-1]] = area
        return areas

    def _arrange(self, zoomed: bool) -> list[Place]:
        width, height = self.station.size
        coach = self.coach.rows_wanted(width) if self.coach else 0
        needs = Needs(
            self.active, zoomed, self["message"].rows_wanted(width), coach, self.two_ladders, self.pointed
        )
        return arrange(width, height, needs)

    def _unmount(self, pane: Pane) -> None:
        if pane in self._mounted:
            self._mounted.remove(pane)
            pane.remove()
