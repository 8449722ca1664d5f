from dataclasses import fields

import pytest

from ladderlab.engine.model.prices import price
from ladderlab.engine.model.terms import PLAIN, Side, Terms, Tif
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.statements import parse_command
from ladderlab.tui.ticket.controls import WORDS
from support.workstation import QUOTED, workstation

# What a person would set first, where an instruction needs company.
COMPANY = (
    {},
    {"display": "hidden"},
    {"display": "floor"},
    {"peg": "peg mid"},
    {"peg": "peg market"},
    {"tif": "ioc"},
    {"tif": "gtd"},
    {"display": "hidden", "minimum": "100"},
    {"route": "DEST"},
    {"route": "ROUT", "iso": "iso"},
)


def settings_for(ticket, word):
    """Each field and value on the ticket that would bring that instruction."""
    for field in ticket.fields():
        if WORDS.get(field.key) == word:
            yield (
                field,
                field.options[-1].value if field.options else field.entry.write(ticket.starting_value(field)),
            )
        for option in field.options:
            if word in (option.value, f"{field.key} {option.value}") and field.key not in WORDS:
                yield field, option.value


def enter(desk, word):
    """Set the instruction, and say whether an option that is not disabled allowed it."""
    ticket = desk.ticket
    for company in COMPANY:
        ticket.clear()
        ticket.values.update({"more": "yes", "type": "bid", **company})
        if word in ticket.order().terms.words:
            return True
        for field, value in settings_for(ticket, word):
            if not ticket.barred(field) and not ticket.refusal(field, value):
                ticket.put(field.key, value)
                return True
    return False


@pytest.mark.parametrize("rulebook", RULEBOOKS)
async def test_every_instruction_can_be_entered_and_is_accepted(rulebook):
    async with workstation("at 09:00", QUOTED, "print 100@20.00", rulebook=rulebook) as desk:
        used = set()
        for word in sorted(RULEBOOKS[rulebook].words):
            desk.ticket.put("qty", "500")
            desk.ticket.aim(Side.BUY, None)
            assert enter(desk, word), word
            desk.ticket.send()
            order = desk.orders()[-1]
            assert word in order.terms.words
            assert order.status != "rejected", desk.message
            used |= {
                each.name
                for each in fields(Terms)
                if getattr(order.terms, each.name) != getattr(PLAIN, each.name)
            }
        if rulebook == "edgx-2018":
            assert used == {each.name for each in fields(Terms)}


async def test_side_type_trader_symbol_and_name():
    async with workstation(QUOTED) as desk:
        await desk.keys("t")
        await desk.fill(side="Short exempt", qty="1,300", type="Market")
        assert "Price" not in desk.text("ticket")
        await desk.keys(*desk.keys_to("more"), "enter")
        await desk.fill(trader="desk 2", symbol="abc", id="Z")
        await desk.keys("enter")
        order = desk.order("Z")
        assert (order.side, order.qty, order.limit) == (Side.SHORT_EXEMPT, 1300, None)
        assert (order.trader, order.symbol) == ("desk 2", "ABC")


async def test_a_refused_option_is_passed_over_with_the_exchanges_reason():
    async with workstation(QUOTED) as desk:
        await desk.keys("b")
        await desk.fill(routing="Post Only")
        await desk.keys(*desk.keys_to("tif"), "right")
        ticket = desk.ticket
        refused = ticket.order()._replace(terms=Terms(post_only=True, tif=Tif.IOC))
        reason = desk.app.session.exchange.refusal(refused).text
        assert ticket.order().terms.tif not in ("ioc", "fok", "day")
        assert reason in desk.text("ticket")
        await desk.keys(" ", *"ioc", "enter")
        assert "not allowed" in desk.text() and reason in desk.text()


async def test_another_rulebooks_instruction_names_the_rulebooks_that_have_it():
    async with workstation(QUOTED) as desk:
        await desk.keys("b")
        await desk.keys(*desk.keys_to("reprice"), " ", *"hide not")
        assert "edgx-2015" in desk.text()


async def test_only_the_fields_that_apply_are_shown():
    async with workstation(QUOTED, rulebook="edga-lp2") as desk:
        ticket = desk.ticket
        await desk.keys("b")
        await desk.keys(*desk.keys_to("more"), " ")
        keys = {field.key for field in ticket.fields()}
        assert keys.isdisjoint({"floor", "expires", "offset", "discretion", "nds", "destinations"})
        assert all(field.help for field in ticket.fields())
        await desk.fill(display="Reserve", routing="Book Only")
        assert {field.key for field in ticket.fields()} ^ keys >= {"floor", "range", "route"}


async def test_hotkeys_do_not_fire_while_typing_and_a_bad_number_is_kept():
    async with workstation(QUOTED, "buy 100 @19.99") as desk:
        await desk.keys("b", *"cC1.2.3", "enter")
        assert desk.order().live and not desk.station.player.playing and not desk.dialog
        assert "'1.2.3' is not an amount" in desk.text("ticket")
        assert len(desk.orders()) == 1


async def test_a_rejected_order_leaves_the_ticket_open():
    async with workstation(QUOTED) as desk:
        await desk.keys("b", *"19.995", "enter")
        assert desk.order().status == "rejected"
        assert desk.station.stage.active == "ticket"
        assert "19.995" in desk.message


async def test_amending_covers_all_of_replace():
    async with workstation(QUOTED, "sell 500 @20.05 floor 100", "sell 100 @19.80 stop 19.90") as desk:
        await desk.keys("a")
        await desk.fill(stop="19.85", market="Yes")
        await desk.keys("enter", "n", "a")
        assert (desk.order("O2").terms.stop, desk.order("O2").limit) == (price("19.85"), None)
        await desk.fill(qty="700", price="20.04", floor="200", side="Short")
        assert "Rests at 20.04" in desk.text()
        await desk.keys("enter")
        order = desk.order()
        assert (order.qty, order.limit, order.terms.floor, order.side) == (
            700,
            price("20.04"),
            200,
            Side.SHORT,
        )


@pytest.mark.parametrize(
    ("keys", "script"),
    [
        ("bm", "buy 200 market"),
        ("sq300m", "sell 300 market"),
        ("b19.95", "buy 200 @19.95"),
        ("sx19.90", "sell 200 market stop 19.90"),
        ("s19.85x19.90", "sell 200 @19.85 stop 19.90"),
        ("bop", "buy 200 @20.01 post-only"),
        ("boa", "buy 200 @20.01 adjust"),
        ("bod", "buy 200 @20.01 slide"),
        ("bq900r300", "buy 900 @20.00 floor 300"),
        ("sxx", "sell 200 @20.01"),
        ("bh", "buy 200 @20.00 hidden"),
        ("boi", "buy 200 @20.01 ioc"),
    ],
)
async def test_a_common_order_takes_at_most_four_keys_besides_the_digits(keys, script):
    assert sum(map(str.isalpha, keys)) + 1 <= 4
    async with workstation(QUOTED) as desk:
        await desk.keys(*keys, "enter")
        order, wanted = desk.order(), parse_command(script)
        assert (order.side, order.qty, order.limit, order.terms) == wanted[:4]


@pytest.mark.parametrize("last", ["enter", "escape"])
async def test_a_stop_price_belongs_to_one_order(last):
    async with workstation(QUOTED) as desk:
        await desk.keys(*"sx19.90", last, "!")
        await desk.click("ladder", "20.03", 8)
        assert (desk.orders()[-1].limit, desk.orders()[-1].terms) == (price("20.03"), PLAIN)


async def test_a_half_typed_price_leaves_no_row_on_the_ladder():
    async with workstation(QUOTED) as desk:
        await desk.keys("b", *"20.02")
        assert " 2.00 " not in desk.text("ladder") and "folded" not in desk.text("ladder")
