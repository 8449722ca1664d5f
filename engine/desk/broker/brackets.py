"""Brackets: a target and a stop that cover what an entry has filled, and never more than the position.

Fills only move a bracket's count of covered shares. `tend` then makes the exits match that count, so the
order in which fills, cancels and triggers came makes no difference.
"""

from dataclasses import replace

from ladderlab.engine.desk.broker import stops
from ladderlab.engine.desk.broker.ledger import (
    POSITION,
    WARNING,
    Bracket,
    Holding,
    Ledger,
    as_order,
    is_flying,
    saying,
)
from ladderlab.engine.desk.broker.pricing import at_market, fault_in_price
from ladderlab.engine.market import hours
from ladderlab.engine.model.commands import Cancel, CancelAll, NewOrder, Replace
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import MAX_SHARES, format_price, reaches, tighter
from ladderlab.engine.model.terms import IMMEDIATE, Side, Terms, Tif
from ladderlab.engine.model.views import Hold, OrderState, Status
from ladderlab.engine.script.broker import Protect, broker_terms
from ladderlab.engine.script.limits import MAX_NAME

TARGET, STOP = "-target", "-stop"
_LONGEST_ID = MAX_NAME - len(TARGET) - 4

_PLANNED = saying("bracket", Kind.NOTE, "The broker protects {id}'s fills with {exits}.")
_TARGET_SENT = saying(
    "target-sent", Kind.NOTE, "The broker sends {id}, to take the profit on {qty:n} shares at {price:p}."
)
_STOP_HELD = saying(
    "stop-held",
    Kind.WAITING,
    "The broker holds {id}, to {side} {qty:n} after a sale at {stop:p} or {sign:higher/lower}.",
)
_ENDED = saying("bracket-ended", Kind.NOTE, "{how} ({order}): " + POSITION + ".")
_ENDED_EXPOSED = saying(
    WARNING,
    Kind.NOTE,
    _ENDED.pattern + " {left} can still trade, and would make it {sign:long/short} {qty:n}.",
)
_OVERSHOT = saying(WARNING, Kind.NOTE, "{order} and another closing order both traded, so " + POSITION + ".")
_SET_ASIDE = saying(
    "bracket", Kind.NOTE, "Once there are shares for it to close, {id} comes back at {price:p}."
)
_DROPPED = saying("bracket", Kind.NOTE, "{id} will not come back.")
_NOT_PROTECTED = saying("not-protected", Kind.REJECTED, "Nothing is placed: {why}")


def fault_in_entry(ledger: Ledger, order: NewOrder) -> str:
    """Why an order's bracket makes no sense; nothing if it does, or if it has none."""
    terms, sign = broker_terms(order.terms), order.side.sign
    if terms.target is None and terms.stop_loss is None:
        return ""
    price, quote = order.price, ledger.floor.exchange.view(order.symbol).nbbo().price(-sign)
    # A marketable limit fills at the quote, and a peg or a stop at a price that is not known yet.
    known = price and not (terms.peg or terms.stop or terms.trail)
    entry = tighter(sign, price, quote) if price and known else None
    return _fault(ledger, order.id, order.symbol, sign, terms.target, terms.stop_loss, entry, price)


def plan(ledger: Ledger, order: NewOrder) -> None:
    """Before the entry goes to the exchange, so that none of its fills is missed."""
    terms = broker_terms(order.terms)
    if terms.target is not None or terms.stop_loss is not None:
        tif = Tif.GTX if hours.expiry(terms) > hours.CLOSE and terms.tif not in IMMEDIATE else Tif.DAY
        holding = (order.trader, order.symbol)
        ledger.brackets[order.id] = Bracket(
            order.id, holding, order.side.sign, tif, terms.target, terms.stop_loss
        )


def tell_plan(ledger: Ledger, order: NewOrder | OrderState) -> None:
    ledger.say(_PLANNED, order, exits=_exits_text(ledger.brackets[order.id]))


def protect(ledger: Ledger, request: Protect) -> None:
    """Give the whole position these exits: move those that it has, and add a bracket for the rest."""
    holding = (request.trader, request.symbol)
    shares, target, stop_loss = ledger.floor.shares(*holding), request.target, request.stop_loss
    sign = 1 if shares > 0 else -1
    own = [each for each in _of(ledger, holding) if each.cover]
    levels = [(target or each.target, stop_loss or each.stop_loss) for each in own] + [(target, stop_loss)]
    faults = (_fault(ledger, request.id, request.symbol, sign, *each) for each in levels)
    why = (
        next(filter(None, faults), "") if shares else f"there is no position in {request.symbol} to protect."
    )
    if why:
        ledger.announce(_NOT_PROTECTED, holding, why=why)
        return
    for bracket, (new_target, new_stop) in zip(own, levels, strict=False):
        ledger.brackets[bracket.id] = bracket._replace(target=new_target, stop_loss=new_stop)
        if target and ledger.open_of(bracket.target_id) and target != bracket.target:
            ledger.floor.send(Replace(bracket.target_id, price=target))
        if stop_loss and bracket.stop_id in ledger.stops and stop_loss != bracket.stop_loss:
            stops.amend(ledger, ledger.order(bracket.stop_id), Replace(bracket.stop_id, stop=stop_loss))
    if bare := abs(shares) - sum(each.cover for each in own):
        id = ledger.new_id(request.id)
        ledger.entered[id] = len(ledger.entered)
        ledger.brackets[id] = Bracket(id, holding, sign, Tif.DAY, target, stop_loss, bare)
    ledger.stirred[holding] = None


def hear_fill(ledger: Ledger, id: str, qty: int) -> None:
    if bracket := ledger.brackets.get(id):
        ledger.brackets[id] = bracket._replace(cover=bracket.cover + qty)
    elif bracket := ledger.brackets.get(ledger.exits.get(id, "")):
        ledger.brackets[bracket.id] = bracket._replace(cover=max(bracket.cover - qty, 0), exited=id)


def give_up(ledger: Ledger, id: str) -> None:
    """An exit that the trader cancelled, or that expired, does not come back with later fills."""
    if bracket := ledger.brackets.get(ledger.exits.get(id, "")):
        if id == bracket.target_id:
            ledger.brackets[bracket.id] = bracket._replace(target=None)
        elif id == bracket.stop_id:
            ledger.brackets[bracket.id] = bracket._replace(stop_loss=None)


def follow_stop(ledger: Ledger, order: OrderState) -> None:
    """A stop that the trader has moved stays there for later fills."""
    if bracket := ledger.brackets.get(ledger.exits.get(order.id, "")):
        ledger.brackets[bracket.id] = bracket._replace(stop_loss=order.terms.stop)


def amend_plan(ledger: Ledger, request: Cancel | Replace) -> bool:
    """Move or drop an exit that has not been made yet. False if the request names no such thing."""
    suffix = TARGET if request.id.endswith(TARGET) else STOP
    bracket = ledger.brackets.get(request.id.removesuffix(suffix)) if request.id.endswith(suffix) else None
    if bracket is None or bracket.id not in ledger.asked_for:
        return False
    entry, level = ledger.order(bracket.id), None
    if isinstance(request, Replace):
        level = request.price if suffix == TARGET else request.stop
    changed = bracket._replace(target=level) if suffix == TARGET else bracket._replace(stop_loss=level)
    why = _fault(ledger, bracket.id, entry.symbol, bracket.sign, changed.target, changed.stop_loss)
    if isinstance(request, Replace) and level is None:
        why = f"until it fills, only the price of {request.id} can be changed."
    if why:
        ledger.say(stops.UNCHANGED, entry, why=why)
    else:
        ledger.brackets[bracket.id] = changed
        terms = ledger.asked_for[bracket.id]
        ledger.asked_for[bracket.id] = replace(terms, target=changed.target, stop_loss=changed.stop_loss)
        tell_plan(ledger, entry)
    return True


def amend_set_aside(ledger: Ledger, request: Cancel | Replace) -> bool:
    """Move or drop a target that has given way to the trader's own orders. False if it is no such thing."""
    bracket, order = ledger.brackets.get(ledger.exits.get(request.id, "")), ledger.order(request.id)
    if not (bracket and bracket.cover and bracket.target and order.id == bracket.target_id) or order.live:
        return False
    if isinstance(request, Cancel):
        give_up(ledger, order.id)
        ledger.say(_DROPPED, order)
    elif request.price is None:
        return False
    elif why := _fault(ledger, bracket.id, order.symbol, bracket.sign, request.price, bracket.stop_loss):
        ledger.say(stops.UNCHANGED, order, why=why)
    else:
        ledger.brackets[bracket.id] = bracket._replace(target=request.price)
        ledger.say(_SET_ASIDE, order, price=request.price)
    ledger.stir(order)
    return True


def drop_targets(ledger: Ledger, request: CancelAll) -> None:
    """Or one that has given way to the trader's own orders would come back as those are cancelled."""
    for bracket in list(ledger.brackets.values()):
        trader, symbol = bracket.holding
        named = request.trader in (None, trader) and request.symbol in (None, symbol)
        if named and bracket.cover and not (request.side and request.side.sign == bracket.sign):
            ledger.brackets[bracket.id] = bracket._replace(target=None)


def cap(ledger: Ledger, holding: Holding, shares: int) -> int:
    """Have the brackets cover no more than a position of ``shares``, and return how many they do cover.

    Shares are closed oldest first, so it is the older brackets that lose theirs.
    """
    room = abs(shares)
    for bracket in reversed(_of(ledger, holding)):
        cover = min(bracket.cover, room) if bracket.sign * shares > 0 else 0
        ledger.brackets[bracket.id] = bracket._replace(cover=cover)
        room -= cover
    return abs(shares) - room


def tend(ledger: Ledger, holding: Holding, why: str = "") -> None:
    capped_at = None
    for id in [bracket.id for bracket in _of(ledger, holding)]:
        for step in (_tend_stop, _tend_target):
            if (shares := ledger.floor.shares(*holding)) != capped_at:  # either step may trade
                cap(ledger, holding, capped_at := shares)
            step(ledger, ledger.brackets[id], why)
        bracket = ledger.brackets[id]
        if bracket.exited:
            ledger.brackets[id] = bracket._replace(exited="")
            _tell_end(ledger, bracket)
        wanted = bracket.cover and (bracket.target or bracket.stop_loss)
        if not (wanted or any(map(ledger.open_of, (id, bracket.target_id, bracket.stop_id)))):
            del ledger.brackets[id]


def explain(ledger: Ledger, id: str) -> list[str]:
    if bracket := ledger.brackets.get(id):
        return [f"The broker protects {id}'s fills with {_exits_text(bracket)}; {_covering(bracket)}."]
    if id not in ledger.exits:
        return []
    bracket = ledger.brackets.get(ledger.exits[id])
    sized = f" The broker sizes it: {_covering(bracket)}." if bracket else ""
    return [f"{id} is an exit of the bracket {ledger.exits[id]}.{sized}"]


def _tell_end(ledger: Ledger, bracket: Bracket) -> None:
    """After the cancels that an exit's fill brings, so that the log ends on what matters."""
    if not bracket.cover:
        standing = ledger.standing(bracket.holding)
        how = "Stopped out" if bracket.exited.startswith(bracket.id + STOP) else "Out at the target"
        figures, held = {"how": how, "order": bracket.exited, **standing}, bracket.sign * standing["shares"]
        left = _own_closing(ledger, bracket)
        beyond = sum(order.open for order in left) - held
        if held < 0:
            ledger.announce(_OVERSHOT, bracket.holding, **figures)
        elif beyond > 0 and bracket.holding not in ledger.closings:
            figures |= {"left": _named(left), "qty": beyond, "sign": -bracket.sign}
            ledger.announce(_ENDED_EXPOSED, bracket.holding, **figures)
        else:
            ledger.announce(_ENDED, bracket.holding, **figures)


def _tend_stop(ledger: Ledger, bracket: Bracket, why: str) -> None:
    wanted = min(bracket.cover, MAX_SHARES)
    order = ledger.order(bracket.stop_id) if bracket.stop_id else None
    if order and order.live:
        ledger.resize(
            order, wanted if order.id in ledger.held else min(wanted, order.open), why or _covering(bracket)
        )
        if stops.is_due(ledger, order):
            _release_stop(ledger, bracket)
    elif wanted and bracket.stop_loss and (tif := _tif(ledger, bracket)):
        new = _exit(ledger, bracket, STOP, wanted, None, Terms(tif=tif, stop=bracket.stop_loss))
        ledger.brackets[bracket.id] = bracket._replace(stop_id=new.id)
        stops.hold(ledger, new)
        ledger.say(_STOP_HELD, new, side=new.side, qty=wanted, stop=bracket.stop_loss)


def _release_stop(ledger: Ledger, bracket: Bracket) -> None:
    exchange, id = ledger.floor.exchange, bracket.stop_id
    why = f"{id} has been triggered"
    if ledger.open_of(bracket.id):
        ledger.resize(ledger.order(bracket.id), 0, why)  # or the stop might trade with it
    working = ledger.orders(*bracket.holding, live=True)
    if any(is_flying(order) and order.side.sign != bracket.sign for order in working):
        return  # they may yet close these very shares
    if any(stops.is_due(ledger, order) for order in _own_closing(ledger, bracket)):
        return  # the trader's own stop goes first, since only this one can be cut to what is left
    stop = ledger.order(id)
    sent = at_market(exchange, as_order(stop))
    # Its own sale could set off an order that takes the target, before the broker can cut that down.
    target = bracket.target_id
    if ledger.open_of(target) and any(target in event.orders for event in exchange.preview(sent).events):
        ledger.resize(ledger.order(target), 0, why)
    stops.release(ledger, stop, sent)


def _tend_target(ledger: Ledger, bracket: Bracket, why: str) -> None:
    stopping = 0 if bracket.stop_id in ledger.held else ledger.open_of(bracket.stop_id)
    wanted = min(max(bracket.cover - stopping, 0), MAX_SHARES)
    cause = f"{bracket.stop_id} is working" if stopping else _covering(bracket)
    order = ledger.order(bracket.target_id) if bracket.target_id else None
    if order and order.live:
        bracket = ledger.brackets[bracket.id] = bracket._replace(target=order.limit)
    if wanted and (first := _closing_first(ledger, bracket)):
        own = _of(ledger, bracket.holding)
        taken = sum(it.open for it in first) + sum(it.cover for it in own[own.index(bracket) + 1 :])
        if (room := max(abs(ledger.floor.shares(*bracket.holding)) - taken - stopping, 0)) < wanted:
            wanted, cause = room, f"{_named(first)} would close those shares first"
    if order and order.live:
        ledger.resize(order, wanted, why or cause)
    elif order and order.status is not Status.FILLED and order.id not in ledger.amended:
        give_up(ledger, order.id)
        ledger.brackets[bracket.id] = ledger.brackets[bracket.id]._replace(target_id="")
    elif wanted and bracket.target and (tif := _tif(ledger, bracket)):
        new = _exit(ledger, bracket, TARGET, wanted, bracket.target, Terms(tif=tif))
        ledger.brackets[bracket.id] = bracket._replace(target_id=new.id)
        ledger.say(_TARGET_SENT, new, qty=wanted, price=bracket.target)
        ledger.submit(new)


def _closing_first(ledger: Ledger, bracket: Bracket) -> list[OrderState]:
    """The trader's own closing orders that may trade before a target does, too soon for it to be cut down."""
    sign = bracket.sign
    targets = [it.target for it in _of(ledger, bracket.holding) if it.cover and it.target]
    furthest = max((sign * target for target in targets), default=None)
    return [
        order
        for order in _own_closing(ledger, bracket)
        if furthest is not None and order.hold not in (Hold.STOP, Hold.LATENCY)
        if is_flying(order) or sign * (order.discretion or order.limit or order.ranked or 0) <= furthest
    ]


def _own_closing(ledger: Ledger, bracket: Bracket) -> list[OrderState]:
    working = ledger.orders(*bracket.holding, live=True)
    return [order for order in working if order.side.sign != bracket.sign and order.id not in ledger.exits]


def _named(orders: list[OrderState]) -> str:
    first, *others = (order.id for order in orders)
    return f"{first} and {len(others):,} more" if len(others) > 1 else " and ".join((first, *others))


def _exit(
    ledger: Ledger, bracket: Bracket, suffix: str, qty: int, price: int | None, terms: Terms
) -> NewOrder:
    id = ledger.new_id(bracket.id + suffix)
    ledger.exits[id] = bracket.id
    return NewOrder(Side.SELL if bracket.sign > 0 else Side.BUY, qty, price, terms, id, *bracket.holding)


def _tif(ledger: Ledger, bracket: Bracket) -> Tif | None:
    """None once the day is over."""
    return bracket.tif if ledger.time < hours.CLOSE else Tif.GTX if ledger.time < hours.END else None


def _of(ledger: Ledger, holding: Holding) -> list[Bracket]:
    return [bracket for bracket in ledger.brackets.values() if bracket.holding == holding]


def _covering(bracket: Bracket) -> str:
    return f"the bracket has {f'{bracket.cover:,}' if bracket.cover else 'no'} shares to cover"


def _exits_text(bracket: Bracket) -> str:
    levels = (("a target", bracket.target), ("a stop", bracket.stop_loss))
    return " and ".join(f"{name} at {format_price(level)}" for name, level in levels if level) or "nothing"


def _fault(
    ledger: Ledger,
    id: str,
    symbol: str,
    sign: int,
    target: int | None,
    stop_loss: int | None,
    entry: int | None = None,
    limit: int | None = None,
) -> str:
    exchange = ledger.floor.exchange
    better, worse = ("above", "below")[::sign]
    if len(id) > _LONGEST_ID:
        return f"a bracket's id has at most {_LONGEST_ID} characters, to leave room for those of its exits."
    for what, price in (("the target", target), ("the stop-loss", stop_loss)):
        if fault := fault_in_price(exchange, symbol, what, price):
            return fault
    for name, level in (("the stop-loss", stop_loss), ("the entry", entry)):
        if target and level and reaches(sign, level, target):
            return f"the target, {format_price(target)}, must be {better} {name} at {format_price(level)}."
    if stop_loss and limit and reaches(sign, stop_loss, limit):
        return (
            f"the stop-loss, {format_price(stop_loss)}, must be {worse} the entry at {format_price(limit)}."
        )
    return ""
