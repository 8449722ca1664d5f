"""Commands from outside the exchange about one symbol: quotes, sales, bands, halts and its description."""

from ladderlab.engine.exchange import elsewhere, luld, opening, placement, recorded, repricing, reserve, sales
from ladderlab.engine.exchange.core import Alarm
from ladderlab.engine.exchange.listing import Listing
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


def quote(listing: Listing, command: commands.Quote) -> None:
    venue, bid, bid_size, ask, ask_size, _ = command
    if not bid or not bid_size:
        bid, bid_size = None, 0
    if not ask or not ask_size:
        ask, ask_size = None, 0
    figures = {"venue": venue, "bid": bid, "bid_size": bid_size, "ask": ask, "ask_size": ask_size}
    own = venue == listing.rules.venue
    listing.core.emit(_QUOTED[own, bid is not None, ask is not None], listing.symbol, "", "", figures)
    if own:
        recorded.set_quote(listing, commands.Quote(venue, bid, bid_size, ask, ask_size))
    else:
        top = Top(bid, bid_size, ask, ask_size)
        if listing.sweeps:
            placement.outdate_sweeps(listing, venue, top)
        listing.away.set_quote(venue, top)
        elsewhere.on_quote(listing, venue)
    opening.on_quote(listing, venue, two_sided=bool(bid and ask))


def midpoint(listing: Listing, command: commands.Midpoint) -> None:
    listing.away.midpoints[command.venue, 1] = command.buy_size
    listing.away.midpoints[command.venue, -1] = command.sell_size
    listing.emit(_MIDPOINT, venue=command.venue, buy=command.buy_size, sell=command.sell_size)


def sale(listing: Listing, command: commands.Print | commands.RecordedTrade) -> None:
    qty, price, venue, filled = command.qty, command.price, command.venue, 0
    if isinstance(command, commands.RecordedTrade):
        venue = venue or listing.rules.venue
    listing.emit(_PRINTED if venue else _PRINTED_SOMEWHERE, qty=qty, price=price, venue=venue)
    if isinstance(command, commands.RecordedTrade):
        filled = recorded.execute(listing, command)
    if venue:
        elsewhere.on_sale(listing, venue, qty, price)
    sales.record(listing, max(qty - filled, 0), price, venue)


def declare(listing: Listing, command: commands.Declare) -> None:
    listing.close = command.close or listing.close
    listing.tier = command.tier or listing.tier
    listing.listed_on = command.listing or listing.listed_on
    listing.seen = None
    reason = _DECLARED if listing.close else _DECLARED_NO_CLOSE
    listing.emit(reason, tier=listing.tier, venue=listing.listed_on, close=listing.close)
    if command.lot:
        _set_lot(listing, command.lot)
    if command.pilot and not listing.rules.pilot:
        listing.emit(_NO_EFFECT, why=f"{listing.rules.name} is older than the Tick Size Pilot")
    elif command.pilot:
        listing.pilot, listing.tick = True, CENT if command.pilot == "control" else 5 * CENT
        listing.emit(_IN_PILOT, tick=listing.tick)


def _set_lot(listing: Listing, lot: int) -> None:
    listing.lot = listing.sides[1].lot = listing.sides[-1].lot = lot
    listing.emit(_LOT, lot=lot)
    for order in listing.on_book():
        if not order.recorded:
            if repricing.ranks_at_midpoint(listing, order):
                listing.watchers[order.id] = None
            reserve.refill(listing, order)


def bands(listing: Listing, command: commands.Bands) -> None:
    if not listing.rules.bands:
        listing.emit(_NO_EFFECT, why=f"{listing.rules.name} is older than price bands")
        return
    listing.fixed_bands = (command.lower, command.upper) if command.lower and command.upper else None
    reference = listing.last or listing.close or listing.nbbo().midpoint
    listing.computed_bands = ComputedBands(reference, listing.core.time) if command.auto else None
    listing.limit_state = 0
    listing.due.pop(Alarm.LIMIT_STATE, None)
    if not luld.refresh(listing):
        waiting = listing.bands is None and (listing.fixed_bands or command.auto)
        why = "They apply in regular hours, once there is a price." if waiting else "They change nothing now."
        listing.emit(_BANDS_LATER, why=why)


def restrict(listing: Listing, command: commands.ShortSaleRestriction) -> None:
    listing.short_restricted = command.on
    listing.emit(_RESTRICTION, on=command.on)


def halt(listing: Listing, _: commands.Halt) -> None:
    listing.emit(_HALTED)
    opening.halt(listing, Phase.HALTED)


def resume(listing: Listing, _: commands.Resume) -> None:
    if listing.halt in (Phase.HALTED, Phase.PAUSED):
        opening.resume(listing)
    else:
        listing.emit(_NO_EFFECT, why="it is not halted")


def open_now(listing: Listing, _: commands.OpenNow) -> None:
    if opening.is_due(listing):
        opening.open_without_match(listing, _AT_DISCRETION)
    else:
        why = (
            "the halt must end first"
            if listing.halt
            else "it is open"
            if listing.opened
            else "it is not yet 09:30"
        )
        listing.emit(_NO_EFFECT, why=why)
