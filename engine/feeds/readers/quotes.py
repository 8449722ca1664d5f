"""Makes records of the tape's quotes: each venue's own, or the national best bid and offer."""

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.hints import SHARES
from ladderlab.engine.feeds.readers import codes, columns, passes, sizes
from ladderlab.engine.feeds.readers.status import Status
from ladderlab.engine.feeds.readers.table import Cells, Table
from ladderlab.engine.feeds.records import Reading, Record
from ladderlab.engine.model.commands import Command, Declare, Halt, OpenNow, Quote, Resume
from ladderlab.engine.model.venues import TRADE_REPORTS

_Side = tuple[int | None, int]
_EMPTY: _Side = (None, 0)


class Quotes:
    """A table of each venue's quotes."""

    holds = columns.QUOTES

    def __init__(self, table: Table, reading: Reading, venues: codes.Venues) -> None:
        unit = sizes.unit_of(table, self.holds, reading)
        self._table = table
        self._at = table.columns
        self._venues = venues
        self._unit = "" if unit == SHARES and reading.hints.lot else unit
        self._bid, self._ask = sizes.side_readers(table, unit)
        self._sides = [table.columns[field] for field in columns.SIDES]
        self._status = Status()
        self._quoting: dict[str, dict[str, tuple[_Side, _Side]]] = {}
        """By symbol and venue, the quotes that stand."""
        self._halted: dict[str, str | None] = {}
        """The venue that halted each symbol."""

    def build(self, cells: Cells, time: int, name: str) -> Record:
        at, commands = self._at, list[Command]()
        if "restriction" in at and (flag := codes.code(cells[at["restriction"]])) in codes.RESTRICTIONS:
            commands += self._status.restrict(name, codes.RESTRICTIONS[flag])
        status = "status" in at and codes.status(cells[at["status"]], passes.on_nasdaq(self._table, cells))
        irregular = ""
        if status == codes.HALT:
            commands += self._halt(name, self._venue(cells))
        elif status == codes.RESUME:
            commands += self._resume(name)
        elif status != codes.NO_QUOTE:
            bid, bid_size, ask, ask_size = self._sides
            sides = self._bid(cells[bid], cells[bid_size]), self._ask(cells[ask], cells[ask_size])
            irregular = self._play(cells, name, sides, status == codes.WITHDRAW, commands)
        return Record(time, name, tuple(commands), irregular, self._unit)

    def _play(
        self, cells: Cells, name: str, sides: tuple[_Side, _Side], withdrawn: bool, commands: list[Command]
    ) -> str:
        """Add the row's quotes to the commands. Returns what was irregular."""
        venue, at, irregular = self._venue(cells), self._at.get("condition"), ""
        if venue is None:
            return records.UNKNOWN_VENUE
        if withdrawn or (at is not None and codes.code(cells[at]) in codes.NOT_FIRM):
            sides, irregular = (_EMPTY, _EMPTY), "" if sides == (_EMPTY, _EMPTY) else records.NOT_FIRM
        if self._halted.get(name) == venue and _EMPTY not in sides:  # not every file marks a halt's end
            commands += self._resume(name)
        commands.append(self._quote(name, venue, *sides))
        return irregular

    def _venue(self, cells: Cells) -> str | None:
        venue = self._venues.named(cells[self._at["venue"]]) if "venue" in self._at else None
        return None if venue == TRADE_REPORTS else venue

    def _quote(self, name: str, venue: str, bid: _Side, ask: _Side) -> Quote:
        self._quoting.setdefault(name, {})[venue] = bid, ask
        return Quote(venue, *bid, *ask, name)

    def _halt(self, name: str, venue: str | None) -> list[Command]:
        """The tape drops every quote. Only the listing venue can halt a stock, and its quote re-opens it."""
        if name in self._halted:
            return []
        self._halted[name] = venue
        standing = [each for each, sides in self._quoting.get(name, {}).items() if sides != (_EMPTY, _EMPTY)]
        listed = [Declare(name, listing=venue)] if venue else []
        return [*listed, Halt(name), *(self._quote(name, each, _EMPTY, _EMPTY) for each in standing)]

    def _resume(self, name: str) -> list[Command]:
        if name not in self._halted:
            return []
        waits = self._halted.pop(name) and self.holds == columns.QUOTES
        return [Resume(name)] if waits else [Resume(name), OpenNow(name)]


class Nbbo(Quotes):
    """A table of the best bid and offer, each with its venue. Every row replaces the whole of the last."""

    holds = columns.NBBO

    def _play(
        self, cells: Cells, name: str, sides: tuple[_Side, _Side], withdrawn: bool, commands: list[Command]
    ) -> str:
        standing = self._quoting.setdefault(name, {})
        if _EMPTY not in sides:
            commands += self._resume(name)
        offers = [ask[0] for _, ask in standing.values() if ask[0]]
        # A side is never empty on the way, and the one that the market moves towards gives way first.
        for index in (1, 0) if offers and (sides[0][0] or 0) >= offers[0] else (0, 1):
            cell = cells[self._at[("bid venue", "offer venue")[index]]]
            venue = self._best_venue(cell) if sides[index] != _EMPTY else None
            changes = {venue: sides[index]} if venue else {}
            changes |= {each: _EMPTY for each in standing if each != venue}
            for each, side in changes.items():
                bid, ask = before = standing.get(each, (_EMPTY, _EMPTY))
                if side != before[index]:
                    commands.append(self._quote(name, each, *((bid, side) if index else (side, ask))))
        return ""

    def _best_venue(self, cell: str) -> str | None:
        venue = self._venues.named(cell)
        return self._venues.spare(codes.code(cell)) if venue in (None, TRADE_REPORTS) else venue
