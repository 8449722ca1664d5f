"""A host on loopback under a class of seats that each send five orders a second, in the volatile market."""

import asyncio
import json
import re
from functools import cache
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from ladderlab.engine import time_of_day
from support.hosts import hosted

TARGETS = {
    "host_pace": ("at least", 0.99),
    "host_cores": ("at most", 1),
    "host_p99_100_seats": ("at most", 5),
    "host_memory_10x": ("at most", 1.1),
}

SEATS, RATE, SECONDS = 100, 5, 20
RESTING = 5
"""A seat cancels its oldest order when it has more open than this; those requests come on top."""
ALONE_SECONDS = 60
"""One seat needs longer to give a 99th percentile."""


class Trader(asyncio.Protocol):
    """Sends on a schedule, whether or not it has been answered, and parses only what it needs."""

    def __init__(self, key, seed):
        self.key, self.dice = key, Random(seed)
        self.sent, self.waits, self.open, self.rest, self.clock = [], [], [], b"", None
        self.ready, self.refusals = asyncio.Event(), []

    def connection_made(self, transport):
        self.transport = transport
        transport.write(json.dumps({"join": self.key, "clock": True}).encode() + b"\n")

    def data_received(self, data):
        now = perf_counter()
        *lines, self.rest = (self.rest + data).split(b"\n")
        for line in lines:
            if line.startswith(b'{"ok"') and self.sent:
                if line.startswith(b'{"ok": false'):
                    self.refusals.append(line)
                self.waits.append(now - self.sent.pop(0))
            elif line.startswith(b'{"type": "clock"'):
                self.clock = (line, now)
                self.ready.set()

    def ask(self, statement):
        self.sent.append(perf_counter())
        self.transport.write(
            b'{"do": "%s", "ref": "%d"}\n' % (statement.encode(), len(self.waits) + len(self.sent))
        )

    async def trade(self, seconds):
        dice, start = self.dice, perf_counter()
        for number in range(seconds * RATE):
            await asyncio.sleep(start + (number + dice.random()) / RATE - perf_counter())
            side, own, other, away = dice.choice((("buy", "bid", "ask", "-"), ("sell", "ask", "bid", "+")))
            if dice.random() < 0.25:
                self.ask(f"{side} 100 @{other} ioc")
            else:
                how = dice.choice(("", "", "", "post-only", "hidden", "floor 100"))
                self.ask(f"N{number}: {side} 200 @{own}{away}0.0{dice.randrange(4)} {how}")
                self.open.append(f"N{number}")
            if len(self.open) > RESTING:
                self.ask(f"cancel {self.open.pop(0)}")
        while self.sent:
            await asyncio.sleep(0.01)


def usage(pid):
    """CPU seconds and resident kilobytes, on Linux."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    resident = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]
    return (int(fields[11]) + int(fields[12])) / 100, int(resident)


def market_seconds(trader):
    line, wall = trader.clock
    return time_of_day(json.loads(line)["time"]) / 1e9, wall


def run(seats, work, *arguments):
    async def drive(host):
        loop, traders = asyncio.get_running_loop(), []
        for seed, key in enumerate(host.said["keys"].values()):
            made = await loop.create_connection(lambda: Trader(key, seed), "127.0.0.1", host.said["port"])  # noqa: B023
            await made[1].ready.wait()
            traders.append(made[1])
        async with asyncio.timeout(600):
            return await work(host, traders)

    names = ",".join(f"s{number}" for number in range(seats))
    with TemporaryDirectory() as folder:
        journal = Path(folder, "class.journal")
        with hosted("--seats", names, "--market", "volatile", "--journal", journal, *arguments) as host:
            return asyncio.run(drive(host))


@cache
def loaded(seats, seconds):
    async def work(host, traders):
        (market, wall), (cpu, memory) = market_seconds(traders[0]), usage(host.pid)
        await asyncio.gather(*(trader.trade(seconds) for trader in traders))
        (market_after, wall_after), (cpu_after, memory_after) = market_seconds(traders[0]), usage(host.pid)
        waits = sorted(wait for trader in traders for wait in trader.waits)
        # A refusal is quick, so many would flatter the host. Cancels of orders that have traded are some.
        refusals = [line for trader in traders for line in trader.refusals]
        assert all(b'"reports": [' in line for line in refusals), "the host kept a request from the exchange"
        figures = {
            "pace": (market_after - market) / (wall_after - wall),
            "cores": (cpu_after - cpu) / (wall_after - wall),
            "p99": waits[len(waits) * 99 // 100],
        }
        print(
            f"  {seats} seats, {len(waits):,} requests, {len(refusals):,} rejected: "
            f"median {median(waits) * 1e3:.2f} ms, 99th percentile "
            f"{figures['p99'] * 1e3:.2f} ms, {figures['cores']:.0%} of a core, "
            f"{(memory_after - memory) / len(waits):.1f} kB kept for each"
        )
        return figures

    return run(seats, work)


def host_pace():
    """Market seconds to a wall second."""
    return loaded(SEATS, SECONDS)["pace"]


def host_cores():
    return loaded(SEATS, SECONDS)["cores"]


def host_p99_100_seats():
    return loaded(SEATS, SECONDS)["p99"] / loaded(1, ALONE_SECONDS)["p99"]


def host_memory_10x():
    """After 50 minutes of market, against 5, with every seat following it and none sending orders."""

    async def work(host, traders):
        start, sizes = market_seconds(traders[0])[0], []
        for minutes in (5, 50):
            while market_seconds(traders[0])[0] < start + 60 * minutes:
                await asyncio.sleep(0.05)
            sizes.append(usage(host.pid)[1])
        print(f"  {sizes[0] / 1024:.1f} MB, then {sizes[1] / 1024:.1f} MB")
        return sizes[1] / sizes[0]

    return run(SEATS, work, "--speed", 60)
