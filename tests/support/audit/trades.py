"""What must hold of every trade."""

from ladderlab.engine import Kind, Peg
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.model.views import Hold, Phase
from support.audit.case import require
from support.audit.record import beats, meets


def judge(case, event, scene):
    if event.kind is not Kind.TRADE:
        return
    orders = [scene.orders[id] for id in event.orders if id in scene.orders]
    for order in orders:
        _within_its_terms(case, event, scene, order)
    if event.reason.code == "filled-in-auction":
        return
    require(scene.trading, "hours", event.text)
    require(scene.inside_bands(event.figures["price"]), "bands", event.text)
    if event.reason.code not in ("trade-opening", "filled-away"):
        _no_trade_through(case, event, scene, orders)
        if resting := scene.orders.get(event.figures.get("resting")):
            _in_priority(case, event, scene, resting)


def crossed_limit(sign, price):
    """11.10(a)(2): how far through a crossed quote an order may trade."""
    return price + sign * max(5 * CENT, price // 200)


def _within_its_terms(case, event, scene, order):
    price, sign = event.figures["price"], order.side.sign
    require(not beats(sign, price, order.terms.discretion or order.limit), "limit", event.text)
    require(not beats(sign, price, case.collars.get(order.id)), "collar", event.text, case.collars)
    if scene.restricts(order) and meets(-1, price, case.sweep[1].bid):
        shown = order.hold is Hold.POSTED_AWAY or meets(-1, order.displayed, price)
        excused = shown and case.shown_above_bid.get(order.id)
        require(excused, "short sale", event.text)
    if order.limit is None and not order.terms.peg and event.figures["venue"] == case.rules.venue:
        in_session = scene.market.phase is Phase.REGULAR or event.reason.code == "trade-opening"
        require(in_session, "hours", event.text)


def _no_trade_through(case, event, scene, orders):
    """11.10(a)(2). An ISO is excused on arrival, and later only for the quotes that it swept then."""
    taker, price, nbbo = scene.orders.get(event.order), event.figures["price"], case.sweep[1]
    here = event.figures["venue"] == case.rules.venue
    if taker is None or event.order[0] == "~":
        return
    terms, was, now = taker.terms, case.was(taker.id), scene.market.nbbo
    if not here and (terms.route_style == "rtf" or (terms.route or "").startswith("SWP")):
        return
    arriving = was is None or was.hold in (Hold.DELAY, Hold.ROUTING)
    if (terms.iso or terms.route == "DISO") and arriving and taker.id not in case.waited:
        return
    for sign in (1, -1) if here else (taker.side.sign,):
        # An order that began in a crossed market may finish on those terms, or look again once it clears.
        if nbbo.crossed and not beats(sign, price, crossed_limit(sign, nbbo.price(-sign))):
            continue
        if now.crossed:
            allowed = [crossed_limit(sign, now.price(-sign))]
        elif not here:
            allowed = [now.price(-sign)]
        elif case.lp2 and any(
            o.side.sign == sign and beats(sign, o.ranked, scene.away(-sign)) for o in orders
        ):
            allowed = [crossed_limit(sign, scene.away(-sign))]
        else:
            prices = {venue: quote.price(-sign) for venue, quote in scene.quotes.items()}
            allowed = [each for venue, each in prices.items() if not case.vouched_for(taker, venue, each)]
        name = "stale ISO" if terms.iso or terms.route == "DISO" else "trade-through"
        require(not any(beats(sign, price, each) for each in allowed), name, event.text, nbbo)


def _in_priority(case, event, scene, resting):
    """11.9(a): the better price goes first in all cases, swaps and discretion among them."""
    price, sign = event.figures["price"], resting.side.sign
    incoming = next((scene.orders.get(id) for id in event.orders if id != resting.id), None)
    if resting.ranked is None:
        return
    qty, posts = event.figures["qty"], incoming and incoming.terms.post_only
    for other in scene.resting(sign):
        if other.id == resting.id or _may_be_passed(case, scene, other, incoming, price, qty):
            continue
        # A Post Only order may rest locking a hidden order, and be taken there by one that removes.
        locked = posts and other.ranked == price and not other.displayed
        better = beats(sign, other.ranked, resting.ranked) and meets(sign, other.ranked, price) and not locked
        shown_there = other.shown and other.displayed == other.ranked == resting.ranked == price
        require(not better and not (shown_there and not resting.displayed), "priority", event.text, other)


def _crossed(scene, order):
    """11.6(h): an order with a minimum cedes to those on the other side that it locks or crosses."""
    return any(meets(order.side.sign, order.ranked, o.ranked) for o in scene.resting(-order.side.sign))


def _may_be_passed(case, scene, order, incoming, price, qty):
    terms = order.terms
    return (
        (terms.minimum and (min(terms.minimum, order.open) > qty or _crossed(scene, order)))
        or terms.peg is Peg.SUPPLEMENTAL
        or (scene.restricts(order) and meets(-1, order.ranked, case.sweep[1].bid))
        or (terms.peg is Peg.MID and case.rules.midpoint_match and order.ranked != price)
        or (incoming and terms.stp and incoming.terms.stp and incoming.trader == order.trader)
    )
