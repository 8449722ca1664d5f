"""A person's time in one seat: the selected order, the symbols on the ladders and the last message."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import takewhile
from typing import Literal

from ladderlab.engine.desk.broker.ledger import WARNING
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import HOUR, MINUTE, format_time
from ladderlab.engine.model.commands import Command
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.seat.seat import Owner, Reply, Seat, Then
from ladderlab.engine.seat.telling import tell
from ladderlab.tui.opening import Opening
from ladderlab.tui.wording import fills_in_words, rule_name

Tone = Literal["accent", "good", "warning"]
Done = Callable[[Sequence[Event]], object]
OPENING_BELL = 9 * HOUR + 30 * MINUTE
_LONGEST_MESSAGE = 600


class Sitting:
    def __init__(self, seat: Seat, opening: Opening | None = None) -> None:
        self.seat, self.opening = seat, opening
        self.selected = ""
        """The id of the order that the order keys act on."""
        self.ladders: list[str] = []
        """Every symbol, in the order in which the ladders show them."""
        self.armed = False
        """Whether a click or a key on the ladder sends at once."""
        self.message = ""
        self.tone: Tone = "accent"
        self.hinting = False
        self.held = False
        """Whether the player must wait, for a comparison or a long job."""
        self.on_arrival: Callable[[], None] | None = None
        """Called once the player's journey is over."""
        self._told: set[str] = set()
        self._stalled = False
        self._serial: int | None = None

    @property
    def playing(self) -> bool:
        owner = self.seat.owner
        return owner is not None and owner.player.playing

    @property
    def seeking(self) -> bool:
        """Whether the player is on a journey, or building a recording's book while the clock stands."""
        owner = self.seat.owner
        return owner is not None and (owner.player.travelling or (self._stalled and owner.player.busy))

    # Orders

    @property
    def order(self) -> OrderState | None:
        return self.seat.order(self.selected) if self.selected else None

    @property
    def order_in_view(self) -> OrderState | None:
        """The selected order, or else the person's newest open one, on which the order keys then act."""
        return self.order or self._newest_open(self.seat.trader)

    @property
    def order_to_explain(self) -> OrderState | None:
        """The order in view, or else anyone's latest, even if it is done."""
        return self.order_in_view or next(reversed(self.seat.orders()), None)

    def orders(self) -> list[OrderState]:
        """Working orders before finished ones, and otherwise the newest first."""
        finished = [order for order in self.seat.orders() if not order.open]
        return [*finished, *self.seat.orders(live=True)][::-1]

    def open_order(self) -> OrderState:
        """The selected order, or once that is done the newest open one here. Raises InputError."""
        order = self.order
        if not order or not order.live:
            order = self._newest_open(self.seat.trader) or self._newest_open(None)
        if order is None:
            raise InputError("There is no open order. Press b to buy or s to sell.")
        self.selected = order.id
        return order

    def _newest_open(self, trader: str | None) -> OrderState | None:
        symbol, orders = self.seat.symbol, reversed(self.seat.orders(live=True))
        return next(
            (each for each in orders if each.symbol == symbol and trader in (None, each.trader)), None
        )

    def total(self, trader: str) -> int:
        """A trader's profit after fees, over all symbols."""
        return sum(
            self.seat.position(*account).net for account in self.seat.accounts() if account[0] == trader
        )

    def lay_out_symbols(self, ladders: int, current: int) -> int:
        """See that one of so many ladders has the seat's symbol, else the current one. Returns which has."""
        symbol = self.seat.symbol
        known = dict.fromkeys((symbol, *self.seat.symbols()))
        order = self.ladders = [name for name in dict.fromkeys((*self.ladders, *known)) if name in known]
        if (at := order.index(symbol)) < ladders:
            return at
        current = min(current, ladders - 1)
        order[at], order[current] = order[current], symbol
        return current

    # Acting

    def say(self, text: str, tone: Tone = "accent") -> None:
        """Show a message until the next key or click."""
        self.message = text if len(text) <= _LONGEST_MESSAGE else f"{text[:_LONGEST_MESSAGE]}…"
        self.tone = tone

    def send(self, command: Command, done: Done | None = None) -> None:
        """Raises InputError if the seat refuses at once. A later refusal becomes the message."""
        self._ask(partial(self.seat.send, command), done)

    def execute(self, line: str, done: Done | None = None) -> None:
        """The same for a statement of the script language."""
        self._ask(partial(self.seat.execute, line), done)

    def _ask(self, request: Callable[[Then], None], done: Done | None) -> None:
        refusals: list[InputError] = []
        waiting, branch = True, self._branch()

        def answered(reply: Reply) -> None:
            if reply.error and waiting:
                refusals.append(reply.error)
            elif reply.error:
                self.say(str(reply.error), "warning")
            else:
                if (now := self._branch()) != branch:
                    self.say(f"That began branch {now}. What came after is kept as branch {branch}: press B.")
                self._take(reply.events)
                if done:
                    done(reply.events)

        request(answered)
        waiting = False
        if refusals:
            raise refusals[0]

    def _branch(self) -> int:
        return self.seat.owner.session.history.branch.number if self.seat.owner else 0

    def _take(self, events: Sequence[Event]) -> None:
        begun = (each.order for each in events if each.kind in (Kind.ACCEPTED, Kind.WAITING) and each.order)
        refused = (
            each.order for each in events if each.kind is Kind.REJECTED and self.seat.order(each.order)
        )
        if first := next(begun, ""):
            self.selected = first
            if self.hinting and self.seat.owner and len(self.seat.orders()) == 1:
                self.seat.owner.player.pause()  # or it would be on to the next thing before it is read
        else:
            self.selected = next(refused, self.selected)
        self._warn(events)

    def _warn(self, events: Iterable[Event]) -> None:
        for event in events:
            if event.kind is Kind.REJECTED or event.reason.code == WARNING:
                rule = f" {rule_name(event.citation)}" * bool(event.rule)
                self.say(tell(event, self.seat.trader) + rule, "warning")

    def catch_up(self, fills: bool) -> None:
        """Show a refusal that came after its request was answered, such as of shares that a flatten left;
        and with ``fills``, each fill, which the log may have no room to keep in view.
        """
        log, seen, owner, trader = self.seat.log(), self._serial, self.seat.owner, self.seat.trader
        self._serial = log[-1].serial if log else -1
        if seen is None or (owner and (owner.session.in_past or owner.session.upcoming)):
            return
        fresh = [entry.event for entry in takewhile(lambda entry: entry.serial > seen, reversed(log))][::-1]
        own = [event for event in fresh if trader in event.traders]
        traded = [event for event in own if event.kind is Kind.TRADE]
        if traded and fills and not self.hinting and (self.tone == "good" or not self.message):
            self.say(fills_in_words(traded, trader), "good")
        self._warn(own)

    # Playing

    def start(self) -> None:
        """Begin to play. A recording of the small hours is played through to the opening bell."""
        if owner := self.seat.owner:
            owner.player.play()
            unplaced = self.opening and self.opening.start is None
            if owner.session.recording and unplaced and owner.session.time < OPENING_BELL:
                self.on_arrival = partial(self._at_the_bell, owner)
                owner.player.seek(OPENING_BELL)

    def _at_the_bell(self, owner: Owner) -> None:
        session = owner.session
        if session.next_record() is None:
            owner.player.seek(session.start)
        elif not self.hinting and not self.message:
            self.say(f"The recording begins at {format_time(session.start, 0)}. Press g to go to any time.")

    def tick(self, elapsed: float, budget: float) -> None:
        if self.held:
            return
        if owner := self.seat.owner:
            self._play(owner, elapsed, budget)
        if news := [trouble for trouble in self._troubles() if trouble not in self._told]:
            self._told.update(news)
            self.say(news[0] + f" ({len(news) - 1} more under Notices.)" * (len(news) > 1), "warning")

    def _play(self, owner: Owner, elapsed: float, budget: float) -> None:
        session, player = owner.session, owner.player
        playing, before = player.playing, session.time
        owner.tick(elapsed, budget)
        self._stalled = session.time == before
        if self.on_arrival and not player.busy:
            arrived, self.on_arrival = self.on_arrival, None
            arrived()
        used_up = session.next_act() is None and session.next_record() is None
        if playing and not player.playing and used_up and session.time < session.horizon:
            self.say("That is the end. You can go on by hand, or step back with the comma key.")

    def _troubles(self) -> list[str]:
        """What must not wait until the notices are opened."""
        if not self.seat.owner:
            return self.seat.notices()
        session = self.seat.owner.session
        troubles = [session.journal.trouble] if session.journal and session.journal.trouble else []
        if session.recording and session.recording.error:
            troubles.append(str(session.recording.error))
        troubles += [problem.note for problem in session.problems[-1:]]
        troubles += [*session.remarks, *session.recordings.notices]
        if session.recording and not self._told:  # what was assumed of the file; later ones only count lines
            troubles += session.recording.notices()[:1]
        return troubles
