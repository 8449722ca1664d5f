"""What happened in an exercise: the market second by second, and the learner's fills and rejects.

The seconds come from a second playing of the session's history, so they are the same however fast,
or in what steps, the learner played it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ladderlab.engine.desk.history import Act, Place, Problem
from ladderlab.engine.desk.session import Session
from ladderlab.engine.desk.timeline import Timeline
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import CROWD, DEFAULT_SYMBOL, ME, Cancel, CancelAll, NewOrder, Replace
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import ROUND_LOT
from ladderlab.engine.model.views import Hold, Phase, Top
from ladderlab.engine.script.actions import Say
from ladderlab.engine.script.broker import Flatten, Oco, Protect
from ladderlab.engine.script.expectations import Expectation


class Sample(NamedTuple):
    time: int
    phase: Phase
    nbbo: Top
    midpoint: int
    """The latest that there has been."""
    drift: int
    """How far the price would have moved since the start without the learner."""
    quoted: tuple[int | None, int | None]
    """The learner's best bid and offer that show a round lot."""
    queued: int
    """The learner's shares that are waiting out a halt; a sale counts as negative."""


class Fill(NamedTuple):
    time: int
    shares: int
    """Negative for a sale."""
    price: int
    fee: int
    """For all its shares; negative for a rebate."""
    took: bool
    """Whether it removed liquidity."""
    midpoint: int
    """Of the NBBO that it met, or for a resting order of the second before."""
    drift: int


class Record(NamedTuple):
    samples: list[Sample]
    """One for each whole second from the start, taken before the learner acted at that moment."""
    fills: list[Fill]
    rejects: list[Event]

    @property
    def position(self) -> int:
        return sum(fill.shares for fill in self.fills)

    @property
    def volume(self) -> int:
        return sum(abs(fill.shares) for fill in self.fills)

    @property
    def fees(self) -> int:
        return sum(fill.fee for fill in self.fills)

    @property
    def spread_paid(self) -> int:
        """What the fills cost beyond the midpoints of their moments; negative when they earned it."""
        return sum(fill.shares * (fill.price - fill.midpoint) for fill in self.fills)

    @property
    def luck(self) -> int:
        """What the market's own moves added to the fills' cost."""
        return sum(fill.shares * fill.drift for fill in self.fills)

    def cost(self, benchmark: int) -> int:
        """What the fills cost beyond trading the same shares at one price, without fees."""
        return sum(fill.shares * (fill.price - benchmark) for fill in self.fills)

    def positions(self) -> Iterator[int]:
        """The shares held at each sample."""
        fills, held = self.fills[::-1], 0
        for sample in self.samples:
            while fills and fills[-1].time <= sample.time:
                held += fills.pop().shares
            yield held


class Recorder:
    """Follows a session from where it stands now, through any rewinding."""

    def __init__(self, session: Session) -> None:
        self.session, self.start = session, session.place
        self._wander = session.wander(DEFAULT_SYMBOL)
        self._restart()

    def record(self) -> Record:
        """Up to the session's present."""
        session = self.session
        if session.history.branch is not self._branch:
            self._restart()
        count = max(0, session.time - self.start.time) // SECOND + 1
        while len(self._samples) < count:
            self._samples.append(self._sample(self.start.time + len(self._samples) * SECOND))
        fills, rejects = [], []
        for event, nbbo, *_ in session.log.kept.played():
            if event.kind is Kind.REJECTED and event.trader in (ME, ""):
                rejects.append(event)
            elif event.kind is Kind.TRADE and event.symbol == DEFAULT_SYMBOL and event.traders.count(ME) == 1:
                fills.append(self._fill(event, nbbo))
        return Record(self._samples[:count], fills, rejects)

    def foul(self) -> str:
        """Why the run cannot count, as what the learner did; empty if it can."""
        history = self.session.history
        if len(history.branches) > 1:
            return "went back in time and acted there"
        if not all(map(_is_fair, history.branch.acts[self.start.acts :])):
            return "changed the market, or traded as someone else"
        return ""

    def _restart(self) -> None:
        session = self.session
        self._branch = session.history.branch
        self._replay = Timeline(session.history, session.recordings, rewindable=False)
        self._samples: list[Sample] = []

    def _sample(self, time: int) -> Sample:
        self._replay.go_to(Place(time, self.start.acts))
        exchange = self._replay.exchange
        state = exchange.view().state()
        orders = exchange.orders(ME, DEFAULT_SYMBOL, live=True)
        shown = [(o.side.sign, o.displayed) for o in orders if o.displayed and o.shown >= ROUND_LOT]
        bid = max((price for sign, price in shown if sign > 0), default=None)
        ask = min((price for sign, price in shown if sign < 0), default=None)
        queued = sum(order.side.sign * order.open for order in orders if order.hold is Hold.HALT)
        midpoint = state.nbbo.midpoint or (self._samples[-1].midpoint if self._samples else state.last or 0)
        drift = self._replay.wander(DEFAULT_SYMBOL) - self._wander
        return Sample(time, state.phase, state.nbbo, midpoint, drift, (bid, ask), queued)

    def _fill(self, trade: Event, nbbo: Top | None) -> Fill:
        figures = trade.figures
        side, sign = ("buy", 1) if figures["buyer"] == ME else ("sell", -1)
        took = figures["remover"] == figures[side]
        before = self._samples[max(0, trade.time - self.start.time - 1) // SECOND]
        reopening = before.phase is not Phase.REGULAR
        midpoint = (nbbo.midpoint if nbbo and (took or reopening) else None) or before.midpoint
        qty = figures["qty"]
        return Fill(
            trade.time,
            sign * qty,
            figures["price"],
            qty * figures[f"{side}_fee"],
            took,
            midpoint,
            before.drift,
        )


def _is_fair(act: Act) -> bool:
    action = act.action
    if isinstance(action, NewOrder | Flatten | Protect):
        return action.trader == ME
    if isinstance(action, Cancel | Replace):
        return not action.id.startswith(CROWD)
    return isinstance(action, CancelAll | Oco | Say | Expectation | Problem)
