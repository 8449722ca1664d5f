"""What runs a case on a host. It acts on the session itself; the host journals and publishes what it does."""

from typing import Any, Protocol


class Referee(Protocol):
    def tick(self) -> None:
        """Called after each stretch of market time, and while the market is paused."""

    def refusal(self, seat: str) -> str | None:
        """Why the seat may not send or replace orders now."""

    def answer(self, seat: str, text: str) -> bool:
        """Offered each of a seat's statements first. True if it was the referee's. Raises InputError."""

    def board(self, seat: str) -> dict[str, Any]:
        """What the seat is shown of the case. JSON must be able to hold it."""
