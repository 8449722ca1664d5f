"""Which pane has the keys, and which have been brought forward. Panes go by their names in `layouts`."""

from ladderlab.tui.layouts import LADDERS


class Stage:
    def __init__(self) -> None:
        self.active = self.ladder = LADDERS[0]
        """The pane with the keys, and the ladder that last had them."""
        self.recent: tuple[str, ...] = ()
        """The panes that have been brought forward, the latest last. It decides which tab is on top."""
        self.placed: list[str] = []
        """The panes that the layout offers."""
        self.zoomed = False
        self.comparing = False
        self.pointed = ""
        self.touring = False
        """Whether Tab made the active pane so. Tab then goes on past the ticket, not through its fields."""

    def activate(self, name: str) -> None:
        self.active, self.touring = name, False
        if name in LADDERS:
            self.ladder = name
        self.show(name)

    def show(self, name: str) -> None:
        """Bring a pane to the top of its tabs, without giving it the keys."""
        self.recent = (*(other for other in self.recent if other != name), name)

    def leave(self) -> None:
        """Go back to the ladder."""
        self.activate(self.ladder)
        self.zoomed = False

    def cycle(self, direction: int) -> None:
        names = list(dict.fromkeys((*self.placed, self.active)))
        self.activate(names[(names.index(self.active) + direction) % len(names)])
        self.touring = True

    def point_at(self, name: str) -> None:
        """Bring a pane into view and draw a heavy frame round it; "" stops pointing."""
        self.pointed = name
        if name:
            self.show(name)
