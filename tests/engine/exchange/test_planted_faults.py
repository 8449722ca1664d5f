"""The property checks can fail: each fault planted here is caught, under the name of what it breaks."""

import pytest

from ladderlab.engine.desk.session import Session
from ladderlab.engine.exchange import custody, offers, plain, posting, reach, repricing, reserve, uncrossing
from ladderlab.engine.exchange.book import BookSide
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.reader import parse_script
from support.chaos import random_run
from support.properties import failure, faithful, lawful, symmetric, verify


def lose_a_share(patch):
    reduce = custody.reduce
    patch(custody, "reduce", lambda listing, order, qty, slot=None: reduce(listing, order, qty + 1, slot))


def pay_a_cent_too_much(patch):
    patch(reach.Reach, "cap", property(lambda self: self[1] + CENT))


def ignore_away_quotes_when_trading(patch):
    for module in (reach, offers):
        patch(module, "trade_limit", lambda *_: None)


def ignore_the_bands(patch):
    patch(Listing, "band", lambda *_: None)


def ignore_rule_201(patch):
    patch(Listing, "restricts", lambda *_: False)


def display_without_sliding(patch):
    patch(repricing, "_for_the_quotes", lambda _, order, price: repricing._as_asked(order, price))


def post_onto_our_own_quote(patch):
    patch(posting, "_locking_own_book", lambda _, __, placement: placement)


def never_uncross(patch):
    patch(uncrossing, "uncross", lambda _: False)


def reprice_in_silence(patch):
    adopt = posting.adopt
    patch(posting, "adopt", lambda *args, announce: adopt(*args, announce=announce and not args[1].posted))


def cite_a_rule_of_another_rulebook(patch):
    patch(repricing, "POSTED", repricing.POSTED._replace(topic="hide-not-slide"))


def never_refill(patch):
    patch(reserve, "refill", lambda *_: None)


def misreport_on_the_short_cut(patch):
    patch(plain, "_CANCELLED", plain._CANCELLED._replace(pattern="{id} is gone."))


def forget_the_sellers_discretion(patch):
    furthest = BookSide.reach
    patch(BookSide, "reach", lambda side: furthest(side) if side.sign > 0 else side.best)


def share_orders_between_copies(patch):
    patch(Order, "copy", lambda order: order)


FAULTS = [
    (lose_a_share, lawful, "shares"),
    (pay_a_cent_too_much, lawful, "limit"),
    (ignore_away_quotes_when_trading, lawful, "trade-through"),
    (ignore_the_bands, lawful, "bands"),
    (ignore_rule_201, lawful, "short sale"),
    (display_without_sliding, lawful, "locks away"),
    (post_onto_our_own_quote, lawful, "locks our own book"),
    (never_uncross, lawful, "left untraded"),
    (reprice_in_silence, lawful, "silent change"),
    (cite_a_rule_of_another_rulebook, lawful, "rule"),
    (never_refill, lawful, "refill"),
    (misreport_on_the_short_cut, lawful, "short cut"),
    (forget_the_sellers_discretion, symmetric, "mirror"),
    (share_orders_between_copies, faithful, "disturbed"),
]


def first_to_break(check, name):
    runs = (random_run(book, seed, symmetric=check is symmetric) for seed in range(150) for book in RULEBOOKS)
    return next((run for run in runs if (failure(check, run) or [None])[0] == name), None)


@pytest.mark.parametrize(("plant", "check", "name"), FAULTS, ids=[fault[0].__name__ for fault in FAULTS])
def test_a_planted_fault_is_caught(monkeypatch, plant, check, name):
    plant(monkeypatch.setattr)
    run = first_to_break(check, name)
    monkeypatch.undo()

    assert run is not None
    assert failure(check, run) is None


def test_a_failure_prints_as_a_short_script_that_plays(monkeypatch):
    display_without_sliding(monkeypatch.setattr)
    with pytest.raises(AssertionError, match=r"^# locks away") as caught:
        verify(lawful, first_to_break(lawful, "locks away"))
    statements = parse_script(str(caught.value), "failure.lab")
    session = Session()
    session.load(statements)
    session.play_on()

    assert len(statements) <= 5
    assert session.exchange.view().nbbo().locked or session.exchange.view().nbbo().crossed
