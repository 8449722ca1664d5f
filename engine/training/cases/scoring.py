"""One round's accounts: its VWAP, its clients, and the closing of what players hold at its end."""

from collections.abc import Sequence
from typing import TypeVar

from ladderlab.engine.desk.binding import bind
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import CROWD, CancelAll
from ladderlab.engine.model.prices import SUB_PENNY, format_price
from ladderlab.engine.script.quoting import name_text, quote
from ladderlab.engine.training.cases.board import ClientOrder, side_word
from ladderlab.engine.training.cases.plan import Line, Round
from ladderlab.engine.training.cases.statements import Client, Settle

_Kind = TypeVar("_Kind")
_CLIENT = "the client's order"


def priced(line: Line, session: Session, kind: type[_Kind]) -> _Kind | None:
    """The line's action at the prices of now. None if it goes by a price that the market lacks."""
    try:
        action = bind(line.statement, line.symbol, session)
    except InputError:
        return None
    assert isinstance(action, kind)
    return action


def deal(session: Session, player: str, symbol: str, shares: int, price: int, why: str) -> None:
    """The player buys these shares off the exchange, or sells when they are negative."""
    trade = f"{side_word(shares)} {abs(shares)} @{format_price(max(price, SUB_PENNY))}"
    session.execute(f"deal {trade} by {name_text(player)} in {quote(symbol)} for {why}")


class Ledger:
    """Opened as the round starts."""

    def __init__(self, round: Round, session: Session) -> None:
        self._round = round
        self._before = {symbol: _turnover(session, symbol) for symbol in session.exchange.symbols()}
        clients = ((player, priced(line, session, Client)) for player, line in round.clients.items())
        self._clients = {player: client for player, client in clients if client}
        self._charges = {
            symbol: getattr(line.statement.action, "charge", 0) for symbol, line in round.settles.items()
        }

    def client_order(self, session: Session, player: str) -> ClientOrder | None:
        if (client := self._clients.get(player)) is None:
            return None
        return ClientOrder(
            side=side_word(client.sign),
            qty=client.qty,
            symbol=client.symbol,
            price=self._benchmark(session, client),
            vwap=client.price is None,
            commission=client.commission,
            done=client.sign * session.position(player, client.symbol).shares,
        )

    def worth(self, session: Session, player: str) -> int:
        """The player's total if the round ended now. A price to settle at is a secret, so it is not used."""
        total, client = session.total(player), self._clients.get(player)
        if client:
            mark, price = session.mark(player, client.symbol), self._benchmark(session, client)
            if mark and price:
                total += client.qty * (client.sign * (price - mark) + client.commission)
        return total - self.charge(session, player)

    def charge(self, session: Session, player: str) -> int:
        """For closing what the player would hold once the client is served."""
        client = self._clients.get(player)
        owed = {client.symbol: client.sign * client.qty} if client else {}
        return sum(
            abs(session.position(player, symbol).shares - owed.get(symbol, 0)) * charge
            for symbol, charge in self._charges.items()
        )

    def close(self, session: Session, players: Sequence[str]) -> None:
        """Leave every player flat, with no order open. After a crash part of the way, it does the rest."""
        for player in players:
            if session.orders(player, live=True):
                session.perform(CancelAll(player))
        served = _served(session)
        for player, client in self._clients.items():
            if player not in served and (price := self._benchmark(session, client)):
                paid = price + client.sign * client.commission
                deal(session, player, client.symbol, -client.sign * client.qty, paid, _CLIENT)
        for player, symbol in session.accounts():
            position = session.position(player, symbol)
            if player in players and position.shares:
                line = self._round.settles.get(symbol)
                settle = priced(line, session, Settle) if line else None
                price = (settle and settle.price) or session.mark(player, symbol) or position.average or 0
                charge = self._charges.get(symbol, 0)
                why = "closed at the round's end" + f", with a charge of {format_price(charge)}" * bool(
                    charge
                )
                price -= charge if position.shares > 0 else -charge
                deal(session, player, symbol, -position.shares, price, why)

    def _benchmark(self, session: Session, client: Client) -> int | None:
        if client.price is not None:
            return client.price
        before, now = self._before.get(client.symbol, (0, 0)), _turnover(session, client.symbol)
        shares, value = now[0] - before[0], now[1] - before[1]
        return round(value / shares / SUB_PENNY) * SUB_PENNY if shares else session.mark(CROWD, client.symbol)


def _turnover(session: Session, symbol: str) -> tuple[int, int]:
    """The shares traded so far, here and away, and their value."""
    volumes = session.exchange.view(symbol).volumes()
    return sum(volumes.values()), sum(price * shares for price, shares in volumes.items())


def _served(session: Session) -> set[str]:
    """The players whose clients have been dealt with at this very moment."""
    found = set()
    for entry in session.log.kept.backwards():
        if entry.event.time < session.time:
            break
        if entry.event.figures.get("note") == _CLIENT:
            found.add(entry.event.trader)
    return found
