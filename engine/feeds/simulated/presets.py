"""The characters that a simulated market can have."""

from dataclasses import dataclass

from ladderlab.engine.model.prices import DOLLAR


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
}
