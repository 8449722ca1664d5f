"""The core, with no socket: roles, ownership, limits and each seat's reports."""

import pytest

from ladderlab.engine import Kind, NewOrder, Side, price
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.limits import Allowance, Limits
from support.hosts import host_on, texts


def test_two_seats_may_both_have_an_a_and_neither_is_named_to_the_other():
    host = host_on()
    assert host.request("ann", "A: buy 100 @10.00").ok
    assert host.request("bob", "A: sell 60 @10.00").ok
    fills = [member.reports[-1] for member in host.members.values()]
    assert [(it.order, it.side, it.qty, it.price, it.liquidity, it.fee) for it in fills] == [
        ("A", Side.BUY, 60, price("10.00"), "added", price("-0.0020")),
        ("A", Side.SELL, 60, price("10.00"), "removed", price("0.0030")),
    ]
    assert [fill.text for fill in fills] == ["You bought 60 at 10.00 (A).", "You sold 60 at 10.00 (A)."]
    assert host.session.position("ann").shares == 60


@pytest.mark.parametrize(
    "statement",
    [
        "halt", "wait 1s", "at 15:00", "seed 4", "market off", "quote NYSE 1@1 1@2", "set add-fee 1",
        "include x.lab", "feed x.csv", "symbol ABC", "expect B open 100", "trader bob default retail",
        "buy 100 @10 by bob", "cancel all by bob", "cancel B", "cancel bob.B", "replace bob.B qty 1",
        "say hi",
        "buy 100 @10 in ABC", "", "buy 1 @1\nhalt", "x" * 33 + ": buy 1 @1", "buy 1 @1 #" + "x" * 1000,
    ],
)  # fmt: skip
def test_a_seat_acts_only_as_itself(statement):
    host = host_on()
    host.request("bob", "B: buy 100 @10.00")
    place = host.session.place
    reply = host.request("ann", statement)
    assert (reply.ok, bool(reply.error), host.session.place) == (False, True, place)


def test_cancel_all_spares_other_seats():
    host = host_on()
    host.request("bob", "buy 100 @10.00")
    host.request("ann", NewOrder(Side.BUY, 100, price("9.99")))
    assert host.request("ann", "cancel all").order == "O1"
    assert [order.id for order in host.session.exchange.orders(live=True)] == ["bob.O1"]


def test_an_order_that_the_rulebook_rejects_is_not_ok():
    reply = host_on().request("ann", "A: buy 100 @10.001")
    assert (reply.ok, reply.order, reply.reports[0].kind) == (False, "A", Kind.REJECTED)
    assert "not a multiple of 0.01" in reply.error


def test_a_repeated_ref_is_answered_again_and_not_carried_out_again():
    host = host_on()
    first = host.request("ann", "buy 100 @10.00", ref="r1")
    assert host.request("ann", "buy 100 @10.00", ref="r1") == first
    assert host.request("bob", "buy 100 @10.00", ref="r1").ok
    assert len(host.session.exchange.orders()) == 2


def test_open_orders_are_limited_and_finished_ones_do_not_count():
    host = host_on(limits=Limits(open_orders=2))
    replies = [host.submit("ann", f"buy 100 @10.00 {tif}") for tif in ("ioc", "ioc", "day", "day", "day")]
    assert [reply.ok for reply in replies] == [True] * 4 + [False]
    assert "2 open orders" in replies[-1].error
    host.submit("bob", "sell 100 @10.00")
    assert host.submit("ann", "buy 100 @10.00").ok


def test_a_frozen_seat_may_only_cancel():
    host = host_on()
    host.request("ann", "A: buy 100 @10.00")
    host.freeze("ann")
    asked = ("buy 1 @10", "replace A qty 200", "cancel A")
    assert [host.request("ann", text).ok for text in asked] == [False, False, True]
    host.freeze("ann", False)
    assert host.request("ann", "buy 1 @10").ok
    assert "The host has frozen your seat: you may only cancel." in texts(host, "ann")
    assert texts(host, "bob") == []


def test_nothing_goes_out_before_the_commit_and_reports_come_before_replies():
    host, heard = host_on(), []
    host.follow("ann", lambda update: heard.extend(report.number for report in update.reports))
    host.commit()
    host.submit("ann", "buy 100 @10.00")
    host.after_commit(lambda: heard.append("reply"))
    assert heard == []
    host.commit()
    assert heard == [1, 2, "reply"]


def test_a_scripts_orders_for_a_seat_are_the_seats_under_names_of_its_own():
    host = host_on("buy 100 @9.50 hidden\nbuy 100 @9.60 by ann\nS: sell 100 @10.50 by ann")
    assert host.members["ann"].ids == ["O1", "S"]
    assert host.request("ann", "cancel O1").ok
    assert not host.request("ann", "S: buy 1 @9").ok
    assert [order.id for order in host.session.exchange.orders(live=True)] == ["O1", "S"]


def test_a_key_opens_its_own_seat_alone():
    host = host_on()
    key = host.keys["bob"]
    assert [host.seat_for(each) for each in (key, key[:-1], "", "\ud800é")] == ["bob", None, None, None]
    assert len({key, host.keys["ann"], host_on().keys["bob"]}) == 3


@pytest.mark.parametrize("seats", [["a b"], ["~x"], ["a.b"], ["ann", "Ann"], ["x" * 21], [""]])
def test_a_bad_seat_name_is_refused(seats):
    with pytest.raises(InputError, match="seat"):
        Host(host_on().session, seats)


def test_an_allowance_refills_at_its_rate_up_to_its_burst():
    now = [0.0]
    allowance = Allowance(2, 3, lambda: now[0])
    for time, granted in ((0, 3), (1, 2), (100, 3)):
        now[0] = time
        assert sum(allowance.spend() for _ in range(10)) == granted


@pytest.mark.parametrize("owner", ["ann", "bob"])
@pytest.mark.parametrize(
    ("statement", "ref", "symbol"),
    [
        ("{key}: buy 100 @10", None, ""),
        ("{upper}: buy 100 @10", None, ""),
        ("buy 100 @10", "ladderlab://{key}@127.0.0.1:7001", ""),
        ("buy 100 @10", "0{key}0", ""),
        ("buy 100 @10", None, "{key}"),
        ("cancel {key}", None, ""),
    ],
)
def test_a_pasted_key_is_refused_and_not_repeated(owner, statement, ref, symbol):
    host = host_on()
    key, before = host.keys[owner], list(host.session.history.changes)
    statement, ref, symbol = (it and it.format(key=key, upper=key.upper()) for it in (statement, ref, symbol))
    error = host.submit("ann", statement, ref, symbol).error
    assert ("a seat's key" in error, key in error, host.session.history.changes) == (True, False, before)


def test_an_id_that_only_looks_like_a_key_is_taken():
    host = host_on()
    assert host.request("ann", f"x{host.keys['ann'][1:]}: buy 100 @10", "0" * 32).ok


@pytest.mark.parametrize("id", ["a\x1b", '"a\\u{1b}[2J"', '"a\\u{a}b"', '"a\u202eb"'])
@pytest.mark.parametrize("statement", ["buy 100 @10", "flatten"])
def test_an_id_holds_nothing_that_a_terminal_would_obey(id, statement):
    error = host_on().request("ann", f"{id}: {statement}").error
    assert ("control character" in error, error.isprintable()) == (True, True)


@pytest.mark.parametrize(("statement", "symbol"), [("cancel all in ABC", ""), ("cancel all", "ABC")])
def test_cancel_all_in_an_unknown_symbol_cancels_nothing(statement, symbol):
    host = host_on()
    host.request("ann", "buy 100 @10")
    assert "no symbol ABC" in host.submit("ann", statement, symbol=symbol).error
    assert len(host.session.orders("ann", live=True)) == 1
