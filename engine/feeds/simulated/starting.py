"""Starts the markets of a preset."""

from ladderlab.engine.feeds.simulated.market import SimulatedMarket
from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.model.commands import DEFAULT_SYMBOL


def start_markets(
    preset: str, symbol: str, seed: int, start: int, price: int | None = None
) -> list[SimulatedMarket]:
    """One market for each of the preset's symbols, ``symbol``'s first. Raises CommandError."""
    flow = PRESETS[preset].flow if preset in PRESETS else None
    if flow is None:
        return [SimulatedMarket(preset, symbol, seed, start, price)]
    # Imported here, so that the default market starts without them.
    from ladderlab.engine.feeds.simulated.lively import LivelyMarket
    from ladderlab.engine.feeds.simulated.story import Story

    # A relative whose name the first symbol has taken goes by the default one.
    others = {DEFAULT_SYMBOL if each.symbol == symbol else each.symbol: each.price for each in flow.relatives}
    story = Story(flow, (symbol, *others), f"{seed} {symbol} {preset} story", start)
    markets: list[SimulatedMarket] = [LivelyMarket(preset, symbol, seed, start, price, flow, story)]
    for name, usual in others.items():
        markets.append(relative := LivelyMarket(preset, name, seed, start, None, flow, story.copy()))
        relative.usual_price(usual)
    return markets
