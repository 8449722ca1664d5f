from dataclasses import fields

import pytest

from ladderlab.engine.model.prices import price
from ladderlab.engine.model.terms import PLAIN, Side, Terms, Tif
from ladderlab.engine.rulebooks.books import RULEBOOKS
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
    """Set the instruction by keys, and say whether an option that is not disabled allowed it."""
    ticket = desk.app.panes.ticket
    for company in COMPANY:
        ticket.clear()
        ticket.values |= {"more": "yes", "type": "bid", **company}
        if word in ticket.order().terms.words:
            return True
        for field, value in settings_for(ticket, word):
            if not ticket.barred(field) and not ticket.refusal(field, value):
                ticket.go_to(field.key)
                desk.keys(*((" ", *field.option(value).label, "enter") if field.options else value))
                return True
    return False


@pytest.mark.parametrize("rulebook", RULEBOOKS)
async def test_every_instruction_can_be_entered_and_is_accepted(rulebook):
    async with workstation("at 09:00", QUOTED, "print 100@20.00", rulebook=rulebook) as desk:
        used = set()
        for word in sorted(RULEBOOKS[rulebook].words):
            desk.keys("3", "b")
            assert enter(desk, word), word
            desk.keys("enter")
            order = desk.app.session.exchange.orders()[-1]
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
        desk.keys("t")
        desk.fill(side="Short exempt", qty="1,300", type="Market")
        assert "Price" not in desk.text("ticket")
        desk.keys(*desk.keys_to("more"), "enter")
        desk.fill(trader="desk 2", symbol="abc", id="Z")
        desk.keys("enter")
        order = desk.order("Z")
        assert (order.side, order.qty, order.limit) == (Side.SHORT_EXEMPT, 1300, None)
        assert (order.trader, order.symbol) == ("desk 2", "ABC")


async def test_a_refused_option_is_passed_over_with_the_exchanges_reason():
    async with workstation(QUOTED) as desk:
        desk.keys("b")
        desk.fill(routing="Post Only")
        desk.keys(*desk.keys_to("tif"), "right")
        ticket = desk.app.panes.ticket
        refused = ticket.order()._replace(terms=Terms(post_only=True, tif=Tif.IOC))
        reason = desk.app.session.exchange.refusal(refused).text
        assert ticket.order().terms.tif not in ("ioc", "fok", "day")
        assert reason in desk.text("ticket")
        desk.keys(" ", *"ioc", "enter")
        assert "not allowed" in desk.text() and reason in desk.text()


async def test_another_rulebooks_instruction_names_the_rulebooks_that_have_it():
    async with workstation(QUOTED) as desk:
        desk.keys("b")
        desk.keys(*desk.keys_to("reprice"), " ", *"hide not")
        assert "edgx-2015" in desk.text()


async def test_only_the_fields_that_apply_are_shown():
    async with workstation(QUOTED, rulebook="edga-lp2") as desk:
        ticket = desk.app.panes.ticket
        desk.keys("b")
        desk.keys(*desk.keys_to("more"), " ")
        keys = {field.key for field in ticket.fields()}
        assert keys.isdisjoint({"floor", "expires", "offset", "discretion", "nds", "destinations"})
        assert all(field.help for field in ticket.fields())
        desk.fill(display="Reserve", routing="Book Only")
        assert {field.key for field in ticket.fields()} ^ keys >= {"floor", "range", "route"}


async def test_hotkeys_do_not_fire_while_typing_and_a_bad_number_is_kept():
    async with workstation(QUOTED, "buy 100 @19.99") as desk:
        desk.keys("b", *"cqxp", "enter")
        assert desk.order().live and not desk.app.seat.player.playing and not desk.app.panes.dialogs
        assert "'cqxp' is not an amount" in desk.text("ticket")
        assert len(desk.app.session.exchange.orders()) == 1


async def test_a_rejected_order_leaves_the_ticket_open():
    async with workstation(QUOTED) as desk:
        desk.keys("b", *"19.995", "enter")
        assert desk.order().status == "rejected"
        assert desk.app.panes.active == "ticket"
        assert "19.995" in desk.message


async def test_amending_covers_all_of_replace():
    async with workstation(QUOTED, "sell 500 @20.05 floor 100", "sell 100 @19.80 stop 19.90") as desk:
        desk.keys("a")
        desk.fill(stop="19.85", market="Yes")
        desk.keys("enter", "n", "a")
        assert (desk.order("O2").terms.stop, desk.order("O2").limit) == (price("19.85"), None)
        desk.fill(qty="700", price="20.04", floor="200", side="Short")
        assert "Rests at 20.04" in desk.text()
        desk.keys("enter")
        order = desk.order()
        assert (order.qty, order.limit, order.terms.floor, order.side) == (
            700,
            price("20.04"),
            200,
            Side.SHORT,
        )
