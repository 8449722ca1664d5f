"""A seeded market of makers, takers and away venues that trades one symbol and reacts to people's orders."""

import copy
from typing import TYPE_CHECKING, Self

from ladderlab.engine.feeds.simulated import takers
from ladderlab.engine.feeds.simulated.away import AwayVenues
from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.feeds.simulated.makers import Makers, clear_crowd
from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.feeds.simulated.turn import SIGNS, Turn
from ladderlab.engine.feeds.simulated.value import HIGHEST, LOWEST, Value
from ladderlab.engine.feeds.source import Send
from ladderlab.engine.files.errors import suggestion
from ladderlab.engine.model.clock import MILLISECOND, SECOND, time_of_day
from ladderlab.engine.model.commands import CROWD, Bands, CommandError, Declare
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.prices import DOLLAR, format_price, snap, tick_at
from ladderlab.engine.model.views import Phase

if TYPE_CHECKING:
    from ladderlab.engine.exchange.exchange import Exchange

_OPEN, _END = time_of_day("09:30"), time_of_day("20:00")
_AUCTIONS = (Phase.OPENING, Phase.REOPENING)
_EXTENDED = (Phase.EARLY, Phase.PRE_OPENING, Phase.POST_CLOSING)
_TRADING = (Phase.REGULAR, *_AUCTIONS, *_EXTENDED)
_CLOSE = (Phase.REGULAR, Phase.POST_CLOSING)  # when Day orders expire, and the book must be built anew
_EXTENDED_WIDENING = 3  # ticks
_EXTENDED_PACE = 0.3


class SimulatedMarket:
    """A `Source`. Raises CommandError for an unknown preset or a price out of range.

    Without ``price`` it starts where the symbol already trades, or else at the preset's price.
    """

    _chasing = 0.4
    """The chance that someone trades ahead of a move in the quotes."""

    def __init__(self, preset: str, symbol: str, seed: int, start: int, price: int | None = None) -> None:
        if preset not in PRESETS:
            raise CommandError(f"there is no simulated market '{preset}'{suggestion(preset, PRESETS)}")
        self.preset = preset
        self.symbol = symbol
        character = PRESETS[preset]
        self._activity = character.activity
        self._value = Value(character, character.trend, character.volatility, character.price)
        self._dice = Dice(f"{seed} {symbol} {preset}")
        self._makers = Makers()
        self._away = AwayVenues()
        self._time = self._next = start
        self._phase: Phase | None = None
        self._priced = False
        self._orders = 0
        self._volume = 0
        """The shares traded by the end of the last turn."""
        self._in_flight = 0
        """The crowd's own shares that may trade between turns."""
        self._midpoint: int | None = None
        self._widening = 0.0
        """The ticks that the crowd adds to its spread for now."""
        self.news: tuple[Event, ...] = ()
        """What broke in the last step."""
        self.steer(price=price)

    def steer(
        self,
        *,
        price: int | None = None,
        trend: int | None = None,
        volatility: int | None = None,
        activity: int | None = None,
    ) -> None:
        """Move the fair value, or set the trend (-5 to 5), volatility or activity (0 to 10)."""
        for name, value, low, high in (
            ("trend", trend, -5, 5),
            ("volatility", volatility, 0, 10),
            ("activity", activity, 0, 10),
        ):
            if value is not None and not low <= value <= high:
                raise CommandError(f"a simulated market's {name} runs from {low} to {high}, not {value}")
        if price is not None:
            if not LOWEST <= price <= HIGHEST:
                limits = f"{format_price(LOWEST)} to {format_price(HIGHEST)}"
                raise CommandError(f"a simulated market's price runs from {limits}")
            self._value.jump(price + tick_at(price) / 2)  # so that the price itself is the bid
            self._away.held.clear()
            self._priced = True
        self._value.trend = self._value.trend if trend is None else trend
        self._value.volatility = self._value.volatility if volatility is None else volatility
        self._activity = self._activity if activity is None else activity

    @property
    def wander(self) -> int:
        """How far chance alone has moved the fair value, whatever anyone has traded or shown."""
        return round(self._value.wander)

    def next_time(self) -> int | None:
        return self._next if self._next < _END else None

    def step(self, exchange: "Exchange", send: Send) -> None:
        turn = Turn(exchange, send, self.symbol, self._value, self._dice, lambda: self._new_id(exchange))
        if self._phase is None:
            self._begin(turn)
        phase = turn.state.phase
        if phase in _TRADING:
            self._trade(turn)
        else:
            self._makers.withdraw(turn)
            self._away.notice_hands(turn, traded=False)
            self._away.withdraw(turn)
        self._away.look(turn)
        self._volume, self._midpoint = _volume(turn), turn.view.nbbo().midpoint
        self._phase, self._time = phase, turn.now
        self._next = turn.now + self._pause(phase)
        if turn.now < _OPEN < self._next:
            self._next = _OPEN

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._value, twin._dice = copy.copy(self._value), self._dice.copy()
        twin._makers, twin._away = self._makers.copy(), self._away.copy()
        return twin

    def _begin(self, turn: Turn) -> None:
        state, value = turn.state, self._value
        known = state.nbbo.midpoint or state.last or state.close
        if not self._priced:
            # A penny stock does not take over a $20 price, nor the other way round.
            fits = known and (known < DOLLAR) == (turn.preset.price < DOLLAR)
            value.jump(known if known and fits else value.base + tick_at(int(value.base)) / 2)
        value.settle()
        clear_crowd(turn)
        if state.close is None:
            turn.send(Declare(self.symbol, close=snap(int(value.fair), -1, state.tick)))
        if turn.preset.bands and state.bands is None:
            turn.send(Bands(auto=True, symbol=self.symbol))
        self._away.look(turn)
        self._volume = _volume(turn)

    def _trade(self, turn: Turn) -> None:
        makers, away, dice = self._makers, self._away, self._dice
        starting = self._phase not in _TRADING or (self._phase, turn.state.phase) == _CLOSE
        moved = self._revalue(turn)
        if moved and not starting and self._activity and dice.chance(self._chasing):
            self._in_flight += takers.chase(turn, away, moved)
            away.look(turn)
        makers.retreat(turn)
        away.follow(turn)
        if turn.state.phase in _AUCTIONS:
            away.auction(turn)
        turn.state = turn.view.state()
        makers.refill(turn, at_once=starting)
        if self._activity and not starting:
            self._act(turn)

    def _revalue(self, turn: Turn) -> int:
        """Bring the fair value up to date; returns 1 if it has passed the crowd's offer, -1 its bid."""
        value, state = self._value, turn.state
        traded = _volume(turn) - self._volume
        bounds = self._away.notice_hands(turn, traded > 0)
        if self._activity:
            seconds = min(turn.now - self._time, 5 * SECOND) / SECOND
            self._drift(turn, seconds)
            for sign in SIGNS:
                price, shown = turn.people_at_best(sign)
                if price and price == state.nbbo.price(sign) and sign * (price - value.fair) < 0:
                    value.lean(sign, shown, seconds, state.tick)
        outside, self._in_flight = traded - self._in_flight, 0
        if outside > 0 and self._midpoint and state.last and state.last != self._midpoint:
            sign = 1 if state.last > self._midpoint else -1
            ticks = value.push(sign, outside, state.tick)
            if ticks >= 0.5:
                self._makers.fade(turn, -sign, ticks)
        value.settle(*bounds)
        bid, ask = value.bid, value.ask
        value.quote(state.tick, self._widening + _EXTENDED_WIDENING * (state.phase in _EXTENDED))
        return (value.ask > ask) - (value.bid < bid)

    def _drift(self, turn: Turn, seconds: float) -> None:
        self._value.drift(seconds, turn.state.tick, self._dice, turn.state.phase is Phase.REGULAR)

    def _act(self, turn: Turn) -> None:
        """The turn's one deed, and the crowd's answer to what people are showing."""
        dice = self._dice
        self._makers.answer(turn)
        deed = dice.between(0, 1)
        if deed < 0.48:
            self._makers.act(turn)
        elif deed < 0.87:
            self._away.act(turn)
        else:
            self._in_flight += takers.arrive(turn, self._away)
        self._in_flight += takers.pick_off(turn)

    def _pause(self, phase: Phase) -> int:
        """The time to the next turn, in whole milliseconds."""
        if phase not in _TRADING or not self._activity:
            return 10 * SECOND if phase is Phase.CLOSED else SECOND
        per_second = self._activity * (_EXTENDED_PACE if phase in _EXTENDED else 1)
        return int(self._dice.between(100, 1900) / per_second) * MILLISECOND

    def _new_id(self, exchange: "Exchange") -> str:
        while True:
            self._orders += 1
            if not exchange.knows(id := f"{CROWD}{self.symbol}-{self._orders}"):
                return id


def _volume(turn: Turn) -> int:
    return sum(turn.view.volumes().values())
