"""Tabs without a browser: what the page says on its socket, and the processes behind it."""

import asyncio
import json
import re
from contextlib import contextmanager
from pathlib import Path

from aiohttp import WSMsgType

from support.hosts import PATIENCE, launched

_ESCAPE = re.compile(r"\x1b\[[0-9;?]*[$]?[a-zA-Z]")


def plain(painted):
    return _ESCAPE.sub("", painted.decode(errors="replace"))


def children(pid):
    """It needs Linux."""
    found = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        if (fields := process_fields(status.parent.name)) and int(fields[1]) == pid:
            found.append(int(status.parent.name))
    return found


def workstations(pid):
    """The tabs' processes, which a server's one child forks."""
    return [tab for nursery in children(pid) for tab in children(nursery)]


def family_of(pid):
    return [pid, *children(pid), *workstations(pid)]


def process_fields(pid):
    """Those of /proc/PID/stat from the state on; none once it has ended."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []
    return [] if fields[:1] == ["Z"] else fields


class Socket:
    @classmethod
    async def at(cls, client, link, columns=120, rows=36, **more):
        self, (address, _, key) = cls(), link.partition("#")
        self.painted, self.ending = b"", None
        self.wire = await client.ws_connect(f"{address}ws?width={columns}&height={rows}", compress=15, **more)
        await self.wire.send_json(["key", key, ""])
        return self

    async def read(self):
        """Whether it is still open."""
        try:
            message = await self.wire.receive()
        except ConnectionError:  # in answering the last ping of a host that has gone
            return False
        if message.type is WSMsgType.BINARY:
            self.painted += message.data
        elif message.type is WSMsgType.TEXT and (said := json.loads(message.data))[0] == "ended":
            self.ending = said[1]["words"]
        return not self.wire.closed

    async def sees(self, text):
        async with asyncio.timeout(PATIENCE):
            while text not in plain(self.painted):
                assert await self.read(), self.ending

    async def ended(self):
        async with asyncio.timeout(PATIENCE):
            while await self.read():
                pass
        return self.ending

    async def types(self, text):
        self.painted = b""
        await self.wire.send_json(["stdin", text])


@contextmanager
def presented(*arguments):
    """``ladderlab demo`` for browsers, in a process of its own, with its ``link``."""
    with launched("demo", "--web-port", 0, *arguments) as process:
        process.link = process.stdout.readline().strip()
        assert process.link, process.stderr.read()
        yield process
