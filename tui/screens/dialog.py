"""The base of the panes that open over the workstation and take every key until they close."""

from textual.geometry import Region, Size

from ladderlab.tui.widgets.pane import Pane

_LEAST_SURROUND = 8
"""With fewer columns to spare, slivers of the panes behind would only be clutter."""


class Dialog(Pane):
    DEFAULT_CSS = "Dialog { layer: dialogs; }"
    WIDTH = 76
    FADES = True
    """Whether the panes behind it are dimmed."""

    def rows_wanted(self, width: int) -> int:
        """The rows inside the frame; by default all that there are."""
        return self.station.size.height

    def area_in(self, screen: Size) -> Region:
        """Centred across, and a little above the middle. The footer stays in view, for its keys."""
        width = self.WIDTH if screen.width >= self.WIDTH + _LEAST_SURROUND else screen.width
        room = max(0, screen.height - (5 if screen.height >= 30 else 1))
        height = min(self.rows_wanted(width - 2 - 2 * self.MARGIN) + 2, room)
        return Region((screen.width - width) // 2, max(0, screen.height - height) * 2 // 5, width, height)

    def close(self) -> None:
        self.station.panes.close(self)
