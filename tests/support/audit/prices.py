"""Where an order may be displayed and ranked."""

from ladderlab.engine import Kind, Peg, Replace, Reprice
from ladderlab.engine.model.prices import step
from ladderlab.engine.model.views import Note, Top
from support.audit.case import require
from support.audit.record import beats, best, meets, reach
from support.audit.routing import routable

_FOLLOWING = (Reprice.SLIDE_MULTIPLE, Reprice.ADJUST_MULTIPLE, Reprice.SHORT_MULTIPLE)


def judge(case, event, scene):
    if event.kind in (Kind.POSTED, Kind.REPRICED) and event.figures.get("displayed"):
        _display_is_lawful(case, event, scene)
    elif event.reason.code == "posted-away":
        case.shown_above_bid[event.order] = not meets(-1, event.figures["price"], scene.market.nbbo.bid)
    elif event.kind is Kind.REPLACED and "to short" in event.text:  # its first display as a short sale
        displayed, bid = scene.orders[event.order].displayed, scene.market.nbbo.bid
        if displayed and not meets(-1, displayed, bid):
            case.shown_above_bid[event.order] = True


def judge_at_rest(case, scene):
    for sign in (1, -1):
        for order in scene.resting(sign):
            require(not beats(sign, order.ranked, order.limit), "limit", order)
            require(not beats(sign, order.ranked, scene.band(sign)), "bands", order)
            if scene.restricts(order) and not order.terms.peg:
                _short_sale_is_priced(case, scene, order)
    if scene.trading:
        _midpoints_are_real(case, scene)


def _display_is_lawful(case, event, scene):
    """11.10(f), and 11.6(l)(2). An ISO excuses a lock only of the very quotes that it swept."""
    order, price, bid = scene.orders[event.order], event.figures["displayed"], scene.market.nbbo.bid
    was, sign = case.was(order.id), order.side.sign
    if was and was.displayed == price:
        return
    case.shown_above_bid[order.id] = bid is None or price > bid
    require(case.shown_above_bid[order.id] or not scene.restricts(order), "short sale", event.text)
    if event.reason.code == "reranked":
        return
    isos = [o for o in scene.orders.values() if o.terms.iso and o.side.sign == sign]
    isos = [iso for iso in isos if meets(sign, iso.limit, price)]
    if order in isos and (was is None or was.hold == "delay"):
        return
    for venue, quote in scene.quotes.items():
        if meets(sign, price, away := quote.price(-sign)):
            excused = any(case.vouched_for(iso, venue, away) for iso in isos)
            require(excused, "stale ISO" if isos else "locks away", event.text)


def _short_sale_is_priced(case, scene, order):
    terms, was, bid = order.terms, case.was(order.id), scene.market.nbbo.bid
    if was is None and bid and meets(-1, order.limit, bid):
        permitted = max(step(bid, 1, scene.market.tick), scene.band(-1) or 0)
        # 11.6(l)(2)(A) and (l)(3): however it is ranked, a hidden one can trade at the Permitted Price.
        require(not terms.hidden or reach(order) <= permitted, "short price", order)
        # 11.9(b)(1)(A) of 2013: one that is kept from routing is adjusted.
        if case.year < 2015 and routable(terms) and not terms.reprice and not terms.hidden:
            require(order.ranked == order.displayed, "short price", order)
    # 11.6(l)(2)(A) and (D) of 2019: by default it is re-priced on entry only, and does not slide.
    settled = (
        was and was.ranked and case.before.restricts(was) and was.ranked == (was.displayed or was.ranked)
    )
    by_itself = not isinstance(case.step.command, Replace) and case.before.market.bands == scene.market.bands
    if case.year > 2015 and settled and by_itself and order.limit and terms.reprice not in _FOLLOWING:
        require(order.ranked >= was.ranked, "short follows", was, order)


def _midpoints_are_real(case, scene):
    """11.8(d), 11.6(l)(3) of 2015: the midpoint is that of round lots, Market Maker Pegs among them."""
    nbbo = scene.market.nbbo
    if nbbo.midpoint is None or nbbo.bid >= nbbo.ask or nbbo != _without_pegs(scene, nbbo):
        return
    for order in scene.orders.values():
        terms, sign = order.terms, order.side.sign
        if order.status != "resting" or not scene.inside_bands(nbbo.midpoint):
            continue
        pegged = terms.peg is Peg.MID and not beats(sign, nbbo.midpoint, order.limit)
        # Odd lots that add up to the best price would be chasing a midpoint of their own making,
        # and one that an away quote has reached holds its price.
        odd_lot = order.displayed and order.qty < scene.lot and order.displayed != nbbo.price(sign)
        odd_lot = odd_lot and not meets(sign, order.displayed, nbbo.price(-sign))
        hides = order.note is Note.SHORT and order.ranked != order.displayed
        if pegged or (odd_lot and (order.note is Note.AT_MIDPOINT or hides) and case.year == 2015):
            near = order.ranked is not None and abs(order.ranked - nbbo.midpoint) <= 1
            require(near, "midpoint", order, nbbo)


def _without_pegs(scene, nbbo):
    """The NBBO, less any side that is held up by orders which follow it."""
    prices = {}
    for sign in (1, -1):
        pegs = [
            order
            for order in scene.resting(sign)
            if order.terms.peg not in (None, Peg.MARKET_MAKER) or order.note is Note.AT_MIDPOINT
        ]
        shown = scene.levels.get((sign, nbbo.price(sign)), (0,))[0]
        shown -= sum(peg.shown for peg in pegs if peg.displayed == nbbo.price(sign))
        prices[sign] = best(sign, (scene.away(sign), shown >= scene.lot and nbbo.price(sign)))
    return Top(prices[1], nbbo.bid_size, prices[-1], nbbo.ask_size)
