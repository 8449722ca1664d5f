"""When an order must leave for another venue, and when it may not."""

from ladderlab.engine import Kind, Reprice, Reroute, Tif, Unfilled
from ladderlab.engine.model.views import Hold, Note
from support.audit.case import require
from support.audit.record import beats, meets

REACH_EVERY_QUOTE = ("ROUT", "ROUX", "ROUC", "ROUE", "ROOC")
_IN_SEQUENCE_IN_2011 = ("ROUC", "ROUD", "RDOT", "IOCT")
_COMING_BACK = ("returned", "from-auction")


def routable(terms):
    stays = terms.book_only or terms.post_only or terms.iso or terms.nds or terms.peg or terms.minimum
    return not stays and terms.tif is not Tif.FOK


def strategy(order):
    return order.terms.route or "ROUT"


def judge(case, event, scene):
    order = scene.orders.get(event.order)
    if order is None:
        return
    sign = order.side.sign
    non_executable = beats(sign, scene.market.nbbo.price(-sign), scene.band(sign))
    if event.kind is Kind.ROUTED and event.reason.code not in _COMING_BACK:
        require(not scene.restricts(order), "short routed", event.text)
        if event.reason.code != "to-auction":
            require(scene.trading, "hours", event.text)
            marketable = not beats(sign, scene.band(sign), order.limit)
            require(not (non_executable and marketable), "routed beyond the band", event.text)
        require(event.reason.code != "routed-iso" or order.id not in case.waited, "stale ISO", event.text)
        if case.year == 2011 and strategy(order) in _IN_SEQUENCE_IN_2011:
            last = case.so_far[-1] if case.so_far else None
            together = last and last.kind is Kind.ROUTED and last.order == order.id
            require(not together or last.reason.code in _COMING_BACK, "in sequence", event.text)
    elif event.reason.code == "routing-over" and non_executable and not case.traded[order.id]:
        # 11.9(b)(1)(B)(i)(II) of 2013: a limit order that the band keeps here is shown at the band.
        asked = order.terms.unfilled is Unfilled.CANCEL or order.terms.reprice is Reprice.CANCEL_BACK
        held = beats(sign, order.limit, scene.band(sign)) and strategy(order) != "DISO"
        require(asked or not held or order.terms.tif is Tif.IOC, "waits at the band", event.text)


def judge_at_rest(case, scene):
    case.kept_here.update(order.id for order in scene.resting(-1) if scene.restricts(order))
    if scene.trading:
        _none_stays_behind(case, scene)
    _note_what_a_band_holds(case, scene)


def _none_stays_behind(case, scene):
    for sign in (1, -1):
        away = scene.away(-sign)
        # A better price of our own, or a cross between others, may keep an order from that quote.
        if away is None or away != scene.market.nbbo.price(-sign) or not scene.inside_bands(away):
            continue
        if beats(1, scene.away(1), scene.away(-1)):
            continue
        venues = {venue for venue, quote in scene.quotes.items() if quote.price(-sign) == away}
        for order in scene.resting(sign):
            # 11.6(n)(2) is about a later quote, and not one that the order has just come back from.
            untried = {venue for venue in venues if (order.id, venue, away) not in case.turned_back}
            if routable(order.terms) and order.id not in case.kept_here and untried & _visits(case, order):
                require(not _must_leave(case, scene, order, away), "stays behind", order, away)


def _visits(case, order):
    way = case.rules.strategies[strategy(order)]
    if way.midpoint or way.bypasses_book or strategy(order) == "OPEN" or way.needs_size:
        return set()
    then = () if way.then_at_midpoint else way.then
    return {*way.table, *way.table_ends, *then, *order.terms.destinations}


def _must_leave(case, scene, order, away):
    terms, sign, was = order.terms, order.side.sign, case.was(order.id)
    limit = order.limit or case.collars.get(order.id)
    if not meets(sign, limit, away):
        return False
    # 11.6(n)(1) and (2)
    if terms.reroute is Reroute.AGGRESSIVE and (case.year > 2015 or limit != away):
        return True
    if terms.reroute is Reroute.SUPER_AGGRESSIVE:
        return True
    if terms.hidden and case.year > 2015 and meets(sign, order.ranked, away):
        return True
    if terms.reroute is Reroute.SUPER_AGGRESSIVE_ODD_LOT and order.open < scene.lot:
        return True
    # 11.9(b)(1)(D) of 2013: told to repeat, it comes to rest only when nothing is within its limit.
    if terms.unfilled is Unfilled.REPEAT and (was is None or was.hold is Hold.ROUTING):
        return not any(e.kind is Kind.QUOTE for e in case.step.events)
    # 11.9(b)(1)(B)(ii) of 2013
    return order.id in case.held_by_band and strategy(order) in REACH_EVERY_QUOTE


def _note_what_a_band_holds(case, scene):
    """Orders priced beyond a band that came to rest, or were moved to it, with the quote beyond it too."""
    held = set()
    for sign in (1, -1):
        if beats(sign, scene.market.nbbo.price(-sign), band := scene.band(sign)):
            for order in scene.resting(sign):
                was = case.was(order.id)
                fresh = was is None or was.ranked is None or order.note is Note.AT_BAND
                if (fresh or order.id in case.held_by_band) and not meets(sign, band, order.limit):
                    held.add(order.id)
    case.held_by_band = held
