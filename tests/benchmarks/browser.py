"""What a browser's seat costs its host, on Linux. Run alone, as ``python -m benchmarks.browser SEATS``."""

import asyncio
import re
import sys
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

from aiohttp import ClientSession

from support.hosts import hosted
from support.tabs import Socket, family_of, process_fields

TARGETS = {
    "browser_seat_mb": ("at most", 41),
    "browser_seat_cores": ("at most", 0.1),
    "browser_hidden_share": ("at most", 0.5),
}

SEATS, SECONDS = 8, 15
COLUMNS, ROWS = 170, 42
"""What a laptop's window of 1366 by 680 pixels holds."""
ORDER_SECONDS = 5
"""A trading seat opens the ticket, sends an order and moves the cursor this often."""


def cpu(pids):
    return sum(int(fields[11]) + int(fields[12]) for fields in map(process_fields, pids)) / 100


def pss(pids):
    """In MB. A page that several processes share is split between them."""
    rollups = (Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in pids)
    return sum(int(re.search(r"Pss:\s*(\d+)", rollup)[1]) for rollup in rollups) / 1024


async def trade(tab, dice, waits):
    for _ in range(SECONDS // ORDER_SECONDS):
        start = perf_counter()
        await asyncio.sleep(dice.random() * (ORDER_SECONDS - 2))
        await tab.types(dice.choice("bs"))
        pressed = perf_counter()
        while b"Shares" not in tab.painted and perf_counter() < pressed + 10:
            await asyncio.sleep(0.005)
        waits.append(perf_counter() - pressed)
        for key in ("\r", "\x1b", dice.choice(("\x1b[A", "\x1b[B"))):
            await asyncio.sleep(0.3)
            await tab.types(key)
        await asyncio.sleep(start + ORDER_SECONDS - perf_counter())


async def drain(tab):
    while await tab.read():
        tab.painted = tab.painted[-100_000:]


async def measure(host, seats):
    async def share(work):
        """Of a core, for each seat: its own process, and its part of the host's."""
        before, start = cpu(family), perf_counter()
        await work
        return (cpu(family) - before) / (perf_counter() - start) / seats

    alone, started, start = pss([host.pid]), cpu([host.pid]), perf_counter()
    async with ClientSession() as client:
        tabs = [await Socket.at(client, link, COLUMNS, ROWS) for link in host.said["links"].values()]
        await asyncio.gather(*(tab.sees("You are") for tab in tabs))
        family = family_of(host.pid)
        figures = {"all open, s": perf_counter() - start, "opening, CPU s": (cpu(family) - started) / seats}
        readers, waits = [asyncio.create_task(drain(tab)) for tab in tabs], []
        await asyncio.sleep(2)
        figures["watching"] = await share(asyncio.sleep(SECONDS))
        traders = (trade(tab, Random(seed), waits) for seed, tab in enumerate(tabs))
        figures["trading"] = await share(asyncio.gather(*traders))
        figures["MB"] = (pss(family) - alone) / seats
        for tab in tabs:
            await tab.wire.send_json(["hidden", True])
        figures["hidden"] = await share(asyncio.sleep(SECONDS))
        for reader in readers:
            reader.cancel()
    waits.sort()
    return figures | {"ticket, median s": waits[len(waits) // 2], "ticket, worst s": waits[-1]}


@cache
def cost(seats=SEATS):
    names = ",".join(f"s{number}" for number in range(seats))
    with TemporaryDirectory() as folder:
        journal = Path(folder, "class.journal")
        with hosted("--seats", names, "--market", "volatile", "--journal", journal, "--web-port", 0) as host:
            figures = asyncio.run(measure(host, seats))
    print(f"  {seats} seats:", "; ".join(f"{name} {figure:.3g}" for name, figure in figures.items()))
    return figures


def browser_seat_mb():
    return cost()["MB"]


def browser_seat_cores():
    return cost()["trading"]


def browser_hidden_share():
    return cost()["hidden"] / cost()["watching"]


if __name__ == "__main__":
    cost(int(sys.argv[1]))
