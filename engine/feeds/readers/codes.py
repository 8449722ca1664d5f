"""What the codes of the consolidated tape mean: venues, conditions, and the status of a symbol.

Massive (Polygon) gives numbers for the tape's letters, and Alpaca gives the letters in a list.
"""

import re
from functools import lru_cache

from ladderlab.engine.feeds.readers.figures import is_blank, shown
from ladderlab.engine.feeds.records import Reading
from ladderlab.engine.model.venues import LIT_VENUES, SPARE_VENUES, TRADE_REPORTS

_SPELLINGS = {  # the tape's letter, Massive's number, the market identifier code, and other names
    "AMERICAN": "A 1 XASE AMEX NYSEAMERICAN", "BX": "B 2 XBOS NASDAQBX", "TXSE": "F 23", "24X": "G 22 24EQ",
    "NATIONAL": "C 3 XCIS NSX NYSENATIONAL", TRADE_REPORTS: "D 4 FINR FINN FINY FINC XADF ADF TRF",
    "MIAX": "H 20 EPRL PEARL MIAXPEARL", "ISE": "I 6 XISE", "EDGA": "J 7 CBOEEDGA", "EDGX": "K 8 CBOEEDGX",
    "LTSE": "L 14", "CHX": "M 9 XCHI NYSECHICAGO NYSETEXAS", "NYSE": "N 10 XNYS", "MEMX": "U 21",
    "ARCA": "P 11 ARCX NYSEARCA", "NASDAQ": "Q T 12 XNAS XNGS NSDQ ISLAND", "IEX": "V 15 IEXG",
    "CBSX": "W 16", "PSX": "X 17 XPSX XPHL NASDAQPSX", "BYX": "Y 18 BATY CBOEBYX",
    "BZX": "Z 19 BATS CBOEBZX",
}  # fmt: skip
_VENUES = {name: name for name in (*LIT_VENUES, TRADE_REPORTS)} | {
    code: name for name, codes in _SPELLINGS.items() for code in codes.split()
}
_MASSIVE_SALES = {
    2: "W", 5: "G", 7: "C", 8: "6", 9: "X", 10: "4", 13: "U", 15: "M", 16: "Q", 17: "O", 18: "5", 19: "6",
    20: "N", 21: "H", 22: "P", 25: "O", 28: "5", 29: "R", 32: "Z", 33: "Z", 38: "9", 52: "V", 53: "7",
}  # fmt: skip

AUCTIONS = frozenset("O56X")
NOT_LAST_SALES = frozenset("BCGHMNPQRUVWZ479")
FIRST_WITHDRAWAL = 7
"""Correction codes from here up mark cancelled trades and the notices about them."""
NOT_FIRM = frozenset("CLNU4IXZ")
"""Quote conditions: closing, closed, not firm, auction; on Nasdaq's tape also imbalance, influx, no open."""

HALT, RESUME, WITHDRAW, NO_QUOTE = "halt", "resume", "withdraw", "no quote"
# The two tapes use the same letters for different things. Price bands (0, 9) come in the quote's columns.
_BANDS = dict.fromkeys("09", NO_QUOTE)
_CTA_STATUS = dict.fromkeys("ACDEFMNOPV123", HALT) | _BANDS | {"T": RESUME, "G": NO_QUOTE}
_UTP_STATUS = (
    dict.fromkeys((*"ABCDEFGHIJKLMNOPQR123", "A1", "A3", "A4"), HALT)
    | dict.fromkeys((*"STUVWXYZ", "A2"), RESUME)
    | _BANDS
)
RESTRICTIONS = dict.fromkeys("ACE12", True) | dict.fromkeys("D0", False)


@lru_cache(256)
def code(cell: str) -> str:
    """A cell of one code, without what spreadsheets and lists put around it."""
    text = cell.strip(" []'\"").upper().removesuffix(".0").removesuffix(",0")
    return "" if is_blank(text) else text


def status(cell: str, on_nasdaq: bool) -> str:
    """What a security status does; one that stops only its own venue withdraws that venue's quote."""
    return (_UTP_STATUS if on_nasdaq else _CTA_STATUS).get(code(cell), WITHDRAW) if code(cell) else ""


@lru_cache(256)
def sale_conditions(cell: str, numbered: bool) -> str:
    """The tape's letters."""
    codes = code(cell)
    if numbered and re.fullmatch(r"[0-9,; ]{0,60}", codes):
        return "".join(_MASSIVE_SALES.get(int(number), "") for number in re.findall("[0-9]+", codes))
    codes = re.sub("['\",;]", "", codes).replace(" ", "")
    if not re.fullmatch("[@A-Z0-9]{0,4}", codes):
        raise ValueError(f"the sale condition {shown(cell)} is not up to four one-letter codes")
    return codes


class Venues:
    """The venues of one recording. A code that is not known is given a spare name."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._spares: dict[str, str] = {}
        self.named = lru_cache(256)(self._named)
        """None for a blank cell, and once the spare names have run out."""

    def spare(self, text: str) -> str | None:
        if text not in self._spares and len(self._spares) < len(SPARE_VENUES):
            self._spares[text] = SPARE_VENUES[len(self._spares)]
            self._reading.remark(
                f"The venue {shown(text)} is not a known one, and plays as {self._spares[text]}"
            )
        return self._spares.get(text)

    def _named(self, cell: str) -> str | None:
        text = code(cell)
        if not re.fullmatch(r"[A-Z0-9 ._?-]{0,30}", text):
            raise ValueError(f"the venue {shown(cell)} is not an exchange's code or name, such as N or NYSE")
        return (_VENUES.get(re.sub("[ ._-]", "", text)) or self.spare(text)) if text else None
