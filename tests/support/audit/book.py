"""Nothing that should have traded is left on the book."""

from math import inf

from ladderlab.engine import NewOrder, Peg
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.model.views import Tier
from support.audit.case import require
from support.audit.record import beats, meets, reach
from support.audit.trades import crossed_limit


def judge(case, event, scene):
    """An IOC order is not cancelled while a plain displayed order is there for it to take."""
    order = scene.orders.get(event.order)
    if event.reason.code != "ioc-unfilled" or not scene.trading:
        return
    terms, sign = order.terms, order.side.sign
    if terms.minimum or terms.peg or terms.stp or terms.route or scene.restricts(order) or not order.limit:
        return
    for other in scene.resting(-sign):
        price = other.ranked
        if other.displayed != price or scene.restricts(other) or not scene.inside_bands(price):
            continue
        # 11.10(a)(6): under LP2 a crossed order, odd lots included, may still trade at its price.
        through = scene.away(sign)
        if case.lp2 and through:
            through = crossed_limit(-sign, through)
        barred = beats(sign, price, scene.away(-sign)) or beats(-sign, price, through)
        furthest = through if case.lp2 else None
        if (nbbo := scene.market.nbbo).crossed:
            barred |= beats(sign, price, crossed_limit(sign, nbbo.price(-sign)))
            furthest = crossed_limit(-sign, nbbo.price(sign))
        # 11.9(a)(1): nothing trades behind an order that is too far through.
        barred |= any(beats(-sign, each.ranked, furthest) for each in scene.resting(-sign))
        require(barred or not meets(sign, order.limit, price), "passed over", event.text, other)


def judge_at_rest(case, scene):
    top = scene.top
    # A recorded order stands as recorded, even beyond a band, where it may not trade.
    lower, upper = scene.market.bands or (0, inf)
    excused = (top.bid or 0) > upper or (top.ask or inf) < lower
    require(excused or not (top.locked or top.crossed), "locks our own book", top)
    sells = scene.resting(-1)
    for buy in scene.resting(1):
        for sell in sells:
            if reach(buy) >= reach(sell):
                require(not _may_trade(case.rules, scene, buy, sell), "left untraded", buy, sell)
    if isinstance(case.step.command, NewOrder) and case.year == 2018:
        _an_mdo_takes_its_swaps(case, scene, scene.orders.get(case.step.command.id))


def _may_trade(rules, scene, buy, sell):
    """Whether no rule at all keeps two resting orders apart."""
    market, low, high = scene.market, reach(sell), reach(buy)
    low, high = max(low, scene.away(1) or low), min(high, scene.away(-1) or high)
    if market.bands:
        low, high = max(low, market.bands[0]), min(high, market.bands[1])
    if scene.restricts(sell) and market.nbbo.bid:
        low = max(low, market.nbbo.bid + (CENT if low < high else 1))
    if low > high or market.nbbo.crossed:
        return False
    for order, other in ((buy, sell), (sell, buy)):
        terms, sign = order.terms, order.side.sign
        passive = terms.post_only or terms.peg is Peg.SUPPLEMENTAL
        passive |= terms.peg is Peg.MDO and not rules.mdo_takes
        passive |= terms.peg is Peg.MARKET_MAKER and rules.maker_post_only
        match_only = terms.peg is Peg.MID and rules.midpoint_match and not low <= order.ranked <= high
        if passive or terms.minimum or match_only:
            return False
        # Someone else displayed on this side, at a price the other order reaches, may not be jumped.
        if meets(sign, best := scene.top.price(sign), reach(other)):
            queue = scene.levels[sign, best][1]
            slid = any(each.displayed == best != each.ranked for each in scene.resting(sign) if each != order)
            if slid or not queue or queue[0].id != order.id or queue[0].tier is not Tier.DISPLAYED:
                return False
    return True


def _an_mdo_takes_its_swaps(case, scene, mdo):
    """11.8(g) and 11.6(h): on entry it trades with NDS orders in its range, if together they are enough."""
    nbbo = scene.market.nbbo
    if not mdo or mdo.terms.peg is not Peg.MDO or mdo.ranked is None or mdo.terms.stp:
        return
    if nbbo.midpoint is None or nbbo.bid >= nbbo.ask or scene.market.bands or scene.market.short_restricted:
        return
    sign = mdo.side.sign
    in_range = [
        other
        for other in scene.resting(-sign)
        if meets(sign, nbbo.midpoint, other.ranked) and meets(sign, mdo.limit, other.ranked)
    ]
    alone = not any(meets(sign, o.ranked, other.ranked) for o in scene.resting(sign) for other in in_range)
    if in_range and alone and all(other.terms.nds and not other.terms.minimum for other in in_range):
        enough = sum(other.open for other in in_range) >= min(mdo.terms.minimum or 1, mdo.open)
        require(mdo.terms.minimum_each or not enough, "swap missed", mdo, *in_range)
