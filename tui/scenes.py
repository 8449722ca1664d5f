"""Brings about market conditions with ordinary commands, so that they are journalled like any other."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import Bands, Print, Quote
from ladderlab.engine.model.prices import ROUND_LOT, SUB_PENNY, format_price, snap, tick_at
from ladderlab.engine.model.venues import LIT_VENUES
from ladderlab.engine.model.views import MarketState, Phase, Top, VenueState
from ladderlab.tui.ladder.axis import walk
from ladderlab.tui.seat import Seat
from ladderlab.tui.ticket.draft import reference_price

SIZE = 5 * ROUND_LOT
_FALL = 30 * SECOND
"""How long a simulated market is given to reach the band."""


def away_venues(seat: Seat) -> list[str]:
    return [venue for venue in LIT_VENUES if venue != seat.session.exchange.rulebook.venue]


def shift_quotes(seat: Seat, ticks: int) -> None:
    venues, state = _quoted(seat), _state(seat)
    for venue in venues:
        bid, ask = (price and walk(price, ticks, state.tick) for price in (venue.quote.bid, venue.quote.ask))
        _quote(seat, venue.name, venue.quote._replace(bid=bid, ask=ask))
    if seat.session.market and (middle := state.nbbo.midpoint):
        fair = max(SUB_PENNY, middle + ticks * tick_at(middle, state.tick))
        seat.execute(f"steer price {format_price(fair)}")


def overlap(seat: Seat, ticks: int) -> None:
    """Have a venue bid at the best offer, or so many ticks above it."""
    venues = _quoted(seat)
    offer, tick = _best(seat, -1), _state(seat).tick
    offering = [venue.name for venue in venues if venue.quote.ask == offer]
    if not offering:
        offering = away_venues(seat)[:1]
        _quote(seat, offering[0], Top(walk(offer, -1, tick), SIZE, offer, SIZE))
    bidder = next(name for name in away_venues(seat) if name != offering[0])
    _quote(seat, bidder, Top(walk(offer, ticks, tick), SIZE, walk(offer, ticks + 1, tick), SIZE))
    _hold_still(seat)


def unlock(seat: Seat) -> None:
    state = _state(seat)
    if not (state.nbbo.locked or state.nbbo.crossed):
        raise InputError("The market is neither locked nor crossed.")
    own = seat.session.exchange.view(state.symbol).top()
    offer = max(_best(seat, -1), walk(own.bid, 1, state.tick) if own.bid else 0)
    for name, quote, *_ in _quoted(seat):
        bid = quote.bid and min(quote.bid, walk(offer, -1, state.tick))
        if (mended := quote._replace(bid=bid, ask=quote.ask and max(quote.ask, offer))) != quote:
            _quote(seat, name, mended)


def limit_state(seat: Seat, sign: int) -> None:
    _quoted(seat)
    band, state = _best(seat, sign), _state(seat)
    other = snap(band - sign * band // 10, -sign, state.tick)
    seat.send(Bands(min(band, other), max(band, other), symbol=state.symbol))
    _hold_still(seat)


def pause(seat: Seat) -> None:
    """Only computed bands pause, so the market falls to the band and the clock runs the limit state out."""
    session = seat.session
    if session.recording:
        raise InputError(
            "A recording would move off the band at once. Halt it, or press M for a flash crash."
        )
    venues = _quoted(seat)
    seat.send(Print(ROUND_LOT, _best(seat, 1), symbol=session.symbol))
    seat.send(Bands(auto=True, symbol=session.symbol))
    state = _state(seat)
    if not state.bands:
        raise InputError("There are no bands now: they need regular hours, and a rulebook that has them.")
    lower = state.bands[0]
    if session.market:
        seat.execute(f"steer price {format_price(snap(lower * 97 // 100, 1, state.tick))}")
    else:
        for venue in venues:
            _quote(seat, venue.name, Top(walk(lower, -1, state.tick), SIZE, lower, SIZE))
    deadline = session.time + session.exchange.setting("limit-state") + _FALL

    def look() -> None:
        if _state(seat).phase is Phase.PAUSED:
            return
        if session.time >= deadline:
            seat.say("No pause came: a bid above the lower band keeps the market off it.", "warning")
        else:
            seat.player.seek(session.time + SECOND)
            seat.on_arrival = look

    look()


def _state(seat: Seat) -> MarketState:
    return seat.session.exchange.view(seat.session.symbol).state()


def _best(seat: Seat, sign: int) -> int:
    return reference_price(seat.session.exchange, seat.session.symbol, sign)


def _quoted(seat: Seat) -> list[VenueState]:
    """The venues that are quoting. If none is, one begins to."""
    view = seat.session.exchange.view(seat.session.symbol)
    if not any(venue.quote.bid or venue.quote.ask for venue in view.venues() if not venue.dark):
        bid = _best(seat, 1)
        ask = max(_best(seat, -1), walk(bid, 1, view.state().tick))
        _quote(seat, away_venues(seat)[0], Top(bid, SIZE, ask, SIZE))
    return [venue for venue in view.venues() if venue.quote.bid or venue.quote.ask]


def _quote(seat: Seat, venue: str, quote: Top) -> None:
    seat.send(Quote(venue, *quote, seat.session.symbol))


def _hold_still(seat: Seat) -> None:
    if seat.player.playing and seat.session.next_record() is not None:
        seat.player.pause()
        seat.say("Paused, so that the next quote does not undo it. Press p to play on.")
