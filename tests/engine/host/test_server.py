"""The wire, its limits, and clients that are slow, silent or garbled."""

import asyncio
import json
import logging
import socket
import ssl
from random import Random

import pytest
import trustme

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host import wire
from ladderlab.engine.host.limits import Limits
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.writer import command_text, is_writable
from support.chaos import random_run
from support.hosts import PATIENCE, Raw, host_on, served, until


async def test_each_request_gets_one_reply_in_order_and_no_other_line_has_ok():
    host = host_on()
    async with served(host) as port:
        ann = await Raw.at(port)
        requests = [
            {"join": host.keys["ann"]},
            {"do": "A: buy 100 @10.00"},
            {"do": "halt"},
            {"do": "cancel A"},
        ]
        ann.writer.write("\r\n".join(map(json.dumps, requests)).encode())
        ann.writer.write_eof()
        await ann.until(lambda _: False)
    assert [line["ok"] for line in ann.heard if "ok" in line] == [True, True, False, True]
    assert all(("ok" in line) != ("type" in line) for line in ann.heard)
    assert [line["code"] for line in ann.heard if "number" in line] == ["accepted", "posted", "cancelled"]


async def test_nothing_is_sent_or_done_before_a_right_key():
    host = host_on()
    async with served(host) as port:
        stranger = await Raw.at(port)
        assert "join first" in (await stranger.ask({"do": "buy 100 @10"}))["error"]
        assert await stranger.ask({"join": "0" * 32}) == {"ok": False, "error": "no seat has that key"}
        assert await stranger.reply() is None
    assert (len(stranger.heard), host.session.orders()) == (2, [])


async def test_joining_again_brings_only_the_reports_that_were_missed():
    host = host_on()
    host.request("ann", "A: buy 100 @10.00")
    host.request("bob", "sell 100 @10.00")
    async with served(host) as port:
        ann = await Raw.at(port, host.keys["ann"], after=2)
    assert [(line["number"], line["kind"]) for line in ann.heard if "number" in line] == [(3, "trade")]
    assert [line["status"] for line in ann.heard if line.get("type") == "order"] == ["filled"]


async def test_nobody_joins_after_a_report_that_there_has_not_been():
    host = host_on()
    host.request("ann", "A: buy 100 @10.00")
    async with served(host) as port:
        ann = await Raw.at(port)
        assert "last report, number 2" in (await ann.ask({"join": host.keys["ann"], "after": 3}))["error"]
        assert not host.here()
        assert (await ann.ask({"join": host.keys["ann"], "after": 2}))["ok"]


async def test_the_host_is_told_once_of_a_client_without_tls():
    host, tls = host_on(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    trustme.CA().issue_cert("127.0.0.1").configure_cert(tls)
    async with served(host, tls) as port:
        for _ in range(2):
            assert await (await Raw.at(port)).ask({"join": host.keys["ann"]}) is None
        await until(host.session.notices)
    (notice,) = host.session.notices()
    assert "127.0.0.1 was dropped from the port for terminals and bots: it did not use TLS" in notice


async def test_a_line_that_is_too_long_is_refused_once_and_the_next_is_served():
    host = host_on(limits=Limits(line=200))
    async with served(host) as port:
        ann = await Raw.at(port, host.keys["ann"])
        assert "limit of 200 bytes" in (await ann.ask(b"x" * 1_000_000))["error"]
        assert (await ann.ask({"do": "buy 100 @10"}))["ok"]


async def test_a_flood_is_refused_and_another_seat_is_served_in_the_middle_of_it():
    host = host_on(limits=Limits(rate=1, burst=20))
    async with served(host) as port:
        ann, bob = [await Raw.at(port, key) for key in host.keys.values()]
        ann.writer.write(b'{"do": "buy 1 @9"}\n' * 100_000)
        assert "a seat may send 1 a second" in (await ann.until(lambda it: it.get("ok") is False))["error"]
        assert (await bob.ask({"do": "buy 100 @10"}))["ok"]
        assert len(host.session.orders("ann")) < 100
        ann.close()


async def test_silent_connections_are_turned_away_and_cannot_keep_a_seat_out():
    host = host_on(limits=Limits(strangers=2))
    async with served(host) as port:
        silent = [await Raw.at(port) for _ in range(2)]
        await Raw.at(port, host.keys["ann"])
        assert "have yet to give a key" in (await silent[0].reply())["error"]
        host.limits = Limits(join_seconds=0.01)
        assert "no key came within" in (await (await Raw.at(port)).reply())["error"]


async def test_connections_are_limited_for_a_seat_and_for_the_host():
    host = host_on(limits=Limits(connections=3, seat_connections=2))
    async with served(host) as port:
        anns = [await Raw.at(port, host.keys["ann"]) for _ in range(2)]
        assert "has 2 connections" in (await (await Raw.at(port)).ask({"join": host.keys["ann"]}))["error"]
        bob = await Raw.at(port, host.keys["bob"], client="terminal")
        assert "has 3 connections" in (await (await Raw.at(port)).reply())["error"]
        assert host.here() == {"ann": ["bot", "bot"], "bob": ["terminal"]}
        for each in (*anns, bob):
            each.close()
        await until(lambda: not host.here())


async def test_a_client_that_does_not_read_is_dropped_and_holds_nobody_up():
    host = host_on(limits=Limits(stall_seconds=0.2))
    async with served(host) as port:
        with socket.create_connection(("127.0.0.1", port)) as deaf:
            deaf.sendall(wire.line({"join": host.keys["ann"]}))
            await until(host.here)
            bob = await Raw.at(port, host.keys["bob"])
            host.hand_out("ann", "large", "x" * 20_000_000)
            assert (await bob.ask({"do": "buy 100 @10"}))["ok"]
            await until(lambda: "ann" not in host.here())


async def test_results_are_handed_in_under_the_seats_own_name_a_few_times_a_minute():
    host, kept = host_on(), []

    def receive(seat, text):
        if text == "bad":
            raise InputError("is not a record", "/the/hosts/file")
        kept.append((seat, text))

    async with served(host, hand_in=receive) as port:
        ann = await Raw.at(port, host.keys["ann"])
        replies = [await ann.ask({"hand-in": text}) for text in ("a", "bad", "c", "d")]
    assert [reply.get("error", "")[:15] for reply in replies] == [
        "",
        "is not a record",
        "",
        "results may be ",
    ]
    assert kept == [("ann", "a"), ("ann", "c")]


ODD = [None, True, -1, 10**40, 1.5, "", "\ud800", "\x1b[2J", "x" * 300, [], {}, [[]], {"do": 1}, "XYZ"]
WORDS = [
    "flatten",
    "reverse",
    "protect",
    "oco",
    "limits",
    "target",
    "stop-loss",
    "trail",
    "cancel",
    "replace",
    "all",
    "by",
    "in",
    "@",
    "market",
    "ask",
    "bid+1e9",
    "0",
    "-1",
    "999999999999999999999999",
    "0.0000001",
    '"',
    "\\",
    ":",
    "#",
    "~",
    "é",
    "\x00",
    "{id}",
    "ann.",
    "A-stop",
    "A-target",
    "gtd",
    "25:00",
    "size",
    "off",
]


def mangled(dice, statements):
    words = dice.choice(statements).split()
    for _ in range(dice.randrange(3)):
        at = dice.randrange(len(words) + 1)
        words[at : at + dice.randrange(2)] = [dice.choice(WORDS)]
    request = {"do": " ".join(words)}
    if dice.random() < 0.2:
        request[dice.choice(("do", "ref", "symbol", "join", "hand-in", "after"))] = dice.choice(ODD)
    line = bytearray(json.dumps(request).encode())
    if dice.random() < 0.15:
        line[dice.randrange(len(line))] = dice.randrange(256)
    whole = [b"[" * 50_000, b"1" * 5_000, b"\xff\xfe{", b"null", b'{"do": NaN}']
    return (dice.choice(whole) if dice.random() < 0.02 else bytes(line)).replace(b"\n", b"?")


@pytest.mark.parametrize("rulebook", list(RULEBOOKS)[::3])
async def test_any_line_gets_exactly_one_reply_and_the_host_lives(rulebook, caplog, seed=0, lines=600):
    dice = Random(f"{rulebook}/{seed}")
    commands = random_run(rulebook, seed, 300).commands
    statements = [command_text(each).split(" by ")[0] for each in commands if is_writable(each)]
    statements += 10 * [
        "A: buy 100 @5 target 5.10 stop-loss 4.90",
        "flatten",
        "reverse",
        "oco O1 O2",
        "sell 9 market",
    ]
    statements += 10 * [
        "protect stop-loss 4",
        "limits size 9000",
        "sell 9 market trail 0.05",
        "cancel A-stop",
    ]
    host = host_on(rulebook=rulebook, first="quote NYSE 900@4.98 900@5.02", limits=Limits(burst=10**6))
    async with served(host) as port:
        for odd in ODD:
            for field in ("join", "after", "client", "clock"):
                stranger = await Raw.at(port)
                assert await stranger.ask({"join": "k" if field == "join" else host.keys["bob"], field: odd})
                stranger.close()
        ann = await Raw.at(port, host.keys["ann"])
        ann.writer.writelines(mangled(dice, statements) + b"\n" for _ in range(lines))
        ann.writer.write(wire.line({"do": "cancel all", "ref": "last"}))
        await ann.until(lambda line: "ok" in line and line.get("ref") == "last")
    replies = [line["ok"] for line in ann.heard if "ok" in line]
    assert (len(replies), 20 < sum(replies) < lines) == (lines + 2, True)
    assert [record for record in caplog.records if record.levelno >= logging.ERROR] == []
    for line in ann.heard:
        wire.read_message(line)


async def test_a_key_that_comes_with_the_end_of_the_handshake_does_not_deafen_the_host():
    host, tls, authority = host_on(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), trustme.CA()
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.configure_trust(trusting := ssl.create_default_context())
    incoming, outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = trusting.wrap_bio(incoming, outgoing, server_hostname="127.0.0.1")

    async def patiently(step):
        while True:
            try:
                return step()
            except ssl.SSLWantReadError:
                raw.writer.write(outgoing.read())
                incoming.write(await raw.reader.read(65_536))

    async with served(host, tls) as port, asyncio.timeout(PATIENCE):
        raw = await Raw.at(port)
        await patiently(client.do_handshake)  # whose last message is still to be sent
        for request, answer in ({"join": host.keys["ann"]}, b'"ready"'), ({"do": "buy 100 @1"}, b'"O1"'):
            client.write(json.dumps(request).encode() + b"\n")
            while answer not in await patiently(lambda: client.read(65_536)):
                pass
        raw.close()
    assert len(host.members["ann"].reports) > 0
