"""Reads a seat's statement, and holds it to the seat's role: it acts as itself, on its own orders."""

from dataclasses import replace

from ladderlab.engine.desk.binding import bind
from ladderlab.engine.desk.broker.ledger import Allowance
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.safety import printable
from ladderlab.engine.host.limits import MAX_ID
from ladderlab.engine.host.market import symbols_of
from ladderlab.engine.host.member import Member
from ladderlab.engine.model.commands import ME, Cancel, CancelAll, NewOrder, Replace
from ladderlab.engine.script.broker import Flatten, Limits, Oco, Protect, broker_terms
from ladderlab.engine.script.statements import Action, parse_line

_NOT_FOR_SEATS = "a seat may send, replace and cancel its own orders; only the host runs the market"


def read_request(text: str, member: Member, session: Session, symbol: str) -> Action:
    """The action in the session's own names. Raises InputError, whose words tell of nobody else's orders."""
    statement = parse_line(text)
    if statement is None:
        raise InputError("there is no statement in that; try 'buy 100 @10.00'")
    action = _as_seat(statement.bind(symbol), member, session)
    _check_symbol(symbol, session)  # which 'cancel all' would pass over, and cancel in every symbol
    if statement.relative:
        action = _as_seat(bind(statement, symbol, session, member.real_id), member, session)
    return action


def _as_seat(action: Action, member: Member, session: Session) -> Action:
    if not isinstance(action, NewOrder | Replace | Cancel | CancelAll | Flatten | Protect | Oco | Limits):
        raise InputError(_NOT_FOR_SEATS)
    seat = member.name
    if getattr(action, "trader", None) not in (None, ME, seat):
        raise InputError(f"this seat acts only as {seat}: leave out 'by'")
    if (symbol := getattr(action, "symbol", None)) is not None:
        _check_symbol(symbol, session)
    match action:
        case NewOrder():
            return action._replace(id=_new_id(action.id, member, "O"), trader=seat)
        case Flatten() | Protect():
            letter = "F" if isinstance(action, Flatten) else "P"
            return replace(action, id=_new_id(action.id, member, letter), trader=seat)
        case Cancel():
            return Cancel(_known(action.id, member, session, "cancel"))
        case Replace():
            return replace(action, id=_known(action.id, member, session, "replace"))
        case Oco(first, second):
            return Oco(_known(first, member, session, "link"), _known(second, member, session, "link"))
        case Limits():
            _check_tighter(action, session.limits(seat))
    return replace(action, trader=seat)


def _check_symbol(symbol: str, session: Session) -> None:
    if symbol not in (symbols := symbols_of(session)):
        others = suggestion(symbol, symbols) or f"; it has {', '.join(symbols[:20])}"
        raise InputError(f"this market has no symbol {symbol}{others}")


def _new_id(id: str, member: Member, letter: str) -> str:
    if len(id) > MAX_ID:
        raise InputError(f"an order's id has at most {MAX_ID} characters here")
    if printable(id) != id:
        raise InputError(f"an order's id cannot hold a control character, as {id} does")
    return member.real_id(id or member.next_id(letter))


def _known(id: str, member: Member, session: Session, verb: str) -> str:
    """A bracket's exit can be named before it exists."""
    entry, _, exit = id.rpartition("-")
    if not member.knows(id) and member.knows(entry) and session.knows(real := member.real_id(entry)):
        order = session.order(real)
        terms = broker_terms(order.terms)
        if order.live and {"target": terms.target, "stop": terms.stop_loss}.get(exit):
            return f"{real}-{exit}"
    if not member.knows(id):
        raise InputError(f"you have no order {id} to {verb}")
    return member.real_id(id)


def _check_tighter(asked: Limits, present: Allowance) -> None:
    pairs = [(getattr(asked, name), getattr(present, name)) for name in ("size", "position", "loss")]
    named = [(new, old) for new, old in pairs if new is not None]
    restarts = asked.from_now and pairs[-1][1] is not None
    if not named or restarts or any(old is not None and new > old for new, old in named):
        raise InputError("a seat may tighten its limits, but only the host can loosen them")
