"""A real initiator, which checks every message against the stock FIX 4.2 dictionary."""

import asyncio
import os
import re
import sys
from contextlib import asynccontextmanager, suppress
from importlib.metadata import files
from pathlib import Path
from subprocess import PIPE

from support.fix import PATIENCE, QUOTED, WHEN, Market, fields, has, until
from support.shared import ROOT

ORDER = f"35=D|21=1|55=XYZ|47=A|60={WHEN}"


class Relay:
    """Stands between the two, to lose what is on its way and then the connection."""

    def __init__(self, port):
        self.port, self.losing, self.lost, self.writers = port, False, b"", []

    async def serve(self, reader, writer):
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self.port)
        self.writers = [writer, far_writer]
        await asyncio.gather(self.copy(reader, far_writer), self.copy(far_reader, writer))

    async def copy(self, reader, writer):
        with suppress(ConnectionError):
            while data := await reader.read(4096):
                if self.losing:
                    self.lost += data
                else:
                    writer.write(data)
        writer.close()

    def cut(self):
        for writer in self.writers:
            writer.transport.abort()
        self.losing = False


class Initiator:
    def __init__(self, process):
        self.process, self.seen = process, []

    def send(self, text):
        self.process.stdin.write(f"{text}\n".encode())

    async def next(self, wanted="app"):
        async with asyncio.timeout(PATIENCE):
            while True:
                what, text = (await self.process.stdout.readline()).decode().rstrip("\n").split(" ", 1)
                self.seen.append((what, fields(text)))
                if what == wanted:
                    return self.seen[-1][1]

    def types(self, wanted):
        return [message[35] for what, message in self.seen if what == wanted]


@asynccontextmanager
async def initiator(folder, port, key):
    """With the settings that docs/fix.md gives."""
    (dictionary,) = (file.locate() for file in files("quickfix-ssl") if file.name == "FIX42.xml")
    settings = re.search(r"```ini\n(.*?)```", (ROOT / "docs/fix.md").read_text(), re.S)[1]
    for old, new in (("=7002", port), ("=FIX42.xml", Path(dictionary).resolve()), ("=store", folder)):
        assert old in settings
        settings = settings.replace(old, f"={new}")
    (folder / "client.cfg").write_text(settings)
    command = sys.executable, ROOT / "tests/support/quickfix_initiator.py", folder / "client.cfg"
    environment = {**os.environ, "LADDERLAB_KEY": key}
    process = await asyncio.create_subprocess_exec(*command, stdin=PIPE, stdout=PIPE, env=environment)
    try:
        client = Initiator(process)
        await client.next("logon")
        yield client
        assert not {"3", "j"} & set(client.types("sent")), "QuickFIX rejected a message"
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


async def test_quickfix_accepts_every_kind_of_message(tmp_path):
    async with (
        Market(f"{QUOTED}venue NYSE delay 5ms") as market,
        initiator(tmp_path, market.port, market.host.keys["ann"]) as ann,
    ):
        for sent, *answers in (
            (f"{ORDER}|11=A|54=1|38=300|40=2|44=10.10|9303=P", "150=0|9691=10.09"),
            ("quote NYSE 500@10.00 500@10.11", "150=D|378=3"),
            ("sell 100 @10.10", "150=1|375=EDGX|9730=A"),
            (f"35=G|11=B|41=A|55=XYZ|54=1|38=200|40=2|44=10.05|60={WHEN}", "150=5|151=100"),
            ("35=F|11=C|41=B", "150=4"),
            ("35=F|11=D|41=C", "35=9|102=0"),
            (f"{ORDER}|11=E|54=1|38=100|40=P|44=10.05|18=d|59=R", "150=0"),
            (f"{ORDER}|11=F|54=5|38=100|40=2|44=10.001", "150=8"),
            (f"{ORDER}|11=G|54=1|38=100|40=2|44=10.11", "150=0"),
            ("35=G|11=H|41=G|38=50", "150=E"),
            ("35=F|11=I|41=G", "150=6"),
            ("wait 10ms", "150=2|375=NYSE", "35=9|11=H", "35=9|11=I"),
            ("35=H|11=A", "35=j|380=3"),
        ):
            (ann.send if sent.startswith("35=") else market.do)(sent)
            for answer in answers:
                has(await ann.next(), answer)
        ann.send("35=D|11=J")
        has(await ann.next("admin"), "35=3|373=1")
        ann.process.stdin.close()
        has(await ann.next("admin"), "35=5")
        await until(lambda: not market.order("O2").live)


async def test_quickfix_recovers_both_ways_from_a_dropped_connection(tmp_path):
    async with Market() as market:
        relay = Relay(market.port)
        server = await asyncio.start_server(relay.serve, "127.0.0.1", 0)
        async with initiator(tmp_path, server.sockets[0].getsockname()[1], market.host.keys["ann"]) as ann:
            ann.send(f"{ORDER}|11=A|54=1|38=300|40=2|44=10.05")
            has(await ann.next(), "150=0")
            relay.losing = True
            market.do("sell 100 @10.05")
            ann.send(f"{ORDER}|11=B|54=1|38=100|40=2|44=10.02")
            await until(lambda: b"\x0111=B\x01" in relay.lost and b"\x01150=1\x01" in relay.lost)
            relay.cut()
            has(await ann.next(), "11=A|150=1|43=Y|32=100")
            assert "cancel on disconnect" in has(await ann.next(), "11=A|150=4|43=Y|14=100")[58]
            has(await ann.next(), "11=B|150=0")
            ann.send("35=F|11=C|41=B")
            has(await ann.next(), "11=C|150=4|43=")
            assert market.host.members["ann"].ids == ["O1", "O2"]
            assert "2" in ann.types("sent") and "2" in ann.types("admin")
        server.close()
        relay.cut()
        await asyncio.sleep(0.01)
