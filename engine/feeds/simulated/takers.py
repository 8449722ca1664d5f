"""The crowd's takers: they buy and sell at the best prices, here and away, and pick off generous orders.

Each function returns the shares of an order that is still on its way, delayed or being routed.
"""

from ladderlab.engine.feeds.simulated.away import AwayVenues
from ladderlab.engine.feeds.simulated.turn import SIGNS, TAKER, Turn
from ladderlab.engine.model.commands import Print
from ladderlab.engine.model.prices import ROUND_LOT, reaches, tick_at
from ladderlab.engine.model.terms import Terms, Tif
from ladderlab.engine.model.venues import TRADE_REPORTS

_HERE = Terms(tif=Tif.IOC, book_only=True)
_ROUTED = Terms(tif=Tif.IOC)
_SWEEP = Terms(tif=Tif.IOC, iso=True)
_SWEEP_TICKS = 5


def side(turn: Turn) -> int:
    """A buyer (1) or a seller (-1), more often with the trend than against it."""
    return 1 if turn.dice.chance(0.5 + 0.06 * turn.value.trend) else -1


def arrive(turn: Turn, away: AwayVenues) -> int:
    """Someone comes to trade at the best price."""
    dice, sign = turn.dice, side(turn)
    return trade(turn, away, sign, 1 + dice.below(ROUND_LOT - 1) if dice.chance(0.1) else turn.size())


def trade(turn: Turn, away: AwayVenues, sign: int, qty: int) -> int:
    """Buy (1) or sell (-1) at the best price, here or away, unless that is far from the crowd's own."""
    dice, price = turn.dice, turn.view.nbbo().price(-sign)
    if price is None or not reaches(sign, turn.behind(-sign, turn.inside(-sign), 1), price):
        return 0
    here = price == turn.view.top().price(-sign)
    if not dice.chance(0.5 if here else 0.12):
        away.trade(turn, sign, qty)
        return 0
    if dice.chance(0.1):
        return _take(turn, sign, qty, None, _ROUTED)
    return _take(turn, sign, qty, price, _ROUTED if dice.chance(0.4) else _HERE)


def trade_off_exchange(turn: Turn, sign: int, qty: int) -> None:
    """A dealer fills a buyer (1) or a seller (-1) at the best price, and reports it."""
    price = turn.view.nbbo().price(-sign)
    if price is not None and turn.in_bands(price):
        turn.send(Print(qty, price, TRADE_REPORTS, turn.symbol))


def sweep(turn: Turn, away: AwayVenues, sign: int, qty: int) -> int:
    """Take our best price although it is a few ticks behind the best, whose venues are swept too."""
    best = turn.view.top().price(-sign)
    if best is None or not reaches(sign, turn.behind(-sign, turn.inside(-sign), _SWEEP_TICKS), best):
        return 0
    return _take(turn, sign, qty, best, _HERE if away.held else _SWEEP, _HERE)


def chase(turn: Turn, away: AwayVenues, sign: int) -> int:
    """The value has risen (1) or fallen (-1) through the quotes, and someone gets there before they move."""
    away.trade(turn, sign, turn.size())
    limit, best = turn.behind(sign, turn.inside(-sign), 1), turn.view.top().price(-sign)
    if best is None or not reaches(sign, limit, best) or turn.state.nbbo.price(-sign) is None:
        return 0
    # An ISO may pass away quotes because its sender takes those too; hand-set ones are not taken.
    return _take(turn, sign, 3 * turn.size(), limit, _HERE if away.held else _SWEEP, _HERE)


def pick_off(turn: Turn) -> int:
    """Take a displayed price that is better than the fair value, the sooner the better it is."""
    top = turn.view.top()
    for sign in SIGNS:
        price = top.price(-sign)
        if price is None or not turn.in_bands(price):
            continue
        edge = sign * (turn.value.fair - price) / tick_at(price, turn.state.tick)
        if edge > 0 and turn.dice.chance(0.2 * edge):
            qty = min(2 * turn.size(), top.size(-sign))
            turn.value.push(-sign, qty // 2, turn.state.tick)  # the value gives way to an order that lasts
            return _take(turn, sign, qty, price, _HERE)
    return 0


def _take(turn: Turn, sign: int, qty: int, price: int | None, *choices: Terms) -> int:
    id = turn.enter(TAKER, sign, qty, price, *choices)
    return qty if id and turn.exchange.knows(id) else 0
