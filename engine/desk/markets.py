"""Starts, steers and stops a session's simulated markets. Each function returns the note for the log."""

from typing import TYPE_CHECKING

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.script.actions import Market, Steer
from ladderlab.engine.script.writer import action_text

if TYPE_CHECKING:
    from ladderlab.engine.feeds.simulated.market import SimulatedMarket

Markets = dict[str, tuple[str, "SimulatedMarket"]]
"""By symbol, each with the name of its preset."""


def switch(markets: Markets, market: Market, exchange: Exchange) -> str:
    from ladderlab.engine.feeds.simulated.starting import start_markets  # most scripts have none

    preset, symbol = market.preset, market.symbol
    if preset is None:
        _running(markets, symbol)
        del markets[symbol]
        return f"The simulated market in {symbol} stops. Its orders and quotes stay as they are."
    started = start_markets(preset, symbol, exchange.seed, exchange.time, market.price)
    markets |= {each.symbol: (preset, each) for each in started}
    return f"A simulated market starts in {', '.join(each.symbol for each in started)}: {preset}."


def steer(markets: Markets, how: Steer) -> str:
    market = _running(markets, how.symbol)
    market.steer(price=how.price, trend=how.trend, volatility=how.volatility, activity=how.activity)
    steering = action_text(how, how.symbol).removeprefix("steer ")
    return f"The simulated market in {how.symbol} is steered: {steering}."


def _running(markets: Markets, symbol: str) -> "SimulatedMarket":
    if symbol not in markets:
        raise InputError(f"no simulated market is running in {symbol}: start one with 'market calm'")
    return markets[symbol][1]
