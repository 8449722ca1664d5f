"""Starts the markets of a preset."""

from ladderlab.engine.feeds.simulated.market import SimulatedMarket


def start_markets(
    preset: str, symbol: str, seed: int, start: int, price: int | None = None
) -> list[SimulatedMarket]:
    """One market for each of the preset's symbols, ``symbol``'s first. Raises CommandError."""
    return [SimulatedMarket(preset, symbol, seed, start, price)]
