"""The names of the trading venues."""

SPARE_VENUES = tuple(f"OTHER{number}" for number in range(1, 9))
"""Lit venues that stand for those which a recording names and this list does not."""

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
    "MEMX",
    "MIAX",
    "LTSE",
    "24X",
    "TXSE",
    "CBSX",
    "ISE",
    *SPARE_VENUES,
)
"""Venues whose quotes are protected. Routing breaks ties in this order, so a new one goes after the rest."""

DARK_VENUES = ("DARK1", "DARK2", "DARK3")
"""Venues whose prices nobody sees: they are never part of the NBBO."""

VENUES = LIT_VENUES + DARK_VENUES

TRADE_REPORTS = "FINRA"
"""Where trades made off the exchanges are reported. It has no quotes."""
