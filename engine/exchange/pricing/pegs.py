"""Prices the pegged orders from the reference NBBO, which leaves the pegs themselves out."""

from functools import lru_cache

from ladderlab.engine.exchange.pricing import iso
from ladderlab.engine.exchange.pricing.placement import Placement
from ladderlab.engine.exchange.state.order import Follower, Order
from ladderlab.engine.exchange.state.stock import Inside, Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import DOLLAR, MAX_PRICE, format_price, reaches, snap, step, tighter
from ladderlab.engine.model.terms import MIDPOINT_PEGS, PEG_TOPICS, Peg
from ladderlab.engine.model.views import Note, Tier
from ladderlab.engine.rulebooks.settings import PERCENT


def _for_each_peg(code: str, pattern: str) -> dict[Peg, Reason]:
    return {peg: Reason(code, Kind.REPRICED, topic, pattern) for peg, topic in PEG_TOPICS.items()}


_PEGGED = _for_each_peg("pegged", "{id} is pegged at {ranked:p}, from an NBBO of {bid:p} x {ask:p}.")
_AT_LIMIT = _for_each_peg(
    "pegged-at-limit",
    "{id} stays at its limit of {ranked:p}: it may not follow the NBBO of {bid:p} x {ask:p}.",
)
_HELD_BACK = _for_each_peg("pegged-short-of", "{id} is pegged at {ranked:p}, held back by {obstacle}.")
_STEPPED_BACK = _for_each_peg(
    "pegged-behind-lock",
    "{id} would lock the {sign:offer/bid} of {locking:p}, so it is displayed at {displayed:p} and ranked at "
    "{ranked:p}.",
)
_DORMANT = _for_each_peg("peg-dormant", "{id} has no price and cannot trade while {obstacle}.")
_WITH_DISCRETION = Reason(
    "mdo-pegged",
    Kind.REPRICED,
    "mdo",
    "{id} is pegged at {ranked:p}, with discretion to {discretion:p}, from an NBBO of {bid:p} x {ask:p}.",
)
_SHORTENED = Reason(
    "mdo-shortened",
    Kind.REPRICED,
    "mdo-provides",
    "{id} is pegged at {ranked:p}. It never takes liquidity, so its discretion stops at {obstacle:p}, where "
    "{sign:an offer/a bid} is resting.",
)
_MAKER = Reason(
    "maker-pegged",
    Kind.REPRICED,
    "maker-peg",
    "{id} is priced at {ranked:p}, {percent}% {sign:below/above} {source} of {base:p}.",
)
_MAKER_PAST_LIMIT = Reason(
    "maker-past-limit",
    Kind.CANCELLED,
    "maker-peg",
    "{id} is cancelled: {percent}% {sign:below/above} {source} of {base:p} is {price:p}, past its limit.",
)
_MAKER_NO_PRICE = Reason(
    "maker-no-price",
    Kind.CANCELLED,
    "maker-peg",
    "{id} is cancelled: there is no quote or last sale to price it.",
)

# Looking a member up on its enum is slow, and every move of the NBBO comes through here.
_MID, _MID_ALT, _MDO, _MARKET = Peg.MID, Peg.MID_ALT, Peg.MDO, Peg.MARKET
_SUPPLEMENTAL, _MAKER_PEG = Peg.SUPPLEMENTAL, Peg.MARKET_MAKER
_FOLLOWING, _LIMITED = (_PEGGED, Note.PEGGED), (_AT_LIMIT, Note.AT_LIMIT)
_UNSEEN_TIERS = dict.fromkeys(Peg, Tier.PEGGED) | {
    **dict.fromkeys(MIDPOINT_PEGS, Tier.MIDPOINT),
    _MDO: Tier.HIDDEN,
    _SUPPLEMENTAL: Tier.SUPPLEMENTAL,
}
_FOLLOWERS = dict.fromkeys(Peg, Follower.PEG) | {_MAKER_PEG: Follower.MAKER}


def place(stock: Stock, order: Order, peg: Peg) -> Placement:
    if peg is _MAKER_PEG:
        return _market_maker(stock, order, stock.makers_reference())
    nbbo = stock.reference()
    if obstacle := _why_dormant(stock, order, peg, nbbo):
        return _dormant(peg, obstacle)
    wanted = _wanted(stock, order, peg, nbbo)
    placement = _bounded(stock, order, peg, wanted, nbbo)
    if placement.ranked is None:
        return placement
    if placement.ranked != wanted and (peg is _SUPPLEMENTAL or (peg is _MID and stock.rules.midpoint_match)):
        return _dormant(peg, f"the price it follows, {format_price(wanted)}, is out of its reach")
    if peg is _MDO:
        return _with_discretion(stock, order, placement, nbbo)
    return placement


def never_takes(stock: Stock, order: Order) -> bool:
    """An MDO that only provides liquidity."""
    return order.terms.peg is _MDO and not stock.rules.mdo_takes


def mdo_obstacle(stock: Stock, sign: int) -> int | None:
    """Where the range of an MDO that only provides must stop: the best bid (1) or offer (-1) without NDS."""
    if stock.rules.mdo_takes:
        return None
    orders = stock.core.orders
    levels = (
        level
        for level in stock.sides[sign]
        if level.shown or not all(orders[id].terms.nds for _, id in level.places())
    )
    return next((level.price for level in levels), None)


def is_post_only(stock: Stock, order: Order) -> bool:
    return order.terms.post_only or (order.terms.peg is _MAKER_PEG and stock.rules.maker_post_only)


@lru_cache(maxsize=256)
def _dormant(peg: Peg, obstacle: str) -> Placement:
    return Placement(_DORMANT[peg], {"obstacle": obstacle}, note=Note.DORMANT)


def _why_dormant(stock: Stock, order: Order, peg: Peg, nbbo: Inside) -> str:
    midpoint = peg in MIDPOINT_PEGS
    if nbbo.midpoint is None:
        for sign in (1, -1) if midpoint else (-order.sign,) if peg is _MARKET else (order.sign,):
            if nbbo.price(sign) is None:
                return f"there is no national best {'bid' if sign > 0 else 'offer'}"
    if midpoint or peg is _SUPPLEMENTAL:
        if nbbo.crossed:
            return "the market is crossed"
        if nbbo.locked and not order.terms.trade_locked:
            return "the market is locked"
    if midpoint and not stock.within_bands(nbbo.midpoint or 0):
        # One that is held back from the midpoint, to a price within the bands, can still trade there.
        own = tighter(order.sign, _wanted(stock, order, peg, nbbo), order.limit)
        if not stock.within_bands(own):
            return "the midpoint is outside the price bands"
    return ""


def _wanted(stock: Stock, order: Order, peg: Peg, nbbo: Inside) -> int:
    """The price that the peg follows, before its limit or any other bound."""
    if peg is _MID:
        return nbbo.midpoint or 0
    sign = order.sign
    same, contra = nbbo.price(sign) or 0, nbbo.price(-sign)
    if peg is _MID_ALT:
        return tighter(sign, step(same, sign, stock.tick), nbbo.midpoint)
    base = contra or 0 if peg is _MARKET else same
    price = snap(max(base + (order.terms.offset or 0), 0), -sign, stock.tick)
    return tighter(sign, price, contra)


def _bounded(stock: Stock, order: Order, peg: Peg, wanted: int, nbbo: Inside) -> Placement:
    """Hold a price within the order's limit, the bands and Rule 201, and display it without locking."""
    sign = order.sign
    price = tighter(sign, wanted, order.limit)
    reason, note = _FOLLOWING if price == wanted else _LIMITED
    figures: dict[str, object] = {"bid": nbbo.bid, "ask": nbbo.ask}
    if sign * price > (band := stock.sides[sign].band):
        price, reason, note = sign * band, _HELD_BACK, Note.AT_BAND
        figures["obstacle"] = "the price band"
    bid = stock.bid_to_beat(order)
    if bid is not None and price <= bid:
        price, reason, note = step(bid, 1, stock.tick), _HELD_BACK, Note.SHORT
        figures["obstacle"] = (
            f"the short-sale restriction, which keeps it above the bid of {format_price(bid)}"
        )
    displayed = None
    if not order.traits.hidden:
        displayed, locking = price, _locking_price(stock, order)
        if locking is not None and reaches(sign, price, locking):
            displayed, reason = step(locking, -sign, stock.tick), _STEPPED_BACK
            figures["locking"] = locking
            price = price if never_takes(stock, order) else displayed
    if not 0 < (price if displayed is None else displayed) <= MAX_PRICE:
        return _dormant(peg, "following the NBBO gives no valid price")
    tier = _UNSEEN_TIERS[peg] if order.traits.hidden else Tier.DISPLAYED
    if peg in MIDPOINT_PEGS and price != nbbo.midpoint:
        tier = stock.rules.peg_at_limit
    return Placement(reason[peg], figures, price, displayed, None, note, None, tier, _FOLLOWERS[peg])


def _locking_price(stock: Stock, order: Order) -> int | None:
    """The price that a displayed peg must stay behind."""
    sign = order.sign
    away = stock.away.best.price(-sign)
    if away is not None and iso.swept(stock, order, away):
        away = step(away, sign, stock.tick)
    if not (never_takes(stock, order) or is_post_only(stock, order)):
        return away  # it will trade with whatever our own book displays
    own = stock.sides[-sign].best_shown()
    return away if own is None else tighter(sign, own, away)


def _with_discretion(stock: Stock, order: Order, placement: Placement, nbbo: Inside) -> Placement:
    sign, midpoint, ranked = order.sign, nbbo.midpoint, placement.ranked or 0
    if midpoint is None or nbbo.locked or nbbo.crossed or placement.reason is not _PEGGED[_MDO]:
        return placement
    if stock.bands and (stock.bands[1] <= (nbbo.bid or 0) or stock.bands[0] >= (nbbo.ask or 0)):
        return placement
    discretion = tighter(sign, tighter(sign, midpoint, order.limit), stock.band(sign))
    if reaches(sign, ranked, discretion):
        return placement
    contra = mdo_obstacle(stock, -sign)
    if contra is not None and not reaches(sign, contra, discretion):
        obstacle = tighter(-sign, contra, ranked)
        shortened = None if obstacle == ranked else obstacle
        return placement._replace(reason=_SHORTENED, figures={"obstacle": contra}, discretion=shortened)
    return placement._replace(reason=_WITH_DISCRETION, discretion=discretion)


def _market_maker(stock: Stock, order: Order, nbbo: Inside) -> Placement:
    sign, settings = order.sign, stock.core.settings
    base, source = nbbo.price(sign), "the best bid" if sign > 0 else "the best offer"
    if stock.last is not None and (base is None or nbbo.crossed):
        base, source = stock.last, "the last sale"
    if base is None:
        return Placement(_MAKER_NO_PRICE, {})
    if stock.tier != 1 or base < DOLLAR:
        percent = settings["maker-percent-other"]
    else:
        percent = settings[
            "maker-percent-wide" if hours.near_open_or_close(stock.core.time) else "maker-percent"
        ]
    whole = 100 * PERCENT
    price = snap(base - sign * (base * percent // whole), sign, stock.tick)
    figures = {"percent": f"{percent / PERCENT:g}", "source": source, "base": base, "price": price}
    if order.posted and order.ranked is not None and not nbbo.crossed:
        distance = sign * (base - order.ranked) * whole
        if settings["maker-near"] * base < distance < (percent + settings["maker-slack"]) * base:
            price = order.ranked
    if not reaches(sign, order.limit or 0, price):
        return Placement(_MAKER_PAST_LIMIT, figures)
    placement = _bounded(stock, order, _MAKER_PEG, price, nbbo)
    return placement._replace(reason=_MAKER, figures=figures) if placement.ranked == price else placement
