"""The simulated market answers a person, follows the day, and repeats itself for a seed."""

import os
import subprocess
import sys
from statistics import mean

import pytest

from ladderlab.engine.feeds.simulated.market import SimulatedMarket
from ladderlab.engine.model.clock import MINUTE, time_of_day
from ladderlab.engine.model.commands import CommandError, Declare, Halt, NewOrder, Quote, Resume
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import CENT, price
from ladderlab.engine.model.terms import Tif
from ladderlab.engine.model.views import NO_QUOTE, Phase, Top
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.feeds import simulated
from support.shared import ROOT

SEEDS = range(12)


def still(preset="calm", seed=0, **options):
    """A market under way whose fair value moves only when it is pushed."""
    stage = simulated(preset, seed, **options)
    stage.source.steer(volatility=0)
    return stage.play(5)


def trades_within(stage, id, seconds):
    return any(stage.traded(id) for _ in stage.steps(seconds))


def quote_of(stage, venue):
    return next(state.quote for state in stage.view.venues() if state.name == venue)


def test_an_order_that_joins_the_best_bid_usually_trades_within_a_minute():
    def trades(seed):
        stage = simulated("calm", seed).play(5)
        stage.order("A", "buy", 100, stage.view.nbbo().bid)
        return trades_within(stage, "A", 60)

    assert sum(map(trades, range(24))) >= 18


def test_a_post_only_order_at_the_away_offer_can_slide_and_come_back():
    came_back = 0
    for seed in SEEDS:
        stage = simulated("calm", seed)
        assert any(stage.view.top().ask > stage.view.nbbo().ask for _ in stage.steps(60))
        offer = stage.view.nbbo().ask
        stage.order("A", "buy", 300, offer, post_only=True)
        assert stage.exchange.order("A").displayed == offer - CENT
        came_back += any(stage.exchange.order("A").displayed == offer for _ in stage.steps(30))
    assert came_back >= 4


def test_a_generous_price_is_taken_quickly():
    stage = still("thin")
    stage.order("A", "buy", 100, stage.view.nbbo().ask - CENT, post_only=True)
    assert trades_within(stage, "A", 5)


def test_makers_join_a_person_or_step_ahead():
    answers = set()
    for seed in SEEDS:
        stage = still("thin", seed)
        bid, before = stage.view.nbbo().bid + CENT, len(stage.commands)
        stage.order("A", "buy", 2000, bid)
        later = (order for order in stage.play(8).commands[before + 1 :] if isinstance(order, NewOrder))
        answers |= {order.price - bid for order in later if order.side == "buy" and order.terms.post_only}
    assert answers >= {0, CENT}


@pytest.mark.parametrize("rulebook", ["edgx-2018", "edga-lp2"])
def test_a_large_order_moves_the_price_which_then_partly_recovers(rulebook):
    stage = still(rulebook=rulebook).play(20)
    before = stage.view.nbbo().midpoint
    stage.order("A", "buy", 15_000, before + 20 * CENT - before % CENT, tif=Tif.IOC, iso=True)

    peak = stage.play(2).view.nbbo().midpoint - before
    later = stage.play(90).view.nbbo().midpoint - before

    assert peak >= 4 * CENT
    assert CENT <= later <= peak - 2 * CENT


def test_makers_fade_after_a_sweep_and_then_return():
    def lag(seconds):
        return mean(stage.view.top().ask - stage.view.nbbo().ask for _ in stage.steps(seconds))

    stage = still()
    stage.order("A", "buy", 3000, stage.view.top().ask + 5 * CENT, tif=Tif.IOC, iso=True)

    assert lag(4) >= 2 * CENT
    stage.play(10)
    assert lag(20) <= CENT


def test_a_quote_set_by_hand_stands_for_a_while_and_the_crowd_follows_it():
    stage, mine = still(), Top(price("20.50"), 500, price("20.52"), 500)
    stage.send(Quote("IEX", *mine))

    stage.play(2)
    for _ in stage.steps(20):
        nbbo = stage.view.nbbo()
        assert quote_of(stage, "IEX").bid in (mine.bid, None)
        assert price("20.48") <= nbbo.bid < nbbo.ask <= price("20.54")
    stage.play(10).source.steer(price=price("19"))
    assert quote_of(stage.play(2), "IEX").ask < price("19.10")


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_the_crowd_leaves_in_a_halt_and_reopens_the_stock(rulebook):
    stage = still(rulebook=rulebook)
    stage.send(Halt())
    assert (stage.play(3).view.nbbo(), stage.view.top()) == (NO_QUOTE, NO_QUOTE)

    stage.send(Resume())

    assert stage.play(4).view.state().phase is Phase.REGULAR
    assert len(stage.book(1)) >= 10


@pytest.mark.parametrize("listing", ["NYSE", "NASDAQ", "AMERICAN"])
def test_the_listing_venue_opens_the_day(listing):
    stage = simulated("calm", start="09:29:50")
    stage.send(Declare("XYZ", listing=listing))

    assert stage.play(9).view.state().phase is Phase.PRE_OPENING
    assert stage.play(4).view.state().phase is Phase.REGULAR
    assert any(event.kind is Kind.PRINT and event.figures["venue"] == listing for event in stage.events)


@pytest.mark.parametrize("rulebook", RULEBOOKS)
@pytest.mark.parametrize("start", ["07:59:50", "15:59:50"])
def test_it_trades_before_and_after_regular_hours(rulebook, start):
    stage = simulated("calm", rulebook=rulebook, start=start).play(20)
    assert min(len(stage.book(1)), len(stage.book(-1))) >= 10
    assert not [event.text for event in stage.events if event.kind is Kind.REJECTED]


def test_it_is_quiet_before_the_day_and_ends_with_it():
    assert simulated("calm", start="05:00").play(60).view.nbbo() == NO_QUOTE
    assert simulated("calm", start="19:59:50").play().exchange.time < time_of_day("20:00")


def test_it_keeps_to_a_five_cent_tick():
    stage = simulated("volatile")
    stage.send(Declare("XYZ", pilot="1"))
    assert all(at % (5 * CENT) == 0 for at, _ in stage.play(10).view.displayed(1))
    assert len(stage.book(1)) >= 10


def test_steering():
    stage = still()
    stage.source.steer(price=price("1.01"))
    assert stage.play(2).view.nbbo().bid == price("1.01")
    stage.source.steer(trend=-5)
    assert stage.play(40).view.nbbo().ask < price("1")
    stage.source.steer(activity=0)
    volume = dict(stage.play(2).view.volumes())
    assert stage.play(60).view.volumes() == volume


@pytest.mark.parametrize("steering", [{"trend": 6}, {"volatility": -1}, {"activity": 11}, {"price": 0}])
def test_steering_out_of_range_is_refused(steering):
    with pytest.raises(CommandError, match="runs from"):
        SimulatedMarket("calm", "XYZ", 0, 0).steer(**steering)


def test_an_unknown_preset_is_refused():
    with pytest.raises(CommandError, match="did you mean 'volatile'"):
        SimulatedMarket("volatil", "XYZ", 0, 0)


def test_a_new_market_takes_over_the_price_and_clears_the_old_crowd():
    stage = still(price=price("55"))
    stage.order("A", "buy", 100, "0.10")
    stage.source = SimulatedMarket("thin", "XYZ", 0, stage.exchange.time)
    assert abs(stage.play(1).view.nbbo().midpoint - price("55")) < 5 * CENT

    stage.source = SimulatedMarket("penny", "XYZ", 0, stage.exchange.time + MINUTE)

    assert stage.step().view.displayed(-1)[-1][0] < price("1")
    assert stage.exchange.order("A").live


def test_a_copy_plays_on_exactly_as_its_original():
    stage = simulated("locked").play(10)
    source, exchange = stage.source.copy(), stage.exchange.copy()
    stage.events = []
    first = stage.play(20).events

    stage.source, stage.exchange, stage.events = source, exchange, []

    assert stage.play(20).events == first
    assert simulated("calm", 1).play(1).commands != simulated("calm", 2).play(1).commands


def test_the_hash_seed_makes_no_difference():
    code = "from support.feeds import simulated; print([e.text for e in simulated('locked').play(20).events])"

    def output(hash_seed):
        environment = os.environ | {"PYTHONHASHSEED": hash_seed}
        return subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "tests", env=environment)

    assert output("1") == output("2") != b"[]\n"
