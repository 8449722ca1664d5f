"""Commands from outside the exchange about one symbol: quotes, sales, bands, halts and its description."""

from ladderlab.engine.exchange.matching import last_sale, reserve
from ladderlab.engine.exchange.pricing import iso, midpoint_rank
from ladderlab.engine.exchange.reacting import luld, opening, recorded
from ladderlab.engine.exchange.routing import auctions, post_to_away
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market.bands import ComputedBands
from ladderlab.engine.model import commands
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.model.views import Phase, Top

_QUOTED = {
    (own, *sides): Reason("quote", Kind.QUOTE, topic, "{venue}" + whose + says)
    for own, topic, whose in ((False, "nbbo", ""), (True, "recording", ", our own venue,"))
    for sides, says in {
        (True, True): " quotes {bid:p} ({bid_size:n}) x {ask:p} ({ask_size:n}).",
        (True, False): " bids {bid:p} ({bid_size:n}), and has no offer.",
        (False, True): " offers {ask:p} ({ask_size:n}), and has no bid.",
        (False, False): " has no bid and no offer.",
    }.items()
}
"""By whether the venue is ours, and whether it has a bid and an offer."""
_MIDPOINT = Reason(
    "midpoint",
    Kind.QUOTE,
    "midpoint-routing",
    "{venue} will buy {buy:n} and sell {sell:n} at the midpoint, unseen.",
)
_PRINTED = Reason(
    "print", Kind.PRINT, "last-sale", "{qty:n} shares of {symbol} trade at {price:p} on {venue}."
)
_PRINTED_SOMEWHERE = _PRINTED._replace(pattern="{qty:n} shares of {symbol} trade at {price:p} elsewhere.")
_DECLARED = Reason(
    "symbol",
    Kind.STATE,
    "symbols",
    "{symbol} is a Tier {tier} stock listed on {venue}; its previous close is {close:p}.",
)
_DECLARED_NO_CLOSE = _DECLARED._replace(pattern="{symbol} is a Tier {tier} stock listed on {venue}.")
_LOT = Reason("round-lot", Kind.STATE, "size", "The round lot of {symbol} is {lot:n}.")
_IN_PILOT = Reason(
    "pilot", Kind.STATE, "pilot", "{symbol} is in the Tick Size Pilot, and is quoted in steps of {tick:p}."
)
_NO_EFFECT = Reason("no-effect", Kind.STATE, "symbols", "Nothing changes for {symbol}: {why}.")
_BANDS_LATER = Reason("bands-later", Kind.STATE, "bands", "{symbol}'s bands are noted. {why}")
_RESTRICTION = Reason(
    "short-restriction",
    Kind.STATE,
    "short-trigger",
    "Short sales in {symbol} are {on:restricted: they must be priced above the best bid/not restricted}.",
)
_HALTED = Reason("halted", Kind.STATE, "halt", "Trading in {symbol} is halted.")
_AT_DISCRETION = Reason(
    "opened-at-discretion",
    Kind.STATE,
    "discretionary-open",
    "The exchange opens {symbol} at its discretion, without a match.",
)


def quote(stock: Stock, command: commands.Quote) -> None:
    venue, bid, bid_size, ask, ask_size, _ = command
    if not bid or not bid_size:
        bid, bid_size = None, 0
    if not ask or not ask_size:
        ask, ask_size = None, 0
    figures = {"venue": venue, "bid": bid, "bid_size": bid_size, "ask": ask, "ask_size": ask_size}
    own = venue == stock.rules.venue
    stock.core.emit(_QUOTED[own, bid is not None, ask is not None], stock.symbol, "", "", figures)
    if own:
        recorded.set_quote(stock, commands.Quote(venue, bid, bid_size, ask, ask_size))
    else:
        top = Top(bid, bid_size, ask, ask_size)
        if stock.sweeps:
            iso.outdate_sweeps(stock, venue, stock.away.quote(venue), top)
        stock.away.set_quote(venue, top)
        post_to_away.on_quote(stock, venue)
    opening.on_quote(stock, venue, two_sided=bool(bid and ask))


def midpoint(stock: Stock, command: commands.Midpoint) -> None:
    stock.away.midpoints[command.venue, 1] = command.buy_size
    stock.away.midpoints[command.venue, -1] = command.sell_size
    stock.emit(_MIDPOINT, venue=command.venue, buy=command.buy_size, sell=command.sell_size)


def sale(stock: Stock, command: commands.Print | commands.RecordedTrade) -> None:
    qty, price, venue, filled = command.qty, command.price, command.venue, 0
    if isinstance(command, commands.RecordedTrade):
        venue = venue or stock.rules.venue
    stock.emit(_PRINTED if venue else _PRINTED_SOMEWHERE, qty=qty, price=price, venue=venue)
    if isinstance(command, commands.RecordedTrade):
        filled = recorded.execute(stock, command)
    if venue:
        left = {1: qty, -1: qty}
        auctions.on_sale(stock, venue, left, price)
        post_to_away.on_sale(stock, venue, left, price)
    last_sale.record(stock, max(qty - filled, 0), price, venue)


def declare(stock: Stock, command: commands.Declare) -> None:
    stock.close = command.close or stock.close
    stock.tier = command.tier or stock.tier
    stock.listed_on = command.listing or stock.listed_on
    stock.review_all()
    reason = _DECLARED if stock.close else _DECLARED_NO_CLOSE
    stock.emit(reason, tier=stock.tier, venue=stock.listed_on, close=stock.close)
    if command.lot:
        _set_lot(stock, command.lot)
    if command.pilot and not stock.rules.pilot:
        stock.emit(_NO_EFFECT, why=f"{stock.rules.name} is older than the Tick Size Pilot")
    elif command.pilot:
        stock.pilot, stock.tick = True, CENT if command.pilot == "control" else 5 * CENT
        stock.set_bands(stock.bands)
        stock.emit(_IN_PILOT, tick=stock.tick)


def _set_lot(stock: Stock, lot: int) -> None:
    stock.lot = stock.sides[1].lot = stock.sides[-1].lot = lot
    stock.bids.forget_prices()
    stock.asks.forget_prices()
    stock.emit(_LOT, lot=lot)
    for order in stock.on_book():
        if not order.recorded:
            if midpoint_rank.ranks_at_midpoint(stock, order):
                lifecycle.watch(stock, order)
            reserve.refill(stock, order)


def bands(stock: Stock, command: commands.Bands) -> None:
    if not stock.rules.bands:
        stock.emit(_NO_EFFECT, why=f"{stock.rules.name} is older than price bands")
        return
    stock.fixed_bands = (command.lower, command.upper) if command.lower and command.upper else None
    reference = stock.last or stock.close or stock.nbbo().midpoint
    stock.computed_bands = ComputedBands(reference, stock.core.time) if command.auto else None
    stock.limit_state = 0
    stock.due.pop(Alarm.LIMIT_STATE, None)
    if not luld.refresh(stock):
        waiting = stock.bands is None and (stock.fixed_bands or command.auto)
        why = "They apply in regular hours, once there is a price." if waiting else "They change nothing now."
        stock.emit(_BANDS_LATER, why=why)


def restrict(stock: Stock, command: commands.ShortSaleRestriction) -> None:
    stock.short_restricted = command.on
    stock.review_all()
    stock.emit(_RESTRICTION, on=command.on)


def halt(stock: Stock, _: commands.Halt) -> None:
    stock.emit(_HALTED)
    opening.halt(stock, Phase.HALTED)


def resume(stock: Stock, _: commands.Resume) -> None:
    if stock.halt in (Phase.HALTED, Phase.PAUSED):
        opening.resume(stock)
    else:
        stock.emit(_NO_EFFECT, why="it is not halted")


def open_now(stock: Stock, _: commands.OpenNow) -> None:
    if opening.is_due(stock):
        opening.open_without_match(stock, _AT_DISCRETION)
    else:
        why = (
            "the halt must end first"
            if stock.halt
            else "it is open"
            if stock.opened
            else "it is not yet 09:30"
        )
        stock.emit(_NO_EFFECT, why=why)
