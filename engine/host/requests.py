"""Reads a seat's statement, and holds it to the seat's role: it acts as itself, on its own orders."""

from dataclasses import replace

from ladderlab.engine.desk.binding import bind
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.host.limits import MAX_ID
from ladderlab.engine.host.market import symbols_of
from ladderlab.engine.host.member import Member
from ladderlab.engine.model.commands import ME, Cancel, CancelAll, NewOrder, Replace
from ladderlab.engine.script.statements import Action, parse_line

_NOT_FOR_SEATS = "a seat may send, replace and cancel its own orders; only the host runs the market"


def read_request(text: str, member: Member, session: Session, symbol: str) -> Action:
    """The action in the session's own names. Raises InputError, whose words tell of nobody else's orders."""
    statement = parse_line(text)
    if statement is None:
        raise InputError("there is no statement in that; try 'buy 100 @10.00'")
    symbols = symbols_of(session)
    action = _as_seat(statement.bind(symbol), member, symbols)
    if statement.relative:
        action = _as_seat(bind(statement, symbol, session, member.real_id), member, symbols)
    return action


def _as_seat(action: Action, member: Member, symbols: list[str]) -> Action:
    if not isinstance(action, NewOrder | Replace | Cancel | CancelAll):
        raise InputError(_NOT_FOR_SEATS)
    if getattr(action, "trader", None) not in (None, ME, member.name):
        raise InputError(f"this seat acts only as {member.name}: leave out 'by'")
    symbol = getattr(action, "symbol", None)
    if symbol is not None and symbol not in symbols:
        others = suggestion(symbol, symbols) or f"; it has {', '.join(symbols[:20])}"
        raise InputError(f"this market has no symbol {symbol}{others}")
    match action:
        case NewOrder():
            if len(action.id) > MAX_ID:
                raise InputError(f"an order's id has at most {MAX_ID} characters here")
            return action._replace(id=member.real_id(action.id or member.next_id()), trader=member.name)
        case Cancel():
            return Cancel(_known(action.id, member, "cancel"))
        case Replace():
            return replace(action, id=_known(action.id, member, "replace"))
    return replace(action, trader=member.name)


def _known(id: str, member: Member, verb: str) -> str:
    if not member.knows(id):
        raise InputError(f"you have no order {id} to {verb}")
    return member.real_id(id)
