"""Turns a feed's repeated status flags into commands, one for each change."""

from ladderlab.engine.model.commands import Command, Halt, OpenNow, Resume, ShortSaleRestriction


class Status:
    def __init__(self) -> None:
        self._causes: dict[str, set[str]] = {}
        self._restricted: set[str] = set()

    def halt(self, symbol: str, on: bool, cause: str = "") -> tuple[Command, ...]:
        """Trading starts again once every cause has ended. One venue's feed has no other to wait for."""
        causes = self._causes.setdefault(symbol, set())
        before = bool(causes)
        (causes.add if on else causes.discard)(cause)
        if bool(causes) == before:
            return ()
        return (Halt(symbol),) if causes else (Resume(symbol), OpenNow(symbol))

    def restrict(self, symbol: str, on: bool) -> tuple[Command, ...]:
        if on == (symbol in self._restricted):
            return ()
        self._restricted ^= {symbol}
        return (ShortSaleRestriction(on, symbol),)
