"""The session layer, and its limits."""

import asyncio
import gc
import random
import socket
import ssl

import pytest
import trustme

from ladderlab.engine.host.limits import Limits
from support.fix import WHEN, Market, frame, has, until
from support.hosts import Raw, served

ORDER = "55=XYZ|54=1|38=100|40=2|44=10.01"


async def logged_out(client, why):
    assert why in has(await client.read(), "35=5").get(58, "")
    assert await client.read() is None


@pytest.mark.parametrize("carrier", ["554={}", "96={}", "95=32|96={}"])
async def test_a_logon_is_answered_in_kind(carrier):
    async with Market() as market:
        ann = await market.client().connect(market.port)
        ann.send("A", f"50=desk|57=TEST|98=0|108=900|141=Y|{carrier.format(ann.key)}")
        has(await ann.read(), "35=A|34=1|49=EDGX|56=ann|50=TEST|57=desk|98=0|108=300|141=Y|96=|554=")
        assert market.host.here() == {"ann": ["FIX"]}
        ann.send("5")
        await logged_out(ann, "")


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("35=A|49=ann|56=EDGX|34=1|108=30", "carries the seat's key"),
        ("35=A|49=ann|56=EDGX|34=1|108=30|554=wrong", "not the key"),
        ("35=A|49=bob|56=EDGX|34=1|108=30|554={}", "not the key"),
        ("35=A|49=nobody|56=EDGX|34=1|108=30|554={}", "not the key"),
        ("35=A|49=ann|56=EDGA|34=1|108=30|554={}", "must be EDGX"),
        ("35=A|49=ann|56=EDGX|34=1|554={}", "HeartBtInt"),
        ("35=A|49=ann|56=EDGX|34=1|98=1|108=30|554={}", "EncryptMethod"),
        ("35=A|49=ann|56=EDGX|34=2|141=Y|108=30|554={}", "must be 1"),
        (f"35=D|49=ann|56=EDGX|34=1|11=A|{ORDER}|554={{}}", "must be a Logon"),
    ],
)
async def test_a_bad_logon_is_told_why_and_uses_no_number(body, why):
    async with Market() as market:
        stranger = await market.client().connect(market.port)
        stranger.writer.write(frame(body.format(stranger.key)))
        await logged_out(stranger, why)
        assert stranger.key not in str(stranger.received)
        await market.logon()


async def test_a_second_logon_leaves_the_first_alone():
    async with Market() as market:
        ann = await market.logon()
        await ann.order("A", "44=10.01")
        assert "already logged on" in (await market.client().logon(market.port, "141=Y"))[58]
        assert await ann.until_quiet() == [] and market.order("O1").live


async def test_numbers_outlive_a_connection_until_they_are_reset():
    async with Market() as market:
        ann = await market.logon()
        await ann.order("A", "44=10.01|59=3")
        ann.drop()
        has(await ann.logon(market.port), "35=A|34=5")
        ann.drop()
        ann.number = 1
        assert "expecting 5 but received 1" in has(await ann.logon(market.port), "35=5|34=6")[58]
        ann.number = 1
        has(await ann.logon(market.port, "141=Y"), "35=A|34=1")
        has((await ann.order("A", "44=10.01|59=3"))[0], "150=0|34=2|37=O2")


async def test_nothing_beyond_a_gap_is_acted_on_until_it_is_resent():
    async with Market() as market:
        ann = await market.logon()
        ann.writer.write(ann.message("D", f"11=A|{ORDER}").replace(b"38=100", b"38=900"))
        ann.send("0")
        ann.send("D", f"11=B|{ORDER}")
        has(await ann.read(), "35=2|7=2|16=0")
        assert market.host.members["ann"].ids == []
        for _ in range(2):
            ann.send("D", f"43=Y|122={WHEN}|11=A|{ORDER}", 2)
            ann.send("4", "43=Y|123=Y|36=4", 3)
            ann.send("D", f"43=Y|122={WHEN}|11=B|{ORDER}", 4)
        assert [each[11] for each in await ann.until_quiet() if each[35] == "8"] == ["A", "B"]
        ann.send("0", number=3)
        await logged_out(ann, "too low")


async def test_a_logon_beyond_a_gap_and_a_resend_request_beyond_one():
    async with Market() as market:
        ann = market.client()
        ann.number = 5
        has(await ann.logon(market.port), "35=A")
        has(await ann.read(), "35=2|7=1|16=0")
        ann.send("2", "7=1|16=0")
        has(await ann.read(), "35=4|34=1|36=3")


async def test_a_resend_repeats_reports_and_fills_the_gaps():
    async with Market() as market:
        ann = await market.logon()
        (first,), _ = await ann.order("A", "44=10.01"), await ann.order("B", "44=10.01")
        resent = await ann.ask("2", "7=1|16=0")
        assert [(each[35], each[34], each.get(36)) for each in resent] == [
            ("4", "1", "2"),
            ("8", "2", None),
            ("4", "3", "4"),
            ("8", "4", None),
            ("4", "5", "6"),
        ]
        assert all(each[43] == "Y" and 122 in each for each in resent)
        has(resent[1], f"122={first[52]}|17={first[17]}|58={first[58]}")
        assert [each[11] for each in await ann.ask("2", "7=4|16=4")] == ["B"]


async def test_a_sequence_reset_only_goes_forward():
    async with Market() as market:
        ann = await market.logon()
        ann.send("4", "36=50", 999)
        ann.send("4", "36=49", 1)
        has(await ann.read(), "35=3|371=36|373=5")
        ann.number = 50
        assert await ann.until_quiet() == []


@pytest.mark.parametrize(
    ("type", "body", "answer"),
    [
        ("D", "11=A|54=1|38=100|40=1", "35=3|45=2|371=55|372=D|373=1"),
        ("D", "11=A|55=XYZ|54=1|38=ten|40=1", "35=3|371=38|373=6"),
        ("D", "11=A|55=XYZ|54=9|38=100|40=1", "35=3|371=54|373=5"),
        ("D", f"11=A|{ORDER}|59=", "35=3|371=59|373=4"),
        ("D", f"11=A|{ORDER}|44=11", "35=3|371=44"),
        ("D", f"11=A|{ORDER}|59=6|126=20261301-10:00:00", "35=3|371=126|373=6"),
        ("F", "11=A", "35=3|371=41|373=1"),
        ("1", "", "35=3|371=112"),
        ("2", "7=9|16=0", "35=3|371=7|373=5"),
        ("4", "123=Y|36=2", "35=3|371=36"),
        ("A", "108=30", "35=3|372=A"),
        ("V", "262=x", "35=j|45=2|372=V|380=3"),
    ],
)
async def test_a_bad_message_is_rejected_and_uses_its_number(type, body, answer):
    async with Market() as market:
        (reject,) = await (await market.logon()).ask(type, body)
        assert has(reject, answer)[58]


async def test_a_session_cannot_speak_for_another_seat():
    async with Market() as market:
        ann = await market.logon()
        ann.seat = "bob"
        ann.send("D", f"11=A|{ORDER}")
        has(await ann.read(), "35=3|373=9")
        await logged_out(ann, "must be ann")
        assert market.host.session.exchange.orders() == []


async def test_silence_brings_a_heartbeat_a_test_and_the_end():
    async with Market() as market:
        ann = await market.logon(heartbeat=1)
        ann.send("D", f"11=A|{ORDER}")
        while await ann.read():
            pass
        types = [each[35] for each in ann.received]
        assert "0" in types and types.count("1") == 1 and types[-1] == "5"
        await until(lambda: not market.order("O1").live)


async def test_strangers_make_way_and_time_out():
    async with Market(limits=Limits(strangers=2)) as market:
        silent = [await market.client().connect(market.port) for _ in range(2)]
        await market.logon()
        await logged_out(silent[0], "2 connections from your address have yet to give a key")
    async with Market(limits=Limits(join_seconds=0.05)) as market:
        await logged_out(await market.client().connect(market.port), "No Logon")


async def test_fix_and_the_wire_share_the_limit_on_connections():
    async with Market(limits=Limits(connections=2)) as market, served(market.host, running=False) as port:
        silent = await market.client().connect(market.port)
        ann = await market.logon()
        bob = await Raw.at(port, market.host.keys["bob"])
        await logged_out(silent, "The host has 2 connections")
        await logged_out(await market.client("bob").connect(market.port), "The host has 2 connections")
        ann.drop()
        await until(lambda: "ann" not in market.host.here())
        await market.logon("bob")
        bob.close()


@pytest.mark.parametrize("tag", [11, 41, 55, 8800])
async def test_a_pasted_key_is_neither_sent_back_nor_stored(tag):
    async with Market() as market:
        ann = await market.logon()
        (reject,) = await ann.order("A", f"44=10.01|{tag}={ann.key}")
        assert ann.key not in str(has(reject, f"35=3|371={tag}"))
        assert ann.key not in "".join(market.acceptor._store.database.iterdump())
        has((await ann.order("B", f"44=10.01|554={ann.key}"))[0], "150=0")


async def test_an_endless_message_is_refused():
    async with Market() as market:
        ann = await market.logon()
        ann.writer.write(b"8=FIX.4.2\x019=5000\x0135=D\x01")
        await logged_out(ann, "limit of 4,096")


async def test_a_client_that_does_not_read_is_dropped_and_harms_nobody():
    async with Market() as market:
        ann, bob = await market.logon("ann"), await market.logon("bob")
        await ann.order("A", "44=10.01")
        ann.writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        ann.writer.transport.pause_reading()
        while market.order("O1").live and ann.number < 10_000:
            for _ in range(50):
                ann.send("1", "112=" + "x" * 4000)
            assert await bob.until_quiet() == []
            await asyncio.sleep(0.02)
        assert market.host.here() == {"bob": ["FIX"]}


@pytest.fixture
def tls():
    authority, server = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(server)
    authority.configure_trust(client := ssl.create_default_context())
    return server, client


async def test_plain_fix_at_a_tls_port_is_noted_once(tls):
    async with Market(tls=tls[0]) as market:
        for _ in range(2):
            assert await market.client().logon(market.port) is None
        await until(market.host.session.notices)
        (notice,) = market.host.session.notices()
        assert "127.0.0.1 was dropped from the FIX port: it did not use TLS" in notice


async def test_connections_that_never_shake_hands_make_way_and_time_out(tls):
    async with Market(limits=Limits(strangers=2), tls=tls[0]) as market:
        silent = [await market.client().connect(market.port) for _ in range(2)]
        await market.logon(ssl=tls[1])
        assert await silent[0].reader.read() == b""
    async with Market(limits=Limits(join_seconds=0.05), tls=tls[0]) as market:
        assert await (await market.client().connect(market.port)).read() is None
        await until(lambda: not market.acceptor._connections)
        gc.collect()  # a task's failure is reported when it is collected


async def test_tls(tls):
    server, client = tls
    async with Market(tls=server) as market:
        ann = await market.logon(ssl=client)
        has((await ann.order("A", "44=10.01"))[0], "150=0")


VALUES = {
    7: "0 1 2 5", 16: "0 3", 36: "1 9", 112: "t", 123: "Y N", 43: "Y N", 97: "Y", 37: "O1 O2 NONE",
    54: "1 2 5 6", 38: "0 1 100 300 900", 40: "1 2 3 4 P", 44: "0 9.99 10.00 10.05 10.10 10.051",
    99: "10.05", 59: "0 3 4 5 6 R", 126: WHEN, 18: "R P m M L d U Q f", 9303: "B P X S A N RL", 100: "N K",
    9400: "DIRC SWPA ROOC INET", 9479: "I r v P m R", 111: "100", 8020: "100", 110: "200", 211: "-0.01",
    9622: "0.02", 7928: "DF dF OF BF", 9619: "Y", 8800: "hidden", 55: "XYZ xyz", 65: "A", 9732: "Y",
}  # fmt: skip
NONSENSE = ["", "-1", "9" * 40, "1e9", "\x1b[2J", "é", '"', "#", "~x", "a b", "0.0000001", "=1"]
HAPPENINGS = [
    "quote NYSE 500@10.00 500@10.10", "quote NYSE 300@10.04 300@10.06", "quote ARCA 100@10.06 100@10.08",
    "buy 200 @10.10 ioc", "sell 200 @10.00 ioc", "wait 3ms", "wait 2s", "print 100@10.05",
]  # fmt: skip


def fuzzed(chance, turn, known):
    type = chance.choice("DDDDDDDDGGGGFF0124jZ")
    body = {11: f"C{turn - (chance.random() < 0.05)}", 55: "XYZ"}
    if type in "FG":
        body[41] = chance.choice(known[-4:] or ["none"])
    for tag in {"D": [54, 38, 44], "G": [chance.choice([38, 44])], "2": [7, 16]}.get(type, []):
        body[tag] = chance.choice(VALUES[tag].split())
    body |= {40: "2"} if type == "D" else {}
    for tag in chance.sample(sorted(VALUES), chance.choice([0, 1, 1, 2, 3])):
        body[tag] = chance.choice(NONSENSE if chance.random() < 0.15 else VALUES[tag].split())
    return type, "|".join(f"{tag}={value}" for tag, value in body.items())


@pytest.mark.parametrize(
    ("seed", "rulebook"), list(enumerate(["edgx-2018", "edga-lp2", "edgx-2015", "edgx-2013"]))
)
async def test_a_fuzzed_session_stays_in_step_with_the_exchange(seed, rulebook):
    chance = random.Random(seed)
    script = f"rulebook {rulebook}\nquote NYSE 500@10.00 500@10.10\nvenue NYSE delay 2ms"
    async with Market(script) as market:
        ann = await market.logon(more="8802=Y")
        for turn in range(300):
            live = [each[11] for each in ann.received[-30:] if each.get(151, "0") != "0"]
            type, body = fuzzed(chance, turn, live)
            if chance.random() < 0.1:
                ann.writer.write(chance.randbytes(20) + ann.message(type, body, ann.number)[:-2])
            ann.send(type, body)
            if type == "4":  # it may have moved the number, or not have used one
                ann.number += 10
                ann.send("4", f"36={ann.number}", 1)
            await ann.until_quiet()
            if chance.random() < 0.3:
                market.do(chance.choice(HAPPENINGS))
        market.do("wait 2s")
        await ann.until_quiet(), await ann.until_quiet()
        fresh = [each for each in ann.received if 43 not in each]
        assert [int(each[34]) for each in fresh] == list(range(1, len(fresh) + 1))
        reports = [each for each in fresh if each[35] == "8" and each[37] != "NONE"]
        latest = {each[37]: each for each in reports}
        assert list(latest) == market.host.members["ann"].ids and len(latest) > 50
        for id, report in latest.items():
            order = market.order(id)
            filled = sum(int(each[32]) for each in reports if each[37] == id)
            assert (int(report[151]), int(report[14]), filled) == (order.open, order.traded, order.traded)
            assert report[39] not in "6AE"
        assert all(each[58] for each in reports)
