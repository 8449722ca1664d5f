"""A player's pane in a case: the round's clock, the score, the client's order, a block, and the news."""

from functools import partial
from io import BytesIO
from typing import cast

from ladderlab.engine.client.seat import RemoteSeat
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.training.cases.alone import LoneSeat
from ladderlab.engine.training.cases.board import BlockOffer, Board, ClientOrder, place_of
from ladderlab.engine.training.cases.papers import REVIEW, SESSION, keep
from ladderlab.tui.cases import pages
from ladderlab.tui.cases.debrief import Debrief
from ladderlab.tui.drawing import Line, Span, length, wrap
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import Coach
from ladderlab.tui.wording import holding

_BAR = 10
_SPEEDS = (1.0, 2.0, 5.0)
_LIMITS = {"position": "Limit ", "size": "Largest order ", "loss": "Loss limit "}


class CasePane(Coach):
    def __init__(self, station: Station, seat: RemoteSeat) -> None:
        super().__init__(station, "case")
        self._seat, self._alone = seat, seat.alone if isinstance(seat, LoneSeat) else None
        self._seen: tuple[int, str] | None = None
        self._filed: str | None = None
        """What became of the files that were handed out."""
        self._page: Reader | None = None

    @property
    def board(self) -> Board:
        return cast(Board, self._seat.case)

    def notice(self) -> None:
        board, station = self.board, self.station
        if self._filed is None and {SESSION, REVIEW} <= self._seat.handouts.keys():
            self._filed = self._file()
            station.app.call_later(self._show_results)
        now = (board["round"], board["stage"])
        if now == self._seen or board["symbol"] not in self._seat.symbols():
            return
        back_at_work = board["stage"] == "trading" and self._seat.orders()
        if self._seen is None and board["stage"] != "over" and not back_at_work:
            station.app.call_later(self._show_brief)
        elif self._page and board["stage"] == "trading":
            self._page.close()
        if self._seen is None or self._seen[0] != board["round"]:
            self._seat.symbol = board["symbol"]
        self._seen, self._page = now, None

    def offers(self) -> dict[str, str]:
        board = self.board
        offers: dict[str, str] = {}
        if self._block():
            offers |= {"accept_block": "Accept", "refuse_block": "Refuse"}
        if board["stage"] == "over":
            offers["go_on"] = "Results"
        elif self._alone:
            host = self._alone.host
            if board["stage"] == "ready" or not host.running:
                offers["go_on"] = "Start the round" if board["stage"] == "ready" else "Go on"
            else:
                offers["hold_case"] = "Pause"
            offers["case_speed"] = f"Speed {host.speed:g}x"
        return offers | {"hint": "Brief and news"}

    def act(self, id: str) -> None:
        alone = self._alone
        if id in ("accept_block", "refuse_block"):
            self.station.sitting.execute(id.removesuffix("_block"))
        elif id == "hint":
            self._show_brief()
        elif self.board["stage"] == "over":
            self._show_results()
        elif alone and id == "case_speed":
            alone.host.speed = _SPEEDS[(_SPEEDS.index(alone.host.speed) + 1) % len(_SPEEDS)]
        elif alone and id == "hold_case":
            alone.host.running = False
        elif alone:
            alone.start()

    def caption(self) -> str:
        board = self.board
        return board["title"] + f": {board['heading']}" * (
            bool(board["heading"]) and board["stage"] != "over"
        )

    def heading(self, width: int) -> Line:
        return pages.clock(self.board, self._seat.time)

    def rows_wanted(self, width: int) -> int:
        """The same throughout, so that the ladder never moves under the pointer."""
        return 6 if self.station.app.size.height < 30 else 7 if self.station.app.size.height < 45 else 9

    def draw(self, width: int, height: int) -> list[Line]:
        board = self.board
        lines = [self._figures(width)]
        if block := self._block():
            lines += wrap(self._offer(block), width)
        elif board["client"]:
            lines += wrap(_client(board["client"]), width)
        latest = [line for news in board["news"][-1:] for line in pages.headline(news, width, "bold")]
        waiting = [] if board["stage"] == "trading" else wrap(self._waiting(), width, "accent")
        lines += waiting + latest if len(lines + waiting + latest) <= height else latest
        for news in reversed(board["news"][:-1]):
            lines += pages.headline(news, width, "muted")
        return lines

    def _block(self) -> BlockOffer | None:
        block = self.board["block"]
        return block if block and self._seat.time < block["until"] else None

    def _figures(self, width: int) -> Line:
        board, seat, trading = self.board, self._seat, self.board["stage"] == "trading"
        scores, ranking = board["scores"], board["ranking"]
        parts = {"score": [Span("Score ", "muted"), pages.score(board["score"])]}
        if board["charge"]:
            parts["score"] += [Span(f" after {board['charge']:,} to close", "muted")]
        if scores:
            title = "This round " if trading else f"Round {len(scores)} "
            latest = board["score"] - sum(scores) if trading else scores[-1]
            parts["round"] = [Span(title, "muted"), pages.score(latest)]
            place = f"{pages.ordinal(place_of(seat.trader, ranking))} of {len(ranking)}"
            parts["place"] = [Span("Place ", "muted"), Span(place, "bold")]
        parts["position"] = [
            Span("Position ", "muted"),
            holding(seat.position(seat.trader, board["symbol"]).shares),
        ]
        for name, most in board["limits"].items():
            parts[name if name != "position" else "limit"] = [Span(_LIMITS[name], "muted"), Span(f"{most:,}")]

        def joined() -> Line:
            return [span for part in parts.values() for span in (Span("   "), *part)][1:]

        for name in ("size", "round", "place", "loss"):
            if length(joined()) > width:
                parts.pop(name, None)
        return joined()

    def _offer(self, block: BlockOffer) -> Line:
        terms = (
            f" {block['side'].upper()} {block['qty']:,} {block['symbol']} at {format_price(block['price'])} "
        )
        line = [Span("Block: you ", "bold"), Span(terms, f"{block['side']} bold reverse")]
        if midpoint := self._seat.book(block["symbol"]).state().nbbo.midpoint:
            gap = block["price"] - midpoint
            way = f"{format_price(abs(gap))} {'over' if gap > 0 else 'under'}" if gap else "at"
            line += [Span(f" {way} the midpoint")]
        return [*line, Span(f"  {pages.minutes(block['until'] - self._seat.time)}", "warning bold")]

    def _waiting(self) -> str:
        if self.board["stage"] == "over":
            return f"The case is over. Press {self.station.key('go_on')} for the results and the debrief."
        if self._alone:
            return f"The clock stands. Press {self.station.key('go_on')} when you are ready."
        return "The clock stands until the host starts the round."

    def _show_brief(self) -> None:
        station, alone, buttons = self.station, self._alone, {}
        if alone and self.board["stage"] == "ready":
            buttons["enter"] = Button("Go to the market", station.close_dialogs)
        page = Reader(station, self.board["title"], lambda width: pages.brief(self.board, width), buttons)
        self._page = page if self.board["stage"] == "ready" else None
        station.open(page)

    def _show_results(self) -> None:
        station, buttons = self.station, {}
        if script := self._seat.handouts.get(SESSION):
            buttons["w"] = Button("Wind back the session", partial(Debrief.open, station, self.board, script))
            if station.sandboxed:
                buttons["r"] = Button("Download your review", partial(self._download, REVIEW))
                buttons["s"] = Button("Download the session", partial(self._download, SESSION))
        station.close_dialogs()
        station.open(Reader(station, f"Results: {self.board['title']}", self._results, buttons))

    def _results(self, width: int) -> list[Line]:
        notes = [self._filed or "", *(self._alone.notices if self._alone else ())]
        noted = [line for note in notes if note for line in ([], *wrap(note, width, "muted"))]
        return pages.results(self.board, self._seat.trader, width) + noted

    def _download(self, name: str) -> None:
        content = BytesIO(self._seat.handouts[name].encode())
        kind = "application/octet-stream"  # to guess it, Textual would read a file of the machine's
        self.station.app.deliver_binary(content, save_filename=name, save_directory=".", mime_type=kind)

    def _file(self) -> str:
        if self.station.sandboxed:
            return "Download the session and your review with the keys below."
        try:
            folder = keep(self.board["title"], self._seat.handouts, self._seat.trader)
        except InputError as error:
            return f"The session and your review could not be written: {error}"
        return f"The session ({SESSION}) and a review of your trading ({REVIEW}) are in {folder}"


def _client(order: ClientOrder) -> Line:
    filled = _BAR * max(0, min(order["done"], order["qty"])) // order["qty"]
    price = "–" if order["price"] is None else format_price(order["price"])
    commission = f", {format_price(order['commission'])} commission" * bool(order["commission"])
    return [
        Span("Client ", "muted"),
        Span(f"{order['side']} {order['qty']:,}", f"{order['side']} bold"),
        Span(f" at {'VWAP ' * order['vwap']}{price}{commission}  "),
        Span("■" * filled, "good"),
        Span("□" * (_BAR - filled), "line"),
        Span(
            f" {order['qty'] - order['done']:,} to go" if order["done"] <= order["qty"] else " overfilled",
            "bold",
        ),
    ]
