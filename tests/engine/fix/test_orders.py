"""What a program is told of its orders."""

from ladderlab.engine.host.limits import Limits
from support.fix import QUOTED, Market, has, until

ROUTING = f"{QUOTED}venue NYSE delay 5ms\n"


def each(messages, *wanted):
    assert len(messages) == len(wanted), messages
    return [has(message, fields) for message, fields in zip(messages, wanted, strict=True)]


async def test_an_order_rests_fills_in_parts_and_is_explained():
    async with Market() as market:
        ann, bob = await market.logon("ann"), await market.logon("bob")
        (ack,) = each(
            await ann.order("A", "38=300|44=10.05"),
            "35=8|150=0|39=0|20=0|11=A|37=O1|55=XYZ|54=1|38=300|151=300|14=0|6=0|9690=10.05|9691=10.05",
        )
        assert "is accepted" in ack[58] and "rests on the book" in ack[58] and "[Rule 11.8" in ack[58]
        each(
            await bob.order("A", "54=2|44=10.04"),
            "150=0|37=O1|151=100|9690=",
            "150=2|39=2|32=100|31=10.05|151=0|14=100|6=10.05|382=1|375=EDGX|9730=R|9621=0.30",
        )
        (fill,) = each(await ann.until_quiet(), "150=1|39=1|11=A|32=100|151=200|14=100|9730=A|9621=-0.20")
        assert "You bought 100 at 10.05" in fill[58] and "bob" not in str(ann.received)
        ids = [message[17] for message in ann.received + bob.received if 17 in message]
        assert len(set(ids)) == 4


async def test_the_average_price_and_a_routed_fill():
    async with Market(f"{QUOTED}sell 100 @10.09 hidden by cy") as market:
        ann = await market.logon()
        each(
            await ann.order("A", "38=700|44=10.10|59=3"),
            "150=0",
            "150=1|31=10.09|375=EDGX",
            "150=1|32=500|31=10.10|375=NYSE|9730=X|6=10.098333|151=100",
            "150=4|39=4|151=0|14=600|41=",
        )


async def test_a_slid_order_is_acknowledged_at_its_prices_and_restated():
    async with Market() as market:
        ann = await market.logon()
        (ack,) = each(await ann.order("A", "44=10.10|9303=P"), "150=0|44=10.10|9690=10.10|9691=10.09")
        assert "slides" in ack[58]
        market.do("quote NYSE 500@10.00 500@10.11")
        each(await ann.until_quiet(), "150=D|39=0|378=3|37=O1|11=A|9690=10.10|9691=10.10")


async def test_pegs_are_restated_only_on_request():
    async with Market() as market:
        ann, bob = await market.logon("ann"), await market.logon("bob", "8802=Y")
        for client in (ann, bob):
            each(await client.order("A", "40=P|18=m"), "150=0|9690=10.05|9691=")
        market.do("quote NYSE 500@10.00 500@10.12")
        assert await ann.until_quiet() == []
        each(await bob.until_quiet(), "150=D|378=3|9690=10.06")


async def test_a_refill_and_a_triggered_stop_are_restated():
    async with Market() as market:
        ann = await market.logon()
        await ann.order("A", "38=500|111=100|44=10.05")
        each(await ann.order("S", "54=2|40=4|99=10.05|44=10.08"), "150=0|99=10.05|9690=")
        market.do("sell 100 @10.05")
        each(await ann.until_quiet(), "11=A|150=1", "11=S|150=D|9690=10.08", "11=A|150=D|378=4|39=1|151=400")


async def test_self_trade_prevention_decrements():
    async with Market() as market:
        ann = await market.logon()
        for modifier, total, replaced in (("D", 400, 400), ("d", 500, 300)):
            await ann.order("A", f"38=500|44=10.05|7928={modifier}F")
            replies = await ann.order("B", "54=2|44=10.05|7928=DF")
            each(replies, "11=B|150=0", f"11=A|150=D|378=5|38={total}|151=400", "11=B|150=4")
            assert replies[2][58].startswith("V: ")
            each(await ann.ask("G", "11=A2|41=A|38=400"), f"150=5|38=400|151={replaced}")
            await ann.ask("F", "11=A3|41=A2")


async def test_replace_and_cancel_follow_the_chain_of_ids():
    async with Market() as market:
        ann = await market.logon()
        await ann.order("A", "38=300|44=10.05")
        market.do("sell 100 @10.05")
        await ann.until_quiet()
        whole = "55=XYZ|54=1|40=2|111=0"
        (kept,) = each(
            await ann.ask("G", f"11=B|41=A|38=200|44=10.05|{whole}"), "150=5|39=5|11=B|41=A|151=100"
        )
        assert "keeps its place" in kept[58]
        each(
            await ann.ask("G", f"11=C|41=B|38=400|44=10.06|{whole}"), "150=5|37=O1|38=400|151=300|9690=10.06"
        )
        each(await ann.ask("F", "11=D|41=A"), "35=9|11=D|41=A|37=NONE|39=8|434=1|102=1")
        each(await ann.ask("G", "11=D|41=C|44=10.061"), "35=9|11=D|41=C|37=O1|39=1|434=2|102=2")
        each(await ann.ask("G", "11=D|41=C|54=2"), "35=9|102=2")
        (gone,) = each(await ann.ask("F", "11=D|37=O1"), "150=4|39=4|11=D|41=C|151=0|14=100")
        assert gone[58].startswith("U: ")
        each(await ann.ask("F", "11=E|41=D"), "35=9|39=4|102=0")


async def test_a_replace_can_remark_cancel_or_go_to_market():
    async with Market() as market:
        ann = await market.logon()
        await ann.order("A", "54=2|38=300|44=10.05")
        each(await ann.ask("G", "11=B|41=A|54=5"), "150=5|54=5")
        market.do("buy 100 @10.05")
        each(await ann.ask("G", "11=C|41=B|38=100"), "150=1", "150=4|11=C|41=B|151=0")
        await ann.order("A", "44=10.01")
        each(await ann.ask("G", "11=B|41=A|40=1"), "150=5|44=", "150=2|11=B|31=10.10")
        await ann.order("S", "40=3|99=10.50")
        each(await ann.ask("G", "11=T|41=S|40=2|44=10.00"), "35=9")
        each(await ann.ask("G", "11=T|41=S|40=3|99=10.60"), "150=5|99=10.60")


async def test_a_failed_replace_cancels_when_asked_to():
    async with Market() as market:
        ann = await market.logon()
        for change in ("44=10.051", "38=99999"):
            await ann.order("A", "44=10.05")
            replies = await ann.ask("G", f"11=B|41=A|{change}|9619=Y") + await ann.until_quiet()
            assert "9619" in each(replies, "35=9|11=B", "150=4|11=A")[1][58]


async def test_rejections_carry_a_code_and_a_sentence():
    async with Market(limits=Limits(open_orders=1)) as market:
        ann = await market.logon()
        for tags, code, text in (
            ("44=10.001", 0, "Z: Your order O1 is rejected: its limit"),
            ("44=10|55=ABC", 1, "Y: This market has no such symbol; it has XYZ"),
            ("44=10|38=25001", 3, "M: "),
            ("44=10|9479=N", 0, "Z: DisplayIndicator (9479)"),
        ):
            (reject,) = each(await ann.order("A", tags), f"35=8|150=8|39=8|11=A|151=0|14=0|103={code}")
            assert reject[58].startswith(text)
        each(await ann.order("A", "44=10"), "150=0")
        each(await ann.order("A", "44=10"), "150=8|103=6|37=NONE")
        assert each(await ann.order("B", "44=10"), "150=8|103=3")[0][58].startswith("o: ")


async def test_the_rate_limit_refuses():
    async with Market(limits=Limits(rate=0, burst=1)) as market:
        ann = await market.logon()
        await ann.order("A", "44=10")
        assert each(await ann.order("B", "44=10"), "150=8")[0][58].startswith("K: ")
        ann.drop()
        await until(lambda: not market.order("O1").live)


async def test_a_request_waits_for_a_routed_order():
    async with Market(ROUTING) as market:
        ann = await market.logon()
        each(await ann.order("A", "38=800|44=10.10"), "150=0|9690=")
        each(await ann.ask("G", "11=B|41=A|38=700"), "150=E|39=E|11=B|41=A|38=800")
        each(await ann.ask("G", "11=C|41=A|38=600"), "35=9|102=3|39=E")
        market.do("wait 10ms")
        each(await ann.until_quiet(), "150=1|11=A|151=300", "150=5|11=B|41=A|38=700|151=200|9690=10.10")


async def test_a_cancel_waits_behind_a_replace():
    async with Market(ROUTING) as market:
        ann = await market.logon()
        await ann.order("A", "38=800|44=10.10")
        await ann.ask("G", "11=B|41=A|38=700")
        each(await ann.ask("F", "11=C|41=B"), "150=6|11=C|41=A")
        each(await ann.ask("F", "11=D|41=A"), "35=9|102=3|39=6")
        market.do("wait 10ms")
        each(await ann.until_quiet(), "150=1|11=A", "150=5|11=B|41=A", "150=4|11=C|41=B")


async def test_a_disconnect_cancels_an_order_that_the_delay_kept_from_it():
    async with Market(f"rulebook edga-lp2\n{QUOTED}sell 100 @10.05") as market:
        ann = await market.logon()
        await ann.order("A", "38=800|44=10.05")
        await ann.ask("G", "11=B|41=A|38=700")  # the delay keeps only this first request
        ann.drop()
        await until(lambda: market.host.members["ann"].reports[-1].code == "request-ignored")
        market.do("wait 10ms")
        await until(lambda: not market.order("O1").live)


async def test_a_waiting_cancel_is_granted_or_overtaken():
    async with Market(ROUTING) as market:
        ann = await market.logon()
        for qty, last in ((100, "35=9|11=B|41=A|39=2|102=0"), (800, "150=4|11=B|41=A|14=400")):
            await ann.order("A", f"38={qty}|44=10.10")
            (pending,) = each(await ann.ask("F", "11=B|41=A"), "150=6|39=6|11=B|41=A")
            assert "waits until" in pending[58]
            market.do("wait 10ms")
            each(await ann.until_quiet(), "11=A|9730=X", last)


async def test_an_order_expires():
    async with Market() as market:
        ann = await market.logon()
        await ann.order("A", "44=10.01|59=6|126=20260105-15:00:05")
        market.do("wait 6s")
        assert each(await ann.until_quiet(), "150=4|39=4")[0][58].startswith("X: ")


async def test_the_seats_workstation_shares_the_orders_but_not_the_session():
    async with Market() as market:
        ann = await market.logon()
        market.host.request("ann", "buy 100 @10.01")
        each(await ann.order("A", "44=10.02"), "150=0|37=O2")
        each(await ann.ask("F", "11=B|37=O1"), "35=9|102=1")
        for statement in ("replace O2 price 10.031", "replace O2 price 10.03", "cancel O2"):
            market.host.request("ann", statement)
        each(await ann.until_quiet(), "150=D|378=4|44=10.03|11=A", "150=4|11=A|41=")
        ann.drop()
        await until(lambda: not market.host.here())
        assert market.order("O1").live


async def test_a_disconnect_cancels_and_the_reports_wait():
    async with Market(ROUTING) as market:
        ann, bob = await market.logon("ann"), await market.logon("bob", "8801=N")
        await bob.order("A", "44=10.01")
        await ann.order("A", "44=10.01")
        await ann.order("B", "38=800|44=10.10")
        await ann.ask("G", "11=C|41=B|38=700")
        ann.drop()
        bob.drop()
        await until(lambda: not market.order("O1").live and not market.host.here())
        market.do("wait 10ms")
        await until(lambda: not market.order("O2").live)
        assert market.order("O1", "bob").live
        missed = int(ann.received[-1][34]) + 1
        has(await ann.logon(market.port), f"35=A|34={missed + 4}")
        resent = await ann.ask("2", f"7={missed}|16=0")
        each(resent, "11=A|150=4|43=Y", "11=B|150=1", "11=C|150=5", "11=C|150=4", "35=4")
        assert "cancel on disconnect" in resent[0][58]


async def test_a_hidden_order_that_does_not_trade_changes_no_field():
    seen = []
    for hidden in ("", "sell 100 @10.07 hidden by cy"):
        async with Market(QUOTED + hidden) as market:
            ann = await market.logon()
            for id, tags in enumerate(("44=10.02", "44=10.08|38=300|59=4", "44=10.09|40=P|18=d")):
                await ann.order(id, tags)
            seen.append([{**message, 10: "", 52: ""} for message in ann.received])
    assert seen[0] == seen[1]


async def test_an_order_on_its_way_is_pending_new_and_then_new_or_rejected():
    async with Market(f"{QUOTED}set latency 5ms") as market:
        ann = await market.logon()
        each(await ann.order("A", "44=10.01"), "11=A|37=O1|150=A|39=A|151=100|14=0")
        each(await ann.order("B", "44=10.001"), "11=B|37=O2|150=A|39=A")
        market.do("wait 5ms")
        each(await ann.until_quiet(), "11=A|37=O1|150=0|39=0|9691=10.01", "11=B|37=O2|150=8|39=8|151=0")


async def test_an_order_on_its_way_can_be_cancelled_and_goes_with_its_session():
    async with Market(f"{QUOTED}set latency 5ms") as market:
        ann = await market.logon()
        await ann.order("A", "44=10.01")
        each(await ann.ask("F", "11=B|41=A"), "11=B|41=A|150=6")
        market.do("wait 5ms")
        each(await ann.until_quiet(), "11=A|150=0", "11=B|41=A|150=4|151=0")
        await ann.order("C", "44=10.01")
        ann.drop()
        await until(lambda: not market.host.here())
        await market.logon("bob")
        market.do("wait 5ms")
        assert (market.order("O2").live, market.order("O2").traded) == (False, 0)
