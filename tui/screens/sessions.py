"""The dialogs that choose what is playing: the simulated market, the hours and the rulebook."""

from functools import partial

from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.tui.opening import Opening, reopening
from ladderlab.tui.screens.files import start
from ladderlab.tui.screens.market import ask_steer
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.station import Station

_HOURS = (
    ("06:00", "Order entry", "Orders are taken, and wait for their session."),
    ("07:00", "Early", "Trading begins, in the rulebooks that have an Early session."),
    ("08:00", "Pre-Opening", "Trading before the open."),
    ("09:29:45", "Just before the open", "RHO orders queue for the Opening Process."),
    ("10:00", "Regular hours", "The ordinary day."),
    ("15:59:45", "Just before the close", "Day orders are about to expire."),
    ("16:30", "Post-Closing", "Only orders that outlive the close."),
    ("19:59:45", "Just before the end", "Everything expires at 20:00, and the market is closed."),
)


def _again(station: Station) -> Opening:
    return reopening(station.session, station.sitting.opening)


def choose_market(station: Station) -> None:
    def run(name: str) -> None:
        if station.session.recording:
            start(station, _again(station)._replace(files=(), market=name, start=None, symbols=()))
        else:
            price = PRESETS[name].price
            current = PRESETS[station.session.market].price if station.session.market else price
            station.sitting.execute(f"market {name}" + f" price {format_price(price)}" * (price != current))
            station.player.play()

    running = station.session.market
    choices = [
        Choice(name, partial(run, name), p.summary, "✓ running" * (name == running))
        for name, p in PRESETS.items()
    ]
    if running:
        choices.append(
            Choice(
                "Stop it",
                partial(station.sitting.execute, "market off"),
                "Move the market by hand from here.",
            )
        )
        choices.append(
            Choice("Steer it", partial(ask_steer, station), "Its price, trend, volatility and activity.")
        )
    station.open(Picker(station, "Simulated market", choices))


def choose_hours(station: Station) -> None:
    def go(time: int) -> None:
        if station.session.recording and time >= station.session.start:
            station.player.seek(time)
        elif station.session.recording:
            start(station, _again(station)._replace(start=time))
        else:
            start(station, _again(station)._replace(files=(), market=station.session.market, start=time))

    choices = [Choice(title, partial(go, time_of_day(time)), help, time) for time, title, help in _HOURS]
    intro = (
        ""
        if station.session.recording
        else "Starts a new session there. To take your orders along, press g instead."
    )
    station.open(Picker(station, "Trading hours", choices, intro=intro))


def choose_rulebook(station: Station) -> None:
    names, current = list(RULEBOOKS), station.session.exchange.rulebook.name
    choices = [
        Choice(
            f"{name:11}{book.title}",
            partial(start, station, _again(station)._replace(rulebook=name)),
            book.summary,
            "✓ in use" * (name == current),
        )
        for name, book in RULEBOOKS.items()
    ]
    intro = "The same market or script starts again under the rules you choose."
    station.open(Picker(station, "Rulebook", choices, start=names.index(current), intro=intro))
