"""The characters that a simulated market can have."""

from dataclasses import dataclass
from typing import NamedTuple

from ladderlab.engine.model.prices import DOLLAR


class Relative(NamedTuple):
    """A further symbol of a preset."""

    symbol: str
    price: int
    sympathy: float | None
    """How far it follows news of the first symbol, from -1 to 1. None makes it a fund of the others."""


@dataclass(frozen=True, kw_only=True)
class Flow:
    """How a lively crowd trades. tests/benchmarks/realism.py measures what comes of these figures."""

    ticks: float
    """The deviation of the value's move in a second."""
    widening: float
    """The ticks by which the spread widens, on average."""
    bursts: float = 0.041
    """The chance in a quiet turn that a taker starts a run of trades."""
    sweeps: float = 0.03
    """The share of takers' orders that come to our book even when another has a better price."""
    off_exchange: float = 0.35
    """The share of the rest that dealers fill."""
    news_seconds: int = 180
    """The mean time between headlines."""
    relatives: tuple[Relative, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Preset:
    summary: str
    price: int = 20 * DOLLAR
    """Where it starts, unless the symbol already has a price."""
    trend: int = 0
    volatility: int = 2
    activity: int = 4
    spread: float = 0.0
    """How many ticks the crowd wants between its bid and its offer, before rounding outward."""
    lots: int = 4
    """The typical order, in round lots."""
    gaps: float = 0.0
    """The share of prices at which no maker quotes."""
    locking: float = 0.0
    """The share of the time that an away venue locks the market."""
    plot: tuple[tuple[int, float], ...] = ()
    """A path for the price: seconds of regular trading, and the change by then as a fraction."""
    bands: bool = False
    """Whether it turns on computed price bands."""
    flow: Flow | None = None
    """What makes it lively: real order sizes, trades in bursts, and news."""


PRESETS: dict[str, Preset] = {
    "calm": Preset(summary="A liquid stock, a cent or two wide, that drifts a tick at a time."),
    "trending": Preset(
        summary="Buyers keep coming, and the price climbs with few setbacks.", trend=3, activity=5
    ),
    "volatile": Preset(
        summary="A fast, wide market that jumps several ticks at a time.",
        volatility=7,
        activity=7,
        spread=2.0,
    ),
    "thin": Preset(
        summary="Few and small orders, a wide spread, and gaps in the book.",
        activity=2,
        spread=6.0,
        lots=1,
        gaps=0.45,
    ),
    "locked": Preset(
        summary="Away venues often lock each other, so orders slide and midpoint pegs wait.",
        locking=0.4,
    ),
    "penny": Preset(
        summary="A stock under a dollar, quoted in hundredths of a cent and in large sizes.",
        price=DOLLAR // 2,
        volatility=3,
        spread=2.0,
        lots=25,
    ),
    "flash-crash": Preset(
        summary="After twenty quiet seconds the price falls to its band, pauses, and recovers.",
        activity=6,
        plot=((0, 0.0), (20, 0.0), (60, -0.08), (85, -0.08), (145, -0.05), (385, -0.005)),
        bands=True,
    ),
    "lively": Preset(
        summary="Like a real $158 stock: odd lots, trades in bursts, a spread that breathes, and news.",
        price=158 * DOLLAR,
        lots=1,
        flow=Flow(ticks=0.54, widening=1.8),
    ),
    "pricey": Preset(
        summary="Like a real $585 stock: eighteen cents wide, a sparse book, fast moves, and news.",
        price=585 * DOLLAR,
        spread=10.5,
        lots=1,
        gaps=0.7,
        flow=Flow(ticks=2.95, widening=5.2, sweeps=0.14),
    ),
    "sector": Preset(
        summary="Four symbols that move together, with news: a stock, its rival, its supplier and a fund.",
        price=42 * DOLLAR,
        activity=3,
        lots=1,
        flow=Flow(
            ticks=0.45,
            widening=1.0,
            news_seconds=60,
            relatives=(
                Relative("RIVAL", 36 * DOLLAR, -0.4),
                Relative("PARTS", 27 * DOLLAR, 0.5),
                Relative("INDEX", 35 * DOLLAR, None),
            ),
        ),
    ),
}
