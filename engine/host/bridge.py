"""What the desk does not offer yet."""

from typing import Any, NamedTuple

from ladderlab.engine.desk.accounts import Account
from ladderlab.engine.desk.session import Session


class Memo(NamedTuple):
    data: dict[str, Any]


def account(session: Session, trader: str, symbol: str) -> Account:
    return session._state.accounts.get((trader, symbol), Account())
