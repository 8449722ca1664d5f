"""A host with a FIX acceptor on loopback, and a bare client that shares no code with it."""

import asyncio
import re

from ladderlab.engine.fix.acceptor import Acceptor
from ladderlab.engine.host.host import Host
from support.desk import played

QUOTED = "quote NYSE 500@10.00 500@10.10\n"
WHEN = "20260105-15:00:00.000"
PATIENCE = 20


def frame(body, version="FIX.4.2"):
    """A message from fields with | between them."""
    body = body.replace("|", "\x01").encode() + b"\x01" if isinstance(body, str) else body
    head = f"8={version}\x019={len(body)}\x01".encode()
    return head + body + b"10=%03d\x01" % (sum(head + body) % 256)


def fields(text, between="|"):
    return {
        int(tag): value for tag, _, value in (each.partition("=") for each in text.split(between) if each)
    }


def has(message, wanted):
    """Asserts those fields; one with no value must be absent."""
    wanted = fields(wanted)
    assert {tag: message.get(tag, "") for tag in wanted} == wanted, message
    return message


class Client:
    def __init__(self, seat, key, venue="EDGX"):
        self.seat, self.key, self.venue = seat, key, venue
        self.number = 1
        self.received = []

    async def connect(self, port, **options):
        self.reader, self.writer = await asyncio.open_connection("127.0.0.1", port, **options)
        return self

    async def logon(self, port, more="", heartbeat=30, **options):
        await self.connect(port, **options)
        self.send("A", f"98=0|108={heartbeat}|554={self.key}{more and '|'}{more}")
        return await self.read()

    def message(self, type, body="", number=None):
        if number is None:
            number, self.number = self.number, self.number + 1
        return frame(f"35={type}|49={self.seat}|56={self.venue}|34={number}|52={WHEN}{body and '|'}{body}")

    def send(self, type, body="", number=None):
        self.writer.write(self.message(type, body, number))

    async def read(self):
        """The next message, or None once the connection has closed."""
        try:
            async with asyncio.timeout(PATIENCE):
                head = await self.reader.readuntil(b"\x0135=")
                length = int(re.fullmatch(rb"8=FIX.4.2\x019=(\d+)\x0135=", head)[1])
                whole = head + await self.reader.readexactly(length + 4)
        except (asyncio.IncompleteReadError, ConnectionError):
            return None
        assert whole[-8:] == b"\x0110=%03d\x01" % (sum(whole[:-7]) % 256)
        self.received.append(fields(whole.decode(), "\x01"))
        assert len(self.received[-1]) == whole.count(b"\x01"), "a tag is repeated"
        return self.received[-1]

    async def until_quiet(self):
        """All that comes before the answer to a TestRequest."""
        self.send("1", f"112=quiet{self.number}")
        found, mark = [], f"quiet{self.number - 1}"
        while (message := await self.read()).get(112) != mark:
            found.append(message)
        return found

    async def ask(self, type, body):
        self.send(type, body)
        return await self.until_quiet()

    async def order(self, id, body):
        given = fields(f"11={id}|55=XYZ|54=1|38=100|40=2|47=A|60={WHEN}") | fields(body)
        return await self.ask("D", "|".join(f"{tag}={value}" for tag, value in given.items() if value))

    def drop(self):
        self.writer.transport.abort()


class Market:
    """``async with Market(script) as market``. The clock moves only by `do`."""

    def __init__(self, script=QUOTED, limits=None, session=None, seats=("ann", "bob"), tls=None):
        self.host = Host(session or played(script), seats, limits)
        self._tls, self._clients = tls, []

    async def __aenter__(self):
        loop = asyncio.get_running_loop()
        self.failures = []
        loop.set_exception_handler(lambda _, context: self.failures.append(context))
        self.host.wake = lambda: loop.call_soon(self.host.commit)
        self.acceptor = Acceptor(self.host)
        self.port = await self.acceptor.start("127.0.0.1", 0, self._tls)
        return self

    async def __aexit__(self, *_):
        await self.acceptor.close()
        for client in self._clients:
            if hasattr(client, "writer"):
                client.drop()
        await asyncio.sleep(0)
        self.host.close()
        assert self.failures == []

    def client(self, seat="ann"):
        self._clients.append(Client(seat, self.host.keys[seat], self.host.session.exchange.rulebook.venue))
        return self._clients[-1]

    async def logon(self, seat="ann", more="", **options):
        client = self.client(seat)
        has(await client.logon(self.port, more, **options), "35=A|34=1")
        return client

    def do(self, *statements):
        """As the instructor."""
        for statement in statements:
            self.host.session.execute(statement)
        self.host.commit()

    def order(self, id, seat="ann"):
        return self.host.session.exchange.order(self.host.members[seat].real_id(id))


async def until(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.005)
