"""Measures the recorded markets and the fitted presets in one way. Run it for docs/simulated-markets.md.

Each market is reduced to a `Tape`, and every figure comes from that alone. The recordings are read here
with no help from ladderlab's own readers.
"""

import csv
import gzip
import sys
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from statistics import mean, median, pstdev, pvariance, quantiles

sys.path.insert(0, str(Path(__file__).parents[1]))

from ladderlab.engine.feeds.simulated.starting import start_markets
from ladderlab.engine.market.hours import DEFAULT_START
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import Cancel, NewOrder
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import CENT
from support.feeds import Stage
from support.shared import SHARED

TARGETS = {"worst_misfit": ("at most", 1.5)}

STRETCH = 900
"""Seconds. Figures of time are taken a stretch at a time, so that a day's slow tides are no clustering."""
TAQ, LOBSTER = "XXX (TAQ)", "AAPL (LOBSTER)"
FITTED = {"lively": TAQ, "pricey": LOBSTER}


@dataclass
class Tape:
    """Times are in seconds, and prices in cents."""

    start: float
    end: float
    quotes: list = field(default_factory=list)
    """Time, best bid and best offer."""
    trades: list = field(default_factory=list)
    """Time and shares."""
    orders: list = field(default_factory=list)
    """The shares shown by each new limit order on the one book."""
    cancels: int = 0
    executions: int = 0
    """Of displayed orders on that book."""


def figures(tape):
    times = [time for time, _, _ in tape.quotes]
    seconds = [tape.quotes[bisect_right(times, at) - 1][1:] for at in range(int(tape.start), int(tape.end))]
    spreads = [ask - bid for bid, ask in seconds]
    trades = [trade for trade in tape.trades if tape.start <= trade[0] < tape.end]
    windows = Counter(int(time - tape.start) // 10 for time, _ in trades)
    stretches = range(0, len(seconds) - STRETCH + 1, STRETCH)
    counts = [[windows[at // 10] for at in range(start, start + STRETCH, 10)] for start in stretches]
    midpoints = [[sum(quote) / 2 for quote in seconds[start : start + STRETCH : 10]] for start in stretches]
    found = {
        "Spread, mean (cents)": mean(spreads),
        "Spread, 90th percentile (cents)": quantiles(spreads, n=10)[-1],
        "Midpoint's move in 10 s, deviation (cents)": median(
            pstdev(b - a for a, b in pairwise(each)) for each in midpoints
        ),
        "Trades a minute": 60 * len(trades) / len(seconds),
        "Trades within 0.1 s of the last (%)": _percent(b[0] - a[0] < 0.1 for a, b in pairwise(trades)),
        "Trades in 10 s, variance over mean": median(pvariance(each) / mean(each) for each in counts),
        "Trade size, mean": mean(qty for _, qty in trades),
        "Trades in odd lots (%)": _percent(qty < 100 for _, qty in trades),
    }
    if tape.orders:
        found |= {
            "Order size, mean": mean(tape.orders),
            "Orders in odd lots (%)": _percent(qty < 100 for qty in tape.orders),
            "Orders of exactly 100 (%)": _percent(qty == 100 for qty in tape.orders),
            "Orders over 200 (%)": _percent(qty > 200 for qty in tape.orders),
            "Cancels for each execution": tape.cancels / tape.executions,
        }
    return found


def taq_tape():
    """9:45 to 15:45, all venues."""
    tape, venues = Tape(35_100, 56_700), {}
    for row in _rows("taq/XXX_2018-01-02_quotes.csv.gz"):
        venues[row["EX"]] = round(100 * float(row["BID"])), round(100 * float(row["ASK"]))
        bids, asks = ([price for price in side if price] for side in zip(*venues.values(), strict=True))
        if bids and asks:
            tape.quotes.append((_seconds(row["TIME_M"]), max(bids), min(asks)))
    for row in _rows("taq/XXX_2018-01-02_trades.csv.gz"):
        if row["CORR"] == "0" and not set(row["COND"]) - set(" @FI"):  # regular, sweep or odd lot
            tape.trades.append((_seconds(row["TIME"]), int(row["SIZE"])))
    return tape


def lobster_tape():
    """9:45 to 10:30, Nasdaq alone."""
    tape, stem = Tape(35_100, 37_800), SHARED / "data/lobster/AAPL_2012-06-21_34200000_37800000"
    messages, books = (
        csv.reader(Path(f"{stem}_{kind}.csv").read_text().splitlines())
        for kind in ("message_50", "orderbook_1")
    )
    for (time, kind, _, qty, *_), (ask, _, bid, _) in zip(messages, books, strict=True):
        tape.quotes.append((float(time), int(bid) / 100, int(ask) / 100))
        if float(time) >= tape.start:
            tape.orders += [int(qty)] * (kind == "1")
            tape.trades += [(float(time), int(qty))] * (kind in "45")
            tape.cancels += kind == "3"
            tape.executions += kind == "4"
    return tape


def simulated_tape(preset, seed, seconds):
    """From ten seconds in, once the book is built."""
    stage = Stage(start_markets(preset, "XYZ", seed, DEFAULT_START)[0]).play(10)
    start = stage.exchange.time // SECOND + 1
    tape, shown = Tape(start, start + seconds), set()
    for _ in stage.steps(seconds + 1):
        time, nbbo = stage.exchange.time / SECOND, stage.view.nbbo()
        if nbbo.midpoint:
            tape.quotes.append((time if tape.quotes else start, nbbo.bid / CENT, nbbo.ask / CENT))
        for command in stage.commands:
            if isinstance(command, NewOrder) and _is_displayed(command.terms):
                tape.orders.append(command.terms.floor or command.qty)
                shown.add(command.id)
            tape.cancels += isinstance(command, Cancel) and command.id in shown
        for event in stage.events:
            if event.kind in (Kind.TRADE, Kind.PRINT):
                tape.trades.append((event.time / SECOND, event.figures["qty"]))
                tape.executions += not shown.isdisjoint(event.orders)
        stage.commands, stage.events = [], []
    return tape


def simulated_figures(preset, seeds=range(8), seconds=2 * STRETCH):
    runs = [figures(simulated_tape(preset, seed, seconds)) for seed in seeds]
    return {name: mean(run[name] for run in runs) for name in runs[0]}


def real_figures():
    return {TAQ: figures(taq_tape()), LOBSTER: figures(lobster_tape())}


def misfits(preset, found, real):
    """How many times too large or too small each figure is. TAQ has no orders, so those go by LOBSTER."""
    wanted = real[LOBSTER] | real[FITTED[preset]]
    return {name: max(found[name] / wanted[name], wanted[name] / found[name]) for name in wanted}


def worst_misfit():
    if not SHARED.is_dir():
        return None
    real = real_figures()
    return max(max(misfits(preset, simulated_figures(preset), real).values()) for preset in FITTED)


def _is_displayed(terms):
    return terms.tif != "ioc" and not terms.hidden and terms.peg is None


def _percent(truths):
    return 100 * mean(map(int, truths))


def _rows(name):
    with gzip.open(SHARED / "data" / name, "rt") as file:
        yield from csv.DictReader(file)


def _seconds(text):
    hours, minutes, seconds = text.split(":")
    return 3600 * int(hours) + 60 * int(minutes) + float(seconds)


def main():
    real, columns = real_figures(), {}
    for preset, recording in FITTED.items():
        columns |= {recording: real[recording], f"`{preset}`": simulated_figures(preset)}
    columns["`calm`"] = simulated_figures("calm")
    print("| |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    for name in real[LOBSTER]:
        cells = (f"{column[name]:.3g}" if name in column else "" for column in columns.values())
        print(f"| {name} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
