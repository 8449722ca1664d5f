"""The names of the trading venues."""

LIT_VENUES = (
    "NYSE",
    "NASDAQ",
    "ARCA",
    "AMERICAN",
    "NATIONAL",
    "BX",
    "PSX",
    "BZX",
    "BYX",
    "EDGA",
    "EDGX",
    "IEX",
    "CHX",
    "LAVA",
)
"""Venues whose quotes are protected."""

DARK_VENUES = ("DARK1", "DARK2", "DARK3")
"""Venues whose prices nobody sees: they are never part of the NBBO."""

VENUES = LIT_VENUES + DARK_VENUES

TRADE_REPORTS = "FINRA"
"""Where trades made off the exchanges are reported. It has no quotes."""
