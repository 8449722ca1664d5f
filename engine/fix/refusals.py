"""Why a request is refused or an order ends, in the codes that a FIX program branches on."""

from typing import NamedTuple


class Cause(NamedTuple):
    letter: str
    """Begins Text (58), as in ``W: ...``."""
    order: int = 0
    """OrdRejReason (103)."""
    request: int = 2
    """CxlRejReason (102)."""

    def prefixed(self, text: str) -> str:
        return f"{self.letter}: {text}"


OTHER = Cause("Z")
DUPLICATE = Cause("D", order=6)
SIZE = Cause("M", order=3)
SHORT_SALE = Cause("S")
UNKNOWN_ORDER = Cause("O", request=1)
UNKNOWN_SYMBOL = Cause("Y", order=1)
TOO_LATE = Cause("J", request=0)
PENDING = Cause("Z", request=3)
RATE = Cause("K", order=3)
OPEN_ORDERS = Cause("o", order=3)

_CODES = {
    DUPLICATE: "duplicate-id",
    SIZE: "size",
    SHORT_SALE: "short-cancelled short-iso",
    UNKNOWN_ORDER: "unknown-order",
    TOO_LATE: "already-done request-overtaken",
    PENDING: "request-ignored",
    Cause("H"): "cannot-queue",
    Cause("J", order=2): "closed too-early too-late market-outside-session opening-over",
    Cause("L"): "cancelled-back lock-only no-lower-price locks-book minimum-crosses-book",
    Cause("N"): "ioc-unfilled fok-unfilled market-unfilled market-after-opening routing-over collared",
    Cause("U"): "cancelled replaced-to-nothing",
    Cause("V"): "self-trade-cancelled",
    Cause("W"): "post-only-locks-book",
    Cause("X"): "expired",
    Cause("u"): "beyond-band sweep-beyond-band",
    Cause("x"): "cancelled-while-crossed crossed-too-long",
}
_CAUSES = {code: cause for cause, codes in _CODES.items() for code in codes.split()}


def cause_of(code: str) -> Cause:
    """The cause behind a report's code."""
    return _CAUSES.get(code, OTHER)


def as_sentence(cause: str) -> str:
    """One of the host's refusals, written as the rest of Text (58) is."""
    return f"{cause[:1].upper()}{cause[1:].rstrip('.')}."


class Refusal(Exception):
    """A well-formed request that does not reach the exchange."""

    def __init__(self, text: str, cause: Cause = OTHER) -> None:
        super().__init__(text)
        self.cause = cause
