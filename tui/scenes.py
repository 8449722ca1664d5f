"""Brings about market conditions with ordinary commands, so that they are journalled like any other."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import Bands, Print, Quote
from ladderlab.engine.model.prices import ROUND_LOT, SUB_PENNY, format_price, snap, tick_at
from ladderlab.engine.model.venues import LIT_VENUES
from ladderlab.engine.model.views import MarketState, Phase, Top, VenueState
from ladderlab.tui.ladder.axis import walk
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.draft import reference_price

SIZE = 5 * ROUND_LOT
_FALL = 30 * SECOND
"""How long a simulated market is given to reach the band."""


def away_venues(station: Station) -> list[str]:
    return [venue for venue in LIT_VENUES if venue != station.session.exchange.rulebook.venue]


def shift_quotes(station: Station, ticks: int) -> None:
    venues, state = _quoted(station), _state(station)
    for venue in venues:
        bid, ask = (price and walk(price, ticks, state.tick) for price in (venue.quote.bid, venue.quote.ask))
        _quote(station, venue.name, venue.quote._replace(bid=bid, ask=ask))
    if station.session.market and (middle := state.nbbo.midpoint):
        fair = max(SUB_PENNY, middle + ticks * tick_at(middle, state.tick))
        station.sitting.execute(f"steer price {format_price(fair)}")


def overlap(station: Station, ticks: int) -> None:
    """Have a venue bid at the best offer, or so many ticks above it."""
    venues = _quoted(station)
    offer, tick = _best(station, -1), _state(station).tick
    offering = [venue.name for venue in venues if venue.quote.ask == offer]
    if not offering:
        offering = away_venues(station)[:1]
        _quote(station, offering[0], Top(walk(offer, -1, tick), SIZE, offer, SIZE))
    bidder = next(name for name in away_venues(station) if name != offering[0])
    _quote(station, bidder, Top(walk(offer, ticks, tick), SIZE, walk(offer, ticks + 1, tick), SIZE))
    _hold_still(station)


def unlock(station: Station) -> None:
    state = _state(station)
    if not (state.nbbo.locked or state.nbbo.crossed):
        raise InputError("The market is neither locked nor crossed.")
    own = station.session.exchange.view(state.symbol).top()
    offer = max(_best(station, -1), walk(own.bid, 1, state.tick) if own.bid else 0)
    for name, quote, *_ in _quoted(station):
        bid = quote.bid and min(quote.bid, walk(offer, -1, state.tick))
        if (mended := quote._replace(bid=bid, ask=quote.ask and max(quote.ask, offer))) != quote:
            _quote(station, name, mended)


def limit_state(station: Station, sign: int) -> None:
    _quoted(station)
    band, state = _best(station, sign), _state(station)
    other = snap(band - sign * band // 10, -sign, state.tick)
    station.sitting.send(Bands(min(band, other), max(band, other), symbol=state.symbol))
    _hold_still(station)


def pause(station: Station) -> None:
    """Only computed bands pause, so the market falls to the band and the clock runs the limit state out."""
    session = station.session
    if session.recording:
        raise InputError(
            "A recording would move off the band at once. Halt it, or press M for a flash crash."
        )
    venues = _quoted(station)
    station.sitting.send(Print(ROUND_LOT, _best(station, 1), symbol=session.symbol))
    station.sitting.send(Bands(auto=True, symbol=session.symbol))
    state = _state(station)
    if not state.bands:
        raise InputError("There are no bands now: they need regular hours, and a rulebook that has them.")
    lower = state.bands[0]
    if session.market:
        station.sitting.execute(f"steer price {format_price(snap(lower * 97 // 100, 1, state.tick))}")
    else:
        for venue in venues:
            _quote(station, venue.name, Top(walk(lower, -1, state.tick), SIZE, lower, SIZE))
    deadline = session.time + session.exchange.setting("limit-state") + _FALL

    def look() -> None:
        if _state(station).phase is Phase.PAUSED:
            return
        if session.time >= deadline:
            station.say("No pause came: a bid above the lower band keeps the market off it.", "warning")
        else:
            station.player.seek(session.time + SECOND)
            station.sitting.on_arrival = look

    look()


def _state(station: Station) -> MarketState:
    return station.session.exchange.view(station.session.symbol).state()


def _best(station: Station, sign: int) -> int:
    return reference_price(station.seat, station.seat.symbol, sign)


def _quoted(station: Station) -> list[VenueState]:
    """The venues that are quoting. If none is, one begins to."""
    view = station.session.exchange.view(station.session.symbol)
    if not any(venue.quote.bid or venue.quote.ask for venue in view.venues() if not venue.dark):
        bid = _best(station, 1)
        ask = max(_best(station, -1), walk(bid, 1, view.state().tick))
        _quote(station, away_venues(station)[0], Top(bid, SIZE, ask, SIZE))
    return [venue for venue in view.venues() if venue.quote.bid or venue.quote.ask]


def _quote(station: Station, venue: str, quote: Top) -> None:
    station.sitting.send(Quote(venue, *quote, station.session.symbol))


def _hold_still(station: Station) -> None:
    if station.player.playing and station.session.next_record() is not None:
        station.player.pause()
        station.say("Paused, so that the next quote does not undo it. Press p to play on.")
