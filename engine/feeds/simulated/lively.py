"""A crowd fitted to real stocks: takers come in bursts that excite more, and its value follows a story."""

from typing import TYPE_CHECKING, Self

from ladderlab.engine.feeds.simulated import takers
from ladderlab.engine.feeds.simulated.market import SimulatedMarket
from ladderlab.engine.feeds.simulated.news import news_event
from ladderlab.engine.feeds.simulated.presets import Flow
from ladderlab.engine.feeds.simulated.story import Story
from ladderlab.engine.feeds.simulated.turn import Turn
from ladderlab.engine.feeds.source import Send
from ladderlab.engine.model.clock import MILLISECOND
from ladderlab.engine.model.prices import tick_at
from ladderlab.engine.model.views import Phase

if TYPE_CHECKING:
    from ladderlab.engine.exchange.exchange import Exchange

_COOLING = 8  # seconds
_HEAT_OF_A_TRADE = 0.13
_HEAT_OF_NEWS = 3.0
_HOTTEST = 5.0
_LONGEST_BURST = 30
_SPREAD_SECONDS = 6  # how long the spread keeps a width


class LivelyMarket(SimulatedMarket):
    _chasing = 0.02

    def __init__(
        self, preset: str, symbol: str, seed: int, start: int, price: int | None, flow: Flow, story: Story
    ) -> None:
        super().__init__(preset, symbol, seed, start, price)
        self._flow, self._story = flow, story
        self._heat = 0.0
        """How many times likelier than usual a burst is, less one."""
        self._burst = 0
        """The trades that the taker of the moment has still to make, negative for a seller."""
        self._side = 1
        self._moved = 0.0
        """The ticks that the story has moved and the value has yet to."""

    def step(self, exchange: "Exchange", send: Send) -> None:
        moved, headlines = self._story.read(self.symbol, exchange.time)
        self.news = ()
        if self._activity and self._value.volatility and self._phase is not Phase.CLOSED:
            self._moved += moved * self._value.volatility / self._value.preset.volatility
            self._heat += _HEAT_OF_NEWS * len(headlines)
            self.news = tuple(news_event(exchange.time, self.symbol, text) for text in headlines)
        super().step(exchange, send)

    def copy(self) -> Self:
        twin = super().copy()
        twin._story = self._story.copy()
        return twin

    def usual_price(self, price: int) -> None:
        """Where it starts unless the symbol already has a price."""
        self._value.base = price

    def _drift(self, turn: Turn, seconds: float) -> None:
        tick, dice = turn.state.tick, self._dice
        self._value.move(self._moved * tick_at(int(self._value.fair), tick), seconds, tick)
        self._moved = 0.0
        self._heat = min(self._heat, _HOTTEST) / (1 + seconds / _COOLING)
        if dice.chance(seconds / _SPREAD_SECONDS):
            usual = self._flow.widening * dice.between(0, 2) * dice.between(0, 2)
            self._widening = usual * (0.8 + self._heat / 4)

    def _act(self, turn: Turn) -> None:
        dice = self._dice
        if not self._burst and dice.chance(self._flow.bursts * (1 + self._heat)):
            self._side = self._side if dice.chance(0.3) else takers.side(turn)
            # Most takers trade once or twice, and a few go on and on.
            self._burst = self._side * min(_LONGEST_BURST, int(1 / dice.between(0.02, 1)))
        if self._burst:
            self._burst -= self._side
            self._heat += _HEAT_OF_A_TRADE
            if dice.chance(self._flow.sweeps):
                self._in_flight += takers.sweep(turn, self._away, self._side, turn.size())
            elif dice.chance(self._flow.off_exchange):
                takers.trade_off_exchange(turn, self._side, turn.size())
            else:
                self._in_flight += takers.trade(turn, self._away, self._side, turn.size())
        else:
            self._makers.answer(turn)
            (self._makers if dice.chance(0.8) else self._away).act(turn)
        self._in_flight += takers.pick_off(turn)

    def _pause(self, phase: Phase) -> int:
        if self._burst and self._activity and phase is Phase.REGULAR:
            return (1 + self._dice.mostly_low(40)) * MILLISECOND
        return super()._pause(phase)
