"""Hosts for tests. Each that listens is on loopback, and stops with its test."""

import asyncio
import json
import subprocess
import sys
from contextlib import asynccontextmanager, contextmanager, suppress

from ladderlab.engine.desk.session import Session
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.server import Server
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK
from ladderlab.engine.script.reader import parse_script

PATIENCE = 60
"""Seconds after which a test gives up waiting."""
QUOTED = "quote NYSE 500@9.90 500@10.10"


def host_on(script="", seats=("ann", "bob"), limits=None, rulebook=DEFAULT_RULEBOOK, first=QUOTED):
    session = Session(rulebook)
    session.load(parse_script(f"{first}\n{script}"))
    return Host(session, seats, limits)


async def until(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.005)


def texts(host, seat):
    return [report.text for report in host.members[seat].reports]


@asynccontextmanager
async def served(host, tls=None, hand_in=None, running=True):
    """The port of a server on this event loop."""
    server = Server(host, hand_in)
    port = await server.start(tls=tls)
    host.running = running
    clock = asyncio.create_task(server.run())
    try:
        yield port
    finally:
        clock.cancel()
        await server.close()


class Raw:
    """A client that knows only the wire."""

    @classmethod
    async def at(cls, port, key=None, **more):
        self = cls()
        self.reader, self.writer = await asyncio.open_connection("127.0.0.1", port, limit=1 << 24)
        self.heard = []
        if key:
            assert (await self.ask({"join": key, **more}))["ok"]
            await self.until(lambda line: line.get("type") == "ready")
        return self

    async def until(self, wanted):
        """The first line that is wanted; None if the host hangs up first."""
        async with asyncio.timeout(PATIENCE):
            with suppress(ConnectionError):
                while line := await self.reader.readline():
                    self.heard.append(json.loads(line))
                    if wanted(self.heard[-1]):
                        return self.heard[-1]
        return None

    async def reply(self):
        return await self.until(lambda line: "ok" in line)

    async def ask(self, request):
        self.writer.write((request if isinstance(request, bytes) else json.dumps(request).encode()) + b"\n")
        return await self.reply()

    def close(self):
        self.writer.transport.abort()


@contextmanager
def launched(*arguments):
    """``ladderlab`` in a process of its own, which is killed at the end."""
    main = "import sys; from ladderlab.tui.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", main, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def hosted(*arguments):
    """A headless ``ladderlab host``, with its first line as ``said``."""
    with launched("host", "--headless", "--port", 0, *arguments) as process:
        process.said = json.loads(process.stdout.readline() or process.stderr.read())
        yield process


def invitation(process, seat):
    return f"ladderlab://{process.said['keys'][seat]}@127.0.0.1:{process.said['port']}"
